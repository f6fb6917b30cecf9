"""Trying a package before it is written: as it is, and with its last bits shaken."""

import ast
import copy
import io
import math
import struct
import sys
from collections.abc import Callable, Sequence
from contextlib import redirect_stderr
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from ..compiler.plain.plain_modules import Modules
from .replaying import printed_by

FILE = "<plain port>"
SHAKE = 8
_PACKAGE = "fanfold_plain_trial"
_EXACT_BITS = (1 << 20) - 1  # a double that ends in so many zeros was most likely not rounded


class Endless(Exception):
    """The port has made far more passes than the original did."""


class NeedsFiles(Exception):
    """A call that reads, or writes a file, cannot be made again alone."""


def _no_file(name: str) -> Any:
    raise NeedsFiles(name)


class Trial:
    def __init__(self, modules: Modules, passes: int, shaking: int | None = None) -> None:
        """`passes` bounds each call's loops. `shaking` is a seed."""
        self.passes, self._left, self._seed = passes, passes, shaking
        self.support, self.routines = ModuleType(f"{_PACKAGE}.support"), ModuleType(_PACKAGE)
        self._state: Any = None
        self._is_basic = modules.package.is_basic
        support = ast.parse(modules.texts["support.py"])
        support.body = [each for each in support.body if not isinstance(each, ast.If)]  # no Numba
        tree = ast.fix_missing_locations(self.rewritten(ast.parse(modules.texts["routines.py"])))
        self._code = compile(support, "<support>", "exec"), compile(tree, FILE, "exec")
        vars(self.routines).update(__package__=_PACKAGE, Passed=self._passed, Shaken=self._shaken)
        self.restart()

    def restart(self) -> None:
        """As if the package were imported anew."""
        exec(self._code[0], vars(self.support))
        sys.modules[self.support.__name__] = self.support
        try:
            exec(self._code[1], vars(self.routines))
        finally:
            del sys.modules[self.support.__name__]
        self._stream = vars(self.support).get("stream")
        vars(self.support).update(stream=self._printer_only, Path=_no_file)

    def rewritten(self, tree: ast.Module) -> ast.Module:
        _Watching(self._seed is not None).visit(tree)
        return tree

    def new_state(self) -> Any:
        """Its arrays are shared with every other, so each that may change is to be replaced."""
        self._state = self._state or self.routines.State()
        return copy.copy(self._state)

    def _printer_only(self, unit: int) -> Any:
        return self._stream(6) if self._stream and unit in (0, 6) else _no_file(f"unit {unit}")

    def confine(self, folders: Sequence[Path], files: dict[str, str]) -> None:
        """The port may open only bare names. A file of `folders` that it opens joins `files`."""

        def path(name: str) -> Path:
            if Path(name).name != name or name in ("", ".."):
                raise PermissionError(f"{name} is outside the folder of the run")
            for source in (each / name for each in folders):
                if source.is_file() and not Path(name).exists():
                    files[name] = source.read_text("utf-8", "replace")
                    Path(name).write_text(files[name], "utf-8")
            return Path(name)

        vars(self.support).update(stream=self._stream, Path=path)

    def printed(self, run: dict[str, Any], folders: Sequence[Path] = ()) -> str:
        self.confine(folders, run["files"])
        runner = self.support.run_basic if self._is_basic else self.support.run
        return str(self.bounded(printed_by, lambda: runner(self.routines.main), run))

    def bounded(self, function: Callable[..., Any], *arguments: Any) -> Any:
        self._left = self.passes
        with redirect_stderr(io.StringIO()):
            return function(*arguments)

    def _passed(self) -> None:
        self._left -= 1
        if self._left < 0:
            raise Endless("a loop does not end")

    def _shaken(self, x: Any) -> Any:
        """Up or down by at most `SHAKE` units in the last place. Equal values stay equal."""
        if isinstance(x, complex | np.complex64):
            return type(x)(complex(self._shaken(x.real), self._shaken(x.imag)))
        if not isinstance(x, float | np.float32) or not math.isfinite(x):
            return x
        is_double = isinstance(x, float)
        (bits,) = struct.unpack("q", struct.pack("d", x))
        if not bits & (_EXACT_BITS if is_double else (1 << 39) - 1):
            return x
        way = hash((bits, self._seed)) // 7 % (2 * SHAKE + 1) - SHAKE
        if is_double:
            return type(x)(x + way * math.ulp(x))
        return x + np.float32(way) * np.spacing(x)


class _Watching(ast.NodeTransformer):
    def __init__(self, shakes: bool) -> None:
        self.shakes, self.is_inside = shakes, False

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        self.is_inside = True
        self.generic_visit(node)
        self.is_inside = False
        return node

    def visit_While(self, node: ast.While | ast.For) -> ast.AST:
        self.generic_visit(node)
        count = ast.Expr(ast.Call(ast.Name("Passed", ast.Load()), [], []))
        node.body.insert(0, ast.fix_missing_locations(_at(count, node.lineno)))
        return node

    visit_For = visit_While

    def visit_BinOp(self, node: ast.BinOp | ast.Call) -> ast.AST:
        self.generic_visit(node)
        is_rounded = isinstance(node, ast.BinOp) or getattr(node.func, "id", "") in _ROUNDED
        if not (self.shakes and self.is_inside and is_rounded):
            return node
        return ast.copy_location(ast.Call(ast.Name("Shaken", ast.Load()), [node], []), node)

    visit_Call = visit_BinOp

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        old = copy.deepcopy(node.target)
        old.ctx = ast.Load()
        value = ast.copy_location(ast.BinOp(old, node.op, node.value), node)
        return ast.copy_location(ast.Assign([node.target], self.visit(value)), node)


_ROUNDED = {"sqrt", "exp", "log", "log10", "sin", "cos", "tan", "asin", "acos", "atan", "atan2"}
_ROUNDED |= {"sinh", "cosh", "tanh", "power", "erf", "erfc", "gamma", "lgamma"}


def _at(node: ast.stmt, line: int) -> ast.stmt:
    node.lineno = node.end_lineno = line
    node.col_offset = node.end_col_offset = 0
    return node
