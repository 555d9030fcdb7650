"""Imports a file under its dotted name, from the text in hand."""

from __future__ import annotations

import importlib
import linecache
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import decode_source, module_from_spec, spec_from_file_location
from types import CodeType, ModuleType

from .freshness import file_of
from .protocol import Harness, Request

_STANDARD_LIBRARY = os.path.dirname(os.__file__)
_PRELOADED = [
    name
    for name, module in list(sys.modules.items())
    if "." not in name and any(os.path.dirname(each) != _STANDARD_LIBRARY for each in getattr(module, "__path__", ()))
]


def is_unsaved(request: Request) -> bool:
    if request["module"] is None:
        return False
    try:
        with open(request["path"], "rb") as file:
            return decode_source(file.read()) != request["text"]
    except (OSError, SyntaxError, ValueError):
        return True


def is_loaded(request: Request) -> bool:
    return _is_same_file(file_of(sys.modules.get(request["module"] or "")), request["path"])


def _is_same_file(first: str | None, second: str) -> bool:
    return first is not None and (first == second or os.path.realpath(first) == os.path.realpath(second))


class _TextLoader(SourceFileLoader):
    def __init__(self, name: str, path: str, text: str) -> None:
        super().__init__(name, path)
        self._text = text

    def get_source(self, fullname: str) -> str:
        return self._text

    def get_code(self, fullname: str) -> CodeType:
        remember_source(self.path, self._text)
        code: CodeType = compile(self._text, self.path, "exec", dont_inherit=True)
        return code


class _Finder:
    """Answers for one file, also when its own package or a `conftest.py` is the first to import it."""

    def __init__(self, request: Request, unsaved: bool) -> None:
        self._request = request
        self._unsaved = unsaved

    def find_spec(self, name: str, path: Sequence[str] | None = None, target: object = None) -> ModuleSpec | None:
        if name != self._request["module"]:
            return None
        file = self._request["path"]
        loader = _TextLoader(name, file, self._request["text"]) if self._unsaved else SourceFileLoader(name, file)
        return spec_from_file_location(name, file, loader=loader)


@contextmanager
def importable(request: Request, unsaved: bool) -> Iterator[None]:
    finder = _Finder(request, unsaved)
    sys.meta_path.insert(0, finder)
    try:
        yield
    finally:
        with suppress(ValueError):
            sys.meta_path.remove(finder)


@contextmanager
def search_path(request: Request) -> Iterator[None]:
    """Ends the path with the folders that are for this file alone."""
    added = [folder for folder in request["lastPaths"] if folder not in sys.path]
    sys.path.extend(added)
    _join_namespaces([*request["firstPaths"], *request["lastPaths"]])
    try:
        yield
    finally:
        for folder in added:
            with suppress(ValueError):
                sys.path.remove(folder)


def _join_namespaces(folders: list[str]) -> None:
    """A `.pth` file of another distribution may have loaded a namespace package before the project was on the path."""
    for name in _PRELOADED:
        portions = getattr(sys.modules.get(name), "__path__", None)
        for portion in (os.path.join(folder, name) for folder in folders):
            if portions is not None and os.path.isdir(portion) and portion not in portions:
                sys.modules[name].__path__ = [portion, *portions]


def top_name(request: Request) -> str:
    return (request["module"] or "").partition(".")[0]


def preload_package(request: Request) -> bool:
    """Imports the regular package that the file is in, if there is one. Returns whether it had to."""
    top = top_name(request)
    if not top or top in sys.modules or not os.path.isfile(os.path.join(request["importRoot"], top, "__init__.py")):
        return False
    try:
        importlib.import_module(top)
    except BaseException:
        # The worker has to meet the same error again, and would not if it found its module half loaded.
        _forget_package(top)
    return True


def import_module(request: Request, name: str) -> ModuleType:
    _evict_namesake(request, top_name(request))
    return importlib.import_module(name)


def import_harness(harness: Harness, loaded: Iterable[object] = ()) -> ModuleType:
    """The module of a file that drives a runner. It is imported unless it is among the modules or `loaded`."""
    name, path = harness["module"], harness["path"]
    for module in [*loaded, sys.modules.get(name)]:
        if isinstance(module, ModuleType) and _is_same_file(file_of(module), path):
            return module
    if harness["importRoot"] not in sys.path:
        sys.path.insert(0, harness["importRoot"])
    if "." in name or os.path.basename(path) == "__init__.py":
        return importlib.import_module(name)
    # Several folders may have a `conftest.py` or a `tests.py`.
    loader = SourceFileLoader(name, path)
    spec = spec_from_file_location(name, path, loader=loader)
    assert spec is not None
    module = sys.modules[name] = module_from_spec(spec)
    try:
        loader.exec_module(module)
    except BaseException:
        del sys.modules[name]
        raise
    return module


def _evict_namesake(request: Request, top: str) -> None:
    """The user's `token.py` or `json/` must load even though this process has imported a module of that name."""
    loaded = file_of(sys.modules.get(top))
    if top not in sys.modules or is_loaded(request):
        return
    if top != request["module"]:
        own = os.path.join(request["importRoot"], top, "__init__.py")
        if loaded is None or _is_same_file(loaded, own):
            return
    _forget_package(top)


def _forget_package(top: str) -> None:
    for name in [name for name in sys.modules if name == top or name.startswith(top + ".")]:
        del sys.modules[name]


def remember_source(filename: str, text: str) -> None:
    """Shows `text` to tracebacks, `inspect` and `pdb`. An entry without a time is never checked against the disk."""
    linecache.cache[filename] = (len(text), None, [line + "\n" for line in text.split("\n")], filename)


_examples: dict[str, list[str]] = {}


def remember_example(filename: str, text: str) -> None:
    """As `remember_source`, but in the way of `doctest`, under which `inspect` knows no file for an example."""
    if not _examples:
        read = linecache.getlines
        setattr(
            linecache, "getlines", lambda name, *more, **options: _examples.get(name) or read(name, *more, **options)
        )
    _examples[filename] = [line + "\n" for line in text.split("\n")]
