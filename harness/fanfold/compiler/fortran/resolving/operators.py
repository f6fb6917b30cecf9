"""FORTRAN's operators as typed ones: the types in which operands meet, and each conversion."""

from ....runtime.fortran.dialects import Dialect
from ....runtime.fortran.types import CHARACTER, COMPLEX, INTEGER, LOGICAL, QUAD, REAL, Type
from ...problems import Flaw
from ...typed import nodes as t
from ...typed.folding import folded
from ...typed.nodes import BITS, HOLLERITH, Convert, Expression
from ...typed.traversal import calls_in

_NUMERIC = ("INTEGER", "REAL", "COMPLEX")
_RELATIONS = {".EQ.": "==", ".NE.": "!=", ".LT.": "<", ".LE.": "<=", ".GT.": ">", ".GE.": ">="}
# On logical values; on those, if both must be worked out; and the run time's, on words.
_CONNECTIVES = {
    ".AND.": ("and", "&", "iand"),
    ".OR.": ("or", "|", "ior"),
    ".NEQV.": ("!=", "^", "ieor"),
    ".EQV.": ("==", "", "eqv"),
    ".NOT.": ("not", "", "compl"),
}
OPERATORS = {*_RELATIONS, *_CONNECTIVES, "+", "-", "*", "/", "**", "//", "()", "(,)"}
_SAME_EITHER_WAY = (0, 1, 2, 3, 4, 5, 8, 9, 16, 17, 32, 33)  # exponents, from the top bit or not


def _is_text(value: Expression) -> bool:
    return isinstance(value, t.Constant) and value.kind in ("string", "hollerith")


def converted(value: Expression, type: Type) -> Expression:
    """The value as an assignment would store it."""
    old = value.type
    if old == type:
        return value
    if _is_text(value):
        if type.base == "CHARACTER" and isinstance(value, t.Constant):
            text = value.value.ljust(type.size)[: type.size or None]
            return t.string(text)
    elif ((old.base == "CHARACTER") != (type.base == "CHARACTER") and old != BITS) or (
        "LOGICAL" in (old.base, type.base) and "COMPLEX" in (old.base, type.base)
    ):
        raise Flaw(f"{old.base} cannot be turned into {type.base}")
    return Convert(value, type=type)


def widest(types: list[Type], what: str, least_integer: int = 4) -> Type:
    """The type in which numbers of these types meet. Text and masks take the others' type."""
    if types.count(INTEGER) == len(types):
        return INTEGER
    for type in types:
        if type.base == "CHARACTER":
            raise Flaw(f"{what} takes numbers, and not CHARACTER")
    numbers = [type for type in types if type.base in _NUMERIC] or [INTEGER]
    base = max((type.base for type in numbers), key=_NUMERIC.index)
    if base == "INTEGER":
        return INTEGER * max(
            4 if BITS in types else least_integer, *(each.size for each in numbers)
        )
    part = max(t.size // (2 if t.base == "COMPLEX" else 1) for t in numbers if t.base != "INTEGER")
    if base == "COMPLEX" and part == QUAD.size:
        raise Flaw("COMPLEX*32 is not supported")
    return REAL * part if base == "REAL" else COMPLEX * (2 * part)


def operation(operator: str, operands: list[Expression], dialect: Dialect) -> Expression:
    types = [each.type for each in operands]
    if operator in ("+", "-", "*", "/") and types[0].base == "REAL" and types[0] == types[-1]:
        return t.Operation(operator, operands, type=types[0])
    if operator == "()":
        return bracketed(operands[0])
    if operator == "(,)":
        return complex_of(operands, widest([COMPLEX, *(e for e in types if e.base == "REAL")], ""))
    if operator == "//":
        texts = [converted(each, CHARACTER * each.type.size) for each in operands]
        sizes = [each.type.size for each in texts]
        return t.Operation("+", texts, type=CHARACTER * (sum(sizes) * all(sizes)))
    if operator in _RELATIONS:
        return _relation(operator, operands)
    if operator in _CONNECTIVES:
        return _connective(operator, operands, dialect)
    type = widest(
        [HOLLERITH if _is_text(each) else each.type for each in operands],
        operator,
        dialect.least_integer,
    )
    if operator == "**" and types[1].base == "INTEGER":
        type = type if types[0].base == "INTEGER" else widest(types[:1], operator)
        return _power(_beside(operands[0], type), operands[1], type, dialect)
    if operator == "**":
        return t.Operation(operator, [converted(each, type) for each in operands], type=type)
    return t.Operation(operator, [_beside(each, type) for each in operands], type=type)


def bracketed(value: Expression) -> Expression:
    return value if _is_text(value) else t.Operation("()", [value], type=value.type)


def complex_of(parts: list[Expression], type: Type) -> Expression:
    name = "complex" if type == COMPLEX else "double_complex"
    return t.Builtin(name, [converted(each, type.part) for each in parts], type=type)


def _power(base: Expression, exponent: Expression, type: Type, dialect: Dialect) -> Expression:
    n = (type.base == "REAL" and folded(exponent)) or 0
    own_order = {"g": n == 6, "h": abs(n) not in _SAME_EITHER_WAY, "ibftc": 2 <= n <= 7}
    if own_order.get(dialect.powers):
        return t.Builtin("power", [base, exponent], type=type)
    return t.Operation("**", [base, exponent], type=type)


def _connective(operator: str, operands: list[Expression], dialect: Dialect) -> Expression:
    logical, eager, function = _CONNECTIVES[operator]
    type = LOGICAL if any(each.type.base == "LOGICAL" for each in operands) else BITS
    operands = [e if e.type.base == "LOGICAL" else converted(e, type) for e in operands]
    if type == BITS:
        if eager and dialect.negatives == "twos":
            return t.Operation(eager, operands, type=BITS)
        return t.Builtin(f"vendor.{function}", operands, type=BITS)
    # A function is called even if the left side settles the matter.
    calls = any(each.symbol.role != "formula" for each in calls_in(operands[1:]))
    return t.Operation(
        eager if calls and logical in ("and", "or") else logical, operands, type=type
    )


def _beside(value: Expression, type: Type) -> Expression:
    """An operand. A machine's numbers mix with integers and with each other, but for REAL*16."""
    mixes = value.type.base in _NUMERIC and type.base != "COMPLEX" and type != QUAD
    return value if mixes else converted(value, type)


def _relation(operator: str, operands: list[Expression]) -> Expression:
    others = [each.type for each in operands if not _is_text(each)]
    if all(type.base == "CHARACTER" for type in others):
        a, b = (converted(each, CHARACTER * 0) if _is_text(each) else each for each in operands)
        return _text_relation(a, _RELATIONS[operator], b)
    if len(others) == 1:
        operands = [converted(each, others[0]) for each in operands]
    elif not all(type.base == "LOGICAL" for type in others):
        type = widest(others, f"{operator} beside a number")
        if type.base == "COMPLEX" and operator not in (".EQ.", ".NE."):
            raise Flaw("complex numbers have no order")
        operands = [_beside(each, type) for each in operands]
    return t.Operation(_RELATIONS[operator], operands, type=LOGICAL)


def _text_relation(a: Expression, relation: str, b: Expression) -> Expression:
    """The shorter text counts as filled out with blanks."""
    if relation not in ("==", "!="):
        return t.compared(t.Builtin("compare", [a, b], type=INTEGER), relation, t.integer(0))
    if isinstance(b, t.Constant) and b.type.size <= a.type.size <= b.type.size + 16:
        b = t.string(b.value.ljust(a.type.size))
    if not a.type.size or a.type != b.type:
        a, b = trimmed(a), trimmed(b)
    return t.compared(a, relation, b)


def trimmed(text: Expression) -> Expression:
    if isinstance(text, t.Constant):
        return t.string(text.value.rstrip(" "))
    return t.Builtin("trim", [text, t.string(" ")], type=CHARACTER * 0)
