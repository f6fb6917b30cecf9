"""Units, FORMATs and WRITE, as gfortran has them."""

import math
import re
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Self, TextIO

import numpy as np

from .arithmetic import Stop, text_in
from .compiling import left_to_python

FILES: dict[int, TextIO] = {}


def run(main: Callable[[], object]) -> None:
    """Run a main program on the file that the command names, or else on standard input."""
    try:
        if sys.argv[1:]:
            FILES[5] = Path(sys.argv[1]).open(encoding="utf-8", errors="replace")  # noqa: SIM115
        main()
    except Stop as stop:
        sys.stderr.write(f"STOP {stop}\n" if stop.args else "")
    except (EOFError, OSError) as cause:
        sys.exit(str(cause))
    finally:
        while FILES:
            FILES.popitem()[1].close()


def connect(unit: int, file: str = "", status: str = "") -> None:
    close(unit)
    path, status = Path(file.strip() or f"fort.{unit}"), status.strip().upper()
    is_kept = status == "OLD" or (path.exists() and status != "REPLACE")
    FILES[unit] = path.open("r+" if is_kept else "w+", encoding="utf-8", errors="replace")


def close(unit: int) -> None:
    if unit in FILES:
        FILES.pop(unit).close()


def stream(unit: int) -> TextIO:
    standard = {0: sys.stderr, 5: sys.stdin, 6: sys.stdout}
    if unit not in FILES and unit not in standard:
        connect(unit)
    return FILES.get(unit) or standard[unit]


def rewind(unit: int) -> None:
    stream(unit).seek(0)


def fitted(text: str, width: int) -> str:
    """A field that is too narrow loses the zero before the point, and then shows stars."""
    if len(text) > width:
        text = re.sub(r"^([-+]?)0\.(?=\d)", r"\1.", text)
    return text.rjust(width) if len(text) <= width or not width else "*" * width


def not_finite(x: float, width: int) -> str:
    name = "Infinity" if width > 7 + (x < 0) else "Inf"
    sign = "-" if x < 0 else "+" * (width > len(name))
    return fitted("NaN" if math.isnan(x) else sign + name, width)


def whole(n: int, width: int, least: int = 1) -> str:
    """The field Iw.m."""
    return fitted("-" * int(n < 0) + str(abs(n) or "").zfill(least), width)


def fixed(x: Any, width: int, digits: int, sign: str = "-") -> str:
    """The field Fw.d."""
    return fitted(f"{x:{sign}#.{digits}f}", width) if math.isfinite(x) else not_finite(x, width)


def scientific(
    x: Any, width: int, digits: int, scale: int = 0, letter: str = "E", places: int = 0
) -> str:
    """The field kPEw.dEe."""
    if not math.isfinite(x):
        return not_finite(x, width)
    numeral, exponent = f"{abs(x):.{digits + min(scale, 1) - 1}e}".split("e")
    figures, tens = numeral.replace(".", ""), int(exponent) + 1 - scale if x else 0
    text = f"{figures[:scale]}.{figures[scale:]}" if scale > 0 else f"0.{'0' * -scale}{figures}"
    tail = f"{letter * (places > 0 or abs(tens) < 100)}{tens:+0{(places or 2) + 1}d}"
    return fitted("-" * (math.copysign(1, x) < 0) + text + tail, width)


def general(x: Any, width: int, digits: int, scale: int = 0, places: int = 0) -> str:
    """The field Gw.dEe: as F where the digits show the whole number, and otherwise as E."""
    before = int(f"{x:.{digits - 1}e}".partition("e")[2] or -9) + 1
    if not 0 <= before <= digits:
        return scientific(x, width, digits, scale, "E", places)
    text = fixed(x, width - (places or 2) - 2, digits - before)
    return text.ljust(width, "*" if "*" in text else " ")


EDIT = re.compile(
    r"'(?P<text>(?:[^']|'')*)'|(?P<count>-?\d*)(?P<letter>[A-Z]+|[()/:$])"
    r"(?:(?<=[A-Z])(?P<width>\d+)(?:\.(?P<digits>\d+))?(?:E(?P<places>\d+))?)?"
)


def edits(form: str) -> Iterator[tuple[str, Any, int, int]]:
    """Letter, width, digits and exponent of each edit, without end. "" marks the last bracket."""
    groups: list[list[tuple[str, Any, int, int]]] = [[]]
    counts, again = list[int](), 0
    for each in EDIT.finditer(form[1:-1]):
        letter, count = each["letter"], int(each["count"] or 1)
        if letter is None:
            groups[-1].append(("'", each["text"].replace("''", "'"), 0, 0))
        elif letter == "(":
            again = again if counts else len(groups[0])
            groups.append([])
            counts.append(count)
        elif letter == ")":
            inner = groups.pop() * counts.pop()
            groups[-1] += inner
        elif letter in ("P", "X"):
            groups[-1].append((letter, count, 0, 0))
        else:
            numbers = int(each["width"] or 0), int(each["digits"] or -1), int(each["places"] or 0)
            groups[-1] += [(letter, *numbers)] * count
    yield from groups[0]
    while any(each[0] in FIELDS for each in groups[0][again:]):
        yield from [("", 0, 0, 0), *groups[0][again:]]
    yield "", 0, 0, 0
    raise ValueError(f"{form} has no field for the next item")


FIELDS = ("A", "D", "E", "ES", "F", "G", "I", "L", "Z")


def moved(column: int, letter: str, width: int) -> int:
    """Where X, T or TL leads. Any other edit leads nowhere."""
    return max({"X": column + width, "T": width - 1, "TL": column - width}.get(letter, column), 0)


def field(value: Any, edit: tuple[str, Any, int, int], scale: int) -> str:
    letter, width, digits, places = edit
    if letter == "A" or isinstance(value, str):
        return text_in(value)[: width or None].rjust(width)
    if isinstance(value, bool | np.bool_):
        return "FT"[int(value)].rjust(width)
    if isinstance(value, int | np.integer) != (letter in "IZ") and letter != "G":
        raise TypeError(f"{value} does not suit the field {letter}{width}")
    if letter == "Z":
        return fitted(f"{value % 2**32:0{max(digits, 1)}X}", width)
    if isinstance(value, int | np.integer):
        return whole(int(value), width, digits if digits >= 0 and letter == "I" else 1)
    if letter == "F":
        return fixed(value * 10.0**scale, width, digits)
    if letter == "G":
        return general(value, width, digits, scale, places)
    return scientific(value, width, digits, 1 if letter == "ES" else scale, letter[0], places)


def formatted(form: str, *items: Any) -> str:
    """The lines that a FORMAT makes of some values."""
    values = [e for item in items for e in np.ravel(item, "F").tolist()]
    values = [e for v in values for e in ((v.real, v.imag) if isinstance(v, complex) else (v,))]
    values.reverse()
    done, line, column, scale, plus, end = "", "", 0, 0, False, "\n"
    for edit in edits(form):
        letter, width, text = *edit[:2], ""
        if not values and (letter in FIELDS or letter in ("", ":")):
            break
        if letter in ("", "/"):
            done, line, column = f"{done}{line}\n", "", 0
        elif letter == "'":
            text = width
        elif letter in FIELDS:
            text = field(value := values.pop(), edit, scale)
            if plus and letter not in "ALZ" and not isinstance(value, str):
                text = re.sub(r"^( *) (?=[\d.])|^0(?=\.\d)", r"\1+", text)
        scale, end = width if letter == "P" else scale, "" if letter == "$" else end
        plus = letter == "SP" or (plus and letter not in ("S", "SS"))
        line = line[:column].ljust(column) + text + line[column + len(text) :] if text else line
        column = moved(column + len(text), letter, width) if letter != "'" else column + len(text)
    return done + line + end


def free_field(value: Any, is_a_part: bool = False) -> str:
    if isinstance(value, complex | np.complex64):
        parts = ",".join(free_field(each, True).strip() for each in (value.real, value.imag))
        return f"({parts})".rjust(35 if isinstance(value, np.complex64) else 53)
    if isinstance(value, float | np.float32):
        width, digits, places = (25, 17, 3) if isinstance(value, float) else (16, 9, 2)
        if value == 0 or 0.1 <= abs(float(value)) < 10.0**digits:
            return general(value, width, digits, 1, places)
        return scientific(value, width + is_a_part, digits - 1 + is_a_part, 1, "E", places)
    return "FT"[int(value)] if isinstance(value, bool | np.bool_) else f"{value:11d}"


def in_width(numbers: Any, width: int) -> tuple[str, ...]:
    """For `PRINT *`, whose field for an integer depends on its size."""
    return tuple(f"{each:{width}d}" for each in np.ravel(numbers, "F"))


def listed(*items: Any) -> str:
    """The line that `PRINT *` makes of some values."""
    line, was_text = "", False
    for item in items:
        for value in np.ravel(item, "F"):
            is_text = isinstance(value, str) and not isinstance(item, tuple)
            line += " " * (not (is_text and was_text))
            line, was_text = (
                line + (value if isinstance(value, str) else free_field(value)),
                is_text,
            )
    return line + "\n"


@left_to_python
def write(unit: int, form: str, *items: Any) -> None:
    file = stream(unit)
    file.write(listed(*items) if form == "*" else formatted(form, *items))
    if unit in FILES:
        file.truncate()


class Writer:
    """A WRITE whose list has loops."""

    def __init__(self, unit: int, form: str) -> None:
        self.unit, self.form, self.items = unit, form, list[Any]()

    def __enter__(self) -> Self:
        return self

    def put(self, *items: Any) -> None:
        self.items += items

    def __exit__(self, failure: object, *_: object) -> None:
        if not failure:
            write(self.unit, self.form, *self.items)
