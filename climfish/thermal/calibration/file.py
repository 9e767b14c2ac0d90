"""The file of calibrated values, which `climfish calibrate` writes and a run reads."""

from collections.abc import Mapping
from pathlib import Path

import yaml
from pydantic import Field

from climfish.core.errors import InputError
from climfish.io.documents import Settings, read_document
from climfish.thermal.parameters import Parameters

CALIBRATED_FORMAT = 1
HEADING = "# Fitted by climfish calibrate. They hold for the weather that they were fitted under.\n"


class Calibrated(Settings):
    """The lake model's fitted parameters."""

    format: int = Field(CALIBRATED_FORMAT, ge=1, le=CALIBRATED_FORMAT, description="File format.")
    lakes: dict[str, Parameters] = Field(description="Each lake's values, by its name.")


def calibrated_path(folder: Path, recipe_stem: str | None) -> Path:
    return folder / ".".join(filter(None, [recipe_stem, "calibrated.yaml"]))


def read_calibrated(path: str | Path) -> dict[str, dict[str, float]]:
    """The values that the file states, by lake."""
    if not Path(path).is_file():
        raise InputError(f"{path}: there is no such file. Run climfish calibrate to write it.")
    lakes = read_document(Path(path), Calibrated).lakes
    return {name: values.model_dump(exclude_unset=True) for name, values in lakes.items()}


def write_calibrated(path: Path, lakes: Mapping[str, Mapping[str, float]]) -> None:
    content = {"format": CALIBRATED_FORMAT, "lakes": lakes}
    text = HEADING + yaml.safe_dump(content, sort_keys=False, allow_unicode=True)
    partial = path.with_name(f"{path.name}.partial")
    partial.write_text(text, encoding="utf-8")
    partial.replace(path)
