"""What all the functions of a plain package share: the analyses, the names, and the imports."""

import ast
import keyword
from collections.abc import Sequence

import numpy as np

from ...runtime.fortran.types import Type
from ..passes.call_graph import callees
from ..python.naming import Namespace, identifier
from ..python.syntax_tree import Tree
from ..typed import nodes as t
from ..typed.program import Entry, Routine, Symbol, TypedProgram
from ..typed.traversal import expressions_of, parts_of, walk
from .passing import Passing
from .refusal import NotPlain
from .stores import BYTE, Stores

OF_MATH = frozenset(("sin", "cos", "tan", "atan", "atan2", "sinh", "cosh", "tanh", "erf", "erfc"))
OF_MATH |= {"gamma", "lgamma", "asinh", "acosh", "atanh", "cbrt", "copysign", "floor", "inf"}
OF_MATH |= {"ldexp"}
_OF_PYTHON = "abs bool chr complex float int len max min ord print range str tuple"
_OURS = "l _ np cmath state self main routines annotations ended failed status"
# By the base of a type: its scalar and its array, as doubles and as singles.
_TYPES = {
    "INTEGER": ("int", "Integers"),
    "BITS": ("int", "Integers"),
    "LOGICAL": ("bool", "Logicals"),
    "CHARACTER": ("str", "Texts"),
    "REAL": ("float", "Reals", "single", "Singles"),
    "COMPLEX": ("complex", "Complexes", "single_complex", "SingleComplexes"),
}
_OF_SUPPORT = {
    "any": """compiled shared_with_numba entry single single_complex sqrt exp log log10 asin acos
        power aint nint quotient mod isign wrap""",
    "fortran": """table shaped onward amod dim anint ipower ishft ibset ibclr ibits in_width trips
        old_trips stepping fit spliced compare word connect close rewind whole fixed scientific
        formatted write read read_card allocated unallocated merge repeat search adjust
        binary_exponent""",
    "basic": """show ask ask_line open_file close_file zone tab spc numeral val counting sgn left
        right mid instr char asc string fit rnd cls locate csrlin pos set_width read_keys
        overwritten in_base fail follow begin_loop is_within stepped timer time_of_day date
        randomize restart_random""",
}
_HOMES = {"Any": "typing", "Callable": "collections.abc"}


class Package:
    def __init__(
        self,
        program: TypedProgram,
        routines: Sequence[Routine],
        keeps_singles: bool,
        careful: bool,
    ) -> None:
        """`careful` takes the general form wherever the plain one is not proved to be the same."""
        self.program, self.routines, self.dialect = program, routines, program.dialect
        self.keeps_singles, self.careful = keeps_singles, careful
        self.is_basic = program.language == "basic"
        self.tree = Tree(is_read=True)
        self.passing = Passing(program, routines, careful)
        self.stores = Stores(program, self.passing, careful)
        self.imports: dict[str, set[str]] = {}
        self.reserved = {*keyword.kwlist, *_OF_PYTHON.split(), *_OURS.split(), *OF_MATH}
        self.reserved |= {*_OF_SUPPORT["any"].split(), *_OF_SUPPORT[program.language].split()}
        space = Namespace(frozenset(), self.reserved)
        self.functions: dict[Entry | Symbol, str] = {}
        for routine in routines:
            for entry in routine.entries:
                self.functions[entry] = "main" if routine.is_main else lower(space, entry.name)
        for routine in routines:
            for formula in routine.formulas:
                self.functions[formula] = lower(space, f"{routine.name}_{formula.name}")
        self.constants = Namespace(frozenset(), ("DATA", "STATE", "NO_TEXT"))
        self.shared_parameters: dict[Symbol, str] = {}  # as they come to be used
        for store, stem in self.stores.stems("constant"):
            store.name = self.constants.unique(identifier(stem).upper())
        fields = Namespace(frozenset(), (*keyword.kwlist, *dir(np.record)))
        for store, stem in self.stores.stems("state"):
            store.name = lower(fields, stem)
        # In BASIC, those that are jumped to or kept in a variable. Each takes the state.
        self.handed_on = {e for each in routines if self.is_basic for e in _routines_named(each)}
        self.stateful = self._stateful()

    def _stateful(self) -> set[Routine]:
        held = {e for store in self.stores.all if store.home == "state" for e in store.members}
        found = {each for each in self.routines if held.intersection(each.symbols.values())}
        found |= self.handed_on
        found.update(e for e in self.routines if self.is_basic and _routines_named(e))
        rivals = [{e.routine for e in call.targets} for call in self.passing.calls]
        while True:
            more = {each for each in self.routines if found.intersection(callees(each))}
            more.update(*(each for each in rivals if each & found))
            if more <= found:
                return found
            found |= more

    def constant_for(self, parameter: Symbol) -> str:
        """A PARAMETER of a FORTRAN module is a constant of the Python one."""
        if parameter not in self.shared_parameters:
            self.shared_parameters[parameter] = self.constants.unique(
                identifier(parameter.name).upper()
            )
        return self.shared_parameters[parameter]

    def imported(self, name: str) -> ast.expr:
        """From the support module, unless it is a name of Python's own."""
        assert name in self.reserved or name[0].isupper(), f"a variable could hide {name}"
        if name not in _OF_PYTHON.split():
            home = _HOMES.get(name) or ("math" if name in OF_MATH else ".support")
            self.imports.setdefault(home, set()).add(name)
        return self.tree.name(name)

    def numpy(self, name: str) -> ast.expr:
        self.imports.setdefault("numpy", set())
        return self.tree.attribute(self.tree.name("np"), name)

    def is_single(self, type: Type) -> bool:
        return self.keeps_singles and type in (("REAL", 4), ("COMPLEX", 8))

    def kind(self, type: Type, is_array: bool = False) -> str:
        if type.base not in _TYPES or (type.base == "REAL" and type.size > 8):
            raise NotPlain(f"a value of the type {type}" if type.base else "a value of no type")
        return _TYPES[type.base][is_array + 2 * self.is_single(type)]

    def dtype(self, type: Type) -> ast.expr:
        if type is BYTE:
            return self.numpy("uint8")
        if type.base == "CHARACTER":
            return self.tree.constant(f"U{type.size or 255}")
        names = {"int": "int64", "bool": "bool_", "float": "float64", "complex": "complex128"}
        names |= {"single": "float32", "single_complex": "complex64"}
        return self.numpy(names[self.kind(type)])

    def annotation(self, symbol: Symbol, is_value: bool = False) -> ast.expr:
        if symbol.is_procedure:
            anything = self.tree.several([self.tree.make(ast.Constant, ...), self.imported("Any")])
            return self.tree.element(self.imported("Callable"), anything)
        if symbol.type is t.UNTYPED:
            return self.imported("Any")
        is_array = bool(symbol.dimensions) or (symbol in self.passing.cells and not is_value)
        return self.imported(self.kind(symbol.type, is_array))


def _routines_named(routine: Routine) -> set[Routine]:
    parts = parts_of(e for each in walk(routine.body) for e in expressions_of(each))
    named = (each.symbol for each in parts if isinstance(each, t.Reference))
    return {entry.routine for each in named for entry in each.candidates}


def lower(space: Namespace, name: str) -> str:
    return space.unique(identifier(name).lower())


def needed_by(entries: Sequence[Entry], program: TypedProgram) -> list[Routine]:
    """Their routines, with all that those call or pass on, in the order of the source."""
    found, waiting = set[Routine](), [each.routine for each in entries]
    while waiting:
        if (routine := waiting.pop()) not in found:
            found.add(routine)
            symbols = (*routine.symbols.values(), *(call.symbol for call in routine.calls))
            waiting += [e.routine for each in symbols if not each.is_dummy for e in each.candidates]
            waiting += callees(routine)
    return [each for each in program.routines if each in found]
