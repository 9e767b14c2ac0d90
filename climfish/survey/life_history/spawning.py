"""Spawning ogives on age, length and climate, with lake as a random effect.

statsmodels fits a binomial mixed model only by Bayesian approximations, so the likelihood is taken
here by Laplace's method, as lme4's `glmer` does.
"""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import minimize
from scipy.special import expit, log_expit

from climfish.survey.life_history.maturity import check_both_kinds
from climfish.survey.stats.regression import check_overlap, logistic, statsmodels, with_intercept
from climfish.survey.stats.result import Fit, FitError, labelled, with_doubts
from climfish.survey.stats.samples import GROUP, check_enough, complete

FEW_LAKES = 5


def fit_spawning_ogive(
    age: ArrayLike,
    length: ArrayLike,
    mature: ArrayLike,
    *,
    climate: ArrayLike | None = None,
    lake: ArrayLike | None = None,
    interaction: bool = True,
) -> Fit:
    """A logistic regression of spawning on age, length and climate.

    Args:
        age: of each fish, in years.
        length: of each fish. Results are in the same unit.
        mature: whether each fish spawns this year, as 1 or 0.
        climate: a value for each fish, such as summer air temperature in °C.
        lake: each fish's lake. Each lake then gets a random intercept.
        interaction: include the product of age and length.

    Returns:
        A `Fit` of `intercept`, `age`, `length`, and any `age:length` and `climate`, on the logit
        scale. With `lake`, its `statistics` have `sd_lake`.
    """
    given = {"age": age, "length": length, "mature": mature, "climate": climate, GROUP: lake}
    fish = complete(**{name: values for name, values in given.items() if values is not None})
    check_both_kinds(fish["mature"])
    if interaction:
        fish["age:length"] = fish["age"] * fish["length"]
    predictors = fish.filter(["age", "length", "age:length", "climate"])
    pooled = logistic("spawning ogive", predictors, fish["mature"])
    check_overlap(pooled, predictors, fish["mature"])
    if lake is None:
        return pooled
    lakes = pd.factorize(fish[GROUP])[0]
    check_enough(lakes.max() + 1, 2, "lakes")
    fit = _with_lakes(pooled, with_intercept(predictors), fish["mature"].to_numpy(), lakes)
    few = f"{lakes.max() + 1} lakes say little about the spread among lakes."
    return with_doubts(fit, {few: lakes.max() + 1 < FEW_LAKES})


def _with_lakes(pooled: Fit, design: pd.DataFrame, mature: np.ndarray, lakes: np.ndarray) -> Fit:
    # Orthogonal terms of equal size keep the optimiser and the numerical Hessian accurate.
    terms, mixing = np.linalg.qr(design)
    terms, mixing = terms * np.sqrt(len(terms)), mixing / np.sqrt(len(terms))

    def misfit(values: np.ndarray) -> float:
        return -_laplace(terms @ values[:-1], values[-1], mature, lakes)

    found = minimize(misfit, [*mixing @ pooled.estimate, 0.5], method="BFGS", jac="3-point")
    hessian = statsmodels("tools.numdiff").approx_hess3(found.x, misfit, epsilon=1e-3)
    if not np.abs(found.jac).max() < 1e-2 or np.linalg.eigvalsh(hessian)[0] < 1e-4:
        raise FitError("The ogive does not settle: within lakes the fish may be fully separated.")
    back = np.linalg.inv(mixing)
    return labelled(
        "spawning ogive with lake as a random effect",
        dict(zip(design, back @ found.x[:-1], strict=True)),
        back @ np.linalg.inv(hessian)[:-1, :-1] @ back.T,
        len(design),
        statistics={
            "sd_lake": abs(found.x[-1]),
            "loglik": -found.fun,
            "aic": 2 * (found.fun + len(found.x)),
        },
    )


def _laplace(fixed: np.ndarray, spread: float, mature: np.ndarray, lakes: np.ndarray) -> float:
    """The log likelihood, with each lake's standardised effect integrated about its mode."""
    effects = np.zeros(lakes.max() + 1)
    for _ in range(100):
        logit = fixed + spread * effects[lakes]
        chance = expit(logit)
        curvature = 1 + spread**2 * np.bincount(lakes, chance * (1 - chance))
        step = (spread * np.bincount(lakes, mature - chance) - effects) / curvature
        if np.abs(step).max() < 1e-11:
            break
        effects += step / np.maximum(1, np.abs(spread * step))  # Newton overshoots from afar.
    fit = log_expit(np.where(mature, logit, -logit)).sum()
    return fit - (effects @ effects + np.log(curvature).sum()) / 2
