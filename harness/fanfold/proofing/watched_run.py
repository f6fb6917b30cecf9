"""One trial run, cut short as soon as it has shown whether its edit helps."""

import gc
import math
import os
import pickle
import time
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any, NamedTuple

from ..runtime.jobs.running import Job, Run
from ..runtime.printing import Figure
from .allowances import Allowance
from .galley import Galley
from .page_match import Printed, value_of
from .switchboard import ORIGINAL
from .trial_paper import Paper


class Outcome(NamedTuple):
    cost: float  # the digits that are wrong, in the figures that were watched
    values: tuple[float, ...] = ()  # of the targets
    is_spoilt: bool = False  # figures that were right are no longer so
    faults: int = 0  # more than those of the deck as it stands, if it was run whole


AHEAD = 48  # figures that are watched after the run has parted with a long page
_WORDING = 8  # so many numbers in a row of the page may be no figures
_UNPRINTED = 6.0  # digits

FAILED, SPOILT = Outcome(math.inf), Outcome(math.inf, is_spoilt=True)


@dataclass(frozen=True)
class Watch:
    """What a trial is judged by."""

    galley: Galley
    targets: Sequence[int]  # the first wrong figures
    bounds: Sequence[float]  # for each figure that is watched, the units beyond which it is spoilt
    spoilable: int  # so many may be, by luck
    to_the_end: bool  # the trial is run whole, and paired with the page anew
    ahead: Sequence[Printed] = ()  # or else only so far: the page, from where the run parts with it
    allowance: Allowance | None = None  # of a trial, if it is not the galley's

    @property
    def cost(self) -> float:
        """Of the deck as it stands."""
        match = self.galley.match
        if self.to_the_end:
            return self.cost_ahead(match.figures) if self.ahead else match.cost
        return self.cost_at(match.units)

    def cost_at(self, units: Sequence[float]) -> float:
        """If the targets are so far out."""
        partners = self.galley.match.layout.partners
        return sum(each.digits_wrong(units[k]) for k in self.targets if (each := partners[k]))

    def cost_ahead(self, figures: Sequence[Figure]) -> float:
        """Pairing a long page takes seconds, so a figure takes the best of the next numbers."""
        own, at, cost = figures[len(self.bounds) :][:AHEAD], 0, 0.0
        for figure in own:
            near = self.ahead[at : at + _WORDING] or self.ahead[-1:]
            wrong, k = min((e.digits_wrong(e.units_from(figure)), k) for k, e in enumerate(near))
            at, cost = at + 1 + k * (wrong < 1), cost + wrong
        return cost + _UNPRINTED * (AHEAD - len(own))

    def moves_first(self, outcome: Outcome) -> bool:
        return any(each != self.galley.match.values[self.targets[0]] for each in outcome.values[:1])

    def steps(self, outcome: Outcome) -> list[float]:
        """For each target that a change moved, the multiple of it that would put that right."""
        match = self.galley.match
        steps = (
            (printed.value - old) / (new - old)
            for k, new in zip(self.targets, outcome.values, strict=False)
            if (printed := match.layout.partners[k]) and new != (old := match.values[k])
        )
        return [each for each in steps if math.isfinite(each)]

    def misfit(self, outcome: Outcome) -> float:
        """The digits that the best multiple of a change would leave wrong."""
        match, step = self.galley.match, median(self.steps(outcome) or [0])
        return sum(
            printed.digits_wrong(abs(old + step * (new - old) - printed.value) / printed.unit)
            for k, new in zip(self.targets, outcome.values, strict=False)
            if (printed := match.layout.partners[k]) and math.isfinite(old := match.values[k])
        )


class _Judged(BaseException):
    """No engine takes it for a fault of the run."""


class WatchedPaper(Paper):
    """On a switchboard, the statement at `site` is run as its edit `chosen`."""

    def __init__(self, watch: Watch, site: int = ORIGINAL, chosen: int = ORIGINAL) -> None:
        self.is_abandoned = False
        super().__init__(watch.galley.deck.machine)
        self.watch, self.site, self.chosen = watch, site, chosen
        self._match, self._targets = watch.galley.match, set(watch.targets)
        self._cost, self._spoilt, self._values = 0.0, 0, list[float]()

    def restart(self) -> None:
        """The native engine gives up a run whose subscripts go astray, and so does a trial."""
        if self.is_abandoned:
            raise _Judged(FAILED)
        super().restart()

    def arm(self, site: int) -> int:
        return self.chosen if site == self.site else ORIGINAL

    def figure(self, name: str, value: Any, field: str | None, writer: Any = None) -> Figure:
        k, figure, watch = len(self.gaps), super().figure(name, value, field, writer), self.watch
        if k < len(watch.bounds) and (printed := self._match.layout.partners[k]):
            if k in self._targets:
                self._cost += printed.digits_wrong(printed.units_from(figure))
                self._values.append(value_of(figure))
            elif value_of(figure) != self._match.values[k]:
                self._spoilt += printed.units_from(figure) > watch.bounds[k]
                if self._spoilt > watch.spoilable:
                    raise _Judged(SPOILT)
        if k + 1 == len(watch.bounds) and not watch.to_the_end:
            raise _Judged(Outcome(self._cost, tuple(self._values)))
        if watch.ahead and k + 1 == len(watch.bounds) + AHEAD:
            raise _Judged(Outcome(watch.cost_ahead([*self.figures.values()])))
        return figure

    def outcome(self, job: Job) -> Outcome:
        galley = self.watch.galley
        try:
            run = self.run(job, self.watch.allowance or galley.allowance)
        except _Judged as judged:
            outcome: Outcome = judged.args[0]
            return outcome
        if self.watch.ahead:
            return Outcome(self.watch.cost_ahead([*run.figures.values()]))
        is_further = len(run.figures) > len(galley.match.figures)
        if run.is_given_up and not (is_further and len(run.figures) < galley.match.total):
            return FAILED
        if not self.watch.to_the_end or (run.stop and not (is_further or _stop_alike(run, galley))):
            return FAILED
        faults = len(run.notices) - len(galley.run.notices)
        return Outcome(galley.page.match(run).cost, tuple(self._values), faults=faults)


def _stop_alike(run: Run, galley: Galley) -> bool:
    """The period's run may have ended in a fault too."""
    return bool(galley.run.stop) and len(run.figures) == len(galley.match.figures) > 0


class ForkingPaper(WatchedPaper):
    """One run of the original. At a statement's first turn, a copy goes on with each edit of it."""

    def __init__(self, watch: Watch, sites: dict[int, int], deadline: float) -> None:
        super().__init__(watch)
        self._waiting = {site: [k for k in sites if sites[k] == site] for site in sites.values()}
        self._deadline, self._pipe = deadline, -1
        self.outcomes: dict[int, Outcome] = {}

    def arm(self, site: int) -> int:
        if self._pipe < 0 and site in self._waiting:
            for each in self._waiting.pop(site):
                if time.monotonic() < self._deadline and self._is_copy_for(each):
                    self.site, self.chosen = site, each
                    self._tighten()
                    break
            else:
                if not self._waiting:
                    raise _Judged(FAILED)
        return super().arm(site)

    def _tighten(self) -> None:
        """The long loops that are behind it are no measure of those that a copy still needs."""
        watch = self.watch
        self._steps.reset_clock()
        ahead = watch.galley.paper.gaps[len(self.gaps) : len(watch.bounds)]
        if ahead and not watch.to_the_end:
            self.allow_only(max(ahead))

    def _is_copy_for(self, arm: int) -> bool:
        reading, writing = os.pipe()
        if not (child := os.fork()):
            gc.disable()  # a collection would touch, and so copy, every page
            self._pipe = writing
            return True
        os.close(writing)
        with os.fdopen(reading, "rb") as pipe:
            answer = pipe.read()
        os.waitpid(child, 0)
        self.outcomes[arm] = pickle.loads(answer) if answer else FAILED
        return False

    def run_all(self, job: Job) -> dict[int, Outcome]:
        try:
            outcome = self.outcome(job)
            if self._pipe >= 0:
                os.write(self._pipe, pickle.dumps(outcome))
        finally:
            if self._pipe >= 0:
                os._exit(0)
        unreached = (each for arms in self._waiting.values() for each in arms)
        return dict.fromkeys(unreached, outcome) | self.outcomes
