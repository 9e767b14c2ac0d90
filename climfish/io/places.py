"""A file or a folder, on disk or behind an fsspec URL."""

import json
import uuid
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import fsspec
from fsspec.implementations.local import LocalFileSystem
from zarr.storage import LocalStore

from climfish.core.errors import InputError


@dataclass(frozen=True)
class Place:
    """`address` is an absolute path or a URL, so that it means the same on every worker."""

    address: str

    @classmethod
    def of(cls, location: str | Path) -> Self:
        text = str(location)
        if "://" not in text:
            return cls(Path(text).expanduser().absolute().as_posix())
        try:
            system, path = fsspec.core.url_to_fs(text)
        except (ImportError, ValueError) as error:
            raise InputError(f"{text}: this kind of URL cannot be opened. {error}") from error
        return cls(path if isinstance(system, LocalFileSystem) else text.rstrip("/"))

    def __str__(self) -> str:
        return self.address

    def __truediv__(self, name: str) -> "Place":
        return Place(f"{self.address}/{name}")

    @property
    def is_local(self) -> bool:
        return "://" not in self.address

    @property
    def store(self) -> Any:
        """What Zarr opens."""
        return LocalStore(self.address) if self.is_local else self.address

    def located(self) -> tuple[fsspec.AbstractFileSystem, str]:
        """The file system, and the path in it."""
        if self.is_local:
            return LocalFileSystem(), self.address
        system, path = fsspec.core.url_to_fs(self.address)
        system.invalidate_cache()  # Other processes write here too.
        return system, path

    def exists(self) -> bool:
        system, path = self.located()
        return system.exists(path)

    def names(self) -> list[str]:
        """What a folder holds; nothing if it is absent."""
        system, path = self.located()
        if not system.isdir(path):
            return []
        return sorted(entry.rstrip("/").rpartition("/")[2] for entry in system.ls(path, False))

    def read_json(self) -> Any:
        """The content, or None if the file is absent or damaged."""
        system, path = self.located()
        with suppress(FileNotFoundError, NotADirectoryError, ValueError):
            return json.loads(system.cat_file(path))
        return None

    def write_json(self, content: Any) -> None:
        self.write(json.dumps(content).encode())

    def write(self, content: bytes) -> None:
        """Write a whole file or none of it. An object store does that by itself."""
        system, path = self.located()
        system.makedirs(path.rpartition("/")[0], exist_ok=True)
        if not self.is_local:
            return system.pipe_file(path, content)
        partial = Path(f"{path}.{uuid.uuid4().hex}.partial")
        try:
            partial.write_bytes(content)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)

    def remove(self) -> None:
        system, path = self.located()
        with suppress(FileNotFoundError):
            system.rm(path, recursive=True)
