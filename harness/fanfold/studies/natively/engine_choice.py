"""Which engine does a study's run. Its machine has a state, so each start makes a new one.

With `auto`, Python has a kind of run until all of that kind have taken as long as compiling would.
The native engine then has them, unless it proves slower for each pass through a loop.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from time import process_time
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from ...compiler.native.engines import IN_PYTHON, Engines, Runner
from ...compiler.native.refusals import Abandoned, Refused
from ...machines import Machine
from ...runtime.jobs.call_depth import deep_calls
from ...runtime.jobs.running import Job
from ...runtime.jobs.steps import current_steps
from ...runtime.printing import Printout

Result = TypeVar("Result")
Records = Callable[[], Any]  # imports and gives a subclass of `RecordMemory`

_PASSES = 500  # between two looks at the clock
_FIRST_WAIT, _LATER_WAIT = 2, 0.5  # times the cost of a plain run's compilation


@dataclass(frozen=True)
class Start:
    """One start of a run."""

    job: Job
    runner: Runner | None = None
    is_native: bool = False
    numbers: int = 0  # about as many as a native run keeps, if one has been made

    def on(self, machine: Machine) -> Job:
        """The job, to be run on the study's machine."""
        usual = self.job.program.run

        def run(m: Machine, data: Any, out: Printout) -> None:
            (self.runner if self.runner and m is machine else usual)(m, data, out)

        return replace(self.job, program=replace(self.job.program, run=run))


def on_either_engine(
    job: Job, records: Records, work: Callable[[Start], Result], model: Machine | None = None
) -> Result:
    """`work` makes a machine, and runs the job on it. `model` is one that it imitates."""
    engines = job.program.run
    if not isinstance(engines, Engines):
        return work(Start(job))
    kinds = _kinds.setdefault(engines, {})
    kind = kinds.setdefault((records, model), _Kind(records))
    if engines.choice == "auto" and not (kind.compiled or kind.why_not):
        wait = _LATER_WAIT if any(each.compiled for each in kinds.values()) else _FIRST_WAIT
        try:
            return work(Start(job, partial(kind.in_python, engines, wait * engines.cost)))
        except Abandoned:
            pass
    if not kind.why_not:
        try:
            numbers = next(iter(kinds.values())).numbers
            return work(Start(job, partial(kind.natively, engines), True, numbers))
        except Abandoned as cause:
            kind.why_not = kind.why_not or f"its run was given up, since {cause}"
    return work(Start(job, engines.python))


def engine_notes(job: Job) -> list[str]:
    """Why the native engine was not used, if it was asked for."""
    engines = job.program.run
    if not isinstance(engines, Engines) or engines.choice != "native":
        return []
    reasons = dict.fromkeys(each.why_not for each in _kinds.get(engines, {}).values())
    return [f"Part of {IN_PYTHON}{reason}." for reason in reasons if reason]


class _Kind:
    """The runs of a job on one kind of machine."""

    def __init__(self, records: Records) -> None:
        self._records, self.why_not = records, ""
        self.compiled: Any = None
        self.numbers = 0  # that its last native run kept
        self._seconds, self._passes = 0.0, 0  # in Python, so far

    def in_python(
        self, engines: Engines, wait: float, m: Machine, data: Any, out: Printout
    ) -> None:
        started, steps, lost = process_time(), current_steps(), 0.0

        def look() -> int:
            nonlocal lost
            if self._seconds + (now := process_time()) - started < wait:
                return _PASSES
            self._compile(engines, m)
            lost = process_time() - now
            if self.compiled:
                out.is_abandoned = True
                raise Abandoned
            return 0

        try:
            with steps.alarm(look(), look):
                _or_abandoned(engines.python, m, data, out)
        finally:
            self._seconds += process_time() - started - lost
            self._passes += steps.passes + 1

    def natively(self, engines: Engines, m: Machine, data: Any, out: Printout) -> None:
        self._compile(engines, m)
        if not self.compiled:
            raise Abandoned
        started = process_time()
        try:
            _or_abandoned(self.compiled.run, m, data, out)
        finally:
            if memory := self.compiled.arithmetic.last_memory:
                self.numbers, self.compiled.arithmetic.last_memory = memory.pool.records, None
                memory.release()
        rate = (process_time() - started) / (current_steps().passes + 1)
        if self._passes and rate > self._seconds / self._passes:
            self.why_not = "Python is quicker"

    def _compile(self, engines: Engines, m: Machine) -> None:
        from ...compiler.native.native_compiling import compiled
        from ...compiler.native.records.record_arithmetic import RecordArithmetic

        if not self.compiled:
            typed, translated = engines.whole()
            make = partial(RecordArithmetic, self._records(), translated=translated)
            try:
                with deep_calls():
                    self.compiled = compiled(typed, translated, m, make)
            except Refused as refusal:
                self.why_not = str(refusal)


_kinds: WeakKeyDictionary[Engines, dict[object, _Kind]] = WeakKeyDictionary()


def _or_abandoned(run: Runner, m: Machine, data: Any, out: Printout) -> None:
    try:
        run(m, data, out)
    except Exception as cause:  # closing its files may raise something else
        if not out.is_abandoned:
            raise
        raise Abandoned(str(cause.__context__)) from None
