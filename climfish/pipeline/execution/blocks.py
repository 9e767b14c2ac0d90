"""The one kind of task: a block of lakes of one stage, from its inputs to its receipt."""

import threading
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, ExitStack
from dataclasses import dataclass, field
from functools import lru_cache, partial

import dask
import numpy as np
import pandas as pd
import xarray as xr
import zarr

from climfish.core.errors import ClimfishError, LakeError
from climfish.core.notes import collect_notes, send_notes_to
from climfish.io.places import Place
from climfish.pipeline.planning.failures import Failures
from climfish.pipeline.planning.fingerprints import code_digest
from climfish.pipeline.planning.layout import OUTCOME, StoredVariable, labels
from climfish.pipeline.planning.stages import Plan
from climfish.pipeline.storage.drafts import Draft
from climfish.pipeline.storage.ledger import RETRY, Kept, Receipt
from climfish.pipeline.storage.stores import open_store


class _SharedChange:
    """A change to the whole process, which lasts while any thread is inside it."""

    def __init__(self, change: Callable[[], AbstractContextManager]) -> None:
        self._change, self._undo = change, ExitStack()
        self._lock, self._inside = threading.Lock(), 0

    def __enter__(self) -> None:
        with self._lock:
            if not self._inside:
                self._undo.enter_context(self._change())
            self._inside += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._inside -= 1
            if not self._inside:
                self._undo.close()


# On a worker, a stage that computes something would otherwise wait for the cluster that runs it.
_in_this_thread = _SharedChange(lambda: dask.config.set(scheduler="synchronous"))


@dataclass(frozen=True)
class Target:
    """What the blocks of a stage share."""

    stage: str
    draft: Draft
    inputs: dict[str, Place]
    fields: dict[str, StoredVariable]
    labels: dict[str, str]
    code: str = field(default_factory=code_digest)
    token: str = field(default_factory=lambda: uuid.uuid4().hex)


@dataclass(frozen=True)
class Block:
    """The lakes of `plan`, which stand at `start` in every store of the run."""

    target: Target
    plan: Plan
    start: int
    keys: dict[str, str]
    skipped: dict[str, str]  # lakes that an earlier stage failed, with its reason
    kept: dict[str, Kept]
    threads: int = 1

    @property
    def to_compute(self) -> list[str]:
        return [lake for lake in self.keys if lake not in self.skipped and lake not in self.kept]

    def rows(self, lakes: list[str]) -> list[int]:
        return self.plan.lakes.indexes["lake"].get_indexer(lakes).tolist()


def run_block(block: Block, failures: Failures) -> None:
    """Compute and write a block. `failures` has the lakes that are known to fail."""
    _check_worker(block.target)
    cubes, notes = compute(block, block.to_compute, failures)
    reasons = block.skipped | failures.reasons
    for lake, kept in block.kept.items():
        notes += kept.receipt.notes_on(lake)
        if lake in kept.receipt.reasons:
            reasons[lake] = kept.receipt.reasons[lake]
    outcome = {
        "status": [_status(lake, block, reasons) for lake in block.keys],
        "reason": [reasons.get(lake, "") for lake in block.keys],
    }
    for name in block.target.fields:
        _write(block, name, outcome[name] if name in OUTCOME else _gather(block, name, cubes))
    keys = block.keys | dict.fromkeys(failures.accidents, RETRY)
    block.target.draft.record(Receipt(block.start, keys, reasons, list(dict.fromkeys(notes))))


def rehearse(block: Block, lake: str) -> None:
    """Compute one lake and keep nothing, to see whether its worker survives."""
    compute(block, [lake], Failures())


def compute(
    block: Block, lakes: list[str], failures: Failures
) -> tuple[list[xr.Dataset], list[str]]:
    """Cubes that together hold the lakes that did not fail, and their notes."""
    with _in_this_thread:
        done = list(failures.avoiding(lakes, partial(_cube, block)))
    return [cube for cube, _ in done], [note for _, notes in done for note in notes]


def _cube(block: Block, lakes: list[str]) -> tuple[xr.Dataset, list[str]]:
    rows, target = block.rows(lakes), block.target
    positions = _span([block.start + row for row in rows])
    inputs = {
        stage: _opened(store, target.token).isel(lake=positions)
        for stage, store in target.inputs.items()
    }
    with collect_notes() as notes:
        if block.threads == 1:
            cube = block.plan.at(rows).build(block.target.stage, inputs).compute()
        else:
            inputs = {stage: cube.chunk(lake=1) for stage, cube in inputs.items()}
            with ThreadPoolExecutor(
                block.threads, initializer=send_notes_to, initargs=(notes,)
            ) as pool:
                cube = block.plan.at(rows).build(block.target.stage, inputs).compute(scheduler=pool)
    for dim, found in labels(cube).items():
        if found != block.target.labels.get(dim, found):
            reason = f"its '{dim}' is not that of the first lakes. Run it in a recipe of its own."
            # Among several, any one may be the cause: naming none has the block divided.
            raise LakeError({lakes[0] if len(lakes) == 1 else "": reason})
    return cube, notes


@lru_cache(maxsize=4)
def _opened(store: Place, token: str) -> xr.Dataset:
    """Opened once for all the blocks of a target. Only what a stage uses is ever read."""
    return open_store(store, dask=False, without=OUTCOME)


def _span(positions: list[int]) -> slice | np.ndarray:
    """Zarr reads a slice several times faster than a list."""
    first, last = positions[0], positions[-1]
    return (
        slice(first, last + 1) if positions == list(range(first, last + 1)) else np.array(positions)
    )


def _check_worker(target: Target) -> None:
    if code_digest() != target.code:
        raise ClimfishError(
            "A worker has another version of climfish than this run. Install the same one on "
            "every machine, and restart the workers."
        )
    if not target.draft.header.exists():
        raise ClimfishError(
            f"A worker cannot see {target.draft.place}. Write the results to a folder or a URL "
            "that all the machines share."
        )


def _status(lake: str, block: Block, reasons: dict[str, str]) -> str:
    return "skipped" if lake in block.skipped else "failed" if lake in reasons else "ok"


def _gather(block: Block, name: str, cubes: list[xr.Dataset]) -> np.ndarray:
    """One variable for the whole block: computed, copied from earlier results, or blank."""
    form = block.target.fields[name]
    parts = [
        (cube["lake"].values.tolist(), cube.variables[name].transpose("lake", *form.dims).values)
        for cube in cubes
        if name in cube.variables
    ]
    parts += _copies(block, name)
    if parts and parts[0][0] == list(block.keys):
        values = parts[0][1]
    else:
        values = np.full((len(block.keys), *form.shape), form.blank, form.dtype)
        for lakes, part in parts:
            values[block.rows(lakes)] = part
    return np.where(pd.isna(values), "", values) if form.dtype == object else values


def _copies(block: Block, name: str) -> Iterator[tuple[list[str], np.ndarray]]:
    for store in {kept.store for kept in block.kept.values()}:
        positions = {lake: one.position for lake, one in block.kept.items() if one.store == store}
        earlier = zarr.open_array(store.store, path=name, mode="r", zarr_format=3)
        yield list(positions), np.asarray(earlier[_span(list(positions.values()))])


def _write(block: Block, name: str, values: np.ndarray | list[str]) -> None:
    array = zarr.open_array(block.target.draft.store.store, path=name, mode="r+", zarr_format=3)
    # Looking for empty chunks costs more than writing them.
    array = array.with_config({"write_empty_chunks": True})
    array[block.start : block.start + len(values)] = np.asarray(values, array.dtype)
