"""The machines that the engine takes."""

from ....machines import Machine
from ....machines.kernel.declared import Declared
from ....machines.mbf.mbf_number import MbfNumber
from ....machines.modern.multiple_number import Multiple
from ....machines.s360.hexadecimal import Hex
from ..records.record_arithmetic import RecordArithmetic
from ..records.wide_memory import WideMemory
from ..refusals import Refused
from .host_floats import HostFloats
from .interface import Arithmetic
from .machine_words import MachineWords

_MOST_BITS = 64  # of a `binary:` number that a cell holds


def arithmetic_of(machine: Machine) -> Arithmetic:
    if machine.name in ("ieee", "float32", "float64"):
        return HostFloats(machine)
    kind = machine.Single
    is_narrow = issubclass(kind, Multiple) and kind.bits <= _MOST_BITS
    if is_narrow or issubclass(kind, Hex | Declared | MbfNumber):
        return MachineWords(machine)
    if issubclass(kind, Multiple):
        return RecordArithmetic(WideMemory, machine)
    raise Refused(f"it does not have the arithmetic of {machine.name}")
