"""Assignment of arrays and records. The whole value counts as worked out before any is stored."""

from collections.abc import Sequence

from ....problems import Flaw
from ....typed import nodes as t
from ....typed.nodes import Expression, Reference
from ....typed.program import Symbol
from ....typed.traversal import expressions_of, operands_of, parts_of, walk
from ..meanings import Array, Record
from .array_loops import ArrayLoops, common_shape
from .index_arithmetic import ONE, joined, shape_of, stepped


class Assigner(ArrayLoops):
    def assign(self, target: Expression, value: Expression, mask: Expression | None = None) -> None:
        """A `mask` is an array, and only where it is true is anything worked out."""
        if isinstance(target, Record) or isinstance(value, Record):
            self._assign_record(target, value, mask)
            return
        if isinstance(target, Reference) and self.is_allocatable(target) and not mask:
            value = self._fitted(target.symbol, value)
        target, value = self.spread(target), self.spread(value)
        if not isinstance(target, Array):
            if isinstance(value, Array) or mask:
                raise Flaw("an array cannot be stored in a scalar")
            self._store_variable(target, value)
            return
        if not isinstance(value, Array):
            value = self.held(value)
        elif len(value.shape) >= len(target.shape):  # else it is a part of one record, for many
            common_shape([target, value])
        if not self._assign_in_place(target, value, mask, is_checked=True):
            copy = self.spread(self.temporary(value.type, target.shape, self.length_of(value)))
            assert isinstance(copy, Array)
            self._assign_in_place(copy, value, mask)
            self._assign_in_place(target, copy, mask)

    def _store_variable(self, target: Expression, value: Expression) -> None:
        is_variable = isinstance(target, Reference) and target.symbol.role == "variable"
        if not is_variable or getattr(target, "symbol", None) in self.whole.tables:
            raise Flaw(
                "only a variable can be set; setting a part of a complex one is not supported"
            )
        self.store(target, value)

    def _assign_in_place(
        self, target: Array, value: Expression, mask: Expression | None, is_checked: bool = False
    ) -> bool:
        """Nothing is done if it `is_checked`, and might set an element that it has yet to read."""
        with (
            self.captured() as loops,
            self.over(target.shape) as at,
            self.only_if(mask and self.at(mask, at)),
        ):
            element = target.element(at)
            self._store_variable(element, self.at(value, at))
        assert isinstance(element, Reference)
        if is_checked and isinstance(value, Array) and self._reads_elsewhere(loops, element):
            return False
        self.before += loops
        return True

    def _reads_elsewhere(self, loops: Sequence[t.Statement], element: Reference) -> bool:
        own, symbol = self._key(element), element.symbol
        is_scattered = any(getattr(e, "subscripts", ()) for e in parts_of(element.subscripts))
        is_seen = symbol.area or self.unit.contained or symbol.name not in self.routine.symbols
        inner = (e for e in walk(loops) if not isinstance(e, t.Do))
        for part in parts_of(value for each in inner for value in expressions_of(each)):
            if isinstance(part, t.Call) and is_seen:
                return True
            if isinstance(part, Reference) and part is not element:
                is_same = part.symbol is symbol or symbol.overlaps(part.symbol)
                if is_same and (is_scattered or self._key(part) != own):
                    return True
        return False

    def _key(self, value: Expression | None) -> object:
        """Equal for two expressions that are sure to have one value."""
        match value:
            case t.Constant():
                return value.value
            case Reference(symbol=symbol) if symbol in self.definitions:
                return self._key(self.definitions[symbol])
            case Reference(symbol=head) | t.Operation(operator=head) | t.Builtin(name=head):
                return head, *map(self._key, operands_of(value))
            case t.Address() | t.Convert():
                return value.type, self._key(value.value)
        return value

    def takes_length(self, symbol: Symbol) -> bool:
        return not symbol.type.size and symbol not in self.whole.own_lengths

    def _fitted(self, symbol: Symbol, value: Expression) -> Expression:
        """Allocate the variable anew, if the value has another shape or length."""
        rank, has_length = len(symbol.dimensions), self.takes_length(symbol)
        if len(shape_of(value)) != rank:
            return value
        whole = value.symbol if isinstance(value, Reference) and value.is_whole_array else None
        lows = [self.bounds_of(whole, n)[0] if whole else ONE for n in range(rank)]
        value = self.spread(value) if rank else self.copied(value)
        own = [self.bounds_of(symbol, n)[1] for n in range(rank)]
        if rank and not has_length and [*map(self._key, own)] == [*map(self._key, shape_of(value))]:
            return value
        if isinstance(value, Array):
            value.shape = [self.held(each) for each in value.shape]
            with self.captured() as loops, self.over(value.shape) as at:
                self.emit(t.Evaluate(value.element(at)))
            parts = parts_of(part for each in walk(loops) for part in expressions_of(each))
            if any(isinstance(e, t.Call) or getattr(e, "symbol", None) is symbol for e in parts):
                value = self.copied(value)
        shape, length = shape_of(value), self.length_of(value) if has_length else None
        tests = [t.compared(a, "!=", b) for a, b in zip(own, shape, strict=True)]
        if length:
            tests.append(t.compared(self.length_of(t.reference(symbol)), "!=", length))
        with self.only_if(joined("or", t.negated(self.is_allocated(symbol)), *tests)):
            pairs = zip(lows, shape, strict=True)
            self.allocate(symbol, [(low, stepped(low, extent)) for low, extent in pairs], length)
        return value

    def _assign_record(
        self, target: Expression, value: Expression, mask: Expression | None
    ) -> None:
        if not (isinstance(target, Record) and isinstance(value, Record)):
            raise Flaw("a derived type and an intrinsic one cannot be set from each other")
        if not is_one_type(target, value) or len(value.shape) not in (0, len(target.shape)):
            raise Flaw(f"this {value.definition.name} does not fit the variable")
        if mask and any(own for _, own in target.definition.leaves()):
            raise Flaw("WHERE is not supported for a derived type that holds arrays")
        for own, other in zip(target.leaves, value.leaves, strict=True):
            if other is t.NOTHING:
                if isinstance(own, Reference) and self.is_allocatable(own):
                    self.deallocate(own.symbol)
            elif (
                isinstance(own, Reference)
                and isinstance(other, Reference)
                and (self.is_allocatable(own) and self.is_allocatable(other))
            ):
                with self.only_if(self.is_allocated(other.symbol)):
                    self.assign(own, other)
                with self.only_if(t.negated(self.is_allocated(other.symbol))):
                    self.deallocate(own.symbol)
            else:
                self.assign(own, other, mask)


def is_one_type(a: Record, b: Record) -> bool:
    """A SEQUENCE type may be defined in each routine that has it."""
    first, second = a.definition, b.definition
    return first.name == second.name and list(first.members) == list(second.members)
