"""The weather generator: its normals, trends, persistence and shared history."""

import numpy as np
import pytest
import xarray as xr

from climfish import extract_points, read_forcing
from climfish.core.errors import InputError
from climfish.forcing import synthetic_climate
from climfish.forcing.settings import Climate
from climfish.forcing.synthetic import normals
from tests.forcing.climates import lakes_at, saved, series

LAKES = lakes_at((69.12, 19.08), (69.55, 30.12))


@pytest.fixture(scope="module")
def cube():
    return Climate(synthetic={"members": 4}).forcing(LAKES, None).load()


def test_the_normals_are_those_of_the_stations(cube):
    lake = cube.sel(lake="A", scenario="rcp85", time=slice("1961", "1990"))
    place = lake["cell_latitude"].values[0], lake["cell_longitude"].values[0]
    months = lake[["tas", "pr"]].groupby("time.month").mean().mean("member")
    expected = normals.interpolated(normals.TEMPERATURE, *place)
    np.testing.assert_allclose(months["tas"] - 273.15, expected, atol=0.8)
    expected = normals.interpolated(normals.PRECIPITATION, *place).sum()
    assert lake["pr"].mean() * 86400 * 365.25 == pytest.approx(expected, rel=0.05)


def test_the_trends_are_the_published_ones(cube):
    annual = cube["tas"].mean("member").groupby("time.year").mean()
    decadal = 10 * annual.sel(scenario="rcp85").polyfit("year", 1)["polyfit_coefficients"][0]
    np.testing.assert_allclose(decadal, [0.40, 0.46], atol=0.025)
    gap = annual.sel(year=2100).diff("scenario").squeeze()
    np.testing.assert_allclose(gap, 0.4 * 9.5 * np.array([0.40, 0.46]), rtol=0.03)


def test_weather_persists_for_days_and_polar_night_is_dark(cube):
    lake = cube.isel(lake=0, member=0, scenario=0).sel(time=slice("1950", "1999"))
    tas = series(lake)
    anomaly = tas - tas.groupby(tas.index.day_of_year).transform("mean")
    assert 0.7 < anomaly.autocorr(1) < 0.85
    assert anomaly.autocorr(30) < 0.15
    sunlight = series(lake, "rsds")
    assert sunlight["1960-12-10":"1960-12-31"].max() == 0
    assert 130 < sunlight[sunlight.index.month == 6].mean() < 260


def test_scenarios_share_their_history_and_members_do_not(cube):
    same = cube.isel(scenario=0) == cube.isel(scenario=1)
    assert same.sel(time=slice(None, "2005")).to_dataarray().all()
    assert not same["tas"].sel(time=slice("2030", None)).any()
    assert (cube["tas"].isel(member=0) != cube["tas"].isel(member=1)).mean() > 0.99


def test_it_reads_the_same_from_a_file_and_stays_marked(cube, tmp_path):
    climate = synthetic_climate("rcp45").isel(
        time=slice(365), rlat=slice(15, 20), rlon=slice(7, 15)
    )
    from_file = read_forcing(saved(climate, tmp_path / "a.nc"), LAKES)
    direct = cube.isel(member=0, scenario=0, time=slice(365), drop=True)
    xr.testing.assert_equal(from_file.reset_coords(), direct)
    for made in (cube, from_file, extract_points(climate, LAKES)):
        assert made.attrs["synthetic_climate"] == made["tas"].attrs["synthetic_climate"] == 1


def test_the_graph_grows_with_blocks_of_lakes_not_with_years():
    lakes, climate = lakes_at(*[(65, 20)] * 320), Climate(synthetic={"scenarios": ["rcp85"]})
    short, long = (
        len(climate.forcing(lakes, (1950, last))["tas"].data.dask) for last in (1951, 2100)
    )
    assert short == long < 2 * 320


def test_an_unknown_scenario_is_refused():
    with pytest.raises(InputError, match="Did you mean 'rcp85'"):
        synthetic_climate("rcp8.5")
