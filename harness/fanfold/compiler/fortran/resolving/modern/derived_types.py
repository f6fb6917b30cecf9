"""Derived types, whose variables are declared leaf by leaf; and first values of any shape."""

from collections.abc import Callable
from functools import partial

from .....runtime.fortran.types import CHARACTER, Type
from ....problems import Flaw
from ....typed import nodes as t
from ....typed.folding import folded
from ....typed.program import Initial, Symbol
from ... import syntax as s
from ..constants import is_constant as is_known
from ..declarations import Declarer
from ..meanings import Array, Definition, Member, Record, Refused, Structure, symbols_of
from ..operators import converted
from .array_loops import defer, set_bounds
from .resolver import Resolver


class TypeDeclarer(Declarer):
    resolver: Resolver

    def _at_each_call(self, action: Callable[[], None]) -> None:
        self.resolver.opening.append((self.resolver.origin, action))

    def _refuse(self, name: str, cause: str) -> None:
        self.resolver.names[name] = Refused(cause)
        symbol = self.routine.symbols.pop(name, None)
        if symbol and (symbol.is_dummy or symbol.is_result):
            raise Flaw(cause)

    def _allocatable(self, symbol: Symbol, rank: int) -> None:
        defer(symbol, rank)
        self.resolver.whole.allocatables.add(symbol)

    def _define(self, section: s.Section) -> None:
        resolver, definition = self.resolver, Definition(section.name)
        resolver.attributes[section.name].update(section.attributes)
        try:
            is_bound = any(
                isinstance(e, s.Keyword) and e.word == "CONTAINS" for e in section.members
            )
            if is_bound or any(e.startswith(("EXTENDS", "ABSTRACT")) for e in section.attributes):
                raise Flaw("classes are not supported")
            if "PARAMETERS" in section.attributes:
                raise Flaw("a type with parameters is not supported")
            for statement in section.members:
                if isinstance(statement, s.Declare) and statement.type:
                    for entity in statement.entities:
                        member = self._component(statement.type, statement.attributes, entity)
                        definition.members[entity.name] = member
                elif isinstance(statement, s.Attribute) and statement.kind == "PROCEDURE":
                    raise Flaw("pointers are not supported")
            if not definition.members:
                raise Flaw("a type without components is not supported")
            resolver.names[section.name] = definition
        except Flaw as flaw:
            resolver.names[section.name] = Refused(f"in the type {section.name}: {flaw}")

    def _definition(self, declared: s.DeclaredType) -> Definition:
        if not isinstance(found := self.resolver.meaning(declared.name), Definition):
            if declared.name in ("INTEGER", "REAL", "COMPLEX", "LOGICAL", "CHARACTER"):
                raise Flaw(f"TYPE({declared.name}) is not supported")
            raise Flaw(f"no type is called {declared.name}")
        return found

    def _component(
        self, declared: s.DeclaredType, words: frozenset[str], entity: s.Entity
    ) -> Member:
        resolver, is_allocatable = self.resolver, "ALLOCATABLE" in words
        if "POINTER" in words or declared.base == "CLASS":
            raise Flaw(f"{'pointers' if 'POINTER' in words else 'classes'} are not supported")
        type: Type | Definition
        if declared.base == "TYPE":
            if is_allocatable:
                raise Flaw("an allocatable component of a derived type is not supported")
            type = self._definition(declared)
            if entity.dimensions and any(each.is_allocatable for each, _ in type.leaves()):
                raise Flaw("an array of a type with allocatable components is not supported")
        elif isinstance(entity.size or declared.size, s.Range):
            type = CHARACTER * 0
        else:
            type = resolver.declared_type(declared, entity.size)
        ranges = map(self._range, entity.dimensions or ())
        bounds = [(self._bound(each.first), self._bound(each.last)) for each in ranges]
        default = resolver.spread(resolver.resolve(entity.value)) if entity.value else None
        return Member(type, bounds, is_allocatable, default)

    def _bound(self, node: s.Expression | None) -> int:
        return self.resolver.whole_number(self.resolver.integer(node), "a bound") if node else 1

    def _structure(self, statement: s.Declare, entity: s.Entity) -> None:
        resolver, name = self.resolver, entity.name
        assert statement.type
        try:
            definition = self._definition(statement.type)
        except Flaw as flaw:
            self._refuse(name, str(flaw))
            return
        plain = self.routine.symbols.pop(name, None) or Symbol(name)
        resolver.unsettled.pop(plain, None)
        outer = entity.dimensions or self._dimensions.pop(plain, (statement, []))[1]
        is_allocatable = "ALLOCATABLE" in resolver.attributes[name]
        if (outer or is_allocatable) and any(e.is_allocatable for e, _ in definition.leaves()):
            raise Flaw("an array of a type with allocatable components is not supported")
        if plain.area:
            raise Flaw("a derived type in COMMON is not supported")

        def laid_out(
            name: str, type: Definition, rank: int, outer: list[s.Expression]
        ) -> Structure:
            parts: dict[str, Symbol | Structure] = {}
            for part, member in type.members.items():
                ends = ([s.Resolved(t.integer(end)) for end in pair] for pair in member.bounds)
                dimensions = [*(s.Range(*pair) for pair in ends), *outer]
                if isinstance(member.type, Definition):
                    parts[part] = laid_out(
                        f"{name}%{part}", member.type, len(member.bounds), dimensions
                    )
                    continue
                given = dimensions if dimensions and not member.is_allocatable else None
                parts[part] = leaf = self._entity(statement, s.Entity(f"{name}%{part}", given))
                leaf.type, leaf.is_typed, leaf.is_dummy = member.type, True, plain.is_dummy
                if member.is_allocatable or (is_allocatable and not given):
                    self._allocatable(leaf, len(dimensions))
            return Structure(name, type, rank, parts)

        resolver.names[name] = structure = laid_out(name, definition, len(outer), outer)
        if entity.value:
            resolver.settle(structure)
            if not isinstance(value := resolver.resolve(entity.value), Record):
                raise Flaw(f"{name} must start as a {definition.name}")
            for symbol, leaf in zip(symbols_of(structure), value.leaves, strict=True):
                self._first_value(symbol, leaf, "PARAMETER" in statement.attributes)

    def _give_defaults(self) -> None:
        resolver = self.resolver
        for name, variable in resolver.names.items():
            if not isinstance(variable, Structure) or "ALLOCATABLE" in resolver.attributes[name]:
                continue
            symbols = symbols_of(variable)
            is_fresh = variable is resolver.outcome or "OUT" in resolver.attributes[name]
            is_set = any(e.has_data or e.value or e in resolver.whole.tables for e in symbols)
            if is_set or (symbols[0].is_dummy and not is_fresh):
                continue
            for symbol, leaf in zip(symbols, resolver.defaults(variable.definition), strict=True):
                if leaf is t.NOTHING:
                    continue
                if self.routine.kind != "procedure" or symbol.is_saved:
                    self._first_value(symbol, leaf, is_constant=False)
                else:
                    self._at_each_call(partial(resolver.assign, t.reference(symbol), leaf))

    # First values

    def _start_with(self, symbol: Symbol, node: s.Expression, is_constant: bool) -> None:
        resolver = self.resolver
        with resolver.spreading():
            value = resolver.spread(resolver.variable_or_value(node))
        match self._dimensions.get(symbol), value:
            case (_, ends), Array(shape=shape) if isinstance(self._range(ends[0]).last, s.Star):
                self._settled.add(symbol)
                pairs = zip((self._bound(self._range(e).first) for e in ends), shape, strict=False)
                set_bounds(symbol, [(low, low - 1 + (folded(size) or 0)) for low, size in pairs])
        resolver.settle(symbol)
        if resolver.type_of(symbol) == CHARACTER * 0:
            symbol.type = CHARACTER * value.type.size
        self._first_value(symbol, value, is_constant)

    def _first_value(self, symbol: Symbol, value: t.Expression, is_constant: bool) -> None:
        resolver = self.resolver
        if value is t.NOTHING:
            return
        items = resolver.items_of(value)
        if (
            isinstance(value, Record)
            or symbol.is_dummy
            or items is None
            or not all(map(is_known, items))
        ):
            raise Flaw(f"the value of {symbol.name} is not constant")
        if symbol.count % (len(items) or symbol.count + 1) or (items[1:] and not symbol.bounds):
            raise Flaw(f"the value of {symbol.name} has another shape")
        items = [resolver.whole_constant(converted(each, symbol.type)) for each in items]
        if is_constant and symbol.bounds:
            resolver.whole.tables[symbol] = items * (symbol.count // (len(items) or 1))
        elif is_constant:
            self._parameter(symbol, s.Resolved(items[0]), typed_by_value=False)
        else:
            self.routine.initials += initials_of(symbol, items)


def initials_of(symbol: Symbol, items: list[t.Expression]) -> list[Initial]:
    """The items are repeated until they fill the variable."""
    symbol.is_saved = symbol.has_data = True
    target, size = t.reference(symbol), len(items)
    if size == 1:
        return [Initial(target, 0, symbol.count, items[0], symbol.origin)] * bool(symbol.count)
    return [Initial(target, n, 1, items[n % size], symbol.origin) for n in range(symbol.count)]
