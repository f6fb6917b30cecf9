"""An instruction as a Python function, written by the faithful Python's own rules.

Its lines are those of the whole translation, so a fault in it is cited at the same statement.
"""

import ast
import warnings
from collections.abc import Callable, Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Any

from ....machines import Stop
from ...python.from_storage import Storage
from ...python.scopes import Frame, Module, Scope
from ...python.syntax_tree import Tree
from ...typed import nodes as t
from ...typed.program import Routine, Symbol
from ..flat import instructions as i
from ..flat.flattening import FlatProgram
from ..flat.hoisting import own
from ..flat.memory_map import Listed, Place

if TYPE_CHECKING:
    from ...loading import Translated

Errand = Callable[
    [Any, Any, Any], int
]  # of the run, its holdings and the engine; gives what is next


class Errands(dict[int, Errand]):
    """By the number of the instruction. Each is written when it is first asked for."""

    def __init__(self, program: FlatProgram, translated: "Translated") -> None:
        self._program, self._file = program, str(translated.file)
        public = import_module(f"fanfold.{program.typed.language}")
        self._globals = {**vars(public), "Stop": Stop, **vars(translated.module)}
        self._tree = Tree(is_read=False)
        for origin in translated.origins:
            self._tree.at(origin)
        self._module = Module(program.typed, self._tree)
        self.places = list(dict.fromkeys(program.memory.places.values()))
        self._numbers = {place: number for number, place in enumerate(self.places)}
        assert program.typed.main
        frame, places = Frame(program.typed.main, self._module), program.memory.places
        frame.lists = {symbol for symbol, place in places.items() if isinstance(place, Listed)}
        self._writer = _Writer(_Scope(frame, places, self._numbers, list(program.routines)))

    def __missing__(self, number: int) -> Errand:
        instruction, tree = self._program.code[number], self._tree
        tree.at(instruction.origin)
        body = self._writer.instruction(instruction)
        body.append(tree.make(ast.Return, tree.constant(number + 1)))
        function = tree.function("errand", [self._module.run_time.name, "holdings", "engine"], body)
        made: dict[str, Errand] = {}
        with warnings.catch_warnings(action="ignore"):
            exec(compile(ast.Module([function], []), self._file, "exec"), self._globals, made)
        self[number] = made["errand"]
        return self[number]


class _Scope(Scope):
    def __init__(
        self,
        frame: Frame,
        places: Mapping[Symbol, Place],
        numbers: Mapping[Place, int],
        routines: list[Routine],
    ) -> None:
        super().__init__(frame)
        self._places, self._numbers, self._routines = places, numbers, routines

    def alias(self, name: str) -> ast.expr:
        path = "machine" if name == self.frame.machine else self.module.run_time.aliases[name]
        return self.tree.attribute(self.module.run, *path.split("."))

    def name(self, symbol: Symbol) -> ast.expr:
        if symbol.role == "constant":
            return super().name(symbol)
        if self.module.program.language == "basic" and symbol.candidates:
            piece = self.tree.constant(self._routines.index(symbol.candidates[0].routine))
            return self.tree.method(self.tree.name("engine"), "piece", piece)
        tree, number = self.tree, self._numbers[self._places[symbol]]
        return tree.attribute(tree.element(tree.name("holdings"), tree.constant(number)), "held")

    def scalar(self, symbol: Symbol) -> ast.expr:
        is_variable = symbol.is_shared and symbol.role == "variable" and not symbol.is_procedure
        return self.tree.attribute(self.name(symbol), "value") if is_variable else self.name(symbol)

    def address(self, symbol: Symbol) -> ast.expr:
        return self.name(symbol)


class _Writer(Storage):
    def operation(self, name: str) -> ast.expr:
        if name.startswith("engine.") or name in ("allocate", "deallocate"):
            return self.tree.attribute(self.tree.name("engine"), name.removeprefix("engine."))
        return super().operation(name)

    def instruction(self, instruction: i.Instruction) -> list[ast.stmt]:
        tree = self.tree
        match instruction:
            case i.Perform(statement):
                return self._statement(statement)
            case i.Initialise(initials):
                return self.first_values(initials)
            case i.Pass(argument, dummy):
                return [tree.assign(self.scope.name(dummy), self._argument(argument, dummy))]
            case i.Branch(test, true, false):
                return [tree.make(ast.If, self.test(test), self._go(true), self._go(false))]
            case i.StartLoop(counter, values):
                started = own("start_loop", t.integer(counter.cell), values)
                return self._statement(t.Assign([counter.values], started))
            case i.NextPass(counter, body, exhausted):
                head = tree.target(self.of(counter.current)), self.of(counter.values)
                return [tree.make(ast.For, *head, self._go(body), self._go(exhausted))]
            case i.CheckSteps():
                return self._statement(t.Evaluate(own("check_steps")))
        assert isinstance(instruction, i.Invoke)
        cause = t.string(f"{instruction.routine.name} is called while it is running")
        return self._statement(t.Evaluate(own("abandon", cause)))

    def _go(self, mark: i.Mark) -> list[ast.stmt]:
        return [self.tree.make(ast.Return, self.tree.constant(mark.at))]
