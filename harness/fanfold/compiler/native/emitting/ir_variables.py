"""Loads, stores and addresses. Each checks its subscripts and its tags."""

from collections.abc import Sequence
from typing import Any

from ....machines.kernel.complex import Complex
from ....runtime.fortran import types
from ....runtime.fortran.types import Type
from ...typed import nodes as t
from ...typed.program import Symbol
from ..flat import memory_map as m
from ..refusals import NoCode
from .ir_integers import ONE, ZERO, Integers
from .ir_text import Cell, Text, Whole
from .traced_numbers import Traced, TracingMachine, Truth

_HELD = {types.INTEGER, types.LOGICAL, types.REAL, types.DOUBLE}
_HELD |= {types.COMPLEX, types.DOUBLE_COMPLEX}


class Variables:
    """A value is a `Whole`, a `Truth`, a `Traced`, or a `Complex` of two of those."""

    def __init__(self, text: Text, memory: m.MemoryMap, machine: TracingMachine) -> None:
        self.text, self.memory, self.machine = text, memory, machine
        self.integers = Integers(text, memory.dialect)
        machine.text = text

    def of(self, value: t.Expression) -> Any:
        raise NotImplementedError

    def whole(self, value: t.Expression) -> Whole:
        if not isinstance(found := self.of(value), Whole):
            raise NoCode
        return found

    def kind(self, type: Type) -> type[Traced]:
        return self.machine.Single if type.size == 4 else self.machine.Double

    def tag_of(self, type: Type) -> int:
        """Of a value, or of each part of a complex one."""
        if type not in _HELD:
            raise NoCode
        if type.base in ("INTEGER", "LOGICAL"):
            return m.WHOLE if type == types.INTEGER else m.TRUTH
        return self.kind(type.part if type.base == "COMPLEX" else type).tag

    def place(self, reference: t.Reference) -> m.Place:
        place = self.memory.places.get(reference.symbol)
        if place is None or reference.substring:
            raise NoCode
        return place

    # Values

    def load(self, reference: t.Reference) -> Any:
        type, place = reference.type, self.place(reference)
        tag = self.tag_of(type)
        if isinstance(place, m.Stored) and place.watch:
            self.text.require(self.text.value(f"icmp eq i64 {self.text.load(place.watch)}, 0"))
        parts = [self._load(cell, tag) for cell in self._cells(reference, place)]
        return Complex(*parts) if parts[1:] else parts[0]

    def _load(self, cell: Cell, tag: int) -> Any:
        text, machine = self.text, self.machine
        text.require(text.has_tag(cell, tag))
        if tag == m.WHOLE:
            return Whole(text.value(f"sext i32 {text.load(cell, 'i32')} to i64"))
        if tag == m.TRUTH:
            return Truth(text.value(f"icmp ne i64 {text.load(cell)}, 0"), machine)
        kind = machine.Single if tag == m.SINGLE else machine.Double
        return kind(machine.arithmetic.load(text, tag, cell))

    def store(self, reference: t.Reference, value: Any) -> None:
        type, place = reference.type, self.place(reference)
        tag, cells = self.tag_of(type), self._cells(reference, place)
        parts = [value.real, value.imag] if isinstance(value, Complex) else [value]
        if len(parts) != len(cells):
            raise NoCode
        for cell, part in zip(cells, parts, strict=True):
            self._store(cell, tag, part)
            if isinstance(place, m.Stored | m.Lent):
                self._claim(cell, tag, type.size // 4 // len(parts))
        self.unwatch(place)

    def _store(self, cell: Cell, tag: int, value: Any) -> None:
        text = self.text
        if isinstance(value, Whole) and tag == m.WHOLE:
            text.store(cell, self.integers.narrow(value).name)
        elif isinstance(value, Truth) and tag == m.TRUTH:
            text.store(cell, text.value(f"zext i1 {value.name} to i64"))
        elif isinstance(value, Traced) and tag == value.tag:
            self.machine.arithmetic.store(text, tag, cell, value.name)
        else:
            raise NoCode
        text.store_tag(cell, tag)

    def _claim(self, cell: Cell, tag: int, words: int) -> None:
        """A store into storage is Python's if it would cut a double in two."""
        text = self.text
        for edge in (cell, text.after(cell, words)):
            text.require(text.has_tag(edge, m.SECOND_WORD, "ne"))
        if words == 2:
            second = text.after(cell, 1)
            if tag == m.SINGLE:  # a machine of one precision would take a REAL here for a double
                with text.only_if(text.has_tag(cell, tag)):
                    text.require(text.has_tag(second, m.SECOND_WORD))
            text.store_tag(second, m.SECOND_WORD)

    def unwatch(self, place: m.Place | None) -> None:
        if isinstance(place, m.Stored) and place.watch:
            self.text.store(place.watch, 0)

    def renew(self, place: m.Place) -> None:
        if isinstance(place, m.Listed):
            self.text.unset(place.cell, place.count)
        elif isinstance(place, m.Stored):
            self.text.unset(place.cell, place.end - place.cell)
        else:  # Python makes it when it is first used
            self.text.store_tag(place.cell, m.UNSET)
            for field in (m.START, m.END, m.ALLOCATED):
                self.text.store(place.cell + field, 0)

    # Shapes

    def ends(self, symbol: Symbol, dimension: int) -> tuple[Whole, Whole]:
        """The lower and the upper bound."""
        place = self.memory.places[symbol]
        if not isinstance(place, m.Stored | m.Lent) or dimension > len(place.bounds):
            raise NoCode
        if isinstance(place, m.Stored):
            return Whole.of(place.bounds[dimension - 1][0]), Whole.of(
                place.bounds[dimension - 1][1]
            )
        if isinstance(place, m.Floating):
            self.text.require(self.text.has_tag(place.cell, m.OBJECT))
        low, high = place.bounds[dimension - 1]
        return self.whole(low), self.whole(high or low)

    # Addresses

    def _cells(self, reference: t.Reference, place: m.Place) -> list[Cell]:
        """Those of its parts. If a subscript is out of bounds, they are the first of all."""
        text, parts, words = self.text, m.parts_in(reference.type), reference.type.size // 4
        if reference.is_whole_array or parts != m.parts_in(place.type):
            raise NoCode
        cell: Cell = place.cell
        if isinstance(place, m.Listed):
            cell = self._in_lists(place, reference.subscripts)
        elif isinstance(place, m.Stored | m.Lent):
            at, start, end = self._address(place, reference.subscripts)
            cell = self._within(at, start, self.integers.sum(end, "-", Whole.of(words)))
        step = words // 2 if isinstance(place, m.Stored | m.Lent) else 1
        return [text.after(cell, n * step) for n in range(parts)]

    def _in_lists(self, place: m.Listed, subscripts: Sequence[t.Expression]) -> Cell:
        integers, cell = self.integers, Whole.of(place.cell)
        for each, size, stride in zip(subscripts, place.sizes, place.strides, strict=True):
            index = Whole(str(self._within(self.whole(each), ZERO, Whole.of(size))))
            cell = integers.sum(cell, "+", integers.product(index, Whole.of(stride)))
        return cell.name if cell.known is None else cell.known

    def _within(self, n: Whole, low: Whole, high: Whole) -> Cell:
        text, integers = self.text, self.integers
        if low.known is None or high.known is None:
            holds = text.both(integers.compare(">=", n, low), integers.compare("<=", n, high))
        elif high.known < low.known or not low.known <= (n.known or low.known) <= high.known:
            raise NoCode
        elif n.known is not None and n.known >= low.known:
            return n.known
        else:
            offset = integers.sum(n, "-", low).name
            holds = text.value(f"icmp ule i64 {offset}, {high.known - low.known}")
        text.require(holds)
        return text.select(holds, "i64", n.name, 0)

    def _address(
        self, place: m.Stored | m.Lent, subscripts: Sequence[t.Expression]
    ) -> tuple[Whole, Whole, Whole]:
        """Its cell, and those at which its storage starts and ends."""
        integers, step = self.integers, self.memory.dialect.characters
        if isinstance(place, m.Stored):
            if place.address % step:
                raise NoCode
            at, start, end = map(
                Whole.of, (place.cell + place.address // step, place.cell, place.end)
            )
            bounds = [(t.integer(low), t.integer(high)) for low, high in place.bounds]
        else:
            at, start, end = (Whole(self.text.load(place.cell + n), 40) for n in range(3))
            bounds = place.bounds  # type: ignore[assignment]
        if not subscripts:
            return at, start, end
        if place.type not in _HELD or len(subscripts) != len(bounds):
            raise NoCode
        offset = ZERO
        for n in reversed(range(len(bounds))):
            low, high = self.whole(bounds[n][0]), bounds[n][1]
            if n + 1 < len(bounds):
                if high is None:
                    raise NoCode
                extent = integers.sum(self.whole(high), "-", integers.sum(low, "-", ONE))
                offset = integers.product(offset, extent)
            offset = integers.sum(integers.sum(self.whole(subscripts[n]), "-", low), "+", offset)
        words = Whole.of(place.type.size // 4)
        return integers.sum(at, "+", integers.product(offset, words)), start, end

    def lend(self, argument: t.Reference, dummy: Symbol) -> None:
        """Give a dummy the address of a variable."""
        text, integers = self.text, self.integers
        place, lent = self.place(argument), self.memory.places[dummy]
        if not (isinstance(place, m.Stored | m.Lent) and type(lent) is m.Lent):
            raise NoCode
        at, start, end = self._address(place, argument.subscripts)
        at = integers.narrow(at) if argument.subscripts else at
        naming: object = self.memory.naming(place.name, place.type)
        if isinstance(place, m.Lent):
            text.require(integers.compare("!=", end, ZERO))
            if isinstance(place, m.Floating):
                naming = text.load(place.cell + m.NAMING)
            elif not (place.is_viewed and place.type.size):
                naming = text.load(place.cell + m.NAMING)
                if place.is_viewed:
                    raise NoCode
        elif argument.subscripts:
            self.unwatch(place)
        elif place.watch and not lent.is_viewed:  # the routine would be watching it too
            text.require(text.value(f"icmp eq i64 {text.load(place.watch)}, 0"))
        if lent.is_viewed and not lent.bounds:  # its storage might have to grow
            self.tag_of(lent.type)
            last = integers.sum(at, "+", Whole.of(lent.type.size // 4))
            text.require(integers.compare("<=", last, end))
            if place.type not in _HELD:
                raise NoCode
        for n, value in enumerate((at.name, start.name, end.name, naming)):
            text.store(lent.cell + n, value)
