"""The idealised climates on which the published studies are reproduced."""

import numpy as np
import xarray as xr

from climfish.core.cubes import SYNTHETIC, with_origin
from climfish.core.errors import InputError
from climfish.core.variables import describe
from climfish.forcing.days.time_axes import as_datetimes, day_of_year, days_of

WINTER_WATER = 1.2  # °C
WARMEST_DAY = 220  # counted from 0

SUMMER_AIR, SUMMER_AIR_SD = 11.8, 1.3  # °C
# The yearly rise of the summer's mean, and of the spread that is added to it, in °C.
AIR_CHANGES = {
    "status-quo": (0.0, 0.0),
    "more-variable": (0.0, 0.03),
    "warmer": (0.04, 0.0),
    "warmer-more-variable": (0.02, 0.03),
}
MILD_WINTERS = "-mild-winters"
NAO_REACH = 1.5  # Today's NAO is uniform between minus and plus this.
MILD_NAO, MILD_NAO_SD = 0.5, 0.5


def idealised_water(
    peak: float | xr.DataArray,
    width: float | xr.DataArray,
    years: int = 50,
    *,
    first_year: int = 2001,
) -> xr.DataArray:
    """The same bell-shaped year over and over: 1.2 + (peak - 1.2)·exp(-(gap / width)²) °C.

    The gap is the days to 9 August, round the year. The last day of a leap year repeats the first.

    Args:
        peak: the warmest day's temperature, in °C. A DataArray's dimensions join the result.
        width: the days from the peak until the rise has fallen to 1/e. It may be a DataArray too.
        years: how many years to make.
        first_year: the calendar year of the first.

    Returns:
        Daily `water_temperature` in °C over `time`, marked as synthetic.
    """
    days = days_of(first_year, first_year + years - 1)
    gap = np.abs(day_of_year(days) - WARMEST_DAY)
    nearest = xr.DataArray(np.minimum(gap, 365 - gap), {"time": as_datetimes(days)})
    water = WINTER_WATER + (peak - WINTER_WATER) * np.exp(-((nearest / width) ** 2))
    return _synthetic(xr.Dataset({"water_temperature": water}))["water_temperature"]


def trout_scenarios(
    replicates: int = 100, years: int = 100, *, first_year: int = 1, seed: int = 0
) -> xr.Dataset:
    """The eight statistical climates of Bærum 2021, over scenario, replicate and year.

    Give the result to an engine in place of `thermal`, with `spin_up=0` as in the paper. All
    scenarios share their draws.

    Args:
        replicates: how many series to draw for each scenario.
        years: the length of each series.
        first_year: the label of the first year.
        seed: fixes the draws.

    Returns:
        A Dataset with `air_summer` and `air_summer_trend` (°C) and `nao`, marked as synthetic.
    """
    if replicates < 1 or years < 1:
        raise InputError("The scenarios need at least one replicate and one year.")
    elapsed, shape = np.arange(1, years + 1), (replicates, years)
    weather, added, usual, mild = np.random.default_rng(seed).spawn(4)
    noise, extra = weather.normal(0, SUMMER_AIR_SD, shape), added.normal(size=shape)
    winters = {
        "": usual.uniform(-NAO_REACH, NAO_REACH, shape),
        MILD_WINTERS: mild.normal(MILD_NAO, MILD_NAO_SD, shape),
    }
    scenarios = {}
    for name, (warming, spreading) in AIR_CHANGES.items():
        trend = SUMMER_AIR + warming * elapsed
        for suffix, nao in winters.items():
            scenarios[name + suffix] = xr.Dataset(
                {
                    "air_summer": (
                        ("replicate", "year"),
                        trend + noise + spreading * elapsed * extra,
                    ),
                    "air_summer_trend": ("year", trend),
                    "nao": (("replicate", "year"), nao),
                }
            )
    names = xr.DataArray(np.array(list(scenarios), object), dims="scenario")
    cube = xr.concat(scenarios.values(), names)
    return _synthetic(
        cube.assign_coords(replicate=range(replicates), year=first_year - 1 + elapsed)
    )


def _synthetic(cube: xr.Dataset) -> xr.Dataset:
    return with_origin(describe(cube).assign_attrs({SYNTHETIC: 1}))
