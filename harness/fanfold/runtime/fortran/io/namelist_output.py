"""WRITE of a NAMELIST. gfortran's layout is exact; the period's follow their manuals' pictures."""

from functools import partial
from typing import Any

from ....formats.output_fields import Field, FreeField
from ....machines import Machine
from ...printing.printout import Writer
from ..arrays import Array
from ..types import Type
from .io_lists import elements
from .listed_output import INTEGER_WIDTHS, FreeOutput, trimmed
from .namelist import Namelist
from .output_record import Line

_TO_A_LINE = 6  # of numbers, in gfortran


def _flush_left(field: Writer, width: int, m: Machine, x: Any) -> str:
    text = field(m, x)
    return text if text[-1].isalpha() else text.strip().ljust(width)  # NaN stays put


class NamelistOutput(FreeOutput):
    def write(self, group: Namelist) -> None:
        style, mark = self.habits.namelist, self.habits.namelist_mark
        self.line.write(f"{'' if style == 'gfortran' else ' '}{mark}{group.name}")
        self.end_line()
        for name, array in group.members.items():
            if style == "gfortran":
                self._with_repeats(name, array)
            else:
                self._in_full(name, array, own_line=style == "cdc")
        if self.line.length:
            self.end_line()
        self.line.write(" /" if style == "gfortran" else f" {mark}END")

    def _with_repeats(self, name: str, array: Array) -> None:
        self.line.write(f" {name}=")
        runs: list[list[tuple[str, Any]]] = []
        for each, value in elements(name, array):
            plain = self.codec.plain(value)
            if runs and self._same(runs[-1][0][1], plain):
                runs[-1].append((each, plain))
            else:
                runs.append([(each, plain)])
        used = 1  # the name counts as a number
        for run in runs:
            if len(run) > 1:
                self.line.write(f" {len(run)}*")
            self._value(*run[0], array.type, flush_left=len(run) > 1)
            self.line.write(",")
            self._record_unprinted(run[1:], array.type)
            used += 2 if array.type.base == "COMPLEX" else 1
            if used >= _TO_A_LINE:
                self.end_line()
                self.line.write(" ")
                used = 0
        self.end_line()

    def _same(self, a: Any, b: Any) -> bool:
        """Reals are compared by their bits, so that a study's machine is asked for no decision."""
        if isinstance(a, int | str):
            return bool(a == b)
        return self.codec.has_layout and self.codec.to_bits(a) == self.codec.to_bits(b)

    def _record_unprinted(self, repeats: list[tuple[str, Any]], type: Type) -> None:
        """So that a run has the same figures whichever values happen to be equal."""
        line, self.line = self.line, Line()
        for name, value in repeats:
            self._value(name, value, type, flush_left=True)
        self.line = line

    def _in_full(self, name: str, array: Array, own_line: bool) -> None:
        lead = f"{name:<8}= " if own_line else f"{name}="
        width = self._width(array.type)
        for each, value in elements(name, array):
            self.make_room(len(lead) + width + 1)
            self.line.write(lead if self.line.length else " " + lead)
            self._value(each, self.codec.plain(value), array.type, flush_left=False)
            self.line.write(",")
            lead = ""
        if own_line:
            self.end_line()

    def _width(self, type: Type) -> int:
        if type.base == "COMPLEX":
            return 2 * self._width(type.part) + 3
        if type.base == "REAL":
            return self.real_field(type).width
        return type.size + 2 if type.base == "CHARACTER" else INTEGER_WIDTHS.get(type.size, 11)

    def _value(self, name: str, value: Any, type: Type, flush_left: bool) -> None:
        modern = self.habits.namelist == "gfortran"
        if type.base == "CHARACTER":
            self.line.write(self.quoted(value, '"' if modern else "'"))
        elif type.base == "LOGICAL":
            self.line.write("FT"[bool(value)])
        elif type.base == "COMPLEX":
            field = self.real_field(type.part)
            part: Writer = partial(trimmed, field) if modern else FreeField(field)
            self.line.write("(")
            self.pair(name, value, part, part, 0 if modern else field.width)
        else:
            writer: Writer
            if type.base == "REAL":
                writer, width = FreeField(self.real_field(type)), self._width(type)
            else:
                width = max(self._width(type), len(str(value)))
                writer, flush_left = Field("I", width), modern
            if flush_left:
                writer = partial(_flush_left, writer, width)
            self.figure(name, value, writer, width)
