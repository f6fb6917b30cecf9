"""The arguments, the state and the results of chosen calls, taken in a second run."""

import math
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from ..common.errors import InputError
from ..compiler.typed import nodes as t
from ..compiler.typed.folding import folded
from ..compiler.typed.program import Entry, Routine, Symbol, TypedProgram
from ..locating.probes import Site, Statements, mark_calls, told
from ..locating.trying.edits import references_in
from ..machines import Number, Stop
from ..machines.kernel.complex import Complex
from ..runtime.fortran.arrays import Array
from ..runtime.fortran.standins import Stale, StaleInteger, StandIn, Unset, UnsetInteger
from .call_file import UNSET, Item

_MOST_ELEMENTS = 1_000_000


class Slot(NamedTuple):
    """A variable that a routine shows when it is entered."""

    name: str
    key: object  # the same for each routine that declares a place in COMMON alike
    role: str  # argument, result, state or routine
    is_changed: bool
    is_open: bool = False  # a dummy A(1) or A(*), which reaches to the end of what it is given
    starts_unset: bool = False  # a result, which only its probe makes outlast a call


def _slot(symbol: Symbol, routine: Routine) -> Slot | None:
    """For a variable of a translation with no probes, which has been through the passes."""
    if symbol.area and symbol.in_common:
        key = symbol.area.name, symbol.address, symbol.size, symbol.type
        return (
            Slot(f"/{symbol.area.name}/{symbol.name}", key, "state", True)
            if symbol.is_used
            else None
        )
    is_kept = symbol.is_saved or symbol.is_read_first
    if is_kept and symbol.is_changed and not (symbol.is_dummy or symbol.is_result):
        return Slot(name := f"{routine.name}.{symbol.name}", name, "state", True)
    return None


class Layout:
    """What each entry shows, and what state each statement reads and sets."""

    def __init__(self, plain: TypedProgram) -> None:
        self._plain = {
            e.name: e for r in reversed(plain.routines) for e in r.entries if not r.is_main
        }
        self.slots: dict[str, list[Slot]] = {}
        self.effects: dict[int, tuple[list[object], list[object]]] = {}

    def mark(self, routines: Sequence[Routine], sites: Mapping[int, Site]) -> None:
        states: dict[Symbol, Slot] = {}
        for routine in (each for each in routines if each.kind == "procedure"):
            plain = self._plain[routine.name].routine
            variables = (each for each in plain.symbols.values() if each.role == "variable")
            own = {routine.symbols[e.name]: slot for e in variables if (slot := _slot(e, plain))}
            states |= own
            entering = partial(self._entering, own)
            mark_calls(routine, entering, lambda way: [told("leave", *filter(None, [way]))])
        for place, site in sites.items():
            assert site.statement
            targets = site.statement.targets if isinstance(site.statement, t.Assign) else []
            named = [each for each in references_in(site.statement) if each.symbol in states]
            reads = [
                states[each.symbol].key for each in named if each not in targets or each.subscripts
            ]
            self.effects[place] = (
                reads,
                [states[each.symbol].key for each in named if each in targets],
            )

    def _entering(self, state: dict[Symbol, Slot], entry: Entry) -> Statements:
        slots = dict(self._own(entry)) | state
        self.slots[entry.name] = list(slots.values())
        lent = (
            t.NOTHING if slot.role == "routine" else t.Address(t.reference(symbol))
            for symbol, slot in slots.items()
        )
        return [told("enter", t.string(entry.name), *lent)]

    def _own(self, entry: Entry) -> Iterator[tuple[Symbol, Slot]]:
        for dummy, plain in zip(entry.dummies, self._plain[entry.name].dummies, strict=True):
            role = "routine" if plain.is_procedure else "argument"
            is_open = any(e.last is None or folded(e.last) == 1 for e in dummy.dimensions[-1:])
            yield dummy, Slot(dummy.name, dummy, role, plain.is_changed, is_open)
        if entry.result:
            plain_result = self._plain[entry.name].result or entry.result
            is_new = bool(entry.result.type.size) and not plain_result.statics
            yield entry.result, Slot(entry.name, entry.result, "result", True, starts_unset=is_new)


@dataclass
class _Call:
    name: str
    depth: int
    before: dict[object, tuple[Slot, Array, Item]] = field(default_factory=dict)
    read: set[object] = field(default_factory=set)
    assigned: set[object] = field(default_factory=set)

    def items(self) -> Iterator[Item]:
        """State that the call does not touch is left out."""
        for key, (slot, _, item) in self.before.items():
            if slot.role in ("argument", "routine") or key in self.read:
                yield item
        for key, (slot, view, old) in sorted(
            self.before.items(), key=lambda it: it[1][0].role != "result"
        ):
            if slot.role != "routine" and slot.is_changed:
                new = _item("result" if slot.role == "result" else "out", slot.name, view)
                if slot.role != "state" or key in self.assigned or new.words != old.words:
                    yield new


class Capture:
    def __init__(self, layout: Layout, chosen: Set[int]) -> None:
        self._layout, self._chosen = layout, chosen
        self.calls: list[tuple[str, list[Item]]] = []
        self._open: list[_Call] = []
        self._count = self._depth = 0

    def reach(self, point: int) -> None:
        pass

    def arrive(self, _: int, place: int) -> None:
        reads, sets = self._layout.effects[place]
        for call in self._open:
            call.read.update(key for key in reads if key not in call.assigned or key in call.read)
            call.assigned.update(sets)

    def enter(self, name: str, *views: Array) -> None:
        self._count, self._depth = self._count + 1, self._depth + 1
        if self._count in self._chosen:
            self._open.append(_Call(name, self._depth))
        for call in self._open:
            for slot, view in zip(self._layout.slots[name], views, strict=True):
                if slot.key not in call.before and (
                    slot.role == "state" or call.depth == self._depth
                ):
                    if slot.role == "routine":
                        call.before[slot.key] = (
                            slot,
                            view,
                            Item("in", slot.name, "routine", (), (UNSET,)),
                        )
                    else:
                        if slot.starts_unset:
                            view.fill(view.storage.codec.unset(slot.name, view.type))
                        whole = _whole(view) if slot.is_open else view
                        call.before[slot.key] = slot, whole, _item("in", slot.name, whole)

    def leave(self, way: int = 0) -> None:
        if self._open and self._open[-1].depth == self._depth:
            call = self._open.pop()
            taken = [Item("result", "RETURN", "integer4", (), (str(int(way)),))] * bool(way)
            self.calls.append((call.name, [*call.items(), *taken]))
        self._depth -= 1


def _whole(view: Array) -> Array:
    *others, (low, _) = view.bounds
    column = math.prod(b - a + 1 for a, b in others) * view.storage.codec.size_of(view.type)
    count = max((view.storage.size - view.address) // max(column, 1), 1)
    return view.view(view.name, view.type, *others, (low, low + count - 1))


def _item(role: str, name: str, view: Array) -> Item:
    if view.size > _MOST_ELEMENTS:
        raise InputError(
            f"{name} has over {_MOST_ELEMENTS:,} elements; name other routines with --routine"
        )
    shape = tuple(max(high - low + 1, 0) for low, high in view.bounds)
    width, words = 2 if view.type.base == "COMPLEX" else 1, list[str]()
    for subscripts in view.subscripts():
        try:
            value = view[subscripts[0] if len(subscripts) == 1 else subscripts]
        except (Stop, IndexError):  # it is declared larger than what it is given
            value = None
        parts = (value.real, value.imag) if type(value) is Complex else (value,) * width
        words += map(_word, parts)
    return Item(role, name, f"{view.type.base.lower()}{view.type.size}", shape, tuple(words))


def _word(value: Any) -> str:
    """Exactly: the shortest numeral that reads back as that double, or else every digit."""
    if isinstance(value, Stale | StaleInteger):
        value = value.value
    if value is None or isinstance(value, Unset | UnsetInteger):
        return UNSET
    if isinstance(value, StandIn):
        value = value.resolved()
    if isinstance(value, Number):
        exact = value.decimal()
        near = float(exact)
        return (
            repr(near)
            if not exact.is_finite() or (math.isfinite(near) and near == exact)
            else str(exact)
        )
    return value.encode().hex() or UNSET if isinstance(value, str) else str(int(value))
