"""A run: the code goes as far as it can, Python does one errand, and so on."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, NoReturn

from ....common.errors import InputError
from ....machines import Stop, faults
from ....runtime.fortran.arrays import Array
from ....runtime.fortran.fortran_run import Finished
from ....runtime.fortran.subscripts import Overrun
from ....runtime.fortran.word_codec import Codec
from ....runtime.jobs.steps import current_steps
from ....runtime.printing import Printout
from ..flat.instructions import FlatRoutine, Initialise
from ..flat.memory_map import ALLOWANCE, OPEN_PASSES, PROGRESS
from ..refusals import Abandoned
from .data_tables import fill
from .frames import Frames
from .heap import HEAP_CELLS
from .held_variables import Holdings
from .shared_cells import Memory

if TYPE_CHECKING:
    from .compiled_program import Compiled

_TO_PYTHON = -1  # the link of a routine that Python has called


class NativeRun:
    _endings: tuple[type[Exception], ...] = Finished, InputError, Stop  # as on the other engine

    def __init__(self, compiled: "Compiled", run_time: Any, codec: Codec) -> None:
        self._compiled, self._run_time, self._codec = compiled, run_time, codec
        self._map, self._steps = compiled.program.memory, current_steps()
        self._routines = list(compiled.program.routines.values())

    def run(self, out: Printout) -> None:
        try:
            self._lay_out()
            self._start(next(each for each in self._routines if each.routine.is_main))
        except (Abandoned, Exception) as cause:
            if isinstance(cause, self._endings) and not isinstance(cause, Overrun):
                raise
            out.is_abandoned, self._compiled.why_abandoned = True, _why_abandoned(cause)
            raise Abandoned(self._compiled.why_abandoned) from cause

    def _lay_out(self) -> None:
        size, arithmetic = self._map.size, self._compiled.arithmetic
        if own := arithmetic.memory:
            self._memory: Memory = own(size, self._codec.machine)
        else:
            self._memory = Memory(size + HEAP_CELLS * self._map.needs_heap, arithmetic)
        self._frames, places = Frames(self._memory), self._compiled.errands.places
        self._holdings = Holdings(self._map, places, self._memory, self._codec, self._frames)

    def _start(self, main: FlatRoutine) -> None:
        self._run(main)

    def _run(self, routine: FlatRoutine) -> None:
        """Until it returns."""
        compiled, bits, steps = self._compiled, self._memory.bits, self._steps
        code, owners, errands = compiled.program.code, compiled.owners, compiled.errands
        call, given = self._memory.call, (self._run_time, self._holdings, self)
        at, flagged, bits[routine.link] = routine.span.start, faults.flagged, _TO_PYTHON
        while at != _TO_PYTHON:
            function, link = owners[at]
            bits[ALLOWANCE] = allowed = min(steps.allowance, self._memory.most_passes)
            errand = call(function, at)
            if (left := bits[ALLOWANCE]) != allowed:
                steps.add(allowed - left, bits[OPEN_PASSES])
                bits[OPEN_PASSES] = 0
            if bits[PROGRESS]:
                steps.progressing()
                bits[PROGRESS] = 0
            if not errand:  # the routine has returned
                at, bits[link] = bits[link], 0
            elif code[errand].origin:
                at = errands[errand](*given)
            else:
                at = self._faultless(errand)
            if flagged != faults.flagged:
                flagged = faults.flagged
                self._note_warnings()

    def _faultless(self, errand: int) -> int:
        cause = "a fault arose in a declaration, or between two statements"
        data = self._compiled.program.code[errand]
        try:
            with faults.listening(lambda _: self.abandon(cause)):
                if isinstance(data, Initialise) and fill(data, self._holdings):
                    return errand + 1
                return self._compiled.errands[errand](self._run_time, self._holdings, self)
        except (Stop, InputError):
            self.abandon(cause)

    def _note_warnings(self) -> None:
        for name, cell in self._map.warned.items():
            self._memory.bits[cell] = self._codec.has_doubted(name)

    # The engine's own operations, as errands call them

    def abandon(self, cause: str) -> NoReturn:
        raise Abandoned(cause)

    def check_steps(self) -> None:
        self._steps.check()

    def start_loop(self, cell: int, values: Iterable[Any]) -> Iterator[Any]:
        self._memory.bits[cell + 1], self._memory.bits[cell + 2] = 0, -1
        return iter(values)

    def whole(self, bound: Any) -> int:
        if type(bound) is not int:
            self.abandon("a bound is no ordinary integer")
        return bound

    def save(self, number: int) -> None:
        self._frames.save(self._routines[number])

    def restore(self, number: int) -> None:
        if self._frames.restore():
            self._holdings.show_again(self._routines[number].routine)

    def allocate(self, array: Array, *ends: int, **words: Any) -> None:
        self._run_time.allocate(array, *ends, **words)
        self._holdings.moved(array)

    def deallocate(self, array: Array, once: bool = False) -> None:
        self._run_time.deallocate(array, once)
        self._holdings.moved(array)

    def enter(self, block: Any) -> Any:
        return block.__enter__()

    def leave(self, block: Any) -> None:
        block.__exit__(None, None, None)


def _why_abandoned(cause: BaseException) -> str:
    """Python's message for an error would describe the frames of its own engine."""
    if isinstance(cause, Overrun):
        return "a subscript lies outside its storage"
    if isinstance(cause, Abandoned):
        return str(cause)
    return f"a statement cannot be carried out ({type(cause).__name__})"
