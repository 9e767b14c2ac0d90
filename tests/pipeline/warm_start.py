"""Imported by a fork server, so that the runs forked from it start with their kernels loaded."""

import tempfile
import threading
from pathlib import Path

from climfish.pipeline import runner
from climfish.pipeline.planning.stages import Plan
from climfish.pipeline.recipe import read_recipe
from tests.pipeline.studies import STAGES, Study, remembered_layouts

with tempfile.TemporaryDirectory() as folder:
    plan, cubes = Plan.of(read_recipe(Study(Path(folder)).recipe)), {}
remembered_layouts(plan, STAGES)
runner.layouts = remembered_layouts
for stage in STAGES:
    cubes[stage] = plan.build(stage, cubes).compute(scheduler="synchronous")

# A forked run would wait for ever on a pool whose threads stayed behind in the server.
assert threading.active_count() == 1, "planning a run computed something on Dask's threads"
