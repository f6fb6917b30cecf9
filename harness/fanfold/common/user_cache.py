"""Translations and machine code from earlier runs, in the user's cache folder.

An entry is named for all that it was made from, and begins with a digest of that and of itself. One
that is damaged is made again. A folder that others could write to is not used, since this is code.
"""

import hashlib
import os
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

MOST_BYTES = 200_000_000
_DIGEST = 32  # bytes


def cached(recipe: str, make: Callable[[], bytes]) -> bytes:
    if (code := fetch(recipe)) is None:
        store(recipe, code := make())
    return code


def fetch(recipe: str) -> bytes | None:
    if (folder := _folder()) is None:
        return None
    key = _key(recipe)
    entry = folder / f"{key.hex()}.code"
    with suppress(OSError):
        if entry.is_file() and _is_private(entry) and entry.stat().st_size <= MOST_BYTES:
            content = entry.read_bytes()
            if content[:_DIGEST] == _seal(key, code := content[_DIGEST:]):
                with suppress(OSError):
                    os.utime(entry)
                return code
    return None


def store(recipe: str, code: bytes) -> None:
    if folder := _folder():
        key = _key(recipe)
        with suppress(OSError):
            _save(folder / f"{key.hex()}.code", _seal(key, code) + code)
            _trim(folder)


def _key(recipe: str) -> bytes:
    return hashlib.sha256(recipe.encode(errors="surrogatepass")).digest()


def _seal(key: bytes, code: bytes) -> bytes:
    return hashlib.sha256(key + code).digest()


def _folder() -> Path | None:
    usual = {"darwin": "~/Library/Caches", "win32": os.environ.get("LOCALAPPDATA", "")}
    base = os.environ.get("XDG_CACHE_HOME") or usual.get(sys.platform, "~/.cache")
    with suppress(OSError, RuntimeError):
        if (folder := Path(base).expanduser() / "fanfold").is_absolute():
            folder.mkdir(0o700, parents=True, exist_ok=True)
            return folder if _is_private(folder) else None
    return None


def _is_private(path: Path) -> bool:
    if sys.platform == "win32":
        return True
    status = path.stat()
    return status.st_uid == os.getuid() and not status.st_mode & 0o022


def _save(entry: Path, content: bytes) -> None:
    """Whole or not at all. What an interruption leaves is trimmed like any entry."""
    handle, name = tempfile.mkstemp(".code", dir=entry.parent)
    with os.fdopen(handle, "wb") as stream:
        stream.write(content)
    Path(name).replace(entry)


def _trim(folder: Path) -> None:
    """Those that were used last stay."""
    entries, total = [(each.stat(), each) for each in folder.glob("*.code")], 0
    for status, entry in sorted(entries, key=lambda each: -each[0].st_mtime):
        if (total := total + status.st_size) > MOST_BYTES:
            entry.unlink()
