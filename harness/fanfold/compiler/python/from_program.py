"""A whole program as the tree of a Python module, ending with the `PROGRAM` that declares it."""

import ast
from collections.abc import Mapping
from dataclasses import dataclass

from ..typed.nodes import Origin
from ..typed.program import Statics, TypedProgram
from .from_calls import Calls
from .from_routines import Definitions
from .from_storage import common_class
from .scopes import Frame, Module, Scope
from .syntax_tree import LOAD, Docstring, Tree

Declared = Mapping[str, str | tuple[str, ...]]  # the keywords of `program`


@dataclass(frozen=True)
class Translation:
    tree: ast.Module
    origins: list[Origin]  # by the line that a node of the tree has


def module_tree(program: TypedProgram, declared: Declared | None, is_read: bool) -> Translation:
    """With nothing `declared`, or no main program, it has only the routines."""
    tree = Tree(is_read)
    module = Module(program, tree)
    body = _common_classes(module)
    made: set[Statics] = set()
    for routine in program.routines:
        definitions = Definitions(routine, module)
        body += definitions.constants()
        for symbol in routine.symbols.values():
            if symbol.statics and symbol.statics not in made:
                made.add(symbol.statics)
                body.append(definitions.statics(symbol.statics))
        body += definitions.functions()
    tree.at(None)
    if declared is not None and program.main:
        body.append(_declaration(module, declared))
    imports: list[ast.stmt] = [
        tree.make(
            ast.ImportFrom, home, [tree.make(ast.alias, e) for e in sorted(names, key=_rank)], 0
        )
        for home, names in sorted(module.imports.items())
    ]
    doc = tree.remarks(program.comment, Docstring)
    return Translation(ast.Module([*doc, *imports, *body], []), tree.origins)


def _common_classes(module: Module) -> list[ast.stmt]:
    names, sizes, classes = module.names, dict[str, int](), dict[str, ast.stmt]()
    areas = [(a, each) for each in module.program.routines for a in each.areas if a.is_common]
    for area, _ in areas:
        sizes[area.name] = max(sizes.get(area.name, 0), area.size)
    for area, routine in areas:
        if (name := names.classes.get(area)) and name not in classes:
            is_first = name == names.commons[area.name][0]
            note = "" if is_first else f"The same storage, as {routine.name} declares it."
            classes[name] = common_class(area, sizes[area.name], note, module)
    return list(classes.values())


def _declaration(module: Module, declared: Declared) -> ast.stmt:
    tree, names, main = module.tree, module.names, module.program.main
    assert main
    keywords = [
        (word, tree.constant(value))
        if isinstance(value, str)
        else (word, tree.make(ast.Tuple, [*map(tree.constant, value)], LOAD))
        for word, value in declared.items()
    ]
    values = Calls(Scope(Frame(main, module)))
    keywords += [(word, values.of(each)) for word, each in module.program.options.items()]
    if names.starts:
        keywords.append(
            ("data", tree.make(ast.List, [*map(tree.name, names.starts.values())], LOAD))
        )
    function = tree.name(names.functions[main.entries[0]])
    return tree.assign(
        tree.name("PROGRAM"), tree.call(module.imported("program"), [function], keywords)
    )


def _rank(name: str) -> tuple[int, str]:
    """Constants, classes, and then the rest."""
    return 0 if name.isupper() else 1 if name[0].isupper() else 2, name
