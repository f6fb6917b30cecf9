"""Calls of the program's own routines and statement functions, and of FORTRAN's library."""

import ast
from collections.abc import Mapping

import numpy as np

from ..passes.call_graph import Pairing, pairings_of
from ..typed import nodes as t
from ..typed.folding import folded
from ..typed.program import Entry, Symbol
from ..typed.traversal import is_word, parts_of, variable_of
from .allocatables import owns_its_shape
from .package import OF_MATH
from .plain_expressions import Expressions
from .refusal import NotPlain

_OF_REALS = {name: name for name in (*OF_MATH, "sqrt", "exp", "log", "log10", "asin", "acos")}
_OF_REALS |= {"loggamma": "lgamma", "mod": "amod", "sign": "copysign"}
_OF_REALS |= {"aint": "aint", "anint": "anint"}
_OF_COMPLEX = ("sqrt", "exp", "log", "sin", "cos")
_AS_THEY_ARE = {"abs": "abs", "len": "len", "max": "max", "min": "min", "nint": "nint"}
_AS_THEY_ARE |= {"fit": "fit", "compare": "compare"}
_BITWISE: dict[str, ast.operator] = {"iand": ast.BitAnd(), "ior": ast.BitOr()}
_BITWISE |= {"ieor": ast.BitXor()}


class Calls(Expressions):
    _copies: Mapping[Symbol, ast.expr] = {}  # for the call in hand

    def function(self, call: t.Call) -> ast.expr:
        if call.symbol.role == "formula":
            return self._formula(call)
        for target in call.targets:
            if target.result and target.result.type != call.type:
                raise NotPlain(
                    f"{target.name} taken for {call.type}, when it is declared otherwise"
                )
        return self._call(call)

    def _formula(self, call: t.Call) -> ast.expr:
        """It is a function of the module, so it is given the variables that it uses too."""
        self.callees.add(call.symbol)
        free = [self.of(t.reference(each)) for each in free_in(call.symbol)]
        function = self.tree.name(self.package.functions[call.symbol])
        state = [self.tree.name("state")] * self.formula_has_state(call.symbol)
        return self.tree.call(function, [*state, *map(self.of, call.arguments), *free])

    def formula_has_state(self, formula: Symbol) -> bool:
        calls = [each for each in parts_of([formula.value]) if isinstance(each, t.Call)]
        inner = (self.formula_has_state(e.symbol) for e in calls if e.symbol.role == "formula")
        return any(inner) or any(
            e.routine in self.package.stateful for c in calls for e in c.targets
        )

    def call_statement(self, call: t.Call, first: ast.expr | None) -> list[ast.stmt]:
        """`first` is to get a function's value, or the number of an alternate return."""
        tree, target = self.tree, call.targets[0] if call.targets else None
        has_value = target and (target.result or target.routine.has_alternate_returns)
        gives = has_value if target and not self.package.is_basic else first
        receivers = [first or tree.name("_")] * bool(gives) + self._receivers(call, target)
        self._copies = copies = self._copies_for(call)
        node = self._call(call) if call.type is t.UNTYPED else self.function(call)
        self._copies = {}
        is_wanted = any(each is not tree.name("_") for each in receivers)
        done = (
            tree.assign(tree.several(receivers), node) if is_wanted else tree.make(ast.Expr, node)
        )
        is_unset = first and not gives
        after = [tree.assign(first, tree.constant(0))] if first and is_unset else []
        if not copies:
            return [done, *after]
        variables, cells = [t.reference(each) for each in copies], list(copies.values())
        made = tree.several([self._holding(self.of(each)) for each in variables])
        left = tree.several([tree.element(each, tree.constant(0)) for each in cells])
        back = tree.assign(tree.several([self.variable(each) for each in variables]), left)
        return [tree.assign(tree.several(cells), made), done, back, *after]

    def _copies_for(self, call: t.Call) -> dict[Symbol, ast.expr]:
        """Arrays of one element, for plain variables that the routine changes as such."""
        passing = self.passing
        changed = (
            e
            for _, e, dummy in pairings_of(call)
            if dummy in passing.cells and dummy in passing.changed
        )
        variables = (each for each in map(variable_of, changed) if each and each.is_scalar)
        return {e: self.spare(f"{e.name}_cell") for e in variables if self.place_of(e) is None}

    def _receivers(self, call: t.Call, target: Entry | None) -> list[ast.expr]:
        if target:
            places = [n for n, each in enumerate(target.dummies) if self.passing.is_returned(each)]
        else:
            places = sorted(self.passing.handed_back[call.symbol.name, len(call.arguments)])
        receivers = []
        for place in places:
            argument = call.arguments[place]
            is_taken = target or variable_of(argument) in self.passing.changed
            if not (isinstance(argument, t.Reference) and variable_of(argument) and is_taken):
                receivers.append(self.tree.name("_"))
            elif argument.substring:
                raise NotPlain("a part of a text that a routine changes")
            else:
                receivers.append(
                    self.variable(
                        argument
                        if argument.symbol.is_deferred
                        and target
                        and target.dummies[place].is_deferred
                        else self.first_element(argument)
                    )
                )
        return receivers

    def _call(self, call: t.Call) -> ast.expr:
        symbol, tree = call.symbol, self.tree
        if symbol.is_dummy:
            self.is_numeric, function = False, self.array(symbol)
        elif symbol.candidates:
            function = tree.name(self.package.functions[symbol.candidates[0]])
        else:
            raise NotPlain(f"a call of {symbol.name}, which only the run can find")
        self.callees.update(call.targets or symbol.candidates)
        if not call.targets:
            return tree.call(function, [self._for_stranger(each, call) for each in call.arguments])
        target = call.targets[0]
        if any(len(each.dummies) != len(call.arguments) for each in call.targets):
            raise NotPlain(f"a call with another number of arguments than {target.name} has")
        arguments = [tree.name("state")] * (target.routine in self.package.stateful)
        for argument, dummy in zip(call.arguments, target.dummies, strict=True):
            node = self._argument((call, argument, dummy))
            arguments += [] if self.passing.only_gives(target, dummy) else [node]
        if self.dialect.copies == "all":
            self._refuse_twins(call, target)
        return tree.call(function, arguments)

    def _refuse_twins(self, call: t.Call, target: Entry) -> None:
        given = [ast.dump(self.of(each)) if variable_of(each) else "" for each in call.arguments]
        for place, dummy in enumerate(target.dummies):
            if (
                self.passing.is_returned(dummy)
                and given[place]
                and given[place] in given[place + 1 :]
            ):
                raise NotPlain("one variable as two arguments that are both copied back")

    def _for_stranger(self, argument: t.Expression, call: t.Call) -> ast.expr:
        """For a routine that no file holds. To a subroutine, an element may start an array."""
        if isinstance(argument, t.Reference) and argument.subscripts and call.type is t.UNTYPED:
            return self.onward(argument)
        if isinstance(argument, t.Reference) and argument.is_whole_array:
            first, *others = argument.symbol.dimensions
            if argument.symbol.is_dummy and first.last and folded(first.last) != 1 and not others:
                size = self.tree.make(ast.Slice, None, self.extent(first).node(self.tree))
                return self.tree.element(self.of(argument), size)  # it may have been given more
        return self.of(argument)

    def _argument(self, pairing: Pairing) -> ast.expr:
        call, argument, dummy = pairing
        is_procedure = isinstance(argument, t.Reference) and argument.symbol.is_procedure
        if is_procedure != dummy.is_procedure:
            raise NotPlain(f"a routine on one side only of the argument {dummy.name}")
        if is_procedure:
            return self.of(argument)
        is_array = bool(dummy.dimensions) or dummy in self.passing.cells
        is_text = dummy.type.base == argument.type.base == "CHARACTER"
        is_zero = isinstance(argument, t.Constant) and folded(argument) == 0  # in any type
        if (is_word(argument) or (is_zero and dummy.type.size == 4)) and not dummy.dimensions:
            argument = t.Convert(argument, type=dummy.type)
        elif is_text and not (is_array or dummy in self.passing.changed):
            if dummy.type.size not in (0, argument.type.size):
                argument = t.Convert(argument, type=dummy.type)
        elif argument.type != dummy.type and not (is_text and not dummy.type.size):
            if dummy.is_used:
                raise NotPlain(f"{argument.type} passed to {dummy.name}, which is {dummy.type}")
            zero = self.zero(dummy.type)
            return self._holding(zero) if is_array else zero
        if not (isinstance(argument, t.Reference) and (symbol := variable_of(argument))):
            return self._holding(self.of(argument)) if is_array else self.of(argument)
        if not is_array:
            return self.of(self.first_element(argument))
        if argument.substring or (self.is_raw(symbol) and symbol.type.size < 8):
            raise NotPlain(f"the storage of {symbol.name} as an argument")
        if symbol.is_scalar and self.place_of(symbol) is None:
            return self._copies.get(symbol) or self._holding(self.of(argument))
        if owns_its_shape(dummy):
            if not argument.is_whole_array:
                raise NotPlain(f"an element passed to {dummy.name}, which takes its shape from it")
            return self.whole_array(symbol)
        if self.rank(dummy) < 2:
            return self.onward(argument, dummy.dimensions[0].last if self.rank(dummy) else None)
        if self.passing.fits_as_it_is(pairing):
            return self.array(symbol)
        given = dict(zip(call.targets[0].dummies, call.arguments, strict=True))
        leading = [t.Range(*(_with(e, given) for e in (d.first, d.last))) for d in dummy.dimensions]
        extents = (self.extent(each).node(self.tree) for each in leading[:-1])
        return self.call("shaped", self.onward(argument), *extents)

    def _holding(self, node: ast.expr) -> ast.expr:
        items = self.tree.make(ast.List, [node], ast.Load())
        return self.tree.call(self.package.numpy("array"), [items])

    # The library

    def builtin(self, value: t.Builtin) -> ast.expr:
        name, type, tree = value.name, value.type, self.tree
        if name in ("epsilon", "model"):
            return self._enquiry(value)
        if name.startswith("vendor."):
            return self._of_bits(value)
        if name == "power":
            return self.power(value.arguments[0], value.arguments[1], type)
        if name in ("compare", "char", "ichar") and not self.dialect.little_endian:
            raise NotPlain("the order of characters in an alphabet other than ASCII")
        if not value.arguments or (value.keywords and name != "compare"):
            raise NotPlain(f"the operation {name}")
        first, *rest = nodes = [self.of(each) for each in value.arguments]
        takes = value.arguments[0].type.base
        if takes == "COMPLEX" and name in _OF_COMPLEX:
            self.package.imports.setdefault("cmath", set())
            return self.rounded(tree.method(tree.name("cmath"), name, first), type)
        if name == "sign" and takes == "INTEGER":
            return self.call("isign", *nodes)
        if name == "dim" and takes == "REAL":
            return self.rounded(self.call(name, *nodes), type)
        if name in _OF_REALS and takes != "COMPLEX":
            self.is_numeric &= name != "cbrt"
            return self.rounded(self.call(_OF_REALS[name], *nodes), type)
        if name in _AS_THEY_ARE:
            return self.call(_AS_THEY_ARE[name], *nodes)
        match name:
            case "dim":
                difference = t.Operation("-", list(value.arguments), type=type)
                return self.call("max", self.of(difference), self.zero(type))
            case "complex" | "double_complex":
                return self.rounded(self.call("complex", *nodes), type)
            case "imag":
                return tree.attribute(first, "imag")
            case "conjugate" | "find" | "trim":
                return tree.method(first, "rstrip" if name == "trim" else name, *rest)
            case "char":
                return self.call("chr", tree.make(ast.BinOp, first, ast.Mod(), tree.constant(256)))
            case "ichar":
                return self.call("ord", tree.element(first, tree.constant(0)))
        raise NotPlain(f"the operation {name}")

    def _enquiry(self, value: t.Builtin) -> ast.expr:
        of = np.finfo("f" if self.package.is_single(value.arguments[-1].type) else "d")
        reals = {"epsilon": of.eps, "huge": of.max, "tiny": of.tiny}
        integers = {"radix": 2, "digits": of.nmant + 1, "rounds": 1, "precision": of.precision}
        integers |= {"minexponent": of.minexp + 1, "maxexponent": of.maxexp}
        integers["range"] = int(-np.log10(of.tiny))
        asked = getattr(value.arguments[0], "value", "") if value.arguments[1:] else value.name
        if asked in reals:
            return self.real(float(reals[asked]), value.type)
        if asked not in integers:
            raise NotPlain(f"the enquiry {asked}")
        return self.tree.constant(int(integers[asked]))

    def _of_bits(self, value: t.Builtin) -> ast.expr:
        name, given, bits = value.name.removeprefix("vendor."), value.arguments, 32
        match name, given:
            case "sized", [t.Constant(value=name), t.Constant(value=size), *given]:
                bits = 8 * size
        is_known = name in (*_BITWISE, "compl", "ishft", "btest", "ibset", "ibclr", "ibits")
        if not is_known or self.dialect.word_bits != 32 or self.dialect.negatives != "twos":
            raise NotPlain(f"the operation {name.removeprefix('call_').upper()}")
        tree, (first, *rest) = self.tree, map(self.of, given)
        if name == "compl":
            return tree.make(ast.UnaryOp, ast.Invert(), first)
        if name == "btest":
            place = given[1]
            back = t.Operation("-", [place], wraps=False, type=place.type)
            shifted = self.call("ishft", first, self.of(back), tree.constant(bits))
            self.is_numeric &= bits < 64
            return self.call("bool", tree.make(ast.BinOp, shifted, ast.BitAnd(), tree.constant(1)))
        if name in ("ishft", "ibset", "ibclr", "ibits"):
            self.is_numeric &= bits < 64
            return self.call(name, first, *rest, *[tree.constant(bits)] * (bits != 32))
        for each in rest:
            first = tree.make(ast.BinOp, first, _BITWISE[name], each)
        is_wider = any(8 * each.type.size > bits for each in given)
        return self.call("wrap", first, tree.constant(bits)) if is_wider else first


def free_in(formula: Symbol) -> list[Symbol]:
    """The variables of its routine that a statement function uses."""
    found: list[Symbol] = []
    for part in parts_of([formula.value]):
        if isinstance(part, t.Call):
            found += free_in(part.symbol) if part.symbol.role == "formula" else ()
            found += [part.symbol] * part.symbol.is_dummy
        elif isinstance(part, t.Reference) and part.symbol not in formula.members:
            bounds = parts_of(e for each in part.symbol.dimensions for e in (each.first, each.last))
            found += [part.symbol, *(e.symbol for e in bounds if isinstance(e, t.Reference))]
    kept = (each for each in found if each.role in ("variable", "parameter") or each.is_dummy)
    return sorted(set(kept), key=lambda each: each.name)


def _with(bound: t.Expression | None, given: dict[Symbol, t.Expression]) -> t.Expression | None:
    """A bound of a dummy, in the terms of its caller."""
    match bound:
        case None | t.Constant():
            return bound
        case t.Reference(symbol=symbol) if symbol in given or symbol.role == "parameter":
            inner = given.get(symbol) or _with(symbol.value, given)
            if not any(isinstance(each, t.Call) for each in parts_of([inner])):
                return inner
        case t.Operation():
            operands = [_with(each, given) or each for each in bound.operands]
            return t.Operation(bound.operator, operands, type=bound.type)
    raise NotPlain("a matrix whose extents its caller cannot work out")
