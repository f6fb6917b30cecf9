"""Running a port on a machine that it was not written for.

With too few bits a loop may never end, or a NaN may become a subscript. A study wants to hear of
either as a stop, with the figures printed until then.
"""

import copy
import sys
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..machines import Machine, Number, Stop
from ..porting.running import Job, Run
from ..porting.statements import in_port
from ..printing import Printout

MOST_COMPARISONS = 20_000_000

_RELATIONS = ("__lt__", "__le__", "__gt__", "__ge__", "__eq__")


def attempt(job: Job, machine: Machine) -> Run:
    """Run the job. An exception that a wrong number can cause is a stop."""

    def run(m: Machine, data: Any, out: Printout) -> None:
        try:
            job.program.run(m, data, out)
        except (InputError, Stop):
            raise
        except (ArithmeticError, IndexError, ValueError) as cause:
            stop = Stop(f"{type(cause).__name__}: {cause}")
            raise stop.with_traceback(cause.__traceback__) from None

    return replace(job, program=replace(job.program, run=run)).run(machine)


class Patience:
    """A bound on a run's comparisons. Unlike a timer, it ends a run at the same place anywhere."""

    def __init__(self, allowed: int = MOST_COMPARISONS) -> None:
        self.allowed = allowed
        self.used = 0

    def generous(self) -> "Patience":
        """A bound for the same job on another machine, judged from the run just made."""
        return Patience(50 * self.used + 50_000)

    def run(self, job: Job, machine: Machine) -> Run:
        self.used = 0
        bounded, single = copy.copy(machine), self._counting(machine.Single)
        double = single if machine.Double is machine.Single else self._counting(machine.Double)
        Machine.__init__(bounded, machine.name, single, double)
        return attempt(job, bounded)

    def _counting(self, kind: type[Number]) -> type[Number]:
        relations = {name: self._counted(getattr(kind, name)) for name in _RELATIONS}
        body = {"__slots__": (), "__hash__": kind.__hash__, **relations}
        return type(kind.__name__, (kind,), body)

    def _counted(self, relation: Callable[[Number, Any], bool]) -> Callable[[Number, Any], bool]:
        def counted(x: Number, y: Any) -> bool:
            self.used += in_port(sys._getframe(1))  # not those of the machine's own library
            if self.used > self.allowed:
                raise Stop(f"given up as an endless loop after {self.allowed:,} comparisons")
            return relation(x, y)

        return counted
