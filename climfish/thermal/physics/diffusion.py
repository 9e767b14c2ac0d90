"""Turbulent diffusion, with a diffusivity that falls as 1 / N, the buoyancy frequency."""

import numpy as np

from climfish.core.constants import DAY, GRAVITY, WATER_DENSITY
from climfish.numerics.jit import inlined, routine
from climfish.numerics.maths import dot
from climfish.thermal.physics.column import WaterColumn
from climfish.thermal.physics.constants import Constants
from climfish.thermal.physics.fresh_water import MOLECULAR, density

# A summer's N, s-1, and its integral over the basin, m/s. They only set the constants' scale.
TYPICAL_FREQUENCY, TYPICAL_STRATIFICATION = 0.01, 0.2


@routine
def diffuse(
    water: np.ndarray,
    column: WaterColumn,
    power: float,
    covered: bool,
    constants: Constants,
    links: np.ndarray,
) -> float:
    """A day's diffusion. `power` is the wind's, u*³. Returns the heat lost to ice above, K·m.

    The more stratified the whole basin is, the less of the wind's power each depth gets.
    `links` is room to work in.
    """
    faces = water.size - 1
    for i in range(faces):
        gradient = (density(water[i + 1]) - density(water[i])) * column.nearness[i]
        stability = max(GRAVITY / WATER_DENSITY * gradient, 0.0)
        links[i] = np.sqrt(stability + constants.least_stability)
    if covered:
        strength = constants.diffusion_under_ice * TYPICAL_FREQUENCY
        to_ice = (MOLECULAR + constants.diffusion_under_ice) * DAY / column.centres[0]
    else:
        stratification = dot(links, column.volume, faces)
        strength = constants.diffusion * power / np.sqrt(stratification * TYPICAL_STRATIFICATION)
        to_ice = 0.0
    for i in range(faces):
        links[i] = (MOLECULAR + strength / links[i]) * DAY * column.area[i + 1] * column.nearness[i]
    links[faces] = 0.0
    _solve(water, column.volume, links, to_ice)
    return to_ice * water[0]


@inlined
def _solve(water: np.ndarray, volume: np.ndarray, links: np.ndarray, to_ice: float) -> None:
    """A backward Euler step (Thomas's algorithm), with 0 °C above the top. Spoils `links`."""
    held, carried = to_ice, 0.0
    for i in range(water.size):
        held += volume[i]
        inverse = 1 / (held + links[i])
        water[i] = (volume[i] * water[i] + carried) * inverse
        carried = links[i] * water[i]
        links[i] *= inverse
        held *= links[i]
    lower = 0.0
    for i in range(water.size - 1, -1, -1):
        lower = water[i] = water[i] + links[i] * lower
