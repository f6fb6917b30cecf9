"""The input and output statements, as methods of a run."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from ....machines import Stop
from ...jobs.steps import current_steps
from ...printing.printout import Printout
from ..arrays import Array
from ..types import Type
from ..word_codec import Codec
from .formatted_input import FormattedInput
from .formatted_output import FormattedOutput
from .held_formats import format_of
from .io_errors import BAD_UNIT, CONFLICT, END_OF_FILE, NOT_ALLOWED, Trouble
from .io_lists import Context, Input, Output, values_in
from .listed_input import ListedInput
from .listed_output import ListedOutput
from .namelist import Namelist, NamelistInput
from .namelist_output import NamelistOutput
from .record_devices import Device, Drive, InternalFile, TextRecords
from .unformatted import StreamInput, StreamOutput, UnformattedInput, UnformattedOutput
from .units import Inputs, Units
from .with_blocks import Block

_TEXT_WORDS = {"file", "status", "access", "form", "blank", "position", "device", "dispose"}
_TEXT_WORDS |= {"action", "delim"}
_SYNONYMS = {"name": "file", "type": "status", "recordsize": "recl", "disp": "dispose"}  # DEC's


class InputOutput:
    """`end` and `err` say that the program catches that trouble. Otherwise it stops the run.

    A unit is a number, "*", "punch", an internal file or a `buffer`. A format is a Format, text,
    an array that holds text, "*", a Namelist, or None for an unformatted record.
    """

    def __init__(self, codec: Codec, inputs: Inputs, out: Printout) -> None:
        out.exact = True
        self.status = 0  # IOSTAT of the last statement
        self._cause = ""  # of that status
        self._context = Context(codec, out)
        self._units = Units(codec, inputs, out)
        self._steps = current_steps()
        self._tests_for_ends = False
        self._untested_ends: set[Device] = set()

    @property
    def ended(self) -> bool:
        return self.status == END_OF_FILE

    @property
    def failed(self) -> bool:
        return self.status not in (0, END_OF_FILE)

    def status_text(self) -> str:
        """For IOMSG=."""
        return self._cause

    def characters_read(self) -> int:
        """For SIZE=."""
        return self._context.characters_read

    # READ and WRITE

    def write(
        self,
        unit: Any,
        format: Any,
        names: str = "",
        *values: Any,
        rec: int | None = None,
        err: bool = False,
        advance: str = "YES",
        pos: int | None = None,
    ) -> None:
        with self.writing(unit, format, rec=rec, err=err, advance=advance, pos=pos) as record:
            record.put(names, *values)

    def read(
        self,
        unit: Any,
        format: Any,
        *items: Type | Array,
        old: Sequence[Any] = (),
        rec: int | None = None,
        end: bool = False,
        err: bool = False,
        advance: str = "YES",
        pos: int | None = None,
    ) -> list[Any]:
        """A value for each type, which is the one in `old` if none was read. Arrays are filled."""
        types = [item for item in items if isinstance(item, Type)]
        values, done = [*old, *[None] * (len(types) - len(old))], 0
        block = self.reading(unit, format, rec=rec, end=end, err=err, advance=advance, pos=pos)
        with block as record:
            for item in items:
                if isinstance(item, Type):
                    values[done] = record.take(item, values[done])
                    done += 1
                else:
                    record.fill(item)
        for n in range(max(done, len(old)), len(types)):
            values[n] = self._context.codec.unset("an item that was not read", types[n])
        return values

    def writing(
        self,
        unit: Any,
        format: Any,
        *,
        rec: int | None = None,
        err: bool = False,
        advance: str = "YES",
        pos: int | None = None,
    ) -> Block[Output]:
        def start() -> Output:
            output = self._output(self._device(unit, "WRITE", format, rec, pos), format, err)
            if isinstance(output, FormattedOutput) and _is_no(advance):
                output.advances = False
            return output

        return Block(start, partial(self._settle, err, err))

    def reading(
        self,
        unit: Any,
        format: Any,
        *,
        rec: int | None = None,
        end: bool = False,
        err: bool = False,
        advance: str = "YES",
        pos: int | None = None,
    ) -> Block[Input]:
        def start() -> Input:
            self._context.characters_read = 0
            record = self._input(self._device(unit, "READ", format, rec, pos), format, err)
            if isinstance(record, FormattedInput) and _is_no(advance):
                record.advances = False
            return record

        def settle(trouble: Trouble | None) -> bool:
            caught = self._settle(end, err, trouble)
            if self.ended and not caught and self._tests_for_ends and _is_external(unit):
                drive = self._units.for_reading(unit, format is not None)
                caught = drive not in self._untested_ends
                self._untested_ends.add(drive)
            return caught

        return Block(start, settle)

    def buffer(self, count: int, holder: Any) -> Device:
        """The unit of ENCODE and DECODE: records of `count` characters, each from a new word."""
        count, codec = +count, self._context.codec
        if count <= 0:
            raise Stop(f"ENCODE or DECODE is given {count} characters")
        step = -(-count // codec.dialect.characters) * codec.dialect.characters
        if isinstance(holder, Array):
            length = min(count, holder.storage.size - holder.address)
            addresses = range(holder.address, holder.storage.size - length + 1, step)
            return InternalFile(holder.name, holder.storage, addresses, length, None)
        text = "".join(map(codec.to_text, values_in(holder)))
        return TextRecords([text[at : at + count] for at in range(0, len(text), step)], None)

    def _output(self, device: Device, format: Any, checked: bool) -> Output:
        context = self._context
        if not isinstance(device, InternalFile):
            self._steps.writing()
        if format is None:
            assert isinstance(device, Drive)
            kind = StreamOutput if device.is_stream else UnformattedOutput
            return kind(context, device, checked)
        if isinstance(format, Namelist):
            output = NamelistOutput(context, device, checked)
            output.write(format)
            return output
        if isinstance(format, str) and format == "*":
            return ListedOutput(context, device, checked)
        return FormattedOutput(context, device, checked, format_of(format, self._context.codec))

    def _input(self, device: Device, format: Any, checked: bool) -> Input:
        context = self._context
        if isinstance(device, Drive):
            self._steps.progressing()
        if format is None:
            assert isinstance(device, Drive)
            kind = StreamInput if device.is_stream else UnformattedInput
            return kind(context, device, checked)
        if isinstance(format, Namelist):
            record = NamelistInput(context, device, checked)
            record.read(format)
            return record
        if isinstance(format, str) and format == "*":
            return ListedInput(context, device, checked)
        return FormattedInput(context, device, checked, format_of(format, context.codec))

    def _device(
        self, unit: Any, action: str, format: Any, rec: int | None, pos: int | None
    ) -> Device:
        formatted = format is not None
        if _is_external(unit):
            find = self._units.for_reading if action == "READ" else self._units.for_writing
            device = find(unit, formatted)
        elif isinstance(unit, Array):
            size = unit.type.size
            last = (
                unit.address + size * unit.size
                if unit.size != 1 or not unit.bounds
                else unit.storage.size
            )
            addresses = range(unit.address, last - size + 1, size) if size else range(1)
            device = InternalFile(unit.name, unit.storage, addresses, size)
        else:
            device = TextRecords([unit]) if isinstance(unit, str) else unit
        if isinstance(device, Drive):
            device.begin(action, formatted, rec, pos)
        elif not (formatted and rec is pos is None):
            raise Trouble(f"{device.place} takes only formatted records, in order", CONFLICT)
        return device

    # Files

    def new_unit(self) -> int:
        return self._units.new_number()

    def open(self, unit: int, *, err: bool = False, new: bool = False, **words: Any) -> None:
        """A `new` unit is one that `new_unit` has given."""
        with self._catching(err):
            self._units.open(+unit if new else self._units.number(unit, 5), self._plain(words), err)

    def close(self, unit: int, *, err: bool = False, **words: Any) -> None:
        with self._catching(err):
            words = self._plain(words)
            status = words.get("status") or words.get("dispose")
            self._units.close(+unit, status and status.upper())

    def inquire(
        self, unit: int | None = None, file: Any = None, *, err: bool = False, sizes: bool = False
    ) -> dict[str, Any]:
        """The answers, by their words in lower case."""
        self.status = 0
        name = self._plain({"file": file}).get("file")
        return self._units.inquire(None if unit is None else +unit, name, sizes)

    def rewind(self, unit: int, *, err: bool = False) -> None:
        self._move(unit, err, Drive.rewind)

    def backspace(self, unit: int, *, err: bool = False) -> None:
        if err:
            self.flush(unit, err=True)
        if not (err and self.status):
            self._move(unit, err, Drive.backspace)

    def flush(self, unit: int, *, err: bool = False) -> None:
        """Nothing waits to be written, so it only asks whether the unit has a file."""
        with self._catching(err):
            if not self._units.is_connected(+unit):
                raise Trouble(f"unit {+unit} is not open", BAD_UNIT)

    def endfile(self, unit: int, *, err: bool = False) -> None:
        self._move(unit, err, Drive.end_file)

    def define_file(self, unit: int, records: int, size: int, kind: str) -> None:
        """IBM's DEFINE FILE. The size is in words for the kind U, and in characters for E and L."""
        step = self._context.codec.dialect.characters if kind == "U" else 1
        self._units.define(+unit, +records, size * step, {"U": False, "E": True}.get(kind))

    def connect(self, files: Mapping[int, str]) -> None:
        """CDC's PROGRAM card."""
        self._units.connect(files)

    def test_for_ends(self) -> None:
        """The program calls `eof`, so a READ that meets an end goes on, once, as on a CDC."""
        self._tests_for_ends = True

    def eof(self, unit: int) -> bool:
        """Whether the last READ of the unit met the end of a file."""
        drive = self._units.for_moving(unit)
        self._untested_ends.discard(drive)
        return drive is not None and drive.at_end

    def finish(self) -> None:
        self._units.finish()

    def _move(self, unit: int, err: bool, move: Callable[[Drive], None]) -> None:
        with self._catching(err):
            if drive := self._units.for_moving(unit):
                if err and drive.direct and not drive.records_defined:
                    raise Trouble(f"unit {drive.unit} is open for direct access", CONFLICT)
                self._untested_ends.discard(drive)
                move(drive)

    def _plain(self, words: dict[str, Any]) -> dict[str, Any]:
        """Text without its padding, though it be held in numbers, and numbers as ints."""
        codec, plain = self._context.codec, {}
        for word, value in words.items():
            word = _SYNONYMS.get(word, word)
            if value is None or value is True:
                continue
            if word == "recl":
                plain[word] = +value
            elif word in _TEXT_WORDS:
                text = "".join(map(codec.to_text, values_in(value)))
                plain[word] = text.partition("\0")[0].strip()
        return plain

    @contextmanager
    def _catching(self, err: bool) -> Iterator[None]:
        self.status = 0
        try:
            yield
        except Trouble as trouble:
            if not self._settle(err, err, trouble):
                raise

    def _settle(self, end: bool, err: bool, trouble: Trouble | None) -> bool:
        """Note how a statement ended, and say whether the program catches that."""
        if trouble is None:
            self.status = 0
            return False
        self.status, self._cause = trouble.status, trouble.cause
        if err and trouble.status == NOT_ALLOWED:
            self._context.out.warn(trouble.cause)
        return end if trouble.status == END_OF_FILE else err


def _is_no(word: str) -> bool:
    return word.strip().upper() == "NO"


def _is_external(unit: Any) -> bool:
    return isinstance(unit, int) or unit in ("*", "punch")
