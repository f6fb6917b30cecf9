"""Least squares for A and B at a given C, and the statistics of the final fit."""

from dataclasses import dataclass

from fanfold import Machine, Number


@dataclass(frozen=True)
class Line:
    """The straight line log10 P = A + B x through the data, where x = -1 / (t + C)."""

    a: Number
    b: Number
    c: Number
    s: Number  # the sum of squared residuals
    d: Number
    s1: Number
    s2: Number
    s4: Number
    n2: Number


@dataclass(frozen=True)
class Fit:
    line: Line
    var: Number
    stdeva: Number
    stdevb: Number
    corco: Number
    f: Number  # the quantile of the F distribution


def least_squares(m: Machine, t: list[Number], y: list[Number], caa: Number) -> Line:
    """The listing has this twice, once for the search and once for the final C."""
    s1 = s2 = s3 = s4 = s5 = m.double(0)  # 3260, 3370
    for k in range(len(t)):
        x = -1 / (t[k] + caa)  # 3270, 3380
        yy = y[k]  # 3270, 3380
        s4 = s4 + yy  # 3280, 3390
        s5 = s5 + yy**2  # 3280, 3390
        s1 = s1 + x  # 3290, 3400
        s2 = s2 + x * x  # 3290, 3400
        s3 = s3 + yy * x  # 3290, 3400
    n2 = m.double(len(t))  # 3300, 3410
    d = n2 * s2 - s1 * s1  # 3310, 3420
    b = (n2 * s3 - s1 * s4) / d  # 3320, 3430
    a = (s4 - b * s1) / n2  # 3330, 3440
    s = s5 + a**2 * n2 - 2 * a * s4 - 2 * b * s3 + 2 * a * b * s1 + b**2 * s2  # 3340, 3450
    return Line(a, b, caa, s, d, s1, s2, s4, n2)


def final_fit(m: Machine, t: list[Number], y: list[Number], c: Number, f: Number) -> Fit:
    line = least_squares(m, t, y, c)
    s, d, s1, s4, n2 = line.s, line.d, line.s1, line.s4, line.n2
    s9 = m.double(0)  # 3370
    for k in range(len(t)):
        s9 = s9 + (y[k] - s4 / n2) ** 2  # 3460
    var = m.single(s / (n2 - 2))  # 3470, 1370
    stdevb = m.single(m.sqrt(n2 * var / d))  # 3470
    corco = m.single(m.sqrt(1 - s / s9))  # 3480
    stdeva = m.single(m.sqrt(var * (1 + s1**2 / (d * n2))))  # 3480: not the report's equation 25
    return Fit(line, var, stdeva, stdevb, corco, f)


def deviation_of_log_p(m: Machine, fit: Fit, zx: Number) -> Number:
    """The standard deviation of the fitted log10 P where -1 / (t + C) is `zx`."""
    var, n2, s1, s2 = fit.var, fit.line.n2, fit.line.s1, fit.line.s2
    zsd = m.sqrt(var * (1 / n2 + (zx - s1 / n2) ** 2 / (s2 - s1**2 / n2)))  # 1390, 1870, 2230, 2680
    return m.single(zsd)
