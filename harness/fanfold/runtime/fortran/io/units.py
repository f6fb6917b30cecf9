"""Which file is on which unit: OPEN, CLOSE, INQUIRE, and the units that need no OPEN."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Any

from ....common import limits
from ....inputs import TextFile
from ....machines import Stop
from ...jobs.file_access import FileRefused, Files, Folder
from ...printing.printout import Figure, Printout
from ..word_codec import Codec
from .inquiry import facts_of, facts_of_no_unit
from .io_errors import (
    BAD_OPTION,
    BAD_UNIT,
    CONFLICT,
    FILE_EXISTS,
    NO_SUCH_FILE,
    NOT_ALLOWED,
    Trouble,
)
from .output_record import Line
from .record_devices import Device, Drive, Messages, Printer
from .tapes import EndMark, Tape

PUNCH = 7
_FIRST_NEW_UNIT = -10  # as in gfortran, which counts down from there

# Names of the terminal and the printer under DOS, DEC's systems and Unix.
_CONSOLE = re.compile(
    r"(CON|PRN|LPT1?|LP|TTY?|TI|CDR|SYS\$(IN|OUT)PUT):?|/DEV/(TTY|STDIN|STDOUT)", re.IGNORECASE
)
_CHOICES = {
    "status": ("UNKNOWN", "OLD", "NEW", "SCRATCH", "REPLACE"),
    "access": ("SEQUENTIAL", "DIRECT", "APPEND", "SEQIN", "SEQOUT", "SEQINOUT", "RANDOM", "STREAM"),
    "form": ("FORMATTED", "UNFORMATTED", "PRINT", "BINARY"),
    "blank": ("NULL", "ZERO"),
    "action": ("READWRITE", "READ", "WRITE"),
    "position": ("ASIS", "REWIND", "APPEND"),
    "delim": ("NONE", "APOSTROPHE", "QUOTE"),
}


@dataclass(frozen=True)
class Inputs:
    """What every run of one job starts from: its cards, and the files that it may reach."""

    cards: TextFile = field(default_factory=lambda: TextFile.of(""))
    folder: Folder = field(default_factory=Folder)


class Units:
    def __init__(self, codec: Codec, inputs: Inputs, out: Printout) -> None:
        self._codec, self._out, self._habits = codec, out, codec.dialect.habits
        self._files = Files(inputs.folder, out)
        self._folder = inputs.folder
        self._consoles = {n for n, name in inputs.folder.names.items() if _CONSOLE.fullmatch(name)}
        self._tapes: dict[Path, Tape] = {}
        self._drives: dict[int, Drive] = {}
        self._readers, self._printers = set(self._habits.readers), set(self._habits.printers)
        self._standard = {5, 6}  # with those that the program has used as reader or printer
        for units in (self._readers, self._printers, self._standard):
            units |= self._consoles
        self.printer = Printer(out)
        deck = Tape(self._files, codec, None, inputs.cards.name)
        deck.hold(inputs.cards.lines)
        self.cards = Drive(5, deck, advice="; give the data as a file after the source")

    # Finding a unit's device

    def for_reading(self, unit: int | str, formatted: bool) -> Device:
        if unit == "*" and not (self._habits.star_is_a_unit or self._gives(5)):
            return self.cards
        number = self.number(unit, 5)
        if formatted and number in self._readers and not self._has_file(number):
            self._standard.add(number)
            return self.cards
        drive = self.drive(number)
        if (tape := drive.tape).incidental:
            if tape.written:  # it was a scratch tape after all
                tape.discard()
            elif formatted and self._takes_the_cards(drive):
                self._out.warn(f"unit {number} has no file, so it reads {self.cards.tape.name}")
                del self._drives[number]
                self._readers.add(number)
                return self.for_reading(number, formatted)
        return drive

    def for_writing(self, unit: int | str, formatted: bool) -> Device:
        if unit == "*" and not (self._habits.star_is_a_unit or self._gives(6)):
            return self.printer
        number = self.number(unit, 6)
        if formatted and not self._has_file(number):
            if number in self._printers or unit == "*":
                self._standard.add(number)
                return self.printer
            if number == self._habits.messages:
                return Messages(self._out)
        return self.drive(number)

    def for_moving(self, unit: int | str) -> Drive | None:
        """None for the printer, which cannot be wound back."""
        number = self.number(unit, 5)
        if number in self._standard and not self._has_file(number):
            return self.cards if number in self._readers else None
        return self.drive(number)

    def drive(self, number: int) -> Drive:
        if number not in self._drives:
            self._mount(Drive(number, self._tape(None, number)))
            self._drives[number].advice = f"; give it a file with --unit {number}=FILE"
        return self._drives[number]

    def number(self, unit: int | str, star: int) -> int:
        if isinstance(unit, str):
            return star if unit == "*" else PUNCH
        if (number := +unit) < 0 and number not in self._drives:
            raise Trouble(f"there is no unit {number}", BAD_UNIT)
        return number

    def new_number(self) -> int:
        """For NEWUNIT=."""
        return next(each for each in count(_FIRST_NEW_UNIT, -1) if each not in self._drives)

    def connect(self, files: Mapping[int, str]) -> None:
        for number, name in files.items():
            if name in ("INPUT", "OUTPUT"):
                self._standard.add(number)
                self._readers.discard(number)
                (self._readers if name == "INPUT" else self._printers).add(number)

    def is_connected(self, number: int) -> bool:
        return self._has_file(number) or number in (*self._standard, self._habits.messages)

    def _gives(self, number: int | None) -> bool:
        """Whether the user gave a unit its file."""
        return self._folder.gives(number) and number not in self._consoles

    def _has_file(self, number: int) -> bool:
        return number in self._drives or self._gives(number)

    def _takes_the_cards(self, drive: Drive) -> bool:
        """Installations chose their own unit for the reader, so the first to be read is it."""
        untouched = self.cards.tape.records and not self.cards.position
        return bool(untouched) and not self._exists(drive.tape)

    def _mount(self, drive: Drive) -> None:
        if len(self._drives) >= limits.UNITS:
            raise Stop(f"the run has used {limits.UNITS:,} units")
        self._drives[drive.unit] = drive

    def _tape(self, name: str | None, number: int | None) -> Tape:
        with self._refusals():
            path = self._files.path(name or f"fort.{number}", number)
        named = name is not None or self._gives(number)
        if path not in self._tapes:
            self._tapes[path] = Tape(self._files, self._codec, path, path.name, not named)
        return self._tapes[path]

    def _exists(self, tape: Tape) -> bool:
        if tape.path is None or tape.written or tape.created:
            return True
        with self._refusals():
            return self._files.exists(tape.path)

    @contextmanager
    def _refusals(self) -> Iterator[None]:
        try:
            yield
        except FileRefused as refusal:
            raise Trouble(str(refusal), NOT_ALLOWED) from None

    # The statements

    def open(self, number: int, words: dict[str, Any], checked: bool) -> None:
        """`checked`: the program has ERR= or IOSTAT=, and may be asking if the file exists."""
        status, access, form, blank, action, position, delim = (_choice(words, e) for e in _CHOICES)
        name = words.get("file") or None
        console = _CONSOLE.fullmatch(words.get("device") or name or "")
        if number in self._consoles or (console and not self._gives(number)):
            self._drives.pop(number, None)
            for units in (self._readers, self._printers, self._standard):
                units.add(number)
            return
        zeros, direct = blank == "ZERO", access in ("DIRECT", "RANDOM")
        present = self._drives.get(number)
        standard = number in self._standard and not self._has_file(number)
        if standard and name is None and status != "SCRATCH" and not direct:
            if blank and number in self._readers:
                self.cards.blanks_are_zeros = zeros
            if delim and number in self._printers:
                self.printer.delim = delim
            return
        if status == "SCRATCH" and not self._gives(number):
            tape = Tape(self._files, self._codec, None, f"the scratch file on unit {number}")
        else:
            tape = present.tape if present and name is None else self._tape(name, number)
        if present and present.tape is tape and present.formatted is not None:
            present.blanks_are_zeros = zeros if blank else present.blanks_are_zeros
            present.delim = delim or present.delim
            if position == "REWIND":
                present.rewind()
            return
        length = words.get("recl")
        if direct and (length is None or length <= 0):
            raise Trouble(f"direct access to unit {number} needs a positive RECL", BAD_OPTION)
        self._check_status(tape, number, status, checked)
        formatted = form in ("FORMATTED", "PRINT") if form else not direct and access != "STREAM"
        tape.take_as(is_stream=access == "STREAM" and not formatted)
        drive = Drive(number, tape, formatted, zeros, length, direct, is_stream=access == "STREAM")
        drive.action, drive.delim = action or "READWRITE", delim
        drive.opened_at = "APPEND" if access == "APPEND" else position or "ASIS"
        tape.record_length, tape.created = length if direct else None, True
        self._mount(drive)
        if drive.opened_at == "APPEND":
            tape.load(formatted)
            drive.position = tape.end

    def _check_status(self, tape: Tape, number: int, status: str | None, checked: bool) -> None:
        given, exists = self._gives(number), self._exists(tape)
        if status == "OLD" and not exists:
            advice = f" beside the program or its input; name it with --unit {number}=FILE"
            raise Trouble(f"there is no file {tape.name}{'' if given else advice}", NO_SUCH_FILE)
        if status == "NEW" and checked and not given and exists:
            raise Trouble(f"{tape.name} exists already", FILE_EXISTS)
        if status in ("NEW", "REPLACE"):
            tape.cut(0)
            if given:  # though it stay empty, or an earlier run's results would pass for this one's
                tape.keep(number)

    def define(self, number: int, records: int, length: int, formatted: bool | None) -> None:
        tape = self._tape(None, number)
        tape.record_length = length
        self._mount(Drive(number, tape, formatted, None, length, True, records))

    def close(self, number: int, status: str | None) -> None:
        if status not in (None, "KEEP", "DELETE", "SAVE", "PRINT"):
            raise Trouble(f"CLOSE has no STATUS {status}", BAD_OPTION)
        if (drive := self._drives.pop(number, None)) is None:
            return
        tape = drive.tape
        if status == "DELETE" or tape.path is None:
            tape.cut(0)
            tape.discard()
            self._tapes.pop(tape.path or Path(), None)
        elif tape.records and isinstance(tape.records[-1], EndMark):
            tape.cut(len(tape.records) - 1)

    def inquire(self, number: int | None, name: str | None, sizes: bool) -> dict[str, Any]:
        """`sizes` asks for SIZE and POS too, which take all of a file to work out."""
        drive: Drive | None
        if name is not None:
            try:
                tape = self._tape(name, None) if name else None
                exists = tape is not None and self._exists(tape)
            except Trouble as refusal:
                self._out.warn(str(refusal))
                tape, exists = None, False
            drive = next((each for each in self._drives.values() if each.tape is tape), None)
        elif number is None:
            raise Trouble("INQUIRE needs a unit or a file", CONFLICT)
        else:
            drive = self._drives.get(number)
            exists, tape = number >= 0 or bool(drive), drive.tape if drive else None
            if drive is None and number in (*self._standard, self._habits.messages):
                drive = self._standard_drive(number)
        facts = facts_of(drive) if drive else facts_of_no_unit(name, exists)
        if sizes:
            facts["size"] = tape.size() if tape and exists else -1
            facts["pos"] = drive.tape.size(drive.position) + 1 if drive and drive.is_stream else -1
        return {"exist": exists} | facts

    def _standard_drive(self, number: int) -> Drive:
        reads = number in self._readers
        name = "stdin" if reads else "stderr" if number == self._habits.messages else "stdout"
        tape = Tape(self._files, self._codec, Path(name), name)
        return Drive(number, tape, action="READ" if reads else "WRITE", opened_at="ASIS")

    def finish(self) -> None:
        """The values in a file that will be saved are figures of the run, like those printed."""
        for path in self._out.files:
            for record in self._tapes[path].records:
                for part in record.parts if isinstance(record, Line) else ():
                    if isinstance(part, Figure) and self._out.has_room_for_figures:
                        self._out.figure(part.name, part.value, part.field, part.writer)


def _choice(words: dict[str, Any], word: str) -> str | None:
    if not (given := (words.get(word) or "").upper()):
        return None
    if given not in _CHOICES[word]:
        raise Trouble(f"OPEN has no {word.upper()} {given}", BAD_OPTION)
    return given
