"""Weight and fecundity as powers of length, and condition."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from climfish.core.errors import InputError
from climfish.survey.stats.regression import along, linear
from climfish.survey.stats.result import (
    Fit,
    FitError,
    could_be_zero,
    derived,
    is_a_rise,
    with_doubts,
)
from climfish.survey.stats.samples import check_enough, check_positive, complete

USUAL_EXPONENTS = (2, 4)


def fit_weight_length(length: ArrayLike, weight: ArrayLike) -> Fit:
    """W = coefficient·L^exponent, by least squares on the logarithms.

    Args:
        length: of each fish; in cm, for a species file.
        weight: of each fish; in g, for a species file.

    Returns:
        A `Fit` of `coefficient` and `exponent`. The curve is the median weight: its `statistics`
        have the `bias_correction` that makes it the mean, and `p_isometric`, the test of an
        exponent of 3.
    """
    fit = power_law("weight-length", complete(length=length, weight=weight))
    low, high = fit.interval().loc["exponent"]
    odd = "the exponent is far from 3. Check that the columns are length and weight, in that order."
    return with_doubts(fit, {odd: high < USUAL_EXPONENTS[0] or low > USUAL_EXPONENTS[1]})


def fit_fecundity(length: ArrayLike, eggs: ArrayLike) -> Fit:
    """Eggs = coefficient·L^exponent, by least squares on the logarithms.

    Args:
        length: of each female; in cm, for a species file.
        eggs: the number in each female.

    Returns:
        A `Fit` of `coefficient` and `exponent`, as from `fit_weight_length`.
    """
    return power_law("fecundity-length", complete(length=length, eggs=eggs))


def fulton_k(length: Any, weight: Any) -> Any:
    """Fulton's condition factor, 100·W / L³.

    Args:
        length: of each fish, in cm.
        weight: of each fish, in g.

    Returns:
        The factor of each fish, in the form that the arguments had.
    """
    if np.any(np.less_equal(length, 0)) or np.any(np.less_equal(weight, 0)):
        raise InputError("Lengths and weights must be above 0. Make a missing one NaN.")
    return np.divide(np.multiply(100.0, weight), np.power(length, 3.0))


def power_law(method: str, data: pd.DataFrame) -> Fit:
    """The second column as a power of the first."""
    x, y = data.columns
    check_positive(data, x, y)
    check_enough(data[x].nunique(), 3, f"fish that differ in {x}")
    logs = linear(method, np.log(data[[x]]), np.log(data[y]))
    if not is_a_rise(logs.estimate[x], np.log(data[x])):
        raise FitError(f"The {y} of these fish falls as their {x} rises. Check the two columns.")
    with np.errstate(divide="ignore", invalid="ignore"):
        from_cube = abs(logs.estimate[x] - 3) / logs.se[x]
    fit = derived(
        along(logs, data, lambda x, offset, power: offset + power * np.log(x), np.exp),
        lambda offset, power: {
            "coefficient": np.exp(offset),
            "exponent": power,
            "log_coefficient": offset,
        },
        statistics={
            **logs.statistics,
            "bias_correction": np.exp(logs.statistics["sigma"] ** 2 / 2),
            "p_isometric": 2 * stats.t.sf(from_cube, logs.df),
        },
        _positive=("coefficient",),
    )
    return with_doubts(
        fit, {"the exponent is within chance of zero.": could_be_zero(fit, "exponent")}
    )
