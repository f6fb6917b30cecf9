"""What the figures of a case cannot vouch for in its source, for the report to mark."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from ..collection.cases.case import Case
from ..collection.crosscheck.case_trials import Trial, trials_of
from ..collection.verifying.figure_verdict import judge
from ..common.numerals import printed_value
from ..comparing import Kind
from ..comparing.listings.items import Item
from ..compiler.loading import short_lived
from ..machines import machine
from ..runtime.jobs.running import Run
from .allowances import Allowance
from .lexemes import Sort
from .page_match import Layout, Page, Printed, value_of
from .survey import Survey
from .transcript import Spot, Transcript
from .vouching import Unseen, unseen_changes

_MOST_WORK = 30_000_000  # the tokens of a source, times the statements of its run


class MarkedCard(NamedTuple):
    file: str
    line: int
    is_reached: bool
    pieces: list[tuple[str, str | None]]  # its text, each part with what else it could be


class Unvouched(NamedTuple):
    case: str
    figures: int
    cards: list[MarkedCard]
    has_tokens: bool  # they were tried; a long source with a long run would take minutes


class CasePage(Page):
    """A document quotes only some figures, and perhaps to fewer digits than the program printed.

    Each is held to what the port prints, so that one which differs from the page counts alike.
    """

    def __init__(self, case: Case, port: Run) -> None:
        super().__init__()
        self._case, self._port = case, port
        self._partners: list[Printed | None] | None = None

    def layout_of(self, run: Run) -> Layout:
        """The first run is that of the source as it stands."""
        if self._partners is None:
            self._partners = list(self._paired(run))
        count = len(run.figures)
        partners = [*self._partners, *[None] * count][:count]
        lost = [each for each in self._partners[count:] if each]
        return Layout(partners, lost, 0, 0, min(count, len(self._partners)))

    def _paired(self, run: Run) -> Iterator[Printed | None]:
        """A port may have names of its own, but it has the source's values, in their order."""
        names = defaultdict(list)
        for name, figure in reversed([*self._port.figures.items()]):
            names[value_of(figure)].append(name)
        quoted = {e.figure: e for e in self._case.printed.values() if _is_number(e.text)}
        for k, figure in enumerate(run.figures.values()):
            own = names[value_of(figure)]
            printed = quoted.get(own.pop()) if own else None
            text = judge(printed.text, figure, printed.origin, quoted=True)[0] if printed else ""
            item = Item(text, Kind.NUMBER, printed_value(text), k, 1, "", False, figure.name)
            yield Printed(item) if _is_number(text) else None


def _is_number(text: str) -> bool:
    return printed_value(text) is not None


def unvouched(cases: Sequence[Case], sources: Sequence[Path]) -> Unvouched | None:
    """For the case with most figures, of those that the source can run."""
    trials = [each for case in cases for each in trials_of(case, sources)[:1]]
    runnable = [(each.case, each) for each in trials if each.case and not each.inapplicable]
    if not runnable:
        return None
    case, trial = max(runnable, key=lambda each: len(each[0].printed))
    with short_lived():
        survey = Survey(_transcript(trial))
        galley = survey.run(CasePage(case, trial.port().run()), Allowance(trial.port().steps or 0))
        if not galley.match.total:
            return None
        words = [each for each in survey.words if each.sort is not Sort.DATUM]
        has_tokens = len(words) * survey.paper.clock < _MOST_WORK
        unseen = unseen_changes(survey, galley, math.inf, words)[0] if has_tokens else []
    return Unvouched(case.name, galley.match.total, _marked(survey, unseen), has_tokens)


def _transcript(trial: Trial) -> Transcript:
    source = replace(trial.source, dialect=trial.source.dialect_on(trial.period), engine="auto")
    deck = Transcript.read(source, None, machine(trial.period), trial.source_settings)
    if not (lines := (*trial.answers, *(trial.cards.lines if trial.cards else ()))):
        return deck
    return replace(deck, input="the input", texts={**deck.texts, "the input": lines})


def _marked(survey: Survey, unseen: Sequence[Unseen]) -> list[MarkedCard]:
    deck, unreached = survey.deck, set(survey.unreached)
    changes: Mapping[Spot, list[Unseen]] = {
        spot: list(own) for spot, own in groupby(unseen, lambda each: each.witness.spot)
    }
    cards = []
    for spot in sorted(each for each in unreached | changes.keys() if each[0] in deck.texts):
        text, at, pieces = deck.line(spot).rstrip(), 0, list[tuple[str, str | None]]()
        for column, length, witness in changes.get(spot, ()):
            pieces += (text[at:column], None), (text[column : column + length], witness.meant)
            at = column + length
        pieces.append((text[at:], None))
        cards.append(MarkedCard(Path(spot[0]).name, spot[1], spot not in unreached, pieces))
    return cards
