"""How arguments go in plain Python: a scalar as a value that may come back, an array as a view.

A scalar for which that could change a result is a *cell*, an array of one element. An array
whose callers disagree about its shape is *flat*: one run of elements, column after column.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from ..passes.aliases import Aliases
from ..passes.call_graph import Pairing, pairings_of
from ..passes.linking import is_unknown_subroutine
from ..typed import nodes as t
from ..typed.folding import folded
from ..typed.program import Entry, Routine, Symbol, TypedProgram
from ..typed.traversal import calls_in, expressions_of, parts_of, variable_of, walk
from .allocatables import Allocatables, is_freed_first, owns_its_shape
from .refusal import NotPlain, refusing_at

_TWIN = "a caller passes it under another name too"


class Passing:
    def __init__(self, program: TypedProgram, routines: Sequence[Routine], careful: bool) -> None:
        self.routines = routines
        self.calls = [call for routine in routines for call in routine.calls]
        self.pairings = [each for call in self.calls for each in pairings_of(call)]
        self.changed: set[Symbol] = set()
        self.allocatables = Allocatables(routines)
        self.cells: dict[Symbol, str] = {}  # each with the reason
        self.flat: dict[Symbol, str] = {}
        # The arguments that a routine from outside hands back, by its name and their number.
        self.handed_back: dict[tuple[str, int], set[int]] = defaultdict(set)
        if program.language == "basic":
            self.changed = {e for each in routines for e in each.symbols.values() if e.is_changed}
            return
        self._find_changes()
        self._find_cells(program)
        self._find_flat_arrays(careful)

    def is_returned(self, dummy: Symbol) -> bool:
        if dummy in self.allocatables.rebound:
            return True
        return dummy in self.changed and dummy.is_scalar and dummy not in self.cells

    def only_gives(self, entry: Entry, dummy: Symbol) -> bool:
        if dummy in self.allocatables.rebound:
            return (
                len(entry.routine.entries) == 1
                and not entry.is_passed
                and is_freed_first(dummy, entry.routine)
            )
        return entry.only_gives(dummy) and self.is_returned(dummy)

    def _alike(self) -> Iterator[tuple[Symbol, Symbol]]:
        """Dummies that one call may reach."""
        for call in self.calls:
            for row in zip(*(each.dummies for each in call.targets), strict=False):
                yield from ((a, b) for a in row for b in row if a is not b)

    def _spread(self) -> list[tuple[Symbol, Symbol]]:
        """From each dummy to the variables that are passed to it."""
        given = [(dummy, variable_of(argument)) for _, argument, dummy in self.pairings]
        return [*((dummy, each) for dummy, each in given if each), *self._alike()]

    def _find_changes(self) -> None:
        for routine in self.routines:
            for statement in walk(routine.body):
                targets: list[t.Expression] = [
                    part.value
                    for part in parts_of(expressions_of(statement))
                    if isinstance(part, t.Address) and part.changes
                ]
                targets += statement.targets if isinstance(statement, t.Assign) else ()
                targets += [statement.index] if isinstance(statement, t.For) else ()
                self.changed.update(filter(None, map(variable_of, targets)))
            ranges = [each for symbol in routine.symbols.values() for each in symbol.dimensions]
            extents = {variable_of(e) for each in ranges for e in parts_of((each.first, each.last))}
            for call in filter(is_unknown_subroutine, routine.calls):
                for place, argument in enumerate(call.arguments):
                    if (symbol := variable_of(argument)) and symbol not in extents:
                        self.changed.add(symbol)
                        if symbol.is_scalar:
                            self.handed_back[call.symbol.name, len(call.arguments)].add(place)
        pairs = self._spread()
        while found := {b for a, b in pairs if a in self.changed} - self.changed:
            self.changed |= found

    def _find_cells(self, program: TypedProgram) -> None:
        aliases, cells = Aliases(program.routines), self.cells
        for routine in self.routines if program.dialect.copies == "none" else ():
            for dummy in (each for entry in routine.entries for each in entry.dummies):
                if dummy in aliases.found and self._is_alias_felt(dummy, routine, aliases):
                    cells[dummy] = _TWIN
        alone = {e for routine in self.routines for e in _whole_statements(routine)}
        for call, argument, dummy in self.pairings:
            if (
                dummy in self.allocatables.rebound
                and call.type is not t.UNTYPED
                and call not in alone
            ):
                with refusing_at(call.origin):
                    raise NotPlain("a function that allocates its argument, within an expression")
            effects = [("call", each) for each in calls_in(call.arguments)]
            variable = variable_of(argument)
            if dummy in self.changed and call.type is not t.UNTYPED and call not in alone:
                cells.setdefault(dummy, "it is changed in the middle of an expression")
            elif dummy in self.changed and self._has_moving_subscript((call, argument, dummy)):
                cells.setdefault(dummy, "a call may change the subscript of its argument")
            elif variable and effects and aliases.may_change(effects, variable):
                cells.setdefault(dummy, "a function among the arguments may change it")
            if variable and dummy.dimensions and (dummy in self.changed or dummy in aliases.found):
                cells.setdefault(variable, "a routine takes it for an array")
        self.cells = cells = {
            e: why for e, why in cells.items() if e.is_scalar and not e.is_deferred
        }
        twins = {e for e, why in cells.items() if why == _TWIN and not aliases.reach[e]}
        given = [
            (dummy, variable)
            for call, argument, dummy in self.pairings
            if (variable := variable_of(argument))
            # Such a dummy can be given a copy for the length of the statement: see `Calls`.
            if not (dummy in twins and call.type is t.UNTYPED and not variable.area)
        ]
        pairs = [(a, b) for a, b in (*given, *self._alike()) if b.is_scalar and not b.is_deferred]
        pairs = [(a, b) for a, b in pairs if not b.is_procedure]
        while found := [b for a, b in pairs if a in cells and b not in cells]:
            cells |= dict.fromkeys(found, "a routine that it is passed to needs its storage")

    def _is_alias_felt(self, dummy: Symbol, routine: Routine, aliases: Aliases) -> bool:
        """It is not, if the routine has done with each name before it changes the other."""
        used = aliases.touches if dummy in self.changed else aliases.changes
        if aliases.reach[dummy] & used[routine]:
            return True
        statements = list(walk(routine.body))
        loops = any(isinstance(each, t.For | t.While) for each in statements)
        for twin in (b for a, b in aliases.twins if a is dummy):
            changed = {dummy, twin} & self.changed
            if changed and (loops or len(changed) > 1):
                return True
            is_set = False
            for statement in statements if changed else ():
                named = set(map(variable_of, parts_of(expressions_of(statement))))
                is_set |= bool(named & changed and calls_in(expressions_of(statement)))
                if is_set and named & ({dummy, twin} - changed):
                    return True
                is_set |= bool(named & changed)
        return False

    def _has_moving_subscript(self, pairing: Pairing) -> bool:
        call, argument, _ = pairing
        changed = {variable_of(e) for _, e, dummy in pairings_of(call) if dummy in self.changed}
        subscripts = argument.subscripts if isinstance(argument, t.Reference) else ()
        for part in parts_of(subscripts):
            symbol = variable_of(part)
            if isinstance(part, t.Call) or (symbol and (symbol in changed or symbol.area)):
                return True
        return False

    def _find_flat_arrays(self, careful: bool) -> None:
        for symbol in (each for routine in self.routines for each in routine.symbols.values()):
            if (
                symbol.dimensions[1:]
                and not owns_its_shape(symbol)
                and (careful or _strays(symbol))
            ):
                self.flat[symbol] = "a subscript may pass its own dimension"
        count = -1
        while count != len(self.flat):
            count = len(self.flat)
            for pairing in self.pairings:
                if pairing[2].dimensions[1:] and not self._has_whole_columns(pairing):
                    self.flat.setdefault(pairing[2], "a caller passes another shape")
            for a, b in self._alike():
                if (
                    b.dimensions[1:]
                    and not owns_its_shape(b)
                    and (a in self.flat or _shapes_differ(a, b))
                ):
                    self.flat.setdefault(b, "it shares a call with a routine of another shape")

    def _has_whole_columns(self, pairing: Pairing) -> bool:
        _, argument, dummy = pairing
        last, given = dummy.dimensions[-1].last, variable_of(argument)
        is_vector = bool(given and len(given.dimensions) == 1)
        return (
            owns_its_shape(dummy)
            or self.fits_as_it_is(pairing)
            or (is_vector and bool(last) and folded(last) != 1)
        )

    def fits_as_it_is(self, pairing: Pairing) -> bool:
        """Whether a whole matrix has the leading extents that its dummy declares."""
        call, argument, dummy = pairing
        if not (isinstance(argument, t.Reference) and argument.is_whole_array):
            return False
        given = {other: each for _, each, other in pairings_of(call)}
        own, wanted = argument.symbol.dimensions, dummy.dimensions
        if len(own) != len(wanted) or argument.symbol in self.flat or argument.symbol.is_deferred:
            return False
        for a, b in zip(own[:-1], wanted, strict=False):
            last = given.get(b.last.symbol, b.last) if isinstance(b.last, t.Reference) else b.last
            if not (_are_equal(a.last, last) and _are_equal(a.first or _ONE, b.first or _ONE)):
                return False
            if a.last and variable_of(a.last) in self.changed:
                return False
        return True


_ONE = t.integer(1)


def _shapes_differ(a: Symbol, b: Symbol) -> bool:
    return len(a.dimensions) != len(b.dimensions) or a.bounds != b.bounds


def _are_equal(a: t.Expression | None, b: t.Expression | None) -> bool:
    if folded(a) is not None:
        return folded(a) == folded(b)
    if not (a and b and (symbol := variable_of(a))):
        return False
    return symbol.is_scalar and symbol is variable_of(b)


def _whole_statements(routine: Routine) -> Iterator[t.Expression]:
    """The calls that are all of an assignment's value, and so can hand back more than that."""
    for each in walk(routine.body):
        if isinstance(each, t.Assign) and isinstance(call := each.value, t.Call):
            named = [variable_of(e) for e in parts_of(each.targets)]
            given = [variable_of(e) for e in call.arguments]
            shared = any(a and b and a.overlaps(b) for a in named for b in given)
            is_twice = any(a and a is b and a.is_scalar for a, b in combinations(given, 2))
            if not (shared or is_twice or each.targets[0].substring):
                yield call


def _strays(array: Symbol) -> bool:
    """A(1,1) as a declaration, or A(13,1) as an element, counts through all of the storage."""
    for place, each in enumerate(array.dimensions[:-1]):
        low, high = folded(each.first or _ONE), folded(each.last)
        if low is None or high is None:
            continue
        used = [folded(e.subscripts[place]) for e in array.elements if e.subscripts[place:]]
        if low == high or any(n is not None and not low <= n <= high for n in used):
            return True
    return False
