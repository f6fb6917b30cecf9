"""A run with some statements at high precision, to test whether they are to blame."""

from collections.abc import Callable, Iterable
from typing import Any

from ...machines import Machine, Number, mpf
from ...runtime.jobs.port_statements import Statement
from ..observed_machine import ADD, CONVERT, STORE, SUBTRACT, Operation, Watched, Watcher


class Widener(Watcher):
    """Works the chosen statements in a wide arithmetic, and lets their variables keep every digit.

    Any other statement that meets such a value rounds once, as its machine stores a result.
    """

    def __init__(
        self, real: Machine, wide: Machine, chosen: Iterable[Statement | None], *, layout: bool
    ) -> None:
        super().__init__(real, layout=layout)
        self.wide, self.chosen = wide.Double, set(chosen)
        self._is_chosen: dict[int, bool] = {}  # by site

    def result(
        self, kind: type[Watched], operation: Operation, operands: tuple[Watched, ...]
    ) -> Watched:
        if (is_chosen := self._is_chosen.get(site := self.site())) is None:
            is_chosen = self._is_chosen[site] = self.statements[site] in self.chosen
        values = [each.value for each in operands]
        if not (is_chosen or self.wide in map(type, values)):
            return kind(operation.apply(kind.real, *values))
        value = operation.apply(self.wide, *map(self._widened, values))
        never_rounds = kind.format.fixed_point and operation in (ADD, SUBTRACT)
        in_register = kind.format.register_bits and operation not in (STORE, CONVERT)
        if is_chosen or never_rounds or in_register or not mpf.is_finite(exact := value.to_mpf()):
            return kind(value)
        return kind.from_mpf(exact)

    def decide(self, question: Callable[..., int], *operands: Watched) -> int:
        values = [each.value for each in operands]
        return question(*(map(self._widened, values) if self.wide in map(type, values) else values))

    def _widened(self, value: Any) -> Number | int:
        is_ready = type(value) is self.wide or type(value) is int
        return value if is_ready else self.wide.from_mpf(value.to_mpf())
