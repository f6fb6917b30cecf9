"""`apportion`, as a kernel on a native run's tape."""

import ctypes
import math
import mmap
from collections import Counter
from ctypes import POINTER, Structure
from decimal import Decimal
from functools import cache
from typing import Annotated, Any

from ...compiler.native.records.kernel_compiler import kernel_module
from ...compiler.native.records.kernel_language import laid_out, log10
from ...compiler.native.refusals import Abandoned
from ..blame.shares import NOTABLE_DIGITS, SURE_DIGITS, Share, Shares, telling
from ..blame.tape import Note, Recorder
from ..shared_digits import magnitude
from .native_tape import RowTape
from .tape_kernels import FIRST_IN_SUM, LEADS, SECOND_IN_SUM, UNDERFLOWS, Row

_REACHED, _FINISHED_SUM = 1, 2
_ADDS_UP = 1e-6  # of the shares' sizes: how near to the figure's error their sum must be


@laid_out
class _Line(Structure):
    weight: float
    marks: int


@laid_out
class _Share(Structure):
    error: float
    gross: float
    roundings: int
    underflows: int
    cancelled: float
    through_sums: float
    gain: float
    largest_gain: float
    first_weight: float
    last_weight: float


@laid_out
class _Site(Structure):
    share: int
    passes: int


@laid_out
class _Reading(Structure):
    line: int  # the next to be read
    lines: Annotated[list[_Line], POINTER(_Line)]
    sites: Annotated[list[_Site], POINTER(_Site)]
    shares: Annotated[list[_Share], POINTER(_Share)]
    size: float
    held: float
    # The main path: its next line, the true figure's size, and its last site and sensitivity.
    next: int
    true_size: float
    last: int
    before: float


def _magnitude(x: float) -> float:
    return log10(abs(x))


def read_back(reading: _Reading, rows: Annotated[list[Row], POINTER(Row)], count: int) -> None:
    for n in range(count):
        row, line = rows[count - 1 - n], reading.lines[reading.line]
        if line.marks:
            share, weight = reading.shares[reading.sites[row.site].share], line.weight
            if row.local:
                share.error += weight * row.local
                share.gross += abs(weight * row.local)
                share.roundings += 1
                share.underflows += bool(row.marks & UNDERFLOWS)
            if line.marks & _FINISHED_SUM and row.term and weight:
                _note_cancellation(reading, share, row, weight)
            if reading.line == reading.next:
                _take(reading, share, row, weight)
            _pass_on(reading, row.first, weight * row.first_slope, row.marks & FIRST_IN_SUM)
            _pass_on(reading, row.second, weight * row.second_slope, row.marks & SECOND_IN_SUM)
        reading.line -= 1


def _pass_on(reading: _Reading, operand: int, weight: float, is_in_sum: int) -> None:
    if operand:
        reading.lines[operand].weight += weight
        reading.lines[operand].marks |= _REACHED if is_in_sum else _FINISHED_SUM


def _note_cancellation(reading: _Reading, share: _Share, row: Row, weight: float) -> None:
    felt = _magnitude(row.term * weight) - reading.size
    if felt > share.cancelled or felt >= NOTABLE_DIGITS:
        value = row.shadow + row.deviation
        is_zero = abs(value) <= 1e-9 * abs(row.shadow)
        in_sum = _magnitude(row.term) - _magnitude(row.deviation if is_zero else value)
        cancelled = min(min(in_sum, felt), reading.held)
        share.cancelled = max(share.cancelled, cancelled)
        if cancelled >= NOTABLE_DIGITS:
            share.through_sums += weight * row.deviation


def _take(reading: _Reading, share: _Share, row: Row, weight: float) -> None:
    reading.next = row.first if row.marks & LEADS else 0
    if weight and row.shadow:
        sensitivity = max(_magnitude(weight) + _magnitude(row.shadow) - reading.true_size, 0.0)
        if reading.last >= 0:
            site, gain = reading.sites[reading.last], sensitivity - reading.before
            later = reading.shares[site.share]
            later.gain += gain
            later.largest_gain, later.last_weight = max(later.largest_gain, gain), weight
            site.passes += 1
        if not share.first_weight:
            share.first_weight, share.last_weight = weight, weight
        reading.last, reading.before = row.site, sensitivity


@cache
def _reader() -> tuple[Any, Any]:
    """The function lasts as long as its code does."""
    from ...compiler.native.hosting.machine_code import MachineCode

    code = MachineCode("", [kernel_module(read_back)])
    signature = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int64)
    return code, code.function(read_back.__name__, signature)


def apportion_natively(recorder: Recorder, figure: Note, held: float) -> Shares:
    tape: RowTape = recorder.tape
    numbers = {each: n for n, each in enumerate(dict.fromkeys(recorder.statements))}
    sites = (_Site * len(recorder.statements))(*[_Site(numbers[e]) for e in recorder.statements])
    found = (_Share * len(numbers))()
    reading = _Reading(tape.state.count, None, sites, found, last=-1, held=held)
    reading.size, reading.true_size = (
        magnitude(figure.value or figure.shadow),
        magnitude(figure.shadow),
    )
    reading.next = figure.line if figure.shadow else 0
    _read(tape, reading, figure.line)

    doubt = sum(_ADDS_UP * abs(each.error) + each.gross / 10**SURE_DIGITS for each in found)
    if not abs(sum(each.error for each in found) - float(figure.deviation)) <= doubt < math.inf:
        raise Abandoned("floats are too short for this figure's errors")
    # Each pass of an operation was made either by the code or by an errand.
    passes: Counter[tuple[int, bool]] = Counter()
    for n, site in enumerate(sites):
        key = site.share, n in tape.formula_sites
        passes[key] = max(passes[key], site.passes)
    return telling(
        {s: _share(found[n], passes[n, True] + passes[n, False]) for s, n in numbers.items()}
    )


def _read(tape: RowTape, reading: _Reading, figure: int) -> None:
    """Only the pages of weights that are still to be read take memory."""
    area = mmap.mmap(-1, (reading.line + 1) * ctypes.sizeof(_Line), mmap.MAP_PRIVATE)
    if hasattr(mmap, "MADV_NOHUGEPAGE"):
        area.madvise(mmap.MADV_NOHUGEPAGE)
    reading.lines = lines = (_Line * (reading.line + 1)).from_buffer(area)  # type: ignore[assignment]
    lines[figure] = _Line(1.0, _FINISHED_SUM)
    tape.flush()
    for batch in tape.backward():
        _reader()[1](ctypes.byref(reading), batch, len(batch) // ctypes.sizeof(Row))
        pages = -(-(reading.line + 1) * ctypes.sizeof(_Line) // mmap.PAGESIZE)
        if pages * mmap.PAGESIZE < len(area):
            area.madvise(mmap.MADV_DONTNEED, pages * mmap.PAGESIZE)


def _share(found: _Share, passes: int) -> Share:
    weights = [found.first_weight, found.last_weight] if found.first_weight else []
    return Share(
        *(
            Decimal(found.error),
            Decimal(found.gross),
            found.roundings,
            found.underflows,
            found.cancelled,
        ),
        *(Decimal(found.through_sums), found.gain, found.largest_gain),
        Counter({"any": passes}),
        list(map(Decimal, weights)),
    )
