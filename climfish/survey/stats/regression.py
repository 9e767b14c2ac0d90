"""Linear and logistic regression by statsmodels, as labelled fits."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import expit

from climfish.core.extras import require
from climfish.survey.stats.result import Curve, Fit, FitError, labelled
from climfish.survey.stats.samples import check_enough


def statsmodels(module: str) -> Any:
    return require(f"statsmodels.{module}", "survey", "Fitting survey data")


def line(x: np.ndarray, intercept: float, slope: float) -> np.ndarray:
    return intercept + slope * x


def with_intercept(predictors: pd.DataFrame) -> pd.DataFrame:
    design = predictors.astype(float)
    design.insert(0, "intercept", 1.0)
    return design


def check_design(design: pd.DataFrame) -> None:
    """Refuse predictors that are too many, constant, or made of one another."""
    check_enough(len(design), design.shape[1] + 1, "complete observations")
    scaled = (design / np.linalg.norm(design, axis=0).clip(1e-300)).to_numpy()
    if np.linalg.matrix_rank(scaled) == design.shape[1]:
        return
    for count, name in enumerate(design, 1):
        if np.linalg.matrix_rank(scaled[:, :count]) < count:
            raise FitError(
                f"'{name}' does not vary, or follows from the other terms, so its effect cannot "
                "be told from theirs."
            )


def linear(method: str, predictors: pd.DataFrame, y: ArrayLike, *, weights: ArrayLike = 1.0) -> Fit:
    """Least squares with an intercept."""
    design = with_intercept(predictors)
    check_design(design)
    model = statsmodels("regression.linear_model").WLS(np.asarray(y), design, np.asarray(weights))
    with np.errstate(divide="ignore", invalid="ignore"):  # A perfect fit has no likelihood.
        found = model.fit(method="qr")
        statistics = gaussian_statistics(found.ssr, len(design), design.shape[1])
        statistics["r2"] = found.rsquared
    estimate, covariance = found.params.to_dict(), found.cov_params()
    return labelled(
        method, estimate, covariance, len(design), df=found.df_resid, statistics=statistics
    )


def gaussian_statistics(rss: float, n: int, parameters: int) -> dict[str, float]:
    """As R reports them: the AIC counts the residual variance as a parameter."""
    with np.errstate(divide="ignore"):
        loglik = -n / 2 * (np.log(2 * np.pi * rss / n) + 1)
    sigma = np.sqrt(rss / (n - parameters))
    return {"sigma": sigma, "rss": rss, "loglik": loglik, "aic": 2 * (parameters + 1 - loglik)}


def logistic(
    method: str, predictors: pd.DataFrame, share: ArrayLike, *, trials: ArrayLike | None = None
) -> Fit:
    """Binomial regression with an intercept. With `trials`, errors allow for overdispersion."""
    design = with_intercept(predictors)
    check_design(design)
    glm = statsmodels("genmod.generalized_linear_model")
    model = glm.GLM(np.asarray(share), design, glm.families.Binomial(), var_weights=trials)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Callers test for separation, and explain it.
        found = model.fit(tol=1e-12)
        statistics = {"deviance": found.deviance, "loglik": found.llf, "aic": found.aic}
    dispersion = 1 if trials is None else max(1, found.pearson_chi2 / found.df_resid)
    return labelled(
        method,
        found.params.to_dict(),
        found.cov_params() * dispersion,
        len(design),
        df=np.inf if trials is None else found.df_resid,
        statistics=statistics,
    )


def check_overlap(fit: Fit, predictors: pd.DataFrame, mature: ArrayLike) -> None:
    """Refuse a logistic fit whose estimates ran off because its terms separate the fish."""
    design = with_intercept(predictors).to_numpy()
    variance = np.einsum("ij,jk,ik->i", design, fit.covariance.to_numpy(), design)
    sorted_perfectly = np.allclose(expit(design @ fit.estimate.to_numpy()), mature, atol=1e-4)
    if sorted_perfectly or variance.max() > 1e6:
        raise FitError(
            f"Complete separation: {' and '.join(predictors)} sort the mature fish from the "
            "immature without overlap, so the steepness of the ogive cannot be estimated."
        )


def along(
    fit: Fit,
    data: pd.DataFrame,
    function: Callable[..., np.ndarray] = line,
    to_response: Callable[[np.ndarray], np.ndarray] = np.asarray,
) -> Fit:
    """The fit as a curve through its data."""
    curve = Curve(function, fit.estimate.to_numpy(), fit.covariance.to_numpy(), to_response)
    return replace(fit, data=data, _curve=curve)
