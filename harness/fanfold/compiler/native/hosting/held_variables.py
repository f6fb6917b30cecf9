"""Each variable as the faithful Python has it: `held` is its value, its lists, or its array."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from itertools import chain
from typing import Any

from ....machines.kernel.complex import Complex
from ....runtime.fortran.arrays import Array, lay_over
from ....runtime.fortran.standins import Stale, StaleInteger
from ....runtime.fortran.storage import Storage
from ....runtime.fortran.types import Type
from ....runtime.fortran.word_codec import Codec
from ...typed.program import Routine
from ..flat import memory_map as m
from ..refusals import Abandoned
from .frames import Frames
from .heap import Heap
from .held_addresses import HeldDimmed, HeldDummy, HeldFloating
from .shared_cells import Cells, Memory


class Holdings(dict[int, Any]):
    """By the numbers that the errands have for them. Each is made when it is first asked for."""

    def __init__(
        self, map: m.MemoryMap, places: list[m.Place], memory: Memory, codec: Codec, frames: Frames
    ):
        self.map, self.places, self.memory, self.codec = map, places, memory, codec
        self.namings = list(map.namings)
        self._numbers = dict(map.namings)
        self._storages: dict[int, Storage] = {}
        self.heap, self._frames = Heap(memory, map.size, self._sweep), frames
        self._pointers = [e for e in places if isinstance(e, m.Lent | m.Dimmed)]
        self.floating: list[HeldFloating] = []  # those that have been asked for

    def __missing__(self, number: int) -> Any:
        place = self.places[number]
        found = self[number] = _HOLDERS[type(place)](self, place)
        return found

    def storage(self, start: int) -> Storage:
        if (storage := self._storages.get(start)) is None:
            storage = self._storages[start] = Storage(self.codec)
            storage.size = self.map.storages[start]
            count = -(-storage.size // storage.step)
            storage.cells = Cells(self.memory, start, count, self.codec.has_layout)  # type: ignore[assignment]
        return storage

    def moved(self, array: Array) -> None:
        """It has fresh storage, which goes to the heap. Each name for it is to show where."""
        storage = array.storage
        if type(storage.cells) is list:
            start = self.heap.take(count := len(storage.cells))
            storage.cells = array.cells = Cells(self.memory, start, count, self.codec.has_layout)  # type: ignore[assignment]
            self._storages[start] = storage
        objects = self.memory.objects
        for each in self.floating:
            if objects.get(each.place.cell) is array:
                each.show()

    def show_again(self, routine: Routine) -> None:
        """An inner call of the routine may have moved what the outer one has."""
        for each in self.floating:
            if each.place.owner is routine:
                each.show()

    def _sweep(self) -> None:
        bits, objects, starts = self.memory.bits, self.memory.objects, set[int]()
        fields = (bits[e.cell + (m.START if isinstance(e, m.Lent) else 0)] for e in self._pointers)
        held = (objects.get(each.cell) for each in self._pointers)
        for each in chain(fields, held, self._frames.contents()):
            if isinstance(each, Array) and isinstance(each.cells, Cells):
                each = each.cells.start
            if type(each) is int:
                starts.add(each)
        for start in self.heap.keep_only(starts):
            self._storages.pop(start, None)

    def naming(self, name: str, type: Type) -> int:
        if (name, type) not in self._numbers:
            self._numbers[name, type] = len(self.namings)
            self.namings.append((name, type))
        return self._numbers[name, type]

    def value(self, cell: int, name: str, type: Type) -> Any:
        """A plain one."""
        if type.base == "COMPLEX":
            return Complex(*(self.value(cell + n, name, type.part) for n in (0, 1)))
        tag = self.memory.tags[cell]
        if 0 < tag < m.STALE:
            return self.memory.get(cell, tag)
        if not tag:
            return self.codec.unset(name, type)
        value = self.memory.get(cell, tag - m.STALE)
        type = self.codec.type_of(value)
        is_whole = tag - m.STALE == m.WHOLE
        stale = (
            StaleInteger(self.codec, name, type, value)
            if is_whole
            else Stale(self.codec, name, type)
        )
        stale.value = value
        return stale

    def set(self, cell: int, type: Type, value: Any) -> None:
        if type.base != "COMPLEX":
            return self.memory.put(cell, value)
        if not isinstance(value, Complex):
            raise Abandoned("a COMPLEX is given another type")
        self.memory.put(cell, value.real)
        return self.memory.put(cell + 1, value.imag)


class _Plain:
    def __init__(self, holdings: Holdings, place: m.Plain) -> None:
        self._holdings, self._place = holdings, place

    @property
    def held(self) -> Any:
        place = self._place
        return self._holdings.value(place.cell, place.name, place.type)

    @held.setter
    def held(self, value: Any) -> None:
        self._holdings.set(self._place.cell, self._place.type, value)


class _Rows(list[Any]):
    """A list in name, since the run time tells arrays apart so. Its items are in the cells."""

    def __init__(self, holdings: Holdings, place: m.Listed, cell: int = 0, depth: int = 0) -> None:
        self._holdings, self._place, self._depth = holdings, place, depth
        start, stride = cell or place.cell, place.strides[depth]
        self._cells = range(start, start + (place.sizes[depth] + 1) * stride, stride)

    @property
    def held(self) -> _Rows:
        return self

    def __len__(self) -> int:
        return len(self._cells)

    def __iter__(self) -> Iterator[Any]:
        return map(self._item, self._cells)

    def __getitem__(self, at: Any) -> Any:
        if type(at) is slice:
            return list(map(self._item, self._cells[at]))
        return self._item(self._cells[operator.index(at)])

    def __setitem__(self, at: Any, value: Any) -> None:
        is_slice = type(at) is slice
        cells = self._cells[at] if is_slice else [self._cells[operator.index(at)]]
        for cell, each in zip(cells, value if is_slice else [value], strict=True):
            self._holdings.set(cell, self._place.type, each)

    def _item(self, cell: int) -> Any:
        place = self._place
        if self._depth + 1 < len(place.sizes):
            return _Rows(self._holdings, place, cell, self._depth + 1)
        return self._holdings.value(cell, place.name, place.type)


class _Stored:
    def __init__(self, holdings: Holdings, place: m.Stored) -> None:
        storage = holdings.storage(place.cell)
        self.held = lay_over(storage, place.address, place.name, place.type, tuple(place.bounds))
        if place.watch:
            _share_watch(self.held, holdings.memory.bits, place.watch)


def _share_watch(array: Array, bits: memoryview, cell: int) -> None:
    """Keep `is_watched` in a cell, where the code sets and clears it."""

    def unless_watched(usual: object) -> property:
        return property(lambda _: None if bits[cell] else usual, lambda *_: None)

    members = {
        "__slots__": (),
        "is_watched": property(
            lambda _: bool(bits[cell]), lambda _, on: bits.__setitem__(cell, on)
        ),
        "kind": unless_watched(array.kind),
        "halves": unless_watched(array.halves),
    }
    array.__class__ = type(type(array).__name__, (type(array),), members)


_HOLDERS: dict[type, Any] = {m.Plain: _Plain, m.Listed: _Rows, m.Stored: _Stored}
_HOLDERS |= {m.Lent: HeldDummy, m.Floating: HeldFloating, m.Dimmed: HeldDimmed}
