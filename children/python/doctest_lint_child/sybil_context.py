"""Lets the project's own Sybil parse a file and evaluate its regions, and steps in where one is an example of ours.

So its set-up, fixtures, skips and the project's own parsers all work as they do there.
"""

from __future__ import annotations

import importlib
import io
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout, suppress
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from .execute import Capture, capturing
from .file_run import FileRun, Test
from .loading import import_harness
from .own_checker import flag_names
from .protocol import Names, Scope, Step


def tests(run: FileRun, ready: list[tuple[Scope, Names]]) -> list[Test]:
    sybils = _sybils_of(run) if find_spec("sybil") else []
    if not sybils:
        run.lack("the project's Sybil was not found" if find_spec("sybil") else "Sybil is not installed")
        return [Test(scope, names, partial(run.run_scope, scope, names)) for scope, names in ready]
    found: list[Test] = []
    for scope, _ in ready:
        for sybil in sybils:
            found.extend(_Document(run, scope, sybil).tests())
        found.append(Test(scope, {}, partial(run.skip, "Sybil does not run it", scope)))
    return found


def _sybils_of(run: FileRun) -> list[Any]:
    """Those that parse the file. A harness often keeps only the hook that closes over them."""
    kind = importlib.import_module("sybil").Sybil

    def within(value: Any, depth: int) -> Iterator[Any]:
        if isinstance(value, kind):
            yield value
        elif depth and isinstance(value, (list, tuple)):
            for item in value:
                yield from within(item, depth - 1)
        elif depth and type(value) is type(within) and value.__module__.startswith("sybil"):
            yield from within([cell.cell_contents for cell in value.__closure__ or ()], depth)

    values = [list(vars(import_harness(harness, run.plugins)).values()) for harness in run.request["harnesses"]]
    return [sybil for sybil in dict.fromkeys(within(values, 5)) if sybil.should_parse(Path(run.request["path"]))]


@contextmanager
def _replaced(owner: object, name: str, value: object) -> Iterator[None]:
    before = dict(vars(owner))
    setattr(owner, name, value)
    try:
        yield
    finally:
        if name in before:
            setattr(owner, name, before[name])
        else:
            delattr(owner, name)


class _Document:
    def __init__(self, run: FileRun, scope: Scope, sybil: Any) -> None:
        self._run, self._scope, self._sybil = run, scope, sybil
        # The text in hand may be unsaved, or may be an update that is being tried.
        with _replaced(
            importlib.import_module("sybil.document"), "open", lambda *_, **__: io.StringIO(run.request["text"])
        ):
            self._document = sybil.parse(Path(run.request["path"]))
        self._capture = Capture(run.request["maxOutput"])
        self._is_going = self._is_set_up = False

    def tests(self) -> list[Test]:
        text = self._document.text
        steps = [step for step in self._scope["steps"] if step["role"] == "example"]
        pairs: list[tuple[Any, Step | None]] = []
        for example in self._document.examples() if hasattr(self._document, "examples") else self._document:
            lines = range(example.line, example.line + text.count("\n", example.start, example.end - 1) + 1)
            source = getattr(example.parsed, "source", None)
            step = next((each for each in steps if _is_region(each, lines, source)), None)
            if step or not any(line in lines for line in self._scope["omitted"]):
                pairs.append((example, step))
        while pairs and pairs[-1][1] is None:
            pairs.pop()
        bodies: list[Callable[[], None]] = [partial(self._evaluate, *pair) for pair in pairs]
        return [Test(self._scope, {}, body) for body in (self._set_up, *bodies, self._tear_down) if bodies]

    def _set_up(self) -> None:
        setup = self._sybil.setup or (lambda names: None)
        self._is_set_up = self._run.attempt("Sybil's `setup`", self._scope, lambda: setup(self._document.namespace))
        self._is_going = self._is_set_up
        self._run_settings("setup")

    def _tear_down(self) -> None:
        self._run_settings("cleanup")
        if self._is_set_up and self._sybil.teardown:
            self._run.attempt("Sybil's `teardown`", self._scope, lambda: self._sybil.teardown(self._document.namespace))

    def _run_settings(self, role: str) -> None:
        for step in self._scope["steps"]:
            if step["role"] == role and self._is_set_up:
                self._step(step, step["file"], self._document.namespace, 0)

    def _step(self, step: Step, filename: str, names: Names, features: int) -> None:
        self._capture.take()
        with capturing(self._capture, keeps_last_value=True):
            self._is_going &= self._run.run_step(self._scope, step, filename, names, features, self._capture)

    def _evaluate(self, example: Any, step: Step | None) -> None:
        run = self._run
        if not self._is_going:
            return
        run.channel.begin("scope", scope=self._scope["id"])
        for name in self._sybil.fixtures if run.fixture else ():
            assert run.fixture is not None
            example.namespace[name] = run.fixture(name)
        if self._sybil.fixtures and not run.fixture:
            run.lack("pytest is not installed", self._scope)
        # Older versions evaluate through a method of the parser.
        evaluator = getattr(example.region.evaluator, "__self__", example.region.evaluator)

        def run_prompt(test: Any, **_: object) -> None:
            assert step is not None
            run.checker = evaluator.runner._checker
            run.configure(flag_names(evaluator.runner.optionflags))
            self._step(step, f"<doctest {test.name}[0]>", test.globs, 0)

        def run_block(example: Any) -> None:
            assert step is not None
            self._step(
                step, f"<doctest {Path(example.path).name}[block {step['id']}]>", example.namespace, evaluator.flags
            )

        # A region of another kind runs for its effect, and its verdict is Sybil's to give.
        with ExitStack() as stack, suppress(Exception, SystemExit), redirect_stdout(io.StringIO()):
            if step and step["mode"] != "block" and hasattr(evaluator, "runner"):
                stack.enter_context(_replaced(evaluator.runner, "run", run_prompt))
            elif step and step["mode"] == "block" and isinstance(getattr(evaluator, "flags", None), int):
                stack.enter_context(_replaced(example.region, "evaluator", run_block))
            example.evaluate()


def _is_region(step: Step, lines: range, prompt_source: object) -> bool:
    if step["line"] not in lines:
        return False
    if not isinstance(prompt_source, str):
        return step["mode"] == "block"
    return step["source"].split() == prompt_source.split()
