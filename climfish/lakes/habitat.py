"""The layer of a lake whose mean temperature the fish live at."""

from typing import Annotated

from pydantic import AfterValidator, Field

from climfish.core.errors import LakeError

HABITAT_M = (0.0, 10.0)


def top_first(habitat: tuple[float, float]) -> tuple[float, float]:
    if not 0 <= habitat[0] < habitat[1]:
        raise ValueError(f"give a depth and then a greater one, not {list(habitat)}.")
    return habitat


Depth = Annotated[float, Field(ge=0)]
Habitat = Annotated[tuple[Depth, Depth], AfterValidator(top_first)]


def within_lake(habitat: tuple[float, float], max_depth: float, lake: str) -> tuple[float, float]:
    """The habitat's top and bottom, as far as the lake reaches."""
    top, bottom = habitat
    if max_depth <= top:
        reason = (
            f"the habitat starts at {top:g} m, but the lake is only {max_depth:g} m deep. Raise "
            "the habitat, or leave the lake out."
        )
        raise LakeError({lake: reason})
    return top, min(bottom, max_depth)
