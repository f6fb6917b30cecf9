"""Run a BASIC source under PC-BASIC, which is GPL and so is only ever a separate process."""

import importlib.util
import re
import shutil
import sys
from collections.abc import Iterable
from decimal import Decimal
from pathlib import Path

from ..errors import InputError
from ..inputs import TextFile
from .processes import Output, SourceFailure, execute, scratch
from .sources import numbered_lines
from .trials import Trial

_OPTIONS = "--interface=none --quit --double --mount=A:. --current-device=A"
_ENDING = re.compile(r"(.+ in \d+)\W*", re.ASCII)  # an error, or a STOP's "Break in 90"
_DATA = re.compile(r"(^|:)(\s*DATA\b)((?:\"[^\"]*\"|[^:'])*)", re.IGNORECASE)
_DATUM = re.compile(
    r"\"[^\"]*\"|(?<![^\s,])[-+]?(?:\d+\.\d*|\.\d+|\d+(?=E))(?:E[-+]?\d+)?(?![^\s,])"
)


def find() -> list[str]:
    if importlib.util.find_spec("pcbasic"):  # this looks for it, and does not import it
        return [sys.executable, "-m", "pcbasic"]
    if not (interpreter := shutil.which("pcbasic")):
        raise InputError(
            'PC-BASIC is not installed; in a checkout of fanfold, run `pip install ".[basic]"`'
        )
    return [interpreter]


def run(trial: Trial, seconds: float) -> Output:
    """A deck in BASIC is merged into the program. Any other is typed after the answers."""
    files, typed = list(trial.sources), list(trial.answers)
    if trial.case.input.suffix.lower() == ".bas":
        files.append(trial.case.input)
    else:
        typed += TextFile.read(trial.case.input).lines
    with scratch() as folder:
        text = _merged(files, trial.double_data)
        (folder / "PROGRAM.BAS").write_bytes(text.encode("cp437", "replace"))
        # Its own settings and saved state go to the scratch folder too.
        homes = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME"), str(folder))
        command = [*find(), "PROGRAM.BAS", *_OPTIONS.split()]
        done = execute(command, folder, seconds, [f"{line}\r" for line in typed], homes)
        if done.returncode:
            raise SourceFailure(" ".join(done.stderr.split()[-30:]))
        before, _, last = done.stdout.rstrip().rpartition("\n")
        if (ending := _ENDING.fullmatch(last)) and not last.startswith("Break"):
            raise SourceFailure(ending[1])
        return Output.collect(before if ending else done.stdout, trial, folder)


def _merged(files: Iterable[Path], double_data: bool) -> str:
    """As MERGE does it: a later line replaces an earlier one of the same number."""
    lines = {}
    for path in files:
        for _, number, code in numbered_lines(TextFile.read(path)):
            lines[number] = _DATA.sub(_as_doubles, code) if double_data else code
    return "".join(f"{number}{code}\r\n" for number, code in sorted(lines.items()))


def _as_doubles(data: re.Match[str]) -> str:
    """PC-BASIC reads a short numeral as a single even into a double, unless it ends in #."""

    def marked(datum: re.Match[str]) -> str:
        return datum[0] if '"' in datum[0] else f"{Decimal(datum[0]).normalize():f}#"

    return data[1] + data[2] + _DATUM.sub(marked, data[3])
