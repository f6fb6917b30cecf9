"""Integer expressions that have a value at translation: bounds, lengths and DATA's subscripts."""

import operator
from collections.abc import Mapping, Sequence

from .nodes import Builtin, Constant, Convert, Expression, Operation, Reference
from .program import Symbol

_SIMPLE = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_LARGEST = 1 << 128


def folded(value: Expression | None, known: Mapping[Symbol, int] = {}) -> int | None:
    if isinstance(value, Constant):
        return int(value.value) if value.kind in ("integer", "bits") else None
    if value is None or value.type.base != "INTEGER":
        return None
    if type(value) is Reference:  # it is asked so often that a `match` would cost too much
        if value.symbol.role == "parameter":
            return None if value.subscripts else folded(value.symbol.value)
        return known.get(value.symbol) if known and not value.subscripts else None
    if type(value) is Operation:
        return _applied(value.operator, value.operands, known)
    if type(value) is Builtin:
        return _applied(value.name, value.arguments, known)
    return folded(value.value, known) if type(value) is Convert else None


def _applied(name: str, parts: Sequence[Expression], known: Mapping[Symbol, int]) -> int | None:
    numbers = []
    for each in reversed(parts):  # a long sum nests to the left
        if (number := folded(each, known)) is None:
            return None
        numbers.append(number)
    return _apply(name, numbers[::-1]) if numbers else None


def _apply(name: str, numbers: list[int]) -> int | None:
    if name in ("max", "min"):
        return max(numbers) if name == "max" else min(numbers)
    if len(numbers) == 1:
        (n,) = numbers
        return {"-": -n, "+": n, "()": n, "abs": abs(n)}.get(name)
    a, b = numbers[:2]
    if max(abs(a), abs(b)) > _LARGEST:
        return None
    if name in _SIMPLE:
        return int(_SIMPLE[name](a, b))
    if name == "sign":
        return -abs(a) if b < 0 else abs(a)
    if name == "**" and 0 <= b <= 128:
        return int(a**b)
    if name in ("/", "//", "mod", "%") and b:
        quotient = a // b if (a < 0) == (b < 0) else -(-a // b)
        return quotient if "/" in name else a - quotient * b
    return None
