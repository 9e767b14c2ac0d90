"""The record of finished work: for each block, its lakes and what they were computed from."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, Self

from climfish.io.places import Place
from climfish.pipeline.storage.stores import ROOT, store_attrs

# A group of its own, which xarray passes over, so that it travels with the store.
_GROUP = "ledger"
RETRY = ""  # the key of a lake that failed by accident


class Receipt(NamedTuple):
    """Of one block, whose first lake is at `start`. It is written after the block's data."""

    start: int
    keys: dict[str, str]
    reasons: dict[str, str]
    notes: list[str]

    def notes_on(self, lake: str) -> list[str]:
        """The notes that name this lake, or no lake."""
        return [
            note for note in self.notes if lake in note or not any(one in note for one in self.keys)
        ]


class Kept(NamedTuple):
    """Where a lake's earlier result is."""

    store: Place
    position: int
    receipt: Receipt


@dataclass(frozen=True)
class Ledger:
    """`signature` is that of the store's layout. The receipts are in the order of the lakes."""

    store: Place
    signature: str
    receipts: list[Receipt]

    @classmethod
    def read(cls, store: Place) -> Self | None:
        """That of a finished store."""
        group = store_attrs(store) and (store / _GROUP / ROOT).read_json()
        if not group:
            return None
        content = group["attributes"]
        return cls(store, content["signature"], [Receipt(*one) for one in content["receipts"]])

    def write(self) -> None:
        content = {"signature": self.signature, "receipts": self.receipts}
        group = {"zarr_format": 3, "node_type": "group", "attributes": content}
        (self.store / _GROUP / ROOT).write_json(group)

    def holds(self, keys: Mapping[str, str]) -> bool:
        """Whether the store has just these results, in this order."""
        held = [item for receipt in self.receipts for item in receipt.keys.items()]
        return held == list(keys.items())

    @property
    def reasons(self) -> dict[str, str]:
        return {lake: why for receipt in self.receipts for lake, why in receipt.reasons.items()}

    @property
    def notes(self) -> list[str]:
        return list(dict.fromkeys(note for receipt in self.receipts for note in receipt.notes))


def reusable(ledgers: Iterable[Ledger], signature: str, keys: Mapping[str, str]) -> dict[str, Kept]:
    """The lakes that some store already holds with the right key."""
    return {
        lake: Kept(ledger.store, position, receipt)
        for ledger in ledgers
        if ledger.signature == signature
        for receipt in ledger.receipts
        for position, (lake, key) in enumerate(receipt.keys.items(), receipt.start)
        if keys.get(lake) == key
    }
