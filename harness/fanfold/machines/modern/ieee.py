"""The machines of IEEE 754, whose functions are all correctly rounded, as checked against MPFR."""

import math
import struct
from collections.abc import Callable, Sequence

from ..kernel import mpf
from ..kernel.complex import Complex, ComplexFormulas
from ..kernel.machine import Machine
from ..kernel.number import Number
from .binary128 import Binary128
from .elementary import FUNCTIONS
from .ieee_number import Binary32, Binary64

_HOST: dict[str, Callable[..., float]] = {
    name: math.pow if name == "power" else getattr(math, name) for name in FUNCTIONS
}


def _single_from_host(name: str, *arguments: float) -> float | None:
    """The host's binary64 value, unless an error of 256 units could change how it rounds."""
    value = _HOST[name](*arguments)
    low, high = value * (1 - 2**-44), value * (1 + 2**-44)
    s, t = low * 536870913.0, high * 536870913.0  # Veltkamp's splitting, as in Binary32
    if s * s > 1e-58 and s * s < 1e94:
        return value if s - (s - low) == t - (t - high) else None
    return None if 1e-46 < abs(value) < math.inf else value


class _WiderComplex(ComplexFormulas):
    """The functions of singles are worked out in double, and so are nearly always the nearest."""

    def modulus(self, z: Complex) -> Number:
        return z.real.convert(super().modulus(z.machine.double(z)))

    def sqrt(self, z: Complex) -> Complex:
        root = super().sqrt(z.machine.double(z)).converted(z.real.convert)
        return root.conjugate() if root.imag > 0 and _is_minus_zero(z.imag) else root

    def log(self, z: Complex) -> Complex:
        return super().log(z.machine.double(z)).converted(z.real.convert)

    def power(self, z: Complex, w: Complex) -> Complex:
        return super().power(z.machine.double(z), z.machine.double(w)).converted(z.real.convert)


def _is_minus_zero(x: Number) -> bool:
    return not x and x.decimal().is_signed()


class _IeeeMachine(Machine):
    verified = "conversion, operations and functions, against MPFR"
    complex_formulas = _WiderComplex()
    Single: type[Binary64]
    Double: type[Binary64]

    def evaluate(self, name: str, *arguments: Binary64) -> Number:  # type: ignore[override]
        if type(x := arguments[0]) is self.Quad:
            return super().evaluate(name, *arguments)
        values = (x.value,) if len(arguments) == 1 else (x.value, arguments[1].value)
        try:
            value = (
                _single_from_host(name, *values)
                if isinstance(x, Binary32)
                else FUNCTIONS[name](*values)
            )
        except (ValueError, OverflowError):
            value = None
        if value is None:
            return super().evaluate(name, *arguments)
        return x.store(value, value, 1)

    def true_value(self, name: str, *arguments: Binary64) -> Binary64:  # type: ignore[override]
        """These are the hard cases, some so near a tie that they need three times the bits."""
        x = arguments[0]
        exact = mpf.evaluate(name, 3 * x.format.bits, *(each.to_mpf() for each in arguments))
        result = x.from_mpf(exact)
        keeps_sign = name == "power" and _is_minus_zero(x) and arguments[1].value % 2 == 1
        return -result if keeps_sign else result

    def fix(self, x: Number) -> int:
        """An x86 gives its most negative integer for any number that does not fit."""
        value = x.value if isinstance(x, Binary64) else x
        return int(value) if -2147483649 < value < 2147483648 else -(2**31)


class Float32(_IeeeMachine):
    description = "IEEE binary32 for both precisions"

    def __init__(self, name: str) -> None:
        super().__init__(name, Binary32, Binary32)


class Float64(_IeeeMachine):
    description = "IEEE binary64 for both precisions"

    def __init__(self, name: str) -> None:
        super().__init__(name, Binary64, Binary64)


class Ieee(_IeeeMachine):
    description = "IEEE binary32 single and binary64 double, as gfortran has them"
    word_bits = 32

    def __init__(self, name: str) -> None:
        super().__init__(name, Binary32, Binary64)
        self.Single.other_precision, self.Double.other_precision = self.Double, self.Single
        self.Quad = self._adopt(Binary128)

    def to_words(self, x: Binary64 | Binary128) -> tuple[int, ...]:  # type: ignore[override]
        """Little-endian. A single's NaN is moved by hand, since a conversion could change it."""
        if isinstance(x, Binary128):
            return x.words()
        low, high = struct.unpack("<2I", struct.pack("<d", x.value))
        if self.is_double(x):
            return low, high
        if math.isnan(x.value):
            payload = ((high & 0xFFFFF) << 3) | (low >> 29)
            return ((high & 0xFF800000) | payload,)
        return struct.unpack("<I", struct.pack("<f", x.value))

    def from_words(self, kind: type[Binary64 | Binary128], words: Sequence[int]) -> Number:  # type: ignore[override]
        if issubclass(kind, Binary128):
            return kind.of_words(words)
        if kind.format.bits == 24:
            (word,) = words
            if (word & 0x7FFFFFFF) <= 0x7F800000:
                return kind.of(*struct.unpack("<f", struct.pack("<I", word)))
            head, payload = (word & 0xFF800000) | 0x700000, word & 0x7FFFFF
            words = (payload & 7) << 29, head | (payload >> 3)
        return kind.of(*struct.unpack("<d", struct.pack("<2I", *words)))
