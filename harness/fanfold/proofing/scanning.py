"""The search for one slip in one deck: which edits to try, and in what order."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from statistics import median
from typing import NamedTuple

from ..common.numerals import numeral_as_float
from .galley import LONG_RUN, Galley
from .lexemes import Lexeme, Sort
from .misreadings import UNLIKELY
from .page_match import value_of
from .screening import Screen, Trial, Watch
from .survey import Survey
from .transcript import Edit, Spot

_TARGETS, _FURTHEST = 24, 200  # figures; the last is counted from the first target
_PROBE = 0.02  # the share by which a numeral is changed, to see what it moves
_LIKELY = 1.25  # the rarity of the edits that are tried first
_SHARP = 3  # digits above its round-off, with which a right figure clears what feeds it
_WAVE = 8  # statements of a long run that are tried together
_NUMBERS = (Sort.NUMERAL, Sort.DATUM)


class Round(NamedTuple):
    """Its rank is 0 for odd names and those at a fault; 1 for the statements that feed only wrong
    figures; 2 for those that feed right ones too, and for rarer edits; and 3 for all else."""

    rank: int
    run: Callable[[], None]


def _slack(galley: Galley) -> Sequence[float]:
    """To measure it costs two runs."""
    return galley.slack if galley.seconds < LONG_RUN else [1.5] * len(galley.match.figures)


def telling(galley: Galley) -> list[int]:
    """The wrong figures that neither round-off nor a misread character explains, if any are."""
    match, slack = galley.match, _slack(galley)
    far = [(k, printed) for k, printed in match.wrong if match.units[k] > slack[k]]
    clear = [k for k, each in far if not each.may_be_misread(match.figures[k], slack[k])]
    if len(far) - len(clear) > galley.most_misread and len(clear) < _TARGETS:
        return [k for k, _ in far]
    if not match.layout.is_whole:
        return clear
    return clear or [k for k, _ in (far if far[1:] else match.wrong)]


def _watch(galley: Galley, wrong: list[int]) -> Watch:
    match, end = galley.match, galley.match.layout.in_step
    targets = [k for k in wrong[:_TARGETS] if k < min(end, wrong[0] + _FURTHEST)]
    to_the_end = not targets or (len(targets) < 3 and not match.layout.is_whole)
    bounds = [4 * max(pair) for pair in zip(match.units, _slack(galley), strict=True)]
    return Watch(galley, targets, bounds[: end if to_the_end else targets[-1] + 1], 2, to_the_end)


class Scan:
    def __init__(self, survey: Survey, galley: Galley, deadline: float) -> None:
        self.survey, self.galley, self._wrong = survey, galley, telling(galley)
        self.watch = _watch(galley, self._wrong)
        self.screen = Screen(self.watch, survey.inert, deadline)
        match, self._partners = galley.match, galley.match.layout.partners
        pairs = ((self._partners[k], match.units[k]) for k in self.watch.targets)
        watched = sum(printed.digits_wrong(units) for printed, units in pairs if printed)
        self.cost = match.cost if self.watch.to_the_end else watched
        self.feeding = self._feeding()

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
        far, slack = set(self._wrong), _slack(self.galley)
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
        odd = {each.spot for each in survey.odd_names}
        cited = (each.statement for each in self.galley.run.notices)
        troubled = {(str(each.path), each.line) for each in cited if each}
        names = [each for each in (*first, *second, *third) if each.sort is Sort.NAME]
        yield Round(0, partial(self._try, [e for e in names if e.statement in odd], 0.1))
        yield Round(0, partial(self._try, [e for e in names if e.statement in troubled], UNLIKELY))
        yield from (Round(1, partial(self._likely, each)) for each in self._waves(first))
        yield from (Round(2, partial(self._likely, each)) for each in self._waves(second))
        yield from (Round(2, partial(self._try, e, UNLIKELY)) for e in self._waves(first + second))
        yield from (Round(3, partial(self._likely, each)) for each in self._waves(third))
        yield from (Round(3, partial(self._try, each, UNLIKELY)) for each in self._waves(third))

    def _likely(self, words: Sequence[Lexeme]) -> None:
        self._try([each for each in words if not self._is_measure(each)], _LIKELY)
        self._solve([each for each in words if self._is_measure(each)])

    def _waves(self, words: list[Lexeme]) -> Iterator[list[Lexeme]]:
        """Where runs are long, the statements that were reached last come first."""
        if self.galley.seconds < LONG_RUN:
            yield words
            return
        reached, groups = self.survey.paper.reached, defaultdict(list)
        for word in words:
            groups[word.statement].append(word)
        spots = [each for each in reversed(reached) if each in groups]
        spots += [each for each in groups if each not in reached]
        size = _WAVE
        while spots:
            yield [word for spot in spots[:size] for word in groups[spot]]
            spots, size = spots[size:], 2 * size

    def _is_measure(self, word: Lexeme) -> bool:
        """Whether the figures are likely to follow its value smoothly."""
        is_long = "." in word.text or len(word.text) > 2
        return word.sort in _NUMBERS and is_long and bool(self.watch.targets)

    def _try(self, words: Sequence[Lexeme], rarest: float) -> None:
        trials = [(w.statement, e) for w in words for e in self.survey.edits_of(w)]
        self.screen.try_all([each for each in trials if each[1].rarity <= rarest], "Trying edits")

    def _solve(self, words: Sequence[Lexeme]) -> None:
        """Try only the edits of a numeral that come near the value that the figures ask for."""
        choices = {w: [e for e in self.survey.edits_of(w) if _is_number(e.meant)] for w in words}
        best: dict[Lexeme, Edit] = {}
        for word, edits in choices.items():
            value = numeral_as_float(word.text)
            if probes := _nearest(edits, value * (1 + _PROBE) or 0.1, value, 1):
                best[word] = probes[0]
        self.screen.try_all([(word.statement, edit) for word, edit in best.items()], "Probing")
        for count in (1, 2, 4):
            trials: list[Trial] = []
            for word, edit in best.items():
                for wanted in self._wanted(edit):
                    near = _nearest(choices[word], wanted, numeral_as_float(word.text), count)
                    trials += [(word.statement, each) for each in near]
            self.screen.try_all(trials, "Solving for numerals")
            leaders = {word: min(choices[word], key=self.cost_of) for word in best}
            ranked = sorted(leaders, key=lambda word: self.cost_of(leaders[word]))
            best = {word: leaders[word] for word in ranked[: 16 // count]}

    def _wanted(self, edit: Edit) -> list[float]:
        """By a secant through the numeral and this edit of it; and through their reciprocals."""
        outcome, figures = self.screen.outcomes.get(edit), self.galley.match.figures
        steps = [
            (printed.value - old) / (new - old)
            for k, new in zip(self.watch.targets, outcome.values if outcome else (), strict=False)
            if (printed := self._partners[k]) and new != (old := value_of(figures[k]))
        ]
        if not (steps := [each for each in steps if math.isfinite(each)]):
            return []
        step, start, end = median(steps), numeral_as_float(edit.typed), numeral_as_float(edit.meant)
        inverse = start and end and 1 / start + step * (1 / end - 1 / start)
        return [start + step * (end - start), *([1 / inverse] if inverse else [])]

    def cost_of(self, edit: Edit) -> float:
        outcome = self.screen.outcomes.get(edit)
        return outcome.cost if outcome else math.inf

    def helpful(self) -> list[Edit]:
        """The best first."""
        found = [each for each in self.screen.outcomes if self.cost_of(each) < 0.98 * self.cost]
        return sorted(found, key=lambda each: (self.cost_of(each), each.rarity))


def _is_number(text: str) -> bool:
    return not text[0].isalpha()


def _nearest(edits: Sequence[Edit], wanted: float, but: float, count: int) -> list[Edit]:
    others = [each for each in edits if numeral_as_float(each.meant) != but]
    return sorted(others, key=lambda each: abs(numeral_as_float(each.meant) - wanted))[:count]
