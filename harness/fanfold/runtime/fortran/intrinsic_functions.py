"""FORTRAN's operators and intrinsic functions, where Python's own or a machine's will not do."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ...machines import Number, Stop
from ...machines.kernel.complex import Complex
from .number_model import model_of
from .rare_functions import RareFunctions
from .standins import Sized
from .types import INTEGER, QUAD
from .word_codec import Codec


class Functions(RareFunctions):
    def __init__(self, codec: Codec) -> None:
        self.machine, self._codec, self._dialect = codec.machine, codec, codec.dialect
        self._largest = (1 << (codec.dialect.word_bits - 1)) - 1

    # Integers

    def wrap(self, n: int, size: int = 0) -> int:
        """What is left of an integer after an overflow. `size` is the 2 of INTEGER*2."""
        if not size and -self._largest <= n <= self._largest:
            return n
        bits = self._dialect.bits_of(INTEGER * (size or 4))
        if self._dialect.negatives == "twos":
            n = self._dialect.signed(n, bits)
        else:
            n = abs(n) % (1 << (bits - 1)) * (1 if n > 0 else -1)
        return Sized(n, INTEGER * size) if size not in (0, 4) else n

    def fix(self, x: Number) -> int:
        return self.wrap(self.machine.fix(self._codec.plain(x)))

    def quotient(self, i: int, j: int) -> int:
        if not j:
            return self.machine.divide_integer_by_zero(+i)
        if j == -1 and type(i) is type(j) is int:
            return self.wrap(-i)
        return i // j if (i < 0) == (j < 0) else -(-i // j)

    def power(self, x: Any, n: int) -> Any:
        """An integer's power; or a real's, where the compiler multiplied in an order of its own."""
        if not isinstance(x, int):
            return _POWERS[self._dialect.powers](x, n)
        if x == 0 and n <= 0 and self._dialect.zero_power_faults:
            return int(self.machine.single(0) ** +n)
        if n < 0:
            return self.quotient(1, x) ** (n % 2) if abs(x) <= 1 else 0
        if n <= 128:
            return int(x**n)
        return pow(abs(x), +n, 1 << 128) * (-1 if x < 0 and n % 2 else 1)

    def nint(self, x: Number) -> int:
        return self.fix(self.anint(x))

    # Integers and reals

    def mod(self, a: Any, b: Any) -> Any:
        if isinstance(a, int):
            return a - self.quotient(a, b) * b
        a, b = self._codec.plain(a), self._codec.plain(b)
        if not self._dialect.meets_nan or not b or a - a != 0 or b != b:
            return a - self.aint(a / b) * b
        # gfortran's is exact, and so is each step of this long division.
        rest, multiples = abs(a), [abs(b)]
        while multiples[-1] <= rest - multiples[-1]:
            multiples.append(multiples[-1] + multiples[-1])
        for multiple in reversed(multiples):
            if multiple <= rest:
                rest = rest - multiple
        return -rest if a < 0 else rest if a else a

    def sign(self, a: Any, b: Any) -> Any:
        b = self._codec.plain(b)
        if self._dialect.meets_nan and isinstance(b, Number) and not b:
            b = -b.decimal().is_signed()
        return -abs(a) if b < 0 else abs(a)

    def dim(self, a: Any, b: Any) -> Any:
        if type(a) is type(b) is int:
            return max(self.wrap(a - b), 0)
        return a - b if a > b else a - a

    def aint(self, x: Number) -> Number:
        x = self.machine.argument(x)
        try:
            whole = int(x)
        except (ValueError, OverflowError):  # an infinity or a NaN
            return x
        return type(x).convert(Fraction(whole) if abs(whole) >> 20 else whole) if whole else x * 0

    def anint(self, x: Number) -> Number:
        whole = self.aint(x)
        rest = x - whole
        return whole + 1 if rest + rest >= 1 else whole - 1 if rest + rest <= -1 else whole

    def epsilon(self, x: Number) -> Number:
        return type(x).convert(Fraction(1, 2 ** (x.format.bits - x.format.digit_bits)))

    def model(self, question: str, x: Number) -> Any:
        """HUGE, DIGITS and the other enquiries about the type of x."""
        kind: Any = type(x)
        answer = model_of(kind, self._dialect.home, self.machine.is_double(x))[question]
        return answer if isinstance(answer, int) else kind.convert(answer)

    def quad(self, value: Any) -> Number:
        return self._codec.number_type(QUAD).convert(value)

    def complex(self, real: Any, imag: Any = 0) -> Complex:
        return self._complex(self.machine.single, real, imag)

    def double_complex(self, real: Any, imag: Any = 0) -> Complex:
        return self._complex(self.machine.double, real, imag)

    def _complex(self, convert: Callable[[Any], Any], real: Any, imag: Any) -> Complex:
        if isinstance(real, Complex):
            real, imag = real.real, real.imag
        return Complex(convert(real), convert(imag))

    # Text

    def fit(self, text: str, length: int) -> str:
        return text.ljust(length)[:length]

    def substring(self, text: str, first: int, last: int | None = None) -> str:
        last = len(text) if last is None else last
        if first <= last and (first < 1 or last > len(text)):
            raise Stop(f"the substring ({+first}:{+last}) lies outside its {len(text)} characters")
        return text[first - 1 : last] if first <= last else ""

    def compare(self, a: str, b: str, ascii: bool = False) -> int:
        """Below, at or above zero, in the order of the machine's alphabet."""
        code = ord if ascii else self._dialect.alphabet.code
        first, second = (list(map(code, text.ljust(max(len(a), len(b))))) for text in (a, b))
        return (first > second) - (first < second)

    def char(self, code: int) -> str:
        characters = self._dialect.alphabet.characters
        return characters[code % len(characters)]

    def ichar(self, text: str) -> int:
        return self._dialect.alphabet.code(text[:1] or " ")


def _from_the_top_bit(x: Any, n: int) -> Any:
    result = x
    for bit in bin(abs(n))[3:]:
        result = result * result
        if bit == "1":
            result = result * x
    return 1 / result if n < 0 else result


def _by_squares(x: Any, n: int) -> Any:
    square = x * x
    result = square * x if n % 2 else square
    for _ in range(n // 2 - 1):
        result = result * square
    return result


_POWERS: dict[str, Callable[[Any, int], Any]] = {
    "library": pow,
    "g": _from_the_top_bit,
    "h": _from_the_top_bit,
    "ibftc": _by_squares,
}
