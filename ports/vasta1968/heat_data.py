"""The input of the heat program: its card deck, or a CSV of Antoine constants."""

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from fanfold import Place, Setting, Settings
from fanfold.inputs import Column, Deck, TextFile, has_header, read_table

from .power_scan import SCAN, scanned_powers
from .student import TTEST, read_ttest

POWER = "0.666"
PRESSURES = "5,10,20,30,50,100,200,400,760"

SETTINGS = (
    Setting("power", f"the chain-length power; default: the deck's cards, or {POWER} for a CSV"),
    Setting("pressures", f"nine, in mm Hg, the last 760; default: the deck's, or {PRESSURES}"),
    SCAN,
    Setting("constants", "A,B,C: tabulate the correlation with these, for a CSV of carbons alone"),
)

_CARBONS = Column("carbons", ("carbon number", "cn", "n"))
_COLUMNS = (_CARBONS, Column("A"), Column("B"), Column("C"), Column("code", required=False))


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


@dataclass(frozen=True)
class Tabulation:
    """Constants from an earlier fit, to be evaluated."""

    constants: list[Fraction]
    pp: list[Fraction]
    carbons: list[Fraction]
    power: Fraction


def read(file: TextFile, settings: Settings) -> Correlation | Tabulation:
    ttest, series, powers = TTEST, Fraction(0), [Fraction(POWER)]
    pp = [Fraction(pressure) for pressure in PRESSURES.split(",")]
    if "constants" in settings:
        carbons = [_carbons(row["carbons"], row.place) for row in read_table(file, [_CARBONS])]
        constants, power = settings.numbers("constants", 3), _powers(settings, powers)[0]
        return Tabulation(constants, _pressures(settings, pp), sorted(carbons), power)
    if has_header(file, _COLUMNS) or any(line.count(",") == 3 for line in file.lines[:1]):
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
        powers = _power_cards(deck, needed="power" not in settings and "scan" not in settings)
    pp = _pressures(settings, pp)
    for compound in compounds:
        _check(compound, pp)
    if len({compound.cn for compound in compounds}) < 2:
        raise file.place().error("the fit is singular: it needs at least two carbon numbers")
    powers, scan = _powers(settings, powers), scanned_powers(settings)
    return Correlation(file.place(), ttest, pp, series, compounds, powers, scan)


def _pressure_card(deck: Deck, j: int) -> Fraction:
    (pressure,) = deck.read("F10.0", f"pressure {j} of 9")
    if pressure <= 0:
        raise deck.place.error("the pressure must be above zero")
    return pressure


def _compound_cards(deck: Deck, which: str) -> Compound:
    cn = _carbons(deck.read("F10.0", f"the carbon number of {which}")[0], deck.place)  # 40+3
    code, a, b, c = deck.read("4F10.0", f"the code and Antoine constants of {which}")  # 40+4
    return Compound(cn, code, a, b, c, deck.place)


def _power_cards(deck: Deck, needed: bool) -> list[Fraction]:
    powers: list[Fraction] = []
    while not deck.exhausted or (needed and not powers):
        powers += deck.read("F10.0", "the chain-length power")  # 200
        if not powers[-1]:
            raise deck.place.error("a power of zero makes the fit singular")
    return powers


def _powers(settings: Settings, otherwise: list[Fraction]) -> list[Fraction]:
    if "power" not in settings:
        return otherwise
    if not settings.number("power"):
        raise settings.error("power", "a power of zero makes the fit singular")
    return [settings.number("power")]


def _pressures(settings: Settings, otherwise: list[Fraction]) -> list[Fraction]:
    if "pressures" not in settings:
        return otherwise
    pp = settings.numbers("pressures", 9)
    if min(pp) <= 0 or len(set(pp)) < 2:
        raise settings.error("pressures", "they must be above zero, and not all the same")
    return pp


def _carbons(cn: Fraction, place: Place) -> Fraction:
    if cn <= 0:
        raise place.error("the carbon number must be above zero")
    return cn


def _check(compound: Compound, pp: list[Fraction]) -> None:
    _carbons(compound.cn, compound.place)
    if compound.b <= 0:
        raise compound.place.error("B must be above zero, as in log10 P = A - B / (t + C)")
    for p in (max(pp), min(pp)):
        pressure = Decimal(p.numerator) / p.denominator
        gap = compound.a - Fraction(pressure.log10())
        if gap <= 0 or compound.b / gap - compound.c <= Fraction("-273.16"):
            raise compound.place.error(
                f"these Antoine constants give no temperature at {pressure} mm Hg; "
                "they must be for log10 of mm Hg, and °C"
            )
