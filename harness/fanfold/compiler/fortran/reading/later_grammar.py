"""The grammar of the statements that Fortran 90 and its successors added."""

import re
from collections.abc import Callable, Container, Sequence

from ...problems import Flaw
from .. import syntax as s
from .declaration_grammar import with_attributes
from .expression_grammar import argument, bracketed, expression, leading_type, separated
from .statement_tokens import NAME, Tokens, closing

Texts = Sequence[s.Constant]
Governed = Callable[[str, Texts], s.Statement]

TRUE = s.Constant("logical", True)
_ENDS = {"IF": "IF", "DO": "DO", "WHERE": "IF", "FORALL": "IF", "BLOCK": "IF", "SELECT": "SELECT"}
_ATTRIBUTES = r"ALLOCATABLE|OPTIONAL|INTENT\(\w+\)|POINTER(?!\()|TARGET|VALUE|DIMENSION(?=::)"
_REFUSED = {
    "NULLIFY\\(|POINTER\\(": "pointers are",
    "SELECT(?:TYPE|RANK)\\(|(?:TYPE|CLASS)IS\\(|CLASSDEFAULT": "classes are",
    "SYNC(?:ALL|IMAGES|MEMORY)|CRITICAL$|CODIMENSION|(?:FORM|CHANGE|SYNC)TEAM": "coarrays are",
    "(?:END)?ASSOCIATE": "ASSOCIATE is",
    "(?:END)?SUBMODULE": "submodules are",
    "(?:PURE|ELEMENTAL)*MODULE\\w*(?:SUBROUTINE|FUNCTION)\\w+\\(": "submodules are",
}
_START = re.compile(
    rf"END[A-Z]|ELSE|EXIT|CYCLE|USE|MODULE|(?:ABSTRACT)?INTERFACE|TYPE|ENUM|SELECT|CASE|WHERE\("
    rf"|FORALL\(|DO,?CONCURRENT\(|(?:DE)?ALLOCATE\(|ERRORSTOP|PUBLIC|PRIVATE|PROTECTED|PROCEDURE"
    rf"|IMPORT|SEQUENCE|GENERIC[,:]|FINAL|FLUSH|BLOCK$|CONTIGUOUS|{_ATTRIBUTES}|{'|'.join(_REFUSED)}"
)
_TYPE_HEAD = re.compile(rf"TYPE(?:,(.*)::|::)?({NAME})(\([\w,]+\))?")
_SYMBOLS = dict(zip(("==", "/=", "<", "<=", ">", ">="), s.RELATIONS, strict=True))


def later_statement(
    code: str, texts: Texts, context: Container[str], governed: Governed
) -> s.Statement | None:
    """`context` has INTERFACE or TYPE inside of one, and TYPES if the file defines any."""
    if not _START.match(code):
        return None
    for start, what in _REFUSED.items():
        if re.match(start, code):
            raise Flaw(f"{what} not supported")
    return _declaration(code, texts, context) or _executable(code, texts, governed)


def _declaration(code: str, texts: Texts, context: Container[str]) -> s.Statement | None:
    if found := re.fullmatch(r"END(INTERFACE|TYPE|ENUM).*", code):
        return s.Keyword(f"END{found[1]}")
    if "INTERFACE" in context and (found := re.match("(?:MODULE)?PROCEDURE(?!\\()(?:::)?", code)):
        return s.Attribute("PROCEDURE", code[found.end() :].split(","))
    if "TYPE" in context and re.match("PROCEDURE|GENERIC|FINAL", code):
        return s.Attribute("PROCEDURE", [])
    if found := re.fullmatch(rf"MODULE({NAME})", code):
        return s.Header("MODULE", found[1])
    if found := re.fullmatch(rf"USE(?:,\w+)?(?:::)?({NAME})(?:,(ONLY:)?(.*))?", code):
        pairs = [each.split("=>") for each in (found[3] or "").split(",") if each]
        return s.Use(found[1], {_generic(e[0]): _generic(e[-1]) for e in pairs}, bool(found[2]))
    if found := re.fullmatch(rf"(ABSTRACT)?INTERFACE({NAME}(?:\(.*\))?)?", code):
        return s.Section("INTERFACE", _generic(found[2] or ""))
    if "TYPES" in context and (found := _TYPE_HEAD.fullmatch(code)):
        words = (found[1] or "").split(",")
        return s.Section("TYPE", found[2], words + ["PARAMETERS"] * bool(found[3]))
    if code == "ENUM,BIND(C)":
        return s.Section("ENUM", "")
    if found := re.match("ENUMERATOR(?:::)?", code):
        return with_attributes(None, Tokens("", texts), Tokens(code[found.end() :], texts))
    if found := re.fullmatch(r"(PUBLIC|PRIVATE)(?:::)?(.*)", code):
        return s.Attribute(found[1], [_generic(each) for each in found[2].split(",") if each])
    if re.match("IMPORT|SEQUENCE$|PROTECTED|CONTIGUOUS", code):
        return s.Attribute("ADVICE", [])
    if found := re.match(rf"({_ATTRIBUTES})(?:::)?", code):
        word = found[1] * (found[1] != "DIMENSION")
        return with_attributes(None, Tokens(word, texts), Tokens(code[found.end() :], texts))
    return None


def _generic(name: str) -> str:
    """With one spelling for each operator."""
    inner = name.removeprefix("OPERATOR(").removesuffix(")")
    return f"OPERATOR({_SYMBOLS[inner]})" if inner in _SYMBOLS else name


def _executable(code: str, texts: Texts, governed: Governed) -> s.Statement | None:
    if found := re.fullmatch(rf"END(IF|DO|WHERE|FORALL|BLOCK|SELECT)({NAME})?", code):
        return _of_construct(s.Keyword(f"END{_ENDS[found[1]]}"), found[2])
    if found := re.fullmatch(rf"(ELSE|EXIT|CYCLE)(?:(?<=ELSE)WHERE)?({NAME})?", code):
        return _of_construct(s.Keyword(found[1]), found[2])
    if code == "BLOCK":
        return s.Block(TRUE, opens="IF")
    if found := re.fullmatch(rf"CASEDEFAULT({NAME})?", code):
        return s.Case([])
    if code.startswith("ERRORSTOP"):
        tokens = Tokens(code.removeprefix("ERRORSTOP"), texts)
        return s.Leave("ERRORSTOP", expression(tokens) if tokens.next else None)
    if code.startswith("FLUSH") and not re.search(r"(?:IOSTAT|ERR)=", code):
        return s.Keyword("CONTINUE")  # only a failure could show
    words = r"SELECTCASE|CASE|(?:ELSE)?WHERE|FORALL|DO,?CONCURRENT|(?:DE)?ALLOCATE"
    if not (found := re.match(rf"(?:{words})(?=\()", code)):
        return None
    word, end = found[0], closing(code, found.end())
    tokens, rest = Tokens(code[found.end() : end], texts), code[end:]
    if word == "CASE":
        return s.Case(bracketed(tokens, argument))
    tokens.expect("(")
    statement: s.Statement
    if word.endswith("ALLOCATE"):
        if not (type := leading_type(tokens)) and tokens.peek() == ":" == tokens.peek(2):
            raise Flaw("classes are not supported")
        statement = s.Allocation(word, separated(tokens, argument), type)
    elif word == "SELECTCASE":
        statement = s.Select(expression(tokens))
    elif word == "ELSEWHERE":
        statement, rest = s.Where(expression(tokens), opens="ELSEIF"), ""
    else:
        statement = s.Where(expression(tokens)) if word == "WHERE" else _forall(word, tokens)
        if rest and word.startswith("DO"):
            raise Flaw("DO CONCURRENT with words after its brackets is not supported")
        if rest:
            statement.then, rest = [governed(rest, texts)], ""
        else:
            statement.opens = "IF"
    tokens.expect(")")
    Tokens(rest, texts).expect("")
    return statement


def _of_construct(statement: s.Statement, name: str | None) -> s.Statement:
    statement.construct = name or ""
    return statement


# forall = name "=" range {"," name "=" range} ["," mask]
def _forall(word: str, tokens: Tokens) -> s.Forall:
    statement = s.Forall(TRUE, is_concurrent=word != "FORALL")
    leading_type(tokens)
    for each in separated(tokens, argument):
        match each:
            case s.Named(index, s.Range(s.Expression() as first, s.Expression() as last, step)):
                statement.loops.append(s.Loop(s.Name(index), [first, last, *filter(None, [step])]))
            case _:
                statement.test = each
    return statement
