"""A machine that does what another does, and shows each operation to a study on the way."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cache
from types import CodeType, FrameType
from typing import Any, ClassVar, NamedTuple, Self

from ..machines import Machine, Number, faults
from ..machines.kernel.complex import Complex
from ..machines.kernel.mpf import Mpf
from ..machines.kernel.number import Compound, Relation, refusal, resolved
from ..runtime.jobs.port_statements import Statement, locate
from ..runtime.printing import Figure
from .study_machine import StudyMachine


class Operation(NamedTuple):
    """`apply(kind, *operands)` gives a number of that kind, so it can be redone on any machine."""

    name: str
    apply: Callable[..., Number]
    literal: Fraction | str | int | None = None  # what a `read` reads


ADD = Operation("add", lambda _, x, y: x + y)
SUBTRACT = Operation("subtract", lambda _, x, y: x - y)
MULTIPLY = Operation("multiply", lambda _, x, y: x * y)
DIVIDE = Operation("divide", lambda _, x, y: x / y)
POWER = Operation("power", lambda _, x, y: x**y)
NEGATE = Operation("negate", lambda _, x: -x)
ABS = Operation("abs", lambda _, x: abs(x))
CONVERT = Operation("convert", lambda kind, x: kind.convert(x))
STORE = Operation("store", CONVERT.apply)  # from a register, on a machine that has wider ones


@cache
def _library(name: str) -> Operation:
    return Operation(name, lambda kind, *operands: kind.machine.evaluate(name, *operands))


@cache
def _complex_part(name: str, part: str) -> Operation:
    def apply(kind: type[Number], x: Number, y: Number) -> Any:
        return getattr(kind.machine.complex_function(name, Complex(x, y)), part)

    return Operation(f"complex {name}", apply)


def _operators(operation: Operation) -> tuple[Any, Any]:
    """An operator and its reflection. The real machine does the mixing of precisions itself."""

    def forward(self: Watched, other: Any) -> Any:
        kind = type(self)
        if type(other) is not kind:
            if isinstance(other, Compound):
                return NotImplemented
            kind, other = self.beside(other)
        return kind.machine.result(kind, operation, (self, other))

    def reflected(self: Watched, other: Any) -> Any:
        kind, other = self.beside(other)
        return kind.machine.result(kind, operation, (other, self))

    return forward, reflected


class Watched(Number):
    """A number of the watched machine, with whatever the study wants to remember of it.

    The value of an integer operand stays an `int`. The note is None until the study sets it.
    """

    __slots__ = ("note", "value")
    machine: ClassVar[Watcher]
    real: ClassVar[type[Number]]

    def __init__(self, value: Any, note: Any = None) -> None:
        self.value = value
        self.note = note

    @classmethod
    def convert(cls, value: Any) -> Watched:
        if type(value) is cls:
            return cls.machine.result(cls, STORE, (value,)) if cls.format.register_bits else value
        if type(value) in (str, int, Fraction):
            read = Operation("read", lambda kind: kind.convert(value), value)
            return cls.machine.result(cls, read, ())
        if isinstance(value, Watched) and value.machine is cls.machine:
            return cls.machine.result(cls, CONVERT, (value,))
        return cls.convert(resolved(value, cls.machine))

    def beside(self, other: Any) -> tuple[type[Watched], Watched]:
        """The type of a result of the two, and the other operand as a watched one."""
        kind = type(self)
        if type(other) is int:
            return kind, kind(other)
        if isinstance(other, Watched) and other.machine is self.machine:
            return (kind if type(other) is kind else self.machine.Double), other  # type: ignore[return-value]
        if isinstance(other, str):
            raise refusal(other, self.machine)
        return self.beside(resolved(other, self.machine))

    @classmethod
    def from_mpf(cls, value: Mpf) -> Self:
        return cls(cls.real.from_mpf(value))

    def to_mpf(self) -> Mpf:
        value: Mpf = self.value.to_mpf()
        return value

    def decimal(self) -> Decimal:
        return Decimal(self.value) if type(self.value) is int else self.value.decimal()

    def holds(self, relation: Relation, other: Self) -> bool:
        return bool(self.machine.decide(relation, self, other))

    def mixed(self, operation: Callable[[Any, Any], Any], other: object) -> Any:
        """Only a comparison comes this way."""
        return self.machine.decide(operation, self, self.beside(other)[1])

    def __int__(self) -> int:
        return self.machine.decide(int, self)

    __add__, __radd__ = _operators(ADD)
    __sub__, __rsub__ = _operators(SUBTRACT)
    __mul__, __rmul__ = _operators(MULTIPLY)
    __truediv__, __rtruediv__ = _operators(DIVIDE)
    _power, __rpow__ = _operators(POWER)

    def __pow__(self, other: Any) -> Any:
        if isinstance(other, int):
            return self.machine.integer_power(self, +other)
        return self._power(other)

    def __neg__(self) -> Watched:
        return self.machine.result(type(self), NEGATE, (self,))

    def __abs__(self) -> Watched:
        return self.machine.result(type(self), ABS, (self,))


def unwatched(figure: Figure, machine: Machine) -> Figure:
    """A figure of a watched run, as the real machine would have recorded it."""
    value = figure.value.value if isinstance(figure.value, Watched) else figure.value
    return replace(figure, value=value, machine=machine)


class Watcher(StudyMachine):
    """A study overrides `result`, and `decide` if it cares for branches.

    Single and double are two types even where the real machine has one, so that a port performs
    the same operations on every machine until a branch goes another way. With `layout`, the port
    may look at a number's bits, and a number that is made from bits has no note.
    """

    def __init__(self, real: Machine, *, layout: bool = False) -> None:
        single, double = (
            type("Watched", (Watched,), {"__slots__": (), "real": kind, "format": kind.format})
            for kind in (real.Single, real.Double)
        )
        super().__init__(real.name, single, double)
        self.real = real
        self.style, self.complex_formulas = real.style, real.complex_formulas
        self.complex_library = real.complex_library
        self.word_bits = real.word_bits if layout else None
        self.statements: list[Statement | None] = [None]  # by site
        self._sites: dict[tuple[int, int], tuple[int, bool]] = {}
        self._codes: list[CodeType] = []  # kept alive, so that no other takes their ids

    def result(
        self, kind: type[Watched], operation: Operation, operands: tuple[Watched, ...]
    ) -> Watched:
        return kind(operation.apply(kind.real, *[each.value for each in operands]))

    def decide(self, question: Callable[..., int], *operands: Watched) -> int:
        """A comparison or a conversion to an integer: where numbers steer the run."""
        return question(*[each.value for each in operands])

    def site(self) -> int:
        """A number for the port's current instruction, in the frame that `locate` would choose."""
        frame: FrameType | None = sys._getframe(2)
        innermost = 0
        while frame:
            if frame.f_globals is _HERE:
                site = 0
            else:
                key = id(frame.f_code), frame.f_lasti
                site, is_marked = self._sites.get(key) or self._new_site(key, frame)
                if is_marked:
                    return site
            if innermost and not site:
                break
            innermost, frame = innermost or site, frame.f_back
        return innermost

    def _new_site(self, key: tuple[int, int], frame: FrameType) -> tuple[int, bool]:
        self._codes.append(frame.f_code)
        self._sites[key] = 0, False
        if statement := locate([(frame, frame.f_lineno)]):
            self._sites[key] = len(self.statements), bool(statement.markers)
            self.statements.append(statement)
        return self._sites[key]

    def evaluate(self, name: str, *arguments: Any) -> Number:
        return self.result(type(arguments[0]), _library(name), arguments)

    def rare_function(self, name: str, x: Any) -> Number:
        operation = Operation(name, lambda kind, x: kind.machine.rare_function(name, x))
        return self.result(type(x), operation, (x,))

    def complex_function(self, name: str, z: Any) -> Complex:
        """A period's own routine is one step for each part. A formula is watched step by step."""
        if name not in self.complex_library:
            return super().complex_function(name, z)
        kind, parts = type(z.real), (z.real, z.imag)
        real = self.result(kind, _complex_part(name, "real"), parts)
        with faults.listening(lambda _: None):  # the first call has reported any fault
            return Complex(real, self.result(kind, _complex_part(name, "imag"), parts))

    def integer_power(self, x: Any, n: int) -> Number:
        return self.result(type(x), Operation(f"power {n}", lambda _, base: base**n), (x,))

    def fix(self, x: Any) -> int:
        return self.decide(_fix, x) if isinstance(x, Watched) else super().fix(x)

    def divide_integer_by_zero(self, dividend: int) -> int:
        return self.real.divide_integer_by_zero(dividend)

    def to_words(self, x: Any) -> tuple[int, ...]:
        if self.word_bits is None:
            return super().to_words(x)
        value = x.value if type(x.value) is x.real else x.real.from_mpf(x.to_mpf())
        return self.real.to_words(value)

    def from_words(self, kind: Any, words: Sequence[int]) -> Number:
        if self.word_bits is None:
            return super().from_words(kind, words)
        number: Number = kind(self.real.from_words(kind.real, words))
        return number

    def digits(self, x: Any) -> Decimal:
        value: Number = x.value
        return value.machine.digits(value)


def _fix(x: Number) -> int:
    return x.machine.fix(x)


_fix.__name__ = "int"  # as a trace shows it
_HERE = globals()
