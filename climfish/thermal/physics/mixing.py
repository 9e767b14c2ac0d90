"""The mixed layer, which wind and convection deepen, and overturn below it."""

import numpy as np

from climfish.core.constants import GRAVITY
from climfish.numerics.jit import inlined, routine
from climfish.thermal.physics.column import WaterColumn
from climfish.thermal.physics.fresh_water import DENSEST, density

# Assumed.
CONVECTIVE_EFFICIENCY = 0.1  # share of the energy of sinking water that lifts other water
GREATEST_SHEAR_GAIN = 20.0


@routine
def mix_surface(
    water: np.ndarray,
    column: WaterColumn,
    start: float,
    gain: float,
    coupling: float,
    energy: float,
    tilt: float,
) -> tuple[float, float]:
    """Exchange a day's heat with the air through the mixed layer, solving for both together.

    The lake gains `gain` K·m if its surface stays at `start`, and `coupling` less for each K that
    it ends above. `energy` is the wind's work, J m-2; `tilt` is as in `_lifting`. Returns the
    surface's temperature, and the heat that freezing must make up, K·m.
    """
    volume = column.volume[0]
    heat, moment = volume * water[0] + gain + coupling * start, volume * column.centres[0]
    layers = 1
    while layers < water.size:
        mixed = max(heat / (volume + coupling), 0.0)
        below, joining = water[layers], column.volume[layers]
        contrast = density(below) - density(mixed)
        work = GRAVITY * contrast * (column.centres[layers] * volume - moment)
        work *= joining / (volume + joining)
        if contrast <= 0:
            work *= CONVECTIVE_EFFICIENCY
        elif _passed_densest(start, mixed, below):
            work = 0.0
        else:
            work *= _lifting(contrast * column.edges[layers] ** 2, tilt, column.area[layers])
        if work > energy:
            part = energy / work
            heat, volume = heat + part * joining * below, volume + part * joining
            water[layers] += part * (max(heat / (volume + coupling), 0.0) - below)
            break
        energy -= work
        heat, volume = heat + joining * below, volume + joining
        moment += joining * column.centres[layers]
        layers += 1
    mixed = max(heat / (volume + coupling), 0.0)
    for i in range(layers):
        water[i] = mixed
    return mixed, max(-heat, 0.0)


@inlined
def _passed_densest(start: float, mixed: float, below: float) -> bool:
    """Whether the surface went through 4 °C today, and so sank into the water it left behind."""
    return (start - DENSEST) * (mixed - DENSEST) < 0 < (start - DENSEST) * (below - DENSEST)


@inlined
def _lifting(resistance: float, tilt: float, area: float) -> float:
    """The wind's work spent on each joule of lifting.

    Only the wind over water this deep helps. Shear adds to it when the wind can tilt the
    interface, that is when `resistance` (Δρ·h²) is small beside `tilt`: a low Wedderburn number.
    """
    return (resistance + tilt / GREATEST_SHEAR_GAIN) / ((resistance + tilt) * area)


@routine
def overturn(water: np.ndarray, column: WaterColumn) -> None:
    """Mix every run of layers in which denser water lies on lighter."""
    lower = 1
    while lower < water.size:
        if _sinks(water[lower - 1], water[lower]):
            lower = _mix_run(water, column, lower)
        lower += 1


@inlined
def _sinks(upper: float, lower: float) -> bool:
    return density(upper) > density(lower) + 1e-9


@inlined
def _mix_run(water: np.ndarray, column: WaterColumn, seed: int) -> int:
    """Widen a mixed run from one layer until it is stable at both ends; return its last layer."""
    first = last = seed
    volume, mixed = column.volume[seed], water[seed]
    while True:
        if first > 0 and _sinks(water[first - 1], mixed):
            joining = first = first - 1
        elif last + 1 < water.size and _sinks(mixed, water[last + 1]):
            joining = last = last + 1
        else:
            break
        volume += column.volume[joining]
        mixed += (water[joining] - mixed) * (column.volume[joining] / volume)
    for i in range(first, last + 1):
        water[i] = mixed
    return last
