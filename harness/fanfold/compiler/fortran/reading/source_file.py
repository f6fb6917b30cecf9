"""A file as parsed statements, in whatever form it was saved."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from ....common import limits
from ....common.errors import Place
from ....runtime.fortran.dialects import DIALECTS, Dialect
from ...languages import FORTRAN, FREE_SUFFIXES, held_sources
from ...problems import Problems
from ...source_text import source_lines
from .card_edges import COLUMNS
from .compiler_listing import is_mostly_numbered, margins, without_margin
from .deck_parser import FREE_FORM, parse_deck
from .deck_parser import Source as Source
from .fixed_form import cards_of, straightened
from .included_files import IncludedFiles
from .job_deck import is_end
from .vendor_marks import vendor_hint

_PRINTER_COLUMNS = 132
_OLDER_PUNCH = str.maketrans("%<#@&", "()='+")  # cards of the 026 keypunch, read as the 029's
_SHIFTED_END = re.compile(r" {0,5}END\b", re.I)
_FREE_MARK = re.compile(r"::|& *$")
_SHELL_ARCHIVE = re.compile(r"(?:sed|cat) .*<< ?['\\\"]?\w")


def read_all(paths: Sequence[Path], dialect: Dialect) -> list[Source]:
    """One for each file, and for each source in an archive."""
    sources = []
    for path in paths:
        own, archive = held_sources(path, FORTRAN)
        for member, data in own.items():
            sources.append(source := _best_reading(member, data, archive, dialect))
            source.files[0] = path  # a collection keeps the archive, and not its members
    control = [card for source in sources for card in source.control]
    code = [card for source in sources for card in source.code]
    if hint := vendor_hint(control, code, dialect.name):
        sources[0].problems.warnings = {hint: None} | sources[0].problems.warnings
    return sources


def parse(path: Path, lines: Sequence[str], columns: int = COLUMNS) -> Source:
    """Statements that the compiler has written itself."""
    files = IncludedFiles(path, {}, Problems())
    return parse_deck(cards_of(path, lines), files, DIALECTS["gfortran"], columns)


def _best_reading(
    path: Path, data: bytes, archive: Mapping[Path, bytes], dialect: Dialect
) -> Source:
    """A file that makes sense only in another form is read in that one."""
    warnings: dict[str, None] = {}
    lines = source_lines(data, str(path), warnings)

    def parsed(lines: Sequence[str], columns: int) -> Source:
        files = IncludedFiles(path, archive, Problems())
        files.problems.warnings |= warnings
        return parse_deck(cards_of(path, lines), files, dialect, columns)

    columns = limits.LINE_LENGTH if dialect.wide else COLUMNS
    is_free = path.suffix.lower() in FREE_SUFFIXES
    source = parsed(lines, FREE_FORM if is_free else columns)
    if source.statements and not source.problems.errors:
        return source
    forms = [(lines, columns, "")] if is_free else _other_forms(lines, columns)
    for other_lines, other_columns, remark in forms:
        other = parsed(other_lines, other_columns)
        errors = len(source.problems.errors)
        # In fixed form, most lines of a free source pass for comments or for job control.
        is_whole = not is_free or 5 * len(other.statements) >= 4 * (len(source.statements) - errors)
        if other.statements and is_whole and 10 * len(other.problems.errors) < max(errors, 1):
            other.problems.warnings |= {f"{path}: {remark}": None} if remark else {}
            return other
    if not is_free and (cause := _unreadable_form(lines)):
        raise Place(str(path)).error(cause)
    return source


def _other_forms(lines: Sequence[str], columns: int) -> Iterator[tuple[Sequence[str], int, str]]:
    """Each with its last column, and a warning if it leaves something out."""
    if any(line[columns:].strip() or line.startswith("#") for line in lines):  # a macro grows
        yield lines, max(columns, _PRINTER_COLUMNS), ""
    if any(map(_FREE_MARK.search, lines)):
        yield lines, FREE_FORM, ""
    if any("%" in line for line in lines):
        yield [line.translate(_OLDER_PUNCH) for line in lines], columns, ""
    for width in margins(lines):
        remark = (
            f"this is read as a compiler's listing, without its margin of {width} columns, "
            "its headings, and what follows each END"
        )
        yield list(without_margin(lines, width)), columns, remark


def _unreadable_form(lines: Sequence[str]) -> str | None:
    """One cause, where each line would be an error of its own."""
    if any(map(_SHELL_ARCHIVE.match, lines)):
        return "this is a shell archive (shar); unpack it first, with `unshar`"
    if is_mostly_numbered(lines):
        return (
            "this looks like a listing, with numbers in its margin, and its cards cannot be told "
            "from the rest; delete its margin and headings, so that statements start in column 7"
        )
    if any(map(_SHIFTED_END.match, lines)) and not any(map(is_end, map(straightened, lines))):
        return (
            "its statements start before column 7, so it has lost its leading blanks or is in "
            "free form; put labels in columns 1-5, and statements from column 7, or name it .f90"
        )
    return None
