"""Calls that `record` takes down from the original, as test cases of the plain functions."""

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from ..compiler.plain.package import Package
from ..compiler.plain.passing import Passing
from ..compiler.plain.plain_modules import Modules
from ..compiler.plain.stores import BYTE
from ..compiler.typed.program import Entry, Symbol
from ..recording.call_file import UNSET, CallFile, Item
from ..recording.replay import value_of
from .replaying import array_of

Case = dict[str, Any]

NUMPY = {"int": "int64", "bool": "bool", "float": "float64", "complex": "complex128"}
NUMPY |= {"single": "float32", "single_complex": "complex64"}


class _NoPlace(Exception):
    """The record names something that the port cannot be given."""


def cases_of(record: CallFile, modules: Modules, fresh: Any) -> Iterator[Case]:
    """`fresh` is a new state. What a call found unchanged in it is left out of the case."""
    for entry in modules.functions:
        if entry.name == record.routine and entry.routine.kind == "procedure":
            for items in record.calls:
                try:
                    if (case := _case(entry, items, modules, fresh))["results"]:
                        yield case
                except _NoPlace:
                    continue
            return


def _case(entry: Entry, items: list[Item], modules: Modules, fresh: Any) -> Case:
    function, passing = modules.functions[entry], modules.package.passing
    inputs = {each.name: each for each in items if each.role == "in"}
    taken = list(function.parameters.values())
    case: Case = {"routine": function.node.name}
    case["arguments"] = [_argument(each, inputs[each.name], modules) for each in taken]
    if entry.routine in modules.package.stateful:
        state = (_of_state(each, entry, modules) for each in _set(inputs.values()) if each.is_state)
        case["state"] = [each for each in state if each and not _is_as_new(each, fresh)]
    returned = returned_by(entry, passing)
    dummies, results = {each.name: each for each in entry.dummies}, list[Case | None]()
    for item in _set(each for each in items if each.role != "in"):
        symbol = entry.result if item.role == "result" else dummies.get(item.name)
        if item.is_state:
            results.append(_of_state(item, entry, modules) if "state" in case else None)
        elif symbol is None:
            results.append({"returned": 0, **_values(item, "int64")})
        elif symbol in returned:
            results.append({"returned": returned.index(symbol), **_typed(item, symbol, modules)})
        elif symbol in taken and symbol in passing.changed:
            results.append({"argument": taken.index(symbol), **_typed(item, symbol, modules)})
    case["results"] = list(filter(None, results))
    return case


def returned_by(entry: Entry, passing: Passing) -> list[Symbol | None]:
    """None stands for the number of an alternate return."""
    first = [entry.result] if entry.result else [None] * entry.routine.has_alternate_returns
    return [*first, *filter(passing.is_returned, entry.dummies)]


def _set(items: Iterable[Item]) -> list[Item]:
    return [each for each in items if set(each.words) - {UNSET}]


def _argument(dummy: Symbol, item: Item, modules: Modules) -> Case:
    passing = modules.package.passing
    if dummy.is_procedure:
        if len(dummy.candidates) != 1 or dummy.candidates[0] not in modules.functions:
            raise _NoPlace
        return {"routine": modules.functions[dummy.candidates[0]].node.name}
    given = _typed(item, dummy, modules)
    if dummy in passing.flat or dummy in passing.cells:
        given["shape"] = [math.prod(item.shape)]
    given.pop("unset", None)
    return given


@lru_cache(maxsize=1)
def _by_name(package: Package) -> dict[str, list[Symbol]]:
    """Variables as a record names them: /BLOCK/X, or ROUTINE.X."""
    found: dict[str, list[Symbol]] = {}
    for routine in package.routines:
        for symbol in filter(package.stores.of.__contains__, routine.symbols.values()):
            block = f"/{symbol.area.name}/" if symbol.area and symbol.in_common else ""
            found.setdefault((block or f"{routine.name}.") + symbol.name, []).append(symbol)
    return found


def _of_state(item: Item, entry: Entry, modules: Modules) -> Case | None:
    """None, if the port has no need to keep it."""
    package, size = modules.package, math.prod(item.shape)
    alike = [each for each in _by_name(package).get(item.name, ()) if each.count == size]
    own = [each for each in alike if entry.routine.symbols.get(each.name) is each]
    found = {(package.stores.of[each], each.address): each for each in own or alike}
    if len(found) > 1:
        raise _NoPlace
    for symbol in found.values():
        if (store := package.stores.of[symbol]).home != "state":
            return None
        start = {"start": (symbol.address - store.start) // store.unit} if store.count else {}
        given = {"field": store.name, **start, **_typed(item, symbol, modules)}
        if store.type is BYTE:
            base = {"LOGICAL": "int", "REAL": "float"}.get(symbol.type.base, symbol.type.base)
            given["type"] = f"{base.lower().removesuffix('eger')}{8 * symbol.type.size}"
        return given
    return None


def _is_as_new(item: Case, fresh: Any) -> bool:
    held, wanted = np.ravel(getattr(fresh, item["field"])), array_of(item).ravel("F")
    return bool(held[item.get("start", 0) :].tobytes()[: wanted.nbytes] == wanted.tobytes())


def _typed(item: Item, symbol: Symbol, modules: Modules) -> Case:
    if symbol.type.base == "CHARACTER":
        return _values(item, f"U{max(len(each) // 2 for each in (*item.words, '20'))}")
    return _values(item, NUMPY[modules.package.kind(symbol.type)])


def _values(item: Item, type: str) -> Case:
    width = 2 if type.startswith("complex") else 1
    blank = "20" if type.startswith("U") else "0"
    words = tuple(blank if each == UNSET else each for each in item.words)
    values = np.ravel(value_of(item._replace(words=words)), "F")
    unset = sorted({n // width for n, each in enumerate(item.words) if each == UNSET})
    numbers = (values.view(float) if width == 2 else values).tolist()
    given = {"name": item.name, "type": type, "shape": list(item.shape), "values": numbers}
    return given | ({"unset": unset} if unset else {})
