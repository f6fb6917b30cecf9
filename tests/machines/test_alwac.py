"""The ALWAC model against exact rational arithmetic."""

import operator
from decimal import ROUND_HALF_UP, Decimal, localcontext
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fanfold

m = fanfold.machine("alwac")
LENGTHS = pytest.mark.parametrize(("store", "bits"), [(m.single, 16), (m.double, 32)])


def words(bits):
    """Values on the grid, of every size from one unit to the largest."""
    counts = st.integers(0, 2 * bits).flatmap(lambda n: st.integers(1 - 2**n, 2**n - 1))
    return counts.map(lambda count: Fraction(count, 2**bits))


def chopped(value, bits):
    return Fraction(int(Fraction(value) * 2**bits), 2**bits)


@LENGTHS
@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul, operator.truediv])
@given(data=st.data())
def test_a_result_is_the_exact_one_cut_toward_zero_or_an_overflow(store, bits, operation, data):
    x, y = data.draw(words(bits)), data.draw(words(bits).filter(bool))
    exact = operation(x, y)
    if abs(exact) < 2**bits:
        assert operation(store(x), store(y)).fraction() == chopped(exact, bits)
    else:
        with pytest.raises(fanfold.Stop, match="overflow"):
            operation(store(x), store(y))


@LENGTHS
@given(value=st.decimals(-65_535, 65_535, places=12))
def test_input_rounds_to_nearest(store, bits, value):
    with localcontext(prec=60):
        count = int((value * 2**bits).to_integral_value(ROUND_HALF_UP))
    assert store(str(value)).fraction() == Fraction(count, 2**bits)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_tie_in_the_input_goes_away_from_zero(sign):
    assert m.single(Fraction(5 * sign, 2**17)).fraction() == Fraction(3 * sign, 2**16)


@given(words(16), words(16))
def test_double_length_holds_the_whole_product_of_two_words(x, y):
    assert (m.double(m.single(x)) * m.single(y)).fraction() == x * y


@given(words(32).filter(lambda value: abs(value) < 2**16))
def test_storing_a_double_in_a_word_cuts_it(value):
    assert m.single(m.double(value)).fraction() == chopped(value, 16)


@given(words(16).filter(lambda value: value > 0))
def test_a_logarithm_is_cut_toward_zero(value):
    x = m.single(value)
    assert m.log10(x).fraction() == chopped(x.decimal().log10(), 16)


@given(st.integers(-6 * 2**16, 4 * 2**16))
def test_a_power_of_ten_is_cut_toward_zero(count):
    x = m.single(Fraction(count, 2**16))
    assert (10**x).fraction() == chopped(Decimal(10) ** x.decimal(), 16)


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        (lambda: m.single(65_536), "overflow"),
        (lambda: m.single("-65535.999999"), "overflow"),
        (lambda: m.single(2**16 - Fraction(1, 2**16)) + m.single(Fraction(1, 2**16)), "overflow"),
        (lambda: m.single(m.double(70_000)), "overflow"),
        (lambda: 10 ** m.single(5), "overflow"),
        (lambda: 1 / m.single("0.000007"), "division by zero"),
        (lambda: m.log10(m.single(0)), "logarithm of zero"),
    ],
)
def test_the_machine_stops(step, cause):
    with pytest.raises(fanfold.Stop, match=cause):
        step()
