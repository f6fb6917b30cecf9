"""Running a port on a machine."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ... import machines
from ...common import limits
from ...common.errors import InputError
from ...inputs import TextFile
from ...machines import Machine, Stop
from ..printing import Figure, Printout
from .debug_output import diverting_prints
from .declaration import Program
from .notices import Notice as Notice
from .notices import noting_faults
from .port_statements import raised_at
from .settings import Settings
from .steps import GIVEN_UP, STEPS, Steps, generous, steps_of


@dataclass(frozen=True)
class Run:
    program: Program[Any]
    machine: Machine
    printout: Printout
    recovered: tuple[str, ...] = ()
    notices: list[Notice] = field(default_factory=list)

    @property
    def figures(self) -> Mapping[str, Figure]:
        return self.printout.figures

    @property
    def text(self) -> str:
        return str(self.printout)

    @property
    def stop(self) -> Notice | None:
        """What ended the run before its last statement, if anything did."""
        return next((notice for notice in self.notices if notice.kind in ("stop", "refusal")), None)

    @property
    def is_given_up(self) -> bool:
        return self.stop is not None and GIVEN_UP in self.stop.cause

    @property
    def ok(self) -> bool:
        """The run finished, or stopped where its program says that the original may."""
        if self.stop is None:
            return True
        markers = self.stop.statement.markers if self.stop.statement else ()
        return any(marker in self.program.known_stops for marker in markers)

    def to_json(self) -> dict[str, Any]:
        return {
            "program": self.program.name,
            "machine": self.machine.name,
            "recovered": list(self.recovered),
            "figures": [
                {"name": name, "computed": str(figure.value), "text": figure.text.strip()}
                for name, figure in self.figures.items()
            ],
            "notices": [notice.to_json() for notice in self.notices],
            "plots": [plot.to_json() for plot in self.printout.plots],
            "printout": self.text,
        }


@dataclass(frozen=True)
class Job:
    """A program with its input read, ready to run on any machine."""

    name: str
    program: Program[Any]
    data: Any
    recovered: tuple[str, ...] = ()  # what its case says of input that was never printed
    steps: int | None = None  # the user's own bound on a run; 0 is none
    warnings: tuple[str, ...] = ()  # about its input or its source
    usual_steps: int = limits.STEPS  # the bound without one, if the program counts its passes

    @classmethod
    def read(
        cls, name: str, program: Program[Any], file: TextFile, settings: Mapping[str, str]
    ) -> "Job":
        values = Settings(program.settings, settings)
        steps = steps_of(values) if program.counts_steps and STEPS.name in settings else None
        with diverting_prints():
            data = program.read(file, values)
        return cls(name, program, data, steps=steps, warnings=tuple(file.warnings))

    def limited_to(self, steps: int | None) -> "Job":
        return self if steps is None else replace(self, steps=steps)

    def machine(self, choice: Machine | str = machines.PERIOD) -> Machine:
        if isinstance(choice, Machine):
            return choice
        return machines.machine(self.program.period if choice == machines.PERIOD else choice)

    def run(
        self,
        machine: Machine | str = machines.PERIOD,
        *,
        plots: bool = False,
        out: Printout | None = None,
        steps: Steps | None = None,
    ) -> Run:
        m = self.machine(machine)
        steps = steps or self.steps_on(m)
        run = Run(self.program, m, out or Printout(m, plots), self.recovered)
        try:
            with noting_faults(run.notices), steps.counting(), diverting_prints():
                self.program.run(m, self.data, run.printout)
        except Stop as end:
            run.notices.append(Notice("stop", str(end), raised_at(end)))
        except InputError as end:
            run.notices.append(Notice("refusal", str(end), raised_at(end)))
        warnings = (*self.warnings, *run.printout.warnings)
        run.notices[:0] = [Notice("warning", cause, None) for cause in warnings]
        return run

    def attempt(self, machine: Machine, steps: Steps, out: Printout | None = None) -> Run:
        """A run in which an error of Python's that a wrong number can cause is a stop too."""

        def run(m: Machine, data: Any, out: Printout) -> None:
            try:
                self.program.run(m, data, out)
            except (InputError, Stop):
                raise
            except (ArithmeticError, IndexError, ValueError, RecursionError) as cause:
                stop = Stop(f"{type(cause).__name__}: {cause}")
                raise stop.with_traceback(cause.__traceback__) from None

        return replace(self, program=replace(self.program, run=run)).run(
            machine, out=out, steps=steps
        )

    def steps_on(self, m: Machine) -> Steps:
        if self.steps is not None:
            return Steps(self.steps)
        most = self.usual_steps if self.program.counts_steps else 0
        if m is not self.machine():
            return Steps(most, lambda: self._open_steps_elsewhere)
        return Steps(most, lambda: limits.STEPS if most else limits.OPEN_STEPS)

    @cached_property
    def _open_steps_elsewhere(self) -> int:
        """Judged from a run on the program's own machine."""
        steps = self.steps_on(self.machine())
        run = self.run(steps=steps)
        if run.is_given_up:
            return 0
        allowed = max(generous(steps.open_passes), limits.OPEN_STEPS if run.stop else 0)
        return min(allowed, limits.STEPS)
