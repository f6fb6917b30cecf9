"""Kernels as LLVM's text."""

import ast
import ctypes
import inspect
import struct
from collections.abc import Callable
from functools import cache, reduce
from types import NoneType, UnionType
from typing import Any, NamedTuple, get_type_hints

from .kernel_language import beyond, c_type, long

_HELD = {ctypes.c_int64: "i64", ctypes.c_int32: "i32", ctypes.c_uint64: "i64"}
_HELD |= {ctypes.c_double: "double", ctypes.c_bool: "i1", NoneType: "void"}  # type: ignore[dict-item]
_RANKS = "i1", "i32", "i64", "i128", "double", "ptr"
_OPERATORS: dict[type, str] = {ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "div"}
_OPERATORS |= {ast.FloorDiv: "udiv", ast.LShift: "shl", ast.RShift: "ashr"}
_OPERATORS |= {ast.BitAnd: "and", ast.BitOr: "or", ast.BitXor: "xor"}
_RELATIONS: dict[type, str] = {ast.Eq: "eq", ast.NotEq: "ne", ast.Lt: "slt", ast.LtE: "sle"}
_RELATIONS |= {ast.Gt: "sgt", ast.GtE: "sge"}
_OF_FLOATS = {"eq": "oeq", "ne": "une", "slt": "olt", "sle": "ole", "sgt": "ogt", "sge": "oge"}


class _Value(NamedTuple):
    name: str
    type: str
    at: Any = None  # the ctype at an address


_ZERO = _Value("0", "i64")


def float_literal(value: float) -> str:
    return f"0x{struct.pack('>d', value).hex()}"


@cache
def kernel_module(*kernels: Any) -> str:
    """These can be called by their own names. All that they call is in the module too."""
    texts: dict[Any, str] = {}
    waiting = list(kernels)
    while waiting:
        if (kernel := waiting.pop()) not in texts:
            texts[kernel] = _Kernel(kernel, kernels, waiting).text()
    return "\n".join(["declare i64 @llvm.ctlz.i64(i64, i1)", *texts.values()])


def _signature(kernel: Any) -> dict[str, _Value]:
    found = {}
    for name, hint in get_type_hints(kernel, include_extras=True).items():
        kind = c_type(hint.__args__[0] if isinstance(hint, UnionType) else hint)
        is_row = issubclass(kind, ctypes._Pointer)
        found[name] = _Value(f"%{name}", _HELD.get(kind, "ptr"), kind._type_ if is_row else kind)
    return found


class _Kernel:
    def __init__(self, kernel: Any, exported: tuple[Any, ...], called: list[Any]) -> None:
        self.kernel, self.exported, self.called = kernel, exported, called
        self.parameters = _signature(kernel)
        self.result = self.parameters.pop("return")
        self.variables: dict[str, _Value] = {}  # each with the address of its value for a name
        self.room: list[str] = []
        self.lines: list[str] = []

    def text(self) -> str:
        parameters = ", ".join(f"{each.type} {each.name}" for each in self.parameters.values())
        heading = f"{self.result.type} @{self.name_of(self.kernel)}({parameters}) nounwind"
        if hasattr(self.kernel, "is_external"):
            return f"declare {heading}"
        for name, value in self.parameters.items():
            self.assign(ast.Name(name), value)
        (definition,) = ast.parse(inspect.getsource(self.kernel)).body
        assert isinstance(definition, ast.FunctionDef)
        self.block(definition.body[bool(ast.get_docstring(definition)) :])
        end = "ret void" if self.result.type == "void" else "unreachable"
        linkage = "" if self.kernel in self.exported else "internal"
        return "\n".join([f"define {linkage} {heading} {{", *self.room, *self.lines, end, "}"])

    def name_of(self, kernel: Any) -> str:
        is_shared = kernel in self.exported or hasattr(kernel, "is_external")
        return f"{'' if is_shared else kernel.__module__ + '.'}{kernel.__name__}"

    def emit(self, operation: str, type: str, at: Any = None) -> _Value:
        self.lines.append(f"%.{len(self.lines)} = {operation}")
        return _Value(f"%.{len(self.lines) - 1}", type, at)

    def reserve(self, type: str) -> str:
        self.room.append(f"%.room{len(self.room)} = alloca {type}, align 16")
        return f"%.room{len(self.room) - 1}"

    # Statements

    def block(self, statements: list[ast.stmt]) -> None:
        for statement in statements:
            self.statement(statement)

    def statement(self, node: ast.stmt) -> None:
        match node:
            case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)):
                for target, value in zip(targets, [self.of(e) for e in values], strict=True):
                    self.assign(target, value)
            case ast.Assign([target], given) | ast.AnnAssign(target, _, ast.expr() as given):
                self.assign(target, self.of(given))
            case ast.AugAssign(target, operator, given):
                self.assign(target, self.of(ast.BinOp(target, operator, given)))
            case ast.Expr(call):
                self.of(call)
            case ast.Return(result):
                name = self.cast(self.of(result), self.result.type) if result else ""
                self.lines += f"ret {self.result.type} {name}", f"never{len(self.lines)}:"
            case ast.If(test, then, otherwise):
                self.branch(self.of(test), lambda: self.block(then), lambda: self.block(otherwise))
            case ast.While(test, body):
                self.lines += f"br label %{(top := f'top{len(self.lines)}')}", f"{top}:"
                self.branch(self.of(test), lambda: self.block(body), lambda: None, after=top)
            case ast.For(index, ast.Call(ast.Name("range"), [count]), body):
                end = ast.Name(f"end{len(self.lines)}")
                self.assign(end, self.of(count))
                self.assign(index, _ZERO)
                step = ast.AugAssign(index, ast.Add(), ast.Constant(1))  # type: ignore[arg-type]
                self.statement(ast.While(ast.Compare(index, [ast.Lt()], [end]), [*body, step], []))
            case _:
                raise SyntaxError(f"a kernel cannot have {ast.unparse(node)}")

    def branch(
        self, test: _Value, then: Callable[[], None], other: Callable[[], None], after: str = ""
    ) -> None:
        truth, n = self.cast(test, "i1"), len(self.lines)
        self.lines += f"br i1 {truth}, label %then{n}, label %else{n}", f"then{n}:"
        then()
        self.lines += f"br label %{after or f'end{n}'}", f"else{n}:"
        other()
        self.lines += f"br label %end{n}", f"end{n}:"

    def assign(self, target: ast.expr, value: _Value) -> None:
        if isinstance(target, ast.Name):
            if target.id not in self.variables:
                self.variables[target.id] = value._replace(name=self.reserve(value.type))
            address, type, _ = self.variables[target.id]
        else:
            address, _, kind = self.address(target)
            type = _HELD.get(kind, "ptr")
        self.lines.append(f"store {type} {self.cast(value, type)}, ptr {address}")

    # Expressions

    def of(self, node: ast.expr) -> _Value:
        match node:
            case ast.Name(name) if name in self.variables:
                address, type, at = self.variables[name]
                return self.emit(f"load {type}, ptr {address}", type, at)
            case ast.Name() | ast.Constant():
                return _constant(self.named(node))
            case ast.Attribute() | ast.Subscript():
                return self.load(self.address(node))
            case ast.BinOp(left, operator, right):
                return self.operate(_OPERATORS[operator.__class__], self.of(left), self.of(right))
            case ast.UnaryOp(ast.USub(), operand):
                return self.operate("sub", _ZERO, self.of(operand))
            case ast.UnaryOp(ast.Not(), operand):
                return self.emit(f"xor i1 {self.cast(self.of(operand), 'i1')}, true", "i1")
            case ast.Compare(left, [ast.In()], [ast.Tuple(items)]):
                return self.of(
                    ast.BoolOp(ast.Or(), [ast.Compare(left, [ast.Eq()], [e]) for e in items])
                )
            case ast.Compare(left, [ast.NotIn()], items):
                return self.of(ast.UnaryOp(ast.Not(), ast.Compare(left, [ast.In()], items)))
            case ast.Compare(left, relations, others):
                sides = [self.of(each) for each in (left, *others)]
                names = [_RELATIONS[each.__class__] for each in relations]
                tests = map(self.compare, names, sides, sides[1:])
                return reduce(lambda a, b: self.emit(f"and i1 {a.name}, {b.name}", "i1"), tests)
            case ast.BoolOp(joiner, [first, *rest]):  # it gives a bool
                more = ast.BoolOp(joiner, rest) if rest[1:] else rest[0]
                if isinstance(joiner, ast.Or):
                    return self.choice(first, ast.Constant(True), more, "i1")
                return self.choice(first, more, ast.Constant(False), "i1")
            case ast.IfExp(test, then, otherwise):  # it has the type of its first value
                return self.choice(test, then, otherwise)
            case ast.Call(ast.Attribute(value, "bit_length")):  # of the low 64 bits, unsigned
                word = self.cast(self.of(value), "i64")
                zeros = self.emit(f"call i64 @llvm.ctlz.i64(i64 {word}, i1 false)", "i64")
                return self.operate("sub", _constant(64), zeros)
            case ast.Call(function, arguments):
                return self.call(self.named(function), [self.of(each) for each in arguments])
        raise SyntaxError(f"a kernel cannot have {ast.unparse(node)}")

    def named(self, node: Any) -> Any:
        if isinstance(node, ast.Constant):
            return node.value
        return self.kernel.__globals__.get(node.id, self.kernel.__builtins__.get(node.id))

    def choice(self, test: ast.expr, then: ast.expr, other: ast.expr, type: str = "") -> _Value:
        result = ast.Name(f"choice{len(self.room)}")
        self.variables |= {result.id: _Value(self.reserve(type), type)} if type else {}
        self.reserve("i1")  # so that a choice within this one has another name
        self.branch(
            self.of(test),
            lambda: self.assign(result, self.of(then)),
            lambda: self.assign(result, self.of(other)),
        )
        return self.of(result)

    def address(self, node: ast.expr) -> _Value:
        assert isinstance(node, ast.Attribute | ast.Subscript)
        start = self.of(node.value)
        if isinstance(node, ast.Attribute):
            fields = (each for base in start.at.__mro__ for each in vars(base).get("_fields_", ()))
            kind, offset = dict(fields)[node.attr], _constant(getattr(start.at, node.attr).offset)
        else:
            kind = start.at
            offset = self.operate("mul", self.of(node.slice), _constant(ctypes.sizeof(kind)))
        return self.call(beyond, [start, offset])._replace(at=kind)

    def load(self, address: _Value) -> _Value:
        kind = address.at
        if issubclass(kind, ctypes.Structure | ctypes.Array):
            return address._replace(at=kind._type_ if issubclass(kind, ctypes.Array) else kind)
        type = _HELD.get(kind, "ptr")
        value = self.emit(f"load {type}, ptr {address.name}", type, kind._type_)
        if kind is ctypes.c_uint64:
            return self.emit(f"zext i64 {value.name} to i128", "i128")
        return _Value(self.cast(value, "i64"), "i64") if type == "i32" else value

    def call(self, function: Any, given: list[_Value]) -> _Value:
        if type := {int: "i64", long: "i128", float: "double", bool: "i1"}.get(function):
            return _Value(self.cast(given[0], type), type)
        if function is abs:
            return self.call(max, [given[0], self.operate("sub", _ZERO, given[0])])
        if function in (min, max):
            test = self.compare("slt" if function is min else "sgt", *given).name
            type, a, b = self.alike(*given)
            return self.emit(f"select i1 {test}, {type} {a}, {type} {b}", type)
        if function is beyond:
            offset = self.cast(given[1], "i64")
            return self.emit(f"getelementptr i8, ptr {given[0].name}, i64 {offset}", "ptr")
        if hasattr(function, "_fields_"):
            return _Value(self.reserve(f"[{ctypes.sizeof(function)} x i8]"), "ptr", function)
        self.called.append(function)
        *takes, gives = _signature(function).values()
        listed = (f"{t.type} {self.cast(e, t.type)}" for t, e in zip(takes, given, strict=True))
        call = f"call {gives.type} @{self.name_of(function)}({', '.join(listed)})"
        if gives.type != "void":
            return self.emit(call, gives.type, gives.at)
        self.lines.append(call)
        return gives

    def operate(self, name: str, a: _Value, b: _Value) -> _Value:
        type, x, y = self.alike(a, b)
        return self.emit(f"{'f' * (type == 'double')}{name} {type} {x}, {y}", type)

    def compare(self, relation: str, a: _Value, b: _Value) -> _Value:
        type, x, y = self.alike(a, b)
        test = f"fcmp {_OF_FLOATS[relation]}" if type == "double" else f"icmp {relation}"
        return self.emit(f"{test} {type} {x}, {y}", "i1")

    def alike(self, a: _Value, b: _Value) -> tuple[str, str, str]:
        type = max(a.type, b.type, "i64", key=_RANKS.index)
        return type, self.cast(a, type), self.cast(b, type)

    def cast(self, value: _Value, type: str) -> str:
        if value.type == type:
            return value.name
        if type == "i1":
            return self.compare("ne", value, _constant(None) if value.type == "ptr" else _ZERO).name
        if "double" in (type, value.type):
            how = "fptosi" if type != "double" else "uitofp" if value.type == "i1" else "sitofp"
        elif _RANKS.index(type) < _RANKS.index(value.type):
            how = "trunc"
        else:
            how = "zext" if value.type == "i1" else "sext"
        return self.emit(f"{how} {value.type} {value.name} to {type}", type).name


def _constant(value: Any) -> _Value:
    if value is None:
        return _Value("null", "ptr")
    if isinstance(value, float):
        return _Value(float_literal(value), "double")
    type = "i1" if isinstance(value, bool) else "i64" if value.bit_length() < 64 else "i128"
    return _Value(str(int(value)), type)
