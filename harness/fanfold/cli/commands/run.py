"""`fanfold run`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..options import (
    CHECKING,
    Assignments,
    CaseName,
    CollectionDir,
    InputFile,
    Json,
    MachineName,
    PlotFile,
    settings_from,
)
from ..output import note, note_recovered, print_json

if TYPE_CHECKING:
    from ...porting.running import Run

PANEL = CHECKING


def command(
    name: CaseName,
    file: InputFile = None,
    machine: MachineName = "period",
    assignments: Assignments = None,
    csv: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the figures as CSV.")
    ] = None,
    plot: PlotFile = None,
    collection: CollectionDir = None,
    json: Json = False,
) -> None:
    """Print a program's run, for a case or for your own data."""
    from ...api import run
    from ...drawing import save
    from ...files import write_file
    from ..targets import check_targets

    check_targets(csv, plot, collection=collection, file=file)
    settings, plots = settings_from(assignments), json or plot is not None
    result = run(name, file, machine=machine, settings=settings, plots=plots, collection=collection)
    if plot:
        save(result.printout.plots, plot)
    if csv:
        write_file(csv, _figures_as_csv(result))
    if json:
        print_json(result.to_json())
    else:
        print(result.text, end="" if result.text.endswith("\n") else "\n")
        note_recovered(result.recovered)
        for notice in result.notices:
            note(str(notice))
    raise typer.Exit(0 if result.ok else 1)


def _figures_as_csv(result: "Run") -> str:
    import csv
    import io

    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["name", "computed", "text"])
    for name, figure in result.figures.items():
        # A spreadsheet would run a user's label that starts like a formula.
        safe = name if name[0].isalpha() else f"'{name}"
        writer.writerow([safe, figure.value, figure.text.strip()])
    table = text.getvalue()
    return table if table.isascii() else "\N{ZERO WIDTH NO-BREAK SPACE}" + table  # for Excel
