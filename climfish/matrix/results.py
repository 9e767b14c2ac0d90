"""Running a function of plain arrays over a stack, and labelling what it returns."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from climfish.core.cubes import with_origin
from climfish.core.errors import InputError
from climfish.core.variables import Variable
from climfish.matrix.stacks import CELL, FROM, STAGE

SECOND_CELL = ("to_stage_2", "from_stage_2")
STAGE_DIMS = (STAGE, *CELL, *SECOND_CELL)


def result(long_name: str, *dims: str, units: str = "1") -> Variable:
    return Variable(long_name, units, dims, "float64")


def analyse(
    function: Callable[..., tuple[np.ndarray, ...]],
    outputs: Mapping[str, Variable],
    stack: xr.DataArray,
    *others: xr.DataArray,
    along: Sequence[str] = (),
    sizes: Mapping[str, int] | None = None,
) -> xr.Dataset:
    """The `outputs` of a function of blocks, whose last axes are the stages.

    Args:
        along: dimensions of the stack that the function takes whole, just before the stages.
        sizes: the lengths of dimensions that the function makes.
    """
    used = {dim for variable in outputs.values() for dim in variable.dims}
    stages = [dim for dim in STAGE_DIMS if dim in used]
    made = {dim: stack.sizes[FROM] for dim in stages if dim not in CELL} | dict(sizes or {})
    own = [[dim for dim in (STAGE, *CELL) if dim in other.dims] for other in others]
    refuse_misfits(stack, *others)
    arrays = xr.apply_ufunc(
        function if len(outputs) > 1 else lambda *blocks: function(*blocks)[0],
        stack,
        *others,
        input_core_dims=[[*along, *CELL], *own],
        output_core_dims=[variable.dims for variable in outputs.values()],
        dask="parallelized",
        output_dtypes=[float] * len(outputs),
        dask_gufunc_kwargs={"output_sizes": made},
        keep_attrs="drop",
    )
    cube = described(outputs, arrays if len(outputs) > 1 else [arrays], stack)
    if FROM not in stack.indexes:
        return cube
    return cube.assign_coords(dict.fromkeys(stages, stack[FROM].values))


def described(
    outputs: Mapping[str, Variable], arrays: Sequence[xr.DataArray], source: xr.DataArray
) -> xr.Dataset:
    """The arrays under the outputs' names and attributes."""
    cube = xr.Dataset(dict(zip(outputs, arrays, strict=True)))
    for name, variable in outputs.items():
        cube.variables[name].attrs = variable.attrs
    return with_origin(cube, source)


def refuse_misfits(*arrays: xr.DataArray) -> None:
    """Raise unless arrays that share a dimension share its labels too."""
    try:
        if len(arrays) > 1:
            xr.align(*arrays, join="exact", copy=False)
    except ValueError as error:
        raise InputError(
            f"The arguments share a dimension but not its labels. Select the same labels in each. "
            f"({error})"
        ) from None


def whole_number(value: Any, name: str, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < least:
        raise InputError(f"{name} must be a whole number from {least}, not {value!r}.")
    return int(value)


def ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
    """The quotient, NaN or infinite where the divisor is 0."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return top / bottom
