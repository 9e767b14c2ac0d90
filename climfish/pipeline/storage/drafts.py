"""A store in the making, with a receipt for each block that is in it."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr
import zarr
from zarr.codecs import BloscCodec
from zarr.storage import MemoryStore

from climfish.core.variables import VARIABLES
from climfish.io.places import Place
from climfish.pipeline.planning.layout import Layout, StoredVariable
from climfish.pipeline.storage.ledger import Ledger, Receipt
from climfish.pipeline.storage.stores import encoded, seal, write_files

# Lakes share a chunk up to the first size. One lake is divided only above the second.
_SHARED_CHUNK_BYTES = 5e6
_LARGEST_CHUNK_BYTES = 32e6


@dataclass(frozen=True)
class Draft:
    """Its receipts count only while it has a header, which says what they are receipts for.

    No two drafts ever share a name, so a worker that outlives its run cannot spoil a later one.
    """

    place: Place

    @property
    def store(self) -> Place:
        return self.place / "store"

    @property
    def header(self) -> Place:
        return self.place / "header.json"

    def is_for(self, job: str) -> bool:
        return (self.header.read_json() or {}).get("job") == job

    def begin(self, job: str, layout: Layout, lakes: list[str], block: int) -> None:
        """Write the labels and the empty arrays of a store that is filled in blocks of lakes."""

        def add_fields(store: MemoryStore) -> None:
            for name, field in layout.fields.items():
                _create(store, name, field, len(lakes), block)

        label = xr.Variable("lake", np.array(lakes, object), VARIABLES["lake"].attrs)
        root, files = encoded(layout.frame.compute().assign_coords(lake=label), add_fields)
        attrs = root["attributes"]
        if coordinates := [*attrs.get("coordinates", "").split(), *layout.coordinates]:
            attrs["coordinates"] = " ".join(coordinates)
        write_files(self.store, files)
        self.header.write_json({"job": job, "signature": layout.signature, "root": root})

    def record(self, receipt: Receipt) -> None:
        (self.place / "receipts" / f"{receipt.start}.json").write_json(receipt)

    def ledger(self) -> Ledger | None:
        """What is in it so far."""
        if not (header := self.header.read_json()):
            return Ledger.read(self.store)
        folder = self.place / "receipts"
        found = [(folder / name).read_json() for name in folder.names() if name.endswith(".json")]
        return Ledger(
            self.store, header["signature"], sorted(Receipt(*one) for one in found if one)
        )

    def finish(self, ledger: Ledger, attrs: dict[str, Any]) -> None:
        system, path = self.store.located()
        for name in system.find(path) if self.store.is_local else ():
            if name.endswith(".partial"):  # left by a writer that was killed
                Place(name).remove()
        ledger.write()
        seal(self.store, self.header.read_json()["root"], attrs)
        self.header.remove()

    def discard(self) -> None:
        self.header.remove()
        (self.store / "zarr.json").remove()
        self.place.remove()


def _create(store: MemoryStore, name: str, field: StoredVariable, lakes: int, block: int) -> None:
    text = field.dtype == object
    zarr.create_array(
        store,
        name=name,
        shape=(lakes, *field.shape),
        chunks=_chunks(field, block),
        dtype=str if text else field.dtype,
        fill_value=field.blank,
        compressors=None if text else BloscCodec(cname="lz4", shuffle="shuffle"),
        dimension_names=["lake", *map(str, field.dims)],
        attributes={key: np.asarray(value).tolist() for key, value in field.attrs.items()},
        # One folder for each variable, not one for each lake and dimension.
        chunk_key_encoding={"name": "default", "separator": "."},
    )


def _chunks(field: StoredVariable, block: int) -> tuple[int, ...]:
    """No chunk spans two blocks, so each has one writer."""
    fitting = min(block, int(_SHARED_CHUNK_BYTES / max(field.nbytes, 1)))
    lakes = max((count for count in range(1, fitting + 1) if not block % count), default=1)
    chunks = [lakes, *(max(size, 1) for size in field.shape)]
    for axis in range(1, len(chunks)):
        excess = math.prod(chunks) * field.dtype.itemsize / _LARGEST_CHUNK_BYTES
        chunks[axis] = max(1, min(chunks[axis], int(chunks[axis] / excess)))
    return tuple(chunks)
