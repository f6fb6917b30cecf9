"""Verdicts added up, with results apart from echoes."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from ..cases.golden import KINDS
from ..cases.ledger import Verdict
from .comparison import Comparison


@dataclass(frozen=True)
class Counts:
    """Of some cases on one machine. The properties speak of results, never of echoes."""

    result: Counter[Verdict] = field(default_factory=Counter)
    echo: Counter[Verdict] = field(default_factory=Counter)

    @classmethod
    def of(cls, comparisons: Iterable[Comparison]) -> "Counts":
        counts = cls()
        for each in comparisons:
            getattr(counts, each.kind)[each.verdict] += 1
        return counts

    @classmethod
    def sum(cls, several: Iterable["Counts"]) -> "Counts":
        total = cls()
        for each in several:
            total.result.update(each.result)
            total.echo.update(each.echo)
        return total

    @property
    def echoes(self) -> "Counts":
        return Counts(self.echo)

    @property
    def exact(self) -> int:
        return self.result[Verdict.EXACT]

    @property
    def checkable(self) -> int:
        return self.result.total() - self.result[Verdict.UNCHECKABLE]

    @property
    def percent(self) -> str:
        """Rounded down, so that only a perfect score reads 100."""
        tenths = 1000 * self.exact // (self.checkable or 1)
        return "100" if tenths == 1000 else f"{tenths / 10:.1f}"

    def to_json(self) -> dict[str, dict[str, int]]:
        return {kind: {str(v): getattr(self, kind)[v] for v in Verdict} for kind in KINDS}
