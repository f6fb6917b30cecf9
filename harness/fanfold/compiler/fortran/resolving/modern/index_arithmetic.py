"""Subscripts and extents, kept as simple as their constants allow."""

from collections.abc import Sequence
from functools import reduce

from .....runtime.fortran.types import INTEGER, LOGICAL
from ....typed import nodes as t
from ....typed.folding import folded
from ....typed.nodes import Expression
from ..meanings import Aggregate, Indices

ZERO: Expression = t.integer(0)
ONE: Expression = t.integer(1)


def _made(operator: str, a: Expression, b: Expression) -> Expression:
    value = t.Operation(operator, [a, b], type=INTEGER)
    return value if (known := folded(value)) is None else t.integer(known)


def plus(a: Expression, b: Expression) -> Expression:
    m, n = folded(a), folded(b)
    if m is not None and n is not None:
        return t.integer(m + n)
    if n is None:
        if m is None:
            return t.Operation("+", [a, b], type=INTEGER)
        a, n = b, m
    match a:
        case t.Operation("+" | "-" as sign, [inner, t.Constant("integer", offset)]):
            a, n = inner, n + (offset if sign == "+" else -offset)
    return t.Operation("+" if n > 0 else "-", [a, t.integer(abs(n))], type=INTEGER) if n else a


def minus(a: Expression, b: Expression) -> Expression:
    return _made("-", a, b) if (n := folded(b)) is None else plus(a, t.integer(-n))


def times(a: Expression, b: Expression) -> Expression:
    return a if folded(b) == 1 else b if folded(a) == 1 else _made("*", a, b)


def over(a: Expression, b: Expression) -> Expression:
    return a if folded(b) == 1 else _made("/", a, b)


def modulo(a: Expression, b: Expression) -> Expression:
    """With the sign of b."""
    return _made("mod", plus(_made("mod", a, b), b), b)


def extent_of(first: Expression, last: Expression, step: Expression = ONE) -> Expression:
    value = t.Builtin("max", [over(plus(minus(last, first), step), step), ZERO], type=INTEGER)
    return value if (known := folded(value)) is None else t.integer(known)


def stepped(first: Expression, index: Expression, step: Expression = ONE) -> Expression:
    if step is ONE or folded(step) == 1:
        return plus(index, minus(first, ONE))
    return plus(first, times(minus(index, ONE), step))


def shape_of(value: Expression) -> list[Expression]:
    if isinstance(value, t.Reference) and value.is_whole_array:
        return [ZERO] * len(value.symbol.dimensions)  # enough to tell its rank
    return value.shape if isinstance(value, Aggregate) else []


def size_of(shape: Sequence[Expression]) -> Expression:
    return reduce(times, shape, ONE)


def position_of(indices: Indices, shape: Sequence[Expression]) -> Expression:
    """In the order of storage, from 1."""
    position = indices[-1]
    for index, extent in zip(indices[-2::-1], shape[-2::-1], strict=True):
        position = plus(times(minus(position, ONE), extent), index)
    return position


def indices_at(position: Expression, shape: Sequence[Expression]) -> list[Expression]:
    indices, rest = [], minus(position, ONE)
    for extent in shape[:-1]:
        indices.append(plus(_made("mod", rest, extent), ONE))
        rest = over(rest, extent)
    return [*indices, plus(rest, ONE)]


def joined(word: str, *tests: Expression) -> Expression:
    return reduce(lambda a, b: t.Operation(word, [a, b], type=LOGICAL), tests)
