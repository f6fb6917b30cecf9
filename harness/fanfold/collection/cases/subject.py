"""What a command is asked about: a case, a program on a file, or a source as it stands."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, TypedDict, Unpack

from ... import machines
from ...common import limits
from ...common.errors import InputError
from ...compiler.languages import BASIC, has_source_suffix
from ...inputs import TextFile
from ...machines import PERIOD, Machine
from ...runtime.jobs.running import Job

if TYPE_CHECKING:
    from ...compiler.loading import Source
    from .case import Case
    from .catalogue import Collection

CONSOLE = "<CON"  # as if the program had opened that device: the printer, or the card reader


class SourceOptions(TypedDict, total=False):
    """The keywords of every function that takes a source."""

    link: Sequence[str | Path]  # further files of the program
    units: Mapping[int, str | Path]  # files for its units
    dialect: str | None
    steps: int | None  # the bound on an endless loop; 0 lifts it
    call: str | None  # such as "SOLVE(3, [1, 2.5, 4])", in place of a main program
    engine: str  # auto, python or native


@dataclass(frozen=True)
class Subject:
    job: Job
    case: "Case | None" = None
    collection: "Collection | None" = None  # None for a source
    source: "Source | None" = None  # with the dialect that it was read in


def subject(
    name: str | Path,
    file: str | Path | None = None,
    settings: Mapping[str, str] | None = None,
    collection: str | Path | None = None,
    on: Sequence[Machine | str] = (),
    **options: Unpack[SourceOptions],
) -> Subject:
    """`on` are the machines that will run it. The first is a source's period machine."""
    steps, units = options.get("steps"), options.get("units")
    given, settings = settings, checked_settings(settings, True, **options)
    if names_a_source(name, collection):
        return source_subject(source_of(name, on, **options), file, settings, on, steps)

    from .catalogue import Collection

    opened, name = Collection(collection), str(name)
    case = opened.case(name) if file is None else None
    program = case.program if case else opened.program(name)
    known = {setting.name for setting in program.settings}
    refused = {"--link": options.get("link"), "--dialect": options.get("dialect")}
    refused["--call"] = options.get("call")
    refused["--engine native"] = "native" * (options.get("engine") == "native")
    for option, value in (refused | {"--unit": units and "units" not in known}).items():
        if value:
            raise InputError(f"{option} is for a source, and {program.name} is a port")
    settings = checked_settings(given, program.counts_steps, **options)
    return Subject(opened.job(name, file, settings).limited_to(steps), case, opened)


def source_of(
    path: str | Path, on: Sequence[Machine | str], **options: Unpack[SourceOptions]
) -> "Source":
    from ...compiler.loading import Source

    source = Source.of(path, options.get("link") or (), options.get("dialect"))
    source = replace(source, engine=options.get("engine", "auto"))
    call = options.get("call")
    return source if call is None else source.calling(call, _period(source, on))


def _machines(source: "Source", on: Sequence[Machine | str]) -> list[Machine]:
    usual = source.language.machine
    return [
        m if isinstance(m, Machine) else machines.machine(usual if m == PERIOD else m) for m in on
    ]


def _period(source: "Source", on: Sequence[Machine | str]) -> str:
    named = (m.name for m in _machines(source, on[:1]) if _is_named(m))
    return next(named, source.language.machine)


def source_subject(
    source: "Source",
    file: str | Path | TextFile | None = None,
    settings: Mapping[str, str] | None = None,
    on: Sequence[Machine | str] = (),
    steps: int | None = None,
) -> Subject:
    """The dialect is settled here, so it stays the same on whatever machines the job is run."""
    if source.language is BASIC and f"={CONSOLE}" in (settings or {}).get("units", ""):
        raise InputError("--unit N=- is for FORTRAN; name a file")
    chosen, period = _machines(source, on), _period(source, on)
    settings = {**(settings or {}), **({} if steps is None else {"steps": str(steps)})}
    usual = limits.STEPS if source.language is BASIC else limits.SOURCE_STEPS
    limit = settings.get("steps", str(usual))
    passes = int(limit[:20]) if limit.isdecimal() else 0
    source = replace(source, dialect=source.dialect_on(period), most_passes=passes)
    program, warnings, cards = source.runnable(period, any(m.has_registers for m in chosen))
    name = str(source.path) + (f", {source.driver.call}" if source.driver else "")
    name += "" if file is None else f" on {file.name if isinstance(file, TextFile) else file}"
    job = Job.read(name, program, source_input(source, cards, file), settings)
    job = replace(job, warnings=(*warnings, *job.warnings), usual_steps=usual)
    return Subject(job, source=source)


def source_input(
    source: "Source", cards: tuple[str, ...], file: str | Path | TextFile | None
) -> TextFile:
    """With no file, the cards that followed the source, which may be none."""
    if isinstance(file, TextFile):
        return file
    return TextFile(str(source.files[0]), cards) if file is None else TextFile.read(file)


def checked_settings(
    settings: Mapping[str, str] | None, counts_steps: bool, **options: Unpack[SourceOptions]
) -> dict[str, str]:
    """With the options that a translated program takes as settings."""
    if unknown := options.keys() - SourceOptions.__annotations__.keys():
        raise TypeError(f"got an unexpected keyword argument {min(unknown)!r}")
    settings, steps = dict(settings or {}), options.get("steps")
    if steps is not None and (not isinstance(steps, int) or steps < 0):
        raise InputError(f"--steps {steps}: give a whole number, or 0 for no limit")
    if (engine := options.get("engine", "auto")) not in ("auto", "python", "native"):
        raise InputError(f"--engine {engine}: give auto, python or native")
    if steps is not None and counts_steps:
        settings["steps"] = str(steps)
    if units := options.get("units"):
        settings["units"] = ";".join(
            f"{unit}={CONSOLE if str(path) == '-' else path}" for unit, path in units.items()
        )
    return settings


def names_a_source(name: str | Path, collection: str | Path | None = None) -> bool:
    """A file with a source's suffix does. Any other path yields to a program of the same name."""
    exists, suffixed = os.path.lexists(name), has_source_suffix(Path(name))
    if exists == suffixed:
        return exists or isinstance(name, Path)
    if isinstance(name, Path) or name.startswith(("/", "./", "../")):
        return True

    from .catalogue import Collection

    return not Collection(collection).knows(name)


def _is_named(m: Machine) -> bool:
    try:
        machines.machine(m.name)
    except InputError:
        return False
    return True
