"""PRINT, and the screen, printer and files of GW-BASIC."""

import math
import re
import sys
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal
from pathlib import Path
from typing import IO, Any

import numpy as np

from .arithmetic import Stop, nint


class Device:
    """The screen, the printer or a file. It counts columns, for commas and TAB."""

    def __init__(self, file: IO[str] | None, width: int) -> None:
        self.file, self.width, self.row, self.column, self.line = file, width, 1, 0, ""

    def put(self, text: str) -> None:
        for character in text.replace("\r\n", "\n").replace("\r", "\n"):
            if character == "\n":
                self.line, self.row, self.column = self.line + "\n", min(self.row + 1, 24), 0
                self.flush()
            elif character == "\t":
                self.put(" " * (8 - self.column % 8))
            elif character >= " " and character != "\x7f":
                self.put("\n" * (self.column >= self.width))
                self.line, self.column = self.line + character, self.column + 1
                self.put("\n" * (self.column >= self.width and self is DEVICES[0]))

    def flush(self) -> None:
        print(self.line, end="", file=self.file)
        self.line = ""

    def end_line(self) -> None:
        self.put("\n" * bool(self.column))

    def item(self, text: str) -> None:
        self.put("\n" * (0 < self.column > self.width - len(text)) + text)


PRINTER = -1
DEVICES = {PRINTER: Device(None, 80), 0: Device(None, 80)}
ANSWERS: list[str] = []


def run_basic(main: Callable[[], object]) -> None:
    """Run a program on the file of answers that the command names, or else on the keyboard."""
    try:
        if sys.argv[1:]:
            ANSWERS[:] = Path(sys.argv[1]).read_text("utf-8", "replace").splitlines()
        main()
    except Stop:
        pass
    except (EOFError, OSError, NotImplementedError) as cause:
        sys.exit(str(cause))
    finally:
        DEVICES[PRINTER].end_line()
        DEVICES[0].end_line()
        close_file()


def open_file(mode: str, number: float, name: str) -> None:
    file = Path(name).open({"O": "w", "A": "a"}[mode], encoding="utf-8")  # noqa: SIM115
    DEVICES[nint(number)] = Device(file, sys.maxsize)


def close_file(*numbers: float) -> None:
    for number in [nint(each) for each in numbers] or list(DEVICES):
        if number in DEVICES and (file := DEVICES[number].file):
            DEVICES.pop(number).flush()
            file.close()


def cls() -> None:
    """The screen is a transcript, so nothing is cleared."""
    DEVICES[0].end_line()
    DEVICES[0].row = 1


def locate(row: float | None = None, column: float | None = None) -> None:
    """Text stays in the order in which it is printed, each piece in its own column."""
    screen = DEVICES[0]
    row, column = nint(row or screen.row), nint(column or screen.column + 1)
    if row != screen.row or column <= screen.column:
        if screen.line == " " * screen.column:
            screen.line, screen.column = "", 0
        screen.end_line()
    screen.row = row
    tab(column)(screen)


def csrlin() -> int:
    return DEVICES[0].row


def pos() -> int:
    return DEVICES[0].column % 255 + 1


def set_width(columns: float, file: float = 0) -> None:
    DEVICES[nint(file)].width = nint(columns) if columns != 255 else sys.maxsize


def zone(device: Device) -> None:
    """A comma in PRINT."""
    is_last = device.column >= (device.width // 14 - 1) * 14
    device.put("\n" if is_last else " " * (14 - device.column % 14))


def tab(column: float) -> Callable[[Device], None]:
    def move(device: Device) -> None:
        wanted = max(nint(column) - 1, 0) % device.width
        device.put("\n" * (wanted < device.column))
        device.put(" " * (wanted - device.column))

    return move


def spc(count: float) -> Callable[[Device], None]:
    return lambda device: device.put(" " * (max(nint(count), 0) % device.width))


def numeral(x: Any) -> str:
    """STR$. A double shows up to 16 digits."""
    most, letter = (7, "E") if isinstance(x, np.float32) else (16, "D")
    value = Context(most, ROUND_HALF_UP).create_decimal(abs(float(x))).normalize()
    text = f"{value:f}".removeprefix("0") or "0"
    if len(text.replace(".", "")) > most:
        text = f"{value.scaleb(-value.adjusted()):f}{letter}{value.adjusted():+03d}"
    return ("-" if x < 0 else " ") + text


MASK = re.compile(
    r"(?P<plus>\+)?(?=\*\*|\$\$|\.?#)(?P<whole>(?P<prefix>\*\*\$?|\$\$)?[#,]*)"
    r"(?P<fraction>\.#*)?(?P<carets>\^{4})?(?(plus)|(?P<sign>[-+])?)|(?P<text>[!&]|\\ *\\)|_."
)


def masked(x: Any, mask: re.Match[str]) -> str:
    """A value in one field of PRINT USING."""
    width, prefix, fraction = len(mask[0]), mask["prefix"] or "", mask["fraction"] or ""
    if mask["text"]:
        return str(x if mask[0] == "&" else x[:width].ljust(width))
    if not math.isfinite(x):
        return str(Decimal(float(x))).rjust(width)
    value, decimals, exponent = Decimal(abs(float(x))), len(fraction[1:]), ""
    if mask["carets"]:
        places = max(len(mask["whole"]) + bool(mask["plus"]) - (not mask["sign"]), 0)
        value = Context(max(places + decimals, 1), ROUND_HALF_UP).plus(value)
        tens = value.adjusted() + 1 - places if value else 0
        value, exponent = value.scaleb(-tens), f"{'DE'[isinstance(x, np.float32)]}{tens:+03d}"
    value = value.quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP, Context(400))
    first, _, rest = f"{value:{',' * (',' in mask[0] and not exponent)}f}".partition(".")
    sign, tail = "-" if x < 0 else "+" * ("+" in mask[0]), fraction[:1] + rest + exponent
    if mask["sign"]:
        sign, tail = "", tail + (sign or " ")
    sign += "$" * ("$" in prefix)
    text = sign + ("" if first == "0" and rest and len(sign + first + tail) > width else first)
    text += tail
    return text.rjust(width, "*" if "*" in prefix else " ") if len(text) <= width else "%" + text


def fill_mask(device: Device, mask: str, items: list[Any]) -> None:
    """The mask starts again while items are left, and ends at the first field without one."""
    start, count = 0, len(items)
    for each in MASK.finditer(mask):
        device.put(mask[start : each.start()])
        start = each.end()
        if each[0][0] == "_":
            device.put(each[0][1])
        elif not items:
            return
        else:
            (device.put if each["text"] else device.item)(masked(items.pop(0), each))
    device.put(mask[start:])
    if len(items) == count:
        raise ValueError(f"the mask {mask!r} has no field")
    if items:
        fill_mask(device, mask, items)


def show(*items: Any, using: str = "", file: float = 0, end: str = "\n") -> None:
    """PRINT."""
    if not (device := DEVICES.get(nint(file))):
        raise ValueError("Bad file number")
    if using:
        fill_mask(device, using, list(items))
    for item in () if using else items:
        if callable(item):
            item(device)
        else:
            device.item(item if isinstance(item, str) else numeral(item) + " ")
    device.put(end)
