"""Trying slips on the source, to see which makes it compute what the port does."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ...common.errors import InputError
from ...common.numerals import as_float
from ...compiler.languages import FORTRAN
from ...machines import Machine, Number
from ...machines.kernel.complex import Complex
from ...runtime.jobs.steps import Steps
from ..matching.comparison import Comparison
from ..matching.held_values import among, is_telling
from ..original import Original
from ..probes import with_probe
from ..tracing.port_process import ENDLESS
from .candidates import Candidate, plan
from .edits import Edit
from .switches import WATCH, Switches

_WINDOW = 300  # assignments after the departure, in which a slip must show
_BUDGET, _RUNS = 3_000_000, 8  # operations in all trials together; or whole runs, if that is more
_UNTELLING = -2
_ENOUGH = 3  # slips that reproduce the port


class Shown(NamedTuple):
    """A variable's value at a statement."""

    name: str
    value: int | float | complex | bool | None  # None: unset


class Finding(NamedTuple):
    candidate: Candidate
    edit: Edit
    explained: int  # values of the port's that the source lacks, and computes with the edit
    reproduces: bool  # the port's whole run


class _Enough(Exception):
    """The trial has gone as far as is needed."""


class Probe:
    """What a program with `Switches` in it calls."""

    def __init__(self, most: int, site: int = 0, variant: int = 0, execution: int = 0) -> None:
        self.most, self.values, self.sites = most, array("d"), array("i")
        self._site, self._variant, self._execution = site, variant, execution
        self._count = 0

    def variant(self, site: int) -> int:
        if site != self._site:
            return 0
        self._count += 1
        return self._variant if self._execution in (0, self._count) else 0

    def note(self, site: int, value: Any) -> Any:
        if type(value) is Complex:
            self.note(site, value.real)
            self.note(site, value.imag)
        else:
            self.values.append(as_float(value) if isinstance(value, Number) else 0.0)
            self.sites.append(site)
            if len(self.values) > self.most:
                raise _Enough
        return value


class Watch(Probe):
    """Takes the variables of each candidate, at the execution that is in question."""

    def __init__(self, most: int, candidates: Sequence[Candidate], names: Sequence[str]) -> None:
        super().__init__(most)
        self._names, self._left = names, {each.site: each.execution for each in candidates}
        self.shown: dict[int, list[Shown]] = {each.site: [] for each in candidates}
        self.assigned: dict[int, Shown] = {}
        self.reached: dict[int, int] = {}  # how many values had been noted by then

    def variant(self, site: int) -> int:
        self._left[site] = self._left.get(site, 0) - 1
        if self._left[site]:
            return 0
        self.reached[site] = len(self.values)
        return WATCH

    def show(self, site: int, name: int, is_target: bool, value: Any, *subscripts: int) -> None:
        place = ",".join(str(int(each)) for each in subscripts)
        text = self._names[name] + f"({place})" * bool(place)
        if is_target:
            self.assigned[site] = Shown(text, _plain(value))
        elif all(each.name != text for each in self.shown[site]):
            self.shown[site].append(Shown(text, _plain(value)))


def _plain(value: Any) -> int | float | complex | bool | None:
    if isinstance(value, Complex):
        real, imag = _plain(value.real), _plain(value.imag)
        return None if real is None or imag is None else complex(real, imag)
    if isinstance(value, Number):
        return as_float(value)
    return value if type(value) in (int, bool) else None


@dataclass
class _Outcome:
    explained: int  # before the third value that the port lacks
    misses: int  # values that the port lacks
    hits: int
    results: list[float] | None  # None: it was cut short
    stop: str  # how it ended before its time, if it did: "endless" or "fault"
    cost: int


class Trials:
    def __init__(self, original: Original, comparison: Comparison, visits: Sequence[int]) -> None:
        """The port departs at the first of the visits. The others are only to be shown."""
        self.comparison, self.held = comparison, comparison.held
        self._switches = Switches(lambda sites: plan(sites, comparison, visits))
        if original.source.language is FORTRAN and not comparison.trace.failure:
            # C reads on past the end of an array, and Python goes round to the other end.
            original = replace(original, settings={**original.settings, "overruns": "skip"})
        try:
            self._job = original.job(self._switches.install)
        except InputError:  # an edit has made a call that cannot be linked
            self._switches.has_edits = False
            self._job = original.job(self._switches.install)
        self.candidates = self._switches.candidates
        self._machine: Machine = comparison.machine
        self.watch = Watch(
            len(comparison.record) * 4 + 10**6, self.candidates, self._switches.names
        )
        self._is_new = ~among(self.held.ordered, comparison.following.expected)
        self._is_new &= among(self.held.ordered, self.held.traced)
        self._tolerance = comparison.tolerance
        self._harmless = np.zeros(
            0, int
        )  # statements whose values the port lacks before it departs
        self._cost = 0.0
        self._run(self.watch)
        noted = np.asarray(self.watch.values)
        start = self.watch.reached.get(comparison.record.statements[visits[0]], len(noted))
        places = self.held.places_of(noted, self._tolerance)
        places[~is_telling(noted)] = _UNTELLING
        self._is_new[places[places >= 0]] = False
        self._harmless = np.unique(np.asarray(self.watch.sites)[:start][places[:start] == -1])
        self._hits_before, self._hits = (
            len(np.unique(e[e >= 0])) for e in (places[:start], places)
        )
        self._size = len(comparison.record) + len(comparison.record.statements) // 2
        self._cost = self._size / (len(noted) + 1)  # of an assignment
        self._whole = 3 * len(noted) + 10**4
        self._window = self._whole if self.held.is_log else start + _WINDOW

    def findings(self, absent: Set[str], new: int) -> list[Finding]:
        """The best first. Where it departs, the port has other values for the `absent` variables,
        and from there on it has so many `new` values."""
        budget = most = max(_BUDGET, _RUNS * self._size)
        found, settled = list[tuple[float, Finding]](), set[int]()
        for candidate, variant, edit in self._in_turn(absent):
            if candidate.site in settled:
                continue
            site = -candidate.site if edit.forgets else candidate.site
            switch = site, variant, candidate.execution * edit.is_once
            outcome = self._run(Probe(self._window, *switch))
            budget -= outcome.cost
            explained, reproduces = outcome.explained, False
            is_sound = outcome.misses <= 2 + outcome.hits // 20 or explained > 5
            if is_sound and outcome.hits >= self._hits_before - 3:
                if outcome.results is None:
                    outcome = self._run(Probe(self._whole, *switch))
                    budget -= outcome.cost
                reproduces = self._reproduces(outcome, new)
            if reproduces:
                settled.add(candidate.site)
            if reproduces or explained:
                score = outcome.hits - outcome.misses if reproduces else explained - 1e9
                found.append((score, Finding(candidate, edit, explained, reproduces)))
            if budget < most // 2 * bool(settled) or len(settled) == _ENOUGH:
                break

        def order(scored: tuple[float, Finding]) -> tuple[float, bool, bool]:
            """Of slips with one effect, a plain one in the departing statement is the likeliest."""
            score, (candidate, edit, _, _) = scored
            is_far = edit.kind == "variable" or edit.discards
            return -score, is_far, candidate is not self.candidates[0]

        found.sort(key=order)
        return [e._replace(reproduces=e.reproduces and score >= found[0][0]) for score, e in found]

    def _in_turn(self, absent: Set[str]) -> Iterator[tuple[Candidate, int, Edit]]:
        """Every statement's likely slips come before the far ones of the first."""
        first, *others = self.candidates or [Candidate(0, 0, 0)]
        ranked = [first, *sorted(others, key=lambda each: not each.sets & absent)]

        def turn(rank: int, n: int, edit: Edit) -> float:
            if edit.kind == "swapped arguments":  # there are few, and they leave no other trace
                return rank / 8
            return rank + (30 if rank else 2) * (edit.kind == "variable") + n / 10

        turns = [
            (turn(rank, n, edit), rank, n, each, edit)
            for rank, each in enumerate(ranked)
            for n, edit in enumerate(each.edits, 1)
        ]
        return ((each, n, edit) for _, _, n, each, edit in sorted(turns, key=lambda it: it[:3]))

    def _run(self, probe: Probe) -> _Outcome:
        results, stop = None, ""
        steps = Steps(3 * len(self.comparison.record.statements) + 10**4)
        with suppress(_Enough):
            run = self._job.run(with_probe(self._machine, probe), steps=steps)
            results = [as_float(each.value) for each in run.figures.values()]
            stop = "endless" if run.is_given_up else "fault" * bool(run.stop)
        values, firsts = np.unique(np.asarray(probe.values), return_index=True)
        order = np.argsort(firsts)
        order = order[is_telling(values[order])]
        places = self.held.places_of(values[order], self._tolerance)
        is_harmless = np.isin(np.asarray(probe.sites)[firsts[order]], self._harmless)
        misses = np.flatnonzero((places < 0) & ~is_harmless & (not self.held.is_log))
        leading = places[: misses[2]] if len(misses) > 2 else places
        explained = np.count_nonzero(self._is_new[np.unique(leading[leading >= 0])])
        hits, cost = len(np.unique(places[places >= 0])), int(len(probe.values) * self._cost) + 2000
        cost += len(self.comparison.record.statements) * (stop == "endless")
        return _Outcome(int(explained), len(misses), hits, results, stop, cost)

    def _reproduces(self, outcome: _Outcome, new: int) -> bool:
        trace = self.comparison.trace
        if trace.failure:
            stop = "endless" if trace.failure == ENDLESS else "fault"
            is_endless = outcome.results is None and outcome.misses < 3
            return (
                (outcome.stop or "endless" * is_endless) == stop
                and outcome.misses < 3
                and (new < 20 or outcome.explained > 0)
            )
        if outcome.results is None or outcome.stop or outcome.hits < 0.9 * self._hits:
            return False
        return self.comparison.is_printed_by(outcome.results)
