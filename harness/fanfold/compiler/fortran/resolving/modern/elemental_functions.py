"""The functions of single values that Fortran 90 added, or to which it gave more arguments."""

from .....runtime.fortran.types import CHARACTER, INTEGER
from ....problems import Flaw
from ....typed import nodes as t
from ....typed.folding import folded
from ....typed.nodes import Expression
from ..meanings import Array, Record
from ..operators import bracketed, complex_of, converted
from .index_arithmetic import ONE, ZERO, joined
from .rearranging import Rearranger


class ElementalFunctions(Rearranger):
    def _of_scalars(
        self, name: str, kind: int | None, x: Expression, *rest: Expression
    ) -> Expression:
        library, apply, type = self.library, self.apply, x.type
        if name == "MERGE":
            return self.merge(x, *rest)
        if isinstance(x, Record | Array):
            raise Flaw(f"{name} takes no derived type")
        whole = (
            self.sized("INTEGER", kind) if name[0] in "INFLSV" and name != "LOGICAL" else INTEGER
        )
        match name:
            case "INT":
                return bracketed(converted(x, whole))
            case "REAL" | "LOGICAL":
                return (
                    bracketed(converted(x, self.sized(name, kind)))
                    if kind or name != "REAL"
                    else library(name, x)
                )
            case "CMPLX":
                type = self.sized("COMPLEX", kind and 2 * kind)
                return complex_of([x, *rest], type) if rest else bracketed(converted(x, type))
            case "COMPLEX":
                return self.apply("(,)", x, *rest)
            case "HYPOT":
                return library("ABS", apply("(,)", x, *rest))
            case "AINT" | "ANINT":
                return converted(library(name, x), self.sized("REAL", kind or type.size))
            case "NINT":
                return converted(library("ANINT", x), whole)
            case "CHAR" | "ICHAR" | "LEN_TRIM":
                return library(name, x) if name == "CHAR" else converted(library(name, x), whole)
            case "ACHAR" | "IACHAR":
                if isinstance(x, t.Constant):
                    return (
                        t.string(chr(x.value % 256))
                        if name == "ACHAR"
                        else t.integer(ord(x.value[0]))
                    )
                if self.dialect.alphabet.code("A") != ord("A"):
                    raise Flaw(f"{name} is supported only where the alphabet is ASCII")
                return library(name.replace("ACHAR", "CHAR"), x)
            case "INDEX" | "SCAN" | "VERIFY":
                given = [t.string(name), _text(x), _text(rest[0]), (*rest, t.logical(False))[1]]
                return converted(t.Builtin("search", given, type=INTEGER), whole)
            case "ADJUSTL" | "ADJUSTR":
                return t.Builtin("adjust", [_text(x), t.logical(name == "ADJUSTR")], type=type)
            case "IS_IOSTAT_END" | "IS_IOSTAT_EOR":
                return t.compared(x, "==", t.integer(-1 if name.endswith("END") else -2))
            case "LOG_GAMMA":
                return library("LGAMMA", x)
        x = self._cheap(x)
        if name == "MODULO":
            p = self._cheap(rest[0])
            if (a := folded(x)) is not None and (b := folded(p)):
                return converted(t.integer(a % b), type)
            left = self._cheap(library("MOD", x, p))
            differs = apply(".NEQV.", apply(".LT.", x, ZERO), apply(".LT.", p, ZERO))
            size = apply(
                "+", left, self.merge(p, ZERO, joined("and", apply(".NE.", left, ZERO), differs))
            )
            return library("SIGN", size, p) if type.base == "REAL" else size
        if type.base != "REAL":
            raise Flaw(f"{name} takes a real number")
        if name in ("FLOOR", "CEILING"):
            is_cut = apply(".LT." if name == "FLOOR" else ".GT.", x, library("AINT", x))
            return converted(
                apply(
                    "-" if name == "FLOOR" else "+", converted(x, whole), converted(is_cut, INTEGER)
                ),
                whole,
            )
        if name in ("ISNAN", "IEEE_IS_NAN"):
            return t.compared(x, "!=", x)
        if name == "IEEE_IS_FINITE":
            return t.compared(library("ABS", x), "<=", library("HUGE", x))
        return self._of_the_model(name, x, *rest)

    def _cheap(self, value: Expression) -> Expression:
        """For using more than once."""
        return value if self.is_simple(value) else self.held(value)

    def _of_the_model(self, name: str, x: Expression, *rest: Expression) -> Expression:
        library, apply, type = self.library, self.apply, x.type

        def scaled(value: Expression, by: Expression) -> Expression:
            return t.Builtin("scale", [converted(value, type), converted(by, INTEGER)], type=type)

        def exponent(value: Expression) -> Expression:
            return t.Builtin("exponent", [value], type=INTEGER)

        def last_place(value: Expression) -> Expression:
            own = self.merge(exponent(value), library("MINEXPONENT", x), apply(".NE.", value, ZERO))
            return scaled(ONE, apply("-", library("MAX", own, library("MINEXPONENT", x)), digits))

        digits = library("DIGITS", x)
        match name:
            case "EXPONENT":
                return exponent(x)
            case "SCALE":
                return scaled(x, rest[0])
            case "FRACTION" | "SET_EXPONENT":
                return scaled(x, apply("-", rest[0] if rest else ZERO, exponent(x)))
            case "RRSPACING":
                return scaled(library("ABS", x), apply("-", digits, exponent(x)))
            case "SPACING":
                return library("MAX", last_place(x), library("TINY", x))
        # Below a power of the radix, the numbers lie closer together.
        up = self._cheap(apply(".GT.", rest[0], ZERO))
        moved = self.merge(apply("+", x, last_place(x)), apply("-", x, last_place(x)), up)
        step = library("MIN", last_place(x), last_place(moved))
        return self.merge(apply("+", x, step), apply("-", x, step), up)


def _text(value: Expression) -> Expression:
    return converted(value, CHARACTER * value.type.size)
