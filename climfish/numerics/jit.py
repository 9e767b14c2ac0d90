"""How kernels are compiled.

Kernels release the GIL and start no threads: Dask does the scheduling. They may fuse a multiply
and an add, but keep the order of their arithmetic, so that a result never depends on chunking.
"""

import hashlib
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}}
# `_nrt` is stated, or a routine would inherit it from its first caller.
_HELPER: dict[str, Any] = {
    **_OPTIONS,
    "_nrt": True,
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
}

# A cast for compiled code, where int() would leave an unsigned number unsigned.
signed: Any = numba.int64


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls, and keep its machine code on disk."""
    _stamp(function)
    try:
        return numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # Neither the install nor the user's cache folder is writable.
        return numba.njit(**_OPTIONS)(function)


def routine(function: Callable[..., Any]) -> Any:
    """Compile a function that only other compiled code can call."""
    return numba.njit(**_HELPER)(_stamp(function))


def in_place(function: Callable[..., Any]) -> Any:
    """As `routine`, for code that allocates nothing.

    It counts no references, which for a tuple of short arrays costs more than the work on them. An
    array that it gets back from a routine that does count them is never freed.
    """
    options: dict[str, Any] = {**_HELPER, "_nrt": False}
    return numba.njit(**options)(_stamp(function))


def inlined(function: Callable[..., Any]) -> Any:
    """As `routine`, but pasted into its callers, so that their loops can be vectorised."""
    return numba.njit(forceinline=True, **_HELPER)(_stamp(function))


def reduction(function: Callable[..., Any]) -> Any:
    """As `inlined`, for a sum that may be split over the lanes of a vector."""
    options: dict[str, Any] = {**_HELPER, "fastmath": {"contract", "reassoc"}}
    return numba.njit(forceinline=True, **options)(_stamp(function))


def _stamp(function: Callable[..., Any]) -> Callable[..., Any]:
    """Put a digest of the function's file, and of the compiled code it imports, in its name.

    Numba names a cache file after its function and looks only at that function's own file, so an
    edit to an imported routine would otherwise leave stale machine code in use.
    """
    digest = hashlib.sha256(Path(inspect.getfile(function)).read_bytes())
    for value in list(function.__globals__.values()):
        if numba.extending.is_jitted(value):
            digest.update(value.py_func.__qualname__.encode())
    function.__qualname__ += f"_{digest.hexdigest()[:12]}"
    return function
