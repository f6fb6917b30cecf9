"""The four operations and the comparisons, whose rules were read in Microsoft's published source.

Division and the double product are correctly rounded, half to even. Sums and the single product
are not: the interpreter drops some bits before it rounds. Single sums and products are checked
against the PC-BASIC project's recordings of GW-BASIC.

Each operator takes apart an operand of its own type, an integer, or a single beside a double.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING

from ..kernel.mpf import shifted_to_even
from ..kernel.number import Number, Relation
from ..kernel.operator_makers import swapped
from ..kernel.word import ZERO_EXPONENT

if TYPE_CHECKING:
    from .mbf_number import MbfNumber

Operator = Callable[["MbfNumber", "MbfNumber"], "MbfNumber"]

SINGLE, DOUBLE = 24, 56  # bits
_SEEN = {SINGLE: 27, DOUBLE: 64}  # the leading bits of a sum that its rounding sees

_LOSSLESS_GAP = 3  # of exponents, up to which a sum loses nothing before it is rounded


def rounded(man: int, bits: int, seen: int) -> tuple[int, int]:
    """Round half to even, seeing only the leading `seen` bits. Gives the mantissa and its shift."""
    length = man.bit_length()
    if length <= bits:
        return man << (bits - length), length - bits
    if length < seen:
        seen = length
    size = shifted_to_even(abs(man) >> (length - seen), seen - bits)
    if size >> bits:
        size, length = size >> 1, length + 1
    return size if man > 0 else -size, length - bits


def _alignments(bits: int) -> list[tuple[int, int, int]]:
    """For each gap of exponents in a sum, the bits that leave a trace as they are shifted out.

    The smaller operand gets a guard byte, whose bit 20h is the sticky bit. It shifts right by
    whole bytes and then by single bits, and each single shift that moves a set 20h down sets
    it again. So a bit that gets there early leaves a run of ones, and the last only itself.
    """
    table = []
    for gap in range(bits + 1):
        by_bits, by_bytes = gap % 8, gap - gap % 8
        last = 0x10 << gap if by_bits else 0
        early = (last - (0x20 << by_bytes)) if by_bits else 0
        if bits == DOUBLE:  # the double routine looks at one bit of each byte that it loses
            early |= 0x20202020202020 % (1 << by_bytes)
        elif by_bytes:
            early |= (0x20 << by_bytes) - 1
        table.append((early, 0x40 - (0x20 >> min(by_bits, 2)), last))
    return table


_ALIGNMENTS = {bits: _alignments(bits) for bits in (SINGLE, DOUBLE)}


def _guarded_sum(larger: int, smaller: int, gap: int, bits: int) -> int:
    """The sum of two mantissas as the interpreter forms it, with its guard byte."""
    early, ones, last = _ALIGNMENTS[bits][gap]
    small = abs(smaller) << 8
    sticky = ones if small & early else 0x20 if small & last else 0
    small = (small >> gap) | sticky
    return (larger << 8) + (small if smaller > 0 else -small)


@cache
def addition(bits: int, minus_self: bool = False, minus_other: bool = False) -> Operator:
    seen = _SEEN[bits]
    wide: Operator = addition(DOUBLE, minus_other, minus_self) if bits == SINGLE else operator.add
    general = operator.sub if minus_other else swapped(operator.sub) if minus_self else operator.add

    def add(self: MbfNumber, other: Number | int) -> MbfNumber:
        kind = type(self)
        if type(other) is kind:
            b, b_exp = other.man, other.exp
        elif type(other) is int and (b_exp := other.bit_length() - bits) <= 0:
            b, b_exp = other << -b_exp, b_exp if other else ZERO_EXPONENT
        elif type(other) is not kind.other_precision:
            return self.mixed(general, other)
        elif bits == SINGLE:
            return wide(other, self)
        else:
            b, b_exp = other.man << 32, other.exp - 32 if other.man else ZERO_EXPONENT
        man, exp = self.man, self.exp
        if minus_other:
            b = -b
        elif minus_self:
            man = -man
        if exp < b_exp:
            man, b = b, man
            exp, b_exp = b_exp, exp
        gap = exp - b_exp
        if gap > bits:
            return kind.of(man, exp)
        if gap <= _LOSSLESS_GAP:
            return kind.store((man << gap) + b, b_exp, seen)
        return kind.store(_guarded_sum(man, b, gap, bits), exp - 8, seen)

    return add


@cache
def multiplication(bits: int) -> Operator:
    seen = _SEEN[SINGLE] if bits == SINGLE else 2 * DOUBLE
    wide: Operator = multiplication(DOUBLE) if bits == SINGLE else operator.mul

    def multiply(self: MbfNumber, other: Number | int) -> MbfNumber:
        kind = type(self)
        if type(other) is kind:
            man, exp = self.man * other.man, self.exp + other.exp
        elif type(other) is int and (b_exp := other.bit_length() - bits) <= 0:
            man, exp = (self.man * other) << -b_exp, self.exp + b_exp
        elif type(other) is not kind.other_precision:
            return self.mixed(operator.mul, other)
        elif bits == SINGLE:
            return wide(other, self)
        else:
            man, exp = (self.man * other.man) << 32, self.exp + other.exp - 32
        return kind.store(man, exp, seen)

    return multiply


@cache
def division(bits: int, reflected: bool = False) -> Operator:
    """A quotient of two mantissas is never a tie, and never rounds up to the next power of 2."""
    lowest, highest = -127 - bits, 127 - bits
    wide: Operator = division(DOUBLE, not reflected) if bits == SINGLE else operator.truediv
    general = swapped(operator.truediv) if reflected else operator.truediv

    def divide(self: MbfNumber, other: Number | int) -> MbfNumber:
        kind = type(self)
        if type(other) is kind:
            b, b_exp = other.man, other.exp
        elif type(other) is int and (b_exp := other.bit_length() - bits) <= 0:
            b = other << -b_exp
        elif type(other) is not kind.other_precision:
            return self.mixed(general, other)
        elif bits == SINGLE:
            return wide(other, self)
        else:
            b, b_exp = other.man << 32, other.exp - 32
        if reflected:
            a, b, exp = b, self.man, b_exp - self.exp
        else:
            a, exp = self.man, self.exp - b_exp
        if not b:
            return kind.largest(a, divided=True)
        shift = bits if abs(a) < abs(b) else bits - 1
        twice = (a << (shift + 1)) // b
        man, exp = (twice + 1) >> 1, exp - shift
        if not a or not lowest <= exp <= highest:
            return kind.store(man, exp)
        result = kind()
        result.man, result.exp = man, exp
        return result

    return divide


def comparison(bits: int, relation: Relation) -> Relation:
    below, level, above = (relation(n, 0) for n in (-1, 0, 1))
    general: Relation = getattr(Number, f"__{relation.__name__}__")

    def compare(self: MbfNumber, other: object) -> bool:
        if type(other) is type(self):
            b, b_exp = other.man, other.exp
        elif type(other) is int and (b_exp := other.bit_length() - bits) <= 0:
            b, b_exp = other << -b_exp, b_exp if other else ZERO_EXPONENT
        elif bits == DOUBLE and type(other) is self.other_precision:
            b, b_exp = other.man << 32, other.exp - 32 if other.man else ZERO_EXPONENT
        else:
            return general(self, other)
        if self.exp > b_exp:
            return above if self.man > 0 else below if self.man else level
        if self.exp < b_exp:
            return below if b > 0 else above if b else level
        return level if self.man == b else above if self.man > b else below

    return compare
