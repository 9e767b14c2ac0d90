"""The dominant eigenvalue and eigenvectors of Leslie matrices, in closed form."""

import numpy as np

from climfish.numerics.jit import kernel, routine


@routine
def growth_rate(survival: np.ndarray, fecundity: np.ndarray, guess: float) -> float:
    """The root λ of Σ l(a)·f(a)·λ^-(a+1) = 1, or 0 if no age that is reached breeds.

    The sum's logarithm is convex in ln λ, so Newton's method converges from any positive guess.
    Summing from the oldest age keeps high powers of λ away from ages that no longer breed.
    """
    rate = guess if guess > 0 else 1.0
    for _ in range(100):
        offspring = moment = 0.0
        inverse = 1 / rate
        for age in range(fecundity.size - 1, -1, -1):
            onward = survival[age] * inverse
            offspring = fecundity[age] * inverse + onward * offspring
            moment = offspring + onward * moment
        if offspring == 0:
            return 0.0
        if not moment < np.inf:  # The guess was so low that the powers overflowed.
            rate *= 16
            continue
        step = np.log(offspring) * offspring / moment
        rate *= np.exp(step)
        if abs(step) < 1e-7:  # The error that is left is about its square.
            break
    return rate


@kernel
def solve_leslie(
    matrices: np.ndarray, rates: np.ndarray, stable: np.ndarray, value: np.ndarray
) -> None:
    """Fill in λ, w and v of each Leslie matrix that breeds. The others get a λ of NaN."""
    survival, fecundity = np.zeros(matrices.shape[1]), np.zeros(matrices.shape[1])
    for k in range(len(matrices)):
        rates[k] = np.nan
        if _read_leslie(matrices[k], survival, fecundity):
            rate = growth_rate(survival, fecundity, 1.0)
            if rate > 0 and _eigenvectors(survival, fecundity, rate, stable[k], value[k]):
                rates[k] = rate


@routine
def _read_leslie(matrix: np.ndarray, survival: np.ndarray, fecundity: np.ndarray) -> bool:
    """Copy the first row and the sub-diagonal, and say whether they are all that there is."""
    ages = len(matrix)
    cells = matrix.reshape(-1)[ages:]
    others = 0
    for i in range(cells.size):
        others += cells[i] != 0
    for age in range(ages):
        fecundity[age] = matrix[0, age]
    for age in range(ages - 1):
        survival[age] = matrix[age + 1, age]
        others -= survival[age] != 0
    return others == 0


@routine
def _eigenvectors(
    survival: np.ndarray, fecundity: np.ndarray, rate: float, stable: np.ndarray, value: np.ndarray
) -> bool:
    """Fill in w (summing to 1) and v (starting at 1), and say whether they are sound."""
    ages, inverse = survival.size, 1 / rate
    share, total, worth = 1.0, 0.0, 0.0
    for age in range(ages):
        stable[age] = share
        total += share
        share *= survival[age] * inverse
        if share > 1e100:  # In a steep decline the old outnumber the young beyond a float's range.
            stable[: age + 1] /= share
            share, total = 1.0, total / share
        older = ages - 1 - age
        worth = (fecundity[older] + survival[older] * worth) * inverse
        value[older] = worth
    for age in range(ages):
        stable[age] *= 1 / total
    value[0] = 1.0
    return abs(worth - 1) < 1e-10
