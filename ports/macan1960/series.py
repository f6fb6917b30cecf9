"""The two series for log(γ1/γ2) in the mole fraction x: Redlich and Kister's, and Legendre's."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise

from fanfold import Machine, Number

from .least_squares import least_squares

Store = Callable[[Number | Fraction | int], Number]  # m.single, as in the original, or m.double


def redlich_kister_terms(m: Machine, store: Store, x: Number) -> list[Number]:
    """What B, C, D and E multiply."""
    z = 2 * x - 1  # eq. 12
    u = x * (1 - x)  # eq. 12
    return [-z, 6 * u - 1, z * (8 * u - 1), store(m.double(z) * z * (10 * u - 1))]  # eq. 12


def fit_redlich_kister(
    m: Machine, store: Store, x: Sequence[Number], logs: Sequence[Number]
) -> list[Number]:
    rows = [redlich_kister_terms(m, store, each) for each in x]
    return [store(each) for each in least_squares(m, rows, logs)]  # eq. 12


def end_values(coefficients: Sequence[Number]) -> tuple[Number, Number]:
    """The Redlich-Kister series at x = 0 and x = 1."""
    b, c, d, e = coefficients
    at_zero = b - c + d - e  # eq. 28
    at_one = -b - c - d - e  # eq. 29
    return at_zero, at_one


def legendre_terms(m: Machine, x: Number, factor: Number | int = 1) -> list[Number]:
    """The factor times each of the polynomials P0 to P4, in double length."""
    z = m.double(1 - 2 * x)  # eq. 15
    p = [m.double(factor), factor * z]  # eq. 14, eq. 15
    for n in range(1, 4):
        p.append(((2 * n + 1) * z * p[n] - n * p[n - 1]) / (n + 1))  # eq. 30
    return p


def fit_legendre(
    m: Machine, store: Store, x: Sequence[Number], logs: Sequence[Number]
) -> list[Number]:
    """The coefficients a to e, from points that run from x = 0 to x = 1."""
    products = [legendre_terms(m, *point) for point in zip(x, logs, strict=True)]
    sums = [m.double(0)] * 5
    for (x0, left), (x1, right) in pairwise(zip(x, products, strict=True)):
        for n in range(5):
            sums[n] = sums[n] + (left[n] + right[n]) * (x1 - x0)  # eq. 31
    # Equations 23 to 26 lack the factor 2n + 1 that follows from equation 20. The tables have it.
    return [store((2 * n + 1) * sums[n] / 2) for n in range(5)]  # eq. 20, eq. 31


def total(m: Machine, coefficients: Sequence[Number], terms: Sequence[Number]) -> Number:
    value = m.double(0)
    for coefficient, term in zip(coefficients, terms, strict=True):
        value = value + coefficient * term  # eq. 13
    return value
