"""A routine's declarations, as the attributes of its symbols."""

from itertools import chain

from ....runtime.fortran.types import CHARACTER, INTEGER, Type
from ...problems import Flaw
from ...typed import nodes as t
from ...typed.folding import folded
from ...typed.program import Area, Entry, Symbol
from ...typed.traversal import parts_of
from .. import syntax as s
from ..intrinsics import INTRINSICS, VENDOR_FUNCTIONS
from .constants import is_constant, whole_constant
from .meanings import Structure, symbols_of
from .nesting import walk
from .operators import converted
from .typed_expressions import ExpressionResolver


class Declarer:
    def __init__(self, resolver: ExpressionResolver) -> None:
        self.resolver, self.routine, self.problems = resolver, resolver.routine, resolver.problems
        self.symbol, self.header = resolver.local, resolver.unit.header
        self._headers: list[s.Header] = []
        self._dimensions: dict[Symbol, tuple[s.Statement, list[s.Expression]]] = {}
        self._settled: set[Symbol] = set()

    def declare(self) -> None:
        unit = self.resolver.unit
        entries = [each for each in walk(unit.body) if isinstance(each, s.Header)]
        for statement in (unit.header, *entries, *unit.declarations):
            self.resolver.origin = statement.origin
            with self.problems.at(statement.origin):
                self._declaration(statement)
        with self.problems.at(unit.header.origin):
            self._finish_entries()
        # Dimensions come last, since a dummy that sets one may be given its type later.
        for symbol in sorted(self._dimensions, key=lambda each: each.is_dummy):
            self._settle(symbol)
        self._save(unit.declarations)

    def _settle(self, symbol: Symbol) -> None:
        if symbol not in self._settled:
            self._settled.add(symbol)
            self.resolver.unsettled.pop(symbol, None)
            statement, dimensions = self._dimensions[symbol]
            outer, self.resolver.origin = self.resolver.origin, statement.origin
            with self.problems.at(statement.origin):
                self._dimension(symbol, dimensions)
            self.resolver.origin = outer

    def _save(self, declarations: list[s.Statement]) -> None:
        symbols, names = self.routine.symbols, list[str]()
        for each in declarations:
            if isinstance(each, s.Attribute) and each.kind == "SAVE":
                names += each.names or symbols
                self.resolver.saves_all |= not each.names
            elif isinstance(each, s.Declare) and "SAVE" in each.attributes:
                names += (entity.name for entity in each.entities)
        for symbol in (
            e
            for name in names
            for e in symbols_of(self.resolver.names.get(name) or self.symbol(name))
        ):
            symbol.is_saved = symbol.role == "variable" and not (
                symbol.is_dummy or symbol.is_result
            )

    def _declaration(self, statement: s.Statement) -> None:
        match statement:
            case s.Header():
                self._entry(statement)
            case s.Implicit(types=types):
                self.resolver.implicit |= {
                    c: self.resolver.declared_type(e) if e else None for c, e in types.items()
                }
            case s.Declare(entities=entities):
                for entity in entities:
                    self._declare(statement, entity)
            case s.Grouping(kind="COMMON", groups=groups):
                for name, entities in groups:
                    self._common(name, [self._entity(statement, each) for each in entities])
            case s.Grouping(groups=groups):
                for name, entities in groups:
                    group, members = self.symbol(name), chain(*map(self._members, entities))
                    group.role, group.members = "namelist", [*group.members, *members]
            case s.Attribute(kind="EXTERNAL" | "INTRINSIC" as kind, names=names):
                for name in names:
                    self._procedure(self.symbol(name), kind)
            case s.Parameter(values=values):
                for name, value in values:
                    self._parameter(self.symbol(name), value, statement.typed_by_value)

    def _declare(self, statement: s.Declare, entity: s.Entity) -> None:
        symbol = self._entity(statement, entity)
        if statement.type:
            self._give_type(symbol, self.resolver.declared_type(statement.type, entity.size))

    def _entry(self, header: s.Header) -> None:
        label = f"entry_{header.origin.line}" * (header.kind == "ENTRY")
        name = self.resolver.unit.name if header is self.header else header.name
        entry = Entry(name or "BLOCK DATA", self.routine, header.origin, label)
        self.routine.entries.append(entry)
        self.routine.has_alternate_returns |= "*" in header.dummies
        self.routine.is_recursive |= "RECURSIVE" in header.prefixes
        self._headers.append(header)
        if header.kind == "ENTRY" and self.header.kind not in ("SUBROUTINE", "FUNCTION"):
            raise Flaw("only a subroutine or a function can have an ENTRY")
        names = [name for name in header.dummies if name != "*"]
        if len(set(names)) < len(names):
            raise Flaw(f"{header.name} has two arguments of one name")
        entry.dummies = [self.symbol(name) for name in names]
        for dummy in entry.dummies:
            dummy.is_dummy = True
        if self.header.kind == "FUNCTION":
            entry.result = self.symbol(header.result or header.name)
            entry.result.is_result = True
        if any(each.is_dummy and each.is_result for each in self.routine.symbols.values()):
            raise Flaw("a function and an argument cannot have one name")

    def _finish_entries(self) -> None:
        first = self.routine.entries[0]
        if first.result and (declared := self.header.type):
            base = declared.base or self.resolver.type_of(first.result).base
            self._give_type(
                first.result, self.resolver.declared_type(s.DeclaredType(base, declared.size))
            )
        results: dict[Type, Symbol] = {}
        for entry, header in zip(self.routine.entries, self._headers, strict=True):
            if entry.result:  # the results of one type are one variable
                shared = results.setdefault(self.resolver.type_of(entry.result), entry.result)
                if not self._dimensions.get(entry.result):
                    self.routine.symbols[header.result or header.name] = entry.result = shared
                if (
                    header.result and header is not self.header
                ):  # its own name is then for calling itself
                    self.symbol(entry.name).type = entry.result.type
                if not entry.result.type.size:
                    entry.result.give_address("its caller gives its length")
            if not header.dummies and self.resolver.dialect.entries_inherit:
                entry.dummies = first.dummies

    def _give_type(self, symbol: Symbol, type: Type) -> None:
        if symbol.is_typed and symbol.type != type:
            raise Flaw(f"{symbol.name} is declared {symbol.type} already")
        if symbol.value:
            symbol.value = whole_constant(converted(symbol.value, type), self.resolver.dialect)
        symbol.type, symbol.is_typed = type, True

    def _entity(self, statement: s.Statement, entity: s.Entity) -> Symbol:
        symbol = self.symbol(entity.name)
        if entity.dimensions is not None:
            if not entity.dimensions:
                raise Flaw(f"{symbol.name} has empty brackets")
            self._dimensions.setdefault(symbol, (statement, entity.dimensions))
        return symbol

    def _members(self, entity: s.Entity) -> list[Symbol]:
        """Each component of a derived type is a member of its own."""
        found = self.resolver.meaning(entity.name)
        if not isinstance(found, Structure):
            found = self.resolver.symbol(entity.name)
        elif _holds_rows(found):
            raise Flaw("an array of a derived type is not supported in a NAMELIST")
        if found.name != entity.name:
            raise Flaw("a renamed variable is not supported in a NAMELIST")
        return symbols_of(found)

    def _common(self, name: str, members: list[Symbol]) -> None:
        area = next((each for each in self.routine.areas if each.name == name), None)
        if not area:
            self.routine.areas.append(area := Area(name, is_common=True))
        for symbol in members:
            if symbol.role != "variable":
                raise Flaw(f"{symbol.name} is no variable, and cannot be put in COMMON")
            if symbol.area or symbol.is_dummy or symbol.is_result:
                what = "in COMMON already" if symbol.area else "an argument or a result"
                raise Flaw(f"{symbol.name} is {what}, and cannot be put in COMMON")
            symbol.area = area
            area.members.append(symbol)

    def _procedure(self, symbol: Symbol, kind: str) -> None:
        """FORTRAN IV passed a library function by calling it EXTERNAL."""
        if symbol.area:
            raise Flaw(f"{symbol.name} is in COMMON, and cannot be a routine")
        in_library = symbol.name in INTRINSICS or symbol.name in VENDOR_FUNCTIONS
        is_own = kind == "EXTERNAL" and (
            symbol.is_dummy or symbol.name in self.resolver.whole.defined
        )
        symbol.role = "intrinsic" if in_library and not is_own else "external"

    def _parameter(self, symbol: Symbol, node: s.Expression, typed_by_value: bool) -> None:
        if not is_constant(value := self.resolver.value(node)):
            raise Flaw(f"the value of {symbol.name} is not constant")
        if symbol.value or symbol.is_dummy or symbol.area:
            raise Flaw(f"{symbol.name} cannot be a PARAMETER as well")
        if typed_by_value and not symbol.is_typed:
            symbol.type = INTEGER if value.type.base in ("BITS", "HOLLERITH") else value.type
        if self.resolver.type_of(symbol) == CHARACTER * 0:
            symbol.type = CHARACTER * value.type.size
        value = whole_constant(converted(value, symbol.type), self.resolver.dialect)
        symbol.role, symbol.value, symbol.origin = "parameter", value, self.resolver.origin
        self.routine.parameters.append(symbol)

    def _range(self, node: s.Expression) -> s.Range:
        """DEC's FORTRAN-10 wrote A(-2/5) for A(-2:5). Elsewhere that would be an empty array."""
        match node:
            case s.Range():
                return node
            case s.Operation("-", [s.Operation("/", [s.Constant() as low, s.Constant() as high])]):
                return s.Range(s.Operation("-", [low]), high)
            case s.Operation("/", [s.Constant("integer") as low, s.Constant("integer") as high]):
                if low.value < high.value:
                    return s.Range(low, high)
        return s.Range(None, node)

    def _dimension(self, symbol: Symbol, nodes: list[s.Expression]) -> None:
        def bound(node: s.Expression | None) -> t.Expression | None:
            if node is None or isinstance(node, s.Star):
                return None
            return whole_constant(self.resolver.integer(node), self.resolver.dialect)

        if symbol.role != "variable" or symbol.is_result:
            raise Flaw(f"{symbol.name} cannot be an array")
        ranges = list(map(self._range, nodes))
        if not all(each.last for each in ranges):
            raise Flaw(f"a dimension of {symbol.name} has no upper bound")
        if any(isinstance(each.last, s.Star) for each in ranges[:-1]):
            raise Flaw(f"only the last dimension of {symbol.name} can be a star")
        symbol.dimensions = [t.Range(bound(each.first), bound(each.last)) for each in ranges]
        parts = [*parts_of(end for each in symbol.dimensions for end in (each.first, each.last))]
        asked = [each.value for each in parts if isinstance(each, t.Address)]  # for their sizes
        asked += (given for each in parts if isinstance(each, t.Call) for given in each.arguments)
        for part in parts:
            source = part.symbol if isinstance(part, t.Call | t.Reference) else None
            is_element = source is not symbol and getattr(part, "subscripts", None)
            if source and source in self._dimensions and not (is_element or part in asked):
                raise Flaw(f"{source.name} is an array, and cannot give a dimension here")
        pairs = [(folded(d.first) if d.first else 1, folded(d.last)) for d in symbol.dimensions]
        known = [(low, high) for low, high in pairs if low is not None and high is not None]
        if len(known) == len(pairs):
            symbol.bounds = known
        if symbol.is_dummy:
            return
        if not symbol.bounds:
            raise Flaw(f"{symbol.name} is no argument, so its dimensions must be constant")
        if self.resolver.unit.is_modern:
            symbol.bounds = [(low, max(high, low - 1)) for low, high in known]
        elif any(high < low for low, high in known):
            raise Flaw(f"a dimension of {symbol.name} ends before it starts")


def _holds_rows(variable: Structure | Symbol) -> bool:
    if isinstance(variable, Symbol):
        return False
    return bool(variable.rank) or any(map(_holds_rows, variable.parts.values()))
