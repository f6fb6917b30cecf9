"""The round-off studies of one case, at sizes that suit a whole collection."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from ..cases.case import Case
from ..cases.collection import port_failure
from ..lab.blame import blame_job
from ..lab.reference import Reference
from ..lab.sampling import sample_job
from ..lab.sweep import sweep_job, sweep_plot
from ..porting.running import Job
from ..printing import Plot

SAMPLES = 20
WIDTHS = (16, 24, 32, 40, 53, 64)


@dataclass
class Studies:
    noise: dict[str, int] = field(default_factory=dict)  # digits, by printed figure
    sweep: Plot | None = None
    findings: list[str] = field(default_factory=list)  # of the sweep
    blame: dict[str, Any] | None = None


@contextmanager
def optional(what: str, failures: list[str]) -> Iterator[None]:
    """The page can do without this part, and then says why."""
    try:
        yield
    except Exception as cause:  # a user's port can fail in any way on a machine that is new to it
        failures.append(f"{what} failed: {port_failure(cause) or cause}")


def study(case: Case, job: Job, failures: list[str], *, blame: bool) -> Studies:
    studies, reference = Studies(), None
    sampled: list[dict[str, Any]] = []
    with optional("Sampling for noise digits", failures):
        sampled = [f for f in sample_job(job, n=SAMPLES, case=case)["figures"] if f["golden"]]
        studies.noise = {f["name"]: f["noise_digits"] for f in sampled if f["noise_digits"]}
    with optional("The precision sweep", failures):
        reference = Reference.of(job, WIDTHS[-1])
        swept = sweep_job(job, case, bits=WIDTHS, reference=reference)
        studies.findings = swept["summary"]
        if (plot := sweep_plot(swept)).series:
            studies.sweep = replace(plot, title="Precision sweep")
    if blame:
        with optional("The search for statements that lose digits", failures):
            figure = _noisiest(case, sampled, reference) if reference else None
            studies.blame = blame_job(job, figure=figure, reference=reference)
    return studies


def _noisiest(case: Case, sampled: list[dict[str, Any]], reference: Reference) -> str | None:
    """The printed result with the most noise, among those that have a true value to miss."""
    margins = {
        printed.figure: float(each["digits_with_bias"]) - each["printed_digits"]
        for each in sampled
        if (printed := case.printed[each["name"]]).kind == "result"
        and each["computed"]
        and each["digits_with_bias"]
        and each["printed_digits"]
        and reference.truth(printed.figure).status == "converged"
    }
    return min(margins, key=margins.__getitem__, default=None)
