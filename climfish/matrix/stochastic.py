"""Populations in a random environment: each step's matrix is drawn, independently, from a set.

Every population of a stack meets the same sequence of environments. So contrasts between them are
paired, and results do not depend on chunking.
"""

from typing import Any

import numpy as np
import xarray as xr
from scipy import stats

from climfish.core.errors import InputError
from climfish.matrix.environments import Environments
from climfish.matrix.perron import dominant
from climfish.matrix.results import ratio, result, whole_number
from climfish.matrix.stacks import CELL, STAGE, Matrices, numbers, stage_vector
from climfish.matrix.walks import walk

BURN_IN = 200  # steps that are left out while the structure forgets its start
BATCHES = 50

GROWTH = {
    "simulated": result("stochastic growth rate ln λs, simulated"),
    "low": result("lower end of the simulation's 95 % interval"),
    "high": result("upper end of the simulation's 95 % interval"),
    "tuljapurkar": result("stochastic growth rate ln λs, for small noise"),
    "mean_matrix": result("ln λ of the mean matrix"),
}
SENSITIVITY = {
    "sensitivity": result("sensitivity of λs", *CELL),
    "elasticity": result("elasticity of λs", *CELL),
}
RUNS = {"total": result("individuals in the counted stages", "replicate", "step")}
EXTINCTION = {
    "probability": result("chance of having fallen below the threshold", "step"),
    "standard_error": result("Monte Carlo error of the chance", "step"),
}


def stochastic_growth_rate(
    matrices: Matrices,
    *,
    over: str | None = None,
    weights: Any = None,
    steps: int = 50_000,
    seed: int = 0,
    sample: bool = False,
) -> xr.Dataset:
    """ln λs, by simulation and by Tuljapurkar's (1990) approximation ln λ - τ²/(2λ²).

    Successive steps are correlated, so the simulation's interval comes from the means of batches.

    Args:
        matrices: one projection matrix or a stack, in any form that `eigen_analysis` takes.
        over: the dimension that holds the environments, if the stack has several.
        weights: the chance of each environment; equal by default.
        steps: how many time steps to simulate.
        seed: fixes the draws.
        sample: take the n matrices as a sample of all years, and multiply τ² by n / (n - 1), as
            popbio does. By default they are the environments, as they are in the simulation.

    Returns:
        A Dataset with ln λs for each time step: `simulated`, with its 95 % interval from `low` to
        `high`, and `tuljapurkar`. `mean_matrix` is ln λ of the mean matrix.
    """
    environments = Environments.of(matrices, over, weights)
    chances = environments.chances
    sequence = environments.draw(seed, BURN_IN + whole_number(steps, "steps", BATCHES))
    inflation = chances.size / max(chances.size - 1, 1) if sample else 1

    def rates(block: np.ndarray) -> tuple[float, ...]:
        with np.errstate(divide="ignore", invalid="ignore"):  # A population may die out.
            growth = np.log(_walk(block, sequence)[1][BURN_IN:])
            batches = [batch.mean() for batch in np.array_split(growth, BATCHES)]
            margin = np.nan_to_num(stats.t.ppf(0.975, BATCHES - 1) * stats.sem(batches))
            mean = np.tensordot(chances, block, 1)
            eigen = dominant(mean)
            shifts = ((block - mean) * eigen.sensitivity()).sum(axis=(1, 2)) / eigen.rate
            log_rate, simulated = np.log(eigen.rate), growth.mean()
        small_noise = log_rate - inflation * (chances @ shifts**2) / 2
        return simulated, simulated - margin, simulated + margin, small_noise, log_rate

    return environments.each(rates, GROWTH)


def stochastic_sensitivity(
    matrices: Matrices,
    *,
    over: str | None = None,
    weights: Any = None,
    steps: int = 20_000,
    seed: int = 0,
) -> xr.Dataset:
    """Sensitivity and elasticity of λs to an element in every environment (Tuljapurkar 1990).

    Args:
        matrices: one projection matrix or a stack, in any form that `eigen_analysis` takes.
        over: the dimension that holds the environments, if the stack has several.
        weights: the chance of each environment; equal by default.
        steps: how many time steps to simulate.
        seed: fixes the draws.

    Returns:
        A Dataset with `sensitivity` and `elasticity`, over `to_stage` and `from_stage`.
    """
    environments = Environments.of(matrices, over, weights)
    sequence = environments.draw(seed, whole_number(steps, "steps", 1) + 2 * BURN_IN)
    kept = np.arange(BURN_IN, BURN_IN + steps)

    def derivatives(block: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        structure, growth = _walk(block, sequence)
        value = _walk(block.swapaxes(1, 2), sequence[::-1])[0][::-1][kept + 1]
        value = ratio(value, growth[kept, None] * (value * structure[kept + 1]).sum(1)[:, None])
        if not np.isfinite(value).all():
            return np.array(np.nan), np.array(np.nan)
        met = (sequence[kept] == environment for environment in range(len(block)))
        parts = np.array([value[when].T @ structure[kept[when]] for when in met]) / steps
        return np.exp(np.log(growth[kept]).mean()) * parts.sum(0), (parts * block).sum(0)

    return environments.each(derivatives, SENSITIVITY)


def stochastic_projection(
    matrices: Matrices,
    initial: Any,
    *,
    over: str | None = None,
    weights: Any = None,
    counted: Any = None,
    steps: int = 50,
    replicates: int = 5000,
    seed: int = 0,
) -> xr.DataArray:
    """Project a population through environments that are drawn at random.

    Args:
        matrices: one projection matrix or a stack, in any form that `eigen_analysis` takes.
        initial: the number in each stage at the start.
        over: the dimension that holds the environments, if the stack has several.
        weights: the chance of each environment; equal by default.
        counted: how much each stage counts toward the size; 0 leaves out eggs or seeds.
        steps: how many time steps to simulate.
        replicates: how many sequences of environments to draw.
        seed: fixes the draws.

    Returns:
        `total`, the population's size over `replicate` and `step`.
    """
    environments = Environments.of(matrices, over, weights)
    sequences = _sequences(environments, seed, replicates, steps)
    return environments.each(
        lambda *arrays: (_sizes(sequences, *arrays),),
        RUNS,
        *_vectors(environments.stack, initial, counted),
        replicate=replicates,
        step=steps + 1,
    )["total"]


def quasi_extinction(
    matrices: Matrices,
    initial: Any,
    threshold: float,
    *,
    over: str | None = None,
    weights: Any = None,
    counted: Any = None,
    steps: int = 50,
    replicates: int = 5000,
    seed: int = 0,
) -> xr.Dataset:
    """The chance that the size has been below `threshold` by each step (Morris and Doak 2002).

    Only the environment is random: chance among individuals, which matters in small populations, is
    left out.

    Args:
        matrices: one projection matrix or a stack, in any form that `eigen_analysis` takes.
        initial: the number in each stage at the start.
        threshold: the size, in counted individuals, below which the population is as good as lost.
        over: the dimension that holds the environments, if the stack has several.
        weights: the chance of each environment; equal by default.
        counted: how much each stage counts toward the size; 0 leaves out eggs or seeds.
        steps: how many time steps to simulate.
        replicates: how many sequences of environments to draw.
        seed: fixes the draws.

    Returns:
        A Dataset over `step`, with `probability` and its Monte Carlo `standard_error`.
    """
    if not (np.ndim(threshold) == 0 and numbers(threshold, "threshold") > 0):
        raise InputError(f"threshold must be a number of individuals above 0, not {threshold!r}.")
    environments = Environments.of(matrices, over, weights)
    sequences = _sequences(environments, seed, replicates, steps)

    def risk(*arrays: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        chance = (np.fmin.accumulate(_sizes(sequences, *arrays), axis=1) < threshold).mean(axis=0)
        return chance, np.sqrt(chance * (1 - chance) / replicates)

    vectors = _vectors(environments.stack, initial, counted)
    return environments.each(risk, EXTINCTION, *vectors, step=steps + 1)


def _sequences(environments: Environments, seed: int, replicates: int, steps: int) -> np.ndarray:
    shape = whole_number(replicates, "replicates", 1), whole_number(steps, "steps", 1)
    return environments.draw(seed, *shape)


def _vectors(stack: xr.DataArray, initial: Any, counted: Any) -> list[xr.DataArray]:
    everyone = xr.DataArray(np.ones(stack.shape[-1]), dims=STAGE)
    return [
        stage_vector(initial, stack, "initial"),
        stage_vector(everyone if counted is None else counted, stack, "counted"),
    ]


def _walk(
    block: np.ndarray, sequence: np.ndarray, start: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """The structure before and after each step, and each step's growth."""
    structure, growth = np.empty((sequence.size + 1, block.shape[-1])), np.empty(sequence.size)
    structure[0] = 1 / block.shape[-1] if start is None else start
    walk(np.require(block, None, ["C", "W"]), np.ascontiguousarray(sequence), structure, growth)
    return structure, growth


def _sizes(
    sequences: np.ndarray, block: np.ndarray, start: np.ndarray, counted: np.ndarray
) -> np.ndarray:
    sizes, block = np.empty((len(sequences), sequences.shape[1] + 1)), np.array(block, order="C")
    for run, sequence in enumerate(sequences):
        structure, growth = _walk(block, sequence, start)
        sizes[run] = structure @ counted
        sizes[run, 1:] *= np.cumprod(growth)
    return sizes
