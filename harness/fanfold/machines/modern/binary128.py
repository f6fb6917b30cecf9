"""IEEE 754 binary128, for REAL*16. It has no minus zero, and rounds a subnormal number twice."""

from collections.abc import Sequence
from typing import ClassVar, Self

from ..kernel import faults, mpf
from ..kernel.mpf import Mpf
from ..kernel.number import Format, Number
from .multiple_number import Multiple

_STORED = 112  # bits of the fraction, below 15 of the exponent and the sign
_TOP = 0x7FFF  # the exponent of an infinity or a NaN


class Binary128(Multiple):
    __slots__ = ()
    format = Format(_STORED + 1)
    exponents: ClassVar[tuple[int, int]] = -16494, 16384  # of the last bit, and above the first

    @classmethod
    def from_mpf(cls, value: Mpf) -> Self:
        return super().from_mpf(value)._in_range()

    def _in_range(self) -> Self:
        lowest, highest = self.exponents
        if self.exp is None or not self.man:
            return self
        if self.exp + self.man.bit_length() > highest:
            faults.flag("overflow", faults.OVERFLOW)
            return self.from_mpf(mpf.INFINITY if self.man > 0 else mpf.MINUS_INFINITY)
        if self.exp < lowest:
            size = mpf.shifted_to_even(abs(self.man), lowest - self.exp)
            return self.from_mpf(mpf.join(size if self.man > 0 else -size, lowest))
        return self

    def __add__(self, other: Number | int) -> Self:
        return super().__add__(other)._in_range()

    def __sub__(self, other: Number | int) -> Self:
        return super().__sub__(other)._in_range()

    def __mul__(self, other: Number | int) -> Self:
        return super().__mul__(other)._in_range()

    def __truediv__(self, other: Number | int) -> Self:
        return super().__truediv__(other)._in_range()

    def words(self) -> tuple[int, ...]:
        """Four, from the lowest."""
        if self.exp is None:
            size = (_TOP << _STORED) | ((self.man != self.man) << (_STORED - 1))
        elif self.man:
            last = max(self.exp + self.man.bit_length() - self.bits, self.exponents[0])
            fraction = (abs(self.man) << (self.exp - last + 1)) >> 1
            size = ((last - self.exponents[0]) << _STORED) + fraction  # its leading one carries
        else:
            size = 0
        bits = ((self.man < 0) << 127) | size
        return tuple((bits >> shift) & 0xFFFFFFFF for shift in range(0, 128, 32))

    @classmethod
    def of_words(cls, words: Sequence[int]) -> Self:
        bits = sum(word << (32 * n) for n, word in enumerate(words))
        head, fraction = divmod(bits, 1 << _STORED)
        is_negative, field = divmod(head, _TOP + 1)
        if field == _TOP:
            size = mpf.NAN if fraction else mpf.INFINITY
        else:
            fraction |= bool(field) << _STORED
            size = mpf.join(fraction, max(field, 1) - 1 + cls.exponents[0])
        return -cls.from_mpf(size) if is_negative else cls.from_mpf(size)
