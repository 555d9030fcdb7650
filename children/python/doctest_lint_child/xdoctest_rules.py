"""How xdoctest executes an example and reads `REQUIRES`, whether or not it is installed."""

from __future__ import annotations

import ast
import builtins
import os
import re
import sys
from types import CodeType

from .event_loop import evaluate
from .protocol import Names, Step
from .requirements import is_installed


def execute_loosely(step: Step, filename: str, names: Names, features: int, in_loop: bool) -> str | None:
    """Takes several statements and a top-level `await`. Returns the `repr` of the last value, if output is expected."""

    def run(tree: ast.Module | ast.Expression | ast.Interactive, mode: str) -> object:
        code: CodeType = compile(tree, filename, mode, features | ast.PyCF_ALLOW_TOP_LEVEL_AWAIT, dont_inherit=True)
        return evaluate(code, names, in_loop)

    body = ast.parse(step["source"] + "\n", filename).body
    last = body.pop() if body and step["want"] else None
    run(ast.Module(body, []), "exec")
    if isinstance(last, ast.Expr):
        value = run(ast.Expression(last.value), "eval")
        if value is not None:
            setattr(builtins, "_", value)
        return repr(value)
    if last is None:
        return None
    shown: list[object] = []
    hook, sys.displayhook = sys.displayhook, shown.append
    try:
        run(ast.Interactive([last]), "single")
    finally:
        sys.displayhook = hook
    return "\n".join(repr(value) for value in shown if value is not None) or None


def meets(requirement: str) -> bool:
    """An argument of `REQUIRES`. A command-line flag is never met, and nor is anything unknown."""
    kind, _, rest = requirement.partition(":")
    if kind == "module":
        return is_installed(rest)
    if kind == "env":
        name, *comparison = re.split("(==|!=)", rest, maxsplit=1)
        value = os.environ.get(name)
        return (value == comparison[1]) == (comparison[0] == "==") if comparison else bool(value)
    return requirement.lower() in (
        sys.platform.rstrip("0123456789"),
        sys.platform,
        os.name,
        sys.implementation.name,
        "py3",
    )
