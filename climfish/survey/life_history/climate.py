"""How growth and recruitment have followed the climate.

`drivers` is a table of yearly values, such as temperature and CPUE, with `year` as a column or as
its index, and `lake` too if it holds several. Every other column is a predictor.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
from scipy.special import expit

from climfish.core.errors import InputError
from climfish.survey.life_history.back_calculation import check_once_each
from climfish.survey.stats.mixed import Selection, select_mixed
from climfish.survey.stats.regression import along, linear, logistic
from climfish.survey.stats.result import Fit, FitError
from climfish.survey.stats.samples import check_choice, check_columns, check_enough

Drivers: TypeAlias = pd.DataFrame | pd.Series


def increments(annuli: pd.DataFrame) -> pd.DataFrame:
    """Each year's growth, from back-calculated lengths.

    The first increment is the length at the first annulus, grown in the year of hatching.

    Args:
        annuli: a row for each annulus, with `fish`, `cohort`, `annulus` and `annulus_length`.

    Returns:
        The annuli with the `increment` that each completed, and the `year` in which it was grown,
        which replaces the year of capture.
    """
    check_columns(annuli, ["fish", "cohort", "annulus", "annulus_length"])
    check_once_each(annuli)
    rows = annuli.sort_values("annulus", kind="stable")
    steps = rows.groupby("fish")[["annulus", "annulus_length"]].diff()
    increment = steps["annulus_length"].where(steps["annulus"] == 1)
    rows = rows.assign(
        increment=np.where(rows["annulus"] == 1, rows["annulus_length"], increment),
        year=rows["cohort"] + rows["annulus"] - 1,
    )
    return rows.dropna(subset="increment").sort_values("fish", kind="stable")


def fit_increments(
    annuli: pd.DataFrame, drivers: Drivers, *, random: Sequence[str] = ("fish", "year")
) -> Selection:
    """Mixed models of back-calculated increments on age and each set of drivers, chosen by AIC.

    Year is a random effect because all fish of a year share its drivers: without it, their errors
    would be far too small.

    Args:
        annuli: a row for each annulus, as `increments` takes.
        drivers: a Series over years, or a table with `year`, perhaps `lake`, and a column for each
            driver, such as temperature in °C.
        random: the columns whose levels each get a random intercept.

    Returns:
        A result with the models' `table`, ranked by `aic`, and the `best` of them as a `Fit`.
    """
    rows, names = _joined(increments(annuli), drivers)
    terms = [name if name.isidentifier() else f"Q({name!r})" for name in names]
    rows = rows.astype({"annulus": int})
    return select_mixed("increment ~ C(annulus)", terms, rows, random=random)


def fit_cohort_growth(
    fish: pd.DataFrame,
    drivers: Drivers,
    *,
    response: Literal["increment", "specific_growth"] = "increment",
    ages: tuple[int, int] = (2, 6),
    fewest: int = 11,
) -> Fit:
    """A cohort's growth from one autumn's survey to the next, on the drivers of the year between.

    Args:
        fish: a row for each fish, with its `year`, `age`, and `length` or `weight`.
        drivers: a Series over years, or a table with `year`, perhaps `lake`, and a column for each
            driver, such as temperature in °C.
        response: 'increment' is the change of mean length, and 'specific_growth' that of the
            logarithm of mean weight.
        ages: the first and the last age, at the second survey.
        fewest: the fish of the cohort that both surveys need.

    Returns:
        A `Fit` of the `intercept` and of a slope for each driver, under its name.
    """
    sizes = {"increment": "length", "specific_growth": "weight"}
    check_choice("response", response, sizes)
    check_columns(fish, ["year", "age", sizes[response]])
    keys = [*fish.columns.intersection(["lake"]), "year", "age"]
    samples = fish.groupby(keys, dropna=False)[sizes[response]].agg(["mean", "count"])
    means = samples["mean"][samples["count"] >= fewest]
    size = (means if response == "increment" else np.log(means)).rename("size").reset_index()
    before = size.assign(year=size["year"] + 1, age=size["age"] + 1)
    pairs = size[size["age"].between(*ages)].merge(before, on=keys, suffixes=("", "_before"))
    check_enough(len(pairs), 3, f"cohorts with {fewest} fish in two years running")
    pairs[response] = pairs["size"] - pairs["size_before"]
    rows, names = _joined(pairs[[*keys, response]], drivers)
    fit = linear(f"yearly {response.replace('_', ' ')} of cohorts", rows[names], rows[response])
    data = rows[[*names, response, *keys]]
    return replace(fit, data=data) if names[1:] else along(fit, data)


def fit_yearling_share(fish: pd.DataFrame, drivers: Drivers) -> Fit:
    """The share of one-year-olds among the aged fish, on the drivers of the year they hatched.

    A logistic regression over surveys, whose errors allow for more scatter than the binomial.

    Args:
        fish: a row for each fish, with its `year` and `age`.
        drivers: a Series over years, or a table with `year`, perhaps `lake`, and a column for each
            driver, such as temperature in °C.

    Returns:
        A `Fit` of the `intercept` and of a slope for each driver, on the logit scale.
    """
    check_columns(fish, ["year", "age"])
    keys = [*fish.columns.intersection(["lake"]), "year"]
    aged = fish.dropna(subset="age")
    young = aged.assign(year=aged["year"] - 1, young=aged["age"] // 1 == 1)
    surveys = young.groupby(keys, dropna=False)["young"].agg(share="mean", aged="size")
    rows, names = _joined(surveys.reset_index(), drivers)
    if np.count_nonzero(rows["share"] % 1) <= len(names):
        raise FitError("Too few surveys caught both one-year-olds and other fish.")
    fit = logistic("share of one-year-olds", rows[names], rows["share"], trials=rows["aged"])
    data = rows[[*names, "share", "aged", *keys]]
    return replace(fit, data=data) if names[1:] else along(fit, data, to_response=expit)


def _joined(rows: pd.DataFrame, drivers: Drivers) -> tuple[pd.DataFrame, list[str]]:
    """The rows that have drivers, with them, and the drivers' names."""
    table = pd.DataFrame(drivers).rename(columns={0: "temperature"}).rename(columns=str)
    if "year" not in table:
        table = table.rename_axis("year") if table.index.names == [None] else table
        table = table.reset_index()
    keys = [*table.columns.intersection(["lake"]), "year"]
    check_columns(table, keys)
    check_columns(rows, keys)
    names = list(table.columns.drop(keys))
    if not names or table.duplicated(keys).any():
        raise InputError(f"drivers needs one row for each {' and '.join(keys)}, with its values.")
    joined = rows.drop(columns=names, errors="ignore").merge(table.dropna(), on=keys)
    check_enough(len(joined[keys].drop_duplicates()), len(names) + 2, "years with fish and drivers")
    return joined, names
