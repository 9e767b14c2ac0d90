"""The one list of traits, and the rows of an array as a fish's named traits."""

from collections import namedtuple
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic
from numba.np.arrayobj import populate_array

from climfish.biology import events
from climfish.biology.fish import COMMON_TRAITS
from climfish.biology.models import MODELS

_OF_MODELS = dict.fromkeys(trait for model in MODELS for trait in model.traits)
TRAITS = (*COMMON_TRAITS, *sorted(_OF_MODELS, key=lambda trait: not trait.lifelong))
TRAIT_ROW = {trait.name: row for row, trait in enumerate(TRAITS)}

# The engines set the first rows themselves, and the others from what each trait declares.
FIRST_AT_BIRTH = TRAIT_ROW["growth_factor"]
FIRST_CHANGING = FIRST_AT_BIRTH + sum(trait.lifelong for trait in TRAITS)
BIRTH_EVENTS = np.array([events.birth_event(trait.name) for trait in TRAITS])

FishArrays = namedtuple("FishArrays", [*TRAIT_ROW, "number"])  # type: ignore[misc]
FISH_ROWS = len(FishArrays._fields)

_intrinsic: Any = intrinsic


@_intrinsic
def fish_in(_: Any, rows: Any, start: Any, stop: Any) -> Any:
    """The first FISH_ROWS of `rows[:, start:stop]` as `Fish`, in compiled code.

    It is built field by field here because numba has no loop that makes a tuple. The views hold no
    reference, so `rows` must outlive them.
    """
    view_type = types.Array(rows.dtype, 1, "C")
    fish_type = types.NamedUniTuple(view_type, FISH_ROWS, FishArrays)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(rows)(context, builder, arguments[0])
        first, last = arguments[1:]
        row_length = builder.extract_value(array.shape, 1)
        views = []
        for row in range(FISH_ROWS):
            offset = builder.add(builder.mul(row_length, first.type(row)), first)
            view = populate_array(
                context.make_array(view_type)(context, builder),
                data=builder.gep(array.data, [offset]),
                shape=[builder.sub(last, first)],
                strides=[array.itemsize],
                itemsize=array.itemsize,
                meminfo=None,
            )
            views.append(view._getvalue())
        return context.make_tuple(builder, fish_type, views)

    return (fish_type(rows, types.intp, types.intp), generate) if rows.layout == "C" else None
