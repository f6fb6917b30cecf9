"""The grammar of input and output. Each rule is given what follows its keyword."""

from collections.abc import Callable
from functools import partial

from ...problems import Flaw
from .. import syntax as s
from .expression_grammar import argument, bracketed, expression, items, separated
from .statement_tokens import Tokens

_PUNCH = s.Constant("string", "punch")


# controls = "(" [word "="] value {"," [word "="] value} ")"
def _controls(verb: str, tokens: Tokens, order: tuple[str, ...]) -> s.Transfer:
    """`order` gives the words that may be left out."""
    statement, unnamed = s.Transfer(verb, {}), iter(order)

    def control(tokens: Tokens) -> None:
        word = next(unnamed, "") if tokens.peek() != "=" else tokens.name()
        tokens.accept("=")
        if word in ("END", "ERR", "EOR"):
            statement.labels[word] = tokens.label()
        elif word:
            statement.controls["FMT" if word == "NML" else word] = argument(tokens)
        elif verb == "OPEN":  # DEC's READONLY and SHARED
            tokens.name()
        else:
            raise Flaw(f"{verb} has a value in its brackets that no word explains")

    bracketed(tokens, control)
    if not {"UNIT", "NEWUNIT"} & statement.controls.keys() and verb not in (
        "INQUIRE",
        "ENCODE",
        "DECODE",
    ):
        raise Flaw(f"{verb} names no unit")
    return statement


def _with_items(statement: s.Transfer, tokens: Tokens) -> s.Transfer:
    tokens.accept(",")
    statement.items = items(tokens) if tokens.next else []
    return statement


# transfer = controls [","] [items] | format ["," items]
def _transfer(verb: str, tokens: Tokens) -> s.Transfer:
    if tokens.next != "(":
        return _standard(verb, s.Star(), tokens)
    return _with_items(_controls(verb, tokens, ("UNIT", "FMT")), tokens)


def _standard(verb: str, unit: s.Expression, tokens: Tokens) -> s.Transfer:
    listed = tokens.accept("*") or tokens.next == ","  # WATFOR's PRINT, X
    format = s.Star() if listed else expression(tokens)
    return _with_items(s.Transfer(verb, {"UNIT": unit, "FMT": format}), tokens)


# FORTRAN II's tape = unit ["," format] ["," items]
def _tape(verb: str, formatted: bool, tokens: Tokens) -> s.Transfer:
    unit = expression(tokens)
    if formatted:
        tokens.expect(",")
        return _standard(verb, unit, tokens)
    return _with_items(s.Transfer(verb, {"UNIT": unit}), tokens)


# coding = "(" count "," format "," buffer ")" [items]
def _coding(word: str, verb: str, tokens: Tokens) -> s.Transfer:
    statement = _with_items(_controls(word, tokens, ("COUNT", "FMT", "UNIT")), tokens)
    if statement.controls.keys() == {"COUNT", "FMT"}:  # Honeywell's, which has no count
        statement.controls["UNIT"] = statement.controls.pop("COUNT")
    elif not {"COUNT", "FMT", "UNIT"} <= statement.controls.keys():
        raise Flaw(f"{word} needs a count, a format and a buffer")
    statement.verb = verb
    return statement


# file = controls | unit
def _file(verb: str, tokens: Tokens) -> s.Transfer:
    if tokens.next == "(":
        statement = _controls(verb, tokens, ("UNIT",))
        return _with_items(statement, tokens) if "IOLENGTH" in statement.controls else statement
    return s.Transfer(verb, {"UNIT": expression(tokens)})


# define file = unit "(" records "," size "," kind "," name ")" {"," ...}
def _define_file(tokens: Tokens) -> s.Transfer:
    def definition(tokens: Tokens) -> list[s.Expression]:
        unit = s.Constant("integer", int(tokens.label() or 0))
        parts = bracketed(tokens, expression)
        if len(parts) != 4 or not isinstance(kind := parts[2], s.Name):
            raise Flaw("DEFINE FILE gives records, their size, E, L or U, and a variable")
        return [unit, *parts[:2], s.Constant("string", kind.name), parts[3]]

    parts = [part for each in separated(tokens, definition) for part in each]
    return s.Transfer("DEFINEFILE", {}, parts)


RULES: dict[str, Callable[[Tokens], s.Statement]] = {
    "READ": partial(_transfer, "READ"),
    "WRITE": partial(_transfer, "WRITE"),
    "ACCEPT": partial(_standard, "READ", s.Star()),
    "PRINT": partial(_standard, "WRITE", s.Star()),
    "TYPE": partial(_standard, "WRITE", s.Star()),
    "PUNCH": partial(_standard, "WRITE", _PUNCH),
    "READINPUTTAPE": partial(_tape, "READ", True),
    "WRITEOUTPUTTAPE": partial(_tape, "WRITE", True),
    "READTAPE": partial(_tape, "READ", False),
    "WRITETAPE": partial(_tape, "WRITE", False),
    "ENCODE": partial(_coding, "ENCODE", "WRITE"),
    "DECODE": partial(_coding, "DECODE", "READ"),
    "DEFINEFILE": _define_file,
    **{
        verb: partial(_file, verb)
        for verb in ("OPEN", "CLOSE", "INQUIRE", "REWIND", "BACKSPACE", "ENDFILE", "FIND", "FLUSH")
    },
}
