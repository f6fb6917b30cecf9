"""What to run: each case with its source, under the declaration that stands beside the source."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from ..cases.case import Case
from ..cases.toml import Table
from .sources import BASIC, language_of


@dataclass(frozen=True)
class Trial:
    """One run of a source, and the run of the port that must print the same figures."""

    name: str
    case: Case
    sources: tuple[Path, ...]
    settings: Mapping[str, str]  # for the port, on top of the case's
    answers: tuple[str, ...] = ()  # lines of standard input, before the deck
    double_data: bool = False
    ignore_lines: tuple[str, ...] = ()
    ignore_figures: tuple[str, ...] = ()
    plot_file: str = ""
    plot_labels: tuple[str, ...] = ()
    inapplicable: str = ""  # why the source cannot make this run


def trials_of(case: Case, sources: list[Path], transcription: Path | None = None) -> list[Trial]:
    """A case's declared runs, or else the plain one. A transcription replaces the first source."""
    main = transcription or sources[0]
    # FORTRAN files are linked together. A further BASIC file is an overlay, for runs that ask.
    linked = () if language_of(main) == BASIC else sources[1:]
    plain = Trial(case.name, case, (main, *linked), {})
    runs: list[Table] = []
    if sources and (path := sources[0].with_suffix(".toml")).exists():
        table = Table.read(path)
        table.allow(
            "answers", "double_data", "ignore_lines", "ignore_figures", "plot_labels", "run"
        )
        if not isinstance(double_data := table.values.get("double_data", False), bool):
            raise table.error("double_data", "'double_data' must be true or false")
        plain = replace(
            plain,
            answers=tuple(table.texts("answers")),
            double_data=double_data,
            ignore_lines=_patterns(table, "ignore_lines"),
            ignore_figures=_patterns(table, "ignore_figures"),
            plot_labels=_patterns(table, "plot_labels"),
        )
        runs = [r for r in table.tables("run", "[[run]]") if r.get("case", str) == case.folder.name]
    if runs:
        return [_declared(plain, run, sources[0].parent, bool(transcription)) for run in runs]
    return [replace(plain, inapplicable=_beyond_the_source(plain))]


def _declared(plain: Trial, run: Table, folder: Path, transcribed: bool) -> Trial:
    run.allow("case", "name", "settings", "merge", "answers", "plot_file")
    settings = run.get("settings", dict, {})
    for key, value in settings.items():
        if not isinstance(value, str):
            raise run.error(key, f"put the value of the setting {key!r} in quotes")
    name, overlays = run.get("name", str, ""), [folder / each for each in run.texts("merge")]
    trial = replace(
        plain,
        name=f"{plain.name} ({name})" if name else plain.name,
        sources=(*plain.sources, *overlays),
        settings=settings,
        answers=tuple(run.texts("answers")) or plain.answers,
        plot_file=run.get("plot_file", str, ""),
    )
    if overlays and transcribed:
        return replace(trial, inapplicable="its overlays fit only the collection's own source")
    return replace(trial, inapplicable=_beyond_the_source(trial))


def _beyond_the_source(trial: Trial) -> str:
    """A setting needs a run that declares it; one at its default changes nothing."""
    case = trial.case
    known = {each.name: each.default for each in case.program.settings} | dict(trial.settings)
    if extra := [name for name, value in case.settings.items() if known.get(name) != value]:
        return f"the source has no setting {min(extra)!r}"
    return "the source cannot read a CSV" if case.input.suffix.lower() == ".csv" else ""


def _patterns(table: Table, key: str) -> tuple[str, ...]:
    for pattern in table.texts(key):
        try:
            re.compile(pattern)
        except re.error as cause:
            raise table.error(key, f"{pattern!r} is not a regular expression: {cause}") from None
    return tuple(table.texts(key))
