"""The ALWAC III-E: fixed point in a word of 32 bits and a sign."""

from typing import Self

from . import faults
from .base import Machine, OutputStyle
from .number import Format
from .word import Word, chop


class Fixed(Word):
    __slots__ = ()
    format = Format(16, chops=True, fixed_point=True)

    @classmethod
    def _store(cls, man: int, exp: int) -> Self:
        man = chop(man, -cls.bits - exp)
        if man.bit_length() > 2 * cls.bits:
            raise faults.Stop("fixed-point overflow")
        return cls(man, -cls.bits)


class DoubleLength(Fixed):
    __slots__ = ()
    format = Format(32, chops=True, fixed_point=True)


class Alwac(Machine):
    description = "ALWAC III-E fixed point, 16 fractional bits"
    inference = "the scaling and rounding are inferred from printed results"
    style = OutputStyle(ties_to_even=False, leading_zero=False)
    stops_on_domain_error = True

    def __init__(self, name: str) -> None:
        super().__init__(name, Fixed, DoubleLength)
