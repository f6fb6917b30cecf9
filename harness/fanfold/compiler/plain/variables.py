"""One function's variables: their names, their elements counted from 0, and views of storage."""

import ast
from collections.abc import Sequence

from ...runtime.fortran.types import INTEGER, Type
from ..python.naming import Namespace
from ..typed import nodes as t
from ..typed.folding import folded
from ..typed.program import Entry, Symbol
from ..typed.traversal import parts_of, variable_of
from .allocatables import held_subscripts, owns_its_shape
from .index_sums import Sum
from .package import Package, lower
from .refusal import NotPlain
from .stores import BYTE, Store

_BASIC_EXTENT = 11
_TRUE_TYPES = {"INTEGER": "int", "LOGICAL": "int", "REAL": "float", "COMPLEX": "complex"}


class Variables:
    """All of an expression but its operators and calls, which subclasses add."""

    def __init__(self, entry: Entry, package: Package) -> None:
        self.entry, self.routine, self.package = entry, entry.routine, package
        self.tree, self.passing, self.dialect = package.tree, package.passing, package.dialect
        symbols = (*self.routine.symbols.values(), *(each.symbol for each in self.routine.calls))
        called = [e for each in symbols if not each.is_dummy for e in each.candidates]
        taken = [package.functions.get(each, "") for each in called]
        taken += [package.functions[each] for each in self.routine.formulas]
        self._space = Namespace(frozenset(), (*package.reserved, *taken))
        self._names: dict[object, str] = {}
        self.used: dict[Symbol, None] = {}
        self.given: set[Symbol] = set()  # to a statement function, as further arguments
        self.from_zero: set[Symbol] = set()  # loop indices, each one less than the source's
        self.sliced: dict[Symbol, Sum] = {}  # indices that stand for so many elements at once
        self.inlined = held_subscripts(self.routine, self.passing.allocatables)
        self.is_numeric = True  # so that Numba can compile it
        self.callees: set[Entry | Symbol] = set()

    def of(self, value: t.Expression) -> ast.expr:
        raise NotImplementedError

    def sum(self, value: t.Expression) -> Sum:
        raise NotImplementedError

    def call(self, name: str, *arguments: ast.expr) -> ast.expr:
        return self.tree.call(self.package.imported(name), arguments)

    def local(self, symbol: Symbol) -> str:
        key = (symbol.name, symbol.type) if symbol.is_hidden else symbol
        store = self.store(symbol)
        if store and store.home == "local" and not self.is_view(symbol):
            return self.local_store(store)
        return self._named(key, symbol.name)

    def local_store(self, store: Store) -> str:
        is_whole = any(not self.is_view(e) and bool(e.dimensions) for e in store.members)
        name = max(store.members, key=lambda each: each.size).name
        return self._named(store, name if is_whole or not store.members[1:] else f"{name}_storage")

    def spare(self, name: str) -> ast.expr:
        """A variable that the source does not have."""
        return self.tree.name(self._named(name, name))

    def _named(self, key: object, name: str) -> str:
        if key not in self._names:
            self._names[key] = lower(self._space, name)
        return self._names[key]

    def store(self, symbol: Symbol) -> Store | None:
        return None if symbol in self.given else self.package.stores.of.get(symbol)

    def is_cell(self, symbol: Symbol) -> bool:
        return symbol in self.passing.cells and symbol not in self.given

    def is_raw(self, symbol: Symbol) -> bool:
        store = self.package.stores.of.get(symbol)
        return bool(store and store.type is BYTE and (symbol.dimensions or self.store(symbol)))

    def rank(self, symbol: Symbol) -> int:
        return 1 if symbol in self.passing.flat else len(symbol.dimensions)

    # Storage

    def zeros(self, extents: list[ast.expr], type: Type) -> ast.expr:
        shape, dtype = self.tree.several(extents), [self.package.dtype(type)]
        if type.base == "CHARACTER":
            self.is_numeric, blanks = False, self.tree.constant(" " * type.size)
            order = [("order", self.tree.constant("F"))] * (
                bool(extents[1:]) and not self.package.is_basic
            )
            return self.tree.call(self.package.numpy("full"), [shape, blanks, *dtype], order)
        is_usual = type.base == "REAL" and not self.package.is_single(type)
        given, zeros = [shape, *dtype * (not is_usual)], self.package.numpy("zeros")
        if not extents[1:] or self.package.is_basic:
            return self.tree.call(zeros, given)
        if self.routine.is_main:
            return self.tree.call(zeros, given, [("order", self.tree.constant("F"))])
        by_rows = self.tree.call(zeros, given)  # Numba's takes no order
        return self.tree.call(self.package.numpy("asfortranarray"), [by_rows])

    def undimensioned(self, array: Symbol) -> ast.expr:
        """An array of BASIC that no DIM has reached."""
        rank = next((len(each.subscripts) for each in array.elements if each.subscripts), 1)
        return self.zeros([self.tree.constant(_BASIC_EXTENT)] * rank, array.type)

    def unallocated(self, symbol: Symbol) -> ast.expr:
        if not symbol.dimensions and symbol.type.base != "CHARACTER":
            raise NotPlain("a scalar that is allocatable")
        is_asked = symbol in self.passing.allocatables.asked
        self.is_numeric &= not is_asked
        if not symbol.dimensions:
            return self.package.imported("NO_TEXT") if is_asked else self.tree.constant("")
        empty = self.zeros([self.tree.constant(0)] * len(symbol.dimensions), symbol.type)
        return self.call("unallocated", empty) if is_asked else empty

    def is_a_matrix_alone(self, store: Store) -> bool:
        """Then it is made in its shape, and needs no view."""
        return store.home == "local" and not store.members[1:] and self.rank(store.members[0]) > 1

    def held(self, store: Store) -> ast.expr:
        if store.home == "state":
            return self.tree.attribute(self.tree.name("state"), store.name)
        return self.tree.name(self.local_store(store) if store.home == "local" else store.name)

    def is_view(self, symbol: Symbol) -> bool:
        """Whether the function gives it a name of its own, for a part or a shape of its store."""
        if not (store := self.store(symbol)) or self.package.is_basic or symbol.is_deferred:
            return False
        if store.type != symbol.type:
            return True
        is_alone = store.home == "local" and not store.members[1:]
        is_part = symbol.address != store.start or symbol.count != store.count
        return bool(symbol.dimensions) and not is_alone and (is_part or self.rank(symbol) > 1)

    def view(self, symbol: Symbol, store: Store, held: ast.expr | None = None) -> ast.expr:
        tree, node = self.tree, held or self.held(store)
        start = (symbol.address - store.start) // store.unit
        size = self.package.stores.end_of(symbol) - symbol.address if symbol.area else 0
        size -= size % self.dialect.size_of(symbol.type)
        if symbol.area and size != (store.count or 1) * store.unit:
            node = tree.part(node, start, start + size // store.unit)
        if store.type != symbol.type:
            node = tree.method(node, "view", self.dtype_in(store, symbol))
        return self.in_shape(node, symbol)

    def dtype_in(self, store: Store, symbol: Symbol) -> ast.expr:
        if store.type is BYTE:
            return self.package.numpy(f"{_TRUE_TYPES[symbol.type.base]}{8 * symbol.type.size}")
        return self.package.dtype(symbol.type)

    def in_shape(self, elements: ast.expr, array: Symbol) -> ast.expr:
        if self.rank(array) < 2:
            return elements
        leading = (self.size(array, n).node(self.tree) for n in range(len(array.dimensions) - 1))
        return self.call("shaped", elements, *leading)

    def array(self, symbol: Symbol) -> ast.expr:
        """The array that holds an array, a cell, or a scalar that shares a store."""
        if symbol.role == "parameter" and symbol.module not in ("", "host"):
            return self.tree.name(self.package.constant_for(symbol))
        self.used[symbol] = None
        if symbol.is_dummy and symbol not in self.entry.dummies:
            raise NotPlain(f"{symbol.name}, an argument of another ENTRY")
        store = self.store(symbol)
        if store and not self.is_view(symbol):
            return self.held(store)
        return self.tree.name(self.local(symbol))

    def place_of(self, symbol: Symbol) -> int | None:
        """Of a scalar in its array, if it is kept in one."""
        if store := self.store(symbol):
            place = 0 if self.is_view(symbol) else (symbol.address - store.start) // store.unit
            return None if store.count is None else place
        return 0 if self.is_cell(symbol) else None

    # Elements

    def lowest(self, array: Symbol, dimension: int) -> Sum:
        if not array.is_deferred:
            return self._first(array.dimensions[dimension])
        if (known := self.passing.allocatables.lowest(array, dimension)) is not None:
            return Sum(known)
        store = self.store(array)
        if array in self.passing.allocatables.passed or not store or store.home != "local":
            raise NotPlain(f"{array.name}, which is shared and whose lower bound varies")
        return Sum.of(self.spare(f"{array.name}_first{dimension + 1}"))

    def _first(self, dimension: t.Range) -> Sum:
        return self.sum(dimension.first) if dimension.first else Sum(1)

    def extent(self, dimension: t.Range) -> Sum:
        if not dimension.last:
            raise NotPlain("an array whose size is not declared")
        return self.sum(dimension.last) - self._first(dimension) + 1

    def size(self, array: Symbol, dimension: int) -> Sum:
        if not owns_its_shape(array):
            return self.count(self.extent(array.dimensions[dimension]))
        if not array.dimensions[1:]:
            return Sum.of(self.call("len", self.array(array)))
        shape = self.tree.attribute(self.array(array), "shape")
        return Sum.of(self.tree.element(shape, self.tree.constant(dimension)))

    def size_at_entry(self, array: Symbol, dimension: int) -> Sum:
        """FORTRAN works out a dummy's bounds once, and the port wherever it needs them."""
        declared = array.dimensions[dimension]
        used = map(variable_of, parts_of([declared.first, declared.last]))
        if not owns_its_shape(array) and self.passing.changed.intersection(used):
            raise NotPlain(f"all of {array.name}, when a variable of its bounds is changed")
        return self.size(array, dimension)

    def count(self, number: Sum) -> Sum:
        """Zero in place of less."""
        if not number.terms:
            return Sum(max(number.constant, 0))
        if number.constant >= 0 and all(n > 0 and _is_a_count(e) for e, n in number.terms.values()):
            return number
        return Sum.of(self.call("max", number.node(self.tree), self.tree.constant(0)))

    def indices(self, value: t.Reference) -> list[Sum]:
        dimensions: Sequence[t.Range] = value.symbol.dimensions
        if self.package.is_basic:
            return [self.sum(each) for each in value.subscripts]
        if len(value.subscripts) > len(dimensions):
            raise NotPlain(f"more subscripts than {value.symbol.name} has dimensions")
        indices = [
            self.sum(e) - self.lowest(value.symbol, n) for n, e in enumerate(value.subscripts)
        ]
        indices += [Sum()] * (len(dimensions) - len(indices))
        if value.symbol not in self.passing.flat:
            return indices
        place = indices.pop()
        for index, dimension in reversed(list(zip(indices, dimensions, strict=False))):
            place = index + self.extent(dimension).times(place, self.tree)
        return [place]

    def variable(self, value: t.Reference) -> ast.expr:
        """Without its substring. It can be assigned to."""
        symbol, tree = value.symbol, self.tree
        node = self.array(symbol)
        if value.subscripts:
            indices = self.indices(value)
            if any(not each.terms and each.constant < 0 for each in indices):
                raise NotPlain(f"a subscript that lies before the start of {symbol.name}")
            places = [self._place(symbol, n, each) for n, each in enumerate(indices)]
            if all(ast.dump(each) == "Slice()" for each in places):
                return node
            return tree.element(node, tree.several(places))
        place = None if symbol.dimensions else self.place_of(symbol)
        return node if place is None else tree.element(node, tree.constant(place))

    def steps_in(self, index: Sum) -> dict[Symbol, int]:
        """By how much it goes on with each of the `sliced` indices that it has."""
        keys = {each: ast.dump(self.tree.name(self.local(each))) for each in self.sliced}
        return {each: index.terms[key][1] for each, key in keys.items() if key in index.terms}

    def _place(self, array: Symbol, dimension: int, index: Sum) -> ast.expr:
        for each, step in self.steps_in(index).items():
            start = index - Sum.of(self.tree.name(self.local(each))) * step
            end = start + self.sliced[each] * step
            is_exact = owns_its_shape(array) or (not array.is_dummy and array.count > 1)
            is_to_the_end = is_exact and end - self.size(array, dimension) == Sum()
            parts = start != Sum() and start, not is_to_the_end and end, step > 1 and Sum(step)
            return self.tree.make(ast.Slice, *(e.node(self.tree) if e else None for e in parts))
        return index.node(self.tree)

    def first_element(self, value: t.Reference) -> t.Reference:
        if not value.is_whole_array:
            return value
        lent = t.Address(t.reference(value.symbol))
        lows = [
            t.Builtin("lower_bound", [lent, t.integer(n)], type=INTEGER)
            if value.symbol.is_deferred
            else each.first or t.integer(1)
            for n, each in enumerate(value.symbol.dimensions, 1)
        ]
        return t.Reference(value.symbol, lows, type=value.type)

    def whole_array(self, symbol: Symbol) -> ast.expr:
        """In just its own shape, though it may have been given more."""
        node, tree, rank = self.array(symbol), self.tree, len(symbol.dimensions)
        if symbol in self.passing.flat:
            node = self.call(
                "shaped", node, *(self.size(symbol, n).node(tree) for n in range(rank - 1))
            )
        if not symbol.is_dummy or owns_its_shape(symbol):
            return node
        self.is_numeric &= rank == 1  # Numba would forget that the columns lie together
        last = tree.make(ast.Slice, None, self.size_at_entry(symbol, rank - 1).node(tree))
        return tree.element(node, tree.several([*[tree.make(ast.Slice)] * (rank - 1), last]))

    def onward(self, value: t.Reference, count: t.Expression | None = None) -> ast.expr:
        """The storage from a variable on, as a vector. Only `count` elements may be wanted."""
        symbol, tree = value.symbol, self.tree
        node = self.array(symbol)
        indices = self.indices(value) if value.subscripts else [Sum(self.place_of(symbol) or 0)]
        if self.rank(symbol) < 2:
            if indices[0] == Sum():
                return node
            return tree.element(node, tree.make(ast.Slice, indices[0].node(tree)))
        rows, wanted = self.size(symbol, 0), folded(count) or 0
        places = [each.node(tree) for each in indices] if value.subscripts else []
        if places and indices[0] == Sum() and not rows.terms and 1 < wanted <= rows.constant:
            return tree.element(node, tree.several([tree.make(ast.Slice), *places[1:]]))
        return self.call("onward", node, *places)


def _is_a_count(node: ast.expr) -> bool:
    match node:
        case ast.Call(ast.Name("len")) | ast.Subscript(ast.Attribute(attr="shape")):
            return True
        case ast.Call(ast.Name("max"), [_, ast.Constant(0)]):
            return True
    return False
