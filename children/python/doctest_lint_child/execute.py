"""Executes one example, and captures what it prints."""

from __future__ import annotations
import __future__

import ast
import builtins
import inspect
import io
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from types import CodeType
from typing import Any

from .protocol import Step

Names = dict[str, Any]


class Flood(BaseException):
    """Stops an example that prints without end. `except Exception` does not catch it."""


class Capture(io.StringIO):
    """The standard output of a whole scope: a log handler that one example makes goes on writing to it."""

    def __init__(self, limit: int) -> None:
        super().__init__()
        self._limit = limit
        self.flooded = False

    def write(self, text: str) -> int:
        if self.tell() + len(text) > self._limit:
            self.flooded = True
            raise Flood
        return super().write(text)

    def close(self) -> None:
        """Stays open for the examples that follow."""

    def take(self) -> str:
        text = self.getvalue()
        self.seek(0)
        self.truncate()
        self.flooded = False
        return text


def future_flags(names: Names) -> int:
    """Examples are compiled with the `__future__` features that their module has imported."""
    features = [(name, getattr(__future__, name)) for name in __future__.all_feature_names]
    return sum(feature.compiler_flag for name, feature in features if names.get(name) is feature)


@contextmanager
def warnings_under(flags: set[str]) -> Iterator[None]:
    """Applies `IGNORE_WARNINGS` and `SHOW_WARNINGS`. Without them, an example may change the filters for good."""
    if flags.isdisjoint(("IGNORE_WARNINGS", "SHOW_WARNINGS")):
        yield
        return
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore" if "IGNORE_WARNINGS" in flags else "always")
        yield
    for warning in caught:
        print(f"{warning.category.__name__}: {warning.message}")


def execute(step: Step, filename: str, names: Names, flags: int) -> str | None:
    """Returns the `repr` of the last value in the mode `loose`, where output is expected."""
    source = step["source"] + "\n"
    if step["mode"] == "each":
        statements = ast.Interactive(ast.parse(source, filename).body)
        exec(compile(statements, filename, "single", flags, dont_inherit=True), names)
        return None
    if step["mode"] != "loose":
        exec(compile(source, filename, step["mode"], flags, dont_inherit=True), names)
        return None

    # xdoctest takes several statements and a top-level `await`, and keeps the last value apart from what is printed.
    flags |= ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
    body = ast.parse(source, filename).body
    last = body.pop() if body and step["want"] else None
    _evaluate(compile(ast.Module(body, []), filename, "exec", flags, dont_inherit=True), names)
    if isinstance(last, ast.Expr):
        value = _evaluate(compile(ast.Expression(last.value), filename, "eval", flags, dont_inherit=True), names)
        if value is not None:
            setattr(builtins, "_", value)
        return repr(value)
    if last is None:
        return None
    shown: list[object] = []
    hook, sys.displayhook = sys.displayhook, shown.append
    try:
        _evaluate(compile(ast.Interactive([last]), filename, "single", flags, dont_inherit=True), names)
    finally:
        sys.displayhook = hook
    return "\n".join(repr(value) for value in shown if value is not None) or None


def _evaluate(code: CodeType, names: Names) -> object:
    result = eval(code, names)
    if not code.co_flags & inspect.CO_COROUTINE:
        return result
    import asyncio

    return asyncio.run(result)
