"""Where records come from and go to: a file on a unit, the printer, or storage."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ....common import limits
from ....common.wording import counted
from ....machines import Machine, Stop
from ...printing.printout import Figure, Printout, Writer
from ..storage import Storage
from .io_errors import (
    BAD_ACTION,
    BAD_OPTION,
    CONFLICT,
    END_OF_FILE,
    END_OF_RECORD,
    LONG_RECORD,
    Trouble,
)
from .output_record import Line
from .tapes import EndMark, Record, Tape


class Device:
    blanks_are_zeros: bool | None = None  # None: as the dialect has it
    record_length: int | None = None
    delim: str | None = None  # what an OPEN has said of the quotes round a listed text

    @property
    def place(self) -> str:
        """The record last read, for a message."""
        raise NotImplementedError

    def read_line(self) -> str:
        raise Trouble(f"{self.place} cannot be read", CONFLICT)

    def leave(self, rest: str) -> None:
        """The next READ goes on with the rest of this line."""
        raise Trouble(f"{self.place} cannot be read without advancing", CONFLICT)

    def write_line(self, line: Line, ends: bool = True) -> None:
        """If it does not end, the next line is joined to it."""
        raise Trouble(f"{self.place} cannot be written", CONFLICT)

    def figure(self, m: Machine, name: str, value: Any, label: str, writer: Writer) -> Figure:
        return Figure(name, value, label, m, writer)


class Printer(Device):
    place = "the printer"

    def __init__(self, out: Printout) -> None:
        self._out = out

    def write_line(self, line: Line, ends: bool = True) -> None:
        self._out.put(line.parts, line.length)
        if ends:
            self._out.end_line()

    def figure(self, m: Machine, name: str, value: Any, label: str, writer: Writer) -> Figure:
        return self._out.figure(name, value, label, writer)


class Messages(Device):
    """Standard error. Its lines are shown beside the printout, as warnings are."""

    place = "standard error"

    def __init__(self, out: Printout) -> None:
        self._out = out

    def write_line(self, line: Line, ends: bool = True) -> None:
        if len(self._out.warnings) < limits.TABLE_ROWS and (text := str(line).strip()):
            self._out.warn(f"the program says: {text}")


@dataclass(eq=False)
class Drive(Device):
    """A unit with a file on it."""

    unit: int
    tape: Tape
    formatted: bool | None = None  # None: no OPEN has said
    blanks_are_zeros: bool | None = None
    record_length: int | None = None
    direct: bool = False
    records_defined: int = 0  # by DEFINE FILE, which also lets a list span records
    position: int = 0  # the number of records before the next
    at_end: bool = False  # the last READ met the end of a file
    advice: str = ""  # on what to do if there is nothing to read
    is_stream: bool = False
    action: str = "READWRITE"
    opened_at: str = ""  # the POSITION of its OPEN, until it is used
    _unended: Line | None = field(default=None, repr=False)
    _unread: str | None = field(default=None, repr=False)

    @property
    def place(self) -> str:
        return f"{self.tape.name}, {'record' if self.direct else 'line'} {self.position}"

    def begin(self, action: str, formatted: bool, rec: int | None, pos: int | None) -> None:
        """Check a READ or a WRITE against the OPEN, and go to where it starts."""
        if action not in self.action:
            raise Trouble(f"unit {self.unit} is open only to {self.action}", BAD_ACTION)
        if self.formatted not in (None, formatted):
            form = "formatted" if self.formatted else "unformatted"
            raise Trouble(f"unit {self.unit} is open for {form} records only", CONFLICT)
        self.opened_at = ""
        if (place := pos if rec is None else rec) is None:
            return
        if not (self.is_stream if rec is None else self.direct):
            access = "stream" if rec is None else "direct"
            raise Trouble(f"unit {self.unit} is not open for {access} access", CONFLICT)
        if +place < 1:
            what = "position" if rec is None else "record"
            raise Trouble(f"there is no {what} {+place}", BAD_OPTION)
        if rec is None and formatted:
            if place > 1:
                raise Stop("POS= is not supported inside of a formatted stream")
            self.rewind()
        self.position = place - 1

    def leave(self, rest: str) -> None:
        self._unread = rest

    def read_line(self) -> str:
        if (rest := self._unread) is not None:
            self._unread = None
            return rest
        record = self._read(formatted=True)
        if isinstance(record, Storage):
            raise Trouble(f"{self.place} is unformatted, and is read with a FORMAT", CONFLICT)
        return "" if record is None else str(record)

    def read_words(self) -> Storage | None:
        record = self._read(formatted=False)
        if record is not None and not isinstance(record, Storage):
            raise Trouble(f"{self.place} is text, and is read without a FORMAT", CONFLICT)
        return record

    def write_line(self, line: Line, ends: bool = True) -> None:
        if self.direct and self.record_length and line.length > self.record_length:
            raise self.too_long()
        if self._unread is not None:  # it goes on where a READ left off
            text, self._unended = str(self.tape.records[self.position - 1]), Line()
            self._unended.write(text[: len(text) - len(self._unread)])
        if self._unended:
            self.tape.cut(self.position - 1)  # while it still has the size that was counted
            self._unended.extend(line)
            line, self.position = self._unended, self.position - 1
        if ends and not self.tape.keeps_figures:
            line.drop_figures()
        self.write(line)
        self._unended = None if ends or self.direct else line

    def write(self, record: Record) -> None:
        if self.direct:
            self.tape.load(isinstance(record, Line))
        else:
            self.tape.cut(self.position)
        self.tape.store(self.position, record, self.unit)
        self._go_to(self.position + 1)

    def end_file(self) -> None:
        self._check_records("ENDFILE")
        self.write(EndMark())

    def too_long(self) -> Trouble:
        cause = f"a record of {self.tape.name} is longer than its RECL of {self.record_length}"
        return Trouble(cause, LONG_RECORD)

    def rewind(self) -> None:
        self._go_to(0)

    def backspace(self) -> None:
        """The end of a file counts as a record, whether or not ENDFILE wrote it."""
        self._check_records("BACKSPACE")
        self.position = min(self.position, len(self.tape.records))  # another unit may have cut it
        marked = self.position and isinstance(self.tape.records[self.position - 1], EndMark)
        self._go_to(max(self.position - bool(marked or not self.at_end), 0))

    def _check_records(self, statement: str) -> None:
        if self.tape.is_stream:
            raise Stop(f"{statement} is not supported for an unformatted stream")

    def _go_to(self, position: int) -> None:
        self.position, self.at_end, self.opened_at = position, False, ""
        self._unended = self._unread = None

    def _read(self, formatted: bool) -> Record:
        self.tape.load(formatted)
        self._unended, records = None, self.tape.records
        if self.position < len(records):
            record = records[self.position]
            self.position += 1
            self.at_end = isinstance(record, EndMark)
            if not self.at_end:
                return record
            raise Trouble(f"the end of a file was read on unit {self.unit}", END_OF_FILE)
        if self.direct:
            if self.position >= self.records_defined:
                raise Trouble(f"{self.tape.name} has no record {self.position + 1}", CONFLICT)
            self.position += 1
            return None
        self.at_end = True
        if not records:
            raise Trouble(f"there is nothing to read on unit {self.unit}{self.advice}", END_OF_FILE)
        count = counted(len(records), "line" if formatted else "record")
        raise Trouble(f"the READ goes past the end of {self.tape.name} ({count})", END_OF_FILE)


class TextRecords(Device):
    """An internal file that is only a value, and has no storage to write in."""

    place = "an internal file"

    def __init__(self, records: Sequence[str], blanks_are_zeros: bool | None = False) -> None:
        self._records, self.blanks_are_zeros = iter(records), blanks_are_zeros

    def read_line(self) -> str:
        if (record := next(self._records, None)) is None:
            raise Trouble("the READ goes past the end of its internal file", END_OF_FILE)
        return record


@dataclass(eq=False)
class InternalFile(Device):
    """Records of one length in storage."""

    name: str
    storage: Storage
    addresses: range
    length: int
    blanks_are_zeros: bool | None = False
    _done: int = 0

    @property
    def place(self) -> str:
        return f"the text in {self.name}"

    def read_line(self) -> str:
        return self.storage.text(self._next("READ"), self.length)

    def write_line(self, line: Line, ends: bool = True) -> None:
        text = str(line)
        if len(text) > self.length:
            room = counted(self.length, "character")
            raise Trouble(
                f"{len(text)} characters are written in {self.name}, which has {room}",
                END_OF_RECORD,
            )
        self.storage.store_text(self._next("WRITE"), text.ljust(self.length))

    def _next(self, statement: str) -> int:
        if self._done == len(self.addresses):
            raise Trouble(f"the {statement} goes past the end of {self.name}", END_OF_FILE)
        self._done += 1
        return self.addresses[self._done - 1]
