"""The whole page: cases run side by side, grouped by program, and set by the templates."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from ..collection.cases.catalogue import Collection
from ..collection.cases.ledger import Verdict
from ..collection.crosscheck.linemap import Counterparts
from ..collection.verifying import DEFAULT_MACHINES, Counts
from ..common.errors import InputError
from ..common.wording import counted
from ..common.workers import spread
from ..machines import Machine, machine
from ..proofing.case_proof import Unvouched, unvouched
from ..runtime.jobs.declaration import Program
from ..runtime.printing import Plot
from . import source_listing
from .case_studies import SAMPLES, WIDTHS, blame_noisiest, optional
from .pictures import pictures
from .sheets import Sheet, make_sheet

TITLE = "Old programs, run again and checked digit by digit"


class Studied(NamedTuple):
    """Of a whole program."""

    blame: dict[str, Any] | None
    unvouched: Unvouched | None
    failures: list[str]


def report(
    *names: str,
    title: str | None = None,
    studies: bool = True,
    collection: str | Path | None = None,
) -> str:
    """One self-contained page of HTML on the documents, programs or cases named, or on all.

    Without `studies` it is much quicker, and shows no noise digits, sweeps or marks on the source.
    """
    return Page.of(Collection(collection), names, studies).html(title)


@dataclass(frozen=True)
class Chapter:
    """One program and its cases."""

    program: Program[Any]
    sheets: list[Sheet]
    pairs: list[Counterparts]
    credits: dict[str, str]
    blame: dict[str, Any] | None
    unvouched: Unvouched | None
    failures: list[str]

    @classmethod
    def of(cls, collection: Collection, sheets: list[Sheet], studied: Studied) -> "Chapter":
        program = collection.cases[sheets[0].name].program
        chapter = cls(program, sheets, [], {}, *studied)
        with optional("Reading the source", chapter.failures):
            chapter.pairs.extend(source_listing.side_by_side(collection, program))
            chapter.credits.update(source_listing.credits_of(collection, program))
        return chapter

    @property
    def period(self) -> Machine:
        return machine(self.program.period)


@dataclass(frozen=True)
class Page:
    root: Path
    chapters: list[Chapter]
    studied: bool

    @classmethod
    def of(cls, collection: Collection, names: Iterable[str], studied: bool) -> "Page":
        if not (cases := collection.select(names)):
            raise InputError("there is no case to report: golden/ holds no case.toml")
        # The longest first, so that the workers finish together.
        queue = sorted(cases, key=lambda case: -len(case.printed))
        made = spread(partial(make_sheet, studied=studied), queue, "Running the cases")
        sheets = {sheet.name: sheet for sheet in made}
        grouped: dict[str, list[Sheet]] = {}
        for case in cases:
            grouped.setdefault(case.program.name, []).append(sheets[case.name])

        def study(group: list[Sheet]) -> Studied:
            if not studied:
                return Studied(None, None, [])
            own, failures, marks = (
                [collection.cases[each.name] for each in group],
                list[str](),
                None,
            )
            blame = blame_noisiest(zip(own, (e.studies for e in group), strict=True), failures)
            with optional("The search for what the page cannot vouch for", failures):
                if sources := collection.source_paths(own[0].program):
                    marks = unvouched(own, sources)
            return Studied(blame, marks, failures)

        groups = list(grouped.values())
        found = spread(study, groups, "Marking the sources")
        chapters = [Chapter.of(collection, *each) for each in zip(groups, found, strict=True)]
        return cls(collection.root, chapters, studied)

    @property
    def sheets(self) -> list[Sheet]:
        return [sheet for chapter in self.chapters for sheet in chapter.sheets]

    @property
    def problems(self) -> list[str]:
        return [problem for sheet in self.sheets for problem in sheet.problems]

    @property
    def failures(self) -> list[str]:
        return [
            *(f"{each.name}: {failure}" for each in self.sheets for failure in each.failures),
            *(f"{c.program.name}: {failure}" for c in self.chapters for failure in c.failures),
        ]

    def to_json(self) -> dict[str, Any]:
        totals = dict(zip(DEFAULT_MACHINES, _totals(self.sheets), strict=True))
        recovered = _totals(each for each in self.sheets if each.recovered)
        return {
            "ok": not self.problems,
            "problems": self.problems,
            "failures": self.failures,
            "cases": len(self.sheets),
            "totals": {name: counts.to_json() for name, counts in totals.items()},
            "support": {name: counts.support_json() for name, counts in totals.items()},
            "recovered": dict(zip(DEFAULT_MACHINES, map(Counts.to_json, recovered), strict=True)),
        }

    def html(self, title: str | None = None) -> str:
        import jinja2

        templates = jinja2.Environment(
            loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
        templates.filters |= {
            "number": "{:,}".format,
            "counted": counted,
            "totals": _totals,
            "losses": source_listing.losses,
            "anchor": _anchor,
            "local": lambda text: text.replace(f"{self.root}{os.sep}", ""),  # the page travels
        }
        templates.globals |= {"MACHINES": DEFAULT_MACHINES, "VERDICTS": list(Verdict)}
        first_in: dict[Plot, str] = {}
        for sheet in self.sheets:
            for plot in sheet.plots:
                first_in.setdefault(plot, sheet.name)
        sweeps = [each.studies.sweep for each in self.sheets if each.studies.sweep]
        return templates.get_template("page.html").render(
            page=self,
            title=title or TITLE,
            version=version("fanfold"),
            pictures=pictures([*first_in, *sweeps]),
            first_in=first_in,
            machine=machine,
            samples=SAMPLES,
            widths=WIDTHS,
            least_digits=source_listing.LEAST_DIGITS,
            least_share=source_listing.LEAST_SHARE,
        )


def _totals(sheets: Iterable[Sheet]) -> list[Counts]:
    rows = [each.counts for each in sheets]
    return [Counts.sum(row[n] for row in rows) for n in range(len(DEFAULT_MACHINES))]


def _anchor(name: str) -> str:
    """Any name as an id that needs no quoting in a link. Two names never share one."""
    return re.sub(r"[^A-Za-z0-9/-]", lambda odd: f"_{ord(odd[0]):x}_", name)
