"""The set of edits: what each token may have been meant to be, and how rare such a slip is."""

import re
from collections.abc import Iterable, Iterator
from string import digits

from ..compiler.fortran.reading.card_edges import COLUMNS
from ..compiler.languages import BASIC
from .lexemes import DATUM, Lexeme, Sort
from .name_check import NEVER_USED, Scope
from .spelling import ALIKE, distance, lookalikes
from .transcript import Edit, Transcript

Reading = tuple[str, float]  # a text, and its rarity

UNLIKELY = 2.0  # an edit that is rarer is tried only when the figures point to it

_FAMILIES = [
    (".EQ.", ".NE.", ".LT.", ".LE.", ".GT.", ".GE."),
    (".AND.", ".OR."),
    ("AND", "OR"),
]
_SYMBOLS = {True: ("=", "<>", "<", "<=", ">", ">="), False: ("==", "/=", "<", "<=", ">", ">=")}
_FUNCTIONS = ("SIN", "COS", "TAN", "SINH", "COSH", "TANH", "ATAN", "ASIN", "ACOS", "MAX0", "MIN0")
_AS_DIGITS = str.maketrans("OIlLZSGB", "01112568")


def edits_of(word: Lexeme, deck: Transcript, scope: Scope | None) -> list[Edit]:
    """The likeliest first."""
    rarities: dict[str, float] = {}
    for text, rarity in _readings(word, deck.source.language is BASIC, scope or Scope()):
        rarities[text] = min(rarity, rarities.get(text, rarity))
    rarities.pop(word.text.upper(), None)
    edits = (edit(word, deck, *each) for each in sorted(rarities.items(), key=lambda e: e[1]))
    return [each for each in edits if each]


def edit(word: Lexeme, deck: Transcript, text: str, rarity: float) -> Edit | None:
    """None if the card has no room for it."""
    old = deck.line(word.spot)
    left, right = old[: word.column], old[word.column + len(word.text) :]
    text = text.lower() if word.text.islower() else text
    growth = len(text) - len(word.text)
    if deck.source.language is BASIC or not growth:
        new = left + text + right
    elif word.sort is not Sort.DATUM:
        new = _within_card(old, word.column, left + text + right, growth, deck)
    elif growth < 0:
        new = left + text.rjust(len(word.text)) + right
    elif left.endswith(" " * growth) and not left[: -growth or None].endswith(tuple(digits + ".")):
        new = left[:-growth] + text + right
    else:
        new = left + text + right.removeprefix(" " * growth * right.startswith(" " * (growth + 1)))
    return Edit(*word.spot, word.column, word.text, text, old, new, rarity) if new else None


def _within_card(old: str, column: int, new: str, growth: int, deck: Transcript) -> str:
    """Columns 73-80 stay where they are."""
    if "wide" in (deck.source.dialect or "") or column >= COLUMNS:
        return new
    code = new[: COLUMNS + growth].rstrip()
    if len(code) > COLUMNS:
        code = code[:6] + code[6:].replace(" " * (growth + 1), " ", 1)
    return "" if len(code) > COLUMNS else (code.ljust(COLUMNS) + old[COLUMNS:]).rstrip()


def _readings(word: Lexeme, is_basic: bool, scope: Scope) -> Iterable[Reading]:
    text = word.text.upper()
    match word.sort:
        case Sort.DATUM:
            negated = text[1:] if text.startswith("-") else f"-{text}"
            return [*_numerals(text), (negated, 1.25)]
        case Sort.NUMERAL:
            names = [e for e in scope.plain if e.translate(_AS_DIGITS) == text]
            return [*_numerals(text), *((each, ALIKE) for each in names)]
        case Sort.LABEL:
            gaps = ((each, distance(text, each)) for each in scope.labels)
            return [(e, min(gap, 1.8)) for e, gap in gaps if gap <= 1 or not scope.labels[12:]]
        case Sort.NAME:
            return _names(word, scope)
        case Sort.SIGN:
            return [("", 1.2)] if text else [("-", 0.9)]
        case Sort.FIELD:
            return [(each, 1.5) for each in lookalikes(text)]
        case Sort.OPERATOR:
            power = ["^" if is_basic else "**"] * (text in ("*", "/"))
            return [(each, distance(text, each)) for each in [*"+-*/", *power]]
    family = next((each for each in _FAMILIES if text in each), _SYMBOLS[is_basic])
    return [(each, 0.3 + distance(text, each) / 2 + 0.1 * (each == "<>")) for each in family]


def _numerals(text: str) -> Iterator[Reading]:
    def changes() -> Iterator[Reading]:
        for k, character in enumerate(text):
            left, right = text[:k], text[k + 1 :]
            if character.isdigit():
                alike = lookalikes(character)
                yield from ((left + each + right, ALIKE if each in alike else 1) for each in digits)
                yield left + right, 1.4  # a digit too many
                yield left + character + text[k:], 1.4  # a double digit typed once
            if right[:1].isdigit() or right[:1] == ".":
                yield left + right[0] + character + right[1:], 1.2
            if k and character in "+-":
                yield left + "+-"[character == "+"] + right, 1
            if k and character.isdigit() and left[-1] in "ED":
                yield f"{left}-{text[k:]}", 1
        for k in range(len(text) + 1):  # a lost digit, or a lost point
            yield from ((text[:k] + each + text[k:], UNLIKELY + 0.2) for each in digits)
            yield f"{text[:k]}.{text[k:]}", 1.4

    for each, rarity in changes():
        if DATUM.fullmatch(each):
            is_padded = re.match(r"-?0\d", each) and not re.match(r"-?0\d", text)
            yield each, rarity + bool(is_padded)


def _names(word: Lexeme, scope: Scope) -> Iterator[Reading]:
    text = word.text.upper()
    known = scope.bracketed if word.is_bracketed or text not in scope.plain else scope.plain
    if text not in known and text not in scope.plain:
        return  # a keyword
    if not word.is_bracketed and text in scope.bracketed:
        known = scope.bracketed  # a whole array
    odd = scope.odd.get(text.rstrip("%!#$"))
    if odd and odd.nearest:
        yield odd.nearest, 0 if odd.fault != NEVER_USED else 0.1
    for name, type in known.items():
        is_odd = bool(odd) + (name.rstrip("%!#$") in scope.odd)
        if (gap := distance(text, name)) <= 1 + bool(is_odd and len(text) > 2):
            yield name, gap - 0.2 * is_odd + 0.7 * (type != known.get(text) and not odd)
    if word.is_bracketed and text in _FUNCTIONS:
        yield from ((each, 1.5) for each in _FUNCTIONS if distance(text, each) <= 2 or not each[3:])
    if not word.is_bracketed and (numeral := text.translate(_AS_DIGITS)).isdigit():
        yield numeral, 0.1 if odd else ALIKE
