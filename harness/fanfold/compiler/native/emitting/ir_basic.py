"""BASIC's operations, with the meaning that `runtime/basic/` gives them."""

import operator
from typing import Any

from ....runtime.fortran.types import INTEGER, LOGICAL
from ...python.run_times import OF_THE_MACHINE
from ...typed import nodes as t
from ..flat import memory_map as m
from ..refusals import NoCode
from .ir_expressions import Expressions
from .ir_integers import ONE, ZERO
from .ir_text import Cell, Whole
from .traced_numbers import Traced


class BasicExpressions(Expressions):
    def _cells(self, reference: t.Reference, place: m.Place) -> list[Cell]:
        if not isinstance(place, m.Dimmed):
            return super()._cells(reference, place)
        text, integers, rank = self.text, self.integers, len(reference.subscripts)
        if not 0 < rank <= m.MOST_DIMS:
            raise NoCode
        start, held, base, *bounds = (Whole(text.load(place.cell + n)) for n in range(3 + rank))
        holds, offset = integers.compare("==", held, Whole.of(rank)), ZERO
        for each, bound in zip(map(self.whole, reference.subscripts), bounds, strict=True):
            holds = text.both(holds, integers.compare(">=", each, base))
            holds = text.both(holds, integers.compare("<=", each, bound))
            offset = integers.product(offset, integers.sum(bound, "+", ONE))
            offset = Whole(integers.sum(offset, "+", each).name)
        text.require(holds)
        return [text.select(holds, "i64", integers.sum(start, "+", offset).name, 0)]

    def _convert(self, conversion: t.Convert) -> Any:
        if (conversion.value.type, conversion.type) == (LOGICAL, INTEGER):
            return Whole(self.text.value(f"zext i1 {self.truth(conversion.value)} to i64"), 2)
        return super()._convert(conversion)

    def _builtin(self, value: t.Builtin) -> Any:
        name, machine, integers = value.name, self.machine, self.integers
        values = [self.of(each) for each in value.arguments]
        if not all(isinstance(each, Whole | Traced) for each in values):
            raise NoCode
        match name, values:
            case "cint", [x]:
                return self._cint(x)
            case "on", [x]:
                return self._between(0, self._cint(x), 255)
            case "quotient" | "mod", [a, b]:
                return integers.operate("mod" if name == "mod" else "/", *map(self._cint, (a, b)))
            case "sgn", [x]:
                return self._sign(x)
            case "abs", [x]:
                return abs(x) if isinstance(x, Traced) else integers.function(name, [x])
            case "fix", [Traced() as x]:
                return x.convert(x.whole())
            case "floor", [Traced() as x]:
                return machine.traced(_floor, x)
            case "engine.whole", [Whole() as n]:
                return n
            case "engine.direction", [step]:
                self.text.require(integers.compare("!=", sign := self._sign(step), ZERO))
                return sign
            case "engine.last_whole", [Traced() as limit, Whole() as direction]:
                limit = machine.select(integers.compare(">", direction, ZERO), limit, -limit)
                return integers.product(direction, machine.traced(_floor, limit).whole())
            case "engine.stepped", [Whole() as n, Whole() as step]:
                return integers.sum(n, "+", step)
            case "engine.stepped", [Traced() as x, step]:
                return machine.Single.convert(self._of_numbers("+", x, step))
            case _, [x] if name in OF_THE_MACHINE:
                x = x if isinstance(x, Traced) else machine.Single.convert(integers.narrow(x))
                return machine.traced(getattr(machine, name), x)
        raise NoCode

    def _cint(self, x: Traced | Whole) -> Whole:
        if isinstance(x, Traced):
            if x.format.bits <= 16:
                raise NoCode
            text, half = self.text, x.convert("0.5")
            is_up, is_down = x.holds(operator.ge, half).name, x.holds(operator.le, -half).name
            nearest = (x + self.machine.select(is_up, half, -half)).whole()
            x = self.integers.select(text.value(f"or i1 {is_up}, {is_down}"), nearest, ZERO)
        return self._between(-32768, x, 32767)

    def _between(self, low: int, n: Whole, high: int) -> Whole:
        self.text.require(self.integers.compare(">=", n, Whole.of(low)))
        self.text.require(self.integers.compare("<=", n, Whole.of(high)))
        return self.integers.narrow(n)

    def _sign(self, x: Traced | Whole) -> Whole:
        if isinstance(x, Traced):
            above, below = (x.holds(e, x.convert(0)).name for e in (operator.gt, operator.lt))
        else:
            above, below = (self.integers.compare(each, x, ZERO) for each in "><")
        return self.integers.select(above, ONE, self.integers.select(below, Whole.of(-1), ZERO))


def _floor(x: Traced) -> Any:
    whole = x.convert(x.whole())
    return whole - 1 if x < 0 and x < whole else whole
