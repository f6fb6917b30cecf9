"""Arguments and states for a routine: made from nothing, or from those of another call."""

import math
import random
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ..compiler.passes.call_graph import callees_first, pairings_of
from ..compiler.passes.linking import is_unknown_subroutine
from ..compiler.plain.plain_modules import Modules
from ..compiler.typed import nodes as t
from ..compiler.typed.folding import folded
from ..compiler.typed.program import Entry, Symbol
from ..compiler.typed.traversal import parts_of, variable_of, walk
from .recorded_cases import NUMPY

# By the name of each parameter, and of each attribute of the state after a point. A routine that
# is passed is a dictionary, as in a case.
Call = dict[str, Any]
Place = tuple[str, int]  # a name, and an element. A complex number has two

_EXTENT = 4  # the most that an integer is at first, if it sizes an array or a loop
_ELEMENTS, _MOST_ELEMENTS = 40, 3000  # of an array whose size is not declared; of any other
_LETTERS = "NTULRCVAEFIS1 "


class Maker:
    def __init__(self, entry: Entry, modules: Modules, fields: Sequence[str]) -> None:
        """`fields` are those of the state that it may vary."""
        self.entry, self.modules, self.package = entry, modules, modules.package
        self.parameters = modules.functions[entry].parameters
        self.names = [*self.parameters, *fields]
        self.random = random.Random(entry.name)
        self._counts = {each for each in entry.dummies if _counts(each, entry)}

    def new(self, state: Call) -> Call | None:
        call, is_tame = dict(state), self.random.random() < 0.5
        for name, dummy in self.parameters.items():
            if dummy.is_procedure:
                call[name] = self._routine(dummy)
            elif dummy.dimensions or dummy in self.package.passing.cells:
                call[name] = np.zeros(0, self._type(dummy))
            elif dummy in self._counts:
                call[name] = self.random.choice([_EXTENT, self.random.randint(1, _EXTENT)])
            else:
                call[name] = plain_value(self._drawn(np.zeros((), self._type(dummy)), is_tame))
        return self.fitted(call)

    def varied(self, call: Call) -> Call | None:
        call, pick = dict(call), self.random
        for name in pick.choices(self.names, k=pick.choice([1, 1, 2, 4])) if self.names else ():
            dummy, way = self.parameters.get(name), pick.random()
            if dummy and dummy.is_procedure:
                old, new = call[name].get("stand_in"), self._routine(dummy)
                objecting = {"stand_in": {**(old or {}), "objects_at": pick.randint(1, 20)}}
                call[name] = objecting if old and way < 0.6 else new
            elif (values := np.array(call[name], order="F")).size:
                row = values.reshape(-1, order="F")
                part = slice(None) if way < 0.4 else slice(n := pick.randrange(row.size), n + 1)
                row[part] = self._changed(row[part], dummy in self._counts or bool(values.ndim))
                call[name] = plain_value(values)
        return self.fitted(call)

    def places(self, call: Call) -> list[Place]:
        """An element of each number and each array of numbers, in no order."""
        rows = ((name, _numbers(np.array(call[name], order="F"))) for name in self.names)
        places = [(name, self._early(row.size)) for name, row in rows if row.size]
        return self.random.sample(places, len(places))

    def _early(self, size: int) -> int:
        """Of an array that is longer than it need be, it is mostly the start that is used."""
        return self.random.randrange(self.random.choice([size, min(size, _EXTENT)]))

    def moved(self, call: Call, place: Place, to: float) -> Call | None:
        row = _numbers(values := np.array(call[place[0]], order="F"))
        if not abs(to) < (1e6 if row.dtype.kind == "i" else np.finfo(row.dtype).max):
            return None
        row[place[1]] = round(to) if row.dtype.kind == "i" else to
        return self.fitted({**call, place[0]: plain_value(values)})

    def fitted(self, call: Call) -> Call | None:
        """With each array in the shape that the integers now declare, if they declare one."""
        known = {e: call[name] for name, e in self.parameters.items() if type(call[name]) is int}
        for name, dummy in self.parameters.items():
            if not isinstance(old := call[name], np.ndarray):
                continue
            shape = self._shape(dummy, known, old)
            if min(shape) < 1 or math.prod(shape) > max(_MOST_ELEMENTS, old.size):
                return None
            if shape != old.shape:
                more = self._drawn(np.zeros(max(math.prod(shape) - old.size, 0), old.dtype), True)
                elements = np.concatenate([old.ravel("F"), more])[: math.prod(shape)]
                call[name] = elements.reshape(shape, order="F")
        return call

    def _shape(self, dummy: Symbol, known: dict[Symbol, int], old: Any) -> tuple[int, ...]:
        shape: list[int] = []
        for n, each in enumerate(dummy.dimensions):
            low, high = folded(each.first, known) if each.first else 1, folded(each.last, known)
            is_open = n == len(dummy.dimensions) - 1 and (not each.last or folded(each.last) == 1)
            if low is not None and high is not None and not is_open:
                shape.append(high - low + 1)
            elif old.size and old.ndim == len(dummy.dimensions):
                shape.append(old.shape[n])
            elif is_open:
                shape.append(max((old.size or _ELEMENTS) // max(math.prod(shape), 1), _EXTENT))
            else:
                shape.append(_EXTENT)
        is_flat = dummy in self.package.passing.flat or not shape
        return (math.prod(shape) * (min(shape, default=1) > 0),) if is_flat else tuple(shape)

    def _type(self, dummy: Symbol) -> str:
        return NUMPY.get(self.package.kind(dummy.type)) or f"U{dummy.type.size or 1}"

    def _routine(self, dummy: Symbol) -> Any:
        if own := [each for each in dummy.candidates if each in self.modules.functions]:
            return {"routine": self.package.functions[self.random.choice(own)]}
        calls = (call for each in callees_first([self.entry.routine]) for call in each.calls)
        keys = [(e.symbol.name, len(e.arguments)) for e in calls if is_unknown_subroutine(e)]
        key = min(keys, key=lambda each: each[0] != dummy.name, default=None)
        is_function = any(
            e.symbol is dummy and e.type is not t.UNTYPED for e in self.entry.routine.calls
        )
        returns = sorted(self.package.passing.handed_back[key]) if key and not is_function else None
        bend = self.random.choice([0, 0.1, 1, 5])
        return {"stand_in": {"returns": returns, "bend": bend, "objects_at": 0}}

    # Values

    def _changed(self, old: Any, is_small: bool) -> Any:
        way, pick = self.random.random(), self.random
        if old.dtype.kind in "if" and way < 0.5 and not np.any(old % 1):
            return old + pick.choice([-1, 1, 1, 2])
        if old.dtype.kind not in "fc" or way < 0.3:
            return self._drawn(old, is_small)
        if way < 0.6:  # so that no term is hidden by a zero, or by another just like it
            return (
                old * np.array([pick.uniform(0.8, 1.2) for _ in old]) + (old == 0) * pick.random()
            )
        return old * pick.choice(
            [-1, 0, *[math.exp(pick.gauss(0, e)) for e in (0.3, 1, 1, 3, 9, 50)]]
        )

    def _drawn(self, like: Any, is_tame: bool) -> Any:
        """Tame reals are alike in size, so that each term of a sum still shows in it."""
        pick, kind = self.random, like.dtype.kind
        low = pick.choice([0.1, -3])

        def one() -> Any:
            if kind in "bU":
                return (
                    pick.random() < 0.5
                    if kind == "b"
                    else pick.choice(_LETTERS).ljust(like.itemsize // 4)
                )
            if kind == "i":
                return pick.randint(*(1, _EXTENT) if is_tame else pick.choice([(-1, 3), (0, 50)]))
            wild = [
                pick.uniform(-30, 30),
                pick.uniform(0, 200),
                pick.randint(1, 120),
                10 ** pick.uniform(-9, 3),
            ]
            return (
                pick.uniform(low, 3) if is_tame else pick.choice([*wild, pick.randint(-2, 4) / 2])
            )

        values = [complex(one(), one()) if kind == "c" else one() for _ in range(like.size)]
        return np.array(values, like.dtype).reshape(like.shape)


def plain_value(values: Any) -> Any:
    """A scalar is Python's own, unless it is a single."""
    return values if values.ndim else values[()] if values.dtype.char in "fF" else values.item()


def number_at(call: Call, place: Place) -> Any:
    return _numbers(np.array(call[place[0]], order="F"))[place[1]].item()


def _numbers(values: Any) -> Any:
    row = values.reshape(-1, order="F")
    return row.view(row.real.dtype) if row.dtype.kind in "ifc" else np.zeros(0)


def _counts(dummy: Symbol, entry: Entry, depth: int = 3) -> bool:
    routine = entry.routine
    bounds = [e.last for each in entry.dummies for e in each.dimensions]
    bounds += [each.values for each in walk(routine.body) if isinstance(each, t.For)]
    if dummy.type.base != "INTEGER":
        return False
    return dummy in _variables(bounds) or any(
        depth and variable_of(argument) is dummy and _counts(other, call.targets[0], depth - 1)
        for call in routine.calls
        for _, argument, other in pairings_of(call)
    )


def _variables(values: Iterable[t.Expression | None]) -> set[Symbol | None]:
    return set(map(variable_of, parts_of(values)))
