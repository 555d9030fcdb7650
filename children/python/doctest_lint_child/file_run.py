"""Runs the scopes of one file, and tells the parent what each step did."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, ExitStack, redirect_stdout
from types import ModuleType
from typing import Any, NamedTuple

from . import probe
from .channel import Channel
from .claims import Observer
from .conditions import unmet
from .debugger import debug_failure
from .doctestplus_rules import module_skip, warnings_under
from .errors import describe, outermost_line, skip_reason
from .event_loop import close_loop
from .execute import Capture, capturing, execute, future_flags
from .loading import import_module, remember_example, remember_source
from .own_checker import ask_own_checker
from .protocol import Names, Request, Scope, Step
from .reach import Reach
from .sphinx_conf import SphinxConf, read_sphinx_conf


class Test(NamedTuple):
    """What a host runs at a time: a scope, or under Sybil one example of it."""

    scope: Scope
    # A host adds to these before it calls `body`, and empties them afterwards.
    names: Names
    body: Callable[[], None]


class FileRun:
    def __init__(self, request: Request, channel: Channel) -> None:
        self.request = request
        self.channel = channel
        self.module: ModuleType | None = None
        self.is_pytests_own = request["runner"] in ("pytest", "doctestplus", "scipy-doctest")
        # The test that runs the file's blocks, for a runner that is only a library. Its fixtures are theirs.
        is_library = request["runner"] in ("pytest-examples", "mktestdocs")
        self.test_module = request["harnesses"][0] if is_library and request["harnesses"] else None
        # Inside pytest, its plugins, and the fixtures of the test that is running.
        self.plugins: Iterable[object] = ()
        self.fixture: Callable[[str], object] | None = None
        # Set by a runner's context: its `OutputChecker`, and what watches output in place of `sys.stdout`.
        self.checker: Any = None
        self.watch_output: Callable[[Observer], AbstractContextManager[None]] | None = None
        self._sphinx = SphinxConf()
        self._flags: list[str] | None = None
        self._compiled: dict[str, Step] = {}
        self._pid = os.getpid()

    def load(self, flags: list[str] | None = None, tolerance: object = None) -> list[tuple[Scope, Names]]:
        """Imports the module, and gives each scope that may run its own copy of the names. It may raise anything."""
        request = self.request
        if request["sphinxConf"]:
            self._sphinx = read_sphinx_conf(request["sphinxConf"])
            flags = self._sphinx.flags
        self.configure(request["defaultFlags"] if flags is None else flags, tolerance)

        if request["module"] is None:
            names = {} if request["runner"] == "sphinx" else {"__name__": "__main__"}
            return [(scope, _as_program(scope) or dict(names)) for scope in request["scopes"]]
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
                ready.append((scope, _as_program(scope) if scope["isProgram"] else dict(vars(owner))))
        return ready

    def configure(self, flags: list[str], tolerance: object = None) -> None:
        """Sets the flags that hold from here on, unless an example changes them."""
        flags = [*flags, *self.request["addedFlags"]]
        if flags != self._flags:
            self._flags = flags
            self.channel.post("configured", flags=flags, tolerance=tolerance)

    def skip(self, reason: str, scope: Scope | None = None) -> None:
        """Skips what is left of a scope, or of the file."""
        self.channel.post("skipped", scope=scope["id"] if scope else None, reason=reason)

    def lack(self, reason: str, scope: Scope | None = None) -> None:
        """Tells that a scope, or the file, runs without the context of its runner."""
        self.channel.post("lacking", scope=scope["id"] if scope else None, reason=reason)

    def fail(self, subject: str, error: BaseException, scope: Scope | None = None) -> None:
        """Reports an exception that is no example's own."""
        if reason := skip_reason(error):
            self.skip(reason, scope)
        else:
            self.channel.post("failed", scope=scope["id"] if scope else None, subject=subject, error=self._tell(error))

    def fail_to_load(self, error: BaseException) -> None:
        is_module = self.request["module"] is not None
        self.fail("Importing the module" if is_module else "The project's configuration", error)

    def attempt(self, subject: str, scope: Scope, action: Callable[[], object]) -> bool:
        """Runs code around the examples. Returns whether it ended well."""
        self.channel.begin("scope", scope=scope["id"])
        try:
            action()
        except BaseException as error:
            self.fail(subject, error, scope)
            return False
        return True

    def run_scope(self, scope: Scope, names: Names) -> None:
        def run_global(name: str, code: str) -> bool:
            return not code or self.attempt(
                f"`{name}`", scope, lambda: exec(compile(code, f"<{name}>", "exec", dont_inherit=True), names)
            )

        capture = Capture(self.request["maxOutput"])
        with ExitStack() as stack:
            stack.enter_context(capturing(capture))
            stack.callback(close_loop)
            if names.get("__name__") == "__main__" and _as_program(scope):
                # Dataclasses, `pickle` and type hints look a class's module up by name.
                stack.callback(sys.modules.__setitem__, "__main__", sys.modules["__main__"])
                sys.modules["__main__"] = _module_over(names)
            if run_global("doctest_global_setup", self._sphinx.setup):
                capture.take()
                self._run_steps(scope, names, capture)
                run_global("doctest_global_cleanup", self._sphinx.cleanup)

    def _run_steps(self, scope: Scope, names: Names, capture: Capture) -> None:
        features = future_flags(names)
        title = ".".join(filter(None, [self.request["module"], scope["name"]])) or os.path.basename(
            self.request["path"]
        )
        going = True
        number = 0
        for step in scope["steps"]:
            if going or step["role"] == "cleanup":
                is_counted = step["role"] == "example" and step["mode"] != "block"
                label = (
                    number
                    if is_counted
                    else f"{step['mode'] if step['mode'] == 'block' else step['role']} {step['id']}"
                )
                filename = f"<doctest {step['label'] or f'{title}[{label}]'}>"
                going = self.run_step(scope, step, filename, names, features, capture) and going
                number += is_counted

    def run_step(self, scope: Scope, step: Step, filename: str, names: Names, features: int, capture: Capture) -> bool:
        """Returns whether the scope goes on."""
        self.channel.begin("step", scope=scope["id"], step=step["id"])
        self._compiled[filename] = step
        (remember_source if step["mode"] == "block" else remember_example)(filename, step["source"])
        flags = {name for name, on in {**dict.fromkeys(self._flags or (), True), **step["flags"]}.items() if on}
        observer = Observer(step["claims"], self._tell)
        value = error = None
        try:
            if reason := self._reason_to_skip(step, flags):
                self.channel.post("unmet", step=step["id"], reason=reason)
                return True
            with ExitStack() as stack:
                stack.enter_context(warnings_under(flags))
                if self.watch_output:
                    names["__file__"] = filename
                    stack.enter_context(self.watch_output(observer))
                else:
                    capture.listener = observer.write if step["claims"] else None
                if probe.active:
                    stack.enter_context(probe.active.step())
                value = execute(step, filename, names, features, flags, observer, self.request["showsValues"])
        except BaseException as raised:
            error = raised
        if os.getpid() != self._pid:
            # The example forked. Two processes must not answer.
            os._exit(0)

        flooded, printed = capture.flooded, capture.take()
        if error is not None and (reason := skip_reason(error, in_example=True)):
            self.skip(reason, scope)
            return False
        if step["mode"] == "block" and isinstance(error, SystemExit) and not error.code:
            # A block is a program, and may end as one.
            error = None
        details = None if error is None else self._tell(error)
        raised_text = str(details["message"]) if details else None
        # Sphinx fails a set-up that prints, and the parent knows whose set-up it is.
        waits = self.channel.debug or "FAIL_FAST" in flags or (step["role"] == "setup" and printed != "")
        self.channel.post(
            "ran",
            step=step["id"],
            printed="" if flooded else printed,
            value=value and value[: self.request["maxOutput"]],
            error=details,
            stoppedAt=None if error is None else outermost_line(error, filename),
            observations=observer.observations,
            values=observer.values,
            sources=sorted(probe.active.sources) if probe.active else [],
            startsProgram=bool(probe.active and probe.active.starts_program),
            flooded=flooded,
            accepted=ask_own_checker(self.checker, step["want"], printed, raised_text, flags),
            waits=waits,
        )
        if waits and self.channel.read()["stop"]:
            if self.channel.debug:
                debug_failure(error, names, filename)
            self.skip("an earlier example failed", scope)
            return False
        return error is None or step["role"] != "setup"

    def _tell(self, error: BaseException) -> dict[str, object]:
        return describe(error, self.request, self._compiled)

    def _reason_to_skip(self, step: Step, flags: set[str]) -> str | None:
        if "SKIP" in flags and step["role"] in ("example", "context"):
            return "it is marked +SKIP"
        if not step["conditions"]:
            return None
        with redirect_stdout(io.StringIO()):
            module = self.request["module"] or ""
            return next(filter(None, (unmet(each, self._sphinx, module) for each in step["conditions"])), None)


def _as_program(scope: Scope) -> Names:
    """The names that a scope with plain blocks starts with. Empty for any other."""
    return {"__name__": "__main__"} if any(step["mode"] == "block" for step in scope["steps"]) else {}


def _module_over(names: Names) -> Any:
    """An object that serves as a module, and whose attributes are these very names."""
    module = type("module", (), {"__spec__": None, "__loader__": None, "__class__": ModuleType})()
    module.__dict__ = names
    return module
