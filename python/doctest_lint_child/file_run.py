"""Runs the scopes of one file, and tells the parent what each step did."""

from __future__ import annotations

import builtins
import os
import sys
from types import ModuleType

from .channel import Channel
from .conditions import module_skip, unmet
from .debugger import debug_failure
from .errors import describe, skip_reason
from .execute import Capture, Names, execute, future_flags
from .loading import import_module, remember_source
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
        title = ".".join(filter(None, [self.request["module"], scope["name"]])) or os.path.basename(self.request["path"])
        going = True
        number = 0
        for step in scope["steps"]:
            if going or step["role"] == "cleanup":
                label = number if step["role"] == "example" else f"{step['role']} {step['id']}"
                going = self._run_step(scope, step, f"<doctest {title}[{label}]>", names, features, capture)
                number += step["role"] == "example"

    def _run_step(self, scope: Scope, step: Step, filename: str, names: Names, features: int, capture: Capture) -> bool:
        """Returns whether the scope goes on."""
        self.channel.begin("step", scope=scope["id"], step=step["id"])
        self._compiled[filename] = step
        remember_source(filename, step["source"])
        value = error = None
        try:
            for condition in step["conditions"]:
                if reason := unmet(condition, self._sphinx):
                    capture.take()
                    self.channel.post("unmet", step=step["id"], reason=reason)
                    return True
                capture.take()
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
        flags = {name for name, on in {**dict.fromkeys(self._flags, True), **step["flags"]}.items() if on}
        waits = self.channel.debug or "FAIL_FAST" in flags
        self.channel.post(
            "ran",
            step=step["id"],
            printed="" if flooded else printed,
            value=value and value[: self.request["maxOutput"]],
            error=None if error is None else describe(error, self.request["path"], self._compiled),
            flooded=flooded,
            accepted=error is None and _own_checker_accepts(step["want"], printed, flags),
            waits=waits,
        )
        if waits and self.channel.read()["failed"]:
            if self.channel.debug:
                debug_failure(error, names, filename)
            return False
        return error is None or step["role"] != "setup"


def _own_checker_accepts(want: str, printed: str, flags: set[str]) -> bool:
    """Asks the comparison that a project or a plugin has put in place of that of `doctest`, if there is one."""
    doctest = sys.modules.get("doctest")
    try:
        if doctest is None or doctest.OutputChecker.check_output.__module__ == "doctest":
            return False
        bits = sum(doctest.OPTIONFLAGS_BY_NAME.get(name, 0) for name in flags)
        got = printed if printed.endswith("\n") or not printed else printed + "\n"
        return bool(doctest.OutputChecker().check_output(want and want + "\n", got, bits))
    except Exception:
        return False
