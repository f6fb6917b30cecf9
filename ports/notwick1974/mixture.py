"""The program of Appendix C: densities of a binary mixture by the Joffe-Zudkevitch method.

Each component's third parameter is linear in its reduced temperature, up to 0.8. Kay's rule
mixes them for the Riedel equation, and molar volumes are taken to add at absolute zero.

Cards 40 to 47 and 65 are illegible in the OCR text. They are reconstructed from equations 15
and 16, Appendix D and the printed results, and the names VOM and XMWM are our own.
"""

from dataclasses import dataclass

from fanfold import Machine, Number, Printout

from .mixture_data import Component, Mixture, Point


@dataclass(frozen=True)
class Prepared:
    """What the program keeps of one component."""

    tc: Number
    xmw: Number
    sl: Number
    trr: Number
    wor: Number
    vo: Number


@dataclass(frozen=True)
class Result:
    temp: Number
    xm1: Number
    rho: Number
    roc: Number
    pdif: Number
    tcm: Number
    rom: Number
    alm: Number
    trp: Number


def run(m: Machine, mixtures: list[Mixture], out: Printout) -> None:
    row = 0
    for mixture in mixtures:  # 12, 17
        _syd = m.single(0)  # 18: never used
        out.line("{title}", title=mixture.title)  # 19
        out.line(  # 20
            "    T, C  Fraction  Measured  Computed  Error, %"
            "     Tc, K  At zero K     Alpha        Tr"
        )
        c = [prepare(m, component) for component in mixture.components]  # 11, 22
        for point in mixture.points:  # 36, 68
            r, row = compare(m, c, point), row + 1
            out.line(  # 67
                "  {TEMP:F6.2}    {XM1:F6.4}    {RHO:F6.4}    {ROC:F6.4}    {PDIF:F6.3}"
                "    {TCM:F6.2}     {ROM:F6.4}  {ALM:F8.4}    {TRP:F6.4}",
                at=row,
                TEMP=r.temp, XM1=r.xm1, RHO=r.rho, ROC=r.roc, PDIF=r.pdif,
                TCM=r.tcm, ROM=r.rom, ALM=r.alm, TRP=r.trp,
            )  # fmt: skip
        out.line()
    out.line("End of the data")  # 69


def prepare(m: Machine, component: Component) -> Prepared:
    real = m.single
    tc, rhoc, xmw, rhor, tref, sl = map(real, component)  # 15
    rrr = rhor / rhoc  # 23
    trr = (tref + real("273.15")) / (tc + real("273.15"))  # 24
    fac = 1 - trr  # 25
    xnum = rrr - 1 - real("0.85") * fac - real("1.6916") * fac ** (real(1) / 3)  # 26
    xden = real("0.9846") * fac ** (real(1) / 3)  # 27
    wor = xnum / xden  # 28
    alr = real("5.808") + real("4.923") * wor  # 29
    rro = real("2.38") + real("0.2") * alr  # 30
    ro = rro * rhor / rrr  # 31
    vo = xmw / ro  # 33
    return Prepared(tc, xmw, sl, trr, wor, vo)


def compare(m: Machine, c: list[Prepared], point: Point) -> Result:
    real = m.single
    rho, xm1, temp = real(point.rho), real(point.xm1), real(point.temp)  # 35
    ym = mole_fractions(c, xm1)
    vom = ym[0] * c[0].vo + ym[1] * c[1].vo  # 41
    xmwm = ym[0] * c[0].xmw + ym[1] * c[1].xmw  # 42
    rom = xmwm / vom  # 44
    ta = temp + real("273.15")  # 45
    alm = real(0)  # 46
    tcm = real(0)  # 47
    for k in range(2):  # 49
        wo = third_parameter(m, c[k], ta)
        alph = real("5.808") + real("4.923") * wo  # 54
        alm = alm + alph * ym[k]  # 55
        p = (c[k].tc + real("273.15")) * ym[k]  # 56
        tcm = tcm + p  # 57
    trp = ta / tcm  # 58
    fac = 1 - trp  # 59
    rorc = 1 + real("0.85") * fac + (real("0.53") + real("0.2") * alm) * fac ** (real(1) / 3)  # 61
    rorm = real("2.38") + real("0.2") * alm  # 62
    roc = rorc * rom / rorm  # 63
    pdif = (roc - rho) / rho * 100  # 65: the opposite sign to the errors of Appendix B
    return Result(temp, xm1, rho, roc, pdif, tcm, rom, alm, trp)


def mole_fractions(c: list[Prepared], xm1: Number) -> tuple[Number, Number]:
    xm2 = 1 - xm1  # 38
    ym1 = (xm1 / c[0].xmw) / (xm1 / c[0].xmw + xm2 / c[1].xmw)  # 39
    ym2 = 1 - ym1  # 40
    return ym1, ym2


def third_parameter(m: Machine, c: Prepared, ta: Number) -> Number:
    tr = ta / (c.tc + m.single("273.15"))  # 50
    if m.single("0.8") - tr < 0:  # 51
        tr = m.single("0.8")  # 52
    return c.wor + c.sl * (tr - c.trr)  # 53
