"""Functions that few libraries had, on a machine that has no routine of its own for them."""

from fractions import Fraction

from . import faults
from .number import Number

_MOST_EXPONENT = 40_000
_DEGREE = "0.0174532925199432957692369076848861271344287188854172545609719"


def rare_value(name: str, x: Number) -> Number:
    """From the machine's circular functions where it can be. `atan2d` is given its angle."""
    m = x.machine
    match name:
        case "cotan":
            return 1 / m.tan(x)
        case "sind" | "cosd" | "tand" if (quarters := _right_angles(x)) is not None:
            sine, cosine = (x.convert((0, 1, 0, -1)[n % 4]) for n in (quarters, quarters + 1))
            return sine if name == "sind" else cosine if name == "cosd" else sine / cosine
        case "sind" | "cosd" | "tand":
            return m.evaluate(name.removesuffix("d"), x * x.convert(_DEGREE))
        case "asind" | "acosd" | "atand":
            return m.evaluate(name.removesuffix("d"), x) / x.convert(_DEGREE)
        case "atan2d":
            return x / x.convert(_DEGREE)
    return _exact_value(name, x)


def _right_angles(degrees: Number) -> int | None:
    """None unless they are whole. By way of radians, a zero would come out as round-off."""
    if degrees.machine.many_valued or not (degrees and degrees.decimal().is_finite()):
        return None
    whole, rest = divmod(degrees.fraction(), 90)
    return None if rest else whole


def _exact_value(name: str, x: Number) -> Number:
    """Of mpmath's function of that name, stored."""
    import mpmath

    with mpmath.workprec(x.format.bits + 64):
        try:
            exact = x.fraction()
            value = getattr(mpmath, name)(mpmath.mpf(exact.numerator) / exact.denominator)
            if not mpmath.isfinite(value) or (mpmath.im(value) and name != "loggamma"):
                raise ValueError
            value = mpmath.re(value)
        except (ValueError, OverflowError):
            raise faults.Stop(f"{name.upper()} has no value at {x}") from None
        man, exp = int(value.man) * (-1 if value < 0 else 1), int(value.exp)
    if abs(exp) > _MOST_EXPONENT:
        faults.flag(f"{name.upper()} of {float(x):g} is out of range")
    return x.convert(man * Fraction(2) ** max(-_MOST_EXPONENT, min(exp, _MOST_EXPONENT)))
