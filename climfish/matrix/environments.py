"""A set of matrices to draw from, one for each kind of year."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from climfish.core.cubes import in_one_chunk
from climfish.core.errors import InputError
from climfish.core.variables import Variable
from climfish.matrix.projection import stack_dimension
from climfish.matrix.results import analyse, whole_number
from climfish.matrix.stacks import CELL, Matrices, as_stack, numbers


@dataclass(frozen=True)
class Environments:
    """A stack, the dimension of it that is drawn from, and the chance of each draw."""

    stack: xr.DataArray
    dim: str
    chances: np.ndarray

    @classmethod
    def of(cls, matrices: Matrices, over: str | None, weights: Any) -> "Environments":
        stack = as_stack(matrices)
        dim = stack_dimension(stack, over)
        count = stack.sizes[dim]
        chances = np.ones(count) if weights is None else _in_order(weights, stack.get_index(dim))
        if chances.shape != (count,) or (chances < 0).any() or not 0 < chances.sum() < np.inf:
            raise InputError(f"weights must be {count} numbers, none negative and not all 0.")
        return cls(in_one_chunk(stack, dim), dim, chances / chances.sum())

    def draw(self, seed: int, *shape: int) -> np.ndarray:
        generator = np.random.default_rng(whole_number(seed, "seed", 0))
        return generator.choice(self.chances.size, shape, p=self.chances)

    def each(
        self,
        function: Callable[..., tuple[Any, ...]],
        outputs: Mapping[str, Variable],
        *vectors: xr.DataArray,
        **sizes: int,
    ) -> xr.Dataset:
        """The outputs of a function of one population's matrices, and its vectors."""
        lengths = {dim: self.stack.sizes[dim] for dim in CELL} | sizes
        shapes = [[lengths[dim] for dim in variable.dims] for variable in outputs.values()]

        def on_block(block: np.ndarray, *others: np.ndarray) -> tuple[np.ndarray, ...]:
            outer = np.broadcast_shapes(block.shape[:-3], *(one.shape[:-1] for one in others))
            blocks = [np.broadcast_to(block, outer + block.shape[-3:])]
            blocks += [np.broadcast_to(one, outer + one.shape[-1:]) for one in others]
            results = tuple(np.full((*outer, *shape), np.nan) for shape in shapes)
            for index in np.ndindex(outer):
                arrays = [one[index] for one in blocks]
                if not any(np.isnan(array).any() for array in arrays):
                    for out, value in zip(results, function(*arrays), strict=True):
                        out[index] = value
            return results

        cube = analyse(on_block, outputs, self.stack, *vectors, along=[self.dim], sizes=sizes)
        return cube.assign_coords({dim: np.arange(size) for dim, size in sizes.items()})


def _in_order(weights: Any, environments: pd.Index) -> np.ndarray:
    """Weights that have labels are matched to the environments by them."""
    if isinstance(weights, xr.DataArray) and weights.ndim == 1:
        weights = weights.to_series()
    if isinstance(weights, Mapping | pd.Series):
        weights = pd.Series(weights)
        if weights.index.is_unique and set(weights.index) == set(environments):
            weights = weights.loc[environments]
        elif not weights.index.equals(pd.RangeIndex(len(weights))):
            raise InputError(
                f"weights are for {list(weights.index)}, but the matrices are {list(environments)}."
            )
    return numbers(weights, "weights")
