"""The double LOG, EXP, SQR and ^ that /D loads.

They follow the machine code of GW-BASIC 3.22 step for step, and are held to recordings of it.
LOG and EXP are Cody and Waite's. Constants are words, exponent byte first, highest power first.
"""

from ..kernel import faults
from ..kernel.machine import Library
from .double_trigonometry import TRIGONOMETRY
from .mbf_number import MbfNumber
from .single_library import power
from .word_polynomials import decoded, horner

_DLOG_A = (0x80CA20AD9AB5E947, 0x8503125100B57F65, 0x87803FF8959DACD2)
_DLOG_B = (0x8100000000000000, 0x868EAC025B3E7077, 0x891C041FD0A933EF, 0x8AC05FF4E06C83BC)
_DEXP_P = (0x710A95237AC6E0E2, 0x796387237D9FB6FC, 0x7F00000000000000)
_DEXP_Q = (0x7601FCCB7EF1C04B, 0x7C638C738A128D95, 0x8000000000000000)
_DLN_2_HIGH, _DLN_2_LOW = 0x8031800000000000, 0x74DE8082E3086543
_DHALF, _DROOT_HALF, _DLOG2_E = 0x8000000000000000, 0x803504F333F9DE65, 0x8138AA3B295C17F1


def _double_log(x: MbfNumber) -> MbfNumber:
    half, root_half, high, low = decoded(x.from_word, _DHALF, _DROOT_HALF, _DLN_2_HIGH, _DLN_2_LOW)
    f, n = x.of(x.man, -x.bits), x.exp + x.bits  # x = f * 2**n, with f in [1/2, 1)
    top = f - half
    if f > root_half:
        top = top - half
    else:
        f, n = top, n - 1
    z = top / (f * half + half)
    w = z * z
    r = horner(_DLOG_A, w) / horner(_DLOG_B, w) * w * z + z
    return high * n + (low * n + r)


def _double_exp(x: MbfNumber) -> MbfNumber:
    half, log2_e, high, low = decoded(x.from_word, _DHALF, _DLOG2_E, _DLN_2_HIGH, _DLN_2_LOW)
    y = x * log2_e
    if y.exp + y.bits >= 8:
        if y.man > 0:
            raise faults.Stop("overflow in EXP")
        return x.store(0, 0)
    halves = abs(y.man) >> (-y.exp - 1)
    n = (halves + 1) >> 1  # CINT: half away from zero
    n = n if y.man > 0 else -n
    g = x - high * n - low * n
    z = g * g
    p = horner(_DEXP_P, z) * g
    r = p / (horner(_DEXP_Q, z) - p) + half
    return x.store(r.man, r.exp + n + 1)


def _double_sqrt(x: MbfNumber) -> MbfNumber:
    """Five Newton steps, starting from the reduced argument itself."""
    if not x.man:
        return x
    octaves, odd = divmod(x.exp + x.bits, 2)
    root = reduced = type(x).of(x.man, odd - x.bits)
    for _ in range(5):
        root = (reduced / root + root) / 2
    return x.store(root.man, root.exp + octaves)


DOUBLE_LIBRARY: Library = {
    **TRIGONOMETRY,
    "log": _double_log,
    "exp": _double_exp,
    "sqrt": _double_sqrt,
    "power": lambda x, y: power(x, y, _double_log, _double_exp),
}
