"""The one way by which a front end reads a file, so that texts can stand in, and reads be noted."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from ..common.inert_names import KEPT
from ..inputs.text_file import read_bytes

Reads = dict[Path, bytes | None]  # None for a file that was sought, and is not there

_edited: ContextVar[Mapping[Path, bytes | None]] = ContextVar("edited sources")
_reads: ContextVar[Reads] = ContextVar("sources read")


def read_source(path: Path) -> bytes:
    if (data := _edited.get({}).get(path)) is None:
        data = read_bytes(path)
    _reads.get({})[path] = data
    return data


def is_there(path: Path) -> bool:
    edited = _edited.get({})
    if not (found := edited[path] is not None if path in edited else path.is_file()):
        _reads.get({})[path] = None
    return found


def files_like(pattern: Path) -> list[Path]:
    """Those of its folder that match `*.suffix`, in any case. Their names count as a read."""
    if (names := _edited.get({}).get(pattern)) is None:
        ends = pattern.suffix, pattern.suffix + KEPT
        found = (each for each in pattern.parent.iterdir() if each.name.lower().endswith(ends))
        names = b"/".join(sorted(os.fsencode(each.name) for each in found))
    _reads.get({})[pattern] = names
    return [pattern.parent / os.fsdecode(each) for each in names.split(b"/") if each]


def read_again(paths: Iterable[Path]) -> Reads:
    """What the same reads give now."""
    with noting_reads(reads := Reads()):
        for path in paths:
            if path.stem == "*":
                files_like(path)
            elif is_there(path):
                read_source(path)
    return reads


@contextmanager
def as_edited(texts: Mapping[Path, bytes | None]) -> Iterator[None]:
    """Within it, these stand for what the files hold."""
    token = _edited.set({**_edited.get({}), **texts})
    try:
        yield
    finally:
        _edited.reset(token)


@contextmanager
def noting_reads(reads: Reads) -> Iterator[None]:
    token = _reads.set(reads)
    try:
        yield
    finally:
        _reads.reset(token)
