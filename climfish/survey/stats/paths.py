"""Piecewise path models, tested by directed separation (Shipley 2000)."""

from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import stats
from scipy.linalg import block_diag

from climfish.core.errors import InputError
from climfish.survey.stats.regression import check_design, linear, with_intercept
from climfish.survey.stats.result import SIGNIFICANCE, Fit, labelled, with_doubts
from climfish.survey.stats.samples import as_names, check_columns, complete


def fit_path_model(data: pd.DataFrame, paths: Mapping[str, str | Sequence[str]]) -> Fit:
    """A piecewise path model, tested by directed separation (Shipley 2000).

    Args:
        data: a row for each observation, with the columns that are named.
        paths: the causes of each effect, as in `{"growth": ["temperature", "cpue"], "a50":
            "growth"}`.

    Returns:
        A `Fit` of standardised coefficients, keyed "cause -> effect". Its `statistics` have each
        effect's `r2_`, and Fisher's C (`fisher_c`, `df`, `p`), which tests that the paths left out
        are not needed: a small p speaks against the model.
    """
    if not isinstance(paths, Mapping):
        raise InputError('paths gives the causes of each effect: {"growth": ["temperature"]}.')
    causes = {effect: as_names(given) for effect, given in paths.items()}
    order = _causes_first(causes)
    check_columns(data, order)
    rows = complete(**{name: data[name] for name in order})
    check_design(with_intercept(rows))
    scores = (rows - rows.mean()) / rows.std()
    pieces = {effect: linear(effect, scores[own], scores[effect]) for effect, own in causes.items()}
    claims = _independence(scores, causes, order)
    fisher_c = -2 * np.log(list(claims.values())).sum() if claims else 0.0
    p = stats.chi2.sf(fisher_c, 2 * len(claims))
    fit = labelled(
        "path model",
        {
            f"{cause} -> {effect}": pieces[effect].estimate[cause]
            for effect in causes
            for cause in causes[effect]
        },
        block_diag(*(piece.covariance.iloc[1:, 1:] for piece in pieces.values())),
        len(rows),
        df=min(piece.df for piece in pieces.values()),
        statistics={
            "fisher_c": fisher_c,
            "df": 2 * len(claims),
            "p": p,
            **{f"r2_{effect}": piece.statistics["r2"] for effect, piece in pieces.items()},
        },
    )
    wanted = min(claims, key=claims.__getitem__, default="")
    rejected = f"Fisher's C rejects it (p = {p:.2g}). The path most missed is {wanted}."
    return with_doubts(fit, {rejected: p < SIGNIFICANCE})


def _causes_first(causes: Mapping[str, list[str]]) -> list[str]:
    if not causes or not all(causes.values()):
        raise InputError("paths must give at least one cause for each effect.")
    try:
        return list(TopologicalSorter(causes).static_order())
    except CycleError as error:
        raise InputError(f"The paths form a loop: {' -> '.join(error.args[1])}.") from None


def _independence(
    scores: pd.DataFrame, causes: Mapping[str, list[str]], order: list[str]
) -> dict[str, float]:
    """The p value of each path left out, given the causes of both its ends."""
    claims = {}
    for earlier, later in combinations(order, 2):
        if later in causes and earlier not in causes[later]:
            given = dict.fromkeys([earlier, *causes.get(earlier, []), *causes[later]])
            fit = linear(later, scores[list(given)], scores[later])
            t = fit.estimate[earlier] / fit.se[earlier]
            claims[f"{earlier} -> {later}"] = 2 * stats.t.sf(abs(t), fit.df)
    return claims
