"""Gill-net selection from catch by mesh, by Millar's SELECT method (Millar and Holst 1997).

Given that a fish of length L was caught, the chance that mesh m caught it is proportional to that
mesh's effort times its selection. So the unknown lengths of the stock drop out. Each curve's
logarithm is linear in two coefficients, which makes the likelihood concave.
"""

from collections.abc import Callable, Mapping
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import minimize
from scipy.special import log_softmax, xlogy

from climfish.core.errors import InputError, suggestion
from climfish.survey.stats.result import Curve, Fit, FitError, derived, is_a_rise, labelled

Shape = Literal["lognormal", "normal", "gamma"]
LEAST_INFORMATION = 1e-6  # With less, in standardised terms, the likelihood has no peak.


class Bell(NamedTuple):
    """ln S = a·u(x) + b·v(x) + a constant, where x is length over mesh."""

    terms: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]
    mode_and_spread: Callable[[complex, complex], tuple[complex, complex]]

    def log_selection(self, x: np.ndarray, a: complex, b: complex) -> np.ndarray:
        """With a peak of 0."""
        (u, v), (top_u, top_v) = (
            self.terms(x),
            self.terms(np.asarray(self.mode_and_spread(a, b)[0])),
        )
        return a * (u - top_u) + b * (v - top_v)

    def estimates(self, a: complex, b: complex) -> dict[str, complex]:
        """By the names that a species file and a harvest rule give them."""
        return dict(
            zip(("length_per_mesh", "mesh_spread"), self.mode_and_spread(a, b), strict=True)
        )


# Each spread is relative to the mode, and they agree for a narrow curve.
BELLS: dict[str, Bell] = {
    "lognormal": Bell(
        lambda x: (-(np.log(x) ** 2) / 2, np.log(x)), lambda a, b: (np.exp(b / a), a**-0.5)
    ),
    "normal": Bell(lambda x: (-(x**2) / 2, x), lambda a, b: (b / a, a**0.5 / b)),
    "gamma": Bell(lambda x: (-x, np.log(x)), lambda a, b: (b / a, b**-0.5)),
}


def fit_gillnet_selection(
    length: ArrayLike,
    mesh_mm: ArrayLike,
    *,
    count: ArrayLike | None = None,
    effort: Mapping[float, float] | None = None,
    shape: Shape = "lognormal",
) -> Fit:
    """Fit a bell-shaped curve whose mode and width are proportional to the mesh.

    The meshes must have been fished together. Rows with a missing value are left out.

    Args:
        length: of each fish, or of each length class, in cm.
        mesh_mm: the mesh that caught it.
        count: the number of fish in each row. Default: one.
        effort: the relative effort of each mesh, such as its area of net. List here also any mesh
            that caught nothing. Default: equal.
        shape: the engines use the lognormal curve; a lower deviance means a better shape.

    Returns:
        A `Fit` of `length_per_mesh`, the best-taken length in cm for each mm of mesh, and
        `mesh_spread`. Its `predict` gives the selection at a length over a mesh.
    """
    if shape not in BELLS:
        raise InputError(f"There is no shape '{shape}'. {suggestion(str(shape), BELLS)}")
    table = _catch_table(length, mesh_mm, count)
    efforts = _efforts(table.columns, effort)
    table = table.reindex(columns=efforts.index, fill_value=0.0)
    observed, bell = table.to_numpy(), BELLS[shape]
    terms = np.stack(bell.terms(np.divide.outer(table.index.values, table.columns.values)), -1)
    coefficients, covariance, fitted = _maximise(observed, terms, np.log(efforts.to_numpy()))
    _refuse_unless_bell(bell, terms, *coefficients)
    deviance = 2 * float((xlogy(observed, observed) - xlogy(observed, fitted)).sum())
    fit = labelled(
        f"{shape} gill-net selection",
        dict(zip("ab", coefficients, strict=True)),
        covariance,
        round(observed.sum()),
        statistics={"deviance": deviance},
        data=pd.DataFrame({"count": table.stack(), "fitted": fitted.ravel()}).reset_index(),
        _curve=Curve(bell.log_selection, coefficients, covariance, lambda y: np.exp(y).clip(0, 1)),
    )
    return derived(fit, bell.estimates)


def _catch_table(length: ArrayLike, mesh_mm: ArrayLike, count: ArrayLike | None) -> pd.DataFrame:
    """The number caught, with a row for each length and a column for each mesh."""
    given = {"length": length, "mesh_mm": mesh_mm, "count": 1 if count is None else count}
    try:
        rows = pd.DataFrame({name: np.asarray(values, float) for name, values in given.items()})
    except (TypeError, ValueError) as error:
        raise InputError(
            f"length, mesh_mm and count must be lists of numbers of one length. ({error})"
        ) from None
    rows = rows.dropna()
    for name, values in rows.items():
        wrong = np.isinf(values) | (values < 0 if name == "count" else values <= 0)
        if wrong.any():
            row, value = next(values[wrong].items())
            raise InputError(f"{name}, item {row + 1}: {value:g} is not possible. Correct it.")
    table = rows.pivot_table("count", "length", "mesh_mm", aggfunc="sum", fill_value=0.0)
    if (table.sum() > 0).sum() < 2:
        raise FitError("Selection can only be fitted to the catches of two meshes or more.")
    return table[table.sum(axis=1) > 0]


def _efforts(meshes: pd.Index, effort: Mapping[float, float] | None) -> pd.Series:
    efforts = pd.Series(1.0, meshes) if effort is None else pd.Series(dict(effort), dtype=float)
    if absent := meshes.difference(efforts.index).tolist():
        mesh = absent[0]
        raise InputError(f"effort has no value for the mesh {mesh:g} mm. Add it.")
    wrong = efforts[~((efforts > 0) & np.isfinite(efforts))]
    if len(wrong):
        mesh, value = next(wrong.items())
        raise InputError(f"The effort of the mesh {mesh:g} mm must be above 0, not {value:g}.")
    return efforts.sort_index().rename_axis("mesh_mm")


def _maximise(
    observed: np.ndarray, terms: np.ndarray, offset: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A multinomial logit's coefficients, their covariance, and the fitted numbers."""
    terms = terms - terms.mean(axis=1, keepdims=True)
    scale, totals = terms.std(axis=(0, 1)), observed.sum(axis=1, keepdims=True)
    terms = terms / scale

    def log_chances(coefficients: np.ndarray) -> np.ndarray:
        return log_softmax(terms @ coefficients + offset, axis=1)

    def loss(coefficients: np.ndarray) -> tuple[float, np.ndarray]:
        logs = log_chances(coefficients)
        return -(observed * logs).sum(), np.tensordot(totals * np.exp(logs) - observed, terms)

    def information(coefficients: np.ndarray) -> np.ndarray:
        chances = np.exp(log_chances(coefficients))
        gaps = terms - np.einsum("lm,lmk->lk", chances, terms)[:, None]
        return np.einsum("lm,lmj,lmk->jk", totals * chances, gaps, gaps)

    options = {"gtol": 1e-9, "max_trust_radius": 1e6}
    best = minimize(
        loss, np.zeros(2), method="trust-exact", jac=True, hess=information, options=options
    ).x
    if np.linalg.eigvalsh(information(best))[0] < LEAST_INFORMATION:
        raise FitError(
            "The catches do not fix the curve: the meshes must overlap in the lengths that they "
            "caught, at two lengths or more. Add fish, or meshes in between."
        )
    covariance = np.linalg.inv(information(best)) / np.outer(scale, scale)
    return best / scale, covariance, totals * np.exp(log_chances(best))


def _refuse_unless_bell(bell: Bell, terms: np.ndarray, a: float, b: float) -> None:
    with np.errstate(all="ignore"):
        mode_and_spread = np.real(bell.mode_and_spread(a, b))
    if not (
        is_a_rise(a, terms[..., 0]) and np.all(np.isfinite(mode_and_spread) & (mode_and_spread > 0))
    ):
        raise FitError(
            "Larger meshes did not catch larger fish, so no bell-shaped curve fits. Check that "
            "the lengths and the meshes are of the same fish."
        )
