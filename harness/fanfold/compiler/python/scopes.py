"""Where each variable lives in Python, and what a function must fetch to reach it."""

import ast
from math import prod

from ...runtime.fortran import types
from ...runtime.fortran.types import Type
from ..typed.program import Area, Routine, Statics, Symbol, TypedProgram
from .naming import ModuleNames, Namespace
from .run_times import run_time
from .syntax_tree import Tree

_TYPE_NAMES = {type: name for name, type in vars(types).items() if isinstance(type, Type)}
_MANY_ROWS, _LONG_ROW = 2_000, 50  # each row of a list costs as much as ten elements


class Module:
    """What the functions of one port share."""

    def __init__(self, program: TypedProgram, tree: Tree) -> None:
        self.program, self.tree, self.dialect = program, tree, program.dialect
        self.run_time, self.names = run_time(program.language), ModuleNames(program)
        self.run = tree.name(self.run_time.name)
        self.imports: dict[str, set[str]] = {}

    def imported(self, name: str, home: str = "") -> ast.expr:
        self.imports.setdefault(home or f"fanfold.{self.run_time.name}", set()).add(name)
        return self.tree.name(name)

    def type(self, type: Type) -> ast.expr:
        if type in _TYPE_NAMES and type != types.QUAD:
            return self.imported(_TYPE_NAMES[type])
        if type.base in ("BITS", "HOLLERITH", ""):
            return self.imported("INTEGER")
        size = self.tree.constant(type.size)
        return self.tree.make(ast.BinOp, self.imported(type.base), ast.Mult(), size)


class Frame:
    """The Python names of one routine."""

    def __init__(self, routine: Routine, module: Module) -> None:
        self.routine, self.module = routine, module
        symbols = (*routine.symbols.values(), *(each.symbol for each in routine.calls))
        called = (module.names.functions[e.candidates[0]] for e in symbols if _is_routine(e))
        self._space = Namespace(module.names.reserved, called)
        self._names: dict[str | Area | Symbol, str] = {}
        is_free = "M" not in routine.symbols and "m" not in self._space.taken
        self.machine = self._space.unique("m") if is_free else "machine"
        self.lists = {e for e in routine.symbols.values() if e.bounds and not why_no_list(e)}

    def name(self, symbol: Symbol) -> str:
        if symbol.is_hidden:
            return symbol.name
        key = symbol if symbol.module else symbol.name
        if key not in self._names:
            self._names[key] = self._space.new(symbol.name)
        return self._names[key]

    def area(self, area: Area) -> str:
        if area not in self._names:
            name = f"{area.name}_storage" if not area.is_common else area.name or "common"
            is_taken = name in self.routine.symbols or name.lower() in self._space.taken
            self._names[area] = self._space.new(f"{name}_common" if is_taken else name)
        return self._names[area]


def _is_routine(symbol: Symbol) -> bool:
    return bool(symbol.candidates) and not symbol.is_dummy


def why_no_list(array: Symbol) -> str:
    """Nothing, if plain lists can stand for an array."""
    bounds = array.bounds or []
    if array.is_shared or array.is_dummy:
        return "EQUIVALENCE shares it" if array.area else array.why_address or "it is a dummy"
    if array.type.base == "CHARACTER" or array.type.size < 4:
        return "its elements are counted in characters"
    if any(low != 1 for low, _ in bounds):
        return "it does not start at 1"
    if bounds[1:] and (array.has_data or any(each.is_whole_array for each in array.elements)):
        return "it is also taken in the order of its storage"
    rows = prod(high + 1 for _, high in bounds[:-1])
    if rows * (bounds[-1][1] + 10) > max(1.25 * array.count, _MANY_ROWS * _LONG_ROW):
        return "its rows are many or short"
    return "" if array.stays_in_bounds else "a subscript may leave its bounds"


def has_storage(symbol: Symbol) -> bool:
    """Whether its Python name stands for an array or a Variable, and not for a value."""
    return symbol.role == "variable" and bool(
        symbol.dimensions or symbol.area or symbol.why_address
    )


class Scope:
    """One Python function. It notes what its statements use, so that its start can fetch that.

    Where `holder` is given, what outlasts a call is reached through that name each time.
    """

    def __init__(self, frame: Frame, holder: str = "") -> None:
        self.frame, self.module, self.tree = frame, frame.module, frame.module.tree
        self.holder = holder
        self.aliases: set[str] = set()
        self.symbols: dict[Symbol, ast.expr] = {}  # those that have a name in the function
        self.holders: dict[Area | Statics, str] = {}

    def alias(self, name: str) -> ast.expr:
        self.aliases.add(name)
        return self.tree.name(name)

    def name(self, symbol: Symbol) -> ast.expr:
        """The array, the Variable, or the plain value."""
        if known := self.symbols.get(symbol):
            return known
        if symbol.in_common:
            if self.holder or not symbol.dimensions:
                return self.held(symbol)
        elif symbol.statics and (self.holder or not has_storage(symbol)):
            return self.held(symbol)
        elif symbol.role == "constant":
            return self.tree.name(self.module.names.constants[symbol])
        elif _is_routine(symbol):
            return self.tree.name(self.module.names.functions[symbol.candidates[0]])
        return self.symbols.setdefault(symbol, self.tree.name(self.frame.name(symbol)))

    def held(self, symbol: Symbol) -> ast.expr:
        """As an attribute of its COMMON, or of what holds the statics."""
        return self.tree.attribute(self._holder_of(symbol), self.module.names.attributes[symbol])

    def scalar(self, symbol: Symbol) -> ast.expr:
        is_variable = symbol.is_shared and symbol.role == "variable" and not symbol.in_common
        return self.tree.attribute(self.name(symbol), "value") if is_variable else self.name(symbol)

    def address(self, symbol: Symbol) -> ast.expr:
        if symbol.in_common and not symbol.dimensions:
            name = self.tree.constant(self.module.names.attributes[symbol])
            return self.tree.element(self._holder_of(symbol), name)
        return self.name(symbol)

    def _holder_of(self, symbol: Symbol) -> ast.expr:
        if symbol.statics:
            if self.holder == "self":
                return self.tree.name("self")
            return self.tree.name(
                self.holders.setdefault(symbol.statics, self.module.run_time.holder)
            )
        assert symbol.area
        return self.tree.name(self.holders.setdefault(symbol.area, self.frame.area(symbol.area)))
