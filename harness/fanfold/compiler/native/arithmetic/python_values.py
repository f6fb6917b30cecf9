"""The expressions of a machine's Python, on values that are known or that only the run has."""

import ast
import builtins
import inspect
import operator
from bisect import bisect
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial, reduce
from math import isqrt
from types import FunctionType
from typing import Any, NoReturn, cast

from ....machines import Number, faults
from .integer_code import Unknown, Unusual, is_bool
from .python_paths import Paths, Record, Variables

_OPERATORS: dict[type, str] = {
    **{ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "truediv", ast.Pow: "pow"},
    **{ast.FloorDiv: "floordiv", ast.Mod: "mod", ast.LShift: "lshift", ast.RShift: "rshift"},
    **{ast.BitAnd: "and", ast.BitOr: "or", ast.BitXor: "xor"},
}
_RELATIONS: dict[type, str] = {
    **{ast.Eq: "eq", ast.NotEq: "ne", ast.Lt: "lt", ast.LtE: "le", ast.Gt: "gt", ast.GtE: "ge"}
}
_NODES = {getattr(operator, f"__{n}__"): kind for kind, n in (_OPERATORS | _RELATIONS).items()}
_ON_TUPLES = (len, tuple, list, zip, reversed, enumerate)  # which do not look at the items


class _Method(partial[Any]):
    """A function with its first arguments."""


def is_known(value: Any) -> bool:
    if isinstance(value, tuple):
        return all(map(is_known, value))
    return not isinstance(value, Unknown | Record | _Method)


def type_of(value: Any) -> type:
    if isinstance(value, Unknown):
        return bool if value.is_bool else int
    return value.kind if isinstance(value, Record) else type(value)


def _fail(_: str) -> NoReturn:
    raise Unusual


def worked_out(function: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
    """At once. Nothing that could later be changed or used up may come of it."""
    try:
        with faults.listening(_fail):
            result = function(*arguments, **keywords)
            return tuple(result) if isinstance(result, list | Iterator) else result
    except Exception:
        raise Unusual from None


class Values(Paths):
    substitutes: Mapping[Any, Any] = {}  # for functions that need more than integers

    def on_numbers(self, name: str, a: Any, b: Any) -> Any:
        """The operator of that name."""
        return self.method(a, f"__{name}__", b)

    def of(self, node: ast.expr) -> Any:
        match node:
            case ast.Constant(value):
                return value
            case ast.Name(name):
                return self._named(name)
            case ast.Attribute(owner, name):
                return self._attribute(self.of(owner), name)
            case ast.Tuple(items) | ast.List(items):
                return self._each(items)
            case ast.BinOp(left, sign, right):
                return self.binary(sign, self.of(left), self.of(right))
            case ast.UnaryOp(sign, operand):
                return self._unary(sign, self.of(operand))
            case ast.BoolOp(word, operands):
                return self._connected(word, operands)
            case ast.Compare(left, relations, others):
                return self._chain(self.of(left), list(zip(relations, others, strict=True)))
            case ast.IfExp(test, a, b):
                return self.either(self.of(test), partial(self.of, a), partial(self.of, b))
            case ast.NamedExpr(target, value):
                self.bind(target, result := self.of(value))
                return result
            case ast.Subscript(owner, index):
                return self._item(self.of(owner), self.of(index))
            case ast.Slice(first, last, step):
                return self.call(slice, [each and self.of(each) for each in (first, last, step)])
            case ast.Call(function, arguments, keywords) if all(each.arg for each in keywords):
                called, given = self.of(function), self._each(arguments)
                return self.call(called, given, {str(e.arg): self.of(e.value) for e in keywords})
            case ast.GeneratorExp(item, [loop]) | ast.ListComp(item, [loop]) if not loop.ifs:
                return self._comprehension(item, loop)
        raise Unusual

    def _each(self, nodes: Sequence[ast.expr]) -> tuple[Any, ...]:
        done: list[Any] = []
        for node in nodes:
            done += (
                self.items(self.of(node.value))
                if isinstance(node, ast.Starred)
                else [self.of(node)]
            )
        return tuple(done)

    def _comprehension(self, item: ast.expr, loop: ast.comprehension) -> tuple[Any, ...]:
        values, frame, done = self.items(self.of(loop.iter)), self.frames[-1], []
        outer = dict(frame.variables)
        for value in values:
            self.bind(loop.target, value)
            done.append(self.of(item))
        frame.variables = outer
        return tuple(done)

    def _named(self, name: str) -> Any:
        frame = self.frames[-1]
        function, code = frame.function, frame.function.__code__
        if name in frame.variables:
            return frame.variables[name]
        if name in code.co_freevars and function.__closure__:
            return function.__closure__[code.co_freevars.index(name)].cell_contents
        if name in (*code.co_varnames, *code.co_cellvars):
            raise Unusual
        return (
            function.__globals__[name] if name in function.__globals__ else getattr(builtins, name)
        )

    def _attribute(self, owner: Any, name: str, after: type | None = None) -> Any:
        if isinstance(owner, _Method) and owner.func is super:
            return self._attribute(owner.args[1], name, owner.args[0])
        if isinstance(owner, Unknown) and name == "bit_length":
            return _Method(int.bit_length, owner)
        if not isinstance(owner, Record):
            found = super(after, owner) if after else owner
            return worked_out(getattr, found, name) if is_known(owner) else _fail(name)
        if name in owner.fields:
            return owner.fields[name]
        bases = owner.kind.__mro__[owner.kind.__mro__.index(after) + 1 if after else 0 :]
        member = next((vars(each)[name] for each in bases if name in vars(each)), None)
        if isinstance(member, property):
            return self.call(member.fget, [owner])
        if isinstance(member, FunctionType):
            return _Method(member, owner)
        if after or inspect.ismemberdescriptor(member):
            raise Unusual
        return worked_out(getattr, owner.kind, name)

    def _item(self, owner: Any, index: Any) -> Any:
        if is_known(index):
            return worked_out(operator.getitem, owner, index)
        if isinstance(owner, Mapping) and isinstance(index, Unknown) and index.source:
            keys, place = index.source
            return self._item([worked_out(owner.__getitem__, key) for key in keys], place)
        if type(owner) is dict:
            return self._choice(index, list(owner.items()))
        if not isinstance(index, Unknown) or not (rows := self.items(owner)):
            raise Unusual
        rows = tuple(map(self.record, rows))
        if all(isinstance(each, int) for each in rows):
            return self.code.look_up(rows, index)
        if all(isinstance(each, tuple) and len(each) == len(rows[0]) for each in rows):
            return tuple(self._item(column, index) for column in zip(*rows, strict=True))
        if all(isinstance(each, Record) and each.kind is rows[0].kind for each in rows):
            columns = {name: tuple(each.fields[name] for each in rows) for name in self.fields}
            return Record(rows[0].kind, {n: self._item(e, index) for n, e in columns.items()})
        return self._choice(index, list(enumerate(rows))[::-1])

    def _choice(self, index: Any, rows: Sequence[tuple[Any, Any]]) -> Any:
        if not 0 < len(rows) <= 8:
            raise Unusual
        (key, value), *others = rows
        is_it = self.compare(ast.Eq(), index, key)
        return self.either(is_it, lambda: value, lambda: self._choice(index, others))

    # Operators

    def truth(self, value: Any) -> bool | Unknown:
        if isinstance(value, Record):
            return self.truth(self.method(value, "__bool__"))
        if isinstance(value, Unknown):
            return Unknown(self.code.truth(value), True)
        return bool(worked_out(bool, value))

    def _connected(self, word: ast.boolop, operands: list[ast.expr]) -> Any:
        first = self.of(operands[0])
        if not operands[1:]:
            return first
        arms = partial(self._connected, word, operands[1:]), lambda: first
        return self.either(first, *(arms if isinstance(word, ast.And) else arms[::-1]))

    def _unary(self, sign: ast.unaryop, value: Any) -> Any:
        if isinstance(sign, ast.Not):
            return self.binary(ast.BitXor(), self.truth(value), True)
        if isinstance(value, Unknown):
            if isinstance(sign, ast.UAdd):
                return Unknown(self.code.wide(value))
            return self.binary(ast.Sub(), 0 if isinstance(sign, ast.USub) else -1, value)
        names: dict[type, str] = {
            ast.USub: "__neg__",
            ast.UAdd: "__pos__",
            ast.Invert: "__invert__",
        }
        return self.method(value, names[type(sign)])

    def binary(self, sign: ast.operator, a: Any, b: Any) -> Any:
        name = _OPERATORS[type(sign)]
        if (is_known(a) and is_known(b)) or type(a) is type(b) is tuple:
            return worked_out(getattr(operator, f"__{name}__"), a, b)
        if name == "pow" and isinstance(a, Record | Number):
            return self.method(a, "__pow__", b)
        if isinstance(a, Record | Number) or isinstance(b, Record | Number):
            return self.on_numbers(name, self._beside(a, b), self._beside(b, a))
        return self.code.operate(sign, a, b)

    def _beside(self, value: Any, number: Any) -> Any:
        """An integer takes the precision of the number beside it."""
        return self.method(number, "convert", value) if type_of(value) is int else value

    def _chain(self, left: Any, links: list[tuple[ast.cmpop, ast.expr]]) -> Any:
        result = self.compare(links[0][0], left, right := self.of(links[0][1]))
        if not links[1:]:
            return result
        return self.either(result, lambda: self._chain(right, links[1:]), lambda: False)

    def compare(self, relation: ast.cmpop, a: Any, b: Any) -> Any:
        if isinstance(relation, ast.IsNot | ast.NotIn):
            opposite = ast.Is() if isinstance(relation, ast.IsNot) else ast.In()
            return self._unary(ast.Not(), self.compare(opposite, a, b))
        if isinstance(relation, ast.Is):
            if is_bool(a) and is_bool(b):
                return self.compare(ast.Eq(), a, b)
            return a is b if (is_known(a) and is_known(b)) or a is None or b is None else _fail("")
        if isinstance(relation, ast.In):
            return worked_out(operator.contains, b, a) if is_known((a, b)) else self._among(a, b)
        name = _RELATIONS[type(relation)]
        if is_known((a, b)):
            return worked_out(getattr(operator, name), a, b)
        if isinstance(a, Record | Number) or isinstance(b, Record | Number):
            return self.on_numbers(name, self._beside(a, b), self._beside(b, a))
        if type(a) is type(b) is tuple and name == "eq" and len(a) == len(b):
            return reduce(
                partial(self.binary, ast.BitAnd()), map(partial(self.compare, relation), a, b)
            )
        return self.code.compare(relation, a, b)

    def _among(self, value: Any, group: Any) -> Any:
        if isinstance(group, range) and group.step == 1:
            ends = (ast.GtE(), group.start), (ast.Lt(), group.stop)
            return self.binary(ast.BitAnd(), *(self.compare(r, value, end) for r, end in ends))
        tests = [self.compare(ast.Eq(), value, each) for each in self.items(group)]
        return reduce(partial(self.binary, ast.BitOr()), tests, False)

    # Calls

    def method(self, owner: Any, name: str, *arguments: Any) -> Any:
        return self.call(self._attribute(owner, name), arguments)

    def call(self, function: Any, arguments: Sequence[Any], keywords: Variables = {}) -> Any:  # noqa: B006
        given = tuple(arguments)
        if function is super and not given:
            return _Method(super, self._named("__class__"), self.frames[-1].first)
        if function is object.__new__ and issubclass(given[0], Number):
            return Record(given[0], {})
        if isinstance(function, type) and function.__module__.startswith("fanfold."):
            return self._made(function, given, keywords)
        if function is partial and not keywords:
            return _Method(*given)
        if isinstance(function, partial):
            return self.call(function.func, (*function.args, *given), function.keywords | keywords)
        if is_known((*given, *keywords.values())):
            return worked_out(function, *given, **keywords)
        if hasattr(function, "cache_info"):
            return self.call(function.__wrapped__, given, keywords)
        if inspect.ismethod(function):
            return self.call(function.__func__, (function.__self__, *given), keywords)
        if isinstance(function, FunctionType) and function is not cast:
            return self.inline(self.substitutes.get(function, function), given, keywords)
        return _fail("") if keywords else self._builtin(function, given)

    def _made(self, kind: type, arguments: tuple[Any, ...], keywords: Variables) -> Any:
        if issubclass(kind, Number) and len(arguments) in (0, len(self.fields)) and not keywords:
            if arguments and is_known(arguments):
                return worked_out(kind, *arguments)
            return Record(kind, dict(zip(self.fields, arguments, strict=False)))
        raise Unusual

    def _builtin(self, function: Any, arguments: tuple[Any, ...]) -> Any:
        code, first = self.code, arguments[0]
        if node := _NODES.get(function):
            return (self.binary if node in _OPERATORS else self.compare)(node(), *arguments)
        if function in _ON_TUPLES and all(isinstance(each, tuple) for each in arguments):
            return worked_out(function, *arguments)
        if function is bisect and len(arguments) == 2:
            tests = [self.compare(ast.LtE(), each, arguments[1]) for each in self.items(first)]
            return reduce(partial(self.binary, ast.Add()), tests, 0)
        if function is sum and len(arguments) == 1:
            return reduce(partial(self.binary, ast.Add()), self.items(first), 0)
        if function is cast:
            return arguments[1]
        if function is type:
            return type_of(first)
        if function is isinstance:
            return issubclass(type_of(first), arguments[1])
        if function is bool:
            return self.truth(first)
        if function in (abs, int) and isinstance(first, Record):
            return self.method(first, f"__{function.__name__}__")
        if function is int and len(arguments) == 1:
            return Unknown(code.wide(first))
        if function in (min, max) and arguments[1:]:
            return reduce(
                partial(code.extreme, ast.Lt() if function is min else ast.Gt()), arguments
            )
        plain: dict[Any, Any] = {
            abs: code.size,
            divmod: code.divmod,
            isqrt: code.root,
            int.bit_length: code.bit_length,
        }
        return plain[function](*arguments) if function in plain else _fail("")
