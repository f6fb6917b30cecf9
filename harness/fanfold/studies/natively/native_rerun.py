"""A `Widener`'s run on the native engine."""

from ctypes import Structure, c_int32, c_int64
from typing import Annotated, Any

from ...compiler.native.flat.memory_map import DOUBLE, SINGLE
from ...compiler.native.records.kernel_compiler import kernel_module
from ...compiler.native.records.kernel_language import Address, laid_out, memmove
from ...compiler.native.records.record_memory import RecordMemory
from ...compiler.native.records.record_pool import (
    AS_OPERAND,
    CONVERT,
    FIX,
    FLOAT,
    FUNCTION,
    POWER,
    READ,
    UNDECIDED,
    WIDEN,
    Pool,
    Site,
    holds,
)
from ...compiler.native.records.wide_functions import Library, function
from ...compiler.native.records.wide_kernels import (
    Precision,
    Spacious,
    Wide,
    copy,
    order,
    set_integer,
    whole_part,
    work,
)
from ...compiler.native.records.wide_memory import (
    library_for,
    precision_of,
    wide_number,
    wide_record,
    wide_size,
)
from ...compiler.native.records.word_operations import (
    Word,
    WordKernels,
    narrowed,
    widened,
    word_decision,
    word_result,
)
from ..blame.rerun import Widener
from ..observed_machine import Watched


@laid_out
class _Held(Structure):
    word: Word
    is_wide: Annotated[int, c_int32]
    is_integer: Annotated[int, c_int32]  # an operand, which has both values
    wide: Wide


@laid_out
class _Rerun(Pool):
    """A site's mark says that its statement is chosen."""

    precision: Precision
    library: Library
    bits: Annotated[list[int], c_int64 * (DOUBLE + 1)]  # of the real machine, by tag


def _widen(out: Wide, tag: int, x: _Held) -> bool:
    if not (x.is_wide or x.is_integer):
        return widened(out, tag, x.word)
    copy(out, x.wide)
    return True


def operate(pool: _Rerun, site: Site, out: _Held, a: _Held, b: _Held, n: int) -> Address:
    operation = site.operation
    if operation == READ:  # its record has both values
        if not site.literal:
            return None
        memmove(out, site.literal, pool.sizes[SINGLE])
        out.is_wide = site.mark
        return out
    is_given_wide = operation != FLOAT and (a.is_wide or b.is_wide)
    if operation == WIDEN and is_given_wide:
        return a
    out.is_integer = operation == FLOAT and site.detail == AS_OPERAND
    out.is_wide = site.mark and operation != WIDEN and not out.is_integer
    if out.is_integer:
        set_integer(out.wide, n)
    if not (out.is_wide or is_given_wide):
        return out if word_result(site, out.word, a.word, b.word, n) else None
    x, y, tag = (
        Spacious(),
        Spacious(),
        SINGLE + DOUBLE - site.tag if operation == CONVERT else site.tag,
    )
    if operation != FLOAT and not (_widen(x, tag, a) and _widen(y, tag, b)):
        return None
    if operation == FUNCTION:
        is_done = function(pool.library, out.wide, site.detail, x, y, pool.precision.bits)
    else:
        n = site.detail if operation == POWER else n
        is_done = work(out.wide, operation, x, y, n, pool.precision)
    if not is_done:
        return None
    return (
        out if out.is_wide or narrowed(out.word, site.tag, out.wide, pool.bits[site.tag]) else None
    )


def decide(pool: _Rerun, site: Site, a: _Held, b: _Held) -> int:
    if not (a.is_wide or b.is_wide):
        return word_decision(site, a.word, b.word)
    x, y = Spacious(), Spacious()
    if not (_widen(x, site.tag, a) and _widen(y, site.tag, b)):
        return UNDECIDED
    if site.operation == FIX:
        return whole_part(x, pool.precision)
    sign = order(x, y, pool.precision)
    return UNDECIDED if sign == UNDECIDED else holds(site.detail, sign)


_FLAG, _WIDE = _Held.is_wide.offset, _Held.wide.offset  # type: ignore[attr-defined]


class RerunMemory(RecordMemory):
    is_watching = True

    def __init__(self, arithmetic: Any, size: int, widener: Widener) -> None:
        super().__init__(arithmetic, size, widener)
        self._words: WordKernels = arithmetic.kernels
        self._wide: Any = widener.wide
        pool = _Rerun(precision=precision_of(self._wide))
        pool.library = library_for(pool.precision.bits)
        for tag, kind in self.kinds.items():
            pool.bits[tag] = kind.format.bits
        self.lay_out(pool, dict.fromkeys(self.kinds, _WIDE + wide_size(pool.precision.bits)))
        for site, statement in zip(self.sites, arithmetic.statements, strict=True):
            site.mark = statement in widener.chosen
        self.give_literals(self._literal)

    @classmethod
    def kernels_for(cls, machine: Any) -> WordKernels:
        return WordKernels(machine.real, kernel_module(operate, decide))

    def _literal(self, kind: type[Watched], value: Any) -> bytes | None:
        word, wide = (self.record_of(kind(each.convert(value))) for each in (kind.real, self._wide))
        return word and wide and word[:_FLAG] + wide[_FLAG:]

    def record_of(self, number: Watched) -> bytes | None:
        value: Any = number.value
        if type(value) is not self._wide:
            word = self._words.word_of(self._tags[type(number)], value)
            return word and word.ljust(_WIDE, b"\0")
        head = (bytes(_FLAG) + b"\1").ljust(_WIDE, b"\0")
        return None if value.exp is None else head + wide_record(value.man, value.exp)

    def number_of(self, kind: type[Watched], record: bytes) -> Watched:
        if record[_FLAG]:
            return kind(wide_number(self._wide, record, _WIDE))
        return kind(self._words.number_of(self._tags[kind], record))
