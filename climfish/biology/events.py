"""The processes that draw random numbers. A number is part of a key: never reuse or reorder one."""

import zlib

IDENTITY = 0
BIRTH_LENGTH = 1
GROWTH_FACTOR = 2
INTERCEPT = 3
DEATH = 4
MATURATION = 5
ROUNDING = 6
DEVIATION = 7
NAO = 8


def birth_event(trait: str) -> int:
    """The draw of a trait at birth. One without a number above has one made from its name."""
    numbered = {"growth_factor": GROWTH_FACTOR, "intercept": INTERCEPT}
    return numbered.get(trait, 2**32 + zlib.crc32(trait.encode()))
