"""Sums of integers, simplified: `A(I+6)` in a loop that now counts from 0 is `a[i + 6]`."""

from __future__ import annotations

import ast
from dataclasses import dataclass, field

from ..python.syntax_tree import Tree


@dataclass(frozen=True)
class Sum:
    """A constant, and multiples of other expressions by the dump of each."""

    constant: int = 0
    terms: dict[str, tuple[ast.expr, int]] = field(default_factory=dict)

    @staticmethod
    def of(node: ast.expr) -> Sum:
        if isinstance(node, ast.Constant) and type(node.value) is int:
            return Sum(node.value)
        return Sum(0, {ast.dump(node): (node, 1)})

    def __add__(self, other: Sum | int) -> Sum:
        other = Sum(other) if isinstance(other, int) else other
        terms = dict(self.terms)
        for key, (node, times) in other.terms.items():
            terms[key] = node, terms.get(key, (node, 0))[1] + times
        return Sum(self.constant + other.constant, {k: e for k, e in terms.items() if e[1]})

    def __sub__(self, other: Sum | int) -> Sum:
        return self + other * -1

    def __mul__(self, factor: int) -> Sum:
        terms = {key: (node, n * factor) for key, (node, n) in self.terms.items() if factor}
        return Sum(self.constant * factor, terms)

    def times(self, other: Sum, tree: Tree) -> Sum:
        if not (self.terms and other.terms):
            return other * self.constant if other.terms else self * other.constant
        return Sum.of(tree.make(ast.BinOp, self.node(tree), ast.Mult(), other.node(tree)))

    def node(self, tree: Tree) -> ast.expr:
        parts: list[tuple[ast.expr | None, int]] = [*self.terms.values()]
        parts += [(None, self.constant)] * bool(self.constant or not parts)
        first = next((each for each in parts if each[1] >= 0), parts[0])
        total = _multiple(*first, tree)
        for each in parts:
            if each is not first:
                sign = ast.Add() if each[1] > 0 else ast.Sub()
                total = tree.make(ast.BinOp, total, sign, _multiple(each[0], abs(each[1]), tree))
        return total


def _multiple(node: ast.expr | None, times: int, tree: Tree) -> ast.expr:
    if node is None:
        return tree.constant(times)
    if abs(times) == 1:
        return node if times == 1 else tree.make(ast.UnaryOp, ast.USub(), node)
    return tree.make(ast.BinOp, tree.constant(times), ast.Mult(), node)
