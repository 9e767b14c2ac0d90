"""The arrays that the equations work on.

An entry is one fish in the individual-based model, and one class of like fish in the Leslie
engine. Each equation is a loop over the first `count` entries with no branch in it.
"""

from typing import NamedTuple

import numpy as np
from numpy import float32

from climfish.numerics.jit import in_place, inlined
from climfish.numerics.maths import at_least, exp, log

SHORTEST = float32(0.1)  # cm


class Fish(NamedTuple):
    """Single-precision arrays of equal length."""

    age: np.ndarray
    length: np.ndarray  # cm
    log_length: np.ndarray
    mature: np.ndarray  # 1 or 0
    growth_factor: np.ndarray
    intercept: np.ndarray  # of the fish's own maturation reaction norm, cm
    first_length: np.ndarray  # at age 1, cm, for the models that remember it; else 0
    number: np.ndarray  # how many fish the entry stands for


# The traits that belong to an individual: all but `number`.
TRAITS = len(Fish._fields) - 1


@inlined
def fish_in(rows: np.ndarray, number: np.ndarray) -> Fish:
    """Views of the first TRAITS rows of one array."""
    return Fish(rows[0], rows[1], rows[2], rows[3], rows[4], rows[5], rows[6], number)


@in_place
def from_position(fish: Fish, start: int) -> Fish:
    """Views that leave out the first entries."""
    age, length, log_length, mature, growth_factor, intercept, first_length, number = fish
    return Fish(
        age[start:], length[start:], log_length[start:], mature[start:],
        growth_factor[start:], intercept[start:], first_length[start:], number[start:],
    )  # fmt: skip


@inlined
def set_length(fish: Fish, i: int, length: float32) -> None:
    length = at_least(length, SHORTEST)
    fish.length[i] = length
    fish.log_length[i] = log(length)


@in_place
def weight(species: np.record, log_length: np.ndarray, count: int, out: np.ndarray) -> None:
    """W = b·L^α, in kg."""
    offset = float32(np.log(species.weight_coefficient / 1000))
    exponent = float32(species.weight_exponent)
    for i in range(count):
        out[i] = exp(offset + exponent * log_length[i])
