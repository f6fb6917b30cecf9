"""DATA statements: which elements get which values."""

import re
from collections import deque
from collections.abc import Iterable, Iterator

from ....common import limits
from ...problems import Flaw
from ...typed import nodes as t
from ...typed.nodes import HOLLERITH, Reference
from ...typed.program import Initial, Symbol
from .. import syntax as s
from ..reading.expression_grammar import bits
from .addresses import position_of
from .comments import comment_text
from .constants import constant
from .modern.resolver import Resolver
from .operators import converted

_BITS = re.compile(r"Z([0-9A-F]+)|O([0-7]+)")

Span = tuple[Reference, range]  # a variable, and positions of its elements


def initialise(resolver: Resolver) -> None:
    for statement in resolver.unit.declarations:
        sets: list[tuple[list[s.Expression], list[s.Repeated]]] = []
        if isinstance(statement, s.Data):
            sets = statement.sets
        elif isinstance(statement, s.Declare):
            sets = [([s.Name(e.name)], e.values) for e in statement.entities if e.values]
        resolver.origin = statement.origin
        initials, first = resolver.routine.initials, len(resolver.routine.initials)
        with resolver.problems.at(statement.origin):
            for targets, values in sets:
                if cause := _pair(resolver, targets, values):
                    resolver.problems.warn(statement.origin, cause)
        if isinstance(statement, s.Data) and len(initials) > first:
            initials[first].comment, statement.comments = comment_text(statement.comments), []


def _pair(resolver: Resolver, targets: list[s.Expression], repeats: list[s.Repeated]) -> str | None:
    """Set the targets, and say if there are too few values or too many."""
    values = deque(
        (constant(resolver.integer(each.count), "a repeat count"), _value(resolver, each.value))
        for each in repeats
    )
    written = {value: each.value for (_, value), each in zip(values, repeats, strict=True)}
    spans = deque(span for each in targets for span in _spans(resolver, each, {}))
    while spans and values:
        (target, places), (count, value) = spans.popleft(), values.popleft()
        size = resolver.dialect.size_of(target.type)
        if isinstance(value, t.Constant) and _runs_on(value, target, places.start, size):
            head, tail = (
                t.Constant("hollerith", text, type=HOLLERITH) for text in _cut(value, size)
            )
            values.extendleft([(count - 1, value), (1, tail)])
            count, value = 1, head
            if len(places) == 1 and not spans:
                places = range(places.start, places.start + 2)
        if taken := places[: max(count, 0)]:
            if value.type == t.BITS:
                _doubt_bits(resolver, written[value], target)
            stored, each = converted(value, target.type), len(taken) if taken.step == 1 else 1
            resolver.routine.initials += (
                Initial(target, position, each, stored, resolver.origin)
                for position in taken[::each]
            )
        if rest := places[len(taken) :]:
            spans.appendleft((target, rest))
        if count > len(taken):
            values.appendleft((count - len(taken), value))
    if any(count for count, _ in values):
        return "DATA has more values than variables"
    # Setting only the start of an array was common, and is harmless.
    return "DATA has more variables than values" if spans and not spans[0][1].start else None


def _runs_on(value: t.Constant, target: Reference, position: int, size: int) -> bool:
    """IBM let a long text fill several elements of a numeric array."""
    is_text = value.kind in ("string", "hollerith") and target.type.base != "CHARACTER"
    return is_text and len(value.value) > size and position + 1 < target.symbol.count


def _cut(value: t.Constant, size: int) -> tuple[str, str]:
    return value.value[:size], value.value[size:]


def _value(resolver: Resolver, node: s.Expression) -> t.Expression:
    def with_bits(node: s.Expression) -> s.Expression:
        if isinstance(node, s.Operation):
            return s.Operation(node.operator, [with_bits(each) for each in node.operands])
        if not isinstance(node, s.Name):
            return node
        known = resolver.known(node.name)
        if known and (not isinstance(known, Symbol) or known.role == "parameter"):
            return node
        if digits := _BITS.fullmatch(node.name):
            return bits(16, digits[1]) if digits[1] else bits(8, digits[2])
        if node.name in ("T", "F"):
            return s.Constant("logical", node.name == "T")
        raise Flaw(f"DATA takes constants, and {node.name} is none")

    return resolver.value(with_bits(node))


def _doubt_bits(resolver: Resolver, node: s.Expression, target: Reference) -> None:
    """The bits of a real mean something only on the machine for which they were written."""
    dialect, area = resolver.dialect, target.symbol.area
    views = [each for each in area.members if each.overlaps(target.symbol)] if area else []
    if not any(each.type.base in ("REAL", "COMPLEX") for each in (target.symbol, *views)):
        return
    machines = ""
    if isinstance(node, s.Name) and (digits := _BITS.fullmatch(node.name)):
        is_at_home = dialect.home.startswith("s360") if digits[1] else dialect.word_bits == 36
        machines = "" if is_at_home else "s360" if digits[1] else "ibm7094, univac1108 or pdp10"
    elif isinstance(node, s.Constant) and node.kind == "bits":
        machines = "cdc6600 or cray1" * bool(node.value >> dialect.bits_of(target.type))
    if machines:
        cause = f"the bits that DATA gives {target.symbol.name} were written for another machine"
        resolver.problems.warn(resolver.origin, f"{cause}; try --machine {machines}")


def _spans(resolver: Resolver, node: s.Expression, known: dict[Symbol, int]) -> Iterator[Span]:
    if isinstance(node, s.ImpliedDo):
        yield from _spans_of_loop(resolver, node, known)
        return
    if isinstance(node, s.Component) or (isinstance(node, s.Name) and _is_section(resolver, node)):
        outer, resolver.shadows = resolver.shadows, {e.name: t.integer(n) for e, n in known.items()}
        elements, resolver.shadows = resolver.items_of(resolver.resolve(node)), outer
        for each in elements or [t.NOTHING]:
            if not isinstance(each, Reference) or each.symbol.is_dummy or each.substring:
                raise Flaw("DATA cannot set this")
            each.symbol.is_saved = each.symbol.has_data = True
            yield each, range(position := position_of(each), position + 1)
        return
    symbol = resolver.symbol(node.name) if isinstance(node, s.Name) else None
    if not (symbol and isinstance(node, s.Name)) or symbol.role != "variable" or symbol.is_dummy:
        raise Flaw(f"DATA cannot set {symbol.name if symbol else 'an expression'}")
    symbol.is_saved = symbol.has_data = True
    target = resolver.variable(node)
    position = position_of(target, known)
    if not 0 <= position < symbol.count and not (symbol.area and position >= 0):
        raise Flaw(f"DATA sets an element outside of {symbol.name}")
    if part := target.substring:
        symbol.give_address("a part of it is set")
        first = constant(part.first, "a substring here", known)
        last = constant(part.last, "a substring here", known) if part.last else symbol.type.size
        target.substring = t.Range(t.integer(first), t.integer(last))
        target.type = symbol.type * max(last - first + 1, 1)
    yield target, range(position, position + (symbol.count if target.is_whole_array else 1))


def _is_section(resolver: Resolver, node: s.Name) -> bool:
    has_range = bool(node.lists) and any(isinstance(each, s.Range) for each in node.lists[0])
    return has_range and bool(resolver.symbol(node.name).dimensions)


def _spans_of_loop(
    resolver: Resolver, node: s.ImpliedDo, known: dict[Symbol, int]
) -> Iterator[Span]:
    index = resolver.integer(node.loop.index)
    bounds = (constant(resolver.integer(e), "a bound in DATA", known) for e in node.loop.bounds)
    first, last, step = (*bounds, 1)[:3]
    if not (step and isinstance(index, Reference)):
        raise Flaw("an implied DO needs a whole index, and a step that is not zero")
    values, count = range(first, last + (1 if step > 0 else -1), step), 0

    def of_pass(value: int) -> Iterator[Span]:
        inner = {**known, index.symbol: value}
        return (span for item in node.items for span in _spans(resolver, item, inner))

    spans: Iterable[Span] = (span for value in values for span in of_pass(value))
    if values[1:] and _steps_evenly(resolver, node):
        (target, start), (_, end) = next(of_pass(values[0])), next(of_pass(values[-1]))
        if stride := (end.start - start.start) // ((last - first) // step):
            spans = [(target, range(start.start, end.start + stride, stride))]
    for span in spans:
        if max(count := count + len(span[1]), (last - first) // step) > limits.DATA_ELEMENTS:
            raise Flaw(f"an implied DO in DATA sets at most {limits.DATA_ELEMENTS:,} elements")
        yield span


def _steps_evenly(resolver: Resolver, node: s.ImpliedDo) -> bool:
    """Whether it is one element, with names and constants for its subscripts."""
    match node.items:
        case [s.Name(name=name, lists=[subscripts])] if resolver.symbol(name).dimensions:
            return all(
                isinstance(e, s.Constant | s.Name) and not getattr(e, "lists", 0)
                for e in subscripts
            )
    return False
