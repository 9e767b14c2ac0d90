"""A species as the kernels see it: one flat record of numbers.

The field of 'mortality.reference_rate' is `mortality_reference_rate`, and `mortality_model` holds
the code of the model chosen. The record has the fields of every model, so that one compiled kernel
serves all species; those of other models are NaN.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr

from climfish.biology.drivers import EGG_SURVIVAL
from climfish.biology.fish import COMMON_TRAITS
from climfish.biology.models import MODEL_DRIVERS, MODELS, model_code, model_of
from climfish.biology.parameter import OLDEST_AGE, AgeSchedule, Parameter
from climfish.biology.sections import PLAIN_SECTIONS
from climfish.biology.species import Species, models_in
from climfish.biology.traits import TRAIT_ROW, TRAITS
from climfish.core.errors import InputError

SCHEMAS = [*PLAIN_SECTIONS.items(), *((model.process, model.schema) for model in MODELS)]
_SHAPES = {
    f"{section}_{name}": (OLDEST_AGE,) if field.annotation is AgeSchedule else ()
    for section, schema in SCHEMAS
    for name, field in schema.model_fields.items()
} | {
    "matures_each_year": (),
    "trait_rows": (),  # up to the last trait that the species uses
    "trait_at_birth": (len(TRAITS),),
    "trait_spread": (len(TRAITS),),
}
RECORD = np.dtype((np.record, [(name, np.float64, shape) for name, shape in _SHAPES.items()]))
# A year's drivers, likewise: those of every model, and NaN where the species has no use for them.
DRIVER_RECORD = np.dtype([(name, np.float64) for name in (*MODEL_DRIVERS, EGG_SURVIVAL.name)])

# A table has one version of the parameters, or one for each year if any varies by year.
VERSION = "parameter_version"
TABLE_DIMS = ("species", VERSION, "field")


def parameter_table(listed: Sequence[Species], years: np.ndarray | None = None) -> xr.DataArray:
    """The species' records over `TABLE_DIMS`, after the dimensions of any parameter arrays.

    Without `years`, a parameter that varies by year has its first value.
    """
    values = [_field_values(_in_years(species, years)) for species in listed]
    arrays = [one for own in values for one in own.values() if isinstance(one, xr.DataArray)]
    frame = _common_frame(arrays, listed)
    outer = [dim for dim in frame.dims if dim != VERSION]
    frame = frame.transpose(*outer, VERSION)
    table = np.full((*frame.shape[:-1], len(listed), frame.shape[-1], RECORD.itemsize // 8), np.nan)
    for position, (species, own) in enumerate(zip(listed, values, strict=True)):
        records = as_records(table)[..., position, :]
        for name, value in own.items():
            is_array = isinstance(value, xr.DataArray)
            records[name] = value.variable.set_dims(frame.sizes).values if is_array else value
        _fill_traits(species, records)
    return xr.DataArray(table, frame.coords, (*outer, *TABLE_DIMS))


def as_records(table: np.ndarray) -> np.ndarray:
    """The rows of a parameter table as records."""
    return np.ascontiguousarray(table).view(RECORD)[..., 0]


def record_of(species: Species) -> np.record:
    """The record of a species that has no parameter arrays."""
    return as_records(parameter_table([species]).values)[0, 0]


def model_in(species: np.record, process: str) -> Any:
    """The entry of the model that a record names for a process."""
    return MODELS[int(species[f"{process}_model"])]


def _in_years(species: Species, years: np.ndarray | None) -> Species:
    """The species with a value for each year in the parameters that vary, checked together."""
    varying = {key: one for key, one in species.parameters.items() if one.varies_by_year}
    return species.with_parameters(
        {key: _by_year(one, years, f"{species.name}, {key}") for key, one in varying.items()}
    )


def _by_year(parameter: Parameter, years: np.ndarray | None, name: str) -> xr.DataArray:
    value = xr.DataArray(parameter.value)
    if years is None:
        return value.isel(year=0, missing_dims="ignore", drop=True)
    if "year" in value.dims:
        stated = value.indexes.get("year")
        if stated is None or not stated.is_unique:
            raise InputError(f"{name}: label its dimension 'year' with calendar years, each once.")
        if absent := set(years) - set(stated):
            raise InputError(f"{name}: no value for the year {min(absent)}. Give one for each.")
        value = value.sel(year=years).drop_vars("year").rename(year=VERSION)
    for first, later in sorted((parameter.by_year or {}).items()):
        value = xr.where(xr.DataArray(years >= first, dims=VERSION), later, value)
    return value


def _field_values(species: Species) -> dict[str, Any]:
    values: dict[str, Any] = {"matures_each_year": model_of(species.maturation).each_year}
    for section_name, section in species.sections():
        for name, item in section:
            field = f"{section_name}_{name}"
            if name == "model":
                values[field] = model_code(model_of(getattr(species, section_name)).schema)
            elif isinstance(item, AgeSchedule):
                values[field] = np.pad(item.value, (0, OLDEST_AGE - len(item.value)), mode="edge")
            elif item is not None:
                values[field] = item.value
    return values


def _common_frame(arrays: list[xr.DataArray], listed: Sequence[Species]) -> xr.DataArray:
    """An array with the dimensions and labels of all the parameter arrays, and `VERSION`."""
    try:
        spread = xr.broadcast(*xr.align(*arrays, join="exact"))
    except ValueError as error:
        names = ", ".join(species.name for species in listed)
        raise InputError(
            f"{names}: parameter arrays that share a dimension must share its labels."
        ) from error
    frame = spread[0] if spread else xr.DataArray(0.0)
    if reserved := {"species", "field"} & set(frame.dims):
        raise InputError(reserved_dimension(min(map(str, reserved))))
    return frame if VERSION in frame.dims else frame.expand_dims(VERSION)


def reserved_dimension(dim: str) -> str:
    return (
        f"A parameter array lies along '{dim}', which the engines use themselves. "
        "Rename that dimension."
    )


def _fill_traits(species: Species, records: np.ndarray) -> None:
    used = [*COMMON_TRAITS, *(trait for model in models_in(species) for trait in model.traits)]
    records["trait_rows"] = 1 + max(TRAIT_ROW[trait.name] for trait in used)
    records["trait_at_birth"] = records["trait_spread"] = 0
    for trait in used:
        first = records[trait.at_birth] if isinstance(trait.at_birth, str) else trait.at_birth
        records["trait_at_birth"][..., TRAIT_ROW[trait.name]] = first
        if trait.spread:
            records["trait_spread"][..., TRAIT_ROW[trait.name]] = records[trait.spread]
