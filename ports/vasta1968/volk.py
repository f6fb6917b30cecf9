"""Regression on two variables by Gaussian multipliers, after Volk (1958)."""

from collections.abc import Sequence
from dataclasses import dataclass

from fanfold import Machine, Number


class SingularFit(Exception):
    """The two variables are collinear, to the machine's precision."""

    def __str__(self) -> str:
        return (
            "the fit is singular on this machine: the power or the pressures vary too little; "
            "change them, or use more digits, as in --machine mp:50"
        )


@dataclass(frozen=True)
class Regression:
    """y = AA + B1 x1 + B2 x2, with its analysis of variance."""

    aa: Number
    b1: Number
    b2: Number
    ybar: Number
    x1bar: Number
    x2bar: Number
    spc2: Number  # sum of squares of regression
    r: Number
    s2yes2: Number  # residual sum of squares
    dfs2y: Number
    f: Number
    s2yes: Number  # variance of estimate
    s2b1: Number
    s2b2: Number
    sdb1: Number
    sdb2: Number


def volk_regression(
    m: Machine, y: Sequence[Number], x1: Sequence[Number], x2: Sequence[Number]
) -> Regression:
    en = m.single(len(y))  # 190+1
    sy = sx1 = sx2 = m.single(0)  # 200+1, 200+2, 200+3
    for i in range(len(y)):
        sy = sy + y[i]  # 200+7
        sx1 = sx1 + x1[i]  # 200+8
        sx2 = sx2 + x2[i]  # 210
    ybar = sy / en  # 210+1
    x1bar = sx1 / en  # 210+2
    x2bar = sx2 / en  # 210+3
    spy2 = spyx1 = spyx2 = m.single(0)  # 210+4, 210+5, 210+6
    spx1x2 = s2x2 = s2x1 = m.single(0)  # 210+7, 210+8, 210+9
    for i in range(len(y)):
        dely = y[i] - ybar  # 210+12
        delx1 = x1[i] - x1bar  # 210+13
        delx2 = x2[i] - x2bar  # 210+14
        del2x1 = delx1 * delx1  # 210+15
        del2x2 = delx2 * delx2  # 210+16
        del2y = dely * dely  # 210+17
        spy2 = spy2 + del2y  # 210+18
        spyx1 = spyx1 + dely * delx1  # 210+19
        spyx2 = spyx2 + dely * delx2  # 210+20
        spx1x2 = spx1x2 + delx1 * delx2  # 210+21
        s2x2 = s2x2 + del2x2  # 210+22
        s2x1 = s2x1 + del2x1  # 220
    spxx2 = spx1x2 * spx1x2  # 220+1
    denom = s2x1 * s2x2 - spxx2  # 220+2
    if denom <= 0:
        raise SingularFit
    b1 = (spyx1 * s2x2 - spyx2 * spx1x2) / denom  # 220+3
    b2 = (spyx2 * s2x1 - spyx1 * spx1x2) / denom  # 220+4
    aa = ybar - b1 * x1bar - b2 * x2bar  # 220+5
    spc2 = b1 * spyx1 + b2 * spyx2  # 220+6
    r = (spc2 / spy2) ** m.single("0.5")  # 220+7
    s2yes2 = spy2 - spc2  # 220+8
    dfs2y = en - 3  # 220+9
    f = m.sqrt(spc2) / m.sqrt(s2yes2)  # 220+10: a ratio of roots, not of mean squares
    s2yes = s2yes2 / dfs2y  # 220+11
    gaus11 = s2x2 / denom  # 220+12
    gaus22 = s2x1 / denom  # 220+13
    _gaus12 = spx1x2 / denom  # 220+14: never used
    s2b1 = s2yes * gaus11  # 220+15
    s2b2 = s2yes * gaus22  # 220+16
    sdb1 = m.sqrt(s2b1)  # 220+17
    sdb2 = m.sqrt(s2b2)  # 220+18
    return Regression(
        aa, b1, b2, ybar, x1bar, x2bar, spc2, r, s2yes2, dfs2y, f, s2yes, s2b1, s2b2, sdb1, sdb2
    )
