"""The library's enquiries, reductions and products of whole arrays, as loops."""

from collections.abc import Callable
from functools import reduce

from .....runtime.fortran.types import INTEGER, LOGICAL, Type
from ....problems import Flaw
from ....typed import nodes as t
from ....typed.folding import folded
from ....typed.nodes import Expression, Reference
from ....typed.program import Symbol
from ...intrinsics import INTRINSICS
from ..library_calls import intrinsic_call
from ..meanings import Array, Indices, Record
from ..operators import converted, operation
from .array_loops import common_shape, defer
from .constructors import Constructors
from .index_arithmetic import ONE, ZERO, joined, minus, shape_of, size_of, stepped

Given = Expression | None
_JOINING = {"SUM": "+", "PRODUCT": "*", "ANY": ".OR.", "ALL": ".AND.", "COUNT": "+"}


class ArrayFunctions(Constructors):
    def apply(self, operator: str, *operands: Expression) -> Expression:
        return operation(operator, list(operands), self.dialect)

    def library(self, name: str, *values: Expression) -> Expression:
        assert name in INTRINSICS
        return intrinsic_call(Symbol(name, is_typed=True), list(values), self.dialect)

    def array(self, value: Expression) -> Array:
        if not isinstance(found := self.spread(value), Array):
            raise Flaw("an array of an intrinsic type should stand here")
        return found

    def kept(self, value: Expression) -> Array:
        """An array whose elements are wanted more than once, or that takes loops to work out."""
        array = self.array(value)
        return array if array.is_variable else self.array(self.copied(array))

    def fixed(self, value: Expression, word: str) -> int:
        if (number := folded(self.whole_constant(value))) is None:
            raise Flaw(f"{word} that is no constant is not supported here")
        return number

    def _dimension(self, dim: Expression, rank: int) -> int:
        if rank == 1:
            return 0
        if not 1 <= (number := self.fixed(dim, "DIM")) <= rank:
            raise Flaw(f"the array has no dimension {number}")
        return number - 1

    # Enquiries

    def enquiry(self, name: str, array: Expression, dim: Given) -> Expression:
        """SIZE, SHAPE, LBOUND or UBOUND."""
        rank = len(shape_of(array))
        if not rank and name != "SHAPE":
            raise Flaw(f"{name} takes an array")
        whole = array.leaves[0] if isinstance(array, Record) else array

        def answer(n: int) -> Expression:
            if not (isinstance(whole, Reference) and whole.is_whole_array):
                return ONE if name == "LBOUND" else shape_of(array)[n]
            n += len(whole.symbol.dimensions) - rank
            declared = whole.symbol.dimensions[n]
            if name == "LBOUND" and not (declared.last or whole.symbol.is_deferred):
                return declared.first or ONE
            low, extent = self.bounds_of(whole.symbol, n)
            if name in ("SIZE", "SHAPE") or folded(low) == 1:
                return low if name == "LBOUND" else extent
            end, of_none = (low, ONE) if name == "LBOUND" else (stepped(low, extent), ZERO)
            return self.merge(end, of_none, t.compared(extent, ">", ZERO))

        if dim and rank > 1 and folded(dim) is None:
            return self.row([*map(answer, range(rank))], INTEGER).element([dim])
        if dim:
            return answer(self._dimension(dim, rank))
        answers = [*map(answer, range(rank))]
        return size_of(answers) if name == "SIZE" else self.row(answers, INTEGER)

    def merge(self, chosen: Expression, other: Expression, mask: Expression) -> Expression:
        if (known := truth_of(mask)) is not None:
            return chosen if known else other
        if isinstance(chosen, Record):
            record = self.gathered([], lambda _: other)
            with self.only_if(converted(mask, LOGICAL)):
                self.assign(record, chosen)
            return record
        if self.is_declaring or not chosen.type.size:
            given = [chosen, converted(other, chosen.type), mask]
            return t.Builtin("merge", given, type=chosen.type)
        result = self.temporary(chosen.type)
        with self.captured() as then:
            self.store(result, chosen)
        with self.captured() as otherwise:
            self.store(result, other)
        self.emit(t.If(converted(mask, LOGICAL), then, otherwise))
        return result

    # Reductions

    def reduction(
        self, name: str, array: Expression, dim: Given = None, mask: Given = None,
        back: Given = None, value: Given = None,
    ) -> Expression:  # fmt: skip
        if dim and dim.type.base == "LOGICAL":
            dim, mask = None, dim
        source, mask = self.array(array), mask and self.spread(mask)
        shape, value = common_shape([source, mask or source]), value and self.held(value)
        back = back and self.held(back)

        def along(part: list[Expression], placed: Callable[[Indices], Indices]) -> list[Expression]:
            items = Array(part, lambda at: source.element(placed(at)), type=source.type)
            tests = (
                Array(part, lambda at: self.at(mask, placed(at)), type=LOGICAL) if mask else None
            )
            if self.is_declaring:
                return [self._written_out(name, items, tests)]
            if name in _JOINING:
                return [self._total(name, items, tests)]
            return self._extreme(name, items, tests, back, value)

        if not dim or len(shape) == 1:
            found = along(shape, lambda at: at)
            return self.row(found, INTEGER) if name.endswith("LOC") and not dim else found[0]
        type = INTEGER if name.endswith(("LOC", "COUNT")) else source.type

        def without(n: int) -> Array:
            def element(at: Indices) -> Expression:
                return along(shape[n : n + 1], lambda inner: [*at[:n], *inner, *at[n:]])[0]

            return Array(shape[:n] + shape[n + 1 :], element, type=type)

        if folded(dim) is not None or self.is_declaring:
            return self.kept(without(self._dimension(dim, len(shape))))
        dim, result = self.held(dim), self.temporary(type)
        defer(result.symbol, len(shape) - 1)
        self.whole.allocatables.add(result.symbol)
        for n in range(len(shape)):
            with self.only_if(t.compared(dim, "==", t.integer(n + 1))):
                self.assign(result, without(n))
        return self.spread(result)

    def _start(self, name: str, type: Type) -> Expression:
        if (name in ("ANY", "ALL", "COUNT")) != (type.base == "LOGICAL"):
            raise Flaw(f"{name} takes no {type.base}")
        if name in ("ANY", "ALL"):
            return t.logical(name == "ALL")
        if name == "COUNT":
            return ZERO
        if name in _JOINING:
            return converted(t.integer(int(name == "PRODUCT")), type)
        huge = self.library("HUGE", converted(ONE, type))
        least = self.apply("-", huge)
        return huge if name == "MINVAL" else minus(least, ONE) if type == INTEGER else least

    def _written_out(self, name: str, items: Array, tests: Array | None) -> Expression:
        """With no loop, for a declaration."""
        values = self.items_of(items)
        if not values or tests or name.endswith("LOC"):
            raise Flaw(f"this {name} is not supported in a declaration")
        if name == "COUNT":
            values = [self.merge(ONE, ZERO, each) for each in values]
        if name in _JOINING:
            return reduce(lambda a, b: self.apply(_JOINING[name], a, b), values)
        return reduce(lambda a, b: self.library(name[:3], a, b), values)

    def _total(self, name: str, items: Array, tests: Array | None) -> Expression:
        start = self._start(name, items.type)
        self.store(total := self.temporary(start.type), start)
        with self.over(items.shape) as at, self.only_if(tests and tests.element(at)):
            item = items.element(at)
            with self.only_if(item if name == "COUNT" else None):
                self.store(
                    total, self.apply(_JOINING[name], total, ONE if name == "COUNT" else item)
                )
        return total

    def _extreme(
        self, name: str, items: Array, tests: Array | None, back: Given, wanted: Given
    ) -> list[Expression]:
        """The greatest or least value; or its place, or that of a `wanted` one."""
        places: list[Expression] = [self.temporary(INTEGER) for _ in items.shape]
        best, item = (self.temporary(items.type, (), self.length_of(items)) for _ in "ab")
        for place in places:
            self.store(place, ZERO)
        if not wanted:
            is_text = items.type.base == "CHARACTER"
            self.store(best, t.string("") if is_text else self._start(name[:3] + "VAL", items.type))
        with self.over(items.shape) as at, self.only_if(tests and tests.element(at)):
            self.store(item, items.element(at))
            is_first = t.compared(places[0], "==", ZERO)
            if wanted:
                test = self.apply(".EQV." if item.type.base == "LOGICAL" else ".EQ.", item, wanted)
                test = joined("and", joined("or", is_first, back) if back else is_first, test)
            else:
                relation = ".GT." if name.startswith("MAX") else ".LT."
                test = joined("or", is_first, self.apply(relation, item, best))
                if back:
                    test = joined("or", test, joined("and", back, self.apply(".EQ.", item, best)))
                if item.type.base == "REAL" and self.dialect.meets_nan:
                    is_better = t.compared(best, "!=", best), t.compared(item, "==", item)
                    test = joined("or", test, joined("and", *is_better))
            with self.only_if(test):
                for target, value in zip((best, *places), (item, *at), strict=True):
                    self.store(target, value)
        return places if name.endswith("LOC") else [best]

    # Products

    def dot_product(self, a: Expression, b: Expression) -> Expression:
        def term(pair: list[Expression]) -> Expression:
            x = self.library("CONJG", pair[0]) if a.type.base == "COMPLEX" else pair[0]
            return self.apply(".AND." if a.type.base == "LOGICAL" else "*", x, pair[1])

        terms = self.elemental(term, [self.array(a), self.array(b)])
        return self.reduction("ANY" if a.type.base == "LOGICAL" else "SUM", terms)

    def matmul(self, first: Expression, second: Expression) -> Expression:
        a, b = self.kept(first), self.kept(second)
        rows, columns, is_logical = a.shape[:-1], b.shape[1:], a.type.base == "LOGICAL"
        if len(rows + columns) not in (1, 2) or rows[1:] or columns[1:]:
            raise Flaw("MATMUL takes two matrices, or a matrix and a vector")

        def element(at: Indices) -> Expression:
            row = Array(a.shape[-1:], lambda k: a.element([*at[: len(rows)], *k]), type=a.type)
            column = Array(b.shape[:1], lambda k: b.element([*k, *at[len(rows) :]]), type=b.type)
            terms = self.elemental(
                lambda e: self.apply(".AND." if is_logical else "*", *e), [row, column]
            )
            return self.reduction("ANY" if is_logical else "SUM", terms)

        type = (
            a.type
            if is_logical
            else self.apply("*", Expression(type=a.type), Expression(type=b.type)).type
        )
        return self.kept(Array(rows + columns, element, type=type))

    def norm2(self, x: Expression, dim: Given) -> Expression:
        """Scaled as it goes, so that no square overflows."""
        source = self.array(x)
        if dim and source.shape[1:]:
            raise Flaw("NORM2 along one dimension is not supported")
        scale, total, size, ratio = (self.temporary(x.type) for _ in range(4))
        self.store(scale, ONE)
        self.store(total, ZERO)
        with self.over(source.shape) as at:
            self.store(size, self.library("ABS", source.element(at)))
            with self.captured() as smaller:
                self.store(ratio, self.apply("/", size, scale))
                self.store(total, self.apply("+", total, self.apply("*", ratio, ratio)))
            with self.captured() as larger:
                self.store(ratio, self.apply("/", scale, size))
                square = self.apply("*", ratio, ratio)
                self.store(total, self.apply("+", self.apply("*", square, total), ONE))
                self.store(scale, size)
            self.emit(t.If(t.compared(scale, "<", size), larger, smaller))
        return self.apply("*", scale, self.library("SQRT", total))


def truth_of(test: Expression) -> bool | None:
    """If it is known at translation."""
    match test:
        case t.Constant(kind="logical"):
            return bool(test.value)
        case Reference(symbol=symbol) if symbol.role == "parameter" and symbol.value:
            return truth_of(symbol.value)
        case t.Operation("()" | "not" as word, [inner]):
            return None if (truth := truth_of(inner)) is None else truth == (word == "()")
        case t.Operation("and" | "or" as word, [left, right]):
            truths = {truth_of(left), truth_of(right)}
            return None if None in truths else (all if word == "and" else any)(truths)
        case t.Operation(operator, [left, right]) if operator in t.COMPARISONS:
            if (a := folded(left)) is not None and (b := folded(right)) is not None:
                return ("<" if a < b else ">" if a > b else "=") in {"!=": "<>"}.get(
                    operator, operator
                )
    return None
