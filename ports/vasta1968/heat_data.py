"""The input of the heat program: its card deck, or a CSV of Antoine constants."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from fanfold import Place, Setting, Settings
from fanfold.inputs import Column, Deck, TextFile, read_table, shown

from . import reading
from .power_scan import SCAN, scanned_powers
from .reading import CARBONS, check_carbons, check_power
from .student import TTEST, read_ttest

PRESSURES = "5,10,20,30,50,100,200,400,760"

SETTINGS = (
    reading.POWER,
    Setting("pressures", f"nine, in mm Hg, the last 760; default: the deck's, or {PRESSURES}"),
    SCAN,
    Setting("constants", "A,B,C: tabulate the correlation with these, for a CSV of carbons alone"),
)

_COLUMNS = (CARBONS, *reading.ANTOINE, Column("code", required=False, sizes=("0", "1E+9")))
_PRESSURE = Column("pressure", unit="mm Hg", sizes=("1E-12", "1E+7"))
_CONSTANT = Column("a constant", sizes=("0", "1E+7"))


@dataclass(frozen=True, order=True)
class Compound:
    cn: Fraction
    code: Fraction
    a: Fraction
    b: Fraction
    c: Fraction
    place: Place = field(compare=False)


@dataclass(frozen=True)
class Correlation:
    """A series to fit."""

    place: Place
    ttest: list[Fraction]
    pp: list[Fraction]
    series: Fraction
    compounds: list[Compound]
    powers: list[Fraction]
    scan: list[Fraction]

    @property
    def warnings(self) -> Iterator[str]:
        if self.pp[8] != 760:
            yield f"the ninth pressure, {shown(self.pp[8])} mm Hg, is taken for the atmosphere's"
        for first, second in pairwise(self.compounds):
            if first == second:
                yield f"{second.place}: this compound is given twice, and so weighs twice"
                return


@dataclass(frozen=True)
class Tabulation:
    """Constants from an earlier fit, to be evaluated."""

    constants: list[Fraction]
    pp: list[Fraction]
    carbons: list[Fraction]
    power: Fraction


def read(file: TextFile, settings: Settings) -> Correlation | Tabulation:
    ttest, series, powers = TTEST, Fraction(0), [Fraction(reading.DEFAULT_POWER)]
    pp = [Fraction(pressure) for pressure in PRESSURES.split(",")]
    power = reading.set_power(settings)
    if "constants" in settings:
        return _tabulation(file, settings, _pressures(settings, pp), power or powers[0])
    if reading.is_table(file, _COLUMNS):
        compounds = sorted(
            Compound(r["carbons"], r.get("code") or r["carbons"], r["A"], r["B"], r["C"], r.place)
            for r in read_table(file, _COLUMNS)
        )
    else:
        deck = Deck(file)
        ttest = read_ttest(deck, "F10.0")  # 10
        pp = [_pressure_card(deck, j) for j in range(1, 10)]  # 30
        l = int(deck.read("I5", "the number of compounds")[0])  # 30+1
        series = deck.read("F10.0", "the series number")[0]  # 40+1
        compounds = [_compound_cards(deck, f"compound {k} of {l}") for k in range(1, l + 1)]
        powers = _power_cards(deck, reading.needs_power_card(settings))
    pp = _pressures(settings, pp)
    for compound in compounds:
        _check(compound, pp)
    if len({compound.cn for compound in compounds}) < 2:
        raise file.place().error("the fit is singular: it needs at least two carbon numbers")
    powers, scan = [power] if power else powers, scanned_powers(settings)
    return Correlation(file.place(), ttest, pp, series, compounds, powers, scan)


def _tabulation(
    file: TextFile, settings: Settings, pp: list[Fraction], power: Fraction
) -> Tabulation:
    if "scan" in settings:
        raise settings.error("scan", "there is no fit to scan when --set constants gives it")
    carbons = [check_carbons(row.place, row["carbons"]) for row in read_table(file, [CARBONS])]
    place = settings.place("constants")
    constants = [_CONSTANT.check(place, each) for each in settings.numbers("constants", 3)]
    return Tabulation(constants, pp, sorted(carbons), power)


def _pressure_card(deck: Deck, j: int) -> Fraction:
    (pressure,) = deck.read("F10.0", f"pressure {j} of 9")
    return reading.check_positive(deck.place, "the pressure", _PRESSURE, pressure)


def _compound_cards(deck: Deck, which: str) -> Compound:
    (cn,) = deck.read("F10.0", f"the carbon number of {which}")  # 40+3
    check_carbons(deck.place, cn)
    code, a, b, c = deck.read("4F10.0", f"the code and Antoine constants of {which}")  # 40+4
    return Compound(cn, code, a, b, c, deck.place)


def _power_cards(deck: Deck, needed: bool) -> list[Fraction]:
    powers: list[Fraction] = []
    while not deck.exhausted or (needed and not powers):
        powers += deck.read("F10.0", "the chain-length power")  # 200
        check_power(deck.place, powers[-1])
    return powers


def _pressures(settings: Settings, otherwise: list[Fraction]) -> list[Fraction]:
    if "pressures" not in settings:
        return otherwise
    pp = settings.numbers("pressures", 9)
    if min(pp) <= 0 or len(set(pp)) < 2:
        raise settings.error("pressures", "they must be above zero, and not all the same")
    return [_PRESSURE.check(settings.place("pressures"), p) for p in pp]


def _check(compound: Compound, pp: list[Fraction]) -> None:
    check_carbons(compound.place, compound.cn)
    reading.check_antoine(compound.place, compound.a, compound.b, compound.c)
    for p in (max(pp), min(pp)):
        pressure = Decimal(p.numerator) / p.denominator
        gap = compound.a - Fraction(pressure.log10())
        if gap <= 0 or compound.b / gap - compound.c <= Fraction("-273.16"):
            raise compound.place.error(
                f"these Antoine constants give no temperature at {pressure} mm Hg; "
                "they must be for log10 of mm Hg, and °C"
            )
