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
from ..operators import converted
from .array_functions import Given
from .elemental_functions import ElementalFunctions
from .index_arithmetic import ONE, ZERO, minus, over, plus, shape_of, size_of, times
from .keyword_arguments import matched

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
    **dict.fromkeys(("COMPLEX", "HYPOT"), "X Y"),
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
    **{"COMMAND_ARGUMENT_COUNT": "none", "STORAGE_SIZE": "A kind"},
    **{"REPEAT": "STRING NCOPIES", "TRANSFER": "SOURCE MOLD size"},
}
_TWO = t.integer(2)
_MOVING = ("RESHAPE", "TRANSPOSE", "SPREAD", "CSHIFT", "PACK")
LATER_FUNCTIONS = _ELEMENTAL | _OF_WHOLES
# gfortran's kinds but the x86's 10, with the decimal precision and range of each
_REAL_KINDS = {4: (6, 37), 8: (15, 307), 16: (33, 4931)}
_INTEGER_KINDS = {1: (2, 0), 2: (4, 0), 4: (9, 0), 8: (18, 0), 16: (38, 0)}


class LaterFunctions(ElementalFunctions):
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
            span, radix = (*rest, None, None)[:2]
            found = self._selected_kind(name, first or ZERO, span or ZERO)
            return self.merge(found, t.integer(-5), t.compared(radix or _TWO, "==", _TWO))
        assert first
        type = first.type
        if name in ("SIZE", "SHAPE", "LBOUND", "UBOUND"):
            return self.enquiry(name, first, rest[0] if rest else None)
        if name in ("ALLOCATED", "PRESENT"):
            return self._state(name, first.leaves[0] if isinstance(first, Record) else first)
        if isinstance(first, Record):
            if name not in _MOVING or any(isinstance(each, Record) for each in rest):
                raise Flaw(f"this {name} of a derived type is not supported")
            return self.moved(first, lambda places: self._of_wholes(name, places, *rest))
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
            "STORAGE_SIZE": lambda e: (
                times(self.length_of(e), t.integer(self.dialect.alphabet.bits))
                if type.base == "CHARACTER"
                else t.integer(self.dialect.bits_of(type))
            ),
            "NEW_LINE": lambda _: t.string("\n"),
            "REPEAT": self._repeat,
            "TRANSFER": self._transfer,
        }
        if name == "LEN" and type.base != "CHARACTER":
            return self.library(name, first)
        return rules.get(name, partial(self.reduction, name))(first, *rest)

    def _selected_kind(self, name: str, first: Expression, second: Expression) -> Expression:
        """The least that is enough; or a number below zero that says what is lacking."""
        wanted = [self.held(self.whole_constant(converted(e, INTEGER))) for e in (first, second)]
        kinds = _INTEGER_KINDS if "INT" in name else _REAL_KINDS

        def lacks(kind: int) -> list[Expression]:
            return [
                t.compared(a, ">", t.integer(b)) for a, b in zip(wanted, kinds[kind], strict=True)
            ]

        short, narrow = lacks(max(kinds))
        found = minus(self.merge(t.integer(-1), ZERO, short), self.merge(_TWO, ZERO, narrow))
        for kind in reversed(kinds):
            short, narrow = lacks(kind)
            found = self.merge(found, self.merge(found, t.integer(kind), narrow), short)
        return found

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


def _kind_of(type: Type) -> int:
    return (
        1 if type.base == "CHARACTER" else type.part.size if type.base == "COMPLEX" else type.size
    )
