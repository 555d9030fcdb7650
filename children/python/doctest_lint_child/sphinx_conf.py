"""Reads the doctest settings of a Sphinx project, without Sphinx."""

from __future__ import annotations

import ast
import functools
import os
import sys
from contextlib import suppress
from typing import Any, NamedTuple

from .own_checker import flag_names


class SphinxConf(NamedTuple):
    setup: str = ""
    cleanup: str = ""
    tests_bare_blocks: bool = True
    flags: list[str] | None = None


class _Tags(set[str]):
    """Stands in for the object `tags` that Sphinx hands to `conf.py`."""

    def has(self, tag: str) -> bool:
        return tag in self


@functools.cache
def read_sphinx_conf(path: str) -> SphinxConf:
    names: dict[str, Any] = {"__file__": path, "tags": _Tags()}
    with open(path, "rb") as file:
        statements = ast.parse(file.read(), path).body
    working_folder = os.getcwd()
    os.chdir(os.path.dirname(path))
    try:
        for statement in statements:
            # A theme or an extension that is not installed has no bearing on the examples.
            with suppress(Exception, SystemExit):
                exec(compile(ast.Module([statement], []), path, "exec", dont_inherit=True), names)
    finally:
        os.chdir(working_folder)
    sys.path[:0] = map(str, names.get("doctest_path", ()))
    return SphinxConf(
        setup=names.get("doctest_global_setup", ""),
        cleanup=names.get("doctest_global_cleanup", ""),
        tests_bare_blocks=bool(names.get("doctest_test_doctest_blocks", True)),
        flags=flag_names(names["doctest_default_flags"]) if "doctest_default_flags" in names else None,
    )
