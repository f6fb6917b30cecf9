"""Telling which statement a text is, and the grammar of those that steer a run.

FORTRAN has no reserved words, so a statement is an assignment if it has the shape of one. Only
then does its first word count.
"""

import re
from collections.abc import Callable, Container, Sequence
from functools import partial

from ....common.wording import quoted
from ...problems import Flaw
from .. import syntax as s
from . import declaration_grammar, io_grammar
from .expression_grammar import bounds, bracketed, expression, primary, separated
from .later_grammar import later_statement
from .statement_tokens import NAME, Tokens, closing

Texts = Sequence[s.Constant]

_NAME = re.compile(NAME)
_DO = re.compile(r"DO(\d*),?(?=[A-Z$]|$)")
_ASSIGN = re.compile(rf"ASSIGN(\d+)TO({NAME})")
_END = re.compile(r"END(?:\([\d,]*\)|(?:PROGRAM|SUBROUTINE|FUNCTION|BLOCKDATA(?!_)|MODULE)\w*)?")
_CONSTRUCT = re.compile(rf"({NAME}):(?!:)")
_WORDS = ("CONTINUE", "ELSE", "ENDIF", "ENDDO", "EXIT", "CYCLE", "CONTAINS")
# FORTRAN II's tests of the console, with the routine of FORTRAN IV that asks the same.
_INDICATOR = re.compile(
    r"IF(?:\(SENSE(SWITCH|LIGHT)(\d)\)|(?:ACCUMULATOR|QUOTIENT)(OVERFLOW)|(DIVIDE)CHECK)(\d+),(\d+)"
)
_END_OF_FILE = re.compile(r"IF\((?:EOF,|ENDFILE,?)(\w+)\)(\d+,\d+)")  # CDC's
_ASKS = {"SWITCH": "SSWTCH", "LIGHT": "SLITET", "OVERFLOW": "OVERFL", "DIVIDE": "DVCHK"}


def statement(
    code: str, texts: Texts, first: bool = False, context: Container[str] = ()
) -> s.Statement:
    """`first` says that no routine has begun, so REAL FUNCTION F(N) is not an array."""
    if value := _assigned_value(code):
        if code[value : value + 1] == ">" and not code.startswith("USE"):
            raise Flaw("pointers are not supported")
        if not _has_bare_comma(code, value):
            return _whole(_assignment, code, texts)
        if loop := _DO.match(code):
            return _whole(partial(_do, loop[1]), code[loop.end() :], texts)
    if code in _WORDS or _END.fullmatch(code):
        return s.Keyword(code if code in _WORDS else "END")
    if named := _CONSTRUCT.match(code):
        found = statement(code[named.end() :], texts)
        found.construct = named[1]
        return found
    if later := later_statement(code, texts, context, statement):
        return later
    if asked := _INDICATOR.fullmatch(code):
        which = f"{_ASKS[asked[1] or asked[3] or asked[4]]}({asked[2] or ''})"
        return statement(f"GOTO({asked[5]},{asked[6]},{asked[6]}),{which}", texts)
    if asked := _END_OF_FILE.fullmatch(code):
        return statement(f"IF(EOF({asked[1]})){asked[2]}", texts)
    if code.startswith(("IF(", "ELSEIF(")):
        return _if(code, texts)
    if declaration_grammar.TYPE.match(code):
        return declaration_grammar.typed(code, texts, first)
    if keyword := _KEYWORD.match(code):
        return _whole(_RULES[keyword[0]], code[keyword.end() :], texts)
    if declaration_grammar.PREFIX.match(code):
        return declaration_grammar.prefixed(code, texts)
    if code.startswith("IMPLICIT"):
        return declaration_grammar.implicit(code.removeprefix("IMPLICIT"), texts)
    if assign := _ASSIGN.fullmatch(code):
        return s.AssignLabel(assign[1].lstrip("0"), s.Name(assign[2]))
    if (loop := _DO.match(code)) and code[loop.end() :][:6] in ("", "WHILE("):
        return _whole(partial(_while, loop[1]), code[loop.end() + 5 :], texts)
    if value:
        raise Flaw("a comma stands outside the brackets of an assignment")
    shown = re.sub(r"'\d+'", "'...'", code)
    raise Flaw(f"{quoted(shown)} is no statement of FORTRAN")


def _whole(rule: Callable[[Tokens], s.Statement], code: str, texts: Texts) -> s.Statement:
    tokens = Tokens(code, texts)
    found = rule(tokens)
    tokens.expect("")
    return found


def _assigned_value(code: str) -> int:
    """Where the value starts, if the code has the shape of an assignment; or else 0."""
    if "=" not in code or not (name := _NAME.match(code)):
        return 0
    at = name.end()
    if _DO.match(code) and code[at : at + 1] == "," and "::" not in code:  # DO 10, I = 1, N
        at = code.index("=")
    while code[at : at + 1] in ("(", "%"):
        part = _NAME.match(code, at + 1)
        at = closing(code, at) if code[at] == "(" else part.end() if part else len(code)
    return at + 1 if code[at : at + 1] == "=" else 0


def _has_bare_comma(code: str, at: int) -> bool:
    while (comma := code.find(",", at)) >= 0:
        if not 0 <= (bracket := code.find("(", at)) < comma:
            return True
        at = closing(code, bracket)
    return False


# assignment = target "=" {target "="} expression
def _assignment(tokens: Tokens) -> s.Statement:
    parts = [primary(tokens)]
    while tokens.accept("="):
        parts.append(expression(tokens))
    return s.Assignment(parts[:-1], parts[-1])


# do = name "=" bounds
def _do(terminal: str, tokens: Tokens) -> s.Statement:
    index = s.Name(tokens.name())
    tokens.expect("=")
    return s.Do(terminal.lstrip("0"), s.Loop(index, bounds(tokens)))


def _while(terminal: str, tokens: Tokens) -> s.Statement:
    return s.Do(terminal.lstrip("0"), test=expression(tokens) if tokens.next else None)


# if = ("IF" | "ELSEIF") "(" expression ")" ("THEN" | label "," label ["," label] | statement)
def _if(code: str, texts: Texts) -> s.Statement:
    word = code[: code.index("(")]
    end = closing(code, len(word))
    tokens, rest = Tokens(code[len(word) + 1 : end - 1], texts), code[end:]
    test = expression(tokens)
    tokens.expect("")
    if rest == "THEN" or (word == "ELSEIF" and re.fullmatch(rf"THEN{NAME}", rest)):
        return s.If(test, opens=word)
    if word == "ELSEIF" or not rest:
        raise Flaw("THEN should follow" if rest or word != "IF" else "the IF has nothing to do")
    if rest[0].isdigit():
        tokens = Tokens(rest, texts)
        labels = separated(tokens, Tokens.label)
        tokens.expect("")
        if len(labels) not in (2, 3):
            raise Flaw("an arithmetic IF has three labels")
        return s.Jump("arithmetic", labels, test)
    return s.If(test, [statement(rest, texts)])


# go to = label | "(" labels ")" [","] expression | name [[","] "(" labels ")"]
def _go_to(tokens: Tokens) -> s.Statement:
    if tokens.next == "(":
        labels = bracketed(tokens, Tokens.label)
        tokens.accept(",")
        return s.Jump("computed", labels, expression(tokens))
    if tokens.next[:1].isdigit():
        return s.Jump("plain", [tokens.label()])
    variable = s.Name(tokens.name())
    tokens.accept(",")
    return s.Jump("assigned", bracketed(tokens, Tokens.label) if tokens.next else [], variable)


# call = name ["(" arguments ")"] ["," "RETURNS" "(" labels ")"], the last part being CDC's
def _call(tokens: Tokens) -> s.Statement:
    call = primary(tokens)
    if isinstance(call, s.Name) and tokens.accept(","):
        tokens.expect("RETURNS")
        returns = map(s.Star, bracketed(tokens, Tokens.label))
        call.lists = [[*(call.lists[0] if call.lists else ()), *returns]]
    return s.CallStatement(call)


# CDC's buffer = "(" unit "," parity ")" "(" first "," last ")"
def _buffer(way: str, tokens: Tokens) -> s.Statement:
    unit, ends = bracketed(tokens, expression)[:1], bracketed(tokens, primary)
    return s.CallStatement(s.Name(f"BUFFER_{way}", [[*unit, *ends]]))


def _leave(word: str, tokens: Tokens) -> s.Statement:
    return s.Leave(word, expression(tokens) if tokens.next else None)


_RULES: dict[str, Callable[[Tokens], s.Statement]] = {
    **declaration_grammar.RULES,
    **io_grammar.RULES,
    "GOTO": _go_to,
    "CALL": _call,
    **{f"BUFFER{way}": partial(_buffer, way) for way in ("IN", "OUT")},
    "SENSELIGHT": lambda tokens: s.CallStatement(s.Name("SLITE", [[expression(tokens)]])),
    **{word: partial(_leave, word) for word in ("RETURN", "STOP", "PAUSE")},
}
_KEYWORD = re.compile("|".join(sorted(_RULES, key=len, reverse=True)))
