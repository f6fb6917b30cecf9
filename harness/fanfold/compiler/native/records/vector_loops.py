"""NumPy code that treats all its lanes alike, as LLVM's text for one vector of them.

The code is run once, on stand-ins that write down what is done with them. Each operation is the
same one of IEEE's, so the bits are NumPy's.
"""

from __future__ import annotations

import hashlib
from typing import Any, Self

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from ..emitting.ir_text import Text
from ..refusals import NoCode
from .kernel_compiler import float_literal

WIDTH = 8  # lanes in a vector

_ELEMENTS = {"b": "i1", "i": "i64", "u": "i64", "f": "double"}  # by NumPy's kind, in order of rank
_ARITHMETIC = {"add": "add", "subtract": "sub", "multiply": "mul", "divide": "div"}
_LOGIC = {"bitwise_and": "and", "bitwise_or": "or", "bitwise_xor": "xor"}
_RELATIONS = {"equal": "eq", "not_equal": "ne", "less": "lt", "less_equal": "le"}
_RELATIONS |= {"greater": "gt", "greater_equal": "ge"}
_INTRINSICS = {"absolute": "fabs", "fmin": "minnum", "minimum": "minnum", "maximum": "maxnum"}
_INTRINSICS |= {name: name for name in ("sqrt", "rint", "trunc", "floor", "copysign")}


def vector(kind: str) -> str:
    return f"<{WIDTH} x {_ELEMENTS[kind]}>"


class Loop:
    """The body of a loop. `parts` gets what its module must also have, by name."""

    def __init__(self, parts: dict[str, str], prefix: str = "v") -> None:
        self.text, self.parts = Text(prefix), parts
        self.is_unusual = self.of(False)  # in the lanes that the code cannot do

    def of(self, value: Any) -> Vector:
        if isinstance(value, Vector):
            return value
        (number,) = np.ravel(value).tolist()
        kind = "b" if isinstance(number, bool) else "i" if isinstance(number, int) else "f"
        written = float_literal(number) if kind == "f" else str(int(number))
        return Vector(self, kind, f"splat ({_ELEMENTS[kind]} {written})")

    def made(self, kind: str, operation: str) -> Vector:
        return Vector(self, kind, self.text.value(operation))

    def spread(self, kind: str, scalar: str) -> Vector:
        type = vector(kind)
        first = self.made(kind, f"insertelement {type} poison, {_ELEMENTS[kind]} {scalar}, i32 0")
        return self.made(
            kind, f"shufflevector {first}, {type} poison, <{WIDTH} x i32> splat (i32 0)"
        )

    def refuse(self, lanes: Any) -> None:
        self.is_unusual |= self.of(lanes).astype(bool)

    def intrinsic(self, name: str, gives: str, *operands: str) -> str:
        types = ", ".join(each[: each.index(">") + 1] for each in operands)
        self.parts[name] = f"declare {gives} @llvm.{name}({types})"
        return self.text.value(f"call {gives} @llvm.{name}({', '.join(operands)})")


class Vector(NDArrayOperatorsMixin):
    """As text, it is its type and its name."""

    def __init__(self, loop: Loop, kind: str, name: str) -> None:
        self.loop, self.kind, self.name = loop, kind, name

    def __str__(self) -> str:
        return f"{vector(self.kind)} {self.name}"

    def __bool__(self) -> bool:
        raise NoCode

    def __getitem__(self, _: tuple[()]) -> Self:
        return self

    def view(self, dtype: Any) -> Vector:
        kind = np.dtype(dtype).kind
        return self.loop.made(kind, f"bitcast {self} to {vector(kind)}")

    def astype(self, dtype: Any) -> Vector:
        """Integers of any size have 64 bits here."""
        return self._as(np.dtype(dtype).kind)

    def _as(self, kind: str) -> Vector:
        if _ELEMENTS[kind] == _ELEMENTS[self.kind]:
            return Vector(self.loop, kind, self.name)
        if kind == "b":
            return self != 0  # type: ignore[no-any-return]
        how = {"bf": "uitofp", "if": "sitofp", "fi": "fptosi"}.get(self.kind + kind, "zext")
        converted = self.loop.made(kind, f"{how} {self} to {vector(kind)}")
        return self.loop.made(kind, f"freeze {converted}") if how == "fptosi" else converted

    def entries(self, table: Any) -> Vector:
        """Those of a table of floats at these rows."""
        loop, name = self.loop, f"@table.{hashlib.sha256(table.tobytes()).hexdigest()[:16]}"
        if name not in loop.parts:
            listed = ", ".join(f"double {float_literal(each)}" for each in table.tolist())
            loop.parts[name] = f"{name} = private constant [{len(table)} x double] [{listed}]"
        is_within = (self >= 0) & (self < len(table))
        loop.refuse(~is_within)
        addresses = loop.text.value(f"getelementptr double, ptr {name}, {self * is_within}")
        result = "poison"
        for n in range(WIDTH):
            address = loop.text.value(f"extractelement <{WIDTH} x ptr> {addresses}, i32 {n}")
            entry = loop.text.value(f"load double, ptr {address}")
            result = loop.text.value(
                f"insertelement {vector('f')} {result}, double {entry}, i32 {n}"
            )
        return Vector(loop, "f", result)

    def __array_function__(self, function: Any, types: Any, given: Any, keywords: Any) -> Any:
        loop = self.loop
        if function is np.count_nonzero:  # asked only of the unusual
            loop.refuse(given[0])
            return 0
        if function is not np.where:
            raise NoCode
        a, b = _alike(loop, given[1:])
        return loop.made(a.kind, f"select {loop.of(given[0])}, {a}, {b}")

    def __array_ufunc__(self, function: Any, method: str, *given: Any, **_: Any) -> Any:
        """An operation in place gives a new vector, which its name is then bound to."""
        loop, name = self.loop, function.__name__
        if name == "remainder" and not given[1] & (given[1] - 1):
            return self & (given[1] - 1)
        if name in ("ldexp", "frexp"):
            return _scaled(*map(loop.of, given)) if given[1:] else _taken_apart(self)
        a, *others = _alike(
            loop, given, "f" if name == "divide" else "i" if name in _ARITHMETIC else "b"
        )
        kind, is_float, b = a.kind, a.kind == "f", others[0].name if others else ""
        if name in _ARITHMETIC or name in _LOGIC:
            return loop.made(kind, f"{'f' * is_float}{(_ARITHMETIC | _LOGIC)[name]} {a}, {b}")
        if relation := _RELATIONS.get(name):
            sort = ("u" if relation == "ne" else "o") if is_float else "s" * (relation[0] in "lg")
            return loop.made("b", f"{'f' if is_float else 'i'}cmp {sort}{relation} {a}, {b}")
        if name in _INTRINSICS and is_float:
            intrinsic = f"{_INTRINSICS[name]}.v{WIDTH}f64"
            return Vector(
                loop, kind, loop.intrinsic(intrinsic, vector(kind), *map(str, (a, *others)))
            )
        match name:
            case "right_shift":
                return loop.made(kind, f"{'lshr' if kind == 'u' else 'ashr'} {a}, {b}")
            case "negative":
                return loop.made(kind, f"fneg {a}") if is_float else 0 - a
            case "invert" if kind == "b":
                return a ^ True
            case "sign":
                return (a > 0) * 1.0 - (a < 0)
        raise NoCode


def _alike(loop: Loop, given: Any, least: str = "b") -> list[Vector]:
    vectors = list(map(loop.of, given))
    kind = max(least, *(each.kind for each in vectors), key=list(_ELEMENTS).index)
    return [each._as(kind) for each in vectors]


def _scaled(x: Vector, exponent: Vector) -> Any:
    """`ldexp`, where the power of two is a normal float."""
    x.loop.refuse((exponent < -1022) | (exponent > 1023))
    return x * ((exponent + 1023) * (1 << 52)).view(np.float64)


def _taken_apart(x: Vector) -> tuple[Any, Any]:
    """`frexp`, of a normal float."""
    characteristic = (x.view(np.int64) >> 52) & 2047
    x.loop.refuse(characteristic == 0)
    return _scaled(x, 1022 - characteristic), characteristic - 1022
