"""The statements about files, and what any statement of input or output reports."""

from ....runtime.fortran.io.inquiry import ANSWERS
from ....runtime.fortran.io.io_errors import END_OF_RECORD
from ....runtime.fortran.types import CHARACTER, INTEGER, LOGICAL
from ...problems import Flaw
from ...typed import nodes as t
from ...typed.program import hidden
from .. import syntax as s
from .meanings import Record
from .modern.index_arithmetic import ZERO, over, plus, shape_of, size_of, times
from .modern.resolver import Resolver
from .typed_io import Keywords, TransferResolver, keyword, lent
from .typed_jumps import Jumps

Controls = dict[str, s.Expression]

_QUESTIONS = ("UNIT", "FILE")  # the other words of an INQUIRE name its answers
# Fortran 90's and later, with the only value of each that the run time obeys
_USUAL_MODES = {"PAD": "YES", "DECIMAL": "POINT", "ENCODING": "DEFAULT", "ROUND": "NEAREST"}
_USUAL_MODES |= {"SIGN": "SUPPRESS", "ASYNCHRONOUS": "NO", "CONVERT": "NATIVE"}
_STATUS = t.Builtin("status", type=INTEGER)
_CAUSE = t.Builtin("status_text", type=CHARACTER * 0)


class FileResolver:
    def __init__(self, resolver: Resolver, jumps: Jumps) -> None:
        self.resolver, self.jumps = resolver, jumps
        self.transfers = TransferResolver(resolver)

    def opening(self) -> list[t.Statement]:
        """CDC's PROGRAM card names the files of the units."""
        if not (header := self.resolver.unit.header).files:
            return []
        files = t.Table([(t.integer(unit), t.string(name)) for unit, name in header.files.items()])
        return [t.Evaluate(t.Builtin("connect", [files]), origin=header.origin)]

    def resolve(self, statement: s.Transfer) -> list[t.Statement]:
        controls, labels, verb = dict(statement.controls), statement.labels, statement.verb
        words = ["IOSTAT", "IOMSG", *["SIZE"] * (verb == "READ")]
        reports = {word: controls.pop(word) for word in words if word in controls}
        heard = {*labels, *reports}
        caught = ["end"] * (verb == "READ" and bool(heard & {"IOSTAT", "END"}))
        caught += ["err"] * bool(heard & {"IOSTAT", "ERR", "EOR"})
        catches: Keywords = [(word, t.logical(True)) for word in caught]
        if verb in ("READ", "WRITE"):
            typed = self.transfers.transfer(statement, controls, catches)
        elif verb == "DEFINEFILE":
            items = statement.items
            typed = [self._define_file(*items[n : n + 5]) for n in range(0, len(items), 5)]
        elif "IOLENGTH" in controls:
            return [self._length(controls["IOLENGTH"], statement.items)]
        elif verb == "INQUIRE":
            typed = self._inquire(controls, catches)
        else:
            typed = [t.Evaluate(self._operation(verb, controls, catches))]
        return typed + self._reports(reports) + self._jumps(labels, "IOSTAT" in reports)

    def _reports(self, reports: Controls) -> list[t.Statement]:
        typed: list[t.Statement] = []
        if node := reports.get("IOSTAT"):
            typed.append(t.Assign([self._answer("IOSTAT", node, "INTEGER")], _STATUS))
        if node := reports.get("SIZE"):
            count = t.Builtin("characters_read", type=INTEGER)
            typed.append(t.Assign([self._answer("SIZE", node, "INTEGER")], count))
        if node := reports.get("IOMSG"):
            message = _stored(self._answer("IOMSG", node, "CHARACTER"), _CAUSE)
            typed.append(t.If(t.compared(_STATUS, "!=", ZERO), [message]))
        return typed

    def _jumps(self, labels: dict[str, str], has_status: bool) -> list[t.Statement]:
        failed = t.Builtin("failed", type=LOGICAL)
        tests = {
            "END": t.Builtin("ended", type=LOGICAL),
            "EOR": t.compared(_STATUS, "==", t.integer(END_OF_RECORD)),
            "ERR": failed,
        }
        typed: list[t.Statement] = [
            t.If(test, [self.jumps.to(labels[word])])
            for word, test in tests.items()
            if word in labels
        ]
        if "EOR" in labels and not (has_status or "ERR" in labels):  # it catches nothing else
            typed.append(t.If(failed, [t.Evaluate(t.Builtin("fail", [_CAUSE]), ends=True)]))
        return typed

    def _answer(self, word: str, node: s.Expression, base: str) -> t.Reference:
        variable = self.resolver.element(node)
        if variable.type.base != base:
            raise Flaw(f"{word}= needs a variable of the type {base}")
        return variable

    def _operation(self, verb: str, controls: Controls, catches: Keywords) -> t.Builtin:
        resolver = self.resolver
        if number := controls.pop("NEWUNIT", None):
            resolver.store(resolver.element(number), t.Builtin("new_unit", type=INTEGER))
            controls["UNIT"], catches = number, [("new", t.logical(True)), *catches]
        for word in sorted(controls.keys() & _USUAL_MODES):
            if str(getattr(controls[word], "value", "")).upper() != _USUAL_MODES[word]:
                cause = f"{verb} with {word}= is not supported, and runs as if it had none"
                resolver.problems.warn(resolver.origin, cause)
        unit = resolver.integer(controls.pop("UNIT"))
        others = [keyword(resolver, *each) for each in controls.items()]
        if verb == "FIND":
            return t.Builtin("associate", [unit, *(e for word, e in others if word == "rec")])
        return t.Builtin(verb.lower(), [unit], others * (verb in ("OPEN", "CLOSE")) + catches)

    def _inquire(self, controls: Controls, catches: Keywords) -> list[t.Statement]:
        resolver, answers = self.resolver, hidden("answers", t.UNTYPED)
        asked = [keyword(resolver, e, controls.pop(e)) for e in _QUESTIONS if e in controls]
        asked += [("sizes", t.logical(True))] * bool(controls.keys() & {"SIZE", "POS"})
        typed: list[t.Statement] = [t.Assign([answers], t.Builtin("inquire", (), asked + catches))]
        for word, node in controls.items():
            if base := ANSWERS.get(word.lower()):
                variable = self._answer(word, node, base)
                answer = t.Builtin("lookup", [answers, t.string(word.lower()), variable])
                typed.append(_stored(variable, answer))
            else:
                cause = f"INQUIRE with {word}= is not supported, and leaves its variable as it is"
                resolver.problems.warn(resolver.origin, cause)
        return typed

    def _length(self, target: s.Expression, items: list[s.Expression]) -> t.Statement:
        """The RECL of an unformatted record that holds the items."""
        resolver, dialect, total = self.resolver, self.resolver.dialect, ZERO
        for item in items:
            if isinstance(item, s.ImpliedDo):
                raise Flaw("an implied DO is not supported after IOLENGTH=")
            found = resolver.variable_or_value(item)
            for leaf in map(
                resolver.spread, found.leaves if isinstance(found, Record) else [found]
            ):
                total = plus(total, times(resolver.room_of(leaf), size_of(shape_of(leaf))))
        if dialect.habits.recl_in_words:
            step = t.integer(dialect.characters)
            total = over(plus(total, t.integer(dialect.characters - 1)), step)
        variable = self._answer("IOLENGTH", target, "INTEGER")
        return t.Assign([variable], resolver.as_stored(total, variable.type))

    def _define_file(self, *nodes: s.Expression) -> t.Statement:
        resolver, (unit, records, size, kind, counter) = self.resolver, nodes
        numbers = map(resolver.integer, (unit, records, size))
        address = lent(resolver.integer(counter), changes=True)
        return t.Evaluate(t.Builtin("define_file", [*numbers, resolver.value(kind), address]))


def _stored(variable: t.Reference, answer: t.Expression) -> t.Statement:
    if variable.type.base == "CHARACTER":
        answer = t.Builtin("fit", [answer, t.Builtin("len", [variable])])
    return t.Assign([variable], answer)
