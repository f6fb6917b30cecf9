"""Cells for what gets its storage as the program runs."""

from collections import defaultdict
from collections.abc import Callable

from ..refusals import Abandoned
from .shared_cells import Memory

HEAP_CELLS = 1 << 27  # which are only reserved, until they are used
_LEAST_SWEPT, _LEAST_BLOCK = 1 << 18, 64  # cells


class Heap:
    """A block is free when nothing points to it, since a dummy may outlast its argument's storage.

    `sweep` is to call `keep_only`.
    """

    def __init__(self, memory: Memory, first: int, sweep: Callable[[], None]) -> None:
        self._memory, self._sweep = memory, sweep
        self._top, self._end = first, first + HEAP_CELLS
        self._sizes: dict[int, int] = {}  # of the blocks in use, by their first cells
        self._free: defaultdict[int, list[int]] = defaultdict(list)  # by size
        self._until_sweep = _LEAST_SWEPT

    def take(self, count: int) -> int:
        """The first of so many unset cells. One more is unset, since a store looks at its tag."""
        size = max(1 << count.bit_length(), _LEAST_BLOCK)
        self._until_sweep -= size
        if self._until_sweep < 0:
            self._sweep()
        if self._free[size]:
            start = self._free[size].pop()
            self._memory.tags[start : start + count + 1] = bytes(count + 1)
        elif self._top + size <= self._end:
            start, self._top = self._top, self._top + size
        else:
            raise Abandoned("its arrays need more room than the engine has")
        self._sizes[start] = size
        return start

    def keep_only(self, starts: set[int]) -> set[int]:
        """Gives the blocks that it has freed."""
        freed = self._sizes.keys() - starts
        for start in freed:
            self._free[self._sizes.pop(start)].append(start)
        self._until_sweep = max(_LEAST_SWEPT, sum(self._sizes.values()))
        return freed
