"""The arrays that the equations work on.

An entry is one fish in the individual-based model, and one class of like fish in the Leslie
engine. Each equation is a loop over the first `count` entries with no branch in it.
"""

from typing import NamedTuple, Protocol

import numpy as np
from numpy import float32

from climfish.numerics.jit import in_place, inlined
from climfish.numerics.maths import at_least, exp, log

SHORTEST = float32(0.1)  # cm


class Trait(NamedTuple):
    """A number that each fish carries. An equation reads and writes it as `fish.NAME[i]`.

    `at_birth` is its first value, or the parameter that holds it. `spread` names the parameter
    with its standard deviation among newborn individuals. A `lifelong` trait is never written.
    """

    name: str
    at_birth: float | str = 0.0
    spread: str | None = None
    lifelong: bool = False


# Every fish has these. Models declare any others.
COMMON_TRAITS = (
    Trait("age"),  # years
    Trait("mature"),  # 1 or 0
    Trait("length"),  # cm
    Trait("log_length"),
    Trait("growth_factor", 1.0, "birth_growth_spread", lifelong=True),
)


class Fish(Protocol):
    """A single-precision array for each trait, and `number`: the fish that an entry stands for."""

    def __getattr__(self, trait: str) -> np.ndarray: ...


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
