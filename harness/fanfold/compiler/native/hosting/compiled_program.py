"""A program's code and its errands, for one machine."""

from contextlib import suppress
from typing import TYPE_CHECKING, Any

from ....machines import Machine
from ....runtime.fortran.fortran_run import Finished, Fortran, Options
from ....runtime.printing import Printout
from ..arithmetic.interface import Arithmetic
from ..emitting.ir_routines import function_name, module_text
from ..flat.flattening import FlatProgram
from .errands import Errands
from .machine_code import MachineCode
from .native_run import NativeRun

if TYPE_CHECKING:
    from ...loading import Translated


class Compiled:
    """It holds nothing of a run."""

    def __init__(self, program: FlatProgram, translated: "Translated", arithmetic: Arithmetic):
        self.program, self.arithmetic = program, arithmetic
        self.errands, self.why_abandoned = Errands(program, translated), ""
        self._code = MachineCode(module_text(program, arithmetic), arithmetic.library())
        # For each instruction: its routine's function, and the cell that says where that returns.
        self.owners: list[Any] = [None]
        for routine in program.routines.values():
            owner = self._code.function(function_name(routine)), routine.link
            self.owners += [owner] * len(routine.span)

    def run(self, m: Machine, given: Any, out: Printout) -> None:
        if self.program.typed.language == "fortran":
            return self._run_fortran(m, given, out)
        from .basic_host import run

        return run(self, m, given, out)

    def _run_fortran(self, m: Machine, given: Options, out: Printout) -> None:
        typed = self.program.typed
        fortran = Fortran(m, typed.dialect, given, out)
        if "tests_for_ends" in typed.options:
            fortran.test_for_ends()
        try:
            with suppress(Finished):
                NativeRun(self, fortran, fortran.codec).run(out)
        finally:
            fortran.finish()
