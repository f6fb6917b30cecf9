"""Values as words of storage, and words as values of any type."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from ... import machines
from ...formats.output_fields import MinusZero
from ...machines import Machine, Number, Stop, faults
from ...machines.kernel.complex import Complex
from .dialects import Dialect
from .standins import (
    Carried,
    Cell,
    Foreign,
    Half,
    Sized,
    Stale,
    StaleInteger,
    StandIn,
    Unset,
    UnsetInteger,
)
from .types import COMPLEX, DOUBLE, DOUBLE_COMPLEX, INTEGER, LOGICAL, QUAD, REAL, Type


class Codec:
    """One run's rules for words: the dialect's integers and text, and the machine's reals."""

    def __init__(self, machine: Machine, dialect: Dialect, skips_overruns: bool = False) -> None:
        self.machine, self.dialect, self.skips_overruns = machine, dialect, skips_overruns
        self.has_layout = machine.word_bits == dialect.word_bits
        # The Python type of a cell that holds a whole value of a FORTRAN type.
        self.kinds = {INTEGER: int, LOGICAL: bool, REAL: machine.Single, DOUBLE: machine.Double}
        self.halves = {COMPLEX: machine.Single, DOUBLE_COMPLEX: machine.Double}  # of two such cells
        self.size_of = cache(dialect.size_of)
        self._warned: set[tuple[str, str]] = set()

    def number_type(self, type: Type) -> type[Number]:
        m = self.machine
        if type.size < 16 or m.Single is m.Double:  # one precision serves for all three
            return m.Single if type.size == 4 else m.Double
        if m.Quad is None:
            raise Stop("REAL*16 is not supported here; a run has it on ieee, vax and mp:34")
        return m.Quad

    def type_of(self, value: Any) -> Type:
        if isinstance(value, Unset | UnsetInteger | Foreign | Sized):
            return value.type
        if isinstance(value, int):
            return LOGICAL if isinstance(value, bool) else INTEGER
        if isinstance(value, str):
            return Type("CHARACTER", len(value))
        if isinstance(value, Complex):
            return COMPLEX if self.type_of(value.real) == REAL else DOUBLE_COMPLEX
        kind = type(value)
        return (
            REAL if kind is self.machine.Single else QUAD if kind is self.machine.Quad else DOUBLE
        )

    def plain(self, value: Any) -> Any:
        """The value itself, or what a stand-in resolves to."""
        if isinstance(value, Complex):
            return Complex(self.plain(value.real), self.plain(value.imag))
        return value.resolved() if isinstance(value, StandIn) else value

    # Unset variables

    def unset(self, name: str, type: Type) -> Any:
        if type.base == "CHARACTER":
            return " " * type.size
        if type.base == "COMPLEX":
            part = self.unset(name, type.part)
            return Complex(part, part)
        return (UnsetInteger if type.base == "INTEGER" else Unset)(self, name, type)

    def zero_for(self, name: str, type: Type) -> Any:
        if (name, "unset") not in self._warned:
            self._warned.add((name, "unset"))
            faults.flag(f"{name} is used before it is set, and is taken as zero", "doubt")
        if type.base == "REAL":
            return self.number_type(type).convert(0)
        return False if type.base == "LOGICAL" else 0

    def stale(self, name: str, value: Any) -> Any:
        """The value of an earlier call, marked as such."""
        if isinstance(value, Complex):
            return Complex(self.stale(name, value.real), self.stale(name, value.imag))
        if isinstance(value, StandIn | str) or (name, "stale") in self._warned:
            return value
        type = self.type_of(value)
        marked = (
            StaleInteger(self, name, type, value)
            if type.base == "INTEGER"
            else Stale(self, name, type)
        )
        marked.value = value
        return marked

    def has_doubted(self, name: str) -> bool:
        return (name, "stale") in self._warned

    def doubt(self, name: str) -> None:
        if not self.has_doubted(name):
            self._warned.add((name, "stale"))
            cause = f"{name} is read with the value of an earlier call, and has no SAVE or DATA"
            faults.flag(f"{cause}; today's compilers need not keep it", "doubt")

    # Values and cells

    def cells_of(self, value: Any, type: Type) -> Sequence[Cell]:
        """A value of any type but CHARACTER. A type narrower than a word gives a shorter text."""
        words = max(type.size // 4, 1)
        if isinstance(value, Stale | StaleInteger):
            value = value.resolved()
        if isinstance(value, StandIn):
            if isinstance(value, Foreign):
                return (*value.cells, *[0] * words)[:words]
            return (value.cell,) if isinstance(value, Carried) else (None,) * words
        if type.base == "COMPLEX":
            return (*self.cells_of(value.real, type.part), *self.cells_of(value.imag, type.part))
        if type.base == "REAL":
            value = self.number_type(type).convert(value)
            return (value,) if words == 1 else [Half(value, n) for n in range(words)]
        if type.size != 4:
            return self._cells_of_bits(int(value), type)
        return (int(value) if isinstance(value, Sized) else value,)

    def value_of(self, cells: Sequence[Cell], type: Type, name: str = "a variable") -> Any:
        """What a variable of that type holds when its words are these."""
        first = cells[0]
        if type.base == "COMPLEX":
            half = len(cells) // 2
            parts = cells[:half], cells[half:]
            return Complex(*(self.value_of(part, type.part, name) for part in parts))
        if first is None and not any(cell is not None for cell in cells):
            return self.unset(name, type)
        if type.base == "INTEGER":
            if type.size != 4:
                return Sized(self.dialect.signed(*self._bits_of_cells(cells)), type)
            if isinstance(first, Number | Half) and not self.has_layout:
                return Carried(self, first)
            return self.integer_of(first)
        if type.base == "LOGICAL":
            if isinstance(first, bool):
                return first
            if type.size != 4 and (bits := self._bits_of_cells(cells)[0]) <= 1:
                return bool(bits)
        elif type.size == 4:
            if isinstance(first, Number):
                return first
        elif isinstance(first, Half) and first.is_followed_by(cells[1]):
            is_other = self.machine.Quad and self.type_of(first.double) != type
            return Foreign(self, tuple(cells), type) if is_other else first.double
        return Foreign(self, tuple(cells), type)

    def decode(self, cells: Sequence[Cell], type: Type) -> Any:
        """The REAL or LOGICAL that has these words' bits."""
        if type.base == "LOGICAL":
            return bool(self._bits_of_cells(cells)[0])
        kind, first = self.number_type(type), cells[0]
        if not self.has_layout and isinstance(first, Number | Half):
            return kind.convert(self._leading_part(first))
        words = tuple(map(self._word_of, cells))
        if self.has_layout:
            return self.machine.from_words(kind, words)
        if type == QUAD:
            raise self._no_layout()
        # A constant written in bits means what it meant on the dialect's own machine.
        home = machines.machine(self.dialect.home)
        original = home.from_words(home.Single if type.size == 4 else home.Double, words)
        if not original.decimal().is_finite():
            raise self._no_layout()
        return kind.convert(original.fraction())

    def _leading_part(self, first: Number | Half) -> Number:
        """Without bits, a double's first word may stand for it only where it is all of it."""
        number = first.double if isinstance(first, Half) else first
        whole = self.machine.Single is self.machine.Double
        if number and not (whole and not (isinstance(first, Half) and first.which)):
            raise self._no_layout()
        return number

    def integer_of(self, cell: Cell) -> int:
        return self._signed(self._word_of(cell))

    def _signed(self, word: int) -> int:
        dialect, bits = self.dialect, self.dialect.word_bits
        if dialect.negatives == "sign" and word % (1 << bits) == 1 << (bits - 1):
            return MinusZero(0)
        return dialect.signed(word, bits)

    def _word_of(self, cell: Cell) -> int:
        if type(cell) is MinusZero and self.dialect.negatives == "sign":
            return 1 << (self.dialect.word_bits - 1)
        if cell is None or isinstance(cell, int):
            return self.dialect.unsigned(cell or 0, self.dialect.word_bits)
        if isinstance(cell, str):
            return self.dialect.encode(cell)
        number, which = cell if isinstance(cell, Half) else (cell, 0)
        if self.has_layout:
            return self.machine.to_words(number)[which]
        if number:
            raise self._no_layout()
        return 0

    def _no_layout(self) -> Stop:
        return Stop(
            f"the bits of a real number are needed here, and {self.machine.name} has no layout "
            f"for a word of {self.dialect.word_bits} bits; {self.dialect.home} has"
        )

    # Text, as the A field and Hollerith constants have it

    def text_of_cell(self, cell: Cell) -> str:
        return cell if isinstance(cell, str) else self.dialect.decode(self._word_of(cell))

    def from_text(self, text: str, type: Type) -> Any:
        """Text cut to the type's size, or filled with blanks."""
        size, step = self.size_of(type), self.dialect.characters
        text = text.ljust(size)[:size]
        if type.base == "CHARACTER":
            return text
        return self.value_of([text[at : at + step] for at in range(0, size, step)], type)

    def to_text(self, value: Any) -> str:
        if isinstance(value, str):
            return value
        type = self.type_of(value)
        if isinstance(value, Unset | UnsetInteger):
            value = value.resolved()
        return "".join(map(self.text_of_cell, self.cells_of(value, type)))

    # Bits, as the Z and O fields and constants have them

    def from_bits(self, bits: int, type: Type) -> Any:
        if type.base == "CHARACTER":
            return self.dialect.decode(bits, type.size)
        return self.value_of(self._cells_of_bits(bits, type), type)

    def to_bits(self, value: Any) -> tuple[int, int]:
        """The bits as an unsigned integer, and how many there are."""
        if isinstance(value, str):
            return self.dialect.encode(value), len(value) * self.dialect.alphabet.bits
        value = self.plain(value) if isinstance(value, Unset | UnsetInteger) else value
        return self._bits_of_cells(self.cells_of(value, self.type_of(value)))

    def _cells_of_bits(self, bits: int, type: Type) -> Sequence[Cell]:
        dialect = self.dialect
        if type.size < 4:
            return (dialect.decode(bits % (1 << dialect.bits_of(type)), type.size),)
        words = [
            self._signed(bits >> shift)
            for shift in range(0, dialect.bits_of(type), dialect.word_bits)
        ]
        return words if dialect.little_endian else words[::-1]

    def _bits_of_cells(self, cells: Sequence[Cell]) -> tuple[int, int]:
        dialect = self.dialect
        if isinstance(first := cells[0], str) and len(first) < dialect.characters:
            return dialect.encode(first), len(first) * dialect.alphabet.bits
        bits = 0
        for cell in reversed(cells) if dialect.little_endian else cells:
            bits = bits << dialect.word_bits | self._word_of(cell)
        return bits, len(cells) * dialect.word_bits
