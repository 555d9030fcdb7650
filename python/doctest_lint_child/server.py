"""Serves requests, one file each.

The process that the parent starts is a template. It imports what files have in common, runs no example, and forks a
worker for each file. A worker stays for further files only if it has imported a lot. Where forking is not safe, the
template is its own worker. The parent learns when a worker has served before, and does not believe its failures.
"""

from __future__ import annotations

import atexit
import faulthandler
import gc
import importlib
import mmap
import os
import signal
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from importlib.util import find_spec
from typing import NoReturn

from .channel import Channel
from .debugger import send_breakpoints_to_terminal
from .file_run import FileRun, Host, PlainHost
from .freshness import Watched, cache_only_settled_sources
from .loading import importable, is_loaded, is_unsaved, preload_package, search_path, top_name
from .protocol import Request
from .watchdog import start_watchdog

# A worker that has imported this many modules would cost more to replace than a rare second run of a file does.
MANY_MODULES = 50


def serve(debug: bool) -> None:
    channel = Channel(debug)
    start_watchdog(channel)
    faulthandler.enable()
    cache_only_settled_sources()
    sys.argv[:] = [""]

    request: Request = channel.read()
    channel.begin("start")
    watched = Watched()
    watched.add(request["watch"])
    # Before the project's folders are on the path, where a module could hide one that pytest needs.
    uses_pytest = request["runner"] in ("pytest", "doctestplus") and _has_pytest()
    if uses_pytest:
        from .pytest_host import run_pytest
    elif request["needsPytest"]:
        message = (
            f"they use the fixtures of pytest 7 or later, which {sys.executable} lacks. "
            "Install it there, or name another interpreter in the setting `python.interpreter`."
        )
        channel.post("refused", message=message)
        _leave(channel)

    sys.path[:0] = request["firstPaths"]
    with ExitStack() as start_up:
        # A `conftest.py` may import the file.
        start_up.enter_context(search_path(request))
        start_up.enter_context(importable(request, is_unsaved(request)))

        def loop(host: Host) -> NoReturn:
            start_up.close()
            if debug:
                send_breakpoints_to_terminal()
            _Server(channel, watched, host).serve(request)

        if not uses_pytest:
            loop(PlainHost())
        run_pytest(FileRun(request, channel), loop)
    # pytest did not start. The next request gets a new try.
    channel.read()
    _decline(channel)


def _has_pytest() -> bool:
    return find_spec("pytest") is not None and hasattr(importlib.import_module("pytest"), "version_tuple")


class _Server:
    def __init__(self, channel: Channel, watched: Watched, host: Host) -> None:
        self._channel = channel
        self._watched = watched
        self._host = host
        self._folder = os.getcwd()
        self._packages: set[str] = set()

    def serve(self, request: Request) -> NoReturn:
        channel = self._channel
        while True:
            used = self._holds_other_package(request)
            if used and request["alone"]:
                _decline(channel)
            channel.begin("load", used=used)
            importlib.invalidate_caches()
            unsaved = is_unsaved(request)
            with search_path(request), importable(request, unsaved):
                self._host.prepare(FileRun(request, channel))
                if not unsaved and preload_package(request):
                    self._packages.add(top_name(request))
            self._watched.add_new_modules()
            if channel.debug or not _can_fork() or (unsaved and is_loaded(request)):
                if not self._work(request, always_stays=not channel.debug):
                    channel.post("done")
                    channel.read()
                _decline(channel)
            if _fork(lambda: self._work(request, always_stays=False)):
                channel.post("declined", ends=False)
            else:
                channel.post("done")
            request = channel.read()
            if not self._can_serve(request):
                _decline(channel)

    def _work(self, request: Request, always_stays: bool) -> bool:
        """Runs files for as long as it should. Returns whether it ends on a request that it has not served."""
        channel = self._channel
        modules = len(sys.modules)
        served: set[str] = set()
        while True:
            unsaved = is_unsaved(request)
            with search_path(request), importable(request, unsaved):
                self._host.run(FileRun(request, channel))
            served.add(request["path"])
            if unsaved or not (always_stays or len(sys.modules) - modules >= MANY_MODULES):
                channel.begin("exit")
                atexit._run_exitfuncs()
                return False
            self._watched.add_new_modules()
            channel.post("done")
            request = channel.read()
            if request["alone"] or request["path"] in served or not self._can_serve(request):
                atexit._run_exitfuncs()
                return True
            channel.begin("load", used=True)
            importlib.invalidate_caches()
            os.chdir(self._folder)

    def _holds_other_package(self, request: Request) -> bool:
        return bool(self._packages - {top_name(request)})

    def _can_serve(self, request: Request) -> bool:
        if self._watched.changed() or (is_loaded(request) and is_unsaved(request)):
            return False
        self._watched.add(request["watch"])
        return True


def _can_fork() -> bool:
    """macOS's system libraries do not survive a fork, and no thread that an import has started does."""
    threading = sys.modules.get("threading")
    return sys.platform == "linux" and (threading is None or threading.active_count() == 1)


def _fork(work: Callable[[], bool]) -> bool:
    """The result of `work` in a child. If the child dies first, this process dies alike, for the parent to see."""
    result = mmap.mmap(-1, 1)
    # A collection in the child would touch, and so copy, every page of the template.
    gc.freeze()
    # A fork seeds `random` anew, and a package may have seeded it.
    random = sys.modules.get("random")
    state = random.getstate() if random and hasattr(random, "getstate") else None
    pid = os.fork()
    if not pid:
        try:
            if random and state:
                random.setstate(state)
            # What the template has registered must outlast this worker.
            atexit._clear()
            result[0] = 1 + work()
        except BaseException:
            sys.excepthook(*sys.exc_info())
        finally:
            os._exit(1)
    code = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    if result[0]:
        return result[0] == 2
    if code < 0:
        with suppress(OSError):
            signal.signal(-code, signal.SIG_DFL)
        os.kill(os.getpid(), -code)
    os._exit(code)


def _decline(channel: Channel) -> NoReturn:
    channel.post("declined", ends=True)
    _leave(channel)


def _leave(channel: Channel) -> NoReturn:
    """Ends without waiting for threads that examples have started."""
    channel.flush()
    os._exit(0)
