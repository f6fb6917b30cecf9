"""`sample`: run a job many times with random rounding, and say what each figure is worth."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import partial
from pathlib import Path as FilePath
from typing import Any

import numpy as np

from ... import limits, workers
from ...cases.case import Case
from ...cases.collection import Collection
from ...errors import InputError
from ...machines import PERIOD, Machine
from ...porting.running import Job, Notice, Run
from ...porting.statements import Statement
from ...printing import Figure
from . import pairs
from .estimates import CONFIDENCE, FEWEST_SAMPLES, PROBABILITY, Estimate
from .grids import MOST_BITS
from .lanes import Lanes, Stochastic
from .pairs import Pair
from .paths import Group, Path
from .tally import Tally, moments_of

PRECISE = "mp:100"  # shows when all the samples are wrong together

_LANES = 1000
_LANE_FIGURES = 3_000_000  # lanes times figures: a long printout gets fewer lanes, to save memory
_GROUPS_TO_SHARE = 24
_CAUSES_SHOWN = 5


def sample(
    name: str,
    file: str | FilePath | None = None,
    *,
    n: int = 1000,
    seed: int = 0,
    machine: Machine | str = PERIOD,
    settings: Mapping[str, str] | None = None,
    collection: str | FilePath | None = None,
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
    own = job.run(model)
    lanes = max(min(_LANES, _LANE_FIGURES // (len(own.figures) + 1)), FEWEST_SAMPLES)
    groups = [Group(seed, np.arange(i, min(i + lanes, n))) for i in range(0, n, lanes)]
    tally = tally_of(job, model, groups)
    return {
        "program": job.program.name,
        "case": job.name,
        "machine": model.name,
        "chops": _chops(model),
        "recovered": list(case.recovered) if case else [],
        "samples": n,
        "seed": seed,
        "probability": PROBABILITY,
        "confidence": CONFIDENCE,
        "paths": tally.paths,
        "figures": list(_figures(tally, own, job.run(PRECISE), case)),
        "branches": _by_statement(tally.branches),
        "divisions": _by_statement(tally.divisions),
        "stops": _notices(tally.notices, "stop", "refusal"),
        "flags": _notices(tally.notices, "flag"),
        "notices": [notice.to_json() for notice in own.notices],
    }


def tally_of(job: Job, model: Machine, groups: list[Group]) -> Tally:
    tally = Tally()
    if len(groups) == 1:  # nothing to share among the cores, until its lanes part
        while 0 < len(groups) < _GROUPS_TO_SHARE:
            groups.sort(key=lambda group: len(group.samples))
            groups += _run(job, model, groups.pop(), tally)
    for part in workers.spread(partial(_run_all, job, model), groups, "Sampling"):
        tally.merge(part)
    return tally


def follow(job: Job, model: Machine, group: Group) -> tuple[Path, Run, dict[str, Pair]]:
    """Run the port once. The figures have a lane for each sample that stayed on the path."""
    path = Path(group)
    with np.errstate(all="raise", under="ignore"):
        run = job.run(Stochastic(model, path))
    figures = {
        name: each.value.pair
        if isinstance(each.value, Lanes)
        else pairs.from_fraction(Fraction(int(each.value)))
        for name, each in run.figures.items()
    }
    path.values.clear()  # at once: a machine is a cycle, and would hold them for a long while
    return path, run, figures


def _run(job: Job, model: Machine, group: Group, tally: Tally) -> list[Group]:
    """Count the samples of one path, and return the others."""
    path, run, figures = follow(job, model, group)
    count = len(path.group.samples)
    branches = Counter(dict.fromkeys(path.group.outvoted_at, count))
    divisions = Counter(dict.fromkeys(path.group.noisy_divisions, count))
    notices = Counter(dict.fromkeys(run.notices, count))
    tally.merge(Tally(moments_of(figures, count), branches, divisions, notices, paths=1))
    return path.set_aside


def _run_all(job: Job, model: Machine, group: Group) -> Tally:
    tally, waiting = Tally(), [group]
    while waiting:
        waiting += _run(job, model, waiting.pop(), tally)
    return tally


def _figures(tally: Tally, own: Run, precise: Run, case: Case | None) -> Iterator[dict[str, Any]]:
    """A row for each printing of each figure, in the order of the machine's own run."""
    page = _page(case) if case else {}
    for name in dict.fromkeys([*own.figures, *tally.figures]):
        if name not in tally.figures:
            continue
        figure = own.figures.get(name)
        chopped = _finite(figure) if _chops(own.machine) else None
        estimate = Estimate.of(tally.figures[name], chopped, _finite(precise.figures.get(name)))
        texts = page.get(name, {})
        if name not in texts:
            texts = {name: figure.text.strip() if figure and figure.field else None} | texts
        for printing, text in texts.items():
            yield {
                "name": printing,
                "computed": str(figure.value) if figure else None,
                "golden": printing in page.get(name, ()),
                **estimate.to_json(text),
            }


def _page(case: Case) -> dict[str, dict[str, str | None]]:
    """Each figure's printings, with errata corrected as `verify` corrects them."""
    page: dict[str, dict[str, str | None]] = defaultdict(dict)
    for name, printed in case.printed.items():
        erratum = case.ledger.errata.get(name)
        page[printed.figure][name] = erratum.value if erratum else printed.text
    return page


def _chops(model: Machine) -> bool:
    return model.Single.format.chops or model.Double.format.chops


def _finite(figure: Figure | None) -> Decimal | None:
    value = Decimal(str(figure.value) if figure else "NaN")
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
