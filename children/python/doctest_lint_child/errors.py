"""Describes an exception to the parent."""

from __future__ import annotations

import os
import sys
import traceback
from collections.abc import Mapping

from .lacks import is_defect, lack_of
from .protocol import Request, Step

_OWN_FOLDER = os.path.dirname(__file__)
_FRAMES_KEPT = 20
_TEXT_KEPT = 100_000
# Exceptions have had notes since 3.11, and `doctest` has read them since 3.11.7 and 3.12.1.
_COMPARES_LAST_PART = sys.version_info < (3, 11, 7) or sys.version_info[:3] == (3, 12, 0)


def skip_reason(error: BaseException, in_example: bool = False) -> str | None:
    """Why the exception asks to skip, if it is one of those that test runners offer for that."""
    kind = type(error)
    if kind.__name__ in ("Skipped", "XFailed") and hasattr(error, "pytrace"):
        return f"pytest skips it: {getattr(error, 'msg', '')}".rstrip(": ")
    if kind.__name__ == "ExitTestException" and kind.__module__.startswith("xdoctest"):
        return "an example ended the test early"
    if kind.__name__ == "SkipTest" and kind.__module__ == "unittest.case" and not in_example:
        return f"its set-up skips it: {error}"
    return None


def describe(error: BaseException, request: Request, steps: Mapping[str, Step]) -> dict[str, object]:
    """`steps` holds the examples by the file name that they were compiled under."""
    lines = traceback.format_exception_only(type(error), error)
    place = []
    if isinstance(error, SyntaxError):
        # The indented lines that show where the error is are no part of its message.
        while len(lines) > 1 and lines[0].startswith(" "):
            place.append(lines.pop(0))
    frames = _user_frames(error)
    own_lines = [frame.lineno for frame in frames if frame.filename == request["path"]]
    if isinstance(error, SyntaxError) and error.filename == request["path"]:
        own_lines.append(error.lineno or 1)
    return {
        "message": "".join(lines)[:_TEXT_KEPT],
        "lastPart": lines[-1][:_TEXT_KEPT],
        "comparesLastPart": _COMPARES_LAST_PART,
        "stack": "".join([*(_format(frame, steps) for frame in frames[-_FRAMES_KEPT:]), *place])[:_TEXT_KEPT],
        "line": own_lines[0] if own_lines else None,
        "lack": lack_of(error, request, steps),
        "isDefect": is_defect(error),
    }


def outermost_line(error: BaseException, filename: str) -> int | None:
    """The line of an example's own code at which it stopped."""
    if isinstance(error, SyntaxError) and error.filename == filename:
        return error.lineno
    places = traceback.walk_tb(error.__traceback__)
    return next((line for frame, line in places if frame.f_code.co_filename == filename), None)


def _user_frames(error: BaseException) -> list[traceback.FrameSummary]:
    machinery = (_OWN_FOLDER, "<frozen importlib")
    folders = tuple(f"{os.sep}{name}{os.sep}" for name in ("importlib", "_pytest", "pluggy"))
    frames = traceback.extract_tb(error.__traceback__)
    # What stands before an example is the event loop or the runner that started it.
    start = next((at for at, frame in enumerate(frames) if frame.filename.startswith("<doctest ")), 0)
    return [
        frame
        for frame in frames[start:]
        if not frame.filename.startswith(machinery) and not any(folder in frame.filename for folder in folders)
    ]


def _format(frame: traceback.FrameSummary, steps: Mapping[str, Step]) -> str:
    file, line, name = frame.filename, frame.lineno or 1, frame.name
    if file in steps:
        file, line = steps[file]["file"], steps[file]["line"] + line - 1
        name = "<example>" if name == "<module>" else name
    return f'  File "{file}", line {line}, in {name}\n' + (f"    {frame.line}\n" if frame.line else "")
