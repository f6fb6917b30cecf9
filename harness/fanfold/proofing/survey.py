"""All that is known of one deck before any edit is tried: its tokens, its flow and its run."""

import re
from functools import cached_property

from ..common.figure_names import family
from ..compiler.typed import nodes as t
from ..compiler.typed.traversal import walk
from .allowances import Allowance
from .data_flow import Flow, spot_of, tests_of
from .galley import Galley
from .lexemes import Lexeme, lexemes
from .misreadings import edits_of
from .name_check import OddName, scopes_of
from .page_match import Page
from .transcript import Edit, Spot, Transcript
from .trial_paper import TracedPaper

_ASSIGNED = re.compile(r" *(?:\([^=]*\))? *=")


class Survey:
    def __init__(self, deck: Transcript) -> None:
        self.deck, self.paper = deck, TracedPaper(deck.machine)
        self.draft = deck.draft(rewrite=self.paper.instrument)
        self.flow, self.words = Flow(self.draft), lexemes(deck, self.draft)
        self.scopes = scopes_of(self.draft, self.flow, self.words)
        self.is_basic = self.flow.is_basic
        self.texts = {spot_of(each): each.text for each in reversed(self.draft.statements)}

    def run(self, page: Page, allowance: Allowance) -> Galley:
        self.paper.restart()
        return Galley(self.deck, self.deck.job(self.draft), page, self.paper, allowance)

    @property
    def odd_names(self) -> list[OddName]:
        found = [each for scope in set(self.scopes.values()) for each in scope.odd.values()]
        return sorted(found, key=lambda each: (each.spot, each.name))

    @cached_property
    def unreached(self) -> list[Spot]:
        reached = self.paper.reached
        spots = sorted(
            {each for each in self.paper.spots if each not in reached} & self.texts.keys()
        )
        return [each for each in spots if self.texts[each].split()[-1].upper() != "END"]

    @cached_property
    def inert(self) -> set[Spot]:
        """The statements that are never run as such: declarations, formulas and FORMATs."""
        return self.texts.keys() - set(self.paper.spots)

    @cached_property
    def formulas(self) -> set[Spot]:
        """The statements that do nothing but give a variable a real value."""
        statements = [each for routine in self.draft.routines for each in walk(routine.body)]
        tests = {spot for each in statements if isinstance(each, t.If) for spot in tests_of(each)}
        return {
            spot_of(each.origin)
            for each in statements
            if isinstance(each, t.Assign) and each.targets[0].type.base in ("REAL", "COMPLEX")
            if "=" in self.texts.get(spot_of(each.origin), "")
        } - tests

    def is_target(self, name: Lexeme) -> bool:
        return bool(_ASSIGNED.match(self.deck.line(name.spot), name.column + len(name.text)))

    def edits_of(self, word: Lexeme) -> list[Edit]:
        return edits_of(word, self.deck, self.scopes.get(word.statement))

    def output_of(self, galley: Galley, figure: int) -> tuple[Spot, str]:
        """The statement that printed a figure, and the variable."""
        return self.paper.writers[figure], family(galley.match.figures[figure].name)
