"""Fixtures of the tests of both the pipeline and the command line."""

from collections import defaultdict
from functools import cache

import pytest

import climfish
from climfish.pipeline import runner
from climfish.pipeline.execution import blocks
from climfish.pipeline.planning.stages import Plan
from tests.pipeline.studies import Study, remembered_layouts


@cache
def _finished(base):
    """Cached, because each folder of tests has its own copy of the fixture."""
    (base / "finished").mkdir()
    study = Study(base / "finished")
    study.results = climfish.run(study.recipe, study.out)
    return study


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """The study, run once on threads in one block. Tests must not change it."""
    return _finished(tmp_path_factory.getbasetemp())


@pytest.fixture
def study(tmp_path, finished, monkeypatch):
    """The study, not yet run. Its runs draw no report, which would take most of their time."""
    monkeypatch.setattr(runner, "write_report", lambda *_: None)
    monkeypatch.setattr(runner, "layouts", remembered_layouts)
    return Study(tmp_path)


@pytest.fixture
def computed(monkeypatch):
    """The lakes that each stage computes, as opposed to keeping or copying."""
    seen, usual = defaultdict(set), blocks.compute

    def spy(block, lakes, failures):
        for lake in lakes:
            seen[block.target.stage].add(lake)
        return usual(block, lakes, failures)

    monkeypatch.setattr(blocks, "compute", spy)
    return seen


@pytest.fixture
def tamper(monkeypatch):
    """Pass one stage's cubes through a function."""

    def install(stage, change):
        usual = Plan.build

        def build(plan, name, inputs):
            cube = usual(plan, name, inputs)
            return change(cube) if name == stage else cube

        monkeypatch.setattr(Plan, "build", build)
        return lambda: monkeypatch.setattr(Plan, "build", usual)

    return install
