"""Writing a file whole or not at all."""

import os
from pathlib import Path

from .errors import Place


def write_file(path: Path, content: str | bytes, *, overwrite: bool = True) -> None:
    if not overwrite and os.path.lexists(path):
        raise Place(str(path)).error("exists already, and is never overwritten")
    data = content.encode() if isinstance(content, str) else content
    try:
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
    except OSError as cause:
        raise Place(str(path)).error(f"cannot be written: {cause.strerror}") from None


def refuse_to_overwrite(source: Path | None, *targets: Path | None) -> None:
    for target in targets:
        if source and target and target.resolve() == source.resolve():
            raise Place(str(target)).error("is the input, and would be lost; choose another name")
