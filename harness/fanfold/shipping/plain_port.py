"""Record the original, make the package, hold one to the other, and write it."""

import ast
import keyword
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Unpack

from ..collection.cases.subject import SourceOptions
from ..common.atomic_files import create_files, refuse_existing
from ..common.errors import InputError, Place
from ..common.wording import listed
from ..compiler.fortran.call_driver import entry_named
from ..compiler.fortran.machine_constants import NAMES
from ..compiler.languages import BASIC
from ..compiler.loading import Source
from ..compiler.plain.package import needed_by
from ..compiler.plain.plain_modules import Modules, modules_of
from ..compiler.typed.program import Routine, Symbol, TypedProgram
from ..runtime.jobs.call_depth import deep_calls
from .measuring import Measured
from .original_results import Original
from .package_files import files_round
from .replaying import statements_of

_NOT_FOR_A_PACKAGE = {*keyword.kwlist, *sys.stdlib_module_names, "numpy", "numba", "pytest"}
_NOT_FOR_A_PACKAGE |= {"test", "tests", "fanfold", "replaying", "conftest"}
_REPLACED = (
    "The machine constants of {} are bit patterns. As with --dialect constants, every such "
    "routine is replaced by one that gives those of a double."
)


@dataclass(frozen=True)
class PlainPort:
    package: str
    machine: str
    files: list[str]
    tests: int
    statements: int
    statements_reached: int
    differences: list[str]
    notes: list[str]

    @property
    def ok(self) -> bool:
        return bool(self.tests) and not self.differences


def port_plain(
    source: Path,
    file: Path | None,
    output: Path,
    *,
    machine: str = "float64",
    routines: Sequence[str] = (),
    name: str | None = None,
    **options: Unpack[SourceOptions],
) -> PlainPort:
    """`routines` are to be ported alone. Each may have ranges of arguments, as for `record`."""
    if machine not in ("float64", "ieee"):
        raise InputError(f"a plain port computes as float64 or ieee, and not as {machine}")
    given = Source.of(source, options.get("link") or (), options.get("dialect"))
    package = _package_name(given, name)
    refuse_existing(*(output / each for each in (package, "pyproject.toml", "README.md", "tests")))
    program = given.draft(machine)
    replaced = _made_of_bits(program) if machine == "float64" else []
    if replaced:
        options["dialect"] = f"{given.dialect_on(machine)},constants"
        program = (given := replace(given, dialect=options["dialect"])).draft(machine)
    kept = _routines(given, program, routines)
    with deep_calls():
        modules = modules_of(program, kept, machine == "ieee")
    original = Original(given, program, file, machine, options)
    original.notes += [_REPLACED.format(listed(replaced))] * bool(replaced)
    original.record(kept, routines)
    with deep_calls():
        found = original.measure(modules)
        if found.differences:
            with suppress(InputError):
                careful = modules_of(program, kept, machine == "ieee", careful=True)
                if len((better := original.measure(careful)).differences) < len(found.differences):
                    modules, found = careful, better
                    original.notes.append(
                        "The plainest form differed, so a more general one is used."
                    )
        precision = original.precision(modules, found.cases)
    original.notes += _untested(modules, found)
    statements = statements_of(modules.texts["routines.py"], found.reached)
    precision += f" {original.notes[0]}" if replaced else ""
    facts = {"machine": machine, "precision": precision, "makes_up": original.makes_up}
    files = files_round(package, modules, found, statements, **facts)
    create_files({output / path: text.encode() for path, text in files.items()})
    counts = len(found.cases), len(statements), sum(statements.values())
    return PlainPort(
        package,
        machine,
        sorted(files),
        *counts,
        found.differences,
        list(dict.fromkeys(original.notes)),
    )


def _made_of_bits(program: TypedProgram) -> list[str]:
    """Routines of machine constants that lay integers over reals, which float64 cannot run."""
    own = (each for each in program.routines if NAMES.fullmatch(each.name))
    return [each.name for each in own if any(map(_holds_bits, each.symbols.values()))]


def _holds_bits(symbol: Symbol) -> bool:
    """MINPACK's has the EQUIVALENCE too, and may leave its integers alone."""
    is_laid_over = symbol.type.base == "INTEGER" and symbol.area and not symbol.in_common
    return bool(is_laid_over and (symbol.is_used or symbol.has_data))


def _untested(modules: Modules, found: Measured) -> list[str]:
    """No call of these was kept, and no test reaches them through another."""
    functions = [
        e for e in ast.parse(modules.texts["routines.py"]).body if isinstance(e, ast.FunctionDef)
    ]
    lines = {
        each.name: range(each.body[0].lineno, (each.end_lineno or 0) + 1) for each in functions
    }
    names = [name for name, own in lines.items() if found.reached.isdisjoint(own)]
    return [f"No test reaches {listed(names)}."] * bool(names and found.cases)


def _package_name(source: Source, name: str | None) -> str:
    if name is not None:
        if not re.fullmatch(r"[a-z](\w*[a-z0-9])?", name, re.A) or name in _NOT_FOR_A_PACKAGE:
            raise InputError(f"--name {name}: a package needs a free name that Python can import")
        return name
    stem = source.name.replace("-", "_")
    return stem if stem[0].isalpha() and stem not in _NOT_FOR_A_PACKAGE else f"port_{stem}"


def _routines(source: Source, program: TypedProgram, named: Sequence[str]) -> list[Routine]:
    if named and source.language is BASIC:
        raise Place(str(source.path)).error("BASIC has no routines for --routine")
    entries = [entry_named(each.partition("(")[0].strip(), program) for each in named]
    if source.language is BASIC:
        return program.routines
    everything = [e.entries[0] for e in program.routines if e.kind in ("main", "procedure")]
    if not everything:
        raise Place(str(source.path)).error("holds no routine to port")
    return needed_by(entries or everything, program)
