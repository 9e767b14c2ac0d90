"""Each species' yearly drivers: all that the engines see of the climate."""

import numpy as np
import xarray as xr

from climfish.biology.drivers import AIR_TREND, DRIVERS, GAIN, NAO, OUTSIDE, SUMMER_AIR, UPKEEP
from climfish.biology.growth import REGRESSION, daily_terms
from climfish.biology.record import as_record
from climfish.biology.schema.growth import ThermalGrowth
from climfish.biology.schema.maturation import Ogive
from climfish.biology.species import Species
from climfish.core.cubes import cells, in_one_chunk, lake_names
from climfish.core.errors import InputError, LakeError
from climfish.core.notes import warn
from climfish.seasons.checks import check_water
from climfish.seasons.environment import Environment
from climfish.seasons.years import WholeYears, whole_years

TREND_YEARS = 20
HOTTEST_SUMMER = 50  # °C

_SEE = "The variable outside_model_range says where and when."


def yearly_drivers(
    environment: Environment, species: Species, parameters: xr.DataArray
) -> xr.DataArray:
    """Drivers over (..., draw, year, driver) for a parameter table; lazy if the climate is.

    `draw` is the climate's `replicate` dimension, or has length one if it has none.
    """
    frame, blank = environment.frame, xr.DataArray([np.nan], dims="step")
    water, years = _water(environment, species)
    series = [water, *_air(environment, species)]
    inputs = [_by_draw(blank if one is None else one, n) for n, one in enumerate(series)]
    sizes = {one.sizes[f"draw{n}"] for n, one in enumerate(inputs)} | {1}
    if len(sizes) > 2:
        raise InputError("The climate's variables must all have the same number of replicates.")
    first = {dim: 0 for dim in ("time", "year", "replicate") if dim in frame.dims}
    drivers = xr.apply_ufunc(
        _block_drivers,
        xr.zeros_like(frame, bool).isel(first, drop=True),
        lake_names(frame),
        parameters,
        *inputs,
        kwargs={"name": species.name, "years": years, "labels": environment.years},
        input_core_dims=[[], [], ["field"], *([f"draw{n}", f"step{n}"] for n in range(4))],
        output_core_dims=[["draw", "year", "driver"]],
        dask="parallelized",
        output_dtypes=[np.float64],
        dask_gufunc_kwargs={
            "output_sizes": {"draw": max(sizes), "year": environment.years.size, "driver": DRIVERS}
        },
        keep_attrs=False,
    )
    return drivers.assign_coords(year=environment.years)


def _water(
    environment: Environment, species: Species
) -> tuple[xr.DataArray | None, WholeYears | None]:
    if not isinstance(species.growth, ThermalGrowth):
        return None, None
    water = environment.find("water_temperature")
    if water is None:
        raise InputError(
            f"{species.name} needs water_temperature. Pass the cube that lake_temperature gives."
        )
    return whole_years(water)


def _air(environment: Environment, species: Species) -> list[xr.DataArray | None]:
    """Summer air temperature, its trend and the NAO, or None for those not used or not given."""
    regression, ogive = not isinstance(species.growth, ThermalGrowth), species.maturation
    if not (regression or (isinstance(ogive, Ogive) and np.any(ogive.air_effect.value != 0))):
        return [None] * 3
    air = environment.summer_air()
    if air is None:
        raise InputError(
            f"{species.name} needs summer air temperature. Pass forcing=, with tas, as "
            "read_forcing gives it."
        )
    return [air, environment.summer_air_trend(), environment.winter_nao() if regression else None]


def _by_draw(series: xr.DataArray, n: int) -> xr.DataArray:
    """The series with core dimensions of its own, whose lengths may differ from the others'."""
    step = next(dim for dim in ("time", "year", "step") if dim in series.dims)
    if "replicate" not in series.dims:
        series = series.drop_vars("replicate", errors="ignore").expand_dims("replicate")
    along = [name for name in series.coords if {step, "replicate"} & set(series[name].dims)]
    series = in_one_chunk(series.drop_vars(along), "replicate", step)
    return series.rename({"replicate": f"draw{n}", step: f"step{n}"})


def _block_drivers(
    frame: np.ndarray,
    lakes: np.ndarray,
    parameters: np.ndarray,
    *series: np.ndarray,
    name: str,
    years: WholeYears | None,
    labels: np.ndarray,
) -> np.ndarray:
    if years:
        check_water(series[0], np.asarray(lakes)[..., None], years.days)
    shape, each = cells((frame, 0), (lakes, 0), (parameters, 1), *((one, 2) for one in series))
    draws = max(one.shape[-2] for one in series)
    drivers = np.full((*shape, draws, labels.size, DRIVERS), np.nan)
    drivers[..., OUTSIDE] = 0
    for index, _, lake, row, water, air, trend, nao in each:
        species, out = as_record(row), drivers[index]
        if years:
            _fill_from_water(name, species, water, years, out)
        if species.growth_model == REGRESSION or abs(species.maturation_air_effect) > 0:
            _check_air(str(lake), air, labels)
            out[..., SUMMER_AIR], out[..., NAO] = air, nao
            out[..., AIR_TREND] = np.where(np.isnan(trend), _trailing_mean(air), trend)
        if species.growth_model == REGRESSION:
            _flag_unfitted(name, species, out)
    return drivers


def _fill_from_water(
    name: str, species: np.record, water: np.ndarray, years: WholeYears, out: np.ndarray
) -> None:
    out[..., GAIN], out[..., UPKEEP] = map(years.sum, daily_terms(species, water))
    hot = np.maximum.reduceat(water, years.starts, axis=-1) > species.growth_max_temperature
    out[..., OUTSIDE] = hot
    if hot.any():
        warn(
            f"{name}: in some summers the water passes its upper limit for growth. The model has "
            f"no heat mortality, so it is too hopeful there. {_SEE}"
        )


def _check_air(lake: str, air: np.ndarray, labels: np.ndarray) -> None:
    unsound = ~(np.abs(air) < HOTTEST_SUMMER).all(axis=0)
    if unsound.any():
        reason = (
            f"the summer air temperature of {labels[unsound.argmax()]} is missing (NaN), or is not "
            "in the units that it states. Mend the forcing or leave that year out."
        )
        raise LakeError({lake: reason})


def _trailing_mean(air: np.ndarray) -> np.ndarray:
    """The mean of each year and those before it, TREND_YEARS in all where there are so many."""
    summed = np.cumsum(air, axis=-1, dtype=np.float64)
    summed[..., TREND_YEARS:] -= summed[..., :-TREND_YEARS].copy()
    return summed / np.minimum(np.arange(air.shape[-1]) + 1, TREND_YEARS)


def _flag_unfitted(name: str, species: np.record, out: np.ndarray) -> None:
    for column, what, low, high in (
        (
            SUMMER_AIR,
            "summer air temperature",
            species.growth_lowest_air,
            species.growth_highest_air,
        ),
        (NAO, "the NAO", species.growth_lowest_nao, species.growth_highest_nao),
    ):
        outside = (out[..., column] < low) | (out[..., column] > high)
        out[outside, OUTSIDE] = 1
        if outside.any():
            warn(
                f"{name}: in some years {what} leaves the range that its growth was fitted on, "
                f"{low:g} to {high:g}. {_SEE}"
            )
    if np.isnan(out[..., NAO]).any():
        warn(
            f"{name}: the NAO is drawn at random in the years for which none was given. The draws "
            "span today's winters, which go below the range that its growth was fitted on."
        )
