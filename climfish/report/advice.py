"""The page of `climfish advise`."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

import xarray as xr

from climfish.core.cubes import SYNTHETIC_NOTICE, is_synthetic
from climfish.management.advice import all_but
from climfish.management.settings import USUAL_GEAR
from climfish.management.verdicts import (
    checked_rules,
    chosen,
    describe_limits,
    limits_of,
    stocks_of,
    verdict,
)
from climfish.plot.management_advice import against_effort, trade_off
from climfish.population.broadcast import PATCH_NOTICE
from climfish.report.html import embedded, render

STOCKS_SHOWN = 200
STOCKS_DRAWN = 6
_FIGURES = {
    "catch_biomass": "Yield against effort",
    "spawning_potential_ratio": "Eggs per recruit, over those without fishing",
    "catch_immature_share": "Immature fish in the catch",
    "relative_biomass": "Biomass",
    "age_truncation": "Age truncation",
}


def advice_report(advice: xr.Dataset, failed: Mapping[str, str]) -> str:
    """The page. `failed` gives the reason for each lake that has no advice."""
    sections = [
        _section(f"{species} in {lake}", stock, drawn=position < STOCKS_DRAWN)
        for position, (lake, species, stock) in enumerate(islice(stocks_of(advice), STOCKS_SHOWN))
    ]
    return render(
        "advice.html",
        notices=[SYNTHETIC_NOTICE, PATCH_NOTICE] if is_synthetic(advice) else [PATCH_NOTICE],
        limits=describe_limits(limits_of(advice)),
        rules=advice.sizes["gear"] * (advice.sizes["fishing_mortality"] - 1),
        periods=advice["period"].values,
        sections=sections,
        stocks=int(advice["mean_yield"].notnull().any(["gear", "fishing_mortality"]).sum()),
        failed=failed,
    )


def _section(title: str, stock: xr.Dataset, *, drawn: bool) -> dict[str, Any]:
    rule = chosen(stock, "best")
    gear = rule.gear if rule else USUAL_GEAR
    return {
        "title": title,
        "verdict": verdict(stock),
        "checked": checked_rules(stock),
        "maxima": _maxima(stock.sel(gear=list(dict.fromkeys([gear, USUAL_GEAR])))),
        "figures": dict(_figures(stock, gear)) if drawn else {},
    }


def _maxima(stock: xr.Dataset) -> list[dict[str, Any]]:
    """Maximum sustainable yield by gear, scenario and period: the mean of the climate models."""
    peaks = stock[["msy", "msy_fishing_mortality", "msy_is_peak"]].reset_coords(drop=True)
    dims = ["gear", "scenario", "period"]
    return peaks.mean(all_but(peaks, *dims)).to_dataframe(dims).reset_index().to_dict("records")


def _figures(stock: xr.Dataset, gear: str) -> Iterator[tuple[str, str]]:
    yield "The trade-off: each dot is a gear at an effort", embedded(trade_off, stock)
    for variable, caption in _FIGURES.items():
        yield caption, embedded(against_effort, stock, variable=variable, gear=gear)
