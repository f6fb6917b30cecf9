"""The program of Appendix B: a liquid's densities against the Rackett and Riedel equations.

Each equation gives a reduced density, and is scaled to pass through one reference density.
"""

from dataclasses import dataclass

from fanfold import Machine, Number, Printout

from .pure_data import Liquid, Point


@dataclass(frozen=True)
class Equations:
    """The two equations, set up for one liquid."""

    tcab: Number
    zc: Number
    refrat: Number
    const: Number
    refr: Number


@dataclass(frozen=True)
class Result:
    temp: Number
    rho: Number
    rhorak: Number
    pdif1: Number
    rhorie: Number
    pdif2: Number
    tr: Number


def run(m: Machine, liquids: list[Liquid], out: Printout) -> None:
    row = 0
    for liquid in liquids:  # 11, 13
        equations = prepare(m, liquid)
        out.line("{title}", title=liquid.title)  # 26
        out.line("    T, C  Measured   Rackett  Error, %    Riedel  Error, %        Tr")  # 27
        for point in liquid.points:  # 29, 41
            r, row = compare(m, equations, point), row + 1
            out.line(  # 40
                "  {TEMP:F6.2}    {RHO:F6.4}    {RHORAK:F6.4}    {PDIF1:F6.2}"
                "    {RHORIE:F6.4}    {PDIF2:F6.2}    {TR:F6.4}",
                at=row,
                TEMP=r.temp, RHO=r.rho, RHORAK=r.rhorak, PDIF1=r.pdif1,
                RHORIE=r.rhorie, PDIF2=r.pdif2, TR=r.tr,
            )  # fmt: skip
        out.line()
    out.line("End of the data")  # 42


def prepare(m: Machine, liquid: Liquid) -> Equations:
    real = m.single
    r = real("82.05")  # 10
    tc, pc, rhoc, wgtm, rhor, tempr = map(real, liquid.constants)  # 12
    tcab = tc + real("273.15")  # 14
    zc = pc * wgtm / r / tcab / rhoc  # 15
    temrr = tempr + real("273.15")  # 16
    trr = temrr / tcab  # 17
    prod = (1 - trr) ** (real(2) / 7) * m.log(zc) / real("2.303")  # 18: ln 10 is 2.302585
    rhored = 1 / real(10) ** prod  # 19
    refrat = rhor / rhored  # 20
    alph = real("3.8462") / zc - real("7.3078")  # 21
    const = real("0.53") + real("0.2") * alph  # 22
    fac = 1 - trr  # 23
    rrr = 1 + real("0.85") * fac + const * fac ** (real(1) / 3)  # 24
    refr = rhor / rrr  # 25
    return Equations(tcab, zc, refrat, const, refr)


def compare(m: Machine, e: Equations, point: Point) -> Result:
    real = m.single
    temp, rho = real(point.temp), real(point.rho)  # 28
    temab = temp + real("273.15")  # 30
    tr = temab / e.tcab  # 31
    prod = (1 - tr) ** (real(2) / 7) * m.log(e.zc) / real("2.303")  # 32
    aprod = 1 / real(10) ** prod  # 33
    rhorak = aprod * e.refrat  # 34
    pdif1 = (rho - rhorak) / rho * 100  # 35
    fac = 1 - tr  # 36
    riedel = 1 + real("0.85") * fac + e.const * fac ** (real(1) / 3)  # 37
    rhorie = riedel * e.refr  # 38
    pdif2 = (rho - rhorie) / rho * 100  # 39
    return Result(temp, rho, rhorak, pdif1, rhorie, pdif2, tr)
