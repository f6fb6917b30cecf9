"""The grammar of expressions and lists."""

from collections.abc import Callable
from functools import reduce
from typing import TypeVar

from ....common import limits
from ...problems import Flaw
from .. import syntax as s
from ..syntax import RELATIONS, Constant, Expression, ImpliedDo, Loop, Name, Operation, Range, Star
from .statement_tokens import Tokens, is_name

T = TypeVar("T")

_SPELLINGS = {
    **dict(zip(("==", "/=", "<", "<=", ">", ">="), RELATIONS, strict=True)),
    **{".A.": ".AND.", ".O.": ".OR.", ".N.": ".NOT.", ".XOR.": ".NEQV."},
}
_NOT, _SUM, _POWER = 4, 7, 9
_RANKS = {
    **{".EQV.": 1, ".NEQV.": 1, ".OR.": 2, ".AND.": 3},
    **dict.fromkeys(RELATIONS, 5),
    **{"//": 6, "+": _SUM, "-": _SUM, "*": 8, "/": 8, "**": _POWER},
}
_RANKS |= {each: _RANKS[meaning] for each, meaning in _SPELLINGS.items() if meaning in _RANKS}
_TRUTHS = {".TRUE.": True, ".T.": True, ".FALSE.": False, ".F.": False}
_NOT_DEFINED = {*_TRUTHS, *_RANKS, ".NOT.", ".N."}
_TYPE_WORDS = ("INTEGER", "REAL", "COMPLEX", "LOGICAL", "CHARACTER", "DOUBLEPRECISION")
_RADIXES = {"Z": 16, "X": 16, "O": 8, "B": 2}


# expression = operand {operator operand}, with ** grouping from the right
def expression(tokens: Tokens, least: int = 0) -> Expression:
    left = _operand(tokens, least)
    while (rank := _RANKS.get(tokens.next, -1)) >= least or (
        not least and tokens.next[:1] == "." and _is_defined(tokens.next)
    ):
        if tokens.next == "/" and tokens.peek() == ")":  # the end of an array constructor
            break
        operator = tokens.take()
        right = _exponent(tokens) if rank == _POWER else expression(tokens, max(rank + 1, 1))
        left = Operation(_SPELLINGS.get(operator, operator), [left, right])
    return left


def _is_defined(token: str) -> bool:
    """An operator of the program's own."""
    return token[:1] == "." and token[1:2].isalpha() and token not in _NOT_DEFINED


def _exponent(tokens: Tokens) -> Expression:
    chain = [_operand(tokens, _POWER)]
    while tokens.accept("**"):
        chain.append(_operand(tokens, _POWER))
    return reduce(lambda power, base: Operation("**", [base, power]), reversed(chain))


# operand = (".NOT." | "+" | "-") expression | primary
def _operand(tokens: Tokens, least: int) -> Expression:
    if tokens.next in ("+", "-"):  # vendors allow one after an operator too: A ** -B
        return Operation(tokens.take(), [expression(tokens, max(least, _SUM + 1))])
    if tokens.accept(".NOT.") or tokens.accept(".N."):
        return Operation(".NOT.", [expression(tokens, _NOT)])
    if tokens.next[:1] == "." and _is_defined(tokens.next):
        return Operation(tokens.take(), [primary(tokens)])
    return primary(tokens)


# primary = constant | name {"(" arguments ")"} | "(" expression ["," expression] ")"
def primary(tokens: Tokens) -> Expression:
    token = tokens.next
    if token in _RADIXES and tokens.peek().startswith("'"):
        return bits(_RADIXES[tokens.take()], _text(tokens).value)
    if is_name(token):
        found: Expression = _name(tokens)
        while tokens.accept("%"):
            found = s.Component(found, _name(tokens))
        return found
    if token == "(" and tokens.peek() == "/":
        return _constructor(tokens)
    if token == "%" and tokens.peek() in ("REF", "DESCR", "VAL", "LOC"):  # DEC's ways to pass
        tokens.take()
        way, inner = tokens.take(), bracketed(tokens, expression)
        if way == "LOC" or len(inner) != 1:
            return Name(way, [inner])
        return Operation("()", inner) if way == "VAL" else inner[0]
    if token == "(":
        parts = bracketed(tokens, expression)
        if len(parts) not in (1, 2):
            raise Flaw("brackets hold one value, or the two parts of a complex one")
        return Operation("()" if len(parts) == 1 else "(,)", parts)
    value = constant(tokens)
    if tokens.next == "(" and value.kind == "string" and tokens.group_holds(":"):
        return Name("SUBSTRING$", [[value, *bracketed(tokens, argument)]])
    if not tokens.accept("_"):
        return value
    if tokens.next[:1] == "'":
        raise Flaw("a text with a kind is not supported")
    return s.Kinded(value, constant(tokens) if tokens.at_digits else Name(tokens.name()))


def _name(tokens: Tokens) -> Name:
    name = Name(tokens.name())
    while tokens.next == "(" and len(name.lists) < 2:
        name.lists.append(bracketed(tokens, argument))
    return name


# constructor = "(/" [type "::"] [item {"," item}] "/)"
def _constructor(tokens: Tokens) -> Expression:
    tokens.expect("(")
    is_typed = tokens.peek() in _TYPE_WORDS and tokens.peek(2) in ("(", ":")
    tokens.expect("/")
    type = leading_type(tokens) if is_typed else None
    if tokens.peek() == ":" == tokens.peek(2):
        raise Flaw("a derived type at the head of an array constructor is not supported")
    found = s.Constructor([] if tokens.next == "/" else separated(tokens, item), type)
    tokens.expect("/")
    tokens.expect(")")
    return found


def leading_type(tokens: Tokens) -> s.DeclaredType | None:
    """The type before `::`, if one stands here."""
    start = tokens.at
    if tokens.next in _TYPE_WORDS:
        name = _name(tokens)
        if tokens.accept(":") and tokens.accept(":"):
            return with_kind(name.name, name.lists[0] if name.lists else [])
    tokens.go_to(start)
    return None


def with_kind(base: str, given: list[Expression]) -> s.DeclaredType:
    """Fortran 90's REAL(8) and CHARACTER(LEN=8). A kind is the bytes of a number, or of a part."""
    if base == "DOUBLEPRECISION":
        return s.DeclaredType("REAL", Constant("integer", 8))
    kinds = [e.value for e in given if isinstance(e, s.Named) and e.keyword == "KIND"] + given[1:]
    if base == "CHARACTER" and any(isinstance(e, Constant) and e.value != 1 for e in kinds):
        raise Flaw("CHARACTER of any kind but 1 is not supported")
    wanted = "LEN" if base == "CHARACTER" else "KIND"
    named = [each.value for each in given if isinstance(each, s.Named) and each.keyword == wanted]
    size = next(iter(named or [each for each in given[:1] if not isinstance(each, s.Named)]), None)
    if size and base == "COMPLEX":
        size = Operation("*", [Constant("integer", 2), size])
    return s.DeclaredType(base, size)


def constant(tokens: Tokens) -> Constant:
    token = tokens.next
    if token in _TRUTHS:
        return Constant("logical", _TRUTHS[tokens.take()])
    if token.startswith("'"):
        text = _text(tokens)
        return bits(_RADIXES[tokens.take()], text.value) if tokens.next in _RADIXES else text
    if not "0" <= token.removeprefix(".")[:1] <= "9":
        raise tokens.unexpected("a value")
    if len(tokens.take()) > limits.NUMBER_DIGITS:
        raise Flaw(f"a number has more than {limits.NUMBER_DIGITS:,} digits")
    if token.endswith("B"):
        return bits(8, token[:-1])
    return Constant("integer", int(token)) if token.isdigit() else Constant("real", token)


def _text(tokens: Tokens) -> Constant:
    index = tokens.take().strip("'")
    if not index:
        raise Flaw("a quotation is never closed")
    found = tokens.texts[int(index)]
    return Constant(found.kind, found.value)


def bits(radix: int, digits: str) -> Constant:
    try:
        return Constant("bits", int(digits.replace(" ", ""), radix))
    except ValueError:
        raise Flaw(f"{digits!r} is no number in base {radix}") from None


# argument = [name "="] (("*" | "&" | "$") [label] | range | expression)
# range = [expression] ":" [expression | "*"] [":" expression]
def argument(tokens: Tokens) -> Expression:
    if tokens.next in (",", ")"):
        return s.Omitted()
    if tokens.next == "." == tokens.peek():
        raise Flaw("arrays of assumed rank are not supported")
    if tokens.peek() == "=" and is_name(tokens.next):
        keyword, _ = tokens.take(), tokens.take()
        return s.Named(keyword, argument(tokens))
    if tokens.next in ("*", "&", "$"):
        tokens.take()
        return Star("" if tokens.next in (",", ")") else tokens.label())
    first = None if tokens.next == ":" else expression(tokens)
    if first and tokens.next != ":":
        return first
    tokens.expect(":")
    if tokens.accept("*"):
        return Range(first, Star())
    last = None if tokens.next in (")", ",", ":") else expression(tokens)
    return Range(first, last, expression(tokens) if tokens.accept(":") else None)


# item = "(" item {"," item} ["," name "=" bounds] ")" | expression
def item(tokens: Tokens) -> Expression:
    if tokens.next != "(" or not tokens.group_holds("="):
        return expression(tokens)
    tokens.take()
    inner = []
    while tokens.peek() != "=":
        inner += items(tokens, most=1)
        tokens.expect(",")
    index = Name(tokens.name())
    tokens.expect("=")
    loop = ImpliedDo(inner, Loop(index, bounds(tokens)))
    tokens.expect(")")
    return loop


def items(tokens: Tokens, most: int | None = None) -> list[Expression]:
    """A list for input or output. FORTRAN IV may put brackets round any part of it."""
    found: list[Expression] = []
    while True:
        if _is_bracketed_list(tokens):
            tokens.take()
            found += items(tokens)
            tokens.expect(")")
        else:
            found.append(item(tokens))
        if most or not tokens.accept(",") or not tokens.next:
            return found


def _is_bracketed_list(tokens: Tokens) -> bool:
    if tokens.next != "(" or tokens.peek() == "/" or tokens.group_holds("="):
        return False
    depth, ahead, inner = 1, 1, []
    while depth and (token := tokens.peek(ahead)):
        depth += (token == "(") - (token == ")")
        inner.append(token)
        ahead += 1
    named = any(map(is_name, inner))  # else it is a complex constant
    return named and tokens.peek(ahead) in ("", ",", ")")


# bounds = expression "," expression ["," expression]
def bounds(tokens: Tokens) -> list[Expression]:
    found = separated(tokens, expression)
    if len(found) not in (2, 3):
        raise Flaw("a DO has a first value, a last one, and perhaps a step")
    return found


def separated(tokens: Tokens, rule: Callable[[Tokens], T]) -> list[T]:
    found = [rule(tokens)]
    while tokens.accept(","):
        found.append(rule(tokens))
    return found


def bracketed(tokens: Tokens, rule: Callable[[Tokens], T]) -> list[T]:
    tokens.expect("(")
    found = [] if tokens.next == ")" else separated(tokens, rule)
    tokens.expect(")")
    return found
