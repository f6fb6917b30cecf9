"""The confidence range that ends both programs, and the table of Student's t behind it."""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction

from fanfold import Printout, Stop
from fanfold.inputs import Deck

# Two-sided 95 % points for 1 to 30, 40, 60, 120 and infinitely many degrees of freedom.
# The thesis does not print its table; these rows are inferred from the look-up.
_POINTS = """
    12.706 4.303 3.182 2.776 2.571 2.447 2.365 2.306 2.262 2.228 2.201 2.179 2.160 2.145 2.131
    2.120 2.110 2.101 2.093 2.086 2.080 2.074 2.069 2.064 2.060 2.056 2.052 2.048 2.045 2.042
    2.021 2.000 1.980 1.960
"""
TTEST = [Fraction(point) for point in _POINTS.split()]

NO_RANGE = (
    "the signed errors sum to below zero, so there is no confidence range; "
    "that range means nothing in any case, and the fit stands"
)


def read_ttest(deck: Deck, format: str) -> list[Fraction]:
    return [deck.read(format, f"t value {n} of 34")[0] for n in range(1, 35)]


@contextmanager
def harmless_stop(out: Printout) -> Iterator[None]:
    """Explain the stop at the root of the summed errors, which good data meets half the time."""
    try:
        yield
    except Stop:
        out.warn(NO_RANGE)
        raise


def t_index(n: int, last_for_60: int) -> int:
    """Where in the table the row for `n` degrees of freedom stands.

    The listings have this ladder of IFs three times. The row for 60 serves up to 90 in one
    of them, and up to 60 in the other two.
    """
    if n <= 30:  # 220+20, 650+4, CDDD 480+4
        row = n
    elif n <= 35:  # 240, 670, CDDD 500
        row = 30  # 250, 680, CDDD 510
    elif n <= 50:  # 260, 690, CDDD 520
        row = 31  # 270, 700, CDDD 530
    elif n <= last_for_60:  # 280, 710, CDDD 540
        row = 32  # 290, 720, CDDD 550
    elif n <= 150:  # 300, 730, CDDD 560
        row = 33  # 310, 740, CDDD 570
    else:
        row = 34  # 320, 750, CDDD 580
    return row - 1
