"""Nonlinear least squares, as a labelled fit."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from climfish.survey.stats.regression import along, gaussian_statistics
from climfish.survey.stats.result import Fit, FitError, jacobian, labelled
from climfish.survey.stats.samples import check_enough

_TOLERANCE = 1e-15
_WORST_CONDITION = 1e7
# A fit has arrived when its next step would be under this share of a standard error (the relative
# offset of Bates and Watts 1981), or would move the curve by less than rounding can tell.
_ARRIVED, _EXACT = 1e-3, 1e-7


def fit_curve(
    method: str,
    function: Callable[..., np.ndarray],
    data: pd.DataFrame,
    start: Mapping[str, float],
    *,
    weights: ArrayLike = 1.0,
    logged: bool = False,
    robust: bool = False,
) -> Fit:
    """Fit `function(x, *values)` to the second column of `data`, or to its logarithm.

    The weights say how much each fish should count, not how precise it is. So the covariance is
    the sandwich for errors of equal variance, which without weights is that of R's `nls`.
    With `robust`, each observation's own residual stands for its variance.
    """
    check_enough(len(data), len(start) + 1, "observations")
    x, y = data.iloc[:, 0].to_numpy(), data.iloc[:, 1].to_numpy()
    y = np.log(y) if logged else y
    root = np.broadcast_to(np.sqrt(np.asarray(weights)), x.shape)

    def residuals(values: np.ndarray) -> np.ndarray:
        return root * (function(x, *values) - y)

    data_size = float(np.linalg.norm(root * y))
    values, slopes = _minimise(residuals, np.array(list(start.values()), float), data_size)
    squares = (residuals(values) / root) ** 2
    statistics = gaussian_statistics(squares.sum(), len(x), len(start))
    variance = squares * len(x) / (len(x) - len(start)) if robust else statistics["sigma"] ** 2
    # Or data that lie on the curve would fix even a parameter whose effect is lost in rounding.
    variance = np.maximum(variance, (_EXACT * data_size) ** 2 / len(x))
    influence = np.linalg.pinv(slopes, rcond=0) * root
    fit = labelled(
        method,
        dict(zip(start, values, strict=True)),
        variance * influence @ influence.T,
        len(x),
        df=len(x) - len(start),
        statistics=statistics,
    )
    return along(fit, data, function, np.exp if logged else np.asarray)


def _minimise(
    residuals: Callable[[np.ndarray], np.ndarray], start: np.ndarray, data_size: float
) -> tuple[np.ndarray, np.ndarray]:
    """The best values, and the derivatives of the residuals there.

    They are judged by where the search ends. Why it ended there hangs on rounding.
    """
    with np.errstate(all="ignore"):
        found = least_squares(
            residuals,
            start,
            lambda values: jacobian(residuals, values),
            x_scale="jac",
            ftol=_TOLERANCE,
            xtol=_TOLERANCE,
            gtol=_TOLERANCE,
            max_nfev=500,
        )
        scaled = found.jac / np.linalg.norm(found.jac, axis=0)
    distinct = np.isfinite(scaled).all() and np.linalg.cond(scaled) < _WORST_CONDITION
    if not (distinct and _has_arrived(scaled, found.fun, data_size)):
        raise FitError(
            "The parameters run off without limit: very different values fit these data equally "
            "well. Try a curve with fewer parameters."
        )
    return found.x, found.jac


def _has_arrived(slopes: np.ndarray, residuals: np.ndarray, data_size: float) -> bool:
    """Whether next to nothing of the residuals could still be taken up by the parameters."""
    directions = np.linalg.qr(slopes)[0]
    removable = np.linalg.norm(directions.T @ residuals)
    scatter = np.linalg.norm(residuals) / np.sqrt(len(residuals) - slopes.shape[1])
    return bool(removable <= _ARRIVED * scatter + _EXACT * data_size)
