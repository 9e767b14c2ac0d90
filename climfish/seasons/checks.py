"""Refusing water temperatures that must not be simulated through."""

import numpy as np

from climfish.core.constants import COLDEST_WATER, WARMEST_WATER
from climfish.core.cubes import refuse_gaps
from climfish.core.errors import LakeError


def check_water(water: np.ndarray, lakes: np.ndarray, days: np.ndarray) -> None:
    """Raise, naming lake and date, for a missing or impossible value in a block (time last)."""
    if water.size == 0 or (water.min() >= COLDEST_WATER and water.max() <= WARMEST_WATER):
        return
    refuse_gaps(water, lakes, days, "water_temperature")
    names, water = np.broadcast_arrays(np.asarray(lakes)[..., None], water)
    first = tuple(np.argwhere((water < COLDEST_WATER) | (water > WARMEST_WATER))[0])
    reason = (
        f"water_temperature is {water[first]:g} on {days[first[-1]]}, which lake water cannot be "
        "in °C. Convert kelvin, and replace missing-value marks."
    )
    raise LakeError({str(names[first]): reason})
