"""The input of the mixture program: its card deck, or a CSV of densities with settings."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from fanfold import Place, Setting, Settings
from fanfold.inputs import Column, Deck, TextFile, read_table, shown

from . import reading
from .reading import check_density, check_liquid, check_positive

_CARD = "TC,RHOC,MW,DENSITY,T,SLOPE"
_COMPONENTS = ("component1", "component2")
_SLOPE = Column("the slope", sizes=("0", "100"))

SETTINGS = (
    Setting(
        "component1",
        f"{_CARD}, for a CSV: critical temperature (°C) and density (g/cm³), molecular weight, "
        "one density with its temperature, and the slope of ψ against Tr (0 if unknown)",
    ),
    Setting("component2", f"{_CARD} of the other component, for a CSV"),
    reading.TITLE,
)

COLUMNS = (
    Column("w", ("w1", "weight fraction", "mass fraction", "wgt frac"), unit="fraction"),
    reading.TEMPERATURE,
    reading.DENSITY,
)


class Component(NamedTuple):
    """In the order of its card."""

    tc: Fraction
    rhoc: Fraction
    xmw: Fraction
    rhor: Fraction
    tref: Fraction
    sl: Fraction


@dataclass(frozen=True, order=True)
class Point:
    xm1: Fraction  # the weight fraction of the first component
    temp: Fraction
    rho: Fraction
    place: Place = field(compare=False)


@dataclass(frozen=True)
class Mixture:
    title: str
    components: list[Component]
    points: list[Point]


def read_mixtures(file: TextFile, settings: Settings) -> list[Mixture]:
    if reading.is_table(file, COLUMNS, "component1" in settings):
        rows = read_table(file, COLUMNS)
        pair = [_component(settings.numbers(n, 6), settings.place(n)) for n in _COMPONENTS]
        points = [_point(pair, row["w"], row["t"], row["density"], row.place) for row in rows]
        return [Mixture(reading.title_of(settings), pair, points)]
    if mixtures := _from_deck(Deck(file), settings):
        return mixtures
    raise file.place().error("expected a card deck, or a CSV with the columns w, t, density")


def _from_deck(deck: Deck, settings: Settings) -> list[Mixture]:
    mixtures = []
    for title, card in reading.headed_sets(deck, "the first component's constants"):
        reading.refuse_beside_deck(settings, *_COMPONENTS)
        first = _component(card, deck.place)
        pair = [first, _component(deck.read("6F10.0", "the second component"), deck.place)]
        place, points = deck.place, []
        while not deck.exhausted:
            rho, xm1, temp = deck.read("3F10.0", "a density, a weight fraction and a temperature")
            if rho <= 0:
                break
            points.append(_point(pair, xm1, temp, rho, deck.place))
        if not points:
            raise place.error("no density follows these constants")
        mixtures.append(Mixture(title, pair, points))
    return mixtures


def _component(card: list[Fraction], place: Place) -> Component:
    c = Component(*card)
    check_density(place, "the critical density", c.rhoc)
    check_density(place, "the reference density", c.rhor)
    _SLOPE.check(place, c.sl)
    check_positive(place, "the molecular weight", reading.WEIGHT.check(place, c.xmw))
    check_liquid(place, "the reference temperature", c.tref, c.tc)
    if c.tref == c.tc:
        raise place.error("the reference temperature must be below the critical one, to give ψ")
    if c.rhor <= c.rhoc:
        raise place.error("the reference density must be above the critical density")
    return c


def _point(c: list[Component], xm1: Fraction, temp: Fraction, rho: Fraction, place: Place) -> Point:
    if not 0 <= xm1 <= 1:
        raise place.error(f"the weight fraction, {shown(xm1)}, is outside 0 to 1")
    check_density(place, "the density", rho)
    moles = xm1 / c[0].xmw, (1 - xm1) / c[1].xmw
    tcm = (moles[0] * c[0].tc + moles[1] * c[1].tc) / sum(moles)
    check_liquid(place, "the temperature", temp, tcm, "mixture's pseudo-")
    return Point(xm1, temp, rho, place)
