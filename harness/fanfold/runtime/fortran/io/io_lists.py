"""What every READ and WRITE does with its list, whatever its form."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from ....formats.format_grammar import Edit
from ....machines import Number, faults
from ....machines.kernel.number import Field
from ...printing.printout import Printout
from ..arrays import Array
from ..standins import Sized
from ..types import Type
from ..word_codec import Codec
from .io_errors import BAD_VALUE, Trouble
from .record_devices import Device


@dataclass
class Context:
    """What a run's statements share."""

    codec: Codec
    out: Printout
    texts: dict[Edit, str] = field(default_factory=dict)  # read into H fields
    warned_of_blanks: bool = False
    characters_read: int = 0  # by the last READ, if it did not advance

    def __post_init__(self) -> None:
        m, self.habits = self.codec.machine, self.codec.dialect.habits
        # Where one wide type serves for both, a free field shows every real as a double.
        self.all_double = m.Single is m.Double and m.Single.format.bits > 32


class Transfer:
    """`checked` says that the program has an ERR= for it."""

    def __init__(self, context: Context, device: Device, checked: bool) -> None:
        self.context, self.device, self.checked = context, device, checked
        self.codec, self.habits = context.codec, context.habits

    def finish(self) -> None:
        """The list is at its end."""


class Output(Transfer):
    def put(self, names: str, *values: Any) -> None:
        """`names` has a word for each value. An array stands for all its elements."""
        m, words = self.codec.machine, names.split()
        if len(words) < len(values):
            words += ["VALUE"] * (len(values) - len(words))
        for name, value in zip(words, values, strict=False):
            if isinstance(value, Array | list):
                for each, element in elements(name, value):
                    self.item(each, element)
            elif isinstance(value, Number) and type(value) not in (m.Single, m.Double, m.Quad):
                self.item(name, m.argument(value))  # it was in a register
            else:
                self.item(name, value)

    def item(self, name: str, value: Any) -> None:
        raise NotImplementedError


class Input(Transfer):
    def take(self, type: Type, old: Any = None) -> Any:
        """The next item. It stays `old` if the record has nothing for it."""
        raise NotImplementedError

    def fill(self, array: Array | list[Any]) -> None:
        if isinstance(array, list):  # its spare place 0 is never set, and knows the type
            type = self.codec.type_of(array[0])
            for n in range(1, len(array)):
                array[n] = self.take(type, array[n])
            return
        for subscripts in array.subscripts():
            if (value := self.take(array.type, KEPT)) is not KEPT:
                store(array, subscripts, value)

    def bad_value(self, cause: object) -> Trouble:
        return Trouble(f"{self.device.place}: {cause}", BAD_VALUE)

    def integer(self, n: int, type: Type) -> int:
        dialect = self.codec.dialect
        bits = dialect.bits_of(type)
        if n.bit_length() >= bits and (held := dialect.signed(n, bits)) != n:
            if self.checked or not self.habits.repairs_fields:
                raise ValueError(f"{n} is too large for {type}")
            faults.flag(f"{self.device.place}: {n} is too large, and is read as {held}", "input")
            n = held
        return n if type.size == 4 else Sized(n, type)

    def real(self, numeral: str, type: Type) -> Number:
        """From what `input_fields.real` gives."""
        m = self.codec.machine
        convert = {4: m.single, 8: m.double}.get(type.size) or self.codec.number_type(type).convert
        if numeral[-1] in "fN":
            return self._special(numeral, type)
        if numeral[0] == "-" and not numeral.partition("E")[0].strip("-0"):
            return -convert(0)
        return convert(Field(numeral))

    def _special(self, name: str, type: Type) -> Number:
        if self.codec.dialect.name != "gfortran":
            raise ValueError(f"{name!r} is not a number")
        kind = self.codec.number_type(type)
        with faults.listening(lambda *_: None):
            return kind.convert({"Inf": 1, "-Inf": -1, "NaN": 0}[name]) / kind.convert(0)


KEPT: Any = object()  # stands for the old value of an element, which is not worth fetching


def elements(name: str, array: Array | list[Any]) -> Iterator[tuple[str, Any]]:
    """With the names of their figures. A list counts from 1."""
    if isinstance(array, list):
        return ((f"{name}[{n}]", array[n]) for n in range(1, len(array)))
    if not array.bounds:
        return zip([name], array, strict=True)
    names = (f"{name}[{'/'.join(map(str, each))}]" for each in array.subscripts())
    return zip(names, array, strict=True)


def values_in(holder: Any) -> Iterable[Any]:
    """The elements of an array or a list, or else the one value."""
    if isinstance(holder, list):
        return holder[1:]
    return holder if isinstance(holder, Array) else [holder]


def store(array: Array, subscripts: tuple[int, ...], value: Any) -> None:
    array[subscripts[0] if len(subscripts) == 1 else subscripts] = value


def parts_of(name: str) -> tuple[str, str]:
    """The figures of a complex value: Z[re] and Z[im], or Z[3/re] and Z[3/im]."""
    stem = name[:-1] + "/" if name.endswith("]") else name + "["
    return stem + "re]", stem + "im]"
