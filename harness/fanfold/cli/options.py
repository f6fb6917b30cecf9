"""The arguments and options that commands share."""

import re
from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError, Place

# The headings of `fanfold --help`.
PANELS = CHECKING, STUDYING, AUTHORING = "Run and check", "Study round-off", "Bring your own"

Names = Annotated[
    list[str] | None,
    typer.Argument(metavar="[NAME]...", help="Documents, programs or cases. Default: all."),
]
CaseName = Annotated[
    str,
    typer.Argument(metavar="CASE", help="PROGRAM/CASE, a program with one case, or one with FILE."),
]
InputFile = Annotated[
    Path | None, typer.Argument(metavar="[FILE]", help="Your own data; - is standard input.")
]
MachineName = Annotated[
    str, typer.Option("--machine", "-m", metavar="M", help="`fanfold list` shows the machines.")
]
Assignments = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="A setting of the program; may be repeated."),
]
CollectionDir = Annotated[
    Path | None,
    typer.Option(
        "--collection",
        metavar="DIR",
        help="Your collection; its ports are executed. Default: the one you stand in, or the "
        "bundled one.",
    ),
]
FigureName = Annotated[
    str | None,
    typer.Option("--figure", metavar="NAME", help="One figure, a column, or a pattern with *."),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, with numbers as decimal strings.")]


def _plot_name(path: Path | None) -> Path | None:
    if path:
        from ..drawing import kind_of

        kind_of(path)
    return path


PlotFile = Annotated[
    Path | None,
    typer.Option("--plot", metavar="FILE", callback=_plot_name, help="Draw as PNG, SVG or PDF."),
]


def _patterns(patterns: list[str] | None) -> list[str] | None:
    for pattern in patterns or ():
        try:
            re.compile(pattern)
        except re.error as cause:
            place = Place(f"--ignore-lines {pattern}")
            raise place.error(f"not a regular expression: {cause}") from None
    return patterns


IgnoreLines = Annotated[
    list[str] | None,
    typer.Option(
        metavar="REGEX", callback=_patterns, help="Leave out lines that match; may be repeated."
    ),
]


def settings_from(assignments: list[str] | None) -> dict[str, str]:
    settings = {}
    for assignment in assignments or ():
        name, equals, value = assignment.partition("=")
        if not equals:
            raise InputError(f"--set {assignment}: write KEY=VALUE")
        settings[name.strip()] = value.strip()
    return settings
