"""The circular functions and their inverses, on pairs."""

from fractions import Fraction
from functools import cache

import numpy as np

from . import pairs
from .exponentials import sqrt
from .pairs import ONE, ZERO, Floats, Pair
from .tables import exactly, lane_by_lane, looked_up, table

_PI = 4 * exactly("atan", Fraction(1), bits=160)
_RIGHT_ANGLE, _STRAIGHT_ANGLE = pairs.from_fraction(_PI / 2), pairs.from_fraction(_PI)
_QUARTER = 1024  # table entries to a right angle, and to a tangent of 1
_STEP = _PI / (2 * _QUARTER)
_STEP_HIGH, _STEP_LOW = pairs.from_fraction(_STEP)
_STEP_REST = float(_STEP - pairs.to_fraction(_STEP_HIGH, _STEP_LOW))
_LARGEST_ANGLE = 2.0**30  # that three floats of a step can reduce


@cache
def _sines() -> Pair:
    """Of each step round the circle. Symmetry keeps the zeros exact."""
    quarter = table("sin", (_STEP * j for j in range(_QUARTER + 1)))
    halves = [np.concatenate([part, part[-2:0:-1]]) for part in quarter]
    high, low = (np.concatenate([half, 0.0 - half]) for half in halves)
    return high, low


@cache
def _arctangents() -> Pair:
    return table("atan", (Fraction(j, _QUARTER) for j in range(_QUARTER + 1)))


def sin(x: Pair) -> Pair:
    return _unless_huge("sin", x, _sine(*_reduced(x)))


def cos(x: Pair) -> Pair:
    steps, *rest = _reduced(x)
    return _unless_huge("cos", x, _sine(steps + _QUARTER, *rest))


def tan(x: Pair) -> Pair:
    steps, *rest = _reduced(x)
    return _unless_huge("tan", x, pairs.divide(_sine(steps, *rest), _sine(steps + _QUARTER, *rest)))


def _reduced(x: Pair) -> tuple[Floats, Pair, Pair]:
    """With x = n steps + r: n, sin r, and cos r - 1."""
    high, low = pairs.scaled(x, abs(x[0]) <= _LARGEST_ANGLE)
    n = np.rint(high / _STEP_HIGH)
    whole, part = pairs.exact_product(n, _STEP_HIGH)
    small = pairs.subtract(pairs.exact_sum(high - whole, low), (part, ZERO))
    small = pairs.subtract(small, pairs.exact_product(n, _STEP_LOW))
    r, r_low = small = pairs.exact_sum(small[0], small[1] - n * _STEP_REST)
    w, w_low = pairs.multiply(small, small)
    sine = pairs.normalised(r, r_low - r * w * (1 / 6 - w * (1 / 120 - w / 5040)))
    versine = pairs.normalised(-w / 2, w * w * (1 / 24 - w / 720) - w_low / 2)
    return n.astype(np.int64), sine, versine


def _sine(steps: Floats, sine: Pair, cosine_less_one: Pair) -> Pair:
    """Of so many steps and a small angle more."""
    row, ahead = steps % (4 * _QUARTER), (steps + _QUARTER) % (4 * _QUARTER)
    s, c = looked_up(_sines(), row), looked_up(_sines(), ahead)
    return pairs.add(s, pairs.add(pairs.multiply(c, sine), pairs.multiply(s, cosine_less_one)))


def _unless_huge(name: str, x: Pair, value: Pair) -> Pair:
    huge = abs(x[0]) > _LARGEST_ANGLE
    return pairs.chosen(huge, lane_by_lane(name, x), value) if np.count_nonzero(huge) else value


def atan2(y: Pair, x: Pair) -> Pair:
    """With t the smaller over the larger, and c the table's nearest: atan c + atan (t-c)/(1+tc)."""
    rise, run = pairs.absolute(y), pairs.absolute(x)
    steep = rise[0] > run[0]
    larger = pairs.chosen(steep, rise, run)
    t = pairs.divide(pairs.chosen(steep, run, rise), (larger[0] + (larger[0] == 0), larger[1]))
    j = np.fmin(np.rint(t[0] * _QUARTER), _QUARTER)
    c = j / _QUARTER
    gap = pairs.exact_sum(t[0] - c, t[1])
    z, z_low = pairs.divide(gap, pairs.add(ONE, pairs.multiply(t, (c, ZERO))))
    w = z * z
    series = pairs.normalised(z, z_low - z * w * (1 / 3 - w * (1 / 5 - w / 7)))
    angle = pairs.add(looked_up(_arctangents(), j.astype(np.intp)), series)
    angle = pairs.chosen(steep, pairs.subtract(_RIGHT_ANGLE, angle), angle)
    angle = pairs.chosen(x[0] < 0, pairs.subtract(_STRAIGHT_ANGLE, angle), angle)
    return pairs.scaled(angle, 1.0 - 2.0 * (y[0] < 0))


def atan(x: Pair) -> Pair:
    return atan2(x, ONE)


def asin(x: Pair) -> Pair:
    return atan2(x, _cosine_for(x))


def acos(x: Pair) -> Pair:
    return atan2(_cosine_for(x), x)


def _cosine_for(sine: Pair) -> Pair:
    return sqrt(pairs.multiply(pairs.subtract(ONE, sine), pairs.add(ONE, sine)))
