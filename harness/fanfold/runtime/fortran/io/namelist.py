"""NAMELIST, and its input: &NAME A=1, B(2)=3*0.5 &END, or the same between dollar signs."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import chain, dropwhile, islice, product, repeat
from typing import Any

from ....common.wording import counted, listed, quoted
from ..arrays import Array, Variable
from ..types import Type
from .io_errors import END_OF_FILE, Trouble
from .io_lists import store
from .listed_input import Constant, FreeInput

_NAME = r"[A-Za-z][A-Za-z0-9_%]*"
_TARGET = re.compile(rf"({_NAME})\s*(?:\(([^()]*)\))?\s*(?:\(([^()]*)\))?\s*=")
_NAME_AT_THE_END = re.compile(rf"{_NAME}\s*(?:\([^()]*\)\s*){{0,2}}$")
_SEQUENCE_NUMBER = re.compile(r" *(?:0|[A-Z][A-Z0-9 ]*)[0-9]+")  # no one writes a value so
_HOLLERITH = re.compile(r"([1-9][0-9]{0,3})[Hh]")
_BOUNDS = re.compile(r"([-+]?[0-9]{1,9})?(:([-+]?[0-9]{1,9})?(?::([-+]?0*[1-9][0-9]{0,8}))?)?")


@dataclass(frozen=True)
class Namelist:
    name: str
    members: Mapping[str, Array]  # in the order of their declaration


class NamelistInput(FreeInput):
    word = re.compile(r"[^\s,/;$&!]*")

    def read(self, group: Namelist) -> None:
        self._group = group
        try:
            self._find_start()
        except Trouble as trouble:
            if trouble.status != END_OF_FILE:
                raise
            raise Trouble(f"{trouble}, in search of NAMELIST {group.name}", END_OF_FILE) from None
        while (mark := self._peek_past(",;")) not in "$&/":
            if not (target := self._target()):
                rest = quoted(self.record[self.position :].strip())
                raise self.bad_value(f"a name and = should stand at {rest}")
            self._assign(target)
        after = self.record[self.position + 1 :].upper()
        if mark == "&" and not after.startswith("END") and after[:1].isalpha():
            raise self.bad_value(f"NAMELIST {group.name} has no end before the next begins")

    def next_record(self) -> None:
        """A deck that was copied from a library has sequence numbers on its data cards too."""
        super().next_record()
        card = self.record.rstrip()
        data, label = card[:72], card[72:]
        apart = data.endswith("  ") and not data.rstrip().endswith("=")
        if len(label) == 8 and apart and _SEQUENCE_NUMBER.fullmatch(label):
            self.record = data

    def _find_start(self) -> None:
        start = re.compile(rf"[$&]{re.escape(self._group.name)}(?![A-Za-z0-9_])", re.IGNORECASE)
        while not (found := start.search(self.record.partition("!")[0])):
            self.next_record()
        self.position = found.end()

    def _peek_past(self, separators: str = "") -> str:
        """Comments begin with an exclamation mark."""
        while (mark := self.peek()) in separators or mark == "!":
            self.position = len(self.record) if mark == "!" else self.position + 1
        return mark

    def _at_target(self, type: Type | None = None) -> bool:
        """A name may end one card, and its equals sign begin the next."""
        if alone := _NAME_AT_THE_END.match(self.record, self.position):
            name = re.split(r"[\s(]", alone[0])[0].upper()
            if name in self._group.members and not (
                type and type.base == "LOGICAL" and name in "TF"
            ):
                rest = alone[0]
                self.next_record()
                self.record = rest + self.record
        return bool(_TARGET.match(self.record, self.position))

    def _target(self) -> re.Match[str] | None:
        return self.match(_TARGET) if self._at_target() else None

    def _assign(self, target: re.Match[str]) -> None:
        name, members = target[1].upper(), self._group.members
        if name not in members:
            known = listed(list(members), 12)
            raise self.bad_value(f"NAMELIST {self._group.name} has no {name}; it has {known}")
        array = members[name]
        brackets = [each for each in target.groups()[1:] if each is not None]
        subscripts = brackets.pop(0) if brackets and array.bounds else None
        if brackets and (array.type.base != "CHARACTER" or len(brackets) > 1):
            raise self.bad_value(f"{quoted(target[0])} has brackets too many")
        places = self._places(name, array, subscripts)
        for count, constant in self._constants(array.type):
            for piece in chain.from_iterable(repeat(self._pieces(constant, array), count)):
                if (place := next(places, None)) is None:
                    if piece is None:
                        break
                    raise self.bad_value(f"{name} has no room for {quoted(piece.text)}")
                if piece is not None:
                    self._store(array, place, brackets, self.value(piece, array.type))

    def _constants(self, type: Type) -> Iterator[tuple[int, Constant | None]]:
        """With their repeat counts, up to the next name or the end. None is a null value."""
        while (mark := self._peek_past()) not in "$&/" and not self._at_target(type):
            count, constant = self.repeat_count(), None
            if type.base != "CHARACTER" and (hollerith := self.match(_HOLLERITH)):
                start, self.position = self.position, self.position + int(hollerith[1])
                constant = Constant(self.record.ljust(self.position)[start : self.position], True)
            elif mark not in ",;":
                constant = self.constant(type)
            yield count, constant
            if self._peek_past() in ",;":
                self.position += 1

    def _pieces(self, constant: Constant | None, array: Array) -> list[Constant | None]:
        """Long text runs on through the elements of a numeric array."""
        size = self.codec.size_of(array.type)
        if constant is None or not constant.in_quotes or array.type.base == "CHARACTER":
            return [constant]
        text = constant.text if array.bounds else constant.text[:size]
        return [Constant(text[at : at + size], True) for at in range(0, len(text) or 1, size)]

    def value(self, constant: Constant, type: Type) -> Any:
        """Text in numbers is taken on any dialect, since old decks have titles so."""
        if constant.in_quotes:
            return self.codec.from_text(constant.text, type)
        return super().value(constant, type)

    def _places(self, name: str, array: Array, text: str | None) -> Iterator[tuple[int, ...]]:
        """A section stands for its elements, and one element for itself and all that follow."""
        if text is None:
            return array.subscripts()
        given = text.split(",")
        if len(given) == 1 and len(array.bounds) > 1 and ":" not in text:
            return islice(array.subscripts(), self._range(name, text, 1, array.size)[0] - 1, None)
        if len(given) != len(array.bounds):
            raise self.bad_value(f"{name} has {counted(len(array.bounds), 'subscript')}")
        ranges = [self._range(name, t, *b) for t, b in zip(given, array.bounds, strict=True)]
        if ":" in text:
            return (each[::-1] for each in product(*reversed(ranges)))
        first = tuple(each[0] for each in ranges)
        return dropwhile(first.__ne__, array.subscripts())

    def _range(self, name: str, text: str, low: int, high: int) -> range:
        if not (found := _BOUNDS.fullmatch("".join(text.split()))) or not found[0]:
            raise self.bad_value(f"{quoted(text)} is not a subscript of {name}")
        first = int(found[1] or low)
        last, step = int(found[3] or high) if found[2] else first, int(found[4] or 1)
        if not (low <= first <= high and low <= last <= high):
            raise self.bad_value(
                f"{name} has no subscript {text.strip()}; it runs from {low} to {high}"
            )
        return range(first, last + (1 if step > 0 else -1), step)

    def _store(
        self, array: Array, place: tuple[int, ...], substring: list[str], value: Any
    ) -> None:
        if not substring:
            store(array, place, value)
        elif columns := self._range(array.name, substring[0], 1, array.type.size):
            element = array if isinstance(array, Variable) else array.at(*place)
            element.part(columns[0], columns[-1]).value = value
