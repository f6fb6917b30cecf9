"""Making the recorded calls and run again, and judging them. Each package's tests have a copy."""

import ast
import contextlib
import io
import math
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from decimal import Decimal
from pathlib import Path
from types import FrameType, ModuleType
from typing import Any

import numpy as np

FIGURE = re.compile(r"([-+]?(?:\d+\.\d*|\.\d+|\d+)(?:[DE][-+]\d+)?)")


def array_of(item: dict[str, Any]) -> Any:
    """Elements are listed column after column, with two numbers for a complex one."""
    kind = np.dtype(item["type"])
    elements = np.array(item["values"], np.finfo(kind).dtype if kind.kind == "c" else kind)
    return elements.view(kind).reshape(item["shape"], order="F")


class StandIn:
    """A made-up routine, for one that takes a routine: a smooth function of its first reals.

    With no places of arguments that it `returns`, it is a function. Otherwise it fills each later
    vector with values and each later matrix with their derivatives. In the call numbered
    `objects_at`, the last integer that it returns is -1.
    """

    def __init__(self, returns: list[int] | None, bend: float, objects_at: int) -> None:
        self.keywords = {"returns": returns, "bend": bend, "objects_at": objects_at}
        self.returns, self.bend, self.objects_at, self.count = returns, bend, objects_at, 0
        self.integers: list[int] = []  # that it is given, with the sizes of its arrays

    def __call__(self, *arguments: Any) -> Any:
        given, self.count = list(arguments), self.count + 1
        kinds = [np.asarray(each).dtype.kind for each in given]
        if self.count <= 20:
            self.integers += [
                int(e)
                for e, kind in zip(given, kinds, strict=True)
                if kind == "i" and not np.ndim(e)
            ]
            self.integers += [each.size for each in given if np.ndim(each)]
        reals = [n for n, kind in enumerate(kinds) if kind == "f"]
        first = min(reals, key=lambda n: not np.ndim(given[n]))
        x = np.ravel(given[first]).tolist()
        if self.returns is None:
            return self._value(x, 0)
        for n in reals[reals.index(first) + 1 :]:
            if not np.ndim(given[n]):
                given[n] = self._value(x, n)
            elif given[n].ndim == 1:
                given[n][:] = [self._value(x, i) for i in range(len(given[n]))]
            else:
                for i, j in np.ndindex(given[n][:, : len(x)].shape):
                    given[n][i, j] = self._weight(i, j) + 2 * self.bend * x[j] * (j == i % len(x))
        results = [given[n] for n in self.returns]
        if self.count == self.objects_at and results and kinds[self.returns[-1]] == "i":
            results[-1] = -1
        return tuple(results) if len(results) != 1 else results[0]

    def _weight(self, i: int, j: int) -> float:
        return (3 * i + 5 * j + i * j) % 7 / 3 - 0.8

    def _value(self, x: list[float], i: int) -> float:
        own = x[i % len(x)]
        return (
            math.fsum(self._weight(i, j) * e for j, e in enumerate(x)) + self.bend * own * own - 1.3
        )


def routine_of(item: dict[str, Any], routines: ModuleType) -> Any:
    return StandIn(**item["stand_in"]) if "stand_in" in item else getattr(routines, item["routine"])


def _value_of(item: dict[str, Any], routines: ModuleType) -> Any:
    if "values" not in item:
        return routine_of(item, routines)
    value = array_of(item)
    return value if item["shape"] else value[()] if value.dtype.char in "fF" else value.item()


def _part_of(state: Any, item: dict[str, Any]) -> Any:
    """The elements of an array of the state that an item stands for."""
    held = np.ravel(getattr(state, item["field"]), "F")[item["start"] :]
    return held.view(np.uint8)[: array_of(item).nbytes].view(item["type"])


def inputs_of(routines: ModuleType, call: dict[str, Any]) -> tuple[Any, list[Any]]:
    """The state, if the routine takes one, and the other arguments."""
    state = routines.State() if "state" in call else None
    for item in call.get("state", ()):
        if "start" in item:
            _part_of(state, item)[:] = array_of(item).ravel("F")
        else:
            setattr(state, item["field"], _value_of(item, routines))
    return state, [_value_of(each, routines) for each in call["arguments"]]


def results_of(routines: ModuleType, call: dict[str, Any]) -> list[Any]:
    """What the routine returns, and what it leaves in its arrays and in the state."""
    state, arguments = inputs_of(routines, call)
    with contextlib.redirect_stdout(io.StringIO()), np.errstate(all="ignore"):
        given = getattr(routines, call["routine"])(*[state] * ("state" in call), *arguments)
    results = []
    for item in call["results"]:
        if "field" in item:
            value = _part_of(state, item) if "start" in item else getattr(state, item["field"])
        elif "returned" in item:
            value = (given if isinstance(given, tuple) else (given,))[item["returned"]]
        else:
            value = arguments[item["argument"]]
        results.append(np.ravel(value.integers if isinstance(value, StandIn) else value, "F"))
    return results


def differences(call: dict[str, Any], results: list[Any]) -> Iterator[str]:
    for item, got in zip(call["results"], results, strict=True):
        wanted = array_of(item).ravel("F")
        if got.shape != wanted.shape:
            yield f"{item['name']} has {got.size} elements, and should have {wanted.size}"
            continue
        tolerance = np.broadcast_to(item.get("tolerance", 0), wanted.shape)
        is_right = got == wanted
        if wanted.dtype.kind in "fc":
            with np.errstate(all="ignore"):
                is_right |= (abs(got - wanted) <= tolerance) | (np.isnan(got) & np.isnan(wanted))
        is_right[item.get("unset", [])] = True
        for n in np.flatnonzero(~is_right)[:1]:
            name = item["name"] + f"[{n}]" * bool(item["shape"])
            yield f"{name} is {got[n]}, and should be {wanted[n]} within {tolerance[n]}"


def as_printed(name: str, text: str) -> str:
    """A file that a run writes is judged as the end of its printout."""
    return f"--- {name} ---\n{text}\n"


def printed_by(start: Callable[[], object], run: dict[str, Any]) -> str:
    """What the program prints for the recorded input, in a folder of its own."""
    arguments, printed = sys.argv, io.StringIO()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, text in {**run["files"], "recorded input": run["input"]}.items():
            Path(name).write_text(text, "utf-8")
        sys.argv = [arguments[0], "recorded input"]
        try:
            with contextlib.redirect_stdout(printed), np.errstate(all="ignore"):
                start()
        except SystemExit:  # as when it reads past its last card
            pass
        finally:
            sys.argv = arguments
        for name in run.get("written", ()):
            printed.write(as_printed(name, Path(name).read_text("utf-8")))
    return printed.getvalue()


def figures_in(text: str) -> list[Decimal]:
    return [Decimal(each.replace("D", "E")) for each in FIGURE.findall(text)]


def printed_differences(run: dict[str, Any], printed: str) -> Iterator[str]:
    """A figure may move by its tolerance, and by one in its last place. Nothing else may."""
    place, wanted, got = 0, run["printed"], printed.rstrip("\n").split("\n")
    for number, (a, b) in enumerate(zip(wanted, got, strict=False), 1):
        ours, theirs = figures_in(b), figures_in(a)
        is_alike = "".join(FIGURE.sub("0", a).split()) == "".join(FIGURE.sub("0", b).split())
        is_in_place = len(a.rstrip()) == len(b.rstrip())
        for n, (x, y) in enumerate(zip(ours, theirs, strict=False), place):
            last, tolerance = int(y.as_tuple().exponent), Decimal(run["tolerances"].get(str(n), 0))
            is_alike &= abs(x - y) <= Decimal(bool(last)).scaleb(last) + tolerance
            is_in_place &= x.as_tuple().exponent == last or x.adjusted() != y.adjusted()
        if ours == theirs:  # a zero may have either sign
            is_alike &= a.rstrip() == b.rstrip() or (is_in_place and 0 in ours and "-" in a + b)
        elif not run.get("drops_zeros"):  # as BASIC's PRINT does, which so moves what follows
            is_alike &= is_in_place or any(
                str(place + n) in run["tolerances"] for n in range(len(ours))
            )
        place += len(theirs)
        if not is_alike:
            yield f"line {number} is {b!r}, and should be {a!r}"
    if len(wanted) != len(got):
        yield f"{len(got)} lines are printed, and should be {len(wanted)}"


@contextlib.contextmanager
def noting_lines(file: str, reached: set[int]) -> Iterator[None]:
    def on_line(frame: FrameType, event: str, _: object) -> Any:
        reached.add(frame.f_lineno)
        return on_line

    before = sys.gettrace()  # a debugger's, or coverage's, which is left alone
    if before is None:
        sys.settrace(lambda frame, *_: on_line if frame.f_code.co_filename == file else None)
    try:
        yield
    finally:
        sys.settrace(before)


def statements_of(text: str, reached: set[int]) -> dict[str, bool]:
    """Each simple statement of the routines, and whether any of its lines was reached."""
    lines, found = text.split("\n"), {}
    for function in ast.parse(text).body:
        for node in ast.walk(function) if isinstance(function, ast.FunctionDef) else ():
            is_text = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
            if isinstance(node, ast.stmt) and not (is_text or hasattr(node, "body")):
                own = range(node.lineno, (node.end_lineno or 0) + 1)
                found[node.lineno] = not reached.isdisjoint(own)
    return {f"routines.py:{n}: {lines[n - 1].strip()}": found[n] for n in sorted(found)}
