"""The search for one slip in one deck: which edits to try, and in what order."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from statistics import median
from typing import NamedTuple

from .galley import Galley
from .lexemes import Lexeme, Sort
from .misreadings import UNLIKELY
from .name_check import NEVER_SET
from .numeral_fit import NumeralFit
from .screening import Screen
from .survey import Survey
from .transcript import Edit, Spot
from .watched_run import AHEAD, Watch

_TARGETS, _FURTHEST = 24, 200  # figures; the last is counted from the first target
_LATEST = 50_000  # statements, from the first target to the last
_LIKELY = 1.25  # the rarity of the edits that are tried first
_SHARP = 3  # digits above its round-off, with which a right figure clears what feeds it
_MANY = 250  # statements that feed a figure, above which they are tried a few at a time
_NUDGED, _EDITED = 64, 3  # statements in the first such wave
_NUMBERS = (Sort.NUMERAL, Sort.DATUM)


class Round(NamedTuple):
    """Its rank is 0 for odd names and those at a fault; 1 for the statements that feed only wrong
    figures; 2 for those that feed right ones too, and for rarer edits; and 3 for all else."""

    rank: int
    run: Callable[[], None]


def telling(galley: Galley) -> list[int]:
    """The wrong figures that neither round-off nor a misread character explains, if any are."""
    match, slack = galley.match, galley.slack
    far = [(k, printed) for k, printed in match.wrong if match.units[k] > slack[k]]
    clear = [k for k, each in far if not each.may_be_misread(match.figures[k], slack[k])]
    if len(far) - len(clear) > galley.most_misread and len(clear) < _TARGETS:
        return [k for k, _ in far]
    if not match.layout.is_whole:
        return clear
    return clear or [k for k, _ in (far if far[1:] else match.wrong)]


def _watch(galley: Galley, wrong: list[int], clocks: Sequence[int]) -> Watch:
    match, end = galley.match, galley.match.layout.in_step
    targets = [k for k in wrong[:_TARGETS] if k < min(end, wrong[0] + _FURTHEST)]
    if galley.is_long and not match.layout.is_whole and len(targets) < _TARGETS // 3:
        end, targets = min([end, *targets]), []  # so near the parting, their partners are in doubt
    targets = [k for k in targets if clocks[k] < clocks[targets[0]] + _LATEST]
    to_the_end = not targets or (len(targets) < 3 and not (match.layout.is_whole or galley.is_long))
    pairs = zip(match.units, galley.slack, strict=True)
    bounds = [4 * slack if units <= slack else math.inf for units, slack in pairs]
    if not to_the_end:
        return Watch(galley, targets, bounds[: targets[-1] + 1], 2, False)
    last = next(filter(None, reversed(match.layout.partners[:end])), None)
    rest = galley.page.numbers_after(last) if galley.is_long else []
    return Watch(galley, targets, bounds[:end], 2, True, rest if len(rest) > 2 * AHEAD else ())


class Scan:
    def __init__(self, survey: Survey, galley: Galley, deadline: float) -> None:
        self.survey, self.galley, self._wrong = survey, galley, telling(galley)
        self.watch = _watch(galley, self._wrong, survey.paper.clocks)
        self.screen = Screen(self.watch, survey, deadline)
        self._partners = galley.match.layout.partners
        self.feeding = self._feeding()
        self.is_large = galley.is_long or len(self.feeding) > _MANY

    def _feeding(self) -> list[Spot]:
        """The statements behind the first wrong figure that had been reached by then."""
        survey, reached = self.survey, self.survey.paper.reached
        if not (targets := self.watch.targets):
            return [each for each in reversed(reached) if each in survey.texts]
        spots = survey.flow.feeding(*survey.output_of(self.galley, targets[0]), survey.paper.turns)
        before = {each for each in reached if reached[each] <= targets[0]} | survey.inert
        return [each for each in spots if each in before and each in survey.texts]

    def _cleared(self) -> set[Spot]:
        """The statements behind a column whose figures are all right."""
        match, wrong, right = self.galley.match, set[tuple[Spot, str]](), set[tuple[Spot, str]]()
        far, slack = set(self._wrong), self.galley.slack
        for k, printed in enumerate(self._partners):
            is_sharp = printed and printed.digits - math.log10(1 + slack[k]) > _SHARP
            if k in far or (is_sharp and match.units[k] <= slack[k]):
                (wrong if k in far else right).add(self.survey.output_of(self.galley, k))
        is_telling = match.layout.is_whole and not self.watch.to_the_end
        turns = self.survey.paper.turns
        return self.survey.flow.computing(right - wrong, turns) if is_telling else set()

    def rounds(self) -> Iterator[Round]:
        """The likelier edits first."""
        survey, reached = self.survey, self.survey.paper.reached
        last = math.inf if self.watch.to_the_end else self.watch.targets[-1]
        edited = {(each.spot, each.column) for each in survey.deck.edits}
        feeding, cleared = set(self.feeding), self._cleared()
        first, second, third = (list[Lexeme]() for _ in range(3))
        for word in survey.words:
            is_run = word.sort is not Sort.DATUM and word.statement not in survey.inert
            if (word.spot, word.column) in edited or (
                is_run and reached.get(word.statement, math.inf) > last
            ):
                continue
            if word.sort is Sort.FIELD:
                third.append(word)
            elif word.statement in feeding:
                (second if word.statement in cleared else first).append(word)
            elif word.sort in (Sort.DATUM, Sort.LABEL) or "DATA" in survey.texts[word.statement]:
                first.append(word)
            else:
                third.append(word)
        yield Round(0, partial(self._cure, [*first, *second, *third]))
        if self.is_large:
            yield from self._few_at_a_time(first, second)
        for rank, words, run in [
            (1, first, self._likely),
            (2, second, self._likely),
            (2, first + second, self._try),
            (3, third, self._likely),
            (3, third, self._try),
        ]:
            yield from (Round(rank, partial(run, each)) for each in self._waves(words))

    def _cure(self, words: Sequence[Lexeme]) -> None:
        """Edits of an odd name, of those at a fault, and of a target to one that is never set."""
        survey, names = self.survey, [each for each in words if each.sort is Sort.NAME]
        odd = {each.spot for each in survey.odd_names}
        cited = (each.statement for each in self.galley.run.notices)
        troubled = {(str(each.path), each.line) for each in cited if each}
        edits = self._edits([each for each in names if each.statement in odd], 0.1)
        if not self.is_large:  # or else they wait for their statements' turn
            unset = {each.name for each in survey.odd_names if each.fault == NEVER_SET}
            targets = [each for each in names if unset and survey.is_target(each)]
            edits += self._edits([each for each in names if each.statement in troubled], UNLIKELY)
            edits += [e for e in self._edits(targets, UNLIKELY) if e[1].meant.upper() in unset]
        self.screen.try_all(edits, "Trying names", alone=self.survey.is_basic or not self.is_large)

    def _few_at_a_time(self, first: list[Lexeme], second: list[Lexeme]) -> Iterator[Round]:
        """A formula is edited early only if a nudge of it moves the wrong figures, and no others.

        An edit that needs a translation of its own is left for the usual rounds.
        """
        words, cleared = _by_statement(first + second), {each.statement for each in second}
        is_switched = not self.survey.is_basic

        def rounds(spots: Sequence[Spot]) -> Iterator[Round]:
            for wave in _doubling(spots, _EDITED):
                own = [word for spot in wave for word in words[spot]]
                yield Round(1, partial(self._likely, own, alone=not is_switched))

        data = [each for each in first if each.sort is Sort.DATUM]
        formulas = self.survey.formulas if self.watch.targets and is_switched else set()
        spots = [each for each in reversed(self.survey.paper.reached) if each in words]
        idle: list[Spot] = []
        for wave in _doubling(spots, _NUDGED if formulas else _EDITED):
            nudged = self.screen.nudged([e for e in wave if e in formulas], self._nudge())
            moving = [each for each in nudged if self.watch.moves_first(nudged[each])]
            yield from rounds(sorted(moving, key=lambda each: self.watch.misfit(nudged[each])))
            others = [each for each in wave if each not in nudged and each not in cleared]
            yield from rounds([*others, *idle])
            idle = [each for each in nudged if each not in moving and not nudged[each].is_spoilt]
            if data and len(wave) >= _NUDGED:  # each of these trials starts from the beginning
                yield Round(1, partial(self._likely, data))
                data = []
        yield from rounds(idle)

    def _nudge(self) -> float:
        """A factor that is about as far from 1 as the first wrong figures are from the page."""
        match = self.galley.match
        errors = [
            abs(match.values[k] / printed.value - 1)
            for k in self.watch.targets[:5]
            if (printed := self._partners[k]) and printed.value
        ]
        return 1 + max(min(0.01, median(errors or [1])), 1e-5)

    def _waves(self, words: list[Lexeme]) -> Iterator[list[Lexeme]]:
        """In a large program, the statements that were reached last come first."""
        groups, reached = _by_statement(words), self.survey.paper.reached
        spots = [each for each in reversed(reached) if each in groups]
        spots += [each for each in groups if each not in reached]
        for wave in _doubling(spots, _EDITED if self.is_large else len(spots)):
            yield [word for spot in wave for word in groups[spot]]

    def _likely(self, words: Sequence[Lexeme], alone: bool = True) -> None:
        fit = NumeralFit(self.survey, self.screen, [e for e in words if self._is_measure(e)])
        edits = self._edits([each for each in words if not self._is_measure(each)], _LIKELY)
        self.screen.try_all([*edits, *fit.probes], "Trying edits", alone)
        fit.solve(alone, self._is_over)

    def _is_over(self) -> bool:
        """Where trials are dear, no more ties are sought once the watched figures are right."""
        return self.is_large and any(not each.cost for each in self.screen.outcomes.values())

    def _is_measure(self, word: Lexeme) -> bool:
        """Whether the figures are likely to follow its value smoothly."""
        is_long = "." in word.text or len(word.text) > 2
        return word.sort in _NUMBERS and is_long and bool(self.watch.targets)

    def _edits(self, words: Sequence[Lexeme], rarest: float) -> list[tuple[Spot, Edit]]:
        edits = ((word.statement, each) for word in words for each in self.survey.edits_of(word))
        return [each for each in edits if each[1].rarity <= rarest]

    def _try(self, words: Sequence[Lexeme], rarest: float = UNLIKELY) -> None:
        self.screen.try_all(self._edits(words, rarest), "Trying edits")

    def best_edits(self, ties: int, tokens: int) -> list[Edit]:
        """Those that did about as well as any, and the best for each of so many other tokens."""
        cost_of, cost = self.screen.cost_of, self.watch.cost
        helpful = [each for each in self.screen.outcomes if cost_of(each) < 0.98 * cost]
        helpful.sort(key=lambda each: (cost_of(each), each.rarity))
        least = min(map(cost_of, helpful), default=math.inf)
        best = [each for each in helpful if cost_of(each) <= 1.3 * least + 1]
        best.sort(key=lambda each: cost_of(each) + each.rarity)
        if self.is_large:  # only an edit that puts the watched figures right is worth a whole run
            return best[:3] if least <= cost / 10 + self.watch.cost_at(self.galley.slack) else []
        leaders = {(each.spot, each.column): each for each in reversed(helpful)}
        others = sorted(leaders.values(), key=lambda each: (cost_of(each), each.rarity))
        return best[: ties if least < cost / 2 else 1] + others[:tokens]

    def cures(self, count: int) -> list[Edit]:
        """Of the edits of odd names and at faults. Another slip may hide the good that they do."""
        edits, cost_of = list(self.screen.outcomes), self.screen.cost_of
        likeliest = sorted(edits, key=lambda each: (each.rarity, cost_of(each)))
        return [] if self.is_large else sorted(edits, key=cost_of)[:count] + likeliest[:count]


def _by_statement(words: Iterable[Lexeme]) -> dict[Spot, list[Lexeme]]:
    groups = defaultdict(list)
    for word in words:
        groups[word.statement].append(word)
    return groups


def _doubling(spots: Sequence[Spot], size: int) -> Iterator[Sequence[Spot]]:
    while spots:
        yield spots[:size]
        spots, size = spots[size:], 2 * size
