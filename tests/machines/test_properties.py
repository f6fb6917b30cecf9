"""The binary machines against gmpy2, and the period ones against exact rational arithmetic."""

import math
import operator
from fractions import Fraction

import gmpy2
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fanfold

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")

OPERATIONS = st.sampled_from([operator.add, operator.sub, operator.mul, operator.truediv])
BINARY = {
    "float32": gmpy2.ieee(32),
    "float64": gmpy2.ieee(64),
    "binary:11": gmpy2.context(precision=11),
    "binary:56": gmpy2.context(precision=56),
    "mp:50": gmpy2.context(precision=169),
}


def decimals(least, most):
    digits = st.integers(-(10**20), 10**20).filter(bool)
    return st.builds(lambda n, e: f"{n}E{e - len(str(abs(n)))}", digits, st.integers(least, most))


def same(ours, theirs):
    if gmpy2.is_finite(theirs):
        return ours.fraction() == Fraction(*map(int, theirs.as_integer_ratio()))
    return str(float(ours)) == str(float(theirs))


@pytest.mark.parametrize("name", BINARY)
@given(decimals(-48, 40), decimals(-48, 40), OPERATIONS)
def test_binary_arithmetic(name, a, b, operation):
    m = fanfold.machine(name)
    with gmpy2.context(BINARY[name]):
        assert same(m.single(a), gmpy2.mpfr(a))
        assert same(operation(m.single(a), m.single(b)), operation(gmpy2.mpfr(a), gmpy2.mpfr(b)))


@pytest.mark.parametrize("name", BINARY)
@given(decimals(-5, 3), decimals(-3, 1))
def test_binary_functions_are_correctly_rounded(name, a, b):
    m = fanfold.machine(name)
    with gmpy2.context(BINARY[name]):
        for function in ("log", "log10", "exp", "sqrt", "sin", "cos", "tan", "atan", "tanh"):
            assert same(getattr(m, function)(m.single(a)), getattr(gmpy2, function)(gmpy2.mpfr(a)))
        assert same(m.single(a) ** m.single(b), gmpy2.mpfr(a) ** gmpy2.mpfr(b))


@given(decimals(-326, -306) | decimals(307, 310))
def test_binary64_conversion_at_the_ends_of_the_range(text):
    assert float(fanfold.machine("float64").double(text)) == float(text)


def hex_unit(value, digits):
    """The last place of a hex fraction of so many digits that holds the value."""
    unit = Fraction(1, 16**digits)
    while abs(value) >= unit * 16**digits:
        unit *= 16
    while 0 < abs(value) < unit * 16 ** (digits - 1):
        unit /= 16
    return unit


def cut(value, unit):
    return math.trunc(value / unit) * unit


@pytest.mark.parametrize(("precision", "digits"), [("single", 6), ("double", 14)])
@given(decimals(-9, 9), decimals(-9, 9), OPERATIONS)
def test_hex_arithmetic(precision, digits, a, b, operation):
    new = getattr(fanfold.machine("s360"), precision)
    x, y = (cut(Fraction(text), hex_unit(Fraction(text), digits)) for text in (a, b))
    assert new(Fraction(a)).fraction() == x
    a, b = x, y
    if operation in (operator.add, operator.sub):
        guard = hex_unit(max(abs(x), abs(y)), digits + 1)
        x, y = cut(x, guard), cut(y, guard)
    exact = operation(x, y)
    assert operation(new(a), new(b)).fraction() == cut(exact, hex_unit(exact, digits))


@pytest.mark.parametrize(("precision", "bits"), [("single", 24), ("double", 56)])
@given(decimals(-9, 9), decimals(-9, 9), OPERATIONS)
def test_mbf_arithmetic_is_correctly_rounded_away_from_ties(precision, bits, a, b, operation):
    new = getattr(fanfold.machine("mbf"), precision)
    ours, exact = operation(new(a), new(b)), operation(new(a).fraction(), new(b).fraction())
    nearest = gmpy2.mpfr(gmpy2.mpq(exact), bits)
    if not same(ours, nearest):
        assert operation is not operator.truediv
        assert abs(ours.fraction() - exact) <= Fraction(3, 4) * 2 ** Fraction(ours.exp)


@pytest.mark.parametrize(("precision", "error"), [("single", 1e-6), ("double", 2e-16)])
@given(st.integers(1, 4 * 10**6))
def test_mbf_library_is_near_the_truth(precision, error, n):
    m = fanfold.machine("mbf")
    x = getattr(m, precision)(Fraction(n, 10**6))
    with gmpy2.context(precision=200):
        for function in ("log", "exp", "sqrt"):
            truth = getattr(gmpy2, function)(gmpy2.mpq(x.fraction()))
            ours = gmpy2.mpq(getattr(m, function)(x).fraction())
            assert abs(ours - truth) <= error * max(abs(truth), 1)
