"""The advice in rows and sentences."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from climfish.management.advice import RULE, all_but, judged, within
from climfish.management.settings import Advice, Limits
from climfish.management.trials import Candidate

COSTLY = 1.05  # A limit is named if lifting it would raise the yield by this factor.
NEAR_CONSTANT = 0.9  # A steepness from here to 1.
ADVISED, TODAY, CHECKED = "advised", "best today", "checked"
_LIMITS = {
    "biomass": "biomass at least {:.0%} of the unfished",
    "spawning_potential": "spawning potential at least {:.0%}",
    "immature_share": "at most {:.0%} of the catch immature",
}
COLUMNS = (
    *("lake", "species", "role", "gear", "fishing_mortality", "mean_yield", "lowest_yield"),
    *("ibm_yield", "relative_biomass", "spawning_potential_ratio", "catch_immature_share"),
    *("age_truncation", "risk", "safe"),
)


def stocks_of(advice: xr.Dataset) -> Iterator[tuple[str, str, xr.Dataset]]:
    """Each lake's name, with the name and the advice of each species that was searched in it."""
    for row, column in np.ndindex(advice.sizes.get("lake", 1), advice.sizes.get("species", 1)):
        stock = advice.isel(lake=row, species=column, missing_dims="ignore")
        if stock["mean_yield"].notnull().any():
            lake = str(stock["lake"].item()) if "lake" in stock.coords else ""
            yield lake, str(stock["species"].item()), stock


def limits_of(advice: xr.Dataset) -> Limits:
    return _settings(advice).limits


def _settings(advice: xr.Dataset) -> Advice:
    return Advice.model_validate_json(advice.attrs["advice"])


def chosen(stock: xr.Dataset, which: str) -> Candidate | None:
    """A stock's 'best' rule, or that of 'today'."""
    gear = stock[f"{which}_gear"].item()
    return Candidate(gear, float(stock[f"{which}_fishing_mortality"])) if gear else None


def advice_table(advice: xr.Dataset) -> pd.DataFrame:
    """A row for each rule that the IBM checked, in the result of `advise`.

    Args:
        advice: what `advise` gives.

    Returns:
        A table with `lake`, `species`, `role`, `gear` and `fishing_mortality`; `mean_yield`,
        `lowest_yield` and `ibm_yield` (kg a year from the patch); and, for the worst climate and
        period, `relative_biomass`, `spawning_potential_ratio`, `catch_immature_share`,
        `age_truncation`, `risk` and `safe`.
    """
    rows = [
        {"lake": lake, "species": species, **row}
        for lake, species, stock in stocks_of(advice)
        for row in checked_rules(stock)
    ]
    return pd.DataFrame(rows, columns=COLUMNS)


def checked_rules(stock: xr.Dataset) -> list[dict[str, Any]]:
    """The advised rule, today's, and then the others by their yield."""
    others, catch = all_but(stock, *RULE), stock["catch_biomass"]
    worst = xr.merge(
        [
            stock[["mean_yield", "ibm_yield", "safe"]],
            catch.min(others).rename("lowest_yield"),
            stock[["relative_biomass", "spawning_potential_ratio"]].min(others),
            stock[["catch_immature_share", "age_truncation"]].max(others),
            stock["risk"].max("period"),
        ],
        compat="override",
    )
    frame = worst.reset_coords(drop=True).to_dataframe(RULE).dropna(subset="risk")
    roles = {chosen(stock, "today"): TODAY, chosen(stock, "best"): ADVISED}
    frame["role"] = [roles.get(rule, CHECKED) for rule in frame.index]
    ordered = frame.sort_values(["role", "mean_yield"], ascending=[True, False])
    return ordered.reset_index().to_dict("records")


def verdict(stock: xr.Dataset) -> list[str]:
    """What to do with one stock, how today's best rule fares, and what the search cannot see."""
    gone = stock["relative_biomass"].isnull().all(RULE)
    if gone.any():
        where = _where(gone.any("period"))
        return [f"No rule is advised: even unfished, the stock dies out in {where}."]
    return [*_advised(stock), *_costliest_limit(stock), *_todays_rule(stock), *_blind_spots(stock)]


def describe_limits(limits: Limits) -> str:
    stated = [_LIMITS[name].format(value) for name, value in limits if value is not None]
    return f"Limits, in every scenario, climate model and period: {'; '.join(stated) or 'none'}."


def _named(rule: Candidate) -> str:
    return f"{rule.gear} at F = {rule.fishing_mortality:g}"


def _advised(stock: xr.Dataset) -> Iterator[str]:
    if rule := chosen(stock, "best"):
        own = stock.loc[rule._asdict()]
        share = float(own["mean_yield"] / stock["mean_yield"].max())
        yield (
            f"Advised: {_named(rule)}. It yields {float(own['mean_yield']):.3g} kg a year, "
            f"{share:.0%} of the most without limits, at a risk of {float(own['risk'].max()):.0%}."
        )
        if rule.fishing_mortality == stock["fishing_mortality"].max():
            yield "That is the highest effort that was tried: a higher one may yield more."
    elif (stock["safe"] & stock["ibm_yield"].notnull()).any():
        yield (
            "No rule is advised: the best that keep the limits on the Leslie engine break one in "
            f"over {_settings(stock).max_risk:.0%} of IBM runs. Without any fishing, "
            f"chance breaks one in {float(stock['unfished_risk']):.0%}. Try lower efforts, or "
            "reconsider the limits and max_risk."
        )
    else:
        yield (
            "No rule is advised: none that gives a catch keeps the limits throughout. Try lower "
            "efforts or other gears, or reconsider the limits."
        )


def _costliest_limit(stock: xr.Dataset) -> Iterator[str]:
    def most(limits: Limits) -> float:
        mean_yield, safe = judged(stock, limits)
        return float(mean_yield.where(safe, 0).max())

    limits = limits_of(stock)
    lifted = {name: most(limits.model_copy(update={name: None})) for name in _LIMITS}
    name = max(lifted, key=lifted.__getitem__)
    if lifted[name] > COSTLY * most(limits):
        yield (
            f"The limit that costs most is '{_LIMITS[name].format(getattr(limits, name))}'. "
            f"Without it the yield could be {lifted[name]:.3g} kg."
        )


def _todays_rule(stock: xr.Dataset) -> Iterator[str]:
    rule, periods = chosen(stock, "today"), stock["period"].values
    if rule is None or periods.size < 2:
        return
    today, last = (stock.loc[rule._asdict()].isel(period=end) for end in (0, -1))
    change = float(last["catch_biomass"].mean() / today["catch_biomass"].mean() - 1)
    kept = within(limits_of(stock), last)
    fate = "keeps the limits" if kept.all() else f"breaks a limit in {_where(~kept)}"
    yield (
        f"The best rule for {periods[0]} alone is {_named(rule)}. In {periods[-1]} its yield "
        f"differs by {change:+.0%}, and it {fate}, at a risk of {float(last['risk']):.0%}."
    )


def _where(broken: xr.DataArray) -> str:
    if "scenario" not in broken.coords or not broken["scenario"].dims:
        return f"{int(broken.sum())} of {broken.size} climates"
    scenarios = broken["scenario"][broken.any(all_but(broken, "scenario"))]
    return ", ".join(map(str, scenarios.values))


def _blind_spots(stock: xr.Dataset) -> Iterator[str]:
    steepness = float(stock["steepness"].max())
    if NEAR_CONSTANT <= steepness <= 1:
        yield (
            "This advice cannot see recruitment overfishing: in the species file, a fifth of the "
            f"unfished eggs still gives {steepness:.1%} of the recruits."
        )
