"""Any fit by lake, period, sex or cohort."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from climfish.core.errors import InputError
from climfish.core.notes import collect_notes, warn
from climfish.survey.stats.result import Fit, FitError
from climfish.survey.stats.samples import check_same_order


@dataclass(frozen=True, repr=False)
class Groups:
    """The fit of each group that supports one, and the reason for each that does not."""

    fits: Mapping[Hashable, Fit]
    refused: Mapping[Hashable, str]
    names: Sequence[str]

    def __getitem__(self, group: Hashable) -> Fit:
        if group in self.refused:
            raise FitError(f"{group}: {self.refused[group]}")
        return self.fits[group]

    def table(self, level: float = 0.95) -> pd.DataFrame:
        """A row for each group and parameter: estimate, se, low, high and n."""
        tables = {group: fit.table(level).assign(n=fit.n) for group, fit in self.fits.items()}
        return pd.concat(tables, names=list(self.names))

    @property
    def remarks(self) -> list[str]:
        """Every group's notes and refusals."""
        notes = [f"{group}: {note}" for group, fit in self.fits.items() for note in fit.notes]
        return notes + [f"{group}: not fitted. {why}" for group, why in self.refused.items()]

    def __repr__(self) -> str:
        return "\n".join([self.table().to_string(float_format="{:.5g}".format), *self.remarks])


def fit_groups(fit: Callable[..., Fit], *arrays: Any, by: Any, **options: Any) -> Groups:
    """Fit each group alone: `fit_groups(fit_maturity, length, mature, by=sex)`.

    A refusal stops only its own group.

    Args:
        fit: any function that gives a `Fit`.
        arrays: its arguments, with a value for each fish.
        by: each fish's group: one column, or a table or list of several.
        options: its keyword arguments.

    Returns:
        A result with each group's fit in `fits`, the reasons for the others in `refused`, and a
        `table` of them all.
    """
    several = isinstance(by, list | tuple) and len(by) > 0 and np.ndim(by[0]) == 1
    columns = by if several else [by]
    check_same_order([*arrays, *columns])
    keys = by if isinstance(by, pd.DataFrame) else _keys(columns)
    if any(len(array) != len(keys) for array in arrays if not isinstance(array, str)):
        raise InputError(f"by has {len(keys)} values. Give one for every observation.")
    fits, refused = {}, {}
    names = list(keys.columns)
    for group, rows in keys.groupby(
        names if names[1:] else names[0], observed=True
    ).indices.items():
        try:
            with collect_notes():
                fits[group] = fit(*(_take(array, rows) for array in arrays), **options)
        except FitError as refusal:
            refused[group] = str(refusal)
    if not fits:
        reasons = "".join(f"\n{group}: {why}" for group, why in refused.items())
        raise FitError(f"No group supports a fit.{reasons}")
    if doubtful := [*refused, *(group for group in fits if fits[group].notes)]:
        message = f"Some groups are refused or in doubt: {', '.join(map(str, doubtful))}."
        warn(f"{message} Print the result to see why.")
    return Groups(fits, refused, names)


def _keys(columns: Sequence[Any]) -> pd.DataFrame:
    keys = {}
    for place, column in enumerate(columns):
        name = getattr(column, "name", None) or "group"
        keys[f"{name} {place + 1}" if name in keys else name] = pd.Series(column).array
    if len(set(map(len, keys.values()))) > 1:
        raise InputError("The columns of by differ in length. Give one value for each observation.")
    return pd.DataFrame(keys)


def _take(array: Any, rows: np.ndarray) -> Any:
    if isinstance(array, str):  # a formula
        return array
    if isinstance(array, pd.DataFrame):
        return array.iloc[rows]
    return pd.Series(array).iloc[rows].reset_index(drop=True)


def periods(year: ArrayLike, starts: Sequence[int]) -> pd.Series:
    """Sort years into periods, to fit or compare by.

    Args:
        year: of each fish.
        starts: the first year of each period.

    Returns:
        A label such as "1980-1985" for each fish. Years before the first period get none.
    """
    years = pd.Series(year, name="period")
    edges = sorted({*starts, int(max(years.max(), *starts)) + 1})
    labels = [f"{first}-{following - 1}" for first, following in pairwise(edges)]
    return pd.cut(years, edges, right=False, labels=labels)
