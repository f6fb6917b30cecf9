"""The text of a FORMAT, read into edits and groups.

    format = "(" { item [","] } ")"
    item   = [count] (format | field | text | "/")  |  count "X"  |  scale "P"  |  control

Blanks mean nothing outside text, and commas may be left out, as most compilers allowed.
"""

from __future__ import annotations

import re
import sys
from contextlib import suppress
from dataclasses import dataclass

from ..common import limits
from ..common.wording import quoted

REAL_LETTERS = frozenset({"F", "E", "D", "G", "ES", "EN"})
TEXT = "H"

_NUMBER = re.compile(r"[0-9](?:[ \t]*[0-9])*")
# In I5 3HABC the blank does part two numbers, since H and P cannot do without theirs.
_WIDTH = re.compile(r"[0-9]+(?=[ \t]+[0-9]+[HPhp])|" + _NUMBER.pattern)
_EXPONENT = re.compile(r"[Ee][ \t]*[0-9]+(?![ \t]*[.0-9])")  # not a second E field
_PAIRS = {"TL", "TR", "SP", "SS", "BN", "BZ", "ES", "EN"}
_LATER_MODE = re.compile(r"R[UDZNCP]|D[CPT]", re.IGNORECASE)  # Fortran 2003's
_QUOTES = "'\"*\N{NOT EQUAL TO}"  # the last two are CDC's
_BLANKS = " \t\0"


class FormatError(ValueError):
    """The text is not a FORMAT. The message is the cause, without a place."""


@dataclass(frozen=True, eq=False, slots=True)
class Edit:
    """One edit descriptor. X is read as TR, quoted text as H, and the number of P as a width."""

    letter: str
    width: int | None = None
    digits: int | None = None  # after the point: the d of Fw.d, the m of Iw.m
    exponent: int | None = None  # the e of Ew.dEe
    text: str = ""
    takes_item: bool = False

    def column_after(self, column: int) -> int:
        """Where T, TL or TR leads, counted from 0."""
        number = self.width or 0
        return max({"T": number - 1, "TL": column - number}.get(self.letter, column + number), 0)

    def __str__(self) -> str:
        numbers = zip(("", ".", "E"), (self.width, self.digits, self.exponent), strict=True)
        return self.letter + "".join(f"{mark}{n}" for mark, n in numbers if n is not None)


@dataclass(frozen=True, slots=True)
class Group:
    count: int
    items: tuple[Edit | Group, ...]
    bracketed: bool = True  # or else it is a repeated field, such as 3I5

    @property
    def takes_item(self) -> bool:
        return self.count > 0 and any(item.takes_item for item in self.items)

    @property
    def size(self) -> int:
        """The number of edits, with every repeat written out."""
        sizes = (item.size if isinstance(item, Group) else 1 for item in self.items)
        return self.count * (sum(sizes) or 1)


def parse(text: str) -> tuple[Group, str]:
    """The FORMAT with which the text begins, and whatever follows its last bracket."""
    reader = _Reader(text)
    if not reader.accept("("):
        raise FormatError(f"a FORMAT begins with a bracket, and {quoted(text.strip())} does not")
    return reader.group(1, 1), text[reader.at :]


def item_ends(text: str) -> list[int]:
    """The places between items, where the text may be cut without cutting any of them."""
    reader = _Reader(text)
    with suppress(FormatError):
        reader.accept("(")
        reader.group(1, 1)
    return reader.ends


def check_format(text: str) -> None:
    """Raise FormatError unless the text is the whole of a FORMAT statement after its keyword."""
    if rest := parse(text)[1].strip():
        raise FormatError(f"{quoted(rest)} follows the FORMAT's last bracket")


class _Reader:
    def __init__(self, text: str) -> None:
        self.text, self.at = text, 0
        self.ends: list[int] = []

    def peek(self) -> str:
        while self.at < len(self.text) and self.text[self.at] in _BLANKS:
            self.at += 1
        return self.text[self.at : self.at + 1].upper()

    def accept(self, character: str) -> bool:
        found = self.peek() == character
        self.at += found
        return found

    def number(self, pattern: re.Pattern[str] = _WIDTH) -> int | None:
        self.peek()
        if not (match := pattern.match(self.text, self.at)):
            return None
        digits = "".join(match[0].split())
        if len(digits) > 9 or (pattern is _WIDTH and int(digits) > limits.LINE_LENGTH):
            raise self.error("the number is too large")
        self.at = match.end()
        return int(digits)

    def error(self, cause: str) -> FormatError:
        rest = self.text[self.at :].strip()
        return FormatError(f"in the FORMAT, at {quoted(rest) if rest else 'its end'}: {cause}")

    def group(self, count: int, depth: int) -> Group:
        if depth > limits.NESTING:
            raise self.error(f"brackets are nested more than {limits.NESTING} deep")
        items = []
        while not self.accept(")"):
            if not self.accept(","):
                self.ends.append(self.at)
                items.append(self.item(depth))
        return self.bounded(Group(count, tuple(items)))

    def bounded(self, group: Group) -> Group:
        """Only an item list ends a long repeat, so one that takes no items must be short."""
        if not group.takes_item and group.size > limits.PRINTED_LINES:
            raise self.error("a group without a field is repeated too often")
        return group

    def item(self, depth: int) -> Edit | Group:
        self.peek()
        start = self.at
        sign = -1 if self.accept("-") else int(self.accept("+"))
        count = self.number(_NUMBER)
        letter = self.peek()
        if not letter:
            raise self.error("a closing bracket is missing")
        self.at += 1
        if letter in "PX" and (count or 0) <= limits.LINE_LENGTH:
            if letter == "P":
                return Edit("P", (sign or 1) * (count or 0))
            return Edit("TL" if sign < 0 else "TR", 1 if count is None else count)
        if letter == "H" and count is not None and not sign:
            if self.at + count > len(self.text):
                self.at = start
                raise self.error(f"the text of {count}H runs past the end")
            self.at += count
            return Edit(TEXT, text=self.text[self.at - count : self.at])
        if letter == "(" and not sign:
            return self.group(1 if count is None else count, depth + 1)
        if letter == "*" and "*" not in self.text[self.at :] and self.accept("("):
            return self.group(sys.maxsize, depth + 1)
        if sign or not (edit := self.edit(letter)):
            self.at = start
            if mode := _LATER_MODE.match(self.text, start):
                raise self.error(f"the edit descriptor {mode[0].upper()} is not supported")
            if letter == "<":
                raise self.error("an expression in angle brackets is not supported")
            raise self.error("this is not an edit descriptor")
        return edit if count in (None, 1) else self.bounded(Group(count or 0, (edit,), False))

    def edit(self, letter: str) -> Edit | None:
        if _LATER_MODE.match(self.text, self.at - 1):
            return None
        if letter in _QUOTES:
            return Edit(TEXT, text=self.string(letter))
        if letter + self.peek() in _PAIRS:
            letter += self.peek()
            self.at += 1
        if letter in ("/", ":", "$", "\\", "S", "SP", "SS", "BN", "BZ"):
            return Edit({"\\": "$", "S": "SS"}.get(letter, letter))
        if letter in ("T", "TL", "TR"):
            return None if (column := self.number()) is None else Edit(letter, column)
        if letter not in REAL_LETTERS and letter not in "ILARZOBQ":
            return None
        width = self.number()
        digits = (self.number() or 0) if self.accept(".") else None
        if letter == "Q" and width is not None:  # IBM's field for extended precision
            letter = "D"
        exponent = None
        may_have_one = digits is not None and letter in REAL_LETTERS - {"F"}
        if may_have_one and self.peek() and _EXPONENT.match(self.text, self.at):
            self.at += 1
            exponent = self.number()
        return Edit(letter, width, digits, exponent, takes_item=True)

    def string(self, quote: str) -> str:
        """A doubled quote stands for itself, but two of CDC's asterisks part two strings."""
        start, pieces = self.at - 1, []
        while (end := self.text.find(quote, self.at)) >= 0:
            pieces.append(self.text[self.at : end])
            self.at = end + 1
            if quote == "*" or not self.text.startswith(quote, self.at):
                return quote.join(pieces)
            self.at += 1
        self.at = start
        raise self.error(f"the text has no closing {quote}")
