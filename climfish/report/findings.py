"""What a run found, in sentences."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from climfish.plot.cases import harvest_name
from climfish.plot.periods import span
from climfish.report.content import Part, points_of
from climfish.report.overview import Overview, changes, is_short
from climfish.report.stores import ensemble_dims
from climfish.report.wording import (
    BIOMASS,
    CLIMATE,
    YIELD,
    Wording,
    amount,
    at_harvest,
    describe_change,
    listed,
    number,
    percent,
    sentence,
    size_of,
    under,
    with_interval,
)

USUAL_AGE = 4  # The studies report length at this age.
_ON_RATES = " F is the yearly fishing mortality of the fish that are large enough to be caught."


def lead(run: Overview) -> Iterator[Part]:
    """The whole run in a sentence or two."""
    if not run.computed:
        yield Part(text="No lake could be computed. The reasons are below.", look="lead")
    elif not run.periods:
        yield Part(text="The run is too short to show a change.", look="lead")
    elif run.states:
        doubt = "So short a run cannot tell this from the weather." if is_short(run.fish) else ""
        yield Part(text=" ".join(filter(None, [_tally(run), _net_loss(run), doubt])), look="lead")


def _tally(run: Overview) -> str:
    found = run.measure("biomass").isel(scenario=run.strongest, harvest=0)
    change, low, high = (found[key].values.ravel() for key in BIOMASS.keys)
    unclear = (low <= 0) & (high >= 0) | (change == 0)
    total = int(np.isfinite(change).sum())
    clauses = [
        f"{verb}{_by(change[which]) if sized else ''}{_among(int(which.sum()), total)}"
        for verb, which, sized in (
            ("falls", (change < 0) & ~unclear, True),
            ("rises", (change > 0) & ~unclear, True),
            ("shows no clear change", np.isfinite(change) & unclear, False),
        )
        if which.any()
    ]
    harvest, (baseline, future) = at_harvest(found["harvest"].item()), _spans(run)
    if not clauses:
        return sentence(f"{harvest}, no stock has any fish in {baseline}")
    when = f"from {baseline} to {future}{under(run.states, run.strongest)}"
    return sentence(f"{when}, biomass {harvest} {listed(clauses)}")


def _net_loss(run: Overview) -> str:
    lost = run.states["vulnerability"].isel(scenario=run.strongest, harvest=run.heaviest)
    shares = lost.values[np.isfinite(lost.values)]
    if not (run.heaviest and shares.size):
        return ""
    ends = dict.fromkeys(
        f"{number(100 * abs(share))} % {'below' if share > 0 else 'above'}"
        for share in (shares.max(), shares.min())
    )
    size = "between {} and {}".format(*ends) if len(ends) > 1 else next(iter(ends))
    return sentence(f"{at_harvest(lost['harvest'].item())}, it ends {size} that starting level")


def _among(some: int, total: int) -> str:
    if some == total:
        return {1: "", 2: " in both stocks"}.get(total, f" in all {total:,} stocks")
    return f" in {some:,} of {total:,} stocks"


def _by(shares: np.ndarray) -> str:
    ends = dict.fromkeys(number(100 * end) for end in (abs(shares).min(), abs(shares).max()))
    return f" by {' to '.join(ends)} %"


def _spans(run: Overview) -> list[str]:
    return [span(period) for period in run.periods or ()]


def lake_findings(run: Overview) -> Iterator[Part]:
    """A card for each lake that is shown."""
    if not (run.periods and run.shown):
        return
    for lake in run.shown:
        topics = {"Climate": _climate(run, lake)}
        topics |= {name: _stock(run, lake, name) for home, name in run.stocks if home == lake}
        yield Part(lake, points=points_of(topics), look="card")
    rates = any(isinstance(one, float) and one for one in run.fish.indexes.get("harvest", ()))
    yield Part(text=_how_sure(run) + _ON_RATES * rates, look="aside")


def _how_sure(run: Overview) -> str:
    compared = "Changes are from the mean of {} to that of {}.".format(*_spans(run))
    if is_short(run.fish or run.climate):
        return f"{compared} So few years give no interval: the changes may be nothing but weather."
    return (
        f"{compared} Brackets hold 95 % intervals for the luck of the weather and of the fish. "
        "They leave out error in the models and their parameters, which is likely to be larger."
    )


def _climate(run: Overview, lake: str) -> Iterator[str]:
    for position, (name, every) in enumerate(run.climate_changes.items()):
        found = every.sel(lake=lake)
        if name == "ice_duration" and (found["baseline"] + found["future"] == 0).all():
            yield "There is no ice in either period."
        elif words := describe_change(CLIMATE[name], found):
            runs = "" if position else _ensemble(run, CLIMATE[name], found, run.indices[name])
            yield sentence(words) + runs


def _ensemble(run: Overview, quantity: Wording, found: xr.Dataset, source: xr.DataArray) -> str:
    """The range of the single runs that a change is the mean of, as a further sentence."""
    keys = [f"{end}_{quantity.keys[0]}" for end in ("least", "most")]
    if keys[0] not in found:
        return ""
    ends = quantity.scaled(found[key].values[run.strongest] for key in keys)
    low, high = (number(end, quantity.digits, sign=True) for end in ends)
    varied = (dim for dim in ensemble_dims(source) if source.sizes[dim] > 1)
    kinds = {f"{run.member}s" if dim == "member" else "parameter values" for dim in varied}
    text = f" Single {listed(sorted(kinds))} give {low} to {high} {quantity.units}"
    return f"{text}{under(found, run.strongest)}." if np.isfinite(ends).all() else ""


def _stock(run: Overview, lake: str, species: str) -> Iterator[str]:
    stock = {"lake": lake, "species": species}
    biomass = run.measure("biomass").sel(stock)
    first = biomass.isel(harvest=0)
    harvest = at_harvest(first["harvest"].item())
    if words := describe_change(BIOMASS, first):
        yield sentence(f"{harvest}, {words}") + _ensemble(run, BIOMASS, first, run.fish["biomass"])
        yield _length(run.lengths["length_at_age"].sel(stock))
    else:
        yield sentence(f"{harvest}, the stock has no fish in {_spans(run)[0]}")
    yield _fishing(run, run.measure("fishing").sel(stock))
    yield _yield(run, run.measure("yield").sel(stock))
    yield _extinction(run, biomass["gone"])


def _length(lengths: xr.DataArray) -> str:
    """At the usual age, or at the oldest below it that has fish in most years."""
    filled = lengths.notnull().mean([dim for dim in lengths.dims if dim != "age"])
    ages = lengths["age"].values[(filled.values > 0.5) & (lengths["age"].values <= USUAL_AGE)]
    if not ages.size:
        return ""
    quantity = Wording("Length", f"length at age {ages[-1]}", "rises", "falls", "cm", 1)
    return sentence(describe_change(quantity, changes(lengths.sel(age=ages[-1], drop=True))))


def _fishing(run: Overview, effects: xr.Dataset) -> str:
    effect = effects.isel(scenario=run.strongest, harvest=run.heaviest)
    change, low, high = estimate = BIOMASS.estimate(effect)
    if not (run.heaviest and np.isfinite(change)):
        return ""
    other, first = (at_harvest(effects["harvest"].values[at]) for at in (run.heaviest, 0))
    if low <= 0 <= high or change == 0:
        size = f"does not clearly differ from that {first}: {with_interval(estimate, 0, '%')}"
    else:
        size = f"is {size_of(estimate, 0, '%')} {'higher' if change > 0 else 'lower'} than {first}"
    return f"In {_spans(run)[1]}{under(effects, run.strongest)}, biomass {other} {size}."


def _yield(run: Overview, yields: xr.Dataset) -> str:
    future = yields["future"].isel(scenario=run.strongest).fillna(0).values
    if not future.any():
        return ""
    labels, best = yields["harvest"].values, int(future.argmax())
    words = describe_change(YIELD, yields.isel(harvest=best))
    if (future > 0).sum() == 1:
        return words and sentence(f"{at_harvest(labels[best])}, {words}")
    name = f"“{labels[best]}”" if isinstance(labels[best], str) else harvest_name(labels[best])
    highest = labels.dtype.kind == "f" and bool(labels[best] == labels.max())
    return (
        f"The largest yield is then {amount(future[best])} kg a year, with {name}"
        f"{' (the highest rate tried)' if highest else ''}."
    )


def _extinction(run: Overview, gone: xr.DataArray) -> str:
    shares = gone.fillna(0).transpose("scenario", "harvest").values
    if not shares.any():
        return ""
    scenario = max(range(len(shares)), key=lambda at: (shares[at].max(), at == run.strongest))
    cases = [
        f"{percent(share)} of the runs {at_harvest(label)}"
        for label, share in zip(gone["harvest"].values, shares[scenario], strict=True)
        if share
    ]
    year = run.fish["year"].values[-1]
    return f"By {year}{under(gone, scenario)}, the stock has died out in {listed(cases)}."
