"""FORTRAN's own statements: DO, STOP, and input and output."""

import ast
from collections.abc import Sequence

from ...runtime.fortran.io.listed_output import INTEGER_WIDTHS
from ..typed import nodes as t
from ..typed.folding import folded
from ..typed.traversal import calls_in, walk
from .allocatables import owns_its_shape
from .array_statements import ArrayStatements
from .index_sums import Sum
from .plain_formats import Field, card_fields, lines_of, parsed, spelled
from .refusal import NotPlain

_CAUGHT = {"end": ("ended", -1, ("EOFError",)), "err": ("failed", 1, ("ValueError", "OSError"))}
_OF_OPEN = {"access": "SEQUENTIAL", "form": "FORMATTED", "blank": "NULL"}


class FortranStatements(ArrayStatements):
    is_listing = False  # the WRITE in hand has no FORMAT

    def operation(self, statement: t.Statement) -> list[ast.stmt] | None:
        match statement:
            case t.Assign(value=t.Builtin(name="unsaved") | t.Constant(kind="format")):
                return []
            case t.Evaluate(value=t.Builtin(name="unsaved" | "pause" | "vendor.call_nothing")):
                return []
            case t.Evaluate(value=t.Builtin(name="stop", arguments=codes)):
                if not all(isinstance(each, t.Constant) for each in codes):
                    raise NotPlain("a STOP whose code is no constant")
                return [self.raising("Stop", *(str(getattr(e, "value", "")) for e in codes))]
            case t.Assign([target]) if target.symbol in self.inlined:
                return []
            case t.For() | t.Evaluate(value=t.Builtin(name="fail" | "allocate" | "deallocate")):
                return super().operation(statement)
            case t.Evaluate(value=t.Builtin() as value) | t.Within(opening=value):
                done = self._transfer(value, [], getattr(statement, "body", ()))
            case t.Assign(value=t.Builtin(name="read" | "take") as value):
                done = self._transfer(value, statement.targets, ())
            case _:
                return None
        return self._catching(done, dict(value.keywords))

    def builtin(self, value: t.Builtin) -> ast.expr:
        if value.name in ("ended", "failed", "status"):
            return self.tree.name(value.name)
        if value.name == "trips":
            return self._trips(value.arguments)
        if value.name != "index_after":
            return super().builtin(value)
        first, _, step = [*value.arguments, t.integer(1)][:3]
        count = Sum.of(self._trips(value.arguments)) - self.dialect.index_stays
        if self.dialect.index_stays and not self.dialect.one_trip:
            count = Sum.of(self.call("max", count.node(self.tree), self.tree.constant(0)))
        if value.type.base == "INTEGER":
            after = (self.sum(first) + count.times(self.sum(step), self.tree)).node(self.tree)
            is_cut = self.package.careful or value.type.size < 4
            return self.wrapped(after, value.type) if is_cut else after
        values = self.call("stepping", self.of(first), self.of(step), (count + 1).node(self.tree))
        return self.tree.element(values, self.tree.constant(-1))

    def _trips(self, bounds: Sequence[t.Expression]) -> ast.expr:
        is_whole = bounds[0].type.base == "INTEGER"
        name = "trips" if is_whole or self.dialect.divides_first else "old_trips"
        count = self.call(name, *map(self.of, bounds))
        return self.call("max", count, self.tree.constant(1)) if self.dialect.one_trip else count

    def values(self, loop: t.For, is_from_zero: bool) -> ast.expr:
        if not (isinstance(loop.values, t.Builtin) and loop.values.name == "do"):
            raise NotPlain("this kind of loop")
        bounds, tree = [*loop.values.arguments, t.integer(1)][:3], self.tree
        is_whole = loop.index.type.base == "INTEGER"
        needs_count = not is_whole or (self.dialect.one_trip and folded(bounds[2]) is None)
        if needs_count and calls_in(bounds):
            raise NotPlain("a function among the bounds of this DO")
        if needs_count:
            first = (self.sum(bounds[0]) - is_from_zero).node(tree)
            return self.call("stepping", first, self.of(bounds[2]), self._trips(bounds))
        start, last, step = self.sum(bounds[0]), self.sum(bounds[1]), self.sum(bounds[2])
        span = last - start
        if self.dialect.one_trip and (span.terms or span.constant * step.constant < 0):
            ends = start.node(tree), last.node(tree)
            last = Sum.of(self.call("max" if step.constant > 0 else "min", *ends))
        return self.whole_range(start - is_from_zero, last - is_from_zero, step)

    # Input and output

    def _transfer(
        self, value: t.Builtin, targets: list[t.Reference], body: Sequence[t.Statement]
    ) -> list[ast.stmt]:
        name, given, tree = value.name, list(value.arguments), self.tree
        words = {w: e for w, e in value.keywords if w not in ("end", "err", "old")}
        if name == "write" and not words:
            return self._write(given[0], given[1], given[3:])
        self.is_numeric = False
        if name == "open":
            node = self._open(given[0], words)
        elif words:
            raise NotPlain(f"{next(iter(words)).upper()}= in input or output")
        elif name in ("writing", "reading") and body:
            reads = name == "reading"
            if not reads and given[0].type.base != "INTEGER" and not _is_star(given[0]):
                raise NotPlain("a WRITE into a text, with a loop in its list")
            head = self._unit(given[0], reads), self._format(given[1], reads)
            self.is_listing = _is_star(given[1])
            opening = self.call("Reader" if reads else "Writer", *head)
            item = ast.withitem(opening, tree.target(self._record(reads)))
            return [tree.make(ast.With, [item], self.suite(body))]
        elif name == "put":
            item_of = self._listed if self.is_listing else self._item
            node = tree.method(self._record(False), name, *map(item_of, given[2:]))
        elif name in ("take", "fill"):
            node = tree.method(self._record(True), name, self._wanted(given[1]))
        elif name == "read" and (card := self._from_a_card(given, targets)):
            return card
        elif name == "read":
            head = self._unit(given[0], True), self._format(given[1], True)
            node = self.call("read", *head, *map(self._wanted, given[2:]))
        elif name in ("close", "rewind"):
            node = self.call(name, self.of(given[0]))
        else:
            raise NotPlain(f"the operation {name}")
        if not targets:
            return [tree.make(ast.Expr, node)]
        return [self.storing(targets, node) if targets[1:] else self.store_in(targets[0], node)]

    def _from_a_card(self, given: list[t.Expression], targets: list[t.Reference]) -> list[ast.stmt]:
        """A simple READ of numbers from the input needs no interpreter of FORMATs."""
        tree, text = self.tree, self._format_text(given[1])
        if (
            text == "*"
            or not (_is_star(given[0]) or folded(given[0]) == 5)
            or self.package.keeps_singles
        ):
            return []
        form, items = parsed(text), given[2:]
        match items:
            case [t.Address(value=t.Reference(symbol=array))] if self.rank(array) == 1:
                fields = card_fields(form, [array.type]) if form.size == 1 else None
                if fields and not array.is_dummy and array.count > 1:  # a card for each element
                    place, count = self.spare("element"), tree.constant(array.count)
                    card = self.call("read_card", tree.constant(fields))
                    body = [tree.assign(tree.element(self.array(array), place), card)]
                    return [
                        tree.make(ast.For, tree.target(place), self.call("range", count), body, [])
                    ]
        is_simple = len(items) == len(targets) and not any(each.substring for each in targets)
        if is_simple and (fields := card_fields(form, [each.type for each in targets])):
            return [self.storing(targets, self.call("read_card", tree.constant(fields)))]
        return []

    def _record(self, reads: bool) -> ast.expr:
        return self.spare("reader" if reads else "writer")

    def _open(self, unit: t.Expression, words: dict[str, t.Expression]) -> ast.expr:
        for word, value in words.items():
            is_usual = str(getattr(value, "value", "")).strip().upper() == _OF_OPEN.get(word)
            if word not in ("file", "status", "action") and not is_usual:  # a port checks no ACTION
                raise NotPlain(f"this {word.upper()}= in an OPEN")
        named = [(word, self.of(words[word])) for word in ("file", "status") if word in words]
        return self.tree.call(self.package.imported("connect"), [self.of(unit)], named)

    def _catching(self, done: list[ast.stmt], words: dict[str, t.Expression]) -> list[ast.stmt]:
        """END=, ERR= and IOSTAT=. Polishing takes away those of the flags that nothing reads."""
        tree, handlers, before = self.tree, [], []
        for word in (each for each in _CAUGHT if each in words):
            flag, status, errors = _CAUGHT[word]
            before.append(tree.assign(tree.name(flag), tree.constant(False)))
            body = [tree.assign(tree.name(flag), tree.constant(True))]
            body.append(tree.assign(tree.name("status"), tree.constant(status)))
            caught = tree.several([tree.name(each) for each in errors])
            handlers.append(tree.make(ast.ExceptHandler, caught, None, body))
        if not handlers:
            return done
        self.is_numeric = False
        before.append(tree.assign(tree.name("status"), tree.constant(0)))
        return [*before, tree.make(ast.Try, done, handlers, [], [])]

    def _unit(self, unit: t.Expression, reads: bool) -> ast.expr:
        if _is_star(unit):
            return self.tree.constant(5 if reads else 6)
        if unit.type.base != "INTEGER" and not (reads and unit.type.base == "CHARACTER"):
            raise NotPlain("a unit that is neither a number nor one text")
        return self.of(unit)

    def _format_text(self, form: t.Expression) -> str:
        match form:
            case t.Constant(kind="format" | "string"):
                return str(form.value)
            case t.Builtin(name="Format", arguments=[text]):
                return self._format_text(text)
            case t.Reference(symbol=symbol) if symbol.value and not form.substring:
                return self._format_text(symbol.value)
            case t.Reference(symbol=symbol) if symbol.is_hidden:
                for each in walk(self.routine.body):
                    if isinstance(each, t.Assign) and each.targets[0].symbol is symbol:
                        return self._format_text(each.value)
        raise NotPlain("input or output without a FORMAT that is known beforehand")

    def _format(self, form: t.Expression, reads: bool) -> ast.expr:
        text = self._format_text(form)
        return self.tree.constant(text if text == "*" else spelled(parsed(text), reads))

    def _wanted(self, item: t.Expression) -> ast.expr:
        match item:
            case t.Address(value=t.Reference() as array) if array.is_whole_array:
                if array.type.base != "COMPLEX":
                    return self._item(array)
            case t.Constant(kind="type", value=type) if type.base == "CHARACTER":
                return self.tree.constant(type.size)
            case t.Constant(kind="type", value=type) if type.base != "COMPLEX":
                return self.package.imported(self.package.kind(type))
        raise NotPlain("a READ of a complex number, or of a text of unknown length")

    def _item(self, item: t.Expression) -> ast.expr:
        """A dummy may be given more than it declares."""
        if isinstance(item, t.Constant) and item.kind == "string":
            return self.tree.constant(item.value)
        if not (isinstance(item, t.Reference) and item.is_whole_array):
            return self.of(item)
        if owns_its_shape(item.symbol) or not (item.symbol.is_dummy or item.symbol.area):
            return self.of(item)
        size = Sum(1)
        for each in item.symbol.dimensions:
            size = size.times(self.extent(each), self.tree)
        return self.tree.element(
            self.onward(item), self.tree.make(ast.Slice, None, size.node(self.tree))
        )

    def _listed(self, item: t.Expression) -> ast.expr:
        """A Python integer cannot say how wide a field its type had."""
        if item.type.base != "INTEGER" or item.type.size == 4:
            return self._item(item)
        self.is_numeric, width = False, self.tree.constant(INTEGER_WIDTHS[item.type.size])
        return self.call("in_width", self._item(item), width)

    def _write(
        self, unit: t.Expression, form: t.Expression, items: list[t.Expression]
    ) -> list[ast.stmt]:
        tree, text = self.tree, self._format_text(form)
        values = [self._listed(each) if text == "*" else self._item(each) for each in items]
        if isinstance(unit, t.Address) and isinstance(target := unit.value, t.Reference):
            if target.is_whole_array or text == "*":
                raise NotPlain("this WRITE into a text")
            line = self.call("formatted", self._format(form, False), *values)
            line = tree.method(line, "removesuffix", tree.constant("\n"))
            size = self.call("len", self.of(target))
            return [self.store_in(target, self.call("fit", line, size))]
        arrays = any(isinstance(each, t.Reference) and each.is_whole_array for each in items)
        quotes = any(_is_text(e) for each in values for e in ast.walk(each))
        is_simple = text != "*" and not (arrays or quotes or calls_in(items))
        # Numba has no f-strings, so a routine that it may compile leaves its FORMATs to `write`.
        if self.routine.is_main and is_simple and (_is_star(unit) or folded(unit) == 6):
            lines = lines_of(parsed(text), [each.type for each in items])
            if lines and not self._opens_the_printer():
                return [tree.make(ast.Expr, self._print(each, values)) for each in lines]
        head = self._unit(unit, False), self._format(form, False)
        return [tree.make(ast.Expr, self.call("write", *head, *values))]

    def _opens_the_printer(self) -> bool:
        statements = (each for routine in self.package.routines for each in walk(routine.body))
        values = (each.value for each in statements if isinstance(each, t.Evaluate))
        opens = (each for each in values if isinstance(each, t.Builtin) and each.name == "open")
        return any(folded(each.arguments[0]) in (6, None) for each in opens)

    def _print(self, pieces: list[str | Field], values: list[ast.expr]) -> ast.expr:
        tree, parts, text = self.tree, list[ast.expr](), ""
        for piece in pieces:
            if isinstance(piece, str):
                text += piece
                continue
            name, place, numbers = piece
            node = self.call(name, values[place], *map(tree.constant, numbers)) if name else None
            parts += [tree.constant(text)] * bool(text)
            parts.append(tree.make(ast.FormattedValue, node or values[place], -1))
            text = ""
        last = [tree.constant(text)] * bool(text)
        return self.call("print", *([tree.make(ast.JoinedStr, parts + last)] if parts else last))


def _is_star(unit: t.Expression) -> bool:
    return isinstance(unit, t.Constant) and unit.value == "*"


def _is_text(node: ast.AST) -> bool:
    return isinstance(node, ast.Constant) and isinstance(node.value, str)
