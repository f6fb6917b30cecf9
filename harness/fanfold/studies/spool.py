"""Lines of text that may be too many for memory. They go to a temporary file, a batch at a time."""

import tempfile
from collections.abc import Iterator
from itertools import pairwise
from typing import Self

from ..common.errors import InputError

_BATCH = 10_000  # lines
_BYTES_IN_MEMORY = 30_000_000


class Batches:
    """Save all the batches, and then read them in either direction."""

    def __init__(self, bytes_in_memory: int = _BYTES_IN_MEMORY) -> None:
        self._offsets = [0]
        self._file = tempfile.SpooledTemporaryFile(bytes_in_memory, buffering=0)  # noqa: SIM115

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, cause: BaseException | None, traceback: object) -> None:
        self._file.close()
        if isinstance(cause, _Full):
            raise InputError(
                f"the record of the run cannot be kept in {tempfile.gettempdir()}: {cause}; "
                "set TMPDIR to a folder with more room"
            ) from None

    def save(self, data: memoryview) -> None:
        self._offsets.append(self._offsets[-1] + len(data))
        try:
            while data:
                data = data[self._file.write(data) :]
        except OSError as cause:
            raise _Full(cause.strerror) from None

    def forward(self) -> Iterator[bytes]:
        return (self._read(start, end) for start, end in pairwise(self._offsets))

    def backward(self) -> Iterator[bytes]:
        return (self._read(start, end) for end, start in pairwise(reversed(self._offsets)))

    def _read(self, start: int, end: int) -> bytes:
        self._file.seek(start)
        return self._file.read(end - start)


class Spool(Batches):
    """Write all the lines, and then read them in either direction."""

    def __init__(self) -> None:
        super().__init__()
        self.count = 0
        self._batch: list[str] = []

    def append(self, line: str) -> int:
        """Returns the line's number, counted from 1."""
        self._batch.append(line)
        self.count = count = self.count + 1
        if not count % _BATCH:
            batch, self._batch = self._batch, []
            self.save(memoryview("\n".join(batch).encode()))
        return count

    def __iter__(self) -> Iterator[str]:
        for batch in self.forward():
            yield from batch.decode().split("\n")
        yield from self._batch

    def __reversed__(self) -> Iterator[str]:
        yield from reversed(self._batch)
        for batch in self.backward():
            yield from reversed(batch.decode().split("\n"))


class _Full(BaseException):
    """Passes through the run, which would take an InputError for the port's own refusal."""
