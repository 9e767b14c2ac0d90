"""Counter-based random numbers: a draw is a hash of what it is for, and there is no state.

A population's stream is keyed by seed, lake, species and replicate. Scenario, member and harvest
are left out, so a fish gets the same draws in each of them and contrasts are paired.
"""

import hashlib

from numpy import float32, int32, uint32, uint64

from climfish.numerics.jit import inlined
from climfish.numerics.maths import normal_quantile


def name_key(*names: object) -> uint64:
    """A key from a seed and names, the same on every machine."""
    text = "\0".join(map(str, names)).encode()
    return uint64(int.from_bytes(hashlib.blake2b(text, digest_size=8).digest(), "little"))


@inlined
def subkey(key: uint64, counter: int) -> uint64:
    """The key numbered `counter` under `key` (SplitMix64; Steele, Lea and Flood 2014)."""
    x = uint64(key) + uint64(0x9E3779B97F4A7C15) * uint64(counter + 1)
    x = (x ^ (x >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> uint64(27))) * uint64(0x94D049BB133111EB)
    return x ^ (x >> uint64(31))


@inlined
def event_key(stream: uint64, year: int, process: int) -> uint32:
    """The key of one process in one year. It has 32 bits, so that eight draws fit a vector."""
    return uint32(subkey(subkey(stream, year), process))


@inlined
def scramble(x: uint32) -> uint32:
    """A one-to-one hash of 32 bits (the multipliers are those of Wellons's lowbias32)."""
    x = uint32((uint32(x) ^ (uint32(x) >> uint32(16))) * uint32(0x7FEB352D))
    x = uint32((x ^ (x >> uint32(15))) * uint32(0x846CA68B))
    return uint32(x ^ (x >> uint32(16)))


@inlined
def uniform(identity: uint32, key: uint32) -> float32:
    """The draw of one fish for one event, strictly between 0 and 1."""
    odd = int32((scramble(uint32(identity ^ key)) >> uint32(8)) | uint32(1))
    return float32(odd) * float32(2.0**-24)


@inlined
def normal(identity: uint32, key: uint32) -> float32:
    """As `uniform`, from the standard normal distribution."""
    return normal_quantile(uniform(identity, key))
