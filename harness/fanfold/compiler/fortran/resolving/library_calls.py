"""Calls of the language's own functions and the vendors', as operations of the run time."""

from functools import reduce

from ....common.wording import counted
from ....runtime.fortran.dialects import Dialect
from ....runtime.fortran.types import CHARACTER, DOUBLE, INTEGER, LOGICAL, REAL, Type
from ...problems import Flaw
from ...typed import nodes as t
from ...typed.nodes import Builtin, Expression
from ...typed.program import Symbol
from ..intrinsics import ENQUIRIES, INTRINSICS, VENDOR_FUNCTIONS, Intrinsic
from .operators import bracketed, complex_of, converted, operation, trimmed, widest

_OF_COMPLEX = {"sqrt", "exp", "log", "sin", "cos", "abs", "conjugate", "imag"}
_OF_INTEGERS = {"abs", "mod", "sign", "dim", "max", "min"}
_OF_TRUTHS = {"AND": ".AND.", "OR": ".OR.", "XOR": ".NEQV."}
_LEXICAL = {"lge": ">=", "lgt": ">", "lle": "<=", "llt": "<"}


def vendor_call(name: str, values: list[Expression], dialect: Dialect) -> Expression:
    _check_count(name, known := VENDOR_FUNCTIONS[name], values)
    function = known.function or name.lower()
    if dialect.name == "gfortran" and name in _OF_TRUTHS and values[0].type.base == "LOGICAL":
        return reduce(lambda a, b: operation(_OF_TRUTHS[name], [a, b], dialect), values)
    if function in ("loc", "ran"):
        values = [t.Address(each, changes=True) for each in values]
    elif (
        known.takes == t.BITS
        and (type := values[0].type).base == "INTEGER"
        and (max(type.size, dialect.least_integer) != 4)
    ):
        given = [t.string(function), t.integer(type.size), *values]
        return Builtin("vendor.sized", given, type=known.gives if known.gives == LOGICAL else type)
    elif known.takes:
        values = [converted(each, known.takes) for each in values]
    return Builtin(f"vendor.{function}", values, type=known.gives or REAL)


def intrinsic_call(symbol: Symbol, values: list[Expression], dialect: Dialect) -> Expression:
    _check_count(name := symbol.name, known := INTRINSICS[name], values)
    function, gives = known.function, known.gives and dialect.narrowed(known.gives)
    if name in ENQUIRIES:
        return _enquiry(function, values[0].type, dialect)
    if known.takes == CHARACTER:
        return _of_text(function, [converted(each, CHARACTER * each.type.size) for each in values])
    if function in ("max", "min") and all(each.type.base == "CHARACTER" for each in values):
        raise Flaw(f"{name} of texts is not supported")
    type = widest([each.type for each in values], name, dialect.least_integer)
    if gives and function == "convert":
        result = converted(
            values[0], type.part if (name, type.base) == ("REAL", "COMPLEX") else gives
        )
        return bracketed(result) if isinstance(result, t.Reference) else result
    if gives and function == "complex":
        return complex_of(values, gives) if values[1:] else bracketed(converted(values[0], gives))
    if function == "dprod" or (known.takes == DOUBLE and type.base != "COMPLEX"):
        type = dialect.narrowed(DOUBLE)
    elif function in ("conjugate", "imag") and type.base != "COMPLEX":
        raise Flaw(f"{name} takes a complex number")
    elif function == "char":
        type = INTEGER
    elif type.base == "INTEGER" and function not in _OF_INTEGERS:
        type = REAL
    if type.base == "COMPLEX" and function not in _OF_COMPLEX:
        raise Flaw(f"{name} of a complex number is not supported")
    values = [converted(each, type) for each in values]
    if function in ("max", "min"):
        return converted(Builtin(function, values, type=type), gives or type)
    if function == "dprod" or (function == "mod" and type.base == "INTEGER"):
        return t.Operation("*" if function == "dprod" else "mod", values, type=type)
    is_part = type.base == "COMPLEX" and function in ("abs", "imag")
    result = Builtin(function, values, type=gives or (type.part if is_part else type))
    if type.base == "INTEGER" and function != "char":
        return bracketed(result)  # an operation, since the size of the least integer overflows
    is_cut = name in dialect.undeclared_singles and not symbol.is_typed
    return converted(result, REAL) if is_cut else result


def _of_text(function: str, texts: list[Expression]) -> Expression:
    if function == "len" and texts[0].type.size:
        return t.integer(texts[0].type.size)
    if function == "trim":
        return trimmed(texts[0])
    if function == "len_trim":
        return Builtin("len", [trimmed(texts[0])], type=INTEGER)
    if function in _LEXICAL:
        order = Builtin("compare", texts, [("ascii", t.logical(True))], type=INTEGER)
        return t.compared(order, _LEXICAL[function], t.integer(0))
    if function == "index":
        return t.Operation("+", [Builtin("find", texts, type=INTEGER), t.integer(1)], type=INTEGER)
    return Builtin(function, texts, type=INTEGER)


def _enquiry(function: str, type: Type, dialect: Dialect) -> Expression:
    """About a type. The dialect answers for an integer, and the machine for a real."""
    if type.base == "INTEGER" and function in ("huge", "radix", "digits", "range"):
        largest = (1 << (bits := dialect.bits_of(type) - 1)) - 1
        if function == "huge":
            return t.Constant("integer", largest, type=type)
        return t.integer({"radix": 2, "digits": bits, "range": len(str(largest)) - 1}[function])
    if type.base == "COMPLEX" and function in ("precision", "range"):
        type = type.part
    if type.base != "REAL":
        raise Flaw(f"{function.upper()} takes a real number")
    one = converted(t.integer(1), type)
    if function == "epsilon":
        return Builtin(function, [one], type=type)
    gives = type if function in ("huge", "tiny") else INTEGER
    return Builtin("model", [t.string(function), one], type=gives)


def _check_count(name: str, known: Intrinsic, arguments: list[Expression]) -> None:
    if not known.least <= len(arguments) <= known.most:
        more = " or more" if known.most > known.least + 1 else ""
        raise Flaw(f"{name} takes {counted(known.least, 'argument')}{more}, not {len(arguments)}")
