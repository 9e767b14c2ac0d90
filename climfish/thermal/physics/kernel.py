"""The lake model's daily loop."""

from typing import NamedTuple

import numpy as np

from climfish.core.constants import DAY, GRAVITY, KELVIN, WATER_DENSITY
from climfish.numerics.jit import inlined, kernel, reduction
from climfish.thermal.physics.column import WaterColumn
from climfish.thermal.physics.constants import Constants
from climfish.thermal.physics.diffusion import diffuse
from climfish.thermal.physics.fresh_water import MELTS, WARMS
from climfish.thermal.physics.ice import breakable, weather_ice
from climfish.thermal.physics.mixing import mix_surface, overturn
from climfish.thermal.physics.surface import Air, open_exchange, saturation

YEAR = 365

# Assumed.
ALBEDO = 0.07
FRICTION = 1.25e-3  # the water's friction velocity for each m/s of wind
LONGEST_TILT_M = 1e4  # In wider lakes the Earth's rotation limits the tilt.
SEDIMENT_DEPTH = 4.0  # m of water that hold as much heat as the bed
ALL_RAIN, ALL_SNOW = 2.0, 0.0  # °C

# The rows of a run's `cover`: ice and snow in kg m-2, and heat from air and bed in K·m a day.
ICE, SNOW, GAINED = range(3)


class Site(NamedTuple):
    """What the loop needs of a lake, beside its layers."""

    fetch: float  # m
    mean_depth: float
    pressure: float  # as a share of that at sea level
    most_ice: float  # kg m-2
    light: np.ndarray  # each layer's share of the light in open water
    light_under_ice: np.ndarray
    start: float  # °C
    spin_up: int  # years of the first year's weather


@kernel
def simulate(
    weather: np.ndarray,
    column: WaterColumn,
    site: Site,
    constants: Constants,
    profiles: np.ndarray,
    cover: np.ndarray,
) -> None:
    """Fill `profiles` (day, layer) and `cover` (row, day) with the state at each day's end.

    The rows of `weather` are tas, pr, rsds, rlds, sfcWind and hurs.
    """
    water = np.full(column.volume.size, site.start)
    sediment, scratch = water.copy(), np.empty_like(water)
    ice = snow = 0.0
    for step in range(-site.spin_up * YEAR, weather.shape[1]):
        day = step if step >= 0 else step % YEAR
        wind = np.sqrt(np.float64(weather[4, day]) ** 2 + constants.gust**2)
        air = _air(weather, day, wind, site, constants)
        power = (FRICTION * wind) ** 3 * site.fetch / (site.fetch + constants.mixing_fetch)
        covered = ice > breakable(air, power, constants)
        if covered:
            ice, snow, light, gain = weather_ice(ice, snow, air, constants)
            gained = _warm(water, sediment, column, light, site.light_under_ice, constants)
            gained += WARMS * gain
        else:
            start, light = water[0], (1 - ALBEDO) * air.shortwave
            gained = _warm(water, sediment, column, light, site.light, constants)
            gain, slope = open_exchange(air, start, light, site.mean_depth, constants)
            # Snow and broken ice are stirred in, and what the water cannot melt closes again.
            heat = WARMS * gain - (ice + snow + air.snowfall) / MELTS
            energy, tilt = _stirring(wind, power, site, constants)
            surface, frozen = mix_surface(water, column, start, heat, WARMS * slope, energy, tilt)
            ice, snow = frozen * MELTS, 0.0
            gained += WARMS * (gain - slope * (surface - start))
        gained -= air.snowfall / MELTS
        ice -= MELTS * diffuse(water, column, power, covered, constants, scratch)
        if ice <= 0:
            ice, snow = _melt_out(water, column, ice + snow), 0.0
        gained += max(ice - site.most_ice, 0.0) / MELTS  # The thickest ice loses no more heat.
        ice = min(ice, site.most_ice)
        overturn(water, column)
        if step >= 0:
            for i in range(water.size):
                profiles[day, i] = water[i]
            cover[ICE, day], cover[SNOW, day], cover[GAINED, day] = ice, snow, gained


@inlined
def _air(weather: np.ndarray, day: int, wind: float, site: Site, constants: Constants) -> Air:
    temperature = weather[0, day] - KELVIN
    snowing = min(max((ALL_RAIN - temperature) / (ALL_RAIN - ALL_SNOW), 0.0), 1.0)
    return Air(
        temperature,
        weather[5, day] / 100 * saturation(temperature),
        site.pressure,
        wind * site.fetch / (site.fetch + constants.evaporation_fetch),
        max(np.float64(weather[2, day]), np.float64(0)),
        np.float64(weather[3, day]),
        max(weather[1, day] * DAY, 0.0) * snowing,
    )


@inlined
def _stirring(wind: float, power: float, site: Site, constants: Constants) -> tuple[float, float]:
    """The `energy` and `tilt` that `mix_surface` takes."""
    tilt = constants.tilting * (FRICTION * wind) ** 2 * min(site.fetch, LONGEST_TILT_M)
    return constants.stirring * WATER_DENSITY * power * DAY, tilt * WATER_DENSITY / GRAVITY


@reduction
def _warm(
    water: np.ndarray,
    sediment: np.ndarray,
    column: WaterColumn,
    light: float,
    shares: np.ndarray,
    constants: Constants,
) -> float:
    """Add a day's light, and heat from the bed that each layer touches. Returns their sum, K·m."""
    rate = WARMS * constants.sediment_exchange
    total = 0.0
    for i in range(water.size):
        bed = max(column.area[i] - column.area[i + 1], 0.0)
        # Implicit in the water's temperature: a thin layer would overshoot the bed's.
        warming = WARMS * light * shares[i] + rate * bed * (sediment[i] - water[i])
        warming /= column.volume[i] + rate * bed
        water[i] += warming
        from_bed = rate * (sediment[i] - water[i])
        sediment[i] -= from_bed * (1 / SEDIMENT_DEPTH)
        total += from_bed * bed
    return total + WARMS * light


@inlined
def _melt_out(water: np.ndarray, column: WaterColumn, frozen: float) -> float:
    """The ice left when the cover has melted through; any heat left over warms the water."""
    water[0] -= min(frozen, 0.0) / (MELTS * column.volume[0])
    return max(frozen, 0.0)
