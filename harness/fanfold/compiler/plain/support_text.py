"""The support module of a package: those definitions of `support/` that it uses, and no more."""

import ast
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from ..python.port_text import run_ruff

_MODULES = ["compiling", "arithmetic", "later_fortran", "fortran_output", "fortran_input"]
_MODULES += ["basic_console", "basic_input", "basic_functions"]
_HEADING = '"""What Python lacks, and this package needs."""'


@cache
def _definitions(with_numba: bool) -> tuple[list[str], dict[str, tuple[str, set[str]]]]:
    """The imports; and by name, the text of each definition and the names that it uses."""
    imports, found, name = list[str](), dict[str, tuple[str, set[str]]](), ""
    for module in _MODULES:
        text = (Path(__file__).with_name("support") / f"{module}.py").read_text("utf-8")
        text = text if with_numba else re.sub(r"(?m)^@(compiled|left_to_python)\n", "", text)
        lines = text.split("\n")
        for node in ast.parse(text).body[1:]:
            first = min(each.lineno for each in (node, *getattr(node, "decorator_list", ())))
            own = "\n".join(lines[first - 1 : node.end_lineno])
            if isinstance(node, ast.Import | ast.ImportFrom):
                imports += [own] * (not getattr(node, "level", 0))
                continue
            names = [each for each in ast.walk(node) if isinstance(each, ast.Name)]
            stored = (each.id for each in names if isinstance(each.ctx, ast.Store))
            name = getattr(node, "name", None) or next(stored)
            local = {each.id for each in names if isinstance(each.ctx, ast.Store)}
            local |= {each.arg for each in ast.walk(node) if isinstance(each, ast.arg)}
            before, used = found.get(name, ("", set()))
            found[name] = f"{before}\n{own}", used | ({each.id for each in names} - local)
    return imports, found


def support_text(wanted: Iterable[str], with_numba: bool) -> str:
    imports, definitions = _definitions(with_numba)
    needed = set(wanted)
    while more := {e for name in needed for e in definitions[name][1] & set(definitions)} - needed:
        needed |= more
    kept = (text for name, (text, _) in definitions.items() if name in needed)
    text = "\n".join([_HEADING, "", *dict.fromkeys(imports), *kept, ""]).replace("\n\n", "\n", 1)
    tidy = run_ruff(text, "check", "--select=F401,I001", "--fix", "--quiet") or text
    return run_ruff(tidy, "format") or tidy
