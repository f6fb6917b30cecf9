"""The line map: which statements of a port stand for which statements of its source."""

import ast
import inspect
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..cases.collection import Collection
from ..porting.program import Program
from ..porting.statements import Statement, statements_of
from .sources import SourceStatement, Work, read_source

__all__ = ["LineMap", "Pair", "SourceStatement", "line_map", "pairs", "source_statements"]

# Calls that only convert, store or print what they are given.
_CARRIERS = {"single", "double", "real", "int", "map", "append", "write", "line", "record"}


@dataclass(frozen=True)
class Pair:
    """Source statements that share their markers, and the port's statements for them."""

    markers: tuple[str, ...]
    source: tuple[SourceStatement, ...]
    port: tuple[Statement, ...]

    def to_json(self) -> dict[str, Any]:
        return {
            "markers": list(self.markers),
            "source": [each.to_json() for each in self.source],
            "port": [each.to_json() for each in self.port],
        }


@dataclass(frozen=True)
class LineMap:
    arithmetic: int  # statements of the source
    covered: int
    problems: tuple[str, ...]

    @property
    def ok(self) -> bool:
        return not self.problems

    def to_json(self) -> dict[str, Any]:
        return {"ok": self.ok, **vars(self)}


def source_paths(collection: Collection, program: Program[Any]) -> list[Path]:
    return [collection.root / "legacy" / name for name in program.sources]


def source_statements(
    collection: Collection, program: Program[Any]
) -> dict[str, list[SourceStatement]]:
    """The source's statements under each marker. Empty for a program without a source."""
    found = defaultdict(list)
    for statement in _source(collection, program):
        for marker in statement.markers:
            found[marker].append(statement)
    return dict(found)


def pairs(collection: Collection, program: Program[Any]) -> list[Pair]:
    """The whole source in its order, beside the port. Empty for a program without a source."""
    port = _by_marker(port_statements(program))
    groups: list[list[SourceStatement]] = []
    for statement in _source(collection, program):
        if groups and groups[-1][-1].markers == statement.markers:
            groups[-1].append(statement)
        else:
            groups.append([statement])
    found = []
    for group in groups:
        markers = group[0].markers
        beside = dict.fromkeys(each for marker in markers for each in port[marker])
        found.append(Pair(markers, tuple(group), tuple(beside)))
    return found


def line_map(collection: Collection, program: Program[Any]) -> LineMap:
    """Check that the port has a line for each arithmetic statement, and no stray marker."""
    port = port_statements(program)
    # A module that two programs share carries the markers of both.
    known: dict[Path, set[str]] = defaultdict(set)
    for other in collection.programs.values():
        if shared := _modules(other) & _modules(program):
            markers = source_statements(collection, other).keys()
            for path in shared:
                known[path].update(markers)
    stray = [
        f"{each.location}: the marker {marker} names no statement of the source"
        for each in port
        for marker in each.markers
        if marker not in known[each.path]
    ]
    found = coverage(_source(collection, program), port)
    return LineMap(found.arithmetic, found.covered, (*found.problems, *stray))


def coverage(source: list[SourceStatement], port: Iterable[Statement]) -> LineMap:
    """Under each marker the port needs as many statements as the source, computing or not."""
    arithmetic = [each for each in source if each.work]
    problems: dict[tuple[SourceStatement, ...], str] = {
        (each,): f"{each.location}: `{each.text}` cites no printed statement"
        for each in arithmetic
        if not each.markers
    }
    missing = dict.fromkeys(problems, 1)
    by_marker = _by_marker(port)
    for marker in dict.fromkeys(marker for each in arithmetic for marker in each.markers):
        wanted = tuple(each for each in arithmetic if marker in each.markers)
        offered = [work for each in by_marker[marker] for work in _work(each)]
        computing = sum(each.work is Work.COMPUTES for each in wanted)
        short = max(len(wanted) - len(offered), computing - offered.count(Work.COMPUTES))
        if short > 0:
            texts = ", ".join(f"`{each.text}`" for each in wanted)
            which = texts if short == len(wanted) else f"{short} of {texts}"
            missing[wanted] = short
            problems[wanted] = f"{wanted[0].location}: the port has no line for {marker}: {which}"
    covered = max(len(arithmetic) - sum(missing.values()), 0)
    return LineMap(len(arithmetic), covered, tuple(problems.values()))


def port_statements(program: Program[Any]) -> list[Statement]:
    """The marked statements of the program's modules."""
    return [
        statement
        for path in sorted(_modules(program))
        for line, statement in sorted(statements_of(path).items())
        if statement.markers and line == statement.line
    ]


def _source(collection: Collection, program: Program[Any]) -> list[SourceStatement]:
    return [each for path in source_paths(collection, program) for each in read_source(path)]


def _by_marker(statements: Iterable[Statement]) -> defaultdict[str, list[Statement]]:
    found = defaultdict(list)
    for statement in statements:
        for marker in dict.fromkeys(statement.markers):
            found[marker].append(statement)
    return found


def _modules(program: Program[Any]) -> set[Path]:
    """The module that runs the program, and all that it reaches by relative imports."""
    pending = [Path(inspect.getfile(inspect.unwrap(getattr(program.run, "func", program.run))))]
    found: set[Path] = set()
    while pending:
        if (path := pending.pop()) in found or not path.is_file():
            continue
        found.add(path)
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.level:
                home = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
                pending += [home / f"{alias.name}.py" for alias in node.names]
                pending.append(home / "__init__.py" if home.is_dir() else home.with_suffix(".py"))
    return found


def _work(statement: Statement) -> list[Work]:
    """What a port's statement offers: `a = b = 0` and `a, b = x, y + 1` stand for two each."""
    try:
        (node,) = ast.parse(statement.code).body
    except (SyntaxError, ValueError):  # the head of an `if` or a loop
        return [Work.COMPUTES]
    values: list[ast.AST] = [node]
    if isinstance(node, ast.Assign):
        values = list(node.value.elts) if isinstance(node.value, ast.Tuple) else [node.value]
        first = node.targets[0]
        if isinstance(first, ast.Tuple) and len(values) == 1:
            values *= len(first.elts)
        values *= len(node.targets)
    return [Work.COMPUTES if _computes(value) else Work.CONSTANT for value in values]


def _computes(node: ast.AST) -> bool:
    if isinstance(node, ast.Subscript):
        return _computes(node.value)
    if isinstance(node, ast.Call):
        name = getattr(node.func, "attr", getattr(node.func, "id", ""))
        if name not in _CARRIERS:
            return True
    if isinstance(node, ast.BinOp | ast.UnaryOp | ast.AugAssign | ast.Compare | ast.IfExp):
        return True
    return any(map(_computes, ast.iter_child_nodes(node)))
