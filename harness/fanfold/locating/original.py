"""The source on its input, translated with probes in it."""

from array import array
from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple, Self, Unpack

from ..collection.cases.subject import SourceOptions, checked_settings, source_of, source_subject
from ..common.errors import InputError
from ..common.numerals import as_float
from ..compiler.loading import Source
from ..compiler.typed.program import Routine
from ..inputs import TextFile
from ..machines import Machine
from ..runtime.jobs.running import Job, Run
from ..runtime.printing import Printout
from ..studies.observed_machine import Watched
from .matching.result_check import Result
from .matching.value_record import RecordingMachine, ValueRecord
from .probes import Site, add_visits


@dataclass(frozen=True)
class Original:
    source: Source
    cards: TextFile | None
    settings: Mapping[str, str]
    machine: Machine | str
    steps: int | None

    @classmethod
    def of(
        cls,
        path: str | Path,
        file: str | Path | None,
        settings: Mapping[str, str] | None,
        machine: Machine | str,
        **options: Unpack[SourceOptions],
    ) -> Self:
        settings = checked_settings(settings, True, **options)
        cards = None if file is None else TextFile.read(file)
        return cls(
            source_of(path, [machine], **options), cards, settings, machine, options.get("steps")
        )

    def job(self, rewrite: Callable[[Sequence[Routine]], None]) -> Job:
        source = replace(self.source, rewrite=rewrite)
        return source_subject(source, self.cards, self.settings, [self.machine], self.steps).job


class Recorded(NamedTuple):
    record: ValueRecord
    results: list[Result]
    run: Run


class Recorder:
    def __init__(self, original: Original) -> None:
        self.sites: dict[int, Site] = {}
        self.job = original.job(lambda routines: self.sites.update(add_visits(routines)))

    def record(self, real: Machine) -> Recorded:
        machine = RecordingMachine(real)

        def run(m: Machine, data: Any, out: Printout) -> None:
            machine.figures = out.figures
            self.job.program.run(m, data, out)

        job = replace(self.job, program=replace(self.job.program, run=run))
        done = job.run(machine, steps=self.job.steps_on(self.job.machine()))
        if done.stop and done.stop.kind == "refusal":
            raise InputError(done.stop.cause)
        return Recorded(machine.record, list(_results(done, machine, machine.printed)), done)


def _results(run: Run, machine: RecordingMachine, printed: "array[int]") -> Any:
    for n, (name, figure) in enumerate(run.figures.items()):
        node = machine.node_of(figure.value) if isinstance(figure.value, Watched) else 0
        value = machine.record.values[node] if node else as_float(figure.value)
        yield Result(name, value, node, bisect_right(printed, n) - 1, figure.text.strip())
