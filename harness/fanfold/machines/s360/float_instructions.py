"""The floating-point instructions, as Python operators.

Each takes apart an operand of its own type, a short beside a long, or an integer; anything else
goes to `mixed`. Widths are in bits, and a shift of 4 is one hex digit. The rules were learned from
the source of SIMH's System/360, and are checked against Hercules.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING

from ..kernel.number import Number, Relation
from ..kernel.operator_makers import swapped

if TYPE_CHECKING:
    from .hexadecimal import Hex

Operator = Callable[["Hex", "Hex"], "Hex"]
Parts = tuple[bool, int, int]  # the sign bit, the characteristic and the fraction

SHORT, LONG = 24, 56
_MIRRORED = {"lt": operator.gt, "le": operator.ge, "gt": operator.lt, "ge": operator.le}


@cache
def integer_parts(bits: int) -> tuple[dict[int, Parts], Callable[[int], Parts]]:
    """A table of the small integers as floating-point words, and a function for the others."""

    def parts(n: int) -> Parts:
        digits = (n.bit_length() + 3) >> 2
        man = ((n if n > 0 else -n) << bits) >> (4 * digits)
        return n < 0, 64 + digits if n else 0, man

    return {n: parts(n) for n in range(-16, 129)}, parts


@cache
def addition(bits: int, minus_self: bool = False, minus_other: bool = False) -> Operator:
    """The smaller operand keeps one guard digit; the rest of it vanishes before the sum."""
    table, parts = integer_parts(bits)
    wide: Operator = addition(LONG, minus_other, minus_self) if bits == SHORT else operator.add
    general = swapped(operator.sub) if minus_self else operator.sub if minus_other else operator.add

    def add(self: Hex, other: Number | int) -> Hex:
        kind = type(self)
        if type(other) is kind:
            b_negative, b_char, b = other.negative, other.char, other.man
        elif type(other) is int:
            b_negative, b_char, b = table[other] if other in table else parts(other)
        elif type(other) is not kind.other_precision:
            return self.mixed(general, other)
        elif bits == SHORT:
            return wide(other, self)
        else:
            b_negative, b_char, b = other.negative, other.char, other.man << 32
        negative, char, a = self.negative, self.char, self.man
        if minus_other:
            b_negative = not b_negative
        elif minus_self:
            negative = not negative
        if char < b_char:
            negative, b_negative = b_negative, negative
            char, b_char = b_char, char
            a, b = b, a
        aligned = (b << 4) >> (4 * (char - b_char))
        man = (a << 4) + (aligned if negative is b_negative else -aligned)
        return kind.store(negative is not (man < 0), char - 1, abs(man))

    return add


@cache
def multiplication(bits: int) -> Operator:
    """The exact product, chopped."""
    table, parts = integer_parts(bits)
    wide: Operator = multiplication(LONG) if bits == SHORT else operator.mul

    def multiply(self: Hex, other: Number | int) -> Hex:
        kind = type(self)
        if type(other) is kind:
            b_negative, b_char, b = other.negative, other.char, other.man
        elif type(other) is int:
            b_negative, b_char, b = table[other] if other in table else parts(other)
        elif type(other) is not kind.other_precision:
            return self.mixed(operator.mul, other)
        elif bits == SHORT:
            return wide(other, self)
        else:
            b_negative, b_char, b = other.negative, other.char, other.man << 32
        negative, product = self.negative is not b_negative, self.man * b
        return kind.store(negative, self.char + b_char - 64 - bits // 4, product)

    return multiply


@cache
def division(bits: int, reflected: bool = False) -> Operator:
    """The exact quotient, chopped. A zero divisor leaves the dividend in the register."""
    least = 1 << (bits - 4)
    table, parts = integer_parts(bits)
    wide: Operator = division(LONG, not reflected) if bits == SHORT else operator.truediv
    general = swapped(operator.truediv) if reflected else operator.truediv

    def divide(self: Hex, other: Number | int) -> Hex:
        kind = type(self)
        if type(other) is kind:
            b_negative, b_char, b = other.negative, other.char, other.man
        elif type(other) is int:
            b_negative, b_char, b = table[other] if other in table else parts(other)
        elif type(other) is not kind.other_precision:
            return self.mixed(general, other)
        elif bits == SHORT:
            return wide(other, self)
        else:
            b_negative, b_char, b = other.negative, other.char, other.man << 32
        if reflected:
            a, b, char = b, self.man, b_char - self.char + 64
        else:
            a, char = self.man, self.char - b_char + 64
        if not b:
            kind.machine.divide_check("division by zero")
            return kind.convert(other) if reflected else self
        negative = self.negative is not b_negative
        if a < least or b < least or char < 0 or char > 126:
            return kind.store(negative, char - bits // 4, (a << (2 * bits)) // b)
        if a < b:
            man = (a << bits) // b
        else:
            man, char = (a << (bits - 4)) // b, char + 1
        result = kind()
        result.negative, result.char, result.man = negative, char, man
        return result

    return divide


def comparison(bits: int, relation: Relation) -> Relation:
    least, name = 1 << (bits - 4), relation.__name__
    table, parts = integer_parts(bits)
    below, level, above = (relation(n, 0) for n in (-1, 0, 1))
    wide = comparison(LONG, _MIRRORED.get(name, relation)) if bits == SHORT else relation
    general: Relation = getattr(Number, f"__{name}__")

    def compare(self: Hex, other: object) -> bool:
        if type(other) is type(self):
            b_negative, b_char, b = other.negative, other.char, other.man
        elif type(other) is int:
            b_negative, b_char, b = table[other] if other in table else parts(other)
        elif type(other) is not self.other_precision:
            return general(self, other)
        elif bits == SHORT:
            return wide(other, self)
        else:
            b_negative, b_char, b = other.negative, other.char, other.man << 32
        negative, char, a = self.negative, self.char, self.man
        if negative is not b_negative:
            return (below if negative else above) if a or b else level
        if char > b_char:
            if a >= least:
                return below if negative else above
            a <<= 4 * (char - b_char)
        elif char < b_char:
            if b >= least:
                return above if negative else below
            b <<= 4 * (b_char - char)
        return level if a == b else below if (a > b) is negative else above

    return compare
