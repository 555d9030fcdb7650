"""Tells whether the interpreter has what an example requires."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

_COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "==": operator.eq,
    "===": operator.eq,
    "!=": operator.ne,
    "<=": operator.le,
    ">=": operator.ge,
    "<": operator.lt,
    ">": operator.gt,
}


def is_installed(requirement: str) -> bool:
    """Whether there is such a module, or such a distribution, as in `numpy>=1.15`."""
    name, specifier = re.findall(r"([\w.-]*)(.*)", requirement.strip())[0]
    try:
        if not specifier and find_spec(name):
            return True
    except (ImportError, ValueError):
        pass
    from importlib import metadata

    try:
        return satisfies(metadata.version(name), specifier)
    except (metadata.PackageNotFoundError, ValueError):
        return False


def satisfies(version: str, specifier: str) -> bool:
    """Compares release numbers under a specifier such as `>=3.9, !=3.10.*`. A clause that makes no sense holds."""
    for sign, wanted, wildcard in re.findall(r"(===?|[!<>~]=|[<>])\s*(\d+(?:\.\d+)*)(\.\*)?", specifier):
        want = [int(part) for part in wanted.split(".")]
        have = [int(part) for part in re.findall(r"^\d+(?:\.\d+)*|$", version)[0].split(".") if part]
        have += [0] * (len(want) - len(have))
        padded = want + [0] * (len(have) - len(want))
        if sign == "~=":
            holds = have >= padded and have[: len(want) - 1] == want[:-1]
        elif wildcard:
            holds = _COMPARISONS[sign](have[: len(want)], want)
        else:
            holds = _COMPARISONS[sign](have, padded)
        if not holds:
            return False
    return True
