"""A file's records in memory, and their form on disk, which is gfortran's."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal, cast

from ....machines import Stop
from ...jobs.file_access import Files
from ..alphabets import Alphabet
from ..io_dialect import END_CARD
from ..storage import Storage
from ..word_codec import Codec
from .io_errors import SHORT_RECORD, Trouble
from .output_record import Line


class EndMark:
    """What ENDFILE writes. A tape may go on after it."""


Record = str | Line | Storage | EndMark | None  # None: a direct record that was never written

# A record counts for more than its bytes, since it takes more in memory.
_OVERHEAD = 100  # for a record, and for each piece of a formatted one
_WEIGHT = 4  # of each byte of an unformatted one


class Tape:
    """Any file. One on disk is read when the program first shows what kind it takes it for."""

    def __init__(
        self, files: Files, codec: Codec, path: Path | None, name: str, incidental: bool = False
    ) -> None:
        self.path = path  # None: a scratch file
        self.name = name
        self.incidental = incidental  # neither the user nor the program named it
        self.records: list[Record] = []
        self.record_length: int | None = None  # of a file for direct access
        self.is_stream = False  # unformatted, with no records; it is held as one
        self.created = self.written = False  # by an OPEN, and by a WRITE, of this run
        self.keeps_figures = files.keeps_figures
        self._files, self._codec = files, codec
        self._loaded = path is None
        self._unparted: bytes | None = None  # what it held when it was opened as another kind

    def load(self, formatted: bool) -> None:
        if (data := self._unparted) is not None:
            self.records, self._unparted = self._records_in(data, formatted), None
            self._files.grow(sum(map(_cost, self.records)))
        if self._loaded or self.path is None:
            return
        if formatted and not self.record_length:
            file = self._files.text(self.path)
            self.hold(file.lines if file else ())
        else:
            self.records = self._records_in(self._files.read(self.path) or b"", formatted)
        self._loaded = True

    def take_as(self, is_stream: bool) -> None:
        """A file that this run has used may be opened again with records, or without them."""
        if is_stream != self.is_stream and self.records:
            data = self._content()
            self.cut(0)
            self._unparted = data
        self.is_stream = is_stream

    def _records_in(self, data: bytes, formatted: bool) -> list[Record]:
        if length := self.record_length:
            pieces = [data[at : at + length] for at in range(0, len(data), length)]
        elif formatted:
            pieces = data.splitlines()
        else:
            pieces = [data] if self.is_stream else self._between_markers(data)
        return [each.decode("latin-1") if formatted else self._words(each) for each in pieces]

    @property
    def end(self) -> int:
        """The position after all that has been loaded or written."""
        return self.stream().size if self.is_stream else len(self.records)

    def size(self, position: int | None = None) -> int:
        """In bytes: of the whole, or of what lies before a position."""
        if position is not None:
            return position if self.is_stream else len(self._content(position))
        if self.path and not self.written and (self.records or not self._loaded):
            return len(self._files.read(self.path) or b"")
        return len(self._content())

    def stream(self) -> Storage:
        self.load(formatted=False)
        self.records = self.records or [Storage(self._codec)]
        return cast(Storage, self.records[0])

    def stream_for_writing(self, start: int, end: int, unit: int) -> Storage:
        """With room up to `end`, and zeros in any gap before `start`."""
        size = (whole := self.stream()).size
        self._files.grow(_WEIGHT * max(end - size, 0))
        self.store(0, whole, unit)
        whole.extend_to(end)
        if start > size:
            whole.store_text(size, "\0" * (start - size))
        return whole

    def hold(self, lines: Sequence[str]) -> None:
        if self._codec.dialect.habits.reads_end_cards:
            self.records = [EndMark() if END_CARD.fullmatch(line) else line for line in lines]
        else:
            self.records = list(lines)

    def cut(self, position: int) -> None:
        """Drop the records from here on, as writing does on a tape."""
        self._loaded, self._unparted = True, None
        if position < len(self.records):
            self._files.grow(-sum(map(_cost, self.records[position:])))
            del self.records[position:]

    def store(self, position: int, record: Record, unit: int) -> None:
        records = self.records
        if position < len(records):
            self._files.grow(_cost(record) - _cost(records[position]))
            records[position] = record
        else:
            gap = position - len(records)
            self._files.grow(_cost(record) + gap * (_OVERHEAD + (self.record_length or 0)))
            records += [None] * gap + [record]
        if not self.written:
            self.written = True
            if isinstance(record, Line) or not self.incidental:
                self.keep(unit)

    def keep(self, unit: int) -> None:
        """It will be saved as it stands at the end of the run."""
        if self.path:
            self._files.write(self.path, self._content, unit, self.incidental)

    def discard(self) -> None:
        """It will not be saved."""
        if self.path:
            self._files.delete(self.path)

    def _content(self, count: int | None = None) -> bytes:
        if self._unparted is not None and count is None:
            return self._unparted
        pieces = []
        for record in self.records[:count]:
            if isinstance(record, str | Line):
                text = str(record)
                if self.record_length:
                    pieces.append(text.ljust(self.record_length).encode("latin-1", "replace"))
                else:
                    pieces.append(f"{text}\n".encode(errors="replace"))
            elif self.record_length:
                data = self._bytes(record) if isinstance(record, Storage) else b""
                pieces.append(data.ljust(self.record_length, b"\0"))
            elif isinstance(record, Storage):
                marker = b"" if self.is_stream else record.size.to_bytes(4, self._order)
                pieces += [marker, self._bytes(record), marker]
        return b"".join(pieces)

    @property
    def _order(self) -> Literal["little", "big"]:
        return "little" if self._codec.dialect.little_endian else "big"

    def _alphabet(self) -> Alphabet:
        alphabet = self._codec.dialect.alphabet
        if alphabet.bits != 8:
            raise Stop(f"{self.name} is unformatted, and this dialect's words are not whole bytes")
        return alphabet

    def _bytes(self, record: Storage) -> bytes:
        return bytes(map(self._alphabet().code, record.text(0, record.size)))

    def _words(self, data: bytes) -> Storage:
        record, characters = Storage(self._codec, len(data)), self._alphabet().characters
        record.store_text(0, "".join([characters[byte] for byte in data]))
        return record

    def _between_markers(self, data: bytes) -> list[bytes]:
        pieces, at = [], 0
        while at < len(data):
            marker = data[at : at + 4]
            end = at + 4 + int.from_bytes(marker, self._order)
            if data[end : end + 4] != marker:
                raise Trouble(f"{self.name} is not a file of unformatted records", SHORT_RECORD)
            pieces.append(data[at + 4 : end])
            at = end + 4
        return pieces


def _cost(record: Record) -> int:
    if isinstance(record, Line):
        return _OVERHEAD * (1 + len(record.parts)) + record.length
    return _OVERHEAD + (_WEIGHT * record.size if isinstance(record, Storage) else 0)
