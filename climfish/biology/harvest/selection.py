"""Which fish a fleet takes, and which of those it keeps."""

import numpy as np
from numpy import float32

from climfish.biology.fish import Fish
from climfish.numerics.jit import in_place, inlined
from climfish.numerics.maths import ONE, ZERO, exp, logistic

_KNIFE_EDGE = 1e-9


@in_place
def fleet_rates(
    fleet: np.record,
    effort: float,
    fish: Fish,
    count: int,
    hidden_cv: float,
    landed: np.ndarray,
    lost: np.ndarray,
) -> None:
    """Write the rate at which fish are landed, and add that at which they die after release.

    `hidden_cv` is the relative spread of lengths among the fish of one entry. It softens the edge
    of a length limit, which would otherwise take all of them or none.
    """
    _select(fleet, float32(effort), fish, count, landed)
    if fleet.releases:
        sharpness = float32(np.pi / np.sqrt(3) / max(hidden_cv, _KNIFE_EDGE))
        shortest, longest = fleet.kept[0], fleet.kept[1]
        safe_from, safe_to, dying = fleet.protected[0], fleet.protected[1], fleet.release_mortality
        for i in range(count):
            length = fish.length[i]
            kept = _between(length, shortest, longest, sharpness)
            kept *= ONE - _between(length, safe_from, safe_to, sharpness)
            lost[i] += landed[i] * (ONE - kept) * dying
            landed[i] *= kept


@in_place
def _select(fleet: np.record, effort: float32, fish: Fish, count: int, out: np.ndarray) -> None:
    """Effort times selection: logistic in length, or a sum of bells in log length."""
    if fleet.meshes == 0:
        steepness, midpoint = fleet.steepness, fleet.midpoint
        for i in range(count):
            out[i] = effort * logistic(steepness * (fish.length[i] - midpoint))
        return
    for i in range(count):
        out[i] = ZERO
    curvature = float32(-0.5 / fleet.spread**2)
    for mesh in range(fleet.meshes):
        mode, height = fleet.log_modes[mesh], effort * fleet.heights[mesh]
        for i in range(count):
            gap = fish.log_length[i] - mode
            out[i] += height * exp(curvature * gap * gap)


@inlined
def _between(length: float32, low: float32, high: float32, sharpness: float32) -> float32:
    steepness = sharpness / length
    return logistic(steepness * (length - low)) - logistic(steepness * (length - high))
