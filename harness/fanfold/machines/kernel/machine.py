"""A machine: two number types, a function library, and a way of turning numbers into digits."""

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Decimal
from fractions import Fraction
from types import MappingProxyType
from typing import TypeVar, overload

from ...common.numerals import EXACT
from . import faults, mpf
from .complex import Complex, ComplexFormulas
from .number import Deferred, Number, by_squaring
from .rare_values import rare_value

Library = Mapping[str, Callable[..., Number]]
Real = Number | Deferred | int
Convertible = Real | Fraction | str
Kind = TypeVar("Kind", bound=Number)

_COMPLEX_FUNCTIONS = frozenset(("sqrt", "exp", "log", "sin", "cos"))
_NEED_POSITIVE = frozenset(("log", "log10", "sqrt", "power"))
_NEED_AT_MOST_ONE = frozenset(("asin", "acos"))


@dataclass(frozen=True)
class OutputStyle:
    """The habits of a machine's output routine. The defaults are gfortran's."""

    ties_to_even: bool = True
    plus_exponent: str = "+"
    exponent_letter: bool = True
    leading_zero: bool = True
    bare_zero: bool = False  # an exact zero prints as 0.0 and blanks
    zero_text: str = "0.0"  # how a bare zero is spelled
    bare_zero_in_f: bool = True  # False: a zero is bare only in E, D and G fields
    unsigned_zero: bool = False  # minus zero prints without its sign
    zero_before_sign: bool = False  # a minus sign that has no room is lost
    scale_keeps_decimals: bool = False  # 2PE12.4 has 4 decimals, where FORTRAN 77 has 3
    g_before_rounding: bool = False  # G chooses F or E from the unrounded digits
    letter_by_type: bool = False  # the exponent has D for a double and E for a single
    drops_high_digits: bool = False  # a number too wide for its field loses its left end
    special_letters: bool = False  # an infinity prints as R, and an indefinite value as I


def _function(name: str) -> Callable[["Machine", Real], Number]:
    def function(self: "Machine", x: Real) -> Number:
        if type(x) is not self.Single and type(x) is not self.Double:
            if isinstance(x, Complex) and name in _COMPLEX_FUNCTIONS:
                return self.complex_function(name, x.converted(self.argument))  # type: ignore[return-value]
            x = self.argument(x)
        return self.evaluate(name, x)

    function.__name__ = name
    return function


class Machine:
    """An arithmetic. Ports make numbers with `single` and `double`, then use operators.

    A port may use those two and the functions from `log` to `atan2`. The rest is the inner
    interface: the harness calls it, and a machine or a study overrides it.
    """

    description = ""
    verified: str | None = None  # what the model has been checked against
    inference: str | None = None  # what the model assumes without a source
    style = OutputStyle()
    many_valued = False  # a number holds many samples, which part company if its digits are read
    stops_on_domain_error = False
    # The period's own routines. Any other function is worked out exactly and stored as the
    # machine stores any result.
    single_library: Library = MappingProxyType({})
    double_library: Library = MappingProxyType({})
    rare_library: Library = MappingProxyType({})
    complex_library: Mapping[str, Callable[[Complex], Complex]] = MappingProxyType({})
    complex_formulas = ComplexFormulas()
    Quad: type[Number] | None = None  # a third precision, which only a source's REAL*16 uses
    word_bits: int | None = None  # None where numbers have no layout in storage

    def __init__(self, name: str, single: type[Number], double: type[Number]) -> None:
        self.name = name
        self.Single = self._adopt(single)
        self.Double = self.Single if double is single else self._adopt(double)
        self._singles, self._doubles = self.Single.constants, self.Double.constants
        # The types that a store leaves as they are: none, where results stay in wider registers.
        self._stored_single = None if single.format.register_bits else self.Single
        self._stored_double = None if double.format.register_bits else self.Double

    def __repr__(self) -> str:
        return f"<machine {self.name}>"

    def _adopt(self, kind: type[Kind]) -> type[Kind]:
        """A subclass of our own, so that numbers of two machines can never be mixed."""
        return type(kind.__name__, (kind,), {"__slots__": (), "machine": self, "constants": {}})

    # For ports.

    @overload
    def single(self, value: Convertible) -> Number: ...
    @overload
    def single(self, value: Complex) -> Complex: ...
    def single(self, value: Convertible | Complex) -> Number | Complex:
        if type(value) is str or type(value) is int:  # a port spells out its literals inside loops
            if value in self._singles:
                return self._singles[value]
        elif type(value) is self._stored_single:
            return value
        elif type(value) is Complex:
            return value.converted(self.single)
        return self.Single.convert(value)

    @overload
    def double(self, value: Convertible) -> Number: ...
    @overload
    def double(self, value: Complex) -> Complex: ...
    def double(self, value: Convertible | Complex) -> Number | Complex:
        if type(value) is str or type(value) is int:
            if value in self._doubles:
                return self._doubles[value]
        elif type(value) is self._stored_double:
            return value
        elif type(value) is Complex:
            return value.converted(self.double)
        return self.Double.convert(value)

    # The first five also take a Complex, and then give one.
    sqrt = _function("sqrt")
    exp = _function("exp")
    log = _function("log")
    sin = _function("sin")
    cos = _function("cos")
    log10 = _function("log10")
    tan = _function("tan")
    asin = _function("asin")
    acos = _function("acos")
    atan = _function("atan")
    sinh = _function("sinh")
    cosh = _function("cosh")
    tanh = _function("tanh")

    def atan2(self, y: Real, x: Real) -> Number:
        """The angle of the point (x, y), in the higher precision of the two."""
        if type(y) is not self.Single or type(x) is not self.Single:
            y, x = (each.number(self) if isinstance(each, Deferred) else each for each in (y, x))
            kind = self.Double if self.is_double(y) or self.is_double(x) else self.Single
            kind = self.Quad if self.Quad and type(x) is self.Quad else kind
            y, x = kind.convert(y), kind.convert(x)
        return self.evaluate("atan2", y, x)

    # The inner interface: functions and faults.

    def is_double(self, x: object) -> bool:
        return type(x) is self.Double

    def argument(self, x: Real) -> Number:
        """What a library function is given for x. An integer becomes a single."""
        if isinstance(x, Deferred):
            x = x.number(self)
        if isinstance(x, Number) and type(x) is self.Quad:
            return x
        return (self.Double if self.is_double(x) else self.Single).convert(x)

    def evaluate(self, name: str, *arguments: Number) -> Number:
        """Every library function and every real power passes through here, in one precision."""
        x = arguments[0]
        if name in _NEED_AT_MOST_ONE or (name in _NEED_POSITIVE and not x.is_positive()):
            cause = mpf.domain_error(name, *(each.to_mpf() for each in arguments))
            if cause and (result := self.outside_domain(name, cause, *arguments)) is not None:
                return result
        library = self.single_library if type(x) is self.Single else self.double_library
        if name in library and type(x) is not self.Quad:
            return library[name](*arguments)
        return self.true_value(name, *arguments)

    def complex_function(self, name: str, z: Complex) -> Complex:
        """Every complex root, exponential, logarithm, sine and cosine passes through here."""
        routine = self.complex_library.get(name) or getattr(self.complex_formulas, name)
        return routine(z)

    def rare_function(self, name: str, x: Number) -> Number:
        """So does every function that a port cannot ask a machine for, such as `erf`."""
        return self.rare_library[name](x) if name in self.rare_library else rare_value(name, x)

    def true_value(self, name: str, *arguments: Kind) -> Kind:
        """The function's exact value, stored as the machine stores any result."""
        kind = type(arguments[0])
        exact = [each.to_mpf() for each in arguments]
        return kind.from_mpf(mpf.evaluate(name, kind.format.bits, *exact))

    def outside_domain(self, name: str, cause: str, *arguments: Number) -> Number | None:
        """Stop; or flag, and give the result to go on with. None goes on with IEEE's answer."""
        if self.stops_on_domain_error:
            raise faults.Stop(cause)
        faults.flag(cause, faults.DOMAIN)
        return None

    def integer_power(self, x: Number, n: int) -> Number:
        """Repeated squaring from the lowest bit, as in all the period libraries."""
        if n == 2:
            return x * x
        if n < 0:
            return 1 / self.integer_power(x, -n)
        return by_squaring(x, n, operator.mul) if n else x.convert(1)

    def fix(self, x: Number) -> int:
        """Real to integer, with whatever the machine made of a number too large for one."""
        try:
            return int(x)
        except ValueError:
            raise faults.Stop(f"{x} cannot be made an integer") from None

    def divide_integer_by_zero(self, dividend: int) -> int:
        """Stop; or flag, and give the quotient to go on with."""
        raise faults.Stop("integer division by zero")

    # The inner interface: storage.

    @property
    def has_registers(self) -> bool:
        """Whether a result keeps extra bits until it is stored, so that a port must store it."""
        return bool(self.Single.format.register_bits)

    def to_words(self, x: Number) -> tuple[int, ...]:
        """The unsigned words that integers laid over x would see, in memory order."""
        raise self._no_layout()

    def from_words(self, kind: type[Number], words: Sequence[int]) -> Number:
        """The number of that kind, Single or Double, which those words hold."""
        raise self._no_layout()

    def _no_layout(self) -> faults.Stop:
        return faults.Stop(f"the bits of a real number have no layout on {self.name}")

    # The inner interface: output.

    def digits(self, x: Number) -> Decimal:
        """The digits that the output routine develops, before it rounds them to a field."""
        return x.decimal()

    def leading_place(self, x: Number) -> int:
        """The power of ten of an E field's first digit."""
        return self.digits(x).adjusted()

    def field_digits(
        self, x: Number, letter: str, decimals: int, scale: int
    ) -> tuple[Decimal, int] | None:
        """An E, D or F field's unsigned digits and exponent, where each had its own routine."""
        return None

    def rounded(self, x: Number | int, place: int) -> Decimal:
        """The number as printed with its last digit at 10**place."""
        digits = Decimal(x) if isinstance(x, int) else self.digits(x)
        if not digits.is_finite():
            return digits
        ties = ROUND_HALF_EVEN if self.style.ties_to_even else ROUND_HALF_UP
        return digits.quantize(Decimal(1).scaleb(place, EXACT), ties, EXACT)
