"""`identify`: which machine printed these figures, judged from the figures alone."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Unpack

from ..collection.cases.golden_file import PrintedFigure
from ..collection.cases.ledger import Ledger
from ..collection.cases.subject import SourceOptions, names_a_source, subject
from ..common.errors import InputError
from ..common.wording import counted, listed
from ..common.workers import spread
from ..compiler.languages import BASIC
from ..compiler.native.engines import IN_PYTHON
from ..machines import NAMED, PERIOD, Machine, machine
from ..runtime.jobs.running import Job, Run
from ..runtime.jobs.unverified import unverified_functions
from .attempts import attempt, first_attempt
from .machine_ranking import Trial, rank, summary
from .printed_page import NamedPage, Page, RawPage, read_page
from .study_subject import about

_PRECISE = "mp:50"
DEFAULT_MACHINES = (
    *NAMED,
    *(f"binary:{bits}" for bits in (24, 27, 36, 48, 53, 56, 60, 64)),
    _PRECISE,
)


def identify(
    name: str | Path,
    file: str | Path | None = None,
    *,
    machines: Sequence[str] = (),
    printed: str | Path | None = None,
    settings: Mapping[str, str] | None = None,
    collection: str | Path | None = None,
    **options: Unpack[SourceOptions],
) -> dict[str, Any]:
    """Rank machines by the printed figures that each reproduces.

    `printed` is a raw listing, or a golden file with the columns name,printed. A case has its own.
    A source with no `dialect` is read in the one that suits the printout best.
    """
    if names_a_source(name, collection):

        def job_in(dialect: str, m: str) -> Job:
            chosen: SourceOptions = {**options, "dialect": dialect}
            return subject(name, file, settings, collection, [m], **chosen).job

        compilers = _compilers(name, options, machines)
        if printed is None:
            raise _no_printout(name)
        return _identify_source(job_in, compilers, read_page(Path(printed), True), machines)
    found = subject(name, file, settings, collection, **options)
    if printed is not None:
        return _identify_port(found.job, read_page(Path(printed), False), machines)
    if found.case is None:
        raise _no_printout(file)
    return identify_job(
        found.job, found.case.printed.values(), found.case.ledger, machines=machines
    )


def identify_job(
    job: Job,
    printed: Iterable[PrintedFigure],
    ledger: Ledger | None = None,
    *,
    machines: Sequence[str] = (),
) -> dict[str, Any]:
    """Of the ledger, only the errata and the list of uncheckable figures are used."""
    return _identify_port(job, NamedPage(printed, ledger or Ledger()), machines)


def _identify_port(job: Job, page: Page, machines: Sequence[str]) -> dict[str, Any]:
    chosen = _distinct(map(job.machine, machines or DEFAULT_MACHINES))
    _refuse_empty(page, job.name)
    run, allowed = first_attempt(job, job.machine(_PRECISE))
    trials = _trials(chosen, lambda m: job, page, allowed, {_PRECISE: _trial(run, page)})
    result = _result(job, page, trials, None, [])
    return _with_unverified(result, trials, lambda m: job, [*machines, job.program.period])


class _Compiler(NamedTuple):
    dialect: str
    home: str  # the machine on which it is tried


class _Reading(NamedTuple):
    """A source as one compiler and its machine would have run it."""

    trial: Trial
    allowed: int  # comparisons, on any other machine


def _identify_source(
    job_in: Callable[[str, str], Job],
    compilers: list[_Compiler],
    page: Page,
    machines: Sequence[str],
) -> dict[str, Any]:
    """The dialect is settled first and then held still, so that only the arithmetic varies."""
    usual = compilers[0].home
    chosen = _distinct(machine(usual if m == PERIOD else m) for m in machines or DEFAULT_MACHINES)
    _refuse_empty(page, "--printed")
    readings = _readings(job_in, compilers, page)
    best = max(readings, key=lambda each: readings[each].trial.score)
    job = job_in(best.dialect, _PRECISE)
    storing = {
        m.name: job_in(best.dialect, m.name) for m in chosen if m.Single.format.register_bits
    }
    known = {best.home: readings[best].trial}
    trials = _trials(
        chosen, lambda m: storing.get(m.name, job), page, readings[best].allowed, known
    )
    notes = []
    if len(compilers) > 1:
        tied = [
            c.dialect for c, (trial, _) in readings.items() if trial.score == known[best.home].score
        ]
        others = f" ({listed(tied[1:], 20)} would do as well)" if tied[1:] else ""
        notes.append(
            f"The source was read in the dialect {best.dialect}, which suits the printout best"
            f"{others}; --dialect names another."
        )
    result = _result(job, page, trials, best.dialect, notes)
    return _with_unverified(result, trials, lambda m: storing.get(m, job), machines)


def _compilers(
    name: str | Path, options: SourceOptions, machines: Sequence[str]
) -> list[_Compiler]:
    """The dialects worth trying: the one named, or those of the machines, or all."""
    from ..compiler.loading import Source
    from ..runtime.fortran.dialects import DIALECTS, dialect_named, usual_dialect

    source, named = Source.of(name, options.get("link") or ()), options.get("dialect")
    if source.language is BASIC:
        dialects = [named] if named else ["gwbasic", "gwbasic/d"]
        return [_Compiler(each, BASIC.machine) for each in dialects]
    asked = dialect_named(named or "")
    if named and asked.name in named.replace(" ", "").split(","):
        return [_Compiler(named, asked.home)]
    homes = {usual_dialect(each).home for each in machines or NAMED}
    return [
        _Compiler(asked.options_for(each.name), each.home)
        for each in DIALECTS.values()
        if each.home in homes
    ]


def _readings(
    job_in: Callable[[str, str], Job], compilers: list[_Compiler], page: Page
) -> dict[_Compiler, _Reading]:
    """By the compilers that accept the source. If none does, the first one says why."""

    def read(compiler: _Compiler) -> _Reading | str:
        try:
            job = job_in(*compiler)
        except InputError as refusal:
            return str(refusal)
        run, allowed = first_attempt(job, machine(compiler.home))
        return _Reading(_trial(run, page), allowed)

    found = dict(zip(compilers, spread(read, compilers, "Trying dialects"), strict=True))
    readings = {key: each for key, each in found.items() if isinstance(each, _Reading)}
    if not readings:
        raise InputError(str(found[compilers[0]]))
    return readings


def _trial(run: Run, page: Page) -> Trial:
    fell_back = any(each.cause.startswith(IN_PYTHON) for each in run.notices)
    return Trial(page.findings(run), str(run.stop) if run.stop else None, fell_back)


def _trials(
    chosen: list[Machine],
    job_on: Callable[[Machine], Job],
    page: Page,
    allowed: int,
    known: Mapping[str, Trial],
) -> dict[str, Trial]:
    waiting = [m for m in chosen if m.name not in known]
    found = spread(lambda m: _trial(attempt(job_on(m), m, allowed), page), waiting, "Identifying")
    trials = {**known, **dict(zip((m.name for m in waiting), found, strict=True))}
    return {m.name: trials[m.name] for m in chosen}


def _result(
    job: Job, page: Page, trials: dict[str, Trial], dialect: str | None, notes: list[str]
) -> dict[str, Any]:
    result = {**about(job), "dialect": dialect, **rank(trials)}
    if isinstance(page, RawPage):
        if not result["compared"]:
            cause = next(iter(trials.values())).stop or "the run prints no figure"
            raise page.file.place().error(f"none of its numbers can be paired with a run: {cause}")
        if (unpaired := page.numbers - result["compared"]) > 0:
            notes.append(
                f"Left out, as wording, damaged, or not printed by the run: "
                f"{counted(unpaired, 'number')} of the listing."
            )
    if names := [name for name, trial in trials.items() if trial.fell_back]:
        notes.append(f"Run in Python, as `run --engine native` explains: {listed(names)}.")
    return result | {"summary": summary(result) + notes}


def _with_unverified(
    result: dict[str, Any],
    trials: Mapping[str, Trial],
    job_on: Callable[[str], Job],
    named: Sequence[str],
) -> dict[str, Any]:
    """The functions that feed the misses of the leader, and of any named machine still in play."""
    leader, *others = result["contenders"]
    found = [
        (name, function)
        for name in (leader, *(each for each in others if each in named))
        for function in unverified_functions(job_on(name), machine(name), trials[name].missed)
    ]
    return result | {
        "unverified": [{"machine": name, **function.to_json()} for name, function in found],
        "summary": result["summary"] + [f"On {name}, {function}." for name, function in found],
    }


def _distinct(machines: Iterable[Machine]) -> list[Machine]:
    chosen = list({m.name: m for m in machines}.values())
    if len(chosen) < 2:
        raise InputError("identify ranks two or more machines: repeat --machine, or leave it out")
    return chosen


def _refuse_empty(page: Page, name: str) -> None:
    if isinstance(page, NamedPage) and not page.figures:
        raise InputError(f"{name} has no printed figure to identify a machine by")


def _no_printout(name: object) -> InputError:
    return InputError(
        f"{name} has no printout to identify; add --printed FILE: the listing as it stands, "
        "or a CSV with the columns name,printed"
    )
