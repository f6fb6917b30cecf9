"""Creating several files together: all of them or none, and never over another."""

import os
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

from ..errors import Place


def refuse_existing(*paths: Path) -> None:
    for path in filter(os.path.lexists, paths):
        raise Place(str(path)).error("exists already, and is never overwritten")


def create_files(files: Mapping[Path, bytes]) -> None:
    """Make the files and their folders. Any failure, Ctrl-C too, takes back what was made."""
    refuse_existing(*files)
    with ExitStack() as undo:
        for path, content in files.items():
            try:
                for folder in reversed(path.parents):
                    if not folder.exists():
                        folder.mkdir()
                        undo.callback(folder.rmdir)
                with path.open("xb") as stream:
                    undo.callback(path.unlink)
                    stream.write(content)
            except OSError as cause:
                raise Place(str(path)).error(f"cannot be written: {cause.strerror}") from None
        undo.pop_all()
