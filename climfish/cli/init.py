"""`climfish init`."""

from pathlib import Path
from typing import Annotated

import typer

from climfish.cli._terminal import say
from climfish.core import bundled
from climfish.core.errors import InputError


def command(
    folder: Annotated[Path, typer.Argument(help="Where to write. It is made if need be.")] = Path(),
) -> None:
    """Write a commented starter recipe and a lake table, which run as they are."""
    from climfish.pipeline.recipe.json_schema import FILE_NAME, recipe_schema

    files = {path.name: path.read_bytes() for path in sorted(bundled.STARTER.iterdir())}
    for name in files:
        if (folder / name).exists():
            raise InputError(f"{folder / name} is there already, and is kept. Name another folder.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            (folder / name).write_bytes(content)
        if not (folder / FILE_NAME).exists():
            (folder / FILE_NAME).write_text(recipe_schema(), encoding="utf-8")
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}. Name another.") from error
    say(f"Wrote {', '.join(files)} and {FILE_NAME} (for editors) in {folder}.")
    say("There, try: climfish run recipe.yaml")
