"""A program written against the release keeps working."""

import pytest

from climfish.pipeline.recipe import Recipe
from tests.release import interface
from tests.release.released import promised

POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD", "VAR_POSITIONAL")


def breaks(released, now):
    """Why a call that suited the released arguments might not suit those of today."""
    if now is None:
        return ["it is gone"]
    by_position = [one for one in released if one[1] in POSITIONAL]
    names = {name for name, _, _ in released}
    found = [f"{one[0]} changed" for one in released if one not in now]
    found += [
        f"{name} is new and required"
        for name, kind, default in now
        if name not in names and default == "required" and not kind.startswith("VAR")
    ]
    return found + ["the order changed"] * (now[: len(by_position)] != by_position)


def test_every_public_name_takes_the_released_arguments():
    now = interface.signatures()
    found = {name: breaks(old, now.get(name)) for name, old in promised("signatures").items()}
    assert {name: why for name, why in found.items() if why} == {}


@pytest.mark.parametrize(
    "changed",
    [lambda y, x=1: 0, lambda x, y=2: 0, lambda x, z=0, y=1: 0, lambda x, y=1, *, z: 0],
)
def test_a_break_would_be_seen(changed):
    released = interface._arguments(lambda x, y=1: 0)
    assert breaks(released, interface._arguments(changed))
    assert not breaks(released, interface._arguments(lambda x, y=1, *, z=0: 0))


@pytest.mark.parametrize(
    ("kind", "current"),
    [("flags", interface.flags), ("recipe_keys", lambda: interface.keys(Recipe))],
)
def test_every_flag_and_recipe_key_stands_with_its_default(kind, current):
    released, now = promised(kind), current()
    assert {name: now.get(name) for name in released} == released
    new_and_required = [name for name in now.keys() - released if now[name] == "required"]
    separator = " " if kind == "flags" else "."
    parents = {name: name.rpartition(separator)[0].partition(" ")[0] for name in new_and_required}
    assert [name for name, parent in parents.items() if not parent or parent in released] == []


def test_the_modules_that_the_released_manual_imports_are_there():
    from climfish.seasons import idealised, idealised_water

    assert idealised.idealised_water is idealised_water
