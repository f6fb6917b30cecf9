"""A routine's own variables, put aside while it is called again from within itself."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ....common import limits
from ..flat.instructions import FlatRoutine
from ..flat.memory_map import OBJECT, STALE
from ..refusals import Abandoned
from .shared_cells import Memory


class _Piece(NamedTuple):
    cells: range
    bits: bytes
    tags: bytes
    objects: dict[int, Any]


class Frames:
    def __init__(self, memory: Memory) -> None:
        self._memory, self._stack = memory, list[list[_Piece]]()
        self._width = memory.raw.nbytes // len(memory.tags)

    def save(self, routine: FlatRoutine) -> None:
        """Afterwards it seems not to be running."""
        memory, width, pieces = self._memory, self._width, list[_Piece]()
        if len(self._stack) >= limits.CALL_DEPTH // 2:  # Python is to say how deep is too deep
            raise Abandoned("its calls nest very deeply")
        for cells in routine.frame if memory.bits[routine.link] else ():
            tags, objects = bytes(memory.tags[cells.start : cells.stop]), {}
            for tag in (OBJECT, OBJECT + STALE):
                at = -1
                while (at := tags.find(tag, at + 1)) >= 0:
                    objects[cells[at]] = memory.objects[cells[at]]
            bits = bytes(memory.raw[width * cells.start : width * cells.stop])
            pieces.append(_Piece(cells, bits, tags, objects))
        self._stack.append(pieces)
        memory.bits[routine.link] = 0

    def restore(self) -> bool:
        """Whether there was anything to put back."""
        memory, width, pieces = self._memory, self._width, self._stack.pop()
        for cells, bits, tags, objects in pieces:
            memory.raw[width * cells.start : width * cells.stop] = bits
            memory.tags[cells.start : cells.stop] = tags
            memory.objects.update(objects)
        return bool(pieces)

    def contents(self) -> Iterator[Any]:
        """Every word and object that has been put aside."""
        for piece in (each for pieces in self._stack for each in pieces):
            yield from memoryview(piece.bits).cast("q")
            yield from piece.objects.values()
