"""A lake that fails costs only itself."""

import json

import numpy as np
import pytest

from climfish.core.errors import ClimfishWarning, InputError, LakeError
from climfish.core.notes import warn
from climfish.pipeline.execution import jobs
from climfish.pipeline.planning.failures import Failures
from tests.pipeline.studies import LAKES, ROWS, STAGES, assert_same_cubes

OTHERS = [LAKES[0], LAKES[2]]


def test_a_lake_outside_the_grid_is_flagged_and_then_skipped(study, finished, computed):
    study.write_lakes({"Chad": "13,14,10,1,1,south"} | ROWS)
    results = study.run()
    assert_same_cubes(results, finished.results, lakes=LAKES)
    chad = results.sel(lake="Chad")
    assert [chad[stage]["status"].values for stage in STAGES] == ["failed", *["skipped"] * 4]
    assert "km" in chad["ibm"]["reason"].values.item()
    assert chad["lakes"]["reason"] == chad["forcing"]["reason"]
    assert chad["forcing"]["tas"].isnull().all() and chad["ibm"]["abundance"].isnull().all()
    computed.clear()
    study.run(until="thermal")
    assert not computed


def test_a_gap_found_inside_a_task_is_reported_with_its_date(study, finished, tamper):
    def holed(cube):
        gap = (cube["lake"] == "=a/b") & (cube["time"] == np.datetime64("2001-03-04"))
        return cube.assign(tas=cube["tas"].where(~gap))

    tamper("forcing", holed)
    results = study.run(until="thermal")
    assert "2001-03-04" in results["thermal"]["reason"].values[1]
    assert_same_cubes(results, finished.results, ["thermal"], OTHERS)


def test_an_accident_costs_one_lake_and_a_rerun_retries_it(study, finished, computed, tamper):
    undo = tamper("thermal", lambda cube: 1 / 0 if "=a/b" in cube["lake"] else cube)
    results = study.run(until="seasons")
    assert results["lakes"]["status"].values.tolist() == ["ok", "failed", "ok"]
    assert results["thermal"]["reason"].values[1].startswith("unexpected ZeroDivisionError")
    undo()
    computed.clear()
    assert_same_cubes(study.run(until="seasons"), finished.results, STAGES[:3])
    assert computed == {"thermal": {"=a/b"}, "seasons": {"=a/b"}}


def test_with_no_lake_left_nothing_is_written(study):
    study.write_lakes({"Chad": "13,14,10,1,1,south"})
    with pytest.raises(InputError, match=r"No lake can be computed.\nChad"):
        study.run()
    assert not study.out.exists()


def test_every_lake_either_succeeds_once_or_has_a_reason():
    def work(lakes):
        if "c" in lakes:
            raise LakeError({"c": "named"})
        if {"e", "h"} & set(lakes):
            raise MemoryError
        return lakes

    failures = Failures()
    done = [lake for group in failures.avoiding(list("abcdefgh"), work) for lake in group]
    assert done == list("abdfg")
    assert (set(failures.reasons), failures.accidents) == (set("ceh"), set("eh"))


def test_notes_from_inner_threads_are_kept_once_and_outlive_a_rerun(study, tamper, monkeypatch):
    def noting(values):
        if values.size:
            warn("Mind the ice.")
        return values

    def with_notes(cube):
        for lake in cube["lake"].values:
            warn(f"{lake} is odd.")
        ice = cube["ice_thickness"].chunk()
        return cube.assign(ice_thickness=ice.copy(data=ice.data.map_blocks(noting, meta=ice.data)))

    monkeypatch.setattr(jobs, "_SHARED_SECONDS", 0)
    undo = tamper("thermal", with_notes)
    with pytest.warns(ClimfishWarning) as told:
        study.run(until="thermal")
    assert [str(one.message) for one in told].count("Mind the ice.") == 1
    undo()
    study.write_lakes({name: ROWS[name] for name in OTHERS})
    with pytest.warns(ClimfishWarning):
        notes = json.loads(study.run(until="thermal").attrs["notes"])
    assert {"Mind the ice.", "Ánnejávri is odd."} <= set(notes)
    assert "=a/b is odd." not in notes
