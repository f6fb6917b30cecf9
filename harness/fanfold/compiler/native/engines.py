"""Which engine does a run. A run is repeatable, so one can start again what the other gave up."""

import time
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, Any

from ... import machines
from ...machines import Machine, faults
from ...runtime.jobs.call_depth import deep_calls
from ...runtime.jobs.steps import current_steps
from ...runtime.printing import Printout
from ..typed.program import TypedProgram
from .refusals import Abandoned, Refused

if TYPE_CHECKING:
    from ..loading import Translated

Runner = Callable[[Machine, Any, Printout], None]
Whole = Callable[[], tuple[TypedProgram, "Translated"]]  # which may take a translation to give

IN_PYTHON = "this ran in Python, and not on the native engine: "

# About what it takes to load llvmlite, and to compile each statement, in seconds.
_TO_LOAD, _TO_COMPILE = 0.3, 0.0005
_PASSES = 5_000  # between two looks at the clock, which decides the engine and never a result


class Engines:
    """A program's `run`.

    With `auto`, Python has the run until it has taken as long as compiling would. The native engine
    then starts it again, and gives it back if it takes longer still to get as far.
    """

    def __init__(self, python: Runner, statements: int, whole: Whole, choice: str) -> None:
        self.python, self.whole, self.choice = python, whole, choice
        self.cost = _TO_LOAD + _TO_COMPILE * statements
        self._native = cache(lambda m: _native_runner(*whole(), m))
        self._has_lost: set[Machine] = set()  # on these a native run was abandoned

    def __call__(self, m: Machine, data: Any, out: Printout) -> None:
        steps = current_steps()
        if not _is_ordinary(m) or m in self._has_lost or steps.passes or not faults.in_run():
            return self.python(m, data, out)
        race = _Race(self.cost, lambda: not isinstance(self._native(m), str), out)
        if self.choice == "auto":
            with steps.alarm(_PASSES, race.watch_python):
                if _finishes(self.python, m, data, out):
                    return None
        if not isinstance(native := self._native(m), str):
            race.start()
            with steps.alarm(race.passes, race.judge_native):
                if _finishes(native.run, m, data, out):
                    return None
            native = f"its run was given up, since {native.why_abandoned}"
        if self.choice == "native":
            out.warn(IN_PYTHON + native)
        else:
            self._has_lost.add(m)
        return self.python(m, data, out)


class _Race:
    def __init__(self, cost: float, compiles: Callable[[], bool], out: Printout) -> None:
        self._cost, self._compiles, self._out = cost, compiles, out
        self.passes, self._seconds = 0, 0.0  # how far Python got, and in what time
        self.start()

    def start(self) -> None:
        self._started = time.process_time()

    def watch_python(self) -> int:
        if (seconds := time.process_time() - self._started) < self._cost:
            return _PASSES
        if self._compiles():
            self.passes, self._seconds = current_steps().passes, seconds
            self._out.is_abandoned = True
            raise Abandoned
        return 0

    def judge_native(self) -> int:
        if time.process_time() - self._started > self._seconds:
            raise Abandoned("Python is quicker")
        return 0


def _finishes(run: Runner, m: Machine, data: Any, out: Printout) -> bool:
    """If it does not, all is as at its start. The next run will flag again what this one has."""
    try:
        run(m, data, out)
    except (Abandoned, Exception):  # closing its files may raise something else
        if not out.is_abandoned:
            raise
        out.restart()
        current_steps().restart()
        for kind in faults.tally().keys() - {"doubt"}:  # notices tell a doubt by its count rising
            del faults.tally()[kind]
        return False
    return True


def _is_ordinary(m: Machine) -> bool:
    """A study's machine, or one that somebody has changed, is not."""
    try:
        return m is machines.machine(m.name)
    except ValueError:
        return False


def _native_runner(typed: TypedProgram, translated: "Translated", m: Machine) -> Any:
    """Or why there is none."""
    from .native_compiling import compiled

    try:
        with deep_calls():
            return compiled(typed, translated, m)
    except Refused as refusal:
        return str(refusal)
