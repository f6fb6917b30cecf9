"""The programs that the engine does not take.

An operation of the run time needs no entry here: one that has no machine code is an errand. A new
node or field of the typed program does need thought, and a test asks for it.
"""

from ....runtime.fortran.types import QUAD
from ...typed import nodes as t
from ...typed.program import Routine, TypedProgram
from ...typed.traversal import expressions_of, parts_of, walk
from ..refusals import Refused
from .memory_map import lasts

_REFUSED = {
    "vendor.loc": "LOC",  # it numbers each storage in the order in which Python made it
    "on_error": "ON ERROR",  # so that nearly every statement would be an errand
    "bind": "an FN with several kinds of parameters",
}


def check(program: TypedProgram) -> None:
    for routine in program.routines:
        values = [each for statement in walk(routine.body) for each in expressions_of(statement)]
        values += [each.value for each in (*routine.formulas, *routine.parameters)]
        types = [each.type for each in parts_of(values)]
        if QUAD in (*types, *(each.type for each in routine.symbols.values())):
            raise Refused("it has no REAL*16")
        for value in parts_of(values):
            if isinstance(value, t.Builtin) and value.name in _REFUSED:
                raise Refused(f"{routine.name} uses {_REFUSED[value.name]}")
        if program.language == "fortran":
            _check_variables(routine)


def _check_variables(routine: Routine) -> None:
    for statement in walk(routine.body):
        if isinstance(statement, t.Assign) and any(e.is_whole_array for e in statement.targets):
            raise Refused(f"{routine.name} assigns a whole array")
    for symbol in routine.symbols.values():
        if symbol.is_result and not (symbol.type.size or symbol.is_deferred):
            raise Refused(f"{routine.name} takes its length from its caller")
        if symbol.is_deferred and routine.entries[1:]:
            raise Refused(f"{routine.name} has an ENTRY, and allocates {symbol.name}")
        if symbol.area and symbol.is_used and not (routine.is_main or lasts(symbol)):
            raise Refused(f"{routine.name} is RECURSIVE, and has an EQUIVALENCE")
