"""Numbers that round at random, with one sample in each NumPy lane.

Every operation and every decision is a numbered step of the run. A number is only the number
of the step that made it; the `SharedPath` holds the values, so that it can part lanes at any time.
"""

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any, ClassVar, Self

import numpy as np

from ...common.numerals import parse_numeral
from ...machines import Number, faults, mpf
from ...machines.kernel.mpf import Mpf
from ...machines.kernel.number import Relation, resolved
from . import pairs
from .grids import Grid
from .pairs import ZERO, Pair
from .paths import SharedPath, here

OUT_OF_RANGE = "a number beyond 1E+290, which is as far as sampling reaches"

MOST_CONSTANTS = 2_000
_ROOM_CHECKS = 2**12 - 1  # one in so many steps
_new = object.__new__


def _operator(on_floats: Callable[[Any, Any], Any], on_pairs: Callable[[Pair, Pair], Pair]) -> Any:
    """`next`, then `store`, spelled out because this is the hottest path of a run."""

    def method(self: "Lanes", other: Any) -> Any:
        kind = type(self)
        if type(other) is not kind:
            return self.mixed(on_floats, other)
        path, result = kind.path, _new(kind)
        result.step = path.step = step = path.step + 1
        if step >= path.resume:
            values, grid = path.values, kind.grid
            if not step & _ROOM_CHECKS:
                path.check_room()
            try:
                if not grid.is_narrow:
                    exact = on_pairs(values[self.step], values[other.step])
                    values[step] = self._round(exact, step)
                elif (high := on_floats(values[self.step][0], values[other.step][0])).ndim:
                    values[step] = grid.round((high, ZERO), path.dice.at_step(step))
                else:
                    values[step] = self._round((high, ZERO), step)
            except FloatingPointError:
                result.store(grid, on_pairs, self, other)
        return result

    return method


class Lanes(Number):
    __slots__ = ("step",)
    step: int
    grid: ClassVar[Grid]  # of results
    stored_grid: ClassVar[Grid]  # another, where registers are wider than storage
    real: ClassVar[type[Number]]
    path: ClassVar[SharedPath]
    constants: ClassVar[dict[object, "Lanes"]]

    def __del__(self) -> None:
        self.path.values.pop(self.step, None)

    @property
    def pair(self) -> Pair:
        return self.path.values[self.step]

    @classmethod
    def next(cls) -> tuple[Self, bool]:
        """The result of the next step, and whether its value has still to be worked out."""
        path, result = cls.path, _new(cls)
        result.step = path.step = path.step + 1
        if not path.step & _ROOM_CHECKS:
            path.check_room()
        return result, path.step >= path.resume

    def _round(self, exact: Pair, step: int) -> Pair:
        # An exact result that all lanes share stays a scalar.
        if not exact[0].ndim and len(self.path.group.samples) > 1 and _is_on(self.grid, exact):
            return self.grid.round(exact, 0.0)
        return self.grid.round(exact, self.path.dice.at_step(step))

    def store(
        self, grid: Grid, operation: Callable[..., Pair], *operands: "Lanes", scale: float = 1
    ) -> Pair:
        """Round this number, and stop the lanes in which it is not finite. Returns it unrounded."""
        path = self.path
        while True:
            with np.errstate(all="ignore"):
                exact = operation(*(operand.pair for operand in operands))
                high, low = grid.round(exact, path.dice.at_step(self.step) * scale)
                broken = ~np.isfinite(high + low)
            if not np.count_nonzero(broken):
                path.values[self.step] = high, low
                return exact
            if path.agree(broken, branch=False):
                raise path.stop(OUT_OF_RANGE)

    def go_on(self, cause: str, operation: Callable[..., Number], *operands: "Lanes") -> None:
        """After a fault in every lane, take the value with which the real machine goes on.

        The samples end if that machine would stop, or go on with an infinity or a NaN.
        """
        flags: dict[tuple[str, str], None] = {}

        def one(*floats: float) -> Pair:
            exact = map(pairs.to_fraction, floats[::2], floats[1::2])
            causes: list[str] = []
            with faults.listening(causes.append):
                value = operation(*map(self.real.convert, exact))
                flags.update(dict.fromkeys(zip(causes, faults.tally(), strict=False)))
            return pairs.from_fraction(value.fraction())

        try:
            parts = [part for each in operands for part in each.pair]
            high, low = np.vectorize(one, otypes=[float, float])(*parts)
        except (ArithmeticError, ValueError):
            raise self.path.stop(cause) from None
        self.path.values[self.step] = high[()], low[()]
        self.path.group.flags[self.step] = list(flags)
        self.path.repeat_flags(self.step)

    def _unrounded(self, kind: type["Lanes"], operation: Callable[[Pair], Pair]) -> "Lanes":
        result, due = kind.next()
        if due:
            self.path.values[result.step] = operation(self.pair)
        return result

    def _decide(self, question: Callable[[], Any]) -> Any:
        """Let the port see something of a value; it is the same in all the lanes that remain."""
        path = self.path
        path.step += 1
        if path.step < path.resume:
            return path.recall()
        answer = question()
        path.group.decisions.append(answer)
        return answer

    @classmethod
    def convert(cls, value: Any) -> "Lanes":
        if type(value) in (str, int, Fraction):
            return cls._constant(value) if (known := cls.constants.get(value)) is None else known
        if not (isinstance(value, Lanes) and value.machine is cls.machine):
            return cls.convert(resolved(value, cls.machine))
        if cls.stored_grid is cls.grid and (type(value) is cls or cls is cls.machine.Double):
            return cls.widen(value)
        result, due = cls.next()
        if due:
            result.store(cls.stored_grid, lambda x: pairs.normalised(*x), value)
        return result

    @classmethod
    def widen(cls, value: Any) -> "Lanes":
        if not (isinstance(value, Lanes) and value.machine is cls.machine):
            return cls.convert(value)
        return value if type(value) is cls else value._unrounded(cls, lambda x: x)

    @classmethod
    def _constant(cls, value: Fraction | str | int) -> "Lanes":
        """A literal or an input. The first ones are kept, take no step, and count from -1 down."""
        if len(cls.constants) < MOST_CONSTANTS:
            result = cls.constants[value] = _new(cls)
            result.step = -2 * len(cls.constants) - (cls is cls.machine.Double)
            due = result.step not in cls.path.values
        else:
            result, due = cls.next()
        if due:
            if (pair := cls.rounded_constant(value)) is None:
                cls.constants.pop(value, None)
                raise cls.path.stop(OUT_OF_RANGE)
            cls.path.values[result.step] = pair
        return result

    @classmethod
    def rounded_constant(cls, value: Fraction | str | int) -> Pair | None:
        """None if it is out of range."""
        exact = Fraction(parse_numeral(value) if isinstance(value, str) else value)
        try:
            pair, grid = pairs.from_fraction(exact), cls.stored_grid
            return grid.round(
                pair, 0.0 if _is_on(grid, pair) else cls.path.dice.for_constant(exact)
            )
        except (OverflowError, FloatingPointError):
            return None

    @classmethod
    def from_mpf(cls, value: Mpf) -> Any:
        return cls.convert(mpf.to_fraction(value))

    def to_mpf(self) -> Mpf:
        def value() -> Fraction:
            high = self.path.agree(self.pair[0], branch=True)
            return pairs.to_fraction(high, self.path.agree(self.pair[1], branch=True))

        return mpf.from_fraction(self._decide(value), 128)

    def holds(self, relation: Relation, other: Self) -> bool:
        def outcome() -> Any:
            wishes = relation(self.grid.difference(self.pair, other.pair), 0)
            return self.path.agree(wishes, branch=True)

        return bool(self._decide(outcome))

    def __int__(self) -> int:
        def whole() -> int:
            # Most lanes are settled by one float; beyond 2**53 the low part counts too.
            high = int(self.path.agree(truncated(self.pair)[0], branch=True))
            return high + int(self.path.agree(truncated(self.pair)[1], branch=True))

        return int(self._decide(whole))

    __add__ = _operator(operator.add, pairs.add)
    __sub__ = _operator(operator.sub, pairs.subtract)
    __mul__ = _operator(operator.mul, pairs.multiply)

    def __truediv__(self, other: Any) -> "Lanes":
        if type(other) is not type(self):
            return self.mixed(operator.truediv, other)
        result, due = self.next()
        if not due:
            self.path.repeat_flags(result.step)
        elif other._is_zero_divisor():
            result.go_on("division by zero", operator.truediv, self, other)
        else:
            try:
                exact = self.grid.divide(self.pair, other.pair)
                self.path.values[result.step] = self._round(exact, result.step)
            except FloatingPointError:
                result.store(self.grid, self.grid.divide, self, other)
        return result

    def _is_zero_divisor(self) -> bool:
        """Also notes a divisor that is all noise: it voids first-order estimates."""
        path, high = self.path, self.pair[0]
        least, most = (high[high.argmin()], high[high.argmax()]) if high.ndim else (high, high)
        if most - least > min(abs(least), abs(most)):
            path.group.noisy_divisions |= {here()}
        return bool(least <= 0 <= most and path.agree(high == 0, branch=False))

    def __neg__(self) -> "Lanes":
        return self._unrounded(type(self), pairs.negate)

    def __abs__(self) -> "Lanes":
        return self._unrounded(type(self), pairs.absolute)


def _is_on(grid: Grid, exact: Pair) -> bool:
    return not exact[1].ndim and not pairs.difference(grid.round(exact, 0.0), exact)


def truncated(x: Pair) -> Pair:
    x = pairs.normalised(*x)
    high = np.trunc(x[0])
    sign = np.sign(x[0])
    return pairs.exact_sum(high, sign * np.floor(sign * (x[0] - high + x[1])))
