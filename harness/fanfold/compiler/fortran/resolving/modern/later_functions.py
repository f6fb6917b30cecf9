"""The functions that Fortran 90 added, and the older ones to which it gave more arguments."""

from collections.abc import Callable, Sequence
from functools import partial

from .....runtime.fortran.types import CHARACTER, INTEGER, Type
from ....problems import Flaw
from ....typed import nodes as t
from ....typed.folding import folded
from ....typed.nodes import Expression, Reference
from ... import syntax as s
from ..meanings import Array, Record
from ..operators import bracketed, complex_of, converted
from .array_functions import ArrayFunctions, Given
from .index_arithmetic import ONE, ZERO, joined, minus, over, plus, shape_of, size_of, times

# The keywords of each function's arguments. Those in small letters may be left out.
_ELEMENTAL = {
    **dict.fromkeys(("INT", "NINT", "REAL", "AINT", "ANINT", "FLOOR", "CEILING"), "A kind"),
    **dict.fromkeys(("EXPONENT", "FRACTION", "SPACING", "RRSPACING", "ISNAN", "LOG_GAMMA"), "X"),
    **dict.fromkeys(("IEEE_IS_NAN", "IEEE_IS_FINITE"), "X"),
    **dict.fromkeys(("ADJUSTL", "ADJUSTR"), "STRING"),
    **dict.fromkeys(("IS_IOSTAT_END", "IS_IOSTAT_EOR"), "I"),
    **dict.fromkeys(("SCAN", "VERIFY"), "STRING SET back kind"),
    **dict.fromkeys(("SCALE", "SET_EXPONENT"), "X I"),
    **dict.fromkeys(("CHAR", "ACHAR"), "I kind"),
    **dict.fromkeys(("ICHAR", "IACHAR"), "C kind"),
    **{"CMPLX": "X y kind", "LOGICAL": "L kind", "MODULO": "A P", "NEAREST": "X S"},
    **{"INDEX": "STRING SUBSTRING back kind", "LEN_TRIM": "STRING kind"},
    "COMPLEX": "X Y",
    "MERGE": "TSOURCE FSOURCE MASK",
}
_OF_WHOLES = {
    **dict.fromkeys(("SIZE", "LBOUND", "UBOUND"), "ARRAY dim kind"),
    **dict.fromkeys(("SUM", "PRODUCT", "MAXVAL", "MINVAL"), "ARRAY dim mask"),
    **dict.fromkeys(("MAXLOC", "MINLOC"), "ARRAY dim mask kind back"),
    **{"ANY": "MASK dim", "ALL": "MASK dim", "COUNT": "MASK dim kind", "SHAPE": "SOURCE kind"},
    **{"FINDLOC": "ARRAY VALUE dim mask kind back", "NORM2": "X dim", "TRANSPOSE": "MATRIX"},
    **{"DOT_PRODUCT": "VECTOR_A VECTOR_B", "MATMUL": "MATRIX_A MATRIX_B"},
    **{"RESHAPE": "SOURCE SHAPE pad order", "SPREAD": "SOURCE DIM NCOPIES"},
    **{"CSHIFT": "ARRAY SHIFT dim", "EOSHIFT": "ARRAY SHIFT boundary dim"},
    **{"PACK": "ARRAY MASK vector", "UNPACK": "VECTOR MASK FIELD"},
    **{"ALLOCATED": "ARRAY", "PRESENT": "A", "KIND": "X", "BIT_SIZE": "I", "NEW_LINE": "A"},
    **{"SELECTED_REAL_KIND": "p r radix", "SELECTED_INT_KIND": "R", "LEN": "STRING kind"},
    "COMMAND_ARGUMENT_COUNT": "none",
    **{"REPEAT": "STRING NCOPIES", "TRANSFER": "SOURCE MOLD size"},
}
LATER_FUNCTIONS = _ELEMENTAL | _OF_WHOLES
# gfortran's kinds, with the decimal precision and range of each
_REAL_KINDS = {4: (6, 37), 8: (15, 307), 10: (18, 4931), 16: (33, 4931)}
_INTEGER_KINDS = {1: 2, 2: 4, 4: 9, 8: 18, 16: 38}


class LaterFunctions(ArrayFunctions):
    def later_function(self, name: str, arguments: Sequence[s.Expression]) -> Expression:
        words = LATER_FUNCTIONS[name].split()
        nodes = matched(name, [each.upper() for each in words], arguments)
        for word in (each for each in words if each.isupper() and each not in nodes):
            raise Flaw(f"{name} needs its argument {word}")
        with self.spreading():
            given = {word.lower(): self.resolve(each) for word, each in nodes.items()}
        kind = self.whole_number(given.pop("kind"), "a kind") if "kind" in given else None
        if name in _OF_WHOLES:
            found = self._of_wholes(name, *(given.get(e.lower()) for e in words if e != "kind"))
            return (
                self.elemental(lambda e: converted(e[0], self.sized("INTEGER", kind)), [found])
                if kind
                else found
            )
        scalar = partial(self._of_scalars, name, kind)
        return self.elemental(
            lambda e: scalar(*e),
            [self.spread(given[e.lower()]) for e in words if e.lower() in given],
        )

    def _of_wholes(self, name: str, first: Given, *rest: Given) -> Expression:
        if name == "COMMAND_ARGUMENT_COUNT":
            return ZERO
        if name.startswith("SELECTED"):
            wanted = [
                self.whole_number(each, "a precision") if each else 0 for each in (first, *rest)
            ]
            if "INT" in name:
                return t.integer(next((k for k, r in _INTEGER_KINDS.items() if r >= wanted[0]), -1))
            fitting = (k for k, (p, r) in _REAL_KINDS.items() if p >= wanted[0] and r >= wanted[1])
            return t.integer(next(fitting, -(wanted[0] > 33) - 2 * (wanted[1] > 4931)))
        assert first
        type = first.type
        if name in ("SIZE", "SHAPE", "LBOUND", "UBOUND"):
            return self.enquiry(name, first, rest[0] if rest else None)
        if name in ("ALLOCATED", "PRESENT"):
            return self._state(name, first.leaves[0] if isinstance(first, Record) else first)
        if isinstance(first, Record):
            raise Flaw(f"{name} of a derived type is not supported")
        if name == "FINDLOC":
            return self.reduction(name, first, rest[1], rest[2], rest[3], rest[0])
        if name == "EOSHIFT":
            blank = {"CHARACTER": t.string(" "), "LOGICAL": t.logical(False)}.get(type.base, ZERO)
            return self.shifted(first, rest[0] or ZERO, rest[2], rest[1] or blank)
        rules: dict[str, Callable[..., Expression]] = {
            **{"NORM2": self.norm2, "TRANSPOSE": self.transpose, "DOT_PRODUCT": self.dot_product},
            **{"MATMUL": self.matmul, "RESHAPE": self.reshape, "SPREAD": self.copies},
            **{"PACK": self.pack, "UNPACK": self.unpack, "LEN": self.length_of},
            "CSHIFT": partial(self.shifted, boundary=None),
            "KIND": lambda _: t.integer(_kind_of(type)),
            "BIT_SIZE": lambda _: converted(t.integer(self.dialect.bits_of(type)), type),
            "NEW_LINE": lambda _: t.string("\n"),
            "REPEAT": self._repeat,
            "TRANSFER": self._transfer,
        }
        if name == "LEN" and type.base != "CHARACTER":
            return self.library(name, first)
        return rules.get(name, partial(self.reduction, name))(first, *rest)

    def _state(self, name: str, variable: Expression) -> Expression:
        if isinstance(variable, Reference):
            if name == "PRESENT" and variable.symbol in self.whole.flags:
                return t.reference(self.whole.flags[variable.symbol])
            if name == "ALLOCATED" and self.is_allocatable(variable):
                return self.is_allocated(variable.symbol)
        raise Flaw(f"{name} takes an {'OPTIONAL' if name == 'PRESENT' else 'ALLOCATABLE'} variable")

    def _repeat(self, text: Expression, copies: Expression) -> Expression:
        if text.type.base != "CHARACTER":
            raise Flaw("REPEAT takes a text")
        type = CHARACTER * (text.type.size * max(folded(copies) or 0, 0))
        return t.Builtin("repeat", [text, converted(copies, INTEGER)], type=type)

    def _transfer(self, source: Expression, mold: Expression, count: Given) -> Expression:
        if isinstance(mold, Record):
            raise Flaw("TRANSFER of a derived type is not supported")
        is_array = bool(count or shape_of(mold))
        if not (is_array or shape_of(source)) and source.type.size == mold.type.size >= 4:
            types = [t.Constant("type", each.type) for each in (source, mold)]
            return t.Builtin("recast", [source, *types], type=mold.type)
        source, size = self.copied(source), self.room_of
        room = times(size(source), size_of(shape_of(source)))
        shape = [count or over(minus(plus(room, size(mold)), ONE), size(mold))] * is_array
        result = self.temporary(mold.type, shape, size(mold))
        held = self.in_storage(source) if isinstance(source, Array) else source
        self.emit(t.Evaluate(t.Builtin("transfer", [t.Address(result, True), t.Address(held)])))
        return self.spread(result)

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


def _kind_of(type: Type) -> int:
    return (
        1 if type.base == "CHARACTER" else type.part.size if type.base == "COMPLEX" else type.size
    )


def matched(
    name: str, dummies: Sequence[str], arguments: Sequence[s.Expression]
) -> dict[str, s.Expression]:
    """The arguments by their dummies' names."""
    found: dict[str, s.Expression] = {}
    for n, each in enumerate(arguments):
        word = each.keyword if isinstance(each, s.Named) else dummies[n] if n < len(dummies) else ""
        if word not in dummies or word in found:
            raise Flaw(f"{name} has no further argument{f' called {word}' if word else ''}")
        found[word] = each.value if isinstance(each, s.Named) else each
    return found
