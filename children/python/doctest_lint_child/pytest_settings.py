"""Reads and adjusts the configuration of a pytest session."""

from __future__ import annotations

import fnmatch
import re
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import pytest

from .requirements import is_installed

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


def override_options(config: pytest.Config) -> None:
    for name, value in _OVERRIDDEN.items():
        if hasattr(config.option, name):
            setattr(config.option, name, value)


def stand_in_for_plugins(parser: pytest.Parser, runner: str) -> None:
    """A project's configuration may name the options of plugins whose work is done without them, or not at all."""
    group = parser.getgroup("doctest-lint")
    if find_spec("xdist") is None:
        # The public method refuses a short option in lower case.
        group._addoption("-n", "--numprocesses")
        group.addoption("--dist")
    if find_spec("pytest_cov") is None:
        for option in ("--cov", "--cov-report", "--cov-config", "--cov-fail-under", "--cov-context"):
            group.addoption(option, nargs="?")
        for option in ("--cov-branch", "--cov-append", "--no-cov", "--no-cov-on-fail"):
            group.addoption(option, action="store_true")
    if find_spec("scipy_doctest") is None:
        for option in ("--doctest-collect", "--doctest-only-doctests"):
            parser.addoption(option)
    if find_spec("pytest_markdown_docs") is None:
        parser.addoption("--markdown-docs", action="store_true")
        parser.addoption("--markdown-docs-syntax")
    if find_spec("pytest_doctestplus") is not None:
        return
    for option in ("--doctest-plus", "--doctest-rst", "--doctest-only", "--doctest-ufunc"):
        parser.addoption(option, action="store_true")
    for option in ("--doctest-plus-atol", "--doctest-plus-rtol", "--text-file-format"):
        parser.addoption(option)
    for name in ("doctest_plus", "doctest_rst", "doctest_plus_atol", "doctest_plus_rtol", "text_file_format"):
        parser.addini(name, "")
    parser.addini("doctest_norecursedirs", "", type="args")
    parser.addini("doctest_subpackage_requires", "", type="linelist")
    if runner == "doctestplus":
        parser.addini("doctest_optionflags", "", type="args", default=["ELLIPSIS", "NORMALIZE_WHITESPACE"])


def defining_folders(configurations: list[str]) -> list[str]:
    """The test folders whose `conftest.py` defines something that the configuration names.

    Started from the top folder, pytest loads these before it reads its options. Started from a file, it would not.
    """
    paths = [Path(each) for each in configurations if not each.endswith(".py") and Path(each).is_file()]
    text = "".join(path.read_text("utf-8", "replace") for path in paths)
    definition = re.compile(r"""(?:addoption|addini|register_profile)\(\s*["']([\w-]+)""")
    return [
        str(conftest.parent)
        for conftest in Path.cwd().glob("test*/conftest.py")
        if any(
            re.search(rf"[\s\"'=]{name}(?![\w-])", text)
            for name in definition.findall(conftest.read_text("utf-8", "replace"))
        )
    ]


def tolerance_of(config: pytest.Config) -> dict[str, float]:
    """For `FLOAT_CMP`. Of the setting and the option, each with its default, the larger holds."""
    tolerance = {}
    for name, default in (("atol", 1e-8), ("rtol", 1e-5)):
        option = config.getoption(f"doctest_plus_{name}", None) or default
        tolerance[name] = max(_setting(config, f"doctest_plus_{name}", default), float(option))
    return tolerance


def is_ignored(session: pytest.Session, path: Path, text: str) -> bool:
    """Whether pytest would pass over a file, whose source is `text`, or a folder, on its walk."""
    if path.name == "__main__.py" or (path.name == "setup.py" and ("setuptools" in text or "distutils" in text)):
        return True
    config = session.config
    patterns = _setting(config, "doctest_norecursedirs", [])
    for line in _setting(config, "doctest_subpackage_requires", []):
        pattern, _, requirements = line.partition("=")
        if not all(map(is_installed, requirements.split(";"))):
            patterns.append(pattern.strip())
    if any(fnmatch.fnmatch(path.as_posix(), f"*/{pattern}") for pattern in patterns):
        return True
    return bool(session.gethookproxy(path.parent).pytest_ignore_collect(collection_path=path, config=config))


def _setting(config: pytest.Config, name: str, default: Any) -> Any:
    try:
        return type(default)(config.getini(name) or default)
    except ValueError:
        return default
