"""Trials of many edits: in few translations, on the engine that suits, and on all cores."""

import sys
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial

from ..common.errors import InputError
from ..common.workers import cores, spread
from ..compiler.languages import BASIC
from ..compiler.loading import short_lived
from ..runtime.jobs.running import Job
from .allowances import Allowance
from .survey import Survey
from .switchboard import Nudge, Switchboard, Trial
from .transcript import Edit, Spot
from .watched_run import FAILED, ForkingPaper, Outcome, Watch, WatchedPaper

_BATCH, _FEWEST = 600, 30  # edits in one translation
_FAULT = 1.05  # the factor on the cost of a trial, for each
# The statements that a trial runs, above which it pays to compile it, and to share its start.
_COMPILED, _FORKED = 3_000, 30_000


class Screen:
    def __init__(self, watch: Watch, survey: Survey, deadline: float) -> None:
        self.watch, self.deck, self._alone = watch, watch.galley.deck, survey.inert
        self._deadline, paper = deadline, survey.paper
        whole = paper.work(watch.galley.run)
        self._work = whole if watch.to_the_end else paper.clocks[len(watch.bounds) - 1]
        self._engine = ""
        self.outcomes: dict[Edit, Outcome] = {}

    def try_all(self, trials: Iterable[tuple[Spot, Edit]], label: str, alone: bool = True) -> None:
        """Without `alone`, edits that need a translation of their own are left out of `outcomes`.

        So are those for which there was no time.
        """
        new = [each for each in dict.fromkeys(trials) if each[1] not in self.outcomes]
        self.outcomes |= {new[k][1]: each for k, each in self._tried(new, label, alone).items()}

    def nudged(self, spots: Sequence[Spot], factor: float) -> dict[Spot, Outcome]:
        trials = [(each, Nudge(each[0], factor)) for each in spots]
        return {spots[k]: each for k, each in self._tried(trials, "Nudging", False).items()}

    def cost_of(self, edit: Edit) -> float:
        outcome = self.outcomes.get(edit, FAILED)
        return outcome.cost * _FAULT**outcome.faults

    def _tried(self, trials: Sequence[Trial], label: str, alone: bool) -> dict[int, Outcome]:
        if not trials or time.monotonic() > self._deadline:
            return {}
        self._engine = self._engine or self._choose_engine()
        count = max(-(-len(trials) // _BATCH), min(cores(), -(-len(trials) // _FEWEST)))
        size, work = -(-len(trials) // count), partial(self._batch, self._engine, alone)
        starts = range(0, len(trials), size)
        found = zip(
            starts, spread(work, [trials[k : k + size] for k in starts], label), strict=True
        )
        return {start + k: outcome for start, batch in found for k, outcome in batch.items()}

    def _choose_engine(self) -> str:
        """A trial that the native engine gives up has failed, so it must manage the original.

        That run also shows how much time a trial needs.
        """
        deck, galley = self.deck, self.watch.galley
        if self._work < _COMPILED or not deck.may_be_native:
            return "python"
        paper = WatchedPaper(self.watch)
        paper.outcome(self._native_job)
        if galley.is_long:
            self.watch = replace(self.watch, allowance=self._allowance(paper.seconds))
        return "python" if paper.is_abandoned and not galley.run.stop else "native"

    def _allowance(self, seconds: Sequence[float]) -> Allowance:
        """For a trial of a long run, whose original took so long."""
        galley, watch = self.watch.galley, self.watch
        if watch.to_the_end and not galley.is_endless:  # the true run may have longer loops ahead
            return Allowance(0, galley.allowance.figures, 0.8 + 4 * seconds[-1])
        # Faults have slowed the run since its last right figure, as they will not the true one.
        sound = min([*watch.targets[:1], len(seconds) - 1]) if galley.is_wild else -1
        return galley.allowance._replace(seconds=0.25 + 4 * seconds[sound])

    @cached_property
    def _native_job(self) -> Job:
        return self.deck.job(self.deck.draft(), "native")

    def _batch(self, engine: str, alone: bool, trials: Sequence[Trial]) -> dict[int, Outcome]:
        found: dict[int, Outcome] = {}
        with short_lived():
            code = [k for k, (_, edit) in enumerate(trials) if edit.file != self.deck.input]
            if code and self.deck.source.language is not BASIC:
                switched = self._switched([trials[k] for k in code], engine)
                found = {code[k]: outcome for k, outcome in switched.items()}
            for k, (_, edit) in enumerate(trials):
                if k in found or isinstance(edit, Nudge) or time.monotonic() > self._deadline:
                    continue
                if edit.file == self.deck.input:
                    found[k] = self._reread(edit, engine)
                elif alone:
                    found[k] = self._translated(edit, engine if self._work > _FORKED else "python")
        return found

    def _switched(self, trials: Sequence[Trial], engine: str) -> dict[int, Outcome]:
        if time.monotonic() > self._deadline or all(spot in self._alone for spot, _ in trials):
            return {}
        board = Switchboard(self.deck, trials, self._alone, engine)
        found = dict.fromkeys(board.refused, FAILED)
        if not (board.job and board.sites):
            return found
        if self._work > _FORKED and sys.platform == "linux":
            return found | ForkingPaper(self.watch, board.sites, self._deadline).run_all(board.job)
        for arm, site in board.sites.items():
            if time.monotonic() < self._deadline:
                found[arm] = WatchedPaper(self.watch, site, arm).outcome(board.job)
        return found

    def _reread(self, edit: Edit, engine: str) -> Outcome:
        job = self._native_job if engine == "native" else self.watch.galley.plain_job
        with suppress(InputError):
            return WatchedPaper(self.watch).outcome(self.deck.edited(edit).rerun(job))
        return FAILED

    def _translated(self, edit: Edit, engine: str) -> Outcome:
        deck = self.deck.edited(edit)
        with suppress(InputError):
            return WatchedPaper(self.watch).outcome(deck.job(deck.draft(), engine))
        return FAILED
