"""The instructions. All state between two of them is in memory, so Python can do any of them."""

from dataclasses import field

from ...typed import nodes as t
from ...typed.program import Initial, Routine, Symbol


@t.node
class Mark:
    """Where a jump goes: the number of an instruction."""

    at: int = -1


@t.node
class Instruction:
    # Python cites a fault that has no origin at a caller, so such a one abandons the run.
    origin: t.Origin = field(default=None, kw_only=True)


@t.node
class Perform(Instruction):
    """A statement that calls none of the program's routines."""

    statement: t.Statement


@t.node
class Initialise(Instruction):
    initials: list[Initial]
    is_table: bool = False  # of numbers, which may need no errand


@t.node
class Renew(Instruction):
    """Make a variable that has storage as it was before anything used it."""

    symbol: Symbol


@t.node
class Jump(Instruction):
    to: Mark


@t.node
class Branch(Instruction):
    test: t.Expression
    if_true: Mark
    if_false: Mark


@t.node
class Pass(Instruction):
    """Give a dummy its argument: a value, or an address. `holder` is storage for a value."""

    argument: t.Expression | None
    dummy: Symbol
    holder: t.Reference | None = None


@t.node
class Invoke(Instruction):
    routine: Routine


@t.node
class Exit(Instruction):
    pass


@t.node
class Counter:
    """A DO's state. Three cells hold its step, and its passes left in this chunk and after it.

    The last is -1 if the loop is not of plain integers, and Python's iterator gives its `values`.
    """

    cell: int
    current: t.Reference
    values: t.Reference


@t.node
class StartLoop(Instruction):
    counter: Counter
    values: t.Expression


@t.node
class NextPass(Instruction):
    """At the end of a chunk it counts the next, and goes on to the instruction that follows."""

    counter: Counter
    body: Mark
    exhausted: Mark


@t.node
class CheckSteps(Instruction):
    """Return to Python if the allowance is spent. It may first count a pass."""

    passes: int = 0
    is_open: bool = False


@t.node
class FlatRoutine:
    routine: Routine
    link: int  # a cell for the instruction after its call, which is 0 while it is not running
    way: int  # a cell for the number of its alternate return, or for what BASIC's gives
    span: range  # of its instructions
    frame: list[range]  # the cells that each call has for itself, the link among them
