"""Analysis of any projection matrix, alone or in a labelled stack.

A[i, j] is what one individual of stage j adds to stage i in a time step. Results are over `stage`,
or `to_stage` and `from_stage`, and keep the stack's other dimensions; they are lazy if it is.
"""

import lazy_loader as _lazy

__getattr__, __dir__, __all__ = _lazy.attach_stub(__name__, __file__)
