"""The items under which a file's tests run in pytest."""

from __future__ import annotations

import doctest
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from types import ModuleType
from typing import Any

import pytest
from _pytest.doctest import DoctestItem, DoctestModule, DoctestTextfile

from .file_run import FileRun, Test
from .hosts import tests_of
from .loading import import_harness
from .pytest_settings import tolerance_of


class Ours:
    run: FileRun
    test: Test

    def runtest(self) -> None:
        self.run.fixture = getattr(self, "_request").getfixturevalue if isinstance(self, pytest.Function) else None
        self.test.body()
        self.run.channel.begin("scope", scope=self.test.scope["id"])


class _DoctestItem(Ours, DoctestItem):
    """Fixtures see an ordinary doctest item."""


class _Function(Ours, pytest.Function):
    """For runners that do without pytest's plugin for doctests, which their projects often turn off."""


def _idle(kind: Any, collector: Any, name: str) -> Any:
    return kind.from_parent(collector, name=name, callobj=lambda: None)


def _empty_module(parent: Any, path: Path) -> Any:
    collector = pytest.Module.from_parent(parent, path=path)
    setattr(collector, "_getobj", lambda: ModuleType(path.stem))
    return collector


def idle_item(parent: Any, path: Path) -> Any:
    """A test that only sets up the fixtures of its folder."""
    return _idle(pytest.Function, _empty_module(parent, path), "doctest_namespace")


def collect(parent: Any, run: FileRun) -> Iterator[Any]:
    config, path = parent.config, Path(run.request["path"])
    run.plugins = config.pluginmanager.get_plugins()
    has_plugin = run.is_pytests_own and config.pluginmanager.has_plugin("doctest")
    takes_flags = has_plugin and run.request["runner"] != "scipy-doctest"
    tests = tests_of(run, run.load(config.getini("doctest_optionflags") if takes_flags else None, tolerance_of(config)))
    if harness := run.test_module:
        collector = _empty_module(parent, Path(harness["path"]))
        # Without the runner, or another of its imports, the fixtures of the module itself cannot be had.
        with suppress(Exception, pytest.skip.Exception):
            module = import_harness(harness)
            setattr(collector, "_getobj", lambda: module)
            parent.session._fixturemanager.parsefactories(collector)
    elif not has_plugin:
        collector = _empty_module(parent, path)
    else:
        collector = (DoctestTextfile if run.module is None else DoctestModule).from_parent(parent, path=path)
        if run.module is not None:
            setattr(collector, "_getobj", lambda: run.module)
            # The module may define fixtures of its own.
            parent.session._fixturemanager.parsefactories(collector)
    for test in tests:
        steps = test.scope["steps"]
        name = ".".join(filter(None, [run.request["module"] or path.name, test.scope["name"]]))
        item: Any
        if has_plugin:
            examples = [doctest.Example(step["source"], step["want"]) for step in steps]
            dtest = doctest.DocTest(examples, {}, name, str(path), steps[0]["line"] - 1, None)
            dtest.globs = test.names
            item = _DoctestItem.from_parent(
                collector, name=name, runner=doctest.DocTestRunner(verbose=False), dtest=dtest
            )
        else:
            item = _idle(_Function, collector, name)
        item.run, item.test = run, test
        yield item
