"""An entry or a statement function, as a typed function of the module."""

import ast
import re
import textwrap
from dataclasses import dataclass

from ..passes.structuring.tidying import all_leave
from ..typed import nodes as t
from ..typed.program import Entry, Symbol
from ..typed.traversal import walk
from .basic_statements import BasicStatements, is_part
from .first_uses import read_before_set
from .first_values import WORD_NOTE, first_value, notes_on
from .fortran_statements import FortranStatements
from .package import OF_MATH, Package
from .plain_calls import free_in
from .plain_statements import Statements
from .polishing import polish
from .refusal import NotPlain, refusing_at
from .stores import Store

PURE = {*OF_MATH, "abs", "float", "int", "max", "min", "sqrt", "exp", "log", "log10", "power"}
PURE |= {"single", "table", "zeros", "full", "shaped", "view", "quotient", "wrap", "mod", "fit"}
PURE |= {"asfortranarray", "unallocated", "len"}


@dataclass
class Function:
    node: ast.FunctionDef
    writer: Statements
    parameters: dict[str, Symbol]  # without the state


def writer_for(entry: Entry, package: Package) -> Statements:
    return (BasicStatements if package.is_basic else FortranStatements)(entry, package)


def function_of(entry: Entry, package: Package) -> Function:
    writer, routine, tree = writer_for(entry, package), entry.routine, package.tree
    given = [each for each in entry.dummies if not package.passing.only_gives(entry, each)]
    parameters = {writer.local(each): each for each in given}
    if routine.kind == "missing":
        writer.is_numeric = False
        body = [writer.raising("NotImplementedError", f"no source holds {entry.name}")]
        anything = package.imported("Any")
        node = tree.typed_function(package.functions[entry], [("*_", anything)], anything, body)
        return Function(node, writer, {})
    with refusing_at(entry.origin or next((e.origin for e in routine.body if e.origin), None)):
        if routine.takes_any or (entry.result and not entry.result.type.size):
            raise NotPlain("a function whose type or arguments only the run can tell")
        body = writer.block(routine.body)
        if not all_leave(routine.body) and not any(isinstance(e, ast.Return) for e in body):
            body.append(writer.returning(None))
        body[:0] = _opening(writer, body, given)
        body[:0] = tree.remarks(WORD_NOTE * writer.has_words)
        head = [(name, package.annotation(each)) for name, each in parameters.items()]
        gives = _results(entry, package)
    if routine in package.stateful and not routine.is_main:
        head.insert(0, ("state", tree.name("State")))
    elif routine in package.stateful:
        body.insert(0, tree.assign(tree.name("state"), tree.call(tree.name("State"))))
    writer.is_numeric &= not any(e.type.base == "CHARACTER" or e.is_procedure for e in given)
    comment = _without_rules(routine.comment)
    comment = comment if entry is routine.entries[0] else f"An entry of {routine.name}."
    node = tree.typed_function(package.functions[entry], head, gives, body, comment)
    polish(node, tree, PURE)
    return Function(node, writer, parameters)


def formula_of(formula: Symbol, entry: Entry, package: Package) -> Function:
    writer, tree, free = writer_for(entry, package), package.tree, free_in(formula)
    writer.given = set(free)
    assert formula.value
    with refusing_at(formula.origin):
        head = [
            (writer.local(each), package.annotation(each, is_value=True))
            for each in (*formula.members, *free)
        ]
        head[:0] = [("state", tree.name("State"))] * writer.formula_has_state(formula)
        body: list[ast.stmt] = [tree.make(ast.Return, writer.of(formula.value))]
        gives = package.imported(package.kind(formula.type))
    node = tree.typed_function(package.functions[formula], head, gives, body, formula.comment)
    return Function(node, writer, {})


def _without_rules(comment: str) -> str:
    """A row of one sign only parted the routines of a listing."""
    return textwrap.dedent(re.sub(r"(?m)^ *([^\w\s])\1{9,} *(\n|$)", "", comment))


def _results(entry: Entry, package: Package) -> ast.expr:
    routine, tree = entry.routine, package.tree
    if any(isinstance(each, t.Return) and is_part(each.value) for each in walk(routine.body)):
        return tree.constant(None) if routine.is_main else package.imported("Any")
    types = [entry.result.type] if entry.result else []
    if not types:  # the number of a way out, or the value of a DEF FN
        types = [t.integer(0).type] * routine.has_alternate_returns
        types += [
            e.value.type
            for e in routine.body
            if isinstance(e, t.Return) and e.value and e.value.type is not t.UNTYPED
        ][: not types]
    kinds = [package.imported(package.kind(each)) for each in types]
    kinds += map(package.annotation, filter(package.passing.is_returned, entry.dummies))
    if kinds[1:]:
        return tree.element(tree.name("tuple"), tree.several(kinds))
    return kinds[0] if kinds else tree.constant(None)


def _opening(writer: Statements, body: list[ast.stmt], given: list[Symbol]) -> list[ast.stmt]:
    """Named constants, the function's own storage, and its views of storage."""
    tree, passing, unset = writer.tree, writer.passing, read_before_set(body)
    notes, made, views, stores = list[ast.stmt](), list[ast.stmt](), list[ast.stmt](), set[Store]()
    for symbol in list(writer.used):
        name, store = tree.name(writer.local(symbol)), writer.store(symbol)
        if why := passing.flat.get(symbol):
            notes.append(tree.remark(f"{writer.local(symbol)}: flat, by columns, since {why}."))
        if symbol.is_dummy and (why := passing.cells.get(symbol)):
            notes.append(tree.remark(f"{writer.local(symbol)}: an array of one, since {why}."))
        is_unset = writer.local(symbol) in unset
        if not store:
            if is_unset and symbol not in given and symbol.role == "variable":
                first = (
                    writer.unallocated(symbol) if symbol.is_deferred else writer.zero(symbol.type)
                )
                made.append(tree.assign(name, first))
            continue
        if symbol.is_deferred:
            lows = (writer.lowest(symbol, n) for n in range(len(symbol.dimensions)))
            made += [tree.assign(e.node(tree), tree.constant(1)) for e in lows if e.terms]
        else:
            is_unset |= symbol.is_read_first or symbol.is_shared or len(writer.routine.entries) > 1
        if store.home == "local" and store not in stores:
            stores.add(store)
            if is_unset or store.count or store.initials:
                value = first_value(store, writer)
                made += [*notes_on(store, writer), tree.assign(writer.held(store), value)]
        if writer.is_view(symbol):
            views.append(tree.assign(name, writer.view(symbol, store)))
    constants: list[ast.stmt] = []
    for symbol in reversed(writer.routine.parameters):
        if symbol in writer.used and symbol.value:
            with refusing_at(symbol.origin):
                if symbol.dimensions:
                    raise NotPlain("a named constant that is an array")
                value = writer.of(symbol.value)
            constants.insert(0, tree.assign(tree.name(writer.local(symbol)), value))
    return [*notes, *constants, *made, *views]
