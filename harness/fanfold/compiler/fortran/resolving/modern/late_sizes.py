"""Arrays and texts whose size only the run knows: automatic, assumed and allocatable."""

from functools import partial

from .....runtime.fortran.types import INTEGER
from ....problems import Flaw
from ....typed import nodes as t
from ....typed.program import Symbol
from ....typed.traversal import parts_of
from ... import syntax as s
from ..meanings import symbols_of
from ..typed_jumps import fail
from .array_loops import defer
from .derived_types import TypeDeclarer
from .index_arithmetic import ONE, ZERO, stepped
from .resolver import Resolver


class SizeDeclarer(TypeDeclarer):
    def __init__(self, resolver: Resolver) -> None:
        super().__init__(resolver)
        self._lengths: dict[Symbol, s.Expression] = {}  # of texts, that only a call can tell

    def _dimension(self, symbol: Symbol, nodes: list[s.Expression]) -> None:
        resolver = self.resolver
        is_outcome = symbol.is_result or symbol in symbols_of(resolver.outcome)
        symbol.is_result = False
        if "ALLOCATABLE" in resolver.attributes[symbol.name.partition("%")[0]]:
            self._allocatable(symbol, len(nodes))
            self._automatic(symbol, [])
            return
        if symbol.is_dummy and not is_outcome:
            self._dummy_dimensions(symbol, nodes)
            return
        was_dummy, symbol.is_dummy = symbol.is_dummy, False
        try:
            super()._dimension(symbol, nodes)
            is_automatic = symbol in self._lengths
        except Flaw:
            if not self._may_be_automatic(symbol, nodes):
                raise
            is_automatic = True
        finally:
            symbol.is_dummy = was_dummy
        if is_automatic:
            self._automatic(symbol, nodes)

    def _dummy_dimensions(self, symbol: Symbol, nodes: list[s.Expression]) -> None:
        """An assumed shape is that of the array that is passed."""
        resolver, nodes = self.resolver, list(nodes)
        for n, node in enumerate(nodes):
            if isinstance(node, s.Range) and not node.last:
                given = [t.Address(t.Reference(symbol, type=symbol.type)), t.integer(n + 1)]
                first = resolver.integer(node.first) if node.first else ONE
                last = stepped(first, t.Builtin("extent", given, type=INTEGER))
                nodes[n] = s.Range(node.first, s.Resolved(last))
                resolver.whole.assumed_shapes.add(symbol)
        super()._dimension(symbol, nodes)
        if symbol in self._lengths:
            self._automatic(symbol, [])

    def _may_be_automatic(self, symbol: Symbol, nodes: list[s.Expression]) -> bool:
        """Its bounds must come from outside of the routine."""
        if self.routine.kind != "procedure" or symbol.area or symbol.role != "variable":
            return False
        if not all(
            end.last and not isinstance(end.last, s.Star) for end in map(self._range, nodes)
        ):
            return False
        if not symbol.dimensions:  # they take statements to work out
            return self.resolver.unit.is_modern
        own = set(self.routine.symbols.values())
        ends = parts_of(end for each in symbol.dimensions for end in (each.first, each.last))
        sources = [each.symbol for each in ends if isinstance(each, t.Reference)]
        return symbol not in sources and all(
            each not in own or each.is_dummy or each.area or each.is_deferred or each.value
            for each in sources
        )

    def _automatic(self, symbol: Symbol, nodes: list[s.Expression]) -> None:
        resolver, ranges = self.resolver, list(map(self._range, nodes))
        length = self._lengths.get(symbol)
        if length and self.routine.kind != "procedure":
            raise Flaw("a length that is no constant above zero is not supported here")
        if symbol in resolver.whole.allocatables:
            if length:
                resolver.whole.own_lengths.add(symbol)
            if length and (not symbol.is_dummy or symbol in symbols_of(resolver.outcome)):
                self._at_each_call(partial(self._give_length, symbol, length))
            return
        if length and symbol.is_dummy and symbol not in symbols_of(resolver.outcome):
            self._at_each_call(partial(self._check_length, symbol, length))
            return
        defer(symbol, len(nodes))
        for dimension, written in zip(symbol.dimensions, ranges, strict=True):
            dimension.first = resolver.integer(written.first) if written.first else None

        def allocate() -> None:
            ends = [(resolver.integer(e.first) if e.first else ONE, e.last) for e in ranges]
            bounds = [(first, resolver.integer(last)) for first, last in ends if last]
            resolver.allocate(symbol, bounds, resolver.integer(length) if length else None)

        self._at_each_call(allocate)

    def _give_length(self, symbol: Symbol, length: s.Expression) -> None:
        empty = [(ONE, ZERO)] * len(symbol.dimensions)
        self.resolver.allocate(symbol, empty, self.resolver.integer(length))
        self.resolver.deallocate(symbol)

    def _check_length(self, symbol: Symbol, length: s.Expression) -> None:
        resolver = self.resolver
        differs = t.compared(
            resolver.length_of(t.reference(symbol)), "!=", resolver.integer(length)
        )
        flag = resolver.whole.flags.get(symbol)
        with resolver.only_if(t.reference(flag) if flag else None), resolver.only_if(differs):
            resolver.emit(
                fail(f"a text of another length than {symbol.name} declares is not supported")
            )
