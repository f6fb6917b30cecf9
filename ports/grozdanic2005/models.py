"""The paper's equations: three estimates of the heat, in J/mol, and the acentric factor."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from fanfold import Machine, Number

R = Fraction("8.31451")  # J/(mol K)
ATMOSPHERE = Fraction("1.01325")  # bar
# Inferred: equations 6 and 7 give calories, and Table 2 follows from this factor, not from the
# 4.1868 under Table 1.
CALORIE = R / Fraction("1.987")

# The printed constants of equations 6-9.
CORRELATIONS = {
    "dS0": ("2.8656", "-0.0077686", "52.926", "-38.353", "93.993"),
    "dS1": ("3.8100", "-0.014418", "46.531", "0.92683", "190.74"),
    "f0": ("-5.6297", "0.76024", "4.7372", "-43.988", "54.514"),
    "f1": ("-4.6784", "-0.63774", "-79.885", "327.50", "-347.27"),
}
_H0 = ("-0.932980", "275.553255", "416.646872", "-617.767986", "-94.438858", "29.557315")
_H1 = ("10.494541", "-351.097613", "-617.139173", "854.731448", "155.934841", "-50.592504")


@dataclass(frozen=True)
class Range:
    """The reduced temperatures at which an equation holds."""

    low: Fraction
    high: Fraction
    ends_included: bool
    wording: str

    def __contains__(self, tr: Fraction) -> bool:
        return self.low < tr < self.high or (self.ends_included and tr in (self.low, self.high))


# Equations 6 and 7 state no range, so theirs is that of the values they were fitted to.
MODELS = {
    "PLCHPCK": Range(Fraction("0.3"), Fraction("0.99"), True, "was fitted on 0.30 <= Tr <= 0.99"),
    "P": Range(Fraction("0.6"), Fraction(1), False, "is stated for Tr > 0.6"),
    "SMK": Range(Fraction("0.31"), Fraction("0.98"), False, "is stated for 0.31 < Tr < 0.98"),
}


@dataclass(frozen=True)
class Substance:
    name: str
    tb: Fraction  # K
    tc: Fraction  # K
    pc: Fraction  # bar
    omega: Fraction | None  # the literature's value


def terms(m: Machine, function: str, tr: Number) -> list[Number]:
    """What the five constants of one of the CORRELATIONS multiply."""
    x = 1 - tr
    if function in ("f0", "f1"):
        return [each / tr for each in (x, x**2, x**5, x**7, x ** m.double("8.5"))]  # eq. 8, eq. 9
    last = x**4 if function == "dS0" else x**5  # eq. 6, eq. 7
    return [m.double(1), 1 / x, x, x ** m.double("1.5"), last]  # eq. 6, eq. 7


def acentric_factor(m: Machine, substance: Substance) -> Number:
    tbr = m.double(substance.tb) / m.double(substance.tc)  # eq. 10
    pc = m.double(substance.pc) / m.double(ATMOSPHERE)  # eq. 10
    return (-m.log(pc) - _correlation(m, "f0", tbr)) / _correlation(m, "f1", tbr)  # eq. 10


class Estimator:
    """The three models for one substance.

    As in Table 2, PLCHPCK takes the calculated acentric factor and the others the literature's.
    """

    def __init__(self, m: Machine, substance: Substance, calorie: Fraction) -> None:
        self._m, self._calorie, self._tc = m, m.double(calorie), m.double(substance.tc)
        self.omega_cal = acentric_factor(m, substance)
        self.omega = self.omega_cal if substance.omega is None else m.double(substance.omega)

    def heats(self, t: Fraction) -> dict[str, Number]:
        return {model: self.heat(model, t) for model in MODELS}

    def heat(self, model: str, t: Fraction) -> Number:
        m = self._m
        tr = m.double(t) / self._tc  # eq. 1
        if model == "PLCHPCK":
            ds = _correlation(m, "dS0", tr) + self.omega_cal * _correlation(m, "dS1", tr)  # eq. 1
            return m.double(t) * ds * self._calorie  # eq. 1
        reduced = _pitzer if model == "P" else _sivaraman
        return m.double(R) * self._tc * reduced(m, 1 - tr, self.omega)  # eq. 2, eq. 3


def _pitzer(m: Machine, x: Number, omega: Number) -> Number:
    simple = m.double("7.08") * x ** m.double("0.354")  # eq. 2
    return simple + m.double("10.95") * omega * x ** m.double("0.456")  # eq. 2


def _sivaraman(m: Machine, x: Number, omega: Number) -> Number:
    roots = [x ** (m.double(p) / q) for p, q in ((1, 3), (5, 6), (29, 24))]  # eq. 4, eq. 5
    powers = [*roots, x, x**2, x**3]  # eq. 4, eq. 5
    h0 = _series(m, _H0, powers)  # eq. 4
    h1 = _series(m, _H1, powers)  # eq. 5
    return h0 + omega / m.double("0.490") * h1  # eq. 3


def _correlation(m: Machine, function: str, tr: Number) -> Number:
    constants = CORRELATIONS[function]
    return _series(m, constants, terms(m, function, tr))  # eq. 6, eq. 7, eq. 8, eq. 9


def _series(m: Machine, constants: Sequence[str], values: Sequence[Number]) -> Number:
    return sum((m.double(c) * v for c, v in zip(constants, values, strict=True)), m.double(0))
