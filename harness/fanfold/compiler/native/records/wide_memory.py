"""The machines whose numbers are a `Multiple`, of any width. One compilation serves them all."""

import ctypes
import struct
from fractions import Fraction
from functools import cache
from itertools import count
from math import factorial
from typing import Annotated, Any

from ....machines import Machine, Number, mpf
from ..refusals import Abandoned
from . import record_pool as p
from .kernel_compiler import kernel_module
from .kernel_language import Address, laid_out
from .record_memory import Kernels, RecordMemory
from .record_pool import COMPARE, FIX, FUNCTION, READ, UNDECIDED, Site, holds
from .wide_functions import GUARD_BITS, HALVINGS, Library, function
from .wide_kernels import MOST_BITS, Precision, Wide, order, roughly, whole_part, work

_HEAD = struct.Struct("<3q")
_LARGEST_EXP = 891  # of a logged operand, so that it stays finite


def wide_size(bits: int) -> int:
    return _HEAD.size + 8 * max(bits // 64 + 1, 2)


def wide_record(man: int, exp: int) -> bytes:
    size = (man.bit_length() + 63) >> 6
    return _HEAD.pack(exp, man < 0, size) + abs(man).to_bytes(8 * size, "little")


def wide_parts(record: bytes, at: int = 0) -> tuple[int, int]:
    """The signed mantissa, and the exponent."""
    exp, negative, size = _HEAD.unpack_from(record, at)
    man = int.from_bytes(record[at + _HEAD.size : at + _HEAD.size + 8 * size], "little")
    return -man if negative else man, exp


def wide_number(kind: Any, record: bytes, at: int = 0) -> Number:
    number = object.__new__(kind)
    number.man, number.exp = wide_parts(record, at)
    return number  # type: ignore[no-any-return]


def precision_of(kind: Any) -> Precision:
    if kind.bits > MOST_BITS:
        raise Abandoned(f"its numbers have over {MOST_BITS:,} bits")
    return Precision(kind.bits, kind.noise_bits)


@cache
def library_for(bits: int) -> Library:
    """With as many terms as an argument of 2**-HALVINGS needs."""
    bits += GUARD_BITS
    terms = next(n for n in count(2) if factorial(n).bit_length() + HALVINGS * n > bits)
    values = [
        mpf.evaluate("acos", bits, mpf.ZERO),
        *(mpf.evaluate("log", bits, mpf.join(n, 0)) for n in (2, 10)),
        *(mpf.from_fraction(Fraction(1, factorial(n)), bits) for n in range(terms + 1)),
    ]
    stride = wide_size(bits)
    records = (wide_record(*mpf.split(mpf.nearest(each, bits))) for each in values)
    constants = ctypes.create_string_buffer(b"".join(e.ljust(stride, b"\0") for e in records))
    return Library(Precision(bits, 0), ctypes.cast(constants, ctypes.c_void_p), stride, terms)


@laid_out
class WidePool(p.Pool):
    """It counts the decisions that it logs."""

    precision: Precision
    library: Library
    log: Annotated[list[float], ctypes.POINTER(ctypes.c_double)]  # an outcome and two operands
    most_logged: int


def operate(pool: WidePool, site: Site, out: Wide, a: Wide, b: Wide, n: int) -> Address:
    if site.operation == READ:
        return site.literal
    if site.operation == FUNCTION:
        return out if function(pool.library, out, site.detail, a, b, pool.precision.bits) else None
    return out if work(out, site.operation, a, b, n, pool.precision) else None


def decide(pool: WidePool, site: Site, a: Wide, b: Wide) -> int:
    if site.operation == FIX:
        answer = whole_part(a, pool.precision)
        outcome = answer
    elif site.operation == COMPARE:
        sign = order(a, b, pool.precision)
        answer = UNDECIDED if sign == UNDECIDED else holds(site.detail, sign)
        outcome = answer ^ holds(site.detail, 1)  # the same for a relation and its opposite
    else:
        return a.size > 0
    if pool.count < pool.most_logged:
        at = 3 * pool.count
        pool.log[at] = outcome
        pool.log[at + 1], pool.log[at + 2] = roughly(a, _LARGEST_EXP), roughly(b, _LARGEST_EXP)
        pool.count += 1
    return answer


class WideMemory(RecordMemory):
    pool: WidePool

    def __init__(self, arithmetic: Any, size: int, machine: Machine) -> None:
        super().__init__(arithmetic, size, machine)
        pool = WidePool(precision=precision_of(machine.Single))
        pool.library = library_for(pool.precision.bits)
        self.lay_out(pool, dict.fromkeys(self.kinds, wide_size(pool.precision.bits)))
        self.give_literals(lambda kind, value: self.record_of(kind.convert(value)))

    @classmethod
    def kernels_for(cls, machine: Machine) -> Kernels:
        return Kernels(kernel_module(operate, decide))

    def record_of(self, number: Any) -> bytes | None:
        return None if number.exp is None else wide_record(number.man, number.exp)

    def number_of(self, kind: Any, record: bytes) -> Number:
        return wide_number(kind, record)
