"""Integers, exact as Python's are. A value's width says where 64 bits might not be enough."""

import operator
from functools import reduce

from ....runtime.fortran.dialects import Dialect
from ..refusals import NoCode
from .ir_text import Text, Whole

RELATIONS = {"==": "eq", "!=": "ne", "<": "slt", "<=": "sle", ">": "sgt", ">=": "sge"}
ZERO, ONE = Whole.of(0), Whole.of(1)
_SUMS = {"+": ("add", operator.add), "-": ("sub", operator.sub)}
_BITWISE = {"&": "and", "|": "or", "^": "xor"}
_MOST_FACTORS = 8


class Integers:
    def __init__(self, text: Text, dialect: Dialect) -> None:
        self.text, self.dialect = text, dialect

    def narrow(self, n: Whole) -> Whole:
        """Python holds any integer that does not fit in 32 bits."""
        if n.width <= 32:
            return n
        cut = self._low_half(n)
        self.text.require(self.compare("==", cut, n))
        return cut

    def wrapped(self, n: Whole) -> Whole:
        if n.width < self.dialect.word_bits:
            return n
        if (self.dialect.word_bits, self.dialect.negatives) == (32, "twos"):
            return self._low_half(n) if n.width > 32 else n
        if self.dialect.word_bits <= 32:
            raise NoCode
        return self.narrow(n)

    def _low_half(self, n: Whole) -> Whole:
        value = self.text.value
        return Whole(value(f"sext i32 {value(f'trunc i64 {n.name} to i32')} to i64"))

    def compare(self, relation: str, a: Whole, b: Whole) -> str:
        return self.text.value(f"icmp {RELATIONS[relation]} i64 {a.name}, {b.name}")

    def select(self, test: str, a: Whole, b: Whole) -> Whole:
        return Whole(self.text.select(test, "i64", a.name, b.name), max(a.width, b.width))

    def sum(self, a: Whole, sign: str, b: Whole) -> Whole:
        name, function = _SUMS[sign]
        if b.known == 0:
            return a
        if max(a.width, b.width) > 62:
            a, b = self.narrow(a), self.narrow(b)
        if a.known is not None and b.known is not None:
            return Whole.of(function(a.known, b.known))
        return Whole(self.text.value(f"{name} i64 {a.name}, {b.name}"), max(a.width, b.width) + 1)

    def product(self, a: Whole, b: Whole) -> Whole:
        if 1 in (a.known, b.known):
            return a if b.known == 1 else b
        if a.width + b.width > 64:
            a, b = self.narrow(a), self.narrow(b)
        if a.known is not None and b.known is not None:
            return Whole.of(a.known * b.known)
        return Whole(self.text.value(f"mul i64 {a.name}, {b.name}"), a.width + b.width)

    def quotient(self, a: Whole, b: Whole) -> Whole:
        """Toward zero."""
        if b.known == 1:
            return a
        a, b = self.narrow(a) if a.width > 62 else a, self.narrow(b)
        if not b.known:
            self.text.require(is_safe := self.compare("!=", b, ZERO))
            b = self.select(is_safe, b, ONE)
        return Whole(self.text.value(f"sdiv i64 {a.name}, {b.name}"), a.width + 1)

    def operate(self, name: str, a: Whole, b: Whole) -> Whole:
        if name in _SUMS:
            return self.sum(a, name, b)
        if name == "*":
            return self.product(a, b)
        if name in _BITWISE:
            result = self.text.value(f"{_BITWISE[name]} i64 {a.name}, {b.name}")
            return Whole(result, max(a.width, b.width))
        if name == "**":
            return self._power(a, b)
        if name in ("//", "%"):  # where these round as the others do
            self.text.require(self.text.both(*(self.compare(">=", n, ZERO) for n in (a, b))))
        elif name not in ("/", "mod"):
            raise NoCode
        quotient = self.narrow(self.quotient(a := self.narrow(a), b := self.narrow(b)))
        if name in ("/", "//"):
            return quotient
        return Whole(self.text.value(f"srem i64 {a.name}, {self._divisor(b)}"))

    def _divisor(self, n: Whole) -> str:
        return n.name if n.known else self.select(self.compare("!=", n, ZERO), n, ONE).name

    def _power(self, base: Whole, n: Whole) -> Whole:
        if n.known and 0 < n.known <= _MOST_FACTORS:
            return reduce(self.product, [base] * n.known)
        if base.known not in (2, -1):
            raise NoCode
        limit = 31 if base.known == 2 else 2**31
        self.text.require(self.text.value(f"icmp ult i64 {n.name}, {limit}"))
        low = Whole(self.text.value(f"and i64 {n.name}, {31 if base.known == 2 else 1}"))
        if base.known == 2:
            return Whole(self.text.value(f"shl i64 1, {low.name}"), 33)
        return self.select(self.compare("==", low, ZERO), ONE, base)

    def extreme(self, relation: str, *values: Whole) -> Whole:
        return reduce(lambda a, b: self.select(self.compare(relation, b, a), b, a), values)

    def passes(self, first: Whole, last: Whole, step: Whole = ONE) -> Whole:
        """Of a DO that need not make one."""
        span = self.sum(self.sum(last, "-", first), "+", step)
        return self.extreme(">", self.quotient(span, step), ZERO)

    def function(self, name: str, values: list[Whole]) -> Whole:
        match name, values:
            case "max" | "min", _:
                return self.extreme(">" if name == "max" else "<", *values)
            case "abs", [n]:
                return self.extreme(">", n, self.sum(ZERO, "-", n))
            case "sign", [a, b]:
                size = self.function("abs", [a])
                return self.select(self.compare("<", b, ZERO), self.sum(ZERO, "-", size), size)
            case "dim", [a, b]:
                return self.extreme(">", self.wrapped(self.sum(a, "-", b)), ZERO)
            case "trips", _:
                return self.extreme(">", self.passes(*values), Whole.of(+self.dialect.one_trip))
            case "index_after", [first, _, *steps]:
                trips = self.function("trips", values)
                trips = self.sum(trips, "-", Whole.of(+self.dialect.index_stays))
                distance = self.product(self.extreme(">", trips, ZERO), steps[0] if steps else ONE)
                return self.wrapped(self.sum(first, "+", distance))
        raise NoCode
