"""Adding a source, with its port and a case, to a collection. All is written, or nothing."""

import os
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Unpack

from .... import machines
from ....common.atomic_files import create_files
from ....common.errors import InputError, Place
from ....comparing.listings.departures import Cause
from ....compiler.loading import Source, slug
from ....runtime.jobs.declaration import Program
from ....runtime.jobs.running import Job
from ...cases.case import CASE_FILE, read_case
from ...cases.catalogue import Collection, is_collection, is_plainly_a_collection
from ...cases.listing import Listing
from ...cases.subject import SourceOptions, checked_settings, source_input
from ...verifying import Outcome
from ..figure_naming import Naming
from .case_files import CaseFiles
from .program_files import ProgramFiles, collection_files


@dataclass(frozen=True)
class Added:
    program: str
    machine: str
    dialect: str
    files: list[Path]
    kept_port: bool = False  # the collection had it already
    naming: Naming | None = None  # None without a listing
    outcome: Outcome | None = None  # None for routines with no main program

    @property
    def doubts(self) -> Counter[str]:
        return Counter(str(remark.doubt) for remark in (self.naming.remarks if self.naming else ()))

    @property
    def ok(self) -> bool:
        """Every number of the listing is reproduced, and it has no line that the run lacks."""
        if self.outcome is None or self.naming is None:
            return not (self.outcome and self.outcome.failure)
        is_foreign = any(each.cause is Cause.FOREIGN for each in self.outcome.departures)
        return not (
            self.outcome.problems()
            or is_foreign
            or self.doubts["unnamed"]
            or self.doubts["damaged"]
        )


def add_source(
    path: Path,
    file: Path | None,
    root: Path,
    *,
    machine: str = machines.PERIOD,
    listing: Listing | None = None,
    echoes: Sequence[str] = (),
    name: str | None = None,
    case: str | None = None,
    settings: Mapping[str, str] | None = None,
    **options: Unpack[SourceOptions],
) -> Added:
    source = Source.of(path, options.get("link") or (), options.get("dialect"))
    name = _checked("--name", name) or source.name
    known = _programs_in(root).get(name)
    if machine == machines.PERIOD:
        machine = known.period if known else source.language.machine
    m = machines.machine(machine)
    dialect = source.dialect or (known.dialect if known else "") or source.dialect_on(m.name)
    source = replace(source, dialect=dialect)
    draft = source.draft(m.name, m.has_registers)
    own = ProgramFiles(root, name, source, draft)
    if known:
        _check_same(known, own, m.name, options.get("dialect"))
    files = {} if known else collection_files(root) | own.files(m.name)
    if draft.main is None:
        if file or listing:
            raise Place(str(path)).error("has no main program, so it takes no input or printout")
        files |= own.library_files(m.name)
        create_files(files)
        return Added(name, m.name, dialect, list(files))

    case = _checked("--case", case) or _case_name(name, listing, file)
    if os.path.lexists(folder := root / "golden" / name / case):
        raise Place(str(folder)).error(
            "exists already, and is never overwritten; --case NAME adds another case"
        )
    program, cards = (
        known or source.program_of(draft, m.name),
        source_input(source, draft.cards, file),
    )
    job_settings = checked_settings(settings, True, **options)
    job = Job.read(name, program, cards, job_settings)
    run = replace(job, warnings=(*draft.warnings, *job.warnings)).run()
    if run.stop and run.stop.kind == "refusal":
        raise InputError(run.stop.cause)
    recorded = CaseFiles(folder, run, cards, listing)
    files |= recorded.complete(name, job_settings, options.get("units") or {}, echoes)
    if not known:
        files |= own.test_file(folder, recorded.input, m.name)
    create_files(files)
    written = read_case(folder / CASE_FILE, root, {name: replace(program, name=name)})
    outcome = Outcome.probed(written, job, run)
    return Added(name, m.name, dialect, list(files), bool(known), recorded.naming, outcome)


def _programs_in(root: Path) -> dict[str, Program[Any]]:
    place = Place(str(root))
    if os.path.lexists(root) and not root.is_dir():
        raise place.error("is a file; name a folder for the collection")
    if is_plainly_a_collection(root) or (is_collection(root) and (root / "legacy").is_dir()):
        return Collection(root).programs
    if any((root / "ports").rglob("*.py")):
        raise place.error("has Python of another kind under ports/; name another folder")
    return {}


def _check_same(known: Program[Any], own: ProgramFiles, machine: str, dialect: str | None) -> None:
    """A second printout of a program becomes a case of the port that is there, edited or not."""
    if not own.is_the_source_of(known.sources):
        cause = "from another source"
    elif known.period != machine:
        cause = f"for the machine {known.period}"
    elif dialect and known.dialect.lower() != dialect.lower():
        cause = f"in the dialect {known.dialect}"
    else:
        return
    raise Place(str(own.root)).error(
        f"has a program called {known.name} already, {cause}; --name NAME gives this one another"
    )


def _checked(option: str, name: str | None) -> str | None:
    if name is not None and not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,99}", name):
        raise InputError(f"{option} {name}: use letters, digits and hyphens")
    return name


def _case_name(program: str, listing: Listing | None, file: Path | None) -> str:
    """After the listing, or else the input."""
    names = [listing.file.name if listing else "", str(file or "")]
    stems = [slug(Path(name).stem) for name in names if os.path.isfile(name)]  # noqa: PTH113
    return next((s for s in stems if s not in ("", program)), "printed" if listing else "run")
