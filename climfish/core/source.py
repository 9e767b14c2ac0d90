"""A digest of the code that a module stands on, so that whatever it made can be outdated.

A module stands on every climfish module that its text names, in an import or in a string such as
those of the table of models, and on all that those stand on. No list has to be kept by hand.
"""

import hashlib
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from climfish.core.bundled import PACKAGE

_DOTTED_NAME = re.compile(r"\bclimfish((?:\.\w+)+)(?: import (\([^)]*|.*))?")


@cache
def source_digest(file: Path) -> str:
    """Changes when the file does, or any module that it stands on."""
    digest = hashlib.sha256()
    for text in sorted(map(_text, source_files(file))):
        digest.update(text.encode())
    return digest.hexdigest()[:20]


def source_files(file: Path) -> set[Path]:
    """The file, and those of the modules that it stands on."""
    found: set[Path] = set()
    waiting = {file.resolve()}
    while waiting:
        found |= waiting
        waiting = {named for one in waiting for named in _named_in(one)} - found
    return found


@cache
def _text(file: Path) -> str:
    return file.read_text(encoding="utf-8")


@cache
def _named_in(file: Path) -> frozenset[Path]:
    named: set[Path] = set()
    for dotted, imported in _DOTTED_NAME.findall(_text(file)):
        parts = dotted.split(".")[1:]
        for name in re.findall(r"\w+", imported) or [""]:  # What is imported may be a module too.
            named.update(_files_along((*parts, name)))
    return frozenset(named)


def _files_along(parts: tuple[str, ...]) -> Iterator[Path]:
    """The packages and the module that a dotted name passes through."""
    folder = PACKAGE
    for part in parts:
        modules = _modules_in(folder)
        if part not in modules:
            return
        yield modules[part]
        folder /= part


@cache
def _modules_in(folder: Path) -> dict[str, Path]:
    packages = {file.parent.name: file for file in folder.glob("*/__init__.py")}
    return packages | {file.stem: file for file in folder.glob("*.py")}
