"""The search for the best chain-length power, which Vasta did by hand from a plot of many runs."""

from collections.abc import Callable
from fractions import Fraction

from fanfold import Machine, Number, Plot, Printout, Series, Setting, Settings

SCAN = Setting("scan", "LOW,HIGH,STEP: print the variance at each power, and find the optimum")

PLOTTED_POWERS = [Fraction(n, 20) for n in range(1, 21)]
_MOST_POWERS = 10_000


def scanned_powers(settings: Settings) -> list[Fraction]:
    if "scan" not in settings:
        return []
    low, high, step = settings.numbers("scan", 3)
    if not 0 < low <= high:
        raise settings.error("scan", "LOW must be above zero and not above HIGH")
    if step <= 0 or (high - low) / step >= _MOST_POWERS:
        cause = f"STEP must be above zero and give at most {_MOST_POWERS:,} powers"
        raise settings.error("scan", cause)
    return [low + step * n for n in range(int((high - low) / step) + 1)]


def print_scan(
    m: Machine, variance_at: Callable[[Number], Number], powers: list[Fraction], out: Printout
) -> None:
    pws = [m.single(power) for power in powers]
    variances = [variance_at(pw) for pw in pws]
    out.line("   Power  Variance of estimate")
    for i, (pw, s2yes) in enumerate(zip(pws, variances, strict=True), 1):
        out.line("{PW:F8.4}        {S2YES:E14.8}", at=i, PW=pw, S2YES=s2yes)
    best = min(range(len(pws)), key=variances.__getitem__)
    out.line()
    out.line("Optimum power {OPTIMUM:F7.4}", OPTIMUM=pws[best])
    if variances[best] < 0:
        out.warn("the least variance is negative, so it is round-off; try a longer precision")
    elif best in (0, len(pws) - 1):
        out.warn("the least variance is at an end of the scan; the optimum may lie beyond it")
    out.plot(variance_plot(pws, variances))


def variance_plot(pws: list[Number], variances: list[Number]) -> Plot:
    series = [Series("variance of estimate", pws, variances)]
    return Plot("Variance against power", "Chain-length power", "Variance of estimate", series)
