"""How each routine of a translation takes its arguments and hands back its results."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...runtime.fortran.types import Type
from ..passes.call_graph import pairings_of
from ..typed.folding import folded
from ..typed.nodes import UNTYPED, Reference
from ..typed.program import Entry, Routine, Symbol, TypedProgram
from .naming import ModuleNames


@dataclass(frozen=True)
class Dummy:
    name: str
    type: Type
    rank: int  # 0 for a scalar
    is_procedure: bool
    is_subroutine: bool
    by_address: bool
    is_changed: bool
    is_parameter: bool  # of the Python function
    is_returned: bool  # by it
    is_deferred: bool  # the routine may give it storage, with a shape of its own
    is_outcome: bool  # it is a function's result, or a component of that


@dataclass(frozen=True)
class Signature:
    name: str
    function: str  # its name in the translation
    dummies: tuple[Dummy, ...]
    has_value: bool  # a function's, or the number of an alternate return
    needs_length: bool  # a CHARACTER*(*) function
    _symbols: tuple[Symbol, ...]

    def extents(self, position: int, integers: Mapping[int, int]) -> list[int | None]:
        """An array's declared extents, given the integer arguments by their positions."""
        known = {self._symbols[n]: value for n, value in integers.items()}
        extents = []
        for each in self._symbols[position].dimensions:
            low, high = folded(each.first, known) if each.first else 1, folded(each.last, known)
            extents.append(None if low is None or high is None else high - low + 1)
        return extents


@dataclass(frozen=True)
class Interface:
    routines: dict[str, Signature]
    commons: dict[str, list[str]]  # the classes that declare each block
    starts: list[str]  # the functions that give COMMON its DATA


def interface_of(program: TypedProgram) -> Interface:
    names, routines = ModuleNames(program), dict[str, Signature]()
    for entry, function in names.functions.items():
        if entry.routine.kind == "procedure" and not entry.name.endswith("$"):
            routines.setdefault(entry.name, _signature(entry, function))
    return Interface(routines, names.commons, list(names.starts.values()))


def _signature(entry: Entry, function: str) -> Signature:
    subroutines = _called(entry.routine)
    dummies = tuple(
        Dummy(
            each.name,
            each.type,
            len(each.dimensions),
            is_procedure=each.is_procedure,
            is_subroutine=each in subroutines,
            by_address=each.needs_address,
            is_changed=each.is_changed,
            is_parameter=not entry.only_gives(each),
            is_returned=each.is_handed_back,
            is_deferred=each.is_deferred,
            is_outcome=each in entry.outcome,
        )
        for each in entry.dummies
    )
    has_value = bool(entry.result) or entry.routine.has_alternate_returns
    needs_length = bool(entry.result and not entry.result.type.size)
    return Signature(entry.name, function, dummies, has_value, needs_length, tuple(entry.dummies))


def _called(routine: Routine, *callers: Routine) -> set[Symbol]:
    """The procedures that a CALL reaches, here or in a routine to which they are passed."""
    found = {call.symbol for call in routine.calls if call.type is UNTYPED}
    for call in routine.calls if routine not in callers else ():
        for _, argument, dummy in pairings_of(call):
            if isinstance(argument, Reference) and argument.symbol.role == "external":
                inner = (_called(each.routine, routine, *callers) for each in call.targets)
                found |= {argument.symbol for symbols in inner if dummy in symbols}
    return found
