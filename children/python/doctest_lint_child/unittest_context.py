"""Takes `globs`, `setUp`, the checker and the flags from the suites that the project's test modules build."""

from __future__ import annotations

import doctest
import io
import os
import unittest
from collections.abc import Iterator
from contextlib import ExitStack, redirect_stdout
from functools import partial
from typing import Any

from .file_run import FileRun, Test
from .loading import import_harness
from .own_checker import flag_names
from .protocol import Harness, Names, Scope

# The `doctest.DocTestCase`, and the layer of zope.testrunner that it is in.
Case = tuple[Any, Any]


def tests(run: FileRun, ready: list[tuple[Scope, Names]]) -> list[Test]:
    cases: list[Case] = []
    reason = "no suite of the project was found to hold it"
    for harness in run.request["harnesses"]:
        try:
            with redirect_stdout(io.StringIO()):
                cases.extend(case for suite in _suites(harness) for case in _flatten(suite, None))
        except (Exception, SystemExit) as error:
            reason = f"the suite in {os.path.basename(harness['path'])} does not load ({type(error).__name__}: {error})"
    found = []
    for scope, names in ready:
        case = next((each for each in cases if _is_for(each[0]._dt_test, run, scope)), None)
        if case is None:
            run.lack(reason, scope)
            names.setdefault("__file__", run.request["path"])
        found.append(Test(scope, names, partial(_run_case, run, scope, names, case)))
    return found


def _suites(harness: Harness) -> Iterator[object]:
    module = import_harness(harness)
    if hasattr(module, "load_tests"):
        yield module.load_tests(unittest.TestLoader(), unittest.TestSuite(), None)
    # The names that zope.testrunner, setuptools and Trac look for.
    for name in ("test_suite", "additional_tests", "suite"):
        if (member := getattr(module, name, None)) is not None:
            yield member if isinstance(member, unittest.TestSuite) or not callable(member) else member()


def _flatten(test: object, layer: object) -> Iterator[Case]:
    layer = getattr(test, "layer", layer)
    if isinstance(test, doctest.DocTestCase):
        yield test, layer
    elif isinstance(test, unittest.TestSuite):
        for each in test:
            yield from _flatten(each, layer)


def _is_for(test: doctest.DocTest, run: FileRun, scope: Scope) -> bool:
    if run.module is not None:
        return test.name == ".".join(filter(None, [run.module.__name__, scope["name"]]))
    return test.filename is not None and os.path.realpath(test.filename) == os.path.realpath(run.request["path"])


def _layers(layer: Any) -> list[Any]:
    """A layer after those that it is built on."""
    if layer is None or layer is object or isinstance(layer, str):
        return []
    return list(dict.fromkeys([*(each for base in getattr(layer, "__bases__", ()) for each in _layers(base)), layer]))


def _run_case(run: FileRun, scope: Scope, names: Names, found: Case | None) -> None:
    if found is None:
        run.checker = None
        run.configure(run.request["defaultFlags"])
        run.run_scope(scope, names)
        return
    case, layer = found
    run.checker = case._dt_checker
    run.configure(flag_names(case._dt_optionflags))
    stack = ExitStack()

    def set_up() -> None:
        for start, end in (("setUp", "tearDown"), ("testSetUp", "testTearDown")):
            for each in _layers(layer):
                getattr(each, start, lambda: None)()
                stack.callback(getattr(each, end, lambda: None))
        case.setUp()
        stack.callback(case.tearDown)

    if run.attempt("The suite's `setUp`", scope, set_up):
        run.run_scope(scope, case._dt_test.globs)
    run.attempt("The suite's `tearDown`", scope, stack.close)
