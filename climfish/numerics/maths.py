"""Single-precision maths for kernels, written without branches or library calls.

A call to the C library's exp or log stops LLVM from vectorising a loop; these do not. Each
polynomial interpolates its function at Chebyshev nodes, highest power first.
"""

import numpy as np
from numpy import float32, int32

from climfish.numerics.jit import inlined, reduction

ZERO, ONE = float32(0), float32(1)

_LOG2_E, _LOG_2 = float32(np.log2(np.e)), float32(np.log(2))
_EXP_LIMIT = float32(80)  # Keeps results, and their products with small rates, normal numbers.
_ROUNDER = float32(1.5 * 2**23)  # Adding this leaves the nearest integer in the low bits.
_SQRT_HALF_BITS = float32(np.sqrt(0.5)).view(int32)

# 2^f for f in [-1/2, 1/2]
_EXP2 = tuple(
    map(float32, (0.00133813025, 0.00966636852, 0.0555038101, 0.24022349, 0.693147181, 1))
)
# ln(1 + f) / f for 1 + f in [√½, √2]
_LOG1P = tuple(map(float32, (
    -0.0989535074, 0.161262479, -0.172782061, 0.199133479,
    -0.24968907, 0.33334606, -0.500003751, 0.999999968,
)))  # fmt: skip
# √2·erfinv(x) / x in t = -ln(1 - x²) / 8 - 1, for t in [-1, 1]
_QUANTILE = tuple(map(float32, (
    -0.0309768131, 0.0366996921, 0.0619736158, -0.116556211, 0.0556897654, -0.00134367601,
    -0.0511595799, 0.174249513, -0.457581946, 1.99542854, 3.76384262,
)))  # fmt: skip


@inlined
def at_least(x: float32, floor: float32) -> float32:
    return x if x > floor else floor


@inlined
def at_most(x: float32, ceiling: float32) -> float32:
    return x if x < ceiling else ceiling


@inlined
def _polynomial(x: float32, coefficients: tuple[float32, ...]) -> float32:
    value = coefficients[0]
    for power in range(1, len(coefficients)):
        value = value * x + coefficients[power]
    return value


@inlined
def exp(x: float32) -> float32:
    """e^x, exactly 1 at 0, to a relative 1e-6 for |x| < 10. It levels off beyond |x| = 80."""
    power = at_most(at_least(x, -_EXP_LIMIT), _EXP_LIMIT) * _LOG2_E
    rounded = float32(power + _ROUNDER)
    mantissa = float32(_polynomial(power - (rounded - _ROUNDER), _EXP2))
    return int32(mantissa.view(int32) + (rounded.view(int32) << 23)).view(float32)


@inlined
def log(x: float32) -> float32:
    """ln x for x > 0, to a relative 1e-6."""
    shifted = int32(float32(x).view(int32) - _SQRT_HALF_BITS)
    excess = int32((shifted & 0x7FFFFF) + _SQRT_HALF_BITS).view(float32) - ONE
    return float32(int32(shifted >> 23)) * _LOG_2 + excess * _polynomial(excess, _LOG1P)


@inlined
def logistic(x: float32) -> float32:
    return ONE / (ONE + exp(-x))


@inlined
def normal_quantile(p: float32) -> float32:
    """The standard normal quantile, to 1e-4, for p from 2^-24 to 1 - 2^-24."""
    tail = log(float32(4) * p * (ONE - p))
    return (p + p - ONE) * _polynomial(float32(-0.125) * tail - ONE, _QUANTILE)


@reduction
def total(values: np.ndarray, start: int, stop: int) -> float:
    """The sum of values[start:stop] in double precision."""
    result = 0.0
    for i in range(np.uintp(start), np.uintp(stop)):  # Unsigned: no test for a negative index.
        result += values[i]
    return result


@reduction
def dot(weights: np.ndarray, values: np.ndarray, count: int) -> float:
    """The sum of the first `count` products in double precision."""
    result = 0.0
    for i in range(count):
        result += weights[i] * values[i]
    return result
