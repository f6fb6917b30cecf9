"""The limit on loops: a run's passes through them are counted, and too many end it.

A loop that converges on one machine may never do so on another. Unlike a timer, a count ends the
run at the same place on every host.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Self

from ...common import limits
from ...common.limits import GIVEN_UP as GIVEN_UP
from ...machines import Stop
from .settings import Setting, Settings

STEPS = Setting("steps", "the most passes through loops; 0 for no limit", str(limits.STEPS))
LONG_LOOP = 64  # passes

_ADVICE = "; --steps N allows more, and --steps 0 any number"
_SPARE_PASSES = 50_000
_UNQUESTIONED_PASSES = 250_000
_NO_LIMIT = 1 << 62

Alarm = Callable[[], int]  # gives the passes until it is to be called again; 0 is never


class Steps:
    """One run's passes. A loop is *open* if it has no count to end it, as a DO has.

    `most` bounds all passes, unless it is 0. `most_open` gives a closer bound for those of open
    loops. That may cost a run, so it is asked only when this one has grown long.
    """

    def __init__(
        self, most: int = 0, most_open: Callable[[], int] | None = None, advice: str = _ADVICE
    ) -> None:
        self.is_limited, self._most, self._advice = bool(most), most or _NO_LIMIT, advice
        self._ask, self._most_open = most_open, _UNQUESTIONED_PASSES if most_open else _NO_LIMIT
        is_usual = most in (limits.STEPS, limits.SOURCE_STEPS)
        self._most_writes = limits.UNPROMPTED_WRITES if is_usual else _NO_LIMIT
        self._alarm: Alarm | None = None
        self.restart()

    def restart(self) -> None:
        self._left, self.open_passes = self._most, 0
        self._after_alarm = 0  # further passes that are left
        self._open_at_last_write = 0
        self.progressing()

    @property
    def passes(self) -> int:
        return self._most - self._left - self._after_alarm

    @property
    def allowance(self) -> int:
        """So many passes of any kind can be made before one needs a `check`."""
        return min(self._left, self._most_open - self.open_passes)

    def count(self, passes: int = 1) -> None:
        """Passes through a loop that ends by itself."""
        self._left -= passes
        if self._left < 0:
            self.check()

    def looping(self) -> bool:
        """A pass through an open loop. Always true, so that it can head a `while`."""
        self._left -= 1
        self.open_passes += 1
        if self._left < 0 or self.open_passes > self._most_open:
            self.check()
        return True

    def add(self, passes: int, open_passes: int) -> None:
        """Passes that were counted elsewhere. The open ones are among them."""
        self._left -= passes
        self.open_passes += open_passes

    def check(self) -> None:
        if self._left < 0 and (alarm := self._clear_alarm()):
            self._set_alarm(alarm(), alarm)
        if self._left < 0:
            raise self._endless(self._most)
        if self.open_passes > self._most_open:
            if self._ask:
                self._most_open = max(self._most_open, self._ask())
                self._ask = None
            if self.open_passes > self._most_open:
                raise self._endless(self._most_open)

    @contextmanager
    def alarm(self, passes: int, call: Alarm) -> Iterator[None]:
        """Within, make the call after so many more passes."""
        self._set_alarm(passes, call)
        try:
            yield
        finally:
            self._clear_alarm()

    def _set_alarm(self, passes: int, call: Alarm) -> None:
        if 0 < passes < self._left:
            self._alarm, self._after_alarm, self._left = call, self._left - passes, passes

    def _clear_alarm(self) -> Alarm | None:
        alarm, self._alarm = self._alarm, None
        self._left, self._after_alarm = self._left + self._after_alarm, 0
        return alarm

    def writing(self) -> None:
        """Output fills memory long before the usual limit on passes, so it has its own."""
        self._writes += 1
        self._writing_passes += self.open_passes != self._open_at_last_write
        self._open_at_last_write = self.open_passes
        if self._writes > self._most_writes and self._writing_passes * LONG_LOOP**2 > self._writes:
            cause = f"after it wrote {self._most_writes:,} times and read nothing"
            raise Stop(f"{GIVEN_UP} {cause}; --steps 0 lets it run")

    def progressing(self) -> None:
        """The run has read, or is well into a long counted loop, so its output may yet end."""
        self._writes = self._writing_passes = 0

    def _endless(self, passes: int) -> Stop:
        return Stop(f"{GIVEN_UP} after {passes:,} passes through loops{self._advice}")

    @contextmanager
    def counting(self) -> Iterator[Self]:
        token = _current.set(self)
        try:
            yield self
        finally:
            _current.reset(token)


_current: ContextVar[Steps | None] = ContextVar("steps", default=None)


def current_steps() -> Steps:
    """Those of the run in hand. Outside a run there is no limit."""
    return _current.get() or Steps()


def generous(passes: int) -> int:
    """A bound for a job on any machine, judged from the passes that it made on one."""
    return min(50 * passes, max(limits.OPEN_STEPS, 4 * passes)) + _SPARE_PASSES


def steps_of(settings: Settings) -> int:
    steps = settings.number(STEPS.name)
    if steps < 0 or steps.denominator != 1:
        raise settings.error(STEPS.name, "give a whole number, or 0 for no limit")
    return int(steps)
