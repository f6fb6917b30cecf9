"""The double SIN, COS, TAN and ATN that /D loads.

The algorithms and constants were read from the machine code of GW-BASIC 3.22, and are held to
recordings of it under DOSBox. SIN and COS are Cody and Waite's. Constants are machine words with
the exponent byte first, and polynomials start from their highest power.
"""

from ..kernel import faults
from ..kernel.machine import Library
from .mbf_number import MbfNumber
from .word_polynomials import constant, horner

_HALF = 0x8000000000000000
_ONE_OVER_PI = 0x7F22F9836E4E4415
_PI_HIGH, _PI_LOW = 0x8249100000000000, 0x7095777A5CF72CED  # their sum is pi to 69 bits
_HALF_PI, _SIXTH_PI = 0x81490FDAA22168C2, 0x80060A91C16B9B2C
_ROOT_3, _TAN_TWELFTH_PI = 0x815DB3D742C26554, 0x7F0930A2F4F66AB2
_ANGLE_LIMIT = 2**43

_SINE = (  # (sin(x)/x - 1) / x**2, in x**2
    *(0x504407FB4C9EFCA6, 0x58D72106E0424CDF, 0x603091E34356A180, 0x67D7322A5AEE055B),
    *(0x6E38EF1D29278318, 0x74D00D00D009F0D1, 0x7A08888888888580, 0x7EAAAAAAAAAAAAA6),
)
_ARCTANGENT = (  # atan(x)/x, in x**2
    *(0x7C35D1C7E4C0E618, 0x7D84C69B0808010B, 0x7D1D46022E6CC526, 0x7DBA2BB99D0A6B98),
    *(0x7D638E2727952B01, 0x7E92492472DD9C6A, 0x7E4CCCCCCC94EBA8, 0x7FAAAAAAAAAA9783),
    0x807FFFFFFFFFFFFF,
)


def _half_turns(size: MbfNumber) -> MbfNumber:
    if size >= _ANGLE_LIMIT:
        raise faults.Stop("sine or cosine of an angle too large to reduce")
    return size * constant(size, _ONE_OVER_PI)


def _sine_beyond(size: MbfNumber, half_turns: MbfNumber) -> MbfNumber:
    """The sine of what is left of the angle when so many half turns are taken from it."""
    rest = size - half_turns * constant(size, _PI_HIGH) - half_turns * constant(size, _PI_LOW)
    square = rest * rest
    return horner(_SINE, square) * square * rest + rest


def sin(x: MbfNumber) -> MbfNumber:
    nearest = int(_half_turns(abs(x)) + constant(x, _HALF))
    sine = _sine_beyond(abs(x), x.convert(nearest))
    return -sine if (nearest % 2 == 1) != (x < 0) else sine


def cos(x: MbfNumber) -> MbfNumber:
    above = int(_half_turns(abs(x)) + 1)
    sine = _sine_beyond(abs(x), above - constant(x, _HALF))
    return -sine if above % 2 else sine


def tan(x: MbfNumber) -> MbfNumber:
    return sin(x) / cos(x)


def atan(x: MbfNumber) -> MbfNumber:
    """Reduced to below tan(pi/12), by the reciprocal and then by a twelfth of a turn."""
    size = abs(x)
    if inverted := size >= 1:
        size = 1 / size
    if turned := size > constant(x, _TAN_TWELFTH_PI):
        root = constant(x, _ROOT_3)
        size = (size * root - 1) / (size + root)
    angle = horner(_ARCTANGENT, size * size) * size
    if turned:
        angle = angle + constant(x, _SIXTH_PI)
    if inverted:
        angle = constant(x, _HALF_PI) - angle
    return -angle if x < 0 else angle


TRIGONOMETRY: Library = {"sin": sin, "cos": cos, "tan": tan, "atan": atan}
