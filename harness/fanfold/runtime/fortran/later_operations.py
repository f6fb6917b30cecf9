"""What Fortran 90 needs at run time. Its array expressions have become loops by then."""

from fractions import Fraction
from math import prod
from typing import Any

from ...common import limits
from ...machines import Number, Stop
from .arrays import Array, lay_over
from .intrinsic_functions import Functions
from .storage import Storage


class LaterOperations(Functions):
    # Variables that get their storage as the program runs

    def allocate(
        self, array: Array, *ends: int, length: int | None = None, once: bool = False
    ) -> None:
        """Give it fresh storage, with a lower and an upper bound for each dimension.

        It stays the same object, so that every routine that has it sees the change.
        """
        if once and array.storage.is_allocated:
            raise Stop(f"{array.name} is allocated already")
        bounds = [
            (+low, max(+high, low - 1)) for low, high in zip(ends[::2], ends[1::2], strict=True)
        ]
        type = array.type if length is None else array.type * max(+length, 0)
        size = prod(high - low + 1 for low, high in bounds) * self._codec.size_of(type)
        if size > limits.STORAGE_WORDS * self._dialect.characters:
            raise Stop(f"{array.name} would have more than {limits.STORAGE_WORDS:,} words")
        fresh = lay_over(Storage(self._codec, size), 0, array.name, type, tuple(bounds))
        fresh.storage.is_allocated = True
        for slot in (*Array.__slots__, *fresh.__class__.__slots__):
            setattr(array, slot, getattr(fresh, slot))

    def deallocate(self, array: Array, once: bool = False) -> None:
        if once and not array.storage.is_allocated:
            raise Stop(f"{array.name} is not allocated")
        self.allocate(array, *(1, 0) * len(array.bounds))
        array.storage.is_allocated = False

    def allocated(self, array: Array) -> bool:
        return array.storage.is_allocated

    def lower_bound(self, array: Array, dimension: int) -> int:
        return array.bounds[dimension - 1][0]

    def extent(self, array: Array, dimension: int) -> int:
        if dimension > len(array.bounds):
            raise Stop(f"{array.name} is passed without its shape; is an INTERFACE missing?")
        low, high = array.bounds[dimension - 1]
        return max(high - low + 1, 0)

    def length(self, text: Array) -> int:
        return text.type.size

    # Functions

    def merge(self, chosen: Any, other: Any, mask: bool) -> Any:
        return chosen if mask else other

    def transfer(self, target: Array, source: Array) -> None:
        """The same characters of storage, as far as both reach."""
        count = min(each.size * self._codec.size_of(each.type) for each in (target, source))
        if count:
            target.storage.store_text(target.address, source.storage.text(source.address, count))

    def exponent(self, x: Number) -> int:
        """Of the machine's radix, with a fraction below one."""
        x = self.machine.argument(x)
        if not x or x - x != 0:
            return self._largest * bool(x)
        size = abs(x.fraction())
        bits = size.numerator.bit_length() - size.denominator.bit_length()
        return -(-(bits + (size >= Fraction(2) ** bits)) // x.format.digit_bits)

    def scale(self, x: Number, n: int) -> Number:
        x = self.machine.argument(x)
        if not x or x - x != 0:
            return x
        n = max(min(+n, 1 << 16), -1 << 16)  # beyond any machine's range
        return type(x).convert(x.fraction() * Fraction(2) ** (n * x.format.digit_bits))

    def adjust(self, text: str, right: bool) -> str:
        return text.rstrip(" ").rjust(len(text)) if right else text.lstrip(" ").ljust(len(text))

    def repeat(self, text: str, times: int) -> str:
        if not 0 <= times * max(len(text), 1) <= limits.STORAGE_WORDS:
            raise Stop(f"REPEAT cannot make {+times} copies")
        return text * times

    def search(self, function: str, text: str, other: str, back: bool) -> int:
        """INDEX, SCAN or VERIFY."""
        if function == "INDEX":
            return (text.rfind(other) if back else text.find(other)) + 1
        places = [n for n, each in enumerate(text, 1) if (each in other) == (function == "SCAN")]
        return places[-bool(back)] if places else 0
