"""The input of ANT592: its DATA lines or a CSV, and the answers to its prompts."""

import re
from dataclasses import dataclass
from fractions import Fraction

from fanfold import Place, Setting, Settings
from fanfold.inputs import BasicData, Column, TextFile, is_basic_data, read_table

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

SETTINGS = (
    Setting("confidence", "level of the error limits, in percent", CONFIDENCE),
    Setting("search", "how C is refined", "halving", ("halving", "golden")),
    Setting("integral", "how the F density is summed", "rectangles", ("rectangles", "simpson")),
    Setting("scan", "LOW,HIGH of the 55 trial values of C", "50,600"),
    Setting("c", "take this C, as the original asks when the scan has no single minimum"),
    Setting("tables", "LOW,HIGH,STEP in °C; several with ';', or none; default: the data's range"),
    Setting("master", "LOW,HIGH in °C of the master plot; default: the data's range"),
    Setting("expand", "how many times the master plot's error bars are enlarged", "20"),
    Setting("narrow", "LOW,HIGH in Torr of a narrow plot; several with ';'; default: each decade"),
    Setting("compound", "the compound's name"),
    Setting("formula", "such as C7H12O4; gives the molecular weight and the vapor concentration"),
    Setting("weight", "the molecular weight, for elements that the program does not know"),
    Setting("melting", "the melting point in °C"),
)  # fmt: skip

_COLUMNS = (
    Column("temperature", ("t", "temp"), unit="°C"),
    Column("pressure", ("p", "vapor pressure", "vapour pressure"), unit="Torr"),
    Column("reference", required=False, text=True),
    Column("method", required=False, text=True),
)
_ABSOLUTE_ZERO = Fraction("-273.15")
_MOST_TABLE_ROWS = 100_000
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


def read(file: TextFile, settings: Settings) -> Data:
    compound, points = _read_basic(file, settings) if is_basic_data(file) else _read_csv(file)
    points.sort()
    if len(points) < 5:  # 3540
        raise file.place().error(f"{len(points)} points are too few; the F test needs at least 5")
    if len({point.t for point in points}) < 3:
        raise file.place().error("three constants need at least 3 different temperatures")
    if len({point.g for point in points}) < 2:
        raise file.place().error("all the pressures are equal, so there is nothing to fit")
    if not 0 < settings.number("confidence") < 100:
        raise settings.error("confidence", "give a percentage above 0 and below 100")
    c = settings.number("c") if "c" in settings else None
    if c is not None and points[0].t + c <= 0:
        raise settings.error("c", "t + C must be positive at every point")
    span = [points[0].t, points[-1].t]
    return Data(
        place=file.place(),
        compound=_with_settings(compound, settings),
        points=points,
        confidence=settings.number("confidence"),
        search=settings.text("search"),
        integral=settings.text("integral"),
        scan=_ranges(settings, "scan", 2)[0],
        c=c,
        tables=_tables(settings, *span),
        master=_ranges(settings, "master", 2)[0] if "master" in settings else span,
        expand=settings.number("expand"),
        narrow=_narrow(settings, [point.g for point in points]),
    )


def _read_basic(file: TextFile, settings: Settings) -> tuple[Compound, list[Point]]:
    data = BasicData(file)
    data.text("the formula")
    numberel, n = data.integer("the number of elements"), data.integer("the number of points")
    atoms = []
    for _ in range(numberel):
        symbol = data.text("an element's symbol")
        if symbol not in ATOMIC_WEIGHTS and "weight" not in settings:
            raise data.place.error(_unknown_element(symbol))
        atoms.append((symbol, data.number(f"the number of {symbol} atoms")))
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
    if g <= 0:
        raise place.error("the pressure must be above zero")
    if t <= _ABSOLUTE_ZERO:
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


def _ranges(settings: Settings, name: str, count: int) -> list[list[Fraction]]:
    groups = settings.groups(name, count)
    if any(low >= high for low, high, *_ in groups):
        raise settings.error(name, "LOW must be below HIGH")
    return groups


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
        if step <= 0 or (high - low) / step >= _MOST_TABLE_ROWS:
            cause = f"STEP must be above zero and give at most {_MOST_TABLE_ROWS:,} rows"
            raise settings.error("tables", cause)
    return tables


def _narrow(settings: Settings, pressures: list[Fraction]) -> list[list[Fraction]]:
    if "narrow" in settings:
        ranges = _ranges(settings, "narrow", 2)
        if any(low <= 0 for low, _ in ranges):
            raise settings.error("narrow", "pressures must be above zero")
        return ranges
    decades = (Fraction(10) ** power for power in range(-20, 20))
    ranges = [[low, 10 * low] for low in decades if min(pressures) / 10 < low < max(pressures)]
    return ranges[:_MOST_DEFAULT_PLOTS]
