"""A `Recorder`'s run on the native engine. Python's errands write on the same tape."""

import ctypes
import struct
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ...common.numerals import parse_numeral
from ...compiler.native.records.kernel_compiler import kernel_module
from ...compiler.native.records.record_memory import RecordMemory
from ...compiler.native.records.wide_kernels import Precision
from ...compiler.native.records.wide_memory import (
    library_for,
    precision_of,
    wide_parts,
    wide_record,
    wide_size,
)
from ...compiler.native.records.word_operations import Word, WordKernels
from ...compiler.native.refusals import Abandoned
from ...machines import mpf
from ...runtime.jobs.port_statements import Statement
from ..blame import tape as text
from ..blame.tape import Note, Recorder, Step, context, note_of
from ..observed_machine import Watched
from ..spool import Batches
from . import tape_kernels as k

_ROWS = 1 << 14  # in a batch
_ROW = struct.Struct("<2iqdq5d")
_NOTE = struct.Struct("<qdq3d")  # a record's fields between its word and its value
_MARKS = {text.LEADS: k.LEADS, text.UNDERFLOWS: k.UNDERFLOWS}
_MARKS |= {text.FIRST_IN_SUM: k.FIRST_IN_SUM, text.SECOND_IN_SUM: k.SECOND_IN_SUM}
_MOST_DIGITS = int(k.MOST_EXPONENT * 0.3)
_NOISE_DIGITS = 4  # of a shadow that has been in binary


class RowTape(Batches):
    """Stands for a `Spool` of steps."""

    def __init__(self) -> None:
        super().__init__(_ROWS * _ROW.size)
        self.rows = (k.Row * _ROWS)()
        self.state = k.Tape(rows=self.rows, most_rows=_ROWS)
        self.formula_sites: set[int] = set()  # the others are the sites of errands

    def append(self, line: str) -> int:
        step, state = Step._make(line.split(" ")), self.state
        if state.count - state.saved == _ROWS:
            self.flush()
        _ROW.pack_into(
            self.rows,
            (state.count - state.saved) * _ROW.size,
            *(int(step.site), sum(map(_MARKS.__getitem__, step.marks))),
            *(int(step.first), _float(step.first_slope)),
            *(int(step.second), _float(step.second_slope)),
            *map(_float, (step.local, step.deviation, step.shadow, step.term)),
        )
        state.count += 1
        return state.count

    def flush(self) -> None:
        state = self.state
        self.save(memoryview(self.rows).cast("B")[: (state.count - state.saved) * _ROW.size])
        state.saved = state.count


def _float(numeral: str) -> float:
    if "E" in numeral and not _fits(Decimal(numeral)):
        raise Abandoned("an error lies beyond the range of a float")
    return float(numeral)


def _fits(x: Decimal) -> bool:
    return x.is_finite() and (not x or abs(x.adjusted()) < _MOST_DIGITS)


class TapeMemory(RecordMemory):
    is_watching = True

    def __init__(self, arithmetic: Any, size: int, recorder: Recorder) -> None:
        super().__init__(arithmetic, size, recorder)
        tape: RowTape = recorder.tape
        self._recorder, self._tape = recorder, tape
        self._words: WordKernels = arithmetic.kernels
        self._at: list[Statement | None] = arithmetic.statements
        self._statements: list[Statement | None] = [None]  # by number, from 1
        self._numbers: dict[Statement | None, int] = {}
        self._decimal = context(recorder.exact.prec - _NOISE_DIGITS)
        state = self._state = tape.state
        state.forgiving = precision_of(recorder.wide)
        state.exact = Precision(state.forgiving.bits, 0)
        state.library = library_for(state.exact.bits)
        state.unsure = 10.0**-recorder.sure_digits
        record = k.Noted.shadow.offset + wide_size(state.exact.bits)
        self.lay_out(state, dict.fromkeys(self.kinds, record))
        state.formulas = (k.Formula * len(self._at))(
            *[k.Formula(self._number(e)) for e in self._at]
        )  # type: ignore[assignment]
        state.met = (ctypes.c_int32 * len(self._at))()  # type: ignore[assignment]
        for site, call in zip(self.sites, self.calls, strict=True):
            site.mark = call.formula - 1
        self.give_literals(self._literal)

    @classmethod
    def kernels_for(cls, machine: Any) -> WordKernels:
        return WordKernels(machine.real, kernel_module(k.operate, k.decide))

    def call(self, code: Callable[..., int], at: int) -> int:
        state, statements = self._state, self._recorder.statements
        state.committed, state.next_site = state.count, len(statements)
        errand = code(*self.addresses, at)
        is_full = state.count - state.saved == _ROWS
        state.count = state.committed
        if is_full:
            self._tape.flush()
        if state.count_met:
            statements += [self._at[formula] for formula in state.met[: state.count_met]]
            self._tape.formula_sites.update(range(state.next_site, len(statements)))
            state.count_met = 0
        return errand

    def _number(self, statement: Statement | None) -> int:
        if (number := self._numbers.get(statement)) is None:
            number = self._numbers[statement] = len(self._statements)
            self._statements.append(statement)
        return number

    def _literal(self, kind: type[Watched], literal: Any) -> bytes | None:
        number = kind.real.convert(literal)
        exact = Fraction(parse_numeral(literal) if type(literal) is str else literal)
        shadow = self._recorder.exact.divide(exact.numerator, exact.denominator)
        return self.record_of(kind(number, Note(-1, number.decimal(), shadow, Decimal(0))))

    def record_of(self, number: Watched) -> bytes | None:
        line, value, shadow, deviation, sum, breakdown = note_of(number)
        if breakdown or not (_fits(value) and _fits(shadow) and _fits(deviation)):
            return None
        if not (word := self._words.word_of(self._tags[type(number)], number.value)):
            return None
        exact = wide = wide_record(*mpf.split(number.value.to_mpf()))
        if line:
            wide_shadow: Any = self._recorder.wide.from_fraction(Fraction(shadow))
            wide = wide_record(wide_shadow.man, wide_shadow.exp)
        statement, largest = (self._number(sum[0]), sum[1]) if sum else (0, 0)
        note = _NOTE.pack(line, deviation, statement, largest, value, shadow)
        return word + note + exact.ljust(wide_size(0), b"\0") + wide

    def number_of(self, kind: type[Watched], record: bytes) -> Watched:
        number = self._words.number_of(self._tags[kind], record)
        line, deviation, statement, largest, _, _ = _NOTE.unpack_from(record, ctypes.sizeof(Word))
        value = shadow = number.decimal()
        if line:
            exact = mpf.to_decimal(mpf.join(*wide_parts(record, k.Noted.shadow.offset)))
            shadow = self._decimal.plus(exact) if deviation else value
        sum = (self._statements[statement], Decimal(largest)) if statement else None
        return kind(number, Note(line, value, shadow, Decimal(deviation), sum))
