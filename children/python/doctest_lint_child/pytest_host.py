"""Runs scopes as items of the project's own pytest, for its fixtures, skips and warning filters."""

from __future__ import annotations

import io
import os
import sys
import tempfile
from collections.abc import Callable, Generator
from contextlib import redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import Any, NoReturn

import pytest

from .file_run import FileRun
from .hosts import Host, PlainHost
from .pytest_items import Ours, collect, idle_item
from .pytest_settings import defining_folders, is_ignored, override_options, stand_in_for_plugins

Loop = Callable[[Host], NoReturn]
HookWrapper = Generator[None, Any, None]

_CONFTEST = "The project's set-up for pytest"


def run_pytest(first: FileRun, loop: Loop) -> None:
    """Calls `loop` inside a session. If it returns, pytest did not start, and the parent has been told why."""
    path = _home_of(first)
    start = str(next(each for each in (path, *path.parents) if each.exists()))
    error, complaints = _start(first, loop, [start, *defining_folders(first.request["watch"])])
    if first.test_module:
        loop(PlainHost(lacking="the project's pytest does not start"))
    if error is None:
        lines = [line.strip() for line in complaints.splitlines() if line.strip() and "usage:" not in line]
        first.channel.post("refused", message=f"the pytest of {sys.executable} does not start. " + "\n".join(lines))
    else:
        first.fail(_CONFTEST, error)
        first.channel.post("done")


def _start(first: FileRun, loop: Loop, paths: list[str]) -> tuple[BaseException | None, str]:
    """Returns only if pytest does not start: the exception, if there was one, and what it wrote."""
    plugin = _Plugin(first, loop)
    # The project's `--last-failed` must not learn of this session.
    cache = os.path.join(tempfile.gettempdir(), f"doctest-lint-{os.getpid()}")
    # pytest keeps this `sys.stdout` for its report, which must not reach the terminal of a debugger.
    with open(os.devnull, "w", encoding="utf-8") as nowhere, redirect_stdout(nowhere):
        with redirect_stderr(io.StringIO()) as complaints:
            try:
                pytest.main([*paths, "--capture=no", "--assert=plain", "-o", f"cache_dir={cache}"], [plugin])
            except BaseException as error:
                plugin.error = plugin.error or error
    return plugin.error, complaints.getvalue()


def _home_of(run: FileRun) -> Path:
    """The file whose place decides which `conftest.py` files apply."""
    return Path(run.test_module["path"] if run.test_module else run.request["path"])


def _cause(error: BaseException) -> BaseException:
    """The user's exception inside one of pytest's."""
    is_wrapper = type(error).__name__ == "ConftestImportFailure"
    return (error.__cause__ or error.__context__ or error) if is_wrapper else error


class _Plugin:
    _session: pytest.Session

    def __init__(self, first: FileRun, loop: Loop) -> None:
        self.error: BaseException | None = None
        self._loop = loop
        self._nodes: dict[Path, Any] = {}
        self._entering = False
        self._streams = sys.stdout, sys.stderr
        self._runner = first.request["runner"]

    def pytest_addoption(self, parser: pytest.Parser) -> None:
        stand_in_for_plugins(parser, self._runner)

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_load_initial_conftests(self, early_config: pytest.Config) -> HookWrapper:
        early_config.known_args_namespace.cov_source = []
        outcome = yield
        if outcome.excinfo and not isinstance(outcome.excinfo[1], pytest.UsageError):
            self.error = _cause(outcome.excinfo[1])

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_cmdline_main(self, config: pytest.Config) -> HookWrapper:
        override_options(config)
        yield

    def pytest_internalerror(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        self.error = excinfo.value

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection(self) -> bool:
        return True

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session: pytest.Session) -> NoReturn:
        sys.stdout, sys.stderr = self._streams
        self._session = session
        self._loop(self)

    @pytest.hookimpl(tryfirst=True)
    def pytest_ignore_collect(self) -> bool | None:
        """Keeps pytest from importing and parsing what else a folder holds."""
        return True if self._entering else None

    @pytest.hookimpl(hookwrapper=True)
    def pytest_runtest_makereport(self, item: pytest.Item, call: pytest.CallInfo[None]) -> HookWrapper:
        report = (yield).get_result()
        if isinstance(item, Ours) and call.excinfo:
            if report.skipped and call.excinfo.typename != "Skipped":
                item.run.skip("pytest skips it", item.test.scope)
            else:
                item.run.fail("A pytest fixture", call.excinfo.value, item.test.scope)

    def prepare(self, run: FileRun) -> None:
        with suppress(BaseException):
            self._parent_of(_home_of(run), run.request["text"])

    def run(self, run: FileRun) -> None:
        session, config = self._session, self._session.config
        try:
            parent = self._parent_of(_home_of(run), run.request["text"])
        except BaseException as error:
            if run.test_module:
                PlainHost(lacking=f"{_CONFTEST.lower()} raised {_cause(error)!r}").run(run)
            else:
                run.fail(_CONFTEST, _cause(error))
            return
        if parent is None:
            run.skip("pytest is set to ignore this file")
            return
        try:
            items = list(collect(parent, run))
            chosen = list(items)
            config.hook.pytest_collection_modifyitems(session=session, config=config, items=chosen)
        except BaseException as error:
            if isinstance(error, ImportError) and config.getoption("doctest_ignore_import_errors", False):
                run.skip(f"the module cannot be imported: {error}")
            else:
                run.fail_to_load(error)
            return
        for item in items:
            if item not in chosen or item.get_closest_marker("xfail"):
                run.skip("pytest leaves it out, or expects it to fail", item.test.scope)
        # A plugin may shuffle the items, and those of one scope count on their order.
        ordered = chosen if len({item.test.scope["id"] for item in items}) == len(items) else items
        session.items = [item for item in ordered if item in chosen and not item.get_closest_marker("xfail")]
        self._fill_namespace(run)
        for item, following in zip(chosen := list(session.items), [*chosen[1:], None]):
            run.channel.begin("fixtures", scope=item.test.scope["id"])
            config.hook.pytest_runtest_protocol(item=item, nextitem=following)
            item.test.names.clear()

    def _fill_namespace(self, run: FileRun) -> None:
        """Sets up the fixtures of other folders as a test there would, for what they put in `doctest_namespace`."""
        session = self._session
        for harness in run.request["harnesses"] if run.is_pytests_own and session.items else ():
            with suppress(Exception):
                if (parent := self._parent_of(Path(harness["path"]), "")) is not None:
                    run.channel.begin("fixtures", scope=run.request["scopes"][0]["id"])
                    item = idle_item(parent, Path(harness["path"]))
                    session.config.hook.pytest_runtest_protocol(item=item, nextitem=session.items[0])

    def _parent_of(self, path: Path, text: str) -> Any:
        """The node above the file, or None if it is ignored. The `conftest.py` of an ignored folder is never loaded."""
        for each in reversed((path, *path.parents)):
            if self._session.config.rootpath in each.parents:
                self._node_of(each.parent)
                if is_ignored(self._session, each, text):
                    return None
        return self._node_of(path.parent)

    def _node_of(self, folder: Path) -> Any:
        """The node that a folder's files hang under. It loads each `conftest.py` on the way, which may raise."""
        session = self._session
        if not hasattr(pytest, "Dir"):
            # Before version 8, folders have no nodes.
            session.gethookproxy(folder / "file")
            return session
        if folder in session.config.rootpath.parents:
            return session
        if folder not in self._nodes:
            parent = session if folder == folder.parent else self._node_of(folder.parent)
            if not folder.is_dir():
                return parent
            node = session.gethookproxy(folder.parent).pytest_collect_directory(path=folder, parent=parent)
            self._entering = True
            try:
                report = session.config.hook.pytest_make_collect_report(collector=node)
            finally:
                self._entering = False
            if report.call.excinfo:
                raise report.call.excinfo.value
            self._nodes[folder] = node
        return self._nodes[folder]
