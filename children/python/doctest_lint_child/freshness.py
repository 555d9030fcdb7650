"""Notices when a warm process holds code that has changed on disk."""

from __future__ import annotations

import os
import site
import sys
from collections.abc import Iterable
from importlib.machinery import SourceFileLoader
from time import time
from typing import Any

_SITE_FOLDERS = [*site.getsitepackages(), site.getusersitepackages()]
_LIBRARIES = tuple(
    os.path.join(folder, "") for folder in (os.path.dirname(os.__file__), os.path.dirname(__file__), *_SITE_FOLDERS)
)


class Watched:
    """The state of the files that this process has read. Installed packages are watched through their folders."""

    def __init__(self) -> None:
        self._stamps = {folder: _stamp(folder) for folder in _SITE_FOLDERS}
        self._seen = set(sys.modules)

    def add(self, paths: Iterable[str]) -> None:
        for path in paths:
            if path not in self._stamps:
                self._stamps[path] = _stamp(path)

    def add_new_modules(self) -> None:
        for name in sys.modules.keys() - self._seen:
            self._seen.add(name)
            path = file_of(sys.modules.get(name))
            if path and not path.startswith(_LIBRARIES):
                self.add([path])

    def changed(self) -> bool:
        return any(_stamp(path) != stamp for path, stamp in self._stamps.items())


def file_of(module: object) -> str | None:
    """A module's file. Ordinary attribute access would make a lazy module load itself."""
    try:
        path = object.__getattribute__(module, "__dict__").get("__file__")
    except AttributeError:
        return None
    return path if isinstance(path, str) else None


def _stamp(path: str) -> tuple[int, int, int] | None:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


def cache_only_settled_sources() -> None:
    """Python trusts bytecode by size and whole seconds, so it would miss a second edit within the same second."""
    write = SourceFileLoader.set_data

    def set_data(self: SourceFileLoader, path: str, data: bytes, **options: Any) -> None:
        source_time = int.from_bytes(data[8:12], "little")
        if abs(time() - source_time) > 2:
            write(self, path, data, **options)

    setattr(SourceFileLoader, "set_data", set_data)
