"""A typed program as the modules of a package."""

import ast
import json
import sys
from collections.abc import Sequence
from dataclasses import dataclass

from ...common.errors import Place
from ...inputs.basic_data import split_items
from ..python.from_program import Translation
from ..python.port_text import checked, laid_out, run_ruff
from ..python.syntax_tree import Docstring, Tree
from ..typed import nodes as t
from ..typed.folding import folded
from ..typed.program import PRESENT, Entry, Routine, Symbol, TypedProgram
from ..typed.traversal import parts_of, variable_of
from .first_values import first_value, notes_on, state_class
from .needless_passing import trim_passing
from .package import Package
from .plain_routines import PURE, Function, formula_of, function_of, writer_for
from .polishing import polish
from .refusal import NotPlain, refusing_at
from .support_text import support_text


@dataclass(frozen=True)
class Modules:
    texts: dict[str, str]  # by the name of the file
    functions: dict[Entry, Function]
    compiled: set[Entry | Symbol]
    package: Package


def modules_of(
    program: TypedProgram, routines: Sequence[Routine], keeps_singles: bool, careful: bool = False
) -> Modules:
    try:
        return _modules(Package(program, routines, keeps_singles, careful))
    except NotPlain as what:  # of no one statement
        raise Place(str(program.files[0])).error(f"a plain port cannot have {what}") from None


def _modules(package: Package) -> Modules:
    tree, functions, made = package.tree, dict[Entry, Function](), dict[Entry | Symbol, Function]()
    body: list[ast.stmt] = []
    for routine in package.routines:
        first = routine.entries[0]
        body += _tables(first, package)
        made |= {each: formula_of(each, first, package) for each in routine.formulas}
        functions |= {each: function_of(each, package) for each in routine.entries}
        made |= {each: functions[each] for each in routine.entries}
        body += [made[each].node for each in routine.formulas]
        body += [made[each].node for each in routine.entries]
    nodes = [each.node for each in made.values()]
    while package.is_basic and trim_passing(nodes, tree):
        for node in nodes:
            polish(node, tree, PURE)
    compiled = set() if package.is_basic else _compiled(made, package)
    for each in compiled:
        made[each].node.decorator_list.append(package.imported("compiled"))
    held = [each for each in package.stores.all if each.home == "state"]
    if held or package.stateful:
        state = state_class(held, writer_for(package.routines[0].entries[0], package))
        assert isinstance(state, ast.ClassDef)
        state.decorator_list += (
            [package.imported("shared_with_numba")]
            if compiled and package.stores.fits_a_record
            else []
        )
        body.insert(0, state)
    body[:0] = [*_data(package), *_shared_parameters(package)]
    names = {e.id for each in body for e in ast.walk(each) if isinstance(e, ast.Name)}
    imports = {home: given & names for home, given in package.imports.items()}
    imports = {k: e for k, e in imports.items() if e or {"numpy": "np"}.get(k, k) in names}
    files = ", ".join(each.name for each in package.program.files[:3])
    doc = f"The routines of {files}{', and others' * bool(package.program.files[3:])}."
    doc = package.program.comment if package.is_basic else doc
    head = [
        *tree.remarks(doc, Docstring),
        *_imports({"__future__": {"annotations"}} | imports, tree),
    ]
    texts = {"routines.py": _text([*head, *body], tree)}
    wanted = imports.get(".support", set())
    texts["__init__.py"] = _text(_front(functions, bool(held), wanted, package), tree)
    if any(each.is_main for each in package.routines):
        wanted.add(runner := "run_basic" if package.is_basic else "run")
        texts["__main__.py"] = _text(_main(runner, tree), tree)
    texts["support.py"] = support_text(wanted, with_numba=bool(compiled))
    return Modules(texts, functions, compiled, package)


def _compiled(made: dict[Entry | Symbol, Function], package: Package) -> set[Entry | Symbol]:
    """Those that are numeric, and call only others that are. That leaves out circles of calls."""
    found: set[Entry | Symbol] = set()
    fit = {
        key: e.writer for key, e in made.items() if e.writer.is_numeric and e.node.name != "main"
    }
    if not package.stores.fits_a_record:
        fit = {key: each for key, each in fit.items() if each.routine not in package.stateful}
    while more := {key for key, writer in fit.items() if writer.callees <= found} - found:
        found |= more
    return found


def _tables(entry: Entry, package: Package) -> list[ast.stmt]:
    writer, done, tree = writer_for(entry, package), list[ast.stmt](), package.tree
    for store in dict.fromkeys(map(package.stores.of.get, entry.routine.symbols.values())):
        if store and store.home == "constant":
            with refusing_at(store.members[0].origin):
                done += notes_on(store, writer)
                done.append(tree.assign(tree.name(store.name), first_value(store, writer)))
    return done


def _shared_parameters(package: Package) -> list[ast.stmt]:
    """In the order of their modules, where each comes after those that it is made from."""
    writer, tree = writer_for(package.routines[0].entries[0], package), package.tree
    made: dict[Symbol, ast.stmt] = {}

    def make(symbol: Symbol) -> None:
        if symbol not in made and symbol.value:
            for each in parts_of([symbol.value]):
                if isinstance(each, t.Reference):
                    make(each.symbol)
            with refusing_at(symbol.origin):
                name = tree.name(package.constant_for(symbol))
                made[symbol] = tree.assign(name, writer.of(symbol.value))

    for each in sorted(
        package.shared_parameters, key=lambda e: (e.module, e.origin.line if e.origin else 0)
    ):
        make(each)
    return list(made.values())


def _data(package: Package) -> list[ast.stmt]:
    """BASIC's DATA statements, cut into items."""
    if "Data" not in package.imports.get(".support", ()):
        return []
    tree, lines, rows = package.tree, list[ast.expr | None](), list[ast.expr]()
    given = package.program.options.get("data")
    table = given.symbol.value if isinstance(given, t.Reference) else None
    for line, text in table.rows if isinstance(table, t.Table) else ():
        items = split_items(getattr(text, "value", ""))
        texts = [each.bare if each.string is None else each.string + each.bare for each in items]
        lines.append(tree.constant(folded(line)))
        rows.append(tree.make(ast.List, [tree.constant(each) for each in texts], ast.Load()))
    data = tree.call(tree.name("Data"), [tree.make(ast.Dict, lines, rows)])
    return [tree.assign(tree.name("DATA"), data)]


def _front(
    functions: dict[Entry, Function], has_state: bool, wanted: set[str], package: Package
) -> list[ast.stmt]:
    """The package's own names: each routine, with the state hidden."""
    tree, body = package.tree, list[ast.stmt]()
    for entry, function in functions.items():
        if entry.routine.kind != "procedure" or package.is_basic:
            continue
        named = _handling(function, package)
        given = [tree.attribute(tree.name("routines"), function.node.name)]
        given += [tree.name("STATE")] * (entry.routine in package.stateful)
        offered = tree.call(tree.name("entry"), given, named)
        if flags := _optional(function, tree):
            wanted.add("with_optional")
            offered = tree.call(tree.name("with_optional"), [offered], flags)
        body.append(tree.assign(tree.name(function.node.name), offered))
    if not body:
        return tree.remarks("The program is in `routines`.", Docstring)
    wanted.add("entry")
    if has_state:
        state = tree.attribute(tree.name("routines"), "State")
        body.insert(0, tree.assign(tree.name("STATE"), tree.call(tree.name("State"))))
        body.insert(0, tree.assign(tree.name("State"), state))
    doc = tree.remarks("The entry points. Their statements are in `routines`.", Docstring)
    return [
        *doc,
        *_imports({".": {"routines"}, ".support": wanted & {"entry", "with_optional"}}, tree),
        *body,
    ]


def _optional(function: Function, tree: Tree) -> list[tuple[str, ast.expr]]:
    """Each OPTIONAL argument, with the parameter that says if it is given."""
    names = {symbol.name: name for name, symbol in function.parameters.items()}
    return [
        (name, tree.constant(names[symbol.name + PRESENT]))
        for name, symbol in function.parameters.items()
        if symbol.name + PRESENT in names
    ]


def _handling(function: Function, package: Package) -> list[tuple[str, ast.expr]]:
    """What `entry` needs to know of a routine's arrays."""
    tree, passing, parameters = package.tree, package.passing, function.parameters
    names = {symbol: name for name, symbol in parameters.items()}
    keys, shapes = list[ast.expr | None](), list[ast.expr]()
    for name, symbol in parameters.items():
        is_array = symbol.dimensions or symbol in passing.cells
        if symbol in passing.changed and is_array and not passing.is_returned(symbol):
            extents: list[int | str | None] = []
            for each in symbol.dimensions:
                given = each.last and variable_of(each.last)
                size = names.get(given) if given and given.is_scalar else folded(each.last)
                extents.append(None if each.first or size == 1 else size)
            known = [] if None in extents else [tree.constant(each) for each in extents or [1]]
            keys.append(tree.constant(name))
            shapes.append(tree.make(ast.Tuple, known, ast.Load()))
    flat = [tree.constant(name) for name, each in parameters.items() if each in passing.flat]
    named: list[tuple[str, ast.expr]] = [("fills", tree.make(ast.Dict, keys, shapes))] * bool(keys)
    return named + [("flat", tree.make(ast.Tuple, flat, ast.Load()))] * bool(flat)


def _main(runner: str, tree: Tree) -> list[ast.stmt]:
    call = tree.make(ast.Expr, tree.call(tree.name(runner), [tree.name("main")]))
    return [*_imports({".routines": {"main"}, ".support": {runner}}, tree), call]


def _imports(imports: dict[str, set[str]], tree: Tree) -> list[ast.stmt]:
    def group(home: str) -> int:
        is_standard = home.partition(".")[0] in sys.stdlib_module_names
        return 0 if home == "__future__" else 3 if home[0] == "." else 1 if is_standard else 2

    done: list[ast.stmt] = []
    homes = sorted(imports, key=lambda each: (group(each), bool(imports[each]), each))
    for home, following in zip(homes, [*homes[1:], None], strict=True):
        names = sorted(imports[home], key=lambda e: (not e.isupper(), e.islower(), e.lower()))
        aliases = [tree.make(ast.alias, each) for each in names]
        if aliases:
            done.append(
                tree.make(ast.ImportFrom, home.lstrip(".") or None, aliases, group(home) // 3)
            )
        else:
            done.append(tree.make(ast.Import, [ast.alias(home, "np" if home == "numpy" else None)]))
        done += [tree.remark("")] * (following is None or group(following) != group(home))
    return done


def _text(body: list[ast.stmt], tree: Tree) -> str:
    """A line that one of ruff's rules would rewrite keeps the source's form, and names the rule."""
    translation = Translation(ast.Module(body, []), tree.origins)
    text = laid_out(translation)
    text = run_ruff(text, "check", "--select=I001", "--fix", "--quiet") or text
    lines, rules = text.split("\n"), dict[int, set[str]]()
    for each in json.loads(run_ruff(text, "check", "--output-format=json") or "[]"):
        if each["code"] and not each["code"].startswith(("F", "E9", "invalid")):
            rules.setdefault(each["noqa_row"] - 1, set()).add(each["code"])
    for row, codes in rules.items():
        lines[row] += f"  # noqa: {', '.join(sorted(codes))}"
    return checked("\n".join(lines), translation)
