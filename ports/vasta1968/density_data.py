"""The input of the density program: its card deck, or a CSV with a row for each measurement."""

from collections import defaultdict
from dataclasses import dataclass, field
from fractions import Fraction

from fanfold import Place, Settings
from fanfold.inputs import Column, Deck, TextFile, read_table

from . import reading
from .power_scan import SCAN, scanned_powers
from .reading import check_antoine, check_carbons, check_positive
from .student import TTEST, read_ttest

WITH_ERRORS = Fraction(2)  # the CHOICE that asks for the point-by-point errors

SETTINGS = (reading.POWER, SCAN)

_WEIGHT = Column(
    "weight", ("molecular weight", "molar mass", "mw", "m", "w"), "g/mol", sizes=("1", "100000")
)
_TEMPERATURE = Column("temperature", ("temp", "t"), "°C", sizes=("0", "10000"))
_DENSITY = Column("density", ("rho", "d"), "g/ml", sizes=("0.01", "25"))
_COLUMNS = (reading.CARBONS, _WEIGHT, *reading.ANTOINE, _TEMPERATURE, _DENSITY)
_FEWEST_POINTS = 5  # one more than there are constants
_WIDEST_LOG_P = 30  # beyond this the pressure is nonsense, and soon overflows a single


@dataclass(frozen=True, order=True)
class Compound:
    cn: Fraction
    w: Fraction
    aa: Fraction
    bb: Fraction
    cc: Fraction


@dataclass(frozen=True, order=True)
class Point:
    compound: Compound
    tc: Fraction
    term: Fraction  # the density, g/ml
    place: Place = field(compare=False)

    @property
    def log_p(self) -> Fraction:
        return self.compound.aa - self.compound.bb / (self.tc + self.compound.cc)


@dataclass(frozen=True)
class Densities:
    place: Place
    ttest: list[Fraction]
    series: Fraction
    points: list[Point]
    passes: list[tuple[Fraction, Fraction]]  # PW and CHOICE
    scan: list[Fraction]


def read(file: TextFile, settings: Settings) -> Densities:
    ttest, series, passes = TTEST, Fraction(0), [(Fraction(reading.DEFAULT_POWER), WITH_ERRORS)]
    if reading.is_table(file, _COLUMNS):
        points = sorted(_table_points(file))
    else:
        deck = Deck(file)
        ttest = read_ttest(deck, "F7.4")  # 20
        series = deck.read("F5.1", "the series number")[0]  # 40
        k = int(deck.read("I2", "the number of compounds")[0])  # 50+1
        points = [p for l in range(1, k + 1) for p in _point_cards(deck, f"compound {l} of {k}")]
        passes = _pass_cards(deck, reading.needs_power_card(settings))
    for point in points:
        _check(point)
    _check_spread(points, file.place())
    if power := reading.set_power(settings):
        passes = [(power, WITH_ERRORS)]
    return Densities(file.place(), ttest, series, points, passes, scanned_powers(settings))


def _table_points(file: TextFile) -> list[Point]:
    points = []
    for row in read_table(file, _COLUMNS):
        cn, w, aa, bb, cc, tc, term = (row[column.name] for column in _COLUMNS)
        _check_size(row.place, cn, w)
        check_antoine(row.place, aa, bb, cc)
        points.append(Point(Compound(cn, w, aa, bb, cc), tc, term, row.place))
    return points


def _point_cards(deck: Deck, which: str) -> list[Point]:
    what = f"the code and Antoine constants of {which}"
    _code, aa, bb, cc = deck.read("F7.1,3F10.5", what)  # 60+3
    check_antoine(deck.place, aa, bb, cc)
    what = f"the carbon number, molecular weight and number of points of {which}"
    cn, w, en = deck.read("F4.1,2F10.5", what)  # 70+1
    _check_size(deck.place, cn, w)
    if en < 1 or en.denominator != 1:
        raise deck.place.error("the number of points must be a whole number above zero")
    points = []
    for j in range(1, int(en) + 1):
        tc, term = deck.read("F7.1,F7.4", f"point {j} of {which}")  # 80+3
        points.append(Point(Compound(cn, w, aa, bb, cc), tc, term, deck.place))
    return points


def _pass_cards(deck: Deck, needed: bool) -> list[tuple[Fraction, Fraction]]:
    passes: list[tuple[Fraction, Fraction]] = []
    while not deck.exhausted or (needed and not passes):
        (pw,) = deck.read("F10.7", "the chain-length power")  # 120
        reading.check_power(deck.place, pw)
        (choice,) = deck.read("F10.7", "the choice of error analysis, 2.0 or 1.0")  # 130+1
        passes.append((pw, choice))
    return passes


def _check_size(place: Place, cn: Fraction, w: Fraction) -> None:
    check_carbons(place, cn)
    check_positive(place, "the molecular weight", _WEIGHT, w)


def _check(point: Point) -> None:
    check_positive(point.place, "the density", _DENSITY, point.term)
    if _TEMPERATURE.check(point.place, point.tc) <= Fraction("-273.15"):
        raise point.place.error("the temperature is not above absolute zero")
    if point.tc + point.compound.cc <= 0 or abs(point.log_p) > _WIDEST_LOG_P:
        raise point.place.error(
            "the Antoine constants give no vapor pressure at this temperature; "
            "they must be for log10 P = A - B / (t + C), in mm Hg and °C"
        )


def _check_spread(points: list[Point], place: Place) -> None:
    """The fit is a straight line in ln P for each chain length, so each gives it two facts."""
    if len(points) < _FEWEST_POINTS:
        raise place.error(f"too few points: {len(points)}, and the fit needs {_FEWEST_POINTS}")
    pressures = defaultdict(set)
    for point in points:
        pressures[point.compound.cn].add(point.log_p)
    if sum(min(len(each), 2) for each in pressures.values()) < 4:
        raise place.error(
            "the fit is singular: give at least two carbon numbers, each at two temperatures"
        )
