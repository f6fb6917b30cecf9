"""A `Stochastic` run on the native engine. Where the lanes disagree, Python parts them."""

from collections.abc import Callable
from ctypes import POINTER, Structure, c_int64
from itertools import count
from typing import Annotated, Any

import numpy as np

from ...compiler.native.flat.memory_map import DOUBLE, SINGLE
from ...compiler.native.records.kernel_compiler import kernel_module
from ...compiler.native.records.kernel_language import Address, laid_out
from ...compiler.native.records.record_memory import RecordMemory
from ...compiler.native.records.record_pool import (
    CONVERT,
    DIVIDE,
    FIX,
    FLOAT,
    READ,
    UNDECIDED,
    WIDEN,
    Pool,
    Site,
    case_of,
)
from ...compiler.native.records.vector_loops import WIDTH
from ...compiler.native.refusals import Refused
from ...machines import Machine
from ..sampling.lanes import MOST_CONSTANTS, Lanes
from ..sampling.pairs import ZERO, Pair
from ..sampling.paths import FEWEST_LANES, MOST_FLOATS, Crowded
from ..sampling.random_rounding_machine import SURE_INTEGERS, Stochastic
from .lane_loops import Batch, LaneKernels, on_lanes

_LARGEST_INTEGER = 2**31 - 1
_FIRST_NAME = -10 * MOST_CONSTANTS  # of the numbers that errands read, which are of no step


@laid_out
class _Kept(Structure):
    """The integers among a precision's constants, which take no step."""

    is_full: int
    count: int
    integers: Annotated[list[int], c_int64 * MOST_CONSTANTS]  # in order


@laid_out
class _Path(Pool):
    """It counts steps. A mark says that a literal takes one, or that a divisor was all noise."""

    batch: Batch
    kept: Annotated[list[_Kept], POINTER(_Kept)]  # by tag
    sure_integers: int
    has_noise: int


def _is_kept(kept: _Kept, n: int) -> bool:
    low, high = 0, kept.count
    while low < high:
        middle = (low + high) >> 1
        if kept.integers[middle] < n:
            low = middle + 1
        else:
            high = middle
    return low < kept.count and kept.integers[low] == n


def operate(path: _Path, site: Site, out: Address, a: Address, b: Address, n: int) -> Address:
    operation, batch = site.operation, path.batch
    if operation == READ:
        path.count += site.mark
        return site.literal
    if operation != FLOAT or not _is_kept(path.kept[site.tag], n):
        if operation == FLOAT and not path.kept[site.tag].is_full:
            return None
        path.count += 1
    batch.step, batch.n = path.count, n
    if operation == CONVERT and site.tag == DOUBLE:
        operation = WIDEN
    if not on_lanes(case_of(operation, site.tag, site.detail), batch, out, a, b):
        return None
    is_noise = batch.most - batch.least > min(abs(batch.least), abs(batch.most))
    if operation == DIVIDE and is_noise and not site.mark:
        site.mark, path.has_noise = 1, 1
    return out


def decide(path: _Path, site: Site, a: Address, b: Address) -> int:
    batch = path.batch
    path.count += 1
    if not on_lanes(case_of(site.operation, site.tag, site.detail), batch, None, a, b):
        return UNDECIDED
    is_sure = site.operation != FIX or abs(batch.least) < path.sure_integers
    return int(batch.least) if batch.least == batch.most and is_sure else UNDECIDED


class _Kernels(LaneKernels):
    def takes(self, operation: int, tag: int, detail: int) -> bool:
        return super().takes(
            WIDEN if (operation, tag) == (CONVERT, DOUBLE) else operation, tag, detail
        )


class LanesMemory(RecordMemory):
    pool: _Path

    def __init__(self, arithmetic: Any, size: int, machine: Stochastic) -> None:
        super().__init__(arithmetic, size, machine)
        self._path, self._at = self.kinds[SINGLE].path, arithmetic.statements
        self._samples, self._names = self._path.group.samples, count(_FIRST_NAME, -1)
        self._parts = {tag: 1 if kind.grid.is_narrow else 2 for tag, kind in self.kinds.items()}
        self._records: list[tuple[int, int]] = []  # the tag and the address of each literal's
        self._constants = dict.fromkeys(self.kinds, 0)  # that the code knows of
        lanes, pool = len(self._samples), _Path(kept=(_Kept * (DOUBLE + 1))())
        pool.sure_integers = _sure_integers(machine.model)
        self.lay_out(pool, self._sizes(), MOST_FLOATS // lanes if lanes > FEWEST_LANES else None)
        self._take_keys()

    @classmethod
    def kernels_for(cls, machine: Any) -> LaneKernels:
        if machine.has_registers:
            raise Refused(f"it does not have the registers of {machine.model.name}")
        kinds = {SINGLE: machine.Single, DOUBLE: machine.Double}
        return _Kernels(kernel_module(operate, decide), kinds)

    def call(self, code: Callable[..., int], at: int) -> int:
        path, pool = self._path, self.pool
        self._follow_parting()
        for tag, kind in self.kinds.items():
            if len(kind.constants) != self._constants[tag]:
                self._take_constants(tag, kind)
        pool.count = pool.committed = path.step
        errand = code(*self.addresses, at)
        path.step = pool.committed
        if pool.has_noise:
            sites = enumerate(self.sites)
            path.group.noisy_divisions |= {
                self._at[n] for n, e in sites if e.mark and e.operation == DIVIDE
            }
            pool.has_noise = 0
        self.check_room()
        return errand

    def check_room(self) -> None:
        if self.pool.records > self.pool.room:
            raise Crowded

    # Numbers

    def record_of(self, number: Lanes) -> bytes:
        self._follow_parting()
        return self._record(self._tags[type(number)], number.pair)

    def _record(self, tag: int, pair: Pair) -> bytes:
        """Lanes that only fill the last vector repeat the last sample."""
        parts = np.empty((self._parts[tag], WIDTH * self.pool.batch.vectors))
        for part, lanes in zip(parts, pair, strict=False):
            part[: len(self._samples)] = lanes
        parts[:, len(self._samples) :] = parts[:, len(self._samples) - 1, None]
        return parts.reshape(len(parts), -1, WIDTH).swapaxes(0, 1).tobytes()

    def all_bits(self, cell: int) -> Any:
        self._follow_parting()
        return super().all_bits(cell)

    def number_of(self, kind: Any, record: bytes) -> Lanes:
        number: Lanes = object.__new__(kind)
        number.step = next(self._names)
        parts, lanes = self._parts[self._tags[kind]], len(self._samples)
        found = np.frombuffer(record).reshape(-1, parts, WIDTH).swapaxes(0, 1).reshape(parts, -1)
        high, *low = found[:, :lanes] if lanes > 1 else found[:, 0]
        self._path.values[number.step] = high, low[0] if low else ZERO
        return number

    def _take_constants(self, tag: int, kind: Any) -> None:
        """Once there is no room for more, any other literal takes a step each time."""
        kept, constants = self.pool.kept[tag], kind.constants
        integers = np.ctypeslib.as_array(kept.integers)
        for value in list(constants)[self._constants[tag] :]:
            if (tag, value) in self.literals:
                self._give(tag, value, constants[value].pair)
            if not isinstance(value, str) and value == int(value) and abs(value) <= 2**31:
                integers[kept.count] = int(value)
                kept.count += 1
        integers[: kept.count].sort(kind="stable")
        self._constants[tag], kept.is_full = len(constants), len(constants) >= MOST_CONSTANTS
        for own_tag, value in self.literals if kept.is_full else ():
            if own_tag == tag and value not in constants and (pair := kind.rounded_constant(value)):
                self._give(tag, value, pair)
                for site in self.literals[tag, value]:
                    self.sites[site].mark = 1

    def _give(self, tag: int, value: Any, pair: Pair) -> None:
        self._records.append((tag, self.give_literal((tag, value), self._record(tag, pair))))

    # Partings

    def _sizes(self) -> dict[int, int]:
        vectors = -(-len(self._samples) // WIDTH)
        return {tag: 8 * WIDTH * vectors * parts for tag, parts in self._parts.items()}

    def _take_keys(self) -> None:
        dice, batch, lanes = self._path.dice, self.pool.batch, len(self._samples)
        self._keys = np.pad(np.ravel(dice.keys), (0, -lanes % WIDTH), "edge")
        batch.vectors, batch.keys, batch.start = (
            len(self._keys) // WIDTH,
            self._keys.ctypes.data,
            dice.start,
        )

    def _follow_parting(self) -> None:
        """Move the lanes that have stayed to the start of each record."""
        if (samples := self._path.group.samples) is self._samples:
            return
        lanes = np.pad(np.searchsorted(self._samples, samples), (0, -len(samples) % WIDTH), "edge")
        vectors, places = (each.reshape(-1, 1, WIDTH) for each in divmod(lanes, WIDTH))
        floats = np.frombuffer(self.area)
        for tag, parts in self._parts.items():
            sources = ((vectors * parts + np.arange(parts)[:, None]) * WIDTH + places).ravel()
            literals = [address for own, address in self._records if own == tag]
            for address in (*self.addresses_of(tag), *literals):
                record = floats[(address - self.start) // 8 :]
                record[: len(sources)] = record[sources]
        self._samples = samples
        self._take_keys()
        for tag, size in self._sizes().items():
            self.pool.sizes[tag] = size


def _sure_integers(model: Machine) -> int:
    """The bound under which the machine makes an integer of a real in the usual way."""
    ends = (_LARGEST_INTEGER, -_LARGEST_INTEGER)
    is_usual = model.Double.format.bits > 31 and all(model.fix(model.double(n)) == n for n in ends)
    return _LARGEST_INTEGER if is_usual else SURE_INTEGERS
