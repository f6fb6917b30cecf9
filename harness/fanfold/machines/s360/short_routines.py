"""The short routines of IBM's FORTRAN library, for arguments inside their domains.

They follow IBM's object code step for step, and are checked against what that code computed.
`late` chooses between the BOS/360 tape of April 1966 and the OS/360 library of FORTRAN G and H.
Hex constants are machine words, and `k` turns one into a number. `a` is the size of an odd
function's argument.
"""

from .hexadecimal import Hex

ONE, TINY, HALF_PI, PI = 0x41100000, 0x3E100000, 0x411921FB, 0x413243F7
_MINUTE = 0x2C100000  # below this a square changes no bit, and its underflow is not modelled


def log(x: Hex, late: bool) -> Hex:
    """With x = f * 2**n, a long sum of n log(2) and a series in z = (f - base) / (f + base)."""
    octaves, series = _log_series_late(x) if late else _log_series_1966(x)
    return (x.machine.words[0x40B1721900000000] * (4 * (x.char - 64) - octaves) + series).upper()


def _log_series_1966(x: Hex) -> tuple[int, Hex]:
    """Its short sums keep the low word that the long `tail` left in the register."""
    k, f = x.machine.words, x.of(False, 64, x.man)
    octaves = 0 if x.man >= 0x800000 else 2 if x.man >= 0x200000 else 4
    base = k[ONE] if not octaves else k[0x40400000] if octaves == 2 else k[0x40100000]
    z = (f - base) / (f + base)
    u = z * z
    series = (((u * k[0x4048157B] + k[0x4047973F]) * u + k[0x40667685]) * u + k[0x40AAAA71]) * u
    tail = series.extended() * z.extended()
    return octaves, (tail.upper() + z + z).extended(tail.low)


def _log_series_late(x: Hex) -> tuple[int, Hex]:
    k, octaves = x.machine.words, 24 - x.man.bit_length()
    f = x.of(False, 64, x.man << octaves)
    if f.man > 0xB504F3:
        base, half = k[ONE], k[0x40800000]
    else:
        base, half, octaves = k[0x40800000], k[0x40400000], octaves + 1
    z = (f - base) / (f.halve() + half)
    u = z * z
    tail = (u * k[0x408D8BC7] / (k[0x416A298C] - u)).extended() * z.extended()
    return octaves, tail + z.extended(0xF0000000) if z.man else tail


def exp(x: Hex, late: bool) -> Hex:
    """A continued fraction in 32-bit fixed point: e**x = 16**-digits * 2**-bits * (1 + excess).

    The low words of both dividends are what the registers happened to hold.
    """
    if late:  # n is |x| log2(e) 2**30
        n = (x.man * 0x5C551D94AE0BF8) >> (304 - 4 * x.char)
    elif x.char > 0x39:
        n = (x.man * 0x5C551D95) >> (280 - 4 * x.char)
    else:
        return x.of(False, 65, 0x100000)
    if n and not x.negative:
        n = -n - 1
    digits, bits, f = n >> 32, (n >> 30) & 3, (n & 0x3FFFFFFF) >> 2
    square = f * f
    high, low = square >> 32, square & 0xFFFFFFFF
    divisor = high + 0x576AE119
    pole = (0x269F8E6B00000000 | low) // divisor
    quadratic = (high * (0xB9059003 - 2**32)) >> 32
    bottom = ((pole - f) >> 1) + (0xB05CFCE3 - 2**32) + quadratic
    top = ((f >> 2) << 32) | divisor
    excess = -(top // -bottom)  # at the scale 30
    power = (2**30 + excess) >> bits
    man = (power + 32) >> 6  # rounded to 24 bits
    return x.store(False, 64 - digits, min(man, 1 << 24))


# The first guess at a root is a - b / (fraction + c), built in integers as a machine word.
_GUESSES = {  # by the library, and the parity of the characteristic
    (False, 0): (0x01CE9FE0 + (32 << 24), (2**32 - 0xFFE6C37D) << 32, 0x0F44546F),
    (False, 1): (0x006DC580 + (33 << 24), (2**32 - 0xFFFA82EB) << 32, 0x0E0A7419),
    (True, 0): (0x21AE7D00, (2**32 - 0xFFEB605E) << 32, 0x0D73F185),
    (True, 1): (0x216B9F40, (2**32 - 0xFFFAD818) << 32, 0x0D73F185),
}


def sqrt(x: Hex, late: bool) -> Hex:
    """Two steps of Newton's method."""
    a, b, c = _GUESSES[late, x.char & 1]
    divisor = (x.man << 4) + c
    y0 = x.from_word(a - (b - divisor) // divisor + ((x.char >> 1) << 24))
    if not late:
        y1 = (x / y0 + y0).halve()
        return y1 + (x / y1 - y1).halve()
    y1 = (x / y0).add_unnormalised(y0).halve()
    q = x / y1
    return (y1.add_unnormalised(x.of(False, y0.char, 1)) - q).halve() + q


def sine(x: Hex, octant: int, late: bool) -> Hex:
    """The sine of |x| plus so many eighths of a turn. f is the eighths from the nearest axis."""
    k = x.machine.words
    f = k[0x41145F306DC9C883 if late else 0x41145F306DC9C830] * abs(x).extended()
    if f.char > 64:
        fixed = f.man >> (4 * (70 - f.char))  # with eight hex places after the point
        octant, f = octant + (fixed >> 32), f.store(False, 70, fixed & 0xFFFFFFFF)
    f = abs(x.convert((f if late else f.upper()) - 1) if octant & 1 else x.convert(f))
    u = k[0] if f <= k[TINY if late else _MINUTE] else f * f
    if not (octant + 1) & 2:
        size = (((u * k[0xBD25B368] + k[0x3EA32F62]) * u + k[0xC014ABBC]) * u + k[0x40C90FDB]) * f
    elif late:
        size = ((u * k[0xBE14F17D] + k[0x3F40ED0F]) * u + k[0xC04EF4EE]) * u + 1
    else:
        size = ((u * k[0xBE14E5E0] + k[0x3F40EBD6]) * u + k[0xC04EF4E5]) * u + 1
    return -size if octant & 4 and size.man else size


def atan(x: Hex, late: bool) -> Hex:
    """Of |x|, reduced by a reciprocal and by a turn of 30 degrees to at most tan(15 degrees)."""
    k, t, sector = x.machine.words, abs(x), 0
    if t > 1:
        t, sector = 1 / t, 2
    if t > k[0x40449851]:
        t, sector = (t * k[0x40BB67AF] - 1 + t) / (t + k[0x411BB67B]), sector + 1
    if sector & 1 or t > k[TINY if late else _MINUTE]:
        u = t * t
        t = (u * k[0xBFD35F49] + k[0x408F239C] / (u + k[0x41168A5E]) + k[0x409A6524]) * t
    return abs(t + k[(0, 0x40860A92, 0xC11921FB, 0xC110C152)[sector]])


def atan2(y: Hex, x: Hex, late: bool) -> Hex:
    """The size of the angle. The routine judges the ratio by the difference of the two words."""
    k, top, bottom = y.machine.words, abs(y), abs(x)
    gap = ((top.char - bottom.char) << 24) + top.man - bottom.man
    if not x.man or gap > 0x06000000:
        return k[HALF_PI]
    if not x.negative:
        return atan(top / bottom, late)
    return k[PI] if gap < -0x06000000 else abs(atan(top / bottom, late) - k[PI])


def arc(a: Hex, cosine: bool, late: bool) -> Hex:
    """ARSIN, or ARCOS."""
    k = a.machine.words
    far = a > k[0x40800000]
    if far:
        t = 1 - a
        s, u = sqrt(t + t, late) if t.man else t, t.halve()
    else:
        s, u = a, a * a if a > k[TINY] else k[0]
    angle = s.extended(0x5FFFFFFF)
    if u.man:
        r = u * k[0xC08143C7] / (k[0xC11406BF] / (k[0xC11DB034] + u) + k[0xC13B446A] + u)
        angle = s.extended() * r + angle
    return (angle if far is cosine else k[0x411921FB5FFFFFFF] - angle).upper()


def tanh(a: Hex, late: bool) -> Hex:
    k = a.machine.words
    if a <= k[TINY]:
        return a
    if a >= k[0x41902D0E]:
        return k[ONE]
    if a > k[0x40B33333 if late else 0x408C9F95]:
        e = exp(a if late else a + a, late)
        return 1 - 2 / ((e * e if late else e) + 1)
    u = a * a
    if late:
        return u * (k[0xC0D08756] / (k[0x41278C49] + u) + k[0xBEF7EA70]) * a + a
    return a - (u + k[0x4223274C]) / (k[0x426975E3] / u + u + k[0x422D2F28]) * a
