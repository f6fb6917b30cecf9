"""Constructors of arrays and of derived types."""

from collections.abc import Iterator, Sequence

from .....common import limits
from .....runtime.fortran.types import INTEGER, Type
from ....problems import Flaw
from ....typed import nodes as t
from ....typed.folding import folded
from ....typed.nodes import Expression
from ....typed.program import Symbol
from ... import syntax as s
from ..constants import is_constant
from ..meanings import Array, Definition, Indices, Record
from ..operators import converted
from .array_loops import set_bounds
from .designators import Designators
from .index_arithmetic import (
    ONE,
    ZERO,
    indices_at,
    plus,
    position_of,
    shape_of,
    size_of,
)
from .keyword_arguments import matched

_UNROLLED = 64  # passes of an implied DO that are written out, even where a loop would do


class Constructors(Designators):
    def constructor(self, node: s.Constructor) -> Expression:
        type = self.declared_type(node.type) if node.type else None
        with self.captured() as needed:
            values = self._unrolled(node.items)
        if values is None:
            return self._filled(node.items, type)
        self.before += needed
        if not (values and isinstance(first := values[0], Record)):
            return self.row(values, type)
        records = [each for each in values if isinstance(each, Record)]
        length, leaves = ZERO, list[Expression]()
        for each in records:
            length = plus(length, size_of(each.shape))
        for n, (member, own) in enumerate(first.definition.leaves()):
            if member.is_allocatable:
                raise Flaw("an array of a type with allocatable components is not supported")
            shape: list[Expression] = [*(t.integer(high - low + 1) for low, high in own), length]
            leaves.append(reshaped(self.row([each.leaves[n] for each in records], None), shape))
        return Record([length], first.definition, leaves)

    def _unrolled(self, items: Sequence[s.Expression]) -> list[Expression] | None:
        values: list[Expression] = []
        for item in items:
            if not isinstance(item, s.ImpliedDo):
                values.append(self.spread(self.resolve(item)))
                continue
            first, last, step = (*(folded(self.integer(e)) for e in item.loop.bounds), 1)[:3]
            if first is None or last is None or not step or not isinstance(item.loop.index, s.Name):
                return None
            passes, outer = range(first, last + (1 if step > 0 else -1), step), self.shadows
            if not 0 < len(passes) <= (limits.DATA_ELEMENTS if self.is_declaring else _UNROLLED):
                return None
            for index in passes:
                self.shadows = outer | {item.loop.index.name: t.integer(index)}
                try:
                    inner = self._unrolled(item.items)
                finally:
                    self.shadows = outer
                if inner is None or len(values) > limits.DATA_ELEMENTS:
                    return None
                values += inner
        return values

    def row(self, values: Sequence[Expression], type: Type | None) -> Array:
        """The elements of the values, one after another."""
        values = [self.spread(each) for each in values]
        if not (type := type or (values[0].type if values else None)):
            raise Flaw("an empty array needs a type")
        if self.is_declaring or all(not isinstance(e, Array) and is_constant(e) for e in values):
            lists = [self.items_of(each) for each in values]
            items = [converted(item, type) for each in lists for item in each or ()]
            if None in lists or not all(map(is_constant, items)):
                return self._listed(items, type) if None not in lists else self._unknown()
            table = Symbol("TABLE", self.origin, type)
            set_bounds(table, [(1, len(items))])
            self.whole.tables[table] = items
            row = self.spread(t.reference(table))
        else:
            values = [e if isinstance(e, Array) or e.type.size else self.copied(e) for e in values]
            starts = [ZERO]
            for each in values:
                starts.append(
                    plus(starts[-1], size_of(each.shape) if isinstance(each, Array) else ONE)
                )
            whole = self.temporary(type, starts[-1:], self.length_of(values[0]))
            for start, each in zip(starts, values, strict=False):
                shape = each.shape if isinstance(each, Array) else []
                with self.over(shape) as at:
                    place = plus(start, position_of(at, shape) if at else ONE)
                    self.store(self.element_of(whole.symbol, [place]), self.at(each, at))
            row = self.spread(whole, starts[-1:])
        assert isinstance(row, Array)
        return row

    def _listed(self, items: list[Expression], type: Type) -> Array:
        """In a declaration, where only a known subscript can choose among them."""
        return Array(
            [t.integer(len(items))],
            lambda at: items[self.whole_number(at[0], "a subscript here") - 1],
            type=type,
        )

    def _unknown(self) -> Array:
        raise Flaw("the size of this array must be constant")

    def _filled(self, items: Sequence[s.Expression], type: Type | None) -> Array:
        """One pass through the implied DOs counts the elements, and another stores them."""
        self.store(size := self.temporary(INTEGER), ZERO)
        for item in self._passes(items):
            with self.captured() as needed:
                value = self.spread(self.resolve(item))
            if isinstance(value, Record):
                raise Flaw("an implied DO of a derived type must have constant bounds")
            type, is_array = type or value.type, isinstance(value, Array)
            self.before += needed * is_array
            self.store(size, plus(size, size_of(value.shape) if isinstance(value, Array) else ONE))
        if not (type and type.size):
            raise Flaw("the texts of this array must have a constant length")
        whole = self.temporary(type, [size])
        self.store(size, ZERO)
        for item in self._passes(items):
            value = self.spread(self.resolve(item))
            with self.over(value.shape if isinstance(value, Array) else []) as at:
                self.store(size, plus(size, ONE))
                self.store(self.element_of(whole.symbol, [size]), self.at(value, at))
        row = self.spread(whole)
        assert isinstance(row, Array)
        return row

    def _passes(self, items: Sequence[s.Expression]) -> Iterator[s.Expression]:
        """Each item, with what is emitted meanwhile inside of its loops."""
        for item in items:
            if isinstance(item, s.ImpliedDo):
                with self.counting([item.loop]):
                    yield from self._passes(item.items)
            else:
                yield item

    def constructed(self, definition: Definition, arguments: Sequence[s.Expression]) -> Record:
        """A structure constructor, with resolved arguments."""
        given, leaves = matched(definition.name, list(definition.members), arguments), []
        for name, member in definition.members.items():
            value = self.resolve(given[name]) if name in given else member.default
            if value is None and isinstance(member.type, Definition):
                value = Record([], member.type, self.defaults(member.type))
            if value is None and not member.is_allocatable:
                raise Flaw(f"{definition.name} needs a value for {name}")
            if isinstance(value, Record) != isinstance(member.type, Definition) and value:
                raise Flaw(f"{name} of {definition.name} has another type")
            leaves += self.as_member(
                member.type, member.bounds * (not member.is_allocatable), value
            )
        found = self.copied(Record([], definition, leaves))
        assert isinstance(found, Record)
        return found

    def defaults(self, definition: Definition) -> list[Expression]:
        """The leaves with which a variable of the type starts."""
        leaves: list[Expression] = []
        for member in definition.members.values():
            value = member.default
            if isinstance(member.type, Definition) and not value:
                value = Record([], member.type, self.defaults(member.type))
            leaves += self.as_member(member.type, member.bounds, value)
        return leaves

    def as_member(
        self, type: Type | Definition, bounds: list[tuple[int, int]], value: Expression | None
    ) -> list[Expression]:
        """The leaves of a value, with a member's type and shape. NOTHING stands for no value."""
        if isinstance(type, Definition):
            values = value.leaves if isinstance(value, Record) else [None for _ in type.leaves()]
            pairs = zip(type.leaves(), values, strict=True)
            return [
                leaf
                for (member, own), each in pairs
                for leaf in self.as_member(
                    member.type, (own + bounds) * (not member.is_allocatable), each
                )
            ]
        if value is None or value is t.NOTHING:
            return [t.NOTHING]
        source = self.elemental(lambda each: converted(each[0], type), [self.spread(value)])
        shape: list[Expression] = [t.integer(high - low + 1) for low, high in bounds]
        if len(shape_of(source)) >= len(shape):
            return [source]

        def element(at: Sequence[Expression]) -> Expression:
            return source.element(at[: len(source.shape)]) if isinstance(source, Array) else source

        return [Array(shape, element, type=type)]


def reshaped(source: Array, shape: list[Expression]) -> Array:
    def element(at: Indices) -> Expression:
        return source.element(indices_at(position_of(at, shape), source.shape))

    return Array(shape, element, type=source.type)
