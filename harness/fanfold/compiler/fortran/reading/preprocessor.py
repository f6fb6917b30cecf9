"""The C preprocessor, in the traditional manner in which FORTRAN's compilers run it.

A directive, and a line that is left out, become blank cards. Comment cards are left as they are.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ....common.wording import quoted
from ...problems import Flaw, Problems
from .fixed_form import Card
from .included_files import IncludedFiles
from .macros import Macros

_DIRECTIVE = re.compile(r"#\s*([a-z]*)\s*(.*)")
_SURE_SIGN = re.compile(r"#\s*(?:if|ifn?def|else|endif|define|undef|include|error|pragma)\b")
_C_COMMENT = re.compile(
    r"""'[^']*'|"[^"]*"|!(?<!^     !).*|(?P<comment>/\*.*?(?P<closed>\*/)|/\*.*)"""
)
_FILE = re.compile(r'"([^"]+)"|<([^>]+)>')


def preprocessed(cards: list[Card], defined: Mapping[str, str], files: IncludedFiles) -> list[Card]:
    return list(_Preprocessor(Macros(defined), files, files.problems).run(cards, depth=0))


def has_directives(cards: Sequence[Card]) -> bool:
    return any(card.text[:1] == "#" and _SURE_SIGN.match(card.text) for card in cards)


@dataclass
class _Choice:
    """An #if whose #endif is still to come."""

    card: Card
    is_settled: bool  # no later branch can be taken
    is_taken: bool = False
    had_else: bool = False


@dataclass
class _Preprocessor:
    macros: Macros
    files: IncludedFiles
    problems: Problems

    def run(self, cards: Sequence[Card], depth: int) -> Iterator[Card]:
        choices: list[_Choice] = []
        for card in self._joined(cards) if has_directives(cards) else cards:
            is_read, text, included = not choices or choices[-1].is_taken, "", list[Card]()
            with self.problems.at(card):
                if not (directive := _DIRECTIVE.fullmatch(card.text.rstrip())):
                    text = self._expanded(card.text) if is_read else ""
                elif directive[1] in ("if", "ifdef", "ifndef"):
                    choices.append(_Choice(card, is_settled=not is_read))
                    self._choose(choices, *directive.groups())
                elif directive[1] in ("elif", "else", "endif"):
                    self._choose(choices, *directive.groups())
                elif is_read:
                    included = self._obey(card, directive[1], directive[2], depth)
            yield card._replace(text=text)
            yield from self.run(included, depth + 1) if included else ()
        for choice in choices:
            self.problems.error(choice.card, "this #if has no #endif")

    def _joined(self, cards: Sequence[Card]) -> Iterator[Card]:
        """Without C's comments, and with a directive whole on the last of its lines."""
        begun, opened = "", None
        for card in cards:
            text = card.text
            if opened or begun or not _is_comment_card(text):
                text, is_open = _without_comments("/*" + text if opened else text)
                opened = (opened or card) if is_open else None
                text, begun = begun + text, ""
            if text.startswith("#") and (opened or text.rstrip().endswith("\\")):
                text, begun = "", text.rstrip().removesuffix("\\")
            yield card._replace(text=text)
        if opened:
            self.problems.error(opened, "this /* has no */")

    def _expanded(self, text: str) -> str:
        return text if _is_comment_card(text) else self.macros.expanded(text)

    def _choose(self, choices: list[_Choice], word: str, rest: str) -> None:
        if not choices:
            raise Flaw(f"this #{word} has no #if")
        choice = choices[-1]
        if word == "endif":
            choices.pop()
            return
        if choice.had_else:
            raise Flaw(f"this #{word} follows an #else")
        choice.is_taken, choice.had_else = False, word == "else"
        if not choice.is_settled:
            name = re.split(r"\W", rest)[0]
            tests = {"ifdef": f"defined {name}", "ifndef": f"!defined {name}", "else": "1"}
            choice.is_taken = choice.is_settled = self.macros.holds(tests.get(word, rest))

    def _obey(self, card: Card, word: str, rest: str, depth: int) -> list[Card]:
        """The cards that it includes."""
        match word:
            case "define":
                self.macros.define(rest)
            case "undef":
                self.macros.undefine(rest)
            case "include":
                if not (name := _FILE.match(rest) or _FILE.match(self.macros.expanded(rest))):
                    raise Flaw("#include takes a file's name in quotation marks")
                return self.files.cards(card.path, name[1] or name[2], depth)
            case "error":
                raise Flaw(f"the source refuses these macros, which -D sets: #error {rest}")
            case "warning":
                self.problems.warn(card, f"#warning {rest}")
            case "pragma" | "line" | "ident" | "":
                pass
            case _:
                raise Flaw(f"{quoted('#' + word)} is no directive of the C preprocessor")
        return []


def _is_comment_card(text: str) -> bool:
    return text[:1] in ("C", "c", "*", "!")


def _without_comments(text: str) -> tuple[str, bool]:
    """And whether the last is still open. In a directive, ! is C's operator."""
    kept, at = "", 0
    masked = text.replace("!", " ") if text.startswith("#") else text
    for found in _C_COMMENT.finditer(masked):
        if found["comment"]:
            kept, at = kept + text[at : found.start()], found.end()
            if not found["closed"]:
                return kept, True
    return kept + text[at:], False
