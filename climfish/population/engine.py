"""Running an engine's kernel on every cell and replicate of one block."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from climfish.biology.drivers import NAO, OUTSIDE
from climfish.biology.growth import REGRESSION
from climfish.biology.harvest.fishery import Fishery, build_fishery
from climfish.biology.harvest.rules import Rule
from climfish.biology.record import as_record
from climfish.core.cubes import cells
from climfish.core.errors import InputError, LakeError
from climfish.core.notes import warn
from climfish.core.variables import Variable
from climfish.numerics.random_streams import name_key
from climfish.population.tallies import LENGTH_CLASSES, Tallies, structure, yearly_totals
from climfish.population.timeline import Timeline, build_timeline, draw_missing_nao


class RefusedError(Exception):
    """A kernel will not simulate this population. The message says why."""


class Case(NamedTuple):
    """One replicate of one population: the first arguments of both kernels."""

    species: np.record
    fishery: Fishery
    timeline: Timeline
    stream: np.uint64


class Cell(NamedTuple):
    """One population of a cube."""

    lake: str
    lake_km2: float
    species_name: str
    species: np.record
    rule: Rule
    effort_scale: float
    drivers: np.ndarray  # (draw, year, driver)
    first_year: int

    @property
    def lacks_nao(self) -> bool:
        return self.species.growth_model == REGRESSION and np.isnan(self.drivers[..., NAO]).any()

    def cases(self, replicates: int, seed: int, spin_up: int) -> list[Case]:
        timelines = [
            build_timeline(self.species, drivers, self.first_year, spin_up)
            for drivers in self.drivers[:replicates]
        ]
        fishery, lacks_nao, cases = self._fishery(timelines[0]), self.lacks_nao, []
        for replicate in range(replicates):
            timeline = timelines[replicate % len(timelines)]
            if lacks_nao:  # One winter for all lakes and species.
                timeline = timeline._replace(drivers=timeline.drivers.copy())
                draw_missing_nao(timeline.drivers, timeline.first_year, name_key(seed, replicate))
            stream = name_key(seed, self.lake, self.species_name, replicate)
            cases.append(Case(self.species, fishery, timeline, stream))
        return cases

    def _fishery(self, timeline: Timeline) -> Fishery:
        years, unreported = timeline.years, timeline.unreported
        fishery = build_fishery(
            self.rule, self.species, years, unreported, self.effort_scale, self.lake_km2
        )
        fishery.effort[: timeline.founding] = fishery.stocked[: timeline.founding] = 0
        return fishery


@dataclass(frozen=True, kw_only=True)
class Engine(ABC):
    """A way to simulate one population, with the settings of a run."""

    name: ClassVar[str]
    variables: ClassVar[Mapping[str, Variable]]

    replicates: int
    seed: int
    spin_up: int
    structure_by_replicate: bool

    def __post_init__(self) -> None:
        for name, least in (("replicates", 1), ("seed", 0), ("spin_up", 0)):
            value = getattr(self, name)
            if not isinstance(value, int | np.integer) or value < least:
                raise InputError(f"{name} must be a whole number from {least}, not {value!r}.")

    @abstractmethod
    def simulate(self, case: Case, tallies: Tallies) -> Mapping[str, np.ndarray]:
        """Add one replicate to empty tallies. Returns any yearly variables that they lack."""

    def is_random(self, cell: Cell) -> bool:
        """Whether replicates differ. If not, one is computed and repeated."""
        return True

    def dims(self, variable: str) -> tuple[str, ...]:
        own = self.variables[variable].dims
        by_replicate = self.structure_by_replicate and own[-1] in ("age", "length_class")
        return ("replicate", *own) if by_replicate else own

    def sizes(self, years: int, ages: int) -> dict[str, int]:
        return {
            "replicate": self.replicates,
            "year": years,
            "age": ages,
            "length_class": LENGTH_CLASSES,
        }

    def run_block(
        self,
        *blocks: np.ndarray,
        rules: Sequence[Rule],
        species_name: str,
        first_year: int,
        ages: int,
    ) -> tuple[np.ndarray, ...]:
        """Every variable for blocks of drivers, parameters, rule, effort, lake name and area."""
        shape, each = cells(*zip(blocks, (3, 1, 0, 0, 0, 0), strict=True))
        sizes = self.sizes(blocks[0].shape[-2], ages)
        results = {
            name: np.empty((*shape, *(sizes[dim] for dim in self.dims(name))), variable.dtype)
            for name, variable in self.variables.items()
        }
        for index, drivers, row, choice, scale, lake, area in each:
            species, rule = as_record(row), rules[choice]
            cell = Cell(str(lake), area, species_name, species, rule, scale, drivers, first_year)
            out = {name: result[index] for name, result in results.items()}
            try:
                self._run_cell(cell, out)
            except RefusedError as refusal:
                raise LakeError({cell.lake: f"{species_name} {refusal}"}) from None
        _warn_of_outcomes(species_name, results)
        return tuple(results.values())

    def _run_cell(self, cell: Cell, out: dict[str, np.ndarray]) -> None:
        years, ages = out["abundance_at_age"].shape[-2:]
        distinct = self.replicates if self.is_random(cell) else 1
        pooled = tallies = Tallies.empty(years, ages)
        for replicate, case in enumerate(cell.cases(distinct, self.seed, self.spin_up)):
            if replicate:
                tallies = Tallies.empty(years, ages)
            rows = replicate if distinct > 1 else slice(None)
            _put(out, rows, self.simulate(case, tallies))
            _put(out, rows, yearly_totals(tallies))
            if self.structure_by_replicate:
                _put(out, rows, structure(tallies, 1))
            if replicate:
                pooled.add(tallies)
        if not self.structure_by_replicate:
            _put(out, slice(None), structure(pooled, distinct))
        out["outside_model_range"][:] = cell.drivers[:distinct, :, OUTSIDE].mean(axis=0)


def _put(out: dict[str, np.ndarray], rows: int | slice, values: Mapping[str, np.ndarray]) -> None:
    for name in out.keys() & values.keys():
        out[name][rows] = values[name]


def _warn_of_outcomes(species: str, results: Mapping[str, np.ndarray]) -> None:
    outcomes = {
        "a quota could not be taken in some years. See the variable quota_shortfall.": (
            results["quota_shortfall"] > 0
        ),
        "some populations died out in the spin-up: the first years' climate, or the fishing, does "
        "not sustain them. With spin_up at 0 you see the decline.": (
            results["abundance"][..., 0].mean(axis=-1) < 0.5
        ),
    }
    for message, happened in outcomes.items():
        if happened.any():
            warn(f"{species}: {message}")
