"""Gives fences the names that pytest-markdown-docs would, whether or not it is installed."""

from __future__ import annotations

from functools import partial

from .file_run import FileRun, Test
from .protocol import Names, Scope


def tests(run: FileRun, ready: list[tuple[Scope, Names]]) -> list[Test]:
    if not run.plugins:
        run.lack("pytest is not installed")
    return [Test(scope, names, partial(_run_scope, run, scope, names)) for scope, names in ready]


def _run_scope(run: FileRun, scope: Scope, names: Names) -> None:
    def supply() -> None:
        for plugin in run.plugins:
            if hook := getattr(plugin, "__dict__", {}).get("pytest_markdown_docs_globals"):
                names.update(hook() or {})
        if run.fixture:
            names.update({name: run.fixture(name) for name in scope["fixtures"]})

    # Its module has another name than that of a program.
    names["__name__"] = "fence"
    if run.attempt("The project's set-up for pytest-markdown-docs", scope, supply):
        run.run_scope(scope, names)
