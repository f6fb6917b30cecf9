"""READ and WRITE, with their FORMATs and lists, as operations of the run time."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from ....runtime.fortran.types import CHARACTER
from ...problems import Flaw
from ...typed import nodes as t
from ...typed.program import Symbol, hidden
from ...typed.traversal import calls_in, figure_name, operands_of, parts_of, variable_of
from .. import syntax as s
from ..reading.format_cards import flaw_of
from .comments import comment_text
from .meanings import Aggregate, Record
from .modern.resolver import Resolver
from .operators import converted

Keywords = list[tuple[str, t.Expression]]
Item = t.Expression | t.Statement  # an implied DO has its items' statements as its body

_PLACES = ("REC", "POS", "ADVANCE")
_SHORT_FORMAT = 24  # characters, up to which it is repeated at each use
_STAR = t.string("*")


class TransferResolver:
    def __init__(self, resolver: Resolver) -> None:
        self.resolver = resolver
        self.routine, self.formats = self.resolver.routine, self.resolver.unit.formats
        self._formats: dict[str, t.Expression] = {}
        self._before: list[t.Statement] = []  # the FORMAT of the statement in hand
        self._record = hidden("record", t.UNTYPED)

    def place_formats(self, statements: Sequence[s.Statement]) -> None:
        """One stands with the statement that uses it, unless it is long and shared."""
        uses, read = Counter[str](), set[str]()
        for each in statements:
            if isinstance(each, s.Transfer) and isinstance(
                given := each.controls.get("FMT"), s.Constant
            ):
                uses[str(given.value)] += 1
                read |= {str(given.value)} if each.verb == "READ" else set()
        assigned = {label for labels in self.resolver.labels.values() for label in labels}
        for label, format in self.formats.items():
            if uses[label]:  # most compilers left the others to the run-time library
                self._check(format)
            self._formats[label] = text = t.Constant("format", format.text)
            is_brief = uses[label] == 1 or (uses[label] and len(format.text) <= _SHORT_FORMAT)
            takes_text = label in read and re.search("[Hh'\"*]", format.text)  # READ changes it
            if takes_text or label in assigned or not is_brief:
                name = f"{'FORMAT' if self.routine.is_main else self.routine.name}_{label}"
                symbol = Symbol(
                    name, format.origin, role="constant", value=t.Builtin("Format", [text])
                )
                symbol.comment, format.comments = comment_text(format.comments), []
                self.routine.constants.append(symbol)
                self._formats[label] = t.reference(symbol)

    def _check(self, format: s.Format) -> None:
        closed = f"{format.text[:-1]}*)"  # CDC's library let a last *text run to the bracket
        if not (cause := flaw_of(format.text)):
            return
        problems = self.resolver.problems
        if "*" in format.text and not flaw_of(closed):
            problems.warn(format.origin, "the last text of this FORMAT has no closing star")
            format.text = closed
        else:
            problems.error(format.origin, cause)

    def transfer(
        self, statement: s.Transfer, controls: dict[str, s.Expression], catches: Keywords
    ) -> list[t.Statement]:
        """`controls` are those that say what to transfer. `catches` say what the program hears."""
        reads, given, self._before = statement.verb == "READ", controls.get("FMT"), []
        for word in sorted(controls.keys() - {"UNIT", "FMT", "COUNT", *_PLACES}):
            raise Flaw(f"{statement.verb} with {word}= is not supported")
        head = [self._unit(controls, reads), self._format(given, reads)]
        tail = [keyword(self.resolver, e, controls[e]) for e in _PLACES if e in controls] + catches
        items = self._items(statement.items, reads, given, is_inner=False)
        values = [each for each in items if isinstance(each, t.Expression)]
        whole: t.Statement
        if len(values) < len(items) or (reads and _depend_on_each_other(values)):
            opening = t.Builtin("reading" if reads else "writing", head, tail)
            whole = t.Within(opening, self._record, self._steps(items, reads, given))
        elif reads:
            whole = _read(values, head, tail, keeps=bool(catches) or isinstance(given, s.Star))
        else:
            whole = t.Evaluate(t.Builtin("write", head + self._printed(values, given), tail))
        if "REC" in controls and self.resolver.whole.defines_files:
            return [*self._before, whole, t.Evaluate(t.Builtin("associate", head[:1]))]
        return [*self._before, whole]

    def _unit(self, controls: dict[str, s.Expression], reads: bool) -> t.Expression:
        if isinstance(node := controls["UNIT"], s.Star):
            return _STAR
        if isinstance(found := self.resolver.variable_or_value(node), Aggregate):
            if not reads:
                raise Flaw("a section is not supported as an internal file that is written")
            found = self.resolver.in_storage(self.resolver.array(found))
        if "COUNT" in controls:
            holder = t.Address(found, changes=not reads)
            return t.Builtin("buffer", [self.resolver.integer(controls["COUNT"]), holder])
        if found.type.base != "CHARACTER":
            return self.resolver.integer(s.Resolved(found))
        if isinstance(found, t.Reference) and (found.is_whole_array or not reads):
            return lent(found, changes=not reads)
        return found

    def _format(self, node: s.Expression | None, reads: bool) -> t.Expression:
        resolver = self.resolver
        if node is None or isinstance(node, s.Star):
            return t.NOTHING if node is None else _STAR
        if isinstance(node, s.Constant) and node.kind == "integer":
            if not (format := self.formats.get(str(node.value))):
                raise Flaw(f"{self.routine.name} has no FORMAT with the label {node.value}")
            self._before += [t.Comment(each) for each in comment_text(format.comments).splitlines()]
            format.comments, text = [], self._formats[str(node.value)]
            if isinstance(text, t.Reference) or len(format.text) <= _SHORT_FORMAT:
                return text
            local = hidden(f"format_{node.value}", t.UNTYPED)
            self._before.append(t.Assign([local], text, origin=format.origin))
            return local
        group = resolver.known(node.name) if isinstance(node, s.Name) else None
        if isinstance(group, Symbol) and group.role == "namelist":
            for member in (each for each in group.members if each.role != "variable"):
                raise Flaw(f"{member.name} is no variable, and cannot be in {group.name}")
            rows = [
                (
                    t.string(each.name),
                    t.Address(t.Reference(each, type=resolver.type_of(each)), reads),
                )
                for each in group.members
            ]
            return t.Builtin("Namelist", [t.string(group.name), t.Table(rows)])
        if isinstance(found := resolver.variable_or_value(node), Aggregate):
            found = resolver.in_storage(resolver.array(found))
        if not isinstance(found, t.Reference):
            return converted(found, CHARACTER * found.type.size)
        if labels := resolver.labels.get(found.symbol.name):
            known = [(t.integer(int(e)), self._formats[e]) for e in self.formats if e in labels]
            return t.Builtin("lookup", [t.Table(known), found, t.string("")])
        is_text = found.type.base == "CHARACTER" and not found.is_whole_array
        return found if is_text else lent(found, changes=False)

    def _items(
        self,
        nodes: Sequence[s.Expression],
        reads: bool,
        format: s.Expression | None,
        is_inner: bool,
    ) -> list[Item]:
        """What an item needs done first is an item too, if the list may bear on it."""
        items: list[Item] = []
        for node in nodes:
            with self.resolver.captured() as needed:
                found = self._item(node, reads, format)
            if reads or is_inner:
                items += needed
            else:
                self.resolver.before += needed
            items += found
        return items

    def _item(self, node: s.Expression, reads: bool, format: s.Expression | None) -> list[Item]:
        resolver = self.resolver
        if isinstance(node, s.ImpliedDo):
            loop = resolver.loop(node.loop)
            items = self._items(node.items, reads, format, is_inner=True)
            loop.is_implied, loop.body = True, self._steps(items, reads, format)
            return [loop]
        return self._values(
            resolver.target(node) if reads else resolver.variable_or_value(node), reads, format
        )

    def _values(self, found: t.Expression, reads: bool, format: s.Expression | None) -> list[Item]:
        resolver = self.resolver
        if isinstance(found, Aggregate) and found.shape:
            with resolver.captured() as loops, resolver.over(found.shape) as at:
                inner = self._values(resolver.at(found, at), reads, format)
                resolver.before += self._steps(inner, reads, format)
            return list(loops)
        if isinstance(found, Record):
            own = f"{'READ' if reads else 'WRITE'}({'FORMATTED' if format else 'UNFORMATTED'})"
            if resolver.specifics(own):
                raise Flaw(f"an interface for {own} is not supported")
            return [item for leaf in found.leaves for item in self._values(leaf, reads, format)]
        if isinstance(found, t.Reference) and found.is_whole_array:
            if not (found.symbol.dimensions[-1].last or found.symbol.is_deferred):
                cause = "is not known, so the list must name its elements"
                raise Flaw(f"the size of {found.symbol.name} {cause}")
        elif reads and not variable_of(found):
            raise Flaw("a variable should stand here")
        return [found]

    def _steps(
        self, items: Sequence[Item], reads: bool, format: s.Expression | None
    ) -> list[t.Statement]:
        steps: list[t.Statement] = []
        for are_statements, group in groupby(items, lambda each: isinstance(each, t.Statement)):
            alike = list(group)
            values = [each for each in alike if isinstance(each, t.Expression)]
            if are_statements:
                steps += [each for each in alike if isinstance(each, t.Statement)]
            elif reads:
                steps += [self._take(each, isinstance(format, s.Star)) for each in values]
            else:
                steps.append(
                    t.Evaluate(t.Builtin("put", [self._record, *self._printed(values, format)]))
                )
        for step in steps:
            step.origin = self.resolver.origin
        return steps

    def _take(self, item: t.Expression, keeps: bool) -> t.Statement:
        assert isinstance(item, t.Reference)
        if isinstance(wanted := _wanted(item), t.Address):
            return t.Evaluate(t.Builtin("fill", [self._record, wanted]))
        return t.Assign([item], t.Builtin("take", [self._record, wanted, *[item] * keeps]))

    def _printed(
        self, items: list[t.Expression], format: s.Expression | None
    ) -> list[t.Expression]:
        """The figures' names, and then the values."""
        if not items:
            return []
        parts = [part for each in items for part in (" ", *_figure_name(each))]
        values = [self.resolver.stored(each) for each in items]
        return [t.Caption(parts[1:]), *(values if format else map(_as_words, values))]


def keyword(resolver: Resolver, word: str, node: s.Expression) -> tuple[str, t.Expression]:
    """A control, as the run time takes it."""
    is_whole = word in ("UNIT", "REC", "POS", "COUNT", "RECL")
    name = "".join(filter(str.isalnum, word)).lower()
    return name, resolver.integer(node) if is_whole else resolver.value(node)


def lent(variable: t.Expression, changes: bool) -> t.Expression:
    if not variable_of(variable):
        raise Flaw("a variable should stand here")
    return t.Address(variable, changes)


def _depend_on_each_other(items: list[t.Expression]) -> bool:
    inner = [part for each in items for part in operands_of(each)]
    used = set(map(variable_of, parts_of(inner)))
    return bool(calls_in(inner)) or not used.isdisjoint(map(variable_of, items))


def _read(
    items: list[t.Expression], head: list[t.Expression], tail: Keywords, keeps: bool
) -> t.Statement:
    """With `keeps`, an item that is not read keeps its old value."""
    variables = [each for each in items if isinstance(each, t.Reference)]
    wanted = {each: _wanted(each) for each in variables}
    targets = [each for each in variables if not isinstance(wanted[each], t.Address)]
    old: Keywords = [("old", t.Group(targets))] if keeps and targets else []
    call = t.Builtin("read", [*head, *wanted.values()], old + tail, type=t.SEVERAL)
    return t.Assign(targets, call) if targets else t.Evaluate(call)


def _wanted(item: t.Reference) -> t.Expression:
    """Its type; or its address, if it is an array or a text of unknown length."""
    if item.is_whole_array or not item.type.size:
        return t.Address(item, changes=True, in_order=item.is_whole_array)
    return t.Constant("type", item.type)


def _as_words(item: t.Expression) -> t.Expression:
    """For an unformatted record. A value alone cannot always tell how many words it fills."""
    if item.type.base == "CHARACTER" or item.type.size in (0, 4):
        return item
    if isinstance(item, t.Reference) and item.is_whole_array:
        return t.Address(item)
    return t.Builtin("holding", [t.Constant("type", item.type), item])


def _figure_name(item: t.Expression) -> list[str | t.Expression]:
    if not isinstance(item, t.Reference) or item.symbol.is_temporary:
        return ["TEXT" if item.type.base in ("CHARACTER", "HOLLERITH") else "VALUE"]
    return figure_name(item.symbol.name, item.subscripts)
