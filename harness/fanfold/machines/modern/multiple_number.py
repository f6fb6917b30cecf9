"""A binary number of any width, rounded to nearest, with IEEE's infinities and NaN."""

import math
import operator
from collections.abc import Callable
from typing import Any, ClassVar, Self, TypeVar

from ..kernel import faults, mpf
from ..kernel.mpf import Mpf
from ..kernel.number import Number, Relation

# A runaway value would take for ever to print.
_EXPONENT_RANGE = 100_000
_SAFE = 80_000  # a last bit this near to 1 leaves the widest number in range
_SPECIALS = {mpf.INFINITY: math.inf, mpf.MINUS_INFINITY: -math.inf, mpf.NAN: math.nan}
_new = object.__new__
Kind = TypeVar("Kind", bound="Multiple")


def _rounded(kind: type[Kind], man: int, exp: int) -> Kind:
    """Ties go to even. The shifts round down for either sign, so one formula serves both."""
    surplus = man.bit_length() - kind.bits
    if surplus > 0:
        odd = (man >> surplus) & 1
        round_increment = (1 << (surplus - 1)) - 1 + odd
        man = (man + round_increment) >> surplus
        exp += surplus
    if not -_SAFE < exp < _SAFE:
        magnitude = exp + man.bit_length()
        if not man or magnitude < -_EXPONENT_RANGE:
            man = exp = 0
        elif magnitude > _EXPONENT_RANGE:
            faults.flag("overflow", faults.OVERFLOW)
            return _special(kind, math.inf if man > 0 else -math.inf)
    result = _new(kind)
    result.man = man
    result.exp = exp
    return result


def _special(kind: type[Kind], value: float) -> Kind:
    result = _new(kind)
    result.man, result.exp = (value, None) if value else (0, 0)
    return result


class Multiple(Number):
    """The value `man * 2**exp`. An infinity or a NaN is a float in `man`, with None in `exp`."""

    __slots__ = ("exp", "man")
    man: Any  # unchecked, so that the usual case of each operator needs no test for None
    exp: Any
    bits: ClassVar[int]
    noise_bits: ClassVar[int] = 0  # a study takes as zero what a cancellation leaves, if so short

    def __init_subclass__(cls) -> None:
        cls.bits = cls.format.bits

    @classmethod
    def from_mpf(cls, value: Mpf) -> Self:
        if mpf.is_finite(value):
            return _rounded(cls, *mpf.split(value))
        return _special(cls, _SPECIALS[value])

    @classmethod
    def from_int(cls, value: int) -> Self:
        return _rounded(cls, value, 0)

    def to_mpf(self) -> Mpf:
        if self.exp is not None:
            return mpf.join(self.man, self.exp)
        return mpf.INFINITY if self.man > 0 else mpf.MINUS_INFINITY if self.man < 0 else mpf.NAN

    def _sign_or_special(self) -> float:
        """Beside an infinity or a NaN, only a finite number's sign matters."""
        return self.man if self.exp is None else float((self.man > 0) - (self.man < 0))

    def _with_special(self, operation: Callable[[float, float], float], other: Self) -> Self:
        return _special(type(self), operation(self._sign_or_special(), other._sign_or_special()))

    def holds(self, relation: Relation, other: Self) -> bool:
        if self.exp is None or other.exp is None:
            return relation(self._sign_or_special(), other._sign_or_special())
        if (gap := self.exp - other.exp) >= 0:
            return relation(self.man << gap, other.man)
        return relation(self.man, other.man << -gap)

    def __add__(self, other: Number | int) -> Self:
        kind = type(self)
        if type(other) is not kind:
            return self.mixed(operator.add, other)
        try:
            gap = self.exp - other.exp
        except TypeError:
            return self._with_special(operator.add, other)
        if gap >= 0:
            return _rounded(kind, (self.man << gap) + other.man, other.exp)
        return _rounded(kind, self.man + (other.man << -gap), self.exp)

    def __sub__(self, other: Number | int) -> Self:
        kind = type(self)
        if type(other) is not kind:
            return self.mixed(operator.sub, other)
        try:
            gap = self.exp - other.exp
        except TypeError:
            return self._with_special(operator.sub, other)
        if gap >= 0:
            return _rounded(kind, (self.man << gap) - other.man, other.exp)
        return _rounded(kind, self.man - (other.man << -gap), self.exp)

    def __mul__(self, other: Number | int) -> Self:
        kind = type(self)
        if type(other) is not kind:
            return self.mixed(operator.mul, other)
        try:
            exp = self.exp + other.exp
        except TypeError:
            return self._with_special(operator.mul, other)
        return _rounded(kind, self.man * other.man, exp)

    def __truediv__(self, other: Number | int) -> Self:
        kind = type(self)
        if type(other) is not kind:
            return self.mixed(operator.truediv, other)
        if not other.man:
            faults.flag("division by zero", faults.DIVIDE)
            return _special(kind, self._sign_or_special() * math.inf)
        if self.exp is None or other.exp is None:
            return self._with_special(operator.truediv, other)
        shift = kind.bits + 3 + other.man.bit_length() - self.man.bit_length()
        quotient, remainder = divmod(self.man << shift, other.man)
        # The last bit stands for any remainder, so the quotient is never a false tie.
        return _rounded(kind, quotient | bool(remainder), self.exp - other.exp - shift)

    def __neg__(self) -> Self:
        result = _new(type(self))
        result.man, result.exp = -self.man, self.exp
        return result

    def __abs__(self) -> Self:
        return -self if self.man < 0 else self

    def __bool__(self) -> bool:
        return bool(self.man)

    def is_positive(self) -> bool:
        return bool(self.man > 0)
