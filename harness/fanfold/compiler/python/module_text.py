"""The tree of a module as text, with a marker on each statement. A formatter lays it out later."""

import ast
import re
import textwrap
from collections.abc import Iterator, Sequence

from ...runtime.jobs.port_statements import is_marker
from ..typed.nodes import Origin
from .expression_text import WIDTH, bare, items_of, operand_of, sign_of, text_of
from .from_program import Translation
from .syntax_tree import Docstring, Remark

# What linters, formatters and type checkers would take for an order.
_DIRECTIVE = re.compile(
    r"(?i)(^|#)\s*(noqa|fmt:|yapf:|ruff:|flake8:|isort:|type:|mypy:|pylint:|pyright:|pragma|///)"
)
_STEP = "    "
_SHORT_IMPORT = 88  # what fits on a line by any project's rules
_TABLE = 10  # items, beyond which short ones are set in rows


def lines_of(translation: Translation) -> list[str]:
    return list(_Page(translation.origins).block(translation.tree.body, ""))


def code_by_line(tree: ast.Module) -> dict[int, str]:
    """The Python of each statement of the source, however many statements it has become."""
    heads: dict[int, dict[str, None]] = {}
    waiting = tree.body[::-1]
    while waiting:
        node = waiting.pop()
        heads.setdefault(node.lineno, {})[head_of(node)] = None
        waiting += [*getattr(node, "body", ()), *getattr(node, "orelse", ())][::-1]
    return {line: "; ".join(each) for line, each in heads.items()}


def head_of(node: ast.stmt) -> str:
    """A simple statement, or the first line of a compound one."""
    match node:
        case ast.Assign():
            return " = ".join([*map(bare, node.targets), bare(node.value)])
        case ast.AugAssign():
            return f"{text_of(node.target)} {sign_of(node.op)}= {text_of(node.value)}"
        case ast.Expr():
            return text_of(node.value)
        case ast.Return(value=value) | ast.Raise(exc=value):
            return f"{type(node).__name__.lower()} {bare(value) if value else ''}".rstrip()
        case ast.If() | ast.While():
            return f"{type(node).__name__.lower()} {text_of(node.test)}:"
        case ast.For():
            return f"for {text_of(node.target)} in {text_of(node.iter)}:"
        case ast.With(items=[item]):
            holder = f" as {text_of(item.optional_vars)}" if item.optional_vars else ""
            return f"with {text_of(item.context_expr)}{holder}:"
        case ast.FunctionDef():
            gives = f" -> {text_of(node.returns)}" if node.returns else ""
            return f"def {node.name}({ast.unparse(node.args)}){gives}:"
        case ast.Try():
            return "try:"
        case ast.ClassDef():
            bases = ", ".join(map(text_of, (*node.bases, *node.keywords)))
            return f"class {node.name}({bases}):" if bases else f"class {node.name}:"
    return ast.unparse(node)  # an import, or a single word


class _Page:
    def __init__(self, origins: Sequence[Origin]) -> None:
        self.origins = origins

    def block(self, body: Sequence[ast.stmt], indent: str) -> Iterator[str]:
        for place, node in enumerate(body):
            if isinstance(node, Docstring):
                yield from _docstring(node.text, indent)
            elif isinstance(node, Remark):
                lines = (
                    piece for line in node.text.split("\n") for piece in _comment(line, indent)
                )
                yield from lines if place or node.text else ()
            else:
                yield from self._statement(node, indent)

    def _statement(self, node: ast.stmt, indent: str) -> Iterator[str]:
        yield from (f"{indent}@{text_of(each)}" for each in getattr(node, "decorator_list", ()))
        yield from self._head(node, indent)
        yield from self.block(getattr(node, "body", ()), indent + _STEP)
        for handler in getattr(node, "handlers", ()):
            yield f"{indent}except {text_of(handler.type)}:"
            yield from self.block(handler.body, indent + _STEP)
        while isinstance(node, ast.If) and node.orelse and isinstance(node.orelse[-1], ast.If):
            *remarks, last = node.orelse
            if not all(isinstance(each, Remark) for each in remarks):
                break
            yield from self.block(remarks, indent)
            yield from self._head(node := last, indent, "el")
            yield from self.block(getattr(node, "body", ()), indent + _STEP)
        if otherwise := getattr(node, "orelse", ()):
            yield f"{indent}else:"
            yield from self.block(otherwise, indent + _STEP)

    def _head(self, node: ast.stmt, indent: str, prefix: str = "") -> Iterator[str]:
        head, marker = indent + prefix + head_of(node), self._marker(node.lineno)
        test, value = getattr(node, "test", None), getattr(node, "value", None)
        if isinstance(test, ast.BoolOp) and (lines := getattr(test, "lines", None)):
            yield f"{indent}{head.split()[0]} ("
            word = "and " if isinstance(test.op, ast.And) else "or "
            for n, (each, line) in enumerate(zip(test.values, lines, strict=True)):
                yield f"{indent}{_STEP}{word * bool(n)}{operand_of(test, each)}{self._marker(line)}"
            yield f"{indent}):"
        elif len(head) > WIDTH and value and _is_table(items := items_of(value), indent):
            if isinstance(value, ast.Tuple):
                head = head.removesuffix(bare(value)) + text_of(value)
            yield head[: -len(", ".join(items)) - 1] + marker
            yield from _rows(items, indent + _STEP)
            yield f"{indent}{head[-1]}  # fmt: skip"
        elif isinstance(node, ast.ImportFrom) and len(head) > _SHORT_IMPORT:
            yield head.replace(" import ", " import (") + ",)"
        else:
            yield head + marker

    def _marker(self, line: int) -> str:
        origin = self.origins[line]
        return f"  # {_printable(', '.join(origin.markers))}" if origin and origin.markers else ""


def _is_table(items: list[str], indent: str) -> bool:
    return len(items) > _TABLE and len(indent) + sum(map(len, items)) / len(items) < WIDTH / 3


def _rows(items: list[str], indent: str) -> list[str]:
    rows = [f"{indent}{items[0]},"]
    for item in items[1:]:
        if len(rows[-1]) + len(item) + 2 <= WIDTH:
            rows[-1] += f" {item},"
        else:
            rows.append(f"{indent}{item},")
    return rows


def _printable(text: str) -> str:
    """Nothing that could end a comment's line, or that a file cannot hold."""
    return "".join(each if each.isprintable() else " " for each in text.expandtabs()).rstrip()


def _comment(text: str, indent: str) -> Iterator[str]:
    room, text = max(WIDTH - len(indent) - 4, 40), _printable(text)
    for piece in textwrap.wrap(text, room, break_on_hyphens=False) if text[room:] else [text]:
        if _DIRECTIVE.search(piece) or is_marker(f"# {piece}"):
            piece = f"({piece.replace('#', ' ').strip()})"
        yield piece and f"{indent}# {piece}"


def _docstring(text: str, indent: str) -> list[str]:
    """Each line is escaped after it is cut, so that no cut can fall inside an escape."""
    room = max(WIDTH - len(indent) - 6, 40)
    first, *rest = (
        piece.replace("\\", "\\\\").replace('"""', '\\"\\"\\"')
        for line in text.strip().split("\n")
        for piece in textwrap.wrap(_printable(line), room, break_on_hyphens=False) or [""]
    )
    rest = [*textwrap.dedent("\n".join(rest)).split("\n"), ""] if rest else []
    lines = ['"""' + " " * first.startswith('"') + first, *rest]
    lines[-1] += " " * (lines[-1][3:].endswith(('"', "\\"))) + '"""'
    return [line and indent + line for line in lines]
