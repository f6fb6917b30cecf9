"""The statements of a FORTRAN or BASIC source, each with the markers by which a port names it.

A source that cites a printed listing (in columns 73-80, or in a trailing ' comment) goes by its
citations. One that cites nothing goes by its own line numbers, or labels and offsets.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from pathlib import Path

from ..errors import Place
from ..inputs import TextFile

FORTRAN, BASIC = "FORTRAN", "BASIC"
_LANGUAGES = {".f": FORTRAN, ".for": FORTRAN, ".ftn": FORTRAN, ".f77": FORTRAN, ".bas": BASIC}


class Work(IntEnum):
    """How much arithmetic a statement holds. Any but NONE must have a line in the port."""

    NONE = 0  # declarations, jumps, loop heads, plain copies, plain input and output
    CONSTANT = 1  # sets a variable to a number
    COMPUTES = 2  # an operator, a library function or a test of numbers


@dataclass(frozen=True)
class SourceStatement:
    text: str
    path: Path
    line: int
    markers: tuple[str, ...]
    work: Work

    @property
    def location(self) -> str:
        return f"{self.path.parent.name}/{self.path.name}:{self.line}"

    def to_json(self) -> dict[str, object]:
        return {
            "source": self.location,
            "markers": list(self.markers),
            "text": self.text,
            "arithmetic": bool(self.work),
        }


def language_of(path: Path) -> str:
    if path.suffix.lower() not in _LANGUAGES:
        names = ", ".join(_LANGUAGES)
        raise Place(str(path)).error(f"a source is fixed-form FORTRAN or BASIC, ending in {names}")
    return _LANGUAGES[path.suffix.lower()]


def read_source(path: Path) -> list[SourceStatement]:
    parse = _fortran if language_of(path) == FORTRAN else _basic
    found = list(parse(path, TextFile.read(path)))
    if any(cited for _, cited in found):
        return [replace(statement, markers=cited) for statement, cited in found]
    return [statement for statement, _ in found]


_Cited = tuple[SourceStatement, tuple[str, ...]]

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[ED][-+]?\d+)?[#!%]?"
_CONSTANT = re.compile(rf"[-+]?{_NUMBER}")
_FUNCTION = re.compile(
    r"(?<![A-Z0-9])(?:FN\w+[#!%]?|[AD]?LOG(?:10)?|[DI]?ABS|D?(?:EXP|SQRT?|A?SIN|A?COS|A?TANH?|ATAN2"
    r"|SINH|COSH|SIGN)|ATN|SGN|FIX|[AC]?INT|[AD]?MOD|[AD]?M(?:AX|IN)[01])\("
)
_SUBSCRIPT = re.compile(r"[A-Z][A-Z0-9]*[#!%$]?\([^()]*\)")


def _computes(expression: str) -> bool:
    """Whether text without strings holds an operator or a function, outside of subscripts."""
    expression = expression.replace(" ", "")
    if _FUNCTION.search(expression):
        return True
    # A conversion looks like an array element, but what it encloses counts.
    expression = re.sub(r"CDBL|CSNG|DBLE|SNGL|D?FLOAT|IFIX", "", expression)
    return bool(re.search(r"[-+*/^\\]", _CONSTANT_ALONE.sub("", _SUBSCRIPT.sub("X", expression))))


_CONSTANT_ALONE = re.compile(rf"(?:^|(?<=[,;]))[-+]?{_NUMBER}(?=$|[,;])")


def _assignment(value: str) -> Work:
    if _CONSTANT.fullmatch(value.replace(" ", "")):
        return Work.CONSTANT
    return Work.COMPUTES if _computes(value) else Work.NONE


# FORTRAN. An eight-digit field in columns 73-80 is a card's sequence number, not a citation.

_CITATION = re.compile(r"(?!\d{8})\d+(?:\+\d+)?")
_ROUTINE = re.compile(r"(?:SUBROUTINE|[A-Z*0-9]*?FUNCTION)([A-Z][A-Z0-9]*)(?:\([^=]*\))?")
_DECLARATION = re.compile(
    r"(?![A-Z0-9]*(?:\(.*\))?=)(?:PROGRAM|IMPLICIT|DIMENSION|COMMON|EQUIVALENCE|EXTERNAL|DATA"
    r"|REAL|INTEGER|DOUBLE|LOGICAL|COMPLEX|CHARACTER)"
)
_ASSIGNMENT = re.compile(r"[A-Z][A-Z0-9]*(?:\([^=]*\))?=(.*)")
_DO = re.compile(r"DO\d*,?[A-Z][A-Z0-9]*=[^(,]*(?:\(.*\))?[^(,]*,[^)]*(?:\(.*\))?")


def _fortran(path: Path, file: TextFile) -> Iterator[_Cited]:
    prefix, label, offset = "", "0", 0
    for line, own_label, text, citations in _fortran_statements(file):
        code = re.sub(r"'[^']*'|\"[^\"]*\"|\s", "", text).upper()
        if own_label:
            label, offset = own_label, 0
        elif label != "0" or not _DECLARATION.match(code):  # 0+1 is the first that is executed
            offset += 1
        if routine := _ROUTINE.fullmatch(code):
            prefix, label, offset = f"{routine[1]} ", "0", 0
        own = f"{prefix}{label}+{offset}" if offset else prefix + label
        shown = f"{own_label} {text}".strip()
        statement = SourceStatement(shown, path, line, (own,), _fortran_work(code))
        yield statement, tuple(prefix + each for each in citations)
        if code == "END":
            prefix, label, offset = "", "0", 0


def _fortran_statements(file: TextFile) -> list[tuple[int, str, str, list[str]]]:
    """Line, label, text and citations, with continuation cards joined."""
    statements: list[tuple[int, str, str, list[str]]] = []
    for line, card in enumerate(file.lines, 1):
        card = re.sub(r"^(\d{0,5}) *\t([1-9]?)", lambda tab: f"{tab[1]:5}{tab[2]:1}", card)
        if card[:1] in "Cc*" or card[:72].strip()[:1] in ("", "!"):
            continue
        text = " ".join(re.sub(r"![^'\"]*$", "", card[6:72]).split())
        citations = [card[72:].strip()] if _CITATION.fullmatch(card[72:].strip()) else []
        if card[5:6].strip(" 0") and statements:
            first, label, start, cited = statements.pop()
            statements.append((first, label, f"{start} {text}", cited + citations))
        elif (label := card[:5].replace(" ", "")) and not label.isdecimal():
            raise file.place(line).error("columns 1-5 of fixed-form FORTRAN hold only a label")
        else:
            statements.append((line, label.lstrip("0"), text, citations))
    return statements


def _fortran_work(code: str) -> Work:
    if code.startswith("FORMAT(") or _DO.fullmatch(code):
        return Work.NONE
    if code.startswith(("IF(", "ELSEIF(")):
        return Work.COMPUTES
    if assignment := _ASSIGNMENT.fullmatch(code):
        return _assignment(assignment[1])
    if rest := re.fullmatch(r"(?:CALL\w+|WRITE\([^)]*\)|PRINT(?:\*|\d*))(.*)", code):
        return Work.COMPUTES if _computes(rest[1]) else Work.NONE
    return Work.NONE


# BASIC. THEN and ELSE part statements as a colon does.

_PIECE = re.compile(
    r"\"[^\"]*\"?|'.*|\bREM\b.*|\bDATA\b(?:\"[^\"]*\"|[^:])*|:|\bTHEN\b|\bELSE\b|.", re.I
)
_COMMENT_CITATION = re.compile(r"'\s*(\d+(?:, \d+)*)(?::.*)?")


def numbered_lines(file: TextFile) -> Iterator[tuple[int, int, str]]:
    """Each line of BASIC: its line in the file, its own number, and the rest."""
    for line, text in enumerate(file.lines, 1):
        if numbered := re.fullmatch(r"\s*(\d{1,5})(?!\d)(.*)", text):
            yield line, int(numbered[1]), numbered[2].rstrip()
        elif text.strip():
            raise file.place(line).error("a line of BASIC starts with its number")


def _basic(path: Path, file: TextFile) -> Iterator[_Cited]:
    for line, number, code in numbered_lines(file):
        parts, cited = [""], tuple[str, ...]()
        for piece in _PIECE.findall(code):
            if citation := _COMMENT_CITATION.fullmatch(piece):
                cited = tuple(citation[1].split(", "))
            elif piece.upper() in (":", "THEN", "ELSE"):
                parts[-1] += piece * (piece.upper() == "THEN")
                parts.append(f"{piece} " * (piece.upper() == "ELSE"))
            elif not piece.upper().startswith(("'", "REM")):
                parts[-1] += piece
        for part in filter(None, (re.sub(r"^(ELSE) +", r"\1 ", each.strip()) for each in parts)):
            work = _basic_work(re.sub(r"\"[^\"]*\"?", "$", part).upper().removeprefix("ELSE "))
            yield SourceStatement(part, path, line, (str(number),), work), cited


def _basic_work(code: str) -> Work:
    if re.match(r"IF\b|WHILE\b", code):
        return Work.NONE if "$" in code else Work.COMPUTES
    if re.match(r"FOR\b|DATA\b", code):
        return Work.NONE
    if printed := re.match(r"(?:L?PRINT|WRITE)\b(.*)", code):
        numbers = [item for item in re.split(r"[;,](?![^(]*\))", printed[1]) if "$" not in item]
        return Work.COMPUTES if any(map(_computes, numbers)) else Work.NONE
    target, equals, value = code.partition("=")
    return _assignment(value) if equals and "$" not in target else Work.NONE
