"""Values that must be known at translation."""

import operator
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from .... import machines
from ....machines import Machine, faults
from ....runtime.fortran.dialects import Dialect
from ....runtime.fortran.number_model import model_of
from ....runtime.fortran.types import DOUBLE, QUAD, REAL
from ...problems import Flaw
from ...typed import nodes as t
from ...typed.folding import folded
from ...typed.program import Symbol
from ...typed.traversal import parts_of

_HALF = Fraction(1, 2)
_OPERATORS: dict[str, Any] = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_OPERATORS |= {"/": operator.truediv, "**": operator.pow, "power": operator.pow}
_OPERATORS |= {"()": lambda x: x, "abs": abs, "max": max, "min": min}


def constant(value: t.Expression | None, what: str, known: Mapping[Symbol, int] = {}) -> int:
    if (number := folded(value, known)) is None:
        raise Flaw(f"{what} must be a whole constant")
    return number


def is_constant(value: t.Expression) -> bool:
    symbols = (each.symbol for each in parts_of([value]) if isinstance(each, t.Reference | t.Call))
    return all(each.role == "parameter" and each.value for each in symbols)


def whole_constant(value: t.Expression, dialect: Dialect) -> t.Expression:
    """An integer that is made of real constants, as the dialect's own machine worked it out."""
    if value.type.base != "INTEGER" or folded(value) is not None or not is_constant(value):
        return value
    try:
        with faults.listening(_refuse):
            number = _evaluated(value, machines.machine(dialect.home))
    except (ArithmeticError, ValueError, TypeError):  # it is left to the run
        return value
    return t.Constant(
        "integer", dialect.signed(number, dialect.bits_of(value.type)), type=value.type
    )


def _refuse(cause: str) -> None:
    raise ArithmeticError(cause)


def _evaluated(value: t.Expression, m: Machine) -> Any:
    if (known := folded(value)) is not None:
        return known
    kinds: dict[object, Any] = {REAL: m.Single, DOUBLE: m.Double, QUAD: m.Quad}
    rounded = (kinds[value.type] or m.Double).convert if value.type in kinds else int
    match value:
        case t.Constant(kind="real"):
            return rounded(value.value)
        case t.Reference(symbol=symbol) if symbol.value:
            return _evaluated(symbol.value, m)
        case t.Builtin(name="model", arguments=[t.Constant(value=question), one]):
            kind: Any = kinds[one.type] or m.Double
            return rounded(model_of(kind, m.name, one.type != REAL)[question])
        case t.Convert(value=inner):
            return rounded(_evaluated(inner, m))
        case t.Operation(operator=name, operands=parts) | t.Builtin(name=name, arguments=parts):
            numbers = [_evaluated(each, m) for each in parts]
            if all(type(each) is int for each in numbers):
                whole = t.Operation(name, list(map(t.integer, numbers)), type=value.type)
                return int(folded(whole))  # type: ignore[arg-type]
            if name in ("nint", "anint", "aint"):
                exact = numbers[0].fraction()
                return rounded(int(exact if name == "aint" else exact + (exact > 0) - _HALF))
            if name in ("+", "-") and len(numbers) == 1:
                return -numbers[0] if name == "-" else numbers[0]
            if function := _OPERATORS.get(name) or getattr(m, name, None):
                return function(*numbers)
    raise ValueError(value)
