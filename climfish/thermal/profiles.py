"""The few daily series that stand for whole temperature profiles."""

import numpy as np
import xarray as xr

from climfish.core.constants import GRAVITY
from climfish.core.cubes import cells, in_one_chunk
from climfish.numerics.jit import inlined, kernel
from climfish.thermal.inputs import lakes_of
from climfish.thermal.physics.column import WaterColumn, build_column
from climfish.thermal.physics.fresh_water import density

SUMMARIES = (
    "water_temperature",
    "surface_temperature",
    "bottom_temperature",
    "daily_thermocline_depth",
    "daily_schmidt_stability",
)
LEAST_CONTRAST = 0.1  # °C by which the surface must be warmer than the bottom for a thermocline


def summarise_profiles(profiles: xr.DataArray, lakes: xr.Dataset | None) -> xr.Dataset:
    """The `SUMMARIES` of profiles over depth and time. Schmidt stability needs the basins."""
    profiles = in_one_chunk(profiles.sortby("depth"), "depth", "time")
    depths = profiles["depth"].values.astype(float)
    if lakes is None:
        basin = [xr.DataArray(depths[-1]), xr.DataArray(np.ones(2), dims="depth_share")]
    else:
        lakes = lakes_of(profiles.to_dataset(name="profiles"), lakes)
        basin = [lakes["max_depth_m"], lakes["area_share"]]
    series = xr.apply_ufunc(
        _summarise_block,
        profiles,
        *basin,
        kwargs={"depths": depths},
        input_core_dims=[["time", "depth"], [], ["depth_share"]],
        output_core_dims=[["series", "time"]],
        dask="parallelized",
        output_dtypes=[np.float32],
        dask_gufunc_kwargs={"output_sizes": {"series": len(SUMMARIES)}},
        keep_attrs=False,
    )
    summaries = series.assign_coords(series=list(SUMMARIES)).to_dataset("series")
    return summaries.drop_vars("daily_schmidt_stability") if lakes is None else summaries


def _summarise_block(
    profiles: np.ndarray, max_depths: np.ndarray, basins: np.ndarray, depths: np.ndarray
) -> np.ndarray:
    shape, each = cells((profiles, 2), (max_depths, 0), (basins, 1))
    out = np.empty((*shape, len(SUMMARIES), profiles.shape[-2]), np.float32)
    for index, measured, max_depth, area_share in each:
        column = build_column(float(max_depth), area_share)
        layered = np.full((len(measured), column.centres.size), np.nan, np.float32)
        for day, known in enumerate(np.isfinite(measured)):
            if known.sum() > 1:
                layered[day] = np.interp(column.centres, depths[known], measured[day, known])
        summarise(layered, column, column.volume / column.volume.sum(), out[index])
    return out


@kernel
def summarise(
    profiles: np.ndarray, column: WaterColumn, habitat: np.ndarray, out: np.ndarray
) -> None:
    """Fill the first rows of `out` with the `SUMMARIES`. `habitat` weighs the layers.

    Schmidt stability is g·Σ (z - z̄)·ρ·V for each m² of surface, z̄ being the centre of volume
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
        out[0, day], out[1, day], out[2, day] = mean, surface, bottom
        out[3, day] = _thermocline(densities, column) if layered else column.edges[layers]
        out[4, day] = stability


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
