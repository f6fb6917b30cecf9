"""Logarithms, exponentials and their kin, on pairs."""

from fractions import Fraction
from functools import cache

import numpy as np

from . import pairs
from .pairs import ONE, ZERO, Floats, Pair
from .tables import exactly, looked_up, table

_STEP_BITS = 10
_STEPS = 1 << _STEP_BITS  # table entries to an octave
_FIRST_LOG = 3 * _STEPS // 4
_LARGEST_EXPONENT = 800.0  # exp has overflowed or vanished by here
_FLAT = np.float64(50)  # tanh is 1 by here


def _pieces(value: Fraction) -> tuple[float, float, float]:
    """Three floats that add up to a value near 1. A small integer times the first two is exact."""
    first, both = (Fraction(int(value * 2**bits), 2**bits) for bits in (31, 62))
    return float(first), float(both - first), float(value - both)


_LN_2 = exactly("log", Fraction(2))
_LN_2_PIECES = _pieces(_LN_2)
_STEPS_PER_UNIT = float(_STEPS / _LN_2)
_LOG10_E = pairs.from_fraction(1 / exactly("log", Fraction(10)))


@cache
def _logarithms() -> Pair:
    return table("log", (Fraction(j, _STEPS) for j in range(_FIRST_LOG, 2 * _FIRST_LOG + 1)))


@cache
def _powers_of_two() -> Pair:
    return table("exp", (_LN_2 * Fraction(j, _STEPS) for j in range(_STEPS)))


def log(x: Pair) -> Pair:
    """With x = 2**k f and c the table's nearest point: k ln 2 + ln c + 2 atanh((f-c) / (f+c))."""
    fraction, k = np.frexp(x[0])
    k = k - (fraction < 0.75)  # no cancellation near 1
    high, low = np.ldexp(x[0], -k), np.ldexp(x[1], -k)
    j = np.rint(high * _STEPS)
    c = j / _STEPS
    z, z_low = pairs.divide(pairs.exact_sum(high - c, low), pairs.add((high, low), (c, ZERO)))
    w = z * z
    series = pairs.normalised(2 * z, 2 * z_low + z * w * (2 / 3 + w * (2 / 5 + w * (2 / 7))))
    nearest = looked_up(_logarithms(), j.astype(np.intp) - _FIRST_LOG)
    first, second, third = _LN_2_PIECES
    octaves = k * first, k * (second + third)
    return pairs.add(pairs.add(nearest, series), octaves)


def exp(x: Pair) -> Pair:
    (r, r_low), base, k = _reduced(x)
    tail = r * r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120 + r * (1 / 720)))))
    growth = pairs.normalised(r, r_low + r * r_low + tail)
    high, low = pairs.add(base, pairs.multiply(base, growth))
    return np.ldexp(high, k), np.ldexp(low, k)


def _reduced(x: Pair) -> tuple[Pair, Pair, Floats]:
    """A small r, a power of two from the table, and k, such that exp x = exp r * power * 2**k."""
    high = np.minimum(np.maximum(x[0], -_LARGEST_EXPONENT), _LARGEST_EXPONENT)
    n = np.rint(high * _STEPS_PER_UNIT)
    octaves, (first, second, third) = n / _STEPS, _LN_2_PIECES
    rest = x[1] * (high == x[0]) - octaves * third
    r = pairs.add(pairs.exact_sum(high - octaves * first, -octaves * second), (rest, ZERO))
    whole = n.astype(np.int32)
    return r, looked_up(_powers_of_two(), whole & (_STEPS - 1)), whole >> _STEP_BITS


def _exp_less_one(x: Pair) -> Pair:
    """For x >= 0, with no loss near zero."""
    small, (high, low), k = _reduced(x)
    base, r = (np.ldexp(high, k), np.ldexp(low, k)), small[0]
    tail = r * r * r * (1 / 6 + r * (1 / 24 + r * (1 / 120 + r * (1 / 720))))
    square = pairs.scaled(pairs.multiply(small, small), 0.5)
    growth = pairs.add(small, (square[0], square[1] + tail))
    return pairs.add(pairs.subtract(base, ONE), pairs.multiply(base, growth))


def sinh(x: Pair) -> Pair:
    e = _exp_less_one(pairs.absolute(x))
    return pairs.scaled(pairs.add(e, pairs.divide(e, pairs.add(e, ONE))), np.sign(x[0]) / 2)


def cosh(x: Pair) -> Pair:
    e = exp(pairs.absolute(x))
    return pairs.scaled(pairs.add(e, pairs.divide(ONE, e)), 0.5)


def tanh(x: Pair) -> Pair:
    size = pairs.chosen(abs(x[0]) > _FLAT, (_FLAT, ZERO), pairs.absolute(x))
    e = _exp_less_one(pairs.scaled(size, 2.0))
    return pairs.scaled(pairs.divide(e, pairs.add(e, pairs.scaled(ONE, 2.0))), np.sign(x[0]))


def log10(x: Pair) -> Pair:
    return pairs.multiply(log(x), _LOG10_E)


def sqrt(x: Pair) -> Pair:
    root = np.sqrt(x[0])  # a basic operation of IEEE's
    high, low = pairs.exact_product(root, root)
    return pairs.normalised(root, (x[0] - high - low + x[1]) / (2 * root + (root == 0)))


def power(x: Pair, y: Pair) -> Pair:
    zero = x[0] == 0
    high, low = pairs.absolute(x)
    high, low = exp(pairs.multiply(y, log((high + zero, low))))
    if np.count_nonzero(x[0] <= 0):
        y = pairs.normalised(*y)
        odd = abs(np.fmod(y[0], 2)) != abs(np.fmod(y[1], 2))
        factor = (1.0 - 2.0 * (odd & (x[0] < 0))) * ~(zero & (y[0] != 0))
        return high * factor, low * factor
    return high, low
