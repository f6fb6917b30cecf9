"""The slips that a port may have made in one statement, each as an edit of the source's."""

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from itertools import combinations
from typing import Any, NamedTuple

from ...compiler.typed import nodes as t
from ...compiler.typed.program import Routine, Symbol
from ...compiler.typed.traversal import expressions_of, parts_of, walk
from ...runtime.fortran.types import DOUBLE, INTEGER, LOGICAL
from ..probes import Site

_SPELLINGS = {"<": ".LT.", "<=": ".LE.", ">": ".GT.", ">=": ".GE.", "==": ".EQ.", "!=": ".NE."}
_SPELLINGS |= {"and": ".AND.", "or": ".OR.", "not": ".NOT."}
_CONFUSED = {"<": ("<=", ">"), "<=": ("<", ">="), ">": (">=", "<"), ">=": (">", "<=")}
_CONFUSED |= {"==": ("!=", "<="), "!=": ("==", ">")}
_SWAPPED = {"and": "or", "or": "and", "+": "-", "-": "+"}
_ORDERED = ("atan2", "mod", "sign", "dim", "power", "complex", "double_complex")
_MOST_VARIABLES, _MOST_INTEGERS = 14, 3  # that are tried in place of one


class Edit(NamedTuple):
    """`new` takes the place of `old`. With neither, the statement is left out."""

    kind: str
    words: str  # what the port does, if this is its slip
    old: t.Expression | None = None
    new: t.Expression | None = None
    is_once: bool = False  # only where the port departs, and not each time
    discards: bool = False  # instead, the value is worked out and not stored
    forgets: Symbol | None = None  # instead, this variable starts afresh at each call


def spelled(value: t.Expression) -> str:
    """Roughly as the source has it."""
    match value:
        case t.Reference(symbol) if symbol.is_hidden or symbol.is_temporary:
            return "i" if symbol.is_hidden else "..."  # in an expression of whole arrays
        case t.Reference(symbol, subscripts):
            return symbol.name + f"({','.join(map(spelled, subscripts))})" * bool(subscripts)
        case t.Operation("()", [inner]):
            return f"({spelled(inner)})"
        case t.Operation("mod" | "%", operands):
            return f"MOD({','.join(map(spelled, operands))})"
        case t.Operation(operator, operands):
            word = _SPELLINGS.get(operator, operator.replace("//", "/"))
            return word * (len(operands) == 1) + word.join(map(spelled, operands))
        case t.Call() | t.Builtin():
            name = value.symbol.name if isinstance(value, t.Call) else value.name.upper()
            return f"{name}({','.join(map(spelled, value.arguments))})"
        case t.Convert(inner) | t.Address(inner):
            return spelled(inner)
    return str(value.value) if isinstance(value, t.Constant) else "..."


def with_edit(node: Any, edit: Edit) -> Any:
    """A copy of an expression, or of a statement that holds no other."""
    if node is edit.old and node is not None:
        return with_edit(edit.new, Edit("", ""))
    if type(node) in (list, tuple):
        return type(node)(with_edit(each, edit) for each in node)
    if not isinstance(node, t.Expression | t.Statement | t.Range) or isinstance(node, t.Constant):
        return node
    own = (each.name for each in fields(node) if each.name not in ("loop", "effects", "targets"))
    changed = {name: with_edit(getattr(node, name), edit) for name in own}
    if isinstance(node, t.Assign | t.Call):
        changed["targets"] = with_edit(node.targets, edit) if isinstance(node, t.Assign) else []
    return replace(node, **changed)


def references_in(statement: t.Statement) -> list[t.Reference]:
    """The variables and elements that it names, in the order of the text."""
    parts = reversed(list(parts_of(expressions_of(statement))))
    named = [each for each in parts if isinstance(each, t.Reference)]
    named = [each for each in named if each.symbol.role in ("variable", "parameter")]
    return [each for each in named if not (each.symbol.is_hidden or each.symbol.is_temporary)]


def edits_of(site: Site) -> Iterator[Edit]:
    """The likelier first."""
    statement = site.statement
    match statement:
        case t.Do():
            for end, bound in zip(("starts", "ends"), statement.bounds, strict=False):
                for step in (-1, 1):
                    words = f"the loop {end} at {spelled(bound)}{step:+}"
                    yield Edit("loop bound", words, bound, _shifted(bound, step))
            parts = list(parts_of(statement.bounds))
        case t.If(test):
            yield from _branches(test)
            parts = list(parts_of([test]))
        case t.Assign() | t.Evaluate(t.Call() | t.Builtin("write")):
            yield Edit("dropped statement", "the statement is left out")
            parts = list(parts_of(expressions_of(statement)))
            if isinstance(statement, t.Assign) and (value := statement.value).type == INTEGER:
                for step in (-1, 1):
                    words = f"{spelled(statement.targets[0])} is off by {step:+}"
                    yield Edit("index", words, value, _shifted(value, step))
        case _:
            return
    for each in (_arguments, _subscripts, _operators):
        for part in reversed(parts):
            yield from each(part)


def variable_edits(site: Site) -> Iterator[Edit]:
    """Another variable in place of one. Those that are named nearest come first."""
    assert site.statement
    lines = _lines_of_use(site.routine)
    others = sorted(lines, key=lambda each: min(abs(n - site.origin.line) for n in lines[each]))
    targets = site.statement.targets if isinstance(site.statement, t.Assign) else ()
    for old in references_in(site.statement):
        if isinstance(site.statement, t.Do) and old is site.statement.index:
            continue
        shape = old.symbol.type, len(old.symbol.dimensions)
        alike = [e for e in others if (e.type, len(e.dimensions)) == shape and e is not old.symbol]
        for symbol in alike[: _MOST_VARIABLES * (old not in targets or old.type != INTEGER)]:
            words = f"{symbol.name} stands for {old.symbol.name}"
            yield Edit("variable", words, old, replace(old, symbol=symbol))
        if old.type.base == "REAL" and old.symbol.is_scalar and old not in targets:
            for symbol in [e for e in others if e.type == INTEGER and e.is_scalar][:_MOST_INTEGERS]:
                new = t.Convert(t.reference(symbol), type=old.type)
                yield Edit("variable", f"{symbol.name} stands for {old.symbol.name}", old, new)


def _lines_of_use(routine: Routine) -> dict[Symbol, list[int]]:
    lines: dict[Symbol, list[int]] = {}
    for statement in walk(routine.body):
        for each in references_in(statement) if statement.origin else ():
            if each.symbol.role == "variable" and statement.origin:
                lines.setdefault(each.symbol, []).append(statement.origin.line)
    return lines


def _shifted(value: t.Expression, step: int) -> t.Expression:
    return t.Operation("+", [value, t.integer(step)], type=value.type)


def _branches(test: t.Expression) -> Iterator[Edit]:
    for part in parts_of([test]):
        if isinstance(part, t.Operation) and part.operands[0].type.base in ("INTEGER", "REAL"):
            for other in _CONFUSED.get(part.operator, ()):
                new = replace(part, operator=other)
                yield Edit("branch", f"the test is {spelled(new)}", part, new)
    opposite = t.Operation("not", [test], type=LOGICAL)
    yield Edit("branch", "the test is the opposite", test, opposite)
    yield Edit("branch", "the test goes the other way here", test, opposite, is_once=True)
    for part in parts_of([test]):
        if isinstance(part, t.Operation) and part.operator in _CONFUSED:
            for each in (e for e in part.operands if e.type == INTEGER):
                for step in (-1, 1):
                    words = f"the test has {spelled(each)}{step:+} for {spelled(each)}"
                    yield Edit("branch", words, each, _shifted(each, step))
    for outcome in (False, True):
        words = f"the test {'always' if outcome else 'never'} holds"
        yield Edit("branch", words, test, t.Operation("or", [t.logical(outcome)] * 2, type=LOGICAL))


def _arguments(part: t.Expression) -> Iterator[Edit]:
    if isinstance(part, t.Call) or (isinstance(part, t.Builtin) and part.name in _ORDERED):
        given = part.arguments
        pairs = sorted(combinations(range(len(given)), 2), key=lambda pair: pair[1] - pair[0])
        for a, b in pairs[: 3 * len(given)]:
            if (swapped := _swapped(given, a, b)) is not None:
                words = f"{spelled(given[a])} and {spelled(given[b])} are changed over"
                yield Edit("swapped arguments", words, part, replace(part, arguments=swapped))


def _swapped(given: Sequence[t.Expression], a: int, b: int) -> list[t.Expression] | None:
    """Each takes the other's type, as it would in a language that converts arguments."""
    pair = given[a], given[b]
    arrays = {isinstance(each, t.Reference) and each.is_whole_array for each in pair}
    if (
        any(each.type.base not in ("INTEGER", "REAL", "COMPLEX") for each in pair)
        or len(arrays) > 1
    ):
        return None
    if pair[0].type != pair[1].type and True in arrays:
        return None
    swapped = list(given)
    for place, new, old in ((a, *pair[::-1]), (b, *pair)):
        swapped[place] = new if new.type == old.type else t.Convert(new, type=old.type)
    return swapped


def _subscripts(part: t.Expression) -> Iterator[Edit]:
    if isinstance(part, t.Reference):
        for each in part.subscripts:
            for step in (-1, 1):
                new = _shifted(each, step)
                shown = spelled(with_edit(part, Edit("", "", each, new))).replace("+-", "-")
                yield Edit("neighbouring element", f"{shown} stands for {spelled(part)}", each, new)
        if len(part.subscripts) == 2:
            new = replace(part, subscripts=part.subscripts[::-1])
            yield Edit("index", f"{spelled(new)} stands for {spelled(part)}", part, new)


def _operators(part: t.Expression) -> Iterator[Edit]:
    match part:
        case t.Operation("-", [inner]):
            yield Edit("sign", f"{spelled(part)} has lost its sign", part, inner)
        case t.Operation(operator, [_, _]) if (
            operator in _SWAPPED and part.type.base != "CHARACTER"
        ):
            new = replace(part, operator=_SWAPPED[operator])
            kind = "branch" if part.type == LOGICAL else "sign"
            yield Edit(kind, f"{spelled(new)} stands for {spelled(part)}", part, new)
        case t.Operation("/", [a, b]) if part.type == INTEGER:
            new = t.Operation("/", [t.Convert(a, type=DOUBLE), b], type=DOUBLE)
            yield Edit("integer division", f"{spelled(part)} is not cut to an integer", part, new)
