"""Choosing the figure to blame, and assembling the answer."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any, Unpack

from ...collection.cases.subject import SourceOptions, subject
from ...common.figure_names import matching
from ...machines import PERIOD, Machine
from ...runtime.jobs.port_statements import Statement
from ...runtime.jobs.running import Job, Run
from ...runtime.printing import Figure
from ..attempts import attempt, first_attempt
from ..citing import Sources, cite, sources_of
from ..figure_pairs import unpaired
from ..natively.engine_choice import Start, engine_notes, on_either_engine
from ..observed_machine import Watched, unwatched
from ..printed_precision import Field
from ..shared_digits import DIGITS_PER_BIT, agreement, exact, magnitude, rounded, spacing, tenths
from ..spool import Spool
from ..study_subject import about
from ..trace import trace_job
from ..true_values import Reference
from .blame_sentences import summary
from .culprits import NEGLIGIBLE, suspects, verdict
from .rerun import Widener
from .shares import NOTABLE_DIGITS, Share, Shares, apportion
from .tape import Breakdown, Note, Recorder, note_of

_CONFIRMED = 0.9  # of the error, gone in a rerun
_FINDINGS = (
    *("computed", "true", "reference", "error", "digits", "spacings", "correctly_rounded"),
    *("printed_right", "culprit", "cancellation", "magnification", "breakdown", "branches"),
)


def blame(
    name: str | Path,
    file: str | Path | None = None,
    *,
    figure: str | None = None,
    machine: Machine | str = PERIOD,
    settings: Mapping[str, str] | None = None,
    collection: str | Path | None = None,
    **options: Unpack[SourceOptions],
) -> dict[str, Any]:
    """Rank the statements of a case, or of a program on a file, by the error they give a figure.

    Of the figures that `figure` names, or of all, the one that loses most printed digits is taken.
    """
    found = subject(name, file, settings, collection, [machine], **options)
    sources = sources_of(found.collection, found.job.program)
    return blame_job(found.job, figure=figure, machine=machine, sources=sources)


def blame_job(
    job: Job,
    *,
    figure: str | None = None,
    machine: Machine | str = PERIOD,
    sources: Sources | None = None,
    reference: Reference | None = None,
) -> dict[str, Any]:
    """A value that cannot be found is None, and the summary says why."""
    m = job.machine(machine)
    reference = reference or Reference.of(job, m.Double.format.bits)
    own, allowed = first_attempt(job, m)
    paired = reference.beside(own)

    def inquire(start: Start, layout: bool) -> dict[str, Any] | None:
        new_tape, read = _native_tape() if start.is_native else (Spool, apportion)
        with new_tape() as tape:
            recorder = Recorder(m, paired.fine.machine, tape, layout=layout)
            run = attempt(start.on(recorder), recorder, allowed)
            if not layout and m.word_bits and run.stop and "no layout" in run.stop.cause:
                return None
            return _Inquiry(job, paired, recorder, run, allowed, sources, read).result(figure)

    # A number that is copied as bits loses its history, so bits are offered only if they must be.
    for layout in (False, True):
        if result := on_either_engine(job, _tape_records, partial(inquire, layout=layout), m):
            break
    assert result
    return result | {"summary": summary(result) + engine_notes(job)}


# The native engine is imported only when it is used.


def _native_tape() -> tuple[Any, Any]:
    from ..natively.native_shares import apportion_natively
    from ..natively.native_tape import RowTape

    return RowTape, apportion_natively


def _tape_records() -> Any:
    from ..natively.native_tape import TapeMemory

    return TapeMemory


def _rerun_records() -> Any:
    from ..natively.native_rerun import RerunMemory

    return RerunMemory


@dataclass(frozen=True)
class _Inquiry:
    job: Job
    reference: Reference
    recorder: Recorder
    run: Run
    allowed: int  # passes through loops
    sources: Sources | None
    apportion: Callable[[Recorder, Note, float], Shares | None]

    def result(self, wanted: str | None) -> dict[str, Any]:
        names = list(self.run.figures)
        if wanted is not None:
            names = matching(wanted, names, f" ({self.run.stop})" if self.run.stop else "")
        losses = {name: self._loss(name) for name in names}
        name = max(names, key=lambda n: (self._spacings(n) >= 1, losses[n]), default=None)
        return {
            **about(self.job),
            "machine": self.recorder.name,
            "figure": name,
            "candidates": len(names),
            "passed_over": sum(loss > losses[name] for loss in losses.values()) if name else 0,
            **dict.fromkeys(_FINDINGS),
            "statements": [],
            "confirmations": [],
            "notices": [str(notice) for notice in self.run.notices],
            "stop": str(self.run.stop) if self.run.stop else None,
            **(self._investigate(name) if name is not None else {}),
        }

    def _note(self, name: str) -> Note:
        value = self.run.figures[name].value
        if isinstance(value, Watched):
            return note_of(value)
        return Note(0, exact(value), exact(value), Decimal(0))

    def _true(self, name: str) -> Decimal:
        """Where the reference has no answer, the shadow has one for this run's own branches."""
        true = self.reference.truth(name).value
        return self._note(name).shadow if true is None else true

    def _field(self, name: str) -> Field | None:
        """The reference's text serves where the run's own is a row of asterisks."""
        own: Figure = unwatched(self.run.figures[name], self.recorder.real)
        return Field.of(None, own) or Field.of(None, self.reference.fine.figures.get(name))

    def _loss(self, name: str) -> tuple[bool, bool, float]:
        """The error in units of the true value's last printed place; if not printed, relative."""
        computed, true = self._note(name).value, self._true(name)
        if not true.is_finite() or (computed.is_finite() and computed == true):
            return False, False, float(not true.is_finite())
        error = magnitude(computed - true) if computed.is_finite() else math.inf
        if field := self._field(name):
            return True, True, error - field.place(true or computed)
        return True, False, error - magnitude(true or computed) if error < math.inf else error

    def _spacings(self, name: str) -> Decimal:
        """The error in gaps between the machine's numbers. Under 1, nothing can be blamed."""
        value, computed, true = (
            self.run.figures[name].value,
            self._note(name).value,
            self._true(name),
        )
        if not true.is_finite() or (computed.is_finite() and computed == true):
            return Decimal(0)
        if not (isinstance(value, Watched) and true and computed.is_finite()):
            return Decimal("Infinity")
        return abs(computed - true) / spacing(value.format, true)

    def _investigate(self, name: str) -> dict[str, Any]:
        value, note, true = self.run.figures[name].value, self._note(name), self._true(name)
        computed = note.value
        found: dict[str, Any] = {
            "computed": str(computed),
            "reference": self.reference.truth(name).status,
        }
        if not true.is_finite():
            return found
        found["true"] = rounded(true)
        if note.breakdown:
            return found | self._broken(note.breakdown)
        if not (computed.is_finite() and note.shadow.is_finite()):
            return found
        error, field = computed - true, self._field(name)
        found |= {"error": rounded(error, 6), "digits": _digits(computed, true)}
        found["printed_right"] = field.is_right(computed, true) if field else None
        if not error:
            return found
        if isinstance(value, Watched) and true:
            spacings = self._spacings(name)
            is_cut = value.format.chops and abs(computed) <= abs(true) and spacings < 1
            found |= {
                "spacings": rounded(spacings, 3),
                "correctly_rounded": is_cut or spacings <= 0.5,
            }
            if spacings < 1:
                return found
        if abs(by_branches := note.shadow - true) > NEGLIGIBLE * abs(error):
            machines = self.recorder.real, self.reference.fine.machine
            traced = trace_job(self.job, machines, sources=self.sources)
            first = traced["path"] or traced["branch"]
            found["branches"] = {"error": rounded(by_branches, 6), "first": first}
        if not (isinstance(value, Watched) and note.line):
            return found
        held = value.format.bits * DIGITS_PER_BIT
        if (shares := self.apportion(self.recorder, note, held)) is None:
            return found | {"error": None}
        if not any(share.error for share in shares.values()):
            return found

        ranked = sorted(shares, key=lambda statement: -abs(shares[statement].error))
        gross = sum((abs(share.error) for share in shares.values()), abs(by_branches))
        entries = {s: cite(s, self.sources) | _entry(shares[s], gross) for s in ranked}
        found["statements"] = [
            entries[s]
            for s in ranked
            if shares[s].error or shares[s].cancelled or shares[s].gain >= NOTABLE_DIGITS
        ]
        lost = held - agreement(computed, true)
        found |= verdict(shares, entries.__getitem__, ranked[0], note.deviation, lost)
        if abs(by_branches) >= abs(error) / 2:
            found["culprit"] = None
        found["confirmations"] = reruns = []
        for group in suspects(ranked, shares, bool(found.get("magnification"))):
            rest = error - sum(shares[each].error for each in group)
            reruns.append(
                {
                    "statements": [entries[statement]["statement"] for statement in group],
                    "predicted": _rest(rest, error, 7),
                    **self._rerun(name, group, error),
                }
            )
            if abs(rest) < NEGLIGIBLE * gross and float(reruns[-1]["removed"] or 0) > _CONFIRMED:
                break
        return found

    def _broken(self, breakdown: Breakdown) -> dict[str, Any]:
        cited = cite(self.recorder.statements[breakdown.site], self.sources)
        return {
            "breakdown": cited
            | {
                "operation": breakdown.operation,
                "operands": [rounded(each, 6) for each in breakdown.values],
                "true_operands": [rounded(each, 6) for each in breakdown.shadows],
            }
        }

    def _rerun(self, name: str, group: list[Statement | None], error: Decimal) -> dict[str, Any]:
        m, wide, true = self.recorder, self.reference.fine.machine, self._true(name)

        def run(start: Start) -> Run:
            widener = Widener(m.real, wide, group, layout=m.word_bits is not None)
            return attempt(start.on(widener), widener, max(self.allowed, self.reference.allowed))

        rerun = on_either_engine(self.job, _rerun_records, run, m.real)
        figure = None if name in unpaired(rerun, self.run) else rerun.figures.get(name)
        if not (figure and (after := exact(figure.value)).is_finite()):
            return dict.fromkeys(("error", "removed", "digits"))
        return {
            "error": _rest(after - true, error, 30),
            "removed": f"{1 - abs((after - true) / error):.6f}",
            "digits": _digits(after, true),
        }


def _entry(share: Share, gross: Decimal) -> dict[str, Any]:
    return {
        "error": rounded(share.error, 6),
        "share": f"{abs(share.error) / gross:.4f}",
        "roundings": share.roundings,
        "underflows": share.underflows,
        "digits_cancelled": tenths(share.cancelled),
        "digits_magnified": tenths(max(share.gain, 0.0)),
    }


def _rest(rest: Decimal, error: Decimal, digits: int) -> str:
    """What is left of an error, which was known to so many digits."""
    return rounded(rest, 6) if abs(rest).scaleb(digits) > abs(error) else "0"


def _digits(value: Decimal, true: Decimal) -> str | None:
    """None where there are none to count, and where there is no end of them."""
    digits = agreement(value, true)
    return tenths(digits) if true and math.isfinite(digits) else None
