"""Calls in which the two sides of a comparison are nearly equal, found by the secant method.

Only there does it show that a limit has been changed a little.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from .made_up_calls import Call, Maker, Place, number_at
from .planting import SLIP

Sides = tuple[Any, Any]
Measure = Callable[[Call], Sides | None]  # None, if the call no longer makes the comparison

_PLACES, _STEPS = 4, 6
_NEAR, _CLEAR = SLIP / 2, 0.1  # as shares of the limit


def are_real(sides: Sides) -> bool:
    are_numbers = all(isinstance(each, int | float | np.integer | np.floating) for each in sides)
    return are_numbers and not isinstance(sides[1], bool)


def calls_at_limit(
    call: Call, sides: Sides, measure: Measure, maker: Maker
) -> Iterator[Call | None]:
    """They differ from `call` in one number: if it can be, one that is itself a side."""
    places = maker.places(call)
    places.sort(key=lambda each: abs(number_at(call, each)) not in map(abs, sides))
    for place in places[:_PLACES]:
        if found := _root(call, place, sides, measure, maker):
            x, scale = found
            steps = [1] if isinstance(x, int) else [_NEAR * scale, _CLEAR * scale]
            ends = [*(x + sign * step for step in steps for sign in (-1, 1)), x]
            yield from (maker.moved(call, place, each) for each in ends)
            return


def _root(
    call: Call, place: Place, sides: Sides, measure: Measure, maker: Maker
) -> tuple[float, float] | None:
    """Where the sides meet, and the move from there that would part them by their own size."""
    (a, b), x, found = map(float, sides), number_at(call, place), None
    following = x + 1 if isinstance(x, int) else x * 1.01 or 0.01
    for _ in range(_STEPS):
        moved = maker.moved(call, place, following) if following != x else None
        if not (moved and (now := measure(moved))):
            break
        new_a, new_b = map(float, now)
        if not (slope := ((new_a - a) - (new_b - b)) / (following - x)):
            break
        x, a, b = following, new_a, new_b
        following = x - (a - b) / slope
        following = round(following) if isinstance(x, int) and abs(following) < 1e9 else following
        found = following, (max(abs(a), abs(b)) if a and b else 1) / slope
    return found
