"""Moving a stretch of an array within it, which numba would do by way of a copy."""

from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

_intrinsic: Any = intrinsic


@_intrinsic
def move_back(_: Any, values: Any, start: Any, stop: Any, by: Any) -> Any:
    """values[start + by : stop + by] = values[start:stop], in a contiguous array that has room."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        array = context.make_array(values)(context, builder, arguments[0])
        first, last, steps = arguments[1:]
        source = builder.gep(array.data, [first])
        target = builder.gep(source, [steps])
        cgutils.raw_memmove(builder, target, source, builder.sub(last, first), array.itemsize)

    signature = types.void(values, types.intp, types.intp, types.intp)
    return (signature, generate) if values.layout == "C" else None
