"""Which variables a function's tree may read before it has set them."""

import ast
from collections.abc import Sequence

_ALL = None  # are set, after a statement that never goes on
Known = frozenset[str] | None


def read_before_set(statements: Sequence[ast.stmt]) -> set[str]:
    """On some path, as far as the tree shows: any test may go either way."""
    search = _Search()
    search.block(statements, frozenset())
    return search.found


def needed_before(statement: ast.stmt, later: set[str]) -> set[str]:
    """`later` are those that may be read after it. It is in no loop."""
    search = _Search()
    known = search.block([statement], frozenset())
    return search.found | (set() if known is None else later - known)


def names_read(node: ast.AST) -> set[str]:
    nodes = list(ast.walk(node))
    changed = [each.target for each in nodes if isinstance(each, ast.AugAssign)]
    names = (each for each in nodes if isinstance(each, ast.Name))
    return {each.id for each in names if isinstance(each.ctx, ast.Load) or each in changed}


def _names_set(node: ast.AST) -> set[str]:
    names = (each for each in ast.walk(node) if isinstance(each, ast.Name))
    return {each.id for each in names if isinstance(each.ctx, ast.Store)}


def _on_all(*paths: Known) -> Known:
    going_on = [each for each in paths if each is not None]
    return going_on[0].intersection(*going_on) if going_on else _ALL


class _Search:
    def __init__(self) -> None:
        self.found: set[str] = set()
        self._breaks: list[Known] = []

    def block(self, statements: Sequence[ast.stmt], known: Known) -> Known:
        for each in statements:
            known = _ALL if known is None else self._statement(each, known)
        return known

    def _statement(self, node: ast.stmt, known: frozenset[str]) -> Known:
        match node:
            case ast.If():
                known = self._simple(node.test, known)
                return _on_all(self.block(node.body, known), self.block(node.orelse, known))
            case ast.For() | ast.While():
                return self._loop(node, known)
            case ast.With(items=[item]):
                return self.block(node.body, self._simple(item, known))
            case ast.Try():
                handled = [self.block(each.body, known) for each in node.handlers]
                return _on_all(self.block(node.body, known), *handled)
            case ast.Break():
                self._breaks.append(known)
        known = self._simple(node, known)
        return (
            _ALL if isinstance(node, ast.Return | ast.Raise | ast.Break | ast.Continue) else known
        )

    def _simple(self, node: ast.AST, known: frozenset[str]) -> frozenset[str]:
        self.found |= names_read(node) - known
        return known | _names_set(node)

    def _loop(self, loop: ast.For | ast.While, known: frozenset[str]) -> Known:
        head = loop.iter if isinstance(loop, ast.For) else loop.test
        known, outer, self._breaks = self._simple(head, known), self._breaks, []
        self.block(loop.body, self._simple(getattr(loop, "target", head), known))
        breaks, self._breaks = self._breaks, outer
        is_endless = isinstance(head, ast.Constant)
        return _on_all(*breaks, _ALL if is_endless else self.block(loop.orelse, known))
