"""Calls taken out of expressions, so that an instruction can be tried again without harm.

What Python would work out before a call is first put in a variable, to keep the order of events.
"""

from collections.abc import Sequence
from dataclasses import replace

from ....runtime.fortran.types import LOGICAL
from ...typed import nodes as t
from ...typed.program import Routine, Symbol
from ...typed.traversal import calls_in, expressions_of, parts_of, walk
from ..refusals import Refused
from .instructions import Branch, Instruction, Jump, Mark, Perform
from .memory_map import MemoryMap


def own(name: str, *arguments: t.Expression) -> t.Builtin:
    """An operation of the engine's, which is a method of `NativeRun` if Python ever does it."""
    return t.Builtin(f"engine.{name}", arguments)


def has_calls(statements: Sequence[t.Statement]) -> bool:
    return any(calls_in(expressions_of(each)) for each in walk(statements))


class Hoister:
    """All but the calls of routines, which a subclass adds."""

    def __init__(self, routine: Routine, memory: MemoryMap, code: list[Instruction]) -> None:
        self.routine, self.memory, self.code = routine, memory, code
        self.origin: t.Origin = None

    def function(self, call: t.Call) -> t.Expression:
        raise NotImplementedError

    def add(self, instruction: Instruction) -> None:
        instruction.origin = self.origin
        self.code.append(instruction)

    def put(self, mark: Mark) -> Mark:
        mark.at = len(self.code)
        return mark

    def assign(self, target: t.Reference, value: t.Expression) -> None:
        self.add(Perform(t.Assign([target], value)))

    def evaluate(self, value: t.Expression) -> None:
        self.add(Perform(t.Evaluate(value)))

    def abandon(self, cause: str) -> None:
        self.evaluate(own("abandon", t.string(cause)))

    def branch(self, test: t.Expression, if_true: Mark, if_false: Mark) -> None:
        match test:
            case t.Operation("and" | "or" as word, [left, right]) if calls_in([right]):
                self.tests([(left, self.origin), (right, self.origin)], word, if_true, if_false)
            case t.Condition():
                self.tests(test.tests, test.joiner, if_true, if_false)
            case _:
                self.add(Branch(self.without_calls(test), if_true, if_false))

    def tests(
        self, tests: Sequence[tuple[t.Expression, t.Origin]], word: str, true: Mark, false: Mark
    ) -> None:
        for test, self.origin in tests[:-1]:
            on = Mark()
            self.branch(test, *((on, false) if word == "and" else (true, on)))
            self.put(on)
        test, self.origin = tests[-1]
        self.branch(test, true, false)

    def without_calls(self, value: t.Expression) -> t.Expression:
        if not any(self._must_change(each) for each in parts_of([value])):
            return value
        if held := self.memory.standing_for.get(value):
            return held
        match value:
            case t.Call():
                is_formula = value.symbol.role == "formula"
                return self._formula(value) if is_formula else self.function(value)
            case t.Operation("==", [t.Reference(symbol), t.Constant("string", name)]) if (
                symbol is self.routine.selector
            ):
                number = [each.name for each in self.routine.entries].index(name)
                return t.compared(selector_of(self.routine), "==", t.integer(number))
            case t.Operation("and" | "or" as word, [left, right]) if calls_in([right]):
                return self._short_circuit(word, left, right)
            case t.Operation():
                return replace(value, operands=self.in_order(value.operands))
            case t.Convert() | t.Address():
                return replace(value, value=self.without_calls(value.value))
            case t.Builtin():
                words, count = [word for word, _ in value.keywords], len(value.arguments)
                parts = self.in_order([*value.arguments, *(each for _, each in value.keywords)])
                keywords = list(zip(words, parts[count:], strict=True))
                return replace(value, arguments=parts[:count], keywords=keywords)
            case t.Reference(substring=None) if value.subscripts:
                return replace(value, subscripts=self.in_order(value.subscripts))
        raise Refused(f"{self.routine.name} calls a function in a substring or an input list")

    def _must_change(self, value: t.Expression) -> bool:
        is_selector = isinstance(value, t.Reference) and value.symbol is self.routine.selector
        return is_selector or isinstance(value, t.Call) or value in self.memory.standing_for

    def in_order(
        self, values: Sequence[t.Expression], addressed: Sequence[bool] = ()
    ) -> list[t.Expression]:
        last = max((n for n, each in enumerate(values) if calls_in([each])), default=0)
        done = []
        for n, value in enumerate(values):
            value = self.without_calls(value)
            if n < last:
                is_addressed = n < len(addressed) and addressed[n]
                value = self.pinned(value) if is_addressed else self.kept(value)
            done.append(value)
        return done

    def kept(self, value: t.Expression) -> t.Expression:
        """The value as it is now."""
        if isinstance(value, t.Constant) or (
            isinstance(value, t.Reference) and (value.is_whole_array or value.symbol.is_procedure)
        ):
            return value
        self.assign(variable := self.memory.temporary(value.type), value)
        return as_value(variable)

    def pinned(self, value: t.Expression) -> t.Expression:
        """The address as it is now."""
        if not isinstance(value, t.Reference) or value.symbol.role != "variable":
            return self.kept(value)
        subscripts, part = list(map(self.kept, value.subscripts)), value.substring
        if part:
            part = t.Range(*(each and self.kept(each) for each in (part.first, part.last)))
        return replace(value, subscripts=subscripts, substring=part)

    def _formula(self, call: t.Call) -> t.Expression:
        formula, origin = call.symbol, self.origin
        for member, value in zip(formula.members, self.in_order(call.arguments), strict=True):
            self.assign(t.reference(member), value)
        assert formula.value
        self.origin = formula.origin
        value = self.kept(self.without_calls(formula.value))
        self.origin = origin
        return as_value(value)

    def _short_circuit(self, word: str, left: t.Expression, right: t.Expression) -> t.Expression:
        result, on, end = self.memory.temporary(LOGICAL), Mark(), Mark()
        self.assign(result, self.without_calls(left))
        self.add(Branch(result, *((on, end) if word == "and" else (end, on))))
        self.put(on)
        self.assign(result, self.without_calls(right))
        self.add(Jump(end))
        self.put(end)
        return as_value(result)


def as_value(value: t.Expression) -> t.Expression:
    """So that nothing takes it for a variable, or for a constant."""
    return t.Operation("()", [value], wraps=False, type=value.type)


def selector_of(routine: Routine) -> t.Reference:
    """Here it holds the number of an entry, and not its name."""
    assert isinstance(routine.selector, Symbol)
    return t.Reference(routine.selector, type=t.integer(0).type)
