"""Names as symbols, and a type for every expression."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager

from ....common import limits
from ....common.numerals import parse_numeral
from ....common.wording import counted
from ....runtime.fortran.types import CHARACTER, DOUBLE, INTEGER, LOGICAL, QUAD, REAL, Type
from ...problems import Flaw
from ...typed import nodes as t
from ...typed.folding import folded
from ...typed.nodes import BITS, HOLLERITH, Call, Expression, Reference
from ...typed.program import Symbol
from .. import syntax as s
from ..intrinsics import INTRINSICS, STANDARD
from .constants import constant, whole_constant
from .library_calls import intrinsic_call, vendor_call
from .meanings import Aggregate, Meaning
from .nesting import Unit
from .operators import OPERATORS, converted, operation
from .regrouping import regrouped
from .scope import Scope, Whole

_ONE = t.integer(1)
_TYPES = {"integer": INTEGER, "logical": LOGICAL, "bits": BITS, "hollerith": HOLLERITH}
_SIZES = {"INTEGER": (4, 1, 2, 8), "LOGICAL": (4, 1, 2, 8), "REAL": (4, 8, 16), "COMPLEX": (8, 16)}


class ExpressionResolver(Scope, ABC):
    """FORTRAN 77's expressions. `modern/resolver.py` completes it."""

    def __init__(self, unit: Unit, whole: Whole) -> None:
        super().__init__(unit, whole)
        self.spreads = unit.is_modern or self.dialect.name == "gfortran"  # a name is all its array

    @abstractmethod
    def operand(self, node: s.Expression, depth: int = 0) -> Expression: ...

    @abstractmethod
    def later_expression(self, node: s.Expression) -> Expression: ...

    @abstractmethod
    def later_operation(self, operator: str, operands: list[Expression]) -> Expression: ...

    @abstractmethod
    def later_name(self, meaning: Meaning, node: s.Name) -> Expression: ...

    @abstractmethod
    def library_function(
        self, symbol: Symbol, arguments: list[s.Expression]
    ) -> Expression | None: ...

    @abstractmethod
    def call(self, symbol: Symbol, arguments: list[s.Expression], type: Type) -> Expression: ...

    @contextmanager
    def spreading(self) -> Iterator[None]:
        outer, self.spreads = self.spreads, True
        try:
            yield
        finally:
            self.spreads = outer

    def value(self, node: s.Expression) -> Expression:
        """An expression that has one value."""
        found = self.variable_or_value(node)
        if isinstance(found, Reference):
            return self.single(found) if found.symbol.dimensions and not found.subscripts else found
        return self.single(found) if isinstance(found, Aggregate) else found

    def single(self, value: Expression) -> Expression:
        """FORTRAN IV took an array's first element."""
        assert isinstance(value, Reference)
        value.subscripts = [each.first or _ONE for each in value.symbol.dimensions]
        return value

    def sized(self, base: str, bytes: int | None) -> Type:
        sizes = _SIZES[base]
        if bytes is not None and bytes not in sizes:
            known = " and ".join(f"{base}*{each}" for each in sorted(sizes))
            raise Flaw(f"no machine here has {base}*{bytes}; there are {known}")
        return self.dialect.narrowed(Type(base, bytes or sizes[0]))

    def declared_type(self, declared: s.DeclaredType, own_size: s.Expression | None = None) -> Type:
        base, size = declared.base, own_size or declared.size
        if base == "CHARACTER" and isinstance(size, s.Star):
            return CHARACTER * 0
        if base not in (*_SIZES, "CHARACTER"):
            raise Flaw(f"{base}({declared.name}) is not supported here")
        what = "a length" if base == "CHARACTER" else "a size"
        number = constant(self.whole_constant(self.integer(size)), what) if size else None
        if base != "CHARACTER":
            return self.sized(base, number)
        if number is not None and not 0 < number <= limits.STORAGE_WORDS:
            raise Flaw(f"a CHARACTER cannot have the length {number}")
        return CHARACTER * (number or 1)

    def whole_constant(self, value: Expression) -> Expression:
        return whole_constant(value, self.dialect)

    def as_stored(self, value: Expression, type: Type) -> Expression:
        return self.stored(converted(self.compiled(value, type), type))

    def variable_or_value(self, node: s.Expression) -> Expression:
        found = self.resolve(node)
        if isinstance(found, Reference) and found.symbol.role not in ("variable", "parameter"):
            raise Flaw(f"{found.symbol.name} is no variable, and has no value")
        return found

    def integer(self, node: s.Expression) -> Expression:
        value = self.value(node)
        return value if value.type.base == "INTEGER" else converted(value, INTEGER)

    def compiled(self, value: Expression, target: Type | None = None) -> Expression:
        """A statement's whole expression, in the order and precision of the dialect's compiler."""
        return regrouped(value, target) if self.dialect.regroups else value

    def stored(self, value: Expression) -> Expression:
        """The value as a variable gets it. The x87 rounds once more when it stores."""
        if not self.whole.rounds_stores or isinstance(value, Reference | t.Constant | t.Convert):
            return value
        return (
            t.Convert(value, type=value.type) if value.type.base in ("REAL", "COMPLEX") else value
        )

    def resolve(self, node: s.Expression, depth: int = 0) -> Expression:
        if isinstance(node, s.Name):
            return self._name(node)
        if isinstance(node, s.Constant):
            return self._constant(node)
        if not isinstance(node, s.Operation):
            return self.later_expression(node)
        if depth > limits.TERMS:
            raise Flaw(f"an expression has at most {limits.TERMS:,} terms in a row")
        operands = [self.operand(each, depth + 1) for each in node.operands]
        is_plain = not (isinstance(operands[0], Aggregate) or isinstance(operands[-1], Aggregate))
        if self.unit.is_modern or not is_plain or node.operator not in OPERATORS:
            return self.later_operation(node.operator, operands)
        return operation(node.operator, operands, self.dialect)

    # What statements set

    def variable_or_section(self, node: s.Name) -> Expression:
        symbol = self.symbol(node.name)
        if symbol.role != "variable" or symbol in self.whole.tables:
            raise Flaw(f"{symbol.name} is no variable, and cannot be set")
        if node.lists and not symbol.dimensions and not node.is_substring:
            raise Flaw(f"{symbol.name} is not an array; is its DIMENSION missing?")
        self.variables.add(symbol)
        return self._reference(symbol, node)

    def variable(self, node: s.Expression) -> Reference:
        is_name = isinstance(node, s.Name)
        found = self.variable_or_section(node) if isinstance(node, s.Name) else self.resolve(node)
        if not (isinstance(found, Reference) and (is_name or found.symbol.role == "variable")):
            raise Flaw("a variable should stand here")
        return found

    def element(self, node: s.Expression) -> Reference:
        found = self.variable(node)
        if found.is_whole_array:
            self.single(found)
        return found

    def loop(self, loop: s.Loop) -> t.Do:
        """With an empty body."""
        index = self.element(loop.index)
        if index.type.base not in ("INTEGER", "REAL") or not index.symbol.is_scalar:
            raise Flaw(f"{index.symbol.name} cannot count a DO")
        bounds = [converted(self.value(each), index.type) for each in loop.bounds]
        first, last, step = (*map(folded, bounds), 1)[:3]
        if step == 0:
            raise Flaw("the step of a DO is zero")
        is_known = first is not None and last is not None and step and (last - first) * step >= 0
        return t.Do(index, bounds, [], is_sure_to_run=bool(is_known) or self.dialect.one_trip)

    # Operands

    def _constant(self, node: s.Constant) -> Expression:
        kind, value = node.kind, node.value
        if kind == "real":
            is_quad = "Q" in value and self.dialect.home in ("ieee", "vax")
            value = value.replace("Q", "D")
            try:
                parse_numeral(value)
            except ValueError as cause:
                raise Flaw(str(cause)) from None
            if is_quad:
                return t.Constant(kind, value, type=QUAD)
            figures = re.split("[ED]", value)[0].replace(".", "")
            digits = len(figures if self.dialect.counts_leading_zeros else figures.lstrip("0"))
            is_long = "D" in value or digits >= (self.dialect.long_literals or digits + 1)
            return t.Constant(kind, value, type=self.dialect.narrowed(DOUBLE) if is_long else REAL)
        if kind in ("left", "right"):
            value = value[: self.dialect.characters]
            spare = (self.dialect.characters - len(value)) * self.dialect.alphabet.bits
            return t.Constant(
                "bits", self.dialect.encode(value) << spare * (kind == "left"), type=BITS
            )
        if kind == "integer" and value > 1 << ((bits := self.dialect.word_bits) - 1):
            doubt = f"an integer here is too large for the {bits} bits of {self.dialect.name}"
            self.problems.warn(self.origin, f"{doubt}; is the program for another machine?")
        return t.Constant(kind, value, type=_TYPES.get(kind) or CHARACTER * len(value))

    def _name(self, node: s.Name) -> Expression:
        if not isinstance(symbol := self.meaning(node.name), Symbol):
            return self.later_name(symbol, node)
        is_text = node.is_substring and (symbol.type.base == "CHARACTER" or not node.lists[0][1:])
        if node.lists and not symbol.dimensions and not is_text:
            if len(node.lists) > 1:
                raise Flaw(f"{symbol.name} is not an array")
            return self.function(symbol, node.lists[0])
        if symbol.role not in ("variable", "parameter"):
            return t.reference(symbol)
        return self._reference(symbol, node)

    def _reference(self, symbol: Symbol, node: s.Name) -> Expression:
        found, lists = Reference(symbol, type=self.type_of(symbol)), node.lists
        if lists and symbol.dimensions:
            if self.unit.is_modern or any(isinstance(e, s.Range | s.Constructor) for e in lists[0]):
                return self.later_name(symbol, node)
            found.subscripts, lists = self._subscripts(symbol, lists[0]), lists[1:]
        if lists:
            self._substring(found, lists)
        return found

    def _subscripts(self, symbol: Symbol, given: list[s.Expression]) -> list[Expression]:
        rank = len(symbol.dimensions)
        if not 0 < len(given) <= rank:
            raise Flaw(f"{symbol.name} has {counted(rank, 'dimension')}, not {len(given)}")
        left_out = [each.first or _ONE for each in symbol.dimensions[len(given) :]]
        return [*map(self.integer, given), *left_out]

    def _substring(self, found: Reference, lists: list[list[s.Expression]]) -> None:
        name = found.symbol.name
        match lists:
            case [[s.Range(first=first, last=last)]] if found.type.base == "CHARACTER":
                if found.is_whole_array:
                    raise Flaw(f"a substring of {name} needs a subscript too")
                found.substring = part = t.Range(
                    self.integer(first) if first else _ONE, self.integer(last) if last else None
                )
                start, end = folded(part.first), folded(part.last) if last else found.type.size
                found.type = CHARACTER * (max(end - start + 1, 0) if start and end else 0)
            case _:
                raise Flaw(f"{name} is not CHARACTER, and has no substring")

    def function(self, symbol: Symbol, arguments: list[s.Expression]) -> Expression:
        if symbol.role == "formula":
            return self._formula(symbol, arguments)
        is_free = symbol.role == "variable" and not (symbol.is_dummy or symbol.is_result)
        # The program's own comes before a vendor's.
        is_own = symbol.name in self.whole.defined and symbol.name not in STANDARD
        may_be_library = symbol.role == "intrinsic" or (is_free and not is_own)
        if may_be_library and (found := self.library_function(symbol, arguments)):
            return found
        return self.call(symbol, arguments, self.type_of(symbol))

    def library_call(self, symbol: Symbol, values: list[Expression]) -> Expression:
        if symbol.name in INTRINSICS:
            return intrinsic_call(symbol, values, self.dialect)
        self.whole.tests_for_ends |= symbol.name in ("EOF", "UNIT")
        return vendor_call(symbol.name, values, self.dialect)

    def check_routine(self, symbol: Symbol) -> None:
        if symbol.is_result and symbol.name == self.routine.name:
            cause = "is not an array, and a function that calls itself needs RESULT"
            raise Flaw(f"{symbol.name} {cause}")
        if symbol.role not in ("variable", "external") or symbol.area or symbol.is_result:
            raise Flaw(f"{symbol.name} is neither an array nor a routine")
        if symbol in self.variables or symbol.dimensions:
            raise Flaw(f"{symbol.name} is a variable, and not a routine")
        symbol.role = "external"

    def argument(self, node: s.Expression) -> Expression:
        if isinstance(node, s.Omitted):
            return t.integer(0)
        if isinstance(given := self.resolve(node), Aggregate):
            return given
        if isinstance(given, Reference):
            if given.symbol.role in ("formula", "namelist"):
                raise Flaw(f"{given.symbol.name} cannot be an argument")
            if given.symbol.role == "intrinsic":
                self.whole.passed[given.symbol.name] = given.symbol
        return self.stored(given)

    def _formula(self, symbol: Symbol, arguments: list[s.Expression]) -> Expression:
        if len(arguments) != len(symbol.members):
            raise Flaw(f"{symbol.name} takes {counted(len(symbol.members), 'argument')}")
        pairs = zip(arguments, symbol.members, strict=True)
        values = [self.stored(converted(self.value(each), dummy.type)) for each, dummy in pairs]
        return Call(symbol, values, self.origin, type=symbol.type)
