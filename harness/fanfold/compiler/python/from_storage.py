"""Declarations as Python: COMMON blocks, the making of variables, and their first values."""

import ast
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from ..typed import nodes as t
from ..typed.folding import folded
from ..typed.program import Area, Initial, Symbol
from .from_statements import Statements
from .scopes import Module, has_storage, why_no_list
from .syntax_tree import LOAD, Tree

_IN_A_ROW = 6  # variables that one statement gives the same first value


def common_class(area: Area, size: int, note: str, module: Module) -> ast.stmt:
    """`size` is that of the block where it is largest."""
    tree, address = module.tree, 0
    body = tree.remarks(note)
    for symbol in area.members:
        at = [("at", tree.constant(symbol.address))] * (symbol.address != address)
        field = tree.call(
            module.imported("Field"), [module.type(symbol.type), *_bounds(symbol, tree)], at
        )
        body.append(tree.assign(tree.name(module.names.attributes[symbol]), field))
        address = symbol.address + symbol.size
    words: dict[str, str | int] = {"block": area.name} | (
        {"size": size} if size > area.size else {}
    )
    return tree.class_(module.names.classes[area], body, module.imported("Common"), **words)


def _bounds(symbol: Symbol, tree: Tree) -> list[ast.expr]:
    if symbol.is_deferred:  # until it is allocated
        return [tree.constant(1) for _ in symbol.dimensions]
    pairs = ((high,) if low == 1 else (low, high) for low, high in symbol.bounds or ())
    return [tree.several([tree.constant(each) for each in pair]) for pair in pairs]


class Storage(Statements):
    def declaration(self, symbol: Symbol) -> list[ast.expr]:
        return [self.tree.constant(symbol.name), self.module.type(symbol.type)]

    def view(self, dummy: Symbol) -> ast.expr | None:
        """An argument as this routine declares it, if it needs declaring."""
        if (
            not has_storage(dummy)
            or dummy.is_procedure
            or dummy.is_deferred
            or not (dummy.dimensions or dummy.is_recast)
        ):
            return None
        tree, dimensions = self.tree, []
        for each in dummy.dimensions:
            last = self.of(each.last) if each.last else tree.constant("*")
            dimensions.append(tree.several([self.of(each.first), last]) if each.first else last)
        given = tree.name(self.scope.frame.name(dummy))
        return tree.method(given, "view", *self.declaration(dummy), *dimensions)

    def explanations(self, what: str, reasons: Iterable[tuple[Symbol, str]]) -> list[ast.stmt]:
        """A line for each reason, after the variables of which it holds."""
        names: dict[str, list[str]] = {}
        for symbol, reason in reasons if self.tree.is_read else ():
            names.setdefault(reason, []).append(symbol.name)
        lines = (f"{', '.join(each)}: {what}, since {why}." for why, each in names.items() if why)
        return [self.tree.remark(line) for line in lines]

    def creations(self, symbols: Sequence[Symbol]) -> list[ast.stmt]:
        """Statements that make variables, all unset unless they have a value to start with."""
        tree, frame = self.tree, self.scope.frame
        own = [each for each in symbols if has_storage(each) and not (each.area or each.is_dummy)]
        done = self.explanations("no plain list", ((e, why_no_list(e)) for e in own if e.bounds))
        done += self.explanations(
            "no plain value", ((e, e.why_address) for e in own if e.is_scalar)
        )
        for area in dict.fromkeys(each.area for each in symbols if each.area):
            names = ", ".join(each.name for each in area.members)
            done += tree.remarks(f"EQUIVALENCE lays these over one storage: {names}")
            storage = self.run("storage", tree.constant(area.size))
            done.append(tree.assign(tree.name(frame.area(area)), storage))
        alike: dict[t.Expression | Symbol, list[Symbol]] = {}
        for symbol in symbols:
            alike.setdefault(symbol.value or symbol, []).append(symbol)
        for group in alike.values():
            for row in (group[n : n + _IN_A_ROW] for n in range(0, len(group), _IN_A_ROW)):
                targets = [tree.target(self.scope.name(each)) for each in row]
                done.append(tree.make(ast.Assign, targets, self._creation(row[0])))
        return done

    def _creation(self, symbol: Symbol) -> ast.expr:
        tree, frame = self.tree, self.scope.frame
        if symbol.value:
            return self.of(symbol.value)
        if symbol.is_procedure:
            return tree.constant(None)
        declared = self.declaration(symbol)
        if symbol.is_dummy and symbol.dimensions:  # until an ENTRY supplies it
            ones = [tree.constant(1)] * len(symbol.dimensions)
            return tree.method(self.run("storage", tree.constant(0)), "view", *declared, *ones)
        declared += _bounds(symbol, tree)
        if symbol.area:
            return tree.method(
                tree.name(frame.area(symbol.area)), "view", *declared, at=symbol.address
            )
        if has_storage(symbol) and symbol not in frame.lists:
            return self.run("array" if symbol.dimensions else "variable", *declared)
        return self.run("lists" if symbol.dimensions else "unset", *declared)

    def first_values(self, initials: Sequence[Initial]) -> list[ast.stmt]:
        done: list[ast.stmt] = []
        for run in _runs(initials):
            self.tree.at(run[0].origin)
            done += [*self.tree.remarks(run[0].comment), self._first_value(run)]
        self.tree.at(None)
        return done

    def _first_value(self, run: list[Initial]) -> ast.stmt:
        tree, scope, target, after = self.tree, self.scope, run[0].target, run[0].position
        symbol = target.symbol
        if target.substring:
            offset = after * symbol.type.size + (folded(target.substring.first) or 1) - 1
            declared = tree.constant(symbol.name), self.module.type(target.type)
            view = tree.method(scope.address(symbol), "view", *declared, at=offset)
            return tree.assign(tree.attribute(view, "value"), self.of(run[0].value))
        if not symbol.dimensions:
            return tree.assign(scope.scalar(symbol), self.of(run[0].value))
        values: list[ast.expr] = []
        for _, group in groupby(run, lambda each: _key(each.value)):
            alike = list(group)
            count, value = sum(each.count for each in alike), self.of(alike[0].value)
            if count > 3:
                row = tree.make(
                    ast.BinOp, tree.make(ast.List, [value], LOAD), ast.Mult(), tree.constant(count)
                )
                count, value = 1, tree.make(ast.Starred, row, LOAD)
            values += [value] * count
        if symbol not in scope.frame.lists:
            step = run[1].position - after if run[1:] and run[0].count == 1 else 1
            places = {"after": after} | ({"step": step} if step != 1 else {})
            return tree.make(ast.Expr, tree.method(scope.name(symbol), "fill", *values, **places))
        end = after + sum(each.count for each in run) + 1
        return tree.assign(
            tree.part(scope.name(symbol), after + 1, end), tree.make(ast.List, values, LOAD)
        )


def _key(value: t.Expression) -> object:
    """Equal for two constants that are written alike."""
    if isinstance(value, t.Convert):
        return value.type, _key(value.value)
    return (value.kind, value.type, value.value) if isinstance(value, t.Constant) else value


def _runs(initials: Sequence[Initial]) -> Iterator[list[Initial]]:
    """Neighbouring elements that one statement sets, or those along a row of a matrix."""
    for _, group in groupby(initials, lambda each: (each.target.symbol, id(each.origin))):
        run: list[Initial] = []
        for each in group:
            if run and (
                not _follows(run, each) or each.target.substring or run[-1].target.substring
            ):
                yield run
                run = []
            run.append(each)
        yield run


def _follows(run: list[Initial], each: Initial) -> bool:
    first, last = run[0], run[-1]
    gap = each.position - last.position - last.count
    if run[1:] and (usual := run[1].position - first.position - first.count):
        return gap == usual and each.count == 1
    is_row = len(run) == first.count == each.count == 1 and each.target.symbol.dimensions[1:]
    return gap == 0 or bool(gap > 0 and is_row)
