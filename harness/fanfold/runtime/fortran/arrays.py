"""Arrays and variables as views of storage, with the source's own subscripts."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate, product
from math import prod
from operator import mul
from typing import Any

from ...machines import Stop
from ...machines.kernel.complex import Complex
from .storage import REST, Storage
from .subscripts import Overrun, skip
from .types import Type

# An upper bound, a pair of bounds, or "*" for the last of a dummy array.
Dimension = int | str | tuple[int, int | str]

_MOST_VIEWS = 500  # that one storage remembers, since a routine asks for the same at every call


class Array:
    """`a[i, j]` is A(I,J). A subscript may pass its bound, but not the end of the storage.

    The subclasses look straight into the cells, and come here only when a cell does not hold a
    value of their own type.
    """

    __slots__ = (
        "address",
        "base",
        "bounds",
        "cells",
        "halves",
        "is_watched",
        "kind",
        "name",
        "step",
        "storage",
        "type",
    )

    def __init__(
        self, storage: Storage, address: int, name: str, type: Type, bounds: list[tuple[int, int]]
    ) -> None:
        self.storage, self.address, self.name, self.type = storage, address, name, type
        self.bounds, self.is_watched = bounds, False
        self.cells = storage.cells
        self.base, offset = divmod(address, storage.step)
        self.step = type.size >> 2
        self.kind = None if offset else storage.codec.kinds.get(type)
        self.halves = None if offset else storage.codec.halves.get(type)

    def view(self, name: str, type: Type, *dimensions: Dimension, at: int = 0) -> Array:
        """The same storage under another declaration, `at` so many characters further on."""
        if self.is_watched:
            self._stop_watching()
        storage = self.storage
        if not type.size:  # CHARACTER*(*)
            type = type * storage.codec.size_of(self.type)
        key = self.address + at, name, type, dimensions
        if (found := storage.views.get(key)) is None:
            if not dimensions and not self.address:  # a narrow variable given for a wide one
                storage.extend_to(storage.codec.size_of(type))
            if len(storage.views) > _MOST_VIEWS:
                storage.views.clear()
            found = storage.views[key] = lay_over(storage, *key)
        return found

    def watch(self) -> None:
        """Until a store may have been made, a load of what is there already gives a warning."""
        self.is_watched, self.kind, self.halves = True, None, None  # every access goes the slow way

    def _stop_watching(self) -> None:
        codec = self.storage.codec
        self.is_watched = False
        self.kind, self.halves = codec.kinds.get(self.type), codec.halves.get(self.type)

    def at(self, *subscripts: int) -> Variable:
        """An element as an argument. Its routine may take it for the start of an array."""
        if self.is_watched:
            self._stop_watching()
        storage, address = self.storage, self._address_of(subscripts)
        if storage.places:
            storage, address = storage.reached(address)
        return Variable(storage, address, self.name, self.type, [])

    def __getitem__(self, subscripts: Any) -> Any:
        return self._load(subscripts if type(subscripts) is tuple else (subscripts,))

    def __setitem__(self, subscripts: Any, value: Any) -> None:
        self._store(subscripts if type(subscripts) is tuple else (subscripts,), value)

    @property
    def size(self) -> int:
        """The number of elements declared."""
        return prod(max(high - low + 1, 0) for low, high in self.bounds)

    def subscripts(self) -> Iterator[tuple[int, ...]]:
        """Of every element, in the order of storage."""
        ranges = [range(low, high + 1) for low, high in reversed(self.bounds)]
        return (each[::-1] for each in product(*ranges))

    def __iter__(self) -> Iterator[Any]:
        return map(self._load, self.subscripts())

    def fill(self, *values: Any, after: int = 0, step: int = 1) -> None:
        """Set elements in the order of storage: the first ones, or those `after` so many."""
        if self.is_watched:
            self._stop_watching()
        size = self.storage.codec.size_of(self.type)
        self.storage.extend_to(self.address + (after + (len(values) - 1) * step + 1) * size)
        for n, value in enumerate(values):
            self.storage.store(self.address + (after + n * step) * size, self.type, value)

    def text(self) -> str:
        """The characters from here to the end of the storage, as a FORMAT in an array needs."""
        storage, parts = self.storage, []
        try:
            for address in range(self.address, storage.size, storage.step):
                parts.append(storage.text(address, min(storage.step, storage.size - address)))
        except Stop:  # numbers without bits follow the text
            pass
        return "".join(parts)

    def _load_at(self, at: int, subscripts: tuple[int, ...]) -> Any:
        """The element at a cell that holds no whole value of the type. A COMPLEX's never does."""
        if self.halves and 0 <= at <= len(self.cells) - self.step:
            real, imag = self.cells[at], self.cells[at + self.step // 2]
            if type(real) is self.halves is type(imag):
                return Complex(real, imag)
        return self._load(subscripts)

    def _store_at(self, at: int, subscripts: tuple[int, ...], value: Any) -> None:
        """A COMPLEX, and the first value of a word, need no more than the cells."""
        cells = self.cells
        if 0 <= at <= len(cells) - self.step:
            if self.halves and type(value) is Complex:
                real, imag, second = value.real, value.imag, at + self.step // 2
                is_held = type(cells[at]) is type(cells[second]) is self.halves
                if is_held and type(real) is type(imag) is self.halves:
                    cells[at], cells[second] = real, imag
                    return
            elif type(value) is self.kind and cells[at] is cells[at + self.step - 1] is None:
                cells[at : at + self.step] = (value, REST)[: self.step]
                return
        self._store(subscripts, value)

    def _load(self, subscripts: tuple[int, ...]) -> Any:
        if self.storage.places and (far := self._elsewhere(subscripts)):
            return far.value
        if (address := self._inside(subscripts)) is None:
            return self.storage.codec.unset(f"a word outside of {self.name}", self.type)
        if self.is_watched:
            self._stop_watching()
            if self.cells[address // self.storage.step] is not None:
                self.storage.codec.doubt(self.name)
        return self.storage.load(address, self.type, self.name)

    def _elsewhere(self, subscripts: tuple[int, ...]) -> Variable | None:
        storage, address = self.storage.reached(self._address_of(subscripts))
        return (
            None
            if storage is self.storage
            else Variable(storage, address, self.name, self.type, [])
        )

    def _store(self, subscripts: tuple[int, ...], value: Any) -> None:
        if self.storage.places and (far := self._elsewhere(subscripts)):
            far.value = value
            return
        if self.is_watched:
            self._stop_watching()
        if (address := self._inside(subscripts)) is not None:
            self.storage.store(address, self.type, value)

    def _address_of(self, subscripts: tuple[int, ...]) -> int:
        address, stride = self.address, self.storage.codec.size_of(self.type)
        for subscript, (low, high) in zip(subscripts, self.bounds, strict=False):
            address += (subscript - low) * stride
            stride *= high - low + 1
        return address

    def _inside(self, subscripts: tuple[int, ...]) -> int | None:
        """The address; or None for one outside the storage, if the user lets the run go on."""
        address, storage = self._address_of(subscripts), self.storage
        if 0 <= address <= len(self.cells) * storage.step - storage.codec.size_of(self.type):
            return address
        if not storage.codec.skips_overruns:
            raise Overrun(self, subscripts, address >= 0)
        skip(self.name)
        return None


class Variable(Array):
    """A scalar that has an address: one in an EQUIVALENCE, or an argument passed by reference."""

    __slots__ = ()

    @property
    def value(self) -> Any:
        try:
            if self.base >= 0 and type(value := self.cells[self.base]) is self.kind:
                return value
        except IndexError:
            pass
        return self._load_at(self.base, ())

    @value.setter
    def value(self, value: Any) -> None:
        try:
            if self.base >= 0 and type(self.cells[self.base]) is self.kind is type(value):
                self.cells[self.base] = value
                return
        except IndexError:
            pass
        self._store_at(self.base, (), value)

    def part(self, first: int, last: int | None = None) -> Variable:
        """A substring."""
        size = (self.type.size if last is None else last) - first + 1
        address = self.address + first - 1
        return Variable(self.storage, address, self.name, self.type * max(size, 0), [])


class _Vector(Array):
    __slots__ = ()

    def __getitem__(self, i: int) -> Any:
        at = self.base + i * self.step
        try:
            if at >= 0 and type(value := self.cells[at]) is self.kind:
                return value
        except IndexError:
            pass
        return self._load_at(at, (i,))

    def __setitem__(self, i: int, value: Any) -> None:
        at = self.base + i * self.step
        try:
            if at >= 0 and type(self.cells[at]) is self.kind is type(value):
                self.cells[at] = value
                return
        except IndexError:
            pass
        self._store_at(at, (i,), value)


class _Matrix(Array):
    __slots__ = ("stride",)
    stride: int

    def __getitem__(self, subscripts: tuple[int, int]) -> Any:
        i, j = subscripts
        at = self.base + i * self.step + j * self.stride
        try:
            if at >= 0 and type(value := self.cells[at]) is self.kind:
                return value
        except IndexError:
            pass
        return self._load_at(at, subscripts)

    def __setitem__(self, subscripts: tuple[int, int], value: Any) -> None:
        i, j = subscripts
        at = self.base + i * self.step + j * self.stride
        try:
            if at >= 0 and type(self.cells[at]) is self.kind is type(value):
                self.cells[at] = value
                return
        except IndexError:
            pass
        self._store_at(at, subscripts, value)


class _Block(Array):
    """Three dimensions or more."""

    __slots__ = ("strides",)
    strides: list[int]

    def __getitem__(self, subscripts: tuple[int, ...]) -> Any:
        at = sum(map(mul, subscripts, self.strides), self.base)
        if 0 <= at < len(self.cells) and type(value := self.cells[at]) is self.kind:
            return value
        return self._load_at(at, subscripts)

    def __setitem__(self, subscripts: tuple[int, ...], value: Any) -> None:
        at = sum(map(mul, subscripts, self.strides), self.base)
        if 0 <= at < len(self.cells) and type(self.cells[at]) is self.kind is type(value):
            self.cells[at] = value
        else:
            self._store_at(at, subscripts, value)


def bounds_of(dimensions: tuple[Dimension, ...]) -> list[tuple[int, int]]:
    pairs = [each if isinstance(each, tuple) else (1, each) for each in dimensions]
    return [(low, low if isinstance(high, str) else high) for low, high in pairs]


def lay_over(
    storage: Storage, address: int, name: str, type: Type, dimensions: tuple[Dimension, ...]
) -> Array:
    if not dimensions:
        return Variable(storage, address, name, type, [])
    bounds = bounds_of(dimensions)
    if len(bounds) == 1:
        vector = _Vector(storage, address, name, type, bounds)
        vector.base -= bounds[0][0] * vector.step
        return vector
    if len(bounds) == 2:
        matrix = _Matrix(storage, address, name, type, bounds)
        (low, high), (first_column, _) = bounds
        matrix.stride = (high - low + 1) * matrix.step
        matrix.base -= low * matrix.step + first_column * matrix.stride
        return matrix
    block = _Block(storage, address, name, type, bounds)
    extents = [high - low + 1 for low, high in bounds[:-1]]
    block.strides = list(accumulate(extents, mul, initial=block.step))
    block.base -= sum(map(mul, (low for low, _ in bounds), block.strides))
    return block
