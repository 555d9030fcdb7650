"""Tells from an exception what an example needs that is not here, and whether it shows broken code."""

from __future__ import annotations

import ast
import builtins
import errno
import opcode
import os
import re
import sys
import traceback
from collections.abc import Iterator, Mapping
from types import FrameType

from .protocol import Request, Step

_NO_ROUTE = (errno.ECONNREFUSED, errno.ENETUNREACH, errno.EHOSTUNREACH, errno.ENETDOWN, errno.EADDRNOTAVAIL)


def is_defect(error: BaseException) -> bool:
    """A `TypeError` that no `raise` made is a call that does not fit."""
    if isinstance(error, (NameError, AttributeError, ImportError, SyntaxError)):
        return True
    trace = error.__traceback__
    while trace is not None and trace.tb_next is not None:
        trace = trace.tb_next
    if trace is None or not isinstance(error, TypeError):
        return False
    return trace.tb_frame.f_code.co_code[trace.tb_lasti] != opcode.opmap["RAISE_VARARGS"]


def lack_of(error: BaseException, request: Request, steps: Mapping[str, Step]) -> dict[str, object] | None:
    """`steps` holds the examples by the file name that they were compiled under."""
    places = [each for each in traceback.walk_tb(error.__traceback__) if "importlib" not in each[0].f_code.co_filename]
    own = [(frame, line) for frame, line in places if frame.f_code.co_filename in steps]
    is_own = bool(own) and own[-1] == places[-1]
    code = "\n".join(step["source"] for step in steps.values())

    def lack(kind: str, subject: object = "", own: bool = True, near: str | None = None) -> dict[str, object]:
        return {"kind": kind, "subject": str(subject), "isOwn": own, "near": near}

    if isinstance(error, NameError) and (match := re.match(r"name '(\w+)' is not defined", str(error))):
        return lack("name", match[1], is_own, _near(match[1], own[-1][0]) if is_own else None)
    if isinstance(error, SyntaxError) and not own and (step := steps.get(error.filename or "")):
        # The parent sends only what its own parser has accepted.
        is_newer = not _parses(step["source"])
        return lack("syntax", "%d.%d" % sys.version_info[:2]) if is_newer else None
    for cause in _chain(error):
        if isinstance(cause, ImportError) and cause.name and not _is_of_project(cause.name, request):
            if isinstance(cause, ModuleNotFoundError):
                return lack("package", cause.name, is_own)
            if is_own and (match := re.match(r"cannot import name '(\w+)'", str(cause))):
                return lack("package", f"{cause.name}.{match[1]}")
        if isinstance(cause, OSError) and (cause.errno in _NO_ROUTE or type(cause).__name__ == "gaierror"):
            return lack("server")
    if isinstance(error, FileNotFoundError):
        named = re.findall(r"""["']([^"'\n]*[./][^"'\n]*\w|[\w-]+)["']""", code)
        given = next(
            (each for each in named if re.search(rf"(?<!\w){re.escape(each.lstrip('~'))}(?!\w)", str(error))), None
        )
        if given is None and own and (absent := _absent_path(steps[own[0][0].f_code.co_filename], own[0][1])):
            return lack("file", absent)
        return lack("file", error.filename or given or error, is_own or given is not None)
    if isinstance(error, EOFError) and "reading a line" in str(error):
        return lack("input")
    if isinstance(error, KeyError) and places and places[-1][0].f_globals is vars(os):
        return lack("variable", error.args[0], len(places) > 1 and places[-2] in own)
    return lack("placeholder") if own and _has_placeholder(steps[own[0][0].f_code.co_filename], own[0][1]) else None


def _absent_path(step: Step, line: int) -> str | None:
    """A path that is written on a line, and is not there."""
    text = "".join(step["source"].split("\n")[line - 1 : line])
    paths: list[str] = re.findall(r"""["']([\w.~-]*(?:/[\w.-]+)+/?)["']""", text)
    return next((path for path in paths if not os.path.exists(os.path.expanduser(path))), None)


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    for _ in range(10):
        if error is None:
            return
        yield error
        error = error.__cause__ or error.__context__


def _near(name: str, frame: FrameType) -> str | None:
    """A defined name of which this one is a slip. `item2` and `items` are other names than `item1` and `item`."""

    def stem(word: str) -> str:
        return word.lower().rstrip("0123456789s_")

    def cuts(word: str) -> set[str]:
        return {word, *(word[:at] + word[at + 1 :] for at in range(len(word)))}

    if len(name) < 5:
        return None
    known = [*frame.f_locals, *frame.f_globals, *vars(builtins)]
    return next(
        (each for each in known if each[0] == name[0] and stem(each) != stem(name) and cuts(each) & cuts(name)), None
    )


def _is_of_project(module: str, request: Request) -> bool:
    top = module.partition(".")[0]
    folders = [*request["firstPaths"], *request["lastPaths"]]
    paths = [os.path.join(folder, top + end) for folder in folders for end in (".py", os.sep + "__init__.py")]
    # A namespace package has no file of its own.
    portions = getattr(sys.modules.get(top), "__path__", ())
    is_portion = any(os.path.dirname(portion) in folders for portion in portions)
    return (
        is_portion or top in [name.replace("-", "_") for name in request["packages"]] or any(map(os.path.exists, paths))
    )


def _parses(source: str) -> bool:
    try:
        ast.parse(source)
    except (SyntaxError, ValueError):
        return False
    return True


def _has_placeholder(step: Step, line: int) -> bool:
    """Whether the statement at a line has `...` for a value, or uses a name that was given one."""
    if not _parses(step["source"]):
        return False
    body = ast.parse(step["source"]).body

    def is_dots(node: object) -> bool:
        return isinstance(node, ast.Constant) and node.value is Ellipsis

    def holds_dots(statement: ast.AST) -> bool:
        for node in ast.walk(statement):
            items = [*getattr(node, "args", ())] if isinstance(node, ast.Call) else []
            items += node.elts if isinstance(node, (ast.List, ast.Set)) else []
            items += [node.value] if isinstance(node, (ast.keyword, ast.Assign)) else []
            if any(map(is_dots, items)):
                return True
        return False

    def names(statement: ast.AST) -> set[str]:
        return {node.id for node in ast.walk(statement) if isinstance(node, ast.Name)}

    above = [statement for statement in body if statement.lineno <= line]
    assigned = [each for each in above if isinstance(each, ast.Assign) and holds_dots(each)]
    targets = {name for each in assigned for target in each.targets for name in names(target)}
    return bool(above) and (holds_dots(above[-1]) or not targets.isdisjoint(names(above[-1])))
