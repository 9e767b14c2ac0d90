"""How hard each fleet fishes in a year, and the rates that follow."""

import numpy as np
from numpy import float32

from climfish.biology.fish import Fish, weight
from climfish.biology.harvest.fishery import Fishery
from climfish.biology.harvest.selection import fleet_rates
from climfish.biology.mortality import baranov
from climfish.numerics.jit import in_place, routine
from climfish.numerics.maths import ZERO, dot

_TOLERANCE = 1e-5  # of a quota; single precision allows little better
_MOST_STEPS = 40


@in_place
def fishing_rates(
    species: np.record,
    fishery: Fishery,
    fish: Fish,
    count: int,
    hidden_cv: float,
    other: np.ndarray,
    landed: np.ndarray,
    scratch: np.ndarray,
) -> tuple[float, float]:
    """Write the rate of landing, and add deaths after release to the natural rate in `other`.

    Returns the fleets' summed effort, and the largest share of a quota that cannot be taken.
    """
    effort, quota = fishery.working[0], fishery.working[1]
    limited = False
    for k in range(effort.size):
        opening = _opening(species, fishery.fleets[k], fish, count, scratch)
        effort[k] = opening * fishery.effort[k]
        quota[k] = opening * fishery.quota[k] if opening else np.inf
        limited |= quota[k] < np.inf
    shortfall = summed = 0.0
    if limited:
        shortfall = _meet_quotas(species, fishery, quota, fish, count, hidden_cv, other, effort)
    for k in range(effort.size):
        if effort[k] > 0:
            own = scratch if summed else landed
            fleet_rates(fishery.fleets[k], effort[k], fish, count, hidden_cv, own, other)
            for i in range(count if summed else 0):
                landed[i] += scratch[i]
            summed += effort[k]
    for i in range(0 if summed else count):
        landed[i] = ZERO
    return summed, shortfall


@in_place
def _opening(
    species: np.record, fleet: np.record, fish: Fish, count: int, scratch: np.ndarray
) -> float:
    """The share of its effort that the biomass at the start of the year allows a fleet."""
    closed, full = fleet.ramp[0], fleet.ramp[1]
    if full == 0:
        return 1.0
    weight(species, fish.log_length, count, scratch)
    biomass = dot(fish.number, scratch, count)
    if closed < biomass < full:
        return (biomass - closed) / (full - closed)
    return 1.0 if biomass >= full else 0.0


@routine
def _meet_quotas(
    species: np.record,
    fishery: Fishery,
    quota: np.ndarray,
    fish: Fish,
    count: int,
    hidden_cv: float,
    natural: np.ndarray,
    effort: np.ndarray,
) -> float:
    """Lower `effort` until no fleet expects to land more than its quota.

    Fleets compete for the same fish, so each is solved in turn until none changes.
    """
    fleets = effort.size
    rows = np.zeros((2 * fleets + 3, count), np.float32)
    landing, losing = rows[:fleets], rows[fleets:]
    rest, worth, scratch = rows[-3], rows[-2], rows[-1]
    most = np.empty(fleets)
    for k in range(fleets):
        fleet_rates(fishery.fleets[k], 1.0, fish, count, hidden_cv, landing[k], losing[k])
        most[k] = effort[k]
    shortfall = 0.0
    for _ in range(_MOST_STEPS if fleets > 1 else 1):
        shortfall = change = 0.0
        for k in range(fleets):
            if quota[k] < np.inf:
                _other_rates(natural, landing, losing, effort, k, rest)
                _worth(species, fishery.fleets[k], fish, worth)
                found, missed = _effort_for(
                    quota[k], most[k], landing[k], losing[k], rest, worth, scratch
                )
                change, shortfall = max(change, abs(found - effort[k])), max(shortfall, missed)
                effort[k] = found
        if change < _TOLERANCE:
            break
    return shortfall


@in_place
def _other_rates(
    natural: np.ndarray,
    landing: np.ndarray,
    losing: np.ndarray,
    effort: np.ndarray,
    left_out: int,
    out: np.ndarray,
) -> None:
    for i in range(out.size):
        out[i] = natural[i]
    for k in range(effort.size):
        if k != left_out:
            for i in range(out.size):
                out[i] += float32(effort[k]) * (landing[k, i] + losing[k, i])


@in_place
def _worth(species: np.record, fleet: np.record, fish: Fish, out: np.ndarray) -> None:
    """What each entry counts toward the fleet's quota if all of it is landed."""
    weight(species, fish.log_length, out.size, out)
    for i in range(out.size):
        out[i] = fish.number[i] * out[i] if fleet.quota_in_kg else fish.number[i]


@in_place
def _effort_for(
    quota: float,
    most: float,
    landing: np.ndarray,
    losing: np.ndarray,
    rest: np.ndarray,
    worth: np.ndarray,
    scratch: np.ndarray,
) -> tuple[float, float]:
    """The effort up to `most` that lands the quota, and the share of it that is missed.

    Landings rise with effort, so false position (Illinois) keeps the root bracketed.
    """
    low, high = 0.0, most
    under, over = -quota, 0.0  # landings less the quota, at the two ends
    effort = most
    last_moved = 0  # 1 for the high end, -1 for the low
    for step in range(_MOST_STEPS if quota > 0 else 0):
        rate = float32(effort)
        for i in range(scratch.size):
            scratch[i] = baranov(rest[i] + rate * losing[i], rate * landing[i])[1]
        excess = dot(worth, scratch, scratch.size) - quota
        if abs(excess) <= _TOLERANCE * quota:
            break
        if excess > 0:
            high, over = effort, excess
            if last_moved > 0:
                under /= 2
            last_moved = 1
        elif step == 0:
            return most, -excess / quota
        else:
            low, under = effort, excess
            if last_moved < 0:
                over /= 2
            last_moved = -1
        effort = low - under * (high - low) / (over - under)
    return effort if quota > 0 else 0.0, 0.0
