"""Von Bertalanffy growth in three forms, without starting values."""

from functools import partial
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats
from scipy.optimize import minimize_scalar
from scipy.special import exprel

from climfish.core.errors import InputError
from climfish.survey.stats.curves import fit_curve
from climfish.survey.stats.result import (
    SIGNIFICANCE,
    Fit,
    FitError,
    could_be_zero,
    derived,
    with_doubts,
)
from climfish.survey.stats.samples import check_choice, check_enough, check_positive, complete

Form = Literal["typical", "gallucci_quinn"]

# L∞ over the longest fish: beyond the first it is an extrapolation, beyond the second a guess.
FAR_ASYMPTOTE, NO_ASYMPTOTE = 1.3, 3
# K times the span of the ages: from accelerating growth, through a line, to a step.
_BENDS = np.concatenate([-np.geomspace(20, 0.01, 25), np.geomspace(0.01, 60, 50)])


def typical(age: np.ndarray, linf: float, k: float, t0: float) -> np.ndarray:
    return linf * (1 - np.exp(-k * (age - t0)))


def _from_birth(age: np.ndarray, linf: float, g: float, *, birth: float) -> np.ndarray:
    return linf - (linf - birth) * np.exp(-g * age / linf)


def fit_von_bertalanffy(
    age: ArrayLike,
    length: ArrayLike,
    *,
    form: Form = "typical",
    length_at_birth: float | None = None,
    weighting: float = 0,
    pool_above: int | None = None,
) -> Fit:
    """Length on age by least squares, in the units given.

    The typical form is L = L∞·(1 - exp(-K·(t - t0))). With a fixed length at birth L0 it is L = L∞
    - (L∞ - L0)·exp(-G·t / L∞).

    Args:
        age: of each fish, in years.
        length: of each fish. Results are in the same unit.
        form: 'typical', or 'gallucci_quinn', which has ω = K·L∞ in place of L∞.
        length_at_birth: L0, in the unit of the lengths. It chooses a form of its own.
        weighting: each fish weighs (fish of its age)^-weighting: 0 counts fish alike, and 1 counts
            ages alike.
        pool_above: fish older than this are given this age.

    Returns:
        A `Fit` of `linf`, `k` (per year) and `t0` (years); or of `omega`, `k` and `t0`; or of
        `linf` and `g`.

    Example:
        >>> age = np.repeat(np.arange(1, 9), 2)
        >>> length = 40 * (1 - np.exp(-0.3 * age)) + np.tile([-0.5, 0.5], 8)
        >>> fit = climfish.survey.fit_von_bertalanffy(age, length)
        >>> fit.estimate[["linf", "k"]].round(3).tolist()
        [40.0, 0.3]
    """
    check_choice("form", form, ("typical", "gallucci_quinn"))
    if length_at_birth is not None and form != "typical":
        raise InputError("length_at_birth chooses a form of its own. Leave out form.")
    data, weights = lengths_at_age(age, length, weighting, pool_above)
    if length_at_birth is None:
        fit = _fit_typical(data, weights)
    else:
        fit = _fit_from_birth(data, weights, length_at_birth)
    _check_beats_a_level_line(fit, data["length"])
    fit = _judged(fit, data["length"].max())
    if form == "gallucci_quinn":
        return derived(fit, lambda linf, k, t0: {"omega": k * linf, "k": k, "t0": t0})
    return fit


def lengths_at_age(
    age: ArrayLike, length: ArrayLike, weighting: float, pool_above: int | None
) -> tuple[pd.DataFrame, np.ndarray]:
    """The fish that a growth curve is fitted to, and the weight of each."""
    if not 0 <= weighting <= 1:
        raise InputError(f"weighting must be from 0 to 1, but it is {weighting}.")
    data = complete(age=age, length=length)
    check_positive(data, "age", or_zero=True)
    check_positive(data, "length")
    data["age"] = data["age"].clip(upper=pool_above)
    check_enough(data["age"].nunique(), 3, "different ages")
    peers = data.groupby(np.floor(data["age"]))["age"].transform("size")
    return data, peers.to_numpy(float) ** -weighting


def _fit_typical(data: pd.DataFrame, weights: np.ndarray) -> Fit:
    youngest = data["age"].min()
    k, first, rate = _profile(data["age"] - youngest, data["length"], weights, None)
    linf = first + rate / k
    start = {"linf": linf, "k": k, "t0": youngest + np.log(1 - first / linf) / k}
    return fit_curve("von Bertalanffy growth", typical, data, start, weights=weights)


def _fit_from_birth(data: pd.DataFrame, weights: np.ndarray, birth: float) -> Fit:
    if not 0 <= birth < data["length"].median():
        raise InputError(
            f"length_at_birth is {birth:g}, but half the fish are {data['length'].median():.4g} "
            "or shorter. Give it in the unit of the lengths."
        )
    k, _, rate = _profile(data["age"], data["length"], weights, birth)
    linf = birth + rate / k
    curve, start = partial(_from_birth, birth=birth), {"linf": linf, "g": k * linf}
    return fit_curve("von Bertalanffy growth from birth", curve, data, start, weights=weights)


def _profile(
    time: pd.Series, length: pd.Series, weights: np.ndarray, first: float | None
) -> tuple[float, float, float]:
    """The best K, with the length and the growth rate at time 0.

    For a given K the curve is linear in the other two, so a search along K finds the best of all
    curves. It passes through the straight line at K = 0, which is how no asymptote shows.
    """
    elapsed, root = time.to_numpy(), np.sqrt(weights)
    target = root * (length.to_numpy() - (first or 0))

    def solve(k: float) -> tuple[float, np.ndarray]:
        rise = root * elapsed * exprel(-k * elapsed)
        design = np.column_stack([root, rise] if first is None else [rise])
        values = np.linalg.lstsq(design, target)[0]
        return np.sum((design @ values - target) ** 2), values

    rates = _BENDS / elapsed.max()
    best = int(np.argmin([solve(k)[0] for k in rates]))
    around = rates[max(best - 1, 0)], rates[min(best + 1, len(rates) - 1)]
    k = minimize_scalar(lambda k: solve(k)[0], bounds=around, method="bounded").x
    values = solve(k)[1]
    start, rate = values[0] if first is None else first, values[-1]
    _check_shape(k, start, rate, time, length.max())
    return k, start, rate


def _check_shape(k: float, start: float, rate: float, time: pd.Series, longest: float) -> None:
    first_step = time[time > 0].min()
    if rate * time.max() * exprel(-k * time.max()) <= 1e-9 * longest:
        raise FitError("Length does not rise with age in these fish. Check the two columns.")
    if k <= 0 or start + rate / k > NO_ASYMPTOTE * longest:
        raise FitError(
            "No asymptote: growth does not slow with age in these fish, so L∞ and K cannot be "
            "estimated. Older fish are needed."
        )
    if k * first_step > 8 or k * time.max() > _BENDS[-2]:
        raise FitError(
            "These fish are all but fully grown at every age after the first, so K cannot be "
            "estimated. Younger fish are needed."
        )


def _check_beats_a_level_line(fit: Fit, length: pd.Series) -> None:
    """A curve can always be bent through noise, by way of the youngest fish."""
    extra = len(fit.estimate) - 1
    explained = (length.var() * (len(length) - 1) - fit.statistics["rss"]) / extra
    by_chance = stats.f.isf(SIGNIFICANCE, extra, fit.df) * fit.statistics["sigma"] ** 2
    if explained < by_chance and could_be_zero(fit, fit.estimate.index[1]):
        raise FitError(
            "Length does not clearly rise with age in these fish, so they give no growth curve. "
            "More fish are needed, and younger ones."
        )


def _judged(fit: Fit, longest: float) -> Fit:
    linf, rate = fit.estimate["linf"], fit.estimate.index[1]
    if fit.se["linf"] > linf / 2:
        raise FitError(
            f"No asymptote that the data can place: L∞ would be {linf:.4g} with a standard error "
            f"of {fit.se['linf']:.3g}. More old fish are needed."
        )
    far = f"L∞ lies far beyond the longest fish ({longest:.4g}), so it is an extrapolation."
    vague = f"{rate} is within chance of zero, so the bend of the curve is poorly known."
    return with_doubts(fit, {far: linf > FAR_ASYMPTOTE * longest, vague: could_be_zero(fit, rate)})
