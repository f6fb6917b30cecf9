"""FORTRAN's types."""

from typing import NamedTuple


class Type(NamedTuple):
    """`size` is the number after the star of REAL*8: bytes, or the length of a CHARACTER.

    Four bytes are one word on every machine. A CHARACTER*(*) has the size 0.
    """

    base: str
    size: int

    def __mul__(self, size: object) -> "Type":
        """So that a port can write `CHARACTER * 8`."""
        assert isinstance(size, int)
        return Type(self.base, size)

    @property
    def part(self) -> "Type":
        """The real or the imaginary part of a COMPLEX."""
        return Type("REAL", self.size // 2)

    def __str__(self) -> str:
        return f"{self.base}*{self.size or '(*)'}"


INTEGER, LOGICAL = Type("INTEGER", 4), Type("LOGICAL", 4)
REAL, DOUBLE, QUAD = Type("REAL", 4), Type("REAL", 8), Type("REAL", 16)
COMPLEX, DOUBLE_COMPLEX = Type("COMPLEX", 8), Type("COMPLEX", 16)
CHARACTER = Type("CHARACTER", 1)
