"""The edits of a numeral that come near the value which the figures ask for."""

import math
from collections.abc import Callable, Sequence
from statistics import median

from ..common.numerals import numeral_as_float
from .lexemes import Lexeme
from .screening import Screen
from .survey import Survey
from .transcript import Edit, Spot

_PROBE = 0.02  # the share by which a numeral is changed, to see what it moves


class NumeralFit:
    """`probes` are to be tried before `solve` is called."""

    def __init__(self, survey: Survey, screen: Screen, words: Sequence[Lexeme]) -> None:
        self._screen = screen
        self._choices = {w: [e for e in survey.edits_of(w) if _is_number(e.meant)] for w in words}
        self._best = {
            word: edit
            for word in words
            for edit in self._nearest(word, numeral_as_float(word.text) * (1 + _PROBE) or 0.1, 1)
        }

    @property
    def probes(self) -> list[tuple[Spot, Edit]]:
        return [(word.statement, edit) for word, edit in self._best.items()]

    def solve(self, alone: bool, is_over: Callable[[], bool]) -> None:
        screen = self._screen
        for count in (1, 2, 4):
            if is_over():
                return
            trials = [
                (word.statement, each)
                for word, edit in self._best.items()
                for wanted in self._wanted(edit)
                for each in self._nearest(word, wanted, count)
            ]
            screen.try_all(trials, "Solving for numerals", alone)
            leaders = {word: min(self._choices[word], key=screen.cost_of) for word in self._best}
            ranked = sorted(leaders, key=lambda word: screen.cost_of(leaders[word]))
            self._best = {word: leaders[word] for word in ranked[: 16 // count]}

    def _wanted(self, edit: Edit) -> list[float]:
        """By a secant through the numeral and this edit of it; and through their reciprocals."""
        outcome = self._screen.outcomes.get(edit)
        if not (steps := self._screen.watch.steps(outcome) if outcome else []):
            return []
        step, start, end = median(steps), numeral_as_float(edit.typed), numeral_as_float(edit.meant)
        inverse = start and end and 1 / start + step * (1 / end - 1 / start)
        found = [start + step * (end - start), *([1 / inverse] if inverse else [])]
        return [each for each in found if math.isfinite(each)]

    def _nearest(self, word: Lexeme, wanted: float, count: int) -> list[Edit]:
        own = numeral_as_float(word.text)
        others = [each for each in self._choices[word] if numeral_as_float(each.meant) != own]
        return sorted(others, key=lambda each: abs(numeral_as_float(each.meant) - wanted))[:count]


def _is_number(text: str) -> bool:
    return not text[0].isalpha()
