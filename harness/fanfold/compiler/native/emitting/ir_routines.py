"""Each routine as a function that can start at any instruction that follows an errand or a call.

It gives 0 when the routine returns, or else the number of the instruction that Python is to do.
"""

from ....runtime.fortran.word_codec import Codec
from ....runtime.jobs.steps import LONG_LOOP
from ...typed import nodes as t
from ..arithmetic.interface import Arithmetic
from ..flat import instructions as i
from ..flat import memory_map as m
from ..flat.flattening import FlatProgram
from ..refusals import NoCode
from .ir_basic import BasicExpressions
from .ir_expressions import Expressions
from .ir_integers import ONE, ZERO
from .ir_text import Text, Whole
from .traced_numbers import TracedFunctions, TracingMachine

_MEMSET = "declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)"


def function_name(routine: i.FlatRoutine) -> str:
    return f"routine{routine.span.start}"


def module_text(program: FlatProgram, arithmetic: Arithmetic) -> str:
    """It holds numbers and the engine's own names, and none of the source's text."""
    machine = (arithmetic.tracer or TracingMachine)(arithmetic)
    functions = TracedFunctions(Codec(machine, program.typed.dialect))
    routines = [_Function(program, functions).text(each) for each in program.routines.values()]
    cell = f"%cell = type [{arithmetic.cell_words} x i64]"
    return "\n".join([cell, _MEMSET, *routines, *arithmetic.helpers.values()])


class _Function:
    def __init__(self, program: FlatProgram, functions: TracedFunctions) -> None:
        self.program, self.functions = program, functions
        self.values = BasicExpressions if program.typed.language == "basic" else Expressions
        self.lines: list[str] = []
        self.resumed: set[int] = set()

    def text(self, routine: i.FlatRoutine) -> str:
        self.routine = routine
        for self.number in routine.span:
            self.lines.append(f"i{self.number}:")
            self._instruction(self.program.code[self.number])
        cases = " ".join(f"i32 {n}, label %i{n}" for n in sorted(self.resumed))
        return "\n".join(
            [
                f"define i32 @{function_name(routine)}"
                "(ptr noalias %bits, ptr noalias %tags, i32 %at) nounwind {",
                f"switch i32 %at, label %i{routine.span.start} [{cases}]",
                *self.lines,
                "}",
            ]
        )

    def _instruction(self, instruction: i.Instruction) -> None:
        number = self.number
        text = Text(f"v{number}", instruction.origin)
        try:
            ending = self._usual_case(
                instruction, self.values(text, self.program.memory, self.functions)
            )
            verdict = text.verdict()
        except NoCode:
            self.lines.append(f"ret i32 {number}")
        else:
            self.lines += text.work
            if verdict != "true":
                self.lines.append(f"br i1 {verdict}, label %usual{number}, label %errand{number}")
                self.lines += f"errand{number}:", f"ret i32 {number}", f"usual{number}:"
            self.lines += *text.stores, *ending
            if verdict == "true" and not isinstance(instruction, i.CheckSteps):
                return
        match instruction:
            case i.Branch(_, first, second) | i.NextPass(_, first, second):
                self.resumed |= {first.at, second.at}
            case _:
                self.resumed.add(number + 1)

    def _usual_case(self, instruction: i.Instruction, values: Expressions) -> list[str]:
        """Write its work and its stores, and give the lines that end it."""
        text = values.text
        match instruction:
            case i.Jump(to):
                return [f"br label %i{to.at}"]
            case i.Branch(test, true, false):
                return [f"br i1 {values.truth(test)}, label %i{true.at}, label %i{false.at}"]
            case i.Exit():
                return ["ret i32 0"]
            case i.Invoke(routine):
                return self._invoke(self.program.routines[routine], text)
            case i.CheckSteps():
                return self._check_steps(instruction, text)
            case i.Renew(symbol):
                values.renew(self.program.memory.places[symbol])
            case i.NextPass():
                return self._next_pass(instruction, values)
            case i.StartLoop(counter, t.Builtin("do", bounds)):
                self._start_loop(counter, [values.whole(each) for each in bounds], values)
            case i.Pass():
                self._pass(instruction, values)
            case i.Perform(statement):
                self._perform(statement, values)
            case _:
                raise NoCode
        return [f"br label %i{self.number + 1}"]

    def _perform(self, statement: t.Statement, values: Expressions) -> None:
        text, places = values.text, self.program.memory.places
        match statement:
            case t.Assign([target], t.Builtin("unset")):
                for n in range(m.parts_in(target.type)):
                    text.store_tag(places[target.symbol].cell + n, m.UNSET)
            case t.Assign([target], t.Builtin("unsaved", [t.Constant(value=name), _])):
                self._mark_stale(places[target.symbol], self.program.memory.warned[name], text)
            case t.Assign([target], value) if value.type is not t.SEVERAL:
                values.store(target, values.of(value))
            case t.Evaluate(t.Builtin("unsaved", [_, t.Address(t.Reference(symbol))])):
                place = places[symbol]
                assert isinstance(place, m.Stored)
                text.store(place.watch, 1)
            case t.Evaluate(t.Builtin("engine.progressing")):
                text.store(m.PROGRESS, 1)
            case t.Evaluate(t.Builtin("engine.unwatch", [t.Reference(symbol)])):
                values.unwatch(places.get(symbol))
            case _:
                raise NoCode

    def _mark_stale(self, place: m.Place, warned: int, text: Text) -> None:
        is_new = text.value(f"icmp eq i64 {text.load(warned)}, 0")
        for cell in range(place.cell, place.cell + m.parts_in(place.type)):
            text.require(text.has_tag(cell, m.OBJECT, "ne"))
            mark = text.select(
                text.both(is_new, text.has_tag(cell, m.UNSET, "ne")), "i8", m.STALE, 0
            )
            text.store_tag(cell, text.value(f"or i8 {text.tag(cell)}, {mark}"))

    def _pass(self, passing: i.Pass, values: Expressions) -> None:
        argument, dummy = passing.argument, passing.dummy
        if argument is None or (isinstance(argument, t.Reference) and argument.symbol.is_procedure):
            raise NoCode
        if not dummy.needs_address:
            values.store(t.reference(dummy), values.of(argument))
        elif passing.holder:
            values.store(passing.holder, values.of(argument))
            values.lend(passing.holder, dummy)
        elif isinstance(argument, t.Reference):
            values.lend(argument, dummy)
        else:
            raise NoCode

    def _invoke(self, callee: i.FlatRoutine, text: Text) -> list[str]:
        number, name = self.number, f"%call{self.number}"
        text.require(text.value(f"icmp eq i64 {text.load(callee.link)}, 0"))
        text.store(callee.link, number + 1)
        clearing = Text(f"back{number}")
        clearing.store(callee.link, 0)
        return [
            f"{name} = call i32 @{function_name(callee)}(ptr %bits, ptr %tags, i32 0)",
            f"{name}.done = icmp eq i32 {name}, 0",
            f"br i1 {name}.done, label %back{number}, label %wait{number}",
            f"wait{number}:",
            f"ret i32 {name}",
            f"back{number}:",
            *clearing.work,
            *clearing.stores,
            f"br label %i{number + 1}",
        ]

    # Loops

    def _check_steps(self, check: i.CheckSteps, text: Text) -> list[str]:
        left, number = text.load(m.ALLOWANCE), self.number
        if check.passes:
            left = _add(text, m.ALLOWANCE, -1)
        if check.is_open:
            _add(text, m.OPEN_PASSES, 1)
        is_spent = text.value(f"icmp slt i64 {left}, 0")
        return [
            f"br i1 {is_spent}, label %spent{number}, label %i{number + 1}",
            f"spent{number}:",
            f"ret i32 {number}",
        ]

    def _start_loop(self, counter: i.Counter, bounds: list[Whole], values: Expressions) -> None:
        text, integers = values.text, values.integers
        if values.tag_of(counter.current.type) != m.WHOLE:
            raise NoCode
        first, last, step = map(integers.narrow, [*bounds, ONE][:3])
        count = integers.passes(first, last, step)
        is_long = integers.compare(">", count, Whole.of(LONG_LOOP))
        at_once = integers.extreme(">", count, Whole.of(+integers.dialect.one_trip))
        cell = values.place(counter.current).cell
        text.store(cell, integers.sum(first, "-", step).name)
        text.store_tag(cell, m.WHOLE)
        text.store(counter.cell, step.name)
        text.store(counter.cell + 1, integers.select(is_long, ZERO, at_once).name)
        text.store(counter.cell + 2, integers.select(is_long, count, ZERO).name)
        _add(
            text,
            m.ALLOWANCE,
            text.select(is_long, "i64", 0, text.value(f"xor i64 {count.name}, -1")),
        )

    def _next_pass(self, loop: i.NextPass, values: Expressions) -> list[str]:
        number, counter = self.number, loop.counter
        step, in_chunk, later = range(counter.cell, counter.cell + 3)
        has_more = values.text.value(f"icmp ne i64 {values.text.load(in_chunk)}, 0")
        passing, ending = Text(f"pass{number}"), Text(f"end{number}")
        _add(passing, in_chunk, -1)
        _add(passing, values.place(counter.current).cell, passing.load(step))
        left = ending.load(later)
        chunk = ending.select(
            ending.value(f"icmp slt i64 {left}, {LONG_LOOP}"), "i64", left, LONG_LOOP
        )
        ending.store(in_chunk, chunk)
        ending.store(later, ending.value(f"sub i64 {left}, {chunk}"))
        _add(ending, m.ALLOWANCE, -LONG_LOOP)
        ending.store(m.PROGRESS, 1)
        self.resumed |= {loop.body.at, loop.exhausted.at}
        return [
            f"br i1 {has_more}, label %pass{number}, label %end{number}",
            *(f"pass{number}:", *passing.work, *passing.stores, f"br label %i{loop.body.at}"),
            *(f"end{number}:", *ending.work),
            f"switch i64 {left}, label %chunk{number} "
            f"[i64 0, label %i{loop.exhausted.at} i64 -1, label %ask{number}]",
            *(f"chunk{number}:", *ending.stores, f"br label %i{number + 1}"),
            *(f"ask{number}:", f"ret i32 {number}"),
        ]


def _add(text: Text, cell: int, amount: object) -> str:
    text.store(cell, total := text.value(f"add i64 {text.load(cell)}, {amount}"))
    return total
