"""The code's memory, as the values that Python's run time knows."""

import ctypes
import mmap
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from ....runtime.fortran.standins import Half
from ....runtime.fortran.storage import REST
from ..arithmetic.interface import Arithmetic
from ..flat.memory_map import DOUBLE, OBJECT, SECOND_WORD, SINGLE, TRUTH, UNSET, WHOLE
from ..refusals import Abandoned

_MARGIN = 8  # cells past the last, at whose tags a store looks


class Memory:
    most_passes = 1 << 19  # between two returns to Python, which is when it sees a Ctrl-C

    def __init__(self, size: int, arithmetic: Arithmetic) -> None:
        words = arithmetic.cell_words
        sizes = ((size + _MARGIN) * width for width in (8 * words, 1))
        areas = [mmap.mmap(-1, each, access=mmap.ACCESS_COPY) for each in sizes]  # a fork's own
        self.addresses = [ctypes.addressof(ctypes.c_char.from_buffer(each)) for each in areas]
        self.raw, self.tags = memoryview(areas[0]), memoryview(areas[1])
        whole = self.raw.cast("q")
        self.bits, self._upper = whole[::words], whole[1::2] if words == 2 else None
        self.objects: dict[int, Any] = {}
        self._packed, self._unpacked = arithmetic.packed, arithmetic.unpacked
        self._number_tags = {kind: tag for tag, kind in arithmetic.kinds.items()}

    def call(self, code: Callable[..., int], at: int) -> int:
        """Run a routine's code on these cells."""
        return code(*self.addresses, at)

    def get(self, cell: int, tag: int) -> Any:
        if tag == WHOLE:
            return self.bits[cell]
        if tag in (SINGLE, DOUBLE):
            return self._unpacked(tag, self.all_bits(cell))
        if tag == OBJECT:
            return self.objects[cell]
        return None if tag == UNSET else bool(self.bits[cell]) if tag == TRUTH else REST

    def all_bits(self, cell: int) -> int:
        if self._upper is None:
            return self.bits[cell]
        return (self._upper[cell] << 64) | (self.bits[cell] % 2**64)

    def put(self, cell: int, value: Any) -> None:
        kind = type(value)
        if kind is int and -0x80000000 <= value <= 0x7FFFFFFF:
            self.tags[cell], self.bits[cell] = WHOLE, value
        elif kind in self._number_tags and (bits := self._packed(value)) is not None:
            if self._upper is not None:
                self._upper[cell], bits = bits >> 64, (bits + 2**63) % 2**64 - 2**63
            self.tags[cell], self.bits[cell] = self._number_tags[kind], bits
        elif kind is bool:
            self.tags[cell], self.bits[cell] = TRUTH, value
        else:
            self.tags[cell], self.objects[cell] = OBJECT, value

    def fill(self, start: int, count: int, value: Any) -> None:
        self.put(start, value)
        width, end = self.raw.nbytes // len(self.tags), start + count
        self.tags[start:end] = bytes([self.tags[start]]) * count
        first = bytes(self.raw[width * start : width * (start + 1)])
        self.raw[width * start : width * end] = first * count
        if self.tags[start] == OBJECT:
            self.objects.update(dict.fromkeys(range(start, end), value))


class Cells:
    """Stands for the list that a `Storage` has."""

    def __init__(self, memory: Memory, start: int, count: int, has_layout: bool) -> None:
        self.memory, self.start, self._has_layout = memory, start, has_layout
        self._cells = range(start, start + count)
        self._double: tuple[object, Any] = None, None

    def __len__(self) -> int:
        return len(self._cells)

    def __iter__(self) -> Iterator[Any]:
        return map(self._get, self._cells)

    def __getitem__(self, at: Any) -> Any:
        if type(at) is slice:
            return list(map(self._get, self._cells[at]))
        return self._get(self._cells[at])

    def __setitem__(self, at: Any, value: Any) -> None:
        if type(at) is not slice:
            return self._put(self._cells[at], value)
        if len(cells := self._cells[at]) != len(value):
            raise Abandoned("a store runs past the end of its storage")
        for cell, each in zip(cells, value, strict=True):
            self._put(cell, each)
        return None

    def extend(self, more: Iterable[Any]) -> None:
        for _ in more:
            raise Abandoned("an argument is narrower than its dummy")

    def _get(self, cell: int) -> Any:
        memory = self.memory
        tag = memory.tags[cell]
        if memory.tags[cell + 1] != SECOND_WORD or tag == OBJECT:
            return memory.get(cell, tag)
        if self._double[0] != (
            key := (cell, memory.all_bits(cell))
        ):  # its halves must be of one object
            self._double = key, memory.get(cell, tag)
        return self._double[1]

    def _put(self, cell: int, value: Any) -> None:
        if value is None or value is REST:
            self.memory.tags[cell] = UNSET if value is None else SECOND_WORD
        elif type(value) is Half and not self._has_layout:
            raise Abandoned("a double is cut in two, on a machine that has no bits for it")
        else:
            self.memory.put(cell, value)
