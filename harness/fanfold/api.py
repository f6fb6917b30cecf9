"""`run` and `verify` as functions. Each command of that name is a thin layer over one."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from .cases.collection import Collection
from .errors import InputError
from .machines import PERIOD, Machine
from .porting.running import Notice, Run
from .verifying import Verification


def run(
    name: str,
    file: str | Path | None = None,
    *,
    machine: Machine | str = PERIOD,
    settings: Mapping[str, str] | None = None,
    plots: bool = False,
    collection: str | Path | None = None,
) -> Run:
    """Run a case, or a program on a file. Data that the program refuses is an InputError."""
    result = Collection(collection).job(name, file, settings).run(machine, plots=plots)
    if result.stop and result.stop.kind == "refusal":
        raise InputError(result.stop.cause)
    if unsigned := [each.name for each in result.figures.values() if each.lost_its_sign]:
        cause = f"negative, but this machine leaves no room for the sign: {', '.join(unsigned)}"
        cause += "; --machine float64 prints it"
        result.notices.insert(0, Notice("warning", cause, None))
    return result


def verify(
    *names: str,
    machines: Sequence[str] = (),
    strict: bool = False,
    collection: str | Path | None = None,
) -> Verification:
    """Compare cases with their printed figures.

    Without `machines`, use the period machine, float32, float64 and mp:50. With `strict`, any
    difference on the machines named, or else on the period machine, is a problem.
    """
    return Verification.of(Collection(collection).select(names), machines, strict)
