"""Typed expressions as ordinary Python: literals, Python's operators, and `math`."""

import ast
import math
import struct

from ...common.numerals import numeral_as_float
from ...runtime.fortran.types import DOUBLE, INTEGER, QUAD, Type
from ..python.from_expressions import BINARY, RELATIONS, compared_sides
from ..typed import nodes as t
from ..typed.folding import folded
from ..typed.traversal import calls_in, is_word, operands_of, parts_of
from .index_sums import Sum
from .refusal import NotPlain
from .variables import Variables

_SMALL_FACTOR, _SMALL_TERM = 1 << 10, 1 << 24  # with which an overflow is taken not to happen
_WORD_CODES = {("INTEGER", 2): "h", ("INTEGER", 4): "i", ("INTEGER", 8): "q"}
_WORD_CODES |= {("REAL", 4): "f", ("REAL", 8): "d"}


class Expressions(Variables):
    """All but calls, which subclasses add."""

    has_words = False  # text in numbers
    is_outside = False  # of the function, where its named constants are not known
    feeds_itself = False  # the statement in hand sets an integer from its own old value

    def function(self, call: t.Call) -> ast.expr:
        raise NotImplementedError

    def builtin(self, value: t.Builtin) -> ast.expr:
        raise NotImplementedError

    def of(self, value: t.Expression) -> ast.expr:
        if value.type == QUAD:
            raise NotPlain("REAL*16")
        if value.type.base in ("CHARACTER", "HOLLERITH"):
            self.is_numeric = False
        match value:
            case t.Operation() if value.type.base == "LOGICAL":
                return self.test(value)
            case t.Operation() if value.type.base == "INTEGER":
                return self.whole(value).node(self.tree)
            case t.Operation():
                return self._operation(value)
            case t.Reference() if value.symbol in self.from_zero or value.symbol in self.inlined:
                return self.sum(value).node(self.tree)
            case t.Reference():
                return self._reference(value)
            case t.Constant():
                return self._constant(value)
            case t.Convert():
                return self.converted(value.value, value.type)
            case t.Call():
                return self.function(value)
            case t.Builtin():
                return self.builtin(value)
            case t.Group():
                return self.tree.make(ast.Tuple, [self.of(e) for e in value.items], ast.Load())
        raise NotPlain(f"a value of the kind {type(value).__name__}")

    def _reference(self, value: t.Reference) -> ast.expr:
        symbol, tree = value.symbol, self.tree
        if symbol.is_procedure and not symbol.is_dummy:
            if not symbol.candidates:
                raise NotPlain(f"the routine {symbol.name} as a value")
            self.is_numeric = False
            return tree.name(self.package.functions[symbol.candidates[0]])
        if symbol.role not in ("variable", "parameter", "external"):
            raise NotPlain(f"the {symbol.role} {symbol.name} here")
        is_inlined = self.is_outside and symbol.role == "parameter"
        node = self.of(symbol.value) if is_inlined and symbol.value else self.variable(value)
        if value.substring:
            start, end = self.ends(value.substring)
            return tree.element(node, tree.make(ast.Slice, start, end))
        if self.is_raw(symbol) and not value.is_whole_array:  # NumPy would keep its short type
            return self.call(self.package.kind(symbol.type), node)
        return node

    def ends(self, part: t.Range) -> tuple[ast.expr | None, ast.expr | None]:
        start = self.sum(part.first) - 1 if part.first else Sum()
        end = self.of(part.last) if part.last else None
        return start.node(self.tree) if start != Sum() else None, end

    # Constants and conversions

    def _constant(self, value: t.Constant) -> ast.expr:
        if value.kind == "real":
            return self.real(numeral_as_float(value.value), value.type)
        if value.kind == "bits":
            return self.tree.constant(self.dialect.signed(value.value, self.dialect.word_bits))
        if value.kind not in ("integer", "logical", "string", "hollerith"):
            raise NotPlain(f"a constant of the kind {value.kind}")
        return self.tree.constant(value.value)

    def real(self, x: float, type: Type) -> ast.expr:
        node = self.tree.constant(abs(x)) if math.isfinite(x) else self.package.imported("inf")
        return self.rounded(self.negative(node) if math.copysign(1, x) < 0 else node, type)

    def rounded(self, node: ast.expr, type: Type) -> ast.expr:
        return self.call(self.package.kind(type), node) if self.package.is_single(type) else node

    def zero(self, type: Type) -> ast.expr:
        if type.base == "CHARACTER":
            return self.padded("", type.size)
        if type.base == "LOGICAL":
            return self.tree.constant(False)
        return self.converted(t.integer(0), type)

    def padded(self, text: str, size: int) -> ast.expr:
        self.is_numeric = False
        if size - len(text.rstrip(" ")) < 8:
            return self.tree.constant(text.ljust(size))
        return self.call("fit", self.tree.constant(text.rstrip(" ")), self.tree.constant(size))

    def converted(self, value: t.Expression, type: Type) -> ast.expr:
        old, kind, tree = value.type, self.package.kind(type), self.tree
        if isinstance(value, t.Constant) and is_word(value) and (old, type) != (t.BITS, INTEGER):
            return self._word(value, type)
        if t.BITS in (old, type) and not {old.base, type.base} <= {"INTEGER", "BITS"}:
            raise NotPlain("the bits of a value that is no integer")
        if type.base == "REAL" and (n := folded(value)) is not None and not _has_names(value):
            return self.real(float(n), type)
        node = self.of(value)
        if type.base == "CHARACTER":
            return self.call("fit", node, tree.constant(type.size)) if type.size else node
        if old.base == "COMPLEX" and type.base != "COMPLEX":
            node, old = tree.attribute(node, "real"), old.part
        if old is not t.UNTYPED and self.package.kind(old) == kind:
            pass
        elif (old.base, kind) == ("LOGICAL", "float"):
            node = self.call(kind, self.call("int", node))
        else:
            node = self.call(kind, node)
        is_cut = type.size < (old.size if old.base == "INTEGER" else 4) or self.package.careful
        return self.wrapped(node, type) if type.base == "INTEGER" and is_cut else node

    def _word(self, value: t.Constant, type: Type) -> ast.expr:
        if type.base == "CHARACTER" and value.kind != "bits":
            return self.tree.constant(value.value.ljust(type.size)[: type.size or None])
        code, dialect = _WORD_CODES.get(type), self.dialect
        if not code or dialect.word_bits != 32 or (value.kind == "bits" and dialect.home != "ieee"):
            raise NotPlain(f"text or bits in a variable of the type {type}, in this dialect")
        if value.kind == "bits":
            word = (value.value % (1 << 8 * type.size)).to_bytes(type.size, "little")
            (x,) = struct.unpack(f"<{code}", word)
            if math.isnan(x):
                raise NotPlain("bits that are no number")
            return self.tree.constant(x) if type.base == "INTEGER" else self.real(x, type)
        self.is_numeric, self.has_words = False, True
        return self.rounded(self.call("word", *map(self.tree.constant, (value.value, code))), type)

    # Integers

    def sum(self, value: t.Expression) -> Sum:
        """Of a subscript or a bound. An overflow there would be caught, so it is not cut."""
        return self.whole(value, is_index=not self.package.careful)

    def whole(self, value: t.Expression, is_index: bool = False) -> Sum:
        tree = self.tree
        if isinstance(value, t.Constant) and value.kind == "integer":
            return Sum(value.value)
        if isinstance(value, t.Reference) and value.symbol in self.inlined:
            return self.whole(self.inlined[value.symbol], is_index=True)
        if isinstance(value, t.Reference) and value.symbol in self.from_zero:
            return Sum.of(self.variable(value)) + 1
        if not isinstance(value, t.Operation) or value.type.base != "INTEGER":
            return Sum.of(self.of(value))
        operator, parts = value.operator, [self.whole(e, is_index) for e in value.operands]
        if operator == "()" or (operator in "+-" and not parts[1:]):
            total = parts[0] * (-1 if operator == "-" else 1)
        elif operator in ("+", "-", "*") and not calls_in(value.operands):
            a, b = parts
            total = a.times(b, tree) if operator == "*" else a + b * (1 if operator == "+" else -1)
        else:
            total = Sum.of(self._of_integers(value, [each.node(tree) for each in parts]))
        if value.wraps and not is_index and self._may_overflow(value, parts, total):
            return Sum.of(self.wrapped(total.node(tree), value.type))
        return total

    def _of_integers(self, value: t.Operation, nodes: list[ast.expr]) -> ast.expr:
        operator, exponent = value.operator, folded(value.operands[-1])
        if operator == "~":
            return self.tree.make(ast.UnaryOp, ast.Invert(), nodes[0])
        if operator in ("/", "mod") or (operator == "**" and (exponent or -1) < 0):
            return self.call({"/": "quotient", "**": "ipower"}.get(operator, operator), *nodes)
        return self._binary(operator, *nodes)

    def _may_overflow(self, value: t.Operation, parts: list[Sum], total: Sum) -> bool:
        operator, size = value.operator, value.type.size
        if self.package.is_basic or not (total.terms or abs(total.constant) > _SMALL_TERM):
            return False
        if self.package.careful or size < 4 or abs(total.constant) > _SMALL_TERM:
            return True
        is_small = any(not e.terms and abs(e.constant) <= _SMALL_FACTOR for e in parts)
        if operator == "*":
            return self.feeds_itself or not is_small
        is_mixing = self.feeds_itself and any(_is_wrapped(each) for each in parts)
        return operator == "**" or (operator in "+-" and is_mixing)

    def wrapped(self, node: ast.expr, type: Type) -> ast.expr:
        if self.dialect.negatives != "twos":
            return node  # a word of 36 bits or more, whose overflow the README speaks of
        bits = self.dialect.bits_of(type)
        if isinstance(node, ast.Constant) and isinstance(node.value, int):
            return self.tree.constant(self.dialect.signed(node.value, bits))
        self.is_numeric &= bits < 63
        return self.call("wrap", node, *[self.tree.constant(bits)] * (bits != 32))

    # Reals

    def _binary(self, operator: str, left: ast.expr, right: ast.expr) -> ast.expr:
        if operator not in BINARY:
            raise NotPlain(f"the operator {operator}")
        return self.tree.make(ast.BinOp, left, BINARY[operator], right)

    def negative(self, node: ast.expr) -> ast.expr:
        """-(A*B) is exactly (-A)*B, which needs no brackets."""
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult | ast.Div):
            return self.tree.make(ast.BinOp, self.negative(node.left), node.op, node.right)
        return self.tree.make(ast.UnaryOp, ast.USub(), node)

    def beside(self, value: t.Expression, type: Type) -> ast.expr:
        """An operand. Python widens an integer by itself, but NumPy's singles are weak."""
        is_numeral = isinstance(value, t.Constant) and value.kind == "integer"
        is_mixed = self.package.is_single(value.type) != self.package.is_single(type)
        if is_mixed and type.base != "INTEGER" and not (is_numeral and type == DOUBLE):
            return self.converted(value, type)
        return self.of(value)

    def _operation(self, value: t.Operation) -> ast.expr:
        operator, type = value.operator, value.type
        if operator == "**":
            return self.power(value.operands[0], value.operands[1], type)
        left, *rest = (self.beside(each, type) for each in value.operands)
        match left, rest:
            case ast.Constant(str(a)), [ast.Constant(str(b))]:
                return self.tree.constant(a + b)
        if rest:
            return self._binary(operator, left, *rest)
        if operator not in ("()", "+", "-"):
            raise NotPlain(f"the operator {operator}")
        if operator == "()" and isinstance(left, ast.BinOp):
            vars(left)["is_bracketed"] = True
        if operator == "-" and any(e.type.base == "INTEGER" for e in _factors(value.operands[0])):
            return self.tree.make(ast.UnaryOp, ast.USub(), left)  # an integer has no minus zero
        return self.negative(left) if operator == "-" else left

    def power(self, base: t.Expression, exponent: t.Expression, type: Type) -> ast.expr:
        x, y = self.beside(base, type), self.of(exponent)
        is_whole = exponent.type.base == "INTEGER" or (_number(y) or 0.5) % 1 == 0
        if is_whole or type.base == "COMPLEX" or (_number(x) or 0) > 0:
            return self.rounded(self._binary("**", x, y), type)
        return self.rounded(self.call("power", x, y), type)

    # Tests

    def test(self, value: t.Expression, holds: bool = True) -> ast.expr:
        """The test; or its opposite, without a `not` where no NaN could tell."""
        operator = value.operator if isinstance(value, t.Operation) else ""
        operands = value.operands if isinstance(value, t.Operation) else []
        if operator in ("()", "not"):
            return self.test(operands[0], holds != (operator == "not"))
        if operator in RELATIONS and (holds or _has_an_opposite(value)):
            left, right = self._sides(operands)
            return self.tree.make(ast.Compare, left, [RELATIONS[operator][not holds]], [right])
        if operator in ("and", "or") and (holds or _has_an_opposite(value)):
            word = "and" if (operator == "and") == holds else "or"
            return self.tree.joined(word, [self.test(each, holds) for each in operands])
        if operator in RELATIONS or operator in ("and", "or"):
            node = self.test(value)
        else:
            node = self._binary(operator, *map(self.of, operands)) if operator else self.of(value)
        return node if holds else self.tree.make(ast.UnaryOp, ast.Not(), node)

    def _sides(self, operands: list[t.Expression]) -> tuple[ast.expr, ast.expr]:
        match operands:
            case [t.Operation("-", [_, _] as both), t.Constant("integer", 0)] if (
                operands[0].type == INTEGER and not self.package.careful
            ):
                a, b = both
            case _:
                a, b = compared_sides(operands)
        if a.type.base == b.type.base == "INTEGER":
            left, right = self.whole(a), self.whole(b)
            shift = left.constant if left.terms and (right.constant or not right.terms) else 0
            return (left - shift).node(self.tree), (right - shift).node(self.tree)
        if self.package.keeps_singles and "REAL" in (a.type.base, b.type.base):
            type = max((e.type for e in (a, b) if e.type.base == "REAL"), key=lambda e: e.size)
            return self.beside(a, type), self.beside(b, type)
        return self.of(a), self.of(b)


def _has_an_opposite(test: t.Expression) -> bool:
    if not isinstance(test, t.Operation):
        return False
    if test.operator in ("and", "or", "()"):
        return all(map(_has_an_opposite, test.operands))
    if test.operator in ("<", "<=", ">", ">="):
        return all(each.type.base != "REAL" for each in test.operands)
    return test.operator in RELATIONS or test.operator == "not"


def _factors(value: t.Expression) -> list[t.Expression]:
    """The first factor, and the first of that, and so on."""
    is_product = isinstance(value, t.Operation) and value.operator in ("*", "/", "()")
    return [value, *(_factors(operands_of(value)[0] or value) if is_product else ())]


def _number(node: ast.expr) -> float | None:
    return node.value if isinstance(node, ast.Constant) and type(node.value) is float else None


def _has_names(value: t.Expression) -> bool:
    return any(isinstance(each, t.Reference) for each in parts_of([value]))


def _is_wrapped(total: Sum) -> bool:
    return any(key.startswith("Call(func=Name(id='wrap'") for key in total.terms)
