"""Lengths at earlier ages, from the annuli of otoliths or scales."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from climfish.core.errors import InputError
from climfish.survey.life_history.allometry import power_law
from climfish.survey.stats.regression import along, linear
from climfish.survey.stats.result import Fit, FitError, is_a_rise, with_doubts
from climfish.survey.stats.samples import check_choice, check_columns, check_positive

Method = Literal[
    "direct_proportion", "fraser_lee", "body_proportional", "scale_proportional", "power", "finstad"
]
WEAK_RELATION = 0.8  # r²


@dataclass(frozen=True)
class BackCalculation:
    """The annuli with their `annulus_length`, and the regression at capture that gave it."""

    annuli: pd.DataFrame
    relation: Fit | None


def back_calculate(annuli: pd.DataFrame, *, method: Method = "fraser_lee") -> BackCalculation:
    """The length of each fish at each of its annuli.

    `annuli` has a row for each: `fish`, its `age`, `length` and `radius` at capture, the number
    of the `annulus`, and the `annulus_radius`. With L and O at capture, and Oa at annulus a:

    - direct_proportion (Dahl-Lea): L·Oa / O
    - fraser_lee: c + (L - c)·Oa / O, from the regression L = c + d·O
    - body_proportional: L·(c + d·Oa) / (c + d·O)
    - scale_proportional: (Oa / O·(e + f·L) - e) / f, from O = e + f·L
    - power (Monastyrsky): L·(Oa / O)^β, from ln L on ln O
    - finstad: from O = β0 + β1·L + β2·A + β3·L·A, as otoliths grow with age too (Finstad 2003)

    Args:
        annuli: a row for each annulus, with the columns above.
        method: the name of one of the methods above.

    Returns:
        A result with the `annuli`, which have gained `annulus_length` in the unit of `length`, and
        the `relation` at capture that gave it.
    """
    check_choice("method", method, _METHODS)
    needed = ["fish", "age", "length", "radius", "annulus", "annulus_radius"]
    check_columns(annuli, needed)
    rows = annuli.dropna(subset=needed)
    rows = rows[rows["annulus"].between(1, rows["age"])]  # Growth beyond the last is no annulus.
    check_positive(rows, "length", "radius", "annulus_radius")
    check_once_each(rows)
    lengths, relation = _METHODS[method](rows, rows.drop_duplicates("fish"))
    if relation is not None:
        r2 = relation.statistics["r2"]
        weak = f"r² is only {r2:.2f}, so the back-calculated lengths are rough."
        impossible = f"{(lengths <= 0).sum()} lengths came out below zero, and are left empty."
        relation = with_doubts(
            relation, {weak: r2 < WEAK_RELATION, impossible: (lengths <= 0).any()}
        )
    return BackCalculation(rows.assign(annulus_length=lengths.where(lengths > 0)), relation)


def check_once_each(annuli: pd.DataFrame) -> None:
    twice = annuli[annuli.duplicated(["fish", "annulus"])]
    if len(twice):
        raise InputError(
            f"Fish {twice['fish'].iloc[0]} has annulus {twice['annulus'].iloc[0]:g} twice. Give "
            "each fish a label of its own, across lakes and years too."
        )


def _rising_line(fish: pd.DataFrame, x: str, y: str) -> Fit:
    fit = linear(f"{y} on {x} at capture", fish[[x]], fish[y])
    if not is_a_rise(fit.estimate[x], fish[x], fish[y].abs().max()):
        raise FitError("Length does not rise with radius at capture. Check the two columns.")
    return along(fit, fish[[x, y]])


def _share(rows: pd.DataFrame) -> pd.Series:
    return rows["annulus_radius"] / rows["radius"]


def _fraser_lee(rows: pd.DataFrame, fish: pd.DataFrame) -> tuple[pd.Series, Fit]:
    fit = _rising_line(fish, "radius", "length")
    start = fit.estimate["intercept"]
    return start + (rows["length"] - start) * _share(rows), fit


def _body_proportional(rows: pd.DataFrame, fish: pd.DataFrame) -> tuple[pd.Series, Fit]:
    fit = _rising_line(fish, "radius", "length")
    c, d = fit.estimate
    return rows["length"] * (c + d * rows["annulus_radius"]) / (c + d * rows["radius"]), fit


def _scale_proportional(rows: pd.DataFrame, fish: pd.DataFrame) -> tuple[pd.Series, Fit]:
    fit = _rising_line(fish, "length", "radius")
    e, f = fit.estimate
    return (_share(rows) * (e + f * rows["length"]) - e) / f, fit


def _power(rows: pd.DataFrame, fish: pd.DataFrame) -> tuple[pd.Series, Fit]:
    fit = power_law("length on radius at capture", fish[["radius", "length"]])
    return rows["length"] * _share(rows) ** fit.estimate["exponent"], fit


def _finstad(rows: pd.DataFrame, fish: pd.DataFrame) -> tuple[pd.Series, Fit]:
    predictors = fish[["length", "age"]].assign(**{"length:age": fish["length"] * fish["age"]})
    fit = linear("radius on length and age at capture", predictors, fish["radius"])
    b0, b1, b2, b3 = fit.estimate
    expected = b0 + b2 * rows["age"] + (b1 + b3 * rows["age"]) * rows["length"]
    per_length = b1 + b3 * rows["annulus"]
    if np.any(per_length <= 0):
        raise FitError(
            f"At age {rows['annulus'][per_length <= 0].min():g} the radius does not rise with "
            "length, so Finstad's model cannot be turned into a length. Use another method."
        )
    return (_share(rows) * expected - b0 - b2 * rows["annulus"]) / per_length, fit


_METHODS: dict[str, Callable[[pd.DataFrame, pd.DataFrame], tuple[pd.Series, Fit | None]]] = {
    "direct_proportion": lambda rows, _: (rows["length"] * _share(rows), None),
    "fraser_lee": _fraser_lee,
    "body_proportional": _body_proportional,
    "scale_proportional": _scale_proportional,
    "power": _power,
    "finstad": _finstad,
}
