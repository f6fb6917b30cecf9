"""Solving for the characters of the input that are marked `?`."""

import re
from collections.abc import Sequence
from itertools import product
from string import digits
from typing import Any

import numpy as np

from ..common.numerals import numeral_as_float
from .galley import Galley
from .lexemes import Lexeme, Sort
from .page_match import value_of
from .transcript import Edit, Transcript

_MARKED = re.compile(r"(?<![\w?])-?[\d.?]*\?[\d.?]*(?:[ED][-+]?[\d?]+)?(?![\w?])", re.I)
_STEPS, _SWEEPS = 12, 3
_FEW = 2  # marks in a value, up to which every digit is tried


def marked_values(deck: Transcript) -> list[Lexeme]:
    file = deck.input or ""
    return [
        Lexeme(Sort.DATUM, file, number, found.start(), found[0], (file, number))
        for number, line in enumerate(deck.texts.get(file, ()), 1)
        for found in _MARKED.finditer(line)
    ]


def filled(deck: Transcript, words: Sequence[Lexeme], texts: Sequence[str]) -> Transcript:
    for word, text in zip(words, texts, strict=True):
        old = deck.line(word.spot)
        new = old[: word.column] + text + old[word.column + len(text) :]
        deck = deck.edited(Edit(*word.spot, word.column, word.text, text.strip(), old, new, 0))
    return deck


def first_guess(word: Lexeme) -> str:
    return "1".rjust(len(word.text)) if set(word.text) == {"?"} else word.text.replace("?", "1")


class Solver:
    """Gauss-Newton steps come near, and then each marked digit is tried in turn."""

    def __init__(self, deck: Transcript, words: Sequence[Lexeme], first: Galley) -> None:
        self._deck, self._words, self._first = deck, words, first
        self._known: dict[tuple[str, ...], Galley] = {}

    def solve(self) -> list[Transcript]:
        """The best reading, and then the others that print the same."""
        texts = tuple(map(first_guess, self._words))
        for _ in range(_SWEEPS):
            start = texts = self._stepped(self._swept(texts, only_few=True))
            if (texts := self._swept(texts, only_few=False)) == start:
                break
        least = self._cost(texts)
        ties = [each for each in self._known if self._cost(each) <= least and each != texts]
        values = {tuple(map(_value, each)): each for each in reversed([texts, *ties])}
        return [self._known[each].deck for each in [texts, *ties] if each in values.values()]

    def _galley(self, texts: tuple[str, ...]) -> Galley:
        if texts not in self._known:
            deck, first = filled(self._deck, self._words, texts), self._first
            self._known[texts] = first.of(deck, deck.rerun(first.plain_job))
        return self._known[texts]

    def _cost(self, texts: tuple[str, ...]) -> float:
        return self._galley(texts).match.cost

    def _swept(self, texts: tuple[str, ...], only_few: bool) -> tuple[str, ...]:
        for k, word in enumerate(self._words):
            marks = [n for n, character in enumerate(word.text) if character == "?"]
            groups = [marks] if len(marks) <= _FEW else [] if only_few else [[n] for n in marks]
            for group in groups:
                options = [texts]
                for chosen in product(digits, repeat=len(group)):
                    own = dict(zip(group, chosen, strict=True))
                    text = "".join(own.get(n, each) for n, each in enumerate(texts[k]))
                    options += [(*texts[:k], text, *texts[k + 1 :])] * (_value(text) is not None)
                texts = min(options, key=self._cost)
        return texts

    def _stepped(self, texts: tuple[str, ...]) -> tuple[str, ...]:
        seen = [texts]
        while len(seen) < _STEPS and self._cost(texts) and (texts := self._step(texts)) not in seen:
            seen.append(texts)
        return min(seen, key=self._cost)

    def _step(self, texts: tuple[str, ...]) -> tuple[str, ...]:
        errors, values = self._errors(texts), np.array([_value(each) or 0.0 for each in texts])
        slopes = np.zeros((len(errors), len(texts)))
        for k, word in enumerate(self._words):
            for share in (0.01, -0.01, 0.3, -0.3, 9):
                text = _written(values[k] + share * (abs(values[k]) or 1), word.text)
                moved = self._errors((*texts[:k], text, *texts[k + 1 :]))
                if (change := (_value(text) or 0.0) - values[k]) and len(moved) == len(errors):
                    slopes[:, k] = np.nan_to_num((moved - errors) / change, posinf=0, neginf=0)
                    break
        if not slopes.any():
            return texts
        # Rows are weighted down by their leverage, so that one wild figure cannot lead.
        weights = 1 / (1 + np.abs(errors))
        step = np.linalg.lstsq(slopes * weights[:, None], -errors * weights, rcond=None)[0]
        return tuple(map(_written, values + step, (word.text for word in self._words)))

    def _errors(self, texts: tuple[str, ...]) -> Any:
        match = self._galley(texts).match
        pairs = zip(match.layout.partners, match.figures, strict=True)
        errors = [(value_of(b) - a.value) / (abs(a.value) + a.unit) if a else 0 for a, b in pairs]
        return np.nan_to_num(np.array(errors, float), posinf=0, neginf=0)


def _value(text: str) -> float | None:
    try:
        return numeral_as_float(text)
    except ValueError:
        return None


def _written(value: float, pattern: str) -> str:
    """The nearest text that keeps the pattern's legible characters."""
    width = len(pattern)
    if set(pattern) == {"?"}:  # nor is it known where the point stands
        forms = [f"{value:#.{n}f}".replace("0.", ".", int(abs(value) < 1)) for n in range(width)]
        fitting = [each for each in (f"{value:.0f}", *forms) if len(each) <= width]
        return min(fitting or ["9" * width], key=lambda e: abs(float(e) - value)).rjust(width)

    def least(text: str) -> float:
        return abs(_value(text.replace("?", "0")) or 0)

    last = pattern.rindex("?")
    unit = least(f"{pattern[:last]}1{pattern[last + 1 :]}") - least(pattern)
    text, most = pattern, abs(value) + unit / 2
    while "?" in text:
        options = [text.replace("?", digit, 1) for digit in digits]
        text = [options[0], *(each for each in options if least(each) <= most)][-1]
    return text
