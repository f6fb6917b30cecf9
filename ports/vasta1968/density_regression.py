"""Regression on three variables, by the closed formulas of subroutine ADDD, after Volk (1958)."""

from collections.abc import Sequence
from dataclasses import dataclass

from fanfold import Machine, Number

from .volk import SingularFit


@dataclass(frozen=True)
class Fit:
    """y = A + B1 x1 + B2 x2 + B3 x3, with its sums of squares."""

    a: Number
    b1: Number
    b2: Number
    b3: Number
    spy2: Number  # about the mean
    spc2: Number  # of regression
    s2yes2: Number  # residual
    dfs2y: Number
    s2yes: Number  # variance of estimate


def three_variable_regression(
    m: Machine,
    term: Sequence[Number],
    x1: Sequence[Number],
    x2: Sequence[Number],
    x3: Sequence[Number],
) -> Fit:
    """The denominators of B2 and B3 carry the covariance of x1 and x2, which must not be zero."""
    sen = m.single(len(term))  # 60+1, 110
    sy = sx1 = sx2 = sx3 = m.single(0)  # 140+2, 140+3, 140+4, 140+5
    for i in range(len(term)):
        sy = sy + term[i]  # 140+11
        sx1 = sx1 + x1[i]  # 140+13
        sx2 = sx2 + x2[i]  # 140+15
        sx3 = sx3 + x3[i]  # 150
    ybar = sy / sen  # 160+1
    x1bar = sx1 / sen  # 160+2
    x2bar = sx2 / sen  # 160+3
    x3bar = sx3 / sen  # 160+4
    spy2 = spyx1 = spyx2 = spyx3 = m.single(0)  # 160+5, 160+6, 160+7, 160+8
    spx1x2 = spx2x3 = spx1x3 = m.single(0)  # 160+9, 160+10, 160+11
    sp2x1 = sp2x2 = sp2x3 = m.single(0)  # 160+12, 160+13, 160+14
    for i in range(len(term)):
        dely = term[i] - ybar  # ADDD 0+4
        delx1 = x1[i] - x1bar  # ADDD 0+5
        delx2 = x2[i] - x2bar  # ADDD 0+6
        delx3 = x3[i] - x3bar  # ADDD 0+7
        del2y = dely * dely  # ADDD 0+8
        spy2 = spy2 + del2y  # ADDD 0+9
        spyx1 = spyx1 + dely * delx1  # ADDD 0+10
        spyx2 = spyx2 + dely * delx2  # ADDD 0+11
        spyx3 = spyx3 + dely * delx3  # ADDD 0+12
        spx1x2 = spx1x2 + delx1 * delx2  # ADDD 0+13
        spx2x3 = spx2x3 + delx2 * delx3  # ADDD 0+14
        spx1x3 = spx1x3 + delx1 * delx3  # ADDD 0+15
        sp2x1 = sp2x1 + delx1 * delx1  # ADDD 0+16
        sp2x2 = sp2x2 + delx2 * delx2  # ADDD 0+17
        sp2x3 = sp2x3 + delx3 * delx3  # ADDD 170
    e, y, z = sp2x1, spx1x2, spx1x3  # ADDD 180+1, ADDD 180+2, ADDD 180+3
    s, r, t = spx2x3, sp2x2, sp2x3  # ADDD 180+4, ADDD 180+5, ADDD 180+6
    u, q, f = spyx1, spyx2, spyx3  # ADDD 180+7, ADDD 180+8, ADDD 180+9
    b1 = _quotient(  # ADDD 180+10
        (q * s - f * r) * (z * r - s * y) - (u * r - q * y) * (s * s - r * t),
        (y * s - z * r) * (z * r - s * y) - (e * r - y * y) * (s * s - r * t),
    )
    b2 = _quotient(  # ADDD 180+11
        (u * y - q * e) * (s * z - t * y) - (q * z - f * y) * (z * y - s * e),
        (y * y - r * e) * (s * z - t * y) - (r * z - s * y) * (z * y - s * e),
    )
    b3 = _quotient(  # ADDD 180+12
        (u * y - q * e) * (r * z - s * y) - (q * z - f * y) * (y * y - r * e),
        (z * y - s * e) * (r * z - s * y) - (y * y - r * e) * (s * z - t * y),
    )
    a = ybar - b1 * x1bar - b2 * x2bar - b3 * x3bar  # ADDD 180+13
    spc2 = b1 * u + b2 * q + b3 * f  # ADDD 180+14
    s2yes2 = spy2 - spc2  # ADDD 180+15
    dfs2y = sen - 3  # ADDD 180+16: one too many, for four constants
    s2yes = s2yes2 / dfs2y  # ADDD 180+19
    return Fit(a, b1, b2, b3, spy2, spc2, s2yes2, dfs2y, s2yes)


def _quotient(numerator: Number, denominator: Number) -> Number:
    if denominator == 0:
        raise SingularFit
    return numerator / denominator
