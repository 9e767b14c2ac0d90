"""Broadcasting an engine over lake, member, scenario, species, harvest and parameter arrays."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from climfish.biology.harvest.settings import Harvests
from climfish.biology.record import parameter_table
from climfish.biology.species import Species, SpeciesLike, read_several
from climfish.core.cubes import lake_names, with_origin
from climfish.core.errors import InputError
from climfish.core.variables import describe
from climfish.core.variables.population import PER_HECTARE
from climfish.lakes.residents import hosts
from climfish.population.engine import Engine
from climfish.population.tallies import LENGTH_CLASS_CM, LENGTH_CLASSES
from climfish.seasons.drivers import yearly_drivers
from climfish.seasons.environment import Environment

PATCH_NOTICE = (
    "Totals are for a simulated patch of lake, not the whole lake. Species do not interact."
)

_OWN_DIMS = {"species", "replicate", "time", "year", "age", "length_class", "draw", "driver"}


def replicate_count(given: int | None, environment: Environment, default: int) -> int:
    """A climate that has replicates sets their default number, and their limit."""
    available = environment.frame.sizes.get("replicate")
    if given is None:
        return available or default
    if available and available > 1 and given > available:
        raise InputError(f"{given} replicates were asked for, but the climate has {available}.")
    return given


def run_engine(
    engine: Engine,
    environment: Environment,
    species: SpeciesLike | Sequence[SpeciesLike],
    harvests: Harvests,
    parameters: Mapping[str, Any] | None,
    lakes: xr.Dataset | None,
) -> xr.Dataset:
    """The engine's cube; lazy if the climate is."""
    listed = [one.with_parameters(parameters or {}) for one in read_several(species)]
    ages = 1 + max(int(np.max(one.lifespan.max_age.value)) for one in listed)
    per_hectare = any(one.patch for one in listed)
    job = _Job(engine, harvests, lakes, ages, per_hectare)
    cubes = [job.where_it_lives(environment, one) for one in listed]
    if isinstance(species, SpeciesLike):
        cube = cubes[0].assign_coords(species=listed[0].name)
    else:
        names = xr.DataArray(np.array([one.name for one in listed], object), dims="species")
        cube = xr.concat(cubes, names, coords="minimal", compat="override", join="exact")
    dims = cube["species"].dims
    spans = [(np.min(one.birth.age.value), np.max(one.lifespan.max_age.value)) for one in listed]
    first, last = np.array(spans, int).T.reshape(2, *cube["species"].shape)
    cube = cube.assign_coords(
        replicate=np.arange(engine.replicates),
        age=np.arange(ages),
        length_class=LENGTH_CLASS_CM * np.arange(LENGTH_CLASSES),
        recruit_age=(dims, first),
        max_age=(dims, last),
    ).assign_attrs(engine=engine.name, seed=int(engine.seed), comment=PATCH_NOTICE)
    return with_origin(describe(cube), environment.thermal, environment.forcing)


@dataclass(frozen=True)
class _Job:
    """What is the same for every species of a cube."""

    engine: Engine
    harvests: Harvests
    lakes: xr.Dataset | None
    ages: int
    per_hectare: bool

    def where_it_lives(self, environment: Environment, species: Species) -> xr.Dataset:
        """One species' cube: computed in the lakes that have it, NaN in the others."""
        frame = environment.frame
        if self.lakes is None or "lake" not in frame.coords:
            return self._run(environment, species)
        present = hosts(self.lakes, species.names, np.atleast_1d(frame["lake"]))
        if present.all():
            return self._run(environment, species)
        if "lake" not in frame.dims:
            return xr.full_like(self._run(environment, species), np.nan)
        cube = self._run(environment.at_lakes(present), species)
        return cube.reindex(lake=frame["lake"].values).assign_coords(frame["lake"].coords)

    def _run(self, environment: Environment, species: Species) -> xr.Dataset:
        frame, engine = environment.frame, self.engine
        species = species.for_lakes_of(frame)
        parameters = parameter_table(species)
        choice, scale = map(environment.like_frame, (self.harvests.choice, self.harvests.scale))
        _check_labels(species.name, frame, parameters, scale)
        drivers = yearly_drivers(environment, species, parameters)
        if drivers.chunks and "harvest" in scale.dims:
            # Small drivers feed long simulations: one task for each harvest keeps all cores busy.
            scale = scale.copy(data=scale.variable.chunk({"harvest": 1}).data)
        years = environment.years
        results = xr.apply_ufunc(
            engine.run_block,
            *(drivers, parameters, choice, scale, lake_names(frame), self._areas(frame, species)),
            kwargs={
                "rules": self.harvests.rules,
                "species_name": species.name,
                "first_year": int(years[0]),
                "ages": self.ages,
            },
            input_core_dims=[["draw", "year", "driver"], ["field"], [], [], [], []],
            output_core_dims=[engine.dims(name) for name in engine.variables],
            dask="parallelized",
            output_dtypes=[variable.dtype for variable in engine.variables.values()],
            dask_gufunc_kwargs={"output_sizes": engine.sizes(years.size, self.ages)},
            keep_attrs="drop",
        )
        cube = xr.Dataset(dict(zip(engine.variables, results, strict=True)))
        return _with_densities(cube, species) if self.per_hectare else cube

    def _areas(self, frame: xr.DataArray, species: Species) -> xr.DataArray:
        """The lakes' areas in km², if a rule needs them."""
        bases = {rule.per for rule in self.harvests.rules}
        if bases - {"patch"} and not species.patch:
            raise InputError(
                f"A harvest rule is given per hectare or lake, but {species.name} has no "
                "patch.area. Give the hectares that its simulated population stands for."
            )
        if "lake" not in bases:
            return xr.DataArray(np.nan)
        if self.lakes is None or ("lake" not in frame.coords and self.lakes["lake"].size > 1):
            raise InputError("A harvest rule per lake needs the lake's area. Pass its lakes=.")
        area = self.lakes["area_km2"]
        if "lake" not in area.dims:
            return area.reset_coords(drop=True)
        if "lake" not in frame.coords:
            return area.isel(lake=0, drop=True).reset_coords(drop=True)
        return area.sel(lake=frame["lake"].values).reset_coords(drop=True)


def _check_labels(species: str, frame: xr.DataArray, *arrays: xr.DataArray) -> None:
    for dim in _OWN_DIMS & {dim for array in arrays for dim in array.dims}:
        raise InputError(
            f"{species}: a parameter array lies along '{dim}', which the engines use themselves. "
            "Rename that dimension."
        )
    try:
        xr.align(frame, *arrays, join="exact", copy=False)
    except ValueError as error:
        raise InputError(
            f"{species}: a parameter array and the temperatures share a dimension but not its "
            f"labels. Select the same labels in both. ({error})"
        ) from error


def _with_densities(cube: xr.Dataset, species: Species) -> xr.Dataset:
    area = xr.DataArray(species.patch.area.value if species.patch else np.nan).astype(np.float32)
    totals = {name: name.removesuffix("_per_hectare") for name in PER_HECTARE}
    return cube.assign({name: cube[total] / area for name, total in totals.items()})
