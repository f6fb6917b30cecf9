"""A place in memory for each symbol of a routine, and for what it must remember beside them."""

from ....runtime.fortran.types import INTEGER
from ...typed import nodes as t
from ...typed.folding import folded
from ...typed.program import Routine
from ...typed.traversal import expressions_of, parts_of, walk
from ..refusals import Refused
from .call_sequences import Linkage
from .memory_map import Lent, MemoryMap, Stored, lasts


def place_symbols(routine: Routine, memory: MemoryMap, links: Linkage) -> None:
    values = list(parts_of(each for s in walk(routine.body) for each in expressions_of(s)))
    symbols = [
        *routine.symbols.values(),
        *routine.parameters,
        *(each for entry in routine.entries for each in (*entry.dummies, entry.result) if each),
        *(member for formula in routine.formulas for member in formula.members),
        *(each.symbol for each in values if isinstance(each, t.Reference)),
    ]
    is_reused = routine in links.reached(routine) or links.may_keep_addresses(routine)
    for symbol in sorted(dict.fromkeys(symbols), key=lasts):  # so that a frame is in few pieces
        if symbol.is_dummy or symbol.role in ("variable", "parameter"):
            floats = is_reused and symbol.is_used and not (routine.is_main or lasts(symbol))
            place = memory.add(symbol, routine, floats)
            if type(place) is Lent:
                place.bounds = [
                    (_bound(e.first or t.integer(1), memory), e.last and _bound(e.last, memory))
                    for e in symbol.dimensions
                ]
    memory.owner = routine
    _place_shapes(routine, memory)
    memory.owner = None
    for value in values:
        match value:
            case t.Builtin("unsaved", [_, t.Address(t.Reference(symbol))]):
                watched = memory.places[symbol]
                assert isinstance(watched, Stored)
                watched.watch = memory.cells(1)
            case t.Builtin("unsaved", [t.Constant(value=name), _]) if name not in memory.warned:
                memory.warned[name] = memory.cells(1)


def _place_shapes(routine: Routine, memory: MemoryMap) -> None:
    """In a dummy's declaration, an extent is that of the argument, which the caller then gives."""
    dummies = [each for entry in routine.entries for each in entry.dummies]
    ends = (end for each in dummies for span in each.dimensions for end in (span.first, span.last))
    for value in parts_of(ends):
        match value:
            case t.Builtin(name, [t.Address(t.Reference(symbol)), t.Constant(value=n)]) if (
                type(place := memory.places[symbol]) is Lent
            ):
                if name != "extent" or routine.entries[1:]:
                    raise Refused(f"a declaration in {routine.name} asks about {symbol.name}")
                place.shape += [memory.temporary(INTEGER) for _ in range(len(place.shape), n)]
                memory.standing_for[value] = place.shape[n - 1]


def _bound(value: t.Expression, memory: MemoryMap) -> t.Expression:
    known = folded(value)
    return (
        t.integer(known) if known is not None and abs(known) < 2**31 else memory.temporary(INTEGER)
    )
