"""A call as instructions: pass each argument, invoke the routine, and take back what it changed."""

from functools import cache

from ....runtime.fortran.types import INTEGER, REAL, Type
from ...passes.call_graph import callees
from ...python.from_calls import Calls
from ...typed import nodes as t
from ...typed.program import Entry, Routine, Symbol, TypedProgram
from ...typed.traversal import calls_in, walk
from ..refusals import Refused
from .hoisting import Hoister, as_value, own, selector_of
from .instructions import Branch, Instruction, Invoke, Jump, Mark, Pass
from .memory_map import Floating, Lent, MemoryMap


class Linkage:
    """What the routines of a program agree on."""

    def __init__(self, program: TypedProgram, memory: MemoryMap) -> None:
        entries = [entry for routine in program.routines for entry in routine.entries]
        self.numbers = {entry: number for number, entry in enumerate(entries, 1)}
        self.ways = {each: memory.temporary(_type_of_way(each)) for each in program.routines}
        self.beyond = {each: memory.temporary(each) for each in (INTEGER, REAL)}  # BASIC's last FOR
        self.running = [each for each in program.routines if each.kind not in ("data", "missing")]
        self.reached = cache(_reached)

    def may_keep_addresses(self, routine: Routine) -> bool:
        """Whether it, or one that it calls, has an ENTRY, and so keeps its arguments."""
        return any(each.entries[1:] for each in (routine, *self.reached(routine)))


def _type_of_way(routine: Routine) -> Type:
    returns = (each.value for each in walk(routine.body) if isinstance(each, t.Return))
    given = next(filter(None, returns), None)
    return given.type if given and not routine.has_alternate_returns else INTEGER


def _reached(routine: Routine) -> set[Routine]:
    """Through one call or more."""
    waiting, reached = [routine], set[Routine]()
    while waiting:
        waiting += (more := set(callees(waiting.pop())) - reached)
        reached |= more
    return reached


class CallWriter(Hoister):
    def __init__(self, python: Calls, memory: MemoryMap, links: Linkage, code: list[Instruction]):
        super().__init__(python.scope.frame.routine, memory, code)
        self.python, self.links = python, links

    def function(self, call: t.Call) -> t.Expression:
        gives = next((each.result.type for each in call.targets[:1] if each.result), call.type)
        self._call(call, result := self.memory.temporary(gives))
        if gives.base != call.type.base:
            types = (t.Constant("type", each) for each in (gives, call.type))
            return t.Builtin("recast", [result, *types], type=call.type)
        return as_value(result) if gives == call.type else t.Convert(result, type=call.type)

    def subroutine(self, call: t.Call, way: t.Reference | None) -> None:
        """`way` is to get the number of an alternate return."""
        has_ways = any(each.routine.has_alternate_returns for each in call.targets[:1])
        if way and not has_ways and (call.symbol.is_dummy or not call.targets):
            self.abandon("a call has alternate returns, and its routine has none")
        self._call(call, way if has_ways else None)
        if way and not has_ways:
            self.assign(way, t.integer(0))

    def _call(self, call: t.Call, result: t.Reference | None) -> None:
        if not call.targets:
            return self._missing(call, result)
        first = call.targets[0]
        arguments = self._arguments(call, first)
        if not call.symbol.is_dummy:
            return self._direct(call, first, arguments, result)
        end, held = Mark(), t.Reference(call.symbol, type=INTEGER)
        for target in (each for each in call.targets if _manner(each) == _manner(first)):
            this, other = Mark(), Mark()
            self.add(Branch(t.compared(held, "==", self._number(target)), this, other))
            self.put(this)
            self._direct(call, target, arguments, result)
            self.add(Jump(end))
            self.put(other)
        self.abandon(f"{call.symbol.name} stands for a routine that does not fit its call")
        self.put(end)
        return None

    def _missing(self, call: t.Call, result: t.Reference | None) -> None:
        symbol = call.symbol
        if symbol.is_dummy or symbol.role != "external" or not symbol.candidates:
            return self.abandon(f"{symbol.name} is called, and stands for no routine")
        (statement,) = symbol.candidates[0].routine.body
        assert isinstance(statement, t.Return) and statement.value
        return self.assign(result, statement.value) if result else self.evaluate(statement.value)

    def _arguments(self, call: t.Call, entry: Entry) -> list[t.Expression | None]:
        """One for each dummy. Python does not work out those that it does not pass."""
        pairs = list(zip(call.arguments, entry.dummies, strict=False))
        passed = {n: pair for n, pair in enumerate(pairs) if _is_passed(*pair, entry)}
        addressed = [dummy.needs_address for _, dummy in passed.values()]
        values = self.in_order([each for each, _ in passed.values()], addressed)
        done = dict(zip(passed, values, strict=True))
        return [done.get(n) for n in range(len(entry.dummies))]

    def _direct(
        self,
        call: t.Call,
        entry: Entry,
        arguments: list[t.Expression | None],
        result: t.Reference | None,
    ) -> None:
        routine = entry.routine
        comes_round = self.routine in self.links.reached(routine) and not routine.entries[1:]
        number = t.integer(self.links.running.index(routine))
        self._pass_all(arguments, entry, own("save", number) if comes_round else None)
        if routine.selector:
            self.assign(selector_of(routine), t.integer(routine.entries.index(entry)))
            self._enter(entry)
        self.add(Invoke(routine))
        results = self._results(call, entry, result)
        if comes_round:
            for n, (target, value) in enumerate(results):
                self.assign(held := self.memory.temporary(value.type, lasting=True), value)
                results[n] = target, held
            self.evaluate(own("restore", number))
        for target, value in results:
            self.assign(target, value)

    def _pass_all(
        self, arguments: list[t.Expression | None], entry: Entry, saving: t.Builtin | None
    ) -> None:
        """A routine that calls itself works out all its arguments before it changes a dummy."""
        routine, places = entry.routine, self.memory.places
        pairs = list(zip(arguments, entry.dummies, strict=True))
        passed = [(argument, dummy) for argument, dummy in pairs if not entry.only_gives(dummy)]
        extents = [each for pair in passed for each in self._extents(*pair)]
        if routine is self.routine:
            extents = [(variable, self.kept(extent)) for variable, extent in extents]
            for n, (argument, dummy) in enumerate(passed):
                self._pass(argument, twin := self.memory.twin(dummy), routine)
                passed[n] = t.reference(twin), dummy
        if saving:
            self.evaluate(saving)
        for variable, extent in extents:
            self.assign(variable, extent)
        for argument, dummy in passed:
            self._pass(argument, dummy, routine)
        for argument, dummy in pairs:
            is_viewed = isinstance(place := places[dummy], Lent) and place.is_viewed
            if is_viewed and isinstance(argument, t.Reference) and is_read(dummy, routine):
                self.evaluate(own("unwatch", argument))

    def _extents(
        self, argument: t.Expression | None, dummy: Symbol
    ) -> list[tuple[t.Reference, t.Expression]]:
        """For a dummy that assumes its argument's shape."""
        if not (isinstance(place := self.memory.places[dummy], Lent) and place.shape):
            return []
        is_array = isinstance(argument, t.Reference) and argument.is_whole_array
        if not is_array or len(argument.symbol.dimensions) < len(place.shape):  # type: ignore[union-attr]
            self.abandon(f"{dummy.name} is passed without its shape")
            return []
        return [
            (each, t.Builtin("extent", [t.Address(argument), t.integer(n)], type=INTEGER))  # type: ignore[arg-type]
            for n, each in enumerate(place.shape, 1)
        ]

    def _results(
        self, call: t.Call, entry: Entry, result: t.Reference | None
    ) -> list[tuple[t.Reference, t.Expression]]:
        """What the routine gives and hands back, and where each goes."""
        done: list[tuple[t.Reference, t.Expression]] = []
        if result:
            way = self.links.ways[entry.routine]
            done.append((result, t.reference(entry.result) if entry.result else way))
        given = list(zip(call.arguments, entry.dummies, strict=False))
        for n, (argument, dummy) in enumerate(given):
            if dummy.is_handed_back and self.python.comes_back(given[n:]):
                if calls_in([argument]) or not isinstance(argument, t.Reference):
                    raise Refused(f"a function is in the subscript of {entry.name}'s argument")
                done.append((argument, t.reference(dummy)))
        return done

    def _enter(self, entry: Entry) -> None:
        origin = self.origin
        self.take_bounds(entry)
        self.origin = origin

    def take_bounds(self, entry: Entry) -> None:
        """Those of its dummy arrays, which stay as they were at the call."""
        self.origin = None
        for dummy in (each for each in entry.dummies if is_read(each, entry.routine)):
            place = self.memory.places[dummy]
            if not isinstance(place, Lent) or isinstance(place, Floating):
                continue
            ends = [end for span in dummy.dimensions for end in (span.first, span.last)]
            held = [end for pair in place.bounds for end in pair]
            for n, (end, variable) in enumerate(zip(ends, held, strict=True), 1):
                if end and isinstance(variable, t.Reference):
                    value = self.without_calls(end)
                    self.assign(variable, value if n == len(ends) else own("whole", value))

    def _pass(self, argument: t.Expression | None, dummy: Symbol, routine: Routine) -> None:
        symbol = argument.symbol if isinstance(argument, t.Reference) else None
        if dummy.is_procedure:
            if dummy.role != "external" and not (symbol and symbol.is_procedure):
                raise Refused(f"{dummy.name} in {routine.name} is both a routine and a variable")
            number: t.Expression = t.integer(0)
            if symbol and symbol.is_procedure and symbol.is_dummy:
                number = t.Reference(symbol, type=INTEGER)
            elif symbol and symbol.is_procedure and symbol.candidates:
                number = self._number(symbol.candidates[0])
            return self.assign(t.Reference(dummy, type=INTEGER), number)
        if dummy.is_deferred and not (symbol and symbol.is_deferred):
            raise Refused(f"{dummy.name} in {routine.name} is given what is no allocatable")
        holder = None
        is_value = not (symbol and (symbol.role == "variable" or symbol.is_procedure))
        if argument and is_value and dummy.needs_address:
            is_number = argument.type.base in ("INTEGER", "REAL", "LOGICAL", "COMPLEX")
            is_reused = self.routine in self.links.reached(routine)
            if is_number and not (is_reused or self.links.may_keep_addresses(routine)):
                holder = self.memory.holder(argument.type)
        return self.add(Pass(argument, dummy, holder))

    def _number(self, entry: Entry) -> t.Expression:
        return t.integer(self.links.numbers[entry])


def is_read(dummy: Symbol, routine: Routine) -> bool:
    """Whether Python lays the dummy's own declaration over its argument."""
    return dummy.is_used or bool(routine.entries[1:])


def _is_passed(argument: t.Expression, dummy: Symbol, entry: Entry) -> bool:
    is_procedure = isinstance(argument, t.Reference) and argument.symbol.is_procedure
    return not entry.only_gives(dummy) and (is_procedure or dummy.role != "external")


def _manner(entry: Entry) -> object:
    """How it takes arguments and gives results. Python calls all targets as it does the first."""
    dummies = [
        (e.needs_address, e.is_handed_back, entry.only_gives(e), e.is_procedure, e.type)
        for e in entry.dummies
    ]
    return dummies, entry.result and entry.result.type, entry.routine.has_alternate_returns
