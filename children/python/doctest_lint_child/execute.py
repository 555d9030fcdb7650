"""Executes one example, and captures what it prints."""

from __future__ import annotations
import __future__

import ast
import builtins
import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .claims import Observer, instrument, one_line
from .event_loop import evaluate
from .protocol import Names, Step
from .xdoctest_rules import execute_loosely


class Flood(BaseException):
    """Stops an example that prints without end. `except Exception` does not catch it."""


class Capture(io.StringIO):
    """The standard output of a whole scope: a log handler that one example makes goes on writing to it."""

    def __init__(self, limit: int) -> None:
        super().__init__()
        self._limit = limit
        self.flooded = False
        self.listener: Callable[[str], None] | None = None

    def write(self, text: str) -> int:
        if self.tell() + len(text) > self._limit:
            self.flooded = True
            raise Flood
        if self.listener:
            self.listener(text)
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
def capturing(capture: Capture, keeps_last_value: bool = False) -> Iterator[None]:
    """The surroundings that `doctest` gives the examples of a docstring."""
    saved = sys.stdout, sys.displayhook
    last_value = {name: value for name, value in vars(builtins).items() if name == "_"}
    sys.stdout, sys.displayhook = capture, sys.__displayhook__
    try:
        with _without_colours():
            yield
    finally:
        sys.stdout, sys.displayhook = saved
        if not keeps_last_value:
            vars(builtins).pop("_", None)
            vars(builtins).update(last_value)


@contextmanager
def _without_colours() -> Iterator[None]:
    """Since 3.13 tracebacks have colours, and `doctest` keeps examples from turning them on."""
    hidden = ("FORCE_COLOR", "PYTHON_COLORS") if sys.version_info >= (3, 13) else ()
    saved = {name: os.environ.pop(name) for name in hidden if name in os.environ}
    try:
        yield
    finally:
        os.environ.update(saved)


def execute(
    step: Step, filename: str, names: Names, features: int, flags: set[str], observer: Observer, shows_values: bool
) -> str | None:
    """Returns the `repr` of the last value in the mode `loose`, where output is expected."""
    source, mode = step["source"] + "\n", step["mode"]
    value = None
    if mode == "block":
        tree = instrument(ast.parse(source, filename), observer, step["claims"], shows_values)
        evaluate(compile(tree, filename, "exec", features | ast.PyCF_ALLOW_TOP_LEVEL_AWAIT, dont_inherit=True), names)
        return None
    if mode == "loose":
        value = execute_loosely(step, filename, names, features, in_loop="ASYNC" in flags)
    elif mode == "each":
        statements = ast.Interactive(ast.parse(source, filename).body)
        exec(compile(statements, filename, "single", features, dont_inherit=True), names)
    else:
        exec(compile(source, filename, mode, features, dont_inherit=True), names)
    if shows_values and not step["want"]:
        _show_assigned(source, names, observer)
    return value


def _show_assigned(source: str, names: Names, observer: Observer) -> None:
    for node in ast.parse(source).body[-1:]:
        if isinstance(node, (ast.Assign, ast.AnnAssign, ast.AugAssign)) and not isinstance(node.value, ast.Constant):
            target = node.targets[0] if isinstance(node, ast.Assign) else node.target
            if isinstance(target, ast.Name) and target.id in names:
                observer.values.append((node.lineno, node.end_lineno or node.lineno, one_line(names[target.id])))
