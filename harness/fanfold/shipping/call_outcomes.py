"""What a port is given for a made-up call, and what it leaves."""

from typing import Any, NamedTuple, Self

import numpy as np

from .made_up_calls import plain_value
from .package_trials import Trial
from .replaying import StandIn, routine_of


class Outcome(NamedTuple):
    returned: tuple[Any, ...]
    left: list[Any]  # under each name of the call
    figures: Any  # all of those, as one vector

    @classmethod
    def of(cls, given: Any, left: list[Any]) -> Self:
        returned = given if isinstance(given, tuple) else () if given is None else (given,)
        return cls(
            returned, left, np.concatenate([np.zeros(0), *map(_figures, (*returned, *left))])
        )

    @property
    def overflows(self) -> bool:
        """The README says that an integer just grows, so that is no difference to report."""
        values = (*self.returned, *self.left)
        whole = (e for e in values if isinstance(e, int) or getattr(e, "dtype", "") == np.int64)
        return any(np.any((each < -(2**31)) | (each >= 2**31)) for each in whole)

    def moves_in(self, other: Self) -> Any:
        """How far each figure does. None, if a whole number does, or the call goes astray."""
        if other.figures.shape != self.figures.shape:
            return None
        moved = abs(other.figures - self.figures)
        is_whole = (self.figures % 1 == 0) & (other.figures % 1 == 0) & (abs(self.figures) < 1e9)
        return moved if np.isfinite(moved).all() and not moved[is_whole].any() else None


def copied(value: Any) -> Any:
    """As a `Call` holds it."""
    if isinstance(value, StandIn):
        return {"stand_in": value.keywords}
    if callable(value):
        return {"routine": value.__name__}
    if isinstance(value, np.ndarray):
        return value.copy("F")
    return plain_value(np.asarray(value)) if isinstance(value, np.generic) else value


def as_given(value: Any, trial: Trial) -> Any:
    return routine_of(value, trial.routines) if isinstance(value, dict) else copied(value)


def _figures(value: Any) -> Any:
    if isinstance(value, int | float):
        return (float(value),)
    if callable(value):
        return np.ravel(getattr(value, "integers", ())).astype(float)
    row = np.ravel(value, "F")
    return row.view({"c": row.real.dtype, "U": np.uint32}.get(row.dtype.kind, row.dtype))
