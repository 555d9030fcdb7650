"""Forks workers from the template."""

from __future__ import annotations

import atexit
import gc
import os
import select
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn

# Lends the channel to the template for one request, and returns when that is served.
StepAside = Callable[[], None]

_ASIDE, _SERVED, _DECLINED = b"a", b"s", b"d"
_POLL_SECONDS = 0.2


def can_fork() -> bool:
    """macOS's system libraries do not survive a fork, and no thread that an import has started does."""
    threading = sys.modules.get("threading")
    return sys.platform == "linux" and (threading is None or threading.active_count() == 1)


def in_worker(work: Callable[[StepAside], bool], serve_aside: Callable[[], None]) -> bool:
    """The result of `work` in a child. If the child dies first, this process dies alike, for the parent to see."""
    (hear, tell), (resumed, resume) = os.pipe(), os.pipe()

    def step_aside() -> None:
        os.write(tell, _ASIDE)
        os.read(resumed, 1)

    pid = _fork(lambda: os.write(tell, _DECLINED if work(step_aside) else _SERVED))
    os.close(tell)
    os.close(resumed)
    while (word := _listen(pid, hear)) == _ASIDE:
        serve_aside()
        os.write(resume, _SERVED)
    status = os.waitpid(pid, 0)[1]
    if not word:
        _die_alike(os.waitstatus_to_exitcode(status))
    os.close(hear)
    os.close(resume)
    return word == _DECLINED


def _listen(pid: int, descriptor: int) -> bytes:
    """The worker's next word, or none if it is dead. A process that an example has forked may hold the pipe open."""
    poller = select.poll()
    poller.register(descriptor, select.POLLIN)
    while not poller.poll(_POLL_SECONDS * 1000):
        if os.waitid(os.P_PID, pid, os.WEXITED | os.WNOHANG | os.WNOWAIT) and not poller.poll(0):
            return b""
    return os.read(descriptor, 1)


def _fork(work: Callable[[], object]) -> int:
    # A collection in the child would touch, and so copy, every page of the template.
    gc.freeze()
    # A fork seeds `random` anew, and a package may have seeded it.
    random = sys.modules.get("random")
    state = random.getstate() if random and hasattr(random, "getstate") else None
    if pid := os.fork():
        return pid
    try:
        if random and state:
            random.setstate(state)
        # What the template has registered must outlast this worker.
        atexit._clear()
        work()
    except BaseException:
        sys.excepthook(*sys.exc_info())
    finally:
        os._exit(1)


def _die_alike(code: int) -> NoReturn:
    if code < 0:
        with suppress(OSError):
            signal.signal(-code, signal.SIG_DFL)
        os.kill(os.getpid(), -code)
    os._exit(code)
