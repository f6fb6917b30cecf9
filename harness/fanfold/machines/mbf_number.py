"""Microsoft Binary Format, with the arithmetic of GW-BASIC's MATH1.ASM and MATH2.ASM.

    | exponent e: 8 bits | sign | 23 or 55 bits after a hidden 1 |    0.1xxx * 2**(e - 128)

An exponent of 0 means zero. Division and the double product are correctly rounded, half to
even. Sums and the single product are not: the interpreter drops some bits before it rounds.
"""

import operator
from typing import Any, Self

from . import faults, mpf
from .mpf import Mpf
from .number import Format, Number
from .word import ZERO_EXPONENT, Word, chop

_new = object.__new__

_STICKY = 0x20  # the bit of the guard byte that stands for bits shifted out


class MbfNumber(Word):
    __slots__ = ()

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
    def _store(cls, man: int, exp: int, kept: int = 0) -> Self:
        """Round half to even; if `kept` is given, only that many bits take part."""
        bits, length = cls.bits, man.bit_length()
        if not man or exp + length < -127:  # underflow is silent
            return cls(0, ZERO_EXPONENT)
        shift = length - bits
        exp += shift
        if shift <= 0:
            man <<= -shift
        else:
            if 0 < kept < length:
                man = man >> (length - kept) if man > 0 else -(-man >> (length - kept))
                shift = kept - bits
            man = (man + (1 << (shift - 1)) - 1 + (man >> shift & 1)) >> shift
            if man.bit_length() > bits:
                man, exp = man >> 1, exp + 1
        if exp + bits > 127:
            return cls._largest(man, "overflow")
        result = _new(cls)  # the hottest path of a run: no call of __init__
        result.man = man
        result.exp = exp
        return result

    @classmethod
    def _largest(cls, sign: int, cause: str) -> Self:
        """The interpreter prints a message, and carries on with its largest number."""
        faults.flag(cause)
        man = (1 << cls.bits) - 1
        return cls(-man if sign < 0 else man, 127 - cls.bits)

    def _divide_by_zero(self) -> Number:
        return self._largest(self.man, "division by zero")

    def __add__(self, other: Any) -> Number:
        """Both operands get a guard byte, and the smaller shifts right by bytes, then by bits."""
        if type(other) is not type(self):
            return self._mixed(operator.add, other)
        if self.exp < other.exp:
            self, other = other, self
        gap, bits = self.exp - other.exp, self.bits
        if gap < 4:  # nothing is shifted past the sticky bit, so the sum is exact
            return self._store((self.man << gap) + other.man, other.exp, 27 if bits == 24 else 0)
        if gap > bits:
            return self
        small, by_bits = abs(other.man) << 8, gap & 7
        if by_bytes := gap - by_bits:
            lost = small & ((1 << by_bytes) - 1)
            small >>= by_bytes
            # The double routine looks at only one bit of each byte that it loses.
            if (lost or small & 0x1F) if bits == 24 else lost & 0x20202020202020:
                small |= _STICKY
        # A one-bit shift that moves a set bit out of the sticky place sets the place again.
        passing = small & ((2 * _STICKY << by_bits) - _STICKY)
        small = small >> by_bits | (-passing | passing) >> by_bits & (2 * _STICKY - 1)
        total = (self.man << 8) + (small if other.man > 0 else -small)
        return self._store(total, self.exp - 8, 27 if bits == 24 else 64)


class Single(MbfNumber):
    __slots__ = ()
    format = Format(24)

    @classmethod
    def _from_mpf(cls, value: Mpf) -> Self:
        """A double becomes a single by rounding half away from zero."""
        man, exp = mpf.split(value)
        shift = man.bit_length() - 25
        man = chop(man, shift)
        return cls._store(man + (man & 1) * (1 if man > 0 else -1), exp + shift)

    def __mul__(self, other: Any) -> Number:
        if type(other) is not type(self):
            return self._mixed(operator.mul, other)
        return self._store(self.man * other.man, self.exp + other.exp, 27)


class Double(MbfNumber):
    __slots__ = ()
    format = Format(56)
