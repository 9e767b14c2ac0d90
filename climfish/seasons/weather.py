"""Yearly indices of the weather (Bærum 2021)."""

import numpy as np
import xarray as xr

from climfish.core.constants import DAY, KELVIN
from climfish.core.errors import InputError
from climfish.io.units import standard_spelling
from climfish.seasons.windows import Spans, Window, by_year

AIR_WINDOW = ("05-15", "09-30")


def summer_air(forcing: xr.Dataset, window: Window = AIR_WINDOW) -> xr.DataArray:
    """Mean air temperature in the window, °C, for each whole year; lazy if `forcing` is."""
    if "tas" not in forcing:
        raise InputError("The forcing has no air temperature, tas. Read it with read_forcing.")
    in_celsius = standard_spelling(str(forcing["tas"].attrs.get("units", "K"))) == "degC"
    freezing = 0.0 if in_celsius else KELVIN

    def mean(daily: np.ndarray, days: np.ndarray, years: np.ndarray) -> dict[str, np.ndarray]:
        return {"air_summer": Spans.of(window, days, years).mean(daily) - freezing}

    return by_year(mean, ("air_summer",), forcing["tas"])["air_summer"]


def summer_precipitation(flux: xr.DataArray, window: Window) -> xr.DataArray:
    """Precipitation in the window, mm, for each whole year. It is marked if the flux is a guess."""

    def total(daily: np.ndarray, days: np.ndarray, years: np.ndarray) -> dict[str, np.ndarray]:
        return {"total": DAY * Spans.of(window, days, years).sum(daily)}

    guessed = {key: value for key, value in flux.attrs.items() if key == "estimated"}
    return by_year(total, ("total",), flux)["total"].assign_attrs(guessed)
