"""One instruction's LLVM text: work that changes nothing, the checks on it, and then its stores.

The work has no branch, so it goes on with nonsense after a check has failed, and must bear that.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ...typed.nodes import Origin

Cell = int | str  # its number, or the name of a value that holds that


class Whole(NamedTuple):
    """An integer, as an i64. It fits in `width` bits, the sign among them."""

    name: str
    width: int = 32

    @classmethod
    def of(cls, n: int) -> "Whole":
        return cls(str(n), n.bit_length() + 1)

    @property
    def known(self) -> int | None:
        return None if self.name[0] == "%" else int(self.name)


class Text:
    def __init__(self, prefix: str, origin: Origin = None) -> None:
        self.prefix, self.origin = prefix, origin
        self.work: list[str] = []
        self.stores: list[str] = []
        self.guard = "true"  # holds where Python would be working out what is in hand
        self._names: dict[str, str] = {}
        self._checks: dict[str, None] = {}
        self._deferred: dict[tuple[str, str], Callable[[], str]] = {}

    def value(self, operation: str) -> str:
        """The name of its result. The same operation is not written twice."""
        if (name := self._names.get(operation)) is None:
            name = self._names[operation] = f"%{self.prefix}.{len(self._names)}"
            self.work.append(f"{name} = {operation}")
        return name

    def select(self, test: str, type: str, a: object, b: object) -> str:
        return str(a) if a == b else self.value(f"select i1 {test}, {type} {a}, {type} {b}")

    def both(self, a: str, b: str) -> str:
        return b if a == "true" else a if b == "true" else self.value(f"and i1 {a}, {b}")

    def opposite(self, test: str) -> str:
        return self.value(f"xor i1 {test}, true")

    # Checks

    def require(self, test: str) -> None:
        if self.guard != "true":
            test = self.value(f"or i1 {self.opposite(self.guard)}, {test}")
        self._checks[test] = None

    def defer(self, name: str, test: Callable[[], str]) -> None:
        """A check on a value, which a check on something made from it may yet make needless."""
        self._deferred[self.guard, name] = test

    def waive(self, name: str) -> None:
        self._deferred.pop((self.guard, name), None)

    @contextmanager
    def only_if(self, test: str) -> Iterator[None]:
        outer, self.guard = self.guard, self.both(self.guard, test)
        try:
            yield
        finally:
            self.guard = outer

    def verdict(self) -> str:
        """Whether every check has passed."""
        for (self.guard, _), test in self._deferred.items():  # noqa: B020
            self.require(test())
        verdict = "true"
        for check in self._checks:
            verdict = self.both(verdict, check)
        return verdict

    # Memory. Bytes are little-endian, so a narrow value lies at the start of its cell.

    def after(self, cell: Cell, count: int) -> Cell:
        if isinstance(cell, int):
            return cell + count
        return self.value(f"add i64 {cell}, {count}") if count else cell

    def load(self, cell: Cell, type: str = "i64") -> str:
        return self.value(f"load {type}, ptr {self._bits(cell)}")

    def tag(self, cell: Cell) -> str:
        return self.value(f"load i8, ptr {self._tags(cell)}")

    def has_tag(self, cell: Cell, tag: int, relation: str = "eq") -> str:
        return self.value(f"icmp {relation} i8 {self.tag(cell)}, {tag}")

    def store(self, cell: Cell, value: object, type: str = "i64") -> None:
        self.stores.append(f"store {type} {value}, ptr {self._bits(cell)}")

    def store_tag(self, cell: Cell, tag: object) -> None:
        self.stores.append(f"store i8 {tag}, ptr {self._tags(cell)}")

    def unset(self, cell: int, count: int) -> None:
        given = f"ptr {self._tags(cell)}, i8 0, i64 {count}, i1 false"
        self.stores.append(f"call void @llvm.memset.p0.i64({given})")

    def _bits(self, cell: Cell) -> str:
        return self.value(f"getelementptr %cell, ptr %bits, i64 {cell}")

    def _tags(self, cell: Cell) -> str:
        return self.value(f"getelementptr i8, ptr %tags, i64 {cell}")
