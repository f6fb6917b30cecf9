"""The search for the best chain-length power, which Vasta did by hand from a plot of many runs."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

from fanfold import InputError, Machine, Number, Plot, Printout, Series, Setting, Settings, Stop

from .reading import HIGHEST_POWER

SCAN = Setting("scan", "LOW,HIGH,STEP: print the variance at each power, and find the optimum")

_PLOTTED_POWERS = [Fraction(n, 20) for n in range(1, 21)]
_MOST_POWERS = 10_000


def scanned_powers(settings: Settings) -> list[Fraction]:
    if "scan" not in settings:
        return []
    low, high, step = settings.numbers("scan", 3)
    if not 0 < low <= high:
        raise settings.error("scan", "LOW must be above zero and not above HIGH")
    if high > HIGHEST_POWER:
        raise settings.error("scan", f"HIGH must not be above {HIGHEST_POWER}")
    if step <= 0 or (high - low) / step >= _MOST_POWERS:
        cause = f"STEP must be above zero and give at most {_MOST_POWERS:,} powers"
        raise settings.error("scan", cause)
    return [low + step * n for n in range(int((high - low) / step) + 1)]


def print_scan(
    m: Machine, variance_at: Callable[[Number], Number], powers: list[Fraction], out: Printout
) -> Number:
    """Print the variance at each power, and return the optimum."""
    pws = [m.single(power) for power in powers]
    variances = [variance_at(pw) for pw in pws]
    out.line("   Power  Variance of estimate")
    for i, (pw, s2yes) in enumerate(zip(pws, variances, strict=True), 1):
        out.line("{PW:F8.4}        {S2YES:E14.8}", at=i, PW=pw, S2YES=s2yes)
    best = min(range(len(pws)), key=variances.__getitem__)
    out.line()
    out.line("Optimum power {OPTIMUM:F7.4}", OPTIMUM=pws[best])
    if variances[best] < 0:
        out.warn("the least variance is negative, so it is round-off; use --machine float64")
    elif best in (0, len(pws) - 1):
        out.warn("the least variance is at an end of the scan; the optimum may lie beyond it")
    out.plot(_plot(pws, variances))
    return pws[best]


def variance_plot(m: Machine, variance_at: Callable[[Number], Number]) -> Plot:
    """A coarse scan beside a single fit. A power that the machine cannot fit is left out."""
    pws, variances = [], []
    for pw in map(m.single, _PLOTTED_POWERS):
        with suppress(InputError, Stop):
            variances.append(variance_at(pw))
            pws.append(pw)
    return _plot(pws, variances)


def _plot(pws: list[Number], variances: list[Number]) -> Plot:
    series = [Series("variance of estimate", pws, variances)]
    if pws:
        best = min(range(len(pws)), key=variances.__getitem__)
        if variances[best] < 0:
            label = "least value: negative, so round-off"
        elif best in (0, len(pws) - 1):
            label = "least value, at an end of the scan"
        else:
            label = "optimum of the powers tried"
        series.append(Series(label, [pws[best]], [variances[best]], "points"))
    return Plot("Variance against power", "Chain-length power", "Variance of estimate", series)
