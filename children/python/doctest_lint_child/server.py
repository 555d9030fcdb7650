"""Serves requests, one file each.

The process that the parent starts is a template. It imports what files have in common, runs no example, and forks a
worker for each file. A worker stays for further files only in a long run, or if it has imported a lot. Where forking
is not safe, the template is its own worker. The parent learns when a worker has served before, does not believe its
failures, and asks again for a process that the file has alone.
"""

from __future__ import annotations

import atexit
import faulthandler
import importlib
import os
import sys
from contextlib import ExitStack
from importlib.util import find_spec
from typing import NoReturn

from .channel import Channel
from .debugger import send_breakpoints_to_terminal
from .file_run import FileRun
from .freshness import Watched, cache_only_settled_sources
from .hosts import Host, PlainHost
from .loading import importable, is_loaded, is_unsaved, preload_package, search_path, top_name
from .probe import start_probe
from .protocol import Request
from .watchdog import start_watchdog
from .workers import StepAside, can_fork, in_worker

# Past either number, a new worker for each file would cost more than a second run of those that fail.
MANY_FILES = 8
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
    start_probe(request["probe"])
    # Before the project's folders are on the path, where a module could hide one that pytest needs.
    uses_pytest = request["inPytest"] and _has_pytest()
    # The `conftest.py` that sets Sybil up does not load without it.
    uses_pytest = uses_pytest and (request["runner"] != "sybil" or find_spec("sybil") is not None)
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
        self._files = 0

    def serve(self, request: Request) -> NoReturn:
        channel = self._channel
        while True:
            if not self._prepare(request):
                self._work_to_the_end(request, may_stay=True)
            if in_worker(lambda step_aside: self._work(request, step_aside), self._serve_aside):
                channel.post("declined", ends=False)
            else:
                channel.post("done")
            request = self._next_request()

    def _serve_aside(self) -> None:
        """Serves one request in a new worker, while the one that has stayed keeps its imports."""
        self._channel.post("declined", ends=False)
        request = self._next_request()
        if not self._prepare(request):
            self._work_to_the_end(request, may_stay=False)
        in_worker(lambda step_aside: self._work(request, step_aside, may_stay=False), lambda: None)

    def _work_to_the_end(self, request: Request, may_stay: bool) -> NoReturn:
        """Runs examples in this very process, which is no template after that."""
        if not self._work(request, None, may_stay):
            self._channel.post("done")
            self._channel.read()
        _decline(self._channel)

    def _next_request(self) -> Request:
        request: Request = self._channel.read()
        if not self._can_serve(request) or (request["alone"] and self._holds_other_package(request)):
            _decline(self._channel)
        return request

    def _prepare(self, request: Request) -> bool:
        """Imports what the file shares with others. Returns whether this process is still fit to be a template."""
        self._channel.begin("load", used=self._holds_other_package(request))
        self._files += 1
        importlib.invalidate_caches()
        unsaved = is_unsaved(request)
        with search_path(request), importable(request, unsaved):
            self._host.prepare(FileRun(request, self._channel))
            if not unsaved and preload_package(request):
                self._packages.add(top_name(request))
        self._watched.add_new_modules()
        return can_fork() and not self._channel.debug and not (unsaved and is_loaded(request))

    def _work(self, request: Request, step_aside: StepAside | None, may_stay: bool = True) -> bool:
        """Runs files for as long as it should. Returns whether it ends on a request that it has not served."""
        channel = self._channel
        modules = len(sys.modules)
        served: set[str] = set()
        while True:
            unsaved = is_unsaved(request)
            with search_path(request), importable(request, unsaved):
                self._host.run(FileRun(request, channel))
            served.add(request["path"])
            is_dear = step_aside is None or self._files > MANY_FILES or len(sys.modules) - modules >= MANY_MODULES
            if unsaved or channel.debug or not (may_stay and is_dear):
                channel.begin("exit")
                atexit._run_exitfuncs()
                return False
            self._watched.add_new_modules()
            while True:
                channel.post("done")
                request = channel.read()
                is_fit = self._can_serve(request)
                if is_fit and not request["alone"] and request["path"] not in served:
                    break
                if not is_fit or step_aside is None:
                    atexit._run_exitfuncs()
                    return True
                step_aside()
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


def _decline(channel: Channel) -> NoReturn:
    channel.post("declined", ends=True)
    _leave(channel)


def _leave(channel: Channel) -> NoReturn:
    """Ends without waiting for threads that examples have started."""
    channel.flush()
    os._exit(0)
