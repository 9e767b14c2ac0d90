"""The arrays of one population, oldest fish first, and the working space beside them."""

from typing import NamedTuple

import numpy as np

from climfish.biology.fish import TRAITS, Fish, fish_in
from climfish.ibm.compaction import LANES
from climfish.numerics.jit import routine
from climfish.population.tallies import LENGTH_CLASSES

MOST_FISH = 10_000_000  # about 0.8 GB of arrays

INDIVIDUAL_ROWS = 1 + TRAITS  # the identity, then the traits
COPIES = 8  # Neighbours share a length class; with one counter each would wait for the last.


class Stock(NamedTuple):
    rows: np.ndarray  # holds every float32 array below
    fish: Fish
    identity: np.ndarray  # a hash of stream, birth year and serial number
    first: np.ndarray  # working values
    second: np.ndarray
    third: np.ndarray
    positions: np.ndarray
    alive: np.ndarray
    caught: np.ndarray
    counters: np.ndarray  # COPIES for each length class


@routine
def new_stock(capacity: int) -> Stock:
    # An odd number of cache lines in a row keeps the rows from competing for the same cache sets.
    size = (((capacity + LANES) // 16 + 1) | 1) * 16
    rows = np.zeros((INDIVIDUAL_ROWS + 5, size), np.float32)
    work, flags = rows[INDIVIDUAL_ROWS:], np.zeros((2, size), np.uint8)
    work[0] = 1
    fish = fish_in(rows[1:], work[0])
    identity, positions = rows[0].view(np.uint32), work[4].view(np.uint32)
    counters = np.zeros(LENGTH_CLASSES * COPIES, np.int32)
    return Stock(
        rows, fish, identity, work[1], work[2], work[3], positions, flags[0], flags[1], counters
    )


@routine
def with_room(stock: Stock, count: int, needed: int) -> Stock:
    """The stock itself if it can hold `needed` fish, else a larger copy."""
    if needed + LANES <= stock.identity.size:
        return stock
    larger = new_stock(needed + needed // 4)
    for row in range(INDIVIDUAL_ROWS):
        old, new = stock.rows[row].view(np.uint32), larger.rows[row].view(np.uint32)
        for i in range(count):
            new[i] = old[i]
    return larger
