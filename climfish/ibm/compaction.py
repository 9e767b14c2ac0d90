"""Closing the gaps that deaths leave in the arrays, eight fish at a time and in their order.

Flags are bytes of 0 or 1. Arrays and flags must have room up to the next multiple of LANES.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numpy import uint32, uint64

from climfish.numerics.jit import in_place, inlined, pasted, signed

LANES = 8

_intrinsic: Any = intrinsic

_BITS = (np.arange(2**LANES)[:, None] >> np.arange(LANES)) & 1
# For each pattern of eight flags: how many are set, and which lanes those are, first.
_KEPT = _BITS.sum(axis=1).astype(np.uint64)
_ORDER = np.argsort(1 - _BITS, axis=1, kind="stable").astype(np.uint32).ravel()


def _shuffle_at_once(builder: Any, values: Any, lanes: Any) -> Any:
    kind = ir.FunctionType(values.type, [values.type, lanes.type])
    permute = cgutils.get_or_insert_function(builder.module, kind, "llvm.x86.avx2.permd")
    return builder.call(permute, [values, lanes])


def _shuffle_by_lane(builder: Any, values: Any, lanes: Any) -> Any:
    moved = ir.Constant(values.type, ir.Undefined)
    for lane in map(ir.IntType(32), range(LANES)):
        value = builder.extract_element(values, builder.extract_element(lanes, lane))
        moved = builder.insert_element(moved, value, lane)
    return moved


@_intrinsic
def _move_lanes(_: Any, row: Any, source: Any, target: Any, order: Any, start: Any) -> Any:
    """row.flat[target + j] = row.flat[source + order[start + j]] for eight 32-bit lanes.

    With AVX2 this is one instruction, which LLVM does not find by itself.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        vector = ir.VectorType(ir.IntType(32), LANES)

        def address(array: int, offset: int) -> Any:
            view = context.make_array(signature.args[array])(context, builder, arguments[array])
            return builder.bitcast(builder.gep(view.data, [arguments[offset]]), vector.as_pointer())

        values = builder.load(address(0, 1), align=4, typ=vector)
        lanes = builder.load(address(3, 4), align=4, typ=vector)
        features = context.codegen().magic_tuple()[2].split(",")
        shuffle = _shuffle_at_once if "+avx2" in features else _shuffle_by_lane
        builder.store(shuffle(builder, values, lanes), address(0, 2), align=4)

    return types.void(row, types.uint64, types.uint64, order, types.uint64), generate


@inlined
def _pattern(eight_flags: uint64) -> uint64:
    """Gather the low bits of eight bytes into one."""
    return (eight_flags * uint64(0x0102040810204080)) >> uint64(56)


@pasted
def _in_eights(flags: np.ndarray, count: int) -> np.ndarray:
    stop = -(-count // LANES) * LANES
    flags[count:stop] = 0
    return flags[:stop].view(np.uint64)


@in_place
def keep_flagged(rows: np.ndarray, flags: np.ndarray, count: int) -> int:
    """Move the flagged columns to the front, and count them."""
    stride = uint64(rows.shape[1])
    source = target = uint64(0)
    for eight in _in_eights(flags, count):
        pattern = _pattern(eight)
        for row in range(len(rows)):
            offset = uint64(row) * stride
            _move_lanes(rows, offset + source, offset + target, _ORDER, pattern * uint64(LANES))
        source += uint64(LANES)
        target += _KEPT[pattern]
    return signed(target)


@in_place
def flagged_positions(flags: np.ndarray, count: int, out: np.ndarray) -> int:
    """Write where the flags are set, and count them."""
    source, target = uint32(0), uint64(0)
    for eight in _in_eights(flags, count):
        if eight:
            pattern = _pattern(eight)
            for lane in range(LANES):
                out[target + uint64(lane)] = source + _ORDER[pattern * uint64(LANES) + uint64(lane)]
            target += _KEPT[pattern]
        source = uint32(source + LANES)
    return signed(target)
