"""Decides whether `doctest` would find a docstring of the source among the objects of the loaded module."""

from __future__ import annotations

import functools
import inspect
import sys
from collections.abc import Iterator
from types import ModuleType


class Reach:
    def __init__(self, module: ModuleType, name: str) -> None:
        # An object that claims a package as its `__module__` is found from there, and sees that package's names.
        parts = name.split(".")
        packages = [sys.modules.get(".".join(parts[:count])) for count in range(len(parts) - 1, 0, -1)]
        self._modules = [module, *filter(None, packages)]
        self._docstrings: dict[int, list[str]] = {}

    def owner(self, marks: list[str]) -> ModuleType | None:
        """The module with a docstring that holds all the marks. A decorator may have added to it."""
        marks = sorted(map(_squeeze, marks), key=len, reverse=True)
        for index, module in enumerate(self._modules):
            if index not in self._docstrings:
                self._docstrings[index] = [_squeeze(text) for text in _docstrings(module, module, set())]
            if any(marks[0] in text and all(mark in text for mark in marks) for text in self._docstrings[index]):
                return module
        return None


def _squeeze(text: str) -> str:
    return "".join(text.split())


def _docstrings(item: object, module: ModuleType, seen: set[int]) -> Iterator[str]:
    if id(item) in seen:
        return
    seen.add(id(item))
    text = item if isinstance(item, str) else getattr(item, "__doc__", None)
    if isinstance(text, str):
        yield text
    if item is not module and not inspect.isclass(item):
        return
    for member in list(getattr(item, "__dict__", {}).values()):
        if isinstance(member, (staticmethod, classmethod)):
            member = member.__func__
        elif isinstance(member, functools.cached_property):
            member = member.func
        if _is_documented_by(module, member):
            yield from _docstrings(member, module, seen)
    tests = getattr(item, "__dict__", {}).get("__test__")
    if item is module and isinstance(tests, dict):
        for member in tests.values():
            yield from _docstrings(member, module, seen)


def _is_documented_by(module: ModuleType, member: object) -> bool:
    if isinstance(member, property):
        return True
    if issubclass(type(member), ModuleType):
        return False
    try:
        if not (inspect.isclass(member) or inspect.isroutine(member) or _wraps_routine(member)):
            return False
        name = getattr(member, "__module__", None) or ""
        home = sys.modules.get(name)
        if home is not None:
            return home is module
        if name == module.__name__:
            # The module has given itself another name.
            return True
        return inspect.ismethoddescriptor(member) or getattr(member, "__globals__", None) is vars(module)
    except Exception:
        # Proxies and mocks raise anything when they are asked for an attribute.
        return False


def _wraps_routine(member: object) -> bool:
    return callable(member) and inspect.isroutine(inspect.unwrap(member))
