"""One isobaric data set: its x, y, t rows, the total pressure and the Antoine constants."""

from dataclasses import dataclass, field
from fractions import Fraction

from fanfold import Place, Setting, Settings
from fanfold.inputs import Column, Row, TextFile, read_table

SETTINGS = (
    Setting("pressure", "the total pressure in mm Hg"),
    Setting("antoine1", "A,B,C of component 1, where log10 P = A - B / (C + t) in mm Hg and °C"),
    Setting("antoine2", "A,B,C of component 2, where log10 P = A - B / (C + t) in mm Hg and °C"),
)

_COLUMNS = (
    Column("x", ("x1", "liquid"), unit="fraction"),
    Column("y", ("y1", "vapor", "vapour"), unit="fraction"),
    Column("t", ("temp", "temperature"), "°C", sizes=("0", "10000")),
)
_ABSOLUTE_ZERO = Fraction("-273.15")
_MOST_DECADES = 20  # of a vapor pressure, either side of 1 mm Hg


@dataclass(frozen=True, order=True)
class Point:
    x: Fraction  # mole fraction of component 1 in the liquid
    y: Fraction  # and in the vapor
    t: Fraction  # °C
    place: Place = field(compare=False)


@dataclass(frozen=True)
class Data:
    place: Place
    points: list[Point]  # by rising x, which the trapezoid rule needs
    pressure: Fraction
    antoine1: list[Fraction]
    antoine2: list[Fraction]


def read(file: TextFile, settings: Settings) -> Data:
    points = [_point(row) for row in read_table(file, _COLUMNS)]
    if (count := len({point.x for point in points})) < 4:
        raise file.place().error(
            f"too few points: four coefficients need 4 different values of x, and there are {count}"
        )
    if settings.number("pressure") <= 0:
        raise settings.error("pressure", "the pressure must be above zero")
    return Data(
        place=file.place(),
        points=sorted(points),
        pressure=settings.number("pressure"),
        antoine1=_antoine(settings, "antoine1", points),
        antoine2=_antoine(settings, "antoine2", points),
    )


def _point(row: Row) -> Point:
    for name in "xy":
        if row[name] in (0, 1):
            raise row.place.error(
                f"{name} is {row[name]}: a pure component has no ratio of activity coefficients; "
                "leave the row out, and the series will be carried to the ends"
            )
        if not 0 < row[name] < 1:
            raise row.place.error(
                f"{name} is {row.text(name)}, and a mole fraction lies between 0 and 1; "
                f"for percentages, head the column '{name} (%)'"
            )
    if row["t"] <= _ABSOLUTE_ZERO:
        raise row.place.error("the temperature is not above absolute zero")
    return Point(row["x"], row["y"], row["t"], row.place)


def _antoine(settings: Settings, name: str, points: list[Point]) -> list[Fraction]:
    a, b, c = constants = settings.numbers(name, 3)
    if b <= 0:
        raise settings.error(name, "B must be above zero in log10 P = A - B / (C + t)")
    for point in points:
        if c + point.t <= 0:
            raise point.place.error(f"C + t is not above zero with {name}; is C meant for kelvin?")
        if abs(a - b / (c + point.t)) > _MOST_DECADES:
            raise point.place.error(
                f"{name} gives a vapor pressure outside 1E-{_MOST_DECADES} to "
                f"1E+{_MOST_DECADES} mm Hg; the order of the constants is A,B,C"
            )
    return constants
