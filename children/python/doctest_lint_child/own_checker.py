"""Asks the comparison that a project or a runner has put in place of that of `doctest`."""

from __future__ import annotations

import sys
from typing import Any


def ask_own_checker(checker: Any, want: str, printed: str, raised: str | None, flags: set[str]) -> bool | None:
    """Whether it accepts what an example printed or raised. None if the project has no such comparison."""
    doctest = sys.modules.get("doctest")
    try:
        if doctest is None or (checker or doctest.OutputChecker).check_output.__module__ == "doctest":
            return None
        want, got = _terminated(want), _terminated(printed)
        if raised is not None:
            want, got = doctest.DocTestParser().get_examples(f">>> pass\n{want}")[0].exc_msg, raised
        bits = sum(doctest.OPTIONFLAGS_BY_NAME.get(name, 0) for name in flags)
        return want is not None and (
            want == got or bool((checker or doctest.OutputChecker()).check_output(want, got, bits))
        )
    except Exception:
        return None


def flag_names(bits: int) -> list[str]:
    import doctest

    return [name for name, bit in doctest.OPTIONFLAGS_BY_NAME.items() if bits & bit]


def _terminated(text: str) -> str:
    return text if text.endswith("\n") or not text else text + "\n"
