"""The printout of a trial run. It bounds the run, and an instrumented program reports to it."""

from collections.abc import Sequence
from typing import Any

from ..common import limits
from ..compiler.typed import nodes as t
from ..compiler.typed.program import Routine
from ..compiler.typed.traversal import bodies_of
from ..machines import Machine, Stop
from ..runtime.fortran.types import Type
from ..runtime.jobs.running import Job, Run
from ..runtime.printing import Figure, Printout
from .allowances import Allowance, TimedSteps
from .data_flow import Turns, spot_of
from .transcript import Spot, Transcript

_SPARE_PASSES, _PASSES_UNSEEN = 300, 5_000
_MOST_PASSES = 30_000_000  # between two figures


def report(method: str, number: int, gives: Type = t.UNTYPED) -> t.Builtin:
    """A call of a method of the run's printout."""
    return t.Builtin(f"_out.{method}", [t.integer(number)], type=gives)


class Paper(Printout):
    def restart(self) -> None:
        super().restart()
        self.gaps: list[int] = []  # the passes before each figure
        self.seconds = [0.0]  # the most that a gap had taken, at the start and at each figure

    def run(self, job: Job, allowance: Allowance) -> Run:
        self._steps, self._allowance, self._withheld = TimedSteps(allowance), allowance, 0
        return job.attempt(self._machine, self._steps, self)

    def allow_only(self, gap: int) -> None:
        """From now on, where the original made at most so many passes between two figures."""
        self._withheld = max(self._allowance.passes - 3 * gap - _PASSES_UNSEEN, 0)
        self._steps.count(self._withheld)

    @property
    def is_full(self) -> bool:
        return len(self.gaps) >= self._allowance.figures

    def reach(self, number: int) -> None:
        """A statement of an instrumented program is about to run."""

    def figure(self, name: str, value: Any, field: str | None, writer: Any = None) -> Figure:
        if self.is_full:
            raise Stop(f"{limits.GIVEN_UP}: it prints far more figures than the listing has")
        self.gaps.append(self._steps.passes - self._withheld)
        self.seconds.append(self._steps.longest)
        self._steps.restart()
        if len(self.gaps) == self._allowance.last:
            self.allow_only(0)
        else:
            self._steps.count(self._withheld)
        return super().figure(name, value, field, writer)

    def allowance_after(self, run: Run, figures: int, is_short: bool) -> Allowance:
        """If this run fell short of the page, the rest may need longer loops than it has shown."""
        longest = max([*self.gaps, 0 if run.is_given_up else self._steps.passes])
        return Allowance(3 * longest + (_PASSES_UNSEEN if is_short else _SPARE_PASSES), figures)


def widened(allowance: Allowance, deck: Transcript) -> Allowance:
    """For a run that was given up: more passes, if with them it ends or prints far more."""
    draft = deck.draft()
    job, paper = deck.job(draft, "native" if deck.may_be_native else "python"), Paper(deck.machine)
    known = len(paper.run(job, allowance).figures)
    run = paper.run(
        job, Allowance(_MOST_PASSES, allowance.figures, 2 + len(draft.statements) / 400)
    )
    if not run.is_given_up:
        return paper.allowance_after(run, allowance.figures, is_short=False)
    if len(run.figures) <= 2 * known:
        return allowance
    return paper.allowance_after(run, allowance.figures, True)._replace(last=len(run.figures))


class TracedPaper(Paper):
    """It learns which statements were reached, and when. `instrument` prepares the program."""

    def __init__(self, machine: Machine) -> None:
        super().__init__(machine)
        self.spots: list[Spot] = []  # of every statement that can be run

    def restart(self) -> None:
        super().restart()
        self.writers: list[Spot] = []  # of each figure
        self.clocks: list[int] = []  # the statements that had been run by each figure
        self.clock = self._last = 0
        self._first: dict[int, int] = {}
        self._times: dict[int, list[int]] = {}

    def instrument(self, routines: Sequence[Routine]) -> None:
        for routine in routines:
            self._instrument(routine.body, None)

    def _instrument(self, body: list[t.Statement], outer: t.Origin) -> None:
        marked: list[t.Statement] = []
        for statement in body:
            origin = statement.origin
            if origin and origin is not outer and not isinstance(statement, t.Comment | t.Label):
                marked.append(t.Evaluate(report("reach", len(self.spots)), origin=origin))
                self.spots.append(spot_of(origin))
            for inner in bodies_of(statement):
                self._instrument(inner, origin)
            marked.append(statement)
        body[:] = marked

    def reach(self, number: int) -> None:
        self._last = number
        self.clock += 1
        if number not in self._first:
            self._first[number], self._times[number] = len(self.writers), [self.clock, 0]
        self._times[number][1] = self.clock

    def figure(self, name: str, value: Any, field: str | None, writer: Any = None) -> Figure:
        figure = super().figure(name, value, field, writer)
        self.writers.append(self.spots[self._last])
        self.clocks.append(self.clock)
        return figure

    def work(self, run: Run) -> int:
        """The statements that were run, but for those of an endless loop."""
        return max(self.clocks, default=0) if run.is_given_up else self.clock

    @property
    def reached(self) -> dict[Spot, int]:
        """In the order of their first runs, each with the figures that were printed before it."""
        found: dict[Spot, int] = {}
        for number, figures in self._first.items():
            found.setdefault(self.spots[number], figures)
        return found

    @property
    def turns(self) -> Turns:
        found: dict[Spot, tuple[float, float]] = {}
        for number, (first, last) in self._times.items():
            known = found.get(self.spots[number], (first, last))
            found[self.spots[number]] = known[0], max(last, known[1])
        return found
