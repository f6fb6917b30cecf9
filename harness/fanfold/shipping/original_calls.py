"""Making a chosen call on the original, in a chosen state, and taking it down as a test case."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .. import machines
from ..calling.binding import nested
from ..calling.library import Library, Result
from ..calling.values import result, scalar
from ..common.errors import InputError
from ..compiler.loading import Source
from ..compiler.plain.plain_modules import Modules
from ..compiler.python.interfaces import Dummy
from ..compiler.typed import nodes as t
from ..compiler.typed.program import PRESENT, Entry, Routine, Symbol
from ..locating.probes import mark_calls, told, with_probe
from ..machines.kernel.complex import Complex
from ..runtime.fortran.arrays import Array
from ..runtime.fortran.fortran_run import RUN_SETTINGS
from ..runtime.fortran.storage import Storage
from ..runtime.fortran.types import INTEGER
from ..runtime.jobs.notices import noting_faults
from ..runtime.jobs.settings import Settings
from .call_outcomes import Outcome
from .made_up_calls import Call
from .package_trials import Trial
from .recorded_cases import NUMPY, Case, returned_by
from .replaying import StandIn

_STEPS = "1000000"


class OriginalCalls(Library):
    """Each routine lends its state to a probe as it is entered, so that it can be set and read."""

    def __init__(self, source: Source, machine: str, modules: Modules) -> None:
        self._modules, self._stores = modules, modules.package.stores
        self._new: Any = getattr(Trial(modules, 0).routines, "State", dict)()
        self._lent: list[Symbol] = []
        self._views: dict[Symbol, Array] = {}
        self._first: dict[Storage, list[Any]] = {}  # the cells of each, before any call
        self._wanted: Call = {}
        self._left: dict[str, Any] = {}  # in each argument that the last call could change
        self.stops: dict[str, str] = {}  # why it last could not call each routine
        self._stand_ins: list[StandIn] = []
        probed = with_probe(machines.machine(machine), self)
        settings = Settings(RUN_SETTINGS, {"steps": _STEPS})
        super().__init__(replace(source, rewrite=self._mark), probed, settings)

    def case_of(self, entry: Entry, call: Call, ported: Outcome) -> Case | None:
        """None, if the original stops. The port's outcome only says where else to look."""
        parameters = self._modules.functions[entry].parameters
        if entry.name not in self._interface.routines:
            return None
        try:
            with noting_faults([]):  # of reading its state, which no user needs to see
                done = self._made(entry, call)
                left = dict(zip(call, ported.left, strict=True))
                results = [*self._results(entry, done), *self._changes(call, left)]
        except (machines.Stop, InputError, ValueError, TypeError) as cause:
            self.stops[entry.name] = str(cause)
            return None
        theirs = iter(self._stand_ins)
        for place, name in enumerate(parameters):
            if isinstance(left[name], StandIn):
                integers = next(theirs).integers
                if len(integers) != len(left[name].integers):  # its arrays cannot be told apart
                    return None
                results.append({"argument": place, **_item(name.upper(), np.array(integers, int))})
        given = [_item(symbol.name, call[name]) for name, symbol in parameters.items()]
        case: Case = {"routine": self._modules.package.functions[entry], "arguments": given}
        if entry.routine in self._modules.package.stateful:
            fields = (name[1:] for name in call if name not in parameters)
            parts = ((e, call[f".{e}"], call[f".{e}"] != getattr(self._new, e)) for e in fields)
            case["state"] = [_field(*each) for each in parts if np.any(each[2])]
        return case | {"results": results} if results else None

    def _made(self, entry: Entry, call: Call) -> Result:
        parameters = self._modules.functions[entry].parameters
        given = {symbol: call[name] for name, symbol in parameters.items()}
        given |= {e: given[e][0] for e in given if e in self._modules.package.passing.cells}
        given |= {e: given[e].copy for e in given if e.is_procedure}  # a library takes a callable
        flags = {each.name: given[each] for each in given if each.name.endswith(PRESENT)}
        absent = {name.removesuffix(PRESENT) for name, is_given in flags.items() if not is_given}
        routine = self._interface.routines[entry.name]
        arguments = {
            each.name: given.get(symbol)
            for each, symbol in zip(routine.dummies, entry.dummies, strict=True)
            if not (each.is_outcome or each.name in flags or each.name.split("%")[0] in absent)
        }
        self._wanted, count = call, -1
        while count != len(self._views):  # again, if it met state that could not be set before
            count, self._stand_ins, self._left = len(self._views), [], {}
            for storage, cells in self._first.items():
                storage.cells[: len(cells)] = cells
            for symbol in self._views:
                self._set(symbol)
            done = self._call(routine, **nested(arguments))
        return replace(
            done, changed={k: e for k, e in self._left.items() if k.split("%")[0] not in absent}
        )

    def _new_value(self, dummy: Dummy, held: Any) -> Any:
        """A `Result` gathers them by derived type, and the port has one for each dummy."""
        self._left[dummy.name] = value = super()._new_value(dummy, held)
        return value

    def _results(self, entry: Entry, done: Result) -> Iterator[Case]:
        passing = self._modules.package.passing
        for place, symbol in enumerate(returned_by(entry, passing)):
            is_value = symbol is None or symbol is entry.result
            value = done.changed.get(symbol.name) if symbol and not is_value else done.value
            if value is not None:
                yield {
                    "returned": place,
                    **self._taken(symbol or Symbol("RETURN", type=INTEGER), value),
                }
        for place, symbol in enumerate(self._modules.functions[entry].parameters.values()):
            if (
                symbol.name in done.changed
                and symbol in passing.changed
                and not passing.is_returned(symbol)
            ):
                yield {"argument": place, **self._taken(symbol, done.changed[symbol.name])}

    def _taken(self, symbol: Symbol, values: Any) -> Case:
        grid = np.array(_plain(values), object)
        unset = [n for n, each in enumerate(grid.ravel("F")) if each is None]
        type = NUMPY.get(self._modules.package.kind(symbol.type), "U")
        item = _item(symbol.name, np.where(np.equal(grid, np.array(None)), 0, grid).astype(type))
        return item | ({"unset": unset} if unset else {})

    # The state

    def _mark(self, routines: Sequence[Routine]) -> None:
        ported = {each.name: each for each in self._modules.package.routines}
        for routine in (e for e in routines if e.kind == "procedure" and e.name in ported):
            probes = []
            for key, symbol in ported[routine.name].symbols.items():
                store = self._stores.of.get(symbol)
                if store and store.home == "state" and key in routine.symbols:
                    probes.append((len(self._lent), routine.symbols[key]))
                    self._lent.append(symbol)

            def lending(_: Entry, probes: list[tuple[int, Symbol]] = probes) -> list[t.Statement]:
                return [told("lend", n, t.Address(t.reference(e), changes=True)) for n, e in probes]

            mark_calls(routine, lending, lambda _: [])

    def lend(self, number: int, view: Array) -> None:
        if (symbol := self._lent[number]) not in self._views:
            self._first.setdefault(view.storage, list(view.storage.cells))
            self._views[symbol] = view
            self._set(symbol)

    def _part(self, symbol: Symbol) -> tuple[str, slice]:
        store = self._stores.of[symbol]
        start = (symbol.address - store.start) // store.unit
        return f".{store.name}", slice(start, start + symbol.count)

    def _held(self, view: Array) -> list[Any]:
        return [_plain(result(self._fortran, each)) for each in view]

    def _set(self, symbol: Symbol) -> None:
        view, (name, part) = self._views[symbol], self._part(symbol)
        if name in self._wanted:
            wanted = np.ravel(self._wanted[name], "F")[part].tolist()
            for n, (old, new) in enumerate(zip(self._held(view), wanted, strict=True)):
                if old != new:
                    view.fill(scalar(self._fortran, view.name, view.type, new), after=n)

    def _changes(self, call: Call, left: Call) -> Iterator[Case]:
        """What the original or the port has changed of the state, as the original has it."""
        after = {name: np.array(call[name], order="F") for name in call if name[0] == "."}
        for symbol, view in self._views.items():
            name, part = self._part(symbol)
            if name in after:
                after[name].reshape(-1, order="F")[part] = self._held(view)
        for name, values in after.items():
            if np.any(is_changed := (values != call[name]) | (left[name] != call[name])):
                yield _field(name[1:], values, is_changed)

    # Routines as arguments

    def _callback(self, dummy: Dummy, function: Any) -> Callable[..., Any]:
        function = function()  # see `_made`
        if "routine" in function:
            names = self._modules.package.functions
            name = next(each.name for each in names if names[each] == function["routine"])
            return self._module[self._interface.routines[name].function]  # type: ignore[no-any-return]
        self._stand_ins.append(stand_in := StandIn(**function["stand_in"]))

        def call(_: object, *views: Any) -> Any:
            given = [self._for_python(each) for each in views]
            gives = stand_in(*given)
            if stand_in.returns is None:
                return scalar(self._fortran, dummy.name, dummy.type, gives)
            back = dict(
                zip(stand_in.returns, gives if isinstance(gives, tuple) else [gives], strict=True)
            )
            for n, view in enumerate(views):
                if n in back or np.ndim(given[n]):
                    values = np.ravel(back.get(n, given[n]), "F")
                    view.fill(*(scalar(self._fortran, view.name, view.type, e) for e in values))
            return None

        return call

    def _for_python(self, view: Any) -> Any:
        if not isinstance(view, Array):
            return _plain(view)
        type = NUMPY.get(self._modules.package.kind(view.type), "U")
        values = np.array([each or 0 for each in self._held(view)], type)
        return values.reshape([b - a + 1 for a, b in view.bounds], order="F")[()]


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_plain, value))
    if isinstance(value, Complex):
        return complex(float(value.real), float(value.imag))
    return float(value) if isinstance(value, machines.Number) else value


def _item(name: str, value: Any) -> Case:
    if isinstance(value, dict):
        return value
    row = np.ravel(value, "F")
    values = (row.view(row.real.dtype) if row.dtype.kind == "c" else row).tolist()
    type = row.dtype.str[1:] if row.dtype.kind == "U" else row.dtype.name
    return {"name": name, "type": type, "shape": list(np.shape(value)), "values": values}


def _field(name: str, value: Any, is_wanted: Any) -> Case:
    """Of an array, only the run of elements that holds those that are wanted."""
    if not np.ndim(value):
        return {"field": name, **_item(name.upper(), value)}
    first, last = np.flatnonzero(np.ravel(is_wanted, "F"))[[0, -1]].tolist()
    return {
        "field": name,
        "start": first,
        **_item(name.upper(), np.ravel(value, "F")[first : last + 1]),
    }
