"""The probabilistic maturation reaction norm by the method of Barot et al. (2004).

The chance of maturing is m(a, L) = (o(a, L) - o(a - 1, L - ΔL)) / (1 - o(a - 1, L - ΔL)), where o
is the ogive and ΔL the mean yearly increment. Here logit o = c(a) + b·L, so the two ogives differ
by a constant δ on the logit scale, m = (1 - e^-δ)·o, and each midpoint has a closed form.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.linalg import block_diag

from climfish.biology.maturation import LOGIT_SPAN
from climfish.core.errors import InputError
from climfish.survey.life_history.maturity import check_both_kinds
from climfish.survey.stats.regression import check_overlap, line, logistic
from climfish.survey.stats.result import (
    Curve,
    Fit,
    FitError,
    could_be_zero,
    derived,
    labelled,
    with_doubts,
)
from climfish.survey.stats.samples import check_enough, check_positive, complete

FEWEST_AT_AGE = 5
DRAWS = 4000
_MIDPOINTS = "ages at which the chance of maturing passes a half"


def fit_reaction_norm(
    age: ArrayLike, length: ArrayLike, mature: ArrayLike, *, before_growth: bool = False
) -> Fit:
    """The line through the lengths of even chance of maturing (Barot et al. 2004).

    Intervals are percentiles of a parametric bootstrap. The method takes mature and immature fish
    to grow and survive alike. Where spawning slows growth, give last year's lengths themselves,
    without `before_growth`.

    Args:
        age: of each fish, in whole years.
        length: of each fish. Results are in the same unit.
        mature: whether each fish is mature, as 1 or 0.
        before_growth: give the norm on the length a year before capture, which is the one that a
            species file holds.

    Returns:
        A `Fit` of the line's `intercept` and `slope` with age, and of its `width`, which spans
        chances from 1 % to 99 %.
    """
    fish = maturing_fish(age, length, mature)
    by_age = fish.groupby("age").agg(
        n=("length", "size"),
        length=("length", "mean"),
        error=("length", "sem"),
        share=("mature", "mean"),
    )
    by_age = by_age[by_age["n"] >= FEWEST_AT_AGE]
    inputs = _ogive_and_lengths(fish, by_age)
    ages = _ages_with_midpoint(inputs, by_age)
    norm = _Norm(list(inputs.estimate.index), ages, before_growth)
    midpoints = derived(inputs, lambda *values: dict(enumerate(norm.at_ages(np.array(values))[0])))
    weights = midpoints.se.to_numpy() ** -2
    fit = derived(inputs, lambda *values: norm.line(np.array(values), weights))
    draws = np.random.default_rng(0).multivariate_normal(inputs.estimate, inputs.covariance, DRAWS)
    fit = replace(
        fit,
        data=pd.DataFrame({"age": ages, "midpoint": midpoints.estimate, "se": midpoints.se}),
        _curve=Curve(line, fit.estimate.to_numpy()[:2], fit.covariance.to_numpy()[:2, :2]),
        _bootstrap=pd.DataFrame(norm.line(draws, weights)).dropna(),
    )
    outside = _outside_sample(fish, replace(norm, before_growth=False), inputs)
    beyond = f"the midpoint lies outside the lengths sampled at age {', '.join(map(str, outside))}."
    fit = replace(fit, statistics={"midpoints_within_sample": len(ages) - len(outside)})
    return with_doubts(fit, {beyond: len(outside)})


def maturing_fish(age: ArrayLike, length: ArrayLike, mature: ArrayLike) -> pd.DataFrame:
    """Fish of whole ages, some mature and some not."""
    fish = complete(age=age, length=length, mature=mature)
    check_positive(fish, "length")
    check_both_kinds(fish["mature"])
    if (fish["age"] % 1).any():
        raise InputError("A reaction norm needs ages in whole years. Round them down.")
    return fish.astype({"age": int})


def _ogive_and_lengths(fish: pd.DataFrame, by_age: pd.DataFrame) -> Fit:
    """All that the norm is made of: b, c at the ages with both kinds of fish, and mean lengths."""
    mixed = by_age.index[by_age["share"].between(0, 1, inclusive="neither")]
    check_enough(len(mixed), 2, "ages with both mature and immature fish")
    fish = fish[fish["age"].isin(mixed)]
    predictors = fish[["length"]].join(pd.get_dummies(fish["age"], prefix="age", drop_first=True))
    ogive = logistic("ogive", predictors, fish["mature"])
    check_overlap(ogive, predictors, fish["mature"])
    if ogive.estimate["length"] <= 0 or could_be_zero(ogive, "length"):
        raise FitError(
            "Among fish of one age, the longer are not clearly more often mature, so there is no "
            "length of even chance to find. More fish are needed. If spawning slows their growth, "
            "give each fish's back-calculated length a year before capture instead."
        )
    levels = derived(
        ogive, lambda first, b, *steps: dict(enumerate([b, first, *np.add(steps, first)]))
    )
    names = ["b", *(f"c{age}" for age in mixed), *(f"length{age}" for age in by_age.index)]
    return labelled(
        "maturation reaction norm (Barot)",
        dict(zip(names, [*levels.estimate, *by_age["length"]], strict=True)),
        block_diag(levels.covariance, np.diag(by_age["error"] ** 2)),
        len(fish),
    )


def _ages_with_midpoint(inputs: Fit, by_age: pd.DataFrame) -> np.ndarray:
    follows = by_age["share"].reindex(by_age.index - 1).lt(1).to_numpy()
    ages = np.array([age for age in by_age.index[follows] if f"c{age}" in inputs.estimate], int)
    check_enough(len(ages), 2, _MIDPOINTS)
    midpoints, _ = _Norm(list(inputs.estimate.index), ages, False).at_ages(inputs.estimate.values)
    check_enough(np.isfinite(midpoints).sum(), 2, _MIDPOINTS)
    return ages[np.isfinite(midpoints)]


@dataclass(frozen=True)
class _Norm:
    """The norm as a function of the named inputs, which run along the last axis."""

    names: list[str]
    ages: np.ndarray
    before_growth: bool

    def at_ages(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The midpoint and the width at each age. NaN where the chance never reaches a half."""
        b, level = values[..., :1], self._pick(values, "c", 0)
        length, earlier = self._pick(values, "length", 0), self._pick(values, "length", 1)
        some_earlier = np.array([f"c{age - 1}" in self.names for age in self.ages])
        gap = level - self._pick(values, "c", 1) + b * (length - earlier)
        with np.errstate(all="ignore"):
            excess = 1 - 2 * np.where(some_earlier, np.exp(-gap), 0)
            excess = np.where((excess.real > 0) & (b.real > 0), excess, np.nan)
            # At the midpoint the odds of being mature are 1 / excess.
            midpoint = (-np.log(excess) - level) / b
            width = LOGIT_SPAN * (1 + excess) / (2 * b * excess)
        # A fish that is long for its age was so last year, in proportion.
        shrink = earlier / length if self.before_growth else 1
        return midpoint * shrink, width * shrink

    def _pick(self, values: np.ndarray, name: str, younger: int) -> np.ndarray:
        wanted = [f"{name}{age - younger}" for age in self.ages]
        return values[..., [self.names.index(key) if key in self.names else 0 for key in wanted]]

    def line(self, values: np.ndarray, weights: np.ndarray) -> dict[str, np.ndarray]:
        """The weighted line through the midpoints that exist, and the width of the mean slope."""
        midpoints, widths = self.at_ages(values)
        weights = weights * np.isfinite(midpoints)

        def mean(of: np.ndarray) -> np.ndarray:
            return np.nansum(weights * of, -1, keepdims=True) / weights.sum(-1, keepdims=True)

        with np.errstate(all="ignore"):
            offset = self.ages - mean(self.ages)
            slope = mean(offset * midpoints) / mean(offset**2)
            slope = np.where(np.count_nonzero(weights, -1, keepdims=True) > 1, slope, np.nan)
            intercept = mean(midpoints) - slope * mean(self.ages)
            found = {"intercept": intercept, "slope": slope, "width": 1 / mean(1 / widths)}
        return {name: value[..., 0][()] for name, value in found.items()}


def _outside_sample(fish: pd.DataFrame, norm: _Norm, inputs: Fit) -> np.ndarray:
    """The ages whose midpoint is an extrapolation."""
    midpoints, _ = norm.at_ages(inputs.estimate.to_numpy())
    seen = fish.groupby("age")["length"].agg(["min", "max"]).loc[norm.ages]
    return norm.ages[(midpoints < seen["min"]) | (midpoints > seen["max"])]
