"""GW-BASIC's single functions and its ^.

They follow the sequences of operations in Microsoft's published source (MATH1.ASM, MATH2.ASM), and
are checked against the PC-BASIC project's recordings. Constants are words, exponent byte first and
highest power first.
"""

from collections.abc import Callable
from math import isqrt

from ..kernel.machine import Library
from .mbf_number import Double, MbfNumber
from .mbf_operators import DOUBLE, SINGLE, rounded
from .word_polynomials import constant, horner

LOG_NUMERATOR = (0x8319F79A, 0x83436324, 0x848DCD75, 0x82837FA9)
EXP_POLYNOMIAL = (
    *(0x7459887C, 0x772697E0, 0x7A1E1DC4, 0x7C63505E),
    *(0x7E75FE1A, 0x80317218, 0x81000000),
)
LONGEST_PRODUCT = 32768  # a whole exponent below this is done by multiplying

_LOG_DENOMINATOR = (0x81000000, 0x834DB0E2, 0x8311720A, 0x7F3504F4)
_SINE = (0x861ED7FB, 0x87992665, 0x87233458, 0x86A55DE1, 0x83490FDB)
_ARCTANGENT = (0x7E833562, 0x7E4C2450, 0x7FAAA979, 0x81000000)
_LN_2, _LOG2_E, _TWO_PI = 0x80317218, 0x8138AA3B, 0x83490FDB
_HALF_PI, _SIXTH_PI = 0x81490FDB, 0x80060A92
_ROOT_3, _TAN_TWELFTH_PI = 0x815DB3D7, 0x7F0930A2
_TURNS = Double.from_word(0x7E22F9836E4E440B)  # 1 / (2 pi)


def _log(x: MbfNumber) -> MbfNumber:
    kind, man, octaves = type(x), x.man, x.exp + SINGLE
    if octaves == 1 and man == (1 << 23):
        return kind.store(0, 0)
    f = kind.of(man, -SINGLE)
    ratio = horner(LOG_NUMERATOR, f) / horner(_LOG_DENOMINATOR, f)
    return (ratio + octaves) * constant(x, _LN_2)


def _exp(x: MbfNumber) -> MbfNumber:
    kind = type(x)
    y = x * constant(x, _LOG2_E)
    if y.exp + SINGLE > 7:
        return kind.largest(1) if y.man > 0 else kind.store(0, 0)
    if y.exp + SINGLE < -24:
        return kind.store(1, 0)
    n = y.man >> -y.exp
    fraction = y + 1 if n == -1 else kind.store(y.man - (n << -y.exp), y.exp)
    power = horner(EXP_POLYNOMIAL, fraction)
    return kind.store(power.man, power.exp + n)


def _sqrt(x: MbfNumber) -> MbfNumber:
    """Twenty-five bits of the root, rounded."""
    if not x.man:
        return x
    odd = x.exp & 1
    twice = isqrt(x.man << (26 - odd))
    return x.store((twice + 1) >> 1, (x.exp + odd) // 2 - 12)


def _turns(x: MbfNumber) -> tuple[int, int]:
    """The mantissa and exponent of |x| / (2 pi), in double precision."""
    man, shift = rounded(abs(x.man) * _TURNS.man, DOUBLE, 80)
    return man, x.exp + _TURNS.exp + shift


def _sine_of_turns(kind: type[MbfNumber], man: int, exp: int) -> MbfNumber:
    """The angle is brought into the first quadrant exactly, and only then becomes a single."""
    if exp >= -1:
        return kind.store(0, 0)
    quarter = 1 << (-exp - 2)
    quadrant, man = (man // quarter) & 3, man % quarter
    if not (man := quarter - man if quadrant & 1 else man):
        return kind.store(0, 0)
    shift = man.bit_length() - 25
    leading = (man << 25) >> (shift + 25)  # 24 bits, and one more
    man = (leading + 1) & ~1  # half away from zero
    angle = kind.store(-man if quadrant > 1 else man, exp + shift)
    if angle.exp + SINGLE < -12:
        return angle * constant(angle, _TWO_PI)
    return angle * horner(_SINE, angle * angle)


def _sin(x: MbfNumber, turns: tuple[int, int] | None = None) -> MbfNumber:
    if x.exp + SINGLE < -9:
        return x
    sine = _sine_of_turns(type(x), *(turns or _turns(x)))
    return sine if x.man > 0 else -sine


def _cos(x: MbfNumber, turns: tuple[int, int] | None = None) -> MbfNumber:
    """The sine of a quarter turn more. Only in the first turn can that sum be inexact."""
    man, exp = turns or _turns(x)
    if exp + DOUBLE <= 0:
        quarter = x.other_precision.of(1 << 55, -57)
        total = quarter + quarter.of(man, exp) if man else quarter
        return _sine_of_turns(type(x), total.man, total.exp)
    places = max(-exp, 2)
    fixed, quarter_turn = man << (exp + places), 1 << (places - 2)
    return _sine_of_turns(type(x), fixed + quarter_turn, -places)


def _tan(x: MbfNumber) -> MbfNumber:
    turns = _turns(x)
    return _sin(x, turns) / _cos(x, turns)


def _atan(x: MbfNumber) -> MbfNumber:
    """Reduced to below tan(pi / 12), by the reciprocal and then by a twelfth of a turn."""
    size = abs(x)
    if inverted := size >= 1:
        size = 1 / size
    if turned := size > constant(x, _TAN_TWELFTH_PI):
        root = constant(x, _ROOT_3)
        size = (root * size - 1) / (size + root)
    angle = size * horner(_ARCTANGENT, size * size)
    if turned:
        angle = angle + constant(x, _SIXTH_PI)
    if inverted:
        angle = constant(x, _HALF_PI) - angle
    return angle if x.man > 0 else -angle


def power(
    x: MbfNumber,
    y: MbfNumber,
    log: Callable[[MbfNumber], MbfNumber] = _log,
    exp: Callable[[MbfNumber], MbfNumber] = _exp,
) -> MbfNumber:
    whole = y.exp >= 0 or not y.man or not y.man % (1 << -y.exp)
    if whole and abs(int(y)) < LONGEST_PRODUCT:
        return x ** int(y)
    if not x.man:
        return x
    size = exp(log(abs(x)) * y)
    return -size if x.man < 0 and int(y) % 2 else size


SINGLE_LIBRARY: Library = {
    "log": _log,
    "exp": _exp,
    "sqrt": _sqrt,
    "sin": _sin,
    "cos": _cos,
    "tan": _tan,
    "atan": _atan,
    "power": power,
}
