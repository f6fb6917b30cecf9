"""An ordinary machine's operations, on the bits that its own native arithmetic keeps in a cell."""

import operator
from collections.abc import Callable
from ctypes import Structure
from functools import partial
from typing import Any

from ....machines import Machine, Number
from ....machines.kernel.declared import Declared
from ....machines.modern.multiple_number import Multiple
from ....machines.s360.hexadecimal import Hex
from ..arithmetic.host_floats import HostFloats
from ..arithmetic.interface import Arithmetic
from ..arithmetic.machine_words import MachineWords
from ..arithmetic.native_machines import arithmetic_of
from ..emitting.ir_text import Text, Whole
from ..emitting.traced_numbers import Traced, TracingMachine
from ..flat.memory_map import DOUBLE, SINGLE, WHOLE
from ..refusals import NoCode, Refused
from . import record_pool as p
from .kernel_language import Address, external, laid_out, long
from .record_memory import Kernels
from .record_pool import UNDECIDED, Site, case_of
from .wide_kernels import Spacious, Wide, length, set_integer, shift, trailing_zeros, window

_SPLIT, _JOIN = 30, 31  # further operations: a number to its `_Parts`, and back
_LOW_BITS = 62
_OPERATORS: dict[int, Callable[..., Any]] = {
    **{p.ADD: operator.add, p.SUBTRACT: operator.sub, p.MULTIPLY: operator.mul},
    **{p.DIVIDE: operator.truediv},
}


@laid_out
class Word(Structure):
    low: int
    high: int


@laid_out
class _Parts(Structure):
    """The value `(high * 2**62 + low) * 2**exp`."""

    low: int
    high: int
    exp: int


@external
def on_words(case: int, out: Address, a: Address, b: Address, n: int) -> bool:
    raise NotImplementedError


def word_result(site: Site, out: Word, a: Word, b: Word, n: int) -> bool:
    out.low, out.high = 0, 0
    return on_words(case_of(site.operation, site.tag, site.detail), out, a, b, n)


def word_decision(site: Site, a: Word, b: Word) -> int:
    answer = Word()
    return answer.low if word_result(site, answer, a, b, 0) else UNDECIDED


def widened(out: Wide, tag: int, x: Word) -> bool:
    """Exactly, and with an odd mantissa."""
    parts, whole = _Parts(), Spacious()
    if not on_words(case_of(_SPLIT, tag, 0), parts, x, x, 0):
        return False
    man = (long(parts.high) << _LOW_BITS) + parts.low
    if not man:
        set_integer(out, 0)
        return True
    whole.limbs[0], whole.limbs[1] = abs(man), abs(man) >> 64
    whole.size, whole.exp, whole.negative = 2 if whole.limbs[1] else 1, parts.exp, man < 0
    shift(out, whole, whole.exp + trailing_zeros(whole))
    return True


def narrowed(out: Word, tag: int, x: Wide, bits: int) -> bool:
    """As the machine stores a result of so many bits. A few more bits stand for the rest."""
    parts, dropped = _Parts(), max(length(x) - bits - 4, 0)
    man = (long(window(x, dropped + 64)) << 64) | (long(window(x, dropped)) & _MASK)
    man |= trailing_zeros(x) < dropped
    man = -man if x.negative else man
    parts.low, parts.high, parts.exp = man & _LOW, man >> _LOW_BITS, x.exp + dropped
    out.low, out.high = 0, 0
    return on_words(case_of(_JOIN, tag, 0), out, parts, parts, 0)


_MASK, _LOW = (1 << 64) - 1, (1 << _LOW_BITS) - 1


# For `MachineWords` to compile


def _part(x: Any, which: int) -> int:
    man = x.man
    return int(man & _LOW if which == 0 else man >> _LOW_BITS if which == 1 else x.exp)


def _hex_part(x: Hex, which: int) -> int:
    man = -x.man if x.negative else x.man
    return (
        man & _LOW if which == 0 else man >> _LOW_BITS if which == 1 else 4 * x.char - 256 - x.bits
    )


def _joined(low: int, high: int, exp: int, kind: Any) -> Any:
    man = (high << _LOW_BITS) + low
    return kind.from_mpf((man < 0, abs(man), exp, 0))


class WordKernels(Kernels):
    """Some kernels, with `on_words` for each operation that the program has."""

    def __init__(self, real: Machine, module: str) -> None:
        super().__init__(module)
        self.real: Arithmetic = arithmetic_of(real)
        is_known = issubclass(real.Single, Hex | Declared | Multiple) and isinstance(
            self.real, MachineWords
        )
        if not (is_known or isinstance(self.real, HostFloats)):
            raise Refused(f"it cannot watch the arithmetic of {real.name}")
        self._machine = TracingMachine(self.real)
        self._cases: dict[int, list[str]] = {}
        for tag in (SINGLE, DOUBLE):
            self._add(_SPLIT, tag, 0)
            self._add(_JOIN, tag, 0)

    def tag_in_real(self, tag: int) -> int:
        """A study has two precisions even where the machine has one."""
        return tag if tag in self.real.kinds else SINGLE

    def word_of(self, tag: int, number: Number) -> bytes | None:
        is_own = type(number) is self.real.kinds[self.tag_in_real(tag)]
        bits = self.real.packed(number) if is_own else None
        return None if bits is None else bits.to_bytes(16, "little", signed=True)

    def number_of(self, tag: int, record: bytes) -> Number:
        """Of one that starts with a `Word`."""
        bits = int.from_bytes(record[: 8 * self.real.cell_words], "little", signed=True)
        return self.real.unpacked(self.tag_in_real(tag), bits)

    def takes(self, operation: int, tag: int, detail: int) -> bool:
        return operation == p.READ or self._add(operation, tag, detail)

    def modules(self) -> list[str]:
        cases = dict(sorted(each for each in self._cases.items() if each[1]))
        lines = [
            "define i1 @on_words(i64 %case, ptr %out, ptr %a, ptr %b, i64 %n) nounwind {",
            f"switch i64 %case, label %none [{' '.join(f'i64 {n}, label %c{n}' for n in cases)}]",
            *(line for n, lines in cases.items() for line in (f"c{n}:", *lines)),
            *("none:", "ret i1 false", "}"),
            *self.real.helpers.values(),
        ]
        return [*super().modules(), "\n".join(lines), *self.real.library()]

    def _add(self, operation: int, tag: int, detail: int) -> bool:
        if (case := case_of(operation, tag, detail)) not in self._cases:
            text = self._machine.text = Text(f"v{len(self._cases)}")
            try:
                for n, (type, name) in enumerate(self._results(text, operation, tag, detail)):
                    text.stores.append(
                        f"store {type} {name}, ptr {_field(text, '%out', n)}, align 8"
                    )
                verdict = text.verdict()
                self._cases[case] = [*text.work, *text.stores, f"ret i1 {verdict}"]
            except NoCode:
                self._cases[case] = []
        return bool(self._cases[case])

    def _results(self, text: Text, operation: int, tag: int, detail: int) -> list[tuple[str, str]]:
        """The type and the name of each."""
        m, real = self._machine, self.real
        kind, other = (m.Single, m.Double) if tag == SINGLE else (m.Double, m.Single)
        source = other if operation in (p.CONVERT, p.WIDEN) else kind

        def operand(name: str) -> Traced:
            return source(text.value(f"load {real.types[source.tag]}, ptr {name}, align 8"))

        if operation == _SPLIT:
            return [("i64", each) for each in self._split(text, operand("%a"))]
        if operation == p.FIX:
            return [("i64", operand("%a").whole().name)]
        if operation in (p.COMPARE, p.IS_NONZERO):
            truth = operand("%a").holds(getattr(operator, p.RELATIONS[detail]), operand("%b"))
            return [("i64", text.value(f"zext i1 {truth.name} to i64"))]
        if operation == _JOIN:
            x = kind(self._join(text, kind.tag))
        elif operation == p.FLOAT:
            x = kind.convert(Whole("%n"))
        elif operation in _OPERATORS:
            x = _OPERATORS[operation](operand("%a"), operand("%b"))
        elif operation == p.POWER:
            x = m.traced(pow, operand("%a"), detail)
        elif operation == p.FUNCTION:
            name = p.FUNCTIONS[detail]
            x = m.evaluate(name, *map(operand, ["%a", "%b"][: 1 + (detail >= p.FIRST_OF_TWO)]))  # type: ignore[assignment]
        else:
            unary: Any = {p.NEGATE: operator.neg, p.ABS: abs}.get(operation, kind.convert)
            x = unary(operand("%a"))
        return [(real.types[kind.tag], x.name)]

    def _split(self, text: Text, x: Traced) -> list[str]:
        real, value = self.real, text.value
        if isinstance(real, MachineWords):
            part = _hex_part if issubclass(real.kinds[x.tag], Hex) else _part
            call = partial(real.compiled_call, text, [x.tag], WHOLE, [x.name], part)
            return [call(f"part{n}", n) for n in range(3)]
        double = (
            x.name if real.types[x.tag] == "double" else value(f"fpext float {x.name} to double")
        )
        bits = value(f"bitcast double {double} to i64")
        char = value(f"and i64 {value(f'lshr i64 {bits}, 52')}, 2047")
        hidden = text.select(is_normal := value(f"icmp ne i64 {char}, 0"), "i64", 1 << 52, 0)
        size = value(f"or i64 {value(f'and i64 {bits}, {(1 << 52) - 1}')}, {hidden}")
        man = text.select(
            value(f"icmp slt i64 {bits}, 0"), "i64", value(f"sub i64 0, {size}"), size
        )
        return [man, "0", value(f"sub i64 {text.select(is_normal, 'i64', char, 1)}, 1075")]

    def _join(self, text: Text, tag: int) -> str:
        real, value = self.real, text.value
        low, high, exp = (value(f"load i64, ptr {_field(text, '%a', n)}") for n in range(3))
        if isinstance(real, MachineWords):
            given = [low, high, exp]
            return real.compiled_call(
                text, [WHOLE] * 3, tag, given, _joined, "join", real.kinds[tag]
            )
        type, man = real.types[tag], value(f"or i64 {value(f'shl i64 {high}, {_LOW_BITS}')}, {low}")
        # With an exponent so well within range, scaling does not round again.
        most, bias, place, word = (90, 127, 23, 32) if type == "float" else (960, 1023, 52, 64)
        text.require(value(f"icmp ule i64 {value(f'add i64 {exp}, {most}')}, {2 * most}"))
        scale = value(f"shl i64 {value(f'add i64 {exp}, {bias}')}, {place}")
        scale = scale if word == 64 else value(f"trunc i64 {scale} to i32")
        factors = value(f"sitofp i64 {man} to {type}"), value(f"bitcast i{word} {scale} to {type}")
        return value(f"fmul {type} {', '.join(factors)}")


def _field(text: Text, start: str, n: int) -> str:
    return text.value(f"getelementptr i64, ptr {start}, i64 {n}")
