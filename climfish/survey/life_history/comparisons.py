"""Tests of whether groups differ. Each returns a table with a row for each test."""

from itertools import combinations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from climfish.core.notes import collect_notes, warn
from climfish.survey.life_history.growth import fit_von_bertalanffy, typical
from climfish.survey.life_history.maturity import fit_maturity
from climfish.survey.stats.curves import fit_curve
from climfish.survey.stats.groups import fit_groups
from climfish.survey.stats.regression import linear, logistic
from climfish.survey.stats.result import FitError
from climfish.survey.stats.samples import check_enough, complete

# Each test of a line sets a simpler model against a fuller one, by place in `_nested_lines`.
_LINE_TESTS = {"level": (0, 1), "slope": (1, 2), "any": (0, 2)}


def compare_growth(age: ArrayLike, length: ArrayLike, group: ArrayLike) -> pd.DataFrame:
    """Likelihood-ratio tests that groups differ in `linf`, `k`, `t0` or `any` (Kimura 1980).

    Args:
        age: of each fish, in years.
        length: of each fish. Results are in the same unit.
        group: the label of each fish's group.

    Returns:
        A row for each test, with `chisq`, `df` and `p`.
    """
    data = _grouped(age=age, length=length, group=group)
    with collect_notes():
        groups = fit_groups(fit_von_bertalanffy, data["age"], data["length"], by=data["group"])
    apart = pd.DataFrame({name: groups[name].estimate for name in data["group"].unique()})
    rss = sum(fit.statistics["rss"] for fit in groups.fits.values())
    tests = {}
    for test, shared in {**{name: [name] for name in apart.index}, "any": apart.index}.items():
        chisq = len(data) * np.log(_rss_sharing(data, apart, list(shared)) / rss)
        tests[test] = _chi_squared(chisq, len(shared) * (apart.shape[1] - 1))
    return _table(tests)


def _rss_sharing(data: pd.DataFrame, apart: pd.DataFrame, shared: list[str]) -> float:
    """The misfit when the groups have some parameters in common."""
    codes = pd.factorize(data["group"])[0]
    starts = [[row.mean()] if name in shared else list(row) for name, row in apart.iterrows()]
    offsets = np.cumsum([0, *map(len, starts)])
    places = [first + codes % len(own) for first, own in zip(offsets, starts, strict=False)]

    def curve(age: np.ndarray, *values: float) -> np.ndarray:
        return typical(age, *np.array(values)[places])

    start = {str(place): value for place, value in enumerate(np.concatenate(starts))}
    return fit_curve("growth", curve, data, start).statistics["rss"]


def compare_maturity(x: ArrayLike, mature: ArrayLike, group: ArrayLike) -> pd.DataFrame:
    """Likelihood-ratio tests that the ogives of groups differ in `level`, `slope` or `any` way.

    Args:
        x: the length or the age of each fish.
        mature: whether each fish is mature, as 1 or 0.
        group: the label of each fish's group.

    Returns:
        A row for each test, with `chisq`, `df` and `p`.
    """
    data = _grouped(x=x, mature=mature, group=group)
    with collect_notes():
        alone = fit_groups(fit_maturity, data["x"], data["mature"], by=data["group"])
    for name, why in alone.refused.items():
        message = f"The tests are rough, because {name} has no ogive of its own. {why}"
        warn(message)
    fits = [logistic("ogive", design, data["mature"]) for design in _nested_lines(data)]
    tests = {
        test: _chi_squared(
            fits[simple].statistics["deviance"] - fits[full].statistics["deviance"],
            len(fits[full].estimate) - len(fits[simple].estimate),
        )
        for test, (simple, full) in _LINE_TESTS.items()
    }
    return _table(tests)


def ancova(x: ArrayLike, y: ArrayLike, group: ArrayLike) -> pd.DataFrame:
    """F tests that the lines of groups differ in `level` (if parallel), `slope` or `any` way.

    Args:
        x: the covariate of each fish, such as log length.
        y: the response of each fish, such as log weight.
        group: the label of each fish's group.

    Returns:
        A row for each test, with `f`, `df`, `residual_df` and `p`.
    """
    data = _grouped(x=x, y=y, group=group)
    fits = [linear("line", design, data["y"]) for design in _nested_lines(data)]
    tests = {}
    for test, places in _LINE_TESTS.items():
        simple, full = (fits[place] for place in places)
        df = simple.df - full.df
        f = (simple.statistics["rss"] - full.statistics["rss"]) / df / full.statistics["sigma"] ** 2
        tests[test] = {"f": f, "df": df, "residual_df": full.df, "p": stats.f.sf(f, df, full.df)}
    return _table(tests)


def mann_whitney(values: ArrayLike, group: ArrayLike) -> pd.DataFrame:
    """Two-sided rank-sum tests of each pair of groups.

    Args:
        values: a number for each fish.
        group: the label of each fish's group.

    Returns:
        A row for each pair, with `median_difference`, `u`, `p`, and `p_holm`, which allows for the
        number of tests.
    """
    samples = dict(list(_grouped(values=values, group=group).groupby("group")["values"]))
    tests = {}
    for first, second in combinations(samples, 2):
        u, p = stats.mannwhitneyu(samples[first], samples[second])
        shift = samples[first].median() - samples[second].median()
        tests[f"{first} - {second}"] = {"median_difference": shift, "u": u, "p": p}
    table = _table(tests)
    ranked = table["p"].sort_values()
    return table.assign(p_holm=(ranked * np.arange(len(ranked), 0, -1)).cummax().clip(upper=1))


def _grouped(**arrays: ArrayLike) -> pd.DataFrame:
    data = complete(**arrays).astype({"group": object})
    check_enough(data["group"].nunique(), 2, "groups")
    if (single := data["group"].value_counts().loc[lambda sizes: sizes < 2]).size:
        raise FitError(f"Group '{single.index[0]}' has one observation. Leave it out.")
    return data


def _nested_lines(data: pd.DataFrame) -> list[pd.DataFrame]:
    """The predictors of one line, of parallel lines, and of a line for each group."""
    levels = pd.get_dummies(data["group"], prefix="group", drop_first=True, dtype=float)
    parallel = data[["x"]].join(levels)
    return [data[["x"]], parallel, parallel.join(levels.mul(data["x"], axis=0).add_prefix("x in "))]


def _chi_squared(chisq: float, df: int) -> dict[str, float]:
    return {"chisq": chisq, "df": df, "p": stats.chi2.sf(chisq, df)}


def _table(tests: dict) -> pd.DataFrame:
    return pd.DataFrame.from_dict(tests, orient="index").rename_axis("difference")
