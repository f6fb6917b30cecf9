"""The calculation, from the measurements to both series."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction

from fanfold import Machine, Number, Place, Stop

from .data import Data, Point
from .least_squares import SingularFit
from .series import Store, end_values, fit_legendre, fit_redlich_kister, legendre_terms, total


@dataclass(frozen=True)
class Activities:
    """One measurement and its activity coefficients."""

    x: Number
    y: Number
    t: Number
    gamma1: Number
    gamma2: Number
    log_ratio: Number


@dataclass(frozen=True)
class Evaluation:
    rows: list[Activities]
    redlich_kister: dict[str, Number]
    legendre: dict[str, Number]
    calculated: list[Number]  # the Legendre series at each row


def evaluate(m: Machine, store: Store, data: Data) -> Evaluation:
    rows = []
    for point in data.points:
        with _within_range(point.place):
            rows.append(activities(m, store, data, point))
    x, logs = [row.x for row in rows], [row.log_ratio for row in rows]
    with _within_range(data.place):
        redlich_kister = fit_redlich_kister(m, store, x, logs)
        at_zero, at_one = end_values(redlich_kister)
        legendre = fit_legendre(m, store, [store(0), *x, store(1)], [at_zero, *logs, at_one])
        calculated = [store(total(m, legendre, legendre_terms(m, each))) for each in x]  # eq. 13
    return Evaluation(
        rows,
        dict(zip("BCDE", redlich_kister, strict=True)),
        dict(zip("abcde", legendre, strict=True)),
        calculated,
    )


def activities(m: Machine, store: Store, data: Data, point: Point) -> Activities:
    x, y, t, pi = store(point.x), store(point.y), store(point.t), store(data.pressure)
    p1 = vapor_pressure(store, data.antoine1, t)
    p2 = vapor_pressure(store, data.antoine2, t)
    if not (0 < x < 1 and 0 < y < 1):
        raise Stop("a mole fraction cannot be told from 0 or 1")
    gamma1 = y * pi / (x * p1)  # eq. 3: printed without the y of equation 2
    gamma2 = (1 - y) * pi / ((1 - x) * p2)  # eq. 3
    log_ratio = m.log10(gamma1 / gamma2)  # eq. 7
    return Activities(x, y, t, gamma1, gamma2, log_ratio)


def vapor_pressure(store: Store, antoine: list[Fraction], t: Number) -> Number:
    a, b, c = map(store, antoine)
    return 10 ** (a - b / (c + t))  # eq. 27


@contextmanager
def _within_range(place: Place) -> Iterator[None]:
    """`read` has passed the data as physical, so what fails now is too much for the machine."""
    try:
        yield
    except Stop as stop:
        raise place.error(
            f"beyond the range of this machine ({stop}); use a wider one, as in --machine float64"
        ) from None
    except SingularFit:
        raise place.error(
            "the fit is singular on this machine: the values of x do not determine four "
            "coefficients; add points across the range, or try --machine mp:50"
        ) from None
