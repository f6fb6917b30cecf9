"""Each statement's part in the error of one figure, from a backward reading of the tape.

An operation's *weight* is the sum, over all paths from it to the figure, of the product of the
slopes on the way, as in reverse-mode differentiation. Its local error times its weight is its part
of the figure's error. The parts add up to the whole error, even when no digit is right.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from decimal import Decimal, localcontext

from ...runtime.jobs.port_statements import Statement
from ..shared_digits import magnitude
from .tape import FIRST_IN_SUM, LEADS, SECOND_IN_SUM, UNDERFLOWS, Note, Recorder, Step, context

NOTABLE_DIGITS = 1.0
SURE_DIGITS = 12  # of the parts of a share. If they cancel further, it is zero.


@dataclass
class Share:
    """What one statement does to a figure."""

    error: Decimal = Decimal(0)
    gross: Decimal = Decimal(0)  # the sizes of its parts
    roundings: int = 0
    underflows: int = 0  # of those, the results that vanish
    cancelled: float = 0.0  # digits in its worst sum, as far as the figure feels it
    through_sums: Decimal = Decimal(0)  # the part of the figure's error that passes through those
    # Along the path by which most of the error comes:
    gain: float = 0.0  # the digits that it costs, by magnifying errors that it inherits
    largest_gain: float = 0.0  # in one operation
    passes: Counter[str] = field(default_factory=Counter)  # of each of its operations
    weights: list[Decimal] = field(default_factory=list)  # of what it last gives, and first takes

    @property
    def factor(self) -> Decimal:
        """By which it multiplies an error, from its first execution to its last."""
        return abs(self.weights[1] / self.weights[0])


Shares = dict[Statement | None, Share]


def apportion(recorder: Recorder, figure: Note, held: float) -> Shares | None:
    """None if the figure depends on a value that is not finite. `held` is the most digits."""
    shares: Shares = defaultdict(Share)
    by_site = {str(site): shares[each] for site, each in enumerate(recorder.statements)}
    weights, finished_sums = {str(figure.line): Decimal(1)}, {str(figure.line)}
    path = _MainPath(figure)
    size = magnitude(figure.value or figure.shadow)
    with localcontext(context(28)):
        for count, text in zip(
            range(recorder.tape.count, 0, -1), reversed(recorder.tape), strict=True
        ):
            line = str(count)
            if (weight := weights.pop(line, None)) is None:
                continue
            step = Step._make(text.split(" "))
            share = by_site[step.site]
            if not weight.is_finite():
                return None
            if local := Decimal(step.local):
                share.error += (part := weight * local)
                share.gross += abs(part)
                share.roundings += 1
                share.underflows += UNDERFLOWS in step.marks
            if line in finished_sums:
                finished_sums.remove(line)
                if step.term != "0":
                    _note_cancellation(share, step, weight, size, held)
            if line == path.next:
                path.take(share, step, weight)
            for operand, slope, in_sum in (
                (step.first, step.first_slope, FIRST_IN_SUM),
                (step.second, step.second_slope, SECOND_IN_SUM),
            ):
                if operand != "0":
                    weights[operand] = weights.get(operand, 0) + weight * Decimal(slope)
                    if in_sum not in step.marks:
                        finished_sums.add(operand)
    if not all(share.error.is_finite() for share in shares.values()):
        return None
    return telling(shares)


def telling(shares: Shares) -> Shares:
    """Those of the statements that do anything to the figure."""
    for share in shares.values():
        if abs(share.error).scaleb(SURE_DIGITS) < share.gross:
            share.error = Decimal(0)
    return {
        s: share for s, share in shares.items() if share.error or share.cancelled or share.weights
    }


def _note_cancellation(share: Share, step: Step, weight: Decimal, size: float, held: float) -> None:
    """The digits from the sum's largest term down to the sum, if the figure is that sensitive."""
    term, deviation = Decimal(step.term), Decimal(step.deviation)
    if not (weight and deviation.is_finite()):
        return
    felt = magnitude(term * weight) - size
    if felt > share.cancelled or felt >= NOTABLE_DIGITS:
        in_sum = magnitude(term) - magnitude(Decimal(step.shadow) + deviation or deviation)
        cancelled = min(in_sum, felt, held)
        share.cancelled = max(share.cancelled, cancelled)
        if cancelled >= NOTABLE_DIGITS:
            share.through_sums += weight * deviation


class _MainPath:
    """From the figure back to an error's origin, always by the operand that brings more error.

    A value's *sensitivity* is the digits that the figure loses for a relative error in it. The
    rise in sensitivity from a result back to its operand is the gain of that operation.
    """

    def __init__(self, figure: Note) -> None:
        self.next = str(figure.line) if figure.shadow else None
        self._size = magnitude(figure.shadow)
        self._last: tuple[Share, str, float] | None = None

    def take(self, share: Share, step: Step, weight: Decimal) -> None:
        felt = weight * Decimal(step.shadow)
        if not (felt and felt.is_finite()):  # a true zero has no relative error: pass over it
            self.next = step.first if LEADS in step.marks else None
            return
        sensitivity = max(magnitude(felt) - self._size, 0.0)
        if self._last:
            later, site, before = self._last
            later.gain += (gain := sensitivity - before)
            later.largest_gain = max(later.largest_gain, gain)
            later.weights[1:] = [weight]
            later.passes[site] += 1
        share.weights = share.weights or [weight, weight]
        self._last = share, step.site, sensitivity
        self.next = step.first if LEADS in step.marks else None
