"""The conditions under which a runner skips an example, where only the interpreter can tell."""

from __future__ import annotations

import sys
from typing import Any

from . import xdoctest_rules
from .protocol import Condition
from .requirements import is_installed, satisfies
from .sphinx_conf import SphinxConf


def unmet(condition: Condition, sphinx: SphinxConf, module: str) -> str | None:
    """Why the example is skipped, if it is."""
    kind, text = condition["kind"], condition["text"]
    if kind == "skipif":
        names: dict[str, Any] = {}
        exec(sphinx.setup, names)
        holds = eval(text, names)
        exec(sphinx.cleanup, names)
        return f"its condition `{text}` holds" if holds else None
    if kind == "pyversion":
        return None if satisfies(sys.version.split()[0], text) else f"it needs Python {text}"
    if kind == "bare-block":
        return None if sphinx.tests_bare_blocks else "`doctest_test_doctest_blocks` is off"
    if kind == "public-api":
        return None if _is_public(module, text) else "scipy-doctest is set to collect only the public API"
    is_met = is_installed(text) if kind == "requirement" else xdoctest_rules.meets(text)
    return None if is_met else f"it requires {text}"


def _is_public(module: str, name: str) -> bool:
    """Whether a public module, this one or a package above it, offers what a docstring is about."""
    parts = module.split(".")
    names = [".".join(parts[:count]) for count in range(1, len(parts) + 1)]
    public = [vars(sys.modules[each]) for each in names if "._" not in each and each in sys.modules]
    if not name:
        return "._" not in module
    top = name.partition(".")[0]
    return any(top in each.get("__all__", each) and not top.startswith("_") for each in public)
