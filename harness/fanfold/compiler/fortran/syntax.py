"""The syntax tree: a statement as it is written, before any name has a meaning."""

from __future__ import annotations

from dataclasses import field
from typing import Any

from ..statements import SourceStatement
from ..typed import nodes as typed
from ..typed.nodes import node

RELATIONS = (".EQ.", ".NE.", ".LT.", ".LE.", ".GT.", ".GE.")


@node
class Expression:
    pass


@node
class Constant(Expression):
    """Of the kind integer, real (its numeral), logical, string, hollerith, left, right or bits."""

    kind: str
    value: Any


@node
class Name(Expression):
    """A name with its bracketed lists: an element, a call or a substring, as declarations say."""

    name: str
    lists: list[list[Expression]] = field(default_factory=list)

    @property
    def is_substring(self) -> bool:
        """Whether its first list is a range, as in S(I:J)."""
        return bool(self.lists and self.lists[0] and isinstance(self.lists[0][0], Range))


@node
class Range(Expression):
    """`I:J`, of a substring or a dimension; or `I:J:K`, of a section."""

    first: Expression | None
    last: Expression | None
    step: Expression | None = None


@node
class Component(Expression):
    """`A(I)%B(J)`."""

    parent: Expression
    part: Name


@node
class Named(Expression):
    """An argument with its keyword."""

    keyword: str
    value: Expression


@node
class Omitted(Expression):
    """An argument that is left out, as DEC allowed: `CALL F(A,,B)`."""


@node
class Kinded(Expression):
    """A constant such as `1.0_DP`."""

    constant: Constant
    kind: Expression


@node
class Constructor(Expression):
    items: list[Expression]
    type: DeclaredType | None


@node
class Resolved(Expression):
    """A value that has its meaning already, in a statement that the compiler has written."""

    value: typed.Expression


@node
class Star(Expression):
    """A bare `*`, or an alternate return such as `*10`."""

    label: str = ""


@node
class Operation(Expression):
    """An operator as FORTRAN spells it, `()` for brackets, or `(,)` for a complex constant."""

    operator: str
    operands: list[Expression]


@node
class Loop:
    """The counting part of a DO, implied or not."""

    index: Expression
    bounds: list[Expression]  # first, last, and perhaps a step


@node
class ImpliedDo(Expression):
    items: list[Expression]
    loop: Loop


@node
class Statement:
    origin: SourceStatement = field(init=False)
    label: str = field(default="", init=False)
    comments: list[str] = field(default_factory=list, init=False)
    construct: str = field(default="", init=False)  # the name of the block that it opens or means
    is_modern: bool = field(default=False, init=False)  # only Fortran 90 could have it


# Declarations


@node
class Header(Statement):
    kind: str  # PROGRAM, SUBROUTINE, FUNCTION, BLOCKDATA, MODULE or ENTRY
    name: str
    dummies: list[str] = field(default_factory=list)  # "*" for an alternate return
    type: DeclaredType | None = None
    returns: list[str] = field(default_factory=list)  # CDC's names for alternate returns
    files: dict[int, str] = field(default_factory=dict)  # of CDC's PROGRAM card, by unit
    prefixes: frozenset[str] = frozenset()  # RECURSIVE, PURE, ELEMENTAL
    result: str = ""  # the variable that RESULT names


@node
class Overlay(Statement):
    levels: tuple[int, int]


@node
class DeclaredType:
    base: str  # TYPE, CLASS or PROCEDURE if it has a name
    size: Expression | None
    name: str = ""


@node
class Entity:
    name: str
    dimensions: list[Expression] | None = None
    size: Expression | None = None
    values: list[Repeated] | None = None  # IBM's REAL A/1.0/
    value: Expression | None = None  # Fortran 90's REAL :: A = 1.0


@node
class Repeated:
    count: Expression
    value: Expression


@node
class Declare(Statement):
    type: DeclaredType | None  # None for DIMENSION
    entities: list[Entity]
    attributes: frozenset[str] = frozenset()  # such as SAVE or OPTIONAL; an intent is IN or OUT


@node
class Implicit(Statement):
    types: dict[str, DeclaredType | None]  # by letter; None for IMPLICIT NONE


@node
class Grouping(Statement):
    kind: str  # COMMON or NAMELIST
    groups: list[tuple[str, list[Entity]]]


@node
class Attribute(Statement):
    kind: str  # EXTERNAL, INTRINSIC, SAVE, PUBLIC, PRIVATE, or an interface's PROCEDURE
    names: list[str]


@node
class Equivalence(Statement):
    sets: list[list[Expression]]


@node
class Parameter(Statement):
    values: list[tuple[str, Expression]]
    typed_by_value: bool  # DEC's form, without brackets


@node
class Data(Statement):
    sets: list[tuple[list[Expression], list[Repeated]]]


@node
class Format(Statement):
    text: str


@node
class Include(Statement):
    file: str


@node
class Use(Statement):
    module: str
    names: dict[str, str]  # the module's, by the local ones
    is_only: bool


@node
class Section(Statement):
    """Declarations with an end of their own."""

    kind: str  # INTERFACE, TYPE or ENUM
    name: str
    attributes: list[str] = field(default_factory=list)
    members: list[Statement] = field(default_factory=list)


# Executable statements


@node
class Assignment(Statement):
    targets: list[Expression]  # CDC allows A = B = 0
    value: Expression


@node
class AssignLabel(Statement):
    assigned: str
    target: Expression


@node
class Jump(Statement):
    """GO TO of the kind plain, computed or assigned; or the three ways of an arithmetic IF."""

    kind: str
    labels: list[str]
    value: Expression | None = None


@node
class If(Statement):
    test: Expression
    then: list[Statement] = field(default_factory=list)
    otherwise: list[Statement] = field(default_factory=list)
    opens: str = ""  # IF or ELSEIF, for the head of a block


@node
class Where(If):
    """Its test is a mask."""


@node
class Block(If):
    """Its test is true. It serves as something to EXIT from."""


@node
class Forall(If):
    """Also DO CONCURRENT, whose passes do not depend on each other. Its test is its mask."""

    loops: list[Loop] = field(default_factory=list)
    is_concurrent: bool = False


@node
class Case(Statement):
    values: list[Expression]  # none for DEFAULT
    body: list[Statement] = field(default_factory=list)


@node
class Select(Statement):
    value: Expression
    body: list[Statement] = field(default_factory=list)  # its cases


@node
class Allocation(Statement):
    verb: str  # ALLOCATE or DEALLOCATE
    items: list[Expression]
    type: DeclaredType | None = None


@node
class Do(Statement):
    """With a count; with a test, for DO WHILE; or with neither."""

    terminal: str
    loop: Loop | None = None
    test: Expression | None = None
    body: list[Statement] = field(default_factory=list)


@node
class Keyword(Statement):
    """CONTINUE, ELSE, ENDIF, ENDDO, EXIT, CYCLE, CONTAINS, END, or the end of another block."""

    word: str


@node
class CallStatement(Statement):
    call: Expression


@node
class Leave(Statement):
    word: str  # RETURN, STOP, ERRORSTOP or PAUSE
    value: Expression | None


@node
class Transfer(Statement):
    """Any statement of input or output. END= and ERR= are among its `labels`."""

    verb: str
    controls: dict[str, Expression]
    items: list[Expression] = field(default_factory=list)
    labels: dict[str, str] = field(default_factory=dict)
