"""`Recorder`, as kernels. Shadows are binary here, and errors and slopes are floats."""

from ctypes import POINTER, Structure, c_int32
from typing import Annotated

from ...compiler.native.flat.memory_map import SINGLE
from ...compiler.native.records.kernel_language import Address, laid_out, ldexp, memmove
from ...compiler.native.records.record_pool import (
    ABS,
    ADD,
    AS_OPERAND,
    CONVERT,
    DIVIDE,
    FIRST_OF_TWO,
    FLOAT,
    FUNCTION,
    MULTIPLY,
    NEGATE,
    POWER,
    READ,
    SUBTRACT,
    WIDEN,
    Pool,
    Site,
)
from ...compiler.native.records.wide_functions import Library, function
from ...compiler.native.records.wide_kernels import (
    Precision,
    Spacious,
    Wide,
    copy,
    length,
    roughly,
    work,
)
from ...compiler.native.records.word_operations import Word, widened, word_decision, word_result

LEADS, FIRST_IN_SUM, SECOND_IN_SUM, UNDERFLOWS = 1, 2, 4, 8
MOST_EXPONENT = 900  # of two, in a number that a float stands for
_MORE = 1 + 1e-9  # errors that are closer than this are equal, as on Python's tape


@laid_out
class Row(Structure):
    """A `Step`."""

    site: Annotated[int, c_int32]
    marks: Annotated[int, c_int32]
    first: int
    first_slope: float
    second: int
    second_slope: float
    local: float
    deviation: float
    shadow: float
    term: float


@laid_out
class Noted(Structure):
    """A `Watched` number with its `Note`."""

    word: Word
    line: int
    deviation: float
    sum: int  # its statement, or 0
    largest: float
    x: float  # the value and the shadow, roughly
    a: float
    value: Wide
    shadow: Wide


@laid_out
class Formula(Structure):
    """Operations that are one site to Python. A `Site` has the number of its own as its mark."""

    statement: int
    site: int  # 0 until it is met


@laid_out
class Tape(Pool):
    """It counts lines."""

    rows: Annotated[list[Row], POINTER(Row)]
    saved: int  # lines before those
    most_rows: int
    formulas: Annotated[list[Formula], POINTER(Formula)]
    met: Annotated[list[int], POINTER(c_int32)]  # formulas, since Python last looked
    count_met: int
    next_site: int
    exact: Precision
    forgiving: Precision  # for shadows, which in decimal would often cancel exactly
    library: Library
    unsure: float  # a local error so small a part of its result is none


def _fits(x: Wide) -> bool:
    return not x.size or abs(length(x) + x.exp) < MOST_EXPONENT


def _float(x: Wide) -> float:
    return roughly(x, MOST_EXPONENT)


def operate(tape: Tape, site: Site, out: Noted, first: Noted, second: Noted, n: int) -> Address:
    formula, operation = tape.formulas[site.mark], site.operation
    if tape.count - tape.saved == tape.most_rows or (operation == READ and not site.literal):
        return None
    if not formula.site:
        formula.site = tape.next_site + tape.count_met
        tape.met[tape.count_met] = site.mark
        tape.count_met += 1
    if operation == WIDEN:
        memmove(out, first, tape.sizes[SINGLE])
        return out if word_result(site, out.word, first.word, first.word, 0) else None
    row, unrounded = tape.rows[tape.count - tape.saved], Spacious()
    if operation == READ:
        memmove(out, site.literal, tape.sizes[SINGLE])
        copy(unrounded, out.shadow)
    else:
        n = site.detail if operation in (POWER, FUNCTION) else n
        if not (
            word_result(site, out.word, first.word, second.word, n)
            and widened(out.value, site.tag, out.word)
        ):
            return None
        if operation == FUNCTION:
            if not _redo_function(tape, row, unrounded, out.shadow, n, first, second):
                return None
        elif not (
            work(unrounded, operation, first.value, second.value, n, tape.exact)
            and work(out.shadow, operation, first.shadow, second.shadow, n, tape.forgiving)
        ):
            return None
        if operation == FLOAT and site.detail == AS_OPERAND:  # its user is given any error
            copy(out.value, unrounded)
    if not _find_errors(tape, row, out, unrounded):
        return None
    row.site, row.marks, row.first, row.second, row.term, out.sum = formula.site, 0, 0, 0, 0.0, 0
    if operation not in (READ, FLOAT):
        has_two = ADD <= operation <= DIVIDE or (operation == FUNCTION and n >= FIRST_OF_TWO)
        row.first, row.second = first.line, second.line if has_two else 0
        if operation != FUNCTION:
            _find_slopes(row, operation, first, second, n)
        if operation in (ADD, SUBTRACT):
            _note_sum(row, formula.statement, out, first, second)
        _put_in_order(row, first.deviation, second.deviation)
    if row.local and not (out.x or out.sum):
        row.marks |= UNDERFLOWS
    if row.local or row.first or row.second:
        tape.count += 1
        out.line = tape.count
    else:
        copy(out.shadow, out.value)
        out.line, out.deviation, out.a = 0, 0.0, out.x
    return out


def _find_errors(tape: Tape, row: Row, out: Noted, unrounded: Wide) -> bool:
    local, deviation = Spacious(), Spacious()
    if not (
        work(local, SUBTRACT, out.value, unrounded, 0, tape.exact)
        and work(deviation, SUBTRACT, out.value, out.shadow, 0, tape.forgiving)
        and _fits(out.value)
        and _fits(out.shadow)
        and _fits(local)
        and _fits(deviation)
    ):
        return False
    out.x, out.a, out.deviation = _float(out.value), _float(out.shadow), _float(deviation)
    row.local, row.deviation, row.shadow = _float(local), out.deviation, out.a
    if abs(row.local) < abs(out.x) * tape.unsure:
        row.local = 0.0
    return True


def _find_slopes(row: Row, operation: int, first: Noted, second: Noted, n: int) -> None:
    x, a, y, b = first.x, first.a, second.x, second.a
    by_x, by_y = 1.0, 0.0
    if operation in (ADD, SUBTRACT):
        by_y = 1.0 if operation == ADD else -1.0
    elif operation == MULTIPLY:
        by_x, by_y = (y + b) / 2, (x + a) / 2
    elif operation == DIVIDE:
        by_x, by_y = (y + b) / 2 / y / b, -(x + a) / 2 / y / b
    elif operation == NEGATE or (operation == ABS and x <= 0 and a <= 0 and x + a):
        by_x = -1.0
    elif operation == ABS and (x < 0 or a < 0):
        by_x = (abs(x) - abs(a)) / (x - a)
    elif operation not in (ABS, CONVERT):
        by_x = _slope_of_power(x, a, n) if n >= 0 else -_slope_of_power(1 / x, 1 / a, -n) / x / a
    row.first_slope, row.second_slope = by_x, by_y


def _redo_function(
    tape: Tape, row: Row, unrounded: Wide, shadow: Wide, name: int, first: Noted, second: Noted
) -> bool:
    """An operand that has a line, and yet next to no error, has no secant here."""
    library, bits, across = tape.library, tape.exact.bits, Spacious()
    if _is_close(tape, first) or _is_close(tape, second):
        return False
    if not function(library, unrounded, name, first.value, second.value, bits):
        return False
    row.first_slope, row.second_slope = 0.0, 0.0
    if not (first.line or second.line):
        copy(shadow, unrounded)
        return True
    if not function(library, shadow, name, first.shadow, second.shadow, bits):
        return False
    rise = _rise(tape, shadow, unrounded)
    if name < FIRST_OF_TWO or not second.line:
        row.first_slope = rise / first.deviation
    elif not first.line:
        row.second_slope = rise / second.deviation
    else:
        other = Spacious()
        if not (
            function(library, across, name, first.value, second.shadow, bits)
            and function(library, other, name, first.shadow, second.value, bits)
        ):
            return False
        by_first = _rise(tape, shadow, across) + _rise(tape, other, unrounded)
        by_second = _rise(tape, shadow, other) + _rise(tape, across, unrounded)
        row.first_slope = by_first / 2 / first.deviation
        row.second_slope = by_second / 2 / second.deviation
    return True


def _is_close(tape: Tape, x: Noted) -> bool:
    return x.line != 0 and abs(x.deviation) <= abs(x.a) * ldexp(1.0, -(tape.exact.bits >> 1))


def _rise(tape: Tape, low: Wide, high: Wide) -> float:
    """Between two values that are too unequal to subtract, it is the larger."""
    rise = Spacious()
    return (
        _float(rise)
        if work(rise, SUBTRACT, high, low, 0, tape.exact)
        else _float(high) - _float(low)
    )


def _slope_of_power(x: float, a: float, n: int) -> float:
    slope, power = 0.0, 1.0
    for _ in range(n):
        slope, power = slope * a + power, power * x
    return slope


def _note_sum(row: Row, statement: int, out: Noted, first: Noted, second: Noted) -> None:
    out.sum = statement
    out.largest = max(
        first.largest if first.sum == statement else abs(first.x),
        second.largest if second.sum == statement else abs(second.x),
    )
    row.marks = FIRST_IN_SUM * (first.sum == statement) + SECOND_IN_SUM * (second.sum == statement)
    row.term = out.largest if out.largest > abs(out.x) else 0.0


def _put_in_order(row: Row, first_deviation: float, second_deviation: float) -> None:
    flow, other = abs(row.first_slope * first_deviation), abs(row.second_slope * second_deviation)
    if other > flow * _MORE:
        row.first, row.second, flow = row.second, row.first, other
        row.first_slope, row.second_slope = row.second_slope, row.first_slope
        row.marks = ((row.marks & FIRST_IN_SUM) << 1) | ((row.marks & SECOND_IN_SUM) >> 1)
    if flow > abs(row.local) * _MORE:
        row.marks |= LEADS


def decide(tape: Tape, site: Site, a: Noted, b: Noted) -> int:
    return word_decision(site, a.word, b.word)
