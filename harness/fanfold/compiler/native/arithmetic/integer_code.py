"""One LLVM function on integers of a fixed width, which fails wherever Python's would be wider."""

import ast
import zlib
from collections.abc import Sequence
from dataclasses import dataclass

_CHECKED = {ast.Add: "sadd", ast.Sub: "ssub", ast.Mult: "smul"}
_BITWISE = {ast.BitAnd: "and", ast.BitOr: "or", ast.BitXor: "xor"}
_RELATIONS = {ast.Eq: "eq", ast.NotEq: "ne", ast.Lt: "slt", ast.LtE: "sle"}
_RELATIONS |= {ast.Gt: "sgt", ast.GtE: "sge"}


class Unusual(Exception):
    """The path in hand is left to Python."""


class TooLong(Exception):
    """The whole function is, since to compile it would cost more than it saved."""


@dataclass(frozen=True, eq=False)
class Unknown:
    """An int or a bool that only the run has."""

    name: str
    is_bool: bool = False
    source: "tuple[Sequence[int], Unknown] | None" = None  # a table, and its place in it

    def __bool__(self) -> bool:
        raise Unusual


Integer = Unknown | int


class IntegerCode:
    def __init__(self, width: int, helpers: dict[str, str], divides_wide: bool, most: int) -> None:
        self._most = most  # values
        self.width, self.type, self.helpers = width, f"i{width}", helpers
        self._may_divide = divides_wide or width != 128  # only that width needs a library
        self.blocks: dict[str, list[str]] = {}
        self.block = self.new_block()
        self._count = 0

    def new_block(self) -> str:
        self.blocks[label := f"b{len(self.blocks)}"] = []
        return label

    def value(self, operation: str) -> str:
        self._count += 1
        if self._count > self._most:
            raise TooLong
        self.blocks[self.block].append(f"%v{self._count} = {operation}")
        return f"%v{self._count}"

    def end(self, line: str) -> None:
        self.blocks[self.block].append(line)

    def fork(self, test: str) -> tuple[str, str]:
        true, false = self.new_block(), self.new_block()
        self.end(f"br i1 {test}, label %{true}, label %{false}")
        return true, false

    def require(self, test: str) -> None:
        on = self.new_block()
        self.end(f"br i1 {test}, label %{on}, label %fail")
        self.block = on

    def lines(self) -> list[str]:
        """A block that was left open is on a path that fails."""
        done = []
        for label, lines in self.blocks.items():
            is_ended = bool(lines) and lines[-1].startswith(("br ", "ret "))
            done += [f"{label}:", *lines, *["br label %fail"] * (not is_ended)]
        return done

    # Operands

    def wide(self, n: object) -> str:
        if isinstance(n, Unknown):
            return self.value(f"zext i1 {n.name} to {self.type}") if n.is_bool else n.name
        if not isinstance(n, int) or n.bit_length() >= self.width:
            raise Unusual
        return str(int(n))

    def truth(self, n: Integer) -> str:
        if not isinstance(n, Unknown):
            return "true" if n else "false"
        return n.name if n.is_bool else self._test("ne", n.name, "0")

    def resized(self, name: str, old: int, new: int, extension: str = "sext") -> str:
        cast = extension if new > old else "trunc"
        return name if old == new else self.value(f"{cast} i{old} {name} to i{new}")

    def _op(self, name: str, a: str, b: object) -> str:
        return self.value(f"{name} {self.type} {a}, {b}")

    def _test(self, relation: str, a: str, b: object) -> str:
        return self._op(f"icmp {relation}", a, b)

    def _select(self, test: str, a: object, b: object) -> str:
        return self.value(f"select i1 {test}, {self.type} {a}, {self.type} {b}")

    # Operations

    def compare(self, relation: ast.cmpop, a: object, b: object) -> Unknown:
        if type(relation) not in _RELATIONS:
            raise Unusual
        return Unknown(self._test(_RELATIONS[type(relation)], self.wide(a), self.wide(b)), True)

    def operate(self, operator: ast.operator, left: object, right: object) -> Unknown:
        kind, a, b = type(operator), self.wide(left), self.wide(right)
        if kind in _CHECKED:
            return Unknown(self._checked(_CHECKED[kind], a, b))
        if kind in _BITWISE:
            result = self._op(_BITWISE[kind], a, b)
            if is_bool(left) and is_bool(right):
                return Unknown(self._test("ne", result, 0), True)
            return Unknown(result)
        if kind in (ast.LShift, ast.RShift):
            return Unknown(self._shift(kind is ast.LShift, a, b))
        if kind in (ast.FloorDiv, ast.Mod):
            return self.divmod(left, right)[kind is ast.Mod]
        raise Unusual

    def _checked(self, name: str, a: str, b: str) -> str:
        function, type = f"llvm.{name}.with.overflow.{self.type}", self.type
        self.helpers[function] = f"declare {{{type}, i1}} @{function}({type}, {type})"
        pair = self.value(f"call {{{type}, i1}} @{function}({type} {a}, {type} {b})")
        overflows = self.value(f"extractvalue {{{type}, i1}} {pair}, 1")
        self.require(self.value(f"xor i1 {overflows}, true"))
        return self.value(f"extractvalue {{{type}, i1}} {pair}, 0")

    def _shift(self, is_left: bool, n: str, count: str) -> str:
        self.require(
            self._test("ult", count, self.width) if is_left else self._test("sge", count, 0)
        )
        if not is_left:
            is_short = self._test("slt", count, self.width)
            return self._op("ashr", n, self._select(is_short, count, self.width - 1))
        result = self._op("shl", n, count)
        self.require(self._test("eq", self._op("ashr", result, count), n))
        return result

    def divmod(self, left: object, right: object) -> tuple[Unknown, Unknown]:
        """Toward minus infinity, by a positive divisor."""
        a, b = self.wide(left), self.wide(right)
        if isinstance(right, int) and right > 0 and right.bit_count() == 1:
            places = right.bit_length() - 1
            return Unknown(self._op("ashr", a, places)), Unknown(self._op("and", a, right - 1))
        if not self._may_divide:
            raise Unusual
        self.require(self._test("sgt", b, 0))
        sign = self._op("ashr", a, self.width - 1)
        quotient = self._op("xor", self._op("udiv", self._op("xor", a, sign), b), sign)
        return Unknown(quotient), Unknown(self._op("sub", a, self._op("mul", quotient, b)))

    def size(self, n: object) -> Unknown:
        a = self.wide(n)
        self.require(self._test("ne", a, -(1 << (self.width - 1))))
        return Unknown(self._select(self._test("slt", a, 0), self._op("sub", "0", a), a))

    def extreme(self, relation: ast.cmpop, a: object, b: object) -> Unknown:
        return Unknown(self._select(self.compare(relation, b, a).name, self.wide(b), self.wide(a)))

    def bit_length(self, n: Unknown) -> Unknown:
        function, type = f"llvm.ctlz.{self.type}", self.type
        self.helpers[function] = f"declare {type} @{function}({type}, i1)"
        zeros = self.value(f"call {type} @{function}({type} {self.size(n).name}, i1 false)")
        return Unknown(self._op("sub", str(self.width), zeros))

    def root(self, n: object) -> Unknown:
        """`isqrt`, where a double's root cannot round up to a whole number."""
        self.require(self._test("ult", a := self.wide(n), 1 << 52))
        self.helpers["llvm.sqrt.f64"] = "declare double @llvm.sqrt.f64(double)"
        real = self.value(f"sitofp i64 {self.resized(a, self.width, 64)} to double")
        whole = f"fptosi double {self.value(f'call double @llvm.sqrt.f64(double {real})')} to i64"
        return Unknown(self.resized(self.value(whole), 64, self.width))

    def look_up(self, table: Sequence[int], index: Unknown) -> Unknown:
        items = ", ".join(f"{self.type} {self.wide(each)}" for each in table)
        content, number = f"[{len(table)} x {self.type}] [{items}]", zlib.crc32(items.encode())
        while True:
            line = f"@table{number} = private constant {content}"
            if self.helpers.setdefault(f"table{number}", line) == line:
                break
            number += 1
        self.require(self._test("ult", at := self.wide(index), len(table)))
        at = self.resized(at, self.width, 64)
        place = self.value(f"getelementptr {self.type}, ptr @table{number}, i64 {at}")
        item = self.value(f"load {self.type}, ptr {place}")
        if all(type(each) is bool for each in table):
            return Unknown(self._test("ne", item, 0), True)
        return Unknown(item, source=(table, index))


def is_bool(value: object) -> bool:
    return value.is_bool if isinstance(value, Unknown) else isinstance(value, bool)
