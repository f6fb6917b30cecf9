"""`proof`: the slips that keep a deck from reproducing its printout."""

import math
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

from .. import machines
from ..collection.cases.listing import Listing
from ..collection.cases.subject import CONSOLE, SourceOptions, checked_settings
from ..common import limits
from ..common.errors import InputError
from ..compiler.languages import BASIC
from ..compiler.loading import Source, short_lived
from ..inputs import TextFile
from .allowances import Allowance
from .findings import Findings
from .galley import Agreement
from .illegible import Solver, filled, first_guess, marked_values
from .page_match import ListingPage
from .patch_search import Search
from .survey import Survey
from .syntax_hints import basic_errors, with_hints
from .transcript import Transcript
from .trial_paper import widened
from .vouching import unseen_changes

BUDGET = 300  # seconds
_FIRST_PASSES = 32_000  # between two figures
_FIRST_FIGURES = 1_000  # besides three times those of the listing
_UNPAIRED = "none of its numbers can be paired with a figure of the run"


def proof(
    source: str | Path,
    file: str | Path | None = None,
    *,
    printed: str | Path | None = None,
    machine: str = machines.PERIOD,
    budget: float = BUDGET,
    ignore_lines: Sequence[str] = (),
    carriage_control: bool | None = None,
    settings: Mapping[str, str] | None = None,
    **options: Unpack[SourceOptions],
) -> dict[str, Any]:
    """Look for up to three slips in a source and its input. No file is changed.

    `printed` is the raw listing; without it, only the names are checked. `budget` is in seconds.
    """
    if not 0 < budget < math.inf:
        raise InputError(f"--budget {budget:g}: give a number of seconds above 0")
    deadline = time.monotonic() + budget
    typed = _transcript(source, file, machine, settings, options)
    with short_lived():
        marked = marked_values(typed)
        survey = _survey(filled(typed, marked, [*map(first_guess, marked)]), deadline)
        findings = Findings(survey, basic_errors(typed, deadline))
        if printed is None:
            return findings.result()
        listing = Listing(TextFile.read(printed, printout=True), ignore_lines, carriage_control)
        page = ListingPage(
            listing, " ".join([*survey.texts.values(), *typed.texts.get(typed.input or "", ())])
        )
        allowance = _first_allowance(listing.file, steps := options.get("steps"))
        galley = survey.run(page, allowance)
        is_cut_short = galley.is_endless and galley.match.layout.lost and steps is None
        if is_cut_short and (wider := widened(allowance, survey.deck)) != allowance:
            galley = survey.run(page, allowance := wider)
        readings = Solver(typed, marked, galley).solve() if marked else []
        if readings:
            survey = Survey(readings[0])
            galley = survey.run(page, allowance)
        if not galley.match.total:
            raise listing.file.place().error(_UNPAIRED)
        findings.start(survey, galley)
        if galley.agreement is not Agreement.EXACT or galley.match.wrong[1:]:
            spare = (deadline - time.monotonic()) / 2 * (galley.agreement is not Agreement.NONE)
            search = Search(survey, galley, deadline - spare)  # the rest is for `unseen_changes`
            findings.searched(search, search.run())
        if readings and not findings.patches and galley.agreement is not Agreement.NONE:
            findings.patches = [galley.of(deck) for deck in readings[:10]]
        if galley.agreement is not Agreement.NONE and not findings.patches:
            findings.unseen, is_complete = unseen_changes(survey, galley, deadline, survey.words)
            findings.is_complete &= is_complete
        return findings.result()


def _transcript(
    path: str | Path,
    file: str | Path | None,
    machine: str,
    settings: Mapping[str, str] | None,
    options: SourceOptions,
) -> Transcript:
    settings = checked_settings(settings, True, **options)
    source = Source.of(path, options.get("link") or (), options.get("dialect"))
    if source.language is BASIC and f"={CONSOLE}" in settings.get("units", ""):
        raise InputError("--unit N=- is for FORTRAN; name a file")
    m = machines.machine(source.language.machine if machine == machines.PERIOD else machine)
    source = replace(
        source, dialect=source.dialect_on(m.name), engine=options.get("engine", "auto")
    )
    if call := options.get("call"):
        source = source.calling(call, m.name)
    return Transcript.read(source, file, m, settings)


def _survey(deck: Transcript, deadline: float) -> Survey:
    try:
        return Survey(deck)
    except InputError as error:
        raise InputError("\n".join(with_hints(deck, str(error).split("\n"), deadline))) from None


def _first_allowance(listing: TextFile, steps: int | None) -> Allowance:
    """A slip may have made a loop endless, so the usual bounds are too wide unless asked for."""
    if steps is not None:
        return Allowance(steps, limits.TABLE_ROWS)
    return Allowance(_FIRST_PASSES, _FIRST_FIGURES + 3 * sum(len(e.split()) for e in listing.lines))
