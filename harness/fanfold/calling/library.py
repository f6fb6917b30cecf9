"""`load`: a FORTRAN source whose routines Python can call."""

import traceback
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from numbers import Integral
from pathlib import Path
from types import ModuleType
from typing import Any

from .. import machines
from ..collection.cases.subject import checked_settings
from ..common import limits
from ..common.errors import InputError, Place
from ..common.wording import counted, listed
from ..compiler import loading
from ..compiler.languages import BASIC
from ..compiler.python.interfaces import Dummy, Interface, Signature, interface_of
from ..inputs import TextFile
from ..machines import Machine, Stop
from ..runtime.fortran.arrays import Array, Variable
from ..runtime.fortran.common_blocks import Field
from ..runtime.fortran.dialects import dialect_named
from ..runtime.fortran.fortran_run import RUN_SETTINGS, Finished, Fortran, Options
from ..runtime.fortran.python_errors import explained
from ..runtime.fortran.subscripts import Overrun
from ..runtime.fortran.types import CHARACTER
from ..runtime.jobs.call_depth import deep_calls
from ..runtime.jobs.file_access import save_files
from ..runtime.jobs.notices import Notice, noting_faults
from ..runtime.jobs.port_statements import raised_at
from ..runtime.jobs.settings import Settings
from ..runtime.jobs.steps import Steps, steps_of
from ..runtime.printing import Printout
from .advice import in_python
from .binding import ABSENT, bound, nested
from .values import Grid, result, scalar

_MOST_NESTED_CALLS = 300  # through a Python function; unlike FORTRAN's own, they use the C stack


@dataclass(frozen=True)
class Result:
    """What one call gave. `result["X"]` is short for `result.changed["X"]`."""

    value: Any  # a function's; or the number of a subroutine's alternate return
    changed: dict[str, Any]  # each argument that the routine can change, by its name
    text: str = ""  # what it printed
    notices: list[Notice] = field(default_factory=list)

    def __getitem__(self, name: str) -> Any:
        return self.changed[name.upper()]


def load(
    source: str | Path,
    machine: Machine | str = "ieee",
    *,
    link: Iterable[str | Path] = (),
    dialect: str | None = None,
    steps: int | None = None,
    settings: Mapping[str, str] | None = None,
    units: Mapping[int, str | Path] | None = None,
) -> "Library":
    """Translate a file or a folder of FORTRAN. `steps` bounds each call's passes through loops."""
    m = machine if isinstance(machine, Machine) else machines.machine(machine)
    with _advice_in_python():
        given = checked_settings(settings, True, steps=steps, units=units or {})
        files = loading.Source.of(source, link, dialect)
        if files.language is BASIC:
            raise Place(str(source)).error("BASIC has no routines to call; `run` runs the program")
        library = Library(files, m, Settings(RUN_SETTINGS, given))
    for notice in library._notices:
        warnings.warn(notice.cause, stacklevel=2)
    return library


class Library:
    """`library.daxpy(...)` calls DAXPY. COMMON and saved variables last from call to call."""

    def __init__(
        self,
        source: loading.Source,
        machine: Machine,
        settings: Settings,
        port: ModuleType | None = None,
        as_drafted: Callable[[Interface], Interface] = lambda interface: interface,
    ) -> None:
        """`port` is a draft of the source, to be called in place of a fresh translation."""
        dialect = source.dialect_on(machine.name)
        draft = source.draft(machine.name, machine.has_registers)
        self._interface = as_drafted(interface_of(draft))
        self.machine, self._module = machine, vars(port or loading.load(draft))
        self._out, self._steps = Printout(machine), Steps(steps_of(settings))
        options = Options.read(TextFile.of(""), settings, source.files[0].resolve().parent)
        self._depth = 0
        # What is doubtful in the source is so for every call.
        self._notices = [Notice("warning", cause, None) for cause in draft.warnings]
        with self._running(self._notices):
            self._fortran = Fortran(machine, dialect_named(dialect), options, self._out)
            for name in self._interface.starts:
                self._module[name](self._fortran)

    def __getitem__(self, name: str) -> Callable[..., Result]:
        routines = self._interface.routines
        if name.upper() not in routines:
            raise KeyError(
                f"no routine is called {name.upper()}; there are {listed(list(routines))}"
            )
        return partial(self._call, routines[name.upper()])

    def __getattr__(self, name: str) -> Callable[..., Result]:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self[name]
        except KeyError as cause:
            raise AttributeError(*cause.args) from None

    def __dir__(self) -> list[str]:
        return ["common", "machine", *map(str.lower, self._interface.routines)]

    def common(self, block: str = "", /, **values: Any) -> dict[str, Any]:
        """Set variables of a COMMON block, and give all of them. Blank COMMON has no name."""
        fortran, views = self._fortran, dict[str, Array]()
        if block.upper() not in self._interface.commons:
            raise KeyError(f"no routine uses a COMMON called /{block.upper()}/")
        for name in self._interface.commons[block.upper()]:
            declared = self._module[name]
            fields = [each for each, field in vars(declared).items() if isinstance(field, Field)]
            found = (fortran.shared(declared)[each] for each in fields)
            views = {view.name: view for view in found} | views
        for name, value in values.items():
            if (view := views.get(name.upper())) is None:
                raise KeyError(f"/{block.upper()}/ has no {name.upper()}")
            if isinstance(view, Variable):
                view.value = scalar(fortran, view.name, view.type, value)
                continue
            given = Grid.of(fortran, view.name, view.type, value, _extents(view)).array
            if given.size > view.size:
                raise ValueError(f"{view.name} has {counted(view.size, 'element')}")
            view.fill(*given)
        return {
            name: Grid(view, _extents(view)).rows(fortran)
            if view.bounds
            else result(fortran, next(iter(view)))
            for name, view in views.items()
        }

    def _call(self, routine: Signature, /, *arguments: Any, **keywords: Any) -> Result:
        fortran, notices, printed = self._fortran, list(self._notices), len(self._out.lines) - 1
        given = bound(routine, arguments, keywords)
        with self._running(notices):
            passed = self._prepared(routine, given)
            values = [
                each.array if isinstance(each, Grid) else each
                for each, dummy in zip(passed, routine.dummies, strict=True)
                if dummy.is_parameter
            ]
            extra = {"length": limits.LINE_LENGTH} if routine.needs_length else {}
            returned = self._module[routine.function](fortran, *values, **extra)
            results = list(returned) if type(returned) is tuple else [returned]
            value = result(fortran, results.pop(0)) if routine.has_value else None
            changed, outcome = dict[str, Any](), dict[str, Any]()
            for each, old, dummy in zip(passed, given, routine.dummies, strict=True):
                if dummy.is_changed:
                    new = self._new_value(dummy, results.pop(0) if dummy.is_returned else each)
                    if old is not ABSENT:
                        (outcome if dummy.is_outcome else changed)[dummy.name] = new
            value, changed = next(iter(nested(outcome).values()), value), nested(changed)
        text = "".join(f"{line}\n" for line in self._out.texts(printed)[:-1])
        return Result(
            value.rstrip(" ") if routine.needs_length and value else value, changed, text, notices
        )

    def _new_value(self, dummy: Dummy, held: Any) -> Any:
        if dummy.is_deferred:
            array = held.array if isinstance(held, Grid) else held
            if not array.storage.is_allocated:
                return None
            held = Grid(array, _extents(array)) if dummy.rank else array
        if isinstance(held, Grid):
            return held.rows(self._fortran)
        return result(self._fortran, held if dummy.is_returned else held.value)

    def _prepared(self, routine: Signature, given: list[Any]) -> list[Any]:
        fortran, passed = self._fortran, list[Any]()
        integers = {n: int(each) for n, each in enumerate(given) if isinstance(each, Integral)}
        for n, (value, dummy) in enumerate(zip(given, routine.dummies, strict=True)):
            is_sequence = isinstance(value, list | tuple | range) or bool(getattr(value, "ndim", 0))
            if value is ABSENT and dummy.is_procedure:
                passed.append(fortran.no_routine(dummy.name))
            elif dummy.is_deferred and (value is None or value is ABSENT):
                passed.append(fortran.array(dummy.name, dummy.type, *[0] * dummy.rank))
            elif value is ABSENT and dummy.rank:
                passed.append(Grid.of(fortran, dummy.name, dummy.type, None, [1] * dummy.rank))
            elif dummy.is_procedure or callable(value):
                passed.append(self._callback(dummy, value))
            elif dummy.rank or (is_sequence and dummy.by_address):
                passed.append(
                    Grid.of(fortran, dummy.name, dummy.type, value, routine.extents(n, integers))
                )
            else:
                value = scalar(fortran, dummy.name, dummy.type, None if value is ABSENT else value)
                type = CHARACTER * len(value) if isinstance(value, str) else dummy.type
                passed.append(fortran.holding(type, value) if dummy.by_address else value)
            if dummy.is_deferred and given[n] is not None and given[n] is not ABSENT:
                getattr(passed[-1], "array", passed[-1]).storage.is_allocated = True
        return passed

    def _callback(self, dummy: Dummy, function: Any) -> Callable[..., Any]:
        """A function that returns a value is given values. Otherwise scalars have a `value`."""
        if not callable(function):
            raise TypeError(f"{dummy.name} is a routine; give a Python function")

        def call(fortran: Fortran, *arguments: Any) -> Any:
            if dummy.is_subroutine:
                return function(*arguments)
            value = function(
                *(each.value if isinstance(each, Variable) else each for each in arguments)
            )
            value = value.value if isinstance(value, Result) else value
            return scalar(fortran, dummy.name, dummy.type, value)

        return call

    @contextmanager
    def _running(self, notices: list[Notice]) -> Iterator[None]:
        if self._depth > _MOST_NESTED_CALLS:
            raise RecursionError("the routine and its Python function call each other without end")
        self._steps.restart()
        self._depth += 1
        try:
            with (
                _advice_in_python(),
                noting_faults(notices),
                self._steps.counting(),
                deep_calls(),
            ):
                yield
        except (Stop, Finished, IndexError, RecursionError) as end:
            frames = list(traceback.walk_tb(end.__traceback__))
            if isinstance(end, IndexError) and frames[-1][0].f_globals is not self._module:
                raise  # in the caller's own function
            cause = "the routine executed STOP" if isinstance(end, Finished) else str(end)
            if isinstance(end, IndexError | RecursionError | Overrun):
                cause = str(explained(end))
            raise Stop(str(Notice("stop", in_python(cause), raised_at(end)))) from None
        finally:
            self._depth -= 1
            named = {path: file for path, file in self._out.files.items() if file.replaces}
            _, unsaved = save_files(named)
            notices += (Notice("warning", each, None) for each in (*self._out.warnings, *unsaved))
            notices[:] = (replace(each, cause=in_python(each.cause)) for each in notices)
            self._out.warnings.clear()


@contextmanager
def _advice_in_python() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.args = (in_python(str(error)),)
        raise


def _extents(array: Array) -> tuple[int, ...]:
    return tuple(high - low + 1 for low, high in array.bounds)
