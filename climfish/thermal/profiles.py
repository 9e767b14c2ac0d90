"""The few daily series that stand for whole temperature profiles."""

from functools import partial
from typing import NamedTuple

import numpy as np
import xarray as xr

from climfish.core.broadcasting import Cell, Input, Output, map_cells
from climfish.core.constants import GRAVITY
from climfish.numerics.jit import inlined, kernel
from climfish.thermal.inputs import lakes_of
from climfish.thermal.physics.column import WaterColumn, build_column
from climfish.thermal.physics.fresh_water import density


class Summaries(NamedTuple):
    """Each is over the days."""

    water_temperature: np.ndarray
    surface_temperature: np.ndarray
    bottom_temperature: np.ndarray
    daily_thermocline_depth: np.ndarray
    daily_schmidt_stability: np.ndarray


SUMMARIES = Summaries._fields
LEAST_CONTRAST = 0.1  # °C by which the surface must be warmer than the bottom for a thermocline


def summarise_profiles(profiles: xr.DataArray, lakes: xr.Dataset | None) -> xr.Dataset:
    """The `SUMMARIES` of profiles over depth and time. Schmidt stability needs the basins."""
    profiles = profiles.sortby("depth")
    depths = profiles["depth"].values.astype(float)
    max_depth, area_share = xr.DataArray(depths[-1]), xr.DataArray(np.ones(2), dims="depth_share")
    if lakes is not None:
        lakes = lakes_of(profiles.to_dataset(name="profiles"), lakes)
        max_depth, area_share = lakes["max_depth_m"], lakes["area_share"]
    inputs = {
        "measured": Input(profiles, ("time", "depth")),
        "max_depth": Input(max_depth),
        "area_share": Input(area_share, ("depth_share",)),
    }
    outputs = dict.fromkeys(SUMMARIES, Output(("time",)))
    sizes = {"time": profiles.sizes["time"]}
    summaries = map_cells(partial(_summarise_measured, depths), inputs, outputs, sizes)
    return summaries.drop_vars("daily_schmidt_stability") if lakes is None else summaries


def _summarise_measured(depths: np.ndarray, cell: Cell, out: dict[str, np.ndarray]) -> None:
    measured = cell["measured"]
    column = build_column(float(cell["max_depth"]), cell["area_share"])
    layered = np.full((len(measured), column.centres.size), np.nan, np.float32)
    for day, known in enumerate(np.isfinite(measured)):
        if known.sum() > 1:
            layered[day] = np.interp(column.centres, depths[known], measured[day, known])
    summarise(layered, column, column.volume / column.volume.sum(), out)


def summarise(
    profiles: np.ndarray, column: WaterColumn, habitat: np.ndarray, out: dict[str, np.ndarray]
) -> None:
    """Fill the `SUMMARIES` in `out`, from profiles by day and layer. `habitat` weighs layers."""
    _summarise(profiles, column, habitat, Summaries(*(out[name] for name in SUMMARIES)))


@kernel
def _summarise(
    profiles: np.ndarray, column: WaterColumn, habitat: np.ndarray, out: Summaries
) -> None:
    """Schmidt stability is g·Σ (z - z̄)·ρ·V for each m² of surface, z̄ being the centre of volume
    (Idso 1973). Without a thermocline, its depth is the lake's.
    """
    layers = habitat.size
    volume = moment = 0.0
    for i in range(layers):
        volume, moment = volume + column.volume[i], moment + column.volume[i] * column.centres[i]
    levers, densities = np.empty(layers), np.empty(layers)
    for i in range(layers):
        levers[i] = GRAVITY * (column.centres[i] - moment / volume) * column.volume[i]
    for day in range(len(profiles)):
        mean = stability = 0.0
        for i in range(layers):
            densities[i] = density(profiles[day, i])
            mean += habitat[i] * profiles[day, i]
            stability += levers[i] * (densities[i] - densities[0])
        surface, bottom = profiles[day, 0], profiles[day, layers - 1]
        layered = surface - bottom > LEAST_CONTRAST and densities[layers - 1] > densities[0]
        out.water_temperature[day] = mean
        out.surface_temperature[day] = surface
        out.bottom_temperature[day] = bottom
        depth = _thermocline(densities, column) if layered else column.edges[layers]
        out.daily_thermocline_depth[day] = depth
        out.daily_schmidt_stability[day] = stability


@inlined
def _thermocline(densities: np.ndarray, column: WaterColumn) -> float:
    """The depth of the steepest rise in density, placed between layers by its neighbours' rises."""
    steepest, face = 0.0, 1
    for i in range(1, densities.size):
        gradient = (densities[i] - densities[i - 1]) * column.nearness[i - 1]
        if gradient > steepest:
            steepest, face = gradient, i
    total = moment = 0.0
    for i in range(max(face - 1, 1), min(face + 2, densities.size)):
        gradient = (densities[i] - densities[i - 1]) * column.nearness[i - 1]
        weight = max(gradient, 0.0) ** 2
        total, moment = total + weight, moment + weight * column.edges[i]
    return moment / total
