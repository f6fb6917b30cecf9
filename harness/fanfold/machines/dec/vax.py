"""The VAX and the PDP-11 with its FP11: the exact result, rounded with a tie away from zero.

The rules were learned from the source of SIMH, and are checked against that same emulator.
"""

from collections.abc import Sequence
from types import MappingProxyType
from typing import ClassVar, cast

from ..kernel.declared import Declared, DeclaredMachine, Layout
from ..kernel.machine import OutputStyle
from ..kernel.number import Format
from .vms.vms_complex import VmsFormulas
from .vms.vms_library import LIBRARY


class F(Declared):
    __slots__ = ()
    format = Format(24)
    exponents = range(-127, 128)
    layout = Layout(8, hidden_bit=True)


class D(F):
    __slots__ = ()
    format = Format(56)


class G(Declared):
    __slots__ = ()
    format = Format(53)
    exponents = range(-1023, 1024)
    layout = Layout(11, hidden_bit=True)


class H(Declared):
    """From the architecture's manual alone. Its four words have no layout here."""

    __slots__ = ()
    format = Format(113)
    exponents = range(-16383, 16384)


class Pdp11D(D):
    __slots__ = ()
    guard_bits = 3


_OPERATIONS = "the four operations and narrowing, against SIMH"
_STYLE = OutputStyle(ties_to_even=False)


class Vax(DeclaredMachine):
    description = "DEC VAX, with F and D floating point: 24 and 56 bits"
    verified = f"{_OPERATIONS}; the functions, against the library of VMS version 4"
    inference = "faults stop the run, and input is rounded"
    single_library = double_library = LIBRARY
    complex_formulas = VmsFormulas()
    kinds: ClassVar[tuple[type[Declared], type[Declared]]] = F, D
    word_bits = 32
    style = _STYLE

    def __init__(self, name: str) -> None:
        super().__init__(name)
        is_d = issubclass(self.Double, D)
        # The single functions work in D, whichever double the program has.
        self.d_floating = cast("type[Declared]", self.Double if is_d else self._adopt(D))
        self.Quad = self._adopt(H)

    def to_words(self, x: Declared) -> tuple[int, ...]:  # type: ignore[override]
        if isinstance(x, H):
            raise self._no_layout()
        return _halves_swapped(super().to_words(x))

    def from_words(self, kind: type[Declared], words: Sequence[int]) -> Declared:  # type: ignore[override]
        if issubclass(kind, H):
            raise self._no_layout()
        return super().from_words(kind, _halves_swapped(words))


class VaxG(Vax):
    description = "DEC VAX, with F and G floating point: 24 and 53 bits"
    inference = "as on the VAX, and each double function is the exact value"
    kinds = F, G
    double_library = MappingProxyType({})


class Pdp11(DeclaredMachine):
    description = "DEC PDP-11 with the FP11: the VAX's formats, and 3 guard bits in a double sum"
    verified = _OPERATIONS
    inference = "faults and output are the VAX's, and each function is the exact value"
    kinds = F, Pdp11D
    word_bits = 32  # the high half first, as in the PDP-11 constants of R1MACH
    style = _STYLE


def _halves_swapped(words: Sequence[int]) -> tuple[int, ...]:
    """A real begins with its most significant 16 bits, and an integer with its least."""
    return tuple(((word & 0xFFFF) << 16) | (word >> 16) for word in words)
