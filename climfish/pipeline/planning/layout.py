"""The shape of each store, found from lazy cubes of a few lakes before anything is computed."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
import xarray as xr

from climfish.core.notes import collect_notes
from climfish.core.variables import VARIABLES, describe
from climfish.pipeline.planning.failures import Failures, nothing_left
from climfish.pipeline.planning.fingerprints import digest
from climfish.pipeline.planning.stages import Plan

SAMPLE_LAKES = 4
OUTCOME = ("status", "reason")


class StoredVariable(NamedTuple):
    """A variable over `lake`. Its other dimensions are `dims`, of sizes `shape`."""

    dims: tuple[Hashable, ...]
    shape: tuple[int, ...]
    dtype: np.dtype
    attrs: dict[str, Any]

    @classmethod
    def of(cls, variable: xr.Variable) -> Self:
        sizes = {dim: size for dim, size in variable.sizes.items() if dim != "lake"}
        kind = variable.dtype.kind
        # Whole numbers become floats, so that a lake that failed can be NaN.
        dtype = object if kind in "OUST" else np.result_type(variable.dtype, np.float32)
        return cls(tuple(sizes), tuple(sizes.values()), np.dtype(dtype), variable.attrs)

    @property
    def blank(self) -> Any:
        return "" if self.dtype == object else np.nan

    @property
    def nbytes(self) -> int:
        """For one lake."""
        return math.prod(self.shape) * self.dtype.itemsize


@dataclass(frozen=True)
class Layout:
    """`frame` is the part of a cube that has no lake dimension, and `fields` are the rest."""

    frame: xr.Dataset
    fields: dict[str, StoredVariable]
    coordinates: list[str]  # the fields that are coordinates

    @classmethod
    def of(cls, cube: xr.Dataset) -> Self:
        cube = describe(cube.drop_encoding())
        fields = {
            str(name): StoredVariable.of(variable)
            for name, variable in cube.variables.items()
            if "lake" in variable.dims and name != "lake"
        }
        fields |= {
            name: StoredVariable((), (), np.dtype(object), VARIABLES[name].attrs)
            for name in OUTCOME
        }
        return cls(cube.drop_dims("lake"), fields, [name for name in fields if name in cube.coords])

    @property
    def sizes(self) -> dict[Hashable, int]:
        """Of every dimension but `lake`, in the order of the variables."""
        widest = sorted(self.fields.values(), key=lambda field: -len(field.dims))
        return {dim: n for one in widest for dim, n in zip(one.dims, one.shape, strict=True)}

    @property
    def nbytes(self) -> int:
        """For one lake."""
        return sum(field.nbytes for field in self.fields.values())

    @property
    def signature(self) -> str:
        """The same for two stores between which lakes can be copied."""
        shapes = {name: field[:3] for name, field in self.fields.items()}
        return digest(sorted(shapes.items()), labels(self.frame))


def labels(cube: xr.Dataset) -> dict[str, str]:
    """A digest of the labels along each dimension but `lake`."""
    indexes = {str(dim): cube[dim].values for dim in cube.indexes if dim != "lake"}
    # A store may give back its dates at another resolution.
    for dim, values in indexes.items():
        if values.dtype.kind == "M":
            indexes[dim] = values.astype("M8[s]").astype(int)
    return {dim: digest(indexes[dim].tolist()) for dim in sorted(indexes)}


def layouts(plan: Plan, stages: list[str]) -> dict[str, Layout]:
    """Each stage's layout. Building the cubes lazily also checks the recipe against its inputs."""
    names, failures = plan.names, Failures()
    position = {name: index for index, name in enumerate(names)}

    def build(lakes: list[str]) -> dict[str, Layout]:
        sample, cubes = plan.at([position[name] for name in lakes]), dict[str, xr.Dataset]()
        for stage in stages:
            cubes[stage] = sample.build(stage, cubes).chunk()
        return {stage: Layout.of(cube) for stage, cube in cubes.items()}

    start = 0
    with collect_notes():  # The blocks give these notes again, each for its own lakes.
        # So many accidents in a row are a fault of ours, not of single lakes.
        while start < len(names) and len(failures.accidents) < 4 * SAMPLE_LAKES:
            stop = 2 * start + SAMPLE_LAKES
            for found in failures.avoiding(names[start:stop], build):
                return found
            start = stop
    raise nothing_left(failures.reasons)
