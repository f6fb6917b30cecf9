"""READ, as gfortran has it. An item is asked for by its type, or a text by its length."""

import re
import sys
from collections.abc import Iterator
from typing import Any, Self

import numpy as np

from .arithmetic import fit, word
from .fortran_output import FIELDS, FILES, edits, moved, stream


def real_in(text: str, digits: int = 0, scale: int = 0) -> float:
    found = re.fullmatch(r"([-+]?)(\d*\.?\d*)(?:[ED]([-+]?\d+)|([-+]\d+))?", text.upper())
    if not found:
        return float(text)
    tens = int(found[3] or found[4] or -scale) - digits * ("." not in text)
    return float(f"{found[1]}0{found[2]}e{tens}")


class Reader:
    """One READ, from a unit or from a text."""

    def __init__(self, unit: int | str, form: str) -> None:
        self.unit, self.is_free, self.edits = unit, form == "*", edits(form)
        self.lines = iter([unit]) if isinstance(unit, str) else iter(stream(unit).readline, "")
        self.scale, self.blank, self.words = 0, "", self.free_words()
        self.next_line()

    def next_line(self) -> None:
        if (line := next(self.lines, None)) is None:
            raise EOFError(f"the input has run out on unit {self.unit}")
        self.line, self.column = line.rstrip("\r\n"), 0

    def free_words(self) -> Iterator[str]:
        while True:
            bare = re.sub(r"'[^']*'|\"[^\"]*\"", "text", self.line)
            if re.search(r",\s*,|/|\*(?![^\s,])", bare):
                raise NotImplementedError(f"null values and slashes are not read: {self.line}")
            pattern = r"(?:(\d+)\*)?('(?:[^']|'')*'|\"[^\"]*\"|[^\s,]+)"
            for count, text in re.findall(pattern, self.line):
                inner = text[1:-1].replace("''", "'") if text[0] in "'\"" else text
                yield from [inner] * int(count or 1)
            self.next_line()

    def next_field(self, is_last: bool = False) -> tuple[str, int, int]:
        for letter, width, digits, _ in self.edits:
            if letter in FIELDS or (is_last and letter in ("", ":")):
                return letter, width, max(digits, 0)
            if letter in ("", "/"):
                self.next_line()
            self.scale = width if letter == "P" else self.scale
            self.blank = {"BZ": "0", "BN": ""}.get(letter, self.blank)
            self.column = moved(self.column, letter, width)
        raise ValueError("the FORMAT has no field for the next item")

    def take(self, kind: Any) -> Any:
        length = kind if isinstance(kind, int) else 0
        if self.is_free:
            letter, digits, text = "*", 0, next(self.words)
        else:
            letter, width, digits = self.next_field()
            width = width or length or 4
            text = fit(self.line[self.column :], width)
            if "," in text and letter != "A":
                text, width = text[: text.index(",")], text.index(",") + 1
            self.column += width
        if length:
            return fit(text if self.is_free else text[-length:], length)
        if letter == "A":
            return kind(word(text, {int: "iq"}.get(kind, "fd")[len(text) > 4]))
        text = text.lstrip().replace(" ", self.blank)
        if kind is bool:
            return "FT".index(text.lstrip(".")[:1].upper() or "?") == 1
        if kind is int:
            return int(text or "0", 16 if letter == "Z" else 10)
        return kind(real_in(text, digits, self.scale))

    def fill(self, array: Any) -> None:
        kinds = {"i": int, "b": bool, "U": array.itemsize // 4}
        for place in np.ndindex(array.T.shape):
            array.T[place] = self.take(kinds.get(array.dtype.kind, float))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if not (failure or self.is_free):
            self.next_field(is_last=True)


def read(unit: int | str, form: str, *kinds: Any) -> Any:
    """A value for each type. An array is filled in place."""
    values = []
    with Reader(unit, form) as record:
        for kind in kinds:
            if isinstance(kind, np.ndarray):
                record.fill(kind)
            else:
                values.append(record.take(kind))
    return values[0] if len(values) == 1 else values


def read_card(fields: str) -> Any:
    """The numbers on the next line of the input, in fields such as "I5 X2 F10.3"."""
    if not (line := (FILES.get(5) or sys.stdin).readline()):
        raise EOFError("the input has run out")
    values: list[float] = []
    for letter, width, digits in re.findall(r"([IFX])(\d+)\.?(\d*)", fields):
        text, comma, _ = line[: int(width)].partition("," if letter != "X" else "\n")
        line, text = line[len(text) + 1 if comma else int(width) :], "".join(text.split())
        if letter != "X":
            values.append(int(text or "0") if letter == "I" else real_in(text, int(digits)))
    return values if values[1:] else values[0]
