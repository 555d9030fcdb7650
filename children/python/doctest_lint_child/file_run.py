"""Runs the scopes of one file, and tells the parent what each step did."""

from __future__ import annotations

import builtins
import io
import os
import sys
from contextlib import redirect_stdout, suppress
from types import ModuleType
from typing import Protocol

from .channel import Channel
from .conditions import module_skip, unmet
from .debugger import debug_failure
from .errors import describe, skip_reason
from .execute import Capture, Names, execute, future_flags, warnings_under
from .loading import import_module, remember_source
from .own_checker import ask_own_checker
from .protocol import Request, Scope, Step
from .reach import Reach
from .sphinx_conf import SphinxConf, read_sphinx_conf


class FileRun:
    def __init__(self, request: Request, channel: Channel) -> None:
        self.request = request
        self.channel = channel
        self.module: ModuleType | None = None
        self._sphinx = SphinxConf()
        self._flags: list[str] = []
        self._compiled: dict[str, Step] = {}
        self._pid = os.getpid()

    def load(self, flags: list[str] | None = None, tolerance: object = None) -> list[tuple[Scope, Names]]:
        """Imports the module, and gives each scope that may run its own copy of the names. It may raise anything."""
        request = self.request
        if request["sphinxConf"]:
            self._sphinx = read_sphinx_conf(request["sphinxConf"])
            flags = self._sphinx.flags
        self._flags = [*(request["defaultFlags"] if flags is None else flags), *request["addedFlags"]]
        self.channel.post("configured", flags=self._flags, tolerance=tolerance)

        if request["module"] is None:
            names = {} if request["runner"] == "sphinx" else {"__name__": "__main__"}
            return [(scope, dict(names)) for scope in request["scopes"]]
        self.module = import_module(request, request["module"])
        reach = Reach(self.module, request["module"])
        ready = []
        for scope in request["scopes"]:
            owner = reach.owner(scope["marks"]) if scope["marks"] else self.module
            if owner is None:
                self.skip("`doctest` cannot reach this docstring in the loaded module", scope)
            elif reason := module_skip(vars(owner), scope["name"]):
                self.skip(reason, scope)
            else:
                ready.append((scope, dict(vars(owner))))
        return ready

    def skip(self, reason: str, scope: Scope | None = None) -> None:
        """Skips what is left of a scope, or of the file."""
        self.channel.post("skipped", scope=scope["id"] if scope else None, reason=reason)

    def fail(self, subject: str, error: BaseException, scope: Scope | None = None) -> None:
        """Reports an exception that is no example's own."""
        if reason := skip_reason(error):
            self.skip(reason, scope)
        else:
            details = describe(error, self.request["path"], self._compiled)
            self.channel.post("failed", scope=scope["id"] if scope else None, subject=subject, error=details)

    def fail_to_load(self, error: BaseException) -> None:
        is_module = self.request["module"] is not None
        self.fail("Importing the module" if is_module else "The project's configuration", error)

    def run_scope(self, scope: Scope, names: Names) -> None:
        capture = Capture(self.request["maxOutput"])
        saved = sys.stdout, sys.displayhook
        last_value = {name: value for name, value in vars(builtins).items() if name == "_"}
        sys.stdout, sys.displayhook = capture, sys.__displayhook__
        try:
            if self._run_global("`doctest_global_setup`", self._sphinx.setup, scope, names):
                capture.take()
                self._run_steps(scope, names, capture)
                self._run_global("`doctest_global_cleanup`", self._sphinx.cleanup, scope, names)
        finally:
            sys.stdout, sys.displayhook = saved
            vars(builtins).pop("_", None)
            vars(builtins).update(last_value)

    def _run_global(self, subject: str, code: str, scope: Scope, names: Names) -> bool:
        if code:
            self.channel.begin("scope", scope=scope["id"])
            try:
                exec(compile(code, f"<{subject.strip('`')}>", "exec", dont_inherit=True), names)
            except BaseException as error:
                self.fail(subject, error, scope)
                return False
        return True

    def _run_steps(self, scope: Scope, names: Names, capture: Capture) -> None:
        features = future_flags(names)
        title = ".".join(filter(None, [self.request["module"], scope["name"]])) or os.path.basename(
            self.request["path"]
        )
        going = True
        number = 0
        for step in scope["steps"]:
            if going or step["role"] == "cleanup":
                label = number if step["role"] == "example" else f"{step['role']} {step['id']}"
                filename = f"<doctest {title}[{label}]>"
                going = self._run_step(scope, step, filename, names, features, capture) and going
                number += step["role"] == "example"

    def _run_step(self, scope: Scope, step: Step, filename: str, names: Names, features: int, capture: Capture) -> bool:
        """Returns whether the scope goes on."""
        self.channel.begin("step", scope=scope["id"], step=step["id"])
        self._compiled[filename] = step
        remember_source(filename, step["source"])
        flags = {name for name, on in {**dict.fromkeys(self._flags, True), **step["flags"]}.items() if on}
        value = error = None
        try:
            if reason := self._reason_to_skip(step, flags):
                self.channel.post("unmet", step=step["id"], reason=reason)
                return True
            with warnings_under(flags):
                value = execute(step, filename, names, features)
        except BaseException as raised:
            error = raised
        if os.getpid() != self._pid:
            # The example forked. Two processes must not answer.
            os._exit(0)

        flooded, printed = capture.flooded, capture.take()
        if error is not None and (reason := skip_reason(error)):
            self.skip(reason, scope)
            return False
        details = None if error is None else describe(error, self.request["path"], self._compiled)
        # Sphinx fails a set-up that prints, and the parent knows whose set-up it is.
        waits = self.channel.debug or "FAIL_FAST" in flags or (step["role"] == "setup" and printed != "")
        self.channel.post(
            "ran",
            step=step["id"],
            printed="" if flooded else printed,
            value=value and value[: self.request["maxOutput"]],
            error=details,
            flooded=flooded,
            accepted=ask_own_checker(step["want"], printed, str(details["message"]) if details else None, flags),
            waits=waits,
        )
        if waits and self.channel.read()["stop"]:
            if self.channel.debug:
                debug_failure(error, names, filename)
            self.skip("an earlier example failed", scope)
            return False
        return error is None or step["role"] != "setup"

    def _reason_to_skip(self, step: Step, flags: set[str]) -> str | None:
        if "SKIP" in flags and step["role"] == "example":
            return "it is marked +SKIP"
        if not step["conditions"]:
            return None
        with redirect_stdout(io.StringIO()):
            return next(filter(None, (unmet(condition, self._sphinx) for condition in step["conditions"])), None)


class Host(Protocol):
    """What gives scopes their surroundings."""

    def prepare(self, run: FileRun) -> None:
        """Loads, in the template, what the file shares with others. An error is left for `run` to meet again."""

    def run(self, run: FileRun) -> None:
        """Runs the file, and reports every error."""


class PlainHost:
    def prepare(self, run: FileRun) -> None:
        if run.request["sphinxConf"]:
            with suppress(Exception):
                read_sphinx_conf(run.request["sphinxConf"])

    def run(self, run: FileRun) -> None:
        try:
            scopes = run.load()
        except BaseException as error:
            run.fail_to_load(error)
            return
        for scope, names in scopes:
            run.run_scope(scope, names)
            run.channel.begin("scope", scope=scope["id"])
            names.clear()
