"""A whole program: its routines, their symbols, and where each variable is kept."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import field
from math import prod
from pathlib import Path

from ...runtime.fortran.dialects import Dialect
from ...runtime.fortran.types import Type
from ..statements import SourceStatement
from .nodes import (
    UNTYPED,
    Call,
    Do,
    Effect,
    Expression,
    Operation,
    Origin,
    Range,
    Reference,
    Statement,
    node,
)

PRESENT = ".PRESENT"  # ends the name of the dummy that says if an OPTIONAL one is given
TEMPORARY = "TEMP."  # begins the name of a variable that holds a part of an expression


@node
class Area:
    """Storage that several names share: a COMMON block, or a routine's EQUIVALENCE."""

    name: str
    is_common: bool
    members: list[Symbol] = field(default_factory=list)
    size: int = 0


@node
class Statics:
    """Variables outside of COMMON that outlast a call: one routine's, or those that several use."""

    name: str
    note: str
    members: list[Symbol] = field(default_factory=list)


@node
class Symbol:
    name: str
    origin: Origin = None
    type: Type = UNTYPED
    # variable; parameter or constant (a routine's or the program's named value); external or
    # intrinsic (a routine); formula (a statement function); or namelist
    role: str = "variable"
    is_hidden: bool = False  # made by the compiler, under a name that no source can have
    is_typed: bool = False  # by a declaration, and not by its first letter
    is_dummy: bool = False
    is_result: bool = False
    is_saved: bool = False  # by SAVE or DATA
    # The operation `allocate` gives it its storage, bounds and length. A dummy has its argument's.
    is_deferred: bool = False
    module: str = ""  # that owns it, or else its host; several routines then have this one symbol
    has_data: bool = False
    dimensions: Sequence[Range] = ()
    bounds: list[tuple[int, int]] | None = None  # of dimensions that are constant
    value: Expression | None = None  # of a named value or a formula; what a variable starts with
    members: Sequence[Symbol] = ()  # of a namelist; a formula's dummies
    comment: str = ""
    # Where it is kept. With neither an area nor statics, it lasts for one call.
    area: Area | None = None
    address: int = 0
    size: int = 0  # of one in an area, in the units of its address
    statics: Statics | None = None
    why_address: str = ""  # why a value will not do for it, if it will not
    # What the passes find
    is_used: bool = False
    used_at: Origin = None  # a statement that takes it for a variable
    elements: list[Reference] = field(default_factory=list)
    assigned: list[Expression | Do | None] = field(default_factory=list)  # None: anything
    is_changed: bool = False
    is_recast: bool = False  # a dummy for which some caller passes another type
    is_read_first: bool = False  # some path uses it before setting it
    stays_in_bounds: bool = False  # no subscript is below 1, nor above any bound but the last
    candidates: Sequence[Entry] = ()  # the routines that it may stand for

    @property
    def count(self) -> int:
        return prod(high - low + 1 for low, high in self.bounds or ())

    @property
    def needs_address(self) -> bool:
        """For a dummy, that it is passed by reference."""
        return bool(self.why_address)

    def give_address(self, why: str) -> None:
        self.why_address = self.why_address or why

    @property
    def is_shared(self) -> bool:
        """Whether something may reach it under another name."""
        return bool(self.area or self.why_address)

    @property
    def in_common(self) -> bool:
        return bool(self.area and self.area.is_common)

    @property
    def is_temporary(self) -> bool:
        return self.name.startswith(TEMPORARY)

    @property
    def is_procedure(self) -> bool:
        return self.role in ("external", "intrinsic") or bool(self.candidates)

    @property
    def is_scalar(self) -> bool:
        return self.role == "variable" and not self.dimensions

    @property
    def is_handed_back(self) -> bool:
        """For a dummy: it goes in as a value, and the caller takes its new one."""
        return self.is_changed and not self.why_address

    def overlaps(self, other: Symbol) -> bool:
        """Whether they are one variable, or their area lays one over the other."""
        if not self.area or self.area is not other.area:
            return self is other
        return other.address - self.size < self.address < other.address + other.size


@node
class Entry:
    """A way into a routine: its start, or a label in it."""

    name: str
    routine: Routine
    origin: Origin = None
    label: str = ""
    dummies: list[Symbol] = field(default_factory=list)
    result: Symbol | None = None
    outcome: Sequence[Symbol] = ()  # the first dummies, for a result that is no plain scalar
    is_passed: bool = False  # as an argument, so its callers count on every dummy

    @property
    def arguments(self) -> list[Symbol]:
        """The dummies that the source declares. A derived type has one for each component."""
        return [e for e in self.dummies[len(self.outcome) :] if not e.name.endswith(PRESENT)]

    def flag_of(self, dummy: Symbol) -> Symbol | None:
        """The dummy that says whether this one is given, if it is OPTIONAL."""
        name = dummy.name.partition("%")[0] + PRESENT
        return next((each for each in self.dummies if each.name == name), None)

    def only_gives(self, dummy: Symbol) -> bool:
        """A dummy that is always set first is a result, and its old value is not passed."""
        alone = len(self.routine.entries) == 1 and not self.is_passed
        return alone and dummy.is_handed_back and not dummy.is_read_first


@node
class Initial:
    """`count` elements from `target` on, which have one value when the run starts."""

    target: Reference
    position: int
    count: int
    value: Expression
    origin: Origin
    comment: str = ""


@node
class Routine:
    kind: str  # main, procedure, overlay, data (it only gives COMMON its values), or missing
    comment: str = ""
    entries: list[Entry] = field(default_factory=list)
    symbols: dict[str, Symbol] = field(default_factory=dict)
    areas: list[Area] = field(default_factory=list)
    constants: list[Symbol] = field(default_factory=list)  # of the program, first needed here
    parameters: list[Symbol] = field(default_factory=list)
    formulas: list[Symbol] = field(default_factory=list)
    initials: list[Initial] = field(default_factory=list)
    body: list[Statement] = field(default_factory=list)
    has_alternate_returns: bool = False
    is_recursive: bool = False  # each call has its own variables, but for those that are saved
    takes_any: bool = False  # number of arguments, which are then its hidden `arguments`
    # What the passes find
    opening: Sequence[Effect] = ()  # of working out the dimensions of its dummies
    calls: list[Call] = field(default_factory=list)
    integer_operations: list[Operation] = field(default_factory=list)
    selector: Symbol | None = None  # says by which of several entries it was called

    @property
    def name(self) -> str:
        return self.entries[0].name

    @property
    def is_main(self) -> bool:
        return self.kind == "main"


@node
class TypedProgram:
    language: str  # whose run time has its operations
    comment: str
    routines: list[Routine]
    dialect: Dialect  # the size of a word, and how arguments go; for BASIC, those of today
    options: dict[str, Expression]  # for the run time
    files: list[Path]  # every file read, included ones too
    statements: list[SourceStatement]
    warnings: list[str] = field(default_factory=list)
    cards: tuple[str, ...] = ()  # data that followed the source in its file

    @property
    def main(self) -> Routine | None:
        """A library has none."""
        return next((each for each in self.routines if each.is_main), None)


def hidden(name: str, type: Type) -> Reference:
    """A variable of the compiler's own, which is set before it is used."""
    return Reference(Symbol(name, type=type, is_hidden=True), type=type)
