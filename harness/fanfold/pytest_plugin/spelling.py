"""Numbers of any kind as lines of text, with enough digits to be compared with a printout."""

from collections.abc import Iterable, Iterator, Mapping, Set
from decimal import MAX_EMAX, MIN_EMIN, ROUND_05UP, Context, Decimal
from typing import Any

from ..machines import Number, mpf
from ..printing import Figure


def spelled_lines(numbers: object, digits: int) -> Iterator[str]:
    """A line for each item of a sequence, or each row of a table."""
    # A value cut short in this mode rounds to fewer digits just as the exact one does.
    context = Context(digits, ROUND_05UP, MIN_EMIN, MAX_EMAX)
    for row in _parts(numbers) or [numbers]:
        # The blank keeps a 0 or a 1 out of the carriage-control column.
        yield "".join(f"  {context.create_decimal(x)}" for x in _values(row, context))


def _parts(value: Any) -> list[Any] | None:
    """What a container holds, in order; None for anything else."""
    if hasattr(value, "to_numpy"):  # a data frame would give the names of its columns
        value = value.to_numpy()
    if hasattr(value, "tolist"):
        return items if isinstance(items := value.tolist(), list) else None
    if isinstance(value, Mapping):
        return list(value.values())
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | Set):
        return list(value)
    return None


def _values(value: Any, context: Context) -> Iterator[Decimal]:
    if (parts := _parts(value)) is not None:
        for part in parts:
            yield from _values(part, context)
    else:
        value = value.tolist() if hasattr(value, "tolist") else value
        pair = isinstance(value, complex)  # FORTRAN prints one as two figures
        yield from (_value(x, context) for x in ((value.real, value.imag) if pair else (value,)))


def _value(x: Any, context: Context) -> Decimal:
    if isinstance(x, Figure):
        x = x.value
    if isinstance(x, Number):
        return x.decimal()
    if isinstance(x, Decimal):
        return x
    if hasattr(x, "_mpf_"):
        return mpf.to_decimal(x._mpf_)
    if isinstance(x, bool) or not hasattr(x, "as_integer_ratio"):
        raise TypeError(f"a {type(x).__name__} cannot be compared with a printed figure")
    try:
        top, bottom = x.as_integer_ratio()
    except (OverflowError, ValueError):  # an infinity or a NaN
        return Decimal(float(x))
    return context.divide(int(top), int(bottom))
