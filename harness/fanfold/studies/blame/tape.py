"""A run that records how each number's error arose.

Each number has a *shadow*: what the same operations give in a wide arithmetic. An operation's
*local error* is its result less the exact result on the same operands. The result's *deviation*
from its shadow is then the local error, plus each operand's deviation times a slope. The slopes
are secants between value and shadow, not tangents, so this holds however large the errors are.

Only the live numbers are in memory. Each operation that has an error, or inherits one, is a line
on the tape, with the fields of `Step`.
"""

from __future__ import annotations

from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from ...common.numerals import parse_numeral
from ...machines import Machine, Number, faults, mpf
from ...runtime.jobs.port_statements import Statement
from ..observed_machine import (
    ABS,
    ADD,
    CONVERT,
    DIVIDE,
    MULTIPLY,
    NEGATE,
    STORE,
    SUBTRACT,
    Operation,
    Watched,
    Watcher,
)
from ..shared_digits import DIGITS_PER_BIT, exact


def context(digits: int) -> Context:
    """No range to leave, and a NaN in place of an exception."""
    return Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN, traps=[])


_ZERO, _ONE, _HALF = Decimal(0), Decimal(1), Decimal("0.5")
_MINUS_ONE = -_ONE
_SLOPE, _ERROR = context(19), context(9)  # the digits that the tape keeps
_UNSURE_DIGITS = 6  # at the end of a wide result


class Step(NamedTuple):
    """A line of the tape. An operand is the number of its own line, or 0 if it has no error."""

    site: str
    first: str  # the operand that brings more error
    first_slope: str
    second: str
    second_slope: str
    local: str
    deviation: str
    shadow: str
    term: str  # of a sum that cancels, the largest term; else 0
    marks: str  # any of those below


LEADS = "L"  # the first operand brings more error than the operation adds
UNDERFLOWS = "U"
FIRST_IN_SUM, SECOND_IN_SUM = "1", "2"  # that operand is this same sum, so far


class Breakdown(NamedTuple):
    """The operation that made an infinity or a NaN out of finite numbers."""

    site: int
    operation: str
    values: list[Decimal]
    shadows: list[Decimal]


class Note(NamedTuple):
    line: int
    value: Decimal
    shadow: Decimal
    deviation: Decimal
    sum: tuple[Statement | None, Decimal] | None = None  # its statement, and its largest term
    breakdown: Breakdown | None = None


_note = tuple.__new__  # twice as quick as Note(...)


def note_of(number: Watched) -> Note:
    """An integer operand, or a number made from bits, is taken as exact."""
    if (note := number.note) is None:
        value = number.decimal()
        note = number.note = _note(Note, (0, value, value, _ZERO, None, None))
    return note  # type: ignore[no-any-return]


class Recorder(Watcher):
    def __init__(self, real: Machine, wide: Machine, tape: Any, *, layout: bool = False) -> None:
        """The tape is a `Spool`, or the native engine's own."""
        super().__init__(real, layout=layout)
        self.tape = tape
        self.wide = wide.Double
        self.exact = context(int(self.wide.format.bits * DIGITS_PER_BIT))
        self.sure_digits = self.exact.prec - _UNSURE_DIGITS

    def result(
        self, kind: type[Watched], operation: Operation, operands: tuple[Watched, ...]
    ) -> Watched:
        number = operation.apply(kind.real, *[each.value for each in operands])
        notes = [each.note or note_of(each) for each in operands]
        return kind(number, self._record(self.site(), operation, number.decimal(), notes))

    def _record(self, site: int, operation: Operation, value: Decimal, notes: list[Note]) -> Note:
        unrounded, shadow, first_slope, second_slope = self._redo(operation, value, notes)
        first, second = (*notes, _EXACT, _EXACT)[:2]
        if first.breakdown or second.breakdown or not value.is_finite():
            return self._broken(site, operation, value, shadow, notes)
        local = _SLOPE.subtract(value, unrounded)  # long, since such errors often cancel
        if local and local.adjusted() < value.adjusted() - self.sure_digits and value:
            local = _ZERO
        sum, term, in_sum = None, _ZERO, (False, False)
        if operation is ADD or operation is SUBTRACT:
            # The terms of one statement are one sum, also over the passes through a loop.
            statement, a, b = self.statements[site], first.sum, second.sum
            in_sum = bool(a and a[0] is statement), bool(b and b[0] is statement)
            largest = max(
                a[1] if a and in_sum[0] else first.value.copy_abs(),
                b[1] if b and in_sum[1] else second.value.copy_abs(),
            )
            sum = statement, largest
            if largest > value.copy_abs():
                term = _ERROR.plus(largest)
        if not (local or first.line or second.line):
            return _note(Note, (0, value, value, _ZERO, sum, None))

        flow = _ERROR.multiply(first_slope, first.deviation).copy_abs()
        other_flow = _ERROR.multiply(second_slope, second.deviation).copy_abs()
        if _ERROR.compare(other_flow, flow) == 1:  # unlike >, this takes a NaN
            first, second, first_slope, second_slope = second, first, second_slope, first_slope
            flow, in_sum = other_flow, in_sum[::-1]
        leads = _ERROR.compare(flow, _ERROR.abs(local)) == 1
        deviation = _ERROR.subtract(value, shadow)
        line = self.tape.append(
            f"{site} {first.line} {first_slope!s} {second.line} {second_slope!s} {local!s} "
            f"{deviation!s} {_ERROR.plus(shadow)!s} {term!s} "
            f"{LEADS * leads}{FIRST_IN_SUM * in_sum[0]}{SECOND_IN_SUM * in_sum[1]}"
            f"{UNDERFLOWS if local and not (value or sum) else ''}"
        )
        return _note(Note, (line, value, shadow, deviation, sum, None))

    def _broken(
        self, site: int, operation: Operation, value: Decimal, shadow: Decimal, notes: list[Note]
    ) -> Note:
        """A number that comes back from an infinity owes all its error to where that arose."""
        values, shadows = [each.value for each in notes], [each.shadow for each in notes]
        earlier = (each.breakdown for each in notes if each.breakdown)
        breakdown = next(earlier, None) or Breakdown(site, operation.name, values, shadows)
        if not value.is_finite():
            return Note(0, value, shadow, _ZERO, None, breakdown)
        error = _ERROR.subtract(value, shadow)
        fields = breakdown.site, 0, 0, 0, 0, error, error, _ERROR.plus(shadow), 0, ""
        return Note(self.tape.append(" ".join(map(str, fields))), value, shadow, error)

    def _redo(
        self, operation: Operation, value: Decimal, notes: list[Note]
    ) -> tuple[Decimal, Decimal, Decimal, Decimal]:
        """The exact result on the values, that on the shadows, and a slope for each operand.

        A slope is the mean of the secants with the other operand at its value and at its shadow.
        """
        wide = self.exact
        if not notes:
            literal: Any = operation.literal
            if type(literal) is str:
                return (x := parse_numeral(literal)), x, _ZERO, _ZERO
            return (x := wide.divide(literal.numerator, literal.denominator)), x, _ZERO, _ZERO
        _, x, a, _, _, _ = notes[0]
        _, y, b, _, _, _ = notes[-1]
        if operation is ADD:
            return wide.add(x, y), wide.add(a, b), _ONE, _ONE
        if operation is SUBTRACT:
            return wide.subtract(x, y), wide.subtract(a, b), _ONE, _MINUS_ONE
        if operation is MULTIPLY:
            by_x = _SLOPE.multiply(_SLOPE.add(y, b), _HALF)
            by_y = _SLOPE.multiply(_SLOPE.add(x, a), _HALF)
            return wide.multiply(x, y), wide.multiply(a, b), by_x, by_y
        if operation is DIVIDE:
            twice = _SLOPE.multiply(y, _SLOPE.add(b, b))
            by_x = _SLOPE.divide(_SLOPE.add(y, b), twice)
            by_y = _SLOPE.divide(_SLOPE.add(x, a), twice).copy_negate()
            return wide.divide(x, y), wide.divide(a, b), by_x, by_y
        if operation is CONVERT or operation is STORE:
            return x, a, _ONE, _ZERO
        if operation is NEGATE:
            return x.copy_negate(), a.copy_negate(), _MINUS_ONE, _ZERO
        if operation is ABS and x.is_signed() == a.is_signed():
            return x.copy_abs(), a.copy_abs(), _ONE.copy_sign(x), _ZERO
        with faults.listening(lambda _: None):
            return self._redo_function(operation, value, notes)

    def _redo_function(
        self, operation: Operation, value: Decimal, notes: list[Note]
    ) -> tuple[Decimal, Decimal, Decimal, Decimal]:
        wide, known = self.exact, {}
        sides = (notes[0].value,), (notes[0].shadow,)
        is_mendable = value.is_finite() and any(_inside(operation.name, x) == x for x in sides)

        def at(*arguments: Decimal) -> Decimal:
            if arguments not in known:
                inside = _inside(operation.name, arguments) if is_mendable else arguments
                numbers = map(self._widened, inside)
                known[arguments] = wide.plus(exact(operation.apply(self.wide, *numbers)))
            return known[arguments]

        values, shadows = [each.value for each in notes], [each.shadow for each in notes]
        slopes = [_ZERO, _ZERO]
        for i, (line, end, start, deviation, _, _) in enumerate(notes):
            if not line:
                continue
            least = (start or _ONE).copy_abs().scaleb(-wide.prec // 2, wide)
            if is_close := _ERROR.compare(deviation.copy_abs(), least) == -1:
                end = wide.add(start, least)
            rise = _ZERO
            for others in (values, shadows):
                low, high = (at(*others[:i], x, *others[i + 1 :]) for x in (start, end))
                rise = wide.add(rise, wide.subtract(high, low))
            slope = _SLOPE.divide(rise, wide.multiply(2, wide.subtract(end, start)))
            # A negative base has no power at a nudged exponent, and no error to pass on.
            slopes[i] = _ZERO if is_close and not slope.is_finite() else slope
        return at(*values), at(*shadows), slopes[0], slopes[1]

    def _widened(self, x: Decimal) -> Number:
        if x.is_finite():
            return self.wide.from_fraction(Fraction(x))
        infinity = mpf.MINUS_INFINITY if x.is_signed() else mpf.INFINITY
        return self.wide.from_mpf(mpf.NAN if x.is_nan() else infinity)


_EXACT = Note(0, _ZERO, _ZERO, _ZERO)


def _inside(name: str, arguments: tuple[Decimal, ...]) -> tuple[Decimal, ...]:
    """Round-off may leave a value inside a domain and its shadow outside. A secant needs both."""
    x = arguments[0]
    if name == "sqrt" and x.is_finite():
        return (max(x, _ZERO),)
    if name in ("asin", "acos") and x.is_finite():
        return (max(min(x, _ONE), _MINUS_ONE),)
    return arguments
