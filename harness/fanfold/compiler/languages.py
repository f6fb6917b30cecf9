"""Which files are sources, and of which language."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType

from ..common.errors import InputError, Place
from ..common.wording import listed
from ..inputs.text_file import decoded, read_bytes
from .archives import is_archive, unpacked
from .source_bytes import read_source
from .source_text import refuse_other_kinds
from .statements import SourceStatement


@dataclass(frozen=True)
class Language:
    name: str
    suffixes: tuple[str, ...]
    machine: str  # on which a source runs if none is named

    @property
    def front_end(self) -> ModuleType:
        return import_module(f"{__package__}.{self.name.lower()}")


FREE_SUFFIXES = (".f90", ".f95", ".f03", ".f08")
_FIXED_SUFFIXES = (".f", ".for", ".ftn", ".f77", ".f66", ".f4", ".fort", ".fpp")
FORTRAN = Language("FORTRAN", _FIXED_SUFFIXES + FREE_SUFFIXES, "ieee")
BASIC = Language("BASIC", (".bas",), "mbf")

_BY_SUFFIX = {suffix: each for each in (FORTRAN, BASIC) for suffix in each.suffixes}
_EITHER = ".src"
_SAMPLE = 1_000_000
_TOKENISED = (b"\xff", b"\xfe")  # the second is protected, too
_BASIC_LINE = re.compile(
    r" *\d+ *(?:'|\?|(?:REM|PRINT|LPRINT|FOR|NEXT|IF|GO ?TO|GOSUB|DIM|DEF|INPUT|READ|DATA|LET|END"
    r"|CLS|RETURN|STOP|WHILE|ON)|[A-Z][\w.]*[$%!#]?(?:\(.*\))? *=)",
    re.I,
)
_FORTRAN_LINE = re.compile(
    r"(?:[ \d]{5}[ 0]|[ \d]{0,5}\t)\s*(?:E *N *D\s*$|STOP\b|CONTINUE\b|RETURN\b|CALL |GO ?TO ?\d"
    r"|(?:FORMAT|WRITE|READ|IF) *\(|(?:PROGRAM|SUBROUTINE|DIMENSION|COMMON|PRINT)\b|DO ?\d)",
    re.I,
)
_LISTED_END = re.compile(
    r"\f?(?:[01]? *ISN *|[ 0]+)\d+\W?\s{7,}END\b", re.I
)  # after a listing's margin


def has_source_suffix(path: Path) -> bool:
    return path.suffix.lower() in (*_BY_SUFFIX, _EITHER)


def language_of(path: Path) -> Language:
    """By the suffix in any case, or else by what the file holds."""
    if language := _BY_SUFFIX.get(suffix := path.suffix.lower()):
        return language
    place = Place(str(path))
    if is_archive(start := _start_of(path)):
        files = unpacked(path, read_bytes(path))
        return _among(path, "archive", sorted(files), files.__getitem__)[0]
    refuse_other_kinds(start, place)
    if language := _by_content(start) or (FORTRAN if suffix == _EITHER else None):
        return language
    raise place.error(
        "this looks like neither fixed-form FORTRAN nor BASIC; "
        "if it is one of them, give it the suffix .f or .bas, or .f90 for free form"
    )


def read_statements(path: Path, dialect: str = "") -> list[SourceStatement]:
    if language_of(path) is BASIC:
        statements: list[SourceStatement] = BASIC.front_end.read_statements(path)
    else:
        statements = FORTRAN.front_end.read_statements(path, dialect)
    return statements


def held_sources(path: Path, language: Language) -> tuple[dict[Path, bytes], dict[Path, bytes]]:
    """The sources that a file is or holds; and, if it is an archive, all that it holds."""
    if not is_archive(data := read_source(path)):
        return {path: data}, {}
    files = unpacked(path, data)
    found, sources = _among(path, "archive", sorted(files), files.__getitem__)
    if found is not language:
        raise Place(str(path)).error(f"this archive holds {found.name}, and not {language.name}")
    return {each: files[each] for each in sources}, files


def source_files(paths: Iterable[Path]) -> tuple[Language, list[Path]]:
    """The first path decides the language. A folder stands for the sources in it."""
    first, *others = paths
    files = _in_folder(first) if _is_folder(first) else [first]
    language = language_of(files[0])
    for path in others:
        for each in _in_folder(path) if _is_folder(path) else [path]:
            if _BY_SUFFIX.get(each.suffix.lower(), language) is not language:
                raise Place(str(each)).error(f"is not {language.name}, as {files[0].name} is")
            files.append(each)
    distinct = {file.resolve(): file for file in reversed(files)}
    return language, [file for file in dict.fromkeys(files) if distinct[file.resolve()] == file]


def _is_folder(path: Path) -> bool:
    try:
        if path.exists():
            return path.is_dir()
    except OSError as error:
        raise Place(str(path)).error(f"cannot be read: {error.strerror}") from None
    raise Place(str(path)).error("there is no such file")


def _in_folder(folder: Path) -> list[Path]:
    try:
        files = sorted(each for each in folder.iterdir() if each.is_file())
    except OSError as error:
        raise Place(str(folder)).error(f"cannot be read: {error.strerror}") from None
    return _among(folder, "folder", files, _start_of)[1]


def _among(
    holder: Path, kind: str, files: Sequence[Path], read: Callable[[Path], bytes]
) -> tuple[Language, list[Path]]:
    """Those with a source's suffix; if there are none, those that look like sources."""
    place, files = Place(str(holder)), [each for each in files if not each.name.startswith(".")]
    found = {p: _BY_SUFFIX[p.suffix.lower()] for p in files if p.suffix.lower() in _BY_SUFFIX}
    found = found or {
        p: _by_content(read(p)) or FORTRAN for p in files if p.suffix.lower() == _EITHER
    }
    found = found or {
        p: language
        for p in files
        if not has_source_suffix(p) and (language := _by_content(read(p)))
    }
    if not found:
        raise place.error(f"this {kind} holds no FORTRAN or BASIC source")
    cure = "name" if kind == "folder" else "unpack it, and name"
    language, *others = set(found.values())
    if others:
        raise place.error(f"this {kind} holds both FORTRAN and BASIC; {cure} a file")
    if language is BASIC and len(found) > 1:
        names = listed([each.name for each in found])
        raise place.error(f"holds several BASIC programs; {cure} one: {names}")
    return language, list(found)


def _start_of(path: Path) -> bytes:
    try:
        if not path.is_file():  # a pipe could not be read again
            return b""
        with path.open("rb") as stream:
            return stream.read(_SAMPLE)
    except OSError as error:
        raise Place(str(path)).error(f"the file cannot be read: {error.strerror}") from None


def _by_content(data: bytes) -> Language | None:
    if is_archive(data):
        return None
    wide = data.startswith((b"\xff\xfe", b"\xfe\xff"))
    if data[:1] in _TOKENISED and data[:3] != b"\xff\xd8\xff" and not wide:  # nor a JPEG
        return BASIC
    try:
        text = decoded(data[:_SAMPLE], Place("")).removeprefix("\ufeff")
    except InputError:
        return None
    lines = [line for line in re.split(r"[\r\n]", text) if line.strip(" \t\0\x1a")]
    fortran = sum(bool(_FORTRAN_LINE.match(line[:72])) for line in lines)
    numbered = sum(line.lstrip()[:1].isdigit() for line in lines)
    basic = sum(bool(_BASIC_LINE.match(line[:255])) for line in lines)
    is_listing = any(map(_LISTED_END.match, lines))
    if numbered > 0.8 * len(lines) and 2 * basic > numbered and not is_listing:
        return BASIC
    return FORTRAN if fortran or is_listing else None
