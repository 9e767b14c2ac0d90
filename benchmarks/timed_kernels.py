"""The command line, followed by the CPU seconds that its own process spent in compiled kernels."""

import time
from collections.abc import Callable
from typing import Any

from climfish.cli import main
from climfish.numerics import jit

_seconds: list[float] = []


def _timed(function: Callable[..., Any], compile_: Callable[..., Any] = jit.kernel) -> Any:
    compiled = compile_(function)

    def call(*arguments: Any) -> Any:
        known, start = len(compiled.overloads), time.thread_time()
        result = compiled(*arguments)
        if (
            len(compiled.overloads) == known
        ):  # Compiling, or loading from the cache, does not count.
            _seconds.append(time.thread_time() - start)
        return result

    return call


if __name__ == "__main__":
    jit.kernel = _timed
    try:
        main()
    finally:
        print("kernels:", sum(_seconds))
