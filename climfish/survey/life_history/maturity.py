"""Maturity ogives: the length or the age at which half of the fish are mature."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import expit

from climfish.survey.stats.regression import along, logistic
from climfish.survey.stats.result import (
    Fit,
    FitError,
    could_be_zero,
    derived,
    is_a_rise,
    with_doubts,
)
from climfish.survey.stats.samples import check_binary, check_enough, complete

FEW_FISH = 5


def fit_maturity(x: ArrayLike, mature: ArrayLike) -> Fit:
    """logit P(mature) = intercept + slope·x, for x a length or an age.

    Args:
        x: the length or the age of each fish.
        mature: whether each fish is mature, as 1 or 0.

    Returns:
        A `Fit` of `x50`, which is L50 or A50 in the unit of x with its error by the delta method,
        and of `intercept` and `slope`. Its `statistics` have `x90` and `x90_se`.
    """
    data = complete(x=x, mature=mature)
    check_both_kinds(data["mature"])
    _check_overlap(data)
    ogive = logistic("maturity ogive", data[["x"]], data["mature"])
    _check_rises_within(ogive, data["x"])
    ninety = derived(ogive, lambda intercept, slope: {"x90": (np.log(9) - intercept) / slope})
    fit = derived(
        along(ogive, data, to_response=expit),
        lambda intercept, slope: {
            "x50": -intercept / slope,
            "intercept": intercept,
            "slope": slope,
        },
        statistics={**ogive.statistics, "x90": ninety.estimate["x90"], "x90_se": ninety.se["x90"]},
    )
    rarer = data["mature"].value_counts().min()
    flat = "the slope is within chance of zero, so x50 is less certain than its interval says."
    thin = f"it rests on only {rarer} fish of the rarer kind, mature or immature."
    return with_doubts(fit, {flat: could_be_zero(fit, "slope"), thin: rarer < FEW_FISH})


def check_both_kinds(mature: pd.Series) -> None:
    check_binary(mature)
    check_enough(len(mature), 4, "fish of known maturity")
    if mature.nunique() == 1:
        kind = "mature" if mature.iloc[0] else "immature"
        raise FitError(f"All {len(mature)} fish are {kind}, so there is no ogive to fit.")


def _check_overlap(data: pd.DataFrame) -> None:
    check_enough(data["x"].nunique(), 2, "different lengths or ages")
    immature, mature = (data["x"][data["mature"] == kind] for kind in (0, 1))
    if immature.max() <= mature.min():
        raise FitError(
            f"Complete separation: no immature fish is above {immature.max():g} and no mature "
            f"fish is below {mature.min():g}. The midpoint is about there, but the ogive's slope "
            "and errors cannot be estimated."
        )
    if mature.max() <= immature.min():
        raise FitError(
            "Complete separation, and the wrong way round: the mature fish are the smaller or "
            "younger. Check which codes mean mature."
        )


def _check_rises_within(ogive: Fit, x: pd.Series) -> None:
    intercept, slope = ogive.estimate
    if not is_a_rise(slope, x):
        raise FitError(
            "The share of mature fish does not rise with length or age. Check which codes mean "
            "mature."
        )
    if not x.min() <= -intercept / slope <= x.max():
        missing = "small or young" if -intercept / slope < x.min() else "large or old"
        raise FitError(
            f"The midpoint (L50 or A50) lies outside the data, which run from {x.min():g} to "
            f"{x.max():g}. More {missing} fish are needed."
        )
