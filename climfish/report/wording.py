"""Numbers and changes in plain words."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import xarray as xr

from climfish.plot.cases import harvest_name, scenario_name

MISSING = "–"
SCENARIOS_TOLD = 3  # Of more, a sentence has the two extremes.
NAMES_LISTED = 5


class Wording(NamedTuple):
    """How to speak of a variable. One in per cent is told by its relative change."""

    title: str
    name: str
    rises: str
    falls: str
    units: str
    digits: int = 0

    @property
    def keys(self) -> list[str]:
        """Its change and the ends of the interval, among the results of `analysis.change`."""
        if self.units == "%":
            return ["relative_change", "relative_low", "relative_high"]
        return ["change", "change_low", "change_high"]

    def scaled(self, values: Iterable[float]) -> list[float]:
        """As they are written. Nothing falls by more than all of it."""
        numbers = np.array([float(value) for value in values])
        return list(100 * np.maximum(numbers, -1) if self.units == "%" else numbers)

    def estimate(self, found: xr.Dataset) -> list[float]:
        return self.scaled(found[key].item() for key in self.keys)


CLIMATE = {
    "water_annual": Wording("Water temperature", "the water", "warms", "cools", "°C", 1),
    "growing_season_length": Wording(
        "Growing season", "the growing season", "lengthens", "shortens", "days"
    ),
    "ice_duration": Wording("Ice cover", "ice cover", "lengthens", "shortens", "days"),
    "air_summer": Wording("Summer air temperature", "the summer air", "warms", "cools", "°C", 1),
}
BIOMASS = Wording("Biomass", "biomass", "rises", "falls", "%")
YIELD = Wording("Yield", "the yield", "rises", "falls", "%")


def number(value: float, digits: int = 0, *, sign: bool = False) -> str:
    if not np.isfinite(value):
        return MISSING
    rounded = round(float(value), digits) + 0.0  # not -0
    return f"{rounded:{'+' if sign and rounded else ''},.{digits}f}".replace("-", "−")


def amount(value: float) -> str:
    """To about three figures."""
    return number(value, 0 if value >= 100 or value == 0 else 1 if value >= 10 else 2)


def percent(share: float) -> str:
    """A share, which is never rounded to none or all."""
    if 0 < share < 0.005 or 0.995 <= share < 1:
        return "under 1 %" if share < 0.5 else "over 99 %"
    return f"{number(100 * share)} %"


def with_interval(values: Sequence[float], digits: int, units: str = "") -> str:
    """'+3 % (+1 to +5)', from a value and the ends of its interval."""
    value, low, high = (number(one, digits, sign=True) for one in values)
    return value if value == MISSING else f"{value} {units}".strip() + _bracket(low, high)


def _bracket(low: str, high: str) -> str:
    """Nothing for an interval that is missing, or too narrow to show."""
    return "" if low == high else f" ({low} to {high})"


def listed(names: Iterable[object], most: int | None = NAMES_LISTED) -> str:
    words = list(map(str, names))
    if most and len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def sentence(text: str) -> str:
    return text and f"{capitalised(text)}."


def at_harvest(label: object) -> str:
    if isinstance(label, str):
        return f"with the rule “{label}”"
    return f"at {harvest_name(label)}" if label else "without fishing"


def under(found: xr.Dataset | xr.DataArray, position: int) -> str:
    """' under RCP8.5', or nothing where there is no other scenario to tell it from."""
    labels = found["scenario"].values
    return f" under {scenario_name(labels[position])}" if labels.size > 1 else ""


def told_scenarios(changes: np.ndarray) -> list[int]:
    """The positions of the scenarios that a sentence has room for."""
    known = np.flatnonzero(np.isfinite(changes))
    if known.size <= SCENARIOS_TOLD:
        return known.tolist()
    return known[np.argsort(changes[known], kind="stable")[[0, -1]]].tolist()


def describe_change(quantity: Wording, found: xr.Dataset) -> str:
    """'biomass rises by 9 % (7 to 11) under A and by …', from changes over `scenario`; or ''."""
    positions = told_scenarios(found[quantity.keys[0]].values)
    clauses = [_clause(quantity, *quantity.estimate(found.isel(scenario=at))) for at in positions]
    parts = [
        f"{verb if verb != before else ''} {size}{under(found, at)}".strip()
        for at, ((before, _), (verb, size)) in zip(
            positions, pairwise([("", ""), *clauses]), strict=True
        )
    ]
    others = ", with the other scenarios between" * (found.sizes["scenario"] > SCENARIOS_TOLD)
    return f"{quantity.name} {listed(parts)}{others}" if parts else ""


def _clause(quantity: Wording, change: float, low: float, high: float) -> tuple[str, str]:
    """The verb, and the size with its interval."""
    digits = quantity.digits + (abs(change) < 10**-quantity.digits)
    if low <= 0 <= high or change == 0:
        return "shows no clear change,", with_interval((change, low, high), digits, quantity.units)
    verb = quantity.rises if change > 0 else quantity.falls
    return verb, f"by {size_of((change, low, high), digits, quantity.units)}"


def size_of(values: Sequence[float], digits: int, units: str) -> str:
    """'3 % (1 to 5)', of a change in either direction whose interval leaves out 0."""
    size, *ends = np.abs(values)
    low, high = (number(end, digits) for end in sorted(ends))
    return f"{number(size, digits)} {units}{_bracket(low, high)}"
