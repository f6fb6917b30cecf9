"""`sample`: run a job many times with random rounding, and say what each figure is worth."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, Unpack

from ...collection.cases.case import Case
from ...collection.cases.subject import SourceOptions, subject
from ...common import limits
from ...common.errors import InputError
from ...machines import PERIOD, Machine, Number
from ...machines.kernel.number import Format
from ...runtime.jobs.port_statements import Statement
from ...runtime.jobs.running import Job, Notice, Run
from ..attempts import first_attempt
from ..citing import Sources, cite, sources_of
from ..natively.engine_choice import engine_notes
from ..shared_digits import exact, rounded
from ..study_subject import about, printings
from ..true_values import Reference
from .estimates import CONFIDENCE, FEWEST_SAMPLES, PROBABILITY, Estimate
from .grids import MOST_BITS
from .sample_sentences import summary
from .sample_totals import Tally
from .sampler import Sampler, batches

_CAUSES_SHOWN = 5


def sample(
    name: str | Path,
    file: str | Path | None = None,
    *,
    n: int = 1000,
    seed: int = 0,
    machine: Machine | str = PERIOD,
    settings: Mapping[str, str] | None = None,
    collection: str | Path | None = None,
    **options: Unpack[SourceOptions],
) -> dict[str, Any]:
    """Estimate each figure's significant digits from `n` runs with stochastic rounding."""
    found = subject(name, file, settings, collection, [machine], **options)
    case = None if settings else found.case  # else the page shows another run
    sources = sources_of(found.collection, found.job.program)
    return sample_job(found.job, n=n, seed=seed, machine=machine, case=case, sources=sources)


def sample_job(
    job: Job,
    *,
    n: int = 1000,
    seed: int = 0,
    machine: Machine | str = PERIOD,
    case: Case | None = None,
    sources: Sources | None = None,
    wanted: Container[str] | None = None,
    reference: Reference | None = None,
    own: Run | None = None,
    most_steps: int | None = None,
) -> dict[str, Any]:
    """With `case`, noise and spread refer to its page; without, to the machine's own printout.

    `wanted` names the figures to estimate, if not all. `own` is the machine's run, if it is made.
    It is an InputError if the samples part, and would take over `most_steps` of arithmetic.
    """
    model = job.machine(machine)
    if not FEWEST_SAMPLES <= n <= limits.SAMPLES:
        raise InputError(f"take from {FEWEST_SAMPLES} to {limits.SAMPLES:,} samples, not {n:,}")
    if (bits := model.Double.format.bits) > MOST_BITS:
        raise InputError(
            f"sampling carries at most {MOST_BITS} bits, and {model.name} has {bits}; "
            "`fanfold sweep` measures digits at any width"
        )
    reference = reference or Reference.of(job)
    own, allowed = (own, reference.allowed) if own else first_attempt(job, model)
    if own.stop:  # samples may go further than it did
        allowed = reference.allowed if own.is_given_up else max(allowed, reference.allowed)
    tally = Sampler(job, model, allowed, wanted, most_steps, own).tally(
        batches(n, seed, len(own.figures))
    )
    reference = reference.beside(own)
    # Samples that agree to the bit prove nothing, if even the reference lost its way.
    alike = {name for name, each in tally.figures.items() if each.low == each.high}
    apart = tally.unpaired | reference.unpaired | (reference.astray & alike)
    names = dict.fromkeys([*own.figures, *tally.figures])
    result = {
        **about(job),
        "machine": model.name,
        "chops": _chops(model),
        "samples": n,
        "seed": seed,
        "probability": PROBABILITY,
        "confidence": CONFIDENCE,
        "paths": tally.paths,
        "figures": list(_figures(tally, own, reference, case, apart)),
        "unpaired": [name for name in names if name in apart and name in tally.figures],
        "branches": _by_statement(tally.branches, sources),
        "divisions": _by_statement(tally.divisions, sources),
        "stops": _notices(tally.notices, sources, "stop", "refusal"),
        "flags": _notices(tally.notices, sources, "flag"),
        "notices": [notice.to_json() for notice in own.notices],
        "stop": str(own.stop) if own.stop else None,
        "unsampled": [
            name
            for name in own.figures
            if name not in tally.figures and (wanted is None or name in wanted)
        ],
    }
    return result | {"summary": summary(result) + engine_notes(job)}


def _figures(
    tally: Tally, own: Run, reference: Reference, case: Case | None, apart: Container[str]
) -> Iterator[dict[str, Any]]:
    """A row for each printing of each figure, in the order of the machine's own run."""
    page = printings(case)
    for name in dict.fromkeys([*own.figures, *tally.figures]):
        if name not in tally.figures or name in apart:
            continue
        figure = own.figures.get(name)
        kind = figure.value if figure and isinstance(figure.value, Number) else own.machine.Single
        format = _as_sampled(kind.format, _chops(own.machine))
        true = reference.truth(name).value
        computed = exact(figure.value) if figure else None
        estimate = Estimate.of(tally.figures[name], format, computed, true)
        texts: dict[str, str | None] = dict(page.get(name, {}))
        if name not in texts:
            texts = {name: figure.text.strip() if figure and figure.field else None} | texts
        for printing, text in texts.items():
            yield {
                "name": printing,
                "computed": str(figure.value) if figure else None,
                "true": None if true is None else rounded(true),
                **estimate.to_json(text, golden=printing in page.get(name, ())),
            }


def _chops(model: Machine) -> bool:
    return model.Single.format.chops or model.Double.format.chops


@cache
def _as_sampled(format: Format, chops: bool) -> Format:
    """A figure drifts if either precision chops, whichever it is printed from."""
    return replace(format, chops=chops)


def _cited(statement: Statement | None, sources: Sources | None) -> dict[str, Any] | None:
    return cite(statement, sources) if statement else None


def _by_statement(
    counts: Counter[Statement | None], sources: Sources | None
) -> list[dict[str, Any]]:
    ranked = sorted(counts.items(), key=lambda item: (-item[1], str(item[0])))
    return [{"statement": _cited(at, sources), "samples": count} for at, count in ranked]


def _notices(
    notices: Counter[Notice], sources: Sources | None, *kinds: str
) -> list[dict[str, Any]]:
    """One entry for each statement. A refusal's message may quote a value, and so vary."""
    causes: dict[tuple[str, Statement | None], Counter[str]] = defaultdict(Counter)
    for notice, count in notices.items():
        if notice.kind in kinds:
            causes[notice.kind, notice.statement][notice.cause] += count
    return [
        {
            "kind": kind,
            "statement": _cited(at, sources),
            "samples": counts.total(),
            "causes": [{"cause": c, "samples": k} for c, k in counts.most_common(_CAUSES_SHOWN)],
        }
        for (kind, at), counts in sorted(causes.items(), key=lambda item: -item[1].total())
    ]
