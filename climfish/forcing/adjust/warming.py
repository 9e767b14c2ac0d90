"""Shifting air temperature, and with it the longwave that the air sends down."""

import numpy as np
import xarray as xr

from climfish.core.constants import STANDARD_GRAVITY
from climfish.core.errors import InputError, LakeError
from climfish.forcing import sky
from climfish.forcing.derivations import with_derivation
from climfish.forcing.files.cells import GROUND_HEIGHTS, Locator, weighted
from climfish.forcing.files.headers import Header

_USUAL_CLOUD = 0.6


def warmed(forcing: xr.Dataset, degrees: xr.DataArray, how: str) -> xr.Dataset:
    """The forcing in warmer air of the same relative humidity."""
    return with_air(forcing, forcing["tas"] + degrees.astype(np.float32), how)


def with_air(forcing: xr.Dataset, tas: xr.DataArray, how: str) -> xr.Dataset:
    if "rlds" in forcing and "hurs" in forcing:
        before = (forcing[name] for name in ("rlds", "hurs", "tas"))
        rlds = xr.apply_ufunc(_longwave, *before, tas, dask="parallelized", output_dtypes=["f4"])
        forcing = with_derivation(forcing, "rlds", rlds, "scaled to the changed air temperature")
    return with_derivation(forcing, "tas", tas, how)


def _longwave(rlds: np.ndarray, hurs: np.ndarray, old: np.ndarray, new: np.ndarray) -> np.ndarray:
    before, after = (sky.longwave(tas, hurs, np.array(_USUAL_CLOUD, "f4")) for tas in (old, new))
    return rlds * (after / before)


def at_lake_height(
    forcing: xr.Dataset, locator: Locator, header: Header, rate: float
) -> xr.Dataset:
    """The forcing moved from the ground of `header`'s grid to each lake's, at `rate` °C a km."""
    lakes = locator.lakes
    estimated = lakes["estimated"].values if "estimated" in lakes else [""] * locator.names.size
    unknown = np.isnan(np.asarray(lakes.get("elevation_m", np.nan)))
    unknown = unknown | np.array(["elevation_m" in text for text in estimated])
    _refuse(locator.names[unknown], "lapse_rate needs its elevation. Add elevation_m.")
    ground = xr.DataArray(_ground(locator, header), dims="lake")
    _refuse(locator.names[np.isnan(ground.values)], "the height of its climate cell is missing.")
    degrees = rate * (ground - lakes["elevation_m"].values) / 1000
    how = f"moved to the lake's elevation at {rate:g} °C per km"
    return warmed(forcing, degrees, how).assign_coords(cell_elevation=ground)


def _refuse(lakes: np.ndarray, reason: str) -> None:
    if lakes.size:
        raise LakeError(dict.fromkeys(lakes.tolist(), reason))


def _ground(locator: Locator, header: Header) -> np.ndarray:
    field = locator.fixed(GROUND_HEIGHTS, header)
    if field is None or header.grid is None:
        raise InputError(
            f"{header.origin}: lapse_rate needs the height of the grid's ground. "
            "Add its orog (or ERA5's z) file to the climate files."
        )
    cells = locator.cells(header)
    height = weighted(locator.sampled(field, header.grid, cells.position)[..., None], cells.weights)
    units = str(field[0].fields[field[1]].attrs.get("units"))
    is_geopotential = units.startswith("m") and "2" in units
    return height[:, 0].astype(float) / (STANDARD_GRAVITY if is_geopotential else 1)
