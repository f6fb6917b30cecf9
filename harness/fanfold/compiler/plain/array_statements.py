"""Fortran 90's arrays: their allocation, and their expressions as NumPy's.

The front end has made loops of an array expression, with indices of its own. Those that only
combine like-placed elements become slices again. A sum keeps its loop, and so its order.
"""

import ast
from collections.abc import Iterable

from ...runtime.fortran.types import Type
from ..typed import nodes as t
from ..typed.folding import folded
from ..typed.program import Symbol
from ..typed.traversal import operands_of, parts_of, variable_of
from .allocatables import lent_to
from .plain_statements import Statements
from .refusal import NotPlain

_OF_NUMPY = {name: name for name in ("sqrt", "exp", "log", "log10", "sin", "cos", "tan", "abs")}
_OF_NUMPY |= {"sinh": "sinh", "cosh": "cosh", "tanh": "tanh", "atan": "arctan", "atan2": "arctan2"}
_OF_SUPPORT = {name: name for name in ("merge", "repeat", "search", "adjust", "str")}
_OF_SUPPORT |= {"scale": "ldexp", "exponent": "binary_exponent"}


class ArrayStatements(Statements):
    def operation(self, statement: t.Statement) -> list[ast.stmt] | None:
        match statement:
            case t.Evaluate(value=t.Builtin(name="allocate") as value):
                return self._allocation(lent_to(value), value)
            case t.Evaluate(value=t.Builtin(name="deallocate") as value):
                if (symbol := lent_to(value)) not in self.passing.allocatables.asked:
                    return []  # Python frees it
                return [self.tree.assign(self.array(symbol), self.unallocated(symbol))]
            case t.For():
                return self._as_slices(statement)
        return None

    def _allocation(self, symbol: Symbol, value: t.Builtin) -> list[ast.stmt]:
        tree, ends, length = self.tree, value.arguments[1:], dict(value.keywords).get("length")
        if bool(length) == bool(symbol.dimensions):
            what = "an array of texts" if length else "a scalar that is allocatable"
            raise NotPlain(f"{what}, whose size only the run can tell")
        if length:
            blanks = self.call("fit", tree.constant(""), self.count(self.sum(length)).node(tree))
            return [tree.assign(self.array(symbol), blanks)]
        pairs = list(zip(map(self.sum, ends[::2]), map(self.sum, ends[1::2]), strict=True))
        extents = [self.count(high - low + 1).node(tree) for low, high in pairs]
        done = [tree.assign(self.array(symbol), self.zeros(extents, symbol.type))]
        for n, (low, _) in enumerate(pairs):
            if self.passing.allocatables.lowest(symbol, n) is None:
                done.append(tree.assign(self.lowest(symbol, n).node(tree), low.node(tree)))
        return done

    def builtin(self, value: t.Builtin) -> ast.expr:
        name, given, tree = value.name, value.arguments, self.tree
        if name in ("extent", "lower_bound"):
            measure = self.size_at_entry if name == "extent" else self.lowest
            return measure(lent_to(value), (folded(given[1]) or 1) - 1).node(tree)
        if name == "allocated":
            self.is_numeric = False
            return self.call(name, self.array(lent_to(value)))
        if name == "length":
            return self.call("len", self.of(self.first_element(t.reference(lent_to(value)))))
        if (
            name == "max"
            and value.type.base == "INTEGER"
            and given[1:]
            and not given[2:]
            and folded(given[1]) == 0
        ):
            return self.count(self.whole(given[0])).node(tree)
        if self._is_sliced(value) and name != "power":
            return tree.call(self.package.numpy(_OF_NUMPY[name]), map(self.of, given))
        if name == "substring":
            part = tree.make(ast.Slice, *self.ends(t.Range(given[1], given[2])))
            return tree.element(self.of(given[0]), part)
        if name in _OF_SUPPORT:
            return self.rounded(self.call(_OF_SUPPORT[name], *map(self.of, given)), value.type)
        return super().builtin(value)

    def power(self, base: t.Expression, exponent: t.Expression, type: Type) -> ast.expr:
        if self._is_sliced(base) or self._is_sliced(exponent):
            return self.tree.make(ast.BinOp, self.of(base), ast.Pow(), self.of(exponent))
        return super().power(base, exponent, type)

    def converted(self, value: t.Expression, type: Type) -> ast.expr:
        return self.of(value) if self._is_sliced(value) else super().converted(value, type)

    def _sliced_in(self, values: Iterable[t.Expression]) -> int:
        """How often the indices that stand for slices are used."""
        symbols = list(map(variable_of, parts_of(values)))
        held = [self.inlined[each] for each in symbols if each in self.inlined]
        return sum(each in self.sliced for each in symbols) + (self._sliced_in(held) if held else 0)

    def _is_sliced(self, value: t.Expression) -> bool:
        return bool(self.sliced and self._sliced_in([value]))

    def _as_slices(self, loop: t.For) -> list[ast.stmt] | None:
        counts: dict[Symbol, t.Expression] = {}
        inner: t.Statement | None = loop
        while isinstance(inner, t.For) and is_over_elements(inner):
            assert isinstance(inner.values, t.Builtin)
            counts = {inner.index.symbol: inner.values.arguments[1], **counts}
            held = [
                e
                for e in inner.body
                if isinstance(e, t.Assign) and e.targets[0].symbol in self.inlined
            ]
            body = [each for each in inner.body if each not in held]
            inner = body[0] if len(body) == 1 else None
        if not (counts and isinstance(inner, t.Assign)) or inner.targets[1:]:
            return None
        if any(variable_of(each) in counts for each in parts_of(counts.values())):
            return None
        self.sliced = {index: self.count(self.sum(count)) for index, count in counts.items()}
        self.from_zero |= set(counts)
        try:
            (target,) = inner.targets
            if not (self._is_sliced(target) and all(map(self._fits, (target, inner.value)))):
                return None
            node = self.variable(target)
            if not isinstance(node, ast.Subscript):
                node = self.tree.element(node, self.tree.make(ast.Slice))
            return [self.tree.assign(node, self.of(inner.value))]
        finally:
            self.sliced = {}
            self.from_zero -= set(counts)

    def _fits(self, value: t.Expression) -> bool:
        """Whether NumPy gives each element just what the loop would."""
        if not self._is_sliced(value):
            return not any(isinstance(each, t.Call) for each in parts_of([value]))
        is_double = value.type.base == "REAL" and not self.package.keeps_singles
        match value:
            case t.Reference(substring=None, subscripts=[_, *_]) if value.type.base != "CHARACTER":
                if self.is_raw(value.symbol) or value.symbol in self.passing.flat:
                    return False
                steps = [self.steps_in(each) for each in self.indices(value)]
                indices = [index for each in steps for index in each]
                uses = self._sliced_in(value.subscripts)
                is_forward = all(len(e) < 2 and min(e.values(), default=1) > 0 for e in steps)
                return is_forward and indices == list(self.sliced) and uses == len(indices)
            case t.Operation("+" | "-" | "*" | "/" | "**" | "()") if is_double:
                return all(map(self._fits, value.operands))
            case t.Builtin(name) if is_double and (name in _OF_NUMPY or name == "power"):
                return all(e.type.base == "REAL" and self._fits(e) for e in value.arguments)
            case t.Convert(inner) if is_double and inner.type.base == "REAL":
                return all(self._fits(each) for each in operands_of(value) if each)
        return False


def is_over_elements(loop: t.For) -> bool:
    bounds = operands_of(loop.values)
    is_hidden = loop.index.symbol.is_hidden and not loop.exhausted
    return is_hidden and len(bounds) == 2 and folded(bounds[0]) == 1
