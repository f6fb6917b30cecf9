"""Answers that lead a BASIC program through branches that its given run does not take."""

import ast
import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from ..compiler.plain.plain_modules import Modules
from .planting import Planted
from .recorded_cases import Case

_TRIES, _MOST_RUNS = 100, 6
_MOST_ANSWERS = 30  # after those that a try takes from another
_OF_A_RUN, _FOR_ALL = 20_000_000, 400_000_000  # costs, as `Planted` counts them

Branches = set[tuple[int, bool]]


def made_up_runs(
    modules: Modules, given: Sequence[str] | None, ask: Callable[[list[str]], Case | None]
) -> Iterator[Case]:
    """The port chooses the answers, and `ask` gives the original's run on them."""
    typist = _Typist(modules)
    pick = typist.random
    covered = set() if given is None else typist.run(given, 0)[1]
    tries, seen, spent = [(list(given or ()), set(covered))], set(covered), 0
    for _ in range(_TRIES if typist.is_needed else 0):
        start = pick.choice(tries)[0]
        kept = pick.randint(0, pick.choice([len(start), min(len(start), 3)]))
        answers, branches = typist.run(start[:kept], _MOST_ANSWERS)
        if not branches:  # the last answers led to an error, and those before may still serve
            answers, branches = typist.run(answers[:-3], 0)
        if not branches <= seen:
            tries.append((answers, branches))
            seen |= branches
        if (spent := spent + typist.port.cost) > _FOR_ALL:
            break
    count = 0
    while tries[1:] and count < _MOST_RUNS:
        answers, branches = best = max(tries[1:], key=lambda each: len(each[1] - covered))
        tries.remove(best)
        if not branches <= covered and (case := ask(answers)):
            covered, count = covered | branches, count + 1
            yield case


class _Typist:
    """It types what the program compares texts with, and numbers of every size."""

    def __init__(self, modules: Modules) -> None:
        self.port, self.random = Planted(modules), random.Random(0)
        self.is_needed = hasattr(self.port.support, "next_answer")
        nodes = ast.walk(ast.parse(modules.texts["routines.py"]))
        tests = (each for each in nodes if isinstance(each, ast.Compare))
        values = {
            getattr(e, "value", None)
            for each in tests
            for e in ast.walk(each)
            if isinstance(e, ast.Constant)
        }
        self._texts = sorted({"", *(e for e in values if isinstance(e, str) and e.isprintable())})
        self._numbers = sorted({1, *(e for e in values if isinstance(e, int | float))})

    def run(self, start: Sequence[str], more: int) -> tuple[list[str], Branches]:
        """No branches, if the port fails on them."""
        self.port.restart()
        support, typed, kinds = vars(self.port.support), list[str](), list[Any]()

        def next_answer() -> str:
            if len(typed) == len(start) + more:
                raise EOFError
            made_up = ",".join(map(self._item, kinds or [str]))
            typed.append(start[len(typed)] if len(typed) < len(start) else made_up)
            return typed[-1]

        def ask(prompt: str, *wanted: Any, **how: str) -> Any:
            kinds[:] = wanted
            values = support["ask"](prompt, *wanted, **how)
            kinds.clear()
            return values

        support["next_answer"], vars(self.port.routines)["ask"] = next_answer, ask
        with suppress(Exception), self.port.planting((), _OF_A_RUN):
            self.port.printed({"input": "", "files": {}})
            return typed, {*self.port.branches, (-1, True)}
        return typed, set()

    def _item(self, kind: Any) -> str:
        pick = self.random
        if kind is str:
            return pick.choice(self._texts)
        usual = pick.randint(1, 9), pick.randint(1, 200), round(pick.uniform(0, 50), 2)
        return str(pick.choice([*usual, pick.choice(self._numbers)]))
