"""True values of the functions, from mpmath: for tables, and where pairs are not good enough."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np

from ...machines import mpf
from . import pairs
from .pairs import Pair


def exactly(name: str, *arguments: Fraction, bits: int = 80) -> Fraction:
    """With forty guard bits beyond `bits`."""
    exact = (mpf.from_fraction(each, 2 * bits) for each in arguments)
    return mpf.to_fraction(mpf.evaluate(name, bits, *exact))


def table(name: str, arguments: Iterable[Fraction]) -> Pair:
    high, low = zip(*(pairs.from_fraction(exactly(name, x)) for x in arguments), strict=True)
    return np.array(high), np.array(low)


def looked_up(table: Pair, rows: Any) -> Pair:
    """The native engine's vectors look up their own entries."""
    highs, lows = table
    if isinstance(rows, np.ndarray | np.generic):
        return highs[rows], lows[rows]
    return rows.entries(highs), rows.entries(lows)


def lane_by_lane(name: str, *arguments: Pair) -> Pair:
    """The slow way, once for each distinct argument."""

    @cache
    def one(*floats: float) -> Pair:
        try:
            exact = map(pairs.to_fraction, floats[::2], floats[1::2])
            return pairs.from_fraction(exactly(name, *exact))
        except OverflowError:
            return np.inf, 0.0

    high, low = np.vectorize(one, otypes=[float, float])(*(x for pair in arguments for x in pair))
    return high[()], low[()]
