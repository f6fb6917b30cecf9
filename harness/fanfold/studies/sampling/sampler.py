"""Running a job's samples: in batches of lanes, a path at a time, on all the cores."""

from collections import Counter
from collections.abc import Container
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ...common.errors import InputError
from ...common.workers import progress, spread
from ...machines import Machine
from ...runtime.jobs.running import Job, Notice, Run
from ..attempts import attempt
from ..figure_pairs import unpaired
from ..natively.engine_choice import Start, on_either_engine
from . import pairs
from .lanes import Lanes
from .pairs import Pair
from .paths import FEWEST_LANES, Crowded, Group, SharedPath, check_room
from .random_rounding_machine import Stochastic
from .sample_totals import Tally, moments_of

_MOST_LANES = 1000
_LANES_TIMES_FIGURES = 10_000_000  # a long printout gets fewer lanes, to save memory
_GROUPS_TO_SHARE = 24
_MOST_ENDLESS = 2  # paths, after which their fellows are not followed
_NOT_FOLLOWED = Notice("stop", "not followed, since other samples met an endless loop", None)


def batches(n: int, seed: int, figures: int) -> list[Group]:
    lanes = max(min(_MOST_LANES, _LANES_TIMES_FIGURES // (figures + 1)), FEWEST_LANES)
    return [Group(seed, np.arange(i, min(i + lanes, n))) for i in range(0, n, lanes)]


def _lane_records() -> Any:
    from ..natively.native_lanes import LanesMemory

    return LanesMemory


@dataclass(frozen=True)
class Sampler:
    job: Job
    model: Machine
    allowed: int  # passes through loops
    wanted: Container[str] | None = None  # the figures to keep, if not all
    most_steps: int | None = None  # of arithmetic, if the samples take several paths
    own: Run | None = None  # the machine's run, with which each path's figures are paired

    def tally(self, groups: list[Group]) -> Tally:
        """Run every sample. Parts merge in a fixed order, whatever the number of cores."""
        tally = Tally()
        if len(groups) == 1:  # nothing to share among the cores, until its lanes part
            groups = self._part(groups[0], tally)
        for part in spread(self._finish, groups, "Sampling"):
            tally.merge(part)
        return tally

    def follow(self, group: Group) -> tuple[SharedPath, Run, dict[str, Pair]]:
        """Run the port once. The figures have a lane for each sample that stayed on the path."""
        starts = iter([group])  # a run uses up its group's values

        def work(start: Start) -> tuple[SharedPath, Run, dict[str, Pair]]:
            check_room(len(group.samples), start.numbers)  # before the memory is taken
            own = next(starts, None)
            found = self._follow(start, own if own and not start.is_native else group.afresh())
            if start.is_native:  # its cells' values are not among those that were set aside
                found[0].set_aside = [each.afresh() for each in found[0].set_aside]
            return found

        return on_either_engine(self.job, _lane_records, work, self.model)

    def _follow(self, start: Start, group: Group) -> tuple[SharedPath, Run, dict[str, Pair]]:
        m = Stochastic(self.model, path := SharedPath(group))
        try:
            with np.errstate(all="raise", under="ignore"):
                run = attempt(start.on(m), m, self.allowed)
            figures = {
                name: each.value.pair
                if isinstance(each.value, Lanes)
                else pairs.from_fraction(Fraction(int(each.value)))
                for name, each in run.figures.items()
                if self.wanted is None or name in self.wanted
            }
        finally:
            path.close()
        return path, run, figures

    def _count(self, group: Group, tally: Tally) -> list[Group]:
        """Count the samples of one path, and return the others."""
        if tally.endless >= _MOST_ENDLESS:
            tally.notices[_NOT_FOLLOWED] += len(group.samples)
            return []
        try:
            path, run, figures = self.follow(group)
        except Crowded:
            return [Group(group.seed, part) for part in np.array_split(group.samples, 4)]
        count = len(path.group.samples)
        branches = Counter(dict.fromkeys(path.group.outvoted_at, count))
        divisions = Counter(dict.fromkeys(path.group.noisy_divisions, count))
        notices = Counter(dict.fromkeys(run.notices, count))
        moments, steps = moments_of(figures, count), path.step - path.resume

        def first_lane(name: str) -> Decimal | None:
            if name not in figures:
                return None
            high, low = (Decimal(np.ravel(part)[0]) for part in figures[name])
            return high + low

        apart = unpaired(run, self.own, first_lane) if self.own else set()
        tally.merge(Tally(moments, branches, divisions, notices, 1, run.is_given_up, steps, apart))
        return path.set_aside

    def _part(self, whole: Group, tally: Tally) -> list[Group]:
        """Follow the largest group each time, until none is left or there are enough to share."""
        groups = [whole]
        with progress("Sampling", len(whole.samples)) as advance:
            while 0 < len(groups) < _GROUPS_TO_SHARE:
                groups.sort(key=lambda group: len(group.samples))
                before = len(groups[-1].samples)
                groups += (others := self._count(groups.pop(), tally))
                self._check_budget(tally, len(groups))
                advance(before - sum(len(group.samples) for group in others))
        return groups

    def _check_budget(self, tally: Tally, waiting: int) -> None:
        """Judged ahead, since a few paths' samples would be too few for an estimate."""
        expected = tally.steps * (1 + waiting / max(tally.paths, 1))
        if waiting and self.most_steps and expected > self.most_steps:
            raise InputError("the samples take too many paths; `fanfold sample` follows them all")

    def _finish(self, group: Group) -> Tally:
        tally, waiting = Tally(), [group]
        while waiting:
            waiting += self._count(waiting.pop(), tally)
        return tally
