"""Arrays that get their storage as the program runs. Each is a name that is bound anew.

NumPy has no lower bounds, so those must be known beforehand, or be kept beside a local array.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...runtime.fortran.types import INTEGER
from ..passes.call_graph import pairings_of
from ..typed import nodes as t
from ..typed.folding import folded
from ..typed.program import Routine, Symbol
from ..typed.traversal import bodies_of, expressions_of, parts_of, variable_of, walk

Dimension = tuple[Symbol, int]


def lent_to(operation: t.Builtin) -> Symbol:
    """The variable that `allocate`, `extent` and their like are about."""
    address = operation.arguments[0]
    assert isinstance(address, t.Address)
    assert isinstance(address.value, t.Reference)
    return address.value.symbol


def has_assumed_shape(symbol: Symbol) -> bool:
    ends = parts_of(each.last for each in symbol.dimensions)
    extents = (each for each in ends if isinstance(each, t.Builtin) and each.name == "extent")
    return symbol.is_dummy and any(lent_to(each) is symbol for each in extents)


def owns_its_shape(symbol: Symbol) -> bool:
    """Whether it is NumPy's array that says what its extents are."""
    return symbol.is_deferred or has_assumed_shape(symbol)


def is_freed_first(dummy: Symbol, routine: Routine) -> bool:
    """As one with INTENT(OUT) is, so that what the caller had does not matter."""
    for each in routine.body:
        if dummy in map(variable_of, parts_of(expressions_of(each))) or bodies_of(each):
            value = each.value if isinstance(each, t.Evaluate) else None
            return (
                isinstance(value, t.Builtin) and value.name == "deallocate" and not value.keywords
            )
    return False


class Allocatables:
    def __init__(self, routines: Sequence[Routine]) -> None:
        pairings = (each for e in routines for call in e.calls for each in pairings_of(call))
        given = ((dummy, variable_of(argument)) for _, argument, dummy in pairings)
        pairs = [(a, b) for a, b in given if a.is_deferred and b]
        self.passed = {each for pair in pairs for each in pair}
        self._family: dict[Symbol, set[Symbol]] = {}  # all that may be one array
        for a, b in pairs:
            family = self._kin(a) | self._kin(b)
            self._family |= dict.fromkeys(family, family)
        self._given: dict[Dimension, list[t.Expression]] = defaultdict(list)
        self.asked: set[Symbol] = set()  # whether they are allocated
        self.rebound: set[Symbol] = set()  # by their routine, or by one that it calls
        for operation in _operations(routines):
            symbol = lent_to(operation)
            if operation.name == "allocated":
                self.asked |= self._kin(symbol)
                continue
            self.rebound.add(symbol)
            for n, low in enumerate(operation.arguments[1::2]):
                self._given[symbol, n].append(low)
        while more := {b for a, b in pairs if a in self.rebound} - self.rebound:
            self.rebound |= more

    def _kin(self, symbol: Symbol) -> set[Symbol]:
        return self._family.get(symbol, {symbol})

    def lowest(self, symbol: Symbol, dimension: int) -> int | None:
        """None, if only the run can tell."""
        found, seen, waiting = set[int | None](), set[Dimension](), [(symbol, dimension)]
        while waiting:
            symbol, n = waiting.pop()
            lows = [low for each in self._kin(symbol) for low in self._given[each, n]]
            if not symbol.is_deferred:
                lows = [symbol.dimensions[n].first or t.integer(1)]
            for low in lows if (symbol, n) not in seen else ():
                if isinstance(low, t.Builtin) and low.name == "lower_bound":
                    waiting.append((lent_to(low), (folded(low.arguments[1]) or 1) - 1))
                else:
                    found.add(folded(low))
            seen.add((symbol, n))
        return None if len(found) > 1 else next(iter(found), 1)


def _operations(routines: Sequence[Routine]) -> Iterator[t.Builtin]:
    values = (
        e for routine in routines for each in walk(routine.body) for e in expressions_of(each)
    )
    builtins = (each for each in parts_of(values) if isinstance(each, t.Builtin))
    return (each for each in builtins if each.name in ("allocate", "deallocate", "allocated"))


def held_subscripts(routine: Routine, allocatables: Allocatables) -> dict[Symbol, t.Expression]:
    """The front end's integers that are only constants, or sums with its own indices."""
    found: dict[Symbol, t.Expression] = {}

    def is_fixed(value: t.Expression) -> bool:
        match value:
            case t.Builtin("lower_bound", [_, dimension]):
                return allocatables.lowest(lent_to(value), (folded(dimension) or 1) - 1) is not None
            case t.Operation("+" | "-" | "*", operands):
                return all(map(is_fixed, operands))
            case t.Reference(symbol) if symbol.is_hidden or symbol in found:
                return symbol in found or symbol.name.startswith("at_")
        return folded(value) is not None

    given = {variable_of(each) for call in routine.calls for each in call.arguments}
    for each in (each for each in walk(routine.body) if isinstance(each, t.Assign)):
        symbol = each.targets[0].symbol
        is_held = symbol.is_temporary and symbol.is_scalar and symbol.type == INTEGER
        if is_held and len(symbol.assigned) == 1 and symbol not in given and is_fixed(each.value):
            found[symbol] = each.value
    return found
