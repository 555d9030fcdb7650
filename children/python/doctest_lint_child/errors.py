"""Describes an exception to the parent."""

from __future__ import annotations

import os
import sys
import traceback
from collections.abc import Mapping

from .protocol import Step

_OWN_FOLDER = os.path.dirname(__file__)
_FRAMES_KEPT = 20
_TEXT_KEPT = 100_000
# Exceptions have had notes since 3.11, and `doctest` has read them since 3.11.7 and 3.12.1.
_COMPARES_LAST_PART = sys.version_info < (3, 11, 7) or sys.version_info[:3] == (3, 12, 0)


def skip_reason(error: BaseException) -> str | None:
    """Why the exception asks to skip, if it is one of those that test runners offer for that."""
    kind = type(error)
    if kind.__name__ in ("Skipped", "XFailed") and hasattr(error, "pytrace"):
        return f"pytest skips it: {getattr(error, 'msg', '')}".rstrip(": ")
    if kind.__name__ == "ExitTestException" and kind.__module__.startswith("xdoctest"):
        return "an example ended the test early"
    return None


def describe(error: BaseException, path: str, steps: Mapping[str, Step]) -> dict[str, object]:
    """`steps` holds the examples by the file name that they were compiled under."""
    lines = traceback.format_exception_only(type(error), error)
    place = []
    if isinstance(error, SyntaxError):
        # The indented lines that show where the error is are no part of its message.
        while len(lines) > 1 and lines[0].startswith(" "):
            place.append(lines.pop(0))
    frames = _user_frames(error)
    own_lines = [frame.lineno for frame in frames if frame.filename == path]
    is_own_syntax = isinstance(error, SyntaxError) and error.filename == path
    return {
        "message": "".join(lines)[:_TEXT_KEPT],
        "lastPart": lines[-1][:_TEXT_KEPT],
        "comparesLastPart": _COMPARES_LAST_PART,
        "stack": "".join([*(_format(frame, steps) for frame in frames[-_FRAMES_KEPT:]), *place])[:_TEXT_KEPT],
        "line": own_lines[0] if own_lines else None,
        "doesNotParse": is_own_syntax and not own_lines,
    }


def _user_frames(error: BaseException) -> list[traceback.FrameSummary]:
    machinery = (_OWN_FOLDER, "<frozen importlib")
    folders = tuple(f"{os.sep}{name}{os.sep}" for name in ("importlib", "_pytest", "pluggy"))
    return [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith(machinery) and not any(folder in frame.filename for folder in folders)
    ]


def _format(frame: traceback.FrameSummary, steps: Mapping[str, Step]) -> str:
    file, line, name = frame.filename, frame.lineno or 1, frame.name
    if file in steps:
        file, line = steps[file]["file"], steps[file]["line"] + line - 1
        name = "<example>" if name == "<module>" else name
    return f'  File "{file}", line {line}, in {name}\n' + (f"    {frame.line}\n" if frame.line else "")
