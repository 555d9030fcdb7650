"""Serves requests, one file each.

The process that the parent starts is a template. It imports what files have in common, runs no example, and forks a
worker that does. A worker takes further files only if the parent asks it to. Where forking is not safe, the template
is its own worker, and the parent starts a new one instead.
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
from .file_run import FileRun
from .freshness import Watched, cache_only_settled_sources
from .loading import extend_path, importable, is_loaded, is_unsaved
from .protocol import Request
from .watchdog import start_watchdog

RunFile = Callable[[FileRun], None]


def serve(debug: bool) -> None:
    channel = Channel(debug)
    start_watchdog(channel)
    faulthandler.enable()
    cache_only_settled_sources()
    if debug:
        send_breakpoints_to_terminal()
    sys.argv[:] = [""]

    request: Request = channel.read()
    channel.begin("start")
    watched = Watched()
    watched.add(request["watch"])
    uses_pytest = request["runner"] in ("pytest", "doctestplus") and find_spec("pytest") is not None
    if uses_pytest:
        # Before the project's folders are on the path, where a module could hide one that pytest needs.
        from .pytest_host import run_pytest
    elif request["needsPytest"]:
        channel.post("no-pytest", interpreter=sys.executable)
        _leave(channel)

    extend_path(request)
    with ExitStack() as start_up:
        # A `conftest.py` may import the file.
        start_up.enter_context(importable(request, is_unsaved(request)))

        def loop(run_file: RunFile) -> NoReturn:
            start_up.close()
            _serve_as_template(request, channel, watched, run_file)

        if uses_pytest:
            run_pytest(FileRun(request, channel), loop)
        else:
            loop(_run_plainly)
    _leave(channel)


def _run_plainly(run: FileRun) -> None:
    try:
        scopes = run.load()
    except BaseException as error:
        run.fail("module", error)
        return
    for scope, names in scopes:
        run.run_scope(scope, names)
        run.channel.begin("scope", scope=scope["id"])
        names.clear()


def _serve_as_template(request: Request, channel: Channel, watched: Watched, run_file: RunFile) -> NoReturn:
    holds_unsaved_text = is_loaded(request) and is_unsaved(request)
    while True:
        channel.begin("load")
        extend_path(request)
        importlib.invalidate_caches()
        if not is_unsaved(request):
            _preload_package(request)
        watched.add_new_modules()
        if holds_unsaved_text or channel.debug or not _can_fork():
            _work(request, channel, watched, run_file)
            _leave(channel)
        _fork(lambda: _work(request, channel, watched, run_file))
        channel.post("idle", holdsProjectCode=watched.holds_project_code)
        request = channel.read()
        _check_fresh(request, channel, watched)


def _preload_package(request: Request) -> None:
    top = (request["module"] or "").partition(".")[0]
    if top and top not in sys.modules and os.path.isfile(os.path.join(request["importRoot"], top, "__init__.py")):
        # The worker meets the same error again, and reports it.
        with suppress(BaseException):
            importlib.import_module(top)


def _work(request: Request, channel: Channel, watched: Watched, run_file: RunFile) -> None:
    folder = os.getcwd()
    while True:
        unsaved = is_unsaved(request)
        with importable(request, unsaved):
            run_file(FileRun(request, channel))
        stays = request["share"] and not unsaved
        channel.post("done", stays=stays)
        if not stays:
            break
        watched.add_new_modules()
        following: Request | None = channel.read()
        if following is None:
            break
        request = following
        _check_fresh(request, channel, watched)
        channel.begin("load")
        os.chdir(folder)
    channel.flush()
    atexit._run_exitfuncs()


def _check_fresh(request: Request, channel: Channel, watched: Watched) -> None:
    if watched.changed() or (is_loaded(request) and is_unsaved(request)):
        channel.post("stale")
        _leave(channel)
    watched.add(request["watch"])


def _can_fork() -> bool:
    """macOS's system libraries do not survive a fork, and no thread that an import has started does."""
    threading = sys.modules.get("threading")
    return sys.platform == "linux" and (threading is None or threading.active_count() == 1)


def _fork(work: Callable[[], None]) -> None:
    """Waits for `work` in a child. If the child dies first, this process dies the same way, for the parent to see."""
    finished = mmap.mmap(-1, 1)
    # A collection in the child would touch, and so copy, every page of the template.
    gc.freeze()
    pid = os.fork()
    if not pid:
        try:
            # What the template has registered must outlast this worker.
            atexit._clear()
            work()
            finished[0] = 1
        except BaseException:
            sys.excepthook(*sys.exc_info())
        finally:
            os._exit(1)
    code = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    if finished[0]:
        return
    if code < 0:
        with suppress(OSError):
            signal.signal(-code, signal.SIG_DFL)
        os.kill(os.getpid(), -code)
    os._exit(code)


def _leave(channel: Channel) -> NoReturn:
    """Ends without waiting for threads that examples have started."""
    channel.flush()
    with suppress(Exception):
        sys.stdout.flush()
    os._exit(0)
