"""The search for calls that show up a changed sign or constant, where the recorded ones do not.

It runs on the port, which is far quicker than the original. It only chooses arguments: what a
call should give is always asked of the original.
"""

import io
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from functools import wraps
from typing import Any

import numpy as np

from ..compiler.passes.call_graph import callees, callees_first
from ..compiler.plain.plain_modules import Modules
from ..compiler.plain.stores import Store
from ..compiler.typed.program import Entry
from .call_outcomes import Outcome, as_given, copied
from .limit_finding import Sides, are_real, calls_at_limit
from .made_up_calls import Call, Maker
from .package_trials import Endless, Trial
from .planting import Planted, Slip
from .recorded_cases import Case
from .replaying import inputs_of

# Costs are in nodes of the tree, of which some 60 million take a second.
_FOR_A_SLIP, _FOR_ALL = 2_000_000, 8_000_000_000
_OF_A_CALL, _OF_A_SOLE_CALL, _OVERHEAD = 600_000, 40_000_000, 4000
_PATIENCE = 1500  # calls in a row that show nothing new
_REFUSALS = 40  # by the original, of one routine's calls
_SEEDS = 2  # of each routine that a chosen call calls
_NOISE, _MARGIN = 1e-13, 30  # a slip must move a result far more than its tolerance will allow


Ask = Callable[[Entry, Call, Outcome], Case | None]


def made_up_cases(modules: Modules, recorded: Sequence[Case], ask: Ask) -> Iterator[Case]:
    """Callers come first, since what they pass on is the best start for a routine."""
    ports = Planted(modules), Trial(modules, _OF_A_SOLE_CALL, shaking=0)
    seeds: dict[str, list[Call]] = defaultdict(list)
    routines = [e for e in callees_first(modules.package.routines) if e.kind == "procedure"]
    entries = [e for each in reversed(routines) for e in each.entries if _can_be_made_up(e)]
    searches = [_Search(each, modules, ports, seeds, ask) for each in entries]
    left = _FOR_ALL
    for place, search in enumerate(searches):
        share = min(_FOR_A_SLIP, left // (sum(len(each.live) + 20 for each in searches[place:])))
        with redirect_stdout(io.StringIO()), np.errstate(all="ignore"):
            search.run(recorded, share * (len(search.live) + 20))
        left -= min(search.spent, left // 2)
        yield from search.cases


def _can_be_made_up(entry: Entry) -> bool:
    return not (entry.name.endswith("$") or any(each.is_deferred for each in entry.dummies))


def _stores(entry: Entry, modules: Modules) -> list[Store]:
    """What it can reach of the state."""
    stores, routines = modules.package.stores, callees_first([entry.routine])
    routines += [e.routine for each in entry.dummies for e in each.candidates]
    used = {stores.of.get(e) for each in callees_first(routines) for e in each.symbols.values()}
    return [e for e in stores.all if e in used and e.home == "state"]


class _Search:
    def __init__(
        self,
        entry: Entry,
        modules: Modules,
        ports: tuple[Planted, Trial],
        seeds: dict[str, list[Call]],
        ask: Ask,
    ) -> None:
        self.entry, self.modules, self.seeds, self.ask = entry, modules, seeds, ask
        self.port, self.shaken = ports
        self.name = modules.package.functions[entry]
        self.has_state = entry.routine in modules.package.stateful
        # Storage that types share cannot be handed to the original, so it starts as new.
        stores = _stores(entry, modules) * self.has_state
        owners = {each.owner for each in stores if each.is_mixed or each.members[0].is_deferred}
        self.fixed = [each.name for each in stores if each.owner in owners]
        self.fields = [f".{each.name}" for each in stores if each.owner not in owners]
        own = [self.name, *map(modules.package.functions.__getitem__, entry.routine.formulas)]
        self.live = list(dict.fromkeys(e for each in own for e in self.port.slips_in(each)))
        self.tests = set[int]().union(*map(self.port.tests_in, own))
        named = [each for each in self.fields if each in self.port.names_in(self.name)]
        self.maker = Maker(entry, modules, named)
        self.has_long_integers = any(
            e.type == ("INTEGER", 8) for e in entry.routine.symbols.values()
        )
        self.cases: list[Case] = []
        self.pool: list[Call] = []  # calls that took a new branch, whether or not they can be tests
        self.seen, self.tested = set[tuple[int, bool]](), set[tuple[int, bool]]()  # branches
        self.spent = self.idle = self.refusals = 0
        self.most, self.has_finished, self.is_called = _OF_A_CALL, False, False

    def run(self, recorded: Sequence[Case], allowance: int) -> None:
        pick, new_state = self.maker.random, self._call_of(None, [])
        for case in (each for each in recorded if each.get("routine") == self.name):
            self._consider(self._call_of(*inputs_of(self.port.routines, case)), is_a_test=True)
        for seed in self.seeds.pop(self.name, []):
            state = {name: seed.get(name, new_state[name]) for name in self.fields}
            given = {name: seed[name] for name in self.maker.parameters}
            self._consider(self.maker.fitted(state | given))
        while self.spent < allowance and self.idle < _PATIENCE and self.refusals < _REFUSALS:
            if self.is_called and not self.live and len(self.tested) == 2 * len(self.tests):
                break
            way, self.idle = pick.random(), self.idle + 1
            if way < 0.15 or not self.pool:
                state = pick.choice([new_state, *self.pool])
                self._consider(self.maker.new({name: state[name] for name in self.fields}))
                continue
            call = pick.choice(self.pool[-6:] if pick.random() < 0.4 else self.pool)
            for each in [self.maker.varied(call)] if way < 0.6 else self._at_a_limit(call):
                self._consider(each)

    def _call_of(self, state: Any, arguments: Sequence[Any], entry: Entry | None = None) -> Call:
        state = state or (self.has_state and self.port.new_state())
        call = {name: copied(getattr(state, name[1:])) for name in self.fields}
        names = self.modules.functions[entry or self.entry].parameters
        return call | dict(zip(names, map(copied, arguments), strict=False))

    # One call

    def _outcome(self, call: Call, trial: Trial) -> Outcome | None:
        arguments = [as_given(call[name], trial) for name in self.maker.parameters]
        state: Any = self.has_state and trial.new_state()
        for name in self.fields:
            setattr(state, name[1:], copied(call[name]))
        for name in self.fixed:
            setattr(state, name, copied(getattr(state, name)))
        try:
            function = getattr(trial.routines, self.name)
            given = trial.bounded(function, *[state] * self.has_state, *arguments)
            return Outcome.of(given, [*(getattr(state, e[1:]) for e in self.fields), *arguments])
        except Exception as cause:  # made-up arguments and planted slips may lead anywhere
            if isinstance(cause, Endless) and not self.has_finished:
                self.most = min(2 * self.most, _OF_A_SOLE_CALL)
            return None

    def _planted(self, call: Call, slips: Sequence[Slip] = (), most: int = 0) -> Outcome | None:
        with self.port.planting(slips, most or self.most):
            outcome = self._outcome(call, self.port)
        self.spent += self.port.cost + _OVERHEAD + 400 * len(call) + 20 * len(slips)
        return outcome

    def _consider(self, call: Call | None, is_a_test: bool = False) -> None:
        if not call:
            return
        true = self._planted(call, most=_OF_A_SOLE_CALL * is_a_test)
        branches = {each for each in self.port.branches if each[0] in self.tests}
        # One that is refused may still lead past the routine's checks of its arguments.
        if not branches <= self.seen or (true and not self.has_finished):
            self.pool.append(call)
            self.seen, self.idle = self.seen | branches, 0
        self.has_finished |= bool(true)
        if (
            not true
            or not np.isfinite(true.figures).all()
            or (true.overflows and not self.has_long_integers)
        ):
            return
        most, noise = 3 * self.port.cost + _OF_A_CALL // 10, _NOISE * abs(true.figures)

        def shows(slips: list[Slip]) -> bool:
            got = self._planted(call, slips, most) if slips else true
            is_alike = got and got.figures.shape == noise.shape
            return not (got and is_alike and (abs(got.figures - true.figures) <= noise).all())

        def shown(slips: list[Slip]) -> list[Slip]:
            """Many at a time, since most of those that are left show in no call."""
            if not shows(slips):
                return []
            half = len(slips) // 2
            return shown(slips[:half]) + shown(slips[half:]) if half else slips

        groups = [[each for each in self.live if each.is_down == way] for way in (False, True)]
        is_new = not (self.is_called and branches <= self.tested)
        if not (is_new or any(map(shows, groups))):
            return
        self.spent += most
        if (moved := self._round_off(call, true)) is None:
            return
        noise = noise + _MARGIN * moved
        caught = {slip for group in groups for slip in shown(group)}
        if (caught or is_new) and (is_a_test or self._keeps(call, true)):
            self.live = [each for each in self.live if each not in caught]
            self.tested, self.idle, self.is_called = self.tested | branches, 0, True
            self.pool += [call] * (not self.pool or self.pool[-1] is not call)
            with self._overhearing():
                self._planted(call, most=most)

    def _round_off(self, call: Call, true: Outcome) -> Any:
        """None, if it can change the call's course: such a test would fail a sound rewrite."""
        shaken = self._outcome(call, self.shaken)
        return true.moves_in(shaken) if shaken else None

    def _keeps(self, call: Call, outcome: Outcome) -> bool:
        in_order = {name: call[name] for name in (*self.fields, *self.maker.parameters)}
        case = self.ask(self.entry, in_order, outcome)
        self.cases += [case] if case else []
        self.refusals += not case
        return bool(case)

    @contextmanager
    def _overhearing(self) -> Iterator[None]:
        """The first and the last call of each routine that it calls become seeds of that one."""
        module, heard = vars(self.port.routines), defaultdict[str, list[Call]](list)

        def listener(entry: Entry, name: str, function: Callable[..., Any]) -> Any:
            def hear(*arguments: Any) -> Any:
                has_state = entry.routine in self.modules.package.stateful
                state = arguments[0] if has_state else None
                heard[name][_SEEDS - 1 :] = [self._call_of(state, arguments[has_state:], entry)]
                return function(*arguments)

            return wraps(function)(hear)

        inner = [e for each in callees(self.entry.routine) for e in each.entries]
        names = {self.modules.package.functions[each]: each for each in inner}
        true = {name: module[name] for name in names}
        module.update({name: listener(e, name, true[name]) for name, e in names.items()})
        try:
            yield
        finally:
            module.update(true)
        for name, calls in heard.items():
            self.seeds[name] += calls

    def _at_a_limit(self, call: Call) -> Iterator[Call | None]:
        """For a comparison that a slip moves, or that no test has yet seen go both ways."""
        self._planted(call, [each for each in self.live if not each.is_down and each.is_real])
        slipped, sides = self.port.sides, self._sides(call)
        doubtful = {each.test for each in self.live}
        wanted = [
            (test, visit)
            for (test, visit), both in sides.items()
            if test in self.tests and are_real(both)
            if test in doubtful
            or slipped.get((test, visit), both) != both
            or not {(test, True), (test, False)} <= self.tested
        ]
        if wanted:
            test = self.maker.random.choice(sorted({test for test, _ in wanted}))
            key = self.maker.random.choice([each for each in wanted if each[0] == test])
            yield from calls_at_limit(
                call, sides[key], lambda e: self._sides(e).get(key), self.maker
            )

    def _sides(self, call: Call) -> dict[tuple[int, int], Sides]:
        self._planted(call)
        return self.port.sides
