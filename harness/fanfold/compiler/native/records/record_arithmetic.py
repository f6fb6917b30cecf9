"""Each operation as a call of a kernel, made just when Python's translation would make it."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from ....machines import Machine, Number
from ....machines.kernel.number import Relation
from ....runtime.jobs.port_statements import Statement, statements_of
from ..arithmetic.host_library import wide_division
from ..arithmetic.interface import Arithmetic
from ..emitting.ir_text import Cell, Text, Whole
from ..emitting.traced_numbers import Traced, TracingMachine, Truth
from ..flat.memory_map import DOUBLE, SINGLE
from ..refusals import NoCode, Refused
from . import record_pool as p
from .kernel_compiler import kernel_module
from .record_memory import CELL_WORDS, Call, RecordMemory, slot_of

if TYPE_CHECKING:
    from ...loading import Translated

_SIGNS = {"+": p.ADD, "-": p.SUBTRACT, "*": p.MULTIPLY, "/": p.DIVIDE}
_VARIABLE_POWERS = range(9)  # any other is Python's
_DECLARATIONS = """\
declare ptr @result_at(i1, ptr, i64, i64, ptr, ptr, i64)
declare i64 @decision_at(i1, ptr, i64, ptr, ptr)
declare ptr @copy_of(i1, ptr, i64, i64, ptr)
declare i1 @has_room(ptr)
declare void @keep(ptr, i64, ptr, ptr)
declare void @commit(ptr)"""


class _Recorded(Traced):
    __slots__ = ()

    @classmethod
    def convert(cls, value: object) -> Self:
        if isinstance(value, Whole) and value.known is not None:
            value = value.known
        if isinstance(value, Traced | Whole):
            return super().convert(value)
        return cls.made(cls._calls().result, p.READ, (), 0, value)

    @classmethod
    def widen(cls, value: Any) -> Self:
        return value if type(value) is cls else cls.made(cls._calls().result, p.WIDEN, [value.name])

    def operand(self, n: Whole) -> Self:
        if not self._calls().kind.is_watching:
            return self.convert(n)
        return self.made(self._calls().result, p.FLOAT, [], p.AS_OPERAND, None, n.name)

    def __bool__(self) -> bool:
        text, operands = self.machine.text, [self.name, self.convert(0).name]
        answer = self._calls().decision(text, self.tag, p.IS_NONZERO, operands, _detail("ne"))
        return bool(Truth(text.value(f"icmp ne i64 {answer}, 0"), self.machine))

    @classmethod
    def _calls(cls) -> Any:
        return cls.machine.arithmetic


class _Tracer(TracingMachine):
    """Each path through a formula is traced from its start, which must not repeat a call."""

    number = _Recorded
    arithmetic: RecordArithmetic

    def __init__(self, arithmetic: RecordArithmetic) -> None:
        super().__init__(arithmetic)
        self.many_valued = arithmetic.machine.many_valued

    def traced(self, function: Callable[..., Any], *arguments: Any) -> Any:
        calls = self.arithmetic
        start = end = calls.serial
        outer, calls.formula = calls.formula, calls.formula or len(calls.calls) + 1

        def from_the_start(*given: Any) -> Any:
            nonlocal end
            calls.serial = start
            try:
                return function(*given)
            finally:
                end = max(end, calls.serial)

        try:
            return super().traced(from_the_start, *arguments)
        finally:
            calls.serial, calls.formula = end, outer

    def integer_power(self, x: Any, n: int) -> Number:
        if isinstance(x, Traced) and self.arithmetic.kind.is_watching:
            return x.made(self.arithmetic.result, p.POWER, [x.name], n)
        return Machine.integer_power(self, x, n)

    def variable_power(self, x: Traced, n: Whole) -> Any:
        def power() -> Number:
            for each in _VARIABLE_POWERS:
                if Truth(self.text.value(f"icmp eq i64 {n.name}, {each}"), self):
                    return x**each
            raise NoCode

        return self.traced(power)


class RecordArithmetic(Arithmetic):
    """A value is the address of a record. `kind` says what the records are."""

    cell_words, is_counted, tracer = CELL_WORDS, True, _Tracer

    def __init__(
        self, kind: type[RecordMemory], machine: Machine, translated: Translated | None = None
    ) -> None:
        if wide_division() is None:
            raise Refused("the host has no division of 128-bit integers")
        super().__init__(machine)
        self.kind, self.types = kind, {SINGLE: "ptr", DOUBLE: "ptr"}
        self._translated = translated
        self.kernels = kind.kernels_for(machine)
        self.helpers["records"] = _DECLARATIONS
        self.calls: list[Call] = []  # by site
        self.serial = self.formula = 0
        self.places = 0  # in the scratch, for the longest instruction
        self.memory = self._new_memory
        self.last_memory: RecordMemory | None = None
        # Of the instruction in hand: its text, its calls' results, and its places in the scratch.
        self._text: Text | None = None
        self._made: dict[tuple[object, ...], str] = {}
        self._taken = 0

    def library(self) -> list[str]:
        return [kernel_module(*p.CALLED), *self.kernels.modules()]

    @cached_property
    def statements(self) -> list[Statement | None]:
        """By site."""
        assert self._translated
        cited = statements_of(self._translated.file)
        found = {id(each): cited.get(n) for n, each in enumerate(self._translated.origins)}
        return [found.get(id(each.origin)) for each in self.calls]

    # Memory

    def _new_memory(self, size: int, machine: Machine) -> RecordMemory:
        self.last_memory = self.kind(self, size, machine)
        return self.last_memory

    def packed(self, number: Number) -> None:
        return None

    def unpacked(self, tag: int, bits: int) -> Number:
        raise NotImplementedError

    def literal(self, tag: int, bits: int) -> str:
        raise NotImplementedError

    def load(self, text: Text, tag: int, cell: Cell) -> str:
        return text.value(f"load ptr, ptr {_slot(text, tag, cell)}")

    def store(self, text: Text, tag: int, cell: Cell, x: str) -> None:
        pool = _pool(text)
        if any("@keep" in each for each in text.stores):  # which may overwrite the record of x
            place = self._place(text)
            due = text.verdict()
            x = text.value(f"call ptr @copy_of(i1 {due}, {pool}, i64 {tag}, i64 {place}, ptr {x})")
        text.require(text.value(f"call i1 @has_room({pool})"))
        slot = _slot(text, tag, cell)
        text.stores.append(f"call void @keep({pool}, i64 {tag}, ptr {slot}, ptr {x})")

    # Operations

    def operate(self, text: Text, tag: int, sign: str, a: str, b: str) -> str:
        return self.result(text, tag, _SIGNS[sign], [a, b])

    def compare(self, text: Text, tag: int, relation: Relation, a: str, b: str) -> str:
        answer = self.decision(text, tag, p.COMPARE, [a, b], _detail(relation.__name__))
        return text.value(f"icmp ne i64 {answer}, 0")

    def negated(self, text: Text, tag: int, x: str) -> str:
        return self.result(text, tag, p.NEGATE, [x])

    def size(self, text: Text, tag: int, x: str) -> str:
        return self.result(text, tag, p.ABS, [x])

    def resized(self, text: Text, tag: int, x: str) -> str:
        return self.result(text, tag, p.CONVERT, [x])

    def from_integer(self, text: Text, tag: int, n: str) -> str:
        return self.result(text, tag, p.FLOAT, [], n=n)

    def to_integer(self, text: Text, tag: int, x: str) -> str:
        return self.decision(text, tag, p.FIX, [x])

    def function(self, text: Text, tag: int, name: str, *arguments: str) -> str:
        if name not in p.FUNCTIONS:
            raise NoCode
        return self.result(text, tag, p.FUNCTION, list(arguments), p.FUNCTIONS.index(name))

    def result(
        self,
        text: Text,
        tag: int,
        operation: int,
        operands: list[str],
        detail: int = 0,
        literal: Any = None,
        n: str = "0",
    ) -> str:
        def call(site: str, given: str) -> str:
            x = text.value(
                f"call ptr @result_at({site}, i64 {self._place(text)}, {given}, i64 {n})"
            )
            text.require(text.value(f"icmp ne ptr {x}, null"))
            return x

        return self._once(text, call, operands, (operation, tag, detail, literal))

    def decision(
        self, text: Text, tag: int, operation: int, operands: list[str], detail: int = 0
    ) -> str:
        def call(site: str, given: str) -> str:
            answer = text.value(f"call i64 @decision_at({site}, {given})")
            text.require(text.value(f"icmp ne i64 {answer}, {p.UNDECIDED}"))
            return text.value(f"sext i32 {text.value(f'trunc i64 {answer} to i32')} to i64")

        return self._once(text, call, operands, (operation, tag, detail, None))

    def _once(
        self,
        text: Text,
        write: Callable[[str, str], str],
        operands: list[str],
        work: tuple[int, int, int, Any],
    ) -> str:
        self._turn_to(text)
        self.serial += 1
        if (key := (text.guard, self.serial, *work, *operands)) not in self._made:
            if not self.kernels.takes(*work[:3]):
                raise NoCode
            pool, site = _pool(text), len(self.calls)
            self.calls.append(Call(*work, self.formula or site + 1, text.origin))
            if (ending := f"call void @commit({pool})") not in text.stores:
                text.stores.append(ending)
            a, b = [*operands, *operands, "null", "null"][:2]
            due = text.both(text.guard, text.verdict())
            self._made[key] = write(f"i1 {due}, {pool}, i64 {site}", f"ptr {a}, ptr {b}")
        return self._made[key]

    def _turn_to(self, text: Text) -> None:
        if text is not self._text:
            self._text, self._made, self._taken = text, {}, 0

    def _place(self, text: Text) -> int:
        self._turn_to(text)
        self._taken += 1
        self.places = max(self.places, self._taken)
        return self._taken - 1


def _detail(relation: str) -> int:
    return p.RELATIONS.index(relation)


def _slot(text: Text, tag: int, cell: Cell) -> str:
    return text.value(f"getelementptr %cell, ptr %bits, i64 {cell}, i64 {slot_of(tag)}")


def _pool(text: Text) -> str:
    """Its address is where the first cell's single would be."""
    return f"ptr {text.value(f'load ptr, ptr {_slot(text, SINGLE, 0)}')}"
