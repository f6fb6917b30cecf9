"""The IBM System/360 under FORTRAN IV. Faults are as IBM's run-time routines handled them."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from ..kernel import faults
from ..kernel.machine import Machine, OutputStyle
from ..kernel.number import Number
from . import decimal_conversion
from .complex_routines import IbmComplex
from .hexadecimal import Hex, Long, Short, Words
from .later_library.routines_by_name import COMPLEX_LIBRARY, RARE_LIBRARY
from .library_entries import Library

_OVERFLOW, _DIVIDE_CHECK = 207, 209  # IBM's numbers for these errors
_MOST_ERRORS = 10  # of one number


class S360Late(Machine):
    description = "IBM System/360 hex floating point, with the later OS/360 FORTRAN library"
    verified = "operations, against Hercules; library, input and output, against IBM's compilers"
    style = OutputStyle(
        ties_to_even=False,
        plus_exponent=" ",
        bare_zero=True,
        unsigned_zero=True,
        scale_keeps_decimals=True,
        g_before_rounding=True,
        letter_by_type=True,
    )
    complex_library, rare_library = COMPLEX_LIBRARY, RARE_LIBRARY
    complex_formulas = IbmComplex()
    word_bits = 32
    late = True
    Single: type[Hex]
    Double: type[Hex]

    def __init__(self, name: str) -> None:
        super().__init__(name, Short, Long)  # type: ignore[type-abstract]
        short, long = self.Single, self.Double
        short.other_precision, long.other_precision = long, short
        self.words = Words(short, long)
        self._developed: tuple[Hex | None, Decimal] = None, Decimal(0)
        short.library, long.library = Library(short, self.late), Library(long, self.late)

    def evaluate(self, name: str, *arguments: Hex) -> Hex:  # type: ignore[override]
        x = arguments[0]
        if not x.man >> (x.bits - 4):  # the routines expect a normalised word
            arguments = x.store(x.negative, x.char, x.man), *arguments[1:]
        result: Hex = getattr(x.library, name)(*arguments)
        return result

    def integer_power(self, x: Number, n: int) -> Number:
        if n == 2:
            return x * x
        if n <= 0 and not x:
            cause = "negative power of zero" if n else "zero to the power zero"
            self.library_fault(242 + self.is_double(x), cause)
            return abs(x)
        return super().integer_power(x, n)

    def fix(self, x: Number) -> int:
        """The low 32 bits, with no complaint."""
        return (int(x) + 2**31) % 2**32 - 2**31

    def to_words(self, x: Hex) -> tuple[int, ...]:  # type: ignore[override]
        return divmod(x.word, 2**32) if self.is_double(x) else (x.word,)

    def from_words(self, kind: type[Hex], words: Sequence[int]) -> Hex:  # type: ignore[override]
        return kind.from_word((words[0] << 32) | words[1] if kind is self.Double else words[0])

    def out_of_range(self, x: Hex) -> Hex:
        """What the run goes on with, for a result whose characteristic is below 0 or above 127."""
        if x.char < 0:
            faults.flag("exponent underflow", faults.UNDERFLOW)
            return x.of(False, 0, 0)
        self._count(_OVERFLOW, "exponent overflow", faults.OVERFLOW)
        return x.largest(x.negative)

    def divide_check(self, cause: str) -> None:
        self._count(_DIVIDE_CHECK, cause, faults.DIVIDE)

    def divide_integer_by_zero(self, dividend: int) -> int:
        self.divide_check("integer division by zero")
        return dividend

    def library_fault(self, error: int, cause: str) -> None:
        self._count(error, cause, faults.DOMAIN)

    def _count(self, error: int, cause: str, kind: str) -> None:
        tally, key = faults.tally(), f"IHC{error}"
        tally[key] += 1
        if tally[key] >= _MOST_ERRORS:
            raise faults.Stop(f"{cause}: the tenth fault of its kind ends the run")
        faults.flag(cause, kind)

    def input_out_of_range(self, kind: type[Hex], value: Fraction) -> Hex:
        if abs(value) < 1:
            return kind.of(False, 0, 0)
        faults.flag("a decimal number is too large for the machine")
        return kind.largest(value < 0) if self.late else kind.of(False, 0, 0)

    def digits(self, x: Hex) -> Decimal:  # type: ignore[override]
        last, digits = self._developed  # a field asks more than once
        if x is last:
            return digits
        if (x.man << (4 * x.char)) < (1 << (x.bits - 4)):  # zero, or too small to be normalised
            return Decimal(x.decimal())
        long = self.Double.convert(x)
        develop = decimal_conversion.digits_late if self.late else decimal_conversion.digits_1966
        digits = develop(long.store(False, long.char, long.man))
        if x.negative:
            digits = digits.copy_negate()
        self._developed = x, digits
        return digits


class S360(S360Late):
    description = "IBM System/360 hex floating point, with the FORTRAN library of 1966"
    style = replace(S360Late.style, unsigned_zero=False, zero_before_sign=True)
    late = False

    def out_of_range(self, x: Hex) -> Hex:
        """BOS prints a message and leaves the register alone, with its characteristic wrapped."""
        if x.char < 0:
            faults.flag("exponent underflow", faults.UNDERFLOW)
        else:
            faults.flag("exponent overflow", faults.OVERFLOW)
        return x.of(x.negative, x.char & 127, x.man)

    def divide_check(self, cause: str) -> None:
        faults.flag(cause, faults.DIVIDE)

    def library_fault(self, error: int, cause: str) -> None:
        raise faults.Stop(cause)
