"""What was done to the weather: for each variable in `derivation`, and in the cube's `notes`."""

from collections.abc import Iterable

import xarray as xr

from climfish.core.notes import warn
from climfish.forcing.files.headers import Header


def notes_of(*cubes: xr.Dataset | Header) -> list[str]:
    return [note for cube in cubes for note in cube.attrs.get("notes", "").splitlines()]


def with_notes(cube: xr.Dataset, notes: Iterable[str]) -> xr.Dataset:
    """The cube with more notes, each once."""
    text = "\n".join(dict.fromkeys([*notes_of(cube), *notes]))
    return cube.assign_attrs(notes=text) if text else cube


def announce_notes(cube: xr.Dataset) -> xr.Dataset:
    for note in notes_of(cube):
        warn(note)
    return cube


def with_derivation(cube: xr.Dataset, name: str, values: xr.DataArray, how: str) -> xr.Dataset:
    """The cube with new values of a variable, and a record of how they came about."""
    attrs = cube[name].attrs
    derivation = "; ".join(filter(None, [attrs.get("derivation"), how]))
    return cube.assign(
        {name: values.drop_attrs(deep=False).assign_attrs(attrs, derivation=derivation)}
    )
