"""The grammar of headers and declarations. Each rule is given what follows its keyword."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from string import ascii_uppercase

from ....common import limits
from ...problems import Flaw
from .. import syntax as s
from .expression_grammar import (
    argument,
    bracketed,
    constant,
    expression,
    item,
    primary,
    separated,
    with_kind,
)
from .statement_tokens import NAME, Tokens, closing

TYPE = re.compile(
    r"(?:TYPE)?(INTEGER|REAL|DOUBLEPRECISION|DOUBLECOMPLEX|DOUBLE|COMPLEX|LOGICAL|CHARACTER|BYTE)"
    r"|(TYPE|CLASS|PROCEDURE)\(([\w*]*)\)(?=,[A-Z].*::|::|[A-Z])"
    r"|((?:TYPE|CLASS)\(\w+\(.*\)\)(?=(?:,.*)?::))"
)
_SIZED = {
    "DOUBLEPRECISION": ("REAL", 8),
    "DOUBLE": ("REAL", 8),
    "DOUBLECOMPLEX": ("COMPLEX", 16),
    "BYTE": ("INTEGER", 1),
}
PREFIX = re.compile(r"RECURSIVE|PURE|IMPURE|ELEMENTAL")
_FUNCTION = re.compile(
    rf"(?:{PREFIX.pattern})*FUNCTION{NAME}(?:\*\d+)?\((?:[A-Z$][\w$,/]*|/[\w$,/]*)?\)"
    r"(?:(?:RESULT|BIND)\(.*\))?"
)
_ALPHABET = f"{ascii_uppercase}$"  # as IBM had it
_ONE = s.Constant("integer", 1)


# type = word ["*" (digits | "(" ("*" | expression) ")")]
def _type(
    code: str, texts: Sequence[s.Constant], is_implicit: bool = False
) -> tuple[s.DeclaredType, str]:
    """The type with which the code starts, and the rest. REAL*8D1 holds no number 8D1."""
    if not (word := TYPE.match(code)):
        is_derived = code.startswith(("TYPE(", "CLASS("))
        raise Flaw(
            "IMPLICIT of a derived type is not supported" if is_derived else "a type should follow"
        )
    rest = code[word.end() :]
    if word[4]:
        raise Flaw("a type with parameters is not supported")
    if word[2]:
        return s.DeclaredType(word[2], None, word[3]), rest
    if word[1] in _SIZED:
        base, size = _SIZED[word[1]]
        return s.DeclaredType(base, s.Constant("integer", size)), rest
    if rest[:1] == "(" and not (is_implicit and rest[closing(rest, 0) :][:1] != "("):
        end = closing(rest, 0)
        return with_kind(word[1], bracketed(Tokens(rest[:end], texts), argument)), rest[end:]
    if not (star := re.match(r"\*(?:\d+|(?=\())", rest)):
        return s.DeclaredType(word[1], None), rest
    end = closing(rest, 1) if star[0] == "*" else star.end()
    return s.DeclaredType(word[1], _size(Tokens(rest[:end], texts))), rest[end:].removeprefix(",")


def _size(tokens: Tokens) -> s.Expression | None:
    if not tokens.accept("*"):
        return None
    if not tokens.accept("("):
        return constant(tokens)
    size = argument(tokens)
    tokens.expect(")")
    return size


# typed = type ("FUNCTION" header | entity {"," entity})
def typed(code: str, texts: Sequence[s.Constant], first: bool) -> s.Statement:
    declared, rest = _type(code, texts)
    if first and _FUNCTION.fullmatch(rest):
        function = prefixed(rest, texts)
        size = function.type.size if function.type else declared.size
        function.type = s.DeclaredType(declared.base, size, declared.name)
        return function
    if "::" in rest:
        return with_attributes(declared, *(Tokens(part, texts) for part in rest.split("::", 1)))
    tokens = Tokens(rest, texts)
    statement = s.Declare(declared, separated(tokens, _initialised))
    tokens.expect("")
    return statement


# Fortran 90's typed = [type] {"," attribute} "::" entity ["=" expression] {"," ...}
def with_attributes(declared: s.DeclaredType | None, words: Tokens, tokens: Tokens) -> s.Declare:
    words.accept(",")
    given = separated(words, _entity) if words.next else []
    words.expect("")
    shared = next((each.dimensions for each in given if each.name == "DIMENSION"), None)

    def entity(tokens: Tokens) -> s.Entity:
        found = _initialised(tokens)
        found.dimensions = found.dimensions or shared
        if tokens.accept("=") or tokens.accept("=>"):
            found.value = expression(tokens)
        return found

    def attribute(word: s.Entity) -> str:
        match word.dimensions:
            case [s.Name(name=intent)] if word.name == "INTENT":
                return intent
        return word.name

    statement = s.Declare(declared, separated(tokens, entity), frozenset(map(attribute, given)))
    tokens.expect("")
    return statement


# prefixed = {prefix} (typed | ("SUBROUTINE" | "FUNCTION") header)
def prefixed(code: str, texts: Sequence[s.Constant]) -> s.Header:
    found: s.Statement | None = None
    if word := PREFIX.match(code):
        found = prefixed(code[word.end() :], texts)
        found.prefixes |= {word[0]}
    elif word := re.match("SUBROUTINE|FUNCTION", code):
        found = _header(word[0], tokens := Tokens(code[word.end() :], texts))
        tokens.expect("")
    elif TYPE.match(code):
        found = typed(code, texts, first=True)
    if not isinstance(found, s.Header):
        raise Flaw("SUBROUTINE or FUNCTION should follow RECURSIVE, PURE or ELEMENTAL")
    return found


# header = name ["*" size] ["(" [dummy {"," dummy}] ")"] ["RESULT" "(" name ")"]
def _header(kind: str, tokens: Tokens) -> s.Header:
    header = s.Header(kind, tokens.name())
    if size := _size(tokens):
        header.type = s.DeclaredType("", size)
    if tokens.next == "(":
        header.dummies = bracketed(tokens, _dummy)
    if tokens.accept(","):
        tokens.expect("RETURNS")
        header.returns = bracketed(tokens, Tokens.name)
        header.dummies += "*" * len(header.returns)
    while tokens.next in ("RESULT", "BIND"):  # a name for C changes no result
        word = tokens.take()
        tokens.expect("(")
        header.result = tokens.name() if word == "RESULT" else header.result
        while tokens.take() not in (")", ""):
            pass
    return header


# dummy = "*" | "&" | "$" | name | "/" name "/"
def _dummy(tokens: Tokens) -> str:
    if tokens.accept("*") or tokens.accept("&") or tokens.accept("$"):
        return "*"
    by_name = tokens.accept("/")
    name = tokens.name()
    if by_name:
        tokens.expect("/")
    return name


# program = name ["(" file ["=" file] {"," file ["=" file]} ")"]
def _program(tokens: Tokens) -> s.Header:
    header = s.Header("PROGRAM", tokens.name())
    rest = "".join(iter(tokens.take, ""))
    for unit, file in re.findall(r"TAPE(\d{1,3})=([A-Z]\w*)", rest):
        header.files[int(unit)] = file
    return header


# overlay = "(" [name ","] level "," level ... ")"
def _overlay(tokens: Tokens) -> s.Overlay:
    found = [each.value for each in bracketed(tokens, expression) if isinstance(each, s.Constant)]
    levels = [each for each in found if isinstance(each, int)]
    if len(levels) < 2:
        raise Flaw("an OVERLAY card gives two levels")
    return s.Overlay((levels[0], levels[1]))


# entity = name ["*" size] ["(" dimensions ")"] ["*" size]
def _entity(tokens: Tokens) -> s.Entity:
    entity = s.Entity(tokens.name())
    entity.size = _size(tokens)
    if tokens.next == "(":
        entity.dimensions = bracketed(tokens, argument)
    entity.size = _size(tokens) or entity.size
    return entity


def _initialised(tokens: Tokens) -> s.Entity:
    entity = _entity(tokens)
    if tokens.next == "/":
        entity.values = _values(tokens)
    return entity


# implicit = "NONE" | type "(" letters ")" {"," type "(" letters ")"}
def implicit(code: str, texts: Sequence[s.Constant]) -> s.Implicit:
    if code.startswith("NONE") or code == "UNDEFINED(A-Z)":
        return s.Implicit(dict.fromkeys(_ALPHABET))
    statement = s.Implicit({})
    while code:
        declared, rest = _type(code, texts, is_implicit=True)
        if not (letters := re.match(r"\(((?:[A-Z$_](?:-[A-Z$])?,?)+)\),?", rest)):
            raise Flaw("IMPLICIT gives its letters in brackets, as in (A-H, O-Z)")
        for span in letters[1].split(","):
            first, last = (_ALPHABET.find(each) for each in (span[:1], span[-1:]))
            statement.types |= dict.fromkeys(_ALPHABET[first : last + 1] if span else "", declared)
        code = rest[letters.end() :]
    return statement


# grouping = {["/" [name] "/"] entity {"," entity} [","]}
def _grouping(kind: str, tokens: Tokens) -> s.Grouping:
    statement = s.Grouping(kind, [])
    while tokens.next or not statement.groups:
        name = ""
        if not tokens.accept("//") and tokens.accept("/"):
            name = tokens.take() if tokens.at_digits else tokens.name()  # CDC numbered some
            tokens.expect("/")
        if kind == "NAMELIST" and not name[:1].isalpha():
            raise Flaw("a NAMELIST group needs a name between slashes")
        entities = [_entity(tokens)]
        while tokens.accept(",") and tokens.next not in ("/", "//", ""):
            entities.append(_entity(tokens))
        statement.groups.append((name, entities))
    return statement


# attribute = [(["&"] name | "/" name "/") {"," ...}]
def _attribute(kind: str, tokens: Tokens) -> s.Attribute:
    def name(tokens: Tokens) -> str:
        tokens.accept("&")
        return _dummy(tokens)

    if tokens.accept(":"):
        tokens.expect(":")
    return s.Attribute(kind, separated(tokens, name) if tokens.next else [])


# parameter = "(" name "=" expression {"," ...} ")", or the same without brackets
def _parameter(tokens: Tokens) -> s.Parameter:
    def definition(tokens: Tokens) -> tuple[str, s.Expression]:
        name = tokens.name()
        tokens.expect("=")
        return name, expression(tokens)

    bare = tokens.next != "("
    return s.Parameter((separated if bare else bracketed)(tokens, definition), bare)


# data = set {[","] set};  set = target {"," target} values | CDC's "(" target "=" repeats ")"
def _data(tokens: Tokens) -> s.Data:
    def target(tokens: Tokens) -> s.Expression:
        return item(tokens) if tokens.next == "(" else primary(tokens)

    statement = s.Data([])
    while tokens.next or not statement.sets:
        if tokens.next == "(" and not tokens.is_to_come("/"):
            tokens.take()
            targets = [target(tokens)]
            tokens.expect("=")
            statement.sets.append((targets, _repeats(tokens)))
            tokens.expect(")")
        else:
            statement.sets.append((separated(tokens, target), _values(tokens)))
        tokens.accept(",")
    return statement


# values = "/" repeats "/"
def _values(tokens: Tokens) -> list[s.Repeated]:
    tokens.expect("/")
    values = _repeats(tokens)
    tokens.expect("/")
    return values


# repeats = ([count "*"] [sign] constant | CDC's count "(" repeats ")") {"," ...}
def _repeats(tokens: Tokens) -> list[s.Repeated]:
    def repeated(tokens: Tokens) -> list[s.Repeated]:
        count: s.Expression = _ONE
        if tokens.peek() == "(" and tokens.at_digits:
            times = constant(tokens)
            tokens.take()
            group = _repeats(tokens)
            tokens.expect(")")
            if len(group) == 1 and group[0].count is _ONE:
                return [s.Repeated(times, group[0].value)]
            if times.value * len(group) > limits.DATA_ELEMENTS:
                raise Flaw(f"a group in DATA has at most {limits.DATA_ELEMENTS:,} values")
            return group * int(times.value)
        if tokens.peek() == "*":
            count = primary(tokens)
            tokens.take()
        if tokens.next in ("+", "-"):
            return [s.Repeated(count, s.Operation(tokens.take(), [primary(tokens)]))]
        return [s.Repeated(count, primary(tokens))]

    return [each for group in separated(tokens, repeated) for each in group]


def _ignored(tokens: Tokens) -> s.Statement:
    """Advice to a compiler or a loader, which changes no result."""
    while tokens.take():
        pass
    return s.Attribute("ADVICE", [])


RULES: dict[str, Callable[[Tokens], s.Statement]] = {
    **{kind: partial(_header, kind) for kind in ("SUBROUTINE", "FUNCTION", "ENTRY")},
    "PROGRAM": _program,
    "BLOCKDATA": lambda tokens: s.Header("BLOCKDATA", tokens.name() if tokens.next else ""),
    "OVERLAY": _overlay,
    **dict.fromkeys(("DIMENSION", "VIRTUAL"), lambda t: s.Declare(None, separated(t, _entity))),
    **{kind: partial(_grouping, kind) for kind in ("COMMON", "NAMELIST")},
    **{kind: partial(_attribute, kind) for kind in ("EXTERNAL", "INTRINSIC", "SAVE")},
    "EQUIVALENCE": lambda t: s.Equivalence(separated(t, lambda t: bracketed(t, primary))),
    "PARAMETER": _parameter,
    "DATA": _data,
    "INCLUDE": lambda tokens: s.Include(str(constant(tokens).value)),
    **dict.fromkeys(("FREQUENCY", "DEBUG", "LEVEL", "VOLATILE", "OPTIONS"), _ignored),
    **dict.fromkeys(("COMPILER", "ABNORMAL", "GENERIC", "EJECT", "STATIC", "AUTOMATIC"), _ignored),
}
