"""What is wrong with a source, gathered so that one message can name several faults."""

from pathlib import Path
from typing import NamedTuple, Protocol

from ..common.errors import Place, refuse


class Flaw(Exception):
    """A fault of the statement in hand. Whoever holds the statement adds its place."""


class Located(Protocol):
    @property
    def path(self) -> Path: ...

    @property
    def line(self) -> int: ...


Line = tuple[str, int]  # a file, and a number


def line_of(where: Located) -> Line:
    return str(where.path), where.line


def cited(line: Line) -> Place:
    """By the file's name alone: a port's text may not depend on where its source lay."""
    return Place(Path(line[0]).name, line[1])


class Problems:
    def __init__(self) -> None:
        self.errors: dict[Line, str] = {}  # the first of each line
        self.warnings: dict[str, None] = {}
        self._told: set[str] = set()

    def error(self, where: Located | None, cause: str) -> None:
        assert where, cause
        self.errors.setdefault(line_of(where), cause)

    def warn(self, where: Located | None, cause: str) -> None:
        assert where, cause
        self.warnings[f"{Place(str(where.path), where.line)}: {cause}"] = None

    def warn_once(self, where: Located | None, cause: str) -> None:
        """For a habit of the source, which hundreds of statements may share."""
        if cause not in self._told:
            self._told.add(cause)
            self.warn(where, cause)

    def at(self, where: Located | None) -> "_Blame":
        """For a `with`, in which a `Flaw` is an error of that statement."""
        return _Blame(self, where)

    def check(self) -> None:
        refuse([f"{Place(*place)}: {cause}" for place, cause in sorted(self.errors.items())])


class _Blame(NamedTuple):
    problems: Problems
    where: Located | None

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, cause: BaseException | None, trace: object) -> bool:
        if cause is None or not isinstance(cause, Flaw | RecursionError):
            return False
        too_deep = "the statement is too long, or nested too deeply"
        self.problems.error(self.where, str(cause) if isinstance(cause, Flaw) else too_deep)
        return True
