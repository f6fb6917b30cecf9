"""Microsoft Binary Format, with the arithmetic of GW-BASIC's MATH1.ASM and MATH2.ASM.

    | exponent e: 8 bits | sign | 23 or 55 bits after a hidden 1 |    0.1xxx * 2**(e - 128)

An exponent of 0 means zero. Division and the double product are correctly rounded, half to
even. Sums and the single product are not: the interpreter drops some bits before it rounds.
"""

import operator
from typing import Any, ClassVar, Self, TypeVar

from . import faults, mpf
from .mpf import Mpf
from .number import Format, Number
from .word import ZERO_EXPONENT, Word, chop

Kind = TypeVar("Kind", bound="MbfNumber")

_new = object.__new__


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
        if bits == 56:  # the double routine looks at one bit of each byte that it loses
            early |= 0x20202020202020 % (1 << by_bytes)
        elif by_bytes:
            early |= (0x20 << by_bytes) - 1
        table.append((early, 0x40 - (0x20 >> min(by_bits, 2)), last))
    return table


class MbfNumber(Word):
    __slots__ = ()
    alignments: ClassVar[list[tuple[int, int, int]]]
    sum_bits: ClassVar[int]  # how many bits of a sum reach the rounding
    product_bits: ClassVar[int]

    @classmethod
    def from_word(cls, word: int) -> Self:
        """Decode a word whose top byte is the exponent."""
        top, e = 1 << (cls.bits - 1), word >> cls.bits
        man = word % top | top
        return cls(-man if word & top else man, e - 128 - cls.bits) if e else cls(0, ZERO_EXPONENT)

    @property
    def word(self) -> int:
        top = 1 << (self.bits - 1)
        e = self.exp + self.bits + 128
        return e << self.bits | (self.man < 0) * top | abs(self.man) % top if self.man else 0

    @classmethod
    def _store(cls, man: int, exp: int) -> Self:
        return _round(cls, man, exp, man.bit_length())

    @classmethod
    def _largest(cls, sign: int, cause: str) -> Self:
        """The interpreter prints a message, and carries on with its largest number."""
        faults.flag(cause)
        man = (1 << cls.bits) - 1
        return cls(-man if sign < 0 else man, 127 - cls.bits)

    def _divide_by_zero(self) -> Number:
        return self._largest(self.man, "division by zero")

    def __add__(self, other: Any) -> Number:
        kind = type(self)
        if type(other) is not kind:
            return self._mixed(operator.add, other)
        gap = self.exp - other.exp
        if gap < 0:
            self, other, gap = other, self, -gap
        if gap < 4:  # no bit gets as far as the sticky place
            return _round(kind, (self.man << gap) + other.man, other.exp, kind.sum_bits)
        if gap > kind.bits:
            return self
        early, ones, last = kind.alignments[gap]
        small = abs(other.man) << 8
        small = small >> gap | (ones if small & early else 0x20 if small & last else 0)
        total = (self.man << 8) + small if other.man > 0 else (self.man << 8) - small
        return _round(kind, total, self.exp - 8, kind.sum_bits)

    def __mul__(self, other: Any) -> Number:
        kind = type(self)
        if type(other) is not kind:
            return self._mixed(operator.mul, other)
        return _round(kind, self.man * other.man, self.exp + other.exp, kind.product_bits)


def _round(kind: type[Kind], man: int, exp: int, kept: int) -> Kind:
    """Round half to even, seeing only the leading `kept` bits. Underflow is silent."""
    bits, length = kind.bits, man.bit_length()
    shift = length - bits
    exp += length
    if shift <= 0:
        man <<= -shift
    else:
        whole = abs(man)
        size = whole >> (shift - 1)  # with one bit too many
        if size & 3 == 1 and (whole - (size << (shift - 1))).bit_length() <= max(length - kept, 0):
            size -= 1  # what is seen is a tie, and the even neighbour is below
        size = (size + 1) >> 1
        if size >> bits:
            size, exp = size >> 1, exp + 1
        man = size if man > 0 else -size
    if not (-128 < exp < 128 and man):
        return kind._largest(man, "overflow") if exp > 0 and man else kind(0, ZERO_EXPONENT)
    result = _new(kind)  # the hottest path of a run: no call of __init__
    result.man = man
    result.exp = exp - bits
    return result


class Single(MbfNumber):
    __slots__ = ()
    format = Format(24)
    alignments = _alignments(24)
    sum_bits = product_bits = 27

    @classmethod
    def _from_mpf(cls, value: Mpf) -> Self:
        """A double becomes a single by rounding half away from zero."""
        man, exp = mpf.split(value)
        shift = man.bit_length() - 25
        man = chop(man, shift)
        return cls._store(man + (man & 1) * (1 if man > 0 else -1), exp + shift)


class Double(MbfNumber):
    __slots__ = ()
    format = Format(56)
    alignments = _alignments(56)
    sum_bits, product_bits = 64, 112
