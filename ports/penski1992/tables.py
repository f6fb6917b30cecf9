"""The comparison with the data, and the tables of calculated values with their error limits."""

from fractions import Fraction

from fanfold import Machine, Number, Printout

from .data import Point
from .fit import Fit, deviation_of_log_p
from .search import B9


def comparison(m: Machine, fit: Fit, points: list[Point], out: Printout) -> None:
    a, b, c = fit.line.a, fit.line.b, fit.line.c
    out.line("Temperature   Measured  Calculated  Difference  Method and reference")
    out.line("    Celsius       Torr        Torr     percent")
    for i, point in enumerate(points, 1):
        t, g = m.double(point.t), m.double(point.g)
        prc = 10 ** (a - b / (c + t))  # 1580
        pcd = (prc - g) * 100 / g  # 1590
        out.write("      {TC:###.#} {GC:##.###^^^^}  {PRC:##.###^^^^}", at=i, TC=t, GC=g, PRC=prc)
        out.write("      {PCD:###.##}", at=i, PCD=pcd)  # 1610
        out.line("  {method:<22} {reference}", method=point.method, reference=point.reference)


def calculated_values(
    m: Machine,
    fit: Fit,
    table: int,
    limits: list[Fraction],
    t: list[Number],
    mw: Number | None,
    mp: Number | None,
    out: Printout,
) -> None:
    a, b, c, stdevb = fit.line.a, fit.line.b, fit.line.c, fit.stdevb
    b9 = m.double(B9)
    bten = m.log(10)  # 160
    r, rs = m.double("0.082053"), m.single("0.0019872")  # 170
    con = m.double("0.0019872") * m.log(m.double(10))  # 170
    kelvin = m.double("273.15")  # 180
    low, h, interval = map(m.double, limits)
    vapor = ("" if mw is None else text for text in ("    Saturated vapor", "   mg/m^3   % error"))
    out.line("Temperature      Vapor pressure{vapor}  Heat of vaporization", vapor=next(vapor))
    out.line("    Celsius      Torr   % error{vapor}    cal/mole   % error", vapor=next(vapor))
    t1 = low  # 1830
    # The original has no bound, and would never end where the interval is lost in round-off.
    for row in range(1, int((limits[1] - limits[0]) / limits[2]) + 3):
        c2 = 10 ** (a - b / (c + t1))  # 1840
        tk = t1 + kelvin  # 1840
        if t1 > h:  # 1850
            break
        tpc = m.single(t1 + c)  # 1870
        zx = -1 / tpc  # 1870
        zsd = deviation_of_log_p(m, fit, zx)
        d3 = m.single(c2 * m.log(10) * zsd)  # 1880
        ap = "*" if t1 < t[0] or t1 > t[-1] else " "  # 1890
        heat = m.single(con * b * (tk / tpc) ** 2)  # 1920
        abcmk = m.single(abs(c - kelvin))  # 1930
        sf = m.sqrt(3 * fit.f)  # 1930
        sighp = m.single(  # 1940
            (2 * rs * b**2 * tk * abcmk / (c2 * tpc**3 * (a - m.log(c2) / bten) ** 2)) ** 2
        )
        sighb = m.single((con * tk**2 / tpc**2) ** 2)  # 1950
        sighc = m.single((-2 * b * con * tk**2 / tpc**3) ** 2)  # 1960
        sigh = m.single(m.sqrt(sighp * d3**2 + sighb * stdevb**2 + sighc * b9**2))  # 1970
        at = table, row
        if mp is not None and t1 > mp and t1 - interval < mp:  # 1980
            out.line(
                "Melts at {MP:PRINT}Celsius; the rows above are for supercooled liquid", at, MP=mp
            )
        error = d3 * 100 * sf / c2  # 2010, 2020
        out.write(
            "    {T1:####.#}{ap} {C2:##.##^^^^}   +/-{C2ERR:####}",
            at,
            T1=t1,
            ap=ap,
            C2=c2,
            C2ERR=error,
        )
        if mw is not None:
            vol = m.single(c2 * mw / (r * tk * 760) * 1000000)  # 1920
            out.write(" {VOL:##.##^^^^}  +/-{VOLERR:####}", at, VOL=vol, VOLERR=error)
        calories, error = heat * 1000, sigh * sf * 100 / heat  # 2030
        out.line("     {HEAT:######.} +/-{HEATERR:##.###}", at, HEAT=calories, HEATERR=error)
        t1 = t1 + interval  # 2040
    out.line("* extrapolated beyond the data")
