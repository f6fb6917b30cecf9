"""Each operation of `Lanes` as a loop over vectors, traced from the NumPy code that Python runs.

A record has a vector of high parts for each `WIDTH` lanes, followed by one of low parts unless its
grid is narrow.
"""

import operator
from ctypes import Structure
from typing import Any

import numpy as np

from ...compiler.native.flat.memory_map import DOUBLE, SINGLE
from ...compiler.native.records import record_pool as p
from ...compiler.native.records.kernel_language import Address, external, laid_out
from ...compiler.native.records.record_memory import Kernels
from ...compiler.native.records.vector_loops import WIDTH, Loop, Vector, vector
from ...compiler.native.refusals import NoCode
from ..sampling import pair_functions, pairs
from ..sampling.grids import Grid
from ..sampling.lanes import truncated
from ..sampling.pairs import ZERO, Pair
from ..sampling.random_rounding_machine import LIBRARY_THROW
from ..sampling.random_streams import SCALE, scrambled

_ON_FLOATS = {p.ADD: operator.add, p.SUBTRACT: operator.sub, p.MULTIPLY: operator.mul}
_ON_PAIRS = {p.ADD: pairs.add, p.SUBTRACT: pairs.subtract, p.MULTIPLY: pairs.multiply}
_UNROUNDED: dict[int, Any] = {p.NEGATE: pairs.negate, p.ABS: pairs.absolute, p.WIDEN: lambda x: x}
_FLOATS = vector("f")


@laid_out
class Batch(Structure):
    """All the fields have 64 bits."""

    vectors: int
    keys: Address  # of the samples' random streams
    start: int  # of the stream of steps
    step: int
    n: int  # that FLOAT converts
    least: float  # over the lanes: of a divisor, or of what is to be decided
    most: float


@external
def on_lanes(case: int, batch: Batch, out: Address, a: Address, b: Address) -> bool:
    raise NotImplementedError


class LaneKernels(Kernels):
    """Some kernels, with `on_lanes` for each operation that the program has."""

    def __init__(self, module: str, kinds: dict[int, Any]) -> None:
        super().__init__(module)
        self._grids = {tag: kind.grid for tag, kind in kinds.items()}
        self._bits = {tag: kind.format.bits for tag, kind in kinds.items()}
        self._cases: dict[int, list[str]] = {}  # the modules, each of which the cache keeps apart

    def takes(self, operation: int, tag: int, detail: int) -> bool:
        if operation != p.READ and (case := p.case_of(operation, tag, detail)) not in self._cases:
            try:
                self._cases[case] = [self._loop(case, operation, tag, detail)]
            except NoCode:
                self._cases[case] = []
        return operation == p.READ or bool(self._cases[case])

    def modules(self) -> list[str]:
        cases = sorted(case for case, module in self._cases.items() if module)
        given = "ptr %batch, ptr %out, ptr %a, ptr %b"
        lines = [
            *(f"declare i1 @lanes{n}({given})" for n in cases),
            f"define i1 @on_lanes(i64 %case, {given}) nounwind {{",
            f"switch i64 %case, label %none [{' '.join(f'i64 {n}, label %c{n}' for n in cases)}]",
            *(f"c{n}:\n%r{n} = tail call i1 @lanes{n}({given})\nret i1 %r{n}" for n in cases),
            *("none:", "ret i1 false", "}"),
        ]
        return [*super().modules(), "\n".join(lines), *(self._cases[n][0] for n in cases)]

    def _loop(self, case: int, operation: int, tag: int, detail: int) -> str:
        parts: dict[str, str] = {}
        loop, grid = Loop(parts), self._grids[tag]
        source = self._grids[SINGLE + DOUBLE - tag] if operation in (p.CONVERT, p.WIDEN) else grid
        a, b = (_loaded(loop, name, source) for name in ("%a", "%b"))
        result, summary = self._work(loop, operation, tag, detail, a, b)
        stores = []
        if result:
            high, low = map(loop.of, result)
            loop.refuse(~(abs(high if grid.is_narrow else high + low) < np.inf))
            for part, address in zip((high, low), _addresses(loop, "%out", grid), strict=False):
                stores.append(f"store {part}, ptr {address}, align 8")
        summary = loop.of(summary) * 1.0
        so_far: Any = [Vector(loop, "f", name) for name in ("%least", "%most")]
        least: Any = np.minimum(summary, so_far[0])
        most: Any = np.maximum(summary, so_far[1])
        end = Loop(parts, "end")
        for name, how, each in (("least", "fmin", least), ("most", "fmax", most)):
            found = end.intrinsic(f"vector.reduce.{how}.v{WIDTH}f64", "double", str(each))
            end.text.stores.append(f"store double {found}, ptr {_field(end, name)}")
        is_unusual = Vector(loop, "b", "%unusual") | loop.is_unusual
        fails = end.intrinsic(f"vector.reduce.or.v{WIDTH}i1", "i1", str(is_unusual))
        count = loop.text.value(f"load i64, ptr {_field(loop, 'vectors')}")
        lines = [
            f"define i1 @lanes{case}(ptr noalias %batch, ptr noalias %out, ptr %a, ptr %b)",
            f"{_traits()} {{",
            *("start:", "br label %loop", "loop:", "%i = phi i64 [0, %start], [%next, %loop]"),
            f"%unusual = phi {vector('b')} [zeroinitializer, %start], [{is_unusual.name}, %loop]",
            f"%least = phi {_FLOATS} [{loop.of(np.inf).name}, %start], [{least.name}, %loop]",
            f"%most = phi {_FLOATS} [{loop.of(-np.inf).name}, %start], [{most.name}, %loop]",
            *(*loop.text.work, *stores, "%next = add i64 %i, 1"),
            *(f"%more = icmp ult i64 %next, {count}", "br i1 %more, label %loop, label %end"),
            *("end:", *end.text.work),
            *(end.text.stores if operation == p.DIVIDE or not result else ()),
            *(f"%usual = xor i1 {fails}, true", "ret i1 %usual", "}"),
        ]
        return "\n".join([*lines, *parts.values()])

    def _work(
        self, loop: Loop, operation: int, tag: int, detail: int, a: Pair, b: Pair
    ) -> tuple[Pair | None, Any]:
        """The result, if there is one; and that of which the least and the most are wanted."""
        grid, throw = self._grids[tag], _throw(loop)
        if operation in _UNROUNDED:
            return _UNROUNDED[operation](a), 0
        if operation in _ON_FLOATS:
            if grid.is_narrow:
                return grid.round((_ON_FLOATS[operation](a[0], b[0]), ZERO), throw), 0
            return grid.round(_ON_PAIRS[operation](a, b), throw), 0
        match operation:
            case p.DIVIDE:
                loop.refuse(b[0] == 0)
                return grid.round(grid.divide(a, b), throw), b[0]
            case p.CONVERT:
                return grid.round(pairs.normalised(*a), throw), 0
            case p.FLOAT:  # one that must be rounded has a throw of its own, which Python makes
                exact = _scalar(loop, "n").astype(float), ZERO
                loop.refuse(pairs.difference(rounded := grid.round(exact, 0.0), exact))
                return rounded, 0
            case p.FUNCTION:
                name = p.FUNCTIONS[detail]
                function = pair_functions.function(name, self._bits[tag])
                if function is not pair_functions.FUNCTIONS[name]:
                    raise NoCode
                arguments = (a, b) if detail >= p.FIRST_OF_TWO else (a,)
                loop.refuse(pair_functions.outside_domain(name, *arguments))
                return grid.round(function(*arguments), throw * LIBRARY_THROW), 0
            case p.FIX:
                high, low = truncated(a)
                loop.refuse(low)
                return None, high
        return None, getattr(operator, p.RELATIONS[detail])(grid.difference(a, b), 0)


def _traits() -> str:
    from ...compiler.native.hosting.machine_code import vector_features

    return f'nounwind "target-features"="{vector_features()}" "min-legal-vector-width"="512"'


def _field(loop: Loop, name: str) -> str:
    return loop.text.value(f"getelementptr i8, ptr %batch, i64 {getattr(Batch, name).offset}")


def _scalar(loop: Loop, name: str) -> Vector:
    return loop.spread("i", loop.text.value(f"load i64, ptr {_field(loop, name)}"))


def _throw(loop: Loop) -> Any:
    value = loop.text.value
    all_keys = value(f"load ptr, ptr {_field(loop, 'keys')}")
    keys = value(f"getelementptr {vector('i')}, ptr {all_keys}, i64 %i")
    word: Any = scrambled(_scalar(loop, "start"), _scalar(loop, "step"))  # type: ignore[arg-type]
    return word * loop.made("i", f"load {vector('i')}, ptr {keys}, align 8") * SCALE


def _addresses(loop: Loop, record: str, grid: Grid) -> list[str]:
    parts = 1 if grid.is_narrow else 2
    start = f"getelementptr [{parts} x {_FLOATS}], ptr {record}, i64 %i"
    return [loop.text.value(f"{start}, i64 {n}") for n in range(parts)]


def _loaded(loop: Loop, record: str, grid: Grid) -> Pair:
    parts = [
        loop.made("f", f"load {_FLOATS}, ptr {e}, align 8") for e in _addresses(loop, record, grid)
    ]
    return parts[0], parts[1] if parts[1:] else ZERO
