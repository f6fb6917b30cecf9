"""Many edits of a FORTRAN source in one translation, which costs more than a run.

Each edited statement is parsed alone, and set beside the original. At its first turn the statement
asks the printout which to run, and keeps the answer in a variable. It goes through the real front
end, so it means what it would mean alone.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..common.errors import InputError
from ..compiler.fortran import syntax as s
from ..compiler.fortran.reading.card_edges import COLUMNS
from ..compiler.fortran.reading.fixed_form import is_comment, straightened
from ..compiler.fortran.reading.source_file import parse
from ..compiler.fortran.resolving.nesting import Unit, walk
from ..compiler.problems import Problems
from ..compiler.statements import SourceStatement
from ..compiler.typed import nodes as t
from ..compiler.typed import traversal
from ..compiler.typed.program import Routine
from ..runtime.fortran.types import INTEGER
from ..runtime.jobs.running import Job
from .data_flow import spot_of
from .transcript import Edit, Spot, Transcript
from .trial_paper import report

_VARIANTS, _SWITCHES = Path("<variants>"), Path("<switches>")
_SIMPLE = (s.Assignment, s.Jump, s.CallStatement, s.Transfer)
_BOUNDS = ("$FIRST", "$LAST", "$STEP")  # variables that hold those of a switched DO
_ATTEMPTS = 4  # at leaving out the edits that do not compile

UNASKED, ORIGINAL = -2, -1  # in place of the index of an edit


class Nudge(NamedTuple):
    """An assignment with its value scaled a little, to see which figures it moves."""

    file: str
    factor: float


Trial = tuple[Spot, Edit | Nudge]  # with the first card of its statement
Arm = tuple[int, s.Statement]
Block = list[s.Statement]


class Switchboard:
    """`sites` gives the first edit of the statement that each edit changes, all by their indexes.

    An edit that is neither there nor `refused` must be translated alone.
    """

    def __init__(self, deck: Transcript, edits: Sequence[Trial], alone: set[Spot], engine: str):
        self._deck, self._edits, self._alone = deck, edits, alone
        self.sites: dict[int, int] = {}
        self.refused: set[int] = set()
        self.job: Job | None = None
        for _ in range(_ATTEMPTS):
            self._problems = Problems()
            self._owners: list[int] = []  # of each card of the variants
            try:
                self.job = deck.job(deck.draft(amend=self._amend, rewrite=_connect), engine)
                return
            except InputError:
                self.sites = {}
                if not self._refuse(self._problems):
                    return

    def _refuse(self, problems: Problems) -> bool:
        faulty = {self._owners[n - 1] for file, n in problems.errors if file == str(_VARIANTS)}
        self.refused |= faulty
        return bool(faulty)

    def _amend(self, units: list[Unit], problems: Problems) -> None:
        self._problems, arms = problems, self._variants()
        for unit in units:
            blocks = [unit.body]
            for each in walk(unit.body):
                blocks += [each.body] if isinstance(each, s.Do) else []
                blocks += (
                    [each.then, each.otherwise] if isinstance(each, s.If) and each.opens else []
                )
            for block in blocks:
                block[:] = [new for each in block for new in self._switched(each, arms, unit)]

    def _switched(
        self, statement: s.Statement, arms: dict[Spot, list[Arm]], unit: Unit
    ) -> list[s.Statement]:
        own = [e for e in arms.get(spot_of(statement.origin), ()) if _can_replace(e[1], statement)]
        if not own:
            return [statement]
        del arms[spot_of(statement.origin)]
        site = own[0][0]
        self.sites |= {index: site for index, _ in own}
        origin, answer = replace(statement.origin, path=_SWITCHES, line=site), f"$ARM{site}"
        ways = [(index, _actions(each, site)) for index, each in [(ORIGINAL, statement), *own]]
        ask = s.Assignment([s.Name(answer)], _integer(ORIGINAL))
        first_turn = _if_below(answer, ORIGINAL, [ask], [], origin)
        switch = _if_below(answer, site, ways[0][1], _choice(answer, ways[1:], origin), origin)
        first_turn.label, statement.label, ask.origin = statement.label, "", origin
        variables = [s.Entity(answer, values=[s.Repeated(_integer(1), _integer(UNASKED))])]
        loop = statement.loop if isinstance(statement, s.Do) else None
        if loop:
            variables += (s.Entity(f"{each}{site}") for each in _BOUNDS[: len(loop.bounds)])
            loop.bounds = [s.Name(each.name) for each in variables[1:]]
        unit.declarations.append(s.Declare(s.DeclaredType("INTEGER", None), variables))
        unit.declarations[-1].origin = origin
        return [first_turn, switch, *([statement] if loop else [])]

    def _variants(self) -> dict[Spot, list[Arm]]:
        cards: list[str] = []
        for index, (spot, edit) in enumerate(self._edits):
            if index not in self.refused and spot not in self._alone:
                own = list(self._cards(spot, edit))
                cards += own
                self._owners += [index] * len(own)
        is_wide = "wide" in (self._deck.source.dialect or "")
        parsed = parse(_VARIANTS, cards, max(map(len, ["", *cards])) if is_wide else COLUMNS)
        self._refuse(parsed.problems)
        statements, arms = defaultdict(list), defaultdict(list)
        for statement in parsed.statements:
            statements[self._owners[statement.origin.line - 1]].append(statement)
        for index, (statement, *others) in statements.items():
            if index not in self.refused and not others:
                statement.label, (spot, edit) = "", self._edits[index]
                if isinstance(edit, Nudge) and isinstance(statement, s.Assignment):
                    factor = s.Constant("real", f"{edit.factor:.9f}")
                    statement.value = s.Operation("*", [statement.value, factor])
                arms[spot].append((index, statement))
        return arms

    def _cards(self, spot: Spot, edit: Edit | Nudge) -> Iterator[str]:
        lines = self._deck.texts[spot[0]]
        edited = {edit.line: edit.new} if isinstance(edit, Edit) else {}
        for number in range(spot[1], len(lines) + 1):
            card = straightened(edited.get(number, lines[number - 1]))
            if not is_comment(card):
                if number > spot[1] and not card[5:6].strip(" 0"):
                    return
                yield card


def _integer(value: int) -> s.Constant:
    return s.Constant("integer", value)


def _if_below(
    name: str, limit: int, then: Block, otherwise: Block, origin: SourceStatement
) -> s.Statement:
    choice = s.If(s.Operation(".LT.", [s.Name(name), _integer(limit)]), then, otherwise, "IF")
    choice.origin = origin
    return choice


def _choice(name: str, ways: Sequence[tuple[int, Block]], origin: SourceStatement) -> Block:
    if not (half := len(ways) // 2):
        return ways[0][1]
    lower, upper = _choice(name, ways[:half], origin), _choice(name, ways[half:], origin)
    return [_if_below(name, ways[half][0], lower, upper, origin)]


def _connect(routines: Sequence[Routine]) -> None:
    """The questions are nothing that FORTRAN can say, so they go in once it is typed."""
    for routine in routines:
        for each in traversal.walk(routine.body):
            if isinstance(each, t.Assign) and each.origin and each.origin.path == _SWITCHES:
                each.value = report("arm", each.origin.line, INTEGER)


def _can_replace(variant: s.Statement, original: s.Statement) -> bool:
    """Of a DO, only the bounds can be switched."""
    match variant, original:
        case s.Do(end, s.Loop(s.Name(index), bounds)), s.Do(own_end, s.Loop(s.Name(own), others)):
            return (end, index, len(bounds)) == (own_end, own, len(others))
    return _is_simple(variant) and _is_simple(original)


def _actions(statement: s.Statement, site: int) -> Block:
    if not (isinstance(statement, s.Do) and statement.loop):
        return [statement]
    pairs = zip(_BOUNDS, statement.loop.bounds, strict=False)
    actions: Block = [s.Assignment([s.Name(f"{name}{site}")], bound) for name, bound in pairs]
    for each in actions:
        each.origin = statement.origin
    return actions


def _is_simple(statement: s.Statement) -> bool:
    return isinstance(statement, _SIMPLE) or (isinstance(statement, s.If) and not statement.opens)
