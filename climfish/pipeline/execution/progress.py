"""Showing how far a run has come: a bar on a terminal, plain lines in a batch log."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext

from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn

from climfish.core.notes import count
from climfish.pipeline.planning.sizing import duration

_LOG_SECONDS = 10  # between two lines of a log, at the least


class Meter:
    def __init__(self, *, shown: bool) -> None:
        self._console = Console(quiet=not shown, markup=False, highlight=False, emoji=False)

    def say(self, text: str) -> None:
        self._console.print(text, soft_wrap=True)

    def kept(self, stage: str, lakes: int) -> None:
        self.say(f"{stage}: 100% done; 0 lakes computed, {lakes:,} kept")

    @contextmanager
    def stage(self, stage: str, lakes: int, kept: int, guess: float) -> Iterator[Callable]:
        """A function to call with each number of lakes done. `guess` is the time in seconds."""
        began, done, logged = time.monotonic(), 0, 0.0
        console = self._console
        columns = SpinnerColumn(), BarColumn(), "{task.description}"
        bar = Progress(*columns, console=console, transient=True)
        task = bar.add_task("", total=lakes)

        def advance(count: int) -> None:
            nonlocal done, logged
            done, elapsed = done + count, time.monotonic() - began
            left = elapsed * (lakes - done) / done if done else guess
            line = f"{stage}: {done / max(lakes, 1):.0%} done, about {duration(left)} left"
            bar.update(task, completed=done, description=line)
            # Lines come further apart as a stage goes on, so a day's log stays short.
            due = not logged or elapsed - logged > max(_LOG_SECONDS, logged / 10)
            if not console.is_terminal and due and done < lakes:
                logged = elapsed or 1e-9
                self.say(line)

        with bar if console.is_terminal else nullcontext():
            advance(0)
            yield advance
        self.say(
            f"{stage}: 100% done in {duration(time.monotonic() - began)}; "
            f"{count(lakes, 'lake')} computed, {kept:,} kept"
        )
