"""Cells whose real numbers are records. A subclass says what a record is, for one run."""

from __future__ import annotations

import ctypes
import mmap
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ....machines import Machine, Number, Stop, faults
from ...typed.nodes import Origin
from ..flat.memory_map import DOUBLE, SINGLE, STALE
from ..hosting.shared_cells import Memory
from . import record_pool as p

CELL_WORDS = 3  # an integer, and the addresses of a single's record and of a double's
_SPARE_RECORDS = 8  # for the stores of one instruction, which looks for room only once


def slot_of(tag: int) -> int:
    return 1 + tag - SINGLE


def address_of(buffer: Any) -> int:
    return ctypes.addressof(ctypes.c_char.from_buffer(buffer))


class Call(NamedTuple):
    """A site, as it was compiled."""

    operation: int
    tag: int
    detail: int
    literal: Any
    formula: int  # the same for all that Python does in one instruction of its own
    origin: Origin


class Kernels:
    """The code for a kind of record: `operate`, `decide`, and whatever those call."""

    def __init__(self, *modules: str) -> None:
        self._modules = list(modules)

    def takes(self, operation: int, tag: int, detail: int) -> bool:
        """Asked of each operation of the program, before `modules`."""
        return True

    def modules(self) -> list[str]:
        return self._modules


class RecordMemory(Memory, ABC):
    most_passes = 1 << 13
    is_watching = False  # a whole power is then one operation, and an integer operand none

    def __init__(self, arithmetic: Any, size: int, machine: Machine) -> None:
        super().__init__(size, arithmetic)
        self.calls: list[Call] = arithmetic.calls
        self.kinds: dict[int, Any] = {
            tag: machine.Single if tag == SINGLE else machine.Double for tag in arithmetic.kinds
        }
        self._tags = {kind: tag for tag, kind in self.kinds.items()}
        self._places = arithmetic.places
        self.words = memoryview(self.bits.obj).cast("q")
        self.literals: dict[tuple[int, Any], list[int]] = {}  # the sites of each, by tag and value
        for site, call in enumerate(self.calls):
            if call.operation == p.READ:
                self.literals.setdefault((call.tag, call.literal), []).append(site)

    @classmethod
    @abstractmethod
    def kernels_for(cls, machine: Machine) -> Kernels: ...

    @abstractmethod
    def record_of(self, number: Any) -> bytes | None:
        """None if Python must hold it."""

    @abstractmethod
    def number_of(self, kind: Any, record: bytes) -> Number: ...

    def lay_out(self, pool: p.Pool, sizes: dict[int, int], room: int | None = None) -> None:
        """A subclass calls this once. Memory is only reserved, until it is used."""
        calls, stride = self.calls, max(sizes.values())
        self.pool, self.sites = pool, (p.Site * len(calls))(*[p.Site(*each[:3]) for each in calls])
        pool.sites, pool.stride = self.sites, stride  # type: ignore[assignment]
        for tag, size in sizes.items():
            pool.sizes[tag] = size
        pool.room = min(most := len(self.kinds) * len(self.tags), room or most)
        count = pool.room + self._places + len(calls) + _SPARE_RECORDS
        self.area = mmap.mmap(-1, count * stride, mmap.MAP_PRIVATE)
        self.start = pool.scratch = address_of(self.area)
        pool.store = self.start + self._places * stride
        self.words[slot_of(SINGLE)] = ctypes.addressof(pool)

    def release(self) -> None:
        """The run is over. The collector would leave its records for a long while."""
        self.area.madvise(mmap.MADV_DONTNEED)

    # Literals

    def give_literal(self, key: tuple[int, Any], record: bytes) -> int:
        """Gives its address."""
        address = self._new_record(key[0])
        self._write(address, record)
        for site in self.literals[key]:
            self.sites[site].literal = address
        return address

    def give_literals(self, record_of: Callable[[Any, Any], bytes | None]) -> None:
        """All but those with a fault, which Python is to meet each time."""
        for tag, value in self.literals:
            causes: list[str] = []
            try:
                with faults.listening(causes.append):
                    record = record_of(self.kinds[tag], value)
            except Stop:
                continue
            if record and not causes:
                self.give_literal((tag, value), record)

    # Cells

    def get(self, cell: int, tag: int) -> Any:
        if tag in (SINGLE, DOUBLE):
            return self.number_of(self.kinds[tag], self.all_bits(cell))
        return super().get(cell, tag)

    def all_bits(self, cell: int) -> Any:
        tag = self.tags[cell] & ~STALE
        start = self.words[CELL_WORDS * cell + slot_of(tag)] - self.start
        return self.area[start : start + self.pool.sizes[tag]]

    def put(self, cell: int, value: Any) -> None:
        if not ((tag := self._tags.get(type(value))) and (record := self.record_of(value))):
            return super().put(cell, value)
        if not self.words[slot := CELL_WORDS * cell + slot_of(tag)]:
            self.pool.records += 1
            self.check_room()
            self.words[slot] = self._new_record(tag)
        self.tags[cell] = tag
        return self._write(self.words[slot], record)

    def fill(self, start: int, count: int, value: Any) -> None:
        """No two cells may share a record."""
        for cell in range(start, start + count):
            self.put(cell, value)

    def addresses_of(self, tag: int) -> Iterator[int]:
        """Of the cells' records of that precision."""
        return filter(None, self.words[CELL_WORDS + slot_of(tag) :: CELL_WORDS])

    def check_room(self) -> None:
        """Raise something, if there are more records than the room that was asked for."""

    def _new_record(self, tag: int) -> int:
        pool = self.pool
        pool.used += (size := pool.sizes[tag])
        return int(pool.store + pool.used - size)

    def _write(self, address: int, record: bytes) -> None:
        self.area[(start := address - self.start) : start + len(record)] = record
