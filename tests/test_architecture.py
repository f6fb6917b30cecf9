"""The two walls, the direction of imports, and the size of the public surface."""

import ast
import graphlib
import re
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

import fanfold
import fanfold.inputs

ROOT = Path(__file__).parent.parent


def modules(folder, package):
    paths = (path for path in (ROOT / folder).rglob("*.py") if "example" not in path.parts)
    return {
        ".".join((package, *path.relative_to(ROOT / folder).with_suffix("").parts)): path
        for path in paths
    }


HARNESS, PORTS = modules("harness/fanfold", "fanfold"), modules("ports", "fanfold.ports")
KNOWN = {name.removesuffix(".__init__") for name in HARNESS | PORTS}


def executed(node):
    """Every node, functions' bodies included, but for what only a type checker sees."""
    yield node
    skip = isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"
    for child in node.orelse if skip else ast.iter_child_nodes(node):
        yield from executed(child)


def imports(name, text):
    found = set()
    for node in executed(ast.parse(text)):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            home = resolve_name("." * node.level + (node.module or ""), name.rpartition(".")[0])
            found |= {m if (m := f"{home}.{a.name}") in KNOWN else home for a in node.names}
    return found


def breaches_in_harness(name, text):
    documents = "|".join(path.name for path in (ROOT / "ports").glob("[a-z]*/"))
    found = re.findall(rf"(?i){documents}|antoine|vapou?r|enthalpy", text)
    return found + [each for each in imports(name, text) if each.startswith("fanfold.ports")]


def breaches_in_port(name, text):
    own = ".".join(name.split(".")[:3])
    allowed = {"fanfold", "fanfold.inputs", "collections.abc", "dataclasses", "decimal"}
    allowed |= {"fractions", "functools", "itertools", "re", "typing", "collections", "contextlib"}
    found = [each for each in imports(name, text) - allowed if not each.startswith(own)]
    for node in ast.walk(ast.parse(text)):
        code = ast.unparse(node) if isinstance(node, ast.Call | ast.Attribute) else ""
        if re.match(r"(float|open|print|(fanfold\.)?machine)\(|m\.(name|Single|Double|_)", code):
            found.append(code)
    return found + re.findall(r"golden/|printed\.csv|ledger\.toml", text)


def test_the_harness_knows_no_chemistry_and_names_no_port():
    found = {
        name: breaches_in_harness(name, path.read_text("utf-8")) for name, path in HARNESS.items()
    }
    assert {name: each for name, each in found.items() if each} == {}


def test_a_port_knows_no_golden_file_command_line_or_machine():
    found = {name: breaches_in_port(name, path.read_text("utf-8")) for name, path in PORTS.items()}
    assert {name: each for name, each in found.items() if each} == {}


@pytest.mark.parametrize(
    "code",
    ["import math", "from fanfold.collection.cases import case", "float(x)", "m.name == 's360'"],
)
def test_the_wall_round_the_ports_would_notice(code):
    assert breaches_in_port("fanfold.ports.vasta1968.heat", code)


@pytest.mark.parametrize("code", ["from .ports import x", "x = 'penski1992-antoine'"])
def test_the_wall_round_the_harness_would_notice(code):
    assert breaches_in_harness("fanfold.api", code)


def test_there_is_no_import_cycle():
    graph = {
        name.removesuffix(".__init__"): imports(name, path.read_text("utf-8")) & KNOWN
        for name, path in (HARNESS | PORTS).items()
    }
    assert "fanfold.collection.cases.catalogue" in graph["fanfold.api"]
    assert set(graphlib.TopologicalSorter(graph).static_order()) == KNOWN


def test_each_part_imports_only_from_the_rows_above_it_in_the_manual():
    table = (ROOT / "docs/architecture.md").read_text("utf-8").split("| Part |")[1].split("\n\n")[0]
    rows = [re.findall(r"`([\w/]+)`", line.split("|")[1]) for line in table.splitlines()[2:]]
    rank = {part: n for n, row in enumerate(rows) for part in row}
    divided = {part.partition("/")[0] for part in rank if "/" in part}

    def part_of(name):
        _, top, *rest = name.split(".")
        return "/".join([top, *rest[: top in divided]])

    uses = {}
    for name, path in HARNESS.items():
        if "__" not in (part := part_of(name)):
            found = imports(name, path.read_text("utf-8")) & KNOWN
            uses.setdefault(part, set()).update(map(part_of, found))
    assert set(uses) == set(rank)
    assert "collection/cases" in uses["collection/verifying"]
    assert [(a, b) for a in uses for b in uses[a] - {a} if rank[b] >= rank[a]] == []


def test_only_a_package_or_a_public_module_says_what_it_exports():
    exporting = [name for name, path in HARNESS.items() if "__all__" in path.read_text("utf-8")]
    assert {name for name in exporting if not name.endswith(".__init__")} == {
        "fanfold.basic",
        "fanfold.fortran",
    }


def test_every_public_name_loads_and_is_in_the_manual():
    manual = (ROOT / "docs/reference/python-api.md").read_text("utf-8")
    for name in (*fanfold.__all__, *fanfold.inputs.__all__):
        assert getattr(fanfold, name, None) or getattr(fanfold.inputs, name)
        assert re.search(rf"`{name}\b", manual), name


def test_help_loads_no_heavy_library():
    code = "import sys, fanfold.cli.app; fanfold.cli.app.build_app(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"mpmath", "numpy", "matplotlib", "jinja2", "fanfold.ports"} & set(loaded)


def text_readers(name, text):
    """Ways to read Python's text, or to make it by hand."""
    found = imports(name, text) & {"tokenize", "linecache"}
    calls = (
        ast.unparse(each.func) for each in ast.walk(ast.parse(text)) if isinstance(each, ast.Call)
    )
    return found | set(calls) & {"ast.parse", "ast.unparse", "ast.literal_eval", "eval", "text_of"}


def test_text_is_made_last_and_no_stage_reads_it():
    """Only the printers make text, and only the check of a finished port parses any."""
    stages = {
        name: path.read_text("utf-8") for name, path in HARNESS.items() if ".compiler." in name
    }
    assert {
        name.partition(".compiler.")[2] for name, text in stages.items() if text_readers(name, text)
    } == {
        "native.arithmetic.python_paths",  # it reads our own machines/, and nothing of a source
        "native.records.kernel_compiler",  # it reads our own kernels
        "plain.support_text",  # it reads fanfold's own modules, and no source
        "python.expression_text",
        "python.module_text",
        "python.port_text",
    }
    assert text_readers("fanfold.x", "import ast\nast.parse(port)")
    for name, text in stages.items():
        used = imports(name, text)
        if name.split(".")[2] in ("fortran", "basic", "typed", "passes"):
            assert not [each for each in used if each == "ast" or ".compiler.python" in each], name
        if name.split(".")[2] in ("typed", "passes", "python"):
            assert not [each for each in used if re.search(r"compiler\.(fortran|basic)", each)], (
                name
            )
        if name.split(".")[2] in ("typed", "passes") or ".python.from_" in name:
            assert "re" not in used, name
