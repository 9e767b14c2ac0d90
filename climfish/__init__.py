"""What warming and fishing will do to lake fish, for one lake or ten thousand."""

import lazy_loader as _lazy

from climfish.core.version import __version__ as __version__

# The public names are those of __init__.pyi. They load on first use, so that the command line
# starts without xarray or numba.
__getattr__, __dir__, __all__ = _lazy.attach_stub(__name__, __file__)
