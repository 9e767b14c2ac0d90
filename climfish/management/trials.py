"""Trying harvest rules on one stock: one species in one lake, in all its climates."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import dask
import numpy as np
import xarray as xr

from climfish.analysis.headlines import PERIOD_YEARS
from climfish.biology.species import Species
from climfish.core.errors import InputError
from climfish.ibm.model import run_ibm
from climfish.leslie.model import run_leslie
from climfish.management.settings import Advice

PRESENT = 2025
RULES_IN_A_TASK = 64  # Bounds the memory that their yearly cubes take.
# The engines' variables that are kept, where they have them.
KEPT = (
    *("catch_biomass", "catch_biomass_per_hectare", "catch_number", "biomass", "mean_age"),
    *("eggs", "recruits", "spawning_potential_ratio"),
)


class Candidate(NamedTuple):
    """A harvest rule of the search."""

    gear: str
    fishing_mortality: float


@dataclass(frozen=True)
class StockTrials:
    """`options` are further arguments of the engines."""

    thermal: xr.Dataset | xr.DataArray
    species: Species
    settings: Advice
    options: Mapping[str, Any]

    def leslie(self, rules: Sequence[Candidate]) -> xr.Dataset:
        """The means of each period and of the replicates, along `harvest`."""
        wanted = self.settings.search_replicates
        replicates = min(wanted, self.thermal.sizes.get("replicate", wanted))
        engine = partial(run_leslie, replicates=replicates)
        return self._in_tasks(engine, rules, RULES_IN_A_TASK, ["year", "replicate"])

    def ibm(self, rules: Sequence[Candidate], replicates: int | None) -> xr.Dataset:
        """The means of each period for each replicate, along `harvest`."""

        def engine(*inputs: Any, growth_groups: Any = None, **options: Any) -> xr.Dataset:
            return run_ibm(*inputs, replicates=replicates, **options)

        return self._in_tasks(engine, rules, 1, ["year"])

    def _in_tasks(
        self, engine: Callable, rules: Sequence[Candidate], size: int, over: list[str]
    ) -> xr.Dataset:
        batches = (rules[start : start + size] for start in range(0, len(rules), size))
        tasks = [dask.delayed(partial(self._try, engine, batch, over))() for batch in batches]
        return xr.concat(dask.compute(*tasks), "harvest", coords="minimal", compat="override")

    def _try(self, engine: Callable, rules: Sequence[Candidate], over: list[str]) -> xr.Dataset:
        gears = self.settings.gears
        harvest = {
            f"{gear} at {rate}": {**gears[gear], "fishing_mortality": rate} for gear, rate in rules
        }
        cube = engine(self.thermal, self.species, harvest=harvest, **self.options)
        periods = self.settings.periods or usual_periods(cube["year"].values)
        return _period_means(cube.drop_vars(["harvest", "fishing_mortality"]), periods, over)


def usual_periods(years: np.ndarray) -> list[tuple[int, int]]:
    """Equal spans counted back from the last year to the present; two at least, if there can be."""
    first, last = int(years[0]), int(years[-1])
    span = max(1, min(PERIOD_YEARS, years.size // 2))
    ends = range(last, first + span - 2, -span)
    return [(end - span + 1, end) for n, end in enumerate(ends) if n < 2 or end >= PRESENT][::-1]


def _period_means(
    cube: xr.Dataset, periods: Sequence[tuple[int, int]], over: list[str]
) -> xr.Dataset:
    earliest, latest = cube["year"].values[[0, -1]]
    yearly = cube[[name for name in KEPT if name in cube]]
    yearly["immature"] = cube["catch_immature_share"].fillna(0) * cube["catch_number"]
    means = {}
    for first, last in sorted(periods):
        if first < earliest or last > latest:
            raise InputError(
                f"advice.periods: {first}-{last} is outside the climate's years, "
                f"{earliest}-{latest}. Change the period, or the years."
            )
        means[f"{first}-{last}"] = yearly.sel(year=slice(first, last)).mean(over)
    mean = xr.concat(means.values(), labels("period", means), coords="minimal", compat="override")
    caught = mean["catch_number"].where(mean["catch_number"] > 0)
    return mean.assign(catch_immature_share=mean["immature"] / caught).drop_vars("immature")


def labels(dim: str, names: Iterable[str]) -> xr.DataArray:
    return xr.DataArray(np.array(list(names), object), dims=dim, name=dim)
