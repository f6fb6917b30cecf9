"""The library's functions that move the elements of an array."""

from collections.abc import Callable, Sequence

from .....runtime.fortran.types import INTEGER, LOGICAL
from ....problems import Flaw
from ....typed import nodes as t
from ....typed.nodes import Expression
from ..meanings import Array, Indices, Record
from .array_functions import ArrayFunctions, Given, truth_of
from .constructors import reshaped
from .index_arithmetic import (
    ONE,
    ZERO,
    indices_at,
    minus,
    modulo,
    plus,
    position_of,
    shape_of,
    size_of,
)


class Rearranger(ArrayFunctions):
    def transpose(self, matrix: Expression) -> Expression:
        if len((source := self.array(matrix)).shape) != 2:
            raise Flaw("TRANSPOSE takes a matrix")
        return Array(source.shape[::-1], lambda at: source.element(at[::-1]), type=source.type)

    def reshape(
        self, source: Expression, shape: Expression, pad: Given, order: Given
    ) -> Expression:
        extents = [self.held(each) for each in self._few(shape)]
        ranks = [self.fixed(e, "ORDER") - 1 for e in self._few(order)] if order else []
        if sorted(ranks := ranks or [*range(len(extents))]) != [*range(len(extents))]:
            raise Flaw("ORDER must name each dimension once")
        items = self._padded(source, pad, size_of(extents)) if pad else self.array(source)
        found = reshaped(items, [extents[n] for n in ranks])
        return Array(extents, lambda at: found.element([at[n] for n in ranks]), type=found.type)

    def _padded(self, source: Expression, pad: Expression, size: Expression) -> Array:
        """The source's elements in a row, and then the pad's again and again."""
        head, tail = (
            self.row([each], source.type if source.type.size else None) for each in (source, pad)
        )

        def element(at: Indices) -> Expression:
            beyond = minus(at[0], head.shape[0])
            if truth_of(is_own := t.compared(beyond, "<=", ZERO)):
                return head.element(at)
            padding = tail.element([plus(modulo(minus(beyond, ONE), tail.shape[0]), ONE)])
            if truth_of(is_own) is False:
                return padding
            return self.merge(head.element(at), padding, is_own)

        return Array([size], element, type=source.type)

    def moved(self, records: Record, move: Callable[[Expression], Expression]) -> Expression:
        """An array of a derived type is moved as the positions of its elements are."""
        if not (shape := records.shape):
            return self.gathered(shape_of(move(ONE)), lambda _: records)
        places = move(Array(shape, lambda at: position_of(at, shape), type=INTEGER))
        return self.elemental(lambda e: self.at(records, indices_at(e[0], shape)), [places])

    def _few(self, vector: Expression) -> Sequence[Expression]:
        if not (items := self.items_of(self.array(vector))):
            raise Flaw("the number of dimensions must be constant")
        return items

    def copies(self, source: Expression, dim: Expression, ncopies: Expression) -> Expression:
        """SPREAD."""
        source = self.spread(source)
        source, shape = source if isinstance(source, Array) else self.held(source), shape_of(source)
        n, count = (
            self._dimension(dim, len(shape) + 1),
            self.held(self.library("MAX", ncopies, ZERO)),
        )
        return Array(
            [*shape[:n], count, *shape[n:]],
            lambda at: self.at(source, [*at[:n], *at[n + 1 :]]),
            type=source.type,
        )

    def shifted(
        self, array: Expression, shift: Expression, dim: Given, boundary: Given
    ) -> Expression:
        """CSHIFT; or with a boundary, EOSHIFT."""
        source = self.array(array)
        n = self._dimension(dim or ONE, len(source.shape))
        by, fill = (each and self.copied(each) for each in (shift, boundary))

        def element(at: Indices) -> Expression:
            others, extent = [*at[:n], *at[n + 1 :]], source.shape[n]
            moved = plus(at[n], self.at(by or ZERO, others))
            place = plus(modulo(minus(moved, ONE), extent), ONE)
            found = source.element([*at[:n], place, *at[n + 1 :]])
            return (
                self.merge(found, self.at(fill, others), t.compared(place, "==", moved))
                if fill
                else found
            )

        return Array(source.shape, element, type=source.type)

    def pack(self, array: Expression, mask: Expression, vector: Given) -> Expression:
        source, mask = self.array(array), self.copied(mask)
        tests = Array(source.shape, lambda at: self.at(mask, at), type=LOGICAL)
        size = self.array(vector).shape[0] if vector else self.reduction("COUNT", tests)
        packed = self.temporary(source.type, [size], self.length_of(source))
        if vector:
            self.assign(packed, vector)
        self.store(place := self.temporary(INTEGER), ZERO)
        with self.over(source.shape) as at, self.only_if(tests.element(at)):
            self.store(place, plus(place, ONE))
            self.store(self.element_of(packed.symbol, [place]), source.element(at))
        return self.spread(packed)

    def unpack(self, vector: Expression, mask: Expression, field: Expression) -> Expression:
        source, tests = self.array(vector), self.array(mask)
        self.assign(
            whole := self.temporary(source.type, tests.shape, self.length_of(source)), field
        )
        self.store(place := self.temporary(INTEGER), ZERO)
        with self.over(tests.shape) as at, self.only_if(tests.element(at)):
            self.store(place, plus(place, ONE))
            self.store(self.element_of(whole.symbol, at), source.element([place]))
        return self.spread(whole)
