"""GW-BASIC's own statements and functions."""

import ast
from collections.abc import Sequence
from functools import reduce
from itertools import dropwhile, islice

from ...runtime.basic.error_codes import Error
from ...runtime.fortran.types import DOUBLE, INTEGER, REAL
from ..python.syntax_tree import STORE
from ..typed import nodes as t
from ..typed.folding import folded
from ..typed.traversal import walk
from .index_sums import Sum
from .plain_statements import Statements
from .refusal import NotPlain

_SAME = """left right mid instr char asc string sgn val tab spc rnd csrlin pos locate cls timer date
    overwritten in_base"""
_FUNCTIONS = {name: name for name in _SAME.split()}
_FUNCTIONS |= {"cint": "nint", "on": "nint", "text": "numeral", "fix": "aint", "refuse": "fail"}
_FUNCTIONS |= {"input": "ask", "line_input": "ask_line", "inkey": "read_keys"}
_FUNCTIONS |= {"begin": "begin_loop", "within": "is_within", "next": "stepped"}
_FUNCTIONS |= {"time": "time_of_day", "close": "close_file"}
_KINDS = {"INTEGER": INTEGER, "SINGLE": REAL, "DOUBLE": DOUBLE}
_SKIPPED = {"skip": "Graphics and sound are left out.", "poke": "A POKE is left out."}
_SKIPPED |= {"option_base": "OPTION BASE: element 0 is there, and unused."}
_READING_FILES = ("input_from", "line_from", "eof", "lof", "loc", "field", "get", "put")
_SPOKEN = dict.fromkeys(_READING_FILES, "a file that is read, or has records")
_SPOKEN |= dict.fromkeys(("on_error", "resume", "trap", "again", "resumed"), "ON ERROR")
_SPOKEN |= {"open": "a file that is read, or has records", "return_": "RETURN to a given line"}
_SPOKEN |= {"justified": "LSET or RSET", "bind": "an FN whose DEFs differ in their parameters"}
_SPOKEN |= {"pack": "MKI$, MKS$ or MKD$", "unpack": "CVI, CVS or CVD", "rename": "NAME"}
_SPOKEN |= {"set_date": "a change of DATE$", "set_time": "a change of TIME$"}
_SPOKEN |= {"characters": "INPUT$ from a file", "width": "the WIDTH of a named device"}
_ASK_FOR_SEED = "Random number seed (-32768 to 32767)? "


class BasicStatements(Statements):
    def operation(self, statement: t.Statement) -> list[ast.stmt] | None:
        tree = self.tree
        match statement:
            case t.Within():
                raise NotPlain("ON ERROR")
            case t.Return(t.Builtin("return_", [])):
                return [self.returning(None)]
            case t.Return(t.Builtin("goto", [part]) | (t.Reference() as part)) if is_part(part):
                if not self.routine.is_main:
                    return [tree.make(ast.Return, self.of(part))]
                return [tree.make(ast.Expr, self._following(part)), self.returning(None)]
            case t.For() if self._is_used_after(statement):
                return self._with_its_end(statement)
            case t.Assign([index], t.Builtin("beyond")):
                return [self.store_in(index, self.spare(f"{index.symbol.name}_end"))]
        if not (isinstance(statement, t.Evaluate) and isinstance(statement.value, t.Builtin)):
            return None
        return self._command(statement.value)

    def _command(self, value: t.Builtin) -> list[ast.stmt]:
        tree = self.tree
        match value.name, value.arguments:
            case "end", _:
                return [self.raising("Stop")]
            case "hand_over", _:
                return [tree.remark("It would run another program now."), self.raising("Stop")]
            case name, _ if name in _SKIPPED:
                return [tree.remark(_SKIPPED[name])]
            case "return_", []:
                return []
            case "clear", _:
                return self._clearing()
            case "erase", [t.Reference(array)]:
                return [tree.assign(self.array(array), self.undimensioned(array))]
            case "dim", [t.Reference() as array, *limits]:
                extents = [(self._whole_number(each) + 1).node(tree) for each in limits]
                return [tree.assign(self.array(array.symbol), self.zeros(extents, array.type))]
            case "print" | "lprint", items:
                words = [(w, self.of(each)) for w, each in value.keywords if w != "names"]
                words += (
                    [("file", self.package.imported("PRINTER"))] if value.name == "lprint" else []
                )
                node = tree.call(self.package.imported("show"), map(self.of, items), words)
            case "open", [t.Constant(value="O" | "A"), _, _] as given:
                node = self.call("open_file", *map(self.of, given))
            case "width", given if all(each.type.base != "CHARACTER" for each in given):
                node = self.call("set_width", *map(self.of, given))
            case "gosub", [part]:
                node = self._following(part)
            case "randomize", given:
                node = self.call("randomize", self._seed(given))
            case "restore", lines:
                node = tree.method(self._data(), "restore", *map(self.of, lines))
            case _:
                node = self.builtin(value)
        return [tree.make(ast.Expr, node)]

    def _following(self, part: t.Expression) -> ast.expr:
        return self.call("follow", self.tree.name("state"), self.of(part))

    def _seed(self, given: Sequence[t.Expression]) -> ast.expr:
        match given:
            case [seed, t.Builtin("SINGLE")]:
                return self.call("single", self.of(seed))
            case [seed, _]:
                return self.call("float", self.of(seed))
            case [seed] if seed is not t.NOTHING:
                return self.of(seed)
        return self.call("ask", self.tree.constant(_ASK_FOR_SEED), self.package.imported("int"))

    def _clearing(self) -> list[ast.stmt]:
        """CLEAR. The front end zeroes the plain variables."""
        tree, stores = self.tree, self.package.stores
        arrays = [each for each in stores.all if each.members[0].dimensions]
        if arrays and self.routine not in self.package.stateful:
            raise NotPlain("CLEAR in a subroutine that uses no shared variable")
        done = [tree.assign(self.held(e), self.undimensioned(e.members[0])) for e in arrays]
        calls = [self.call("close_file"), self.call("restart_random")]
        calls += (
            [tree.method(self._data(), "restore")] if "data" in self.package.program.options else []
        )
        return [*done, *(tree.make(ast.Expr, each) for each in calls)]

    def function(self, call: t.Call) -> ast.expr:
        if call.targets or call.symbol.candidates:
            return super().function(call)
        given = [self.tree.name("state"), *map(self.of, call.arguments)]
        return self.tree.call(self.array(call.symbol), given)  # whichever DEF was last met

    def of(self, value: t.Expression) -> ast.expr:
        return self.tree.constant(None) if value is t.NOTHING else super().of(value)

    def _data(self) -> ast.expr:
        self.package.imported("Data")
        return self.tree.name("DATA")

    def _whole_number(self, value: t.Expression) -> Sum:
        if value.type.base == "INTEGER":
            return self.sum(value)
        return Sum.of(self.call("nint", self.of(value)))

    def builtin(self, value: t.Builtin) -> ast.expr:
        name, tree = value.name, self.tree
        if name in _KINDS or name == "STRING":
            return self.package.imported(
                self.package.kind(_KINDS[name]) if name in _KINDS else "str"
            )
        match name, value.arguments:
            case "ZONE", _:
                return self.package.imported("zone")
            case "err" | "erl", _:
                return tree.constant(0)  # since there is no ON ERROR
            case "error", [code, *_]:
                words = {each.value: each.name.replace("_", " ").capitalize() for each in Error}
                return self.call("fail", tree.constant(words.get(folded(code) or 0, "ERROR")))
            case "mod" | "quotient", given:
                return self.call(name, *(self._whole_number(each).node(tree) for each in given))
            case "read", kinds:
                return tree.method(self._data(), "read", *map(self.of, kinds))
            case "floor", [x]:
                return self.call(self.package.kind(value.type), self.call("floor", self.of(x)))
            case "joined", texts:
                return reduce(
                    lambda a, b: tree.make(ast.BinOp, a, ast.Add(), b), map(self.of, texts)
                )
            case "characters", [count]:
                return self.call("read_keys", self.of(count))
        if name in _FUNCTIONS:
            stays = [("end", tree.constant(""))] * ("same_line" in dict(value.keywords))
            function = self.package.imported(_FUNCTIONS[name])
            return tree.call(function, map(self.of, value.arguments), stays)
        if name in _SPOKEN:
            raise NotPlain(_SPOKEN[name])
        return super().builtin(value)

    def values(self, loop: t.For, is_from_zero: bool) -> ast.expr:
        limits = self._limits(loop)
        first, last, step = [*limits, t.integer(1)][:3]
        if first.type.base == step.type.base == "INTEGER" and not (by := self.sum(step)).terms:
            if last.type.base == "INTEGER":
                return self.whole_range(self.sum(first), self.sum(last), by)
            if by.constant > 0:
                return self.whole_range(
                    self.sum(first), Sum.of(self.call("floor", self.of(last))), by
                )
        values = self.call("counting", *map(self.of, limits))
        return self.tree.element(values, self.tree.make(ast.Slice, None, self.tree.constant(-1)))

    def _limits(self, loop: t.For) -> list[t.Expression]:
        if not (isinstance(loop.values, t.Builtin) and loop.values.name == "loop"):
            raise NotPlain("this kind of loop")
        return list(loop.values.arguments)

    def _is_used_after(self, loop: t.For) -> bool:
        """Whether the value with which it runs out is taken, before its variable counts again."""
        later = dropwhile(lambda each: each is not loop, walk(self.routine.body))
        for each in islice(later, 1, None):
            match each:
                case t.For(index) if index.symbol is loop.index.symbol:
                    return False
                case t.Assign([index], t.Builtin("beyond")) if index.symbol is loop.index.symbol:
                    return True
        return False

    def _with_its_end(self, loop: t.For) -> list[ast.stmt]:
        tree, name = self.tree, loop.index.symbol.name
        passes, end = self.spare(f"{name}_values"), self.spare(f"{name}_end")
        both = [tree.make(ast.Starred, tree.target(passes), STORE), tree.target(end)]
        counted = self.call("counting", *map(self.of, self._limits(loop)))
        start = tree.make(ast.Assign, [tree.make(ast.Tuple, both, STORE)], counted)
        index, body = tree.target(self.variable(loop.index)), self.suite(loop.body)
        return [start, tree.make(ast.For, index, passes, body, self.block(loop.exhausted))]


def is_part(value: t.Expression | None) -> bool:
    """Whether it names the subroutine in which the program goes on."""
    is_jump = isinstance(value, t.Builtin) and value.name == "goto"
    return is_jump or (isinstance(value, t.Reference) and value.symbol.is_procedure)
