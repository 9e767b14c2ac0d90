"""Keeping a second run out of a folder."""

import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

import filelock

from climfish.core.errors import InputError
from climfish.io.places import Place

LEASE_SECONDS = 60


@contextmanager
def locked(work: Place, folder: Place) -> Iterator[None]:
    """On disk the system holds the lock, and frees it however the run ends."""
    with ExitStack() as held:
        try:
            if not work.is_local:
                raise NotImplementedError
            held.enter_context(filelock.FileLock(str(work / "lock"), timeout=0))
        except filelock.Timeout:
            raise _busy(folder) from None
        except NotImplementedError:  # Some cluster file systems have no locks either.
            held.enter_context(_leased(work / "lease.json", folder))
        yield


@contextmanager
def _leased(lease: Place, folder: Place) -> Iterator[None]:
    """A file that the run keeps renewing. Two runs that start in the same instant may both pass."""
    holder, ended = uuid.uuid4().hex, threading.Event()

    def renew() -> None:
        lease.write_json({"holder": holder, "until": time.time() + LEASE_SECONDS})

    def keep() -> None:
        while not ended.wait(LEASE_SECONDS / 4):
            with suppress(OSError):  # The next renewal is still in time.
                renew()

    if (lease.read_json() or {}).get("until", 0) > time.time():
        raise _busy(folder, f" A run that was killed frees it within {LEASE_SECONDS} s.")
    renew()
    if lease.read_json()["holder"] != holder:
        raise _busy(folder)
    keeper = threading.Thread(target=keep, daemon=True)
    keeper.start()
    try:
        yield
    finally:
        ended.set()
        keeper.join()
        lease.remove()


def _busy(folder: Place, more: str = "") -> InputError:
    return InputError(
        f"{folder}: another run is writing here. Wait for it, or choose another folder.{more}"
    )
