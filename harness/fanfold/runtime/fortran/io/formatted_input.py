"""READ with a FORMAT."""

import re
from typing import Any

from ....common.wording import quoted
from ....formats import input_fields
from ....formats.edit_order import NO_FIELD, REVERSION, Format
from ....formats.format_grammar import TEXT, Edit
from ....formats.output_fields import MinusZero
from ....machines import faults
from ....machines.kernel.complex import Complex
from ..types import INTEGER, LOGICAL, REAL, Type
from .io_errors import BAD_FORMAT, BAD_VALUE, END_OF_RECORD, Trouble
from .io_lists import Context, Input
from .record_devices import Device

_BASES = {"Z": 16, "O": 8, "B": 2}
_UNFINISHED, _SIGN_ALONE = re.compile(r".*[0-9.] *[-+EDQedq]{1,2}"), re.compile(r" *[-+]")
_FREE_FIELD = re.compile(r"[ \t]*([^ \t,]*)[ \t]*,?")


class FormattedInput(Input):
    def __init__(self, context: Context, device: Device, checked: bool, format: Format) -> None:
        super().__init__(context, device, checked)
        self._edits = iter(format)
        self._scale, self.advances = 0, True
        self._has_run_out = False  # a READ that does not advance has passed the end of its line
        zeros = device.blanks_are_zeros
        self._zeros = self.habits.blanks_are_zeros if zeros is None else zeros
        self._next_record()

    def take(self, type: Type, old: Any = None) -> Any:
        if type.base == "COMPLEX":
            return Complex(self.take(type.part), self.take(type.part))
        if self._has_run_out:
            self.finish()
        for edit in self._edits:
            if edit.takes_item:
                break
            self._obey(edit)
        if self.advances:
            return self._item(edit, type)
        start, value = self._position, self._item(edit, type)
        self._has_run_out = self._position > len(self._record)
        self.context.characters_read += len(self._record[start : self._position])
        return value

    def _item(self, edit: Edit, type: Type) -> Any:
        letter = edit.letter
        if letter in ("A", "R") or (letter == "G" and type.base == "CHARACTER"):
            return self._text(edit, type)
        if letter == "Q":
            left = max(len(self._record) - self._position, 0)
            return (
                left if type.base == "INTEGER" else self._reinterpreted(left, INTEGER, type, edit)
            )
        start, field = self._position, self._field(edit.width)
        try:
            return self._value(field, edit, type)
        except ValueError as cause:
            columns = f"columns {start + 1}-{max(self._position, start + 1)} ({edit})"
            return self._repaired(field, edit, type, f"{self.device.place}, {columns}: {cause}")

    def finish(self) -> None:
        if self._has_run_out:
            raise Trouble(f"the READ goes past the end of {self.device.place}", END_OF_RECORD)
        for edit in self._edits:
            if edit.takes_item or edit is REVERSION or edit.letter == ":":
                break
            self._obey(edit)
        if not self.advances:
            self.device.leave(self._record[self._position :])

    def _next_record(self) -> None:
        self._record, self._position = self.device.read_line(), 0
        if self.habits.punched and "\t" in self._record:
            self._record = self._record.expandtabs()

    def _obey(self, edit: Edit) -> None:
        if (letter := edit.letter) in ("TR", "T", "TL"):
            self._position = edit.column_after(self._position)
        elif letter == "/" or edit is REVERSION:
            self._next_record()
        elif letter == TEXT:
            self.context.texts[edit] = self._characters(len(edit.text))
        elif letter == "P":
            self._scale = edit.width or 0
        elif letter in ("BN", "BZ"):
            self._zeros = letter == "BZ"
        elif edit is NO_FIELD:
            raise Trouble(
                "the list has more items, and the FORMAT has no field for them", BAD_FORMAT
            )

    def _characters(self, width: int) -> str:
        self._position += width
        return self._record[self._position - width : self._position].ljust(width)

    def _field(self, width: int | None) -> str:
        """A field without a width ends at a blank or a comma, as on DEC's machines."""
        start = self._position
        if not width:
            match = _FREE_FIELD.match(self._record, start)
            assert match
            self._position = max(match.end(), start)
            return match[1]
        if self.habits.punched:
            return self._characters(width)
        field, comma, _ = self._record[start : start + width].partition(",")
        self._position += len(field) + 1 if comma else width
        return field

    def _text(self, edit: Edit, type: Type) -> Any:
        codec, size = self.codec, self.codec.size_of(type)
        if self.habits.text_in_one_word and type.base != "CHARACTER":
            size = min(size, codec.dialect.characters)
        there = max(len(self._record) - self._position, 0)
        text = self._characters(edit.width or size)
        text = (text if self.habits.pads_text else text[: max(there, size)])[-size:]
        if edit.letter != "R":
            return codec.from_text(text, type)
        if type.base == "CHARACTER":
            return text.rjust(size)
        bits, alphabet = 0, codec.dialect.alphabet
        for character in text:
            bits = bits << alphabet.bits | alphabet.code(character)
        return codec.from_bits(bits, type)

    def _value(self, field: str, edit: Edit, type: Type) -> Any:
        letter = edit.letter
        if letter in _BASES:
            bits = input_fields.bits(
                input_fields.without_blanks(field, self._zeros), _BASES[letter]
            )
            return self.codec.from_bits(bits, type)
        wanted = {"G": type, "I": INTEGER, "L": LOGICAL}.get(letter, REAL)
        if wanted.base != type.base:
            return self._reinterpreted(self._value(field, edit, wanted), wanted, type, edit)
        if type.base == "LOGICAL":
            blank = self.habits.blanks_are_zeros and not field.strip()
            return False if blank else input_fields.logical(field)
        text = input_fields.without_blanks(field, self._zeros)
        if self._zeros and field.endswith(" "):
            self._warn_of_blanks(field, text)
        unfinished = _UNFINISHED if type.base == "REAL" else _SIGN_ALONE
        if not self.habits.converts_constants and unfinished.fullmatch(field):
            raise ValueError(f"{quoted(field.strip())} ends before its digits")
        if type.base == "INTEGER":
            if not text and self.habits.blank_is_minus_zero:
                return MinusZero()
            return self.integer(input_fields.integer(text), type)
        plain = letter == "F" and not self.habits.exponents_in_f
        if plain and text != input_fields.with_zeros_for_strays(text, letter, exponents=False):
            raise ValueError(f"{quoted(text)} is not a number without an exponent")
        if not text and self.habits.blank_is_minus_zero:
            text = "-0"
        return self.real(input_fields.real(text, edit.digits or 0, self._scale), type)

    def _repaired(self, field: str, edit: Edit, type: Type, cause: str) -> Any:
        if self.habits.repairs_fields and not self.checked and edit.letter not in "LZOB":
            letter = "I" if type.base == "INTEGER" else edit.letter
            exponents = self.habits.exponents_in_f or letter != "F"
            text = input_fields.without_blanks(field, self._zeros)
            text = input_fields.with_zeros_for_strays(text, letter, exponents)
            try:
                value = self._value(text, edit, type)
            except ValueError:
                raise Trouble(cause, BAD_VALUE) from None
            faults.flag(f"{cause}, and is read as {text}", "input")
            return value
        raise Trouble(cause, BAD_VALUE) from None

    def _reinterpreted(self, value: Any, read_as: Type, type: Type, edit: Edit) -> Any:
        cause = f"an item is {type.base}, and its field is {edit}"
        if self.checked or type.base == "CHARACTER" or type.size < 4:
            raise Trouble(cause, BAD_FORMAT)
        faults.flag(f"{cause}, so it gets the bits of {read_as.base} input", "format")
        cells = (*self.codec.cells_of(value, read_as), 0)
        return self.codec.value_of(cells[: max(type.size // 4, 1)], type)

    def _warn_of_blanks(self, field: str, text: str) -> None:
        """A number typed short of its field's end is the commonest slip in a retyped deck."""
        context, typed = self.context, field.strip()
        if context.warned_of_blanks or not self.habits.blanks_are_zeros:
            return
        if re.fullmatch(r"[-+]?0*[1-9][0-9]*|.*[0-9.][EDed][-+ ]?0*[1-9][0-9]*", typed):
            context.warned_of_blanks = True
            cause = f"blanks are zeros in this dialect, so {quoted(typed)} is read as {text}"
            context.out.warn(f"{self.device.place}: {cause}")
