"""`--call 'NAME(ARGS)'`: a main program that calls one routine, and prints the results."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import prod
from pathlib import Path

from ...common import limits
from ...common.errors import InputError
from ...common.wording import listed, quoted
from ..problems import Problems
from ..typed import nodes as t
from ..typed.folding import folded
from ..typed.program import Entry, Routine, Symbol, TypedProgram
from ..typed.traversal import parts_of
from .call_arguments import (
    Given,
    bound_arguments,
    elements_of,
    literal_of,
    signature_of,
    split_at_commas,
)
from .reading.source_file import parse
from .resolving.nesting import Unit, units_of


@dataclass(frozen=True)
class Driver:
    call: str
    lines: tuple[str, ...]
    results: tuple[str, ...]  # the variables to print
    routines: frozenset[str]  # of the library, that the call can reach
    shown: tuple[tuple[str, str], ...] = ()  # for each variable that no source could name so

    def units(self, library: Sequence[Unit]) -> list[Unit]:
        """Its own, and those that it needs. Each of its statements is cited as the call."""
        cards = [f"      {line}" for line in self.lines]
        statements = parse(Path("--call"), cards, limits.LINE_LENGTH).statements
        for each in statements:
            each.origin = replace(each.origin, text=self.call, line=1, markers=())
        names = {each.rpartition(".")[2] for each in self.routines}
        needed = [e for e in library if e.routine.kind == "data" or e.header.name in names]
        return [*units_of(statements, Problems()), *(e for e in needed if not e.routine.is_main)]

    def add_printing(self, main: Routine) -> None:
        """No PRINT can pass over a result that was never set."""
        origin = main.body[-1].origin
        for name, shown in self.shown:
            main.symbols[name].name = shown
        lent = (t.Address(t.reference(main.symbols[name])) for name in self.results)
        main.body[-1:-1] = [t.Evaluate(t.Builtin("print_result", [e]), origin=origin) for e in lent]


def entry_named(name: str, library: TypedProgram) -> Entry:
    routines = [each for each in library.routines if each.kind == "procedure"]
    entries = [e for each in routines for e in each.entries if not e.name.endswith("$")]
    if found := next((each for each in entries if each.name == name.upper()), None):
        return found
    others = f"; there are {listed([each.name for each in entries])}" * bool(entries)
    raise InputError(f"no routine is called {name.upper()}{others}")


def driver_of(call: str, library: TypedProgram, option: str = "--call") -> Driver:
    try:
        return _driver(call.strip(), library)
    except InputError as cause:
        raise InputError(f"{option} {quoted(call)}: {cause}") from None


def _driver(call: str, library: TypedProgram) -> Driver:
    if not (found := re.fullmatch(r"([A-Za-z][\w$]*)\s*(?:\((.*)\))?", call, re.DOTALL | re.ASCII)):
        raise InputError("write a routine's name and its arguments, as in 'SOLVE(3, [1, 2.5, 4])'")
    entry = entry_named(found[1], library)
    given = bound_arguments(entry, split_at_commas(found[2] or ""))
    flags = {flag: False for each in entry.arguments if (flag := entry.flag_of(each))}
    flags |= {flag: True for each in given if (flag := entry.flag_of(each))}
    absent = {e for e in entry.arguments if (flag := entry.flag_of(e)) and not flags[flag]}
    for dummy in entry.arguments:
        if dummy not in (*given, *absent) and not dummy.is_changed and dummy.is_used:
            raise InputError(f"{signature_of(entry)} needs {dummy.name}")
    scalars = (each for each in given if each.type.base == "INTEGER" and each.is_scalar)
    integers = {e: int(literal_of(e, given[e])) for e in scalars if not e.is_procedure}
    given |= {flag: "T" if is_given else "F" for flag, is_given in flags.items()}
    heads, body, names, passed = list[str](), list[str](), list[str](), [entry]
    shown, results = dict[str, str](), list[str]()
    for dummy in entry.dummies:
        is_routine = dummy.is_procedure or dummy.role == "external"
        if is_routine and dummy in absent:
            names.append("0")
        elif is_routine:
            passed.append(entry_named(given.get(dummy, dummy.name), library))
            names.append(passed[-1].name)
            heads += [f"EXTERNAL {names[-1]}"] * (names.count(names[-1]) == 1)
        else:
            names.append(name := dummy.name)
            if dummy in entry.outcome or not re.fullmatch(r"[\w$]+", name):
                names[-1] = f"DUMMY{len(names)}$"
                shown[names[-1]] = (
                    re.sub(r"^[^%]*", "VALUE", name) if dummy in entry.outcome else name
                )
            values = elements_of(dummy, given.get(dummy, ""))
            head, *rest = _variable(dummy, names[-1], values, integers, dummy in absent)
            heads, body = [*heads, head], body + rest
            results += names[-1:] * (dummy.is_changed and dummy not in absent)
    made = f"{entry.name}({', '.join(names)})"
    if entry.result:
        value = next(each for each in ("VALUE", "VALUE$") if each not in (*names, entry.name))
        type = entry.result.type if entry.result.type.size else entry.result.type * 256
        heads += [f"{type} {entry.name}, {value}", f"EXTERNAL {entry.name}"]
        body, results = [*body, f"{value} = {made}"], [value, *results]
    else:
        body.append(f"CALL {made}")
    lines = (*heads, *body, "END")
    return Driver(call, lines, tuple(results), _reached(passed, library), tuple(shown.items()))


def _variable(
    dummy: Symbol, name: str, values: Given, integers: dict[Symbol, int], is_absent: bool
) -> list[str]:
    """Its declaration, and then the statements that set it."""
    length = max([len(each or "") - 2 for each in values.values()] + [1])
    type = dummy.type if dummy.type.size else dummy.type * length
    colons = f"({','.join(':' * len(dummy.dimensions))})" * bool(dummy.dimensions)
    if dummy.is_deferred and not values:
        return [f"{type if dummy.type.size else 'CHARACTER(:)'}, ALLOCATABLE :: {name}{colons}"]
    bounds = [(1, 1) for _ in dummy.dimensions] if is_absent else _bounds(dummy, integers, values)
    whole = name + f"({','.join(f'{low}:{high}' for low, high in bounds)})" * bool(bounds)
    lines = [f"{type} {whole}"]
    if dummy.is_deferred:
        lines = [f"{type}, ALLOCATABLE :: {name}{colons}", f"ALLOCATE ({whole})"]
    for at, value in values.items():
        subscripts = []
        for n, (low, high) in enumerate(bounds):
            index = at[n] if at[1:] else at[0] // _size(bounds[:n]) % (high - low + 1)
            subscripts.append(str(low + index))
        lines += [name + f"({','.join(subscripts)})" * bool(bounds) + f" = {value}"] * bool(value)
    return lines


def _size(bounds: list[tuple[int, int]]) -> int:
    return prod(high - low + 1 for low, high in bounds)


def _bounds(dummy: Symbol, integers: dict[Symbol, int], values: Given) -> list[tuple[int, int]]:
    """As declared, with the last one stretched to hold what is given. Rows give a shape."""
    shape, bounds = [max(each) + 1 for each in zip(*values, strict=True)], list[tuple[int, int]]()
    for n, each in enumerate(dummy.dimensions):
        low = (folded(each.first, integers) if each.first else 1) or 0
        high, is_last = folded(each.last, integers), each is dummy.dimensions[-1]
        if high is None and not values:
            advice = "give [10*] for ten elements"
            raise InputError(f"the size of {dummy.name} is not declared; {advice}")
        extent = None if high is None else max(high - low + 1, 1)
        if is_last:
            extent = max(extent or 1, shape[n] if shape[1:] else -(-len(values) // _size(bounds)))
        elif shape[1:] and extent and extent < shape[n]:
            raise InputError(f"dimension {n + 1} of {dummy.name} is {extent}, not {shape[n]}")
        elif not (extent or shape[1:]) and (dummy.is_deferred or _asks_its_argument(each)):
            raise InputError(f"the shape of {dummy.name} is not declared; give rows: [[1,2],[3,4]]")
        bounds.append((low, low - 1 + (extent or (shape[n] if shape[1:] else 1))))
    return bounds


def _asks_its_argument(dimension: t.Range) -> bool:
    return any(isinstance(each, t.Address) for each in parts_of([dimension.last]))


def _reached(entries: Sequence[Entry], library: TypedProgram) -> frozenset[str]:
    """With any routine that gives COMMON its first values."""
    waiting = [each.routine for each in entries]
    waiting += [e for e in library.routines if any(i.target.symbol.in_common for i in e.initials)]
    found = set[Routine]()
    while waiting:
        if (routine := waiting.pop()) not in found and not routine.is_main:
            found.add(routine)
            symbols = (*routine.symbols.values(), *(call.symbol for call in routine.calls))
            waiting += [e.routine for each in symbols if not each.is_dummy for e in each.candidates]
    return frozenset(each.name for each in found)
