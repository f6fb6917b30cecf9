"""List-directed WRITE."""

from functools import partial
from typing import Any

from ....formats.output_fields import Field, FreeField
from ....machines import Machine, Number
from ....machines.kernel.complex import Complex
from ...printing.printout import Writer
from ..types import Type
from .io_lists import Context, Output, parts_of
from .output_record import Line
from .record_devices import Device

INTEGER_WIDTHS = {1: 4, 2: 6, 4: 11, 8: 20}
# By the size of the real, with its width in gfortran.
REALS = {4: Field("G", 16, 9, 2, 1), 8: Field("G", 25, 17, 3, 1), 16: Field("G", 45, 36, 4, 1)}
_COMPLEX_WIDTHS = {16: 35, 25: 53}  # by the width of a part
_PERIOD_DIGITS = {32: (7, 16), 36: (8, 18)}  # of a single and a double, by the bits in a word
_LABEL = "*"
_QUOTES = {"APOSTROPHE": "'", "QUOTE": '"', "NONE": ""}


def trimmed(field: Field, m: Machine, x: Number) -> str:
    """A number without its padding."""
    return field(m, x).strip().replace("Infinity", "Inf")


def _opening(field: Field, imag: Number, m: Machine, x: Number) -> str:
    """The start of a complex value, which stands at the right of its field as a whole."""
    width = _COMPLEX_WIDTHS[field.width] - len(trimmed(field, m, imag)) - 2
    return f"({trimmed(field, m, x)}".rjust(width)


class FreeOutput(Output):
    """Values in forms of the library's choosing, as list-directed and NAMELIST output have them."""

    def __init__(self, context: Context, device: Device, checked: bool) -> None:
        super().__init__(context, device, checked)
        self.line = Line()

    def finish(self) -> None:
        self.end_line()

    def end_line(self) -> None:
        self.device.write_line(self.line)
        self.line = Line()

    def make_room(self, width: int) -> None:
        limit = self.device.record_length or self.habits.line_width
        if self.habits.line_width and limit and 1 < self.line.length > limit - width:
            self.end_line()

    def quoted(self, text: str, usual: str = "") -> str:
        """`usual` is the quote where no OPEN has named one."""
        quote = _QUOTES.get(self.device.delim or "", usual)
        return quote + text.replace(quote, 2 * quote) + quote

    def real_field(self, type: Type) -> Field:
        """The period's libraries printed about as many digits as their words held."""
        size = 8 if self.context.all_double else type.size
        if not self.habits.line_width:
            return REALS[size]
        digits = _PERIOD_DIGITS.get(self.codec.dialect.word_bits, (14, 28))[size > 4]
        digits = 33 if size == 16 else digits
        return Field(
            "G", digits + 7, digits, scale=1, typed=True, zero_as_e=self.habits.g_zero_as_e
        )

    def figure(self, name: str, value: Any, writer: Writer, width: int) -> None:
        self.line.put(self.device.figure(self.codec.machine, name, value, _LABEL, writer), width)

    def pair(self, name: str, value: Complex, real: Writer, imag: Writer, width: int) -> None:
        """A complex value after its opening bracket."""
        names = parts_of(name)
        self.figure(names[0], value.real, real, width)
        self.line.write(",")
        self.figure(names[1], value.imag, imag, width)
        self.line.write(")")


class ListedOutput(FreeOutput):
    _after_text = False

    def item(self, name: str, value: Any) -> None:
        type = self.codec.type_of(value)
        value = self.codec.plain(value)
        if isinstance(value, str):
            self._text(value)
            return
        self._after_text = False
        if type.base == "LOGICAL":
            self._separate(1)
            self.line.write("FT"[bool(value)])
        elif type.base == "INTEGER":
            width = INTEGER_WIDTHS.get(type.size, 11)
            width = max(width, len(str(value)))
            self._separate(width)
            self.figure(name, value, Field("I", width), width)
        elif type.base == "REAL":
            field = self.real_field(type)
            self._separate(field.width)
            self.figure(name, value, FreeField(field), field.width)
        else:
            self._complex(name, value, type)

    def _separate(self, width: int) -> None:
        self.make_room(width + 1)
        self.line.write(" ")

    def _text(self, text: str) -> None:
        """Two strings in a row are not parted, unless they have quotes."""
        if not self._after_text:
            self._separate(0)
        self._after_text, text = not self.quoted(""), self.quoted(text)
        if limit := self.habits.line_width:
            while len(text) > (room := max(limit - self.line.length, 0)):
                self.line.write(text[:room])
                self.end_line()
                self.line.write(" ")
                text = text[room:]
        self.line.write(text)

    def _complex(self, name: str, value: Complex, type: Type) -> None:
        field = self.real_field(type.part)
        if self.habits.line_width:
            self._separate(2 * field.width + 3)
            self.line.write("(")
            self.pair(name, value, FreeField(field), FreeField(field), field.width)
        else:
            self._separate(0)
            real, imag = partial(_opening, field, value.imag), partial(trimmed, field)
            self.pair(name, value, real, imag, 0)
