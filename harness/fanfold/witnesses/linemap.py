"""The line map: which statements of a port stand for which statements of its source."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..cases.collection import Collection
from ..porting.program import Program
from ..porting.statements import Statement
from .ports import port_statements, work_of
from .sources import SourceStatement, Work, read_source


@dataclass(frozen=True)
class Counterparts:
    """Source statements that share their markers, and the port's statements for them."""

    markers: tuple[str, ...]
    source: tuple[SourceStatement, ...]
    port: tuple[Statement, ...]

    @property
    def matters(self) -> bool:
        """Declarations, jumps and dialogue that have no line in the port do not."""
        return bool(self.port) or any(each.work for each in self.source)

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


def pairs(collection: Collection, program: Program[Any]) -> list[Counterparts]:
    """The whole source in its order, beside the port. Empty for a program without a source."""
    port = _by_marker(port_statements(collection, program))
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
        found.append(Counterparts(markers, tuple(group), tuple(beside)))
    return found


def line_map(collection: Collection, program: Program[Any]) -> LineMap:
    """Check that the port has a line for each arithmetic statement, and no stray marker."""
    port = port_statements(collection, program)
    # A routine that two programs share carries the markers of both.
    known: dict[Statement, set[str]] = defaultdict(set)
    for other in collection.programs.values():
        if shared := set(port_statements(collection, other)).intersection(port):
            markers = source_statements(collection, other).keys()
            for statement in shared:
                known[statement].update(markers)
    stray = [
        f"{each.location}: the marker {marker} names no statement of the source"
        for each in port
        for marker in each.markers
        if marker not in known[each] and not marker.startswith("eq.")  # those cite the document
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
        offered = [work for each in by_marker[marker] for work in work_of(each)]
        computing = sum(each.work is Work.COMPUTES for each in wanted)
        short = max(len(wanted) - len(offered), computing - offered.count(Work.COMPUTES))
        if short > missing.get(wanted, 0):
            texts = ", ".join(f"`{each.text}`" for each in wanted)
            which = texts if short == len(wanted) else f"{short} of {texts}"
            missing[wanted] = short
            problems[wanted] = f"{wanted[0].location}: the port has no line for {marker}: {which}"
    covered = max(len(arithmetic) - sum(missing.values()), 0)
    return LineMap(len(arithmetic), covered, tuple(problems.values()))


def _source(collection: Collection, program: Program[Any]) -> list[SourceStatement]:
    return [each for path in source_paths(collection, program) for each in read_source(path)]


def _by_marker(statements: Iterable[Statement]) -> defaultdict[str, list[Statement]]:
    found = defaultdict(list)
    for statement in statements:
        for marker in dict.fromkeys(statement.markers):
            found[marker].append(statement)
    return found
