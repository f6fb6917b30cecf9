"""What a variable holds in place of a number: text, another type's word, or nothing yet.

A stand-in is copied like any value, at no cost to ordinary arithmetic. It becomes a number only
when an operation needs one.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from ...machines import Machine, Number
from ...machines.kernel.number import Deferred
from .types import Type

if TYPE_CHECKING:
    from .word_codec import Codec


class Half(NamedTuple):
    """One of the two words of a double, or of the four of a REAL*16."""

    double: Number
    which: int

    def is_followed_by(self, other: object) -> bool:
        """Whether the two make up the double again."""
        if not isinstance(other, Half):
            return False
        return other.double is self.double and (self.which, other.which) == (0, 1)


# A word of storage: unset, a value of one word, or as many characters as a word holds.
Cell = None | int | bool | Number | str | Half

_BINARY = ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow", "and", "or", "xor")
_RELATIONS = ("lt", "le", "gt", "ge", "eq", "ne")


class StandIn:
    """Every operator resolves the stand-in first."""

    __slots__ = ()

    def resolved(self) -> Any:
        raise NotImplementedError

    def __hash__(self) -> int:
        return id(self)


def _forward(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda self, *others: function(self.resolved(), *others)


def _reflected(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda self, other: function(other, self.resolved())


for _name in (*_BINARY, *_RELATIONS, "neg", "pos", "abs"):
    setattr(StandIn, f"__{_name}__", _forward(getattr(operator, f"__{_name}__")))
for _name in _BINARY:
    setattr(StandIn, f"__r{_name}__", _reflected(getattr(operator, f"__{_name}__")))
for _kind in (bool, int):
    setattr(StandIn, f"__{_kind.__name__}__", _forward(_kind))


class Unset(StandIn, Deferred):
    """A REAL or LOGICAL that nothing has set. Its first use gives a warning, and zero."""

    def __init__(self, codec: Codec, name: str, type: Type) -> None:
        self.codec, self.name, self.type = codec, name, type

    def resolved(self) -> Any:
        return self.codec.zero_for(self.name, self.type)

    def number(self, machine: Machine) -> Number:
        number: Number = self.resolved()
        return number


class UnsetInteger(StandIn, int):
    codec: Codec
    name: str
    type: Type

    def __new__(cls, codec: Codec, name: str, type: Type, value: int = 0) -> Self:
        self = super().__new__(cls, value)
        self.codec, self.name, self.type = codec, name, type
        return self

    def resolved(self) -> Any:
        return self.codec.zero_for(self.name, self.type)


class Stale(Unset):
    """A REAL or LOGICAL that an earlier call left in a local. Its first use gives a warning."""

    value: Any

    def resolved(self) -> Any:
        self.codec.doubt(self.name)
        return self.value


class StaleInteger(UnsetInteger):
    value: Any

    def resolved(self) -> Any:
        self.codec.doubt(self.name)
        return self.value


class Foreign(StandIn, Deferred):
    """A REAL or LOGICAL that holds text, or words that were stored as another type."""

    def __init__(self, codec: Codec, cells: tuple[Cell, ...], type: Type) -> None:
        self.codec, self.cells, self.type = codec, cells, type

    def resolved(self) -> Any:
        return self.codec.decode(self.cells, self.type)

    def number(self, machine: Machine) -> Number:
        number: Number = self.resolved()
        return number

    def _text_order(self, other: object) -> int | None:
        """Two texts differ as their words do, even where no number could hold a word."""
        if not (isinstance(other, Foreign) and self.is_text and other.is_text):
            return None
        mine, theirs = (list(map(self.codec.integer_of, each.cells)) for each in (self, other))
        return (mine > theirs) - (mine < theirs)

    @property
    def is_text(self) -> bool:
        return all(type(cell) is str for cell in self.cells)

    def __eq__(self, other: Any) -> bool:
        if (order := self._text_order(other)) is not None and other.type == self.type:
            return not order
        return bool(self.resolved() == other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __sub__(self, other: Any) -> Any:
        """FORTRAN IV compared texts by subtracting them."""
        if not self.codec.has_layout and (order := self._text_order(other)) is not None:
            return self.codec.number_type(self.type).convert(order)
        return self.resolved() - other

    __hash__ = StandIn.__hash__


class Carried(StandIn, int):
    """An INTEGER that holds a word of a real, on a machine that has no bits to give for it."""

    codec: Codec
    cell: Cell

    def __new__(cls, codec: Codec, cell: Cell) -> Carried:
        self = super().__new__(cls, 0)
        self.codec, self.cell = codec, cell
        return self

    def resolved(self) -> Any:
        return self.codec.integer_of(self.cell)


class Sized(int):
    """An INTEGER*2 or *8, which remembers its size for an A field or an unformatted record."""

    type: Type

    def __new__(cls, value: int, type: Type) -> Sized:
        self = super().__new__(cls, value)
        self.type = type
        return self
