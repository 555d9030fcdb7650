"""What doctestplus does around an example, whether or not it is installed."""

from __future__ import annotations

import fnmatch
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .requirements import is_installed


def module_skip(names: dict[str, Any], docstring: str) -> str | None:
    """Applies `__doctest_skip__` and `__doctest_requires__`. The module's own docstring has an empty name."""

    def covers(pattern: str) -> bool:
        return fnmatch.fnmatchcase(docstring, pattern) or (pattern == "." and not docstring)

    if any(map(covers, names.get("__doctest_skip__", ()))):
        return "`__doctest_skip__` lists it"
    for patterns, requirements in names.get("__doctest_requires__", {}).items():
        if any(map(covers, patterns if isinstance(patterns, tuple) else [patterns])):
            for requirement in requirements:
                if not is_installed(requirement):
                    return f"it requires {requirement}"
    return None


@contextmanager
def warnings_under(flags: set[str]) -> Iterator[None]:
    """Applies `IGNORE_WARNINGS` and `SHOW_WARNINGS`. Without them, an example may change the filters for good."""
    if flags.isdisjoint(("IGNORE_WARNINGS", "SHOW_WARNINGS")):
        yield
        return
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore" if "IGNORE_WARNINGS" in flags else "always")
        yield
    for warning in caught:
        print(f"{warning.category.__name__}: {warning.message}")
