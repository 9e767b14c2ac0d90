"""Real signals and real write errors, in processes that run the command line."""

import multiprocessing
import os
import random
import signal
import sys
import time

import pytest
import xarray as xr

from climfish.cli import main
from tests.pipeline.studies import LAKE_BY_LAKE, LAKES, STAGES, assert_same_cubes

resource = pytest.importorskip("resource", reason="needs POSIX signals and limits")


def _command(study, largest_file):
    sys.argv = ["climfish", "run", str(study.recipe), "-o", str(study.out)]
    sys.stderr = (study.folder / "errors.txt").open("w", buffering=1)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if largest_file:
        resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file))
    main()


def start(study, largest_file=None):
    """Forked from a server that has warmed up, which is most of a short run's time."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["tests.pipeline.warm_start", "climfish.cli._summary", "pytest"])
    process = context.Process(target=_command, args=(study, largest_file))
    process.start()
    return process


def assert_nothing_unfinished_opens(study, expected):
    for stage in STAGES:
        for store in [
            *study.out.glob(f"{stage}.zarr"),
            *study.out.glob(f".climfish/{stage}-*/store"),
        ]:
            if (store / "zarr.json").exists():
                xr.testing.assert_equal(xr.open_zarr(store), expected[stage].to_dataset())
            else:
                with pytest.raises(FileNotFoundError):
                    xr.open_zarr(store, consolidated=False)


@pytest.mark.parametrize(("sent", "status"), [(signal.SIGKILL, -9), (signal.SIGINT, 130)])
@pytest.mark.slow
def test_a_run_stopped_in_each_stage_ends_bit_identical(study, finished, computed, sent, status):
    study.write_recipe(cluster=LAKE_BY_LAKE)
    moments, written = random.Random(int(sent)), {}
    for stage in STAGES:
        process = start(study)
        while process.is_alive() and not (
            study.receipts(stage) or (study.out / f"{stage}.zarr").exists()
        ):
            time.sleep(0.005)
        time.sleep(moments.uniform(0, 0.03))
        os.kill(process.pid, sent)
        process.join()
        assert process.exitcode == status
        assert "Traceback" not in (study.folder / "errors.txt").read_text()
        for receipt in study.receipts(stage):
            (chunk,) = receipt.parents[1].glob(f"store/status/c.{receipt.stem}")
            written[study.out / f"{stage}.zarr/status" / chunk.name] = chunk.stat().st_mtime_ns
    assert_nothing_unfinished_opens(study, finished.results)
    assert_same_cubes(study.run(), finished.results)
    assert set(computed) <= {"leslie"} and computed["leslie"] < set(LAKES)
    assert written == {chunk: chunk.stat().st_mtime_ns for chunk in written}


@pytest.mark.slow
def test_a_disk_that_takes_no_more_stops_the_run_with_one_message(study, finished, computed):
    study.write_recipe(cluster=LAKE_BY_LAKE)
    study.run(until="thermal")
    process = start(study, largest_file=1000)
    process.join()
    assert process.exitcode == 2
    assert "cannot be written: File too large" in (study.folder / "errors.txt").read_text()
    assert_nothing_unfinished_opens(study, finished.results)
    computed.clear()
    assert_same_cubes(study.run(), finished.results)
    assert set(computed) == set(STAGES[2:])
