"""The classes of length by which fish are counted, and by which added mortality is given."""

import numpy as np
from numpy import float32

from climfish.numerics.jit import inlined
from climfish.numerics.maths import at_most

LENGTH_CLASS_CM = 2.0
LENGTH_CLASSES = 50  # The last has no upper edge.
LOWER_EDGES = LENGTH_CLASS_CM * np.arange(LENGTH_CLASSES)
MIDPOINTS = LOWER_EDGES + LENGTH_CLASS_CM / 2


@inlined
def length_class(length: float32) -> np.uint32:
    position = at_most(length * float32(1 / LENGTH_CLASS_CM), float32(LENGTH_CLASSES - 1))
    return np.uint32(np.int32(position))
