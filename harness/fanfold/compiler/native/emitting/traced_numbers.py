"""A machine whose numbers write down what is done with them.

So the rules for mixing operands, the complex formulas and the intrinsic functions are compiled
from the code that Python runs. Where that code branches, every path is written, and one selected.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, ClassVar, NamedTuple, Self, cast

from ....machines import Machine, Number, Stop, faults
from ....machines.kernel.complex import Complex, ComplexFormulas
from ....machines.kernel.number import Relation
from ....runtime.fortran.intrinsic_functions import Functions
from ..arithmetic.interface import Arithmetic
from ..flat.memory_map import DOUBLE, SINGLE
from ..refusals import NoCode
from .ir_text import Text, Whole

_EXPONENT_BITS = 5  # of a power that is not constant


class Truth(NamedTuple):
    """An i1. For Python to ask which it is forks the trace."""

    name: str
    machine: TracingMachine

    def __bool__(self) -> bool:
        return self.machine.decide(self.name)


class _Word:
    """An i64 that a library routine masks and compares, to choose its course."""

    def __init__(self, name: str, machine: TracingMachine) -> None:
        self._name, self._machine = name, machine

    def __and__(self, mask: int) -> _Word:
        return _Word(self._machine.text.value(f"and i64 {self._name}, {mask:d}"), self._machine)

    def __lt__(self, n: int) -> bool:
        return self._machine.decide(self._machine.text.value(f"icmp slt i64 {self._name}, {n:d}"))

    def __ge__(self, n: int) -> bool:
        return not self < n

    def __gt__(self, n: int) -> bool:
        return self >= n + 1

    def __bool__(self) -> bool:
        raise NoCode

    def __eq__(self, other: object) -> bool:
        raise NoCode


def _operator(sign: str) -> Callable[[Any, Any], Any]:
    general = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}[sign]

    def operate(self: Traced, other: Any) -> Any:
        if type(other) is not type(self):
            return self.mixed(general, other)
        return self.made(self.machine.arithmetic.operate, sign, self.name, other.name)

    return operate


class Traced(Number):
    __slots__ = ("name",)
    machine: ClassVar[TracingMachine]
    tag: ClassVar[int]

    def __init__(self, name: str) -> None:
        self.name = name

    @classmethod
    def made(cls, write: Callable[..., str], *operands: object) -> Self:
        return cls(write(cls.machine.text, cls.tag, *operands))

    @classmethod
    def convert(cls, value: object) -> Self:
        arithmetic = cls.machine.arithmetic
        if isinstance(value, Traced):
            return value if type(value) is cls else cls.made(arithmetic.resized, value.name)
        if isinstance(value, Whole):
            if value.known is None:
                return cls.made(arithmetic.from_integer, value.name)
            value = value.known
        try:
            with faults.listening(_no_code):
                bits = arithmetic.packed(arithmetic.kinds[cls.tag].convert(value))
        except Stop:
            bits = None
        if bits is None:
            raise NoCode
        return cls(arithmetic.literal(cls.tag, bits))

    def operand(self, n: Whole) -> Self:
        """An integer beside this number."""
        return self.convert(n)

    __add__, __sub__, __mul__, __truediv__ = map(_operator, "+-*/")

    def __neg__(self) -> Self:
        return self.made(self.machine.arithmetic.negated, self.name)

    def __abs__(self) -> Self:
        return self.made(self.machine.arithmetic.size, self.name)

    def holds(self, relation: Relation, other: Self) -> Any:
        m = self.machine
        return Truth(m.arithmetic.compare(m.text, self.tag, relation, self.name, other.name), m)

    def __bool__(self) -> bool:
        return not self == 0  # noqa: SIM201

    def __ne__(self, other: object) -> bool:
        return self._compare(operator.ne, other)

    def whole(self) -> Whole:
        return Whole(self.machine.arithmetic.to_integer(self.machine.text, self.tag, self.name))

    def to_mpf(self) -> Any:
        raise NoCode

    @classmethod
    def from_mpf(cls, value: Any) -> Self:
        raise NoCode


def _no_code(_: str) -> None:
    raise NoCode


class _Merging:
    """A machine's complex formulas, each of which ends the forks that it has made."""

    def __init__(self, machine: TracingMachine, formulas: ComplexFormulas) -> None:
        self._machine, self._formulas = machine, formulas

    def __getattr__(self, name: str) -> Callable[..., Any]:
        return partial(self._machine.traced, getattr(self._formulas, name))


class TracingMachine(Machine):
    Single: type[Traced]
    Double: type[Traced]
    number = Traced  # the base of those two
    text: Text  # of the instruction in hand

    def __init__(self, arithmetic: Arithmetic) -> None:
        self.arithmetic, real = arithmetic, arithmetic.machine
        kinds = {
            tag: type(
                "Traced", (self.number,), {"__slots__": (), "tag": tag, "format": kind.format}
            )
            for tag, kind in arithmetic.kinds.items()
        }
        super().__init__(real.name, kinds[SINGLE], kinds.get(DOUBLE, kinds[SINGLE]))
        self.complex_formulas = cast("ComplexFormulas", _Merging(self, real.complex_formulas))
        self._choices: list[bool] = []  # that the path in hand has yet to make
        self._forks: list[tuple[str, bool]] = []  # that it has made

    def evaluate(self, name: str, *arguments: Traced) -> Number:  # type: ignore[override]
        return arguments[0].made(self.arithmetic.function, name, *(e.name for e in arguments))

    def complex_function(self, name: str, z: Complex) -> Complex:
        if (routine := self.arithmetic.machine.complex_library.get(name)) is None:
            return super().complex_function(name, z)
        if not self.arithmetic.has_words:
            raise NoCode
        return cast("Complex", self.traced(routine, z))

    def to_words(self, x: Traced) -> tuple[Any, ...]:  # type: ignore[override]
        """Only the first."""
        return (_Word(self.arithmetic.first_word(self.text, x.tag, x.name), self),)

    def from_words(self, kind: type[Traced], words: Sequence[int]) -> Number:  # type: ignore[override]
        real = self.arithmetic.kinds[kind.tag]
        return kind.convert(real.machine.from_words(real, [operator.index(e) for e in words]))

    def integer_power(self, x: Number, n: int) -> Number:
        if isinstance(x, Traced) and not self.arithmetic.squares_for_powers(x.tag):
            return x.made(self.arithmetic.power, x.name, n)
        self._check_power(x, n <= 0)
        return super().integer_power(x, n)

    def variable_power(self, x: Traced, n: Whole) -> Any:
        """`by_squaring`, with each bit's product kept or not."""
        text = self.text

        def truth(operation: str) -> str:
            return text.value(f"icmp {operation}")

        self._check_power(x, True)
        is_negative = truth(f"slt i64 {n.name}, 0")
        rest = text.select(is_negative, "i64", text.value(f"sub i64 0, {n.name}"), n.name)
        text.require(truth(f"ult i64 {rest}, {1 << _EXPONENT_BITS}"))
        product = x.convert(1)
        for bit in range(_EXPONENT_BITS):
            with text.only_if(truth(f"uge i64 {rest}, {1 << bit}")):
                x = x * x if bit else x
            is_factor = truth(f"ne i64 {text.value(f'and i64 {rest}, {1 << bit}')}, 0")
            lower = text.value(f"and i64 {rest}, {(1 << bit) - 1}")
            with text.only_if(is_later := text.both(is_factor, truth(f"ne i64 {lower}, 0"))):
                more = product * x if bit else x
            product = self.select(is_later, more, self.select(is_factor, x, product))
        with text.only_if(is_negative):
            return self.select(is_negative, 1 / product, product)

    def _check_power(self, x: Any, may_fault: bool) -> None:
        if not self.arithmetic.squares_for_powers(x.tag):
            raise NoCode
        if may_fault:
            self.text.require(x.holds(operator.ne, x.convert(0)).name)

    # Paths

    def decide(self, test: str) -> bool:
        choice = self._choices.pop(0) if self._choices else True
        self._forks.append((test, choice))
        self.text.guard = self.text.both(
            self.text.guard, test if choice else self.text.opposite(test)
        )
        return choice

    def traced(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """The function's result, by whichever path the run takes."""
        outer = self._choices, self._forks
        try:
            if (result := self._paths(partial(function, *arguments), [])) is None:
                raise NoCode
            return result
        finally:
            self._choices, self._forks = outer

    def _paths(self, function: Callable[[], Any], choices: list[bool]) -> Any:
        """Those that start with these choices. None if all of them are left to Python."""
        self._choices, self._forks = list(choices), []
        with self.text.only_if("true"):
            try:
                result = function()
            except (NoCode, ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
                self.text.require("false")
                result = None
        forks = self._forks
        for n in reversed(range(len(choices), len(forks))):
            other = self._paths(function, [choice for _, choice in forks[:n]] + [False])
            result = self.select(forks[n][0], result, other)
        return result

    def select(self, test: str, a: Any, b: Any) -> Any:
        if a is None or b is None:
            return b if a is None else a
        if isinstance(a, Complex) and isinstance(b, Complex):
            return Complex(self.select(test, a.real, b.real), self.select(test, a.imag, b.imag))
        if isinstance(a, Traced) and type(b) is type(a):
            return type(a)(self.text.select(test, self.arithmetic.types[a.tag], a.name, b.name))
        if isinstance(a, Truth | bool) and isinstance(b, Truth | bool):
            return Truth(self.text.select(test, "i1", self.truth(a).name, self.truth(b).name), self)
        raise NoCode

    def truth(self, value: Truth | bool) -> Truth:
        return value if isinstance(value, Truth) else Truth(str(value).lower(), self)


class TracedFunctions(Functions):
    """FORTRAN's own, but for the two that take a number apart."""

    machine: TracingMachine

    def aint(self, x: Any) -> Any:
        whole = x.whole()
        is_zero = self.machine.text.value(f"icmp eq i64 {whole.name}, 0")
        return x * 0 if Truth(is_zero, self.machine) else x.convert(whole)

    def mod(self, a: Any, b: Any) -> Any:
        if self._dialect.meets_nan:
            return a.made(self.machine.arithmetic.remainder, a.name, b.name)
        return super().mod(a, b)
