"""Compile and run a FORTRAN source with gfortran."""

import shutil

from ..errors import InputError, Place
from ..inputs import TextFile
from .processes import Output, SourceFailure, execute, scratch
from .trials import Trial

# Locals are static and start at zero, as old programs took for granted.
_FLAGS = (
    "-std=legacy -ffixed-form -O0 -ffp-contract=off -fno-automatic -finit-local-zero "
    "-fno-backtrace -w"
)
_COMPILER_SECONDS = 120

# Linked ahead of the host's library, these work in quadruple precision and round once more. That
# is the correctly rounded value, which `ieee` uses, and gfortran too when it folds a constant.
_FUNCTIONS = {name: f"{name}(real(x, q))" for name in ("log", "log10", "exp", "sin", "cos", "atan")}
_FUNCTIONS["pow"] = "real(x, q) ** real(y, q)"
_ROUTINE = """
      function fanfold_{symbol}({arguments}) bind(c, name="{symbol}")
      integer, parameter :: q = selected_real_kind(30)
      real({kind}), value :: {arguments}
      real({kind}) :: fanfold_{symbol}
      fanfold_{symbol} = {value}
      end
"""


def find() -> list[str]:
    if not (compiler := shutil.which("gfortran")):
        raise InputError(
            "gfortran is not on the PATH; install it from your system's packages: "
            "`apt-get install gfortran`, `dnf install gcc-gfortran` or `brew install gcc`"
        )
    return [compiler]


def run(trial: Trial, seconds: float, *, rounded_library: bool = False) -> Output:
    deck = TextFile.read(trial.case.input).lines
    with scratch() as folder:
        files = []
        for n, source in enumerate(trial.sources, 1):
            files.append(f"{n}-{source.stem}.f")
            cards = "".join(f"{card}\n" for card in TextFile.read(source).lines)
            (folder / files[-1]).write_bytes(cards.encode("latin-1", "replace"))
        if rounded_library:
            files.append("library.f")
            (folder / files[-1]).write_text(_rounded_library())
        program = folder / "program.exe"
        built = execute(
            [*find(), *_FLAGS.split(), *files, "-o", program], folder, _COMPILER_SECONDS
        )
        if built.returncode:
            complaint = "\n".join(built.stderr.strip().splitlines()[:20])
            raise Place(str(trial.sources[0])).error(f"gfortran cannot build it:\n{complaint}")
        done = execute([program], folder, seconds, [*trial.answers, *deck])
        # Reading past the last card was a usual way to end a job.
        if done.returncode and "End of file" not in done.stderr:
            raise SourceFailure(" ".join(done.stderr.split()) or f"exit status {done.returncode}")
        return Output.collect(done.stdout, trial, folder)


def _rounded_library() -> str:
    return "".join(
        _ROUTINE.format(
            symbol=name + suffix, arguments="x, y" if name == "pow" else "x", kind=kind, value=value
        )
        for name, value in _FUNCTIONS.items()
        for suffix, kind in (("f", 4), ("", 8))
    )
