"""Python's own ways to say what the source had to spell out. None changes a result."""

import ast
from itertools import pairwise

from ..python.syntax_tree import Tree
from .first_uses import names_read

ONCE_NOTE = "No loop: the first test that holds skips the rest."
_ROOM = 80  # for the variables that one statement gives the same value
_ORDERS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE)


def idiomatic(body: list[ast.stmt], tree: Tree) -> list[ast.stmt]:
    done: list[ast.stmt] = []
    for each in body:
        if isinstance(each, ast.If | ast.While):
            each.test = _test(each.test, tree)
        is_once = bool(done) and getattr(done[-1], "text", "") == ONCE_NOTE
        if isinstance(each, ast.While) and is_once and (choice := _ladder(done[:-1], each, tree)):
            done[-2:] = [choice]
        elif not (done and _joins_prints(done[-1], each, tree)):
            done.append(_augmented(each, tree))
    return chained(done)


def chained(statements: list[ast.stmt]) -> list[ast.stmt]:
    """Neighbours that get one constant, as `a = b = 0.0`."""
    done: list[ast.stmt] = []
    for each in statements:
        match done[-1:], each:
            case [ast.Assign(value=ast.Constant(a)) as last], ast.Assign(value=ast.Constant(b)) if (
                repr(a) == repr(b)
                and sum(_width(e) for e in (*last.targets, *each.targets)) < _ROOM
            ):
                last.targets += each.targets
            case _:
                done.append(each)
    return done


def _width(target: ast.expr) -> int:
    words = (getattr(each, "id", getattr(each, "attr", "")) for each in ast.walk(target))
    return sum(len(each) + 1 for each in words) + 1


def _are_same(a: ast.expr, b: ast.expr) -> bool:
    """Whether it is set or read. A call may give another value each time."""
    first, second = (ast.dump(each).replace("ctx=Store()", "ctx=Load()") for each in (a, b))
    return first == second and not any(isinstance(each, ast.Call) for each in ast.walk(a))


def _augmented(statement: ast.stmt, tree: Tree) -> ast.stmt:
    match statement:
        case ast.Assign(
            [target], ast.BinOp(old, ast.Add() | ast.Sub() | ast.Mult() | ast.Div() as sign, other)
        ) if _are_same(target, old):
            return tree.make(ast.AugAssign, target, sign, other)
    return statement


def _test(test: ast.expr, tree: Tree) -> ast.expr:
    match test:
        case ast.UnaryOp(ast.Not()):
            test.operand = _test(test.operand, tree)
        case ast.Compare(
            ast.BinOp(x, ast.Sub(), ast.Constant(float()) as limit), [order], [ast.Constant(0)]
        ) if isinstance(order, _ORDERS):  # a difference is zero only if the two are equal
            return tree.make(ast.Compare, x, [order], [limit])
        case ast.BoolOp():
            test.values = [_test(each, tree) for each in test.values]
            return _membership(test, tree) or test
    return test


def _membership(joined: ast.BoolOp, tree: Tree) -> ast.expr | None:
    """One text against several, as `answer in ("Y", "y")`."""
    is_or, sides, texts = isinstance(joined.op, ast.Or), [], list[ast.expr]()
    for each in joined.values:
        match each:
            case ast.Compare(side, [relation], [ast.Constant(str()) as text]) if isinstance(
                relation, ast.Eq if is_or else ast.NotEq
            ):
                sides.append(side)
                texts.append(text)
            case _:
                return None
    if not all(_are_same(a, b) for a, b in pairwise(sides)):
        return None
    relation = ast.In() if is_or else ast.NotIn()
    return tree.make(ast.Compare, sides[0], [relation], [tree.several(texts)])


def _ladder(before: list[ast.stmt], once: ast.While, tree: Tree) -> ast.stmt | None:
    """A variable that gets one value after another until a test holds, as `if` and `elif`."""
    steps, arms, first = [*before[-1:], *once.body[:-1]], [], None
    for setting, leaving in zip(steps[::2], [*steps[1::2], None], strict=False):
        match setting, leaving:
            case ast.Assign([ast.Name(name)], ast.Constant() | ast.Name() as value), (
                None | ast.If(_, [ast.Break() | ast.Pass()], [])
            ) if name == (first := first or name) and name not in names_read(value):
                arms.append((getattr(leaving, "test", None), setting))
            case _:
                return None
    tests = [test for test, _ in arms if test]
    is_passed_over = any(isinstance(getattr(e, "body", [e])[0], ast.Pass) for e in steps[:-1])
    has_calls = (
        any(isinstance(e, ast.Call) for e in ast.walk(arms[-1][0] or ast.Pass())) if arms else True
    )
    if has_calls or is_passed_over or not arms[1:] or any(first in names_read(e) for e in tests):
        return None
    choice: ast.stmt = arms.pop()[1]
    for test, setting in reversed(arms):
        choice = tree.make(ast.If, test and _test(test, tree), [setting], [choice])
    return choice


def _joins_prints(last: ast.stmt, statement: ast.stmt, tree: Tree) -> bool:
    """An empty line goes with the line before it."""
    match last, statement:
        case ast.Expr(ast.Call(ast.Name("print"), [text])), ast.Expr(
            ast.Call(ast.Name("print"), [])
        ):
            parts = getattr(text, "values", [text])
            if isinstance(parts[-1], ast.Constant):
                parts[-1].value = f"{parts[-1].value!s}\n"
            else:
                parts.append(tree.constant("\n"))
            return True
    return False
