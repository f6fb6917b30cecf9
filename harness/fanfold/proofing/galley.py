"""A galley: a deck that was really translated and run, and the verdict on what it printed."""

import re
from collections.abc import Sequence
from enum import StrEnum
from functools import cached_property

from ..common.errors import InputError
from ..machines import Machine, machine
from ..runtime.jobs.running import Job, Run
from .allowances import Allowance
from .page_match import Page, Printed
from .round_off import slack_of
from .transcript import Transcript
from .trial_paper import Paper, TracedPaper, widened

_PEERS = ("s360:late", "ieee", "ibm7094")  # that chop in hex, round, and chop in binary
_LONG_RUN = 300_000  # statements
_LEAST_RIGHT = 0.3  # of the digits of a page that comes within round-off
_WILD = re.compile("overflow|by zero|negative|infinity")
_MISREAD_SHARE = 0.07  # of a page's figures, besides one


class Agreement(StrEnum):
    EXACT = "exact"
    ROUND_OFF = "round-off"
    NONE = "none"


class Galley:
    def __init__(
        self, deck: Transcript, job: Job, page: Page, paper: Paper, allowance: Allowance
    ) -> None:
        self.deck, self.job, self.page, self.paper = deck, job, page, paper
        self.run = paper.run(job, allowance)
        self.match = page.match(self.run, afresh=True)
        self.is_long = isinstance(paper, TracedPaper) and paper.work(self.run) > _LONG_RUN

    def of(self, deck: Transcript, job: Job | None = None) -> "Galley":
        """That of another deck, which is nearly this one."""
        job = job or self._job_of(deck)
        other = Galley(deck, job, self.page, Paper(deck.machine), self.allowance)
        match = other.match
        is_further = len(match.figures) > len(self.match.figures) or self.is_long
        if other.is_endless and is_further and match.layout.lost and match.share_right > 0.5:
            wider = widened(self.allowance, deck)
            other = Galley(deck, job, self.page, Paper(deck.machine), wider)
        other.is_long = self.is_long
        return other

    @cached_property
    def plain_job(self) -> Job:
        """It can print on any paper."""
        return self._job_of(self.deck) if isinstance(self.paper, TracedPaper) else self.job

    def _job_of(self, deck: Transcript) -> Job:
        is_native = deck.source.engine == "native" or (self.is_long and deck.may_be_native)
        return deck.job(deck.draft(), "native" if is_native else "python")

    @cached_property
    def allowance(self) -> Allowance:
        """For a run of a deck that is nearly this one."""
        layout = self.match.layout
        own = 0 if self.run.is_given_up else len(layout.partners)
        figures = 2 * max(self.match.total, own) + 20
        allowance = self.paper.allowance_after(self.run, figures, is_short=bool(layout.lost))
        return (
            allowance._replace(seconds=5 + 2 * self.paper.seconds[-1])
            if self.is_long
            else allowance
        )

    @property
    def own_allowance(self) -> Allowance:
        """For this very deck, however slowly it is run."""
        last = len(self.match.figures) if self.run.is_given_up else None
        return Allowance(self.allowance.passes, self.allowance.figures, last=last)

    @property
    def is_endless(self) -> bool:
        """Whether it was given up in a loop that printed nothing."""
        return self.run.is_given_up and not self.paper.is_full

    @property
    def is_wild(self) -> bool:
        """Whether it met a fault after which machines differ by more than round-off."""
        return any(each.kind == "flag" and _WILD.search(each.cause) for each in self.run.notices)

    @cached_property
    def slack(self) -> list[float]:
        """For each figure, the units by which other machines' round-off could move it."""
        names = [each for each in _PEERS if each != self.deck.machine.name][:2]
        if self.is_long:  # only `ieee` is quick enough
            names = [each for each in names if each == "ieee"]
        if self.is_wild:
            names = []
        runs = (self._run_on(machine(name)) for name in names)
        return slack_of(self.match, [list(run.figures.values()) for run in runs if run])

    def _run_on(self, m: Machine) -> Run | None:
        try:
            return Paper(m).run(self.plain_job, self.allowance)
        except InputError:
            return None

    @cached_property
    def verdict(self) -> tuple[Agreement, list[tuple[int, Printed]]]:
        """With the figures that it lays to the listing's own misreading."""
        match = self.match
        if not (match.layout.is_whole and match.total) or self.run.is_given_up:
            return Agreement.NONE, []
        if self._are_misread(match.wrong, None):
            is_noise = match.wrong[1:] and all(match.units[k] <= 1.5 for k, _ in match.wrong)
            if not is_noise:
                return Agreement.EXACT, match.wrong
        far = [(k, printed) for k, printed in match.wrong if match.units[k] > self.slack[k]]
        if self._are_misread(far, self.slack) and match.share_right > _LEAST_RIGHT:
            return Agreement.ROUND_OFF, far
        return Agreement.NONE, []

    @property
    def agreement(self) -> Agreement:
        return self.verdict[0]

    @property
    def most_misread(self) -> float:
        return 1 + _MISREAD_SHARE * self.match.total

    def _are_misread(self, wrong: Sequence[tuple[int, Printed]], slack: list[float] | None) -> bool:
        figures = self.match.figures
        return len(wrong) <= self.most_misread and all(
            printed.may_be_misread(figures[k], slack[k] if slack else 0) for k, printed in wrong
        )
