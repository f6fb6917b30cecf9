"""The input of ANT592: its DATA lines or a CSV, and the answers to its prompts."""

import re
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from fanfold import Place, Setting, Settings
from fanfold.inputs import BasicData, Column, TextFile, is_basic_data, read_table, shown

ATOMIC_WEIGHTS = {
    "C": "12.011",
    "H": "1.0079",
    "Br": "79.904",
    "Cl": "35.453",
    "F": "18.9984",
    "N": "14.0067",
    "O": "15.9994",
    "P": "30.9738",
    "S": "32.06",
    "Si": "28.086",
}
METHODS = (
    "Isoteniscope",
    "Boiling Point",
    "Effusion",
    "Dynamic Gas Saturation",
    "Manometer",
    "Tensimeter",
    "Gas Chromatography",
    "DTA",
    "Ebulliometry",
    "Calculated",
    "Method Not Given",
    "Droplet Evaporation",
)

CONFIDENCE = "95"  # 170
SCAN = (50, 600)  # 850
EXPAND = 20

SETTINGS = (
    Setting("confidence", "level of the error limits, in percent", CONFIDENCE),
    Setting("search", "how C is refined", "halving", ("halving", "golden")),
    Setting("integral", "how the F density is summed", "rectangles", ("rectangles", "simpson")),
    Setting("scan", "LOW,HIGH of the 55 trial values of C; default: 50,600, or higher for a gas"),
    Setting("c", "take this C, as the original asks when the scan has no single minimum"),
    Setting("tables", "LOW,HIGH,STEP in °C; several with ';', or none; default: the data's range"),
    Setting("master", "LOW,HIGH in °C of the master plot; default: the data's range"),
    Setting("expand", f"enlargement of the master plot's error bars; default: {EXPAND}"),
    Setting("narrow", "LOW,HIGH in Torr of a narrow plot; several with ';'; default: each decade"),
    Setting("compound", "the compound's name"),
    Setting("formula", "such as C7H12O4; gives the molecular weight and the vapor concentration"),
    Setting("weight", "the molecular weight, for elements that the program does not know"),
    Setting("melting", "the melting point in °C"),
)  # fmt: skip

_TEMPERATURE = Column("temperature", ("t", "temp"), "°C", sizes=("0", "10000"))
_PRESSURE = Column(
    "pressure", ("p", "vapor pressure", "vapour pressure"), "Torr", sizes=("1E-25", "1E+8")
)
_COLUMNS = (
    _TEMPERATURE,
    _PRESSURE,
    Column("reference", required=False, text=True),
    Column("method", required=False, text=True),
)
_ABSOLUTE_ZERO = Fraction("-273.15")
_MOST_TABLE_ROWS = 100_000
_LARGEST_SETTING = 10**8
_MOST_DEFAULT_PLOTS = 12


@dataclass(frozen=True, order=True)
class Point:
    t: Fraction  # °C
    g: Fraction  # Torr
    reference: str
    method: str


@dataclass(frozen=True)
class Compound:
    name: str
    atoms: list[tuple[str, Fraction]]
    weight: Fraction | None
    melting: Fraction | None


@dataclass(frozen=True)
class Data:
    place: Place
    compound: Compound
    points: list[Point]  # by rising temperature, which the original takes on trust
    confidence: Fraction
    search: str
    integral: str
    scan: list[Fraction]
    c: Fraction | None
    tables: list[list[Fraction]]
    master: list[Fraction]
    expand: Fraction
    narrow: list[list[Fraction]]
    plot_settings: list[str]  # those given, which do nothing without a plot
    warnings: list[str]


def read(file: TextFile, settings: Settings) -> Data:
    compound, points = _read_basic(file, settings) if is_basic_data(file) else _read_csv(file)
    points.sort()
    if len(points) < 5:  # 3540
        raise file.place().error(f"{len(points)} points are too few; the F test needs at least 5")
    if len({point.t for point in points}) < 3:
        raise file.place().error("three constants need at least 3 different temperatures")
    if len({point.g for point in points}) < 2:
        raise file.place().error("all the pressures are equal, so there is nothing to fit")
    if points[0].g > points[-1].g and all(a.g >= b.g for a, b in pairwise(points)):
        raise file.place().error("the pressure falls as the temperature rises; no liquid's does")
    _check_settings(settings)
    if not 0 < settings.number("confidence") < 100:
        raise settings.error("confidence", "give a percentage above 0 and below 100")
    c = settings.number("c") if "c" in settings else None
    if c is not None and points[0].t + c <= 0:
        raise settings.error("c", "t + C must be positive at every point")
    span = [points[0].t, points[-1].t]
    scan, warnings = _scan(settings, points[0].t)
    return Data(
        place=file.place(),
        compound=_with_settings(compound, settings),
        points=points,
        confidence=settings.number("confidence"),
        search=settings.text("search"),
        integral=settings.text("integral"),
        scan=scan,
        c=c,
        tables=_tables(settings, *span),
        master=_range(settings, "master") if "master" in settings else span,
        expand=settings.number("expand") if "expand" in settings else Fraction(EXPAND),
        narrow=_narrow(settings, [point.g for point in points]),
        plot_settings=[name for name in ("master", "expand", "narrow") if name in settings],
        warnings=warnings,
    )


def _check_settings(settings: Settings) -> None:
    if "c" in settings and settings.text("search") == "golden":
        raise settings.error("search", "there is no search when --set c gives C; keep one")
    if "weight" in settings and "formula" in settings:
        raise settings.error("formula", "--set weight gives the molecular weight too; keep one")
    for name in ("c", "expand", "weight", "melting"):
        if name in settings and abs(settings.number(name)) > _LARGEST_SETTING:
            raise settings.error(name, "the number is too large to make sense")
    if "expand" in settings and settings.number("expand") < 0:
        raise settings.error("expand", "the enlargement must not be negative")
    if "melting" in settings and settings.number("melting") <= _ABSOLUTE_ZERO:
        raise settings.error("melting", "the melting point is not above absolute zero")


def _scan(settings: Settings, coldest: Fraction) -> tuple[list[Fraction], list[str]]:
    """The range of C, with any warning. S has a pole where t + C = 0, and false minima about it."""
    low, high = _range(settings, "scan") if "scan" in settings else map(Fraction, SCAN)
    if coldest + low > 0:
        return [low, high], []
    pole = f"t + C is zero at C = {shown(-coldest)}"
    if "scan" in settings:
        return [low, high], [f"{pole}, and the scan means nothing up to there"]
    shift = (-(coldest + low) // 10 + 1) * 10
    moved = f"{pole}, so the scan starts at {low + shift}, and not at the original's {low}"
    return [low + shift, high + shift], [moved]


def _read_basic(file: TextFile, settings: Settings) -> tuple[Compound, list[Point]]:
    data = BasicData(file)
    data.text("the formula")
    numberel, n = data.integer("the number of elements"), data.integer("the number of points")
    atoms = []
    for _ in range(numberel):
        symbol = data.text("an element's symbol")
        if symbol not in ATOMIC_WEIGHTS and "weight" not in settings:
            raise data.place.error(_unknown_element(symbol))
        if (count := data.number(f"the number of {symbol} atoms")) <= 0:
            raise data.place.error(f"the number of {symbol} atoms must be above zero")
        atoms.append((symbol, count))
    name, melting = data.text("the compound's name"), data.number("the melting point")
    points = []
    for i in range(1, n + 1):
        t, g = data.number(f"temperature {i} of {n}"), data.number(f"pressure {i} of {n}")
        reference, method = data.text(f"reference {i} of {n}"), data.integer(f"method {i} of {n}")
        points.append(_point(data.place, t, g, reference, str(method)))
    if not data.exhausted:
        raise data.place.error(f"more DATA follow the {n} points that the first line announces")
    return Compound(name, atoms, None, melting), points


def _read_csv(file: TextFile) -> tuple[Compound, list[Point]]:
    points = [
        _point(r.place, r["temperature"], r["pressure"], r.text("reference"), r.text("method"))
        for r in read_table(file, _COLUMNS)
    ]
    return Compound("the compound", [], None, None), points


def _point(place: Place, t: Fraction, g: Fraction, reference: str, method: str) -> Point:
    if _PRESSURE.check(place, g) <= 0:
        raise place.error("the pressure must be above zero")
    if _TEMPERATURE.check(place, t) <= _ABSOLUTE_ZERO:
        raise place.error("the temperature is not above absolute zero")
    names = {str(number): name for number, name in enumerate(METHODS, 1)}
    return Point(t, g, reference, names.get(method, method))


def _with_settings(compound: Compound, settings: Settings) -> Compound:
    atoms, weight = compound.atoms, None
    if "weight" in settings:
        atoms, weight = [], settings.number("weight")
        if weight <= 0:
            raise settings.error("weight", "the molecular weight must be above zero")
    elif "formula" in settings:
        element = r"([A-Z][a-z]?)([1-9][0-9]{0,5})?"
        if not re.fullmatch(f"({element})+", settings.text("formula")):
            raise settings.error("formula", "write symbols and counts, as in C7H12O4")
        atoms = [(s, Fraction(n or 1)) for s, n in re.findall(element, settings.text("formula"))]
        for symbol, _ in atoms:
            if symbol not in ATOMIC_WEIGHTS:
                raise settings.error("formula", _unknown_element(symbol))
    name = settings.text("compound") if "compound" in settings else compound.name
    melting = settings.number("melting") if "melting" in settings else compound.melting
    return Compound(name, atoms, weight, melting)


def _unknown_element(symbol: str) -> str:
    return f"the program has no atomic weight for {symbol!r}; add --set weight=MOLECULAR_WEIGHT"


def _ranges(settings: Settings, name: str) -> list[list[Fraction]]:
    groups = settings.groups(name, 2)
    if any(low >= high for low, high in groups):
        raise settings.error(name, "LOW must be below HIGH")
    if any(abs(end) > _LARGEST_SETTING for group in groups for end in group):
        raise settings.error(name, "a number is too large to make sense")
    return groups


def _range(settings: Settings, name: str) -> list[Fraction]:
    first, *others = _ranges(settings, name)
    if others:
        raise settings.error(name, "give one range, LOW,HIGH")
    return first


def _tables(settings: Settings, coldest: Fraction, hottest: Fraction) -> list[list[Fraction]]:
    if "tables" not in settings:
        step = Fraction(1)
        while (hottest - coldest) / step > 40:
            step *= 10
        return [[-(-coldest // step) * step, hottest, step]]
    if settings.text("tables") == "none":
        return []
    tables = settings.groups("tables", 3)
    for low, high, step in tables:
        if not _ABSOLUTE_ZERO < low <= high:
            raise settings.error("tables", "LOW must be above absolute zero and not above HIGH")
        _TEMPERATURE.check(Place(f"setting tables={settings.text('tables')}"), high)
        if step <= 0 or (high - low) / step >= _MOST_TABLE_ROWS:
            cause = f"STEP must be above zero and give at most {_MOST_TABLE_ROWS:,} rows"
            raise settings.error("tables", cause)
    return tables


def _narrow(settings: Settings, pressures: list[Fraction]) -> list[list[Fraction]]:
    if "narrow" in settings:
        ranges = _ranges(settings, "narrow")
        if any(low <= 0 for low, _ in ranges):
            raise settings.error("narrow", "pressures must be above zero")
        return ranges
    decades = (Fraction(10) ** power for power in range(-20, 20))
    ranges = [[low, 10 * low] for low in decades if min(pressures) / 10 < low < max(pressures)]
    return ranges[:_MOST_DEFAULT_PLOTS]
