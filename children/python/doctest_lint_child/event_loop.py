"""One event loop for each scope, so that a task which one example starts is still there for the next."""

from __future__ import annotations

import inspect
from contextlib import suppress
from types import CodeType
from typing import Any

from .protocol import Names

_loop: Any = None


def evaluate(code: CodeType, names: Names, in_loop: bool = False) -> object:
    """Evaluates code that may have a top-level `await`. With `in_loop`, other code too finds the loop running."""
    global _loop
    is_coroutine = code.co_flags & inspect.CO_COROUTINE
    if not is_coroutine and not in_loop:
        return eval(code, names)
    import asyncio

    async def run() -> object:
        result = eval(code, names)
        return await result if is_coroutine else result

    _loop = _loop or asyncio.new_event_loop()
    return _loop.run_until_complete(run())


def close_loop() -> None:
    global _loop
    loop, _loop = _loop, None
    if loop is not None:
        import asyncio

        with suppress(Exception):
            tasks = asyncio.all_tasks(loop)
            for task in tasks:
                task.cancel()
            if tasks:
                loop.run_until_complete(asyncio.wait(tasks, timeout=1))
        loop.close()
