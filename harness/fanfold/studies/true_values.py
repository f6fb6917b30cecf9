"""The true value of each figure: what the port gives when more bits no longer change it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from decimal import Context, Decimal
from typing import Any, Literal

from ..machines import Machine
from ..runtime.jobs.running import Job, Run
from ..runtime.printing import Printout
from .attempts import attempt, first_attempt
from .figure_pairs import unpaired
from .natively.engine_choice import Result, Start, on_either_engine
from .shared_digits import DIGITS_PER_BIT, agreement, exact, magnitude
from .wide_arithmetic import Decisions, precise

_LEAST_BITS = 256
_DOUBLINGS = 2  # beyond the first pair
_SETTLED = {"converged", "zero"}
_AGREEMENT = 25  # digits; the finer run then has as many more as the coarser one holds


@dataclass(frozen=True)
class Truth:
    """A `zero` is round-off at every width, and shrinks as the width grows."""

    status: Literal["converged", "zero", "unsettled", "not finite", "not reached", "unpaired"]
    value: Decimal | None = None

    def digits(self, computed: Decimal, bits: int) -> float | None:
        """Correct significant digits, up to all that the width holds. A zero has none to count."""
        if not self.value:
            return None
        return min(agreement(computed, self.value), bits * DIGITS_PER_BIT)


@dataclass(frozen=True)
class Reference:
    """The last two of a series of runs, each with twice the bits of the one before."""

    coarse: Run
    fine: Run
    allowed: int  # passes through loops, for other runs of the job
    astray: frozenset[str] = frozenset()  # printed after the coarse run had lost its way
    unpaired: frozenset[str] = frozenset()
    _truths: dict[str, Truth] = field(default_factory=dict)

    @classmethod
    def of(cls, job: Job, widest: int = 128, first: Run | None = None) -> "Reference":
        """Good enough to judge runs of up to `widest` bits, or to follow a wide run just made."""
        bits = 2 * first.machine.Single.format.bits if first else max(_LEAST_BITS, 2 * widest)
        (run, allowed), path = _wide_run(job, bits, first_attempt)
        if first:
            reference = cls(first, run, allowed, unpaired=frozenset(unpaired(first, run)))
        else:
            reference, path = cls._after(job, run, path, allowed)
        for _ in range(_DOUBLINGS):
            found = {reference.truth(name).status for name in reference.fine.figures}
            # `first` did not forgive its own round-off, and its path is not known.
            is_first_enough = found <= _SETTLED and not path.rows
            if "unsettled" not in found and (reference.coarse is not first or is_first_enough):
                break
            reference, path = cls._after(job, reference.fine, path, allowed)
        return reference

    @classmethod
    def _after(
        cls, job: Job, coarse: Run, coarse_path: Decisions, allowed: int
    ) -> tuple["Reference", Decisions]:
        bits = 2 * coarse.machine.Single.format.bits
        fine, path = _wide_run(job, bits, lambda job, m, out: attempt(job, m, allowed, out))
        sound = coarse_path.astray_after(path)
        astray = frozenset(() if sound is None else list(fine.figures)[sound:])
        return cls(coarse, fine, allowed, astray, frozenset(unpaired(coarse, fine))), path

    def beside(self, run: Run) -> "Reference":
        """With no true value for a figure that cannot be paired with that run's."""
        names = self.unpaired | unpaired(run, self.fine)
        return self if names == self.unpaired else replace(self, unpaired=names, _truths={})

    @property
    def bits(self) -> int:
        return self.fine.machine.Single.format.bits

    def truth(self, name: str) -> Truth:
        if name not in self._truths:
            self._truths[name] = self._judge(name)
        return self._truths[name]

    def _judge(self, name: str) -> Truth:
        if name in self.astray:
            return Truth("unsettled")
        if name in self.unpaired:
            return Truth("unpaired")
        if name not in self.fine.figures or name not in self.coarse.figures:
            return Truth("not reached")
        coarse, fine = (exact(run.figures[name].value) for run in (self.coarse, self.fine))
        if not (coarse.is_finite() and fine.is_finite()):
            return Truth("not finite")
        digits = self.bits * DIGITS_PER_BIT / 2  # of the coarse run
        if fine and agreement(coarse, fine) >= _AGREEMENT:
            return Truth("converged", Context(int(digits)).plus(fine))  # less its own round-off
        if magnitude(coarse) < -digits / 4 and magnitude(fine) < -digits / 2:
            return Truth("zero", Decimal(0))
        return Truth("unsettled")

    def to_json(self) -> dict[str, Any]:
        notices = dict.fromkeys(str(n) for run in (self.coarse, self.fine) for n in run.notices)
        stopped = bool(self.coarse.stop or self.fine.stop)
        return {"bits": [self.bits // 2, self.bits], "stopped": stopped, "notices": list(notices)}


def wide_records() -> Any:
    from .natively.native_reference import LoggingMemory

    return LoggingMemory


def _wide_run(
    job: Job, bits: int, run: Callable[[Job, Machine, Printout], Result]
) -> tuple[Result, Decisions]:
    def work(start: Start) -> tuple[Result, Decisions]:
        out = Printout(m := precise(bits))
        with (path := Decisions(out)).recording():
            return run(start.on(m), m, out), path

    return on_either_engine(job, wide_records, work)
