"""A rerun computes what has changed, and nothing else."""

import os
import shutil

import pytest

import climfish
from climfish.core import bundled
from climfish.core.errors import ClimfishWarning, InputError
from climfish.pipeline.planning.fingerprints import fingerprints
from climfish.pipeline.planning.stages import Plan
from climfish.pipeline.recipe import read_recipe
from tests.pipeline.studies import LAKES, ROWS, STAGES, assert_same_cubes, contents


def keys(study):
    found = fingerprints(Plan.of(read_recipe(study.recipe)))
    return {(stage, *item) for stage, one in found.items() for item in one.keys.items()}


def outdated(study, before):
    """The stages and the lakes whose keys are new."""
    new = keys(study) - before
    return {stage for stage, _, _ in new}, {lake for _, lake, _ in new}


@pytest.mark.parametrize(
    ("change", "stages"),
    [
        ({"cluster": {"workers": 3}, "description": "Another"}, []),
        ({"growth_groups": 1}, ["leslie"]),
        ({"seed": 6}, ["ibm", "leslie"]),
        ({"species": ["vendace"]}, ["seasons", "ibm", "leslie"]),
        ({"thermal": {"depths": [1]}}, STAGES[1:]),
        ({"years": [2000, 2004]}, STAGES),
    ],
)
def test_a_setting_outdates_the_stages_that_depend_on_it(study, change, stages):
    before = keys(study)
    study.write_recipe(**change)
    assert outdated(study, before)[0] == set(stages)


def test_a_row_outdates_its_lake_but_a_label_does_not(study):
    before = keys(study)
    study.write_lakes(ROWS | {"=a/b": "66.5,22.0,13,6,4,north", LAKES[0]: "69.1,19.1,40,2,9,west"})
    assert outdated(study, before) == (set(STAGES), {"=a/b"})


def test_a_hypsography_outdates_its_lake(study):
    rows = "name,latitude,longitude,max_depth_m,hypsography\nA,69,19,10,a.csv\nB,69,19,10,\n"
    (study.folder / "lakes.csv").write_text(rows)
    (study.folder / "a.csv").write_text("depth_m,area_m2\n0,1e6\n5,6e5\n10,0\n")
    before = keys(study)
    (study.folder / "a.csv").write_text("depth_m,area_m2\n0,1e6\n5,3e5\n10,0\n")
    assert outdated(study, before)[1] == {"A"}


def test_a_species_file_outdates_the_stages_with_fish(study):
    file = shutil.copy(bundled.SPECIES / "charr.yaml", study.folder / "mine.yaml")
    study.write_recipe(species=["mine.yaml"])
    before = keys(study)
    file.write_text(file.read_text(encoding="utf-8").replace("0.17", "0.18"), encoding="utf-8")
    assert outdated(study, before)[0] == {"seasons", "ibm", "leslie"}


@pytest.mark.parametrize("location", ["gcm/tas.nc", "gcm/*.nc", "gcm", "linked.nc"])
def test_touching_a_climate_file_outdates_everything(study, location):
    file = study.folder / "gcm/tas.nc"
    file.parent.mkdir()
    file.write_bytes(b"never read")
    (study.folder / "linked.nc").symlink_to(file)
    study.write_recipe(climate={"scenarios": {"rcp85": location}})
    before = keys(study)
    assert keys(study) == before
    os.utime(file, (0, file.stat().st_mtime + 1))
    assert outdated(study, before)[0] == set(STAGES)


def test_another_harvest_reruns_the_engines_alone(study, finished, computed):
    study.start_from(finished)
    thermal = contents(study.out / "thermal.zarr")
    study.write_recipe(harvest={"fishing_mortality": [0.3]})
    assert study.run()["ibm"]["harvest"].values.tolist() == [0.3]
    assert computed == {"ibm": set(LAKES), "leslie": set(LAKES)}
    assert contents(study.out / "thermal.zarr") == thermal


def test_added_lakes_are_the_only_ones_computed(study, finished, computed):
    study.write_lakes(
        {"Gone": "65,15,10,1,5,north", LAKES[2]: ROWS[LAKES[2]], LAKES[0]: ROWS[LAKES[0]]}
    )
    study.run()
    computed.clear()
    study.write_lakes(ROWS)
    assert_same_cubes(study.run(), finished.results)
    assert computed == {stage: {"=a/b"} for stage in STAGES}


def test_a_failed_rerun_leaves_the_earlier_results_whole(study, finished, computed, tamper):
    def refuse(cube):
        if not cube.chunks:
            raise InputError("No.")
        return cube

    study.start_from(finished)
    before = contents(study.out)
    study.write_recipe(years=[2000, 2002])
    undo = tamper("seasons", refuse)
    with pytest.raises(InputError, match="No"):
        study.run(until="seasons")
    assert contents(study.out) == before
    with pytest.warns(ClimfishWarning, match="the last run is unfinished"):
        assert climfish.open_results(study.out)["seasons"].sizes["year"] == 4
    undo()
    computed.clear()
    with pytest.warns(ClimfishWarning, match="(ibm|leslie).zarr is left out"):
        results = study.run(until="seasons")
    assert list(computed) == ["seasons"]
    assert list(results) == ["forcing", "thermal", "seasons", "lakes"]
    assert contents(study.out / "ibm.zarr").items() <= before.items()
