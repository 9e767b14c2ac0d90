"""What one individual can expect of its life (Caswell 2001, chapter 5).

These need A = T + F split into survival and births, which the matrix alone does not always show.
"""

import numpy as np
import xarray as xr

from climfish.core.errors import InputError
from climfish.core.notes import warn
from climfish.matrix.perron import dominant
from climfish.matrix.results import analyse, ratio, refuse_misfits, result
from climfish.matrix.stacks import CELL, STAGE, Matrices, as_stack, in_stage_order, labelled

ROUNDING = 0.01  # The survivals of a stage in a printed matrix may sum to this much over 1.
NOISE = 1e-12
STATIONARY = 1e-8  # Nearer to λ = 1 than this, ln R0 / ln λ is noise and its limit is used.

LIFE_CYCLE = {
    "net_reproductive_rate": result("offspring in a lifetime, R0"),
    "generation_time": result("time to grow by a factor of R0", units="step"),
    "fundamental_matrix": result("mean time spent in a stage", *CELL, units="step"),
    "time_in_stage_variance": result("variance of the time spent in a stage", *CELL, units="step2"),
    "life_expectancy": result("mean time left to live, this step included", STAGE, units="step"),
    "life_expectancy_variance": result("variance of the time left to live", STAGE, units="step2"),
}
SAY_WHICH = "Say which elements are births with fecundity=, as a matrix F or as True and False."


def life_cycle(matrices: Matrices, *, fecundity: Matrices | None = None) -> xr.Dataset:
    """R0, generation time, the fundamental matrix N = (I - T)⁻¹ and life expectancy.

    R0 is the dominant eigenvalue of F·N. Generation time is ln R0 / ln λ, with the λ of the stages
    that can still breed; at λ = 1 it is the limit, the mean age of the parents.

    Args:
        matrices: one projection matrix or a stack, in any form that `eigen_analysis` takes.
        fecundity: F, the part of each element that is births, or True where all of it is. By
            default it is the first row, but for its first cell if the matrix has stages rather than
            ages. That guess is refused if it leaves a survival above 1, and comes with a warning if
            the matrix could be read in another way.

    Returns:
        A Dataset with `net_reproductive_rate` (R0) and, in time steps, `generation_time`,
        `fundamental_matrix` and `life_expectancy`, with the variances `time_in_stage_variance` and
        `life_expectancy_variance`.
    """
    stack = as_stack(matrices)
    if fecundity is None:
        return analyse(lambda block: _life_cycle(block, _guess_births(block)), LIFE_CYCLE, stack)
    births = in_stage_order(as_stack(fecundity), stack, "fecundity")
    if labelled(fecundity).dtype != bool:
        return analyse(_with_stated_births, LIFE_CYCLE, stack, births)
    refuse_misfits(stack, births)
    return analyse(_life_cycle, LIFE_CYCLE, stack, births * stack)


def _with_stated_births(block: np.ndarray, births: np.ndarray) -> tuple[np.ndarray, ...]:
    if np.isin(births, (0, 1)).all() and ((births == 1) & (np.abs(block - 1) > NOISE)).any():
        warn(
            "fecundity holds only 0 and 1, which are taken as numbers of births. To mark the "
            "elements that are births, give True and False."
        )
    return _life_cycle(block, births)


def _guess_births(block: np.ndarray) -> np.ndarray:
    """The first row that is in use. A stack over species may have unused ages before it."""
    present = block > 0
    row, column = np.indices(block.shape[-2:])
    first = (present.any(axis=-1) | present.any(axis=-2)).argmax(axis=-1)[..., None, None]
    own = (row == first) & (column == first)
    ageing = (row == column + 1) | ((row == column) & (row == row.max()))
    by_age = ~(present & (row != first) & ~ageing).any(axis=(-2, -1), keepdims=True)
    births = np.where((row == first) & (by_age | ~own), block, 0)
    _refuse_excess_survival(block - births)
    if (present & ~by_age & (own | ((row > first) & (row < column)))).any():
        warn(
            "Births were taken to be the first row without its first cell, but this matrix could "
            f"be read in other ways. {SAY_WHICH}"
        )
    return births


def _refuse_excess_survival(transitions: np.ndarray) -> None:
    survival = transitions.sum(axis=-2)
    excess = np.argwhere(survival > 1 + ROUNDING)
    if excess.size:
        raise InputError(
            f"Without its births, column {excess[0][-1] + 1} of the matrix sums to "
            f"{survival[tuple(excess[0])]:.4g}, but survival cannot exceed 1. {SAY_WHICH}"
        )


def _life_cycle(block: np.ndarray, births: np.ndarray) -> tuple[np.ndarray, ...]:
    if (births > block * (1 + 1e-6)).any():
        raise InputError("fecundity is the part of the matrix that is births, so cannot exceed it.")
    transitions = np.maximum(block - births, 0)
    _refuse_excess_survival(transitions)
    visits = _fundamental_matrix(transitions)
    offspring = births @ visits
    net_rate = _spectral_radius(offspring)
    stay = np.diagonal(visits, axis1=-2, axis2=-1)[..., None]
    life = visits.sum(axis=-2)
    return (
        net_rate,
        _generation_time(block, births, offspring, net_rate),
        visits,
        np.maximum((2 * stay - 1) * visits - visits**2, 0),
        life,
        np.maximum(2 * np.einsum("...i,...ij->...j", life, visits) - life - life**2, 0),
    )


def _spectral_radius(matrices: np.ndarray) -> np.ndarray:
    radius = np.abs(np.linalg.eigvals(np.nan_to_num(matrices))).max(axis=-1)
    return np.where(np.isnan(matrices).any(axis=(-2, -1)), np.nan, radius)


def _fundamental_matrix(transitions: np.ndarray) -> np.ndarray:
    """NaN for a matrix that is missing, or in which some never die."""
    radius = _spectral_radius(transitions)[..., None, None]
    if (radius > 1 - NOISE).any():
        warn(
            "In some stages nobody ever dies, so lifetimes have no end and are given as NaN. "
            "Lower their survival, or leave out a stage that stands for the dead."
        )
    mortal = radius <= 1 - NOISE
    visits = np.linalg.inv(np.eye(transitions.shape[-1]) - np.where(mortal, transitions, 0))
    return np.where(mortal, np.maximum(visits, 0), np.nan)


def _generation_time(
    block: np.ndarray, births: np.ndarray, offspring: np.ndarray, net_rate: np.ndarray
) -> np.ndarray:
    lifetime = offspring.sum(axis=-2, keepdims=True)
    breeds = lifetime > NOISE * lifetime.max(axis=-1, keepdims=True)
    eigen = dominant(block * breeds)
    # The elasticities to births sum to 1 over the parents' mean age (Bienvenu and Legendre 2015).
    parent_age = ratio(eigen.rate, (eigen.sensitivity() * births).sum(axis=(-2, -1)))
    log_rate = np.log(np.where(net_rate > 0, eigen.rate, np.nan))
    growing = ratio(np.log(np.where(net_rate > 0, net_rate, np.nan)), log_rate)
    return np.where(np.abs(log_rate) < STATIONARY, parent_age, growing)
