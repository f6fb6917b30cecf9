"""What the engine knows of the typed program. Anything that is added to that is refused."""

from collections.abc import Iterable
from dataclasses import MISSING, Field, fields
from functools import cache
from typing import Any

from ....runtime.fortran.types import QUAD
from ...python.run_times import OF_THE_MACHINE
from ...typed import nodes as t
from ...typed.program import Area, Entry, Initial, Routine, Symbol, TypedProgram
from ...typed.traversal import expressions_of, parts_of, walk
from ..refusals import Refused

_FIELDS: dict[type, str] = {
    t.Constant: "kind value",
    t.Reference: "symbol subscripts substring loop",
    t.Address: "value changes in_order",
    t.Operation: "operator operands wraps",
    t.Convert: "value",
    t.Call: "symbol arguments targets",
    t.Builtin: "name arguments keywords",
    t.Group: "items",
    t.Table: "rows",
    t.Caption: "parts",
    t.Condition: "tests joiner",
    t.Comment: "text",
    t.Assign: "targets value",
    t.Evaluate: "value ends",
    t.Return: "value",
    t.If: "test then otherwise",
    t.For: "index values body exhausted",
    t.Within: "opening holder body ends",
    t.While: "test body",
    t.Once: "body",
    t.Leave: "word",
    Area: "name is_common members size",
    Initial: "target position count value",
    Entry: "name routine label dummies result outcome is_passed",
    Symbol: """name role is_hidden is_typed is_dummy is_result is_saved has_data module
        dimensions bounds value
        members area address size statics why_address is_used used_at elements assigned is_changed
        is_recast is_read_first stays_in_bounds candidates""",
    Routine: """kind entries symbols areas constants parameters formulas initials body takes_any
        has_alternate_returns opening calls integer_operations selector""",
    TypedProgram: "language routines dialect options files statements warnings cards",
}
_OF_ALL = ("type", "origin", "effects", "comment")
_ROLES = ("variable", "parameter", "constant", "external", "intrinsic", "formula", "namelist")
_KINDS = ("main", "procedure", "overlay", "data", "missing")
_NAMES = """abs max min sign dim mod aint anint nint power epsilon complex double_complex imag
    conjugate cotan erf erfc gamma loggamma sind cosd tand asind acosd atand atan2d asinh acosh
    atanh cbrt char ichar len find trim fit compare do iter trips index_after unsaved holding
    lookup stop pause fail missing read write reading writing put take fill buffer Format Namelist
    open close inquire rewind backspace endfile define_file associate connect status ended failed
    flush status_text characters_read new_unit _out.arm"""
_OPERATIONS = OF_THE_MACHINE | frozenset(_NAMES.split())


def check(program: TypedProgram) -> None:
    if program.language != "fortran":
        raise Refused("it takes only FORTRAN")
    for option in program.options.keys() - {"dialect", "tests_for_ends"}:
        raise Refused(f"it does not know the option {option}")
    _check_fields([program, *program.routines])
    for routine in program.routines:
        _check_routine(routine)


def _check_routine(routine: Routine) -> None:
    if routine.kind not in _KINDS:
        raise Refused(f"it does not know a routine of the kind {routine.kind}")
    statements = list(walk(routine.body))
    _check_fields([*routine.entries, *routine.areas, *routine.initials, *statements])
    symbols = set(routine.symbols.values())
    values = [each for statement in statements for each in expressions_of(statement)]
    values += [each.value for each in (*routine.formulas, *routine.parameters)]
    values += [end for e in symbols for span in e.dimensions for end in (span.first, span.last)]
    for value in parts_of(values):
        _check_fields([value])
        if isinstance(value, t.Reference):
            symbols.add(value.symbol)
        elif isinstance(value, t.Builtin) and not _is_known(value.name):
            raise Refused(f"it does not know the operation {value.name}, in {routine.name}")
    for statement in statements:
        if isinstance(statement, t.Assign) and any(e.is_whole_array for e in statement.targets):
            raise Refused(f"{routine.name} assigns a whole array")
    for symbol in symbols:
        _check_symbol(symbol, routine)


def _is_known(operation: str) -> bool:
    """LOC numbers each storage in the order in which Python made it."""
    return operation in _OPERATIONS or (
        operation.startswith("vendor.") and operation != "vendor.loc"
    )


def _check_symbol(symbol: Symbol, routine: Routine) -> None:
    _check_fields([symbol])
    name = f"{symbol.name} in {routine.name}"
    if symbol.role not in _ROLES:
        raise Refused(f"it does not know the role {symbol.role}, of {name}")
    if symbol.role != "variable" or symbol.is_dummy:
        return
    if symbol.is_result and not symbol.type.size:
        raise Refused(f"{routine.name} takes its length from its caller")
    if symbol.value or (symbol.dimensions and not symbol.bounds):
        raise Refused(f"{name} is made while the program runs")
    is_stored = symbol.is_used and (symbol.dimensions or symbol.is_shared)
    if is_stored and not (routine.is_main or symbol.statics or symbol.in_common):
        raise Refused(f"{name} is made anew for each call")


def _check_fields(nodes: Iterable[Any]) -> None:
    for node in nodes:
        if getattr(node, "type", None) == QUAD:
            raise Refused("it has no REAL*16")
        for field in _new_fields(type(node)):  # type: ignore[arg-type]
            usual = field.default if field.default_factory is MISSING else field.default_factory()
            if getattr(node, field.name) != usual:
                raise Refused(f"it does not know {type(node).__name__}.{field.name}")


@cache
def _new_fields(kind: type) -> list[Field[Any]]:
    if kind not in _FIELDS:
        raise Refused(f"it does not know the node {kind.__name__}")
    return [each for each in fields(kind) if each.name not in (*_OF_ALL, *_FIELDS[kind].split())]
