"""A trial's source, run by fanfold itself."""

import re
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from ... import machines
from ...inputs import TextFile
from ...machines import Machine
from ...runtime.jobs.running import Job, Notice, Run
from ..cases.subject import source_input
from .case_trials import Trial
from .results import TooSlow

_INPUT_ENDS = re.compile(
    "READ goes past the end of (?!its internal)|nothing to read on unit 5;|answers have run out"
)


@dataclass(frozen=True)
class Translation:
    """Its dialect is settled, and so is the same on every machine."""

    job: Job
    seconds: float

    @classmethod
    def of(cls, trial: Trial, dialect: str | None = None) -> "Translation":
        dialect = dialect or trial.source.dialect_on(trial.period)
        source = replace(trial.source, dialect=dialect)
        has_registers = machines.machine(trial.period).has_registers
        draft = source.draft(trial.period, has_registers)
        cards = trial.cards or source_input(source, draft.cards, None)
        cards = TextFile(cards.name, (*trial.answers, *(cards.lines or draft.cards)))
        program = source.program_of(draft, trial.period)
        return cls(Job.read(trial.name, program, cards, trial.source_settings), trial.seconds)

    def run(self, machine: Machine | str) -> Run:
        with _within(self.seconds):
            return self.job.run(machine)


def early_end(run: Run) -> Notice | None:
    """What cut a run short. Reading past the last card was a usual way to end a job."""
    return run.stop if run.stop and not _INPUT_ENDS.search(run.stop.cause) else None


@contextmanager
def _within(seconds: float) -> Iterator[None]:
    """Where no alarm can be set, the bound on a run's steps must do."""
    if not hasattr(signal, "setitimer") or threading.current_thread() != threading.main_thread():
        yield
        return

    def ring(*_: object) -> None:
        raise TooSlow(seconds)

    usual = signal.signal(signal.SIGALRM, ring)
    try:
        signal.setitimer(signal.ITIMER_REAL, min(max(seconds, 0.001), 1e8))
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, usual)
