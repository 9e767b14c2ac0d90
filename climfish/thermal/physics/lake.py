"""One lake under one series of weather, in plain arrays."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from climfish.core.constants import ICE_DENSITY, KELVIN
from climfish.thermal.physics.column import WaterColumn, build_column, light_shares
from climfish.thermal.physics.constants import Constants
from climfish.thermal.physics.kernel import ICE, YEAR, Site, simulate

SCALE_HEIGHT_M = 8400.0  # of the air's pressure
THICKEST_ICE_M = 4.0  # Assumed. On lakes that never thaw, sublimation holds the ice near this.


class Lake(NamedTuple):
    """The fields are named as in the lake table."""

    area_share: np.ndarray
    max_depth_m: float
    area_km2: float
    extinction_per_m: float
    elevation_m: float
    latitude: float
    longitude: float


class LakeStates(NamedTuple):
    column: WaterColumn
    profiles: np.ndarray  # °C by day and layer
    ice: np.ndarray  # m by day


def run_lake(
    lake: Lake,
    weather: np.ndarray,
    parameters: Mapping[str, float],
    constants: Constants = Constants(),  # noqa: B008
) -> LakeStates:
    """The rows of `weather` are tas, pr, rsds, rlds, sfcWind and hurs."""
    column = build_column(lake.max_depth_m, lake.area_share)
    lake, weather = adjusted(lake, weather, parameters)
    constants = constants._replace(
        stirring=constants.stirring * parameters["mixing_factor"],
        diffusion=constants.diffusion * parameters["diffusion_factor"],
    )
    profiles, cover = run_column(column, lake, weather, constants)
    return LakeStates(column, profiles, cover[ICE] / ICE_DENSITY)


def adjusted(
    lake: Lake, weather: np.ndarray, parameters: Mapping[str, float]
) -> tuple[Lake, np.ndarray]:
    """The lake and its weather after the parameters that any lake model can take."""
    weather = np.array(weather, np.float32, order="C")
    tas, pr, rsds, rlds, wind, _ = weather
    if offset := float(parameters["air_offset"]):
        rlds *= np.square(np.square(1 + offset / tas))
        tas += offset
    pr *= float(parameters["snow_factor"])
    rsds *= float(parameters["shortwave_factor"])
    wind *= float(parameters["wind_factor"])
    extinction = lake.extinction_per_m * parameters["extinction_factor"]
    return lake._replace(extinction_per_m=extinction), weather


def run_column(
    column: WaterColumn, lake: Lake, weather: np.ndarray, constants: Constants
) -> tuple[np.ndarray, np.ndarray]:
    """The kernel's `profiles` and `cover`."""
    days = weather.shape[1]
    site = Site(
        fetch=1000 * float(np.sqrt(lake.area_km2)),
        mean_depth=float(column.volume.sum()),
        pressure=float(np.exp(-lake.elevation_m / SCALE_HEIGHT_M)),
        most_ice=ICE_DENSITY * min(float(lake.max_depth_m), THICKEST_ICE_M),
        light=light_shares(column, lake.extinction_per_m, constants.penetrating),
        light_under_ice=light_shares(column, lake.extinction_per_m, 1.0),
        start=first_guess(weather[0]),
        spin_up=spin_up_years(lake.max_depth_m, days),
    )
    profiles, cover = np.empty((days, column.volume.size), np.float32), np.empty((3, days))
    simulate(weather, column, site, constants, profiles, cover)
    return profiles, cover


def first_guess(tas: np.ndarray) -> float:
    """°C of the whole lake before its spin-up. Deep water remembers the coldest season."""
    return max(4.0, float(np.sort(tas[:YEAR])[: YEAR // 4].mean(dtype=float)) - KELVIN + 3)


def spin_up_years(max_depth: float, days: int) -> int:
    """Deep lakes forget their start slowly. Less than a year of weather cannot be repeated."""
    return min(2 + int(max_depth // 40), 20) if days >= YEAR else 0
