"""Writing files whole or not at all."""

import os
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from .errors import Place


def write_file(path: Path, content: str | bytes) -> None:
    """Make the file, or replace it in one step."""
    data = content.encode() if isinstance(content, str) else content
    with _writing(path):
        if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            path.write_bytes(data)
            return
        target = path.resolve()
        scratch = target.with_name(f".{target.name}.{os.getpid()}.part")
        try:
            scratch.write_bytes(data)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)


def create_files(files: Mapping[Path, bytes]) -> None:
    """Make new files and their folders. Any failure, Ctrl-C too, takes back what was made."""
    refuse_existing(*files)
    with ExitStack() as undo:
        for path, content in files.items():
            with _writing(path):
                for folder in reversed(path.parents):
                    if not folder.exists():
                        folder.mkdir()
                        undo.callback(folder.rmdir)
                with path.open("xb") as stream:
                    undo.callback(path.unlink)
                    stream.write(content)
        undo.pop_all()


def refuse_existing(*paths: Path) -> None:
    for path in filter(os.path.lexists, paths):
        raise Place(str(path)).error("exists already, and is never overwritten")


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as cause:
        raise Place(str(path)).error(f"cannot be written: {cause.strerror}") from None
