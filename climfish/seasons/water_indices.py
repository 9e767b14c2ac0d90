"""Yearly indices of the temperature that the fish live at."""

from collections.abc import Mapping

import numpy as np

from climfish.biology.growth import daily_growth
from climfish.biology.record import as_record
from climfish.core.cubes import cells
from climfish.seasons.checks import check_water
from climfish.seasons.windows import YEAR, Spans, Window

SEASON_INDICES = (
    *("growing_season_length", "growing_season_start", "growing_season_end"),
    *("degree_days", "water_annual"),
)
SPECIES_INDICES = ("near_optimum_days", "above_optimum_days")

_ALL_TEMPERATURES = np.linspace(0, 40, 4001)


def water_indices(
    water: np.ndarray,
    lakes: np.ndarray,
    *,
    days: np.ndarray,
    years: np.ndarray,
    growth_range: tuple[float, float],
    base: float,
    windows: Mapping[str, Window],
) -> dict[str, np.ndarray]:
    """The `SEASON_INDICES`, and the mean over each of the named windows."""
    year = Spans.of(YEAR, days, years)
    whole = slice(year.starts[0], year.stops[-1])
    check_water(water[..., whole], lakes, days[whole])
    growing = (water >= growth_range[0]) & (water <= growth_range[1])
    day_of_year = (days - days.astype("datetime64[Y]")).astype(np.float32) + 1
    growing_day = np.where(growing, day_of_year, np.nan)[..., : whole.stop]
    return {
        "growing_season_length": year.sum(growing),
        "growing_season_start": np.fmin.reduceat(growing_day, year.starts, axis=-1),
        "growing_season_end": np.fmax.reduceat(growing_day, year.starts, axis=-1),
        "degree_days": year.sum(np.maximum(water - base, 0)),
        "water_annual": year.mean(water),
        **{name: Spans.of(window, days, years).mean(water) for name, window in windows.items()},
    }


def species_indices(
    water: np.ndarray, parameters: np.ndarray, *, days: np.ndarray, years: np.ndarray, within: float
) -> dict[str, np.ndarray]:
    """NaN for a species whose growth does not follow the water."""
    year = Spans.of(YEAR, days, years)
    shape, each = cells((water, 1), (parameters, 1))
    near, above = np.full((2, *shape, years.size), np.nan)
    for index, series, row in each:
        species = as_record(row)
        fastest = daily_growth(species, _ALL_TEMPERATURES).max()
        if np.isfinite(fastest):
            near[index] = year.sum(daily_growth(species, series) >= (1 - within) * fastest)
            above[index] = year.sum(
                series > species.growth_optimum_temperature.astype(series.dtype)
            )
    return dict(zip(SPECIES_INDICES, (near, above), strict=True))
