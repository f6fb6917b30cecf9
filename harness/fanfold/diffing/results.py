"""What a comparison found, as plain data."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from .scanning import Figure

SideName = Literal["printed", "actual"]


class Line(NamedTuple):
    number: int  # counted from 1
    text: str


@dataclass(frozen=True, slots=True)
class Mismatch:
    """Two figures in the same place that do not agree."""

    printed_line: Line
    printed: Figure
    actual_line: Line
    actual: Figure
    units: Decimal | None  # of the last printed place, after rounding; None unless both are numbers
    hint: str | None

    def to_json(self) -> dict[str, Any]:
        return {
            "printed": {"line": self.printed_line.number, **_figure_json(self.printed)},
            "actual": {"line": self.actual_line.number, **_figure_json(self.actual)},
            "units": None if self.units is None else str(self.units),
            "hint": self.hint,
        }


@dataclass(frozen=True, slots=True)
class Unmatched:
    """Figures of one line that have no partner on the other side."""

    side: SideName
    line: Line
    figures: tuple[Figure, ...]
    whole_line: bool
    hint: str | None

    def to_json(self) -> dict[str, Any]:
        return {
            "side": self.side,
            "line": self.line.number,
            "text": self.line.text,
            "whole_line": self.whole_line,
            "figures": [_figure_json(figure) for figure in self.figures],
            "hint": self.hint,
        }


@dataclass(frozen=True, repr=False)
class Diff:
    """The outcome of `diff`. Assert on `ok`, and show `render()` when it is false."""

    printed_name: str
    actual_name: str
    ulps: int
    exact: int  # pairs that agree to the last printed digit
    within_ulps: int  # pairs that agree only by the allowance
    ignored: int  # figures left out by pattern, on both sides together
    differences: tuple[Mismatch | Unmatched, ...]  # in reading order
    notes: tuple[str, ...]  # how column 1 was read

    @property
    def ok(self) -> bool:
        return not self.differences

    @property
    def compared(self) -> int:
        return self.exact + self.within_ulps + len(self.mismatches)

    @property
    def mismatches(self) -> list[Mismatch]:
        return [found for found in self.differences if isinstance(found, Mismatch)]

    @property
    def unmatched(self) -> list[Unmatched]:
        return [found for found in self.differences if isinstance(found, Unmatched)]

    def __bool__(self) -> bool:
        # `assert diff(...)` and `assert not diff(...)` both read well, and one would always pass.
        raise TypeError("a Diff is neither true nor false: test its .ok")

    def __repr__(self) -> str:
        return f"<Diff: {self.compared} compared, {len(self.differences)} differences>"

    def to_json(self) -> dict[str, Any]:
        """Data for `json.dumps`. Values are decimal strings; columns are counted from 1."""
        return {
            "ok": self.ok,
            "printed": self.printed_name,
            "actual": self.actual_name,
            "ulps": self.ulps,
            "compared": self.compared,
            "exact": self.exact,
            "within_ulps": self.within_ulps,
            "ignored": self.ignored,
            "mismatches": [found.to_json() for found in self.mismatches],
            "unmatched": [found.to_json() for found in self.unmatched],
            "notes": list(self.notes),
        }

    def render(self, limit: int | None = 50) -> str:
        """Plain text: the first `limit` differences, or all of them for None, then the counts."""
        from .rendering import render  # it imports this module

        return render(self, limit)


def _figure_json(figure: Figure) -> dict[str, Any]:
    return {
        "column": figure.start + 1,
        "text": figure.text,
        "kind": figure.kind.value,
        "value": None if figure.value is None else str(figure.value),
    }
