"""A GOSUB's arguments and results, less those that nothing needs.

BASIC's variables are all global, so the front end passes on any that some caller might read.
"""

import ast
from collections.abc import Iterator, Sequence

from ..python.syntax_tree import Tree
from .first_uses import read_before_set
from .polishing import bodies_in


def trim_passing(functions: Sequence[ast.FunctionDef], tree: Tree) -> bool:
    """One round, after which polishing may leave more that is needless. False if nothing was."""
    is_trimmed = False
    for function in functions:
        names = [e for each in functions for e in ast.walk(each) if _is_named(e, function)]
        calls = [e for each in functions for e in ast.walk(each) if _calls(e, function)]
        if calls and len(names) == len(calls):  # it is never handed on as a value
            is_trimmed |= _trim_results(function, list(_places(function, functions)), calls, tree)
            is_trimmed |= _trim_parameters(function, calls)
    return is_trimmed


def _is_named(node: ast.AST, function: ast.FunctionDef) -> bool:
    return isinstance(node, ast.Name) and node.id == function.name


def _calls(node: ast.AST | None, function: ast.FunctionDef) -> bool:
    return isinstance(node, ast.Call) and _is_named(node.func, function)


def _places(function: ast.FunctionDef, callers: Sequence[ast.FunctionDef]) -> Iterator[ast.stmt]:
    statements = (each for caller in callers for body in bodies_in(caller) for each in body)
    return (
        each
        for each in statements
        if isinstance(each, ast.Assign | ast.Expr) and _calls(each.value, function)
    )


def _items(node: ast.expr | None) -> list[ast.expr]:
    return node.elts if isinstance(node, ast.Tuple) else [node] if node else []


def _trim_results(
    function: ast.FunctionDef, places: list[ast.stmt], calls: list[ast.AST], tree: Tree
) -> bool:
    returns = [each for each in ast.walk(function) if isinstance(each, ast.Return)]
    types = _items(getattr(function.returns, "slice", function.returns))
    rows = [_items(each.targets[0]) for each in places if isinstance(each, ast.Assign)]
    given = [_items(each.value) for each in returns]
    is_regular = all(len(row) == len(types) for row in (*rows, *given)) and len(places) == len(
        calls
    )
    if not (given and is_regular) or any(
        isinstance(e, ast.Call) for row in given for each in row for e in ast.walk(each)
    ):
        return False
    kept = [n for n in range(len(types)) if any(getattr(row[n], "id", "") != "_" for row in rows)]
    if len(kept) == len(types):
        return False
    for each, row in zip(returns, given, strict=True):
        each.value = tree.several([row[n] for n in kept]) if kept else None
    for place in (each for each in places if isinstance(each, ast.Assign)):
        place.targets = [tree.target(tree.several([_items(place.targets[0])[n] for n in kept]))]
    function.returns = tree.several([types[n] for n in kept]) if kept else tree.constant(None)
    if kept[1:]:
        function.returns = tree.element(tree.name("tuple"), function.returns)
    return True


def _trim_parameters(function: ast.FunctionDef, calls: list[ast.AST]) -> bool:
    parameters, needed = function.args.args, read_before_set(function.body)
    rows = [each.args for each in calls if isinstance(each, ast.Call)]
    needless = [
        n
        for n, each in enumerate(parameters)
        if each.arg not in needed and all(isinstance(row[n], ast.Name) for row in rows)
    ]
    for n in reversed(needless):
        del parameters[n]
        for row in rows:
            del row[n]
    return bool(needless)
