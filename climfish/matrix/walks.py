"""Kernels that follow a population through a given sequence of environments."""

import numpy as np

from climfish.numerics.jit import kernel, routine


@routine
def _advance(matrix: np.ndarray, before: np.ndarray, after: np.ndarray) -> float:
    """Put A·n, scaled to sum to 1, in `after`, and return its sum before scaling."""
    total = 0.0
    for i in range(before.size):
        number = 0.0
        for j in range(before.size):
            number += matrix[i, j] * before[j]
        after[i] = number
        total += number
    if total > 0:
        for i in range(after.size):
            after[i] /= total
    return total


@kernel
def walk(
    matrices: np.ndarray, sequence: np.ndarray, structure: np.ndarray, growth: np.ndarray
) -> None:
    """Fill in each step's growth, and the structure that follows from `structure[0]`."""
    for step in range(sequence.size):
        growth[step] = _advance(matrices[sequence[step]], structure[step], structure[step + 1])
