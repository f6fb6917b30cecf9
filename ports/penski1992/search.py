"""The printed search for C: a scan of 55 values, then a five-point bracket, halved each step."""

from collections.abc import Callable

from fanfold import Machine, Number, Printout

N9 = 55  # 850
B9 = "0.001"  # 160: how closely C is wanted

SumOfSquares = Callable[[Number], Number]


def scan(m: Machine, s_at: SumOfSquares, w1: Number, w2: Number, out: Printout) -> list[Number]:
    """The trial values of C at which S has a local minimum."""
    out.line("Scan of {N9:##} values of C for minima of the sum of squares S", N9=N9)
    out.line()
    out.line("    C                S    " * 3)
    ca, v = [], []
    for ic in range(1, N9 + 1):
        dic = m.double(ic) - 1  # 910
        ca.append(w1 + (w2 - w1) * dic / m.double(N9))  # 910
        v.append(s_at(ca[-1]))  # 920
        out.write("{CA:###.#} {S:##.#############}    ", at=ic, CA=ca[-1], S=v[-1])  # 930
        if ic % 3 == 0:  # 940
            out.line()
    out.line()
    minima, nmin = [], 0  # 900
    for ic in range(1, N9 - 1):
        if v[ic] < v[ic - 1]:  # 990
            if v[ic] < v[ic + 1]:  # 1000
                minima.append(ic)  # 1030
                nmin = nmin + 1  # 1030
        elif not v[ic] < v[ic + 1]:  # 1010
            out.line("Local maximum, S ={SMAX:PRINT}", at=ic + 1, SMAX=v[ic])  # 1020
    camin, smin = (ca[minima[-1]], v[minima[-1]]) if minima else (m.double(0), m.double(0))
    out.line()
    out.line("C at the minimum ={CAMIN:PRINT}", CAMIN=camin)  # 1050
    out.line("S at the minimum ={SMIN:PRINT}", SMIN=smin)  # 1060
    out.line("Minima found ={NMIN:PRINT}", NMIN=nmin)  # 1070
    return [ca[ic] for ic in minima]


def fine_tune(
    m: Machine, s_at: SumOfSquares, camin: Number, w1: Number, w2: Number, out: Printout
) -> Number:
    out.line("Fine tuning of C")
    v2, icmin = [m.double(0)] * 5, 0
    for j in range(1, 18):
        out.write("{TUNED:####.###}", at=j, TUNED=camin)  # 1130
        dc = (w2 - w1) * m.double("2.1") * m.double("0.5") ** (j - 1) / m.double(N9)  # 1140
        if dc < m.double(B9):  # 1150
            break
        if j % 9 == 0:
            out.line()
        w3 = camin - dc / 2  # 1160
        ca2 = []
        for ic in range(5):
            dic = m.double(ic + 1) - 1  # 1180
            ca2.append(w3 + dc * dic / 4)  # 1180
            v2[ic] = s_at(ca2[ic])  # 1190
        ic = 1
        while ic < 5 and not v2[ic] > v2[ic - 1]:  # 1220
            ic += 1
        icmin = ic - 1  # 1240
        camin = ca2[icmin]  # 1240
    else:
        j = 18
    out.line()
    out.line()
    interval = dc * m.single("2.1")  # 1270: DC holds this factor already
    out.line(
        "Final C = {CFINAL:###.####} in an interval of {DC:##.#####}", CFINAL=camin, DC=interval
    )
    out.line("Final S = {SFINAL:##.#############} at step {J:##}", SFINAL=v2[icmin], J=j)  # 1280
    if v2[2] == v2[1]:
        out.warn(
            "round-off hides the last steps of C, so the digits needed cannot be estimated; "
            "use --machine mp:50, or --set search=golden, which makes no such estimate"
        )
    ndig = m.single(v2[2] / (v2[2] - v2[1]))  # 1300
    if ndig < 0:  # 1310
        ndig = -ndig  # 1310
    digits = m.single("2.5") + m.log(ndig) / m.log(10)  # 1320
    out.line("Digits needed in the calculation = {DIGITS:###}", DIGITS=digits)
    return camin
