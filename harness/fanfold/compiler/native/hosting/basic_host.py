"""Python's part of a BASIC run. The run time follows its pieces, and each of those is code."""

from functools import partial
from math import prod
from typing import TYPE_CHECKING, Any

from ....machines import Machine
from ....runtime.basic.basic_program import running
from ....runtime.basic.basic_run import Basic, Inputs
from ....runtime.basic.control_flow import Counter, End, Piece, last_whole, stepped
from ....runtime.basic.dim_arrays import Array, Subscripts
from ....runtime.basic.integer_arithmetic import sgn
from ....runtime.fortran.word_codec import Codec
from ....runtime.printing import Printout
from ...typed import nodes as t
from ..flat import memory_map as m
from ..flat.instructions import FlatRoutine
from .held_variables import Holdings
from .native_run import NativeRun

if TYPE_CHECKING:
    from .compiled_program import Compiled

_MOST_NESTED = 200  # GOSUBs that the run time follows


def run(compiled: "Compiled", machine: Machine, given: Inputs, out: Printout) -> None:
    typed, data = compiled.program.typed, {}
    if isinstance(named := typed.options.get("data"), t.Reference):
        table: Any = named.symbol.value
        data = {line.value: text.value for line, text in table.rows}
    with running(basic := _Basic(machine, given, out, data)):
        _BasicRun(compiled, basic, Codec(machine, typed.dialect)).run(out)


class _BasicRun(NativeRun):
    _endings, _nested = (*NativeRun._endings, End), 0

    def _start(self, main: FlatRoutine) -> None:
        self._run_time.follow(partial(self._follow, main))

    def _follow(self, piece: FlatRoutine) -> Piece | None:
        """Gives the piece that comes next."""
        if self._nested > _MOST_NESTED:
            self.abandon("its GOSUBs nest very deeply")
        self._nested += 1
        self._frames.save(piece)
        try:
            self._run(piece)
        finally:
            self._nested, self._memory.bits[piece.link] = self._nested - 1, 0
            self._frames.restore()
        tag, self._memory.tags[piece.way] = self._memory.tags[piece.way], m.UNSET
        following: Piece | None = self._memory.get(piece.way, tag)
        return following

    # The engine's own operations, as errands call them

    def piece(self, number: int) -> Piece:
        return partial(self._follow, self._routines[number])

    def direction(self, step: Counter) -> int:
        return sgn(step) or self.abandon("the step of a FOR is zero")

    def last_whole(self, limit: Counter, direction: int) -> Counter:
        return limit if isinstance(limit, int) else last_whole(limit, direction)

    stepped = staticmethod(stepped)


class _SharedArray(Array):
    """Its elements are in the heap, and the cells of its place say where."""

    __slots__ = ("_holdings", "_place", "_start")

    def show_at(self, holdings: Holdings, place: m.Dimmed) -> None:
        self._holdings, self._place = holdings, place
        self._show()

    def __getitem__(self, key: Subscripts) -> Any:
        memory, cell = self._holdings.memory, self._cell(key)
        return memory.get(cell, memory.tags[cell])

    def __setitem__(self, key: Subscripts, value: Any) -> None:
        self._holdings.memory.put(self._cell(key), value)

    def dim(self, *bounds: Any) -> None:
        super().dim(*bounds)
        self._start = self._holdings.heap.take(count := prod(n + 1 for n in self._bounds))
        self._holdings.memory.fill(self._start, count, self._zero)
        self._show()

    def clear(self) -> None:
        super().clear()
        if self._holdings.memory.objects[self._place.cell] is self:
            self._show()

    def _cell(self, key: Subscripts) -> int:
        self._check(subscripts := key if isinstance(key, tuple) else (key,))
        offset = 0
        for each, bound in zip(subscripts, self._bounds, strict=True):
            offset = offset * (bound + 1) + each
        return self._start + offset

    def _show(self) -> None:
        bounds = self._bounds
        fields = self._start if bounds else 0, len(bounds), self._memory.base or 0
        for cell, field in enumerate((*fields, *bounds[: m.MOST_DIMS]), self._place.cell):
            self._holdings.memory.bits[cell] = field


class _Basic(Basic):
    _kind_of_array = _SharedArray
