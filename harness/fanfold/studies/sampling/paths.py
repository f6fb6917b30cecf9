"""Samples that run together until they disagree, and then each go their own way.

A port is ordinary Python, so a run can take only one side of a branch. The lanes that want
another are set aside as a `Group`, with the values that were alive and the decisions so far.
Their run starts the port again, but does no arithmetic until it is back at the parting.
"""

import sys
import traceback
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...machines import Stop, faults
from ...runtime.jobs.port_statements import Statement, locate
from .pairs import Floats, Pair
from .random_streams import Dice

FEWEST_LANES = 10
MOST_FLOATS = 30_000_000  # lanes times live numbers


@dataclass
class Group:
    """Samples that have agreed on everything before step `resume`."""

    seed: int
    samples: NDArray[np.intp]
    resume: int = 0
    values: dict[int, Pair] = field(default_factory=dict)  # by the step that made each
    decisions: list[Any] = field(default_factory=list)
    outvoted_at: frozenset[Statement | None] = frozenset()
    noisy_divisions: frozenset[Statement | None] = frozenset()
    flags: dict[int, list[tuple[str, str]]] = field(default_factory=dict)  # cause and kind, by step

    def afresh(self) -> "Group":
        """To work out again what led to the parting. The throws will be the same."""
        return replace(self, resume=0, values={}, decisions=[], flags={})


class Crowded(BaseException):
    """The run's live numbers would fill the memory, with so many lanes each."""


def check_room(lanes: int, numbers: int) -> None:
    if lanes > FEWEST_LANES and lanes * numbers > MOST_FLOATS:
        raise Crowded


class SharedPath:
    """One run of a port. `group` shrinks to the samples that stay with it to the end."""

    def __init__(self, group: Group) -> None:
        self.group = group
        self.values = group.values
        self.resume = group.resume
        self.dice = Dice(group.seed, group.samples)
        self.step = 0
        self.known: dict[tuple[Any, ...], Pair] = {}  # functions' values, before rounding
        self.set_aside: list[Group] = []
        self._ended: str | None = None
        self._recalled = iter(tuple(group.decisions))

    def close(self) -> None:
        """Free the arrays now: a machine is a cycle, which would keep them for a long while."""
        self.values.clear()
        self.known.clear()
        del self.dice

    def check_room(self) -> None:
        check_room(len(self.group.samples), len(self.values))

    def repeat_flags(self, step: int) -> None:
        """A replay does no arithmetic, but must be flagged as the first run was."""
        for cause, kind in self.group.flags.get(step, ()):
            faults.flag(cause, kind)

    def stop(self, cause: str) -> Stop:
        """End these samples. A replay does no arithmetic, so it could not meet the error again."""
        self._ended = cause
        return Stop(cause)

    def recall(self) -> Any:
        return next(self._recalled)

    def agree(self, wishes: Floats, *, branch: bool) -> Any:
        """What the lanes wish, after setting aside all but those of one wish.

        The fewest stay, so that few groups are ever waiting. `branch` says that the port
        asked, where otherwise it is a check for an error.
        """
        if self._ended:
            raise Stop(f"{self._ended}, which the port caught; a sample cannot go on from there")
        if not wishes.ndim:
            return wishes.item()
        if not np.count_nonzero(wishes != wishes[0]):
            return wishes[0].item()
        distinct, counts = np.unique(wishes, return_counts=True)
        majority, *others = distinct[np.argsort(-counts, kind="stable")]
        marked = self.group.outvoted_at | ({here()} if branch else set())
        groups = [self._part(wishes == majority, self.group.outvoted_at)]
        groups += [self._part(wishes == wish, marked) for wish in others]
        self.group = groups.pop()
        self.set_aside += groups
        self.values.update(self.group.values)  # in place: the numbers refer to this very dict
        self.group.values = self.values
        self.known.clear()
        self.dice = Dice(self.group.seed, self.group.samples)
        return others[-1].item()

    def _part(self, chosen: NDArray[np.bool_], outvoted_at: frozenset[Statement | None]) -> Group:
        lanes, old = np.flatnonzero(chosen), self.group
        pick = lanes if len(lanes) > 1 else int(lanes[0])
        values = {
            step: (high[pick] if high.ndim else high, low[pick] if low.ndim else low)
            for step, (high, low) in self.values.copy().items()
        }
        return replace(
            old,
            samples=old.samples[lanes],
            resume=self.step,
            values=values,
            decisions=list(old.decisions),
            outvoted_at=outvoted_at,
            flags=dict(old.flags),
        )


def here() -> Statement | None:
    """The port's statement that is being run."""
    return locate(traceback.walk_stack(sys._getframe()))
