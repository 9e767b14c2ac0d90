"""What every fit returns, and the refusal that it raises when the data cannot support one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from climfish.core.errors import InputError
from climfish.core.notes import warn

SIGNIFICANCE = 0.05
_STEP = 1e-30
_LEVEL = 1e-8


class FitError(InputError):
    """The data cannot support the fit. The message says why."""


def jacobian(function: Callable[[np.ndarray], Any], values: np.ndarray) -> np.ndarray:
    """Derivatives by the complex step, which has no rounding error. One column for each value."""
    steps = values + 1j * _STEP * np.eye(len(values))
    return np.stack([np.imag(function(step)) / _STEP for step in steps], axis=-1)


@dataclass(frozen=True)
class Curve:
    """y = `to_response`(`function`(x, *`values`)), with the covariance of the values."""

    function: Callable[..., np.ndarray]
    values: np.ndarray
    covariance: np.ndarray
    to_response: Callable[[np.ndarray], np.ndarray] = np.asarray


@dataclass(frozen=True, repr=False, eq=False)
class Fit:
    """Labelled estimates with their uncertainty.

    Attributes:
        method: what was fitted, in words.
        estimate: the parameters by name, in the units of the data.
        covariance: of the estimates.
        n: the observations used.
        df: the residual degrees of freedom; infinite where intervals are normal.
        statistics: further numbers by name, such as `aic`.
        data: what was fitted, x first and y second.
        notes: reasons for doubt. Each was also given as a warning.
    """

    method: str
    estimate: pd.Series
    covariance: pd.DataFrame
    n: int
    df: float = np.inf
    statistics: Mapping[str, float] = field(default_factory=dict)
    data: pd.DataFrame = field(default_factory=pd.DataFrame)
    notes: tuple[str, ...] = ()
    _curve: Curve | None = None
    # Estimates that cannot be negative, whose intervals are symmetric in their logarithm.
    _positive: tuple[str, ...] = ()
    _bootstrap: pd.DataFrame | None = None

    @property
    def se(self) -> pd.Series:
        """Standard errors."""
        return pd.Series(np.sqrt(np.diag(self.covariance)), self.estimate.index, name="se")

    @property
    def has_curve(self) -> bool:
        """Whether the fit is a curve of one variable, which `predict` can follow."""
        return self._curve is not None

    def interval(self, level: float = 0.95) -> pd.DataFrame:
        """Confidence limits of the estimates.

        Args:
            level: the confidence of the intervals, as a share.

        Returns:
            A row for each parameter, with `low` and `high`.
        """
        reach = self._multiplier(level) * self.se
        if self._bootstrap is not None:
            tails = self._bootstrap.quantile([(1 - level) / 2, (1 + level) / 2])
            return tails.set_axis(["low", "high"]).T
        limits = pd.DataFrame({"low": self.estimate - reach, "high": self.estimate + reach})
        for name in self._positive:
            with np.errstate(over="ignore"):
                factor = np.exp(reach[name] / self.estimate[name])
            limits.loc[name] = self.estimate[name] / factor, self.estimate[name] * factor
        return limits

    def table(self, level: float = 0.95) -> pd.DataFrame:
        """The estimates with their uncertainty.

        Args:
            level: the confidence of the intervals, as a share.

        Returns:
            A row for each parameter, with `estimate`, `se`, `low` and `high`.
        """
        columns = [self.estimate.rename("estimate"), self.se, self.interval(level)]
        return pd.concat(columns, axis=1).rename_axis("parameter")

    def predict(self, x: ArrayLike, level: float = 0.95) -> pd.DataFrame:
        """The fitted curve, with its confidence band by the delta method.

        Args:
            x: where to take it, in the units of the data.
            level: the confidence of the intervals, as a share.

        Returns:
            A row for each x, with `fitted`, `low` and `high`.
        """
        if (curve := self._curve) is None:
            raise InputError(f"The {self.method} is not a curve of one variable.")
        points = np.atleast_1d(np.asarray(x, float))
        middle = curve.function(points, *curve.values)
        slopes = jacobian(lambda values: curve.function(points, *values), curve.values)
        variance = np.einsum("ij,jk,ik->i", slopes, curve.covariance, slopes).clip(0)
        reach = self._multiplier(level) * np.sqrt(variance)
        band = {"fitted": middle, "low": middle - reach, "high": middle + reach}
        return pd.DataFrame({key: curve.to_response(y) for key, y in band.items()}, points)

    def _multiplier(self, level: float) -> float:
        if not 0 < level < 1:
            raise InputError(f"level must lie between 0 and 1, such as 0.95, but it is {level}.")
        return stats.t.ppf((1 + level) / 2, self.df)

    def __repr__(self) -> str:
        table = self.table().to_string(float_format="{:.5g}".format, index_names=False)
        notes = [f"Note: {note}" for note in self.notes]
        return "\n".join([f"{self.method}, n = {self.n}", table, *notes])


def labelled(
    method: str, estimate: Mapping[str, float], covariance: ArrayLike, n: int, **more: Any
) -> Fit:
    """A fit from plain numbers."""
    names = list(estimate)
    values = pd.Series(estimate, dtype=float, name="estimate")
    return Fit(method, values, pd.DataFrame(np.asarray(covariance), names, names), n, **more)


def derived(fit: Fit, formulas: Callable[..., Mapping[str, Any]], **changes: Any) -> Fit:
    """The fit with its estimates replaced by functions of them, by the delta method."""
    values = fit.estimate.to_numpy()
    estimate = pd.Series(formulas(*values), dtype=float, name="estimate")
    slopes = jacobian(lambda at: np.array(list(formulas(*at).values())), values)
    covariance = slopes @ fit.covariance.to_numpy() @ slopes.T
    labels = estimate.index
    return replace(
        fit, estimate=estimate, covariance=pd.DataFrame(covariance, labels, labels), **changes
    )


def with_doubts(fit: Fit, doubts: Mapping[str, Any]) -> Fit:
    """The fit with a note, and a warning, for each doubt whose condition holds."""
    notes = [doubt for doubt, holds in doubts.items() if holds]
    for note in notes:
        warn(f"{fit.method}: {note}")
    return replace(fit, notes=(*fit.notes, *notes))


def could_be_zero(fit: Fit, name: str) -> bool:
    """Whether an estimate is within chance of zero."""
    return bool(abs(fit.estimate[name]) < stats.t.isf(SIGNIFICANCE / 2, fit.df) * fit.se[name])


def is_a_rise(slope: float, x: ArrayLike, y_size: float = 1.0) -> bool:
    """Whether a line rises over the span of `x` by more than rounding could make it.

    Level data give a slope of either sign in the last digits. `y_size` is the size of the
    response, and 1 suits a logarithm or a logit.
    """
    return bool(slope * np.ptp(x) > _LEVEL * y_size)
