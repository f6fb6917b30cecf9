"""The input of the pure-liquid program: its card deck, or a CSV of densities with settings."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from fanfold import Place, Setting, Settings
from fanfold.inputs import Deck, TextFile, read_table, shown

from . import reading
from .reading import ICE_POINT, check_density, check_liquid, check_positive

SETTINGS = (
    Setting("tc", "the critical temperature in °C, for a CSV"),
    Setting("pc", "the critical pressure in atm, for a CSV"),
    Setting("rhoc", "the critical density in g/cm³, for a CSV"),
    Setting("mw", "the molecular weight, for a CSV"),
    Setting("reference", "DENSITY,T: both curves pass through it; default: the row nearest 20 °C"),
    reading.TITLE,
)

_COLUMNS = (reading.TEMPERATURE, reading.DENSITY)
_POSITIVE = {
    "pc": "the critical pressure",
    "rhoc": "the critical density",
    "mw": "the molecular weight",
}


class Constants(NamedTuple):
    """In the order of their card."""

    tc: Fraction
    pc: Fraction
    rhoc: Fraction
    wgtm: Fraction
    rhor: Fraction
    tempr: Fraction


@dataclass(frozen=True, order=True)
class Point:
    temp: Fraction
    rho: Fraction
    place: Place = field(compare=False)


@dataclass(frozen=True)
class Liquid:
    title: str
    constants: Constants
    points: list[Point]
    place: Place


def read_liquids(file: TextFile, settings: Settings) -> list[Liquid]:
    tabular = reading.is_table(file, _COLUMNS, "tc" in settings)
    liquids = [_from_table(file, settings)] if tabular else _from_deck(Deck(file), settings)
    if not liquids:
        raise file.place().error("expected a card deck, or a CSV with the columns t, density")
    for liquid in liquids:
        _check_compressibility(liquid)
    return liquids


def _from_table(file: TextFile, settings: Settings) -> Liquid:
    rows = read_table(file, _COLUMNS)
    tc, pc, rhoc, wgtm = map(settings.number, ("tc", *_POSITIVE))
    check_liquid(settings.place("tc"), "the critical temperature", tc, tc)
    for name, what in _POSITIVE.items():
        check_positive(settings.place(name), what, settings.number(name))
    points = [_point(row["t"], row["density"], tc, row.place) for row in rows]
    if "reference" in settings:
        rhor, tempr = settings.numbers("reference", 2)
        reference = _point(tempr, rhor, tc, settings.place("reference"), "the reference")
    else:
        reference = min(sorted(points), key=lambda point: abs(point.temp - 20))
    constants = Constants(tc, pc, rhoc, wgtm, reference.rho, reference.temp)
    return Liquid(reading.title_of(settings), constants, points, file.place())


def _from_deck(deck: Deck, settings: Settings) -> list[Liquid]:
    liquids = []
    for title, card in reading.headed_sets(deck, "TC, PC, RHOC, WGTM, RHOR, TEMPR"):
        reading.refuse_beside_deck(settings, "tc", *_POSITIVE, "reference")
        constants, place, points = Constants(*card), deck.place, []
        for what, value in zip(_POSITIVE.values(), card[1:], strict=False):
            check_positive(place, what, value)
        _point(constants.tempr, constants.rhor, constants.tc, place, "the reference")
        while not deck.exhausted:
            temp, rho = deck.read("2F10.0", "a temperature and a density")
            if rho <= 0:
                break
            points.append(_point(temp, rho, constants.tc, deck.place))
        if not points:
            raise place.error("no density follows these constants")
        liquids.append(Liquid(title, constants, points, place))
    return liquids


def _point(temp: Fraction, rho: Fraction, tc: Fraction, place: Place, the: str = "the") -> Point:
    check_liquid(place, f"{the} temperature", temp, tc)
    check_density(place, f"{the} density", rho)
    return Point(temp, rho, place)


def _check_compressibility(liquid: Liquid) -> None:
    """Real liquids lie between 0.1 and 0.4, so a value far outside is a slip in the units."""
    tc, pc, rhoc, wgtm, _, _ = liquid.constants
    zc = pc * wgtm / Fraction("82.05") / (tc + ICE_POINT) / rhoc
    if not Fraction("0.05") <= zc <= Fraction("0.5"):
        raise liquid.place.error(
            f"the constants give a critical compressibility of {shown(zc)}, which no liquid has; "
            "they must be in °C, atm, g/cm³ and g/mol"
        )
