"""The rule with the best yield among those that keep the limits in every climate."""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from climfish.biology.species_files import SpeciesLike
from climfish.management.curves import ratio, stock_curves
from climfish.management.settings import USUAL_GEAR, Advice, Limits
from climfish.management.stocks import ClimateLike, for_each_stock
from climfish.management.trials import Candidate, StockTrials

RULE = ("gear", "fishing_mortality")
UNFISHED = Candidate(USUAL_GEAR, 0.0)
LIKELY = 2  # One of a gear's best few efforts mostly passes, so they are tried before bisection.
TOKEN_YIELD = 0.01  # A rule that gives less than this share of the largest yield is no fishery.


def advise(
    thermal: ClimateLike,
    species: SpeciesLike | Sequence[SpeciesLike],
    *,
    settings: Advice | Mapping[str, Any] | None = None,
    replicates: int | None = None,
    **options: Any,
) -> xr.Dataset:
    """Search gear × effort for the best safe rule, for each lake and species.

    The Leslie engine tries every rule. Those that keep the limits in every period, scenario and
    climate model, and along any dimension of a parameter array, are safe. The IBM then checks the
    best gears, and lowers their effort until the risk is small enough. Of those, the one with the
    highest mean yield is advised.

    Args:
        thermal: daily `water_temperature` in °C, as for `run_leslie`.
        species: a bundled name, a file or a `Species`. A list adds a `species` dimension.
        settings: the gears, efforts, periods and limits: an `Advice`, or its keys.
        replicates: how many times the IBM runs each rule that it checks. Default: as `run_ibm`.
        options: further arguments of `run_leslie`, such as `lakes`, `parameters` or `forcing`.

    Returns:
        The variables of `yield_curves`, and for each rule `mean_yield` and `ibm_yield` (kg a year
        from the patch), `safe`, `risk` and `unfished_risk`. The advice is `best_gear` and
        `best_fishing_mortality` (per year). `today_gear` and `today_fishing_mortality` come from
        the same search on the first period alone.
    """
    work = partial(_advise_stock, replicates=replicates)
    return for_each_stock(work, thermal, species, settings, options)


def within(limits: Limits, state: xr.Dataset) -> xr.DataArray:
    """Where every limit is kept. A stock that is gone keeps none."""
    kept = state["relative_biomass"] >= (limits.biomass or 0)
    if limits.spawning_potential is not None:
        kept = kept & (state["spawning_potential_ratio"] >= limits.spawning_potential)
    if limits.immature_share is not None:
        kept = kept & ~(state["catch_immature_share"] > limits.immature_share)
    return kept


def all_but(cube: xr.DataArray | xr.Dataset, *kept: str) -> list[str]:
    return [str(dim) for dim in cube.dims if dim not in kept]


class Checks:
    """The IBM's view of a stock's rules. A rule is run when it is first asked for."""

    def __init__(self, stock: StockTrials, curves: xr.Dataset, replicates: int | None) -> None:
        self.stock, self.curves, self.replicates = stock, curves, replicates
        catch = curves["catch_biomass"]
        self.risk = xr.full_like(catch.mean(all_but(catch, *RULE, "period")), np.nan, float)
        self.mean_yield = self.risk.isel(period=0, drop=True).copy()
        self.unfished = stock.ibm([UNFISHED], replicates).isel(harvest=0)
        self.unfished_risk = self._risk(UNFISHED, self.unfished).max()

    def run(self, rules: Sequence[Candidate]) -> None:
        new = [rule for rule in rules if self.mean_yield.loc[rule].isnull()]
        if not new:
            return
        runs = self.stock.ibm(new, self.replicates)
        for position, rule in enumerate(new):
            own = runs.isel(harvest=position)
            self.risk.loc[rule] = self._risk(rule, own).values
            self.mean_yield.loc[rule] = float(own["catch_biomass"].mean())

    def passes(self, rule: Candidate, periods: slice) -> bool:
        self.run([rule])
        return bool(self.risk.loc[rule][periods].max() <= self.stock.settings.max_risk)

    def _risk(self, rule: Candidate, runs: xr.Dataset) -> xr.DataArray:
        state = self._state(runs, self.curves.loc[rule._asdict()])
        broken = (~within(self.stock.settings.limits, state)).mean("replicate")
        return broken.max(all_but(broken, "period")).reset_coords(drop=True)

    def _state(self, runs: xr.Dataset, leslie: xr.Dataset) -> xr.Dataset:
        """The IBM has no spawning potential ratio, so it scales the Leslie engine's.

        Each engine's eggs per recruit are taken over those of its own unfished run, which has the
        same strong and weak year classes.
        """
        relative_to_expected = ratio(
            _eggs_per_recruit(runs, self.unfished),
            _eggs_per_recruit(leslie, self.curves.loc[UNFISHED._asdict()]),
        )
        return runs.assign(
            relative_biomass=ratio(runs["biomass"], self.unfished["biomass"].mean("replicate")),
            spawning_potential_ratio=relative_to_expected * leslie["spawning_potential_ratio"],
        )


def _eggs_per_recruit(fished: xr.Dataset, unfished: xr.Dataset) -> xr.DataArray:
    return ratio(fished["eggs"] * unfished["recruits"], fished["recruits"] * unfished["eggs"])


def _advise_stock(stock: StockTrials, replicates: int | None) -> xr.Dataset:
    curves = stock_curves(stock)
    checks = Checks(stock, curves, replicates)
    chosen: dict[str, Any] = {}
    for name, periods in (("best", slice(None)), ("today", slice(1))):
        mean_yield, safe = judged(curves.isel(period=periods), stock.settings.limits)
        useful = safe & (mean_yield > TOKEN_YIELD * mean_yield.max())
        ladders = _ladders(mean_yield.where(useful))[: stock.settings.checked]
        if name == "best":  # Also those that cannot win, to show the trade-off.
            checks.run([next(iter(ladder)) for ladder in ladders])
        gear, effort = _best_passing(ladders, partial(checks.passes, periods=periods))
        chosen |= {f"{name}_gear": np.array(gear, object), f"{name}_fishing_mortality": effort}
    mean_yield, safe = judged(curves, stock.settings.limits)
    return curves.assign(
        mean_yield=mean_yield,
        safe=safe,
        risk=checks.risk,
        ibm_yield=checks.mean_yield,
        unfished_risk=checks.unfished_risk,
        **chosen,
    )


def judged(curves: xr.Dataset, limits: Limits) -> tuple[xr.DataArray, xr.DataArray]:
    """Each rule's mean yield, and whether it keeps the limits throughout."""
    others = all_but(curves, *RULE)
    return curves["catch_biomass"].mean(others), within(limits, curves).all(others)


def _ladders(yields: xr.DataArray) -> list[dict[Candidate, float]]:
    """For each gear, the yield of its best effort and of those below it. The best gear is first."""
    ladders = []
    for gear, row in yields.to_series().unstack().dropna(how="all").iterrows():
        rungs = row.loc[: row.idxmax()].dropna()[::-1]
        ladders.append({Candidate(gear, effort): value for effort, value in rungs.items()})
    return sorted(ladders, key=lambda ladder: -max(ladder.values()))


def _best_passing(
    ladders: Sequence[Mapping[Candidate, float]], passes: Callable[[Candidate], bool]
) -> Candidate:
    """Risk falls with effort, so bisection finds a gear's highest effort that passes."""
    best, most = Candidate("", np.nan), 0.0
    for ladder in ladders:
        rules = [rule for rule, value in ladder.items() if value > most]
        step = next((n for n, rule in enumerate(rules[:LIKELY]) if passes(rule)), None)
        if step is None:
            step = bisect_left(rules, True, lo=LIKELY, key=passes)
        if step < len(rules):
            best, most = rules[step], ladder[rules[step]]
    return best
