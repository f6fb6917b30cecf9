"""Making the stores: a function's own, the module's tables, and the class of the state."""

import ast
from collections.abc import Iterator
from itertools import groupby

from ..python.syntax_tree import Docstring
from ..typed.program import Initial
from ..typed.traversal import is_word, parts_of
from .idioms import chained
from .plain_statements import Statements
from .refusal import NotPlain, refusing_at
from .stores import Store

_RUN = 4  # equal values, from which on a table repeats one
WORD_NOTE = "`word` is text kept in a number, as the source has it."
_STATE = "COMMON, and what the routines keep between calls. Two instances share nothing."


def first_value(store: Store, writer: Statements) -> ast.expr:
    tree, package, symbol = writer.tree, writer.package, store.members[0]
    if package.is_basic and symbol.dimensions:
        return writer.undimensioned(symbol)
    if package.is_basic and any(call.symbol is symbol for call in package.passing.calls):
        return package.imported("UNDEFINED")
    if symbol.is_deferred:
        return writer.unallocated(symbol)
    if store.count is None:
        given = store.initials[-1][1] if store.initials else None
        return _value(given, writer) if given else writer.zero(store.type)
    if not store.initials and writer.is_a_matrix_alone(store):
        return writer.zeros(
            [writer.size(symbol, n).node(tree) for n in range(writer.rank(symbol))], store.type
        )
    if not store.initials or store.is_mixed:
        return writer.zeros([tree.constant(store.count)], store.type)
    items: list[ast.expr] = []
    for _, group in groupby(_elements(store, writer), lambda each: ast.dump(each[0])):
        runs = list(group)
        node, count = runs[0][0], sum(count for _, count in runs)
        if count >= _RUN:
            row = tree.make(ast.List, [node], ast.Load())
            row_of = tree.make(ast.BinOp, row, ast.Mult(), tree.constant(count))
            node, count = tree.make(ast.Starred, row_of, ast.Load()), 1
        items += [node] * count
    writer.is_numeric = False
    table = writer.call("table", *items)
    return writer.in_shape(table, symbol) if writer.is_a_matrix_alone(store) else table


def _value(initial: Initial, writer: Statements) -> ast.expr:
    with refusing_at(initial.origin):
        writer.is_outside = True
        node, writer.is_outside = writer.of(initial.value), False
        return node


def _elements(store: Store, writer: Statements) -> Iterator[tuple[ast.expr, int]]:
    place = 0
    for address, initial in sorted(store.initials, key=lambda each: each[0]):
        if (gap := address // store.unit - place) < 0:
            with refusing_at(initial.origin):
                raise NotPlain("two first values for one element")
        yield from [(writer.zero(store.type), gap)] * bool(gap)
        yield _value(initial, writer), initial.count
        place += gap + initial.count
    yield from [(writer.zero(store.type), (store.count or 0) - place)] * (place != store.count)


def notes_on(store: Store, writer: Statements) -> list[ast.stmt]:
    comments = dict.fromkeys(initial.comment for _, initial in store.initials)
    name = store.name or store.members[0].name.lower()
    has_words = any(is_word(e) for _, each in store.initials for e in parts_of([each.value]))
    is_text = store.type.base == "CHARACTER" or store.home == "local"
    notes = [
        *comments,
        WORD_NOTE * (has_words and not is_text),
        store.why and f"{name}: {store.why}.",
    ]
    return [remark for each in notes for remark in writer.tree.remarks(each)]


def state_class(stores: list[Store], writer: Statements) -> ast.stmt:
    tree, body = writer.tree, list[ast.stmt]()
    for owner, own in groupby(stores, lambda each: each.owner):
        body += [] if writer.package.is_basic else [tree.remark(owner)]
        for store in own:
            with refusing_at(store.members[0].origin):
                held = tree.attribute(tree.name("self"), store.name)
                body += [*notes_on(store, writer), tree.assign(held, first_value(store, writer))]
                body += _laid_in(store, writer) if store.is_mixed else ()
    nothing = tree.constant(None)
    start = tree.typed_function("__init__", [("self", None)], nothing, chained(body))
    doc = "The variables that several routines use." if writer.package.is_basic else _STATE
    return tree.class_("State", [*tree.remarks(doc, Docstring), *[start] * bool(body)])


def _laid_in(store: Store, writer: Statements) -> Iterator[ast.stmt]:
    tree = writer.tree
    for address, initial in store.initials:
        symbol, start = initial.target.symbol, address // store.unit
        end = start + initial.count * writer.dialect.size_of(symbol.type) // store.unit
        part = tree.part(tree.attribute(tree.name("self"), store.name), start, end)
        view = tree.method(part, "view", writer.dtype_in(store, symbol))
        yield tree.assign(tree.element(view, tree.make(ast.Slice)), _value(initial, writer))
