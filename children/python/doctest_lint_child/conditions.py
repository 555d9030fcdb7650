"""The conditions under which a runner skips an example, where only the interpreter can tell."""

from __future__ import annotations

import fnmatch
import operator
import os
import re
import sys
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

from .protocol import Condition
from .sphinx_conf import SphinxConf

_COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "==": operator.eq,
    "===": operator.eq,
    "!=": operator.ne,
    "<=": operator.le,
    ">=": operator.ge,
    "<": operator.lt,
    ">": operator.gt,
}


def unmet(condition: Condition, sphinx: SphinxConf) -> str | None:
    """Why the example is skipped, if it is."""
    kind, text = condition["kind"], condition["text"]
    if kind == "skipif":
        names: dict[str, Any] = {}
        exec(sphinx.setup, names)
        holds = eval(text, names)
        exec(sphinx.cleanup, names)
        return f"its condition `{text}` holds" if holds else None
    if kind == "pyversion":
        return None if _satisfies(sys.version.split()[0], text) else f"it needs Python {text}"
    if kind == "bare-block":
        return None if sphinx.tests_bare_blocks else "`doctest_test_doctest_blocks` is off"
    is_met = is_installed(text) if kind == "requirement" else _meets_xdoctest(text)
    return None if is_met else f"it requires {text}"


def module_skip(names: dict[str, Any], docstring: str) -> str | None:
    """Applies `__doctest_skip__` and `__doctest_requires__`. The module's own docstring has an empty name."""

    def covers(pattern: str) -> bool:
        return fnmatch.fnmatchcase(docstring, pattern) or (pattern == "." and not docstring)

    if any(map(covers, names.get("__doctest_skip__", ()))):
        return "`__doctest_skip__` lists it"
    for patterns, requirements in names.get("__doctest_requires__", {}).items():
        if any(map(covers, patterns if isinstance(patterns, tuple) else [patterns])):
            for requirement in requirements:
                if not is_installed(requirement):
                    return f"it requires {requirement}"
    return None


def is_installed(requirement: str) -> bool:
    """Whether there is such a module, or such a distribution, as in `numpy>=1.15`."""
    name, specifier = re.findall(r"([\w.-]*)(.*)", requirement.strip())[0]
    try:
        if not specifier and find_spec(name):
            return True
    except (ImportError, ValueError):
        pass
    from importlib import metadata

    try:
        return _satisfies(metadata.version(name), specifier)
    except (metadata.PackageNotFoundError, ValueError):
        return False


def _satisfies(version: str, specifier: str) -> bool:
    """Compares release numbers under a specifier such as `>=3.9, !=3.10.*`. A clause that makes no sense holds."""
    for sign, wanted, wildcard in re.findall(r"(===?|[!<>~]=|[<>])\s*(\d+(?:\.\d+)*)(\.\*)?", specifier):
        want = [int(part) for part in wanted.split(".")]
        have = [int(part) for part in re.findall(r"^\d+(?:\.\d+)*|$", version)[0].split(".") if part]
        have += [0] * (len(want) - len(have))
        padded = want + [0] * (len(have) - len(want))
        if sign == "~=":
            holds = have >= padded and have[: len(want) - 1] == want[:-1]
        elif wildcard:
            holds = _COMPARISONS[sign](have[: len(want)], want)
        else:
            holds = _COMPARISONS[sign](have, padded)
        if not holds:
            return False
    return True


def _meets_xdoctest(requirement: str) -> bool:
    """An argument of `REQUIRES`. A command-line flag is never met, and nor is anything unknown."""
    kind, _, rest = requirement.partition(":")
    if kind == "module":
        return is_installed(rest)
    if kind == "env":
        name, *comparison = re.split("(==|!=)", rest, maxsplit=1)
        value = os.environ.get(name)
        return _COMPARISONS[comparison[0]](value, comparison[1]) if comparison else bool(value)
    return requirement.lower() in (
        sys.platform.rstrip("0123456789"),
        sys.platform,
        os.name,
        sys.implementation.name,
        "py3",
    )
