"""Random FORTRAN programs, and what gfortran and fanfold print for them."""

import subprocess

import fanfold

from .array_expressions import ArrayExpressions, LateShapes
from .family import Family
from .integer_sizes import IntegerSizes
from .loop_indices import LoopIndices
from .one_routine import OneRoutine
from .side_effects import SideEffects

MAKERS = {
    "routine": OneRoutine,
    "family": Family,
    "integers": IntegerSizes,
    "loops": LoopIndices,
    "effects": SideEffects,
    "arrays": ArrayExpressions,
    "shapes": LateShapes,
}
_FLAGS = ["-std=legacy", "-w", "-O0", "-fwrapv", "-ffp-contract=off", "-fno-automatic"]


def write_program(path, kind, seeds):
    """It calls each seed's routine twice, so that what is kept between calls shows."""
    makers = [MAKERS[kind](seed) for seed in seeds]
    lines = [f"CALL {each.name}" for each in makers for _ in range(2)]
    lines += ["END", *MAKERS[kind].shared, *(line for each in makers for line in each.routines())]
    path.write_text("".join(_cards(lines)))
    return path


def _cards(lines):
    for line in lines:
        label, _, rest = line.partition(" ")
        label, code = (label, rest) if label.isdigit() else ("", line)
        for at in range(0, len(code), 66):
            yield f"{'' if at else label:>5}{'+' if at else ' '}{code[at : at + 66]}\n"


def by_gfortran(path, *flags):
    program = path.with_suffix(".exe")
    subprocess.run(
        ["gfortran", *_FLAGS, *flags, path, "-o", program, "-J", path.parent], check=True
    )
    return subprocess.check_output([program], text=True, timeout=60).split("\n")


def by_fanfold(path, engine="auto"):
    """A stop or a refusal is a last line, which gfortran will not have."""
    try:
        run = fanfold.run(path, engine=engine)
    except fanfold.InputError as error:
        return [f"refused: {error}"]
    if refusals := [each.cause for each in run.notices if "native engine" in each.cause]:
        return refusals
    return f"{run.text}{f'stopped: {run.stop}' if run.stop else ''}".split("\n")
