"""The files round the modules. Of a source's text, they hold only names that Python could have."""

import json
from pathlib import Path
from statistics import median

from jinja2 import StrictUndefined, Template

from ..common.wording import counted
from ..compiler.plain.plain_modules import Modules
from .measuring import MARGIN, SAMPLES, Measured
from .package_trials import SHAKE

_TEMPLATES = Path(__file__).with_name("templates")


def files_round(
    name: str, modules: Modules, found: Measured, statements: dict[str, bool], **facts: object
) -> dict[str, str]:
    """`facts` are the README's: `machine`, `precision` and `makes_up`."""
    package, calls = modules.package, sum("routine" in each for each in found.cases)
    runs = len(found.cases) - calls
    recorded = [counted(calls, "call")] * bool(calls) + [counted(runs, "whole run")] * bool(runs)
    facts |= {"name": name, "modules": modules, "package": package, "found": found}
    facts |= {"statements": statements, "recorded": " and ".join(recorded)}
    facts |= {"margin": MARGIN, "samples": SAMPLES, "shake": SHAKE}
    facts["typical"] = f"{median(found.relative or [0]):.0e}"
    facts["is_library"] = "entry(" in modules.texts["__init__.py"]
    files = {f"{name}/{file}": text for file, text in {**modules.texts, "py.typed": ""}.items()}
    for file in ("pyproject.toml", "README.md"):
        text = (_TEMPLATES / f"{file}.j2").read_text("utf-8")
        files[file] = Template(text, trim_blocks=True, undefined=StrictUndefined).render(facts)
        files[file] = files[file].rstrip("\n") + "\n"
    if found.cases:
        for file in ("test_port.py", "conftest.py"):
            files[f"tests/{file}"] = (_TEMPLATES / f"{file}.txt").read_text("utf-8")
        files["tests/replaying.py"] = Path(__file__).with_name("replaying.py").read_text("utf-8")
        rows = ",\n".join(json.dumps(each, separators=(",", ":")) for each in found.cases)
        files["tests/recorded.json"] = f'{{"package": "{name}", "cases": [\n{rows}\n]}}\n'
        files["tests/unreached.txt"] = "".join(f"{e}\n" for e in statements if not statements[e])
    return files
