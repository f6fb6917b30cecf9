"""Printing a run, and a short cut to the commonest form of `fanfold run`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..common.errors import InputError
from ..common.wording import counted, listed
from .output import note, note_recovered, unguarded_output

if TYPE_CHECKING:
    from ..runtime.jobs.running import Job, Notice, Run

SHOWN = 50  # notices


def run_plainly(arguments: Sequence[str]) -> int | None:
    """The status of `run NAME [FILE]` with the commonest options; None for any other line.

    Importing typer takes longer than translating and running a small source.
    """
    if list(arguments[:1]) != ["run"]:
        return None
    names: list[str] = []
    given: dict[str, list[str]] = {"--machine": [], "--dialect": [], "--link": []}
    words = iter(arguments[1:])
    for word in words:
        if word == "-" or not word.startswith("-"):
            names.append(word)
            continue
        option, equals, value = ("--machine" if word == "-m" else word).partition("=")
        value = value if equals else next(words, "")
        if option not in given or not value or value.startswith("-"):
            return None
        given[option].append(value)
    if len(names) not in (1, 2):
        return None

    from ..collection.cases.subject import subject

    machine, dialect = ["period", *given["--machine"]][-1], [None, *given["--dialect"]][-1]
    file, links = Path(names[1]) if names[1:] else None, list(map(Path, given["--link"]))
    job = subject(names[0], file, on=[machine], link=links, dialect=dialect).job
    save_and_tell(result := run_aloud(job, machine))
    return 0 if result.ok else 1


def run_aloud(job: "Job", machine: str, plots: bool = False, keeps_figures: bool = False) -> "Run":
    """Each line of a source is printed as the run finishes it, and Ctrl-C loses none."""
    from ..api import run_job
    from ..runtime.printing.live_printout import LivePrintout, Unwritable
    from .status_line import StatusLine

    def prepared(text: str, exact: bool) -> str:
        status.make_way()
        return shown(text, exact)

    m, (stream, shown) = job.machine(machine), unguarded_output()
    status = StatusLine(steps := job.steps_on(m))
    out = LivePrintout(m, plots, stream, prepared, keeps_figures)
    is_refused = False
    try:
        with status:
            return run_job(job, m, plots, out, steps)
    except InputError:
        is_refused = True
        raise
    except Unwritable as failure:
        raise failure.cause from None
    finally:
        if out.exact or not is_refused:
            out.finish()


def save_and_tell(result: "Run") -> None:
    """A file in the way of one that the run wrote does not cost the user the notices."""
    from ..api import save_files_of

    note_recovered(result.recovered)
    try:
        saved = save_files_of(result)
    finally:
        print_notices(result.notices)
    if saved:
        note(f"the run wrote {listed([path.name for path in saved])}")


def print_notices(notices: Sequence["Notice"]) -> None:
    """A stop is shown however many others there are."""
    stops = [each for each in notices if each.kind == "stop"]
    others = [each for each in notices if each.kind != "stop"]
    for notice in others[:SHOWN]:
        note(str(notice))
    if others[SHOWN:]:
        note(f"and {counted(len(others) - SHOWN, 'more notice')}, which --json lists")
    for notice in stops:
        note(str(notice))
