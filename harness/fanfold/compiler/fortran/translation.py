"""Source files as one typed program, and the passes that FORTRAN's needs."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from ...common import limits
from ...common.errors import Place
from ...runtime.fortran.dialects import Dialect, dialect_named
from ...runtime.fortran.types import CHARACTER, INTEGER
from .. import passes
from ..passes.counted_loops import lower_loops
from ..passes.entry_points import select_entry
from ..passes.lifetimes import trace_lifetimes
from ..passes.linking import link
from ..passes.loop_facts import mark_loops
from ..passes.missing_routines import stand_ins
from ..passes.ranges import Ranges
from ..passes.static_storage import keep_statics
from ..passes.structuring import structure
from ..passes.usage import note_usage
from ..problems import Problems
from ..typed import nodes as t
from ..typed.program import Routine, Symbol, TypedProgram
from . import syntax as s
from .call_driver import Driver
from .intrinsics import INTRINSICS, VENDOR_FUNCTIONS
from .machine_constants import with_machine_constants
from .reading.source_file import parse, read_all
from .refused_routines import set_aside
from .resolving import declare, resolve
from .resolving.addresses import size_of
from .resolving.modern.association import associate
from .resolving.nesting import Amend, Unit, units_of, walk
from .resolving.scope import Whole


def translate(
    paths: Sequence[Path],
    dialect: str,
    *,
    explicit_stores: bool = False,
    rewrite: passes.Rewrite | None = None,
    driver: Driver | None = None,
    amend: Amend | None = None,
    most_passes: int = limits.STEPS,
) -> TypedProgram:
    """Raises an InputError with a line for each error."""
    rules, problems = dialect_named(dialect), Problems()
    sources = read_all(paths, rules)
    units: list[Unit] = []
    for source in sources:
        problems.errors |= source.problems.errors
        problems.warnings |= source.problems.warnings
        units += units_of(source.statements, problems)
    if not units and not problems.errors:
        raise Place(str(paths[0])).error("it holds no statement of FORTRAN")
    if amend:
        amend(units, problems)
    whole = Whole(rules, explicit_stores, problems, declare)
    units = driver.units(units) if driver else _with_one_main(units, problems)
    routines, refused = _resolved(with_machine_constants(units, sources, whole), whole)
    if driver:
        driver.add_printing(routines[0])
    if rewrite:
        rewrite(routines)
    routines = _analysed(routines, Ranges(rules, most_passes), problems)
    routines += stand_ins(routines, problems, refused)
    options: dict[str, t.Expression] = {"dialect": t.string(rules.spelled)}
    if whole.tests_for_ends:
        options["tests_for_ends"] = t.logical(True)
    return TypedProgram(
        "fortran",
        f"{sources[0].files[0].name}, statement for statement.\n\nDialect: {rules.description}.",
        routines,
        rules,
        options,
        files=[path for source in sources for path in source.files],
        statements=[each.origin for source in sources for each in source.statements],
        warnings=list(problems.warnings),
        cards=tuple(sources[0].data),
    )


def _resolved(units: list[Unit], whole: Whole) -> tuple[list[Routine], dict[str, str]]:
    """The routines, and why each other is left out."""
    statements = [each for unit in units for each in (unit.header, *walk(unit.body))]
    inner = {each.header for each in units if each.host}
    headers = (each for each in statements if isinstance(each, s.Header) and each not in inner)
    whole.defined = {each.name for each in headers if each.kind not in ("PROGRAM", "MODULE")}
    whole.modules = {e.name: e for e in reversed(units) if e.header.kind == "MODULE"}
    names = Counter(each.name for each in units)
    for unit in units:
        if unit.host and (names[unit.name] > 1 or unit.host.header.kind != "MODULE"):
            unit.name = f"{unit.host.name}.{unit.name}"
    whole.defines_files = any(
        isinstance(e, s.Transfer) and e.verb == "DEFINEFILE" for e in statements
    )
    whole.overlays = {e.overlay: e.routine for e in units if e.overlay and not e.routine.is_main}
    for unit in units:
        resolve(unit, whole)
    associate(units, whole)
    for unit in units:
        _check_storage(_own_sizes(unit.routine, whole.dialect), whole.dialect, whole.problems)
    units, refused = set_aside(units, whole.problems)
    whole.defined = set()
    wrappers = [resolve(_wrapper(each), whole) for each in whole.passed.values()]
    return [each.routine for each in units] + wrappers, refused


def _analysed(routines: list[Routine], ranges: Ranges, problems: Problems) -> list[Routine]:
    dialect = ranges.dialect
    _check_storage(_all_sizes(routines, dialect), dialect, problems)
    passes.run(routines, note_usage)
    aliases = link(routines, dialect.copies != "none", problems)
    problems.check()
    passes.run(routines, partial(mark_loops, aliases=aliases))
    trace_lifetimes(routines)
    lowering = partial(lower_loops, ranges=ranges)
    passes.run(routines, ranges.annotate, select_entry, lowering, keep_statics, structure)
    return routines


def _with_one_main(units: list[Unit], problems: Problems) -> list[Unit]:
    others = [each for each in units if each.routine.is_main][1:]
    for other in others:
        problems.warn(other.header.origin, "a second main program is left out")
    kept = [each for each in units if each not in others and each.host not in others]
    if others and problems.errors:
        lines = [{e for unit in some for e in unit.lines()} for some in (units, kept)]
        for line in lines[0] - lines[1]:
            problems.errors.pop(line, None)
    return kept


def _wrapper(symbol: Symbol) -> Unit:
    """A library function as a routine of the program, so that it can be passed like one."""
    name, origin = symbol.name, symbol.origin
    known = INTRINSICS.get(name) or VENDOR_FUNCTIONS[name]
    takes = known.takes if known.takes and known.takes != t.BITS else INTEGER
    gives = known.gives if known.gives and known.gives != t.BITS else takes
    if gives.base == "COMPLEX" and known.function in ("abs", "imag"):
        gives = gives.part
    dummies = ", ".join("WXYZ"[: known.least or known.most])
    lines = [f"{gives} FUNCTION {name}$({dummies})"]
    lines += [f"{takes * 0 if takes == CHARACTER else takes} {dummies}"] * bool(dummies)
    lines += [f"{name}$ = {name}({dummies})", "END"]
    assert origin
    statements = parse(origin.path, [f"      {line}" for line in lines]).statements
    for statement in statements:
        statement.origin = replace(origin)
    return next(units_of(statements, Problems()))


def _own_sizes(routine: Routine, dialect: Dialect) -> Iterator[tuple[Symbol, int]]:
    for symbol in routine.symbols.values():
        if symbol.role == "variable" and not (symbol.is_dummy or symbol.area):
            yield symbol, size_of(symbol, dialect)


def _all_sizes(routines: list[Routine], dialect: Dialect) -> Iterator[tuple[Symbol, int]]:
    """Each COMMON counts once, at its largest."""
    commons: dict[str, int] = {}
    for routine in routines:
        yield from _own_sizes(routine, dialect)
        for area in routine.areas:
            counted = commons.get(area.name, 0) if area.is_common else 0
            yield area.members[0], max(area.size - counted, 0)
            if area.is_common:
                commons[area.name] = max(counted, area.size)


def _check_storage(
    sizes: Iterable[tuple[Symbol, int]], dialect: Dialect, problems: Problems
) -> None:
    total = 0
    for symbol, size in sizes:
        if (total := total + size) > limits.STORAGE_WORDS * dialect.characters:
            cause = f"with {symbol.name}, the storage passes {limits.STORAGE_WORDS:,} words"
            problems.error(symbol.origin, cause)
            return
