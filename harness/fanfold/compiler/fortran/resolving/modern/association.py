"""How a routine reaches what its modules and its host have declared.

The variables of a module, and those of a main program, lie in a COMMON block of their own. Those
of a procedure become further arguments of the routines that it contains.
"""

from collections.abc import Iterator, Sequence

from .....runtime.fortran.types import QUAD
from ....typed import nodes as t
from ....typed.program import Area, Routine, Symbol
from ....typed.traversal import expressions_of, parts_of, walk
from ..addresses import size_of
from ..nesting import Unit
from ..scope import Scope, Whole
from .array_loops import defer, set_bounds
from .derived_types import initials_of

Use = t.Reference | t.Call


def publish(module: Scope) -> None:
    for symbol in module.routine.symbols.values():
        symbol.module = module.unit.name
        is_declared = symbol.type is not t.UNTYPED or symbol.dimensions
        if symbol.role == "variable" and is_declared and symbol not in module.whole.tables:
            with module.problems.at(symbol.origin):
                module.type_of(symbol)
                _share(symbol, module.unit, module.whole)


def _share(symbol: Symbol, owner: Unit, whole: Whole) -> None:
    areas = owner.routine.areas
    if area := symbol.area:
        if not area.is_common:  # an EQUIVALENCE
            area.name, area.is_common = f"{owner.name}.{area.name}", True
        return
    if not (area := next((each for each in areas if each.name == f"{owner.name}."), None)):
        areas.append(area := Area(f"{owner.name}.", is_common=True))
    symbol.area, symbol.size = area, size_of(symbol, whole.dialect)
    symbol.address = area.size + -area.size % whole.dialect.characters
    area.size = symbol.address + max(symbol.size, 1)
    area.members.append(symbol)


def associate(units: Sequence[Unit], whole: Whole) -> None:
    """After all are resolved."""
    if not (whole.tables or whole.modules or any(each.host for each in units)):
        return
    uses = {unit: list(dict.fromkeys(_uses(unit.routine))) for unit in units}
    for unit in units:
        if unit.routine.kind == "procedure" and unit.contained:
            _pass_on(unit, {e: uses[e] for e in (unit, *unit.contained) if e in uses}, whole)
    for unit in units:
        _take_in(unit, uses[unit], whole)


def _uses(routine: Routine) -> Iterator[Use]:
    dummies = (each for entry in routine.entries for each in entry.dummies)
    roots = [value for statement in walk(routine.body) for value in expressions_of(statement)]
    roots += (
        end for dummy in dummies for each in dummy.dimensions for end in (each.first, each.last)
    )
    roots += (each.value for each in routine.formulas)
    roots += (each.value for each in routine.parameters if each.type != QUAD)
    roots += (each.value for each in routine.initials)
    return (each for each in parts_of(roots) if isinstance(each, Use))


def _take_in(unit: Unit, uses: list[Use], whole: Whole) -> None:
    routine, copies = unit.routine, dict[Symbol, Symbol]()
    own, parameters = set(routine.symbols.values()), dict[Symbol, None]()

    def take_parameters(value: t.Expression | None) -> None:
        for part in parts_of([value]):
            if (
                isinstance(part, t.Reference)
                and part.symbol.value
                and part.symbol not in parameters
            ):
                take_parameters(part.symbol.value)
                parameters[part.symbol] = None
                part.symbol.module = part.symbol.module or "host" * (part.symbol not in own)

    for use in uses:
        symbol = use.symbol
        if symbol in whole.tables:
            if symbol not in copies:
                copies[symbol] = copy = symbol if symbol in own else _copy(symbol, unit)
                routine.initials += initials_of(copy, whole.tables[symbol])
                take_parameters(t.Group(whole.tables[symbol]))
            use.symbol = copies[symbol]
        elif symbol.role == "parameter":
            take_parameters(use)
        elif symbol.role == "formula" and symbol not in own:
            whole.problems.error(
                unit.header.origin,
                f"the host's statement function {symbol.name} cannot be used here",
            )
        elif not (symbol in own or symbol.is_hidden or symbol.role == "constant"):
            own.add(symbol)
            routine.symbols[f"{symbol.name} {len(routine.symbols)}"] = symbol
            if symbol.role == "variable" and not symbol.in_common and unit.host:
                _share(symbol, unit.host, whole)
                symbol.module = unit.host.name
            if symbol.area and symbol.area not in routine.areas:
                routine.areas.append(symbol.area)
    # A module of kinds may have constants of REAL*16, which not every machine could work out.
    unused = (e for e in routine.parameters if e not in parameters and e.type != QUAD)
    routine.parameters = [*parameters, *unused]


def _copy(symbol: Symbol, unit: Unit) -> Symbol:
    copy = Symbol(
        symbol.name, symbol.origin, symbol.type, symbol.role, module=symbol.module or "host"
    )
    if symbol.bounds:
        set_bounds(copy, symbol.bounds)
    elif symbol.dimensions or symbol.is_deferred:
        defer(copy, len(symbol.dimensions))
    unit.routine.symbols[f"{symbol.name} {len(unit.routine.symbols)}"] = copy
    return copy


def _pass_on(host: Unit, uses: dict[Unit, list[Use]], whole: Whole) -> None:
    """Give each contained routine what it uses of its host, or what those that it calls do."""
    variables = {
        each
        for each in host.routine.symbols.values()
        if (each.role == "variable" or each.is_dummy)
        and not each.in_common
        and each not in whole.tables
    }
    inner = {unit.name: unit for unit in uses if unit is not host}
    needs = {
        name: dict.fromkeys(each.symbol for each in uses[unit] if each.symbol in variables)
        for name, unit in inner.items()
    }

    def reaching(unit: Unit) -> list[Use]:
        return [e for e in uses[unit] if e.symbol.role == "external" and e.symbol.name in inner]

    for _ in inner:
        for name, unit in inner.items():
            for use in reaching(unit):
                needs[name] |= needs[use.symbol.name]
    for unit, found in uses.items():
        for use in reaching(unit):
            given = [t.reference(each) for each in needs[use.symbol.name]]
            if isinstance(use, t.Call):
                use.arguments += given
                found += given
            elif given:
                cause = (
                    "uses variables of the procedure that contains it, and cannot be an argument"
                )
                whole.problems.error(unit.header.origin, f"{use.symbol.name} {cause}")
    for name, unit in inner.items():
        dummies = {each: _copy(each, unit) for each in needs[name]}
        for dummy in dummies.values():
            dummy.is_dummy = True
            unit.routine.entries[0].dummies.append(dummy)
        for use in uses[unit]:
            use.symbol = dummies.get(use.symbol, use.symbol)
