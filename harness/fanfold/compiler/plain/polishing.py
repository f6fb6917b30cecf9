"""A function's tree, as a person would have written it. No step changes what it computes."""

import ast
from collections.abc import Collection, Iterator

from ..python.syntax_tree import Remark, Tree
from .first_uses import names_read, needed_before
from .idioms import idiomatic

_LEAVING = (ast.Return, ast.Raise, ast.Break, ast.Continue)


def polish(function: ast.FunctionDef, tree: Tree, pure: Collection[str]) -> None:
    """`pure` are the functions whose calls do nothing but give a value."""
    while _drop_unread(function, tree, pure):
        pass
    for body in reversed(list(bodies_in(function))):
        body[:] = [each for statement in body for each in _simpler(statement, tree)]
    _catch_in_place(function)
    _drop_overwritten(function.body, set())
    for body in bodies_in(function):
        _return_at_once(body)
    while _drop_unread(function, tree, pure):
        pass
    last = _code(function.body)[-1:]
    if last and isinstance(last[0], ast.Return) and last[0].value is None:
        function.body.remove(last[0])
    for body in bodies_in(function):
        kept = [each for each in body if not isinstance(each, ast.Pass)]
        body[:] = kept if _code(kept) else tree.suite(kept)
        while isinstance(body[-1], Remark) and not body[-1].text:
            body.pop()
        body[:] = idiomatic(body, tree)


def _drop_overwritten(body: list[ast.stmt], later: set[str]) -> set[str]:
    """Constants, and results of a call, that no path reads. Gives what is read at the start."""
    for place, each in reversed(list(enumerate(body))):
        if isinstance(each, ast.If):
            arms = (_drop_overwritten(arm, later) for arm in (each.body, each.orelse))
            later = names_read(each.test).union(*arms)
            continue
        if isinstance(each, ast.Assign) and isinstance(each.value, ast.Constant):
            each.targets = [e for e in each.targets if not isinstance(e, ast.Name) or e.id in later]
            body[place] = each if each.targets else ast.Pass()
        elif isinstance(each, ast.Assign) and isinstance(each.value, ast.Call):
            for name in getattr(each.targets[0], "elts", each.targets):
                if isinstance(name, ast.Name) and name.id not in later:
                    name.id = "_"
        later = needed_before(each, later)
    return later


def _code(body: list[ast.stmt]) -> list[ast.stmt]:
    return [each for each in body if not isinstance(each, Remark)]


def bodies_in(function: ast.FunctionDef) -> Iterator[list[ast.stmt]]:
    for node in list(ast.walk(function)):
        yield from [node.body] if hasattr(node, "body") else ()
        yield from (
            [node.orelse] if getattr(node, "orelse", None) and hasattr(node, "orelse") else ()
        )


def _drop_unread(function: ast.FunctionDef, tree: Tree, pure: Collection[str]) -> bool:
    names = [each for each in ast.walk(function) if isinstance(each, ast.Name)]
    read = names_read(function)
    for name in names:
        name.id = name.id if name.id in read else "_"
    is_changed = False
    for body in bodies_in(function):
        for place, each in enumerate(body):
            if not isinstance(each, ast.Assign):
                continue
            each.targets = [e for e in each.targets if not _is_nowhere(e)] or each.targets[:1]
            if _is_nowhere(each.targets[0]):
                calls = (e.func for e in ast.walk(each.value) if isinstance(e, ast.Call))
                is_pure = all(getattr(e, "id", getattr(e, "attr", "")) in pure for e in calls)
                body[place] = tree.make(ast.Pass) if is_pure else tree.make(ast.Expr, each.value)
                if not (is_pure or isinstance(each.value, ast.Call)):
                    body[place] = each
                is_changed |= body[place] is not each
    return is_changed


def _is_nowhere(target: ast.expr) -> bool:
    return all(getattr(each, "id", "") == "_" for each in getattr(target, "elts", [target]))


def _simpler(statement: ast.stmt, tree: Tree) -> list[ast.stmt]:
    if hasattr(statement, "orelse") and all(isinstance(e, ast.Pass) for e in statement.orelse):
        statement.orelse = []
    if isinstance(statement, ast.For) and not _code(statement.orelse):
        after, statement.orelse = statement.orelse, []
        return [statement, *after]
    match statement:
        case ast.For(orelse=[_, *_] as after) if not _breaks(statement.body):
            statement.orelse = []
            return [statement, *after]
        case ast.If(body=[*notes, ast.If(orelse=[]) as inner], orelse=[]) if not _code(notes):
            test = tree.joined("and", [statement.test, *_conjuncts(inner.test)])
            return [*notes, tree.make(ast.If, test, inner.body, [])]
        case ast.If(
            test=ast.Compare(ast.Name(name) as x, [ast.Lt() | ast.Gt() as order], [limit]),
            body=[ast.Assign([ast.Name(same) as target], value)],
            orelse=[],
        ) if name == same and ast.dump(limit) == ast.dump(value) and not _has_calls(limit):
            function = tree.name("max" if isinstance(order, ast.Lt) else "min")
            return [tree.assign(target, tree.call(function, [x, value]))]
    return [statement]


def _return_at_once(body: list[ast.stmt]) -> None:
    match [each for each in body if not (isinstance(each, Remark) and not each.text)][-2:]:
        case [ast.Assign([ast.Name(name)], value) as last, ast.Return(ast.Name(same)) as end] if (
            name == same
        ):
            end.value = value
            body.remove(last)


def _has_calls(node: ast.expr) -> bool:
    return any(isinstance(each, ast.Call) for each in ast.walk(node))


def _conjuncts(test: ast.expr) -> list[ast.expr]:
    return test.values if isinstance(test, ast.BoolOp) and isinstance(test.op, ast.And) else [test]


def _breaks(body: list[ast.stmt]) -> bool:
    for each in body:
        inner = [] if isinstance(each, ast.For | ast.While) else getattr(each, "body", [])
        handlers = [e for handler in getattr(each, "handlers", ()) for e in handler.body]
        if isinstance(each, ast.Break) or _breaks(
            [*inner, *handlers, *getattr(each, "orelse", ())]
        ):
            return True
    return False


def _catch_in_place(function: ast.FunctionDef) -> None:
    """What END= leads to goes into the handler, in place of a flag that is tested next."""
    for body in bodies_in(function):
        for place in range(len(body) - 3, -1, -1):
            match body[place : place + 4]:
                case [ast.Assign([ast.Name("ended")]), *between] if rest := [
                    each for each in between if not isinstance(each, ast.Pass)
                ]:
                    match rest:
                        case [
                            ast.Try(handlers=[handler]),
                            ast.If(ast.Name("ended"), [*_, last], []) as choice,
                            *_,
                        ] if isinstance(last, _LEAVING) and "status" not in ast.dump(handler):
                            handler.body = choice.body
                            body.remove(choice)
                            del body[place]
