"""The statements of a machine's Python, followed along every path that the run may take.

Whatever is known already is worked out here, and calls are written in line. So what is left is
code on integers. A path that meets a fault, or Python that is not understood, simply fails.
"""

import ast
import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

from ....machines import Number
from .integer_code import IntegerCode, Unknown, Unusual, is_bool

Variables = dict[str, Any]
Arrival = tuple[str, Any]  # a block that is still open, and what it brings
_MOST_PASSES, _MOST_DEPTH = 8, 1  # of a loop that the run decides, and of a recursion


@dataclass(frozen=True, eq=False)
class Record:
    """A machine's number, some of whose fields only the run has."""

    kind: type[Number]
    fields: dict[str, Any]

    def __bool__(self) -> bool:
        raise Unusual


@dataclass(eq=False)
class Frame:
    function: FunctionType
    variables: Variables
    first: Any  # argument, for `super()`
    returns: list[Arrival] = field(default_factory=list)


@cache
def _definitions(file: str) -> dict[int, list[ast.FunctionDef | ast.Lambda]]:
    found: dict[int, list[ast.FunctionDef | ast.Lambda]] = {}
    for node in ast.walk(ast.parse(Path(file).read_bytes())):
        if isinstance(node, ast.FunctionDef | ast.Lambda):
            lines = [each.lineno for each in (node, *getattr(node, "decorator_list", ()))]
            found.setdefault(min(lines), []).append(node)
    return found


def _body(code: CodeType) -> list[ast.stmt]:
    try:
        (node,) = _definitions(code.co_filename)[code.co_firstlineno]
    except (OSError, KeyError, ValueError):
        raise Unusual from None
    if getattr(node, "name", "<lambda>") != code.co_name or code.co_flags & inspect.CO_GENERATOR:
        raise Unusual
    return [ast.Return(node.body)] if isinstance(node, ast.Lambda) else node.body


class Paths:
    """All but expressions, which a subclass adds."""

    def __init__(self, code: IntegerCode, fields: Sequence[str]) -> None:
        self.code, self.fields = code, fields  # of a number
        self.frames: list[Frame] = []

    def of(self, node: ast.expr) -> Any:
        raise NotImplementedError

    def truth(self, value: Any) -> bool | Unknown:
        raise NotImplementedError

    def binary(self, operator: ast.operator, a: Any, b: Any) -> Any:
        raise NotImplementedError

    def inline(self, function: FunctionType, arguments: Sequence[Any], keywords: Variables) -> Any:
        depth = sum(each.function is function for each in self.frames)
        if depth > _MOST_DEPTH or not function.__module__.startswith("fanfold."):
            raise Unusual
        bound = inspect.signature(function, follow_wrapped=False).bind(*arguments, **keywords)
        bound.apply_defaults()
        self.frames.append(frame := Frame(function, bound.arguments, [*arguments, None][0]))
        try:
            self._follow([*_body(function.__code__), ast.Return(None)])
        finally:
            self.frames.pop()
        return self.join(frame.returns)

    # Forks and joins

    def either(self, test: Any, if_true: Callable[[], Any], if_false: Callable[[], Any]) -> Any:
        """What one of two functions gives, which may also change variables."""
        if not isinstance(test := self.truth(test), Unknown):
            return if_true() if test else if_false()
        frame, arrivals = self.frames[-1], []
        before = frame.variables
        for block, arm in zip(self.code.fork(test.name), (if_true, if_false), strict=True):
            self.code.block, frame.variables = block, dict(before)
            try:
                result = arm()
            except Unusual:
                continue
            arrivals.append((self.code.block, (result, frame.variables)))
        result, frame.variables = self.join(arrivals)
        return result

    def join(self, arrivals: list[Arrival]) -> Any:
        """Go on where these meet. One that brings another shape than the first has failed."""
        arrivals = [each for each in arrivals if self._fits(arrivals[0][1], each[1])]
        if not arrivals:
            raise Unusual
        if not arrivals[1:]:
            self.code.block, value = arrivals[0]
            return value
        blocks, meeting = [block for block, _ in arrivals], self.code.new_block()
        value = self._merged([each for _, each in arrivals], blocks, meeting)
        for self.code.block in blocks:
            self.code.end(f"br label %{meeting}")
        self.code.block = meeting
        return value

    def record(self, value: Any) -> Any:
        if not isinstance(value, Number):
            return value
        return Record(type(value), {name: getattr(value, name) for name in self.fields})

    def _fits(self, a: Any, b: Any) -> bool:
        if a is b or (isinstance(a, dict) and isinstance(b, dict)):
            return True
        a, b = self.record(a), self.record(b)
        if isinstance(a, Record) and isinstance(b, Record):
            alike = a.kind is b.kind and a.fields.keys() == b.fields.keys()
            return alike and all(self._fits(a.fields[name], b.fields[name]) for name in a.fields)
        if type(a) is type(b) is tuple:
            return len(a) == len(b) and all(map(self._fits, a, b))
        return all(
            isinstance(each, Unknown)
            or (isinstance(each, int) and each.bit_length() < self.code.width)
            for each in (a, b)
        )

    def _merged(self, values: list[Any], blocks: list[str], meeting: str) -> Any:
        first, code = values[0], self.code
        if all(
            each is first or (type(each) is type(first) is int and each == first) for each in values
        ):
            return first
        if isinstance(first, dict):  # a variable whose shapes differ is forgotten
            names = [n for n in first if all(n in e and self._fits(first[n], e[n]) for e in values)]
            return {n: self._merged([each[n] for each in values], blocks, meeting) for n in names}
        if isinstance(first, tuple):
            return tuple(self._merged(list(e), blocks, meeting) for e in zip(*values, strict=True))
        if isinstance(first, Record | Number):
            records = list(map(self.record, values))
            return Record(
                records[0].kind, self._merged([e.fields for e in records], blocks, meeting)
            )
        are_bools, sources = all(map(is_bool, values)), []
        for code.block, value in zip(blocks, values, strict=True):
            sources.append(
                f"[{code.truth(value) if are_bools else code.wide(value)}, %{code.block}]"
            )
        code.block = meeting
        return Unknown(
            code.value(f"phi {'i1' if are_bools else code.type} {', '.join(sources)}"), are_bools
        )

    # Statements. One after which the path does not go on raises Unusual.

    def _follow(self, statements: Sequence[ast.stmt]) -> None:
        try:
            self._block(statements)
        except Unusual:
            return

    def _block(self, statements: Sequence[ast.stmt]) -> None:
        for statement in statements:
            self._statement(statement)

    def _statement(self, statement: ast.stmt) -> None:
        match statement:
            case ast.Return(value):
                result = self.of(value) if value else None
                self.frames[-1].returns.append((self.code.block, result))
                raise Unusual
            case ast.Assign(targets, value):
                result = self.of(value)
                for target in targets:
                    self.bind(target, result)
            case ast.AnnAssign(target, _, ast.expr() as value):
                self.bind(target, self.of(value))
            case ast.AugAssign(ast.Name() as target, operator, value):
                self.bind(target, self.binary(operator, self.of(target), self.of(value)))
            case ast.If(test, body, otherwise):
                self.either(
                    self.of(test), lambda: self._block(body), lambda: self._block(otherwise)
                )
            case ast.For(target, ast.Call(ast.Name("range"), [count]), body, []):
                self._count(target, 0, self.of(count), body)
            case ast.For(target, values, body, []):
                for each in self.items(self.of(values)):
                    self.bind(target, each)
                    self._block(body)
            case ast.While(orelse=[]):
                self._while(statement, _MOST_PASSES)
            case ast.Assert(test):
                self._statement(ast.If(test, [], [ast.Raise()]))
            case ast.Try(body, _, [], []):  # a path that would raise fails before any handler
                self._block(body)
            case ast.Expr(value):
                self.of(value)
            case _:
                raise Unusual

    def _while(self, loop: ast.While, passes: int) -> None:
        def again() -> None:
            if not passes:
                raise Unusual
            self._block(loop.body)
            self._while(loop, passes - 1)

        self.either(self.of(loop.test), again, lambda: None)

    def _count(self, target: ast.expr, done: int, count: Any, body: list[ast.stmt]) -> None:
        def again() -> None:
            if done == _MOST_PASSES and isinstance(count, Unknown):
                raise Unusual
            self.bind(target, done)
            self._block(body)
            self._count(target, done + 1, count, body)

        is_known = isinstance(count, int)
        self.either(
            done < count if is_known else self.code.compare(ast.Lt(), done, count),
            again,
            lambda: None,
        )

    def items(self, values: Any) -> tuple[Any, ...]:
        if not isinstance(values, tuple | list | range):
            raise Unusual
        return tuple(values)

    def bind(self, target: ast.expr, value: Any) -> None:
        variables = self.frames[-1].variables
        match target:
            case ast.Name(name):
                variables[name] = value
            case ast.Tuple(targets) | ast.List(targets):
                values = list(self.items(value))
                for n, each in enumerate(targets):
                    if isinstance(each, ast.Starred):
                        end = len(values) - len(targets) + n + 1
                        values[n:end] = [tuple(values[n:end])]
                if len(values) != len(targets):
                    raise Unusual
                for each, item in zip(targets, values, strict=True):
                    self.bind(each.value if isinstance(each, ast.Starred) else each, item)
            case ast.Attribute(ast.Name(name), attribute) if attribute in self.fields:
                made = variables.get(name)
                if not isinstance(made, Record) or attribute in made.fields:  # numbers never change
                    raise Unusual
                variables[name] = Record(made.kind, {**made.fields, attribute: value})
            case _:
                raise Unusual
