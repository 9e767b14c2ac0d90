"""A species as the kernels see it: one flat record of numbers.

The field of 'mortality.reference_rate' is `mortality_reference_rate`, and `mortality_model` holds
the code of the model chosen. The record has the fields of every model, so that one compiled kernel
serves all species; those of other models are NaN.
"""

from typing import get_args

import numpy as np
import xarray as xr

from climfish.biology.parameter import OLDEST_AGE, AgeSchedule, Parameter
from climfish.biology.schema.process import model_name
from climfish.biology.species import Species
from climfish.core.errors import InputError
from climfish.io.documents import Settings

_SECTIONS = [
    (section, model)
    for section, holder in Species.model_fields.items()
    for model in get_args(holder.annotation) or [holder.annotation]
    if isinstance(model, type) and issubclass(model, Settings)
]
_MODELS = [model_name(model) for _, model in _SECTIONS if "model" in model.model_fields]
_SHAPES = {
    f"{section}_{name}": (OLDEST_AGE,) if field.annotation is AgeSchedule else ()
    for section, model in _SECTIONS
    for name, field in model.model_fields.items()
}
RECORD = np.dtype([(name, np.float64, shape) for name, shape in _SHAPES.items()])


def model_code(name: str) -> int:
    """What a kernel compares a record's `…_model` field with."""
    return _MODELS.index(name)


def parameter_table(species: Species) -> xr.DataArray:
    """The record's numbers along a last dimension `field`, after those of any parameter arrays."""
    values = {
        f"{section}_{name}": _numbers(item)
        for section, settings in species.sections()
        for name, item in settings
    }
    arrays = {name: value for name, value in values.items() if isinstance(value, xr.DataArray)}
    try:
        spread = xr.broadcast(*xr.align(*arrays.values(), join="exact"))
    except ValueError as error:
        raise InputError(
            f"{species.name}: parameter arrays that share a dimension must share its labels."
        ) from error
    like = spread[0] if spread else xr.DataArray(0.0)
    values |= {name: array.values for name, array in zip(arrays, spread, strict=True)}
    table = np.full((*like.shape, RECORD.itemsize // 8), np.nan)
    records = table.view(RECORD)[..., 0]
    for name, value in values.items():
        records[name] = value
    return xr.DataArray(table, like.coords, (*like.dims, "field"))


def _numbers(item: Parameter | str) -> float | np.ndarray | xr.DataArray:
    if isinstance(item, AgeSchedule):
        return np.pad(item.value, (0, OLDEST_AGE - len(item.value)), mode="edge")
    return model_code(item) if isinstance(item, str) else item.value


def as_record(row: np.ndarray) -> np.record:
    """One row of a parameter table, with its fields as attributes."""
    return np.array(row, np.float64).view(RECORD).view(np.recarray)[0]
