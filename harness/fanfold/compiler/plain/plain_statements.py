"""Structured statements as ordinary Python. A loop counts from 0 where that simplifies it."""

import ast
from collections.abc import Sequence

from ..typed import nodes as t
from ..typed.folding import folded
from ..typed.traversal import expressions_of, parts_of, variable_of, walk
from .idioms import ONCE_NOTE
from .index_sums import Sum
from .plain_calls import Calls
from .refusal import NotPlain, refusing_at


class Statements(Calls):
    """All but input and output, which a subclass adds for each language."""

    def operation(self, statement: t.Statement) -> list[ast.stmt] | None:
        """A statement that is its language's own; or None for any other."""
        raise NotImplementedError

    def values(self, loop: t.For, is_from_zero: bool) -> ast.expr:
        raise NotImplementedError

    def block(self, statements: Sequence[t.Statement]) -> list[ast.stmt]:
        done: list[ast.stmt] = []
        for statement in statements:
            with refusing_at(statement.origin):
                own = self.operation(statement)
                done += self._statement(statement) if own is None else own
            if done and isinstance(done[-1], ast.Return) and self.routine.selector:
                break  # the rest belongs to another entry
        return done

    def suite(self, statements: Sequence[t.Statement]) -> list[ast.stmt]:
        return self.tree.suite(self.block(statements))

    def _statement(self, statement: t.Statement) -> list[ast.stmt]:
        make, was_numeric = self.tree.make, self.is_numeric
        match statement:
            case t.Comment():
                return [self.tree.remark(statement.text)]
            case t.Assign():
                return self._assignment(statement.targets, statement.value)
            case t.If():
                return self._if(statement)
            case t.Evaluate(value=t.Call() as call):
                return self.call_statement(call, None)
            case t.Evaluate(value=t.Builtin(name="fail", arguments=[cause])):
                error = self.tree.call(self.tree.name("RuntimeError"), [text := self.of(cause)])
                self.is_numeric = was_numeric and isinstance(text, ast.Constant)
                return [make(ast.Raise, error)]
            case t.Evaluate(value=t.Builtin(name=name)):
                raise NotPlain(f"the operation {name}")
            case t.For():
                return self._for(statement)
            case t.Leave():
                return [make(ast.Break if statement.word == "break" else ast.Continue)]
            case t.Return():
                return [self.returning(statement.value)]
            case t.While(test=test):
                head = self._condition(test) if test else self.tree.constant(True)
                return [make(ast.While, head, self.suite(statement.body), [])]
            case t.Once():
                body = self.suite([*statement.body, t.Leave("break")])
                note = self.tree.remark(ONCE_NOTE)
                return [note, make(ast.While, self.tree.constant(True), body, [])]
        raise NotPlain(f"a statement of the kind {type(statement).__name__}")

    def raising(self, kind: str, *causes: str) -> ast.stmt:
        error = self.package.imported(kind) if kind == "Stop" else self.tree.name(kind)
        given = self.tree.call(error, map(self.tree.constant, causes)) if causes else error
        return self.tree.make(ast.Raise, given)

    def _assignment(self, targets: list[t.Reference], value: t.Expression) -> list[ast.stmt]:
        target = targets[0]
        is_stored_whole = not target.substring and (target.type.size or self.package.is_basic)
        if isinstance(value, t.Call) and value.symbol.role != "formula" and is_stored_whole:
            return self.call_statement(value, self.variable(target))
        if isinstance(value, t.Constant) and value.kind == "string" and not target.substring:
            node = self.padded(value.value, len(value.value))
        else:
            self.feeds_itself = target.symbol in map(variable_of, parts_of([value]))
            node, self.feeds_itself = self.of(value), False
        return [self.storing(targets, node) if targets[1:] else self.store_in(target, node)]

    def storing(self, targets: Sequence[t.Reference], node: ast.expr) -> ast.stmt:
        if any(each.substring for each in targets):
            raise NotPlain("a part of a text among several things that are set at once")
        return self.tree.assign(self.tree.several([self.variable(e) for e in targets]), node)

    def store_in(self, target: t.Reference, node: ast.expr) -> ast.stmt:
        if target.substring:
            start, end = self.ends(target.substring)
            ends = start or self.tree.constant(0), end or self.call("len", self.variable(target))
            node = self.call("spliced", self.variable(target), *ends, node)
        elif target.type == ("CHARACTER", 0) and not self.package.is_basic:
            node = self.call("fit", node, self.call("len", self.variable(target)))
        return self.tree.assign(self.variable(target), node)

    def _condition(self, condition: t.Condition) -> ast.expr:
        tests = []
        for test, origin in condition.tests:
            with refusing_at(origin):
                tests.append(self.test(test))
        return self.tree.joined(condition.joiner, tests)

    def _if(self, choice: t.If) -> list[ast.stmt]:
        condition = t.condition(choice.test, choice.origin)
        known = [self._is_this_entry(test) for test, _ in condition.tests]
        if (decisive := condition.joiner == "or") in known or None not in known:
            holds = decisive if decisive in known else not decisive
            return self.block(choice.then if holds else choice.otherwise)
        tests = tuple(e for e, holds in zip(condition.tests, known, strict=True) if holds is None)
        test = self._condition(t.Condition(tests, condition.joiner))
        otherwise = self.suite(choice.otherwise) if choice.otherwise else []
        return [self.tree.make(ast.If, test, self.suite(choice.then), otherwise)]

    def _is_this_entry(self, test: t.Expression) -> bool | None:
        """Each entry has a function of its own, in which a test of the entry is settled."""
        match test:
            case t.Operation("not", [inner]) if (holds := self._is_this_entry(inner)) is not None:
                return not holds
            case t.Operation("==", [t.Reference(symbol), t.Constant(value=name)]):
                return name == self.entry.name if symbol is self.routine.selector else None
        return None

    def returning(self, value: t.Expression | None) -> ast.Return:
        entry, tree = self.entry, self.tree
        results = [self.of(value)] if value else []
        if entry.result:
            results = [self.of(t.reference(entry.result))]
        elif self.routine.has_alternate_returns:
            results = results or [tree.constant(0)]
        results += [self.of(t.reference(e)) for e in entry.dummies if self.passing.is_returned(e)]
        return tree.make(ast.Return, tree.several(results) if results else None)

    # Loops

    def _for(self, loop: t.For) -> list[ast.stmt]:
        index = loop.index.symbol
        is_from_zero = self._counts_from_zero(loop)
        values, target = (
            self.values(loop, is_from_zero),
            self.tree.target(self.variable(loop.index)),
        )
        self.from_zero |= {index} if is_from_zero else set()
        body = self.suite(loop.body)
        self.from_zero -= {index}
        return [self.tree.make(ast.For, target, values, body, self.block(loop.exhausted))]

    def _counts_from_zero(self, loop: t.For) -> bool:
        """If nothing outside the loop sees its index, and it is mostly a subscript."""
        index, store = loop.index.symbol, self.store(loop.index.symbol)
        if index.is_hidden and not self.package.is_basic:
            return index.type.base == "INTEGER" and not loop.exhausted
        is_own = store and store.home == "local" and store.count is None and not store.members[1:]
        if not is_own or index.type.base != "INTEGER" or loop.exhausted or self.package.is_basic:
            return False
        parts = list(parts_of(e for each in walk(loop.body) for e in expressions_of(each)))
        uses = [e for e in parts if isinstance(e, t.Reference) and e.symbol is index]
        if not uses or not all(each.loop and not each.loop.leaves_index for each in uses):
            return False
        elements = [each for each in parts if isinstance(each, t.Reference) and each.subscripts]
        return any(
            folded(dimension.first) != 0 and index in map(variable_of, parts_of([subscript]))
            for each in elements
            for subscript, dimension in zip(each.subscripts, each.symbol.dimensions, strict=False)
        )

    def whole_range(self, first: Sum, last: Sum, step: Sum) -> ast.expr:
        """From `first` to `last`, with both ends."""
        tree = self.tree
        if step.terms:
            end = last + Sum.of(self.call("isign", tree.constant(1), step.node(tree)))
        else:
            end = last + (1 if step.constant > 0 else -1)
        parts = [first, end] + [step] * (step != Sum(1))
        parts = parts[1:] if parts == [Sum(), end] else parts
        return self.call("range", *(each.node(tree) for each in parts))
