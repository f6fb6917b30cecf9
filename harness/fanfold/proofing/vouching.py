"""What a printout that reproduces cannot vouch for: the tokens whose change would not show."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from .galley import Galley
from .lexemes import Lexeme, Sort
from .misreadings import edit
from .screening import Screen
from .survey import Survey
from .transcript import Edit
from .watched_run import Watch

_NUMBERS = (Sort.NUMERAL, Sort.DATUM)
_NO_VALUE = re.compile(r"(?:(?:READ|WRITE) *\([^)]*|\bDO *)$", re.I)
_READINGS = 3  # of a token that is no numeral


class Unseen(NamedTuple):
    """Characters of a line, and a change of them that prints the same figures."""

    column: int
    length: int
    witness: Edit

    def to_json(self) -> dict[str, Any]:
        edit = self.witness
        place = {"file": edit.file, "line": edit.line, "column": self.column + 1}
        return place | {"length": self.length, "typed": edit.typed, "could_be": edit.meant}


def unseen_changes(
    survey: Survey, galley: Galley, deadline: float, words: Sequence[Lexeme]
) -> tuple[list[Unseen], bool]:
    """With whether there was time to try all. A numeral's digits are tried from the last."""
    match = galley.match
    bounds = [each and each + 0.5 for each in match.units]
    screen = Screen(Watch(galley, [], bounds, 0, True), survey, deadline)
    reached = survey.paper.reached.keys() | survey.inert
    words = [e for e in words if e.statement in reached or e.sort is Sort.DATUM]
    waiting = {
        word: _changes(word, survey)
        for word in words
        if word.sort is not Sort.FIELD and word.text and _holds_values(word, survey)
    }
    found: dict[Lexeme, list[Unseen]] = defaultdict(list)
    while trials := {word: change for word in waiting if (change := next(waiting[word], None))}:
        screen.try_all([(w.statement, e.witness) for w, e in trials.items()], "Trying changes")
        for word, change in trials.items():
            if not (outcome := screen.outcomes.get(change.witness)):
                return _last_of_each(found), False
            if is_unseen := outcome.cost == match.cost:
                found[word].append(change)
            if is_unseen != (word.sort in _NUMBERS):
                del waiting[word]
    return _last_of_each(found), True


def _last_of_each(found: dict[Lexeme, list[Unseen]]) -> list[Unseen]:
    return sorted((each[-1] for each in found.values()), key=lambda e: (e.witness.spot, e.column))


def _holds_values(word: Lexeme, survey: Survey) -> bool:
    """The size of an array, a unit and the label of a FORMAT or a DO are no part of a result."""
    text = survey.texts.get(word.statement, "").upper()
    if _NO_VALUE.search(survey.deck.line(word.spot)[: word.column]):
        return False
    return word.statement not in survey.inert or "=" in text or "DATA" in text


def _changes(word: Lexeme, survey: Survey) -> Iterator[Unseen]:
    if word.sort not in _NUMBERS:
        for each in survey.edits_of(word)[:_READINGS]:
            yield Unseen(word.column, len(word.text), each)
        return
    text = word.text
    end = next((k for k, each in enumerate(text) if each.isalpha()), len(text))
    for k in reversed(range(end)):
        if text[k].isdigit():
            other = text[:k] + ("8" if text[k] == "9" else str(int(text[k]) + 1)) + text[k + 1 :]
            if witness := edit(word, survey.deck, other, 1):
                yield Unseen(word.column + k, end - k, witness)
