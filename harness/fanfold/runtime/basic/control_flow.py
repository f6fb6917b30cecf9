"""Loops, and the jumps that Python's own statements cannot make.

A program whose jumps cross between its routines is cut into pieces. A piece is a function of
the run, or of nothing. It returns the piece that comes next, or None for RETURN.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from ...machines import Number
from ..jobs.steps import LONG_LOOP, current_steps
from .error_codes import BasicError, Error
from .integer_arithmetic import byte, floor, sgn

Piece = Callable[..., Any]
Counter = Number | int


class End(Exception):
    """END, from however deep."""


class Jump(Exception):
    """Abandon the current piece, and go on with another inside the same GOSUB."""

    def __init__(self, piece: Piece | None) -> None:
        self.piece = piece


class _Return(Exception):
    """RETURN to a given line: leave the GOSUB, and then jump."""

    def __init__(self, piece: Piece) -> None:
        self.piece = piece


class Flow:
    def __init__(self) -> None:
        self._steps = current_steps()
        self.running = self._steps.looping
        self._depth = 0
        self._loops: dict[str, tuple[Counter, Counter, int]] = {}  # begun inside this GOSUB
        self.beyond: Counter = 0  # the value with which the last `loop` ran out

    def loop(self, start: Counter, limit: Counter, step: Counter = 1) -> Iterator[Any]:
        """The values of FOR. They are ints if `start` is one."""
        direction, x, passes = sgn(step), start, 0
        if isinstance(x, int) and direction and not isinstance(limit, int):
            limit = last_whole(limit, direction)
        # A real index may grow too large for its step to move it.
        count = self._steps.count if isinstance(x, int) and direction else self.running
        while x <= limit if direction > 0 else x >= limit if direction else x != limit:
            count()
            if (passes := passes + 1) > LONG_LOOP and direction:
                self._steps.progressing()
            yield x
            x = stepped(x, step)
        self.beyond = x

    # A FOR loop that is entered from the side, or whose variable changes inside it.

    def begin(self, name: str, start: Counter, limit: Counter, step: Counter = 1) -> Counter:
        self._loops.pop(name, None)
        self._loops[name] = limit, step, sgn(step)
        return start

    def within(self, name: str, x: Counter) -> bool:
        limit, _, direction = self._loops[name]
        if x <= limit if direction > 0 else x >= limit if direction else x != limit:
            return True
        del self._loops[name]
        return False

    def next(self, name: str, x: Counter) -> Counter:
        """Step the loop, and forget those begun inside it."""
        if name not in self._loops:
            raise BasicError(Error.NEXT_WITHOUT_FOR)
        while next(reversed(self._loops)) != name:
            self._loops.popitem()
        return stepped(x, self._loops[name][1])

    # Pieces.

    def on(self, x: Counter) -> int:
        """The choice that ON makes."""
        return byte(x)

    def goto(self, piece: Piece) -> Piece:
        self.running()
        return piece

    def gosub(self, piece: Piece) -> None:
        loops, self._loops = self._loops, {}
        self._depth += 1
        try:
            self.follow(piece)
        except _Return as leaving:
            raise Jump(leaving.piece) from None
        finally:
            self._loops = loops
            self._depth -= 1

    def return_(self, piece: Piece | None = None) -> None:
        """RETURN to a given line, or from code that is also reached without a GOSUB."""
        if not self._depth:
            raise BasicError(Error.RETURN_WITHOUT_GOSUB)
        if piece:
            raise _Return(self.goto(piece))

    def end(self) -> End:
        """To be raised."""
        return End()

    def follow(self, piece: Piece | None) -> None:
        while piece:
            try:
                takes_the_run = getattr(piece, "__code__", None) and piece.__code__.co_argcount
                piece = piece(self) if takes_the_run else piece()
            except Jump as jump:
                piece = jump.piece


def stepped(x: Counter, step: Counter) -> Counter:
    """A real variable is stored at each step, which rounds it where registers are wider."""
    return x + step if isinstance(x, int) else x.machine.single(x + step)


def last_whole(limit: Number, direction: int) -> Counter:
    try:
        return direction * int(floor(limit if direction > 0 else -limit))
    except (ValueError, OverflowError):  # an infinity or a NaN
        return limit
