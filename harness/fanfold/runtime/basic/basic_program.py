"""How a port of a BASIC program declares itself."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

from ...inputs import TextFile
from ...machines import Machine, Stop
from ..jobs.call_depth import deep_calls
from ..jobs.declaration import Program, source_folder
from ..jobs.file_access import UNITS, Folder
from ..jobs.settings import Setting, Settings
from ..jobs.steps import STEPS
from ..printing import Printout
from .basic_run import Basic, Inputs
from .control_flow import End
from .error_codes import BasicError, Error

Main = Callable[[Basic], Any]

_LINE_FEEDS = Setting(
    "linefeeds",
    "in a data file with no carriage return, they end lines, or are kept as GW-BASIC kept them",
    "end",
    ("end", "kept"),
)


def program(
    main: Main,
    *,
    name: str,
    title: str,
    period: str,
    sources: tuple[str, ...] = (),
    dialect: str = "gwbasic",
    data: Mapping[int, str] | None = None,
) -> Program[Inputs]:
    """`data` has the text of the DATA statements, by line number."""
    return Program(
        name=name,
        title=title,
        period=period,
        read=partial(_read, source_folder(main, sources)),
        run=partial(_run, main, data or {}),
        input="the answers to its prompts, one to a line",
        settings=(UNITS, STEPS, _LINE_FEEDS),
        sources=sources,
        dialect=dialect,
    )


def _read(beside: Path | None, file: TextFile, settings: Settings) -> Inputs:
    return Inputs(file, Folder.of(file, settings, beside), settings.text("linefeeds") == "end")


def _run(main: Main, data: Mapping[int, str], m: Machine, inputs: Inputs, out: Printout) -> None:
    with running(basic := Basic(m, inputs, out, data)):
        basic.follow(partial(main, basic))


@contextmanager
def running(basic: Basic) -> Iterator[None]:
    try:
        with suppress(End), deep_calls():
            yield
    except RecursionError as deep:
        error = BasicError(Error.OUT_OF_MEMORY, "GOSUB or FN is nested too deeply")
        raise error.with_traceback(deep.__traceback__) from None
    finally:
        with suppress(Stop):  # a full printout has ended the run already, at its statement
            basic.finish()
