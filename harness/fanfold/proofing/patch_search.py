"""The search for up to three slips: the deck that promises most is scanned next."""

import heapq
import math
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from itertools import count

from ..common.errors import InputError
from .flukes import act_alike, leans_on_misreadings
from .galley import Agreement, Galley
from .scanning import Round, Scan
from .survey import Survey
from .transcript import Edit, Transcript

MOST_SLIPS = 3
_MOST_SCANS = 40
_TIES, _CURES, _BRANCHES = 12, 3, (8, 4, 2)  # edits that are confirmed; and followed, at each depth
_SLIP = 1.0  # the digits that an edit must put right to be worth believing, besides its rarity
_TROUBLE = 0.1  # the share of the wrong digits that a fault or an odd name counts as
# The least is taken next. A deck's promise lies between 0.25 and 1, and each round puts it back.
_OWN_ROUNDS, _LATER_ROUNDS, _LATER_SIBLING = (0, 0, 0.45, 0.8), 1.7, 1.06


@dataclass
class _Node:
    galley: Galley
    promise: float = 0
    scan: Scan | None = None
    rounds: Iterator[Round] = field(default_factory=lambda: iter(()))
    confirmed: set[Edit] = field(default_factory=set)


class Search:
    def __init__(self, survey: Survey, galley: Galley, deadline: float) -> None:
        self.start, self.deadline = galley, deadline
        self.first = Scan(survey, galley, deadline)
        self.found: list[Galley] = []
        self.is_complete = True  # it did not run out of time
        self._scans = [self.first]
        self._queue: list[tuple[float, int, _Node]] = []
        self._numbers = count()
        self._galleys: dict[frozenset[tuple[object, str]], Galley | None] = {}
        self._queued = {galley}
        self._survey = cache(lambda each: survey if each is galley else Survey(each.deck))
        self._push(_Node(galley, 0, self.first, self.first.rounds()))

    @property
    def trials(self) -> int:
        return sum(len(each.screen.outcomes) for each in self._scans)

    def slips(self, galley: Galley) -> Sequence[Edit]:
        return galley.deck.edits[len(self.start.deck.edits) :]

    def run(self) -> list[Galley]:
        """The patches to offer, best first. They are all exact, or all within round-off."""
        while self._queue and not self._is_settled():
            if time.monotonic() > self.deadline:
                self.is_complete = False
                break
            node = heapq.heappop(self._queue)[2]
            if not self._is_overtaken(node.galley) and (
                node.scan or len(self._scans) < _MOST_SCANS
            ):
                self._advance(node)
        self.is_complete &= bool(self.found) or time.monotonic() < self.deadline
        exact = [each for each in self.found if each.agreement is Agreement.EXACT]
        found = sorted(exact or self.found, key=self._rank)
        return [each for each in found if len(self.slips(each)) <= len(self.slips(found[0]))]

    def _is_settled(self) -> bool:
        """In a large program it would take too long to better a patch that is within round-off."""
        return any(e.agreement is Agreement.EXACT or self.first.is_large for e in self.found)

    def _troubles(self, galley: Galley) -> int:
        """The true text is unlikely to have a fault, or a name that is never set or never used."""
        return len(galley.run.notices) + len(self._survey(galley).odd_names)

    def _rank(self, galley: Galley) -> tuple[int, float]:
        rarity = sum(each.rarity for each in self.slips(galley))
        return len(self.slips(galley)), galley.match.cost + rarity + self._troubles(galley)

    def _burden(self, galley: Galley) -> float:
        return galley.match.cost * (1 + _TROUBLE * self._troubles(galley))

    def _is_overtaken(self, galley: Galley) -> bool:
        """Once a patch is within round-off, only it and shorter ones are worth adding to."""
        if not self.found:
            return False
        best = min(self.found, key=self._rank)
        is_shorter = len(self.slips(galley)) < len(self.slips(best))
        return not (is_shorter or galley is best or galley.match.cost < best.match.cost / 2)

    def _push(self, node: _Node) -> None:
        heapq.heappush(self._queue, (node.promise, next(self._numbers), node))

    def _follow(self, galley: Galley, burden: float, sibling: int) -> None:
        if galley not in self._queued and len(self.slips(galley)) < MOST_SLIPS:
            self._queued.add(galley)
            share = burden / (self._burden(self.start) or 1)
            self._push(_Node(galley, (0.25 + 0.75 * share) * _LATER_SIBLING**sibling))

    def _advance(self, node: _Node) -> None:
        if not node.scan:
            survey = self._survey(node.galley)
            traced = survey.run(self.start.page, node.galley.own_allowance)
            node.scan = Scan(survey, traced, self.deadline)
            self._scans.append(node.scan)
            node.rounds = node.scan.rounds()
        is_start, round = node.galley is self.start, next(node.rounds, None)
        if not round or (self.found and round.rank > 1 + is_start):
            return
        round.run()
        self._confirm(node, node.scan, round.rank)
        if is_start:
            node.promise = _OWN_ROUNDS[round.rank]
        elif round.rank and not node.scan.is_large:
            node.promise *= _LATER_ROUNDS
        self._push(node)

    def _confirm(self, node: _Node, scan: Scan, rank: int) -> None:
        """Really translate and run the edits that did best, and follow a few."""
        branches, gains = _BRANCHES[len(self.slips(node.galley))], list[Galley]()
        chosen = scan.best_edits(_TIES, branches) + scan.cures(_CURES * (rank == 0))
        for edit in chosen:
            is_late = time.monotonic() > self.deadline and edit is not chosen[0]
            if edit not in node.confirmed and not is_late:
                node.confirmed.add(edit)
                galley = self._galley(node.galley.deck.edited(edit), node.galley)
                if galley and self._is_gain(node.galley, galley := self._pruned(galley)):
                    gains.append(galley)
        gains.sort(key=self._burden)
        for sibling, galley in enumerate(gains[:branches]):
            self._follow(galley, self._burden(galley), sibling)
        if gains and gains[0].match.cost < 0.7 * node.galley.match.cost and not scan.is_large:
            # The last edit is likely to be true, but an earlier one may only have been near.
            for other in self._without_one(gains[0]):
                self._follow(other, self._burden(gains[0]), 1)

    def _is_gain(self, before: Galley, galley: Galley) -> bool:
        """Whether it is worth going on from. One that can be offered is put in `found`."""
        if galley.match.cost < before.match.cost and self._is_patch(before, galley):
            self.found += [galley] * (galley not in self.found)
        if galley.agreement is Agreement.EXACT:
            return False
        needed = _SLIP if before.agreement is Agreement.NONE else before.match.cost / 2
        return self._burden(before) - self._burden(galley) > needed

    def _is_patch(self, before: Galley, galley: Galley) -> bool:
        if galley.agreement is Agreement.NONE or leans_on_misreadings(self.start, galley):
            return False
        if galley.agreement is Agreement.EXACT:
            # A listing's own misreadings may be one slip only if it explains several.
            is_better = len(before.match.wrong) - len(galley.match.wrong) > 1
            return before.agreement is not Agreement.EXACT or is_better
        # The best of a thousand wrong edits puts about three digits right by luck.
        luck = len(self.slips(galley)) * math.log10(max(self.trials, 10))
        gain = self.start.match.cost - galley.match.cost
        is_gain = before.agreement is Agreement.NONE and gain > luck
        return is_gain and not act_alike(galley, self._without_one(galley, last_too=True))

    def _without_one(self, galley: Galley, last_too: bool = False) -> Iterator[Galley]:
        """Of its edits."""
        slips = self.slips(galley)
        for edit in slips if last_too and slips[1:] else slips[:-1]:
            if sum(each.spot == edit.spot for each in slips) == 1:
                deck = self.start.deck.edited(*(each for each in slips if each != edit))
                yield from filter(None, [self._galley(deck, galley)])

    def _pruned(self, galley: Galley) -> Galley:
        """Without any earlier edit that only made up for the slip that the last has put right."""
        for other in self._without_one(galley):
            if self._burden(other) <= self._burden(galley):
                return self._pruned(other)
        return galley

    def _galley(self, deck: Transcript, near: Galley) -> Galley | None:
        key = frozenset((each.spot, deck.line(each.spot)) for each in deck.edits)
        if key not in self._galleys:
            self._galleys[key] = None
            with suppress(InputError):
                self._galleys[key] = near.of(deck)
        return self._galleys[key]
