"""Executable statements as typed ones. FORTRAN's many kinds of jump all become `If` and `Goto`."""

from collections.abc import Sequence
from itertools import count

from ....runtime.fortran.types import CHARACTER, INTEGER, LOGICAL
from ...problems import Flaw
from ...typed import nodes as t
from ...typed.folding import folded
from ...typed.program import Symbol, hidden
from ...typed.traversal import bodies_of, parts_of, variable_of
from .. import syntax as s
from ..intrinsics import VENDOR_SUBROUTINES
from .comments import comment_text, comments_of
from .modern.later_subroutines import call_later, in_order
from .modern.resolver import Resolver
from .nesting import walk
from .operators import converted
from .typed_files import FileResolver
from .typed_jumps import Jumps, fail

Statements = list[t.Statement]

_NESTED_ELSE_IFS = 40  # after which a chain goes on with jumps, so that no length is too deep


class StatementResolver:
    def __init__(self, resolver: Resolver) -> None:
        self.resolver, self.routine, self.problems = resolver, resolver.routine, resolver.problems
        self.jumps = Jumps(resolver)
        self.files = FileResolver(resolver, self.jumps)
        self._loops: list[tuple[int, str]] = []  # those round the statement: numbers and names
        self._ends: dict[str, str] = {}  # of the other constructs round it, by their names
        self._numbers = count(1)

    def resolve(self) -> None:
        unit, resolver = self.resolver.unit, self.resolver
        while unit.body and self._is_formula(first := unit.body[0]):
            assert isinstance(first, s.Assignment)
            resolver.origin = unit.body.pop(0).origin
            with self.problems.at(first.origin):
                self._formula(first)
        statements = list(walk(unit.body))
        for each in statements:
            if isinstance(each, s.AssignLabel) and isinstance(each.target, s.Name):
                resolver.labels.setdefault(each.target.name, []).append(each.assigned)
        self.jumps.labels = {each.label for each in statements}
        self.files.transfers.place_formats(statements)
        for origin, action in resolver.opening:
            resolver.origin = origin
            with self.problems.at(origin):
                action()
        self.routine.body = self.files.opening() + resolver.taken() + self._block(unit.body)
        _drop_labels(self.routine.body, self.jumps.targets)

    def _block(self, statements: Sequence[s.Statement]) -> Statements:
        typed: Statements = []
        for statement in statements:
            typed += self._heading(statement)
            self.resolver.origin = statement.origin
            with self.problems.at(statement.origin):
                own = self._construct(statement)
                for each in (*self.resolver.taken(), *own):
                    each.origin = each.origin or statement.origin
                    typed.append(each)
        return typed

    def _construct(self, statement: s.Statement) -> Sequence[t.Statement]:
        """EXIT may leave any that has a name."""
        is_loop = isinstance(statement, s.Forall)
        if is_loop or not (statement.construct and isinstance(statement, s.If | s.Select)):
            return self._statement(statement)
        end = self._ends[statement.construct] = f"exit_{next(self._numbers)}"
        try:
            return [*self._statement(statement), t.Label(end)]
        finally:
            self._ends.pop(statement.construct, None)

    def _heading(self, statement: s.Statement) -> Statements:
        label: Statements = [t.Label(statement.label)] if statement.label else []
        return label + comments_of(statement.comments) if statement.comments else label

    def _statement(self, statement: s.Statement) -> Sequence[t.Statement]:
        resolver = self.resolver
        match statement:
            case s.Assignment():
                return self._assignment(statement)
            case s.If():
                return self._if(statement)
            case s.Jump():
                return self.jumps.jump(statement)
            case s.Do():
                return self._do(statement)
            case s.CallStatement(call=s.Name(name=name, lists=[] | [_] as lists)):
                return self._call(name, lists[0] if lists else [])
            case s.CallStatement(call=s.Component()):
                raise Flaw("classes are not supported")
            case s.CallStatement():
                raise Flaw("CALL takes a name and its arguments")
            case s.Transfer():
                return self.files.resolve(statement)
            case s.AssignLabel(assigned=label):
                if label not in resolver.unit.formats:
                    self.jumps.to(label)
                return [t.Assign([resolver.element(statement.target)], t.integer(int(label)))]
            case s.Leave():
                return [self._leave(statement.word, statement.value)]
            case s.Keyword(word="END"):
                return [t.Return()]
            case s.Keyword(word="EXIT", construct=name) if name in self._ends:
                return [self.jumps.to_own(self._ends[name])]
            case s.Keyword(word="EXIT" | "CYCLE" as word):
                name = statement.construct
                if not (loops := [n for n, own in self._loops if name in ("", own)]):
                    raise Flaw(f"{word} stands outside any DO{f' called {name}' * bool(name)}")
                return [self.jumps.to_own(f"{word.lower()}_{loops[-1]}")]
            case s.Header():
                return [t.Label(self.jumps.to_own(f"entry_{statement.origin.line}").label)]
        return []

    def _assignment(self, statement: s.Assignment) -> Statements:
        resolver, nodes, given = self.resolver, statement.targets, statement.value
        match nodes:
            case [s.Name(name="FLD", lists=[[_, _, word] as field])]:  # UNIVAC's sets some bits
                if not resolver.symbol("FLD").dimensions:
                    nodes, given = [word], s.Name("SET_FLD", [[*field, given]])
        if resolver.unit.is_modern or self._is_many(nodes[0]):
            with resolver.spreading():
                value, target = resolver.variable_or_value(given), resolver.target(nodes[0])
            if nodes[1:]:
                raise Flaw("Fortran 90 sets one variable at a time")
            self._assign(target, value)
            return []
        value = resolver.value(given)
        targets = [resolver.element(each) for each in nodes]
        value = resolver.compiled(value, targets[-1].type)
        typed: Statements = []
        for target in reversed(targets):
            value = resolver.stored(converted(value, target.type))
            # J = J made an old compiler store a DO's index. It changes nothing.
            is_index = target.type == INTEGER and target.symbol.is_scalar
            if not (is_index and variable_of(value) is target.symbol):
                typed.append(t.Assign([target], value))
            value = target
        return typed

    def _is_many(self, target: s.Expression) -> bool:
        """In an old program. To a period compiler, an array's name was its first element."""
        if not isinstance(target, s.Name):
            return True
        if not (symbol := self.routine.symbols.get(target.name)) or not symbol.dimensions:
            return target.name in self.resolver.names
        if target.lists:
            return any(isinstance(each, s.Range) for each in target.lists[0])
        if self.resolver.spreads and not symbol.is_deferred:
            cause = f"gfortran sets all of {target.name}; a period dialect sets its first element"
            self.problems.warn(self.resolver.origin, cause)
        return self.resolver.spreads or symbol.is_deferred

    def _assign(self, target: t.Expression, value: t.Expression) -> None:
        resolver, given = self.resolver, [s.Resolved(target), s.Resolved(value)]
        if procedure := resolver.chosen(resolver.specifics("ASSIGNMENT(=)"), given):
            resolver.invoke(procedure, given, is_function=False)
        else:
            resolver.assign(target, value)

    def _if(self, first: s.If) -> Statements:
        typed: Statements = []
        end, place, rest = f"end_if_{next(self._numbers)}", typed, list[s.Statement]([first])
        for n in count(1):
            if not (len(rest) == 1 and type(statement := rest[0]) is s.If):
                break
            place += self._heading(statement) if n > 1 else ()
            self.resolver.origin, test = statement.origin, t.Expression()
            with self.problems.at(statement.origin):
                test = converted(
                    self.resolver.compiled(self.resolver.value(statement.test)), LOGICAL
                )
            place += self.resolver.taken()
            place.append(choice := t.If(test, self._block(statement.then), origin=statement.origin))
            if n < _NESTED_ELSE_IFS:
                place = choice.otherwise
            else:
                choice.then.append(self.jumps.to_own(end))
            rest = statement.otherwise
        place += self._block(rest)
        return [*typed, t.Label(end)]

    def _do(self, do: s.Do) -> Statements:
        number, loop, test = next(self._numbers), None, None
        with self.problems.at(do.origin):  # so that the errors of its body are found too
            loop = do.loop and self.resolver.loop(do.loop)
            test = do.test and converted(self.resolver.value(do.test), LOGICAL)
        self._loops.append((number, do.construct))
        start = self.resolver.taken()
        body = [*self._body(do, f"cycle_{number}"), t.Label(f"cycle_{number}")]
        self._loops.pop()
        after = t.Label(f"exit_{number}")
        if loop:
            loop.body = body
            return [*start, loop, after]
        if test:
            body.insert(0, t.If(t.negated(test), [self.jumps.to_own(after.name)]))
        again = self.jumps.to_own(f"while_{number}")
        return [t.Label(again.label), *start, *body, again, after]

    def _body(self, do: s.Do, own_end: str) -> Statements:
        """Loops may share their CONTINUE. A jump to it from the outer one means that loop's end."""
        last = do.body[-1] if do.body else None
        while isinstance(last, s.Do) and last.body:
            last = last.body[-1]
        is_shared = isinstance(last, s.Keyword) and last is not do.body[-1]
        if not (last and is_shared and last.label == do.terminal != ""):
            return self._block(do.body)
        self.jumps.renamed[do.terminal] = own_end
        before = self._block(do.body[:-1])
        del self.jumps.renamed[do.terminal]
        return before + self._block(do.body[-1:])

    # Calls and returns

    def _call(self, name: str, given: list[s.Expression]) -> Statements:
        resolver, meaning = self.resolver, self.resolver.known(name)
        symbol = meaning if isinstance(meaning, Symbol) else None
        if meaning and (not symbol or resolver.has_interface(symbol)):
            resolver.explicit_call(resolver.meaning(name), name, given, is_function=False)
            return []
        is_foreign = name not in resolver.whole.defined and not (symbol and symbol.is_dummy)
        if is_foreign and name == "OVERLAY" and len(given) >= 3:
            return self._overlay(*map(resolver.integer, given[1:3]))
        if is_foreign and name == "EXIT":
            return [self._leave("STOP", None)]
        if is_foreign and call_later(resolver, name, given):
            return []
        if is_foreign and name in VENDOR_SUBROUTINES:
            given = in_order(resolver, name, given)
            lent = [t.Address(resolver.whole_argument(each), changes=True) for each in given]
            return [t.Evaluate(t.Builtin(f"vendor.{VENDOR_SUBROUTINES[name]}", lent))]
        if symbol and symbol.role != "external" and not symbol.is_dummy:
            symbol = Symbol(name, resolver.origin)  # old compilers kept such names apart
        call = resolver.compiled(resolver.call(symbol or resolver.symbol(name), given, t.UNTYPED))
        if not (ways := [each.label for each in given if isinstance(each, s.Star)]):
            return [t.Evaluate(call), *resolver.after]
        way = hidden("way", INTEGER)
        return [
            t.Assign([way], call),
            *resolver.after,
            *self.jumps.choice(way, dict(enumerate(ways, 1))),
        ]

    def _overlay(self, *levels: t.Expression) -> Statements:
        typed: Statements = [fail("the program has no such overlay")]
        for key, routine in self.resolver.whole.overlays.items():
            symbol = Symbol(f"OVERLAY{key}", role="external", candidates=routine.entries)
            call: Statements = [t.Evaluate(t.Call(symbol, [], self.resolver.origin))]
            if tuple(map(folded, levels)) == key:
                return call
            call[0].origin = typed[0].origin = self.resolver.origin
            pairs = zip(levels, map(t.integer, key), strict=True)
            test = t.Operation("and", [t.compared(a, "==", b) for a, b in pairs], type=LOGICAL)
            typed = [t.If(test, call, typed)]
        return typed

    def _leave(self, word: str, node: s.Expression | None) -> t.Statement:
        ways = self.resolver.unit.header.returns
        if isinstance(node, s.Name) and node.name in ways:
            return t.Return(t.integer(ways.index(node.name) + 1))
        if word == "RETURN":
            value = self.resolver.integer(node) if node else None
            return t.Return(value if self.routine.has_alternate_returns else None)
        if word == "ERRORSTOP":
            code = self.resolver.value(node) if node else t.string("")
            if code.type.base != "CHARACTER":
                code = t.Builtin("str", [code], type=CHARACTER * 0)
            text = t.Operation(
                "+", [t.string("ERROR STOP" + " " * bool(node)), code], type=CHARACTER * 0
            )
            return t.Evaluate(t.Builtin("fail", [text]), ends=True)
        if word == "STOP" and self.routine.is_main and not node:
            return t.Return()
        codes = [self.resolver.value(node)] if node else []
        return t.Evaluate(t.Builtin(word.lower(), codes), ends=word == "STOP")

    # Statement functions

    def _is_formula(self, statement: s.Statement) -> bool:
        match statement:
            case s.Assignment(targets=[s.Name(name=name, lists=[dummies])]):
                plain = all(isinstance(each, s.Name) and not each.lists for each in dummies)
                symbol = self.resolver.known(name) or self.resolver.local(name)
                return plain and isinstance(symbol, Symbol) and not symbol.dimensions
        return False

    def _formula(self, statement: s.Assignment) -> None:
        resolver, target = self.resolver, statement.targets[0]
        assert isinstance(target, s.Name)
        symbol = resolver.local(target.name)
        if symbol.role != "variable" or symbol.is_dummy or symbol.area or symbol.is_result:
            raise Flaw(f"{symbol.name} is not an array")
        names = [each.name for each in target.lists[0] if isinstance(each, s.Name)]
        if len(set(names)) < len(names):
            raise Flaw(f"{symbol.name} is not an array, or has two arguments of one name")
        symbol.members = [
            Symbol(name, statement.origin, resolver.type_of(resolver.symbol(name)), "parameter")
            for name in names
        ]
        resolver.shadows = dict(zip(names, symbol.members, strict=True))
        resolver.is_declaring = True  # so no statement can be emitted
        try:
            value, type = resolver.value(statement.value), resolver.type_of(symbol)
            symbol.value = resolver.stored(converted(resolver.compiled(value, type), type))
        finally:
            resolver.shadows, resolver.is_declaring = {}, False
        if any(getattr(each, "symbol", None) is symbol for each in parts_of([symbol.value])):
            raise Flaw(f"the statement function {symbol.name} cannot use itself")
        symbol.role, symbol.origin = "formula", statement.origin
        symbol.comment = comment_text(statement.comments)
        self.routine.formulas.append(symbol)


def _drop_labels(statements: Statements, targets: set[str]) -> None:
    """Those that nothing jumps to."""
    statements[:] = [e for e in statements if not isinstance(e, t.Label) or e.name in targets]
    for statement in statements:
        for body in bodies_of(statement):
            _drop_labels(body, targets)
