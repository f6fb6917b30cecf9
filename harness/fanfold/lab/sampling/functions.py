"""The library functions on pairs, good to about 75 bits, without the host's maths library.

Arguments must lie in the function's domain: `outside_domain` says which do not.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, partial
from typing import Any

import numpy as np

from ...machines import mpf
from . import pairs
from .pairs import ZERO, Pair

_STEP_BITS = 10
_STEPS = 1 << _STEP_BITS  # table entries to an octave
_FIRST_LOG = 3 * _STEPS // 4
_LARGEST_EXPONENT = 800.0  # exp has overflowed or vanished by here


def _exactly(name: str, x: Fraction) -> Fraction:
    return mpf.to_fraction(mpf.evaluate(name, 80, mpf.from_fraction(x, 160)))


def _pieces(value: Fraction) -> tuple[float, float, float]:
    """Three floats that add up to a value near 1. A small integer times the first two is exact."""
    first, both = (Fraction(int(value * 2**bits), 2**bits) for bits in (31, 62))
    return float(first), float(both - first), float(value - both)


_LN_2 = _exactly("log", Fraction(2))
_LN_2_PIECES = _pieces(_LN_2)
_STEPS_PER_UNIT = float(_STEPS / _LN_2)
_LOG10_E = pairs.from_fraction(1 / _exactly("log", Fraction(10)))


def _table(name: str, arguments: Iterator[Fraction]) -> Pair:
    high, low = zip(*(pairs.from_fraction(_exactly(name, x)) for x in arguments), strict=True)
    return np.array(high), np.array(low)


@cache
def _logarithms() -> Pair:
    return _table("log", (Fraction(j, _STEPS) for j in range(_FIRST_LOG, 2 * _FIRST_LOG + 1)))


@cache
def _powers_of_two() -> Pair:
    return _table("exp", (_LN_2 * Fraction(j, _STEPS) for j in range(_STEPS)))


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
    row, (highs, lows) = j.astype(np.intp) - _FIRST_LOG, _logarithms()
    first, second, third = _LN_2_PIECES
    octaves = k * first, k * (second + third)
    return pairs.add(pairs.add((highs[row], lows[row]), series), octaves)


def exp(x: Pair) -> Pair:
    """With x = n ln 2 / STEPS + r: a power of two from the table, times the series of exp r."""
    high = np.minimum(np.maximum(x[0], -_LARGEST_EXPONENT), _LARGEST_EXPONENT)
    n = np.rint(high * _STEPS_PER_UNIT)
    octaves, (first, second, third) = n / _STEPS, _LN_2_PIECES
    rest = x[1] * (high == x[0]) - octaves * third
    r, r_low = pairs.add(pairs.exact_sum(high - octaves * first, -octaves * second), (rest, ZERO))
    tail = r * r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * (1 / 120 + r * (1 / 720)))))
    growth = pairs.normalised(r, r_low + r * r_low + tail)
    whole, (highs, lows) = n.astype(np.int32), _powers_of_two()
    row, k = whole & (_STEPS - 1), whole >> _STEP_BITS
    base = highs[row], lows[row]
    high, low = pairs.add(base, pairs.multiply(base, growth))
    return np.ldexp(high, k), np.ldexp(low, k)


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


def _lane_by_lane(name: str, x: Pair) -> Pair:
    """The slow way, through mpmath, once for each distinct argument."""

    @cache
    def one(high: float, low: float) -> Pair:
        return pairs.from_fraction(_exactly(name, pairs.to_fraction(high, low)))

    high, low = np.vectorize(one, otypes=[float, float])(*x)
    return high[()], low[()]


FUNCTIONS: dict[str, Callable[..., Pair]] = {
    "log": log,
    "log10": log10,
    "exp": exp,
    "sqrt": sqrt,
    "power": power,
    **{name: partial(_lane_by_lane, name) for name in ("sin", "cos", "atan")},
}


def outside_domain(name: str, x: Pair, y: Pair = (ZERO, ZERO)) -> Any:
    """For each lane: 0 inside the domain, 1 outside at zero, 2 outside at a negative number."""
    if name not in ("log", "log10", "sqrt", "power") or not np.count_nonzero(x[0] <= 0):
        return np.int8(0)
    zero, negative = x[0] == 0, x[0] < 0
    if name == "power":
        y = pairs.normalised(*y)  # rounding may leave a whole number in two fractional parts
        zero = zero & (y[0] < 0)
        negative = negative & ((np.rint(y[0]) != y[0]) | (np.rint(y[1]) != y[1]))
    return 2 * negative + zero * (name != "sqrt")
