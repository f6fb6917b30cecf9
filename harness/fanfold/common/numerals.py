"""Numbers as old programs printed them, read into decimals that remember their last place."""

import math
import re
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from typing import Any

from . import limits
from .wording import quoted

# Sums, products and changes of scale are exact under this context.
EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)

_NUMERAL = re.compile(
    r"""(?P<sign>[-+]?)\ ?
    (?P<digits>\d+(?:\.\d*)?|\.\d+)
    (?: [EDQ](?P<exponent>[-+\ ]?\d+)      # the System/360 printed a blank for a plus
      | (?<=\d)(?P<bare>[-+]\d{2,3})       # FORTRAN drops the letter to make room: 0.1234-105
    )?""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)


def parse_numeral(text: str) -> Decimal:
    """Read one number. The result keeps trailing zeros, so it knows its last printed place.

    Raises ValueError with a cause that can be shown to the user.
    """
    match = _NUMERAL.fullmatch(text.strip().replace("\N{MINUS SIGN}", "-"))
    if not match or (match["bare"] and "." not in match["digits"]):
        raise ValueError(f"{quoted(text)} is not a number")
    if len(match["digits"].replace(".", "")) > limits.NUMBER_DIGITS:
        raise ValueError(f"{quoted(text)} has more than {limits.NUMBER_DIGITS:,} digits")
    exponent = Decimal((match["exponent"] or match["bare"] or "0").strip())
    if exponent.copy_abs() > limits.NUMBER_EXPONENT:
        raise ValueError(f"{quoted(text)} has an exponent beyond ±{limits.NUMBER_EXPONENT:,}")
    return Decimal(f"{match['sign']}{match['digits']}E{exponent}")


def printed_value(text: str) -> Decimal | None:
    """None for asterisks or illegible text. BASIC puts % before a number too wide for its field."""
    try:
        return parse_numeral(text.strip().removeprefix("%"))
    except ValueError:
        return None


def numeral_as_float(text: str) -> float:
    """A source's numeral, whose exponent may have any of its letters. Raises ValueError."""
    return float(text.upper().replace("D", "E").replace("Q", "E"))


def as_float(number: Any) -> float:
    """An infinity, if the number is too large."""
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def last_place(numeral: Decimal) -> int:
    """The power of ten that the last digit stands for: -2 for 1.50."""
    return int(numeral.as_tuple().exponent)


def units_apart(printed: Decimal, other: Decimal) -> Decimal:
    """The distance between two numbers in units of the last printed place."""
    return EXACT.subtract(printed, other).copy_abs().scaleb(-last_place(printed), EXACT)


def spelled_like(value: Decimal, model: str) -> str:
    """Write a value with a printed figure's exponent, so that the digits of the two line up."""
    match = _NUMERAL.fullmatch(model.strip())
    if not match or not value.is_finite():
        return str(value)
    exponent = int((match["exponent"] or match["bare"] or "0").strip())
    digits = f"{value.copy_abs().scaleb(-exponent, EXACT):f}"
    if match["digits"].startswith("."):
        digits = digits.removeprefix("0")
    if match["digits"].endswith("."):
        digits += "."
    return ("-" if value < 0 else "") + digits + match.string[match.end("digits") :]


def first_difference(printed: str, computed: str) -> int:
    """The index in `computed` of the first character that parts from `printed`."""
    pairs = zip(printed, computed, strict=False)
    return next((i for i, (a, b) in enumerate(pairs) if a != b), len(computed) - 1)
