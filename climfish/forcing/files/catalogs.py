"""intake-esm catalogs: lists of files, with the model and scenario of each."""

from functools import lru_cache
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from climfish.core.errors import InputError, suggestion
from climfish.core.extras import require
from climfish.forcing.files.sources import is_url, version
from climfish.io.documents import Location, Settings, as_list


class Catalog(Settings):
    """Files chosen from an intake-esm catalog."""

    path: Location = Field(description="The catalog's JSON file.")
    query: dict[str, Annotated[list[str | int], BeforeValidator(as_list)]] = Field(
        {}, description="The value, or values, wanted in each of the catalog's columns."
    )

    def search(self) -> Any:
        catalog = _opened(self.path, version(self.path) if _is_there(self.path) else None)
        for column, wanted in self.query.items():
            if column not in catalog.df:
                hint = suggestion(column, catalog.df.columns)
                raise InputError(f"{self.path}: it has no column '{column}'. {hint}")
            for value in wanted:
                if not len(catalog.search(**{column: value}).df):
                    hint = suggestion(str(value), set(map(str, catalog.df[column])))
                    raise InputError(f"{self.path}: no file has {column} '{value}'. {hint}")
        return catalog.search(**self.query) if self.query else catalog


def _is_there(path: str) -> bool:
    return is_url(path) or Path(path).exists()


@lru_cache(maxsize=4)
def _opened(path: str, stamp: str | None) -> Any:
    intake_esm = require("intake_esm", "catalog", "Reading a catalog")
    try:
        return intake_esm.esm_datastore(str(path))
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read as an intake-esm catalog: {error}") from error


def is_catalog(source: Any) -> bool:
    return isinstance(source, Catalog) or type(source).__name__ == "esm_datastore"


def catalogued(source: Any) -> dict[str, dict[str, Any]]:
    """Each file of a catalog, with its row. A relative path may start from the catalog's folder."""
    catalog = source.search() if isinstance(source, Catalog) else source
    if not len(catalog.df):
        raise InputError("No file of the catalog matches the whole query. Ask for less.")
    folder = Path(source.path).parent if isinstance(source, Catalog) else Path()
    rows = {}
    for row in catalog.df.to_dict("records"):
        path = row[catalog.esmcat.assets.column_name]
        if not is_url(path):
            path = str((folder / path if (folder / path).exists() else Path(path)).absolute())
        rows[path] = {column: value for column, value in row.items() if isinstance(value, str)}
    return dict(sorted(rows.items()))
