"""What Fortran 90 adds."""

import inspect
import math
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from .compiling import compiled

Value = TypeVar("Value")


class NoText(str):
    """A text that is not allocated."""

    __slots__ = ()


NO_TEXT: str = NoText()


def unallocated(empty: Value) -> Value:
    """It is read-only, which tells it from an array that is allocated with no elements."""
    array: Any = empty
    array.flags.writeable = False
    return empty


def allocated(value: Any) -> bool:
    return value is not NO_TEXT if isinstance(value, str) else bool(value.flags.writeable)


@compiled
def merge(chosen: Value, other: Value, mask: Any) -> Value:
    return chosen if mask else other


@compiled
def binary_exponent(x: Any) -> int:
    return math.frexp(x)[1] if math.isfinite(x) else 2**31 - 1


def repeat(text: str, times: int) -> str:
    return text * times


def adjust(text: str, right: bool) -> str:
    return text.rstrip(" ").rjust(len(text)) if right else text.lstrip(" ").ljust(len(text))


def search(function: str, text: str, other: str, back: bool) -> int:
    """INDEX, SCAN or VERIFY: a place from 1, or 0 for none."""
    if function == "INDEX":
        return (text.rfind(other) if back else text.find(other)) + 1
    found = [n + 1 for n in range(len(text)) if (text[n] in other) != (function == "VERIFY")]
    return (max if back else min)(found, default=0)


def with_optional(entry: Callable[..., Any], /, **flags: str) -> Callable[..., Any]:
    """An entry point whose OPTIONAL arguments may be left out. Each has a flag that says so."""
    parameters = inspect.signature(entry).parameters

    @wraps(entry)
    def call(*arguments: Any, **named: Any) -> Any:
        given = dict(zip(parameters, arguments, strict=False), **named)
        for name, flag in flags.items():
            given.setdefault(flag, name in given)
            given.setdefault(name, "" if parameters[name].annotation == "str" else 0)
        return entry(**given)

    return call
