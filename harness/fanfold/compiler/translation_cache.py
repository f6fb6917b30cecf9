"""A long FORTRAN source's translation, kept in the user's cache for the next run of that text."""

import hashlib
import marshal
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import CodeType
from typing import NamedTuple

from ..common import user_cache
from ..common.errors import InputError
from .source_bytes import Reads, noting_reads, read_again, read_source
from .statements import SourceStatement, Work
from .typed.nodes import Origin

LEAST_BYTES = 10_000  # a shorter source is translated about as soon as its entry is found
_path = cache(Path)


class Bytecode(NamedTuple):
    """All that a run in Python needs of a translation."""

    code: CodeType
    origins: list[Origin]  # by line
    statements: int
    warnings: tuple[str, ...]
    cards: tuple[str, ...]


def is_worth_keeping(files: Sequence[Path]) -> bool:
    """A pipe is not, since it can be read only once."""
    try:
        return all(map(Path.is_file, files)) and sum(e.stat().st_size for e in files) > LEAST_BYTES
    except OSError:
        return False


def kept(
    options: str, files: Sequence[Path], translate: Callable[[], Bytecode], reads: Reads
) -> Bytecode:
    """`reads` gets the files that the translation is of, included ones too.

    An entry lists each file that was sought, so a new one that would now be included spoils it.
    """
    texts = [(str(each), _digest(read_source(each))) for each in files]
    recipe = repr((_version(), options, texts))
    if entry := user_cache.fetch(recipe):
        digests, code, origins, *rest = marshal.loads(entry)
        with suppress(InputError, OSError):
            if _digests(found := read_again(map(Path, digests))) == digests:
                reads |= found
                return Bytecode(code, [each and _unpacked(*each) for each in origins], *rest)
    with noting_reads(reads):
        made = translate()
    origins = [each and _packed(each) for each in made.origins]
    with suppress(ValueError):  # code that nests too deeply to be written
        user_cache.store(recipe, marshal.dumps((_digests(reads), made.code, origins, *made[2:])))
    return made


def _packed(each: SourceStatement) -> tuple[object, ...]:
    return each.text, str(each.path), each.line, each.markers, int(each.work)


def _unpacked(
    text: str, path: str, line: int, markers: tuple[str, ...], work: int
) -> SourceStatement:
    return SourceStatement(text, _path(path), line, markers, Work(work))


def _digests(reads: Reads) -> dict[str, bytes | None]:
    return {str(path): None if data is None else _digest(data) for path, data in reads.items()}


def _digest(data: bytes) -> bytes:
    return hashlib.sha256(data).digest()


@cache
def _version() -> str:
    """Of Python and of this package's own files, which can change while its number stays."""
    package = Path(__file__).parents[1]
    stamps = [(e.name, (s := e.stat()).st_mtime_ns, s.st_size) for e in package.rglob("*.py")]
    return repr((sys.version, sys.flags.optimize, package, sorted(stamps)))
