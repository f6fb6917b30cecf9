"""A port in which any sign or constant can be changed for one call, and whose tests are watched.

Nothing is compiled again for a change: `a + 2.5` has become `a + Plot[0] * Plot[1]`.
"""

import ast
import math
import operator
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from ..compiler.plain.plain_modules import Modules
from .package_trials import Endless, Trial

SLIP = 1e-3  # by which a real is changed, as a share of it
_OF_A_TABLE = 300  # the most slips. Calls that show so many mostly show the rest
_VISITS = 6  # to one comparison, whose sides are noted
_RELATIONS = {ast.Lt: "lt", ast.LtE: "le", ast.Gt: "gt", ast.GtE: "ge", ast.Eq: "eq"}
_RELATIONS |= {ast.NotEq: "ne"}


class Slip(NamedTuple):
    holder: str  # the name of a table, of the list of a function's constants, or of the module's
    place: int | str
    value: Any
    test: int | None = None  # the comparison that it is part of
    is_down: bool = False  # an integer or a limit is tried both ways

    @property
    def is_real(self) -> bool:
        return not isinstance(self.value, int)


class BeyondThePort(ArithmeticError):
    """A call has met one of the differences that the README lists."""


class Planted(Trial):
    def __init__(self, modules: Modules) -> None:
        self.cost = 0  # in nodes of the tree. A clock would make each package another
        self.sides: dict[tuple[int, int], tuple[Any, Any]] = {}  # by comparison and visit
        self._visits: dict[int, int] = {}
        self.branches: set[tuple[int, bool]] = set()
        self._sowing = _Sowing()
        super().__init__(modules, 0)
        names = {"Plot": self._sowing.plot, "Spend": self._spend, "Test": self._test}
        names["Sized"] = self._sized
        vars(self.routines).update(names, Index=_index, Whole=_whole, Relations=operator)
        vars(self.routines)["Globals"] = vars(self.routines)

    def rewritten(self, tree: ast.Module) -> ast.Module:
        for each in tree.body:
            if isinstance(each, ast.FunctionDef):
                self._sowing.sow(each)
        return tree

    def slips_in(self, function: str) -> list[Slip]:
        """With those of the tables and constants that it names."""
        found = list(self._sowing.slips[function])
        for name in sorted(self._sowing.names[function]):
            table = vars(self.routines).get(name)
            if isinstance(table, np.ndarray) and table.dtype.kind in "if":
                values = table.ravel().tolist()
                places = range(0, len(values), len(values) // _OF_A_TABLE + 1)
                found += (Slip(name, n, _slipped(values[n])) for n in places)
            elif type(table) is float:
                found.append(Slip("Globals", name, _slipped(table)))
        return found

    def tests_in(self, function: str) -> set[int]:
        return self._sowing.tests[function]

    def names_in(self, function: str) -> set[str]:
        """Variables, functions, and attributes of the state, which start with a point."""
        return self._sowing.names[function]

    @contextmanager
    def planting(self, slips: Iterable[Slip], most: int) -> Iterator[None]:
        """For one call, which may cost `most`."""
        self.cost, self.passes, self.sides, self.branches = 0, most, {}, set()
        self._visits, undone = {}, []
        for slip in slips:
            holder = vars(self.routines)[slip.holder]
            holder = getattr(holder, "flat", holder)
            undone.append((holder, slip.place, holder[slip.place]))
            holder[slip.place] = slip.value
        try:
            yield
        finally:
            for holder, place, value in reversed(undone):
                holder[place] = value

    def _spend(self, cost: int) -> None:
        self.cost += cost
        if self.cost > self.passes:
            raise Endless

    def _sized(self, shape: Any) -> Any:
        """Memory is paid for first, since a made-up size may be any."""
        self._spend(abs(math.prod(shape) if isinstance(shape, tuple) else shape) // 8)
        return shape

    def _test(self, number: int, relation: Callable[[Any, Any], bool], a: Any, b: Any) -> bool:
        if a != a or b != b:
            raise BeyondThePort
        if (visit := self._visits.get(number, 0)) < _VISITS:
            self.sides[number, visit], self._visits[number] = (a, b), visit + 1
        self.branches.add((number, holds := relation(a, b)))
        return holds


def _index(n: Any) -> Any:
    if n < 0:
        raise BeyondThePort
    return n


def _whole(x: Any) -> Any:
    if not abs(x) < 2**31:
        raise BeyondThePort
    return x


def _slipped(x: Any, by: float = SLIP) -> Any:
    return x + (1 if by > 0 else -1) if isinstance(x, int | np.integer) else x * (1 + by) or by


def _called(name: str, *arguments: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(name, ast.Load()), list(arguments), [])


class _Sowing(ast.NodeTransformer):
    def __init__(self) -> None:
        self.plot: list[Any] = []
        self.slips: dict[str, list[Slip]] = defaultdict(list)
        self.tests: dict[str, set[int]] = defaultdict(set)
        self.names: dict[str, set[str]] = defaultdict(set)
        self._function, self._count = "", 0
        self._test: int | None = None

    def sow(self, function: ast.FunctionDef) -> None:
        self._function = function.name
        self.visit_For(function)

    def _plotted(self, value: Any, up: Any, down: Any = None) -> ast.expr:
        slips, place = self.slips[self._function], len(self.plot)
        self.plot.append(value)
        slips.append(Slip("Plot", place, up, self._test))
        if down is not None and (self._test is not None or isinstance(down, int)):
            slips.append(Slip("Plot", place, down, self._test, is_down=True))
        return ast.Subscript(ast.Name("Plot", ast.Load()), ast.Constant(place), ast.Load())

    def _signed(self, node: ast.expr) -> ast.expr:
        return ast.BinOp(self._plotted(1, -1), ast.Mult(), node)

    def visit_For(self, node: ast.For | ast.While | ast.FunctionDef) -> ast.AST:
        size = ast.Constant(sum(1 for _ in ast.walk(node)))
        self.generic_visit(node)
        node.body.insert(0, ast.Expr(_called("Spend", size)))
        return node

    visit_While = visit_For

    def visit_Name(self, node: ast.Name) -> ast.AST:
        self.names[self._function].add(node.id)
        return node

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        if getattr(node.value, "id", "") == "state":
            self.names[self._function].add(f".{node.attr}")
        return self.generic_visit(node)

    def visit_Constant(self, node: ast.Constant) -> ast.AST:
        if not (type(x := node.value) is int or type(x) is float):
            return node
        return self._plotted(x, _slipped(x), _slipped(x, -SLIP))

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.op, ast.Add | ast.Sub):
            node.right = self._signed(node.right)
        return node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.op, ast.Add | ast.Sub):
            node.value = self._signed(node.value)
        return node

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node.op, ast.USub):
            node.operand = self._signed(node.operand)
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        if getattr(node.func, "id", "") in ("int", "nint"):
            node.args = [_called("Whole", *node.args)]
        elif getattr(node.func, "attr", "") in ("zeros", "full"):
            node.args[0] = _called("Sized", node.args[0])
        elif getattr(node.func, "id", "") == "stepping":
            node.args[-1] = _called("Sized", node.args[-1])
        return node

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        def checked(index: ast.expr) -> ast.expr:
            if isinstance(index, ast.Slice):
                index.lower = index.lower and checked(index.lower)
            elif isinstance(index, ast.Tuple):
                index.elts = list(map(checked, index.elts))
            elif isinstance(index, ast.BinOp):  # a mere name is a loop's, or has been through here
                return _called("Index", index)
            return index

        self.generic_visit(node)
        node.slice = checked(node.slice)
        return node

    def visit_If(self, node: ast.If) -> ast.AST:
        if not any(isinstance(each, ast.Compare) for each in ast.walk(node.test)):
            node.test = ast.Compare(_called("bool", node.test), [ast.Eq()], [ast.Constant(True)])
        return self.generic_visit(node)

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        if not (relation := _RELATIONS.get(type(node.ops[0]))):
            return self.generic_visit(node)
        outer, self._test = self._test, (number := self._count)
        self._count += 1
        self.tests[self._function].add(number)
        sides = self.visit(node.left), self.visit(node.comparators[0])
        self._test = outer
        named = ast.Attribute(ast.Name("Relations", ast.Load()), relation, ast.Load())
        return _called("Test", ast.Constant(number), named, *sides)
