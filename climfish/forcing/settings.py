"""The `climate` section of a recipe, and the forcing cube that it describes."""

from dataclasses import replace
from functools import lru_cache
from typing import Literal, Self

import numpy as np
import xarray as xr
from pydantic import Field, ValidationInfo, field_validator, model_validator

from climfish.core.errors import InputError
from climfish.core.variables import describe
from climfish.forcing.adjust.bias import BiasAdjustment
from climfish.forcing.adjust.what_if import WhatIf
from climfish.forcing.assembly.periods import YearRange
from climfish.forcing.assembly.runs import (
    UNNAMED,
    ModelRun,
    ModelRuns,
    one_run,
    sort_into_runs,
    stacked,
)
from climfish.forcing.assembly.weather import Weather
from climfish.forcing.days.time_axes import year_of
from climfish.forcing.derivations import announce_notes, with_notes
from climfish.forcing.files.catalogs import Catalog, catalogued
from climfish.forcing.files.facets import HISTORICAL
from climfish.forcing.files.headers import Header, read_headers
from climfish.forcing.files.sources import is_table, local_copy, parts
from climfish.forcing.nao.pressure import nao_from_pressure
from climfish.forcing.nao.tables import read_nao
from climfish.forcing.options import Files, Reading
from climfish.forcing.own_water.settings import Water
from climfish.forcing.synthetic.generator import synthetic_climate
from climfish.io.documents import Settings, locate
from climfish.lakes.habitat import HABITAT_M

OWN_PRESSURE = "psl"
_KINDS = ("files", "scenarios", "members", "catalog", "synthetic")


class Member(Settings):
    """The output of one climate model."""

    historical: Files = Field([], description="Joined in front of each scenario.")
    scenarios: dict[str, Files] = Field({}, description="Each scenario's files, by its name.")

    def runs(self, name: str, reading: Reading) -> ModelRuns:
        def headers(files: list[str], scenario: str) -> list[Header]:
            found = one_run(read_headers(files, reading), f"'{scenario}'")
            return [replace(one, facets=one.facets._replace(scenario=scenario)) for one in found]

        history = headers(self.historical, HISTORICAL) if self.historical else []
        return {(name, key): history + headers(files, key) for key, files in self.scenarios.items()}


class Synthetic(Settings):
    """The built-in weather generator, which covers the Nordic countries for 1950-2100."""

    scenarios: list[Literal["rcp45", "rcp85"]] = Field(
        ["rcp45", "rcp85"], min_length=1, description="The scenarios to make."
    )
    members: int = Field(1, ge=1, le=100, description="How many runs, each with its own weather.")
    seed: int = Field(0, ge=0, description="Fixes the weather.")

    def runs(self) -> ModelRuns:
        return {
            (f"synthetic-{member}", name): _synthetic_headers(name, self.seed, member)
            for member in range(1, self.members + 1)
            for name in self.scenarios
        }


@lru_cache(maxsize=16)
def _synthetic_headers(scenario: str, seed: int, member: int) -> list[Header]:
    return read_headers(synthetic_climate(scenario, seed=seed, member=member), Reading())


class Climate(Reading, Member):
    """Where the weather comes from. A path alone stands for `files`, and with one model its
    `historical` and `scenarios` may stand here directly."""

    files: Files = Field(
        [], description="A table, or climate files that are sorted into members and scenarios."
    )
    members: dict[str, Member] = Field({}, description="One entry for each climate model.")
    catalog: Catalog | None = Field(None, description="Take the files from an intake-esm catalog.")
    synthetic: Synthetic | None = Field(None, description="Use made-up weather.")
    bias_adjustment: BiasAdjustment | None = Field(
        None, description="Correct the models against observed weather."
    )
    what_if: WhatIf | None = Field(None, description="Make scenarios by warming a record.")
    water_temperature: Water | None = Field(
        None, description="Your own water temperatures, which skip the lake model."
    )
    nao: str | None = Field(
        None,
        description="A table of the winter NAO, files of sea-level pressure, or 'psl' for that in "
        "the climate's own files. Default: drawn at random.",
    )

    short_for = "files"

    @field_validator("nao")
    @classmethod
    def _located(cls, nao: str | None, info: ValidationInfo) -> str | None:
        return locate(nao, info) if nao and nao != OWN_PRESSURE else nao

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        kinds = sum(bool(getattr(self, kind)) for kind in _KINDS)
        needs_weather = self.bias_adjustment or self.what_if or self.nao == OWN_PRESSURE
        if kinds > 1 or not (kinds or (self.water_temperature and not needs_weather)):
            raise ValueError(f"give exactly one of {', '.join(map(repr, _KINDS))}.")
        if self.historical and not self.scenarios:
            raise ValueError("'historical' goes with 'scenarios'. Without them, call it 'files'.")
        if self.what_if and self.water_temperature:
            raise ValueError("'what_if' warms the air, which your own water would not follow.")
        offered = {frozenset(member.scenarios) for member in self.members.values()}
        if len(offered) > 1 or frozenset() in offered:
            raise ValueError("every member must have 'scenarios', and the same ones.")
        return self

    def locations(self) -> list[str]:
        return super().locations() + list(catalogued(self.catalog) if self.catalog else ())

    def forcing(
        self, lakes: xr.Dataset, years: YearRange | None, habitat: tuple[float, float] = HABITAT_M
    ) -> xr.Dataset:
        """The lazy cube over lake, member, scenario and time. `habitat` is for users' profiles."""
        runs, notes = self._runs()
        if self.what_if and len({scenario for _, scenario in runs}) > 1:
            raise InputError("what_if makes its own scenarios. Give it a climate without any.")
        cubes: dict[ModelRun, xr.Dataset] = {}
        for run, headers in runs.items():
            cubes |= self._cubes(run, headers, lakes, years)
        if self.water_temperature:
            cubes = self.water_temperature.added_to(cubes, lakes, years, self.max_gap_days, habitat)
        forcing = stacked(cubes)
        if self.nao and self.nao != OWN_PRESSURE:
            forcing = _with_nao(forcing, self.nao)
        return announce_notes(with_notes(forcing, notes))

    def _runs(self) -> tuple[ModelRuns, list[str]]:
        if source := self.files or self.catalog:
            return sort_into_runs(read_headers(source, self))
        runs = self.synthetic.runs() if self.synthetic else {}
        for name, member in (self.members or {UNNAMED: self}).items():
            runs |= member.runs(name, self)
        return runs, []

    def _cubes(
        self, run: ModelRun, headers: list[Header], lakes: xr.Dataset, years: YearRange | None
    ) -> dict[ModelRun, xr.Dataset]:
        weather = Weather(headers, lakes, self)
        cube = weather.cube(None if self.what_if else years)
        if self.bias_adjustment:
            cube = self.bias_adjustment.adjusted(cube, weather)
        cubes = self.what_if.scenarios(cube, years) if self.what_if else {run[1]: cube}
        if self.nao == OWN_PRESSURE:
            nao = nao_from_pressure(headers, self)
            cubes = {name: _with_index(one, nao) for name, one in cubes.items()}
        return {(run[0], name): one for name, one in cubes.items()}


def _with_nao(forcing: xr.Dataset, location: str) -> xr.Dataset:
    files = parts(location)
    if len(files) == 1 and is_table(files[0]):
        return _with_index(forcing, read_nao(local_copy(str(files[0]))))
    headers = one_run(read_headers(files, Reading()), "'nao'")
    return _with_index(forcing, nao_from_pressure(headers, Reading()))


def _with_index(forcing: xr.Dataset, nao: xr.DataArray) -> xr.Dataset:
    """The cube with the NAO of its years; NaN for a winter that the index lacks."""
    years = np.unique(year_of(forcing["time"].values))
    lacking = np.setdiff1d(years, nao["year"].values)
    if lacking.size == years.size:
        raise InputError(
            f"The NAO runs from {nao['year'].values[0]} to {nao['year'].values[-1]}, but the "
            f"climate from {years[0]} to {years[-1]}. Give an index for those years, or none."
        )
    notes = []
    if lacking.size:
        notes.append(f"The NAO lacks {lacking.size} of the winters {lacking[0]}-{lacking[-1]}.")
    return with_notes(
        describe(forcing.assign(nao=nao.astype(np.float32).reindex(year=years))), notes
    )
