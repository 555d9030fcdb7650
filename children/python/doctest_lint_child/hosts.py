"""Gives scopes their surroundings: a host runs them, in the context of the project's runner."""

from __future__ import annotations

import importlib
from contextlib import suppress
from functools import partial
from typing import Protocol

from .file_run import FileRun, Test
from .protocol import Names, Scope
from .sphinx_conf import read_sphinx_conf

# Each has a module `NAME_context`, whose `tests` takes what `tests_of` takes.
_WITH_CONTEXT = ("unittest", "sybil", "scipy-doctest", "pytest-examples", "pytest-markdown-docs")


def tests_of(run: FileRun, ready: list[tuple[Scope, Names]]) -> list[Test]:
    runner = run.request["runner"]
    if runner not in _WITH_CONTEXT:
        return [Test(scope, names, partial(run.run_scope, scope, names)) for scope, names in ready]
    tests: list[Test] = importlib.import_module(f".{runner.replace('-', '_')}_context", __package__).tests(run, ready)
    return tests


class Host(Protocol):
    def prepare(self, run: FileRun) -> None:
        """Loads, in the template, what the file shares with others. An error is left for `run` to meet again."""

    def run(self, run: FileRun) -> None:
        """Runs the file, and reports every error."""


class PlainHost:
    def __init__(self, lacking: str | None = None) -> None:
        """`lacking` says why it stands in for another host."""
        self._lacking = lacking

    def prepare(self, run: FileRun) -> None:
        if run.request["sphinxConf"]:
            with suppress(Exception):
                read_sphinx_conf(run.request["sphinxConf"])

    def run(self, run: FileRun) -> None:
        if self._lacking:
            run.lack(self._lacking)
        try:
            tests = tests_of(run, run.load())
        except BaseException as error:
            run.fail_to_load(error)
            return
        for scope, names, body in tests:
            body()
            run.channel.begin("scope", scope=scope["id"])
            names.clear()
