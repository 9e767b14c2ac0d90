"""Checking what a fit is given: arrays of equal length, and tables with the right columns."""

from collections.abc import Collection, Iterable
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from climfish.core.errors import InputError, suggestion
from climfish.survey.stats.result import FitError

GROUP = "group"


def complete(**arrays: Any) -> pd.DataFrame:
    """The rows in which nothing is missing. Every array but `group` must hold numbers."""
    check_same_order(arrays.values())
    columns = {name: _column(name, values) for name, values in arrays.items()}
    if len({len(column) for column in columns.values()}) > 1:
        sizes = ", ".join(f"{name} has {len(column)}" for name, column in columns.items())
        raise InputError(f"Give one value of each for every observation, but {sizes}.")
    return pd.DataFrame(columns).dropna()


def check_same_order(arrays: Iterable[Any]) -> None:
    """Rows are paired by position, which is wrong for columns of a table sorted in two ways."""
    indexes = [array.index for array in arrays if isinstance(array, pd.Series | pd.DataFrame)]
    for first, second in pairwise(indexes):
        if len(first) == len(second) and not first.equals(second) and set(first) == set(second):
            raise InputError(
                "Two columns have the same row labels in different orders. Take them from one "
                "table, or pass .to_numpy() of each to pair them by position."
            )


def _column(name: str, values: Any) -> pd.Series:
    if np.ndim(values) != 1:
        raise InputError(f"{name} must be a list or column, but it has shape {np.shape(values)}.")
    given = pd.Series(values).reset_index(drop=True)
    if name == GROUP:
        return given
    numbers = pd.to_numeric(given, errors="coerce").astype(float)
    wrong = given[given.notna() & ~np.isfinite(numbers)]
    if len(wrong):
        remedy = "Give True or False." if name == "mature" else "Correct it, or make it NaN."
        raise InputError(f"{name} holds '{wrong.iloc[0]}', which is not a number. {remedy}")
    return numbers


def check_columns(table: pd.DataFrame, names: Iterable[str]) -> None:
    for name in names:
        if name not in table:
            raise InputError(
                f"The table has no column '{name}'. {suggestion(name, map(str, table.columns))}"
            )


def check_choice(name: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(f"{name} cannot be '{value}'. {suggestion(str(value), choices)}")


def check_positive(data: pd.DataFrame, *names: str, or_zero: bool = False) -> None:
    for name in names:
        wrong = data[name][(data[name] < 0) if or_zero else (data[name] <= 0)]
        if len(wrong):
            raise InputError(
                f"{name} must be {'at least' if or_zero else 'above'} 0, but one is "
                f"{wrong.iloc[0]:g}. If that stands for a missing value, make it NaN."
            )


def check_binary(values: pd.Series) -> None:
    codes = sorted(set(values))
    if not set(codes) <= {0, 1}:
        raise InputError(
            f"{values.name} must be True or False, but it holds the codes "
            f"{', '.join(f'{code:g}' for code in codes[:10])}. Maturity scales differ between "
            "labs, so say which codes mean mature: for example, stage >= 3."
        )


def check_counts(catch: pd.Series, method: str, remedy: str) -> None:
    """Refuse catches that are not whole fish, for a method whose errors rest on their number."""
    broken = catch[~np.isclose(catch, catch.round(), rtol=0, atol=1e-9)]
    if len(broken):
        raise FitError(
            f"{method} needs counts of fish, but {broken.iloc[0]:g} is not a whole number, so "
            f"these look like CPUE or shares. {remedy}"
        )


def check_enough(found: int, needed: int, what: str) -> None:
    if found < needed:
        raise FitError(f"Too few {what}: the fit needs at least {needed}, and there are {found}.")


def as_names(names: str | Iterable[str]) -> list[str]:
    """Let one column name stand for a list of one."""
    return [names] if isinstance(names, str) else list(names)
