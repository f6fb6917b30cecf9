"""The period machines, compiled from the Python that defines them. Nothing is written twice.

Each operation or function is a helper that gives a result, and whether that is good. It is tried
on narrow integers first, and again on wider ones if they overflow.
"""

import operator
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ....machines import Machine, Number
from ....machines.kernel.number import Relation
from ....machines.kernel.word import chop
from ....machines.s360.hexadecimal import Hex
from ....machines.s360.s360_machines import S360Late
from ..emitting.ir_text import Text
from ..flat.memory_map import DOUBLE, SINGLE, TRUTH, WHOLE
from ..refusals import NoCode
from .host_library import wide_division
from .integer_code import IntegerCode, TooLong, Unknown, Unusual
from .interface import Arithmetic
from .python_paths import Frame, Record
from .python_values import Values, type_of
from .word_layouts import WordLayout

_SIGNS = {"+": "add", "-": "sub", "*": "mul", "/": "truediv"}
_RELATIONS = ("lt", "le", "eq", "ne", "gt", "ge")
_LONGEST_OPERATOR, _LONGEST_FUNCTION = 12_000, 4_000  # in instructions of LLVM's


# What the general methods do for these machines, without going through fractions


def _convert(cls: Any, value: Any) -> Any:
    if type(value) is cls:
        return value
    return cls.from_int(value) if type(value) is int else cls.from_number(value)


def _from_int(cls: Any, value: int) -> Any:
    assert value.bit_length() <= cls.bits
    return cls._store(value, 0)


def _from_number(cls: Any, value: Any) -> Any:
    return cls._store(value.man, value.exp)


def _int(self: Any) -> int:
    return chop(self.man, -self.exp) if self.man else 0


def _differs(a: Number, b: Number) -> bool:
    return not a == b  # noqa: SIM201


def _whole_part(x: Number) -> int:
    n = int(x)
    assert -(2**31) < n < 2**31
    return n


def _first_word(x: Number) -> int:
    return x.machine.to_words(x)[0]


class _Helper(NamedTuple):
    name: str
    takes: tuple[int, ...]  # tags
    gives: int


class MachineWords(Arithmetic):
    def __init__(self, machine: Machine) -> None:
        super().__init__(machine)
        self.has_words = machine.word_bits == 32
        self.layouts = {tag: WordLayout(kind) for tag, kind in self.kinds.items()}
        self.types = {WHOLE: "i64", TRUTH: "i1"} | {t: e.type for t, e in self.layouts.items()}
        self.cell_words = max(each.width for each in self.layouts.values()) // 64
        self._modules: dict[_Helper, str] = {}  # empty if none of its paths is compiled

    def packed(self, number: Number) -> int | None:
        return self.layouts[SINGLE if type(number) is self.machine.Single else DOUBLE].packed(
            number
        )

    def unpacked(self, tag: int, bits: int) -> Number:
        return self.layouts[tag].unpacked(bits)

    def literal(self, tag: int, bits: int) -> str:
        return str(bits)

    def library(self) -> list[str]:
        return list(filter(None, self._modules.values()))

    # Operations

    def operate(self, text: Text, tag: int, sign: str, a: str, b: str) -> str:
        return self._call(text, self.operator(_SIGNS[sign], tag), a, b)

    def compare(self, text: Text, tag: int, relation: Relation, a: str, b: str) -> str:
        return self._call(text, self.operator(relation.__name__, tag), a, b)

    def negated(self, text: Text, tag: int, x: str) -> str:
        return self._call(text, self._helper("neg", [tag], tag, self.kinds[tag].__neg__), x)

    def size(self, text: Text, tag: int, x: str) -> str:
        return self._call(text, self._helper("abs", [tag], tag, abs), x)

    def resized(self, text: Text, tag: int, x: str) -> str:
        other = SINGLE if tag == DOUBLE else DOUBLE
        return self._call(text, self._helper("resized", [other], tag, self.kinds[tag].convert), x)

    def from_integer(self, text: Text, tag: int, n: str) -> str:
        return self._call(text, self._helper("float", [WHOLE], tag, self.kinds[tag].from_int), n)

    def to_integer(self, text: Text, tag: int, x: str) -> str:
        return self._call(text, self._helper("fix", [tag], WHOLE, _whole_part), x)

    def function(self, text: Text, tag: int, name: str, *arguments: str) -> str:
        function = operator.pow if name == "power" else getattr(self.machine, name)
        return self._call(
            text, self._helper(name, [tag] * len(arguments), tag, function), *arguments
        )

    def first_word(self, text: Text, tag: int, x: str) -> str:
        return self.compiled_call(text, [tag], WHOLE, [x], _first_word, "word")

    def power(self, text: Text, tag: int, x: str, n: int) -> str:
        return self._call(text, self._helper(f"power{n}", [tag], tag, operator.pow, n), x)

    def squares_for_powers(self, tag: int) -> bool:
        return type(self.machine).integer_power in (Machine.integer_power, S360Late.integer_power)

    def operator(self, name: str, tag: int) -> _Helper:
        gives = TRUTH if name in _RELATIONS else tag
        function = getattr(self.kinds[tag], f"__{name}__")
        return self._helper(
            name, [tag, tag], gives, _differs if function is object.__ne__ else function
        )

    def compiled_call(
        self,
        text: Text,
        takes: list[int],
        gives: int,
        given: list[str],
        function: Any,
        name: str,
        *more: Any,
    ) -> str:
        """Of any function in integer code. `more` are further arguments, which are constant."""
        return self._call(text, self._helper(name, takes, gives, function, *more), *given)

    # Helpers

    def _call(self, text: Text, helper: _Helper, *arguments: str) -> str:
        if not self.declare(helper, self.helpers):
            raise NoCode
        result, is_good = self.called(text.value, helper, arguments)
        text.require(is_good)
        return result

    def called(
        self, write: Callable[[str], str], helper: _Helper, arguments: Sequence[str]
    ) -> tuple[str, str]:
        """The result, and whether it is good."""
        pair = f"{{{self.types[helper.gives]}, i1}}"
        given = ", ".join(
            f"{self.types[t]} {e}" for t, e in zip(helper.takes, arguments, strict=True)
        )
        both = write(f"call {pair} @{helper.name}({given})")
        return write(f"extractvalue {pair} {both}, 0"), write(f"extractvalue {pair} {both}, 1")

    def _heading(self, helper: _Helper, name: str) -> str:
        parameters = ", ".join(f"{self.types[tag]} %x{n}" for n, tag in enumerate(helper.takes))
        return f"{{{self.types[helper.gives]}, i1}} @{name}({parameters}) nounwind"

    def _helper(
        self, name: str, takes: list[int], gives: int, function: Any, *more: int
    ) -> _Helper:
        helper = _Helper(f"{name}.{takes[0]}.{gives}", tuple(takes), gives)
        if helper not in self._modules:
            self._modules[helper] = ""  # while it is made, so that it is written in line
            parts, wider = dict[str, str](), ""
            most = _LONGEST_OPERATOR if name in _SIGNS.values() else _LONGEST_FUNCTION
            for width in reversed(self._widths(name, takes)):
                code = IntegerCode(width, parts, wide_division() is not None, most)
                with suppress(Unusual, TooLong):
                    wider = self._define(helper, code, wider, function, more)
            if wider:
                entry = (
                    f"define {self._heading(helper, helper.name)} {{",
                    self._instead(helper, wider),
                )
                self._modules[helper] = "\n".join([*parts.values(), *entry, "}"])
        return helper

    def _widths(self, name: str, takes: list[int]) -> tuple[int, ...]:
        if name in ("add", "sub", *_RELATIONS):  # a term may be shifted far, unless it is cut first
            return (64,) if issubclass(self.machine.Single, Hex) else (64, 128, 384)
        is_long = takes[0] in self.kinds and self.kinds[takes[0]].format.bits >= 60
        return (128, 256) if is_long and name in ("mul", "truediv") else (64, 128)

    def declare(self, helper: _Helper, parts: dict[str, str]) -> bool:
        """Among the parts of a module, if it has any code."""
        if self._modules[helper]:
            parts[helper.name] = f"declare {self._heading(helper, helper.name)}"
        return bool(self._modules[helper])

    def _instead(self, helper: _Helper, other: str) -> str:
        """Lines that give what another function does; or failure, if there is none."""
        pair = f"{{{self.types[helper.gives]}, i1}}"
        if not other:
            return f"ret {pair} zeroinitializer"
        given = ", ".join(f"{self.types[tag]} %x{n}" for n, tag in enumerate(helper.takes))
        return f"%other = tail call {pair} @{other}({given})\nret {pair} %other"

    def _define(
        self, helper: _Helper, code: IntegerCode, wider: str, function: Any, more: Any
    ) -> str:
        values, width = _OfMachine(code, self), code.width
        arguments = [values.opened(tag, f"%x{n}") for n, tag in enumerate(helper.takes)]
        result = values.closed(helper.gives, values.call(function, [*arguments, *more]))
        type, name = self.types[helper.gives], f"{helper.name}.on{width}"
        pair = code.value(f"insertvalue {{{type}, i1}} {{{type} 0, i1 true}}, {type} {result}, 0")
        code.end(f"ret {{{type}, i1}} {pair}")
        heading = f"define internal {self._heading(helper, name)} {'noinline' * (width > 64)} {{"
        lines = [heading, *code.lines(), "fail:", self._instead(helper, wider), "}"]
        code.helpers[name] = "\n".join(lines)
        return name


class _OfMachine(Values):
    """An operator on two numbers of one precision is a call of its helper."""

    def __init__(self, code: IntegerCode, words: MachineWords) -> None:
        super().__init__(code, words.layouts[SINGLE].names)
        self._words, self._tags = words, {kind: tag for tag, kind in words.kinds.items()}
        self.frames.append(Frame(_convert, {}, None))  # type: ignore[arg-type]
        general = {name: getattr(each, "__func__", each) for name, each in vars(Number).items()}
        self.substitutes = {
            general["convert"]: _convert,
            general["from_int"]: _from_int,
            general["from_number"]: _from_number,
            general["__int__"]: _int,
        }

    def on_numbers(self, name: str, a: Any, b: Any) -> Any:
        tag = self._tags.get(type_of(a))
        if tag and type_of(b) is type_of(a) and name in (*_SIGNS.values(), *_RELATIONS):
            helper = self._words.operator(name, tag)
            if self._words.declare(helper, self.code.helpers):
                operands = [self.closed(tag, each) for each in (a, b)]
                result, is_good = self._words.called(self.code.value, helper, operands)
                self.code.require(is_good)
                return self.opened(helper.gives, result)
        return super().on_numbers(name, a, b)

    def opened(self, tag: int, name: str) -> Any:
        if tag in (WHOLE, TRUTH):
            is_bool = tag == TRUTH
            return Unknown(
                name if is_bool else self.code.resized(name, 64, self.code.width), is_bool
            )
        return self._words.layouts[tag].opened(self.code, name)

    def closed(self, tag: int, value: Any) -> str:
        code = self.code
        if tag == TRUTH:
            return code.truth(self.truth(value))
        if tag == WHOLE:
            return code.resized(code.wide(value), code.width, 64)
        if not isinstance(value := self.record(value), Record):
            raise Unusual
        return self._words.layouts[tag].closed(code, value)
