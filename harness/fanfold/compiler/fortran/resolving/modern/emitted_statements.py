"""What an expression needs done first goes into `before`, which its statement then takes."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count

from .....runtime.fortran.types import INTEGER
from ....problems import Flaw
from ....statements import SourceStatement
from ....typed import nodes as t
from ....typed.folding import folded
from ....typed.nodes import Expression, Reference
from ....typed.program import Symbol, hidden
from ..meanings import Indices
from ..nesting import Unit
from ..scope import Whole
from ..typed_expressions import ExpressionResolver
from .index_arithmetic import ONE

Bounds = Sequence[tuple[Expression, Expression]]


class Emitter(ExpressionResolver):
    def __init__(self, unit: Unit, whole: Whole) -> None:
        super().__init__(unit, whole)
        self.before: list[t.Statement] = []
        self.opening: list[tuple[SourceStatement, Callable[[], None]]] = []  # emits a call's start
        self.definitions: dict[Symbol, Expression] = {}  # of the values that are held
        self.holds_variables = False  # since a call may change them
        self._numbers = count(1)

    def emit(self, statement: t.Statement) -> None:
        if self.is_declaring:
            raise Flaw("this expression is not supported in a declaration")
        statement.origin = self.origin
        self.before.append(statement)

    def taken(self) -> list[t.Statement]:
        statements, self.before = self.before, []
        return statements

    @contextmanager
    def captured(self) -> Iterator[list[t.Statement]]:
        outer, inner = self.taken(), list[t.Statement]()
        try:
            yield inner
        finally:
            inner += self.before
            self.before = outer

    @contextmanager
    def only_if(self, test: Expression | None) -> Iterator[None]:
        with self.captured() as body:
            yield
        for statement in [t.If(test, body)] if test else body:
            self.emit(statement)

    @contextmanager
    def over(self, shape: Sequence[Expression]) -> Iterator[Indices]:
        """What is emitted inside is done for each element, in the order of storage."""
        indices = [hidden(f"at_{next(self._numbers)}", INTEGER) for _ in shape]
        with self.captured() as body:
            yield indices
        for index, extent in zip(indices, shape, strict=True):
            is_sure = (folded(extent) or 0) > 0
            body = [t.Do(index, [ONE, extent], body, is_sure_to_run=is_sure, origin=self.origin)]
            if self.dialect.one_trip and not is_sure:
                body = [t.If(t.compared(extent, ">=", ONE), body, origin=self.origin)]
        for statement in body:
            self.emit(statement)

    def store(self, target: Expression, value: Expression) -> None:
        assert isinstance(target, Reference)
        self.emit(t.Assign([target], self.as_stored(value, target.type)))

    def allocate(
        self, symbol: Symbol, bounds: Bounds, length: Expression | None = None, once: bool = False
    ) -> None:
        words = [("length", length)] if length else []
        words += [("once", t.logical(True))] * once
        ends = [end for pair in bounds for end in pair]
        lent = t.Address(t.reference(symbol), changes=True)
        self.emit(t.Evaluate(t.Builtin("allocate", [lent, *ends], words)))

    def deallocate(self, symbol: Symbol, once: bool = False) -> None:
        lent = t.Address(t.reference(symbol), changes=True)
        self.emit(t.Evaluate(t.Builtin("deallocate", [lent], [("once", t.logical(True))] * once)))

    def whole_number(self, value: Expression, what: str) -> int:
        if (number := folded(self.whole_constant(value))) is None:
            raise Flaw(f"{what} must be a whole constant")
        return number
