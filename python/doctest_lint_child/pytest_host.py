"""Runs scopes as items of the project's own pytest, for its fixtures, skips and warning filters."""

from __future__ import annotations

import doctest
import fnmatch
import io
import os
import sys
import tempfile
from collections.abc import Callable, Generator, Iterator
from contextlib import redirect_stderr, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NoReturn

import pytest
from _pytest.doctest import DoctestItem, DoctestModule, DoctestTextfile

from .conditions import is_installed
from .file_run import FileRun, Host
from .protocol import Scope

Loop = Callable[[Host], NoReturn]
HookWrapper = Generator[None, Any, None]

# Options of `addopts` that would hand the items to other processes, stop early, open a debugger or write reports.
_OVERRIDDEN = {
    "numprocesses": 0,
    "dist": "no",
    "tx": [],
    "forked": False,
    "maxfail": 0,
    "usepdb": False,
    "trace": False,
    "lf": False,
    "collectonly": False,
    "xmlpath": None,
    "htmlpath": None,
    "basetemp": None,
}
_CONFTEST = "The project's set-up for pytest"
_DOCTESTPLUS_OPTIONS = ("--doctest-plus", "--doctest-rst", "--doctest-only", "--doctest-ufunc")
_DOCTESTPLUS_VALUES = ("--doctest-plus-atol", "--doctest-plus-rtol", "--text-file-format")
_DOCTESTPLUS_SETTINGS = ("doctest_plus", "doctest_rst", "doctest_plus_atol", "doctest_plus_rtol", "text_file_format")


def run_pytest(first: FileRun, loop: Loop) -> None:
    """Calls `loop` inside a session. If it returns, pytest did not start, and the parent has been told why."""
    plugin = _Plugin(first, loop)
    # The project's `--last-failed` must not learn of this session.
    cache = os.path.join(tempfile.gettempdir(), f"doctest-lint-{os.getpid()}")
    path = Path(first.request["path"])
    start = next(each for each in (path, *path.parents) if each.exists())
    # pytest keeps this `sys.stdout` for its report, which must not reach the terminal of a debugger.
    with redirect_stderr(io.StringIO()) as complaints, open(os.devnull, "w", encoding="utf-8") as nowhere:
        sys.stdout = nowhere
        try:
            pytest.main([str(start), "--capture=no", "--assert=plain", "-o", f"cache_dir={cache}"], [plugin])
        except BaseException as error:
            plugin.error = plugin.error or error
    if plugin.error is None:
        lines = [line.strip() for line in complaints.getvalue().splitlines() if line.strip() and "usage:" not in line]
        first.channel.post("refused", message=f"the pytest of {sys.executable} does not start. " + "\n".join(lines))
    else:
        first.fail(_CONFTEST, plugin.error)
        first.channel.post("done")


def _cause(error: BaseException) -> BaseException:
    """The user's exception inside one of pytest's."""
    is_wrapper = type(error).__name__ == "ConftestImportFailure"
    return (error.__cause__ or error.__context__ or error) if is_wrapper else error


class _Item(DoctestItem):
    """Fixtures see an ordinary doctest item."""

    run: FileRun
    scope: Scope

    def runtest(self) -> None:
        assert self.dtest is not None
        self.run.run_scope(self.scope, self.dtest.globs)
        self.run.channel.begin("scope", scope=self.scope["id"])


class _Plugin:
    _session: pytest.Session

    def __init__(self, first: FileRun, loop: Loop) -> None:
        self.error: BaseException | None = None
        self._loop = loop
        self._path = Path(first.request["path"])
        self._parent: Any = None
        self._parents: dict[Path, Any] = {}
        self._searching = False
        self._streams = sys.stdout, sys.stderr
        self._is_doctestplus = first.request["runner"] == "doctestplus"

    def pytest_addoption(self, parser: pytest.Parser) -> None:
        """A project's configuration may name the options of doctestplus, whose work the parent does itself."""
        if find_spec("pytest_doctestplus") is None:
            for option in _DOCTESTPLUS_OPTIONS:
                parser.addoption(option, action="store_true")
            for option in _DOCTESTPLUS_VALUES:
                parser.addoption(option)
            for name in _DOCTESTPLUS_SETTINGS:
                parser.addini(name, "")
            if self._is_doctestplus:
                parser.addini("doctest_optionflags", "", type="args", default=["ELLIPSIS", "NORMALIZE_WHITESPACE"])
            parser.addini("doctest_norecursedirs", "", type="args")
            parser.addini("doctest_subpackage_requires", "", type="linelist")

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_load_initial_conftests(self, early_config: pytest.Config) -> HookWrapper:
        early_config.known_args_namespace.cov_source = []
        outcome = yield
        if outcome.excinfo and not isinstance(outcome.excinfo[1], pytest.UsageError):
            self.error = _cause(outcome.excinfo[1])

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_cmdline_main(self, config: pytest.Config) -> HookWrapper:
        for name, value in _OVERRIDDEN.items():
            if hasattr(config.option, name):
                setattr(config.option, name, value)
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

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_collect_file(self, file_path: Path, parent: pytest.Collector) -> HookWrapper:
        """Notes which node the file hangs under, and keeps pytest from importing and parsing it."""
        outcome = yield
        if file_path == self._path:
            self._parent = parent
        outcome.force_result([])

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_make_collect_report(self) -> HookWrapper:
        outcome = yield
        if outcome.excinfo:
            self.error = outcome.excinfo[1]

    @pytest.hookimpl(tryfirst=True)
    def pytest_ignore_collect(self, collection_path: Path) -> bool | None:
        is_elsewhere = collection_path != self._path and collection_path not in self._path.parents
        return True if self._searching and is_elsewhere else None

    def pytest_exception_interact(self, call: pytest.CallInfo[object]) -> None:
        if self._searching and call.excinfo:
            self.error = call.excinfo.value

    @pytest.hookimpl(hookwrapper=True)
    def pytest_runtest_makereport(self, item: pytest.Item, call: pytest.CallInfo[None]) -> HookWrapper:
        report = (yield).get_result()
        if isinstance(item, _Item) and call.excinfo:
            if report.skipped and call.excinfo.typename != "Skipped":
                item.run.skip("pytest skips it", item.scope)
            else:
                item.run.fail("A pytest fixture", call.excinfo.value, item.scope)

    def prepare(self, run: FileRun) -> None:
        self._path, self.error = Path(run.request["path"]), None
        with suppress(BaseException):
            self._find_parent(self._session)

    def run(self, run: FileRun) -> None:
        self._path, self.error = Path(run.request["path"]), None
        session, config = self._session, self._session.config
        try:
            parent = self._find_parent(session)
            if _is_ignored(session, self._path, run.request["text"]):
                run.skip("pytest is set to ignore this file")
                return
            if self.error is not None:
                run.fail(_CONFTEST, _cause(self.error))
                return
            items = list(_collect(parent, run))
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
                run.skip("pytest leaves it out, or expects it to fail", item.scope)
        session.items = [item for item in chosen if not item.get_closest_marker("xfail")]
        for item, following in zip(chosen := list(session.items), [*chosen[1:], None]):
            run.channel.begin("fixtures", scope=item.scope["id"])
            config.hook.pytest_runtest_protocol(item=item, nextitem=following)
            item.dtest.globs.clear()

    def _find_parent(self, session: pytest.Session) -> Any:
        """Has pytest load the `conftest.py` files on the way to the file, once for each folder."""
        if self._path.parent not in self._parents:
            self._parent, self._searching = session, True
            try:
                # It ends in "not found", since every collector is withheld.
                with suppress(pytest.UsageError):
                    session.perform_collect([str(self._path)], genitems=False)
            except Exception as error:
                self.error = error
            self._searching = False
            if self.error is not None or self._parent is session:
                return session
            self._parents[self._path.parent] = self._parent
        return self._parents[self._path.parent]


def _collect(parent: Any, run: FileRun) -> Iterator[Any]:
    config, path = parent.config, Path(run.request["path"])
    tolerance = {
        name: max(
            _setting(config, f"doctest_plus_{name}", default),
            float(config.getoption(f"doctest_plus_{name}", None) or default),
        )
        for name, default in (("atol", 1e-8), ("rtol", 1e-5))
    }
    scopes = run.load(config.getini("doctest_optionflags"), tolerance)
    collector = (DoctestTextfile if run.module is None else DoctestModule).from_parent(parent, path=path)
    if run.module is not None:
        setattr(collector, "_getobj", lambda: run.module)
        # The module may define fixtures of its own.
        parent.session._fixturemanager.parsefactories(collector)
    for scope, names in scopes:
        name = ".".join(filter(None, [run.request["module"] or path.name, scope["name"]]))
        examples = [doctest.Example(step["source"], step["want"]) for step in scope["steps"]]
        test = doctest.DocTest(examples, names, name, str(path), scope["steps"][0]["line"] - 1, None)
        item = _Item.from_parent(collector, name=name, runner=doctest.DocTestRunner(verbose=False), dtest=test)
        item.run, item.scope = run, scope
        yield item


def _setting(config: pytest.Config, name: str, default: Any) -> Any:
    try:
        return type(default)(config.getini(name) or default)
    except ValueError:
        return default


def _is_ignored(session: pytest.Session, path: Path, text: str) -> bool:
    """Whether pytest would pass over the file on its walk from the root folder."""
    if path.name == "__main__.py" or (path.name == "setup.py" and ("setuptools" in text or "distutils" in text)):
        return True
    config = session.config
    patterns = _setting(config, "doctest_norecursedirs", [])
    for line in _setting(config, "doctest_subpackage_requires", []):
        pattern, _, requirements = line.partition("=")
        if not all(map(is_installed, requirements.split(";"))):
            patterns.append(pattern.strip())
    for each in (path, *path.parents):
        if config.rootpath not in each.parents:
            break
        if any(fnmatch.fnmatch(each.as_posix(), f"*/{pattern}") for pattern in patterns):
            return True
        arguments: dict[str, Any] = {"collection_path": each, "config": config}
        if session.gethookproxy(each.parent).pytest_ignore_collect(**arguments):
            return True
    return False
