"""A period machine's number as one integer: its Python fields, side by side."""

from typing import Any, NamedTuple

from ....machines import Number
from ....machines.kernel.declared import Declared
from ....machines.s360.hexadecimal import Hex
from .integer_code import IntegerCode, Unknown, Unusual
from .python_paths import Record


class _Field(NamedTuple):
    name: str
    lowest: int  # bit
    width: int  # 1 for a bool
    is_signed: bool = False


class WordLayout:
    def __init__(self, kind: Any) -> None:
        self.kind, bits = kind, kind.bits
        if issubclass(kind, Hex):  # the System/360's own word
            self._fields = [
                _Field("negative", bits + 7, 1),
                _Field("char", bits, 7),
                _Field("man", 0, bits),
            ]
        else:  # a mantissa may be rounded up to one bit more, and has a sign
            self._fields = [_Field("man", 16, bits + 2, True), _Field("exp", 0, 16, True)]
        self.names = [each.name for each in self._fields]  # in the order of its constructor
        self.width = 64 if sum(each.width for each in self._fields) <= 64 else 128
        self.type = f"i{self.width}"

    def packed(self, number: Number) -> int | None:
        """None for words that were laid over it, an infinity, and a value out of range."""
        if isinstance(number, Declared):
            is_in_range = not number.man or number.exp + number.bits in number.exponents
            if hasattr(number, "_laid_out") or not is_in_range:
                return None
        bits = 0
        for name, lowest, width, is_signed in self._fields:
            value = getattr(number, name)
            if not isinstance(value, int) or (value + (is_signed << (width - 1))) >> width:
                return None
            bits |= (value % (1 << width)) << lowest
        return bits - (bits >> (self.width - 1) << self.width)

    def unpacked(self, bits: int) -> Number:
        number: Number = object.__new__(self.kind)
        for name, lowest, width, is_signed in self._fields:
            value = (bits >> lowest) & ((1 << width) - 1)
            if is_signed:
                value -= value >> (width - 1) << width
            setattr(number, name, bool(value) if width == 1 else value)
        return number

    def opened(self, code: IntegerCode, word: str) -> Record:
        fields = {}
        for name, lowest, width, is_signed in self._fields:
            if width + (not is_signed) > code.width:
                raise Unusual
            value = code.resized(
                code.value(f"lshr {self.type} {word}, {lowest}"), self.width, width
            )
            if width > 1:
                value = code.resized(value, width, code.width, "sext" if is_signed else "zext")
            fields[name] = Unknown(value, width == 1)
        return Record(self.kind, fields)

    def closed(self, code: IntegerCode, number: Record) -> str:
        if number.kind is not self.kind or len(number.fields) != len(self._fields):
            raise Unusual
        word = "0"
        for name, lowest, width, is_signed in self._fields:
            if width + (not is_signed) > code.width:
                raise Unusual
            value = code.wide(number.fields[name])
            cut = code.resized(value, code.width, width)
            back = code.resized(cut, width, code.width, "sext" if is_signed else "zext")
            code.require(code.value(f"icmp eq {code.type} {back}, {value}"))
            placed = code.value(
                f"shl {self.type} {code.resized(cut, width, self.width, 'zext')}, {lowest}"
            )
            word = code.value(f"or {self.type} {word}, {placed}")
        return word
