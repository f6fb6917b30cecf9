"""Arrays, numbers and text, as FORTRAN has them."""

import math
import struct
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .compiling import compiled

Reals: TypeAlias = NDArray[np.float64]
Singles: TypeAlias = NDArray[np.float32]
Integers: TypeAlias = NDArray[np.int64]
Logicals: TypeAlias = NDArray[np.bool_]
Complexes: TypeAlias = NDArray[np.complex128]
SingleComplexes: TypeAlias = NDArray[np.complex64]
Texts: TypeAlias = NDArray[np.str_]
single: TypeAlias = np.float32
single_complex: TypeAlias = np.complex64


class Stop(Exception):
    """The program has ended itself."""


def table(*values: Any, dtype: Any = None) -> NDArray[Any]:
    return np.array(values, dtype)


@compiled
def shaped(elements: NDArray[Any], *leading: int) -> NDArray[Any]:
    """The same storage by columns, with all its extents given but the last."""
    size = 1
    for extent in leading:
        size *= extent
    count = len(elements) // max(size, 1)
    return elements[: size * count].reshape((count, *leading[::-1])).T


@compiled
def onward(array: NDArray[Any], *place: int) -> NDArray[Any]:
    """The same storage as one run of elements, column after column, from a place on."""
    if not array.flags.f_contiguous:
        raise ValueError("an array must be stored by columns; see numpy.asfortranarray")
    start, stride = 0, 1
    for axis, index in enumerate(place):
        start, stride = start + stride * index, stride * array.shape[axis]
    return array.T.ravel()[start:]


@compiled
def sqrt(x: float) -> float:
    """Outside its domain, each of these gives what IEEE arithmetic does, and raises nothing."""
    return math.sqrt(x) if x >= 0 else math.nan


@compiled
def exp(x: float) -> float:
    return math.inf if x > 709.782712893384 else math.exp(x)


@compiled
def log(x: float) -> float:
    return math.log(x) if x > 0 else -math.inf if x == 0 else math.nan


@compiled
def log10(x: float) -> float:
    return math.log10(x) if x > 0 else -math.inf if x == 0 else math.nan


@compiled
def asin(x: float) -> float:
    return math.asin(x) if abs(x) <= 1 else math.nan


@compiled
def acos(x: float) -> float:
    return math.acos(x) if abs(x) <= 1 else math.nan


@compiled
def power(x: float, y: float) -> float:
    """Python's ** would give a complex number for a negative x."""
    return math.nan if x < 0 and y % 1 else math.inf if x == 0 and y < 0 else math.pow(x, y)


@compiled
def amod(x: float, y: float) -> float:
    return math.copysign(abs(x) % abs(y), x) if y else math.nan


@compiled
def dim(x: Any, y: Any) -> float:
    return float(x - y if x > y else x - x)


@compiled
def aint(x: float) -> float:
    return float(np.trunc(x))


@compiled
def anint(x: float) -> float:
    """A half goes away from zero."""
    return aint(x) + aint(2 * (x - aint(x)))


@compiled
def nint(x: float) -> int:
    return int(anint(x))


@compiled
def quotient(i: int, j: int) -> int:
    """Rounded toward zero, where // rounds down."""
    if j == 0:
        raise ZeroDivisionError("integer division by zero")
    return i // j if (i < 0) == (j < 0) else -(-i // j)


@compiled
def mod(i: int, j: int) -> int:
    """With the sign of i, where % has that of j."""
    return i - quotient(i, j) * j


@compiled
def isign(i: int, j: int) -> int:
    return -abs(i) if j < 0 else abs(i)


@compiled
def ipower(i: int, n: int) -> int:
    return int(i**n if n >= 0 else quotient(1, i) ** -n)


@compiled
def wrap(i: int, bits: int = 32) -> int:
    """What is left of an integer that overflows its word."""
    half = 1 << (bits - 1)
    return (int(i) + half) % (2 * half) - half


@compiled
def ishft(i: int, count: int, bits: int = 32) -> int:
    word = int(i) % (1 << bits)
    return wrap(word << min(count, bits) if count > 0 else word >> min(-count, bits), bits)


@compiled
def ibset(i: int, place: int, bits: int = 32) -> int:
    return i | ishft(1, place, bits)


@compiled
def ibclr(i: int, place: int, bits: int = 32) -> int:
    return i & ~ishft(1, place, bits)


@compiled
def ibits(i: int, first: int, count: int, bits: int = 32) -> int:
    return ishft(i, -first, bits) & ~ishft(-1, count, bits)


@compiled
def trips(first: float, last: float, step: float = 1) -> int:
    """The number of passes that a DO makes."""
    return 0 if (last < first if step > 0 else last > first) else int((last - first) / step) + 1


@compiled
def old_trips(first: float, last: float, step: float = 1) -> int:
    """The same, rounded as the old compilers rounded it."""
    return max(int((last - first + step) / step), 0)


@compiled
def stepping(first: Any, step: Any, count: int) -> list[Any]:
    """The values of a real index, to which the step is added again and again."""
    values = [first]
    for _ in range(count - 1):
        values.append(values[-1] + step)
    return values[:count]


def fit(text: str, length: int) -> str:
    return text.ljust(length)[:length]


def spliced(text: str, start: int, end: int, part: str) -> str:
    return text[:start] + fit(part, end - start) + text[end:] if start < end else text


def compare(a: str, b: str) -> int:
    """Below, at or above zero. The shorter text counts as filled out with blanks."""
    a, b = a.ljust(len(b)), b.ljust(len(a))
    return int(a > b) - int(a < b)


def word(text: str, code: str) -> Any:
    """Text that is kept in a number. `code` is the number's type, as struct has it."""
    return struct.unpack(f"<{code}", fit(text, struct.calcsize(f"<{code}")).encode("latin-1"))[0]


def text_in(value: Any) -> str:
    """What `word` put in a number. Eight characters never fit a number of four bytes."""
    if isinstance(value, str):
        return value
    if isinstance(value, int | np.integer):
        return struct.pack("<i" if abs(int(value)) < 2**31 else "<q", value).decode("latin-1")
    is_short = abs(value) < 3.4e38 and float(np.float32(value)) == value
    return struct.pack("<f" if is_short else "<d", value).decode("latin-1")
