"""Run the sources under real tools, and hold the ports to what they print."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Any

from ..cases.collection import Collection
from ..errors import InputError
from ..workers import spread
from . import gfortran, pcbasic
from .comparing import Difference, compare
from .linemap import LineMap, line_map, source_paths
from .pcbasic_model import PcBasic
from .processes import Output, SourceFailure
from .sources import BASIC, language_of, read_source
from .trials import Trial, trials_of

SECONDS = 300  # for each run of a source


class Status(StrEnum):
    AGREES = "agrees"
    LEVELLED = "agrees once levelled"  # with the same function values or arithmetic on both sides
    DIFFERS = "differs"
    FAILED = "failed"
    INAPPLICABLE = "not applicable"


@dataclass(frozen=True)
class TrialResult:
    name: str
    tool: str
    machine: str
    status: Status
    compared: int = 0
    levelled: tuple[Difference, ...] = ()  # these differ at first, and agree once levelled
    differences: tuple[Difference, ...] = ()
    remark: str = ""


@dataclass(frozen=True)
class Crosscheck:
    line_maps: dict[str, LineMap]
    outcomes: list[TrialResult]
    without_source: list[str]

    @property
    def checked_anything(self) -> bool:
        if self.outcomes and all(each.status is Status.INAPPLICABLE for each in self.outcomes):
            return False
        return bool(self.outcomes or self.line_maps)

    @property
    def ok(self) -> bool:
        bad = any(each.status in (Status.DIFFERS, Status.FAILED) for each in self.outcomes)
        return self.checked_anything and not bad and all(m.ok for m in self.line_maps.values())

    def to_json(self) -> dict[str, Any]:
        return {
            "ok": self.ok,
            "line_maps": {name: each.to_json() for name, each in self.line_maps.items()},
            "runs": [asdict(each) for each in self.outcomes],
            "without_source": self.without_source,
        }


def crosscheck(
    *names: str,
    source: str | Path | None = None,
    map_only: bool = False,
    ignore_lines: Sequence[str] = (),
    timeout: float = SECONDS,
    collection: str | Path | None = None,
) -> Crosscheck:
    """Check the line maps, and compare each source's output with its port's.

    `source` is a transcription to run in place of one program's own source, without a line map.
    A tool that is needed and missing is an InputError.
    """
    opened, transcription = Collection(collection), Path(source) if source else None
    cases = opened.select(names)
    programs = {case.program.name: case.program for case in cases} if names else opened.programs
    if transcription:
        if len(programs) != 1 or map_only:
            raise InputError("--source runs one program: name it, and leave out --map-only")
        read_source(transcription)
    sourced = {name: each for name, each in programs.items() if each.sources or transcription}
    maps = {} if transcription else {name: line_map(opened, p) for name, p in sourced.items()}
    trials = [
        replace(trial, ignore_lines=(*trial.ignore_lines, *ignore_lines))
        for case in cases
        if case.program.name in sourced and not map_only
        for trial in trials_of(case, source_paths(opened, case.program), transcription)
    ]
    for trial in trials:  # say what is missing before any long run
        if not trial.inapplicable:
            (pcbasic if _is_basic(trial) else gfortran).find()
    outcomes = list(spread(partial(try_out, seconds=timeout), trials, "Running the sources"))
    return Crosscheck(maps, outcomes, [name for name in programs if name not in sourced])


def try_out(trial: Trial, seconds: float = SECONDS, output: Output | None = None) -> TrialResult:
    """Compare on the matching machine. What differs there must agree once the sides are level."""
    basic = _is_basic(trial)
    tool, machine = ("PC-BASIC", "mbf") if basic else ("gfortran", "ieee")
    outcome = partial(TrialResult, trial.name, tool, machine)
    if trial.inapplicable:
        return outcome(Status.INAPPLICABLE, remark=trial.inapplicable)
    port = partial(trial.case.job(trial.settings).run, plots=bool(trial.plot_file))
    try:
        output = output or (pcbasic.run if basic else gfortran.run)(trial, seconds)
        run = port(machine)
        first = compare(trial, output, run)
        if not first.differences:
            return outcome(Status.AGREES, first.compared)
        if basic:
            remark = "with the port on a model of PC-BASIC's own arithmetic"
            run = port(PcBasic())
        else:
            remark = "with correctly rounded functions linked in place of the host's"
            output = gfortran.run(trial, seconds, rounded_library=True)
        second = compare(trial, output, run)
    except SourceFailure as cause:
        return outcome(Status.FAILED, remark=str(cause))
    if second.differences:
        remark += f"; the port {run.stop}" if run.stop else ""
        return outcome(Status.DIFFERS, second.compared, (), second.differences, remark)
    return outcome(Status.LEVELLED, second.compared, first.differences, (), remark)


def _is_basic(trial: Trial) -> bool:
    return language_of(trial.sources[0]) == BASIC
