"""Python's numbers, lists and arrays as FORTRAN's, and back."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import product
from typing import Any

from ..common import limits
from ..machines import Number
from ..machines.kernel.complex import Complex
from ..runtime.fortran.arrays import Array
from ..runtime.fortran.fortran_run import Fortran
from ..runtime.fortran.standins import Unset, UnsetInteger
from ..runtime.fortran.types import Type


def scalar(fortran: Fortran, name: str, type: Type, value: Any) -> Any:
    """None is an unset variable. A float counts by its exact value, and a str as a numeral."""
    if hasattr(value, "item"):  # NumPy's
        value = value.item()
    if value is None:
        return fortran.unset(name, type)
    match type.base, value:
        case "CHARACTER", str():
            return fortran.fit(value, type.size or len(value))
        case "LOGICAL", bool():
            return value
        case "INTEGER", int():
            if fortran.wrap(value, type.size) != value:
                raise ValueError(f"{name} is {type}, and cannot hold {value}")
            return int(value)
        case "COMPLEX", complex() | Complex():
            return Complex(*(_real(fortran, type.part, each) for each in (value.real, value.imag)))
        case "COMPLEX", int() | float() | str() | Fraction() | Decimal() | Number():
            return Complex(*(_real(fortran, type.part, each) for each in (value, 0)))
        case "REAL", int() | float() | str() | Fraction() | Decimal() | Number():
            return _real(fortran, type, value)
    raise TypeError(f"{name} is {type}, and cannot take {value!r:.40}")


def _real(fortran: Fortran, type: Type, value: Any) -> Number:
    m = fortran.machine
    kind = fortran.codec.number_type(type)
    if isinstance(value, float) and not (value and math.isfinite(value)):
        if value == 0:
            return -kind.convert(0) if math.copysign(1, value) < 0 else kind.convert(0)
        # Only a machine that has infinities can make one.
        return kind.convert(1 if value > 0 else -1 if value < 0 else 0) / kind.convert(0)
    if isinstance(value, Number) and value.machine is not m:
        value = value.fraction()
    if isinstance(value, float | Decimal):
        value = Fraction(value) if isinstance(value, float) else str(value)
    return kind.convert(value)


def result(fortran: Fortran, value: Any) -> Any:
    """What was never set comes back as None."""
    if isinstance(value.real if isinstance(value, Complex) else value, Unset | UnsetInteger):
        return None
    return fortran.plain(value)


class Rows(list[Any]):
    """An array that has come back. `pytest.approx` allows no tolerance in a plain list of these."""

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        import numpy as np

        return np.array(list(self), dtype)


@dataclass
class Grid:
    """An array argument: `rows[i][j]` is A(I+1,J+1), whatever the order in memory."""

    array: Array
    shape: tuple[int, ...]

    @classmethod
    def of(
        cls, fortran: Fortran, name: str, type: Type, value: Any, extents: Sequence[int | None]
    ) -> "Grid":
        """A matrix smaller than its declaration takes the top left corner."""
        if value is None:
            if None in extents:
                raise TypeError(f"the size of {name} is not declared; give a list, if only of None")
            shape = tuple(each or 0 for each in extents)
        else:
            value = value.tolist() if hasattr(value, "tolist") else value
            shape = _shape(name, value)
        sizes = list(shape)
        if len(shape) == len(extents):
            for n, (given, declared) in enumerate(zip(shape[:-1], extents, strict=False)):
                if declared is not None and 1 < declared < given:
                    raise ValueError(f"dimension {n + 1} of {name} is {declared}, not {given}")
            if len(shape) > 1:  # a vector that is too short is a slip
                sizes = [max(a, b or 0) for a, b in zip(shape, extents, strict=True)]
        if math.prod(sizes) > limits.STORAGE_WORDS:
            raise ValueError(f"{name} has more than {limits.STORAGE_WORDS:,} elements")
        elements = list(_elements(value, shape)) if value is not None else []
        if not type.size:
            type = type * max([len(each or "") for _, each in elements] or [1])
        array = fortran.array(name, type, *sizes)
        for subscripts, each in elements:
            array[subscripts if len(shape) > 1 else subscripts[0]] = scalar(
                fortran, name, type, each
            )
        return cls(array, shape)

    def rows(self, fortran: Fortran, *outer: int) -> list[Any]:
        count = self.shape[len(outer)]
        if len(outer) + 1 < len(self.shape):
            return Rows(self.rows(fortran, *outer, n + 1) for n in range(count))
        *start, first = (
            low + n - 1 for (low, _), n in zip(self.array.bounds, (*outer, 1), strict=True)
        )
        keys = [(*start, first + n) if outer else first + n for n in range(count)]
        return Rows(result(fortran, self.array[key]) for key in keys)


def _shape(name: str, value: Any) -> tuple[int, ...]:
    if not isinstance(value, list | tuple | range):
        raise TypeError(f"{name} is an array; give a list or a NumPy array")
    inner = {_shape(name, each) if isinstance(each, list | tuple | range) else () for each in value}
    if len(inner) > 1:
        raise ValueError(f"the rows of {name} differ in length")
    return len(value), *(inner.pop() if inner else ())


def _elements(value: Any, shape: tuple[int, ...]) -> Iterator[tuple[tuple[int, ...], Any]]:
    for indices in product(*map(range, shape)):
        element = value
        for index in indices:
            element = element[index]
        yield tuple(index + 1 for index in indices), element
