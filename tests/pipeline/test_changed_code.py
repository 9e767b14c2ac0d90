"""A change in any model's code outdates stored results and cached kernels."""

import inspect
from pathlib import Path

import pytest

from climfish.biology.models import MODELS
from climfish.core.bundled import PACKAGE
from climfish.core.source import source_files
from climfish.pipeline.planning import fingerprints
from tests.checkouts import copy_package, run_with

STAGES = PACKAGE / "pipeline/planning/stages.py"
DIGESTS = """
import json
from climfish.ibm.kernel import simulate
from climfish.leslie.kernel import project
from climfish.pipeline.planning.fingerprints import code_digest
from climfish.thermal.physics import kernel
kernels = {"ibm": simulate, "leslie": project, "lake": kernel.simulate}
names = {name: one._cache._impl.filename_base for name, one in kernels.items()}
print(json.dumps(names | {"results": code_digest()}))
"""


@pytest.mark.parametrize("user", [STAGES, PACKAGE / "ibm/kernel.py", PACKAGE / "leslie/kernel.py"])
def test_every_model_counts(user):
    files = {Path(inspect.getfile(model.equation.py_func)) for model in MODELS}
    assert files <= source_files(user)


def test_every_module_that_a_stage_loads_counts():
    program = """
import json, sys, climfish.pipeline.planning.stages
print(json.dumps([m.__file__ for name, m in sys.modules.items() if name.startswith("climfish.")]))
"""
    without_code = {PACKAGE / "core/version.py", STAGES.with_name("__init__.py")}
    assert set(map(Path, run_with(PACKAGE, program))) - without_code <= source_files(STAGES)


def test_pages_and_commands_do_not_count():
    folders = {file.relative_to(PACKAGE).parts[0] for file in source_files(STAGES)}
    assert not folders & {"cli", "plot", "report"}


def test_an_edit_changes_the_cache_files_and_the_results_digest(tmp_path):
    package = copy_package(tmp_path)

    def outdated_by(file, old, new, before):
        text = (package / file).read_text(encoding="utf-8")
        assert old in text
        (package / file).write_text(text.replace(old, new), encoding="utf-8")
        after = run_with(package, DIGESTS)
        return {name for name in before if before[name] != after[name]}, after

    first = run_with(package, DIGESTS)
    changed, second = outdated_by("biology/growth/regression.py", "MM = 10", "MM = 11", first)
    assert changed == {"ibm", "leslie", "results"}
    changed, _ = outdated_by("core/constants.py", "GRAVITY = 9.81", "GRAVITY = 9.8", second)
    assert changed == {"ibm", "leslie", "lake", "results"}


def test_other_code_makes_a_run_compute_again(study, finished, computed, monkeypatch):
    study.start_from(finished)
    study.run()
    assert not computed
    monkeypatch.setattr(fingerprints, "source_digest", lambda file: "of other code")
    study.run()
    assert set(computed) == {"forcing", "thermal", "seasons", "ibm", "leslie"}
