"""Watches the statements of a plain block that make claims. The parent judges what they did."""

from __future__ import annotations

import ast
import builtins
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any, TypeVar

from .protocol import Claim

Value = TypeVar("Value")
Observation = dict[str, Any]

_OBSERVERS = "__doctest_lint__"
_RUNS_KEPT = 1000
_TEXT_KEPT = 100_000
_SHOWN_KEPT = 120

# Each task of `asyncio` has its own, so that output goes to the statement that printed it.
_innermost: ContextVar[list[str] | None] = ContextVar("innermost", default=None)


def one_line(value: object) -> str:
    text = " ".join(_safely(repr, value)[: _SHOWN_KEPT * 8].split())
    return text if len(text) <= _SHOWN_KEPT else text[: _SHOWN_KEPT - 1] + "…"


def _safely(convert: Callable[[object], str], value: object) -> str:
    try:
        return convert(value)[:_TEXT_KEPT]
    except Exception as error:
        return f"<{type(value).__name__}, whose {convert.__name__} raised {type(error).__name__}>"


def _is_same(literal: Any, value: Any) -> bool:
    """Equality that tells `True` from `1`, at any depth."""
    if isinstance(literal, (list, tuple)):
        is_alike = isinstance(value, type(literal))
        return is_alike and len(literal) == len(value) and all(map(_is_same, literal, value))
    if isinstance(literal, dict):
        is_alike = isinstance(value, dict) and literal.keys() == value.keys()
        return is_alike and all(_is_same(item, value[key]) for key, item in literal.items())
    return isinstance(literal, bool) == isinstance(value, bool) and (literal == value) is True


class Observer:
    def __init__(self, claims: list[Claim], describe: Callable[[BaseException], object]) -> None:
        self.observations: list[list[Observation]] = [[] for _ in claims]
        self.values: list[tuple[int, int, str]] = []
        self._claims = claims
        self._describe = describe
        self._unclaimed: list[str] = []
        self._open: dict[int, Observation] = {}

    def write(self, text: str) -> None:
        self._unclaimed.append(text)
        if (printed := _innermost.get()) is not None:
            printed.append(text)

    @contextmanager
    def claim(self, index: int) -> Iterator[None]:
        claim = self._claims[index]
        seen = self._open[index] = {"value": None, "isEqual": False, "error": None}
        printed: list[str] = []
        outer = _innermost.get()
        _innermost.set(printed)
        try:
            yield
        except Exception as error:
            trace = error.__traceback__
            # The frames are this one and the statement's: an assertion further in is an error of the code under test.
            is_own = trace is not None and trace.tb_next is not None and trace.tb_next.tb_next is None
            if not (claim["raises"] or (claim["isAssertion"] and is_own and isinstance(error, AssertionError))):
                raise
            if isinstance(error, NameError) and claim["raises"] != "NameError":
                raise
            seen["error"] = self._describe(error)
            seen["isEqual"] = claim["raises"] in [kind.__name__ for kind in type(error).__mro__]
        finally:
            _innermost.set(outer)
        runs = self.observations[index]
        if len(runs) < _RUNS_KEPT or (seen["error"] and not runs[-1]["error"]):
            runs.append({**seen, "printed": "".join(printed), "sinceLast": "".join(self._unclaimed)})
        self._unclaimed.clear()

    def value(self, index: int, value: Value) -> Value:
        seen = self._open[index]
        seen["value"] = {"repr": _safely(repr, value), "str": _safely(str, value), "isText": isinstance(value, str)}
        for text in self._claims[index]["literals"]:
            with suppress(Exception):
                seen["isEqual"] = seen["isEqual"] or _is_same(ast.literal_eval(text), value)
        return value

    def show(self, first: int, last: int, value: Value) -> Value:
        if value is not None:
            self.values.append((first, last, one_line(value)))
        return value


def instrument(tree: ast.Module, observer: Observer, claims: list[Claim], shows_values: bool) -> ast.Module:
    """Makes the statements of the claims report to the observer, also when a later block calls their function."""
    observers = vars(builtins).setdefault(_OBSERVERS, [])
    observers.append(observer)
    waiting = {claim["line"]: index for index, claim in enumerate(claims)}

    def call(method: str, place: ast.AST, *numbers: int, value: ast.expr | None = None) -> ast.expr:
        made: Any = ast.parse(f"{_OBSERVERS}[{len(observers) - 1}].{method}{numbers}", mode="eval").body
        for node in ast.walk(made):
            ast.copy_location(node, place)
        made.args.extend([value] if value else [])
        result: ast.expr = made
        return result

    def watched(statement: Any, index: int) -> ast.stmt:
        if isinstance(statement, ast.Assert):
            if isinstance(test := statement.test, ast.Compare):
                test.left = call("value", test.left, index, value=test.left)
        elif isinstance(statement, (ast.Expr, ast.Assign, ast.AnnAssign, ast.Return)) and statement.value:
            statement.value = call("value", statement.value, index, value=statement.value)
        body = [statement]
        if isinstance(statement, ast.AugAssign) and isinstance(statement.target, ast.Name):
            target = ast.copy_location(ast.Name(statement.target.id, ast.Load()), statement)
            body.append(ast.copy_location(ast.Expr(call("value", statement, index, value=target)), statement))
        return ast.copy_location(ast.With([ast.withitem(call("claim", statement, index))], body), statement)

    def visit(parent: ast.AST) -> None:
        for _, children in ast.iter_fields(parent):
            nodes = children if isinstance(children, list) else []
            for at, node in enumerate(nodes):
                if not isinstance(node, ast.AST) or isinstance(node, ast.expr):
                    continue
                # Of `a; b`, the comment speaks of the last.
                is_last = isinstance(node, ast.stmt) and (at + 1 == len(nodes) or nodes[at + 1].lineno != node.lineno)
                index = waiting.pop(node.lineno, None) if is_last and not _is_future(node) else None
                visit(node)
                if index is not None:
                    nodes[at] = watched(node, index)
                elif shows_values and parent is tree and isinstance(node, (ast.Expr, ast.Assign, ast.AnnAssign)):
                    if node.value and not isinstance(node.value, ast.Constant):
                        node.value = call("show", node, node.lineno, node.end_lineno or 0, value=node.value)

    visit(tree)
    return tree


def _is_future(node: ast.AST) -> bool:
    return isinstance(node, ast.ImportFrom) and node.module == "__future__"
