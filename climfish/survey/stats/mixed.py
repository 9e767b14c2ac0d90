"""Linear mixed models with random intercepts, crossed or nested.

They are solved as lme4 does, by sparse penalised least squares (Bates et al. 2015). statsmodels
loops over the groups in Python, which is slow with a group for every fish, and holds crossed
effects such as fish and year in one dense block.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.optimize import minimize
from scipy.sparse.linalg import splu

from climfish.core.errors import InputError
from climfish.survey.stats.regression import check_design, statsmodels
from climfish.survey.stats.result import Fit, FitError, labelled
from climfish.survey.stats.samples import as_names, check_columns, check_enough

_R_HABITS = {
    r"\|": "For (1 | fish), give random='fish'. There are no random slopes.",
    r"\^": "Write I(x**2) for I(x^2).",
    r"(?<![\w.])(log|log10|exp|sqrt)\(": "Write np.log(x) for log(x), and so on.",
    r"\bfactor\(": "Write C(x) for factor(x).",
}


@dataclass(frozen=True)
class Selection:
    """Candidate models ranked by AIC, and the best of them."""

    table: pd.DataFrame
    best: Fit


def fit_mixed(
    formula: str, data: pd.DataFrame, *, random: str | Sequence[str], reml: bool = True
) -> Fit:
    """A linear mixed model with random intercepts. Its intervals are normal.

    Args:
        formula: the fixed effects, as in "length ~ age + I(age**2)".
        data: a row for each observation, with the columns that are named.
        random: the columns whose levels each get a random intercept.
        reml: fit by restricted maximum likelihood. Turn it off to compare fixed effects.

    Returns:
        A `Fit` of the fixed effects. Its `statistics` have `sigma`, and `sd_` with the name of each
        random column. Its `data` has each row's `fitted` value and predicted random effects.
    """
    design, response = _design(formula, data, as_names(random))
    system = _System(design, response, data.iloc[design.index][as_names(random)])
    found = minimize(
        lambda ratios: system.solve(ratios, reml).deviance,
        np.full(len(system.levels), 0.7),
        method="Nelder-Mead",
        options={"xatol": 1e-6, "fatol": 1e-6, "maxiter": 5000},
    )
    if not found.success:
        raise FitError("The variances of the mixed model do not settle. Use fewer random effects.")
    return system.fit(f"mixed model {formula}", np.abs(found.x), reml)


def select_mixed(
    formula: str, terms: Sequence[str], data: pd.DataFrame, *, random: str | Sequence[str]
) -> Selection:
    """Add every subset of `terms` to a formula, and choose by AIC.

    All are fitted to the same rows by maximum likelihood, and the best again by REML. An
    interaction "a:b" is tried only with those of its parts that are among the terms.

    Args:
        formula: the fixed effects, as in "length ~ age + I(age**2)".
        terms: the fixed effects that may be added.
        data: a row for each observation, with the columns that are named.
        random: the columns whose levels each get a random intercept.

    Returns:
        A result with the models' `table`, ranked by `aic`, and the `best` of them as a `Fit`.
    """
    everything = " + ".join([formula, *terms])
    rows = data.iloc[_design(everything, data, as_names(random))[0].index]
    formulas = [
        " + ".join([formula, *chosen])
        for size in range(len(terms) + 1)
        for chosen in combinations(terms, size)
        if all(part in chosen for term in chosen for part in term.split(":") if part in terms)
    ]
    fits = {one: fit_mixed(one, rows, random=random, reml=False) for one in formulas}
    aic = pd.Series({one: fit.statistics["aic"] for one, fit in fits.items()}).sort_values()
    support = np.exp((aic.min() - aic) / 2)
    table = pd.DataFrame({"aic": aic, "delta": aic - aic.min(), "weight": support / support.sum()})
    return Selection(table.rename_axis("formula"), fit_mixed(aic.index[0], rows, random=random))


def _design(formula: str, data: pd.DataFrame, random: list[str]) -> tuple[pd.DataFrame, pd.Series]:
    """The fixed effects and the response of the complete rows, indexed by position."""
    _check_is_not_r(formula)
    check_columns(data, random)
    rows = data.reset_index(drop=True).dropna(subset=random)
    check_enough(len(rows), 3, "complete observations")
    ols = statsmodels("regression.linear_model").OLS
    try:
        model = ols.from_formula(formula, rows, eval_env=0)
    except Exception as error:  # Each formula engine has errors of its own.
        raise InputError(
            f"The formula '{formula}' does not suit the columns "
            f"{', '.join(map(str, data.columns))}. {error}"
        ) from error
    design = model.data.orig_exog.rename(columns={"Intercept": "intercept"})
    if not np.isfinite(model.endog).all():
        raise InputError(f"The left side of '{formula}' must be a finite number in every row.")
    check_design(design)
    return design, pd.Series(model.endog, design.index, name=model.endog_names)


def _check_is_not_r(formula: str) -> None:
    """In Python, | and ^ work on the bits of whole numbers, and would give a fit to nonsense."""
    unquoted = re.sub(r"'[^']*'|\"[^\"]*\"", "", formula)
    for pattern, remedy in _R_HABITS.items():
        if re.search(pattern, unquoted):
            raise InputError(f"The formula '{formula}' is in R's notation. {remedy}")


class _Solution(NamedTuple):
    deviance: float
    fixed: np.ndarray
    information: np.ndarray
    variance: float
    random: np.ndarray


class _System:
    """The cross-products of a model, from which any ratios of random to residual SD are solved."""

    def __init__(self, design: pd.DataFrame, response: pd.Series, groups: pd.DataFrame) -> None:
        self.design, self.response, self.groups = design, response, groups
        # With the factor of most levels first, factorising fills in only the last few rows.
        self.levels = groups.nunique().sort_values(ascending=False)
        for name, levels in self.levels.items():
            check_enough(levels, 2, f"levels of {name}")
            if levels == len(groups):
                raise FitError(f"Each {name} has one row, so its effect cannot be told from noise.")
        self.codes = [pd.factorize(groups[name])[0] for name in self.levels.index]
        rows = np.arange(len(groups))
        members = sparse.hstack(
            [sparse.csc_array((np.ones(len(rows)), (rows, codes))) for codes in self.codes]
        )
        both = np.column_stack([design, response])
        self.shared, self.sums = (members.T @ members).tocsc(), members.T @ both
        self.products = both.T @ both

    def solve(self, ratios: np.ndarray, reml: bool) -> _Solution:
        scale = sparse.diags_array(np.repeat(ratios, self.levels))
        penalised = scale @ self.shared @ scale + sparse.eye_array(scale.shape[0])
        factors = splu(penalised.tocsc(), permc_spec="NATURAL", diag_pivot_thresh=0)
        sums = scale @ self.sums
        absorbed = factors.solve(sums)
        left = self.products - sums.T @ absorbed
        information = left[:-1, :-1]
        fixed = np.linalg.solve(information, left[:-1, -1])
        df = len(self.design) - reml * len(fixed)
        variance = (left[-1, -1] - fixed @ left[:-1, -1]) / df
        if variance <= 1e-13 * self.products[-1, -1] / df:
            raise FitError("The terms explain the response exactly, so no variance is left to fit.")
        deviance = np.log(factors.U.diagonal()).sum() + df * (1 + np.log(2 * np.pi * variance))
        deviance += reml * np.linalg.slogdet(information)[1]
        return _Solution(deviance, fixed, information, variance, scale @ absorbed @ [*-fixed, 1])

    def fit(self, method: str, ratios: np.ndarray, reml: bool) -> Fit:
        best = self.solve(ratios, reml)
        sigma, names = np.sqrt(best.variance), self.levels.index
        statistics = {
            "sigma": sigma,
            **{f"sd_{name}": sigma * ratio for name, ratio in zip(names, ratios, strict=True)},
            "loglik": -best.deviance / 2,
            "aic": best.deviance + 2 * (len(best.fixed) + len(ratios) + 1),
        }
        estimate = dict(zip(self.design, best.fixed, strict=True))
        covariance = best.variance * np.linalg.inv(best.information)
        fit = labelled(method, estimate, covariance, len(self.design), statistics=statistics)
        return replace(fit, data=self._rows(best))

    def _rows(self, best: _Solution) -> pd.DataFrame:
        by_factor = np.split(best.random, self.levels.cumsum().to_numpy()[:-1])
        effects = {
            f"{name}_effect": values[codes]
            for name, values, codes in zip(self.levels.index, by_factor, self.codes, strict=True)
        }
        fitted = self.design.to_numpy() @ best.fixed + sum(effects.values())
        first = pd.DataFrame({"fitted": fitted, self.response.name: self.response.to_numpy()})
        return first.set_axis(self.groups.index).assign(**dict(self.groups.items()), **effects)
