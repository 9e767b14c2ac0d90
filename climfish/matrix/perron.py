"""The dominant eigenvalue and eigenvectors of non-negative matrices, as plain arrays.

A general solver is not enough. On a periodic matrix several eigenvalues are equally large, and on
a reducible one it returns rounding noise for zeros, or an arbitrary vector for a repeated root. So
the stages are split into classes that all reach each other. Each class has a simple root (Perron
and Frobenius), and the classes with the largest one decide which eigenvectors exist.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import linalg
from scipy.sparse import csgraph

from climfish.core.notes import warn
from climfish.matrix.euler_lotka import solve_leslie
from climfish.matrix.results import ratio

TIE = 1e-10  # Roots that differ by less than this share are the same.


class Dominant(NamedTuple):
    """λ, w summing to 1, and v starting at 1. What is not defined is NaN."""

    rate: np.ndarray
    stable: np.ndarray
    value: np.ndarray

    def sensitivity(self) -> np.ndarray:
        """∂λ/∂a(i, j) = v(i)·w(j) / ⟨v, w⟩. The product ⟨v, w⟩ is 0 at a repeated root."""
        overlap = np.einsum("...i,...i->...", self.value, self.stable)[..., None]
        value = self.value / np.where(overlap > 0, overlap, np.nan)
        return np.einsum("...i,...j->...ij", value, self.stable)


def dominant(matrices: np.ndarray) -> Dominant:
    """For matrices over (..., to, from). Those of Leslie's form are solved in closed form."""
    outer, stages = matrices.shape[:-2], matrices.shape[-1]
    flat = np.ascontiguousarray(matrices, float).reshape(-1, stages, stages)
    flat.flags.writeable = False  # so that one compiled version serves every caller
    rates, (stable, value) = np.empty(len(flat)), np.empty((2, len(flat), stages))
    solve_leslie(flat, rates, stable, value)
    for k in np.flatnonzero(np.isnan(rates)):
        rates[k], stable[k], value[k] = _solve_by_classes(flat[k])
    shape = (*outer, stages)
    return Dominant(rates.reshape(outer), stable.reshape(shape), value.reshape(shape))


def damping_ratio(matrices: np.ndarray) -> np.ndarray:
    """λ over the next largest modulus: 1 if a cycle never fades, infinite if there is no next."""
    moduli = np.sort(np.abs(np.linalg.eigvals(np.nan_to_num(matrices))), axis=-1)
    first = moduli[..., -1]
    second = moduli[..., :-1].max(axis=-1, initial=0)
    damping = ratio(first, np.where(second > TIE * first, second, 0))
    return np.where(damping < 1 + TIE, 1.0, damping)


class _Class(NamedTuple):
    """Stages that all reach each other, with their own root and its eigenvectors."""

    stages: np.ndarray
    root: float
    right: np.ndarray
    left: np.ndarray


def _solve_by_classes(matrix: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
    undefined = np.full(len(matrix), np.nan)
    if np.isnan(matrix).any():
        return np.nan, undefined, undefined
    reaches, groups = _life_cycle_graph((matrix > 0).tobytes(), len(matrix))
    classes = [_solve_class(matrix, stages) for stages in groups]
    rate = max(one.root for one in classes)
    leading = [one for one in classes if one.root >= rate * (1 - TIE)]
    _warn_if_barren(leading, classes, reaches)
    # Of tied classes, only one that feeds no other carries w, and one that none feeds carries v.
    heads = [one.stages[0] for one in leading]
    links = reaches[np.ix_(heads, heads)]
    last, first = np.flatnonzero(links.sum(axis=0) == 1), np.flatnonzero(links.sum(axis=1) == 1)
    stable = value = undefined
    if last.size == 1:
        one = leading[last[0]]
        stable = _spread(matrix, reaches, one, one.right)
        stable /= stable.sum()
    if first.size == 1 and rate > 0:
        one = leading[first[0]]
        value = _spread(matrix.T, reaches.T, one, one.left)
        value /= value[value > 0][0]
    return rate, stable, value


@lru_cache(maxsize=256)
def _life_cycle_graph(pattern: bytes, size: int) -> tuple[np.ndarray, list[np.ndarray]]:
    """Whether stage j ever leads to stage i, and the classes. A stack has few patterns."""
    arrows = np.frombuffer(pattern, bool).reshape(size, size).astype(float)
    reaches = np.isfinite(csgraph.shortest_path(arrows, unweighted=True))
    heads = (reaches & reaches.T).argmax(axis=0)
    return reaches, [np.flatnonzero(heads == head) for head in np.unique(heads)]


def _solve_class(matrix: np.ndarray, stages: np.ndarray) -> _Class:
    if stages.size == 1:
        return _Class(stages, matrix[stages[0], stages[0]], np.ones(1), np.ones(1))
    roots, left, right = linalg.eig(matrix[np.ix_(stages, stages)], left=True, check_finite=False)
    top = roots.real.argmax()  # Not the modulus, which a periodic class's other roots share.
    return _Class(stages, roots[top].real, np.abs(right[:, top]), np.abs(left[:, top]))


def _spread(matrix: np.ndarray, reaches: np.ndarray, one: _Class, own: np.ndarray) -> np.ndarray:
    """A class's eigenvector, extended to the stages that it feeds, and 0 in the others."""
    vector = np.zeros(len(matrix))
    vector[one.stages] = own
    fed = reaches[:, one.stages[0]] & ~reaches[one.stages[0]]
    if fed.any():
        system = one.root * np.eye(fed.sum()) - matrix[np.ix_(fed, fed)]
        vector[fed] = np.abs(np.linalg.solve(system, matrix[fed] @ vector))
    return vector


def _warn_if_barren(leading: list[_Class], classes: list[_Class], reaches: np.ndarray) -> None:
    """Warn if λ belongs to a single stage that a breeding class feeds, and gets nothing from."""
    stages, root = leading[0][:2]
    parents = [one for one in classes if one.stages.size > 1 and reaches[stages[0], one.stages[0]]]
    if len(leading) == stages.size == 1 and root <= 1 and parents:
        warn(
            "λ is the survival of a stage that never breeds: it outlasts the breeding stages, "
            "which decline faster. Leave that stage out to analyse them."
        )
