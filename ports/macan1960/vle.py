"""Activity coefficients of a binary mixture, two series for their ratio, and the area test."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from fanfold import Machine, Number, Plot, Printout, Program, Series
from fanfold.inputs import shown

from .data import SETTINGS, Data, read
from .evaluation import Evaluation, evaluate
from .series import legendre_terms, redlich_kister_terms, total

# The thesis sorts its 29 sets into three classes and gives no bounds. These reproduce its lists.
CONSISTENT, FAIRLY_CONSISTENT = "0.001", "0.01"
_WIDEST_GAP = Fraction(1, 3)


def run(m: Machine, data: Data, out: Printout) -> None:
    result = evaluate(m, m.single, data)
    print_constants(m, data, out)
    print_table(result, out)
    print_coefficients(m, data, result, out)
    warn_of_gaps(data, out)
    warn_of_units(m, data, result, out)
    warn_of_round_off(m, data, result, out)
    if out.plotting:
        out.plot(ratio_plot(m, result))


def print_constants(m: Machine, data: Data, out: Printout) -> None:
    out.line("Total pressure {PRESSURE:F12.4} mm Hg", PRESSURE=m.single(data.pressure))
    for n, antoine in enumerate((data.antoine1, data.antoine2), 1):
        a, b, c = map(m.double, antoine)  # a word is too coarse to repeat five decimals
        out.line(
            "Antoine constants, {which:<7} {ANTOINE_A:F10.5} {ANTOINE_B:F11.3} {ANTOINE_C:F9.3}",
            at=n, which=("first", "second")[n - 1], ANTOINE_A=a, ANTOINE_B=b, ANTOINE_C=c,
        )  # fmt: skip


def print_table(result: Evaluation, out: Printout) -> None:
    out.line()
    out.line("                         Activity coefficients   Log of their ratio")
    out.line("      x      y       t       first      second   measured  Legendre")
    for k, (row, calculated) in enumerate(zip(result.rows, result.calculated, strict=True), 1):
        out.line(
            "{X:F7.4}{Y:F7.4}{T:F8.2} {GAMMA1:F11.4} {GAMMA2:F11.4} {LOG:F10.4} {CALC:F9.4}",
            at=k, X=row.x, Y=row.y, T=row.t,
            GAMMA1=row.gamma1, GAMMA2=row.gamma2, LOG=row.log_ratio, CALC=calculated,
        )  # fmt: skip


def print_coefficients(m: Machine, data: Data, result: Evaluation, out: Printout) -> None:
    for title, series in (("Legendre", result.legendre), ("Redlich-Kister", result.redlich_kister)):
        out.line()
        out.line(f"{title} coefficients")
        for name, value in series.items():
            out.line(f"  {name} = {{{name}:F11.4}}", at=(), **{name: value})
    area = abs(result.legendre["a"])  # eq. 22
    if area < m.single(CONSISTENT):
        verdict = "consistent"
    elif area < m.single(FAIRLY_CONSISTENT):
        verdict = "fairly consistent"
    else:
        verdict = "not consistent"
    temperatures = [point.t for point in data.points]
    out.line()
    out.line("Area test: a is the net area, and by Macan's standard the data are {v}", v=verdict)
    out.line(
        "The test neglects the boiling range, here {RANGE:F7.2} °C",
        RANGE=m.single(max(temperatures) - min(temperatures)),
    )


def warn_of_gaps(data: Data, out: Printout) -> None:
    """The trapezoid rule draws a straight line across a gap, whatever the polynomials do there."""
    for low, high in pairwise([Fraction(0), *(point.x for point in data.points), Fraction(1)]):
        if high - low > _WIDEST_GAP:
            span = " and ".join(map(shown, (low, high)))
            out.warn(
                f"no point lies between x = {span}, so the Legendre coefficients "
                "and the area test are unreliable on any machine"
            )


def warn_of_units(m: Machine, data: Data, result: Evaluation, out: Printout) -> None:
    """No activity exceeds 1 in a stable liquid, and it is rare for both to be small."""
    for point, row in zip(data.points, result.rows, strict=True):
        activities = row.x * m.double(row.gamma1) + (1 - row.x) * m.double(row.gamma2)
        if not m.double("0.2") < activities < 3:
            out.warn(
                f"{point.place}: the activities are implausible; "
                "are the pressure and the Antoine constants for log10, mm Hg and °C?"
            )
            return


def warn_of_round_off(m: Machine, data: Data, result: Evaluation, out: Printout) -> None:
    """Not in the original. Fixed point loses small numbers silently, so repeat the run wider."""
    wide = dict(_results(evaluate(m, m.double, data)))
    for name, value in _results(result):
        if abs(value - wide[name]) > (1 + abs(wide[name])) / 1000:
            out.warn(
                f"round-off has spoiled {name}, and perhaps more: a run in double length differs "
                "by over a thousandth; for figures to rely on, use --machine float64"
            )
            return


def _results(result: Evaluation) -> Iterator[tuple[str, Number]]:
    yield from (result.legendre | result.redlich_kister).items()
    for k, (row, calculated) in enumerate(zip(result.rows, result.calculated, strict=True), 1):
        yield f"GAMMA1[{k}]", row.gamma1
        yield f"GAMMA2[{k}]", row.gamma2
        yield f"LOG[{k}]", row.log_ratio
        yield f"CALC[{k}]", calculated


def ratio_plot(m: Machine, result: Evaluation) -> Plot:
    """As in the thesis's Figures 2 and 3."""
    grid = [m.double(Fraction(k, 100)) for k in range(101)]
    legendre, redlich_kister = [*result.legendre.values()], [*result.redlich_kister.values()]
    x, logs = [row.x for row in result.rows], [row.log_ratio for row in result.rows]
    return Plot(
        title="Area test",
        x_label="Mole fraction of component 1 in the liquid",
        y_label="log(γ1 / γ2)",
        series=[
            Series("Legendre", grid, [total(m, legendre, legendre_terms(m, at)) for at in grid]),
            Series(
                "Redlich-Kister",
                grid,
                [total(m, redlich_kister, redlich_kister_terms(m, m.double, at)) for at in grid],
            ),
            Series("measured", x, logs, "points"),
        ],
    )


PROGRAM = Program(
    name="macan1960-vle",
    title="Activity coefficients and the area test for binary vapor-liquid equilibrium data",
    period="alwac",
    read=read,
    run=run,
    input="a CSV with the columns x,y,t: mole fractions of component 1, and °C, at one pressure",
    settings=SETTINGS,
)
