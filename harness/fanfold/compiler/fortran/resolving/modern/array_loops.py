"""Temporaries, and loops over the elements of array expressions."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from .....common import limits
from .....runtime.fortran.types import CHARACTER, INTEGER, LOGICAL, Type
from ....problems import Flaw
from ....typed import nodes as t
from ....typed.folding import folded
from ....typed.nodes import Expression, Reference
from ....typed.program import TEMPORARY, Symbol, hidden
from ....typed.traversal import parts_of
from ... import syntax as s
from ..meanings import Array, Indices, Record
from .emitted_statements import Emitter
from .index_arithmetic import ONE, extent_of, indices_at, position_of, size_of, stepped


class ArrayLoops(Emitter):
    @contextmanager
    def counting(self, loops: Sequence[s.Loop]) -> Iterator[None]:
        """Loops whose indices are their own, and leave variables of those names as they are."""
        outer, names = (
            self.shadows,
            [each.index.name for each in loops if isinstance(each.index, s.Name)],
        )
        bounds = [[*(self.held(self.integer(e)) for e in loop.bounds), ONE][:3] for loop in loops]
        indices = [self.temporary(INTEGER) for _ in loops]
        self.shadows = outer | {
            name: index.symbol for name, index in zip(names, indices, strict=True)
        }
        try:
            with self.over([extent_of(*each) for each in bounds]) as at:
                for index, n, (first, _, step) in zip(indices, at, bounds, strict=True):
                    self.store(index, stepped(first, n, step))
                yield
        finally:
            self.shadows = outer

    # Temporaries

    def temporary(
        self, type: Type, shape: Sequence[Expression] = (), length: Expression | None = None
    ) -> Reference:
        symbol = self.local(f"{TEMPORARY}{next(self._numbers)}")
        symbol.type, symbol.is_saved = type, False
        size = folded(size_of(shape))
        if type.size and size and size <= limits.DATA_ELEMENTS:
            set_bounds(symbol, [(1, folded(each) or 0) for each in shape])
        elif shape or not type.size:
            defer(symbol, len(shape))
            self.allocate(symbol, [(ONE, each) for each in shape], None if type.size else length)
        return t.reference(symbol)

    def copy_of(self, symbol: Symbol) -> Symbol:
        """A temporary with the variable's values, under the same subscripts."""
        copy, variable = self.temporary(CHARACTER).symbol, t.reference(symbol)
        copy.type = symbol.type
        bounds = [self.bounds_of(symbol, n) for n in range(len(symbol.dimensions))]
        if symbol.bounds and symbol.type.size:
            set_bounds(copy, symbol.bounds)
        else:
            defer(copy, len(bounds))
            for dimension, (low, _) in zip(copy.dimensions, bounds, strict=True):
                dimension.first = low
            ends = [(low, stepped(low, extent)) for low, extent in bounds]
            self.allocate(copy, ends, None if copy.type.size else self.length_of(variable))
        self.assign(self.spread(t.reference(copy)), variable)
        return copy

    def is_simple(self, value: Expression) -> bool:
        return isinstance(value, Reference) and not (value.subscripts or value.substring)

    def length_of(self, value: Expression) -> Expression:
        """Of a text, or of each one in an array."""
        if value.type.size or (isinstance(value, t.Constant) or value.type.base != "CHARACTER"):
            return t.integer(value.type.size)
        if isinstance(value, Array):
            return self.length_of(value.element([ONE] * len(value.shape)))
        if isinstance(value, Reference) and value.symbol.dimensions and not value.substring:
            return t.Builtin("length", [t.Address(t.reference(value.symbol))], type=INTEGER)
        return t.Builtin("len", [value], type=INTEGER)

    def room_of(self, value: Expression) -> Expression:
        """The characters of storage that it takes, or that each of its elements does."""
        known = self.dialect.size_of(value.type)
        return t.integer(known) if known else self.length_of(value)

    def copied(self, value: Expression) -> Expression:
        """The value as it is now, whatever is set afterwards."""
        value = self.spread(value)
        if isinstance(value, Record):
            leaves = [e if self.is_allocatable(e) else self.copied(e) for e in value.leaves]
            return Record(value.shape, value.definition, leaves)
        if isinstance(value, t.Constant) or self.is_declaring:
            return value
        if isinstance(value, Array):
            return self.spread(self.in_storage(value), value.shape)
        if value.type == CHARACTER * 0:  # its length is wanted first, and it is worked out once
            self.emit(t.Assign([text := hidden(f"text_{next(self._numbers)}", value.type)], value))
            value = text
        self.store(copy := self.temporary(value.type, (), self.length_of(value)), value)
        self.definitions[copy.symbol] = value
        return copy

    def held(self, value: Expression) -> Expression:
        """A scalar that is cheap to repeat, and that setting an array cannot change."""
        if (known := folded(value)) is not None and value.type == INTEGER:
            return t.integer(known)
        for part in parts_of([value]):
            is_variable = isinstance(part, Reference) and part.symbol.role == "variable"
            is_exposed = isinstance(part, Reference) and (
                part.symbol.dimensions or part.symbol.area
            )
            is_costly = isinstance(part, t.Operation) and part.type.base != "INTEGER"
            if is_variable and (is_exposed or self.holds_variables):
                return self.copied(value)
            if is_costly or isinstance(part, t.Call | t.Builtin):
                return self.copied(value)
        return value

    def in_storage(self, value: Array) -> Reference:
        """A temporary with the array's elements."""
        whole = self.temporary(value.type, value.shape, self.length_of(value))
        with self.over(value.shape) as at:
            self.store(self.element_of(whole.symbol, at), value.element(at))
        return whole

    def is_allocatable(self, value: Expression) -> bool:
        return self.is_simple(value) and getattr(value, "symbol", None) in self.whole.allocatables

    def is_allocated(self, symbol: Symbol) -> Expression:
        return t.Builtin("allocated", [t.Address(t.reference(symbol))], type=LOGICAL)

    # Arrays

    def bounds_of(self, symbol: Symbol, dimension: int) -> tuple[Expression, Expression]:
        """The lower bound and the extent. They stay as they were declared, whatever is set."""
        if symbol.bounds:
            low, high = symbol.bounds[dimension]
            return t.integer(low), t.integer(max(high - low + 1, 0))
        declared = symbol.dimensions[dimension]
        first, given = (
            declared.first or ONE,
            [t.Address(t.reference(symbol)), t.integer(dimension + 1)],
        )
        if not symbol.is_deferred:
            if not declared.last:
                raise Flaw(f"the size of {symbol.name} is not known here")
            extent = extent_of(first, declared.last)
            is_own = self.routine.symbols.get(symbol.name) is symbol
            if folded(extent) is not None or (self.is_declaring and is_own):
                return first, extent
        if folded(first) is None or symbol in self.whole.allocatables:
            first = t.Builtin("lower_bound", given, type=INTEGER)
        return first, t.Builtin("extent", given, type=INTEGER)

    def element_of(self, symbol: Symbol, subscripts: Indices) -> Expression:
        """That of a constant array is the constant itself, if the subscripts are known."""
        if symbol in self.whole.tables and symbol.bounds:
            pairs = list(zip(subscripts, symbol.bounds, strict=True))
            indices = [stepped(t.integer(2 - low), each) for each, (low, _) in pairs]
            shape = [t.integer(high - low + 1) for low, high in symbol.bounds]
            if 0 < (at := folded(position_of(indices, shape)) or 0) <= symbol.count:
                return self.whole.tables[symbol][at - 1]
        return Reference(symbol, list(subscripts), type=symbol.type)

    def spread(self, value: Expression, shape: list[Expression] | None = None) -> Expression:
        """A whole array as an `Array`, and anything else as it is."""
        if not (isinstance(value, Reference) and value.is_whole_array):
            return value
        symbol = value.symbol
        bounds = [self.bounds_of(symbol, n) for n in range(len(symbol.dimensions))]
        lows = [self.held(low) for low, _ in bounds]

        def element(at: Indices) -> Expression:
            return self.element_of(symbol, [stepped(*pair) for pair in zip(lows, at, strict=True)])

        is_variable = symbol not in self.whole.tables
        shape = shape or [extent for _, extent in bounds]
        return Array(shape, element, is_variable, is_variable, type=value.type)

    def at(self, value: Expression, indices: Indices) -> Expression:
        """An element of an array of anything. A scalar is its own."""
        if isinstance(value, Array):
            return value.element(indices[: len(value.shape)])
        if not (isinstance(value, Record) and value.shape):
            return value
        leaves = []
        for leaf in map(self.spread, value.leaves):
            assert isinstance(leaf, Array)
            leaves.append(_leading(leaf, indices))
        return Record([], value.definition, leaves)

    def items_of(self, value: Expression) -> list[Expression] | None:
        """Every element, if their number is known."""
        if not isinstance(value := self.spread(value), Array):
            return [value]
        if (size := folded(size_of(value.shape))) is None or size > limits.DATA_ELEMENTS:
            return None
        return [value.element(indices_at(t.integer(n + 1), value.shape)) for n in range(size)]

    def elemental(
        self, function: Callable[[list[Expression]], Expression], operands: list[Expression]
    ) -> Expression:
        if not any(isinstance(each, Array | Record) and each.shape for each in operands):
            return function(operands)
        shape = common_shape(operands)
        operands = [e if isinstance(e, Array | Record) else self.held(e) for e in operands]

        def element(at: Indices) -> Expression:
            return function([self.at(each, at) for each in operands])

        with self.captured():
            sample = element([hidden("at_0", INTEGER)] * len(shape))
        if isinstance(sample, Record):
            return self.gathered(shape, element)
        return Array(shape, element, type=sample.type)

    def gathered(self, shape: list[Expression], element: Callable[[Indices], Expression]) -> Record:
        """A temporary of a derived type, with the records that a rule gives."""
        with self.captured():
            sample = element([hidden("at_0", INTEGER)] * len(shape))
        assert isinstance(sample, Record)
        shape, leaves = [*map(self.held, shape)], list[Expression]()
        for member, own in sample.definition.leaves():
            if member.is_allocatable or not isinstance(member.type, Type):
                raise Flaw("this is not supported for a type with allocatable components")
            extents = [*(t.integer(high - low + 1) for low, high in own), *shape]
            leaves.append(self.spread(self.temporary(member.type, extents), extents))
        whole = Record(shape, sample.definition, leaves)
        with self.over(shape) as at:
            self.assign(self.at(whole, at), element(at))
        return whole

    @abstractmethod
    def assign(self, target: Expression, value: Expression) -> None: ...


def _leading(leaf: Array, last: Indices) -> Expression:
    if not (own := leaf.shape[: -len(last)]):
        return leaf.element(last)
    flags = leaf.is_variable, leaf.is_contiguous
    return Array(own, lambda at: leaf.element([*at, *last]), *flags, type=leaf.type)


def common_shape(values: Sequence[Expression]) -> list[Expression]:
    first, *others = (e.shape for e in values if isinstance(e, Array | Record) and e.shape)
    for other in others:
        known = [{folded(a), folded(b)} - {None} for a, b in zip(first, other, strict=False)]
        if len(first) != len(other) or any(len(each) > 1 for each in known):
            raise Flaw("the arrays of this statement have different shapes")
        first = [b if folded(b) is not None else a for a, b in zip(first, other, strict=True)]
    return first


def set_bounds(symbol: Symbol, bounds: list[tuple[int, int]]) -> None:
    symbol.dimensions = [t.Range(None if a == 1 else t.integer(a), t.integer(b)) for a, b in bounds]
    symbol.bounds = bounds or None


def defer(symbol: Symbol, rank: int) -> None:
    symbol.dimensions = [t.Range(None, None) for _ in range(rank)]
    symbol.is_deferred, symbol.bounds = True, None
    symbol.give_address("it gets its storage as the program runs")
