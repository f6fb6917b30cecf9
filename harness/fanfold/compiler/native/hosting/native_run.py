"""A run: the code goes as far as it can, Python does one errand, and so on."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NoReturn

from ....common.errors import InputError
from ....machines import Machine, Stop, faults
from ....runtime.fortran.fortran_run import Finished, Fortran, Options
from ....runtime.fortran.subscripts import Overrun
from ....runtime.jobs.steps import current_steps
from ....runtime.printing import Printout
from ..arithmetic.interface import Arithmetic
from ..emitting.ir_routines import function_name, module_text
from ..flat.flattening import FlatProgram
from ..flat.memory_map import ALLOWANCE, OPEN_PASSES, PROGRESS
from ..refusals import Abandoned
from .errands import Errands
from .held_variables import Holdings
from .machine_code import MachineCode
from .shared_cells import Memory

if TYPE_CHECKING:
    from ...loading import Translated

_MOST_PASSES = 1 << 19  # between two returns to Python, which is when it sees a Ctrl-C


class Compiled:
    """A program for one machine. It holds nothing of a run."""

    def __init__(self, program: FlatProgram, translated: "Translated", arithmetic: Arithmetic):
        self.program, self.arithmetic = program, arithmetic
        self.errands, self.why_abandoned = Errands(program, translated), ""
        self._code = MachineCode(module_text(program, arithmetic), arithmetic.library())
        # For each instruction: its routine's function, and the cell that says where that returns.
        self.owners: list[Any] = [None]
        for routine in program.routines.values():
            owner = self._code.function(function_name(routine)), routine.link
            self.owners += [owner] * len(routine.span)

    def run(self, m: Machine, given: Options, out: Printout) -> None:
        typed = self.program.typed
        fortran = Fortran(m, typed.dialect, given, out)
        if "tests_for_ends" in typed.options:
            fortran.test_for_ends()
        try:
            with suppress(Finished):
                NativeRun(self, fortran).run()
        except Abandoned as cause:
            out.is_abandoned, self.why_abandoned = True, str(cause)
            raise
        finally:
            fortran.finish()


class NativeRun:
    def __init__(self, compiled: Compiled, fortran: Fortran) -> None:
        self._compiled, self._fortran, self._steps = compiled, fortran, current_steps()
        self._map = compiled.program.memory
        size, arithmetic = self._map.size, compiled.arithmetic
        own = arithmetic.memory
        self._memory: Memory = own(size, fortran.machine) if own else Memory(size, arithmetic)
        self._holdings = Holdings(self._map, compiled.errands.places, self._memory, fortran.codec)

    def run(self) -> None:
        try:
            self._run()
        except Overrun:
            raise Abandoned("a subscript lies outside its storage") from None
        except (Finished, InputError, Stop):
            raise
        except Exception as cause:  # its message would describe the Python engine's own frames
            raise Abandoned(
                f"a statement cannot be carried out ({type(cause).__name__})"
            ) from cause

    def _run(self) -> None:
        program, owners, errands = (
            self._compiled.program,
            self._compiled.owners,
            self._compiled.errands,
        )
        bits, call, steps = self._memory.bits, self._memory.call, self._steps
        given = self._fortran, self._holdings, self
        assert program.typed.main
        at, flagged = program.routines[program.typed.main].span.start, faults.flagged
        while at:
            function, link = owners[at]
            bits[ALLOWANCE] = allowed = min(steps.allowance, _MOST_PASSES)
            errand = call(function, at)
            if (left := bits[ALLOWANCE]) != allowed:
                steps.add(allowed - left, bits[OPEN_PASSES])
                if bits[PROGRESS]:
                    steps.progressing()
                bits[OPEN_PASSES] = bits[PROGRESS] = 0
            if not errand:  # the routine has returned
                at, bits[link] = bits[link], 0
            elif program.code[errand].origin:
                at = errands[errand](*given)
            else:
                at = self._faultless(errand)
            if flagged != faults.flagged:
                flagged = faults.flagged
                self._note_warnings()

    def _faultless(self, errand: int) -> int:
        cause = "a fault arose in a declaration, or between two statements"
        try:
            with faults.listening(lambda _: self.abandon(cause)):
                return self._compiled.errands[errand](self._fortran, self._holdings, self)
        except (Stop, InputError):
            self.abandon(cause)

    def _note_warnings(self) -> None:
        for name, cell in self._map.warned.items():
            self._memory.bits[cell] = self._fortran.codec.has_doubted(name)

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
            self.abandon("the bound of a dummy array is no ordinary integer")
        return bound

    def enter(self, block: Any) -> Any:
        return block.__enter__()

    def leave(self, block: Any) -> None:
        block.__exit__(None, None, None)
