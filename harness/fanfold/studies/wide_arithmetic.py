"""A wide arithmetic that stands in for exact arithmetic.

However many bits there are, ten times 0.1 misses 1 by a little, and a loop that tests for it would
take a pass too many or too few. So a difference that is nothing but round-off is taken as zero.
"""

import math
from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any, Self

from ..machines import Machine, Number
from ..machines.kernel.number import Format, Relation
from ..machines.modern.multiple_number import Multiple
from ..runtime.printing import Printout

_NOISE_BITS = 48
_SMALL = 1 << _NOISE_BITS
_MOST_DECISIONS = 1_000_000  # that are kept of a run
_CLOSE, _NEGLIGIBLE = 1e-6, 1e-19


class Decisions:
    """The path of a wide run: each comparison, and each real that was made an integer."""

    def __init__(self, out: Printout) -> None:
        self._out = out
        self.rows = array("d")  # four to each: its outcome, its operands, the figures before it

    @contextmanager
    def recording(self) -> Iterator[None]:
        token = _decisions.set(self)
        try:
            yield
        finally:
            _decisions.reset(token)

    @staticmethod
    def in_hand() -> "Decisions | None":
        return _decisions.get()

    @property
    def room(self) -> int:
        return _MOST_DECISIONS - len(self.rows) // 4

    def add(self, outcome: int, x: Multiple, y: Multiple) -> None:
        if len(self.rows) < 4 * _MOST_DECISIONS:
            outcome = hash(outcome) if outcome.bit_length() > 53 else outcome
            self.rows.extend((outcome, _roughly(x), _roughly(y), len(self._out.figures)))

    def extend(self, log: "memoryview[float]") -> None:
        """Each has its outcome and its operands, and no figure was printed among them."""
        start = len(self.rows)
        self.rows += array("d", [len(self._out.figures)]) * (len(log) // 3 * 4)
        for n in range(3):
            memoryview(self.rows)[start + n :: 4] = log[n::3]

    def astray_after(self, wider: "Decisions") -> int | None:
        """The count of figures printed before this run, having lost its digits, took another path.

        Paths that part over round-off, as at the end of an iteration, are no cause for doubt.
        """
        outcomes = enumerate(zip(self.rows[::4], wider.rows[::4], strict=False))
        if (at := next((4 * n for n, (a, b) in outcomes if a != b), None)) is None:
            return None
        ours, theirs = self.rows[at + 1 : at + 3], wider.rows[at + 1 : at + 3]
        gap = max(abs(a - b) for a, b in zip(ours, theirs, strict=True))
        is_astray = gap > max(_CLOSE * max(map(abs, ours + theirs)), _NEGLIGIBLE)
        return int(wider.rows[at + 3]) if is_astray else None


_decisions: ContextVar[Decisions | None] = ContextVar("decisions", default=None)


def _roughly(x: Multiple) -> float:
    dropped = max(x.man.bit_length() - 53, 0)
    return math.ldexp(x.man >> dropped, min(x.exp + dropped, 900))


class _Forgiving(Multiple):
    __slots__ = ()
    format = Format(256)
    noise_bits = _NOISE_BITS

    def __add__(self, other: Any) -> Any:
        total = Multiple.__add__(self, other)
        if type(other) is type(self) and -_SMALL < total.man < _SMALL:
            return self._unless_noise(total, other)
        return total

    def __sub__(self, other: Any) -> Any:
        total = Multiple.__sub__(self, other)
        if type(other) is type(self) and -_SMALL < total.man < _SMALL:
            return self._unless_noise(total, other)
        return total

    def _unless_noise(self, total: Self, other: Self) -> Number:
        """A sum is not normalised, so a short one of long terms is what a cancellation leaves."""
        longest = max(self.man.bit_length(), other.man.bit_length())
        return self.convert(0) if longest > self.bits - _NOISE_BITS else total

    def holds(self, relation: Relation, other: Self) -> bool:
        if self.exp is None or other.exp is None:
            return super().holds(relation, other)
        outcome = bool(relation((self - other).man, 0))
        if decisions := _decisions.get():
            decisions.add(outcome != relation(1, 0), self, other)  # the same for its opposite
        return outcome

    def __int__(self) -> int:
        whole = super().__int__()
        beyond = whole + (1 if self.man > 0 else -1)
        if self.exp < 0 and not self - self.from_int(beyond):
            whole = beyond
        if decisions := _decisions.get():
            decisions.add(whole, self, self)
        return whole


class _Precise(Machine):
    def evaluate(self, name: str, *arguments: Any) -> Number:
        """A zero that round-off has made negative still has a square root."""
        x = arguments[0]
        if name == "sqrt" and x.exp is not None and x.man < 0:
            is_noise = x.exp + x.man.bit_length() < -x.bits / 2
            return self.single(0) if is_noise else super().evaluate(name, x)
        return super().evaluate(name, *arguments)


@cache
def precise(bits: int) -> Machine:
    kind = type("Precise", (_Forgiving,), {"__slots__": (), "format": Format(bits)})
    return _Precise(f"binary:{bits}", kind, kind)
