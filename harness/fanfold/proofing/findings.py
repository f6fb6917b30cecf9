"""What `proof` found, as plain data and as sentences."""

from typing import Any

from ..common.wording import counted, listed
from ..runtime.jobs.unverified import unverified_functions
from .galley import Agreement, Galley
from .patch_search import Search
from .scanning import telling
from .survey import Survey
from .transcript import Spot
from .vouching import Unseen

_FEEDING = 40  # statements that are listed


class Findings:
    def __init__(self, survey: Survey, errors: list[str]) -> None:
        self.survey, self.errors = survey, errors
        self.galley: Galley | None = None
        self.patches: list[Galley] = []
        self.unseen: list[Unseen] | None = None
        self.feeding: list[Spot] = []
        self.trials, self.is_complete = 0, True

    def start(self, survey: Survey, galley: Galley) -> None:
        self.survey, self.galley = survey, galley

    def searched(self, search: Search, patches: list[Galley]) -> None:
        self.patches, self.feeding = patches, search.first.feeding
        self.trials, self.is_complete = search.trials, search.is_complete

    def result(self) -> dict[str, Any]:
        survey, galley, names = self.survey, self.galley, self.survey.odd_names
        result: dict[str, Any] = {
            "ok": not (names or self.errors),
            "source": str(survey.deck.source.path),
            "machine": survey.deck.machine.name,
            "errors": self.errors,
            "names": [each.to_json() for each in names],
            "candidates": [_candidate(each) for each in self.patches],
        }
        if not galley:
            remark = "Every name is both set and used. " * result["ok"]
            return result | {"summary": [f"{remark}With --printed, the figures are checked too."]}
        best = self.patches[0] if self.patches else galley
        is_open = best.agreement is Agreement.NONE
        unreached = survey.unreached if best is galley else _unreached(best)
        unverified = _unverified(best)
        result |= {
            "ok": galley.agreement is Agreement.EXACT and not self.patches,
            **_standing(galley),
            "stop": str(galley.run.stop) if galley.run.stop else None,
            "first_wrong": _first_wrong(galley) if is_open else None,
            "feeding": [self._cited(each) for each in self.feeding[: _FEEDING * is_open]],
            "unverified": [each.to_json() for each in unverified],
            "unreached": [self._cited(each) for each in unreached],
            "unseen": None if self.unseen is None else [self._unseen(e) for e in self.unseen],
            "trials": self.trials,
            "complete": self.is_complete,
        }
        notes = [f"Note: {each}." for each in unverified]
        return result | {"summary": [*self._summary(galley, best), *notes]}

    def _cited(self, spot: Spot) -> dict[str, Any]:
        return {"file": spot[0], "line": spot[1], "text": self.survey.texts[spot]}

    def _unseen(self, change: Unseen) -> dict[str, Any]:
        return change.to_json() | {"text": change.witness.old}

    def _summary(self, galley: Galley, best: Galley) -> list[str]:
        match, sentences = galley.match, []
        now = f"{match.exact:,} of {counted(match.total, 'figure')} reproduce on"
        now += f" {galley.deck.machine.name}"
        if self.patches:
            sentences.append(
                "No file was changed. Check a patch against the scan before you apply it."
            )
            if self.patches[1:]:
                sentences.append("The printout cannot tell these patches apart, or barely.")
            sentences.append("Then run proof again, to see what the printout cannot vouch for.")
        elif galley.agreement is Agreement.EXACT:
            sentences.append(f"The deck shows no slip: {now}.")
        elif galley.agreement is Agreement.ROUND_OFF:
            sentences.append(
                f"No patch was found, and none may be needed: {now}, and the rest come within "
                "the round-off of other machines. `fanfold identify` ranks them."
            )
        else:
            sentences.append(f"No patch was found in {counted(self.trials, 'trial')}: {now}.")
            sentences += [f"The run ends early: {galley.run.stop}."] if galley.run.stop else []
        if misread := [
            f"{printed.item.text} ({printed.item.place})" for _, printed in best.verdict[1]
        ]:
            sentences.append(
                f"One misread character explains {listed(misread, 4)}: the listing's slip, "
                "and not the deck's."
            )
        if (beyond := best.match.layout.beyond) and best.agreement is not Agreement.NONE:
            sentences.append(
                f"The listing is taken for an excerpt: it lacks {counted(beyond, 'figure')}."
            )
        if not self.is_complete:
            sentences.append("The time ran out before all was tried; --budget gives more seconds.")
        return sentences


def _standing(galley: Galley) -> dict[str, Any]:
    match = galley.match
    misread = [
        {"line": printed.item.line, "column": printed.item.column, "printed": printed.item.text}
        | {"name": match.figures[k].name, "computed": match.figures[k].text.strip()}
        for k, printed in galley.verdict[1]
    ]
    counts = {"figures": match.total, "reproduced": match.exact}
    return {"agreement": str(galley.agreement), **counts, "misread": misread}


def _candidate(galley: Galley) -> dict[str, Any]:
    edits = [each.to_json() for each in galley.deck.edits]
    return {"edits": edits, "reproduces": galley.agreement is Agreement.EXACT, **_standing(galley)}


def _first_wrong(galley: Galley) -> dict[str, Any] | None:
    """Where the run and the page first part. One of them may have no figure there."""
    match, layout = galley.match, galley.match.layout
    k = min([*telling(galley)[:1], layout.in_step])
    figure = match.figures[k] if k < len(match.figures) else None
    printed = layout.partners[k] if figure else None
    if k == layout.in_step and layout.lost and (printed or not figure):
        figure, printed = None, layout.lost[0]
    if not (figure or printed):
        return None
    return {
        "name": figure and figure.name,
        "computed": figure and figure.text.strip(),
        "printed": printed and printed.item.text,
        "line": printed and printed.item.line,
    }


def _unreached(galley: Galley) -> list[Spot]:
    survey = Survey(galley.deck)
    survey.run(galley.page, galley.own_allowance)
    return survey.unreached


def _unverified(galley: Galley) -> list[Any]:
    """A run that never ends has no figure that a function could explain."""
    match, misread = galley.match, {k for k, _ in galley.verdict[1]}
    names = [match.figures[k].name for k, _ in match.wrong if k not in misread]
    if galley.run.is_given_up or not names:
        return []
    return unverified_functions(galley.plain_job, galley.deck.machine, names)
