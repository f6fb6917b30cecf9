"""Cases run on machines and compared with their pages."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ..cases.case import Case
from ..cases.golden import KINDS
from ..cases.ledger import Verdict
from ..errors import InputError
from ..machines import PERIOD
from ..porting.running import Job, Run
from .comparison import Comparison, compare

DEFAULT_MACHINES = (PERIOD, "float32", "float64", "mp:50")


@dataclass(frozen=True)
class Outcome:
    """One case on one machine."""

    case: Case
    run: Run
    comparisons: list[Comparison]

    @property
    def period(self) -> bool:
        return self.run.machine.name == self.case.program.period

    def problems(self, strict: bool = False) -> list[str]:
        """A line for each figure that the ledger fails to account for, or that differs at all."""
        lines = [
            f"{self.case.name} {each.name} on {self.run.machine.name}: printed {each.printed}, "
            f"computed {each.shown}: {each.problem or each.verdict}"
            for each in self.comparisons
            if each.problem or (strict and each.differs)
        ]
        if self.period:
            ledger = self.case.ledger
            lines += [
                f"{self.case.name} {name}: {entry.origin} names no printed figure"
                for name, entry in (ledger.errata | ledger.differences).items()
                if name not in self.case.printed
            ]
        if lines and not self.run.ok:
            lines.insert(0, f"{self.case.name} on {self.run.machine.name}: {self.run.stop}")
        return lines

    def to_json(self) -> dict[str, Any]:
        return {
            "program": self.case.program.name,
            "case": self.case.name,
            "machine": self.run.machine.name,
            "period": self.period,
            "recovered": bool(self.case.recovered),
        }


def check(case: Case, job: Job, machine: str) -> Outcome:
    run = job.run(machine)
    period = run.machine.name == case.program.period
    comparisons = [
        compare(printed, run.figures.get(printed.figure), case.ledger, period=period)
        for printed in case.printed.values()
    ]
    return Outcome(case, run, comparisons)


def tally(outcomes: Iterable[Outcome], kind: str = "result") -> Counter[Verdict]:
    return Counter(c.verdict for each in outcomes for c in each.comparisons if c.kind == kind)


@dataclass(frozen=True)
class Verification:
    """For each machine as it was asked for (`period` among them), an outcome for each case."""

    cases: list[Case]
    columns: dict[str, list[Outcome]]
    strict_on: Sequence[str] = ()  # the machines on which any difference is a failure

    @classmethod
    def of(
        cls, cases: list[Case], machines: Sequence[str] = (), strict: bool = False
    ) -> "Verification":
        if not cases:
            raise InputError("there is no case to verify: golden/ holds no case.toml")
        columns: dict[str, list[Outcome]] = {name: [] for name in machines or DEFAULT_MACHINES}
        for case in cases:
            job = case.job()
            actual = {name: job.machine(name).name for name in columns}
            outcomes = {name: check(case, job, name) for name in set(actual.values())}
            for name, column in columns.items():
                column.append(outcomes[actual[name]])
        return cls(cases, columns, (machines or [PERIOD]) if strict else ())

    @property
    def outcomes(self) -> list[Outcome]:
        """Case by case, and once each: `period` may be one of the other machines."""
        rows = zip(*self.columns.values(), strict=True)
        return list({id(outcome): outcome for row in rows for outcome in row}.values())

    @property
    def problems(self) -> list[str]:
        strict = {id(outcome) for name in self.strict_on for outcome in self.columns[name]}
        return [line for each in self.outcomes for line in each.problems(id(each) in strict)]

    @property
    def ok(self) -> bool:
        return not self.problems

    def to_json(self) -> dict[str, Any]:
        return {
            "ok": self.ok,
            "problems": self.problems,
            "totals": {name: _counts(column) for name, column in self.columns.items()},
            "cases": [
                each.to_json()
                | _counts([each])
                | {"notices": [notice.to_json() for notice in each.run.notices]}
                for each in self.outcomes
            ],
            "figures": [
                each.to_json() | comparison.to_json()
                for each in self.outcomes
                for comparison in each.comparisons
            ],
        }


def _counts(outcomes: list[Outcome]) -> dict[str, dict[str, int]]:
    tallies = {kind: tally(outcomes, kind) for kind in KINDS}
    return {kind: {str(v): counts[v] for v in Verdict} for kind, counts in tallies.items()}
