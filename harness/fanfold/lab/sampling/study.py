"""`sample`: run a job many times with random rounding, and say what each figure is worth."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

from ... import limits
from ...cases.case import Case
from ...cases.collection import Collection
from ...errors import InputError
from ...machines import PERIOD, Machine, Number
from ...porting.running import Job, Notice, Run
from ...porting.statements import Statement
from ...printing import Figure
from ..attempts import Patience
from ..measures import exact
from ..subjects import about, printings
from .estimates import CONFIDENCE, FEWEST_SAMPLES, PROBABILITY, Estimate
from .grids import MOST_BITS
from .sampler import Sampler, batches
from .tally import Tally

PRECISE = "mp:100"  # shows when all the samples are wrong together

_CAUSES_SHOWN = 5


def sample(
    name: str,
    file: str | Path | None = None,
    *,
    n: int = 1000,
    seed: int = 0,
    machine: Machine | str = PERIOD,
    settings: Mapping[str, str] | None = None,
    collection: str | Path | None = None,
) -> dict[str, Any]:
    """Estimate each figure's significant digits from `n` runs with stochastic rounding."""
    found = Collection(collection)
    job = found.job(name, file, settings)
    case = None if file or settings else found.case(name)  # else the page shows another run
    return sample_job(job, n=n, seed=seed, machine=machine, case=case)


def sample_job(
    job: Job,
    *,
    n: int = 1000,
    seed: int = 0,
    machine: Machine | str = PERIOD,
    case: Case | None = None,
) -> dict[str, Any]:
    """With `case`, noise and spread refer to its page; without, to the machine's own printout."""
    model = job.machine(machine)
    if not FEWEST_SAMPLES <= n <= limits.SAMPLES:
        raise InputError(f"take from {FEWEST_SAMPLES} to {limits.SAMPLES:,} samples, not {n:,}")
    if (bits := model.Double.format.bits) > MOST_BITS:
        raise InputError(
            f"sampling carries at most {MOST_BITS} bits, and {model.name} has {bits}; "
            "`fanfold sweep` measures digits at any width"
        )
    first = Patience()
    own, patience = first.run(job, model), first.generous()
    tally = Sampler(job, model, patience).tally(batches(n, seed, len(own.figures)))
    return {
        **about(job),
        "machine": model.name,
        "chops": _chops(model),
        "samples": n,
        "seed": seed,
        "probability": PROBABILITY,
        "confidence": CONFIDENCE,
        "paths": tally.paths,
        "figures": list(_figures(tally, own, patience.run(job, job.machine(PRECISE)), case)),
        "branches": _by_statement(tally.branches),
        "divisions": _by_statement(tally.divisions),
        "stops": _notices(tally.notices, "stop", "refusal"),
        "flags": _notices(tally.notices, "flag"),
        "notices": [notice.to_json() for notice in own.notices],
    }


def _figures(tally: Tally, own: Run, precise: Run, case: Case | None) -> Iterator[dict[str, Any]]:
    """A row for each printing of each figure, in the order of the machine's own run."""
    page = printings(case)
    for name in dict.fromkeys([*own.figures, *tally.figures]):
        if name not in tally.figures:
            continue
        figure = own.figures.get(name)
        chopped = _finite(figure) if _chops(own.machine) else None
        kind = figure.value if figure and isinstance(figure.value, Number) else own.machine.Single
        true = _finite(precise.figures.get(name))
        estimate = Estimate.of(tally.figures[name], kind.format, chopped, true)
        texts: dict[str, str | None] = dict(page.get(name, {}))
        if name not in texts:
            texts = {name: figure.text.strip() if figure and figure.field else None} | texts
        for printing, text in texts.items():
            yield {
                "name": printing,
                "computed": str(figure.value) if figure else None,
                **estimate.to_json(text, golden=printing in page.get(name, ())),
            }


def _chops(model: Machine) -> bool:
    return model.Single.format.chops or model.Double.format.chops


def _finite(figure: Figure | None) -> Decimal | None:
    value = exact(figure.value) if figure else Decimal("NaN")
    return value if value.is_finite() else None


def _by_statement(counts: Counter[Statement | None]) -> list[dict[str, Any]]:
    ranked = sorted(counts.items(), key=lambda item: (-item[1], str(item[0])))
    return [{"statement": at and at.to_json(), "samples": count} for at, count in ranked]


def _notices(notices: Counter[Notice], *kinds: str) -> list[dict[str, Any]]:
    """One entry for each statement. A refusal's message may quote a value, and so vary."""
    causes: dict[tuple[str, Statement | None], Counter[str]] = defaultdict(Counter)
    for notice, count in notices.items():
        if notice.kind in kinds:
            causes[notice.kind, notice.statement][notice.cause] += count
    return [
        {
            "kind": kind,
            "statement": at and at.to_json(),
            "samples": counts.total(),
            "causes": [{"cause": c, "samples": k} for c, k in counts.most_common(_CAUSES_SHOWN)],
        }
        for (kind, at), counts in sorted(causes.items(), key=lambda item: -item[1].total())
    ]
