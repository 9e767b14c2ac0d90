"""Stock-recruit curves with lognormal errors, without starting values."""

from contextlib import suppress
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.ndimage import minimum_filter

from climfish.survey.stats.curves import fit_curve
from climfish.survey.stats.regression import along, linear
from climfish.survey.stats.result import (
    Fit,
    FitError,
    could_be_zero,
    derived,
    is_a_rise,
    with_doubts,
)
from climfish.survey.stats.samples import check_choice, check_enough, check_positive, complete

_NAMES = {"beverton_holt": "Beverton-Holt", "ricker": "Ricker", "shepherd": "Shepherd"}
# b times a typical stock, and c. A best fit at the edge of these is a limit of the curve.
_CROWDING = np.geomspace(1e-4, 1e4, 321)
_SHAPES = np.geomspace(0.05, 40, 81)


def fit_stock_recruit(
    stock: ArrayLike,
    recruits: ArrayLike,
    *,
    model: Literal["beverton_holt", "ricker", "shepherd"] = "beverton_holt",
) -> Fit:
    """Recruits on stock, by least squares on ln R.

    Beverton-Holt is a·S / (1 + b·S), Ricker a·S·exp(-b·S), and Shepherd a·S / (1 + (b·S)^c).

    Args:
        stock: the spawning stock of each year, in any unit.
        recruits: what that stock gave, in any unit.
        model: 'beverton_holt', 'ricker' or 'shepherd'.

    Returns:
        A `Fit` of `a` (recruits for each unit of a small stock), `b` (for each unit of stock), and
        for Shepherd `c`.
    """
    check_choice("model", model, _NAMES)
    data = complete(stock=stock, recruits=recruits)
    check_positive(data, "stock", "recruits")
    check_enough(data["stock"].nunique(), 5 if model == "shepherd" else 4, "different stock sizes")
    method = f"{_NAMES[model]} recruitment"
    if model == "ricker":
        fit = _fit_ricker(method, data)
    else:
        fit = _fit_saturating(method, data, _SHAPES if model == "shepherd" else np.ones(1))
    vague = [name for name in fit.estimate.index if could_be_zero(fit, name)]
    doubt = f"the data hardly fix {' or '.join(vague)}: the error is half the estimate or more."
    return with_doubts(fit, {doubt: vague})


def _fit_ricker(method: str, data: pd.DataFrame) -> Fit:
    fit = linear(method, data[["stock"]], np.log(data["recruits"] / data["stock"]))
    if not is_a_rise(-fit.estimate["stock"], data["stock"]):
        raise FitError(_limit_reached(0))
    return derived(
        along(fit, data, lambda stock, log_a, slope: log_a + np.log(stock) + slope * stock, np.exp),
        lambda log_a, slope: {"a": np.exp(log_a), "b": -slope},
        statistics={key: value for key, value in fit.statistics.items() if key != "r2"},
        _positive=("a",),
    )


def _log_recruits(stock: np.ndarray, log_a: float, log_b: float, c: float = 1) -> np.ndarray:
    return log_a + np.log(stock) - np.log(1 + np.exp(c * (log_b + np.log(stock))))


def _fit_saturating(method: str, data: pd.DataFrame, shapes: np.ndarray) -> Fit:
    """Polish the best of a grid over b and c, on which the best a is a mean."""
    log_stock = np.log(data["stock"].to_numpy())
    log_b = np.log(_CROWDING) - log_stock.mean()
    damping = np.logaddexp(0, shapes[:, None, None] * (log_b[:, None] + log_stock))
    log_a = np.log(data["recruits"].to_numpy()) - log_stock + damping
    misfit = log_a.var(axis=-1)
    fits = []
    for shape, crowding in _hollows(misfit):
        start = {"a": log_a[shape, crowding].mean(), "b": log_b[crowding], "c": shapes[shape]}
        if len(shapes) == 1:
            del start["c"]
        with suppress(FitError):
            fits.append(fit_curve(method, _log_recruits, data, start, logged=True))
    fits = [fit for fit in fits if _is_determined(fit, log_b)]
    if not fits:
        raise FitError(_limit_reached(int(misfit.min(axis=0).argmin())))
    best = min(fits, key=lambda fit: fit.statistics["rss"])
    return derived(
        best,
        lambda log_a, log_b, *c: {
            "a": np.exp(log_a),
            "b": np.exp(log_b),
            **dict(zip("c", c, strict=False)),
        },
        _positive=tuple(best.estimate.index),
    )


def _hollows(misfit: np.ndarray) -> np.ndarray:
    """The places of the lowest few local minima."""
    places = np.argwhere(misfit == minimum_filter(misfit, size=5, mode="nearest"))
    return places[np.argsort(misfit[tuple(places.T)])[:6]]


def _is_determined(fit: Fit, log_b: np.ndarray) -> bool:
    """Whether b and c lie inside their ranges, with errors that do not span those ranges."""
    shape, shape_error = fit.estimate.get("c", 1), fit.se.get("c", 0)
    inside = log_b[0] < fit.estimate["b"] < log_b[-1] and _SHAPES[0] < shape < _SHAPES[-1]
    return inside and 2 * fit.se["b"] < np.ptp(log_b) and 2 * shape_error < np.ptp(_SHAPES)


def _limit_reached(crowding: int) -> str:
    """Why the curve has no best parameters, from where along b the misfit is least."""
    if crowding == 0:
        return (
            "Recruits per spawner do not fall as the stock grows, so these data show no density "
            "dependence to fit. Years with a larger stock are needed."
        )
    return (
        "The parameters run off without limit: the data do not show how recruits rise from a "
        "small stock and then bend. Try another model, or add years with a small stock."
    )
