"""Typed expressions as Python's."""

import ast
from collections.abc import Callable, Iterable
from keyword import iskeyword
from typing import Any

from ...formats.format_grammar import item_ends
from ...runtime.fortran.types import CHARACTER, INTEGER, QUAD, REAL, Type
from ..typed import nodes as t
from ..typed.folding import folded
from ..typed.traversal import is_word
from .naming import identifier
from .run_times import OF_PYTHON, OF_THE_MACHINE
from .scopes import Scope
from .syntax_tree import LOAD

BINARY: dict[str, ast.operator] = {"+": ast.Add(), "-": ast.Sub(), "*": ast.Mult()}
BINARY |= {"/": ast.Div(), "//": ast.FloorDiv(), "%": ast.Mod(), "**": ast.Pow()}
BINARY |= {"&": ast.BitAnd(), "|": ast.BitOr(), "^": ast.BitXor()}
_UNARY = {"-": ast.USub(), "~": ast.Invert()}
_OF_INTEGERS = {"/": "quotient", "mod": "mod", "**": "power"}  # Python's own would not do
RELATIONS: dict[str, tuple[ast.cmpop, ast.cmpop]] = {  # each with its opposite
    **{"==": (ast.Eq(), ast.NotEq()), "!=": (ast.NotEq(), ast.Eq()), "in": (ast.In(), ast.NotIn())},
    **{"<": (ast.Lt(), ast.GtE()), "<=": (ast.LtE(), ast.Gt())},
    **{">": (ast.Gt(), ast.LtE()), ">=": (ast.GtE(), ast.Lt())},
}
_TAKEN_WORDS = ("unit", "self")  # by the parameters of the run time's own methods


class Expressions:
    """All but the calls of the program's own routines, which a subclass adds."""

    def __init__(self, scope: Scope) -> None:
        self.scope, self.module, self.tree = scope, scope.module, scope.tree
        self.run_time, self.dialect = scope.module.run_time, scope.module.dialect

    def of(self, value: t.Expression) -> ast.expr:
        return _RULES[type(value)](self, value)

    def each(self, values: Iterable[t.Expression]) -> list[ast.expr]:
        return [_RULES[type(value)](self, value) for value in values]

    def function(self, call: t.Call) -> ast.expr:
        raise NotImplementedError

    # The run time

    def operation(self, name: str) -> ast.expr:
        if name in self.run_time.aliases:
            return self.scope.alias(name)
        if name in OF_THE_MACHINE:
            return self.tree.attribute(self.scope.alias(self.scope.frame.machine), name)
        if name in OF_PYTHON:
            return self.tree.name(name)
        if name in self.run_time.imported:
            return self.module.imported(name)
        if name == "fail":
            return self.module.imported("Stop", "fanfold")
        return self.tree.attribute(self.module.run, *name.split("."))

    def run(self, name: str, *arguments: ast.expr) -> ast.expr:
        return self.tree.call(self.operation(name), arguments)

    def _builtin(self, value: t.Builtin) -> ast.expr:
        arguments = self.each(value.arguments)
        if method := self.run_time.methods.get(value.name):
            function = self.tree.attribute(arguments.pop(0), method)
        else:
            function = self.operation(value.name)
        if value.name in self.run_time.values:
            return function
        keywords = [(self._keyword(value, word), self.of(each)) for word, each in value.keywords]
        return self.tree.call(function, arguments, keywords)

    def _keyword(self, call: t.Builtin, word: str) -> str:
        is_taken = word in _TAKEN_WORDS and bool(call.arguments)
        return identifier(word) + "_" * (is_taken or iskeyword(word))

    # Constants and conversions

    def _constant(self, value: t.Constant) -> ast.expr:
        if value.kind == "real":
            return self.number(value.type, self.tree.constant(value.value))
        if value.kind == "type":
            return self.module.type(value.value)
        if value.kind == "bits":
            return self.tree.constant(self.dialect.signed(value.value, self.dialect.word_bits))
        node = self.tree.constant(value.value)
        if value.kind == "format" and self.tree.is_read:
            vars(node)["cuts"] = item_ends(value.value)
        return node

    def number(self, type: Type, value: ast.expr) -> ast.expr:
        """A real or complex number of the machine."""
        if type == QUAD:
            return self.run("quad", value)
        if type.base == "REAL":
            return self.tree.call(self.scope.alias("real" if type == REAL else "double"), [value])
        return self.run("complex" if type.size == 8 else "double_complex", value)

    def word(self, constant: t.Constant, type: Type) -> ast.expr:
        """Text or bits, as a variable of that type holds them."""
        given = self.tree.constant(constant.value)
        vars(given)["is_hex"] = constant.kind == "bits"
        return self.run("word", self.module.type(type), given)

    def _convert(self, conversion: t.Convert) -> ast.expr:
        value, type = conversion.value, conversion.type
        if isinstance(value, t.Constant):
            if is_word(value) and (value.type, type) != (t.BITS, INTEGER):
                return self.word(value, type)
            if value.kind == "real" and type.base == "REAL" and not value.value.strip("0."):
                return self.number(type, self.tree.constant(value.value))  # zero is zero in either
        return self.converted(self.of(value), value.type, type)

    def converted(self, node: ast.expr, old: Type, type: Type) -> ast.expr:
        tree = self.tree
        if type.base == "CHARACTER" and old != t.BITS:
            return self.run("fit", node, tree.constant(type.size)) if type.size else node
        if t.BITS in (old, type) and "INTEGER" not in (old.base, type.base):
            return self.recast(node, old, type)
        if old.base == "COMPLEX" and type.base != "COMPLEX":
            node, old = tree.attribute(node, "real"), old.part
            if old == type:
                return node
        if type.base == "LOGICAL":
            return node if old.base == "LOGICAL" else tree.call(tree.name("bool"), [node])
        if old.base == "LOGICAL":
            node = tree.call(tree.name("int"), [node])
        if type.base in ("REAL", "COMPLEX"):
            return self.number(type, node)
        if old.base == "REAL":
            node = tree.call(tree.name("int"), [node]) if type.size == 8 else self.run("fix", node)
        if type.size != 4 or old == INTEGER * 8:
            return self.run("wrap", node, tree.constant(type.size))
        if old.base == "INTEGER" and old.size < 4:  # so that it forgets its size
            return tree.call(tree.name("int"), [node])
        return node

    def recast(self, node: ast.expr, old: Type, type: Type) -> ast.expr:
        return self.run("recast", node, self.module.type(old), self.module.type(type))

    # Variables

    def _reference(self, value: t.Reference) -> ast.expr:
        symbol, part, tree = value.symbol, value.substring, self.tree
        if part and symbol.is_shared:
            return tree.attribute(self.address(value), "value")
        if not value.subscripts:
            node = self.scope.name(symbol) if symbol.dimensions else self.scope.scalar(symbol)
        elif symbol in self.scope.frame.lists:
            node = self.scope.name(symbol)
            for each in value.subscripts:
                node = tree.element(node, self.of(each))
        else:
            node = tree.element(self.scope.name(symbol), tree.several(self.each(value.subscripts)))
        if not part:
            return node
        first, last = folded(part.first), folded(part.last) if part.last else symbol.type.size
        if first and last and 1 <= first <= last <= symbol.type.size:
            return tree.part(node, first - 1, last)
        return self.run("substring", node, *self._ends(part))

    def _ends(self, part: t.Range) -> list[ast.expr]:
        return self.each(filter(None, (part.first, part.last)))

    def address(self, value: t.Expression) -> ast.expr:
        """An array or a Variable for the value, made on the spot if it is no variable."""
        if not isinstance(value, t.Reference) or value.symbol.role == "parameter":
            type = CHARACTER * 0 if value.type.base in ("CHARACTER", "HOLLERITH") else value.type
            return self.run("holding", self.module.type(type), self.of(value))
        node = self.scope.address(value.symbol)
        if value.subscripts:
            node = self.tree.method(node, "at", *self.each(value.subscripts))
        return (
            self.tree.method(node, "part", *self._ends(value.substring))
            if value.substring
            else node
        )

    # Operators

    def _operation(self, value: t.Operation) -> ast.expr:
        operator, tree = value.operator, self.tree
        if operator in RELATIONS or operator in ("and", "or", "not"):
            return self.test(value)
        left, *rest = self.each(value.operands)
        is_whole = value.type.base == "INTEGER"
        if operator == "()":
            node = left
            if isinstance(node, ast.BinOp | ast.UnaryOp) and not (is_whole and value.wraps):
                vars(node)["is_bracketed"] = True
        elif not rest:
            node = tree.make(ast.UnaryOp, _UNARY[operator], left) if operator in _UNARY else left
        elif is_whole and operator in _OF_INTEGERS:
            node = self.run(_OF_INTEGERS[operator], left, *rest)
        else:
            node = ast.BinOp(left, BINARY[operator], rest[0], lineno=tree.line, col_offset=0)
        if is_whole and value.wraps:
            return self.run("wrap", node, *[tree.constant(size := value.type.size)] * (size != 4))
        return node

    def test(self, value: t.Expression, holds: bool = True) -> ast.expr:
        """The test; or its opposite, without a `not` where that can be."""
        operator = value.operator if isinstance(value, t.Operation) else ""
        operands = value.operands if isinstance(value, t.Operation) else []
        if operator in ("()", "not"):
            return self.test(operands[0], holds != (operator == "not"))
        if operator in RELATIONS and (holds or self._has_an_opposite(value)):
            left, right = self.each(compared_sides(operands))
            return self.tree.make(ast.Compare, left, [RELATIONS[operator][not holds]], [right])
        if operator in ("and", "or") and (holds or self._has_an_opposite(value)):
            tests = [self.test(each, holds) for each in operands]
            return self.tree.joined("and" if (operator == "and") == holds else "or", tests)
        node = self.of(value)
        return node if holds else self.tree.make(ast.UnaryOp, ast.Not(), node)

    def _has_an_opposite(self, test: t.Expression) -> bool:
        """A NaN is neither < nor >=."""
        if not isinstance(test, t.Operation):
            return False
        if test.operator in ("and", "or", "()"):
            return all([self._has_an_opposite(each) for each in test.operands])  # noqa: C419
        if test.operator in ("<", "<=", ">", ">=") and self.dialect.meets_nan:
            return all(each.type.base != "REAL" for each in test.operands)
        return test.operator in RELATIONS or test.operator == "not"

    # What only the run time looks at

    def _group(self, value: t.Group) -> ast.expr:
        return self.tree.make(
            ast.Tuple if value.items[1:] else ast.List, self.each(value.items), LOAD
        )

    def _table(self, value: t.Table) -> ast.expr:
        keys, values = (self.each(row[n] for row in value.rows) for n in (0, 1))
        return self.tree.make(ast.Dict, keys, values)

    def _caption(self, value: t.Caption) -> ast.expr:
        parts, text = list[ast.expr](), ""
        for part in value.parts:
            if isinstance(part, str) or (isinstance(part, t.Constant) and part.kind == "integer"):
                text += part if isinstance(part, str) else str(part.value)
            else:
                parts += (
                    self.tree.constant(text),
                    self.tree.make(ast.FormattedValue, self.of(part), -1),
                )
                text = ""
        end = self.tree.constant(text)
        return self.tree.make(ast.JoinedStr, [*parts, end]) if parts else end


def compared_sides(operands: list[t.Expression]) -> list[t.Expression]:
    """IF (I - J) compares I with J, unless the difference can overflow."""
    match operands:
        case [t.Operation("-", [_, _] as both, False), t.Constant("integer", 0)]:
            return both
    return operands


_RULES: dict[type, Callable[[Expressions, Any], ast.expr]] = {
    t.Reference: Expressions._reference,
    t.Operation: Expressions._operation,
    t.Constant: Expressions._constant,
    t.Convert: Expressions._convert,
    t.Builtin: Expressions._builtin,
    t.Call: lambda self, call: self.function(call),
    t.Address: lambda self, address: self.address(address.value),
    t.Group: Expressions._group,
    t.Table: Expressions._table,
    t.Caption: Expressions._caption,
}
