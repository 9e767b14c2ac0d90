"""Whose folder it is, and who may write to it."""

import pytest

import climfish
from climfish.core.errors import InputError
from climfish.io.places import Place
from climfish.pipeline.storage.folder import Folder
from tests.pipeline.studies import contents


@pytest.mark.parametrize(
    "file", ["out", "out/thesis.docx", "out/report.html", "out/ibm.zarr/zarr.json"]
)
def test_what_no_run_wrote_is_never_touched(tmp_path, file):
    (tmp_path / file).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / file).write_text("{}")
    before = sorted(tmp_path.rglob("*")), contents(tmp_path)
    with pytest.raises(InputError, match="folder"), Folder(Place.of(tmp_path / "out")).claimed():
        pass
    assert (sorted(tmp_path.rglob("*")), contents(tmp_path)) == before


def test_a_second_run_into_a_folder_is_refused(study):
    with Folder(Place.of(study.out)).claimed(), pytest.raises(InputError, match="another run"):
        study.run(until="forcing")


def test_on_a_url_a_lease_keeps_others_out_until_it_ends(tmp_path):
    folder = Folder(Place.of(f"memory://{tmp_path.name}"))
    with folder.claimed(), pytest.raises(InputError, match="another run"), folder.claimed():
        pass
    lease = folder.work / "lease.json"
    lease.write_json({"holder": "a run that was killed", "until": 0})
    with folder.claimed():
        assert lease.read_json()["until"] > 0


def test_signs_of_a_glob_in_a_folder_name_are_plain_text(study):
    results = climfish.run(study.recipe, study.folder / "run [1] ø", until="forcing")
    assert results["forcing"]["tas"].notnull().all()


def test_a_folder_without_results_says_so(tmp_path):
    with pytest.raises(InputError, match="there are no results here"):
        climfish.open_results(tmp_path)
