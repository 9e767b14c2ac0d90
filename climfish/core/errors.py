"""The errors and warnings that users see."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches

LAKES_NAMED = 10


class ClimfishError(Exception):
    """Something that climfish can explain in one message."""


class InputError(ClimfishError, ValueError):
    """Bad input. The message names the file, the place, the value and the remedy."""


class LakeError(InputError):
    """Some lakes cannot be computed. A run flags them and goes on with the others.

    Attributes:
        reasons: what is wrong with each lake, by its name.
    """

    def __init__(self, reasons: Mapping[str, str]) -> None:
        self.reasons = dict(reasons)
        super().__init__(self.reasons)

    def __str__(self) -> str:
        lines = [f"{lake}: {why}" if lake else why for lake, why in self.reasons.items()]
        if len(lines) > LAKES_NAMED:
            lines[LAKES_NAMED:] = [f"… and {len(lines) - LAKES_NAMED} more lakes."]
        return "\n".join(lines)


class ClimfishWarning(UserWarning):
    """A result was computed, but rests on something that the user should know."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the known word nearest to a mistyped one, or lists them all."""
    choices = sorted(known)
    nearest = get_close_matches(word.lower(), choices, n=1)
    return f"Did you mean '{nearest[0]}'?" if nearest else f"Choose from: {', '.join(choices)}."
