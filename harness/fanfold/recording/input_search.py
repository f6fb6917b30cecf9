"""Searching ranges of a routine's arguments for calls that reach more of it."""

import math
import random
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ..common.errors import InputError
from ..common.numerals import numeral_as_float
from ..compiler.fortran.call_arguments import bound_arguments, literal_of, split_at_commas
from ..compiler.fortran.call_driver import entry_named
from ..compiler.typed import nodes as t
from ..compiler.typed.program import Routine, TypedProgram
from ..compiler.typed.traversal import calls_in, expressions_of, parts_of, walk
from ..locating.probes import told
from ..machines.kernel.complex import Complex
from ..runtime.fortran.arrays import Array

_END = r"[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:[EeDd][-+]?\d+)?"
_RANGE = re.compile(rf"({_END})\s*\.\.\s*({_END})")
_DECADES = 8  # that are tried below the end of a range that holds zero

Values = dict[tuple[int, int], float]  # by the number of the argument, and that of its element


class Span(NamedTuple):
    low: float
    high: float
    is_integer: bool

    def held(self, value: float) -> float:
        return min(max(round(value) if self.is_integer else value, self.low), self.high)

    def shaken(self, value: float, spread: float, generator: random.Random) -> float:
        step = generator.gauss(0, spread) * (value or min(self.high - self.low, 10))
        return (
            value
            if self.is_integer
            else self.held(value + (abs(step) if value == self.low else step))
        )

    def draw(self, generator: random.Random, limits: Sequence[float]) -> float:
        """Special values are far likelier than they would be by chance."""
        inside = [each for each in limits if self.low <= each <= self.high]
        if inside and generator.random() < 0.15:
            step = generator.choice([-1, 0, 1] if self.is_integer else [-0.01, 0, 0.01])
            limit = generator.choice(inside)
            return self.held(limit + step * (1 if self.is_integer else limit))
        way, anywhere = generator.random(), generator.uniform(self.low, self.high)
        if self.is_integer:
            return (
                generator.randint(int(self.low), int(self.high))
                if way < 0.7
                else self.held(generator.choice([0, 1, self.high]))
            )
        if way < 0.4:
            return anywhere
        small, large = sorted(map(abs, self[:2]))
        small = large * 10.0**-_DECADES if self.low <= 0 <= self.high else small
        size = small * (large / small) ** generator.random() if small else 0
        if way < 0.75:
            return self.held(math.copysign(size, anywhere))
        if way < 0.92:
            return self.held(round(2 * generator.choice([anywhere, anywhere / 30])) / 2)
        return self.held(generator.choice([0, 0, self.low, self.high]))


class Search:
    """`call` is the routine's call with the top of each range, so that arrays are large enough."""

    def __init__(self, text: str, library: TypedProgram) -> None:
        name, _, rest = text.strip().partition("(")
        entry = entry_named(name.strip(), library)
        self.name, self.call = entry.name, _RANGE.sub(r"\2", text)
        self._spans: dict[str, list[Span]] = {}  # one, or one for each part of a complex
        for dummy, given in bound_arguments(entry, split_at_commas(rest.removesuffix(")"))).items():
            for ends in _RANGE.findall(given) if dummy.type.base != "CHARACTER" else ():
                literal_of(dummy, ends[0])
                low, high = (numeral_as_float(each) for each in ends)
                if not (low <= high and math.isfinite(high - low)):
                    raise InputError(
                        f"the range of {dummy.name} must run upward, between finite ends"
                    )
                self._spans.setdefault(dummy.name, []).append(
                    Span(low, high, dummy.type.base == "INTEGER")
                )
        self._generator = random.Random(0)
        self._span_at: dict[tuple[int, int], Span] = {}
        self._fruitful: list[Values] = []
        self._waiting: list[Values] = []
        self._limits: list[float] = []  # the numbers in the source's tests

    def mark(self, routines: Sequence[Routine]) -> None:
        """The driver asks for the values just before its call."""
        main = routines[0]
        tests = (e.test for each in routines for e in walk(each.body) if isinstance(e, t.If))
        constants = (each for each in parts_of(tests) if isinstance(each, t.Constant))
        numerals = {str(each.value) for each in constants if each.kind in ("integer", "real")}
        sizes = {numeral_as_float(each) for each in numerals}
        self._limits = sorted(sizes | {-each for each in sizes})
        place = next(n for n, each in enumerate(main.body) if calls_in(expressions_of(each)))
        lent = (t.Address(t.reference(main.symbols[name]), changes=True) for name in self._spans)
        main.body[place:place] = [told("supply", n, each) for n, each in enumerate(lent)]

    def supply(self, values: Values, machine: Any, argument: int, view: Array) -> None:
        """Any value that has not been chosen yet is drawn now, when its array's size is known."""
        spans, width = list(self._spans.values())[argument], 1 + (view.type.base == "COMPLEX")
        number = machine.single if view.type.size == 4 * width else machine.double
        parts: list[Any] = []
        for n in range(view.size * width):
            span = self._span_at[argument, n] = spans[n % len(spans)]
            if (argument, n) not in values:
                values[argument, n] = span.draw(self._generator, self._limits)
            value = values[argument, n]
            parts.append(int(value) if span.is_integer else number(Fraction(value)))
        view.fill(*(map(Complex, parts[::2], parts[1::2]) if width == 2 else parts))

    def keep(self, values: Values) -> None:
        """They reached something new, so others near them may."""
        self._fruitful.append(values)
        for spread in (0.1, 0.001):  # the same call, with nothing special about any real
            self._waiting.append(
                {
                    key: self._span_at[key].shaken(value, spread, self._generator)
                    for key, value in values.items()
                }
            )

    def tries(self, count: int) -> Iterator[Values]:
        generator = self._generator
        for _ in range(count if self._spans else 1):
            way = generator.random()
            if self._waiting or way < 0.25 or not self._fruitful:
                yield self._waiting.pop() if self._waiting else {}
                continue
            values = dict(
                generator.choice(
                    self._fruitful[-8:] if generator.random() < 0.4 else self._fruitful
                )
            )
            other, share = generator.choice(self._fruitful), generator.random()
            for key in generator.sample(list(values), generator.randint(1, min(len(values), 2))):
                if way < 0.5:
                    del values[key]
                elif way < 0.7:  # a narrow region often lies between two that are known
                    values[key] = self._span_at[key].held(
                        share * values[key] + (1 - share) * other[key]
                    )
                else:
                    factor = math.exp(generator.gauss(0, generator.choice([0.01, 0.1, 1])))
                    values[key] = self._span_at[key].held(
                        values[key] * factor * generator.choice([1] * 7 + [-1])
                    )
            yield values
