"""Sections, substrings and components."""

from collections.abc import Sequence

from .....common.wording import counted
from .....runtime.fortran.types import CHARACTER, INTEGER
from ....problems import Flaw
from ....typed import nodes as t
from ....typed.folding import folded
from ....typed.nodes import Expression, Reference
from ....typed.program import Symbol
from ... import syntax as s
from ..meanings import Array, Indices, Record, Structure, symbols_of
from ..operators import converted
from .array_assignment import Assigner
from .index_arithmetic import ONE, extent_of, stepped

_ALL = s.Range(None, None)


class Designators(Assigner):
    def section(self, symbol: Symbol, given: Sequence[s.Expression]) -> Expression:
        """An element, or any number of them."""
        if len(given) != (rank := len(symbol.dimensions)):
            raise Flaw(f"{symbol.name} has {counted(rank, 'dimension')}, not {len(given)}")
        parts = [self._subscript(symbol, n, each) for n, each in enumerate(given)]
        if not (ranges := [each for each in parts if isinstance(each, Array)]):
            return self.element_of(symbol, parts)
        parts = [each if isinstance(each, Array) else self.held(each) for each in parts]

        def element(at: Indices) -> Expression:
            indices = iter(at)
            subscripts = [e.element([next(indices)]) if isinstance(e, Array) else e for e in parts]
            return self.element_of(symbol, subscripts)

        *full, last = given[: len(ranges)]
        is_contiguous = all(map(_is_all, full)) and isinstance(last, s.Range) and not last.step
        is_variable = all(each.is_variable for each in ranges) and symbol not in self.whole.tables
        shape = [each.shape[0] for each in ranges]
        return Array(shape, element, is_variable, is_contiguous and is_variable, type=symbol.type)

    def _subscript(self, symbol: Symbol, dimension: int, node: s.Expression) -> Expression:
        if not isinstance(node, s.Range):
            value = self.elemental(lambda each: _whole(each[0]), [self.operand(node)])
            if isinstance(value, Array) and value.shape[1:]:
                raise Flaw(f"a subscript of {symbol.name} has several dimensions")
            return self.copied_subscripts(value) if isinstance(value, Array) else value
        low, extent = (None, None) if node.last else self.bounds_of(symbol, dimension)
        if not node.first and not low:
            low = symbol.dimensions[dimension].first or ONE
            is_known = folded(low) is not None and symbol not in self.whole.allocatables
            lent = [t.Address(t.reference(symbol)), t.integer(dimension + 1)]
            low = low if is_known else t.Builtin("lower_bound", lent, type=INTEGER)
        first = self.held(self.integer(node.first) if node.first else low or ONE)
        step = self.held(self.integer(node.step)) if node.step else ONE
        if node.last:
            extent = extent_of(first, self.held(self.integer(node.last)), step)
        elif low and extent and not _is_all(node):
            extent = extent_of(first, stepped(low, extent), step)
        assert extent
        return Array([extent], lambda at: stepped(first, at[0], step), True, type=INTEGER)

    def copied_subscripts(self, value: Array) -> Array:
        copy = self.copied(value)
        assert isinstance(copy, Array)
        return Array(copy.shape, copy.element, type=copy.type)

    def designated(
        self,
        variable: Symbol | Structure,
        path: Sequence[s.Name],
        outer: Sequence[s.Expression] = (),
    ) -> Expression:
        """`path` starts with the variable's own name. `outer` are its parents' subscripts."""
        head, *rest = path
        rank = (
            variable.rank
            if isinstance(variable, Structure)
            else len(variable.dimensions) - len(outer)
        )
        own, lists = (head.lists[0], head.lists[1:]) if rank and head.lists else ([], head.lists)
        if own and len(own) != rank:
            raise Flaw(f"{variable.name} has {counted(rank, 'dimension')}, not {len(own)}")
        if isinstance(variable, Symbol):
            subscripts = [*(own or [_ALL] * rank), *outer]
            is_whole = all(each is _ALL for each in subscripts)
            found = t.reference(variable) if is_whole else self.section(variable, subscripts)
            return self._part(self._with_substring(found, lists), rest)
        if lists:
            raise Flaw(f"{variable.name} is not an array")
        if rest:
            if not (part := variable.parts.get(rest[0].name)):
                raise Flaw(f"{variable.definition.name} has no component {rest[0].name}")
            return self.designated(part, rest, [*(own or [_ALL] * rank), *outer])
        outer = [*(list(map(self._once, own)) or [_ALL] * rank), *map(self._once, outer)]
        leaves = []
        for part in variable.parts.values():
            found = self.designated(part, [s.Name(part.name)], outer)
            leaves += found.leaves if isinstance(found, Record) else [found]
        return Record(self._outer_shape(variable, leaves), variable.definition, leaves)

    def _outer_shape(self, variable: Structure, leaves: list[Expression]) -> list[Expression]:
        for (_, own), leaf in zip(variable.definition.leaves(), leaves, strict=True):
            if isinstance(leaf, Reference) and leaf.is_whole_array:
                ranks = range(len(own), len(leaf.symbol.dimensions))
                is_open = not (leaf.symbol.is_deferred or leaf.symbol.dimensions[-1].last)
                return [t.NOTHING if is_open else self.bounds_of(leaf.symbol, n)[1] for n in ranks]
            return leaf.shape[len(own) :] if isinstance(leaf, Array) else []
        return []

    def _once(self, node: s.Expression) -> s.Expression:
        """A subscript that each leaf of a record can use."""
        if isinstance(node, s.Range):
            ends = (each and self._once(each) for each in (node.first, node.last, node.step))
            return node if node is _ALL else s.Range(*ends)
        value = self.operand(node)
        is_part = isinstance(value, Reference) and "%" in value.symbol.name
        return s.Resolved(
            self.copied(value) if is_part or isinstance(value, Array) else self.held(value)
        )

    def _with_substring(self, found: Expression, lists: list[list[s.Expression]]) -> Expression:
        def part(whole: list[Expression]) -> Expression:
            if not isinstance(text := whole[0], Reference):
                return self.cut(text, lists[0][0])
            self._substring(text, lists)
            return text

        if not lists:
            return found
        result = self.elemental(part, [found := self.spread(found)])
        if isinstance(result, Array) and isinstance(found, Array):
            result.is_variable = found.is_variable
        return result

    def cut(self, text: Expression, ends: s.Expression) -> Expression:
        """The substring of a constant."""
        if not isinstance(ends, s.Range) or text.type.base != "CHARACTER":
            raise Flaw("a substring is a range of a text")
        first = self.integer(ends.first) if ends.first else ONE
        last = self.integer(ends.last) if ends.last else self.length_of(text)
        type = CHARACTER * (folded(extent_of(first, last)) or 0)
        return t.Builtin("substring", [text, first, last], type=type)

    def _part(self, value: Expression, rest: Sequence[s.Name]) -> Expression:
        if rest and value.type.base == "COMPLEX" and rest[0].name in ("RE", "IM"):
            function = Symbol("REAL" if rest[0].name == "RE" else "AIMAG")
            return self.elemental(
                lambda each: self.library_call(function, each), [self.spread(value)]
            )
        if rest and rest[0].name in ("KIND", "LEN"):
            raise Flaw(f"%{rest[0].name} is not supported")
        if rest:
            raise Flaw(f"%{rest[0].name} follows what is of no derived type")
        return value

    def component(self, node: s.Component) -> Expression:
        path, parent = [node.part], node.parent
        while isinstance(parent, s.Component):
            path, parent = [parent.part, *path], parent.parent
        assert isinstance(parent, s.Name)
        if not isinstance(variable := self.meaning(parent.name), Structure | Symbol):
            raise Flaw(f"{parent.name} is no variable")
        self.settle(variable)
        return self.designated(variable, [parent, *path])

    def settle(self, variable: Symbol | Structure) -> None:
        for symbol in symbols_of(variable) if self.unsettled else ():
            if symbol in self.unsettled:
                self.unsettled.pop(symbol)()


def _is_all(node: s.Expression) -> bool:
    return isinstance(node, s.Range) and not (node.first or node.last or node.step)


def _whole(value: Expression) -> Expression:
    return value if value.type.base == "INTEGER" else converted(value, INTEGER)
