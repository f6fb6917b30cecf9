"""A source's output against a port's run, figure by figure."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from .. import diffing
from ..errors import InputError
from ..inputs import TextFile
from ..machines import Number
from ..porting.running import Run
from ..printing import Figure
from .processes import Output, SourceFailure
from .sources import BASIC, language_of, read_source
from .trials import Trial

_Row = Sequence[str | Figure]
_CONTEXT = 5  # characters beside a number that show it to be part of a source's wording


@dataclass(frozen=True)
class Difference:
    """Two figures that disagree, or one without a partner."""

    figure: str  # the port's name for it, or else the line of output that holds it
    source: str
    port: str


@dataclass(frozen=True)
class Comparison:
    compared: int
    differences: tuple[Difference, ...]


class _Page:
    """A port's rows as text, remembering where each figure stands."""

    def __init__(self, rows: Iterable[_Row]) -> None:
        self.lines: list[str] = []
        self._names: dict[tuple[int, int], str] = {}  # by line and column
        for row in rows:
            self.lines.append("")
            for part in row:
                start = len(self.lines[-1])
                self.lines[-1:] = (self.lines[-1] + _text(part)).split("\n")
                if isinstance(part, Figure):
                    for column in range(start, len(self.lines[-1])):
                        self._names[len(self.lines), column] = part.name

    def name(self, line: diffing.Line, figure: diffing.Figure) -> str:
        """Empty for a number that is mere text."""
        return self._names.get((line.number, figure.end - 1), "")


def compare(trial: Trial, output: Output, run: Run) -> Comparison:
    """The paper, and with a plot file its rows of numbers and its labels too."""
    basic = language_of(trial.sources[0]) == BASIC
    streams: list[tuple[str, Sequence[_Row]]] = [(output.paper, run.printout.lines)]
    if trial.plot_file:
        commands = output.plots.splitlines()
        numbers = [line for line in commands if re.match(r"\s*[-+.\d]", line)]
        streams.append(("\n".join(numbers), list(_series(run, "PRINT" if basic else None))))
        if trial.plot_labels:
            recorded = [[each] for each in run.figures.values() if each.field is None]
            streams.append(("\n".join(_labels(commands, trial.plot_labels)), recorded))
    code = _squeezed("".join(each.text for path in trial.sources for each in read_source(path)))
    compared = 0
    differences: list[Difference] = []
    for text, rows in streams:
        page = _Page(rows)
        try:
            found = diffing.diff(
                TextFile.of(text, "the source's output"),
                TextFile.of("\n".join(page.lines), "the port's output"),
                ignore_lines=trial.ignore_lines,
                ignore_figures=trial.ignore_figures,
                carriage_control="none" if basic else "auto",
            )
        except InputError as cause:
            raise SourceFailure(str(cause)) from None
        compared += found.compared
        differences += _differences(found, page, code)
    return Comparison(compared, tuple(differences))


def _differences(found: diffing.Diff, page: _Page, code: str) -> Iterator[Difference]:
    """All but numbers that only one side has in its wording, such as the 95 of a heading."""
    for each in found.differences:
        if isinstance(each, diffing.Mismatch):
            name = page.name(each.actual_line, each.actual) or _quoted(each.actual_line)
            yield Difference(name, each.printed.text, each.actual.text)
            continue
        for figure in each.figures:
            if each.side == "printed" and not _is_wording(each.line.text, figure, code):
                yield Difference(_quoted(each.line), figure.text, "")
            elif each.side == "actual" and (name := page.name(each.line, figure)):
                yield Difference(name, "", figure.text)


def _is_wording(line: str, figure: diffing.Figure, code: str) -> bool:
    before = _squeezed(line[: figure.start])[-_CONTEXT:]
    after = _squeezed(line[figure.end :])[:_CONTEXT]
    itself = _squeezed(figure.text)
    contexts = (before + itself, itself + after)
    return any(len(each) == len(itself) + _CONTEXT and each in code for each in contexts)


def _series(run: Run, field: str | None) -> Iterator[_Row]:
    for number, plot in enumerate(run.printout.plots, 1):
        for series in plot.series:
            axes = {"x": series.x, "y": series.y} | ({"dy": series.error} if series.error else {})
            for i, point in enumerate(zip(*axes.values(), strict=True), 1):
                row: list[str | Figure] = []
                for axis, value in zip(axes, point, strict=True):
                    name = f"plot {number}, {series.style}, {axis}[{i}]"
                    figure = value if isinstance(value, Number) else run.machine.double(str(value))
                    row += [Figure(name, figure, field, run.machine), " "]
                yield row


def _labels(commands: Iterable[str], patterns: Iterable[str]) -> Iterator[str]:
    for line in commands:
        for pattern in patterns:
            if found := re.search(pattern, line):
                yield from filter(None, found.groups())


def _text(part: str | Figure) -> str:
    return part if isinstance(part, str) else part.text


def _quoted(line: diffing.Line) -> str:
    return f"line {line.number}: {' '.join(line.text.split())[:50]}"


def _squeezed(text: str) -> str:
    return "".join(text.split())
