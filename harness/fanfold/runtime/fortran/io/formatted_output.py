"""WRITE with a FORMAT."""

from functools import lru_cache
from typing import Any

from ....formats.edit_order import NO_FIELD, REVERSION, Format
from ....formats.format_grammar import REAL_LETTERS, TEXT, Edit
from ....formats.output_fields import Field, fit
from ....machines import Number, faults
from ....machines.kernel.complex import Complex
from ..types import INTEGER, REAL, Type
from .io_errors import BAD_FORMAT, Trouble
from .io_lists import Context, Output, parts_of
from .output_record import Line
from .record_devices import Device

_BASES = {"Z": ("X", 4), "O": ("o", 3), "B": ("b", 1)}  # Python's letter, and bits to a digit
# DEC's widths for a field that has none, by the size of the item.
_INTEGER_WIDTHS = {1: 7, 2: 7, 4: 12, 8: 23}
_REAL_WIDTHS = {4: (15, 7), 8: (25, 16), 16: (42, 33)}
_ALL_DIGITS = {4: 9, 8: 17, 16: 36}  # for G0


class FormattedOutput(Output):
    def __init__(self, context: Context, device: Device, checked: bool, format: Format) -> None:
        super().__init__(context, device, checked)
        self._edits = iter(format)
        self._line = Line()
        self._scale, self._plus = 0, False
        self.advances = self._ends = True  # by ADVANCE=, and by the edit $

    def item(self, name: str, value: Any) -> None:
        if isinstance(value, Complex):
            for each, part in zip(parts_of(name), (value.real, value.imag), strict=True):
                self.item(each, part)
            return
        for edit in self._edits:
            if edit.takes_item:
                break
            self._obey(edit)
        letter = edit.letter
        if type(value) is int and letter == "I":
            self._number(name, value, edit, 4)
        elif isinstance(value, Number) and letter in REAL_LETTERS:
            m = self.codec.machine
            single = type(value) is m.Single and not self.context.all_double
            self._number(name, value, edit, 4 if single else 16 if type(value) is m.Quad else 8)
        elif letter == "A" or (letter == "G" and isinstance(value, str)):
            self._text(value, edit.width)
        elif letter in _BASES:
            self._bits(value, edit)
        elif letter == "R":
            self._low_characters(value, edit.width)
        elif letter != "Q":
            self._other(name, value, edit)

    def finish(self) -> None:
        for edit in self._edits:
            if edit.takes_item or edit is REVERSION or edit.letter == ":":
                break
            self._obey(edit)
        if not self.advances and self._line.position > self._line.length:
            self._line.write("")  # the next WRITE starts where an X or a T has led
        self.device.write_line(self._line, self._ends and self.advances)

    def _obey(self, edit: Edit) -> None:
        letter, line = edit.letter, self._line
        if letter == TEXT:
            line.write(self.context.texts.get(edit, edit.text))
        elif letter == "TR":
            line.position += edit.width or 0
        elif letter == "/" or edit is REVERSION:
            self.device.write_line(line)
            self._line = Line()
        elif letter == "P":
            self._scale = edit.width or 0
        elif letter in ("T", "TL"):
            line.move(edit)
        elif letter in ("SP", "SS"):
            self._plus = letter == "SP"
        elif letter == "$":
            self._ends = False
        elif edit is NO_FIELD:
            raise Trouble(
                "the list has more items, and the FORMAT has no field for them", BAD_FORMAT
            )

    def _number(self, name: str, value: Number | int, edit: Edit, size: int) -> None:
        whole, zero_as_e = isinstance(value, int), self.habits.g_zero_as_e
        field, label = _field(edit, self._scale, self._plus, size, whole, zero_as_e)
        figure = self.device.figure(self.codec.machine, name, value, label, field)
        self._line.put(figure, field.width)

    def _other(self, name: str, value: Any, edit: Edit) -> None:
        """A logical, a stand-in, or an item that does not suit its field."""
        type, letter = self.codec.type_of(value), edit.letter
        value = self.codec.plain(value)
        if letter == "L" or (letter == "G" and type.base == "LOGICAL"):
            truth = self.codec.to_bits(value)[0] if isinstance(value, str) else value
            width = self.habits.logical_width if edit.width is None else edit.width
            self._line.write("FT"[bool(truth)].rjust(width))
            return
        wanted = type if letter == "G" else INTEGER if letter == "I" else REAL
        if type.base != wanted.base:
            value, type = self._reinterpreted(name, value, type, wanted, edit), wanted
        self._number(name, value, edit, type.size)

    def _reinterpreted(self, name: str, value: Any, type: Type, wanted: Type, edit: Edit) -> Any:
        cause = f"{name} is {type.base}, and its field is {edit}"
        if self.checked:
            raise Trouble(cause, BAD_FORMAT)
        faults.flag(f"{cause}, so its bits are printed as {wanted.base}", "format")
        if isinstance(value, str):
            return self.codec.plain(self.codec.from_text(value, wanted))
        cells = self.codec.cells_of(int(value) if type.base == "LOGICAL" else value, type)
        return self.codec.plain(self.codec.value_of(cells[:1], wanted))

    def _text(self, value: Any, width: int | None) -> None:
        text = self.codec.to_text(value)
        if self.habits.text_in_one_word and not isinstance(value, str):
            text = text[: self.codec.dialect.characters]
        self._line.write(text[:width].rjust(width) if width else text)

    def _low_characters(self, value: Any, width: int | None) -> None:
        if isinstance(value, str):
            text = value
        else:
            (bits, count), alphabet = self.codec.to_bits(value), self.codec.dialect.alphabet
            shifts = reversed(range(0, count - alphabet.bits + 1, alphabet.bits))
            text = "".join(alphabet.characters[(bits >> n) % (1 << alphabet.bits)] for n in shifts)
        self._line.write(text[-width:].rjust(width) if width else text)

    def _bits(self, value: Any, edit: Edit) -> None:
        (bits, count), (code, step) = self.codec.to_bits(value), _BASES[edit.letter]
        width = edit.width
        if width is None:
            width = _INTEGER_WIDTHS.get(self.codec.type_of(value).size, 12)
        digits = format(bits, code)
        if self.habits.all_bits and edit.digits is None:
            digits = digits.zfill(-(-count // step))[-width:]
        elif edit.digits == 0 and not bits:
            digits = " "
        self._line.write(fit(digits.zfill(edit.digits or 0), width))


@lru_cache(maxsize=8192)
def _field(
    edit: Edit, scale: int, plus: bool, size: int, whole: bool, zero_as_e: bool
) -> tuple[Field, str]:
    """With its label. `size` and `whole` describe the item."""
    width, digits = edit.width, edit.digits
    if whole:
        width = _INTEGER_WIDTHS.get(size, 12) if width is None else width
        field = Field("I", width, digits if edit.letter == "I" else None, plus=plus)
    else:
        if width is None:
            width, digits = _REAL_WIDTHS[size]
        elif not width and digits is None:
            digits = _ALL_DIGITS[size]
        field = Field(edit.letter, width, digits, edit.exponent, scale, plus, True, zero_as_e)
    return field, str(field)
