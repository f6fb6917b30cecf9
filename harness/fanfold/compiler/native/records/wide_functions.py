"""The library's functions for `Multiple`, as kernels.

Each is estimated with guard bits, and kept only if no small error could change how it rounds
(Ziv 1991). So it is the value that Python gets from mpmath. An exact value is always in doubt.
"""

from ctypes import Structure

from .kernel_language import Address, beyond, external, laid_out, ldexp
from .record_pool import ADD, DIVIDE, FUNCTIONS, MULTIPLY, SUBTRACT
from .wide_kernels import (
    Precision,
    Spacious,
    Wide,
    copy,
    length,
    roughly,
    rounded,
    set_integer,
    sign_of,
    window,
    work,
)

GUARD_BITS = 120
HALVINGS = 8  # of an argument, before a series is summed
_LOST_BITS = 30  # that a large argument may cost, and as many a small result
_SURE_BITS = 30  # past the one that decides the rounding
_SURE = (1 << _SURE_BITS) - 1
_SQRT, _EXP, _LOG, _LOG10, _SIN, _COS, _TAN, _ASIN, _ACOS, _ATAN = range(10)
_SINH, _COSH, _TANH, _ATAN2, _POWER = range(10, len(FUNCTIONS))
RIGHT_ANGLE, LN_2, LN_10, FACTORIALS = range(4)  # the constants. From the last on: 1/0!, 1/1!, ...


@laid_out
class Library(Structure):
    guarded: Precision
    constants: Address
    stride: int
    terms: int  # of the exponential series


@external
def log(x: float) -> float:
    raise NotImplementedError


@external
def atan2(y: float, x: float) -> float:
    raise NotImplementedError


@external
def sqrt(x: float) -> float:
    raise NotImplementedError


def _constant(library: Library, n: int) -> Wide:
    constant: Wide = beyond(library.constants, n * library.stride)
    return constant


def _do(library: Library, out: Wide, a: Wide, operation: int, b: Wide) -> None:
    """The result may be an operand. None is out of range, since the arguments are bounded."""
    work(out, operation, a, b, 0, library.guarded)


def _with_integer(library: Library, out: Wide, a: Wide, operation: int, n: int) -> None:
    whole = Wide()
    set_integer(whole, n)
    _do(library, out, a, operation, whole)


def _size(x: Wide) -> int:
    """Its power of two."""
    return length(x) + x.exp if x.size else -(1 << 20)


def _float(x: Wide) -> float:
    return roughly(x, 900)


def _set_float(out: Wide, x: float) -> None:
    """Of one under 1,000, to 52 places."""
    set_integer(out, int(ldexp(x, 52)))
    out.exp = -52


def _reduce(library: Library, out: Wide, x: Wide, constant: int) -> int:
    """Take off the nearest multiple of a constant, which is given, and halve what is left."""
    times = _float(x) / _float(_constant(library, constant))
    n = int(times + (0.5 if times > 0 else -0.5))
    _with_integer(library, out, _constant(library, constant), MULTIPLY, n)
    _do(library, out, x, SUBTRACT, out)
    out.exp -= HALVINGS
    return n


def _series(library: Library, out: Wide, x: Wide, first: int, step: int) -> None:
    """The sum of x**k / (first + step * k)!"""
    n = first + (library.terms - first) // step * step
    set_integer(out, 0)
    while n >= first:
        _do(library, out, out, MULTIPLY, x)
        _do(library, out, out, ADD, _constant(library, FACTORIALS + n))
        n -= step


def _exp(library: Library, out: Wide, x: Wide) -> None:
    rest = Spacious()
    octaves = _reduce(library, rest, x, LN_2)
    _series(library, out, rest, 0, 1)
    for _ in range(HALVINGS):
        _do(library, out, out, MULTIPLY, out)
    out.exp += octaves


def _turn(library: Library, sine: Wide, cosine: Wide, x: Wide) -> None:
    rest, square = Spacious(), Spacious()
    quarters = _reduce(library, rest, x, RIGHT_ANGLE)
    _do(library, square, rest, MULTIPLY, rest)
    square.negative = square.size > 0
    _series(library, cosine, square, 0, 2)
    _series(library, sine, square, 1, 2)
    _do(library, sine, sine, MULTIPLY, rest)
    for _ in range(HALVINGS):
        _do(library, square, sine, MULTIPLY, sine)
        _do(library, sine, sine, MULTIPLY, cosine)
        sine.exp += 1
        square.exp += 1
        _do(library, cosine, _constant(library, FACTORIALS), SUBTRACT, square)
    for _ in range(quarters & 3):
        copy(rest, sine)
        copy(sine, cosine)
        _with_integer(library, cosine, rest, MULTIPLY, -1)


def _correct(library: Library, out: Wide, gap: Wide, sign: int) -> None:
    """Add atanh of a gap under 2**-40; or its atan, if the sign is -1."""
    square, term = Spacious(), Spacious()
    _do(library, square, gap, MULTIPLY, gap)
    _with_integer(library, square, square, MULTIPLY, sign)
    for n in range(library.guarded.bits // 80 + 1):
        _with_integer(library, term, gap, DIVIDE, 2 * n + 1)
        _do(library, out, out, ADD, term)
        _do(library, gap, gap, MULTIPLY, square)


def _log(library: Library, out: Wide, x: Wide) -> None:
    """The host's value y, corrected by 2 atanh((x - e**y) / (x + e**y))."""
    near, gap = Spacious(), Spacious()
    _set_float(out, log(_float(x)))
    _exp(library, near, out)
    _do(library, gap, x, SUBTRACT, near)
    _do(library, near, x, ADD, near)
    _do(library, gap, gap, DIVIDE, near)
    out.exp -= 1
    _correct(library, out, gap, 1)
    out.exp += 1


def _angle(library: Library, out: Wide, y: Wide, x: Wide) -> None:
    """The host's value, corrected by the angle that is left once the point is turned back by it."""
    sine, cosine, rise, run = Spacious(), Spacious(), Spacious(), Spacious()
    _set_float(out, atan2(_float(y), _float(x)))
    _turn(library, sine, cosine, out)
    _do(library, rise, y, MULTIPLY, cosine)
    _do(library, run, x, MULTIPLY, cosine)
    _do(library, cosine, x, MULTIPLY, sine)
    _do(library, sine, y, MULTIPLY, sine)
    _do(library, rise, rise, SUBTRACT, cosine)
    _do(library, run, run, ADD, sine)
    _do(library, rise, rise, DIVIDE, run)
    _correct(library, out, rise, -1)


def _root(library: Library, out: Wide, x: Wide) -> None:
    """Newton's rule, from the host's value."""
    quotient, octaves, bits = Spacious(), _size(x) >> 1, 48
    _set_float(out, sqrt(ldexp(_float(x), -2 * octaves)))
    out.exp += octaves
    while bits < library.guarded.bits:
        _do(library, quotient, x, DIVIDE, out)
        _do(library, out, out, ADD, quotient)
        out.exp -= 1
        bits *= 2


def _estimate(library: Library, out: Wide, name: int, x: Wide, y: Wide) -> bool:
    """False outside the domain, and where too many bits would be lost."""
    other, one = Spacious(), _constant(library, FACTORIALS)
    if name in (_SQRT, _LOG, _LOG10, _POWER) and sign_of(x) < 1:
        return False
    if name == _SQRT:
        _root(library, out, x)
        return True
    if name in (_LOG, _LOG10, _POWER):
        _log(library, out, x)
        if name == _POWER:
            _do(library, other, out, MULTIPLY, y)
            return _size(y) < _LOST_BITS and _estimate(library, out, _EXP, other, other)
        _do(library, out, out, DIVIDE, _constant(library, LN_10) if name == _LOG10 else one)
    elif name in (_EXP, _SINH, _COSH, _TANH):
        if _size(x) > 12:
            return False
        _exp(library, out, x)
        if name == _EXP:
            return True
        _do(library, other, one, DIVIDE, out)
        total = Spacious()
        _do(library, total, out, ADD, other)
        _do(library, out, out, ADD if name == _COSH else SUBTRACT, other)
        if name == _TANH:
            _do(library, out, out, DIVIDE, total)
        else:
            out.exp -= 1
    elif name in (_SIN, _COS, _TAN):
        if _size(x) > _LOST_BITS:
            return False
        _turn(library, other if name == _COS else out, out if name == _COS else other, x)
        if name == _TAN:
            if _size(other) < -_LOST_BITS:
                return False
            _do(library, out, out, DIVIDE, other)
    elif name in (_ASIN, _ACOS):
        side = Spacious()
        _do(library, other, x, MULTIPLY, x)
        _do(library, other, one, SUBTRACT, other)
        if sign_of(other) < 1 or _size(other) < -_LOST_BITS:
            return False
        _root(library, side, other)
        _angle(library, out, x if name == _ASIN else side, side if name == _ASIN else x)
    else:
        _angle(library, out, x, y if name == _ATAN2 else one)
    return _size(out) > -_LOST_BITS


def function(library: Library, out: Wide, name: int, x: Wide, y: Wide, bits: int) -> bool:
    """By its place in `FUNCTIONS`. For a function of one argument, y is x."""
    value = Spacious()
    if abs(_size(x)) > 800 or abs(_size(y)) > 800 or not _estimate(library, value, name, x, y):
        return False
    guards = window(value, length(value) - bits - 1 - _SURE_BITS) & _SURE
    return 0 < guards < _SURE and rounded(out, value, bits)
