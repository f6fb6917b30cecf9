"""Kernels for `Multiple`. They give its very mantissa and exponent, and not only its value.

One that gives False leaves the operation to Python. Only `work` may be given one of its
operands for the result, and not for a power.
"""

from ctypes import Structure, c_uint64
from typing import Annotated

from .kernel_language import laid_out, ldexp, long
from .record_pool import ABS, ADD, DIVIDE, FLOAT, MULTIPLY, NEGATE, POWER, SUBTRACT, UNDECIDED

MOST_BITS = 2048  # so that no sum within a function outgrows its limbs
_LIMBS = 200  # that an unrounded result may have
_MASK = (1 << 64) - 1
_SAFE = 80_000  # an exponent within this cannot be out of range


@laid_out
class Wide(Structure):
    """The value `man * 2**exp`. Room for further limbs of `man` may follow it."""

    exp: int
    negative: int
    size: int  # limbs, of which the last is not zero
    limbs: Annotated[list[int], c_uint64 * 2]


@laid_out
class Spacious(Wide):
    more: Annotated[list[int], c_uint64 * _LIMBS]


@laid_out
class Precision(Structure):
    bits: int
    noise_bits: int  # what is left of a cancellation is zero if it is so short; 0 is never


def length(x: Wide) -> int:
    return 64 * (x.size - 1) + x.limbs[x.size - 1].bit_length() if x.size else 0


def sign_of(x: Wide) -> int:
    return 1 - 2 * x.negative if x.size else 0


def _limb(x: Wide, i: int) -> int:
    return x.limbs[i] if 0 <= i < x.size else 0


def window(x: Wide, lowest: int) -> int:
    """The 64 bits from that place up, which may be outside the mantissa."""
    both = (long(_limb(x, (lowest >> 6) + 1)) << 64) | (_limb(x, lowest >> 6) & _MASK)
    return both >> (lowest & 63)


def _finish(out: Wide, size: int, exp: int, negative: int) -> None:
    while size and not out.limbs[size - 1]:
        size -= 1
    out.size, out.exp, out.negative = size, exp, negative if size else 0


def copy(out: Wide, x: Wide) -> None:
    for i in range(x.size):
        out.limbs[i] = x.limbs[i]
    out.size, out.exp, out.negative = x.size, x.exp, x.negative


def set_integer(out: Wide, n: int) -> None:
    out.limbs[0] = abs(n)
    _finish(out, 1, 0, n < 0)


def shift(out: Wide, x: Wide, exp: int) -> None:
    """To another exponent, cutting toward zero."""
    size = max((length(x) + x.exp - exp + 63) >> 6, 0)
    for i in range(size):
        out.limbs[i] = window(x, 64 * i + exp - x.exp)
    _finish(out, size, exp, x.negative)


def trailing_zeros(x: Wide) -> int:
    for i in range(x.size):
        if x.limbs[i]:
            return 64 * i + (x.limbs[i] & -x.limbs[i]).bit_length() - 1
    return 0


def rounded(out: Wide, x: Wide, bits: int) -> bool:
    surplus = length(x) - bits
    if surplus <= 0:
        copy(out, x)
    else:
        last_two = window(x, surplus - 1) & 3
        carry = long(last_two == 3 or (last_two == 1 and trailing_zeros(x) < surplus - 1))
        for i in range((bits >> 6) + 1):
            carry += window(x, surplus + 64 * i) & _MASK
            out.limbs[i] = carry
            carry >>= 64
        _finish(out, (bits >> 6) + 1, x.exp + surplus, x.negative)
    return -_SAFE < out.exp < _SAFE


def exact_sum(out: Spacious, a: Wide, b: Wide, subtracts: bool) -> bool:
    if a.exp < b.exp:  # so that b is the one that needs no shift
        is_done = exact_sum(out, b, a, subtracts)
        out.negative ^= subtracts and out.size
        return is_done
    size = max((length(a) + a.exp - b.exp + 63) >> 6, b.size) + 1
    if size > _LIMBS:
        return False
    shift(out, a, b.exp)
    is_unlike, carry = a.negative ^ b.negative ^ subtracts, long(0)
    for i in range(size):
        term = _limb(b, i) & _MASK
        carry += (_limb(out, i) & _MASK) + (-term if is_unlike else term)
        out.limbs[i] = carry
        carry >>= 64
    is_turned = carry < 0
    if is_turned:
        carry = 0
        for i in range(size):
            carry -= out.limbs[i]
            out.limbs[i] = carry
            carry >>= 64
    _finish(out, size, b.exp, a.negative ^ is_turned)
    return True


def exact_product(out: Spacious, a: Wide, b: Wide) -> None:
    rows, columns = a.size, b.size
    for j in range(columns):
        out.limbs[j] = 0
    for i in range(rows):
        carry, factor = long(0), a.limbs[i]
        for j in range(columns):
            carry += factor * b.limbs[j] + out.limbs[i + j]
            out.limbs[i + j] = carry
            carry = (carry >> 64) & _MASK
        out.limbs[i + columns] = carry
    _finish(out, rows + columns, a.exp + b.exp, a.negative ^ b.negative)


def _take_multiple(rest: Wide, at: int, divisor: Wide, digit: int) -> int:
    """Of the divisor, from the limbs that start there. Gives what is borrowed."""
    carry = long(0)
    for i in range(divisor.size):
        product = (digit & _MASK) * divisor.limbs[i] + carry
        left = rest.limbs[at + i] - (product & _MASK)
        rest.limbs[at + i] = left
        carry = ((product >> 64) & _MASK) + (left < 0)
    return carry


def _add_back(rest: Wide, at: int, divisor: Wide) -> int:
    carry = long(0)
    for i in range(divisor.size):
        carry += rest.limbs[at + i] + divisor.limbs[i]
        rest.limbs[at + i] = carry
        carry >>= 64
    return carry


def quotient(out: Spacious, a: Wide, b: Wide, bits: int) -> None:
    """Long division. Three more bits are found, and the last stands for any remainder."""
    rest, divisor = Spacious(), Spacious()
    extra, spare = bits + 3 + length(b) - length(a), -length(b) & 63
    shift(divisor, b, b.exp - spare)  # a digit guessed from a full top limb is at most 2 too large
    shift(rest, a, a.exp - extra - spare)
    n, size = divisor.size, max(rest.size - divisor.size + 1, 0)
    rest.limbs[rest.size] = 0
    for place in range(size):
        at = size - 1 - place
        top = rest.limbs[at + n]
        digit = min(((top << 64) | rest.limbs[at + n - 1]) // divisor.limbs[n - 1], _MASK)
        top -= _take_multiple(rest, at, divisor, digit) & _MASK
        while top < 0:
            top += _add_back(rest, at, divisor)
            digit -= 1
        out.limbs[at] = digit
    _finish(rest, min(n, rest.size), 0, 0)
    out.limbs[0] |= rest.size > 0
    _finish(out, size, a.exp - b.exp - extra, a.negative ^ b.negative)


def work(out: Wide, operation: int, a: Wide, b: Wide, n: int, to: Precision) -> bool:
    """`n` is FLOAT's integer, or the power. A conversion only rounds."""
    exact = Spacious()
    if operation in (ADD, SUBTRACT):
        if not exact_sum(exact, a, b, operation == SUBTRACT):
            return False
        is_short = to.noise_bits and length(exact) <= to.noise_bits
        if is_short and max(length(a), length(b)) > to.bits - to.noise_bits:
            set_integer(exact, 0)
    elif operation == MULTIPLY:
        exact_product(exact, a, b)
    elif operation == DIVIDE:
        if not b.size:
            return False
        quotient(exact, a, b, to.bits)
    elif operation == POWER:
        return _power(out, a, n, to)
    elif operation == FLOAT:
        set_integer(exact, n)
    else:  # the mantissa may have been rounded up to one bit more, and stays so
        copy(out, a)
        if operation in (NEGATE, ABS):
            out.negative = operation == NEGATE and sign_of(a) > 0
        return True
    return rounded(out, exact, to.bits)


def _power(out: Wide, x: Wide, n: int, to: Precision) -> bool:
    """As `Machine.integer_power` does."""
    square, last = Spacious(), Spacious()
    set_integer(out, 1)
    if n < 0:
        set_integer(last, 1)
        return _power(square, x, -n, to) and work(out, DIVIDE, last, square, 0, to)
    copy(square, x)
    while n:
        copy(last, out)
        if n & 1 and not work(out, MULTIPLY, last, square, 0, to):
            return False
        n >>= 1
        copy(last, square)
        if n and not work(square, MULTIPLY, last, last, 0, to):
            return False
    return True


def order(a: Wide, b: Wide, to: Precision) -> int:
    """The sign of a - b."""
    difference = Spacious()
    return sign_of(difference) if work(difference, SUBTRACT, a, b, 0, to) else UNDECIDED


def whole_part(x: Wide, to: Precision) -> int:
    """A number that misses the next whole one only by noise is taken as that."""
    if length(x) + x.exp > 30:
        return UNDECIDED
    whole, next_whole = sign_of(x) * window(x, -x.exp), Wide()
    set_integer(next_whole, whole + (1 if sign_of(x) > 0 else -1))
    if x.exp >= 0 or not to.noise_bits:
        return whole
    gap = order(x, next_whole, to)
    return UNDECIDED if gap == UNDECIDED else whole if gap else whole + sign_of(next_whole)


def roughly(x: Wide, most_exp: int) -> float:
    dropped = max(length(x) - 62, 0)
    return ldexp(float(sign_of(x) * window(x, dropped)), min(x.exp + dropped, most_exp))
