"""Fortran 90's declarations: USE, interfaces, attributes, and the dummies that they add."""

from functools import partial
from itertools import chain

from .....runtime.fortran.types import CHARACTER, INTEGER, LOGICAL
from ....problems import Flaw, cited, line_of
from ....typed import nodes as t
from ....typed.folding import folded
from ....typed.program import PRESENT, Symbol
from ... import syntax as s
from ..meanings import Procedure, Refused, Structure, symbols_of
from ..nesting import units_of
from .late_sizes import SizeDeclarer
from .later_functions import LATER_FUNCTIONS
from .standard_modules import STANDARD_MODULES


class LaterDeclarer(SizeDeclarer):
    def declare(self) -> None:
        resolver, unit, header = self.resolver, self.resolver.unit, self.header
        resolver.names |= {each.header.name: Procedure(each, each.name) for each in unit.contained}
        if header.result or (header.kind == "SUBROUTINE" and "RECURSIVE" in header.prefixes):
            resolver.names[header.name] = Procedure(unit, unit.name)
        if unit.is_interface:
            resolver.implicit = {}
        super().declare()
        with self.problems.at(header.origin):
            for symbol in [each for each in self._lengths if each not in self._dimensions]:
                self._automatic(symbol, [])
            if unit.is_modern or resolver.outcome:
                self._finish_dummies()
            self._give_defaults()
            if header.kind == "MODULE":
                self._type_the_named()
            if resolver.opening and self.routine.entries[1:]:
                raise Flaw("a routine with an ENTRY cannot have automatic variables")

    def _type_the_named(self) -> None:
        """A PUBLIC or a SAVE is enough to make a variable a module's."""
        resolver, statements = self.resolver, self.resolver.unit.declarations
        saved = (e.names for e in statements if isinstance(e, s.Attribute) and e.kind == "SAVE")
        for name in filter(str.isidentifier, chain([*resolver.attributes], *saved)):
            found = resolver.known(name) or self.symbol(name)
            is_implicit = resolver.implicit.get(name[0], INTEGER)
            if isinstance(found, Symbol) and found.role == "variable" and is_implicit:
                resolver.type_of(found)

    def _declaration(self, statement: s.Statement) -> None:
        match statement:
            case s.Use():
                self._use(statement)
            case s.Section(kind="INTERFACE"):
                self._interface(statement)
            case s.Section(kind="TYPE"):
                self._define(statement)
            case s.Section():
                self._enumerate(statement)
            case s.Attribute(kind="PUBLIC" | "PRIVATE"):
                for name in statement.names or [""]:
                    self.resolver.attributes[name].add(statement.kind)
            case _:
                super()._declaration(statement)

    def _use(self, use: s.Use) -> None:
        resolver = self.resolver
        if unit := resolver.whole.modules.get(use.module):
            if (module := resolver.whole.scope_of(unit)).is_declaring:
                raise Flaw(f"the module {use.module} uses itself, perhaps through others")
            if unit.flaw:
                raise Flaw(unit.flaw)
            resolver.use(module, use)
            return
        if (constants := STANDARD_MODULES.get(use.module)) is None:
            raise Flaw(f"no file holds the module {use.module}; --link FILE adds one")
        unnamed = () if use.is_only else constants.keys() - use.names.values()
        for name, own in ({each: each for each in unnamed} | use.names).items():
            if (value := constants.get(own)) is not None:
                resolver.names[name] = (
                    t.string(value) if isinstance(value, str) else t.integer(value)
                )
            elif name != own or own not in LATER_FUNCTIONS:
                resolver.names[name] = Refused(f"{own} of {use.module} is not supported")

    def _interface(self, section: s.Section) -> None:
        named = [e for e in section.members if isinstance(e, s.Attribute) and e.kind == "PROCEDURE"]
        names = [name for each in named for name in each.names]
        for unit in units_of([e for e in section.members[:-1] if e not in named], self.problems):
            unit.host, unit.is_interface, unit.is_modern = self.resolver.unit, True, True
            if unit.routine.kind == "procedure":
                self.resolver.unit.interfaces.append(unit)
            self._has_interface(unit.name, Procedure(unit, unit.name))
            names.append(unit.name)
        if section.name:
            self.resolver.generics.setdefault(section.name, []).extend(names)

    def _has_interface(self, name: str, procedure: Procedure) -> None:
        if (dummy := self.routine.symbols.get(name)) and dummy.is_dummy:
            dummy.role, self.resolver.interfaces[dummy] = "external", procedure.unit
        else:
            self.routine.symbols.pop(name, None)
            self.resolver.names[name] = Procedure(procedure.unit, name)

    def _enumerate(self, section: s.Section) -> None:
        value: s.Expression = s.Constant("integer", 0)
        for entity in (e for m in section.members if isinstance(m, s.Declare) for e in m.entities):
            self._give_type(symbol := self.symbol(entity.name), INTEGER)
            self._parameter(symbol, entity.value or value, typed_by_value=False)
            value = s.Constant("integer", (folded(symbol.value) or 0) + 1)

    def _declare(self, statement: s.Declare, entity: s.Entity) -> None:
        """A bad declaration of a module spoils only the routines that use what it declares."""
        try:
            self._of_any_type(statement, entity)
        except Flaw as flaw:
            if self.header.kind != "MODULE" or not statement.type:
                raise
            if symbol := self.routine.symbols.get(entity.name):
                self._dimensions.pop(symbol, None)
                self.resolver.unsettled.pop(symbol, None)
                if symbol.area or symbol.value:
                    raise
            self.problems.warn(statement.origin, f"{flaw}; so {entity.name} is left out")
            place = cited(line_of(statement.origin))
            self._refuse(entity.name, f"{entity.name} cannot be used: {place}: {flaw}")

    def _of_any_type(self, statement: s.Declare, entity: s.Entity) -> None:
        resolver, type, name = self.resolver, statement.type, entity.name
        (words := resolver.attributes[name]).update(statement.attributes)
        if "POINTER" in words or (type and type.base == "CLASS"):
            self._refuse(
                name, f"{'pointers' if 'POINTER' in words else 'classes'} are not supported"
            )
        elif type and type.base == "PROCEDURE":
            if not isinstance(model := resolver.meaning(type.name or name), Procedure):
                raise Flaw(f"PROCEDURE needs the name of an interface for {name}")
            self._has_interface(name, model)
        elif type and type.base == "TYPE":
            self._structure(statement, entity)
        elif name in resolver.names and not type:
            if entity.dimensions:
                raise Flaw(f"give {name} its dimensions where its type is given")
        else:
            self._intrinsic(statement, entity)

    def _intrinsic(self, statement: s.Declare, entity: s.Entity) -> None:
        symbol, type, words = self._entity(statement, entity), statement.type, statement.attributes
        try:
            if type:
                self._give_type(symbol, self.resolver.declared_type(type, entity.size))
        except Flaw:
            length = type and type.base == "CHARACTER" and (entity.size or type.size)
            if not length or isinstance(length, s.Constant) or symbol.is_typed:
                raise
            self._give_type(symbol, CHARACTER * 0)
            if not isinstance(length, s.Range) and "PARAMETER" not in words:
                self._lengths[symbol] = length
        if "ALLOCATABLE" in words and not entity.dimensions:
            self._allocatable(symbol, len(symbol.dimensions))
        for kind in words & {"EXTERNAL", "INTRINSIC"}:
            if self._lengths.pop(symbol, None):
                raise Flaw("a function whose caller works out its length is not supported")
            self._procedure(symbol, kind)
        if entity.value and "PARAMETER" in words:
            self._parameter(symbol, entity.value, typed_by_value=False)
        elif entity.value:
            self._start_with(symbol, entity.value, is_constant=False)

    def _entity(self, statement: s.Statement, entity: s.Entity) -> Symbol:
        symbol = super()._entity(statement, entity)
        is_due = self.resolver.unit.is_modern or self.resolver.spreads
        if symbol in self._dimensions and symbol not in self._settled and is_due:
            self.resolver.unsettled[symbol] = partial(self._settle, symbol)
        return symbol

    def _procedure(self, symbol: Symbol, kind: str) -> None:
        super()._procedure(symbol, kind)
        if kind == "INTRINSIC" and symbol.name in LATER_FUNCTIONS:
            symbol.role = "intrinsic"

    def _parameter(self, symbol: Symbol, node: s.Expression, typed_by_value: bool) -> None:
        if symbol in self._dimensions:
            self._start_with(symbol, node, is_constant=True)
        else:
            super()._parameter(symbol, node, typed_by_value)

    def _finish_entries(self) -> None:
        """A result that is no plain scalar goes back through dummies."""
        resolver, header, entry = self.resolver, self.header, self.routine.entries[0]
        name = header.result or header.name
        if header.type and header.type.base and (header.type.name or resolver.unit.is_modern):
            declaration = s.Declare(header.type, [])
            declaration.origin = header.origin
            self._declare(declaration, s.Entity(name))
        result = resolver.meaning(name) if entry.result else None
        is_late = result in self._dimensions or result in self._lengths
        if not (is_late or isinstance(result, Structure) or getattr(result, "is_deferred", False)):
            super()._finish_entries()
            return
        if self.routine.entries[1:]:
            raise Flaw("a function with an ENTRY must give a scalar of an intrinsic type")
        resolver.outcome, entry.result = result, None
        for symbol in symbols_of(result):
            symbol.is_result, symbol.is_dummy = False, True

    def _finish_dummies(self) -> None:
        resolver, entry = self.resolver, self.routine.entries[0]
        names = [each for each in self.header.dummies if each != "*"]
        entry.outcome = symbols_of(resolver.outcome)
        entry.dummies = list(entry.outcome)
        flags = []
        for name in names:
            entry.dummies += (symbols := symbols_of(resolver.meaning(name)))
            words = resolver.attributes[name]
            if "OPTIONAL" in words:
                flags.append(flag := self.symbol(name + PRESENT))
                flag.type, flag.is_dummy, flag.is_saved = LOGICAL, True, False
                resolver.whole.flags |= dict.fromkeys(symbols, flag)
            for symbol in symbols:
                if symbol.role == "variable" and resolver.implicit.get(name[0], INTEGER):
                    resolver.type_of(symbol)
                if "OUT" in words and symbol in resolver.whole.allocatables:
                    self._at_each_call(partial(resolver.deallocate, symbol))
        entry.dummies += flags
