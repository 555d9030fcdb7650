"""Watches `print` as pytest-examples does, whether or not it is installed."""

from __future__ import annotations

import ast
import builtins
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from .claims import Observer
from .file_run import FileRun, Test
from .protocol import Names, Scope


def tests(run: FileRun, ready: list[tuple[Scope, Names]]) -> list[Test]:
    callbacks = [callback for harness in run.request["harnesses"] for callback in _print_callbacks(harness["path"])]
    run.watch_output = partial(_watching_print, callbacks[0] if callbacks else str)
    return [Test(scope, names, partial(run.run_scope, scope, names)) for scope, names in ready]


def _print_callbacks(path: str) -> list[Callable[[str], str]]:
    """The functions that a test sets as `print_callback`. Of its module, only what they need runs."""
    with open(path, "rb") as file:
        tree = ast.parse(file.read(), path)
    assignments = [node for node in ast.walk(tree) if isinstance(node, ast.Assign)]
    given = [node.value for node in assignments if getattr(node.targets[0], "attr", "") == "print_callback"]
    names: Names = {"__file__": path}
    needed = {node.id for value in given for node in ast.walk(value) if isinstance(node, ast.Name)}
    chosen = []
    for statement in reversed(tree.body):
        if not needed.isdisjoint(_bound_by(statement)):
            chosen.append(statement)
            needed.update(node.id for node in ast.walk(statement) if isinstance(node, ast.Name))
    for statement in reversed(chosen):
        with suppress(Exception):
            exec(compile(ast.Module([statement], []), path, "exec"), names)
    with suppress(Exception):
        return [eval(compile(ast.Expression(value), path, "eval"), names) for value in given]
    return []


def _bound_by(statement: ast.stmt) -> list[str]:
    if isinstance(statement, (ast.Import, ast.ImportFrom)):
        return [(alias.asname or alias.name).partition(".")[0] for alias in statement.names]
    if isinstance(statement, ast.Assign):
        return [target.id for target in statement.targets if isinstance(target, ast.Name)]
    return [statement.name] if isinstance(statement, ast.FunctionDef) else []


def _shown(value: object) -> str:
    """It sorts a set and hides an address, so that neither varies."""
    if isinstance(value, str):
        return value
    if isinstance(value, set):
        return "{" + ", ".join(map(repr, sorted(value))) + "}"
    return re.sub(r"0x[\da-f]{8,12}>", "0x0123456789ab>", str(value))


@contextmanager
def _watching_print(callback: Callable[[str], str], observer: Observer) -> Iterator[None]:
    real = builtins.print

    def watched(*values: object, sep: str | None = " ", **options: Any) -> None:
        # What the library prints is no output of the example.
        if sys._getframe(1).f_code.co_filename.startswith("<doctest "):
            text = (" " if sep is None else sep).join(callback(_shown(value)) for value in values) + "\n"
            sys.stdout.write(text)
            observer.write(text)

    setattr(builtins, "print", watched)
    try:
        yield
    finally:
        setattr(builtins, "print", real)
