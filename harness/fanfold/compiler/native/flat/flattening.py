"""Structured statements as instructions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby

from ....runtime.fortran.types import LOGICAL
from ...python.from_calls import Calls
from ...python.scopes import Frame, Module, Scope, has_storage
from ...python.syntax_tree import Tree
from ...typed import nodes as t
from ...typed.program import Initial, Routine, Symbol, TypedProgram
from ...typed.traversal import calls_in, expressions_of, parts_of, walk
from ..refusals import Refused
from . import instructions as i
from .basic_loops import write_loop
from .call_sequences import CallWriter, Linkage
from .hoisting import has_calls, own
from .known_forms import check
from .memory_map import MemoryMap, Plain, lasts
from .symbol_places import place_symbols


@dataclass(frozen=True)
class FlatProgram:
    typed: TypedProgram
    memory: MemoryMap
    code: list[i.Instruction]  # number 0 is where the main program returns to
    routines: dict[Routine, i.FlatRoutine]
    is_fixed: bool  # each variable has its cells for the whole run


def flattened(program: TypedProgram, is_counted: bool = False) -> FlatProgram:
    """Where operations are counted, constants are worked out at each call, as in Python."""
    check(program)
    module = Module(program, Tree(is_read=False))
    memory, code = MemoryMap(program, module.names), [i.Instruction()]
    links, routines = Linkage(program, memory), {}
    for routine in program.routines:
        place_symbols(routine, memory, links)
    for routine in links.running:
        start, memory.owner = len(code), routine
        link, way = memory.cells(1), memory.places[links.ways[routine].symbol].cell
        flattener = _Flattener(Calls(Scope(Frame(routine, module))), memory, links, code)
        flattener.run(program, is_counted)
        span, frame = range(start, len(code)), memory.frames[routine]
        routines[routine] = i.FlatRoutine(routine, link, way, span, frame)
    recurs = any(each in links.reached(each) for each in links.running)
    is_fixed = program.language == "fortran" and not (recurs or memory.needs_heap)
    return FlatProgram(program, memory, code, routines, is_fixed)


def is_real(symbol: Symbol) -> bool:
    return symbol.type.base in ("REAL", "COMPLEX")


def _is_in_a_table(initial: Initial) -> bool:
    return bool(initial.target.symbol.dimensions) and initial.value.type.base in ("REAL", "INTEGER")


def _symbols_in(values: list[t.Expression | None]) -> set[Symbol]:
    return {each.symbol for each in parts_of(values) if isinstance(each, t.Reference)}


class _Flattener(CallWriter):
    def run(self, program: TypedProgram, is_counted: bool) -> None:
        self._loops: list[dict[str, i.Mark]] = []  # where `break` and `continue` go
        routine, self._is_counted = self.routine, is_counted
        used = [each for statement in walk(routine.body) for each in expressions_of(statement)]
        if routine.is_main:
            self._start_of_run(program)
        initials = [each for each in routine.initials if not each.target.symbol.in_common]
        repeated = [each for each in initials if is_counted and not each.target.symbol.statics]
        self._first_call(
            [each for each in initials if not is_counted or each.target.symbol.statics]
        )
        used += [each.value for each in routine.formulas] + [each.value for each in repeated]
        self._real_parameters(routine, used)
        if repeated:
            self.add(i.Initialise(repeated))
        if not routine.selector:  # or else each caller has, for the entry that it calls
            self.take_bounds(routine.entries[0])
        for symbol in dict.fromkeys(routine.symbols.values()):
            if lasts(symbol) or symbol.is_dummy or symbol.role != "variable":
                continue
            if symbol.value:
                if has_storage(symbol) or symbol.is_read_first:
                    self.assign(t.reference(symbol), symbol.value)
            elif has_storage(symbol):
                if not routine.is_main and (symbol.is_used or symbol.is_deferred):
                    self.add(i.Renew(symbol))
            elif self._starts_unset(symbol):
                declared = t.string(symbol.name), t.Constant("type", symbol.type)
                self.assign(t.reference(symbol), t.Builtin("unset", declared, type=symbol.type))
        self._block([*routine.body, t.Return()])

    def _start_of_run(self, program: TypedProgram) -> None:
        """DATA in COMMON, and an ENTRY's bounds, may use a PARAMETER before its routine runs."""
        for parameter in dict.fromkeys(e for each in program.routines for e in each.parameters):
            if parameter.value and not (self._is_counted and is_real(parameter)):
                self.assign(t.reference(parameter), parameter.value)
        for symbol in self.memory.places.copy():
            if symbol.statics and symbol.value:
                self.assign(t.reference(symbol), symbol.value)
        for routine in program.routines:
            if initials := [each for each in routine.initials if each.target.symbol.in_common]:
                self._real_parameters(routine, [each.value for each in initials])
                self._initialise(initials)

    def _real_parameters(self, routine: Routine, values: list[t.Expression | None]) -> None:
        """Those that the values need, where operations are counted."""
        needed: list[Symbol] = []
        used = _symbols_in(values) if self._is_counted else set()
        for parameter in reversed(routine.parameters):
            if parameter in used and is_real(parameter) and parameter not in needed:
                needed.insert(0, parameter)
                used |= _symbols_in([parameter.value])
        for parameter in needed:
            if parameter.value:
                self.origin = parameter.origin
                self.assign(t.reference(parameter), parameter.value)
        self.origin = None

    def _first_call(self, initials: list[Initial]) -> None:
        routine, first, later = self.routine, i.Mark(), i.Mark()
        if not initials:
            return
        started = self.memory.temporary(LOGICAL, lasting=True)
        self.add(i.Branch(own("is_set", started), later, first))
        self.put(first)
        self.assign(started, t.logical(True))
        self._real_parameters(routine, [each.value for each in initials])
        self._initialise(initials)
        self.put(later)

    def _initialise(self, initials: list[Initial]) -> None:
        for are_numbers, group in groupby(initials, _is_in_a_table):
            self.add(i.Initialise(list(group), is_table=are_numbers and not self._is_counted))

    def _starts_unset(self, symbol: Symbol) -> bool:
        if self.routine.is_main or not symbol.is_read_first:
            return False
        is_given = any(each.target.symbol is symbol for each in self.routine.initials)
        return isinstance(self.memory.places[symbol], Plain) and not is_given

    def _block(self, statements: Sequence[t.Statement]) -> None:
        for statement in statements:
            self.origin = statement.origin
            self._statement(statement)

    def _statement(self, statement: t.Statement) -> None:
        match statement:
            case t.Comment():
                pass
            case t.Assign([way], t.Call(type=t.UNTYPED) as call):
                self.subroutine(call, way)
            case t.Evaluate(t.Call() as call):
                self.subroutine(call, None)
            case t.Assign([counter], t.Builtin("beyond")):
                self.assign(counter, self.links.beyond[counter.type])
            case t.Assign():
                self._assignment(statement)
            case t.Evaluate():
                self.evaluate(self.without_calls(statement.value))
            case t.If():
                self._if(statement)
            case t.For(values=t.Builtin("loop")):
                self._basic_for(statement)
            case t.For():
                self._for(statement)
            case t.While() | t.Once():
                self._loop(statement)
            case t.Leave():
                self.add(i.Jump(self._loops[-1][statement.word]))
            case t.Return(value):
                if value or self.routine.has_alternate_returns:
                    number = self.without_calls(value or t.integer(0))
                    self.assign(self.links.ways[self.routine], number)
                self.add(i.Exit())
            case t.Within():
                self._within(statement)
            case _:
                raise Refused(f"it does not know the statement {type(statement).__name__}")

    def _assignment(self, statement: t.Assign) -> None:
        value, targets = self.without_calls(statement.value), statement.targets
        if calls_in(targets):  # Python works out the value first
            if value.type is t.SEVERAL:
                raise Refused(f"{self.routine.name} calls a function in an input list")
            value = self.kept(value)
            target = self.without_calls(targets[0])
            assert isinstance(target, t.Reference)
            targets = [target]
        self.add(i.Perform(replace(statement, targets=targets, value=value)))

    def _if(self, statement: t.If) -> None:
        then, otherwise, end = i.Mark(), i.Mark(), i.Mark()
        self.branch(statement.test, then, otherwise)
        self.put(then)
        self._block(statement.then)
        if statement.otherwise:
            self.add(i.Jump(end))
        self.put(otherwise)
        self._block(statement.otherwise)
        self.put(end)

    def _loop(self, loop: t.While | t.Once) -> None:
        top, body, end = self.put(i.Mark()), i.Mark(), i.Mark()
        if isinstance(loop, t.While):
            self.origin = loop.test.origin if loop.test else loop.origin
            self.add(i.CheckSteps(passes=1, is_open=True))
            if loop.test:  # Python joins its tests by `and`, whatever they say
                self.tests(loop.test.tests, "and", body, end)
        self.put(body)
        self._body(loop.body, top, end)
        if isinstance(loop, t.While):
            self.add(i.Jump(top))
        self.put(end)

    def _for(self, loop: t.For) -> None:
        top, body, exhausted, end = i.Mark(), i.Mark(), i.Mark(), i.Mark()
        temporary = self.memory.temporary
        counter = i.Counter(self.memory.cells(3), temporary(loop.index.type), temporary(t.UNTYPED))
        self.add(i.StartLoop(counter, self.without_calls(loop.values)))
        self.put(top)
        self.add(i.CheckSteps())
        again = self.put(i.Mark())
        self.add(i.NextPass(counter, body, exhausted))
        self.add(i.Jump(top))
        self.put(body)
        self.assign(loop.index, counter.current)
        self._body(loop.body, again, end)
        self.add(i.Jump(again))
        self.put(exhausted)
        self._block(loop.exhausted)
        self.put(end)

    def _basic_for(self, loop: t.For) -> None:
        beyond = write_loop(loop, self, partial(self._body, loop.body), end := i.Mark())
        self.assign(self.links.beyond[beyond.type], beyond)
        self._block(loop.exhausted)
        self.put(end)

    def _body(self, statements: Sequence[t.Statement], top: i.Mark, end: i.Mark) -> None:
        self._loops.append({"continue": top, "break": end})
        self._block(statements)
        self._loops.pop()

    def _within(self, block: t.Within) -> None:
        """Python does a whole READ or WRITE, unless a function is called in its list."""
        opening = self.without_calls(block.opening)
        assert isinstance(opening, t.Builtin)
        if not has_calls(block.body):
            return self.add(i.Perform(replace(block, opening=opening)))
        if opening.name != "writing" or "err" in dict(opening.keywords) or not block.holder:
            raise Refused(f"{self.routine.name} calls a function in a list that may be cut short")
        self.assign(opened := self.memory.temporary(t.UNTYPED), opening)
        self.assign(block.holder, own("enter", opened))
        self._block(block.body)
        self.origin = block.origin
        return self.evaluate(own("leave", opened))
