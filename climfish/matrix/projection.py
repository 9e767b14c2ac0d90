"""Projecting a population, and how far it strays before it settles."""

from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from climfish.core.cubes import in_one_chunk
from climfish.core.errors import InputError, suggestion
from climfish.matrix.perron import dominant
from climfish.matrix.results import analyse, ratio, result, whole_number
from climfish.matrix.stacks import STAGE, Matrices, as_stack, stage_vector

STEPS = 20

PROJECTION = {
    "abundance": result("individuals in the stage", "step", STAGE),
    "total": result("individuals in all stages", "step"),
}
TRANSIENTS = {
    "reactivity": result("size after one step, relative to a stable population"),
    "max_amplification": result("largest size, relative to a stable population"),
    "max_attenuation": result("smallest size, relative to a stable population"),
    "inertia": result("size in the long run, relative to a stable population"),
    "keyfitz_delta": result("distance from the stable structure"),
}
BOUNDS = {name: result(variable.long_name, STAGE) for name, variable in TRANSIENTS.items()}


def project(
    matrices: Matrices, initial: Any, *, steps: int | None = None, along: str | None = None
) -> xr.Dataset:
    """Project a population: n(t+1) = A·n(t).

    Args:
        matrices: one projection matrix or a stack, in any form that `eigen_analysis` takes.
        initial: the number in each stage.
        steps: how many time steps to take. By default 20, or one for each matrix `along` a
            dimension.
        along: a dimension of the stack, such as 'year', whose matrices are applied in turn. By
            default each is applied once; with more `steps` they are cycled.

    Returns:
        A Dataset with each stage's `abundance` and their `total`, over `step` from 0, which is the
        start.
    """
    stack = as_stack(matrices)
    start = stage_vector(initial, stack, "initial")
    if along is None:
        stack, along, default = stack.expand_dims("turn"), "turn", STEPS
    else:
        default = stack.sizes[stack_dimension(stack, along)]
    count = whole_number(default if steps is None else steps, "steps", 0)
    cube = analyse(
        partial(_project, steps=count),
        PROJECTION,
        in_one_chunk(stack, along),
        start,
        along=[along],
        sizes={"step": count + 1},
    )
    return cube.assign_coords(step=np.arange(count + 1))


def stack_dimension(stack: xr.DataArray, dim: str | None) -> str:
    """The named dimension of a stack, or its only one."""
    outer = [str(name) for name in stack.dims[:-2]]
    if not outer:
        raise InputError("This needs several matrices, as a list, a dict or a stack, not one.")
    if dim is None and len(outer) > 1:
        raise InputError(f"Say which dimension holds the environments: over= one of {outer}.")
    if dim is not None and dim not in outer:
        raise InputError(f"The stack has no dimension '{dim}'. {suggestion(dim, outer)}")
    return dim or outer[0]


def _project(block: np.ndarray, start: np.ndarray, steps: int) -> tuple[np.ndarray, np.ndarray]:
    outer = np.broadcast_shapes(block.shape[:-3], start.shape[:-1])
    numbers = np.empty((*outer, steps + 1, start.shape[-1]))
    numbers[..., 0, :] = start
    for step in range(steps):
        matrix = block[..., step % block.shape[-3], :, :]
        numbers[..., step + 1, :] = np.einsum("...ij,...j->...i", matrix, numbers[..., step, :])
    return numbers, numbers.sum(axis=-1)


def transient_indices(matrices: Matrices, initial: Any = None, *, steps: int = 500) -> xr.Dataset:
    """How a population's size departs from that of a stable one (Stott, Townley and Hodgson 2011).

    Sizes are those of (A/λ)^t·n, with n summing to 1. If the matrix is periodic, inertia is the
    mean over a cycle.

    Args:
        matrices: one projection matrix or a stack, in any form that `eigen_analysis` takes.
        initial: the number in each stage. Without it, each index is over `stage`, for a start with
            all in that stage; the largest and smallest of these bound every other start.
        steps: how far ahead to look for the largest and smallest size.

    Returns:
        A Dataset with `reactivity`, `max_amplification`, `max_attenuation` and `inertia`, all
        relative to a stable population, and `keyfitz_delta`, the distance from the stable
        structure.
    """
    stack = as_stack(matrices)
    indices = partial(_transients, steps=whole_number(steps, "steps", 1))
    if initial is None:
        return analyse(lambda block: indices(block, np.eye(block.shape[-1])), BOUNDS, stack)

    def from_one_start(block: np.ndarray, start: np.ndarray) -> tuple[np.ndarray, ...]:
        shares = ratio(start, start.sum(axis=-1, keepdims=True))
        return tuple(index[..., 0] for index in indices(block, shares[..., None]))

    return analyse(from_one_start, TRANSIENTS, stack, stage_vector(initial, stack, "initial"))


def _transients(block: np.ndarray, starts: np.ndarray, steps: int) -> tuple[np.ndarray, ...]:
    """The indices for each column of `starts`."""
    eigen = dominant(block)
    scaled = block / np.where(eigen.rate > 0, eigen.rate, np.nan)[..., None, None]
    descendants = scaled.sum(axis=-2, keepdims=True)
    first = (descendants @ starts)[..., 0, :]
    largest, smallest = np.maximum(first, 1), np.minimum(first, 1)
    for _ in range(steps - 1):
        descendants = descendants @ scaled
        size = (descendants @ starts)[..., 0, :]
        largest, smallest = np.maximum(largest, size), np.minimum(smallest, size)
    inertia = np.einsum("...i,...ik->...k", eigen.sensitivity().sum(axis=-1), starts)
    distance = np.abs(starts - eigen.stable[..., None]).sum(axis=-2) / 2
    return first, largest, smallest, inertia, distance
