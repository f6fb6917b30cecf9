"""One run of a BASIC program: its screen, keyboard, files, DATA, arrays and clock."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NoReturn

from ...common.wording import counted
from ...inputs import TextFile
from ...machines import Machine, Number, machine
from ...machines.mbf.mbf_number import MbfNumber
from ...machines.mbf.rnd import Generator
from ..jobs.file_access import Files, Folder
from ..printing import Printout
from ..printing.basic_fields import plain
from .clock_settings import date_of, seconds_of
from .data_and_answers import Data, Keyboard
from .devices import Device, Printer, Screen
from .dim_arrays import Array, Memory
from .error_codes import BasicError, Error, Refusal
from .error_traps import Traps
from .integer_arithmetic import byte, cint
from .number_syntax import DOUBLE, INTEGER, SINGLE, STRING, Kind, Value, number_from, scan_numeral
from .numbered_files import OpenFiles
from .print_statements import Move, Typesetter, printable
from .strings import CODE_PAGE, encoded

Numeric = Number | int

_BYTES = {INTEGER: 2, SINGLE: 4, DOUBLE: 8}
_TICKS_A_SECOND = 16
# To the interpreter these begin a constant stored in binary, and they spoil a number's digits.
_CONSTANT_MARKS = ("\x1c", "\x1d", "\x1f")


@dataclass(frozen=True)
class Inputs:
    answers: TextFile
    folder: Folder
    line_feeds_end: bool  # the lines of a data file that has no carriage return


class Basic(Traps):
    """A method is named after the statement or function that it stands for.

    One that reads values takes a type for each, and gives the value, or a list of several.
    """

    _kind_of_array = Array

    def __init__(self, m: Machine, inputs: Inputs, out: Printout, data: Mapping[int, str]) -> None:
        super().__init__()
        self.machine, out.exact = m, True
        self.types = 0  # which DEFINT, DEFDBL and the like are in force, where that varies
        self._out, self._shared = out, dict[type, Any]()
        self._screen, self._printer = Screen(out), Printer(out)
        self._typesetter = Typesetter(m, out)
        self._keyboard = Keyboard(m, inputs.answers, self._screen, out)
        devices: dict[str, Device] = dict.fromkeys(("SCRN", "CON", "CONS"), self._screen)
        devices |= dict.fromkeys(("PRN", "LPT1", "LPT2", "LPT3"), self._printer)
        self._files = OpenFiles(Files(inputs.folder, out), devices, inputs.line_feeds_end)
        self._data = Data(m, data)
        self._memory = Memory()
        self._arrays: list[Array] = []
        self._random = Generator()
        self._ticks, self._date = 0, "01-01-1980"

    def finish(self) -> None:
        self._printer.finish_line()
        self._screen.finish_line()

    # Variables.

    def array(self, name: str) -> Array:
        """The name's last character gives the type, as in BASIC."""
        m = self.machine
        zero = {"%": 0, "#": m.double(0), "$": ""}.get(name[-1], m.single(0))
        self._arrays.append(self._kind_of_array(name, zero, self._memory))  # type: ignore[arg-type]
        return self._arrays[-1]

    def shared(self, kind: type[Any]) -> Any:
        """This run's one instance of the class that holds the variables of several routines."""
        if kind not in self._shared:
            self._shared[kind] = kind(self)
        return self._shared[kind]

    def bind(self, arguments: tuple[Value, ...], *kinds: Kind) -> Any:
        """The parameters of an FN whose callers cannot know which of its DEFs is in force."""
        if len(arguments) != len(kinds):
            raise BasicError(Error.SYNTAX_ERROR, f"the FN has {counted(len(kinds), 'parameter')}")
        if [isinstance(each, str) for each in arguments] != [kind is STRING for kind in kinds]:
            raise BasicError(Error.TYPE_MISMATCH, "in the arguments of an FN")
        convert: list[Any] = [cint, self.machine.single, self.machine.double, str]
        return _one_or_all([convert[k](x) for x, k in zip(arguments, kinds, strict=True)])

    def option_base(self, base: int) -> None:
        self._memory.set_base(base)

    def clear(self) -> None:
        """CLEAR, but for the plain variables, which are the port's own."""
        for array in self._arrays:
            array.clear()
        self._memory.base, self._memory.elements = None, 0
        self._random = Generator()
        self._files.close()
        self._data.restore(0)
        self.forget_errors()

    # Output.

    def print(
        self,
        *items: Value | Move,
        using: str | None = None,
        names: str = "",
        end: str = "\n",
        file: Numeric | None = None,
    ) -> None:
        """`names` has a word for each number, to name its figure. `end=""` stays on the line."""
        self._print(self._device(file), items, using, names, end)

    def lprint(
        self, *items: Value | Move, using: str | None = None, names: str = "", end: str = "\n"
    ) -> None:
        self._print(self._printer, items, using, names, end)

    def write(
        self, *items: Value, names: str = "", end: str = "\n", file: Numeric | None = None
    ) -> None:
        device = self._device(file)
        self._typesetter.listed(device, items, names)
        self._print(device, (), None, "", end)

    def _print(
        self,
        device: Device,
        items: tuple[Value | Move, ...],
        using: str | None,
        names: str,
        end: str,
    ) -> None:
        self._steps.writing()
        if using is None:
            self._typesetter.items(device, items, names)
        else:
            self._typesetter.using(device, using, items, names)
        if end == "\n":
            device.end_line()
        else:
            device.write(end)

    def _device(self, file: Numeric | None) -> Device:
        return self._screen if file is None else self._files.output(file)

    def width(self, columns: Numeric, file: Numeric | str | None = None) -> None:
        """`file` is a number, or a device such as "LPT1:"."""
        device = self._files.device(file) if isinstance(file, str) else self._device(file)
        device.width = byte(columns)

    def cls(self) -> None:
        self._screen.new_page()

    def locate(self, row: Numeric | None = None, column: Numeric | None = None) -> None:
        self._screen.locate(*(None if each is None else byte(each) for each in (row, column)))

    def csrlin(self) -> int:
        return self._screen.row

    def pos(self) -> int:
        return self._screen.column % 255 + 1

    def lpos(self) -> int:
        return self._printer.column % 255 + 1

    # Input.

    def read(self, *kinds: Kind) -> Any:
        return _one_or_all([self._data.read(kind) for kind in kinds])

    def restore(self, line: int = 0) -> None:
        self._data.restore(line)

    def input(self, prompt: str, *kinds: Kind, same_line: bool = False) -> Any:
        self._steps.progressing()
        return _one_or_all(self._keyboard.values(prompt, kinds, same_line))

    def line_input(self, prompt: str = "", same_line: bool = False) -> str:
        return self._keyboard.line(prompt, same_line)

    def inkey(self, waiting: bool = False) -> str:
        """`waiting` says that the program does nothing but wait for the key."""
        passes = self._steps.passes if self._steps.is_limited else None
        return self._keyboard.poll(waiting, passes)

    def characters(self, count: Numeric, file: Numeric | None = None) -> str:
        """INPUT$."""
        wanted = byte(count, 1)
        if file is None:
            return self._keyboard.keys(wanted)
        self._steps.progressing()
        return self._files.input(file).characters(wanted)

    # Files.

    def open(self, mode: str, file: Numeric, name: str, length: Numeric = 128) -> None:
        self._files.open(mode, file, name, length)

    def close(self, *files: Numeric) -> None:
        self._files.close(*files)

    def kill(self, name: str) -> None:
        self._files.kill(name)

    def rename(self, old: str, new: str) -> None:
        self._files.rename(old, new)

    def input_from(self, file: Numeric, *kinds: Kind) -> Any:
        self._steps.progressing()
        source, m = self._files.input(file), self.machine
        return _one_or_all(
            [source.string() if k is STRING else number_from(m, source.numeral(), k) for k in kinds]
        )

    def line_from(self, file: Numeric) -> str:
        self._steps.progressing()
        return self._files.input(file).line()

    def eof(self, file: Numeric) -> bool:
        return bool(byte(file)) and self._files.ended(file)

    def lof(self, file: Numeric) -> Number:
        return self.machine.single(self._files.size(file))

    def loc(self, file: Numeric) -> Number:
        return self.machine.single(self._files.location(file))

    def field(self, file: Numeric, *widths: Numeric) -> Any:
        return _one_or_all(self._files.records(file).fields(widths))

    def get(self, file: Numeric, record: Numeric | None = None) -> None:
        self._steps.progressing()
        self._files.records(file).get(record)

    def put(self, file: Numeric, record: Numeric | None = None) -> None:
        self._files.records(file).put(record)

    # Conversions.

    def val(self, text: str) -> Number:
        text = text.lstrip(" \t\n")
        if text.startswith(_CONSTANT_MARKS, scan_numeral(text)[1]):
            text = ""
        return self.machine.double(number_from(self.machine, text, DOUBLE))

    def text(self, x: Numeric) -> str:
        """STR$."""
        return plain(self.machine, printable(self.machine, x)).rstrip()

    def pack(self, x: Numeric, kind: Kind) -> str:
        """MKI$, MKS$ and MKD$. The bytes are those of Microsoft's format on every machine."""
        word = cint(x) & 0xFFFF if kind is INTEGER else _in_mbf(x, kind).word
        return word.to_bytes(_BYTES[kind], "little").decode(CODE_PAGE)

    def unpack(self, text: str, kind: Kind) -> Numeric:
        """CVI, CVS and CVD."""
        if len(data := encoded(text)[: _BYTES[kind]]) < _BYTES[kind]:
            raise BasicError(Error.ILLEGAL_FUNCTION_CALL, f"{_BYTES[kind]} bytes are needed")
        word = int.from_bytes(data, "little", signed=kind is INTEGER)
        if kind is INTEGER:
            return word
        value = _in_mbf(0, kind).from_word(word).fraction()
        return (self.machine.single if kind is SINGLE else self.machine.double)(value)

    # Chance and time. A run always repeats.

    def rnd(self, x: Numeric = 1) -> Number:
        if x < 0:
            self._random.restart(_in_mbf(x, SINGLE))
        return self.machine.single(self._random.draw() if x != 0 else self._random.last)

    def randomize(self, seed: Numeric | None = None, kind: Kind = INTEGER) -> None:
        if seed is None:
            seed = self.input("Random number seed (-32768 to 32767)? ", INTEGER)
        self._random.randomize(cint(seed) if kind is INTEGER else _in_mbf(seed, kind))

    def timer(self) -> Number:
        """The clock starts at midnight and ticks whenever it is read, so that a delay ends."""
        self._ticks += 1
        return self.machine.single(Fraction(self._ticks - 1, _TICKS_A_SECOND))

    def time(self) -> str:
        self._ticks += 1
        minutes, seconds = divmod(self._ticks // _TICKS_A_SECOND, 60)
        return f"{minutes // 60 % 24:02}:{minutes % 60:02}:{seconds:02}"

    def date(self) -> str:
        return self._date

    def set_time(self, text: str) -> None:
        self._ticks = seconds_of(text) * _TICKS_A_SECOND

    def set_date(self, text: str) -> None:
        self._date = date_of(text)

    # Trouble.

    def error(self, code: Numeric, detail: str = "") -> NoReturn:
        """The statement ERROR, and the errors that translation foresaw."""
        raise BasicError(byte(code, 1), detail)

    def undefined(self, *arguments: object) -> NoReturn:
        """What FN names until its DEF has been run."""
        raise BasicError(Error.UNDEFINED_USER_FUNCTION)

    def refuse(self, cause: str) -> NoReturn:
        raise Refusal(cause)

    def poke(self) -> None:
        self._out.warn("a POKE of the keyboard's state is skipped")

    def hand_over(self, name: str) -> None:
        self._out.warn(f"the program ends by running {name!r}, which is not run here")

    def skip(self) -> None:
        self._out.warn("graphics and sound are skipped")


def _one_or_all(values: list[Any]) -> Any:
    return values[0] if len(values) == 1 else values


def _in_mbf(x: Numeric, kind: Kind) -> MbfNumber:
    mbf = machine("mbf")
    try:
        value = x if isinstance(x, int) or x.machine is mbf else x.fraction()
    except ValueError:
        raise BasicError(Error.OVERFLOW, f"{x} has no form in GW-BASIC") from None
    number = mbf.single(value) if kind is SINGLE else mbf.double(value)
    assert isinstance(number, MbfNumber)
    return number
