"""Calling a function of plain arrays for each cell of a cube, with its arguments by name.

A cell is one lake, scenario, harvest and so on: one combination of the dimensions that the function
does not see.
"""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import xarray as xr

from climfish.core.errors import LakeError

Cell: TypeAlias = dict[str, Any]
CellFunction: TypeAlias = Callable[[Cell, dict[str, np.ndarray]], None]


class Input(NamedTuple):
    """`dims` are those that the function sees, in order.

    The result takes its labels from the inputs that are DataArrays. Aligning labels can outlast a
    short run, so give a bare Variable where another input has the same labels.
    """

    values: xr.DataArray | xr.Variable | float
    dims: tuple[str, ...] = ()


class Output(NamedTuple):
    dims: tuple[str, ...]
    dtype: str = "float32"


def map_cells(
    function: CellFunction,
    inputs: Mapping[str, Input],
    outputs: Mapping[str, Output],
    sizes: Mapping[str, int],
) -> xr.Dataset:
    """Call `function(cell, out)` to fill each cell's outputs; lazily, if an input is lazy.

    `sizes` has the length of each of the outputs' own dimensions. The errors of all the lakes of a
    block are raised together.
    """
    variables = {name: _as_variable(one) for name, one in inputs.items()}
    seen_whole = {dim for one in inputs.values() for dim in one.dims}
    own_dims = {dim for one in outputs.values() for dim in one.dims}
    results = xr.apply_ufunc(
        partial(
            _run_block,
            function=function,
            own_ndim={name: len(one.dims) for name, one in inputs.items()},
            shapes={name: [sizes[dim] for dim in one.dims] for name, one in outputs.items()},
            dtypes={name: one.dtype for name, one in outputs.items()},
        ),
        *variables.values(),
        input_core_dims=[one.dims for one in inputs.values()],
        output_core_dims=[one.dims for one in outputs.values()],
        dask="parallelized",
        output_dtypes=[one.dtype for one in outputs.values()],
        dask_gufunc_kwargs={"output_sizes": {dim: sizes[dim] for dim in own_dims - seen_whole}},
        keep_attrs="drop",
    )
    named = dict(zip(outputs, results if len(outputs) > 1 else [results], strict=True))
    return xr.Dataset(named, _labels(inputs, without=seen_whole - own_dims))


def _as_variable(given: Input) -> xr.Variable:
    if not isinstance(given.values, xr.DataArray | xr.Variable):
        return xr.Variable((), given.values)
    variable = given.values.variable if isinstance(given.values, xr.DataArray) else given.values
    divided = {dim: -1 for dim in given.dims if len(variable.chunksizes.get(dim, ())) > 1}
    return variable.chunk(divided) if divided else variable


def _labels(inputs: Mapping[str, Input], without: set[str]) -> xr.Coordinates:
    arrays = (one.values for one in inputs.values() if isinstance(one.values, xr.DataArray))
    each = [array.coords.to_dataset() for array in arrays if array.coords]
    merged = xr.merge(each, join="exact", compat="minimal", combine_attrs="override")
    return merged.drop_dims(without & set(merged.dims)).coords


def _run_block(
    *arrays: np.ndarray,
    function: CellFunction,
    own_ndim: Mapping[str, int],
    shapes: Mapping[str, list[int]],
    dtypes: Mapping[str, str],
) -> tuple[np.ndarray, ...] | np.ndarray:
    blocks = dict(zip(own_ndim, map(np.asarray, arrays), strict=True))
    cell_ndim = {name: block.ndim - own_ndim[name] for name, block in blocks.items()}
    cells = np.broadcast_shapes(*(blocks[name].shape[:ndim] for name, ndim in cell_ndim.items()))
    for name, block in blocks.items():
        blocks[name] = np.broadcast_to(block, cells + block.shape[cell_ndim[name] :])
    results = {name: np.empty((*cells, *shape), dtypes[name]) for name, shape in shapes.items()}
    reasons: dict[str, str] = {}
    for index in np.ndindex(cells):
        cell = {name: block[index] for name, block in blocks.items()}
        if cell.get("lake") in reasons:
            continue
        try:
            function(cell, {name: result[index] for name, result in results.items()})
        except LakeError as error:
            reasons |= {lake: why for lake, why in error.reasons.items() if lake not in reasons}
    if reasons:
        raise LakeError(reasons)
    return tuple(results.values()) if len(results) > 1 else next(iter(results.values()))
