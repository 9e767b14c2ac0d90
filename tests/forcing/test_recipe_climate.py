"""The `climate` section: sorting files, catalogs, what-ifs, own water and the NAO."""

import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from climfish import read_forcing, read_lakes
from climfish.core import bundled
from climfish.core.errors import InputError
from climfish.forcing.files.headers import read_headers
from climfish.forcing.nao.pressure import nao_from_pressure
from climfish.forcing.nao.tables import read_nao
from climfish.forcing.options import Reading
from climfish.forcing.settings import Climate
from climfish.io.documents import read_yaml, validate
from tests.forcing.climates import USUAL, grid, lakes_at, saved, series, times

pytestmark = pytest.mark.filterwarnings("ignore::climfish.core.errors.ClimfishWarning")

RUNS = {"historical": ("2005", 0), "rcp45": ("2006", 1), "rcp85": ("2006", 2)}
LAKE = read_lakes(pd.DataFrame([{"name": "A", "lat": 60, "lon": 10, "max_depth_m": 20}]))


def forcing(section, folder, years=None, lakes=LAKE):
    return validate(section, Climate, "recipe", folder=folder).forcing(lakes, years)


def ensemble(folder, path, attrs=lambda *_: {}):
    """Two models whose last day's temperature tells the model and the scenario."""
    rows = []
    for base, model in ((270, "ESM-A"), (280, "ESM-B")):
        for scenario, (year, step) in RUNS.items():
            name = path.format(model=model, scenario=scenario, number=len(rows))
            cube = grid(times(year), tas=(base + step, "K")).assign_attrs(attrs(model, scenario))
            saved(cube, folder / name)
            rows.append({"model": model, "experiment": scenario, "variable": "tas", "path": name})
    return pd.DataFrame(rows)


def assert_sorted(cube, members=("ESM-A", "ESM-B")):
    assert cube["member"].values.tolist() == list(members)
    assert cube["scenario"].values.tolist() == ["rcp45", "rcp85"]
    ends = cube["tas"].values[0][..., [0, -1]]
    assert ends.tolist() == [[[270, 271], [270, 272]], [[280, 281], [280, 282]]]


@pytest.mark.parametrize(
    "path",
    [
        "tas_day_{model}_{scenario}_r1i1p1_2005.nc",
        "{model}/{scenario}/tas.nc",
        "{scenario}/{model}/a.nc",
    ],
)
def test_a_folder_is_sorted_by_names(path, tmp_path):
    ensemble(tmp_path / "in", path)
    assert_sorted(read_forcing(tmp_path / "in", LAKE))


def test_a_folder_is_sorted_by_attributes_and_strays_are_noted(tmp_path):
    def attrs(model, scenario):
        return {"driving_model_id": model, "model_id": "RCM", "experiment_id": scenario}

    ensemble(tmp_path / "in", "{number}.nc", attrs)
    saved(grid(times("2005"), t2m=(250, "K")), tmp_path / "in/era5.nc")
    cube = forcing("in", tmp_path)
    assert_sorted(cube, ["ESM-A_RCM", "ESM-B_RCM"])
    assert "left out: era5.nc" in cube.attrs["notes"]


def test_named_members_are_joined_and_a_loose_pattern_is_refused(tmp_path):
    ensemble(tmp_path, "{model}_{scenario}.nc")
    members = {
        model: {
            "historical": f"{model}_hist*",
            "scenarios": {name: f"{model}_{name}.nc" for name in ("rcp45", "rcp85")},
        }
        for model in ("ESM-A", "ESM-B")
    }
    assert_sorted(forcing({"members": members}, tmp_path))
    with pytest.raises(InputError, match="'hot' takes the files of one model and scenario"):
        forcing({"scenarios": {"hot": "*rcp85.nc"}}, tmp_path)


def test_a_derivation_that_differs_is_recorded_for_each_run(tmp_path):
    saved(grid(**USUAL), tmp_path / "a.nc")
    saved(grid(), tmp_path / "b.nc")
    wind = forcing({"scenarios": {"a": "a.nc", "b": "b.nc"}}, tmp_path)["sfcWind"]
    assert wind.attrs["derivation"].splitlines() == [
        "default a: as given",
        "default b: estimated as a constant 3.5 m/s",
    ]


def test_a_catalog_is_queried_and_its_columns_sort_the_files(tmp_path):
    pytest.importorskip("intake_esm")
    ensemble(tmp_path, "{number}.nc").to_csv(tmp_path / "files.csv", index=False)
    description = {"esmcat_version": "0.1.0", "id": "test", "catalog_file": "files.csv"}
    description |= {"attributes": [], "assets": {"column_name": "path", "format": "netcdf"}}
    (tmp_path / "catalog.json").write_text(json.dumps(description))

    def section(**query):
        return {"catalog": {"path": "catalog.json", "query": query}}

    assert_sorted(forcing(section(variable="tas"), tmp_path))
    climate = validate(section(model="ESM-B", experiment="rcp85"), Climate, "", folder=tmp_path)
    assert climate.locations() == [str(tmp_path / "catalog.json"), str(tmp_path / "5.nc")]
    with pytest.raises(InputError, match="Did you mean 'rcp85'"):
        forcing(section(experiment="rcp8.5"), tmp_path)


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ({}, "exactly one"),
        ({"files": "a.nc", "synthetic": {}}, "exactly one"),
        ({"files": "a.nc", "historical": "b.nc"}, "'historical' goes with"),
        ({"members": {"a": {"scenarios": {"x": "a"}}, "b": {"scenarios": {"y": "b"}}}}, "the same"),
        ({"files": "a.nc", "what_if": {"warming": 2, "ramp": [2050, 2020]}}, "must end after"),
        ({"file": "a.nc"}, "Did you mean 'files'"),
    ],
)
def test_sections_that_make_no_sense_are_refused(section, message):
    with pytest.raises(InputError, match=message):
        validate(section, Climate, "recipe")


def test_every_path_is_a_location_and_the_section_survives_json(tmp_path):
    section = {"files": "a", "bias_adjustment": "b", "water_temperature": "c", "nao": "d"}
    climate = validate(section, Climate, "recipe", folder=tmp_path)
    assert sorted(climate.locations()) == [str(tmp_path / name) for name in "abcd"]
    assert Climate.model_validate_json(climate.model_dump_json()) == climate


def weather_table(folder, first="2003", last="2005"):
    time = times(first, last)
    air = time.year - 2000 + time.month + time.day / 100
    pd.DataFrame({"date": time, "tas (°C)": air}).to_csv(folder / "weather.csv", index=False)


def test_a_what_if_repeats_the_record_under_a_ramp(tmp_path):
    weather_table(tmp_path)
    section = {"files": "weather.csv", "what_if": {"warming": [0, 3], "ramp": [2005, 2012]}}
    cube = forcing(section, tmp_path, (2003, 2014)).load()
    plain, warm = (series(cube.sel(scenario=name)) - 273.15 for name in ("plus0", "plus3"))
    dates = ["2004-02-29", "2006-03-01", "2007-03-01", "2008-02-29", "2014-12-31"]
    np.testing.assert_allclose(plain[dates], [6.29, 6.01, 7.01, 7.28, 17.31], atol=1e-4)
    warming = (warm - plain).groupby(plain.index.year).mean()
    np.testing.assert_allclose(warming[[2005, 2009, 2012, 2014]], [0, 1.75, 3, 3], atol=0.01)
    assert (cube["rlds"][..., -1].diff("scenario") > 10).all()
    assert "what-ifs" in cube.attrs["notes"]


def test_own_water_comes_with_or_without_weather(tmp_path):
    weather_table(tmp_path)
    for name, degrees in (("cold", 4), ("warm", 8)):
        table = pd.DataFrame({"date": times("2004", "2005"), "temperature": degrees})
        table.to_csv(tmp_path / f"{name}.csv", index=False)
    alone = forcing({"water_temperature": "cold.csv"}, tmp_path)
    assert alone["water_temperature"].dims == ("lake", "member", "scenario", "time")
    assert "tas" not in alone
    water = {"scenarios": {"cold": "cold.csv", "warm": "warm.csv"}}
    both = forcing({"files": "weather.csv", "water_temperature": water}, tmp_path)
    assert both["water_temperature"].mean("time").values.ravel().tolist() == [4, 8]
    assert both["tas"].notnull().all() and both.sizes["time"] == 731
    scenarios = dict.fromkeys(("rcp45", "rcp85"), "weather.csv")
    with pytest.raises(InputError, match="same scenarios"):
        forcing({"scenarios": scenarios, "water_temperature": water}, tmp_path)


def test_a_table_of_the_nao_is_cut_to_the_years(tmp_path):
    weather_table(tmp_path)
    (tmp_path / "nao.txt").write_text("2002 0.5\n2003 1.5\n2004 -2\n")
    cube = forcing({"files": "weather.csv", "nao": "nao.txt"}, tmp_path)
    np.testing.assert_array_equal(cube["nao"].sel(year=[2003, 2004, 2005]), [1.5, -2, np.nan])
    assert "NAO lacks 1" in cube.attrs["notes"]


def test_the_nao_is_the_standardised_difference_of_winter_pressure(tmp_path):
    time = times("1990-12-01", "2002")
    swing = np.resize([1, -1], 13)[time.year + (time.month == 12) - 1991]
    swing = np.where(time.month.isin([12, 1, 2, 3]), swing, 7)[:, None, None]
    psl = 101_000 + swing * np.array([300, 0, -900])[:, None]
    cube = grid(time, psl=(psl, "Pa"), tas=USUAL["tas"])
    saved(cube.assign_coords(lat=[39, 52, 65], lon=[-23, -9, 0, 10]), tmp_path / "a.nc")
    nao = forcing({"files": "a.nc", "nao": "psl"}, tmp_path)["nao"]
    assert nao.dims == ("member", "scenario", "year")
    np.testing.assert_allclose(nao[0, 0], np.resize([2, -2], 12) * np.sqrt(11 / 12), rtol=1e-5)
    saved(cube, tmp_path / "b.nc")
    with pytest.raises(InputError, match="needs psl at Lisbon"):
        forcing({"files": "b.nc", "nao": "psl"}, tmp_path)


def test_the_nao_from_era5_follows_the_station_index(shared):
    folder = shared / "data/climate/nao"
    ours = nao_from_pressure(read_headers(folder / "psl*.nc", Reading()), Reading())
    assert xr.corr(ours, read_nao(folder / "nao_station_djfm_0.txt")) > 0.85


def test_a_lakes_values_do_not_depend_on_the_other_lakes(tmp_path):
    rng, time = np.random.default_rng(1), times(freq="6h")

    def noisy(**bounds):
        return {k: (rng.uniform(*v[:2], (len(time), 3, 4)), v[2]) for k, v in bounds.items()}

    model = grid(time, **noisy(tas=(270, 290, "K"), huss=(0.001, 0.004, "1"), pr=(0, 9, "mm/d")))
    saved(model.assign(orog=model["tas"][0].drop_vars("time")), tmp_path / "model.nc")
    pd.DataFrame({"date": times(), "tas (K)": 281}).to_csv(tmp_path / "station.csv", index=False)
    section = {"files": "model.nc", "interpolation": "inverse_distance", "lapse_rate": 6.5}
    section |= {"bias_adjustment": "station.csv"}
    lakes = lakes_at(*rng.uniform((59, 9), (61, 12), (40, 2)))
    together = forcing(section, tmp_path, lakes=lakes).load()
    for chosen in ([35], [33, 2, 17]):
        alone = forcing(section, tmp_path, lakes=lakes.isel(lake=chosen))
        xr.testing.assert_identical(alone, together.isel(lake=chosen))


def test_the_bundled_cordex_section_reads_a_download_of_that_layout(tmp_path):
    entry = read_yaml(bundled.CLIMATE / "euro-cordex.yaml")
    values = USUAL | {"clt": (60, "%"), "huss": (0.004, "1"), "ps": (95_000, "Pa")}
    values |= {"orog": (1000, "m"), "sftlf": (100, "%")}
    for scenario, years in {"historical": ("1994", "2005"), "rcp85": ("2006", "2006")}.items():
        time = times(*years)
        values["psl"] = (np.random.default_rng(0).normal(1e5, 900, (len(time), 3, 4)), "Pa")
        for name in entry["esgf"]["variable"]:
            cube = grid(time, **{name: values[name]}).assign_attrs(experiment_id=scenario)
            cube = cube.assign_coords(lat=[39, 60, 65], lon=[-23, -9, 0, 10])
            cube = cube.isel(time=0, drop=True) if name in ("orog", "sftlf") else cube
            saved(cube, tmp_path / f"cordex/{name}/{scenario}.nc")
    cube = forcing(entry["climate"], tmp_path, lakes=lakes_at(elevation=0)).load()
    np.testing.assert_allclose(cube["tas"], 286.5)
    assert cube["nao"].notnull().sum() == 13
    assert "huss" in cube["hurs"].attrs["derivation"]
    assert "notes" not in cube.attrs
