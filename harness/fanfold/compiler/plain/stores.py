"""Where each variable is kept: in its function, in the state, or in a constant of the module.

Variables that COMMON or EQUIVALENCE lay over one another share a store. All others have their
own, whatever block they were declared in.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ...runtime.fortran.types import Type
from ..typed import nodes as t
from ..typed.folding import folded
from ..typed.program import Initial, Routine, Symbol, TypedProgram
from ..typed.traversal import parts_of, walk
from .passing import Passing
from .refusal import NotPlain, refusing_at

BYTE = Type("BYTE", 1)


@dataclass(eq=False)
class Store:
    owner: str  # the block, or the routine
    members: list[Symbol]
    type: Type
    count: int | None  # None for a scalar
    home: str = "local"  # or state, or constant
    start: int = 0  # its address in its area
    unit: int = 1  # the size of an element, as addresses count
    name: str = ""
    initials: list[tuple[int, Initial]] = field(default_factory=list)  # by address in the store
    why: str = ""  # it has a general form

    @property
    def is_mixed(self) -> bool:
        return any(each.type != self.type for each in self.members)


class Stores:
    def __init__(self, program: TypedProgram, passing: Passing, careful: bool) -> None:
        self.program, self.passing, self.careful = program, passing, careful
        self.of: dict[Symbol, Store] = {}
        self._owners = {e: each for each in passing.routines for e in each.symbols.values()}
        self._blocks: dict[object, list[Symbol]] = defaultdict(list)
        for symbol, routine in self._owners.items():
            if symbol.role != "variable" or symbol.is_dummy or symbol.is_procedure:
                continue
            if symbol.is_deferred:
                owner = symbol.module or routine.name
                self.of |= (
                    {symbol: Store(owner, [symbol], symbol.type, None)} if symbol.is_used else {}
                )
            elif symbol.area and symbol.is_used and routine.kind != "data":
                self._blocks[_block(symbol)].append(symbol)
            elif not symbol.area and (symbol.is_used or symbol.is_result):
                self._add([symbol])
        for members in self._blocks.values():
            for cluster in self._clusters(members):
                with refusing_at(cluster[-1].origin):
                    self._add(cluster)
        for initial in (each for routine in program.routines for each in routine.initials):
            with refusing_at(initial.origin):
                self._give(initial)
        self.all = list(dict.fromkeys(self.of.values()))
        for store in self.all:
            store.home = self._home(store)

    @property
    def fits_a_record(self) -> bool:
        """Whether the state does, which is how Numba takes it."""
        return not any(each.home == "state" and each.members[0].is_deferred for each in self.all)

    def end_of(self, symbol: Symbol) -> int:
        """An array of one element was the usual name for the rest of a block."""
        if symbol.area and symbol.dimensions and symbol.count == 1:
            return max(each.address + each.size for each in self._blocks[_block(symbol)])
        return symbol.address + symbol.size

    def _clusters(self, members: list[Symbol]) -> list[list[Symbol]]:
        if self.careful and len({each.type for each in members}) == 1:
            return [sorted(members, key=lambda each: each.address)]  # a subscript may run on
        clusters, end = list[list[Symbol]](), 0
        for symbol in sorted(members, key=lambda each: each.address):
            if not clusters or symbol.address >= end:
                clusters.append([])
            clusters[-1].append(symbol)
            end = max(end, self.end_of(symbol))
        return clusters

    def _add(self, members: list[Symbol]) -> None:
        first, dialect = members[0], self.program.dialect
        types = {each.type for each in members}
        unit = dialect.size_of(first.type) or 1
        area = first.area
        owner = (
            (area.name.rstrip(".") or "blank")
            if area and area.is_common
            else self._owners[first].name
        )
        store = Store(owner, members, first.type, None, start=first.address, unit=unit)
        size = max(map(self.end_of, members)) - first.address if area else first.count * unit
        if len(types) > 1 or any((each.address - first.address) % unit for each in members):
            self._mix(store, types)
        elif cell := next((each for each in members if each in self.passing.cells), None):
            store.why = f"an array of one element, since {self.passing.cells[cell]}" * (
                size == unit
            )
            store.count = 1
        if store.count or store.why or size > unit or any(each.dimensions for each in members):
            store.count = -(-size // store.unit)
        if first.dimensions and not first.bounds and self.program.language == "fortran":
            with refusing_at(first.origin):
                raise NotPlain(f"a local array such as {first.name}, whose size is not constant")
        self.of |= dict.fromkeys(members, store)

    def _mix(self, store: Store, types: set[Type]) -> None:
        """Types that lie over one another. Only if their bits can matter do they keep those."""
        dialect = self.program.dialect
        names = ", ".join(dict.fromkeys(each.name for each in store.members))
        if any(each.base == "CHARACTER" for each in types):
            raise NotPlain(f"texts that share storage with other lengths or types ({names})")
        parts = {each.part if each.base == "COMPLEX" else each for each in types}
        part = min(parts, key=lambda each: each.size)
        unit = dialect.size_of(part)
        is_aligned = not any((each.address - store.start) % unit for each in store.members)
        if parts == {part} and part.base == "REAL" and is_aligned:
            store.type, store.unit = part, unit
            store.why = f"one array, since {names} share it"
        elif dialect.word_bits == 32 and dialect.little_endian:
            store.type, store.unit = BYTE, 1
            store.why = f"bytes, since {names} share it across types. Each keeps its own size"
        else:
            raise NotPlain(f"storage that several types share ({names}) in this dialect")

    def _give(self, initial: Initial) -> None:
        symbol, size = initial.target.symbol, self.program.dialect.size_of(initial.target.type)
        if initial.target.substring:
            raise NotPlain("DATA for a part of a text")
        start = symbol.address + initial.position * size
        end = start + initial.count * size
        sharers = self._blocks.get(_block(symbol), []) if symbol.area else [symbol]
        for store in dict.fromkeys(self.of[each] for each in sharers if each in self.of):
            low = max(start, store.start)
            high = min(end, store.start + (store.count or 1) * store.unit)
            if low >= high:
                continue
            if (low - start) % size or not (store.is_mixed or store.type == symbol.type):
                raise NotPlain(f"DATA for {symbol.name}, which is used as another type")
            count = max((high - low) // size, 1)
            part = Initial(initial.target, 0, count, initial.value, initial.origin, initial.comment)
            store.initials.append((low - store.start, part))

    def _home(self, store: Store) -> str:
        members, routine = store.members, self._owners[store.members[0]]
        if self.program.language == "basic":
            return "state" if members[0].statics or members[0].dimensions else "local"
        is_fixed = store.initials and not self.passing.changed.intersection(members)
        if members[0].in_common or store.is_mixed:
            return "state"
        if is_fixed:
            return "constant" if store.count else "local"
        if routine.is_main or members[0].is_result or members[0].is_temporary:
            return "local"
        return "state" if store.initials or any(map(self._lasts, members)) else "local"

    def _lasts(self, symbol: Symbol) -> bool:
        """Whether a call may use what an earlier one left."""
        if not symbol.statics or symbol.is_deferred:
            return bool(symbol.statics)
        if symbol.is_read_first or (symbol.is_saved and (symbol.is_shared or symbol.dimensions)):
            return True
        if not symbol.dimensions:
            return self.careful and symbol.is_shared
        # It counts as set once any element is, which says little if a variable picks the element.
        stored = (
            e for each in _assignments(self._owners[symbol]) for e in each if e.symbol is symbol
        )
        return self.careful or not all(_is_regular(n) for each in stored for n in each.subscripts)

    def stems(self, home: str) -> Iterator[tuple[Store, str]]:
        """The stores of one home, each under its own name, or its owner's too if that is shared."""
        stores = [each for each in self.all if each.home == home]
        names = {each: max(each.members, key=lambda e: e.size).name for each in stores}
        counts = Counter(names.values())
        for store, name in names.items():
            is_own = home == "constant" or counts[name] > 1
            yield store, f"{store.owner}_{name}" if is_own else name


def _block(symbol: Symbol) -> object:
    assert symbol.area
    return symbol.area.name if symbol.area.is_common else symbol.area


def _assignments(routine: Routine) -> Iterator[Sequence[t.Reference]]:
    return (each.targets for each in walk(routine.body) if isinstance(each, t.Assign))


def _is_regular(subscript: t.Expression) -> bool:
    variables = [e for e in parts_of([subscript]) if isinstance(e, t.Reference)]
    return folded(subscript) is not None or any(e.loop or e.symbol.is_hidden for e in variables)
