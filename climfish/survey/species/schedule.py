"""The share of mature fish at each age that a reaction norm gives, and the norm that fits it best.

Barot's method needs long fish to be more often mature than short ones of their age. Where spawning
costs much growth, or few fish were aged, they are not. The share mature at each age still fixes
the norm's line, once its width is taken as known.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import xlogy

from climfish.biology.maturation import LOGIT_SPAN
from climfish.survey.stats.regression import along
from climfish.survey.stats.result import Fit, FitError, jacobian, labelled
from climfish.survey.stats.samples import check_enough

# One fish in a thousand is taken as wrongly staged, so that a resting adult cannot bend the line.
MISREAD = 1e-3
VAGUEST = 100  # standard error of a norm, in lengths of the longest age


@dataclass(frozen=True)
class Schedule:
    """At each age: the fish sampled and mature, and the length before growth, with its spread."""

    fish: pd.DataFrame
    ages: np.ndarray
    sampled: np.ndarray
    mature: np.ndarray
    length: np.ndarray
    spread: np.ndarray

    @classmethod
    def of(cls, fish: pd.DataFrame, length_at_birth: float) -> Self:
        """Those that can mature at an age are the fish that were immature at the age before."""
        ages = np.arange(fish["age"].max() + 1)
        counts = fish.groupby("age")["mature"].agg(["size", "sum"]).reindex(ages, fill_value=0)
        immature = fish[fish["mature"] == 0].groupby("age")["length"]
        means = immature.mean()[immature.size() >= 3]
        means = means.combine_first(fish.groupby("age")["length"].mean())
        length = np.interp(ages - 1, [-1, *means.index], [length_at_birth, *means])
        usual = fish.groupby(["age", "mature"])["length"].transform("mean")
        variation = (fish["length"] / usual).std()
        sampled, mature = counts.to_numpy().T
        return cls(fish[["age", "mature"]], ages, sampled, mature, length, variation * length)

    def shares(self, intercept: float, slope: float, width: float, spread: float) -> np.ndarray:
        """The share mature at each age. `spread` is that of the fish's own intercepts."""
        scale = np.sqrt((width / LOGIT_SPAN) ** 2 + 3 * (spread**2 + self.spread**2) / np.pi**2)
        excess = (self.length - intercept - slope * self.ages) / scale
        waiting = np.cumprod((1 - np.tanh(excess / 2)) / 2)  # the logistic, for complex steps too
        return 1 - MISREAD - (1 - 2 * MISREAD) * waiting

    def misfit(self, *norm: float) -> float:
        """Minus twice the log likelihood of a norm."""
        shares, immature = self.shares(*norm), self.sampled - self.mature
        return -2 * np.sum(xlogy(self.mature, shares) + xlogy(immature, 1 - shares))

    def fit(self, a50: float, width: float, spread: float) -> Fit:
        """The intercept and slope of most likelihood."""
        mixed = np.flatnonzero((self.mature > 0) & (self.mature < self.sampled))
        check_enough(len(mixed), 2, "ages with both mature and immature fish")
        midpoint = np.interp(a50, self.ages, self.length)
        starts = [(midpoint - slope * a50, slope) for slope in width * np.array([-0.5, -0.1, 0.1])]
        tries = [
            minimize(lambda at: self.misfit(*at, width, spread), start, method="Nelder-Mead")
            for start in starts
        ]
        best = min(tries, key=lambda found: found.fun)

        def shares_at(line: np.ndarray) -> np.ndarray:
            return self.shares(line[0], line[1], width, spread)

        shares, slopes = shares_at(best.x), jacobian(shares_at, best.x)
        information = slopes.T * self.sampled / (shares * (1 - shares)) @ slopes
        # The line is undetermined if, in some direction, its error spans many fish's lengths.
        if np.linalg.eigvalsh(information)[0] < (VAGUEST * self.length.max()) ** -2:
            raise FitError("The shares of mature fish at each age do not fix a reaction norm.")
        covariance = np.linalg.inv(information)
        fit = labelled(
            "reaction norm from maturity at age",
            dict(zip(("intercept", "slope"), best.x, strict=True)),
            covariance,
            int(self.sampled.sum()),
            statistics={"loglik": -best.fun / 2},
        )

        def share_at(age: np.ndarray, intercept: float, slope: float) -> np.ndarray:
            return np.interp(age, self.ages, shares_at(np.array([intercept, slope])))

        return along(fit, self.fish, share_at, lambda shares: shares.clip(0, 1))
