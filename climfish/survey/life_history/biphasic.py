"""Biphasic growth: energy goes to the body until maturation, and then partly to spawning."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from climfish.core.errors import InputError
from climfish.survey.life_history.growth import lengths_at_age
from climfish.survey.stats.curves import fit_curve
from climfish.survey.stats.result import Fit, FitError, with_doubts
from climfish.survey.stats.samples import check_enough

_NEGATIVE_INVESTMENT = (
    "r is negative: the fish grow faster after maturation than their juvenile growth predicts, "
    "as after a shift to eating fish or a move to the sea. It is then no measure of what they "
    "spend on spawning."
)


def fit_biphasic(
    age: ArrayLike,
    length: ArrayLike,
    *,
    maturation_age: float,
    weight_length: tuple[float, float],
    length_at_birth: float,
    allometry: float = 0.67,
    weighting: float = 0,
    pool_above: int | None = None,
) -> Fit:
    """Biphasic growth, by least squares on length.

    With k = 1 - β, W^k grows by k·c a year until maturation, and from then as W'^k = (W^k + k·c) /
    (1 + k·r) (Quince, Boukal and Dieckmann). The errors allow for old fish scattering more than
    young ones, but take the age at maturation as known.

    Args:
        age: the growing seasons of each fish, so add one to the ages of an autumn survey.
        length: of each fish, in cm.
        maturation_age: the growing seasons before maturation.
        weight_length: b and α of W = b·L^α, with W in g and L in cm.
        length_at_birth: in cm.
        allometry: β, the power of weight that energy gain follows.
        weighting: each fish weighs (fish of its age)^-weighting: 0 counts fish alike, and 1 counts
            ages alike.
        pool_above: fish older than this are given this age.

    Returns:
        A `Fit` of the energy gain `c` (g^k a year) and the reproductive investment `r`.
    """
    if not (0 < allometry < 1 and min(*weight_length, length_at_birth, maturation_age) > 0):
        raise InputError(
            "allometry must lie between 0 and 1, and maturation_age, weight_length and "
            "length_at_birth must be above 0."
        )
    data, weights = lengths_at_age(age, length, weighting, pool_above)
    check_enough(data["age"][data["age"] > maturation_age].nunique(), 2, "ages after maturation")
    k = 1 - allometry
    scale, power = weight_length[0] ** k, weight_length[1] * k
    birth = scale * length_at_birth**power
    size = partial(_size, k=k, birth=birth, maturation_age=maturation_age)

    def curve(age: np.ndarray, c: float, r: float) -> np.ndarray:
        return (size(age, c, r) / scale) ** (1 / power)

    gain = (scale * data["length"] ** power).sum() / (k * data["age"].sum())
    fit = fit_curve(
        "biphasic growth", curve, data, {"c": gain, "r": 0.1}, weights=weights, robust=True
    )
    if fit.se["c"] > abs(fit.estimate["c"]):
        raise FitError(
            "These fish do not fix the energy gain c: its standard error is larger than itself. "
            "More fish are needed, and younger ones."
        )
    return with_doubts(fit, {_NEGATIVE_INVESTMENT: fit.estimate["r"] < 0})


def _size(
    age: np.ndarray, c: float, r: float, *, k: float, birth: float, maturation_age: float
) -> np.ndarray:
    """W^k, with the adult recursion summed so that it holds between birthdays too."""
    juvenile = birth + k * c * np.minimum(age, maturation_age)
    kept = (1 + k * r) ** -np.maximum(age - maturation_age, 0)
    return juvenile * kept + c / r * (1 - kept)
