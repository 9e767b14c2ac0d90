"""A species: reading its file, and changing its parameters."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, Self

import numpy as np
import xarray as xr
from pydantic import Field, model_validator

from climfish.biology.parameter import Parameter
from climfish.biology.schema.body import Birth, Lifespan, Patch, Selectivity, Weight
from climfish.biology.schema.growth import Growth
from climfish.biology.schema.maturation import Maturation
from climfish.biology.schema.mortality import Mortality
from climfish.biology.schema.process import chosen_from
from climfish.biology.schema.recruitment import Fecundity, Recruitment
from climfish.core import bundled
from climfish.core.errors import InputError, suggestion
from climfish.io.documents import Settings, find_document, read_document, validate

SPECIES_FORMAT = 1


class Species(Settings):
    """One life history, which drives both engines."""

    format: int = Field(SPECIES_FORMAT, ge=1, le=SPECIES_FORMAT, description="File format.")
    name: str = Field(min_length=1, description="Its label in results, and in the lake table.")
    listed_as: str | None = Field(None, description="Another name that lake tables have for it.")
    description: str = Field("", description="One line on what it is and where it is from.")
    lifespan: Lifespan
    weight: Weight
    birth: Birth
    growth: Annotated[Growth, chosen_from(Growth)]
    maturation: Annotated[Maturation, chosen_from(Maturation)]
    mortality: Annotated[Mortality, chosen_from(Mortality)]
    fecundity: Fecundity
    recruitment: Annotated[Recruitment, chosen_from(Recruitment)]
    selectivity: Selectivity
    patch: Patch | None = None

    @model_validator(mode="after")
    def _recruits_live(self) -> Self:
        if np.any(self.birth.age.value >= self.lifespan.max_age.value):
            raise ValueError("birth.age must be below lifespan.max_age.")
        return self

    @property
    def names(self) -> set[str]:
        """What a lake table's `species` column may call it, in lower case."""
        return {name.casefold() for name in (self.name, self.listed_as) if name}

    def sections(self) -> Iterator[tuple[str, Settings]]:
        return ((name, section) for name, section in self if isinstance(section, Settings))

    @property
    def parameters(self) -> dict[str, Parameter]:
        """Every parameter by its dotted name, such as 'mortality.reference_rate'."""
        return {
            f"{section_name}.{name}": parameter
            for section_name, section in self.sections()
            for name, parameter in section
            if isinstance(parameter, Parameter)
        }

    def with_parameters(self, changes: Mapping[str, Any]) -> "Species":
        """A copy with other values, by dotted name.

        A value is a number, a `Parameter`, or a DataArray whose dimensions will join the cube.
        """
        if not changes:
            return self
        content = {name: dict(item) if isinstance(item, Settings) else item for name, item in self}
        for key, value in changes.items():
            if key not in self.parameters and key != "patch.area":
                raise InputError(
                    f"{self.name} has no parameter '{key}'. {suggestion(key, self.parameters)}"
                )
            section, name = key.split(".")
            content[section] = {**(content[section] or {}), name: value}
        return validate(content, Species, self.name)

    def for_lakes_of(self, cube: xr.Dataset | xr.DataArray) -> "Species":
        """A copy whose per-lake parameters follow the lakes of a cube."""
        changes = {}
        for key, parameter in self.parameters.items():
            if "lake" in getattr(parameter.value, "indexes", ()) and "lake" in cube.coords:
                absent = set(cube["lake"].values.ravel()) - set(parameter.value["lake"].values)
                if absent:
                    raise InputError(f"{self.name}, {key}: no value for lake '{min(absent)}'.")
                value = parameter.value.sel(lake=cube["lake"].values)
                changes[key] = parameter.model_copy(update={"value": value})
        return self.with_parameters(changes)


SpeciesLike = str | Path | Species


def read_species(species: SpeciesLike) -> Species:
    """A species from its bundled name or its YAML file."""
    if isinstance(species, Species):
        return species
    return read_document(find_document(species, bundled.SPECIES, "species"), Species)


def read_several(species: SpeciesLike | Sequence[SpeciesLike]) -> list[Species]:
    """One species or several, as a list in which no name repeats."""
    listed = [species] if isinstance(species, SpeciesLike) else species
    found = [read_species(one) for one in listed]
    names = [one.name for one in found]
    if not names:
        raise InputError("No species was given. Name at least one, such as 'charr'.")
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"Two species are called '{name}'. Give each its own name.")
    return found
