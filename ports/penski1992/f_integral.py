"""The printed F quantile: the density summed in rectangles of width 0.002."""

from fanfold import Machine, Number

NIT = 10000


def f_by_rectangles(m: Machine, n: int, fconf: Number) -> Number | None:
    """The quantile for 3 and n - 3 degrees of freedom, or None if it is above 20."""
    v = m.double(n - 3)  # 3530
    u = m.double(3)  # 3550
    uv = (u + v) / 2  # 3550
    ff = m.double(0)  # 3550
    z1 = log_gamma(m, uv)  # 3560
    u2 = u / 2  # 3570
    z2 = log_gamma(m, u2)  # 3580
    arg = v / 2  # 3590
    z3 = log_gamma(m, arg)  # 3600
    xx = z1 - z2 - z3  # 3610
    fx = xx + (u / 2) * m.log(u) + (v / 2) * m.log(v)  # 3620
    nit = m.single(NIT)  # 3550
    for iter in range(1, NIT + 1):
        e = m.single(iter) * 20 / nit  # 3630
        f = m.double(e)  # 3630
        gx = fx + m.log(f) * (u2 - 1) - m.log(v + f * u) * uv  # 3670
        gx = m.exp(gx)  # 3670
        ff = ff + gx * m.double(20 / nit)  # 3680
        if ff > fconf:  # 3690
            return f
    return None


def log_gamma(m: Machine, arg: Number) -> Number:
    """Stirling's series, which the listing uses even at 1.5."""
    pi, half = m.double("3.141593"), m.double("0.5")  # 3530
    l2 = -1 / (360 * arg**3) + 1 / (1260 * arg**5) - 1 / (1680 * arg**7)  # 3750
    l1 = (arg - half) * m.log(arg) - arg + half * m.log(2 * pi) + 1 / (12 * arg) + l2  # 3760
    return l1  # noqa: RET504
