"""Ends this process, and all that it started, when the parent goes."""

from __future__ import annotations

import os
import select
import signal
import sys

from .channel import Channel

POLL_MILLISECONDS = 200


def start_watchdog(channel: Channel) -> None:
    """Watches from a process: a thread would never get its turn while an example is stuck in C code."""
    if sys.platform == "win32":
        # Node puts its children in a job object, which Windows ends with the parent.
        return
    watched = os.getpid()
    middle = os.fork()
    if middle:
        os.waitpid(middle, 0)
        return
    try:
        # The second fork keeps the watchdog from being a child that an example's `os.wait()` would wait for.
        if not os.fork():
            incoming, outgoing = channel.descriptors
            os.close(outgoing)
            os.closerange(0, 3)
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            _wait_for_end(int(os.environ["DOCTEST_LINT_PARENT"]), incoming)
            # Under the debugger the group is the terminal's, and holds processes that are not ours.
            os.kill(watched if channel.debug else 0, signal.SIGKILL)
    finally:
        os._exit(0)


def _wait_for_end(parent: int, descriptor: int) -> None:
    # A dead parent keeps its id until it is reaped, and not every system reports a hang-up: watch for both.
    poller = select.poll()
    poller.register(descriptor, select.POLLHUP)
    while not poller.poll(POLL_MILLISECONDS):
        try:
            os.kill(parent, 0)
        except PermissionError:
            continue
        except ProcessLookupError:
            return
