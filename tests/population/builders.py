"""Small inputs for the engines' tests."""

import dask
import numpy as np
import pytest
import xarray as xr

import climfish
from climfish.io.documents import validate
from climfish.seasons.idealised import idealised_water

both_engines = pytest.mark.parametrize(
    "run", [climfish.run_ibm, climfish.run_leslie], ids=["ibm", "leslie"]
)

CHARR = climfish.read_species("charr")
TROUT = climfish.read_species("trout")
WATER = idealised_water(12, 61, years=20)


def varied_water(lakes=("a", "b", "c"), years=12):
    """Water that differs by lake and year. The scenarios part after the first half."""
    peak = xr.DataArray(11 + np.arange(len(lakes)), {"lake": list(lakes)})
    water = idealised_water(peak, 61, years)
    year = water["time"].dt.year - 2001
    warming = xr.DataArray([0, 0.2], {"scenario": ["low", "high"]})
    return water * (1 + 0.05 * np.sin(year)) * (1 + warming * (year >= years // 2))


def with_sections(species, **sections):
    """The species with whole sections replaced."""
    return validate(dict(species) | sections, climfish.Species, "test")


def summers(air, nao=0.0, years=30):
    """A yearly climate for trout."""
    year = {"year": np.arange(2001, 2001 + years)}
    values = {"air_summer": air, "nao": nao}
    return xr.Dataset({k: ("year", np.broadcast_to(v, years)) for k, v in values.items()}, year)


def mean(cube):
    return cube.mean([dim for dim in ("replicate", "year") if dim in cube.dims])


def no_computing():
    """A context in which Dask raises if it is asked to compute."""

    def refuse(*args, **kwargs):
        raise AssertionError("Dask computed something")

    return dask.config.set(scheduler=refuse)
