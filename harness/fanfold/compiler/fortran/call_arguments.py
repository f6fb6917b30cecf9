"""The arguments of `--call`, as constants of their dummies' types.

argument = [ NAME "=" ] [ value | list ]
list  = "[" ( item { "," item } | list { "," list } ) "]"
item  = [ COUNT "*" ] [ value ]
value = number | number+numberi | "(" number "," number ")" | logical | 'text' | a routine's name
"""

import re
from collections.abc import Iterator, Sequence

from ...common import limits
from ...common.errors import InputError
from ...common.wording import counted, quoted
from ..typed.program import Entry, Symbol

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[ED][-+]?\d+)?"
_REAL = rf"[-+]?{_NUMBER}"
_COMPLEX = re.compile(rf"\(({_REAL}),({_REAL})\)|({_REAL}(?=[-+]|$))?(?:({_REAL})[IJ])?")
_TEXT = re.compile(r"'((?:[^']|'')*)'|\"([^\"]*)\"")
_PIECE = re.compile(r"'[^']*'|\"[^\"]*\"|.", re.DOTALL)
_LOGICALS = {"T": ".TRUE.", "TRUE": ".TRUE.", "F": ".FALSE.", "FALSE": ".FALSE."}

Given = dict[tuple[int, ...], str | None]  # by places from 0; None leaves an element unset


def signature_of(entry: Entry) -> str:
    return f"{entry.name}({', '.join(each.name for each in entry.arguments)})"


def split_at_commas(text: str) -> list[str]:
    """Those outside any bracket or text."""
    parts, depth = [""], 0
    for piece in _PIECE.findall(text):
        depth += (piece in "([") - (piece in ")]")
        if piece == "," and not depth:
            parts.append("")
        else:
            parts[-1] += piece
    return [each.strip() for each in parts] if text.strip() else []


def bound_arguments(entry: Entry, arguments: Sequence[str]) -> dict[Symbol, str]:
    """In order, or by name. An empty one is left out."""
    if len(arguments) > len(entry.arguments):
        raise InputError(f"{signature_of(entry)} is given {counted(len(arguments), 'argument')}")
    given, named = dict[Symbol, str](), {each.name: each for each in entry.arguments}
    for dummy, text in zip(entry.arguments, arguments, strict=False):
        if keyword := re.fullmatch(r"([\w$%]+)\s*=\s*(.*)", text, re.DOTALL):
            if keyword[1].upper() not in named:
                raise InputError(f"{signature_of(entry)} has no argument {keyword[1].upper()}")
            dummy, text = named[keyword[1].upper()], keyword[2]
        if dummy in given:
            raise InputError(f"{dummy.name} is given twice")
        given |= {dummy: text} if text else {}
    return given


def elements_of(dummy: Symbol, text: str) -> Given:
    """A plain list is in the order of storage. In a list of lists, each is a row."""
    if not (dummy.dimensions and re.match(r"\[\s*\[", text) and text.endswith("]")):
        return {(n,): each for n, each in enumerate(_items(dummy, text))}
    rows: dict[tuple[int, ...], str] = {(): text}
    for _ in dummy.dimensions[1:]:
        if not all(row.startswith("[") and row.endswith("]") for row in rows.values()):
            raise InputError(f"{dummy.name} has {counted(len(dummy.dimensions), 'dimension')}")
        parts = ((at, split_at_commas(row[1:-1])) for at, row in rows.items())
        rows = {(*at, n): part for at, inner in parts for n, part in enumerate(inner)}
    given: Given = {}
    for at, row in rows.items():
        given |= {(*at, n): each for n, each in enumerate(_items(dummy, row))}
        if len(given) > limits.DATA_ELEMENTS:
            raise InputError(f"{dummy.name} has more than {limits.DATA_ELEMENTS:,} elements")
    return given


def _items(dummy: Symbol, text: str) -> Iterator[str | None]:
    if not (dummy.dimensions and text.startswith("[") and text.endswith("]")):
        yield from [literal_of(dummy, text)] if text else ()
        return
    total = 0
    for item in split_at_commas(text[1:-1]):
        repeated = re.fullmatch(r"(\d{1,9})\s*\*\s*(.*)", item, re.DOTALL)
        count, item = (int(repeated[1]), repeated[2]) if repeated else (1, item)
        if (total := total + count) > limits.DATA_ELEMENTS:
            raise InputError(f"{dummy.name} has more than {limits.DATA_ELEMENTS:,} elements")
        yield from [literal_of(dummy, item) if item else None] * count


def literal_of(dummy: Symbol, text: str) -> str:
    """A constant of the dummy's own type. Nothing else of the user's text goes into the driver."""
    plain, type = "".join(text.upper().split()), dummy.type

    def real(numeral: str | None, size: int) -> str:
        digits, _, exponent = (numeral or "0").replace("D", "E").partition("E")
        return f"{digits}{'D' if size == 8 else 'E'}{exponent or 0}{'_16' * (size == 16)}"

    if type.base == "INTEGER" and re.fullmatch(r"[-+]?[0-9]{1,19}", plain):
        return plain
    if type.base == "REAL" and re.fullmatch(_REAL, plain, re.ASCII):
        return real(plain, type.size)
    if type.base == "COMPLEX" and plain.isascii() and (found := _COMPLEX.fullmatch(plain)):
        parts = found[1] or found[3], found[2] or found[4]
        return f"({','.join(real(each, type.part.size) for each in parts)})"
    if type.base == "LOGICAL" and plain.strip(".") in _LOGICALS:
        return _LOGICALS[plain.strip(".")]
    if type.base == "CHARACTER" and text.isprintable() and (found := _TEXT.fullmatch(text)):
        return "'" + (found[1] or (found[2] or " ").replace("'", "''")) + "'"
    raise InputError(f"{dummy.name} is {type}, and cannot take {quoted(text)}")
