"""A deck's cards as parsed statements, with its INCLUDEs in place."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ....runtime.fortran.dialects import Dialect
from ...problems import Flaw, Problems
from ...statements import SourceStatement
from .. import syntax as s
from .card_edges import COLUMNS
from .fixed_form import Card, CardGroup, cut_off, group_cards, is_comment, straightened
from .format_cards import format_text
from .free_form import group_lines
from .included_files import IncludedFiles
from .job_deck import JobDeck, split_deck
from .markers import Markers, work_of
from .preprocessor import has_directives, preprocessed
from .statement_grammar import statement as parse_statement
from .statement_tokens import squeeze

_DEFINE = re.compile(r" *DEFINE +(?=\w+ *\([\w ,]*\) *=)", re.I)  # UNIVAC's statement function
_DOLLAR = re.compile(
    r"(?<![(,])\$(?=[A-Z]\w*(?:\([^=$]*\))?=|GOTO|RETURN|STOP|CALL|IF\(|WRITE\(|READ[(\d]|PRINT\d)"
)
_END_TYPE = re.compile(r"\bEND\s*TYPE", re.I)
_COARRAY = re.compile(r"(?:[,:]CODIMENSION|::\w+(?:\([^()]*\))?|=\w+|^\w+(?=\[[\w,]*\]=))\[")
FREE_FORM = 0  # for the number of columns
_GFORTRAN_MACROS = {"__GFORTRAN__": "1", "_LANGUAGE_FORTRAN": "1"}


@dataclass
class Source:
    path: Path
    problems: Problems
    columns: int  # of a card that were read
    data: Sequence[str]
    cards: list[Card]  # of the routines, with their macros expanded
    control: list[Card]  # those of job control
    unpacked: dict[tuple[Path, int], list[Card]] = field(default_factory=dict)  # by their INCLUDE
    files: list[Path] = field(default_factory=list)  # its own, and then those that it includes
    statements: list[s.Statement] = field(default_factory=list)
    code: list[Card] = field(default_factory=list)  # each statement, without its blanks

    @property
    def is_free(self) -> bool:
        return self.columns == FREE_FORM


def parse_deck(cards: list[Card], files: IncludedFiles, dialect: Dialect, columns: int) -> Source:
    problems, written = files.problems, cards
    if dialect.macros or has_directives(cards):
        own = _GFORTRAN_MACROS if dialect.name == "gfortran" else {}
        cards = preprocessed(cards, own | dict(dialect.macros), files)
    if columns == FREE_FORM:
        deck = JobDeck([(n, card.text) for n, card in enumerate(cards)])
    else:
        deck = split_deck([card.text for card in cards], dialect.habits.reads_end_cards)
        _warn_of_omissions(deck, cards, problems)
    routines = [Card(cards[n].path, cards[n].line, text) for n, text in deck.source]
    control = [cards[n] for n in deck.control]
    source = Source(files.top, problems, columns, deck.data, routines, control)
    groups = list(_groups(routines, source))
    parser = _Parser(source, files, Markers(_cites(groups, routines)))
    parser.look_for_types(routines)
    for group in groups:
        parser.add(group, depth=0)
    source.files = [files.top, *files.on_disk]
    if problems.errors and cards is not written:
        for path, line, text in set(cards) - set(written):
            if path == files.top and text and (str(path), line) in problems.errors:
                problems.errors[str(path), line] += (
                    f" (macros made this `{text.strip()[:COLUMNS]}`)"
                )
    return source


def _groups(cards: list[Card], source: Source) -> Iterator[CardGroup]:
    if source.is_free:
        return group_lines(cards, source.problems)
    return group_cards(cards, source.columns, source.problems)


def _warn_of_omissions(deck: JobDeck, cards: Sequence[Card], problems: Problems) -> None:
    passed_over = {
        "taken for job control": deck.skipped,
        "a routine in assembly language is left out": deck.assembled,
        "a card with D in column 1 is taken for a comment": [
            n for n, card in deck.source if card[:1] in ("D", "d") and is_comment(card)
        ],
    }
    for cause, places in passed_over.items():
        if places:
            others = f", with {len(places) - 1} more" if places[1:] else ""
            problems.warn(cards[places[0]], cause + others)


def _cites(groups: list[CardGroup], cards: list[Card]) -> bool:
    """Whether columns 73-80 cite a listing. A deck's own numbers run through its comments too."""
    cited = [each for group in groups for each in group.citations]
    is_filler = len(cited) > 1 and len(set(cited)) == 1  # the same number on every card
    is_numbered = any(text[COLUMNS:].strip().isdigit() and is_comment(text) for *_, text in cards)
    return any("+" in each for each in cited) or bool(cited and not (is_filler or is_numbered))


@dataclass
class _Parser:
    source: Source
    files: IncludedFiles
    markers: Markers
    in_routine: bool = False
    context: list[str] = field(default_factory=list)  # see `later_statement`

    def look_for_types(self, cards: list[Card]) -> None:
        """Without an END TYPE, the word is DEC's for printing."""
        if _END_TYPE.search("\n".join(card.text for card in cards)):
            self.context.insert(0, "TYPES")

    def add(self, group: CardGroup, depth: int) -> None:
        found: list[s.Statement] = [s.Keyword("CONTINUE")]  # a bad statement still has its label
        remarks: dict[int, str] = {}
        with self.source.problems.at(group):
            found = list(self._statements(group, remarks)) or found
        text = " ".join(" ".join([group.label, *group.fields]).split())
        if remarks or group.overruns:
            self._take_edges(group, remarks, text)
        found[0].label, found[0].comments = group.label, group.comments
        for statement in found:
            markers = self.markers.of(statement, group.citations, group.line)
            origin = SourceStatement(text, group.path, group.line, markers, work_of(statement))
            inner: list[s.Statement] = [statement]
            while inner:  # a logical IF shares its origin with what it does
                inner[0].origin = origin
                inner = inner[0].then if isinstance(inner[0], s.If) else []
            if isinstance(statement, s.Include):
                with self.source.problems.at(group):
                    self._include(group, statement.file, depth)
                    continue
                if not self.in_routine:  # else it stays, to show which routine lacks a file
                    continue
            self.source.statements.append(statement)
            self._follow(statement)

    def _follow(self, statement: s.Statement) -> None:
        word = statement.word if isinstance(statement, s.Keyword) else ""
        self.in_routine = word not in ("END", "CONTAINS") and not isinstance(statement, s.Overlay)
        if isinstance(statement, s.Section):
            self.context.append(statement.kind)
            self.in_routine = statement.kind != "INTERFACE"
        elif word and self.context and word == f"END{self.context[-1]}":
            self.context.pop()
        elif isinstance(statement, s.Attribute) and statement.kind == "PROCEDURE":
            self.in_routine = False

    def _statements(self, group: CardGroup, remarks: dict[int, str]) -> Iterator[s.Statement]:
        if (format := format_text(group.fields, remarks)) is not None:
            self.source.code.append(Card(group.path, group.line, f"FORMAT{format}"))
            yield s.Format(format)
            return
        if formula := _DEFINE.match(group.fields[0]):
            group.fields[0] = group.fields[0][formula.end() :]
        code, texts = squeeze(group.fields, remarks)
        self.source.code.append(Card(group.path, group.line, code))
        if "[" in code:
            if _COARRAY.search(code):
                raise Flaw("coarrays are not supported")
            code = code.replace("[", "(/").replace("]", "/)")
        for part in filter(None, _parts(code)):
            found = parse_statement(part, texts, not self.in_routine, self.context)
            found.is_modern = self.source.is_free or "::" in part or "=(/" in part
            yield found

    def _take_edges(self, group: CardGroup, remarks: dict[int, str], text: str) -> None:
        """What runs past the last column belongs to a remark, or else is code that is lost."""
        problems = self.source.problems
        for n, edge in group.overruns.items():
            if n in remarks:
                remarks[n] += edge.text
            elif edge.text.lstrip().startswith("!"):
                remarks[n] = edge.text.lstrip()[1:]
            elif (key := (str(group.path), group.line)) in problems.errors:
                problems.errors[key] += f" ({cut_off(edge.text, self.source.columns)})"
                break
            else:
                statement = text if len(text) <= COLUMNS else f"{text[: COLUMNS - 3]}..."
                problems.warn(edge, f"in `{statement}`: {cut_off(edge.text, self.source.columns)}")
        group.comments += [remark.strip() for _, remark in sorted(remarks.items())]

    def _include(self, at: CardGroup, name: str, depth: int) -> None:
        cards = self.files.cards(at.path, name, depth)
        if not self.source.is_free:
            cards = [each._replace(text=straightened(each.text)) for each in cards]
        self.look_for_types(cards)
        if self.files.archive:
            self.source.unpacked[at.path, at.line] = cards
        for group in _groups(cards, self.source):
            self.add(group, depth + 1)


def _parts(code: str) -> list[str]:
    """Semicolons part statements. So do CDC's dollars, which IBM took for letters."""
    if "$" in code:
        parts = _DOLLAR.split(code)
        if "=" in parts[0] or re.match(r"CALL|GOTO|CONTINUE$|WRITE\(|READ[(\d]|PRINT\d", parts[0]):
            return parts
    return code.split(";")
