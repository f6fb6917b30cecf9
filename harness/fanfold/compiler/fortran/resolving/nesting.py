"""A list of statements as units, with their DO loops and IF blocks nested."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from ....common import limits
from ...problems import Flaw, Line, Problems, line_of
from ...typed.program import Routine
from .. import syntax as s

_DECLARATIONS = (
    *(s.Declare, s.Implicit, s.Grouping, s.Attribute, s.Equivalence, s.Parameter, s.Data),
    *(s.Use, s.Section, s.Include),
)
_KINDS = {
    "PROGRAM": "main",
    "SUBROUTINE": "procedure",
    "FUNCTION": "procedure",
    "BLOCKDATA": "data",
    "MODULE": "data",
}


@dataclass(eq=False)
class Unit:
    """The statements of one routine, and the routine that they will become."""

    header: s.Header
    routine: Routine
    overlay: tuple[int, int] | None
    host: "Unit | None" = None  # the one that CONTAINS it
    contained: "list[Unit]" = field(default_factory=list)
    name: str = ""  # in the whole program, where two hosts may contain routines of one name
    is_interface: bool = False  # it only declares
    is_modern: bool = False  # so an array's name never stands for its first element
    declarations: list[s.Statement] = field(default_factory=list)
    body: list[s.Statement] = field(default_factory=list)
    formats: dict[str, s.Format] = field(default_factory=dict)
    statements: list[s.Statement] = field(default_factory=list)  # all but its header, unnested
    interfaces: "list[Unit]" = field(default_factory=list)  # the bodies among its statements
    flaw: str = ""  # of its declarations. That of a module or an interface passes to its users

    def lines(self) -> set[Line]:
        return {line_of(each.origin) for each in (self.header, *self.statements)}

    def errors(self, problems: Problems) -> list[Line]:
        """Its own lines that have one. If it lacks a module or a file, the others follow."""
        if not problems.errors:
            return []
        own = self.lines().difference(*(each.lines() for each in self.interfaces))
        head = line_of(self.header.origin)  # its error may be a type that a later one left out
        found = (each for each in own if each in problems.errors)
        return self.lacks(problems) or sorted(found, key=lambda each: (each == head, each))

    def lacks(self, problems: Problems) -> list[Line]:
        needs = (line_of(e.origin) for e in self.declarations if isinstance(e, s.Use | s.Include))
        return [each for each in needs if each in problems.errors]


Amend = Callable[[list[Unit], Problems], None]  # changes the syntax, before names are resolved


def walk(statements: Sequence[s.Statement]) -> Iterator[s.Statement]:
    """Every statement, those inside blocks too, in the order of the source."""
    waiting = list(reversed(statements))
    while waiting:
        yield (statement := waiting.pop())
        if isinstance(statement, s.Do | s.Select | s.Case):
            waiting += reversed(statement.body)
        elif isinstance(statement, s.If):
            waiting += reversed([*statement.then, *statement.otherwise])


def units_of(statements: Sequence[s.Statement], problems: Problems) -> Iterator[Unit]:
    builder: _Builder | None = None
    overlay, host = None, None
    for statement in _with_sections(iter(statements), problems):
        if isinstance(statement, s.Overlay):
            overlay = statement.levels
            continue
        if isinstance(statement, s.Header) and statement.kind in _KINDS:
            if builder and not builder.is_repeated_by(statement):
                problems.error(
                    statement.origin, f"{builder.unit.header.name} has no END before this"
                )
            builder = _Builder(statement, overlay)
            if host:
                builder.unit.host, builder.unit.is_modern = host, True
                host.contained.append(builder.unit)
            continue
        if not builder:
            if (
                isinstance(statement, s.Keyword)
                and statement.word == "END"
                and (host or not statement.label)
            ):
                host = host and host.host
                continue  # a spare END card, or that of a routine that contains others
            header = s.Header("PROGRAM", "MAIN")
            header.origin, header.comments, statement.comments = (
                statement.origin,
                statement.comments,
                [],
            )
            builder = _Builder(header, overlay)
        if isinstance(statement, s.Keyword) and statement.word == "CONTAINS":
            statement.word, host = "END", builder.unit
        with problems.at(statement.origin):
            builder.add(statement)
        if isinstance(statement, s.Keyword) and statement.word == "END":
            for block in builder.open:
                problems.error(block.head.origin, block.complaint())
            yield builder.unit
            builder = None
    if builder:
        problems.error(statements[-1].origin, f"{builder.unit.header.name} has no END after this")


def _with_sections(statements: Iterator[s.Statement], problems: Problems) -> Iterator[s.Statement]:
    """Each INTERFACE and TYPE with its members. Inner ones are left as they are."""
    for statement in statements:
        if isinstance(statement, s.Section):
            depth = 1
            for each in statements:
                depth += isinstance(each, s.Section) and each.kind == statement.kind
                depth -= isinstance(each, s.Keyword) and each.word == f"END{statement.kind}"
                statement.members.append(each)
                if not depth:
                    break
            else:
                problems.error(statement.origin, f"this {statement.kind} has no END")
        yield statement


@dataclass
class _Block:
    head: s.Do | s.If | s.Select
    body: list[s.Statement]  # where its next statement goes

    def complaint(self) -> str:
        if isinstance(self.head, s.Select):
            return "this SELECT has no END SELECT"
        if isinstance(self.head, s.If):
            word = type(self.head).__name__.upper()
            return f"this {word} has no END {word}"
        end = f"the label {self.head.terminal}" if self.head.terminal else "an END DO"
        return f"this DO does not reach {end} inside its block"


class _Builder:
    def __init__(self, header: s.Header, overlay: tuple[int, int] | None) -> None:
        overlay, kind = overlay if header.kind == "PROGRAM" else None, _KINDS[header.kind]
        self.unit = Unit(header, Routine("overlay" if overlay and any(overlay) else kind), overlay)
        self.unit.name, self.unit.is_modern = header.name, header.is_modern
        self.open: list[_Block] = []
        self._labels: set[str] = set()

    def is_repeated_by(self, header: s.Header) -> bool:
        """A second PROGRAM card is harmless if nothing has come between the two."""
        unit = self.unit
        is_empty = not (unit.body or unit.declarations or unit.formats)
        return is_empty and header.kind == unit.header.kind == "PROGRAM"

    def add(self, statement: s.Statement) -> None:
        self.unit.statements.append(statement)
        self.unit.is_modern |= statement.is_modern or isinstance(statement, s.Use)
        if isinstance(statement, s.Section):
            self.unit.statements += statement.members
        label = statement.label
        repeated = label in self._labels
        if label:
            self._labels.add(label)
        if isinstance(statement, s.Format):
            self.unit.formats[label] = statement
            if not label:
                raise Flaw("a FORMAT needs a label")
        elif isinstance(statement, _DECLARATIONS):
            self.unit.declarations.append(statement)
            if any(isinstance(each.head, s.Block) for each in self.open):
                raise Flaw("a BLOCK with declarations is not supported")
        else:
            self._place(statement)
        while label and self.open and getattr(self.open[-1].head, "terminal", "") == label:
            self.open.pop()
        if repeated:
            raise Flaw(f"the label {label} is used twice")

    @property
    def _body(self) -> list[s.Statement]:
        return self.open[-1].body if self.open else self.unit.body

    def _place(self, statement: s.Statement) -> None:
        word = statement.word if isinstance(statement, s.Keyword) else ""
        is_named = statement.construct and word.startswith(("ELSE", "END"))
        if is_named and not (self.open and self.open[-1].head.construct == statement.construct):
            raise Flaw(f"the block that is open here is not called {statement.construct}")
        if isinstance(statement, s.Case):
            block = self._innermost(s.Select, "CASE")
            assert isinstance(block.head, s.Select)
            block.head.body.append(statement)
            block.body = statement.body
            return
        if word == "ENDDO" and self.open and isinstance(self.open[-1].head, s.Forall):
            word = "ENDIF"
        if word == "ELSE" or (isinstance(statement, s.If) and statement.opens == "ELSEIF"):
            block = self._innermost(s.If, "ELSE")
            assert isinstance(block.head, s.If)
            if block.body is block.head.otherwise:
                raise Flaw("this IF has had its ELSE")
            block.head.otherwise.append(statement)
            block.body = block.head.otherwise
            if isinstance(statement, s.If):
                statement.construct = block.head.construct
                block.head, block.body = statement, statement.then
            return
        if word in ("ENDINTERFACE", "ENDTYPE", "ENDENUM"):
            raise Flaw(f"END {word[3:]} has no {word[3:]} to belong to")
        if word in ("ENDIF", "ENDSELECT"):
            self._innermost(s.If if word == "ENDIF" else s.Select, f"END {word[3:]}")
            self.open.pop()
        self._body.append(statement)
        if word == "ENDDO" and not getattr(self._innermost(s.Do, "END DO").head, "terminal", ""):
            self.open.pop()
        elif isinstance(statement, s.Do | s.Select):
            self._open(statement, statement.body)
        elif isinstance(statement, s.If) and statement.opens:
            self._open(statement, statement.then)
        elif isinstance(statement, s.If):
            _check_consequence(statement.then[0])

    def _open(self, head: s.Do | s.If | s.Select, body: list[s.Statement]) -> None:
        self.open.append(_Block(head, body))
        if len(self.open) == limits.BLOCK_NESTING + 1:
            raise Flaw(f"loops and IF blocks are nested more than {limits.BLOCK_NESTING} deep")

    def _innermost(self, kind: type, word: str) -> _Block:
        if not (self.open and isinstance(self.open[-1].head, kind)):
            raise Flaw(f"{word} has no {kind.__name__.upper()} to belong to")
        return self.open[-1]


def _check_consequence(statement: s.Statement) -> None:
    while isinstance(statement, s.If) and not statement.opens:
        statement = statement.then[0]
    blocks = isinstance(statement, s.Keyword) and statement.word.startswith(("END", "ELSE"))
    if blocks or isinstance(
        statement, (*_DECLARATIONS, s.Do, s.If, s.Header, s.Overlay, s.Select, s.Case)
    ):
        raise Flaw("a logical IF cannot govern this statement")
