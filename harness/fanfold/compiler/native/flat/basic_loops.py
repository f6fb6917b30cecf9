"""BASIC's FOR as instructions. It does what the generator `Flow.loop` does."""

from collections.abc import Callable

from ....runtime.fortran.types import INTEGER
from ....runtime.jobs.steps import LONG_LOOP
from ...typed import nodes as t
from .hoisting import Hoister, own
from .instructions import Branch, CheckSteps, Jump, Mark

_ZERO, _ONE = t.integer(0), t.integer(1)


def write_loop(
    loop: t.For, code: Hoister, write_body: Callable[[Mark, Mark], None], end: Mark
) -> t.Reference:
    """Up to where it has run out. Gives the variable that then holds the value beyond its limit."""
    assert isinstance(loop.values, t.Builtin)
    type, temporary = loop.index.type, code.memory.temporary
    given = code.in_order([*loop.values.arguments, _ONE][:3])
    start, limit, step = map(code.kept, given)
    x, passes, direction = temporary(type), temporary(INTEGER), temporary(INTEGER)
    code.assign(x, own("whole", start) if type == INTEGER else start)
    code.assign(passes, _ZERO)
    code.assign(direction, own("direction", step))
    if type == INTEGER and limit.type != INTEGER:
        code.assign(last := temporary(INTEGER), own("last_whole", limit, direction))
        limit = last
    top, rising, falling, body, early, late, work, again, exhausted = (Mark() for _ in range(9))
    code.put(top)
    code.add(Branch(t.compared(direction, ">", _ZERO), rising, falling))
    for mark, relation in ((rising, "<="), (falling, ">=")):
        code.put(mark)
        code.add(Branch(t.compared(x, relation, limit), body, exhausted))
    code.put(body)
    code.add(CheckSteps(passes=1, is_open=type != INTEGER))
    code.add(Branch(t.compared(passes, "<", t.integer(LONG_LOOP)), early, late))
    code.put(early)
    code.assign(passes, t.Operation("+", [passes, _ONE], wraps=False, type=INTEGER))
    code.add(Jump(work))
    code.put(late)
    code.evaluate(own("progressing"))
    code.put(work)
    code.assign(loop.index, x)
    write_body(again, end)
    code.origin = loop.origin
    code.put(again)
    code.assign(x, own("stepped", x, step))
    code.add(Jump(top))
    code.put(exhausted)
    return x
