"""READ and WRITE without a FORMAT. A record is storage, so it can be read back as other types."""

from typing import Any

from ..arrays import Array
from ..storage import Storage
from ..types import Type
from .io_errors import END_OF_FILE, SHORT_RECORD, Trouble
from .io_lists import Context, Input, Output, values_in
from .record_devices import Drive


class UnformattedOutput(Output):
    def __init__(self, context: Context, drive: Drive, checked: bool) -> None:
        super().__init__(context, drive, checked)
        self._drive, self._record = drive, Storage(context.codec)

    def put(self, names: str, *values: Any) -> None:
        for value in values:
            for element in values_in(value):
                type = value.type if isinstance(value, Array) else self.codec.type_of(element)
                self._append(element, type)

    def finish(self) -> None:
        self._drive.write(self._record)

    def _append(self, value: Any, type: Type) -> None:
        drive, size = self._drive, self.codec.size_of(type)
        if drive.direct and self._record.size + size > _room(drive, self.context):
            if not drive.records_defined:
                raise drive.too_long()
            self.finish()
            self._record = Storage(self.codec)
        address = self._record.size
        self._record.extend_to(address + size)
        self._record.store(address, type, value)


class UnformattedInput(Input):
    def __init__(self, context: Context, drive: Drive, checked: bool) -> None:
        super().__init__(context, drive, checked)
        self._drive = drive
        self._next_record()

    def take(self, type: Type, old: Any = None) -> Any:
        drive, size = self._drive, self.codec.size_of(type)
        if drive.records_defined and self._address + size > _room(drive, self.context):
            self._next_record()
        address = self._address
        self._address += size
        if self._address <= self._record.size:
            return self._record.load(address, type)
        if drive.direct and self._address <= _room(drive, self.context):
            return self.codec.plain(self.codec.from_bits(0, type))
        cause = f"the list is longer than record {drive.position} of {drive.tape.name}"
        raise Trouble(cause, SHORT_RECORD)

    def _next_record(self) -> None:
        self._record, self._address = self._drive.read_words() or Storage(self.codec), 0


def _room(drive: Drive, context: Context) -> int:
    """The characters in a direct record."""
    in_words = context.habits.recl_in_words and not drive.records_defined
    return (drive.record_length or 0) * (context.codec.dialect.characters if in_words else 1)


class StreamOutput(UnformattedOutput):
    """To a file without records. The drive's position counts characters."""

    def finish(self) -> None:
        pass

    def _append(self, value: Any, type: Type) -> None:
        drive, address = self._drive, self._drive.position
        drive.position += self.codec.size_of(type)
        whole = drive.tape.stream_for_writing(address, drive.position, drive.unit)
        whole.store(address, type, value)


class StreamInput(Input):
    def __init__(self, context: Context, drive: Drive, checked: bool) -> None:
        super().__init__(context, drive, checked)
        self._drive = drive

    def take(self, type: Type, old: Any = None) -> Any:
        drive, address, whole = self._drive, self._drive.position, self._drive.tape.stream()
        if address + self.codec.size_of(type) > whole.size:
            raise Trouble(f"{drive.tape.name} has no more to read", END_OF_FILE)
        drive.position += self.codec.size_of(type)
        return whole.load(address, type)
