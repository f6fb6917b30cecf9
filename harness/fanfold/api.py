"""`run` and `verify` as functions. Each command of that name is a thin layer over one."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from .collection.cases.subject import SourceOptions, subject
from .common.errors import InputError
from .machines import PERIOD, Machine
from .runtime.jobs.running import Job, Notice, Run
from .runtime.jobs.steps import Steps
from .runtime.printing import Printout

if TYPE_CHECKING:
    from .collection.verifying import Verification


def run(
    name: str | Path,
    file: str | Path | None = None,
    *,
    machine: Machine | str = PERIOD,
    settings: Mapping[str, str] | None = None,
    plots: bool = False,
    collection: str | Path | None = None,
    **options: Unpack[SourceOptions],
) -> Run:
    """Run a case, or a program or a source on a file, and save the files that it writes.

    Data that the program refuses is an InputError.
    """
    job = subject(name, file, settings, collection, [machine], **options).job
    result = run_job(job, machine, plots)
    save_files_of(result)
    return result


def save_files_of(result: Run) -> list[Path]:
    """Gives those that were saved. The run's notices say why any other was not."""
    if not result.printout.files:
        return []
    from .runtime.jobs.file_access import save_files

    saved, warnings = save_files(result.printout.files)
    result.notices.extend(Notice("warning", each, None) for each in warnings)
    return saved


def run_job(
    job: Job,
    machine: Machine | str,
    plots: bool,
    out: Printout | None = None,
    steps: Steps | None = None,
) -> Run:
    result = job.run(machine, plots=plots, out=out, steps=steps)
    if result.stop and result.stop.kind == "refusal":
        raise InputError(result.stop.cause)
    if unsigned := [each.name for each in result.figures.values() if each.lost_its_sign]:
        cause = f"negative, but this machine leaves no room for the sign: {', '.join(unsigned)}"
        cause += "; --machine float64 prints it"
        result.notices.insert(0, Notice("warning", cause, None))
    return result


def verify(
    *names: str,
    machines: Sequence[str] = (),
    strict: bool = False,
    collection: str | Path | None = None,
    steps: int | None = None,
) -> "Verification":
    """Compare cases with their printed figures.

    Without `machines`, use the period machine, float32, float64 and mp:50. With `strict`, any
    difference on the machines named, or else on the period machine, is a problem.
    """
    from .collection.cases.catalogue import Collection
    from .collection.verifying import Verification

    return Verification.of(Collection(collection).select(names), machines, strict, steps)
