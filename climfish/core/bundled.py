"""The recipes, lakes, species and climate descriptions that ship with climfish."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds these folders inside the package; a checkout holds them beside it.
_ROOT = PACKAGE if (PACKAGE / "catalogs").is_dir() else PACKAGE.parent

RECIPES = _ROOT / "recipes"
LAKES = _ROOT / "catalogs" / "lakes"
SPECIES = _ROOT / "catalogs" / "species"
CLIMATE = _ROOT / "catalogs" / "climate"
STARTER = _ROOT / "catalogs" / "starter"


def documents(folder: Path) -> dict[str, Path]:
    """The YAML files of a bundled folder, by name."""
    return {path.stem: path for path in sorted(folder.glob("*.yaml"))}
