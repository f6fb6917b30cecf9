"""Stochastic rounding to the grid of a machine's number type.

A throw of less than half a spacing either way is added to the exact result, and the sum goes to
the nearest grid point. So a result on the grid stays there, and any other lands on one of its
two neighbours, with the chances that make the mean exact.
"""

import numpy as np

from ...machines.number import Format
from . import pairs
from .dice import THROW_BITS
from .pairs import ZERO, Floats, Pair

MOST_BITS = 64  # leaves the library functions ten bits with which to decide a rounding
_FLOAT_BITS = 53
_NEXT_OCTAVE = np.int64(1 << 52)


class Grid:
    """Numbers held as pairs. Each operation gives the exact result, ready for `round`."""

    add = staticmethod(pairs.add)
    subtract = staticmethod(pairs.subtract)
    multiply = staticmethod(pairs.multiply)
    divide = staticmethod(pairs.divide)
    difference = staticmethod(pairs.difference)

    def __init__(self, format: Format) -> None:
        self._fixed_point = format.fixed_point
        # Keeps a float's sign and its exponent, counted in the format's digits.
        self._mask = np.int64(-format.digit_bits << 52)
        self._scale = 2.0 ** (format.digit_bits - 1 - format.bits)
        self._holds_any_float = (
            not format.fixed_point and format.bits - format.digit_bits + 1 >= _FLOAT_BITS
        )

    def round(self, exact: Pair, throw: Floats) -> Pair:
        high, low = exact
        if self._fixed_point:
            spacing = np.copysign(self._scale, high)
        else:
            # Just under a power of two, `high` is that power and belongs to a coarser grid.
            word = high.view(np.int64)
            spacing = self._spacing(word + ((word ^ low.view(np.int64)) >> 63))
        if self._holds_any_float:
            return high, _nearest(low + throw * spacing, spacing)
        shift = spacing * 2.0**52
        coarse = high + shift - shift
        return pairs.exact_sum(coarse, _nearest(high - coarse + low + throw * spacing, spacing))

    def _spacing(self, word: Floats) -> Floats:
        """The gap between grid points at a float given by its bits, with that float's sign."""
        return ((word + _NEXT_OCTAVE) & self._mask).view(np.float64) * self._scale


class NarrowGrid(Grid):
    """So few bits that one float holds a result and a throw: the low part is always zero."""

    @staticmethod
    def add(x: Pair, y: Pair) -> Pair:
        return x[0] + y[0], ZERO

    @staticmethod
    def subtract(x: Pair, y: Pair) -> Pair:
        return x[0] - y[0], ZERO

    @staticmethod
    def multiply(x: Pair, y: Pair) -> Pair:
        return x[0] * y[0], ZERO

    @staticmethod
    def divide(x: Pair, y: Pair) -> Pair:
        return x[0] / y[0], ZERO

    @staticmethod
    def difference(x: Pair, y: Pair) -> Floats:
        return x[0] - y[0]

    def round(self, exact: Pair, throw: Floats) -> Pair:
        spacing = self._spacing(exact[0].view(np.int64))
        return _nearest(exact[0] + throw * spacing, spacing), ZERO


def grid_of(format: Format) -> Grid:
    narrow = not format.fixed_point and format.bits + THROW_BITS + 1 < _FLOAT_BITS
    return (NarrowGrid if narrow else Grid)(format)


def _nearest(value: Floats, spacing: Floats) -> Floats:
    """The nearest multiple: a float this large has no bits for anything finer."""
    shift = spacing * (1.5 * 2.0**52)
    value += shift
    value -= shift
    return value
