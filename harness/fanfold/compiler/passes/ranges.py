"""The least and greatest value of each integer expression.

They show where a result cannot overflow, where a division has no negative operand, and which
arrays are never taken outside their bounds.
"""

from ...common import limits
from ...runtime.fortran.dialects import Dialect
from ...runtime.fortran.types import INTEGER, Type
from ..typed import nodes as t
from ..typed.folding import folded
from ..typed.program import Routine, Symbol

Span = tuple[int, int]

_SMALL_STEP = 16
_USUAL_REACH = 20 * limits.STEPS
_FLOORING = {"/": "//", "mod": "%"}
_ONE = t.integer(1)
_HUGE = 1 << 200  # beyond any word, and small enough to multiply


class Ranges:
    def __init__(self, dialect: Dialect, most_passes: int = limits.STEPS) -> None:
        """The limit on a run's passes through loops bounds its counters. 0 is no limit."""
        self.dialect = dialect
        self.word = self._span_of(INTEGER)
        self._passes = max(most_passes or _HUGE, limits.STEPS)
        self._variables: dict[Symbol, Span] = {}
        self._known: dict[t.Expression, Span] = {}

    def annotate(self, routine: Routine) -> None:
        for operation in routine.integer_operations:
            self.mark(operation)
        for array in routine.symbols.values():
            subscripts = [each for element in array.elements for each in element.subscripts]
            for each in (*subscripts, *(each.last for each in array.dimensions)):
                if isinstance(each, t.Operation):  # one that overflows stops the run either way
                    each.wraps = False
            if array.bounds and not (array.is_shared or array.is_dummy):
                array.stays_in_bounds = all(map(self._is_in_bounds, array.elements))

    def mark(self, operation: t.Operation) -> t.Operation:
        """Its operands are marked already."""
        operator, operands = operation.operator, operation.operands
        operation.wraps = operation.type.size != 4 or not self.fits(operation)
        if operator in _FLOORING and self.of(operands[0])[0] >= 0 < self.of(operands[1])[0]:
            operation.operator = _FLOORING[operator]
        for each in operands:
            if isinstance(each, t.Operation) and self._waits(each, operation):
                each.wraps = False
        return operation

    def _waits(self, operand: t.Expression, operation: t.Operation) -> bool:
        """An overflow in a sum or a product can wait until the end, in two's complement."""
        is_ring = operation.operator in ("+", "-", "*") and self.dialect.negatives == "twos"
        return operand.type == operation.type and (is_ring or operation.operator == "()")

    def fits(self, value: t.Expression) -> bool:
        (low, high), (least, most) = self.exact(value), self._span_of(value.type)
        return least <= low and high <= most

    def of(self, value: t.Expression) -> Span:
        """The value after any overflow."""
        return self.exact(value) if self.fits(value) else self._span_of(value.type)

    def exact(self, value: t.Expression) -> Span:
        """The value of a sum or a product if nothing overflowed."""
        if (span := self._known.get(value)) is None:
            span = self._known[value] = self._exact(value)
        return span

    def _span_of(self, type: Type) -> Span:
        top = (1 << (self.dialect.bits_of(type if type.base == "INTEGER" else INTEGER) - 1)) - 1
        return -top - (self.dialect.negatives == "twos"), top

    def _exact(self, value: t.Expression) -> Span:
        match value:
            case t.Constant(kind="integer", value=n):
                return n, n
            case _ if value.type.base != "INTEGER":
                pass
            case t.Reference():
                return self._reference(value)
            case t.Operation():
                return self._operation(value)
            case t.Builtin(name="max" | "min" as name, arguments=arguments):
                choose = max if name == "max" else min
                lows, highs = zip(*map(self.of, arguments), strict=True)
                return choose(lows), choose(highs)
            case t.Builtin(name="abs" | "sign" as name, arguments=[first, *_]):
                size = max(map(abs, self.of(first)))
                return -size * (name == "sign"), size
            case t.Builtin(name="len" | "find" | "ichar" as name):
                return -(name == "find"), limits.STORAGE_WORDS
            case t.Convert(value=inner) if inner.type.base == "INTEGER":
                return self.of(inner)
        return self._span_of(value.type)

    def _operation(self, value: t.Operation) -> Span:
        operator = value.operator
        (low, high), *others = [
            self.exact(each) if self._waits(each, value) else self.of(each)
            for each in value.operands
        ]
        if not others:
            return (-high, -low) if operator == "-" else (low, high)
        least, most = others[0]
        if operator == "+":
            return low + least, high + most
        if operator == "-":
            return low - most, high - least
        if operator == "*":
            corners = low * least, low * most, high * least, high * most
            return max(min(corners), -_HUGE), min(max(corners), _HUGE)
        size = max(-low, high)
        if operator in ("mod", "%"):  # a divisor of zero leaves the dividend
            size = min(size, max(-least, most) - 1) if least * most > 0 else size
            return -size * (low < 0), size * (high > 0)
        if operator in ("/", "//"):
            if low >= 0 and least > 0:
                return low // most, high // least
            size //= max(least, 1)
            return -size, min(size, self._span_of(value.type)[1])
        size = min(max(size, 1) ** max(0, min(most, 2 * self.dialect.word_bits)), _HUGE)
        return (0 if low >= 0 else -size), size

    def _reference(self, value: t.Reference) -> Span:
        symbol, loop = value.symbol, value.loop
        if symbol.role == "parameter" and symbol.value:
            return self.of(symbol.value)
        if symbol.role != "variable" or symbol.dimensions or symbol.is_shared:
            return self._span_of(symbol.type)
        if loop and not (loop.is_entered or loop.changes_index):
            return self._index(loop)
        if symbol not in self._variables:
            self._variables[symbol] = widest = self._span_of(symbol.type)  # while it is worked out
            if not symbol.is_dummy and None not in symbol.assigned:
                low, high = self._variable(symbol)
                if widest[0] <= low and high <= widest[1]:
                    self._variables[symbol] = low, high
        return self._variables[symbol]

    def _index(self, loop: t.Do) -> Span:
        (low, high), (least, most) = self.of(loop.bounds[0]), self.of(loop.bounds[1])
        down, up = self.of(loop.bounds[2]) if loop.bounds[2:] else (1, 1)
        once = self.dialect.one_trip
        lowest = low if down >= 0 else min(least, low) if once or up > 0 else least
        highest = high if up <= 0 else max(most, high) if once or down < 0 else most
        return lowest, min(highest, high + self._reach(up)) if 0 < up <= _SMALL_STEP else highest

    def _reach(self, steps: int, outlasts_call: bool = False) -> int:
        """As far as a counter can get, if it goes so far in a pass."""
        if self._passes == limits.STEPS or not steps:
            return _USUAL_REACH * bool(steps)
        return _HUGE if outlasts_call else max(self._passes * steps, _USUAL_REACH)

    def _variable(self, symbol: Symbol) -> Span:
        """Whatever any statement of the routine may have put there."""
        spans, down, up = [(0, 0)] * (symbol.is_read_first or not symbol.assigned), 0, 0
        for value in symbol.assigned:
            if isinstance(value, t.Do):
                if value.changes_index or value.is_entered:
                    return -_HUGE, _HUGE
                (low, high), (a, b) = self._index(value), self.of((*value.bounds, _ONE)[2])
                spans += [(low + min(a, 0), high + max(b, 0)), self.of(value.bounds[0])]
            elif (step := _step(symbol, value)) is not None:
                down, up = down + max(-step, 0), up + max(step, 0)
            elif value:
                spans.append(self.of(value))
        low, high = min(spans or [(0, 0)])[0], max([each for _, each in spans] or [0])
        lasts = symbol.is_saved or symbol.is_read_first  # so one pass may step it many times
        return low - self._reach(down, lasts), high + self._reach(up, lasts)

    def _is_in_bounds(self, element: t.Reference) -> bool:
        spans, bounds = list(map(self.exact, element.subscripts)), element.symbol.bounds or ()
        passes = any(a[1] > b[1] for a, b in zip(spans[:-1], bounds, strict=False))
        return not passes and all(low >= 1 for low, _ in spans)


def _step(symbol: Symbol, value: t.Expression | None) -> int | None:
    """The 1 of K = K + 1."""
    match value:
        case t.Operation(operator="+" | "-" as sign, operands=[t.Reference(symbol=own), amount]):
            if own is symbol and (step := folded(amount)) is not None and abs(step) <= _SMALL_STEP:
                return step if sign == "+" else -step
    return None
