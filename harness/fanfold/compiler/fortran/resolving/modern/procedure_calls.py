"""Calls with arrays, records, keywords and generic names, as calls with plain arguments.

A record is passed as its leaves. A result that is no plain scalar goes back through the first
dummies. After the last come flags that say which OPTIONAL ones are present.
"""

from collections.abc import Iterator, Sequence
from itertools import product

from .....runtime.fortran.types import CHARACTER, INTEGER, Type
from ....problems import Flaw
from ....typed import nodes as t
from ....typed.nodes import Call, Expression, Reference
from ....typed.program import Symbol
from ... import syntax as s
from ..meanings import Array, Indices, Meaning, Procedure, Record, Refused, Structure, symbols_of
from ..nesting import Unit
from ..operators import bracketed
from ..scope import Scope, Whole
from .array_loops import common_shape, defer, set_bounds
from .index_arithmetic import ONE, joined, shape_of
from .keyword_arguments import matched
from .later_functions import LaterFunctions

_OF_THE_SYSTEM = ("EXECUTE_COMMAND_LINE", "GET_COMMAND", "RANDOM_INIT")

Arguments = dict[str, Expression]  # by the names of their dummies


class Caller(LaterFunctions):
    def __init__(self, unit: Unit, whole: Whole) -> None:
        super().__init__(unit, whole)
        self.after: list[t.Statement] = []  # what copies back the arguments of the last CALL

    def routine_symbol(self, procedure: Procedure) -> Symbol:
        symbol = self.local(f"{procedure.name}()")
        symbol.name, symbol.role, symbol.is_saved = procedure.name, "external", False
        return symbol

    def actuals(self, arguments: Sequence[s.Expression]) -> list[s.Expression]:
        """Each resolved once, under its keyword if it has one."""
        return [
            s.Named(each.keyword, s.Resolved(self._actual(each.value)))
            if isinstance(each, s.Named)
            else s.Resolved(self._actual(each))
            for each in arguments
        ]

    def _actual(self, node: s.Expression) -> Expression:
        outer, self.holds_variables = self.holds_variables, True
        try:
            return self.argument(node)
        finally:
            self.holds_variables = outer

    def whole_argument(self, node: s.Expression) -> Expression:
        """For a routine of the run time."""
        if isinstance(value := self.argument(node), Array) and value.is_contiguous:
            return value.element([ONE] * len(value.shape))
        if isinstance(value, Array | Record):
            raise Flaw("this routine of the library takes no section and no derived type")
        return value

    def call(self, symbol: Symbol, arguments: list[s.Expression], type: Type) -> Expression:
        """Without an interface. Alternate returns are left out."""
        self.check_routine(symbol)
        arguments = [each for each in arguments if not isinstance(each, s.Star)]
        if symbol.name in _OF_THE_SYSTEM and symbol.name not in self.whole.defined:  # so missing
            arguments = [each.value if isinstance(each, s.Named) else each for each in arguments]
        for each in (each for each in arguments if isinstance(each, s.Named)):
            raise Flaw(f"{symbol.name} has no interface here, so {each.keyword}= cannot be used")
        given, after = list[Expression](), list[t.Statement]()
        for value in map(self._actual, arguments):
            if isinstance(value, Array | Record):
                leaves = value.leaves if isinstance(value, Record) else [value]
                given += (self._passed(each, None, set(), after) for each in leaves)
            else:
                given.append(value)
        return self._finished(Call(symbol, given, self.origin, type=type), after)

    def _finished(self, call: Call, after: list[t.Statement]) -> Expression:
        if call.type is t.UNTYPED:
            self.after = after
            return call
        value = self.copied(call) if after else call
        self.before += after
        return value

    def chosen(
        self, procedures: Sequence[Procedure], arguments: Sequence[s.Expression]
    ) -> Procedure | None:
        """The one of a generic name that suits the resolved arguments."""
        sound = [each for each in procedures if not self.whole.scope_of(each.unit).unit.flaw]
        for some, by_element in product((sound, procedures), (False, True)):
            for procedure in some:
                scope = self.whole.scope_of(procedure.unit)
                try:
                    given = _bound(procedure, scope, arguments)
                except Flaw:
                    continue
                is_loose = by_element and "ELEMENTAL" in procedure.unit.header.prefixes
                if all(_suits(e, scope.known(name), is_loose) for name, e in given.items()):
                    return procedure
        return None

    def invoke(
        self,
        procedure: Procedure,
        arguments: Sequence[s.Expression],
        is_function: bool,
        dummy: Symbol | None = None,
    ) -> Expression:
        """With resolved arguments. A subroutine's call is emitted."""
        scope, header = self.whole.scope_of(procedure.unit), procedure.unit.header
        if procedure.unit.is_interface and procedure.unit.flaw:
            raise Flaw(procedure.unit.flaw)
        if is_function != (header.kind == "FUNCTION"):
            raise Flaw(f"{header.name} is a {header.kind.lower()}, and cannot be used so")
        given, symbol = _bound(procedure, scope, arguments), dummy or self.routine_symbol(procedure)

        def once(values: list[Expression]) -> Expression:
            return self._invoked(symbol, scope, dict(zip(given, values, strict=True)))

        values = list(given.values())
        if "ELEMENTAL" not in header.prefixes or not any(map(shape_of, values)):
            return once(values)
        sure = [self.spread(e) for e in values if shape_of(e) and not self._flag_of(e)]
        values = [self._unless_absent(each, sure) for each in values]
        if is_function:
            return self.elemental(once, values)
        with self.over(common_shape(values)) as at:
            return once([self.at(each, at) for each in values])

    def _flag_of(self, value: Expression | None) -> Expression | None:
        """Whether it is present, if it is an OPTIONAL dummy or a part of one."""
        first = value.leaves[0] if isinstance(value, Record) else value
        flag = self.whole.flags.get(first.symbol) if isinstance(first, Reference) else None
        return t.reference(flag) if flag else None

    def _unless_absent(self, value: Expression, sure: list[Expression]) -> Expression:
        """An OPTIONAL array of an elemental call takes its shape from those that are `sure`."""
        flag, array = self._flag_of(value), self.spread(value)
        if not (flag and sure and isinstance(array, Array)):
            return array

        def element(at: Indices) -> Expression:
            return array.element([self.merge(each, ONE, flag) for each in at])

        return Array(common_shape(sure), element, is_variable=True, type=array.type)

    def _invoked(self, symbol: Symbol, scope: Scope, given: Arguments) -> Expression:
        header, after = scope.unit.header, list[t.Statement]()
        results = [self._like(each) for each in symbols_of(scope.outcome)]
        passed: list[Expression] = list(results)
        flags: list[Expression] = []
        for name in (each for each in header.dummies if each != "*"):
            dummy, value, words = scope.known(name), given.get(name), scope.attributes[name]
            if isinstance(dummy, Refused):
                raise Flaw(dummy.cause)
            dummies = symbols_of(dummy)
            if value is None:
                passed += map(self._like, dummies)
            elif isinstance(value, Record) != isinstance(dummy, Structure):
                raise Flaw(f"{header.name} takes another type for {name}")
            else:
                leaves = value.leaves if isinstance(value, Record) else [value]
                if len(leaves) != len(dummies):
                    raise Flaw(f"{header.name} takes another type for {name}")
                passed += (
                    self._passed(*pair, words, after) for pair in zip(leaves, dummies, strict=True)
                )
            if "OPTIONAL" in words:
                flags.append(self._presence(value, words))
        result = scope.routine.entries[0].result
        call = Call(symbol, passed + flags, self.origin, type=result.type if result else t.UNTYPED)
        if result:
            if not result.type.size:
                raise Flaw(f"{header.name} takes its length from its caller, and has an interface")
            return self._finished(call, after)
        if "*" in header.dummies:
            raise Flaw(f"{header.name} has an interface, so alternate returns are not supported")
        self.emit(t.Evaluate(call))
        self.before += after
        if not isinstance(outcome := scope.outcome, Structure):
            return self.spread(results[0]) if results else t.NOTHING
        return self.designated(_moved(outcome, iter(results)), [s.Name(outcome.name)])

    def _presence(self, value: Expression | None, words: set[str]) -> Expression:
        first = value.leaves[0] if isinstance(value, Record) else value
        tests = [flag] if (flag := self._flag_of(value)) else []
        if isinstance(first, Reference):
            is_whole = not (
                isinstance(value, Record) and next(value.definition.leaves())[0].is_allocatable
            )
            if self.is_allocatable(first) and is_whole and "ALLOCATABLE" not in words:
                tests.append(self.is_allocated(first.symbol))
        return joined("and", *tests) if tests else t.logical(value is not None)

    def _like(self, dummy: Symbol) -> Reference:
        """A variable for a result, or for an argument that is absent."""
        if dummy.role == "external":
            return self.temporary(INTEGER)
        if self.is_declaring:
            raise Flaw("this call is not supported in a declaration")
        own = self.temporary(dummy.type if dummy.type.size else CHARACTER).symbol
        if dummy.bounds:
            set_bounds(own, dummy.bounds)
        elif dummy.dimensions or dummy.is_deferred:
            own.type = dummy.type
            defer(own, len(dummy.dimensions))
        if dummy.is_deferred:
            self.whole.allocatables.add(own)
            self.deallocate(own)
        return t.reference(own)

    def _passed(
        self, value: Expression, dummy: Symbol | None, words: set[str], after: list[t.Statement]
    ) -> Expression:
        """An array that does not lie in storage as its dummy needs is copied there, and back."""
        if value is t.NOTHING and dummy:
            return self._like(dummy)
        if (
            dummy
            and dummy.is_deferred
            and not (isinstance(value, Reference) and value.symbol.is_deferred)
        ):
            self.assign(copy := self._like(dummy), value)
            return copy
        if "VALUE" in words and shape_of(value):
            return self.in_storage(self.array(value))
        if not isinstance(value, Array):
            if dummy in self.whole.assumed_shapes and len(shape_of(value)) != len(
                getattr(dummy, "dimensions", ())
            ):
                raise Flaw(f"an array of another rank is given for {getattr(dummy, 'name', '')}")
            return bracketed(value) if "VALUE" in words else value
        if dummy and not dummy.dimensions:
            raise Flaw(f"an array is given for the scalar {dummy.name}")
        if value.is_contiguous and dummy not in self.whole.assumed_shapes:
            return value.element([ONE] * len(value.shape))
        value.shape = [self.held(each) for each in value.shape]
        copy = self.in_storage(value)
        if value.is_variable and "IN" not in words:
            with self.captured() as back, self.over(value.shape) as at:
                self.store(value.element(at), self.element_of(copy.symbol, at))
            after += back
        return copy


def _bound(procedure: Procedure, scope: Scope, arguments: Sequence[s.Expression]) -> Arguments:
    header = procedure.unit.header
    given = matched(header.name, header.dummies, arguments)
    for name in header.dummies:
        if name not in given and name != "*" and "OPTIONAL" not in scope.attributes[name]:
            raise Flaw(f"{header.name} needs its argument {name}")
    return {name: each.value for name, each in given.items() if isinstance(each, s.Resolved)}


def _suits(value: Expression, dummy: Meaning | None, at_any_rank: bool) -> bool:
    if isinstance(dummy, Structure):
        is_alike = isinstance(value, Record) and value.definition.name == dummy.definition.name
        return is_alike and (at_any_rank or len(shape_of(value)) == dummy.rank)
    if not isinstance(dummy, Symbol) or isinstance(value, Record):
        return False
    if dummy.role == "external" or (isinstance(value, Reference) and value.symbol.is_procedure):
        return (
            dummy.role == "external" and isinstance(value, Reference) and value.symbol.is_procedure
        )
    is_alike = value.type == dummy.type or value.type.base == dummy.type.base == "CHARACTER"
    return is_alike and (at_any_rank or len(shape_of(value)) == len(dummy.dimensions))


def _moved(model: Structure, leaves: Iterator[Reference]) -> Structure:
    """The same variable, over other symbols."""
    parts: dict[str, Symbol | Structure] = {
        name: _moved(part, leaves) if isinstance(part, Structure) else next(leaves).symbol
        for name, part in model.parts.items()
    }
    return Structure(model.name, model.definition, model.rank, parts)
