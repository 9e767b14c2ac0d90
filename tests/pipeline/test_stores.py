"""What a run leaves in its folder."""

import json
import shutil
import warnings
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import climfish
from climfish.core.errors import ClimfishWarning, InputError
from climfish.pipeline.planning.stages import Plan
from climfish.pipeline.recipe import read_recipe
from tests.pipeline.studies import LAKES, STAGES, assert_same_cubes

FORMAT_1 = Path(__file__).parent / "format1"


@pytest.mark.parametrize("name", [*STAGES, "lakes"])
def test_a_store_opens_with_plain_xarray_and_describes_itself(finished, name):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        cube = xr.open_zarr(finished.out / f"{name}.zarr")
    assert cube["lake"].values.tolist() == LAKES
    assert cube["status"].values.tolist() == ["ok"] * 3
    assert all({"units", "long_name"} <= one.attrs.keys() for one in cube.data_vars.values())
    assert (cube.attrs["climfish_format"], cube.attrs["seed"]) == (1, 5)
    assert cube.attrs["synthetic_climate"] == 1
    assert json.loads(cube.attrs["recipe"])["years"] == [2000, 2003]
    assert {"lakes", "code"} <= json.loads(cube.attrs["inputs"]).keys()


def test_the_stores_hold_what_the_plain_functions_give(finished):
    lakes = climfish.read_lakes(finished.folder / "lakes.csv")
    source = climfish.forcing.synthetic_climate("rcp85")
    thermal = climfish.lake_temperature(
        climfish.read_forcing(source, lakes, years=(2000, 2003)).compute(), lakes
    )
    fish = climfish.run_ibm(
        thermal, "charr", fishing_mortality=[0, 0.2], replicates=2, seed=5, spin_up=10
    )
    stored = finished.results["ibm"]["biomass"]
    assert stored.dims == ("lake", "member", "scenario", "species", "harvest", "replicate", "year")
    assert (stored > 0).all()
    np.testing.assert_array_equal(stored.squeeze(), fish["biomass"])


def test_the_results_hold_the_lake_table_and_the_species(finished):
    lakes = finished.results["lakes"]
    assert lakes["region"].values.tolist() == ["north", "north", "south"]
    assert "mean_depth_m" in lakes["estimated"].values[0]
    (charr,) = map(
        climfish.Species.model_validate, json.loads(finished.results.attrs["species_parameters"])
    )
    assert charr == climfish.read_species("charr")


def test_any_kind_of_variable_is_stored(study, tamper):
    def widened(cube):
        depth = cube["lake"].copy(data=[len(name) for name in cube["lake"].values])
        return cube.assign(
            letters=depth,
            remark=depth.copy(data=[f"of {name}" for name in cube["lake"].values]),
            index=("period", [1.5, 2.5]),
        ).assign_coords(period=["early", "late"], twice=2 * depth)

    tamper("forcing", widened)
    study.write_recipe(cluster={"memory_gb": 0.001})
    forcing = study.run(until="forcing")["forcing"]
    assert forcing["letters"].values.tolist() == [9, 4, 9]
    assert forcing["remark"].values.tolist() == [f"of {name}" for name in LAKES]
    assert forcing["index"].sel(period="late") == 2.5
    assert forcing.coords["twice"].values.tolist() == [18, 8, 18]


def test_columns_with_awkward_headers_are_stored(study):
    (study.folder / "lakes.csv").write_text(
        "name,latitude,longitude,max_depth_m,status,N/P\nA,69,19,9,protected,x\n"
    )
    lakes = study.run(until="forcing")["lakes"]
    headers = {one.attrs["long_name"]: one.values[0] for one in lakes.data_vars.values()}
    assert (lakes["status"].values[0], headers["status"], headers["N/P"]) == (
        "ok",
        "protected",
        "x",
    )


def test_a_run_can_write_to_a_url_and_replace_what_is_there(study, finished, computed):
    url = f"memory://{study.folder.name}/out"
    study.write_recipe(years=[2001, 2003])
    climfish.run(study.recipe, url, until="forcing")
    study.write_recipe()
    climfish.run(study.recipe, url, until="thermal")
    assert_same_cubes(climfish.open_results(url), finished.results, STAGES[:2])
    computed.clear()
    climfish.run(study.recipe, url, until="thermal")
    assert not computed


def test_a_store_replays_itself(study, finished):
    replayed = climfish.run(finished.out / "ibm.zarr", study.out, until="ibm")
    assert_same_cubes(replayed, finished.results, ["ibm"])


def test_a_replay_says_when_its_inputs_have_changed(study):
    study.run(until="forcing")
    study.write_lakes({"Other": "65,15,10,1,5,north"})
    with pytest.warns(ClimfishWarning, match="since the store was made, lakes changed"):
        climfish.run(study.out / "forcing.zarr", study.folder / "again", until="forcing")


def test_a_store_of_format_1_opens_and_its_recipe_is_still_read():
    ibm = climfish.open_results(FORMAT_1)["ibm"]
    assert ibm["biomass"].sel(lake="Takvatn").values.min() > 0
    assert ibm["status"].values.tolist() == ["ok"]
    recipe = type(read_recipe("subarctic")).model_validate_json(ibm.attrs["recipe"])
    assert Plan.of(recipe).names == ["Takvatn"]


def test_a_store_of_a_later_format_is_neither_read_nor_replaced(study):
    shutil.copytree(FORMAT_1, study.out)
    root = study.out / "ibm.zarr/zarr.json"
    root.write_text(root.read_text().replace('"climfish_format": 1', '"climfish_format": 2'))
    for attempt in (lambda: climfish.open_results(study.out), lambda: study.run(until="forcing")):
        with pytest.raises(InputError, match=r"ibm.zarr: it has format 2.*Upgrade climfish"):
            attempt()
