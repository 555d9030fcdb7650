"""Runs scopes as scipy-doctest does. Where it is installed, the checker and the settings are the project's own."""

from __future__ import annotations

import doctest
import importlib
import os
import shutil
import sys
import tempfile
from contextlib import ExitStack
from functools import partial
from importlib.util import find_spec
from typing import Any

from .file_run import FileRun, Test
from .own_checker import flag_names
from .protocol import Names, Scope


def tests(run: FileRun, ready: list[tuple[Scope, Names]]) -> list[Test]:
    config = importlib.import_module("scipy_doctest.conftest").dt_config if find_spec("scipy_doctest") else None
    if config is None:
        run.lack("scipy-doctest is not installed")
    else:
        run.checker = getattr(config, "CheckerKlass", importlib.import_module("scipy_doctest").DTChecker)(config)
        run.configure(flag_names(config.optionflags))
    # A figure must not open a window.
    os.environ["MPLBACKEND"] = "Agg"
    return [Test(scope, names, partial(_run_scope, run, scope, names, config)) for scope, names in ready]


def _entry_for(run: FileRun, scope: Scope, names: Any) -> str | None:
    """Its settings name an object as the public API does, which may leave out the module that holds it."""
    if run.module is None:
        return next((name for name in names if name == os.path.basename(run.request["path"])), None)
    for name in names:
        package = name.removesuffix(f".{scope['name']}") if scope["name"] else name
        if (
            name == run.module.__name__
            if not scope["name"]
            else package != name and f"{run.module.__name__}.".startswith(f"{package}.")
        ):
            return str(name)
    return None


def _run_scope(run: FileRun, scope: Scope, names: Names, config: Any) -> None:
    path = run.request["path"]
    if config and _entry_for(run, scope, [*config.skiplist, *config.pytest_extra_skip, *config.pytest_extra_xfail]):
        run.skip("the project's `dt_config` leaves it out", scope)
        return
    steps = []
    for step in scope["steps"]:
        if config and any(word in step["source"] for word in config.pseudocode):
            run.channel.post("unmet", step=step["id"], reason="the project's `dt_config` takes it for pseudocode")
        elif config and any(word in step["source"] for word in (*config.stopwords, *config.rndm_markers)):
            # The mark by which its parser tells its checker to accept any output.
            steps.append(step.copy())
            steps[-1]["want"] += "  # _ignore"
        else:
            steps.append(step)
    stack = ExitStack()

    def set_up() -> None:
        folder = tempfile.mkdtemp()
        stack.callback(shutil.rmtree, folder, ignore_errors=True)
        stack.callback(os.chdir, os.getcwd())
        os.chdir(folder)
        stack.callback(lambda: (pyplot := sys.modules.get("matplotlib.pyplot")) and pyplot.close("all"))
        if numpy := sys.modules.get("numpy"):
            stack.enter_context(numpy.errstate())
            stack.enter_context(numpy.printoptions())
        if config:
            names.update(config.default_namespace)
            for resource in config.local_resources.get(_entry_for(run, scope, config.local_resources), ()):
                shutil.copy(os.path.join(os.path.dirname(path), resource), folder)
            title = ".".join(filter(None, [run.request["module"], scope["name"]])) or os.path.basename(path)
            stack.enter_context(config.user_context_mgr(doctest.DocTest([], {}, title, path, 0, None)))

    if run.attempt("The set-up of scipy-doctest", scope, set_up):
        chosen = scope.copy()
        chosen["steps"] = steps
        run.run_scope(chosen, names)
    run.attempt("The clean-up of scipy-doctest", scope, stack.close)
