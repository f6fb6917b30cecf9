"""What the engine needs of a machine."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

from ....machines import Machine, Number
from ....machines.kernel.number import Relation
from ..emitting.ir_text import Cell, Text
from ..flat.memory_map import DOUBLE, SINGLE
from ..refusals import NoCode


class Arithmetic(ABC):
    """Only ordinary numbers are held as bits. Any other result must fail a check.

    A method with a `text` writes there, and gives the name of its result. `tag` is the precision.
    """

    types: dict[int, str]  # LLVM's, by tag
    has_words = False  # `first_word` has code
    cell_words = 1  # of 64 bits; 2 where a number needs them
    # A study's arithmetic counts its operations, so each must be done just when Python does it.
    is_counted = False
    tracer: ClassVar[Any] = None  # its own kinds of `TracingMachine` and `Memory`
    memory: Any = None

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.kinds = {SINGLE: machine.Single}
        if machine.Double is not machine.Single:
            self.kinds[DOUBLE] = machine.Double
        self.helpers: dict[str, str] = {}  # the functions that the code calls, by name

    @abstractmethod
    def packed(self, number: Number) -> int | None:
        """The bits of its cell, as a signed integer, or None if Python must hold it."""

    @abstractmethod
    def unpacked(self, tag: int, bits: int) -> Number: ...

    @abstractmethod
    def literal(self, tag: int, bits: int) -> str: ...

    @abstractmethod
    def operate(self, text: Text, tag: int, sign: str, a: str, b: str) -> str: ...

    @abstractmethod
    def compare(self, text: Text, tag: int, relation: Relation, a: str, b: str) -> str: ...

    @abstractmethod
    def negated(self, text: Text, tag: int, x: str) -> str: ...

    @abstractmethod
    def size(self, text: Text, tag: int, x: str) -> str: ...

    @abstractmethod
    def resized(self, text: Text, tag: int, x: str) -> str:
        """From the other precision."""

    @abstractmethod
    def from_integer(self, text: Text, tag: int, n: str) -> str:
        """Of one that fits in 32 bits."""

    @abstractmethod
    def to_integer(self, text: Text, tag: int, x: str) -> str:
        """Cut toward zero, and checked to fit in 32 bits."""

    def load(self, text: Text, tag: int, cell: Cell) -> str:
        return text.load(cell, self.types[tag])

    def store(self, text: Text, tag: int, cell: Cell, x: str) -> None:
        text.store(cell, x, self.types[tag])

    def function(self, text: Text, tag: int, name: str, *arguments: str) -> str:
        raise NoCode

    def first_word(self, text: Text, tag: int, x: str) -> str:
        """As `Machine.to_words` gives it."""
        raise NoCode

    def remainder(self, text: Text, tag: int, a: str, b: str) -> str:
        """The exact one."""
        raise NoCode

    def power(self, text: Text, tag: int, x: str, n: int) -> str:
        """Where it is not `Machine.integer_power`."""
        raise NoCode

    def library(self) -> list[str]:
        """A module for each helper that is only declared. Programs share these in the cache."""
        return []

    def squares_for_powers(self, tag: int) -> bool:
        """Whether a whole power of a number that is not zero is `Machine.integer_power`."""
        return True
