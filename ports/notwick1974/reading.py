"""What the two programs' inputs share: the shape of a deck, and the checks on a value."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from fanfold import Place, Setting, Settings
from fanfold.inputs import Column, Deck, TextFile, has_header, shown

ICE_POINT = Fraction("273.15")

TITLE = Setting("title", "the heading of the printout, for a CSV")
TEMPERATURE = Column("t", ("temperature", "temp"), "°C", sizes=("0", "10000"))
DENSITY = Column(
    "density", ("rho", "\N{GREEK SMALL LETTER RHO}", "d"), "g/cm3", sizes=("0.01", "25")
)
WEIGHT = Column("the molecular weight", unit="g/mol", sizes=("1", "100000"))


def is_table(file: TextFile, columns: Sequence[Column], has_settings: bool) -> bool:
    """A CSV that has lost its header is told by its commas, and by the settings that it needs."""
    return has_header(file, columns) or (has_settings and "," in "".join(file.lines[:1]))


def headed_sets(deck: Deck, what: str) -> Iterator[tuple[str, list[Fraction]]]:
    """Each title card with the card of constants after it, until a TC of zero ends the deck."""
    while not deck.exhausted:
        title = deck.text("the title")
        if deck.exhausted:
            return
        card = deck.read("6F10.0", what)
        if card[0] <= 0:
            if any(card[1:]):
                raise deck.place.error(
                    "a critical temperature of 0 °C or below ends a deck; "
                    "give such a substance in a CSV"
                )
            return
        yield title, card


def refuse_beside_deck(settings: Settings, *names: str) -> None:
    for name in (*names, "title"):
        if name in settings:
            raise settings.error(
                name, "this is for a CSV; a deck carries its own title and constants"
            )


def title_of(settings: Settings) -> str:
    return settings.text("title") if "title" in settings else ""


def check_positive(place: Place, what: str, value: Fraction) -> None:
    if value <= 0:
        raise place.error(f"{what} must be above zero")


def check_density(place: Place, what: str, value: Fraction) -> None:
    check_positive(place, what, replace(DENSITY, name=what).check(place, value))


def check_liquid(place: Place, what: str, t: Fraction, tc: Fraction, limit: str = "") -> None:
    """Both equations take a root of 1 - Tr."""
    replace(TEMPERATURE, name="the critical temperature").check(place, tc)
    if t <= -ICE_POINT:
        raise place.error(f"{what}, {shown(t)} °C, is not above absolute zero")
    if t > tc:
        raise place.error(
            f"{what}, {shown(t)} °C, is above the {limit}critical temperature, {shown(tc)} °C"
        )
