"""The variables whose cells only say where their storage is."""

from __future__ import annotations

from itertools import chain
from math import prod
from typing import TYPE_CHECKING, Any

from ....runtime.fortran.arrays import Array, Variable, lay_over
from ....runtime.fortran.storage import Storage
from ...typed import nodes as t
from ..flat import memory_map as m
from ..refusals import Abandoned
from .shared_cells import Cells

if TYPE_CHECKING:
    from .held_variables import Holdings


class HeldDummy:
    """Python keeps the argument too, for when the cells cannot say where it is."""

    def __init__(self, holdings: Holdings, place: m.Lent) -> None:
        self._holdings, self.place = holdings, place

    @property
    def held(self) -> Array:
        holdings, place = self._holdings, self.place
        at, start, end, naming = holdings.memory.bits[place.cell : place.cell + 4]
        if end:
            storage = holdings.storage(start)
            given: Array = Variable(
                storage, (at - start) * storage.step, *holdings.namings[naming], []
            )
        elif holdings.memory.tags[place.cell] != m.OBJECT:
            raise Abandoned(f"{place.name} is used before an ENTRY has supplied it")
        else:
            given = holdings.memory.objects[place.cell]
        if not place.is_viewed:
            return given
        bounds = [(self._bound(low), self._bound(high)) for low, high in place.bounds]
        return given.view(place.name, place.type, *bounds)

    @held.setter
    def held(self, given: Array) -> None:
        place = self.place
        if place.is_viewed:  # a scalar's view may make the storage grow
            given.view(place.name, place.type, *[1] * len(place.bounds))
        self._holdings.memory.put(place.cell, given)
        self._point_to(given)

    def _point_to(self, given: Array) -> None:
        holdings, storage = self._holdings, given.storage
        words, offset = divmod(given.address, storage.step)
        cells, fields = storage.cells, (0, 0, 0, 0)
        if isinstance(cells, Cells) and not (offset or given.is_watched or words >> 31):
            naming = holdings.naming(given.name, given.type)
            fields = cells.start + words, cells.start, cells.start + len(cells), naming
        for n, field in enumerate(fields):
            holdings.memory.bits[self.place.cell + n] = field

    def _bound(self, bound: t.Expression | None) -> Any:
        if not isinstance(bound, t.Reference):
            return bound.value if isinstance(bound, t.Constant) else "*"
        place = self._holdings.map.places[bound.symbol]
        return self._holdings.value(place.cell, place.name, place.type)


class HeldFloating(HeldDummy):
    """One array for all who have it, as in Python. Its cells only show the code where it is."""

    place: m.Floating

    def __init__(self, holdings: Holdings, place: m.Floating) -> None:
        super().__init__(holdings, place)
        holdings.floating.append(self)

    @property
    def held(self) -> Array:
        memory = self._holdings.memory
        if memory.tags[self.place.cell] != m.OBJECT:
            self.held = self._first()
        array: Array = memory.objects[self.place.cell]
        return array

    @held.setter
    def held(self, given: Array) -> None:
        self._holdings.memory.put(self.place.cell, given)
        if type(given.cells) is list:
            self._holdings.moved(given)
        else:
            self.show()

    def _first(self) -> Array:
        holdings, place, first = self._holdings, self.place, self.place.first
        if first.cell:
            storage = holdings.storage(first.cell)
        else:
            count = prod(high - low + 1 for low, high in first.bounds)
            storage = Storage(holdings.codec, count * holdings.codec.size_of(place.type))
        return lay_over(storage, first.address, first.name, place.type, tuple(first.bounds))

    def show(self) -> None:
        place, memory = self.place, self._holdings.memory
        if memory.tags[place.cell] != m.OBJECT:
            return
        array: Array = memory.objects[place.cell]
        is_text = array.type.base == place.type.base == "CHARACTER"
        if len(array.bounds) != len(place.bounds) or not (is_text or array.type == place.type):
            raise Abandoned(f"{place.name} is given an array of another type or rank")
        self._point_to(array)
        memory.bits[place.cell + m.ALLOCATED] = array.storage.is_allocated
        for cell, end in enumerate(chain(*array.bounds), place.cell + m.ALLOCATED + 1):
            memory.put(cell, end)


class HeldDimmed:
    def __init__(self, holdings: Holdings, place: m.Dimmed) -> None:
        self._holdings, self._place = holdings, place

    @property
    def held(self) -> Any:
        return self._holdings.memory.objects[self._place.cell]

    @held.setter
    def held(self, array: Any) -> None:
        self._holdings.memory.put(self._place.cell, array)
        array.show_at(self._holdings, self._place)
