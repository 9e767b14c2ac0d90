"""From daily series to years: season indices, and the drivers that the engines read."""

import lazy_loader as _lazy

__getattr__, __dir__, __all__ = _lazy.attach_stub(__name__, __file__)
