"""A run of the original, with each value, its operands, its statement and its callers."""

from __future__ import annotations

import operator
from array import array
from collections.abc import Callable, Iterator, Sized
from typing import Any

import numpy as np

from ...common.errors import InputError
from ...common.numerals import as_float
from ...machines import Machine
from ...studies.observed_machine import NEGATE, Operation, Watched, Watcher

MOST_VALUES = 20_000_000
NONE = 0  # the node that stands for no operand


class ValueRecord:
    """Columns with a row for each *node*: an operation, a literal, or a decision.

    A *visit* is one execution of a statement, and an *activation* is one of a routine.
    """

    def __init__(self) -> None:
        self.values = array("d", [0.0])  # of a decision, its outcome
        self.operations = array("H", [0])  # places in `names`
        self.names = {"none": 0}
        self.first, self.second = array("i", [NONE]), array("i", [NONE])
        self.is_single = array("b", [False])
        self.visits = array("i", [0])
        # By visit:
        self.statements = array("i", [0])  # places in the list of the program's statements
        self.activations = array("i", [0])
        # By activation:
        self.callers = array("i", [0])  # the visit that made the call

    def __len__(self) -> int:
        return len(self.values)

    def name(self, node: int) -> str:
        return list(self.names)[self.operations[node]]

    def is_decision(self, node: int) -> bool:
        return self.name(node) in DECISIONS

    def operands(self, node: int) -> list[int]:
        return [each for each in (self.first[node], self.second[node]) if each]

    def nodes_of(self, visit: int) -> list[int]:
        """What it computed, and the operands that it took from elsewhere."""
        own = np.flatnonzero(np.asarray(self.visits) == visit).tolist()
        return sorted({*own, *(each for node in own for each in self.operands(node))})

    def stack(self, visit: int) -> Iterator[int]:
        """That visit, and those of the calls that led to it."""
        while visit:
            yield visit
            visit = self.callers[self.activations[visit]]


DECISIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(operator, name) for name in ("lt", "le", "gt", "ge", "eq", "ne")},
    "int": int,
}


class RecordingMachine(Watcher):
    """A number's note is its node. The program calls the methods from `arrive` to `leave`."""

    def __init__(self, real: Machine) -> None:
        super().__init__(real, layout=True)
        self.record = ValueRecord()
        self.visit = 0
        self.probe = self
        self.figures: Sized = ()  # of the run's printout
        self.printed = array("i", [0])  # by visit, how many figures there were before it
        self._activation = self._aside = 0

    def arrive(self, statement: int) -> None:
        record = self.record
        self.visit = len(record.statements)
        record.statements.append(statement)
        record.activations.append(self._activation)
        self.printed.append(len(self.figures))

    def step_aside(self, statement: int) -> int:
        """For a value that another statement defines. All of one DATA is one visit."""
        visit, statements = self.visit, self.record.statements
        if statements[-1] == statement and self._aside == visit:
            self.visit = len(statements) - 1
        else:
            self.arrive(statement)
        self._aside = visit
        return visit

    def resume(self, visit: int, value: Any) -> Any:
        self.visit = visit
        return value

    def enter(self) -> None:
        self._activation = len(self.record.callers)
        self.record.callers.append(self.visit)

    def leave(self) -> None:
        """The caller's statement goes on."""
        self.visit = self.record.callers[self._activation]
        self._activation = self.record.activations[self.visit]

    def result(
        self, kind: type[Watched], operation: Operation, operands: tuple[Watched, ...]
    ) -> Watched:
        number = operation.apply(kind.real, *[each.value for each in operands])
        name, record = operation.name, self.record
        is_of_the_last = operation is NEGATE and operands[0].note == len(record) - 1
        if is_of_the_last and record.name(-1) == "read" and record.visits[-1] == self.visit:
            name, operands = "read", ()  # a signed literal is one number
        return kind(number, self._add(name, as_float(number), operands, kind is self.Single))

    def decide(self, question: Callable[..., int], *operands: Watched) -> int:
        answer = question(*[each.value for each in operands])
        self._add(question.__name__, as_float(answer), operands, False)
        return answer

    def node_of(self, number: Watched) -> int:
        """An integer operand, or a number made from bits, gets its node when it is first used."""
        if number.note is None:
            number.note = self._add("given", as_float(number.value), (), False)
        node: int = number.note
        return node

    def _add(self, name: str, value: float, operands: tuple[Watched, ...], is_single: bool) -> int:
        record = self.record
        first = (operands[0].note or self.node_of(operands[0])) if operands else NONE
        second = (operands[1].note or self.node_of(operands[1])) if operands[1:] else NONE
        if (node := len(record.values)) >= MOST_VALUES:
            raise InputError(
                f"the source has made {MOST_VALUES:,} values, which is all that can be followed; "
                "give it fewer steps or less data, or try one routine with --call"
            )
        record.values.append(value)
        record.operations.append(record.names.setdefault(name, len(record.names)))
        record.first.append(first)
        record.second.append(second)
        record.is_single.append(is_single)
        record.visits.append(self.visit)
        return node
