"""Opens `pdb` where an example failed."""

from __future__ import annotations

import sys
from typing import TextIO

from .protocol import Names


def debug_failure(error: BaseException | None, names: Names, filename: str) -> None:
    """Post-mortem after an exception. After stale output no frame is left, so it makes one over the same names."""
    import pdb

    if error is None or error.__traceback__ is None or error.__traceback__.tb_next is None:
        try:
            exec(compile("raise AssertionError", filename, "exec"), names)
        except AssertionError as made:
            error = made
    assert error is not None
    trace = error.__traceback__
    while trace is not None and trace.tb_next is not None and trace.tb_frame.f_code.co_filename != filename:
        trace = trace.tb_next
    captured, sys.stdout = sys.stdout, _terminal()
    try:
        pdb.post_mortem(trace)
    finally:
        sys.stdout = captured


def send_breakpoints_to_terminal() -> None:
    """Keeps the dialogue of a `breakpoint()` out of the example's captured output."""
    import pdb

    def set_trace(**_options: object) -> None:
        debugger = pdb.Pdb(stdout=_terminal())
        # `input` would write the prompt to `sys.stdout`.
        debugger.use_rawinput = False
        debugger.set_trace(sys._getframe(1))

    setattr(pdb, "set_trace", set_trace)


def _terminal() -> TextIO:
    assert sys.__stdout__ is not None
    return sys.__stdout__
