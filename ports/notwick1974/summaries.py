"""Tables II and IV: the highest, average and lowest error of a run, ignoring signs."""

from collections.abc import Sequence

from fanfold import Machine, Number, Printout

from . import mixture, pure
from .mixture_data import Mixture
from .pure_data import Liquid

ERROR_HEADING = "Error, %                High   Average       Low"


def summarize_liquid(m: Machine, liquid: Liquid, out: Printout) -> None:
    equations = pure.prepare(m, liquid)
    results = [pure.compare(m, equations, point) for point in sorted(liquid.points)]
    out.line("{title}", title=liquid.title)
    print_range(len(results), results[0].tr, results[-1].tr, out)
    out.line(ERROR_HEADING)
    print_errors("Rackett", [each.pdif1 for each in results], out)
    print_errors("Riedel", [each.pdif2 for each in results], out)
    out.line()


def summarize_mixture(m: Machine, system: Mixture, out: Printout) -> None:
    prepared = [mixture.prepare(m, each) for each in system.components]
    errors = [mixture.compare(m, prepared, point).pdif for point in sorted(system.points)]
    temps = sorted(point.temp for point in system.points)
    out.line("{title}", title=system.title)
    out.write("Weight fractions")
    for i, xm1 in enumerate(sorted({point.xm1 for point in system.points}), 1):
        out.write("{W:F7.4}", at=i, W=m.single(xm1))
    out.line()
    out.line("From {FROM:F7.2} to {TO:F7.2} C", FROM=m.single(temps[0]), TO=m.single(temps[-1]))
    out.line(ERROR_HEADING)
    print_errors("Joffe-Zudkevitch", errors, out)
    out.line()


def print_range(count: int, low: Number, high: Number, out: Printout) -> None:
    out.line("{N:I5} points, with Tr from {FROM:F6.4} to {TO:F6.4}", N=count, FROM=low, TO=high)


def print_errors(model: str, errors: Sequence[Number], out: Printout) -> None:
    sizes = [abs(error) for error in errors]
    out.line(
        "  {model:<16}{HIGH:F10.3}{AVERAGE:F10.3}{LOW:F10.3}",
        at=model, model=model, HIGH=max(sizes), AVERAGE=total(sizes) / len(sizes), LOW=min(sizes),
    )  # fmt: skip


def total(terms: Sequence[Number]) -> Number:
    return sum(terms[1:], terms[0])
