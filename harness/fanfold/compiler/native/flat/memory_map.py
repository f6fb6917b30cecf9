"""Where each variable lies. Memory is a row of cells, each with 64 bits and a tag for their kind.

A variable is kept as the faithful Python keeps it, since each way has its own rules for what is
unset or out of bounds: as a plain value, in lists, in a storage, as a dummy's address, or
in the heap.
"""

from collections import defaultdict
from dataclasses import field, replace
from math import prod

from ....runtime.fortran.types import INTEGER, Type
from ...python.naming import ModuleNames
from ...python.scopes import has_storage, why_no_list
from ...typed import nodes as t
from ...typed.program import Area, Routine, Symbol, TypedProgram

# Tags. An OBJECT is in Python's keeping, and STALE is added to what an earlier call left.
UNSET, WHOLE, TRUTH, SINGLE, DOUBLE, SECOND_WORD, OBJECT = range(7)
STALE = 8
# The first cells: the passes that the code may yet make, those that it has made in open loops, and
# whether it has been well into a long counted one.
ALLOWANCE, OPEN_PASSES, PROGRESS, _FIRST_FREE = range(4)
# A dummy's cells: where it starts, where its storage starts and ends, and its caller's name for it.
# An allocatable's go on to say whether it is allocated, and then give its bounds.
AT, START, END, NAMING, ALLOCATED = range(5)
MOST_DIMS = 4  # of a BASIC array that the code can reach


def lasts(symbol: Symbol) -> bool:
    """From one call of its routine to the next."""
    return bool(symbol.statics or symbol.in_common) or symbol.role == "parameter"


def parts_in(type: Type) -> int:
    return 2 if type.base == "COMPLEX" else 1


@t.node
class Place:
    name: str
    type: Type
    cell: int


@t.node
class Plain(Place):
    """A value of any width in one cell, or a complex one in two."""


@t.node
class Listed(Place):
    """Plain values, with a spare place 0 in each dimension."""

    sizes: list[int]

    @property
    def count(self) -> int:
        return parts_in(self.type) * prod(size + 1 for size in self.sizes)

    @property
    def strides(self) -> list[int]:
        extents = [size + 1 for size in self.sizes]
        return [parts_in(self.type) * prod(extents[:n]) for n in range(len(extents))]


@t.node
class Stored(Place):
    """In the storage from `cell` to `end`, which has a cell for each word."""

    end: int
    address: int  # in characters
    bounds: list[tuple[int, int]]
    watch: int = 0  # a cell that is 1 while a load would give an earlier call's value


@t.node
class Lent(Place):
    """A dummy that is passed by address. An END of 0 says that Python holds the address."""

    is_viewed: bool  # it has its own name and type, and not its caller's
    bounds: list[tuple[t.Expression, t.Expression | None]]  # constants or plain variables
    shape: list[t.Reference] = field(default_factory=list)  # its argument's, if it assumes that


@t.node
class Floating(Lent):
    """One whose storage is in the heap: an allocatable, or one that each call has for itself."""

    first: Stored = field(kw_only=True)  # until it is allocated; a cell of 0 is fresh storage
    owner: Routine | None = field(kw_only=True)


@t.node
class Dimmed(Place):
    """A BASIC array. Its cells give its start, its rank, the lowest subscript, and its bounds."""


class MemoryMap:
    def __init__(self, program: TypedProgram, names: ModuleNames) -> None:
        self.dialect, self._names = program.dialect, names
        self._is_basic, self.size, self.needs_heap = program.language == "basic", _FIRST_FREE, False
        self.owner: Routine | None = None  # of the cells that are now given out, for each call
        self.frames: defaultdict[Routine, list[range]] = defaultdict(list)
        self.standing_for: dict[t.Expression, t.Reference] = {}  # variables that hold their values
        self.places: dict[Symbol, Place] = {}
        self.storages: dict[int, int] = {}  # the characters in each, by its first cell
        self.namings: dict[tuple[str, Type], int] = {}
        self.warned: dict[str, int] = {}  # for a name, a cell that is 1 once it was found stale
        self._hidden: dict[tuple[Routine, str, int], Place] = {}
        self._areas: dict[Area | str, int] = {}
        self._commons: dict[str, int] = {}
        for area in (a for each in program.routines for a in each.areas if a.is_common):
            self._commons[area.name] = max(self._commons.get(area.name, 0), area.size)

    def cells(self, count: int, lasting: bool = False) -> int:
        start, self.size = self.size, self.size + count
        if self.owner and not lasting:
            frame = self.frames[self.owner]
            is_joined = frame and frame[-1].stop == start
            frame.append(range(frame.pop().start if is_joined else start, self.size))
        return start

    def naming(self, name: str, type: Type) -> int:
        return self.namings.setdefault((name, type), len(self.namings))

    def add(self, symbol: Symbol, routine: Routine, floats: bool = False) -> Place:
        """`floats` is for storage that an earlier call may still be using."""
        self.owner = None if lasts(symbol) or routine.is_main else routine
        if symbol not in self.places:
            if symbol.is_hidden and not has_storage(symbol):  # those of one name are one variable
                key = routine, symbol.name, parts_in(symbol.type)
                self._hidden[key] = self._hidden.get(key) or self._made(symbol)
                self.places[symbol] = self._hidden[key]
            else:
                self.places[symbol] = self._made(symbol, floats)
        return self.places[symbol]

    def temporary(self, type: Type, lasting: bool = False) -> t.Reference:
        """A plain variable of the engine's own."""
        symbol = Symbol("a value", type=type, is_hidden=True)
        self.places[symbol] = Plain(symbol.name, type, self.cells(parts_in(type), lasting))
        return t.reference(symbol)

    def twin(self, dummy: Symbol) -> Symbol:
        """It takes an argument as the dummy would, and hands it on as it came."""
        dimensions = dummy.dimensions if dummy.is_deferred else ()
        twin = replace(dummy, is_recast=False, dimensions=dimensions)
        owner, self.owner = self.owner, None
        self.places[twin], self.owner = self._made(twin), owner
        return twin

    def holder(self, type: Type) -> t.Reference:
        """Storage for an argument that is no variable."""
        symbol = Symbol("an argument", type=type, why_address="it is passed")
        self.places[symbol] = self._made(symbol)
        return t.reference(symbol)

    def _made(self, symbol: Symbol, floats: bool = False) -> Place:
        name, type, bounds = symbol.name, symbol.type, symbol.bounds or []
        if not has_storage(symbol) or symbol.is_procedure:
            return Plain(name, type, self.cells(parts_in(type)))
        if self._is_basic:
            self.needs_heap = True
            return Dimmed(name, type, self.cells(3 + MOST_DIMS))
        if symbol.is_deferred:
            return self._floating(symbol, [(1, 1)] * len(symbol.dimensions))
        if symbol.is_dummy:
            return Lent(name, type, self.cells(4), bool(symbol.dimensions) or symbol.is_recast, [])
        if bounds and not why_no_list(symbol):
            listed = Listed(name, type, 0, [high for _, high in bounds])
            listed.cell = self.cells(listed.count)
            return listed
        return self._floating(symbol, bounds) if floats else self._stored(symbol, bounds)

    def _floating(self, symbol: Symbol, bounds: list[tuple[int, int]]) -> Floating:
        name, type, self.needs_heap = symbol.name, symbol.type, True
        first = self._stored(symbol, bounds) if symbol.area else Stored(name, type, 0, 0, 0, bounds)
        cell = self.cells(ALLOCATED + 1)
        ends = [(self.temporary(INTEGER), self.temporary(INTEGER)) for _ in bounds]
        return Floating(name, type, cell, True, [*ends], first=first, owner=self.owner)

    def _stored(self, symbol: Symbol, bounds: list[tuple[int, int]]) -> Stored:
        name, type = symbol.name, symbol.type
        if not (area := symbol.area):
            start = self._storage(symbol.count * self.dialect.size_of(type))
        elif (key := area.name if area.is_common else area) in self._areas:
            start = self._areas[key]
        else:
            size = self._commons[area.name] if area.is_common else area.size
            start = self._areas[key] = self._storage(size)
        if symbol.in_common:
            name = self._names.attributes.get(symbol, name).upper().rstrip("_")
        end = start + self._words(self.storages[start])
        return Stored(name, type, start, end, symbol.address if area else 0, bounds)

    def _storage(self, characters: int) -> int:
        start = self.cells(max(self._words(characters), 1))
        self.storages[start] = characters
        return start

    def _words(self, characters: int) -> int:
        return -(-characters // self.dialect.characters)
