"""Changes the clock and the luck of a process, and watches which sources of variation its examples touch.

Only a run that looks again at a mismatch does this. The parent changes the time zone and the hash seed.
"""

from __future__ import annotations

import functools
import gc
import opcode
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import CodeType, FrameType
from typing import Any

_DAY = 86_400
# Each moves the second, the hour, the weekday, the month and the year.
_SHIFTS = (402.31 * _DAY + 17, -3700.56 * _DAY - 29, 4055.8 * _DAY + 41, -810.13 * _DAY - 7)
_STEERED_DRAWS = 2

# The functions of the standard library that read each source.
_READERS = {
    "clock": {"time", "time_ns", "now", "utcnow", "today", "gmtime", "localtime", "ctime"},
    "zone": {"localtime", "mktime", "astimezone", "fromtimestamp", "timestamp", "tzname", "now", "today"},
    "chance": {"random", "getrandbits", "_randbelow", "urandom", "_urandom", "default_rng"},
    "hash": {"set", "frozenset", "hash", "union", "intersection", "difference"},
}
_PROGRAM_EVENTS = ("subprocess.Popen", "os.system", "os.posix_spawn", "os.spawn")
_SET_DISPLAY = opcode.opmap["BUILD_SET"]


class Probe:
    def __init__(self, number: int) -> None:
        self.sources: set[str] = set()
        self.starts_program = False
        self._watches = number == 0
        self._seen: set[CodeType] = set()
        self._imports = 0
        self._draws_left = 0
        _shift_clock(_SHIFTS[number % len(_SHIFTS)])
        if self._watches:
            sys.addaudithook(self._on_audit)
        if number < 2:
            self._steer(high=number == 1)

    @contextmanager
    def step(self) -> Iterator[None]:
        self.sources, self._seen, self._draws_left = set(), set(), _STEERED_DRAWS
        self.starts_program = False
        before = sys.gettrace()
        if self._watches:
            sys.settrace(self._on_call)
        try:
            yield
        finally:
            sys.settrace(before)
            self._draws_left = 0

    def _on_call(self, frame: FrameType, event: str, argument: object) -> Any:
        code = frame.f_code
        if code.co_name == "_find_and_load":
            # What a library does while it loads is no sign of what its results depend on.
            self._imports += 1
            frame.f_trace_lines = False
            return self._on_import
        if self._imports or code in self._seen or frame.f_globals.get("__package__") == __package__:
            return None
        self._seen.add(code)
        self.sources.update(source for source, names in _READERS.items() if not names.isdisjoint(code.co_names))
        values = [frame.f_globals.get(name) for name in code.co_names]
        if _SET_DISPLAY in code.co_code[::2] or any(type(value) in (set, frozenset) for value in values):
            self.sources.add("hash")
        return None

    def _on_audit(self, event: str, arguments: object) -> None:
        if event in _PROGRAM_EVENTS and not self._imports:
            self.starts_program = True

    def _on_import(self, frame: FrameType, event: str, argument: object) -> Any:
        self._imports -= event == "return"
        return self._on_import

    def _steer(self, high: bool) -> None:
        """Gives the first draws of each step an extreme value, unless the generator has been given a seed."""
        import random

        def steered(draw: Callable[..., Any], extreme: Callable[..., Any]) -> Callable[..., Any]:
            def method(generator: Any, *arguments: Any) -> Any:
                if self._draws_left and not vars(generator).get("_is_seeded"):
                    self._draws_left -= 1
                    self.sources.add("chance")
                    return extreme(*arguments)
                return draw(generator, *arguments)

            return method

        seed = random.Random.seed

        def note_seed(generator: Any, a: Any = None, *arguments: Any, **options: Any) -> None:
            generator._is_seeded = a is not None
            seed(generator, a, *arguments, **options)

        setattr(random.Random, "seed", note_seed)
        for kind in (random.SystemRandom, random.Random):
            setattr(kind, "random", steered(kind.random, lambda: 1 - 1e-9 if high else 1e-9))
            setattr(kind, "_randbelow", steered(getattr(kind, "_randbelow"), lambda count: count - 1 if high else 0))
        for name in ("seed", "random"):
            setattr(random, name, getattr(getattr(random, "_inst"), name))


def _shift_clock(seconds: float) -> None:
    import datetime

    real, real_ns, strftime, asctime = time.time, time.time_ns, time.strftime, time.asctime

    def now() -> float:
        return real() + seconds

    def defaulting_to_now(convert: Callable[[float], object]) -> Callable[..., object]:
        return lambda moment=None: convert(now() if moment is None else moment)

    replacements: dict[str, Callable[..., object]] = {
        "time": now,
        "time_ns": lambda: real_ns() + int(seconds * 1e9),
        "strftime": lambda form, moment=None: strftime(form, moment or time.localtime()),
        "asctime": lambda moment=None: asctime(moment or time.localtime()),
        **{name: defaulting_to_now(getattr(time, name)) for name in ("localtime", "gmtime", "ctime")},
    }
    for name, function in replacements.items():
        # As an attribute of a class, a plain function would be bound to its instances.
        setattr(time, name, staticmethod(function) if sys.version_info >= (3, 10) else functools.partial(function))

    def local_now(kind: Any, tz: object = None) -> Any:
        return kind.fromtimestamp(now(), tz)

    def utc_now(kind: Any) -> Any:
        return local_now(kind, datetime.timezone.utc).replace(tzinfo=None)

    def today(kind: Any) -> Any:
        return kind.fromtimestamp(now())

    # These read the clock in C. A subclass would change each `repr`, so the methods of the types themselves give way.
    with suppress(Exception):
        methods: dict[str, Any] = gc.get_referents(vars(datetime.datetime))[0]
        methods["now"], methods["utcnow"] = classmethod(local_now), classmethod(utc_now)
        gc.get_referents(vars(datetime.date))[0]["today"] = classmethod(today)
        getattr(sys, "_clear_internal_caches" if sys.version_info >= (3, 13) else "_clear_type_cache")()


active: Probe | None = None


def start_probe(number: int | None) -> None:
    """Comes before any code of the project, which may read the clock or bind its functions while it loads."""
    global active
    active = None if number is None else Probe(number)
