"""Typed expressions, with the meaning that `python/from_expressions.py` gives them."""

import operator
from collections.abc import Callable
from functools import partial, reduce
from typing import Any

from ....machines.kernel.complex import Complex
from ....runtime.fortran.types import INTEGER, LOGICAL
from ...python.run_times import OF_THE_MACHINE
from ...typed import nodes as t
from ..flat.flattening import is_real
from ..flat.memory_map import ALLOCATED, UNSET, Floating, MemoryMap
from ..refusals import NoCode
from .ir_integers import ONE, RELATIONS, ZERO
from .ir_text import Text, Whole
from .ir_variables import Variables
from .traced_numbers import Traced, TracedFunctions, Truth

_OF_NUMBERS: dict[str, Callable[[Any, Any], Any]] = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv},
    **{"**": operator.pow, "==": operator.eq, "!=": operator.ne, "<": operator.lt},
    **{"<=": operator.le, ">": operator.gt, ">=": operator.ge},
}
_OF_TRUTHS = {"&": "and", "|": "or", "^": "xor", "!=": "xor", "==": "icmp eq"}
_OF_THE_RUN = ("sign", "dim", "mod", "aint", "anint", "complex", "double_complex")
_LONGEST_POWER = 1_000


class Expressions(Variables):
    def __init__(self, text: Text, memory: MemoryMap, functions: TracedFunctions) -> None:
        super().__init__(text, memory, functions.machine)
        self.functions = functions

    def of(self, value: t.Expression) -> Any:
        match value:
            case t.Reference(symbol) if symbol.role == "parameter" and symbol.value:
                is_literal = isinstance(symbol.value, t.Constant) and not value.substring
                is_literal &= not (self.machine.arithmetic.is_counted and is_real(symbol))
                return self.of(symbol.value) if is_literal else self.load(value)
            case t.Reference():
                return self.load(value)
            case t.Operation():
                return self._operation(value)
            case t.Constant("integer", n) if abs(n) < 1 << 62:
                return Whole.of(n)
            case t.Constant("logical", truth):
                return self.machine.truth(truth)
            case t.Constant("real", numeral) if value.type.base == "REAL":
                return self.kind(value.type).convert(numeral)
            case t.Convert():
                return self._convert(value)
            case t.Builtin(keywords=[]):
                return self._builtin(value)
        raise NoCode

    def truth(self, value: t.Expression) -> str:
        if not isinstance(found := self.of(value), Truth):
            raise NoCode
        return found.name

    def _convert(self, conversion: t.Convert) -> Any:
        source, type = conversion.value, conversion.type
        self.tag_of(type), self.tag_of(source.type)
        is_numeral = isinstance(source, t.Constant) and source.kind == "real"
        if is_numeral and type.base == "REAL" and not source.value.strip("0."):  # type: ignore[attr-defined]
            return self.kind(type).convert(source.value)  # type: ignore[attr-defined]
        value = self.of(source)
        if LOGICAL in (type, source.type):
            raise NoCode
        if isinstance(value, Whole):
            value = self.integers.narrow(value)
        if type.base == "COMPLEX":
            make = self.functions.complex if type.size == 8 else self.functions.double_complex
            return make(value)
        if isinstance(value, Complex):
            value = value.real
        if type.base == "REAL":
            return self.kind(type).convert(value)
        return value if isinstance(value, Whole) else value.whole()

    def _operation(self, value: t.Operation) -> Any:
        name, text = value.operator, self.text
        if name in ("and", "or"):
            left, right = self.truth(value.operands[0]), value.operands[1]
            with text.only_if(left if name == "and" else text.opposite(left)):
                return self._truth(f"{name} i1 {left}, {self.truth(right)}")
        if name == "not":
            return self._truth(f"xor i1 {self.truth(value.operands[0])}, true")
        if name == "in":
            return self._is_among(*value.operands)
        operands = [self.of(each) for each in value.operands]
        if all(isinstance(each, Whole) for each in operands):
            return self._of_integers(value, operands)
        if name in ("()", "+") and not operands[1:]:
            return operands[0]
        if any(isinstance(each, Truth) for each in operands):
            if name not in _OF_TRUTHS or not all(isinstance(each, Truth) for each in operands):
                raise NoCode
            return self._truth(f"{_OF_TRUTHS[name]} i1 {operands[0].name}, {operands[1].name}")
        if name == "-" and not operands[1:]:
            return -operands[0]
        return self._of_numbers(name, *operands)

    def _truth(self, operation: str) -> Truth:
        return Truth(self.text.value(operation), self.machine)

    def _is_among(self, value: t.Expression, group: t.Expression) -> Truth:
        if not isinstance(group, t.Group):
            raise NoCode
        tests = [self.integers.compare("==", self.whole(value), self.whole(e)) for e in group.items]
        return Truth(reduce(lambda a, b: self.text.value(f"or i1 {a}, {b}"), tests), self.machine)

    def _of_integers(self, value: t.Operation, operands: list[Whole]) -> Any:
        name, integers = value.operator, self.integers
        if name in RELATIONS:
            return Truth(integers.compare(name, *operands), self.machine)
        if value.type != INTEGER:
            raise NoCode
        if operands[1:]:
            result = integers.operate(name, *operands)
        elif name in ("()", "+", "-"):
            result = integers.sum(ZERO, "-", operands[0]) if name == "-" else operands[0]
        elif name == "~":
            result = integers.sum(Whole.of(-1), "-", operands[0])
        else:
            raise NoCode
        return integers.wrapped(result) if value.wraps else result

    def _of_numbers(self, name: str, a: Any, b: Any) -> Any:
        machine = self.machine
        if name not in _OF_NUMBERS:
            raise NoCode
        if name == "**" and isinstance(b, Whole):
            if b.known is not None and abs(b.known) < _LONGEST_POWER:
                return machine.traced(pow, a, b.known)
            if not isinstance(a, Traced):
                raise NoCode
            return machine.variable_power(a, b)
        result = machine.traced(_OF_NUMBERS[name], self._beside(a, b), self._beside(b, a))
        return machine.truth(result) if name in RELATIONS else result

    def _beside(self, value: Any, other: Any) -> Any:
        """An integer takes the precision of the number beside it."""
        if not isinstance(value, Whole):
            return value
        number: Any = other.real if isinstance(other, Complex) else other
        return number.operand(self.integers.narrow(value))

    def _merged(self, mask: str, a: Any, b: Any) -> Any:
        are_whole = isinstance(a, Whole) and isinstance(b, Whole)
        return (self.integers if are_whole else self.machine).select(mask, a, b)

    def _builtin(self, value: t.Builtin) -> Any:
        name, machine, functions = value.name, self.machine, self.functions
        match value:
            case t.Builtin("engine.is_set", [t.Reference() as flag]):
                return Truth(self.text.has_tag(self.place(flag).cell, UNSET, "ne"), machine)
            case t.Builtin("engine.whole", [bound]):
                return self.whole(bound)
            case t.Builtin("lower_bound", [t.Address(t.Reference(symbol)), t.Constant(value=n)]):
                return self.ends(symbol, n)[0]
            case t.Builtin("extent", [t.Address(t.Reference(symbol)), t.Constant(value=n)]):
                low, high = self.ends(symbol, n)
                return self.integers.passes(low, high, ONE)
            case t.Builtin("allocated", [t.Address(t.Reference() as array)]) if isinstance(
                place := self.place(array), Floating
            ):
                return self._truth(f"icmp ne i64 {self.text.load(place.cell + ALLOCATED)}, 0")
            case t.Builtin("merge", [chosen, other, mask]):
                return self._merged(self.truth(mask), self.of(chosen), self.of(other))
        values = [self.of(each) for each in value.arguments]
        if values and all(isinstance(each, Whole) for each in values):
            return self.integers.function(name, values)
        match name, values:
            case "power", [Traced() as x, Whole(known=int() as n)]:
                return machine.traced(functions.power, x, n)
            case _ if not (values and all(isinstance(each, Traced | Complex) for each in values)):
                raise NoCode
            case "imag", [Complex() as z]:
                return z.imag
            case "conjugate", [Complex() as z]:
                return z.conjugate()
            case "abs", [x]:
                return abs(x)
            case "nint", [x]:
                return machine.traced(functions.anint, x).whole()
            case "max" | "min", _:
                return reduce(partial(machine.traced, max if name == "max" else min), values)
        if name not in OF_THE_MACHINE and name not in _OF_THE_RUN:
            raise NoCode
        return machine.traced(
            getattr(machine if name in OF_THE_MACHINE else functions, name), *values
        )
