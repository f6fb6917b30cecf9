"""`fanfold run`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..options import (
    REPRODUCING,
    Assignments,
    CaseName,
    CollectionDir,
    InputFile,
    Json,
    MachineName,
    PlotFile,
    RunFlags,
    settings_from,
)
from ..output import print_json
from ..runs import run_aloud, save_and_tell

if TYPE_CHECKING:
    from ...runtime.jobs.running import Run

PANEL = REPRODUCING


def command(
    name: CaseName,
    file: InputFile = None,
    machine: MachineName = "period",
    assignments: Assignments = None,
    *,
    options: RunFlags,
    csv: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write the figures as CSV.")
    ] = None,
    plot: PlotFile = None,
    collection: CollectionDir = None,
    json: Json = False,
) -> None:
    """Print the run of a case, or of a program or a FORTRAN or BASIC source on your own data."""
    from ...api import run_job, save_files_of
    from ...collection.cases.subject import subject
    from ...common.atomic_files import write_file
    from ..status_line import StatusLine

    if csv or plot:
        from ..targets import check_targets

        check_targets(csv, plot, collection=collection, file=file, name=name, links=options["link"])
    job = subject(name, file, settings_from(assignments), collection, [machine], **options).job
    if json:
        with StatusLine(steps := job.steps_on(job.machine(machine))):
            result = run_job(job, machine, plots=True, steps=steps)
    else:
        result = run_aloud(job, machine, plots=bool(plot), keeps_figures=bool(csv))
    if plot:
        from ...runtime.printing.drawing import save

        save(result.printout.plots, plot)
    if csv:
        write_file(csv, _figures_as_csv(result))
    if json:
        save_files_of(result)
        print_json(result.to_json())
    else:
        save_and_tell(result)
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
