"""Which statements feed which, and which names are set and used, from the typed program.

It knows only when each statement first and last ran, so it may say that one feeds
another when it does not.
"""

import math
import re
from collections import defaultdict, deque
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import combinations

from ..compiler.typed import nodes as t
from ..compiler.typed.program import Entry, Routine, Symbol, TypedProgram
from ..compiler.typed.traversal import bodies_of, expressions_of, operands_of, variable_of, walk
from .transcript import Spot

Turns = Mapping[Spot, tuple[float, float]]  # when each statement first ran, and last

_ALWAYS = 0, math.inf
_LOOPS = (t.For, t.While, t.Once)
_BASIC_TAG = re.compile(r"^FN_|_.*")  # of the names that tell A, A$ and A() apart


def spot_of(origin: t.Origin) -> Spot:
    return (str(origin.path), origin.line) if origin else ("", 0)


class Flow:
    def __init__(self, program: TypedProgram) -> None:
        self.is_basic = program.language == "basic"
        self.symbols: dict[Hashable, Symbol] = {}
        self.sets: dict[Hashable, list[Spot]] = defaultdict(list)
        self.uses: dict[Hashable, list[Spot]] = defaultdict(list)
        self.counters: set[Hashable] = set()  # of loops
        self._needs: dict[Hashable, dict[Hashable, None]] = defaultdict(dict)
        self._controls: dict[Spot, dict[Spot, None]] = defaultdict(dict)
        for routine in program.routines:
            self._routine(routine)
        self._share_storage(program.routines)

    def name(self, symbol: Symbol) -> str:
        return _BASIC_TAG.sub("", symbol.name) if self.is_basic else symbol.name

    def feeding(self, spot: Spot, name: str, turns: Turns) -> list[Spot]:
        """The statements behind what a WRITE prints under that name, nearest first."""
        named = self._named(spot, name)
        start = [*named, *self._controls[spot]] if named else list(self._needs[spot])
        found = self._behind([(each, spot) for each in start], turns, with_tests=True)
        return list(dict.fromkeys([spot, *found]))

    def computing(self, outputs: Iterable[tuple[Spot, str]], turns: Turns) -> set[Spot]:
        """Those whose values go into these variables; not those that only steer the run."""
        start = [(each, spot) for spot, name in outputs for each in self._named(spot, name)]
        return set(self._behind(start, turns, with_tests=False))

    def _named(self, spot: Spot, name: str) -> list[Hashable]:
        used = (each for each in self._needs[spot] if each in self.symbols)
        return [each for each in used if self.name(self.symbols[each]) == name]

    def _behind(
        self, start: Sequence[tuple[Hashable, Spot]], turns: Turns, with_tests: bool
    ) -> Iterator[Spot]:
        """Each node is needed by some time, and a statement that first ran later is left out."""
        waiting = deque((node, turns.get(user, _ALWAYS)[1]) for node, user in start)
        latest: dict[Hashable, float] = {}
        while waiting:
            node, time = waiting.popleft()
            needs: Iterable[Hashable] = self._needs[node]
            if isinstance(node, tuple):
                first, last = turns.get(node, _ALWAYS)
                if first > time or node in latest:
                    continue
                yield from [node] * bool(node[0])
                needs = [e for e in needs if with_tests or not isinstance(e, tuple | Routine)]
                time = math.inf if any(isinstance(each, Entry) for each in needs) else last
            if time > latest.get(node, -1):
                latest[node] = time
                waiting += ((each, time) for each in needs)

    def _key(self, symbol: Symbol) -> Hashable:
        """BASIC's variables are the same in every routine."""
        key = symbol.name if self.is_basic and not symbol.is_hidden else symbol
        self.symbols.setdefault(key, symbol)
        return key

    def _set(self, symbol: Symbol, spot: Spot) -> None:
        self.sets[self._key(symbol)].append(spot)
        self._needs[self._key(symbol)][spot] = None

    def _use(self, symbol: Symbol, spot: Spot) -> None:
        self.uses[self._key(symbol)].append(spot)
        self._needs[spot][self._key(symbol)] = None

    def _routine(self, routine: Routine) -> None:
        for symbol in (*routine.parameters, *routine.formulas, *routine.constants):
            self._set(symbol, spot_of(symbol.origin))
            self._values([symbol.value], spot_of(symbol.origin))
        if self.is_basic and routine.name.startswith("FN_"):
            for dummy in routine.entries[0].dummies:  # each call sets it
                self._set(dummy, spot_of(routine.body[-1].origin))
        for initial in routine.initials:
            self._set(initial.target.symbol, spot_of(initial.origin))
        self._block(routine.body, routine, [])

    def _block(self, body: Sequence[t.Statement], routine: Routine, controls: list[Spot]) -> None:
        for statement in body:
            spot = spot_of(statement.origin)
            self._controls[spot] |= dict.fromkeys(each for each in controls if each != spot)
            self._needs[spot].update(dict.fromkeys([*controls, routine]))
            inner = [*controls, *self._statement(statement, spot, routine)]
            if isinstance(statement, _LOOPS):
                inner += (spot for each in walk(statement.body) for spot in _ways_out(each))
            for each in bodies_of(statement):
                self._block(each, routine, inner)
            if isinstance(statement, t.If):
                controls = [*controls, *_ways_out(statement)]

    def _statement(self, statement: t.Statement, spot: Spot, routine: Routine) -> list[Spot]:
        """Gives the statements that decide whether its bodies run."""
        targets = statement.targets if isinstance(statement, t.Assign) else []
        if isinstance(statement, t.For):
            targets = [statement.index]
            self.counters.add(self._key(statement.index.symbol))
        if isinstance(statement, t.Return) and statement.value:
            self._needs[routine.entries[0]][spot] = None
        for target in targets:
            self._set(target.symbol, spot)
            self._values(operands_of(target), spot)
        for value in expressions_of(statement):
            if isinstance(value, t.Condition):
                for test, origin in value.tests:
                    self._values([test], spot_of(origin))
            elif value not in targets:
                self._values([value], spot)
        return tests_of(statement)

    def _values(self, values: Iterable[t.Expression | None], spot: Spot) -> None:
        for value in filter(None, values):
            lent = variable_of(value.value) if isinstance(value, t.Address) else None
            if isinstance(value, t.Address) and lent and value.changes:
                self._set(lent, spot)
                self._values(operands_of(value.value), spot)
                continue
            if isinstance(value, t.Reference | t.Call):
                self._use(value.symbol, spot)
            if isinstance(value, t.Call):
                self._call(value, spot)
                if self.is_basic and not value.symbol.name.startswith("FN_"):
                    continue  # a GOSUB has no arguments in the source
            self._values(operands_of(value), spot)

    def _call(self, call: t.Call, spot: Spot) -> None:
        for entry in call.targets or call.symbol.candidates:
            self._needs[entry.routine][spot] = self._needs[spot][entry] = None
            if entry.result:
                self._use(entry.result, spot)
            for argument, dummy in zip(call.arguments, entry.dummies, strict=False):
                self._needs[self._key(dummy)][spot] = None
                if dummy.is_changed and (variable := variable_of(argument)):
                    self._needs[self._key(variable)][self._key(dummy)] = None
                    if not self.is_basic:
                        self._set(variable, spot)

    def _share_storage(self, routines: Sequence[Routine]) -> None:
        blocks: dict[Hashable, list[Symbol]] = defaultdict(list)
        for area in (each for routine in routines for each in routine.areas):
            used = [each for each in area.members if each in self.symbols]
            blocks[area.name if area.is_common else area] += used
        for members in blocks.values():
            for a, b in combinations(members, 2):
                if b.address - a.size < a.address < b.address + b.size:
                    self._needs[a][b] = self._needs[b][a] = None


def tests_of(statement: t.Statement) -> list[Spot]:
    test = statement.test if isinstance(statement, t.If | t.While) else None
    if isinstance(test, t.Condition):
        return [spot_of(origin) for _, origin in test.tests]
    return [spot_of(statement.origin)]


def _ways_out(statement: t.Statement) -> list[Spot]:
    """Of an IF that leaves its loop or its routine, and so decides whether the rest is run."""
    arms = bodies_of(statement) if isinstance(statement, t.If) else ()
    leaves = any(isinstance(each, t.Leave | t.Return) for arm in arms for each in arm)
    return tests_of(statement) if leaves else []
