"""Catch per unit of effort, and each species' share of the catch."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import stats

from climfish.core.errors import InputError
from climfish.survey.stats.regression import statsmodels
from climfish.survey.stats.samples import as_names, check_columns, check_positive

STANDARD_AREA = 100  # m²


def catch_per_effort(
    fish: pd.DataFrame,
    nets: pd.DataFrame,
    *,
    by: str | Sequence[str] = (),
    net_area: float | None = None,
) -> pd.DataFrame:
    """Fish per 100 m² of net per night, for each species and each group of nets.

    Errors are those of a ratio, with the setting as the sample, and the 95 % limits are symmetric
    in the logarithm.

    Args:
        fish: a row for each fish, with its `net`.
        nets: a row for each setting, the empty ones too: its `net` label, `net_area` in m² and
            `nights` (1 if absent).
        by: the columns of `nets` to group by, such as 'habitat'.
        net_area: in m², for a table that lacks that column.

    Returns:
        A row for each group, with `cpue`, `se`, `low`, `high`, the `catch` and the number of
        `nets`.
    """
    by = as_names(by)
    settings = _with_effort(nets, by, net_area)
    check_columns(fish, ["net"])
    if len(strays := fish["net"][~fish["net"].isin(nets["net"])]):
        raise InputError(f"A fish is from net '{strays.iloc[0]}', which nets does not list.")
    caught = fish.assign(species=_species(fish)).groupby(["net", "species"]).size().rename("catch")
    rows = settings.merge(pd.DataFrame({"species": caught.index.unique("species")}), how="cross")
    rows = rows.join(caught, on=["net", "species"]).fillna({"catch": 0})
    groups = rows.groupby([*by, "species"], dropna=False, observed=True)
    return groups[["catch", "effort"]].apply(_ratio).astype({"nets": int, "catch": int})


def _with_effort(nets: pd.DataFrame, by: list[str], net_area: float | None) -> pd.DataFrame:
    if nets.empty:
        raise InputError("There are no nets. A field table needs a column net, nights or net_area.")
    if net_area is None and "net_area" not in nets:
        raise InputError("The area of the nets is not known. Give net_area, in m² for one net.")
    nets = nets if net_area is None else nets.assign(net_area=net_area)
    check_columns(nets, ["net", *by])
    settings = nets[["net", *by, "net_area"]].assign(nights=nets.get("nights", 1))
    check_positive(settings, "net_area", "nights")
    if len(twice := settings["net"][settings["net"].duplicated()]):
        raise InputError(f"Net '{twice.iloc[0]}' is listed twice. Give each setting its own label.")
    effort = settings["net_area"] * settings["nights"] / STANDARD_AREA
    if len(unknown := settings["net"][effort.isna()]):
        raise InputError(
            f"{len(unknown)} nets have no area or no nights, the first being '{unknown.iloc[0]}'. "
            "Fill them in, or leave out those nets and their fish."
        )
    return settings.assign(effort=effort)


def _ratio(settings: pd.DataFrame) -> pd.Series:
    catch, effort, count = settings["catch"], settings["effort"], len(settings)
    cpue = catch.sum() / effort.sum()
    se = (catch - cpue * effort).sem() / effort.mean()
    factor = np.exp(stats.t.ppf(0.975, count - 1) * se / cpue) if cpue else np.nan
    limits = {"low": cpue / factor, "high": cpue * factor}
    return pd.Series({"cpue": cpue, "se": se, **limits, "catch": catch.sum(), "nets": count})


def species_shares(fish: pd.DataFrame, *, by: str | Sequence[str] = ()) -> pd.DataFrame:
    """Each species' share of the fish in each group, with Wilson's 95 % limits.

    The limits take fish as independent, so they are too narrow for fish that move in shoals.

    Args:
        fish: a row for each fish, with its `species`.
        by: the columns to group by, such as 'year'.

    Returns:
        A row for each group and species, with `share`, `se`, `low`, `high` and the `catch`.
    """
    by = as_names(by)
    check_columns(fish, ["species", *by])
    counts = fish.assign(species=_species(fish)).groupby([*by, "species"], observed=True).size()
    if by:
        counts = counts.unstack(fill_value=0).stack(future_stack=True)
    totals = counts.groupby(by, observed=True).transform("sum") if by else counts.sum()
    share = counts / totals
    low, high = statsmodels("stats.proportion").proportion_confint(counts, totals, method="wilson")
    se = np.sqrt(share * (1 - share) / totals)
    return pd.DataFrame({"share": share, "se": se, "low": low, "high": high, "catch": counts})


def _species(fish: pd.DataFrame) -> pd.Series | str:
    return fish["species"].fillna("unknown") if "species" in fish else "all"
