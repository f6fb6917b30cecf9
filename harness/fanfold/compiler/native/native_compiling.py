"""From a typed program and a machine to something that can be run."""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

from ...machines import Machine
from ..typed.program import TypedProgram
from .arithmetic.interface import Arithmetic
from .arithmetic.native_machines import arithmetic_of
from .flat.flattening import flattened
from .refusals import Refused

if TYPE_CHECKING:
    from ..loading import Translated
    from .hosting.compiled_program import Compiled


def compiled(
    typed: TypedProgram,
    translated: "Translated",
    machine: Machine,
    make: Callable[[Machine], Arithmetic] = arithmetic_of,
) -> "Compiled":
    if sys.byteorder != "little":
        raise Refused("it needs a little-endian host")
    try:
        arithmetic = make(machine)
        program = flattened(typed, arithmetic.is_counted)
        if arithmetic.memory and not program.is_fixed:
            raise Refused("with such numbers it takes no BASIC, recursion or allocated storage")
        try:
            from .hosting.compiled_program import Compiled
        except (ImportError, OSError):
            raise Refused("llvmlite is not installed") from None
        return Compiled(program, translated, arithmetic)
    except (RecursionError, MemoryError):
        raise Refused("the program is too large, or nests too deeply") from None
    except Refused:
        raise
    except Exception as cause:  # Python can still run it, so the user loses only time
        raise Refused(f"compiling it failed ({type(cause).__name__}: {cause})") from cause
