"""How long a trial may go on. Many edits make a loop endless, so it is given up early."""

import math
import time
from typing import NamedTuple

from ..common import limits
from ..machines import Stop
from ..runtime.jobs.steps import Steps

_LOOK = 1_000  # passes between two looks at the clock


class Allowance(NamedTuple):
    passes: int  # through loops, between one figure and the next; 0 for any number
    figures: int = limits.PRINTED_FIGURES
    seconds: float = math.inf  # between two figures
    last: int | None = None  # the figure after which the run is known to be endless


class TimedSteps(Steps):
    """In machine code, a pass that meets a fault takes a thousand times as long as another."""

    def __init__(self, allowance: Allowance) -> None:
        self._seconds = allowance.seconds
        self.longest = 0.0  # the seconds from a restart to a look
        super().__init__(allowance.passes)

    def restart(self) -> None:
        super().restart()
        self.reset_clock()
        self._set_alarm(_LOOK, self._look)

    def reset_clock(self) -> None:
        """It starts at the next look, so that compiling does not count."""
        self._since: float | None = None

    def _look(self) -> int:
        now = time.process_time()
        self._since = self._since or now
        self.longest = max(self.longest, now - self._since)
        if now - self._since > self._seconds:
            raise Stop(f"{limits.GIVEN_UP} after {self._seconds:.1f} s with no figure")
        return _LOOK
