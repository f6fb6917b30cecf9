"""What the two programs' inputs share: telling a deck from a table, and common checks."""

from collections.abc import Sequence
from fractions import Fraction

from fanfold import Place, Setting, Settings
from fanfold.inputs import Column, TextFile, has_header

DEFAULT_POWER = "0.666"
POWER = Setting(
    "power", f"the chain-length power; default: the deck's cards, or {DEFAULT_POWER} for a CSV"
)
HIGHEST_POWER = 5

CARBONS = Column("carbons", ("carbon number", "cn", "n"), sizes=("0.01", "1000"))
ANTOINE = (
    Column("A", sizes=("0.01", "100")),
    Column("B", sizes=("1", "100000")),
    Column("C", sizes=("0", "10000")),
)


def is_table(file: TextFile, columns: Sequence[Column]) -> bool:
    """A deck opens with one number, so other files get the table reader's message."""
    first = "".join(file.lines[:1]).lstrip()
    return has_header(file, columns) or first.count(",") > 2 or first[:1].isalpha()


def check_positive(place: Place, what: str, column: Column, value: Fraction) -> Fraction:
    if column.check(place, value) <= 0:
        raise place.error(f"{what} must be above zero")
    return value


def check_carbons(place: Place, cn: Fraction) -> Fraction:
    return check_positive(place, "the carbon number", CARBONS, cn)


def check_antoine(place: Place, a: Fraction, b: Fraction, c: Fraction) -> None:
    for column, value in zip(ANTOINE, (a, b, c), strict=True):
        column.check(place, value)
    if b <= 0:
        raise place.error("Antoine B must be above zero, as in log10 P = A - B / (t + C)")


def check_power(place: Place, pw: Fraction) -> Fraction:
    if not pw:
        raise place.error("a power of zero makes the fit singular")
    if abs(pw) > HIGHEST_POWER:
        raise place.error(f"the power must be from -{HIGHEST_POWER} to {HIGHEST_POWER}")
    return pw


def needs_power_card(settings: Settings) -> bool:
    return "power" not in settings and "scan" not in settings


def set_power(settings: Settings) -> Fraction | None:
    if "power" not in settings:
        return None
    if "scan" in settings:
        raise settings.error("power", "--set scan tries powers of its own; keep one")
    return check_power(settings.place("power"), settings.number("power"))
