"""The whole resolver of expressions: it tells FORTRAN 77's forms from Fortran 90's."""

import re
from collections.abc import Sequence

from ....problems import Flaw
from ....typed import nodes as t
from ....typed.nodes import Expression, Reference
from ....typed.program import Symbol
from ... import syntax as s
from ...intrinsics import ENQUIRIES, INTRINSICS, VENDOR_FUNCTIONS
from ..meanings import Aggregate, Array, Definition, Generic, Meaning, Procedure, Record, Structure
from ..operators import OPERATORS, converted, operation
from .index_arithmetic import ONE, shape_of
from .keyword_arguments import matched
from .later_functions import LATER_FUNCTIONS
from .procedure_calls import Caller

_UNSUPPORTED = re.compile(
    r"ASSOCIATED|NULL|BESSEL_\w+|ERFC_SCALED|LEADZ|TRAILZ|POP(?:CNT|PAR)|MASK[LR]|RANK|REDUCE"
    r"|I?PARITY|IALL|IANY|DSHIFT[LR]|B[GL][ET]|MERGE_BITS|(?:REAL|IMAG)PART|SIZEOF|IS_CONTIGUOUS"
    r"|SELECTED_(?:CHAR|LOGICAL)_KIND|OUT_OF_RANGE|COMPILER_\w+|IEEE_\w+|EXTENDS_TYPE_OF|SAME_TYPE_AS|THIS_IMAGE|NUM_IMAGES"
)


class Resolver(Caller):
    def operand(self, node: s.Expression, depth: int = 0) -> Expression:
        """An array, if it may be one. To FORTRAN IV, an array's name was its first element."""
        if not isinstance(node, s.Name | s.Component | s.Resolved):
            return self.resolve(node, depth)
        found = self.variable_or_value(node)
        if not (isinstance(found, Reference) and found.symbol.dimensions and not found.subscripts):
            return found
        is_open = not (found.symbol.dimensions[-1].last or self.unit.is_modern)
        return self.spread(found) if self.spreads and not is_open else self.single(found)

    def single(self, value: Expression) -> Expression:
        if self.unit.is_modern or isinstance(value, Record):
            what = "a derived type" if isinstance(value, Record) else "an array"
            raise Flaw(f"{what} stands where a single value should")
        if isinstance(value, Array):
            return value.element([ONE] * len(value.shape))
        return super().single(value)

    def later_expression(self, node: s.Expression) -> Expression:
        match node:
            case s.Resolved():
                return node.value
            case s.Component():
                return self.component(node)
            case s.Constructor():
                return self.constructor(node)
            case s.Kinded(constant=written):
                kind = self.whole_number(self.integer(node.kind), "a kind")
                if written.kind == "integer":
                    return t.Constant("integer", written.value, type=self.sized("INTEGER", kind))
                if (value := self.resolve(written)).type.base not in ("REAL", "LOGICAL"):
                    raise Flaw("only a number or a logical constant has a kind after it")
                type = self.sized(value.type.base, kind)
                if written.kind == "logical":
                    return converted(value, type)
                return t.Constant(written.kind, getattr(value, "value", None), type=type)
        raise Flaw("a value should stand here")

    def later_operation(self, operator: str, operands: list[Expression]) -> Expression:
        """Of arrays or records, or one that the program may have defined."""
        if procedures := self.specifics(f"OPERATOR({operator})"):
            given = [s.Resolved(each) for each in operands]
            if procedure := self.chosen(procedures, given):
                return self.invoke(procedure, given, is_function=True)
        if operator == "()" and isinstance(operands[0], Record):
            return self.copied(operands[0])
        if operator not in OPERATORS or any(isinstance(each, Record) for each in operands):
            raise Flaw(f"no interface defines {operator} for these operands")
        return self.elemental(lambda each: operation(operator, each, self.dialect), operands)

    def later_name(self, meaning: Meaning, node: s.Name) -> Expression:
        if isinstance(meaning, Symbol | Structure):
            self.settle(meaning)
            return self.designated(meaning, [node])
        if isinstance(meaning, Expression):
            if node.lists:
                raise Flaw(f"{node.name} is not an array")
            return meaning
        if node.lists[1:] or not (node.lists or isinstance(meaning, Procedure)):
            raise Flaw(f"{node.name} is no variable, and has no value")
        if not node.lists and isinstance(meaning, Procedure):
            return t.reference(self.routine_symbol(meaning))
        return self.explicit_call(meaning, node.name, node.lists[0], is_function=True)

    def explicit_call(
        self, meaning: Meaning, name: str, arguments: Sequence[s.Expression], is_function: bool
    ) -> Expression:
        given = self.actuals(arguments)
        if isinstance(meaning, Symbol):
            interface = Procedure(self.interface_of(meaning), name)
            return self.invoke(interface, given, is_function, meaning)
        if procedure := self.chosen(self.specifics(name), given):
            return self.invoke(procedure, given, is_function)
        if isinstance(meaning, Procedure):
            return self.invoke(meaning, given, is_function)
        if isinstance(meaning, Definition) and is_function:
            return self.constructed(meaning, given)
        may_be_library = isinstance(meaning, Generic) and is_function
        if may_be_library and (found := self.library_function(Symbol(name), given)):
            return found
        raise Flaw(f"no procedure of the name {name} takes these arguments")

    def function(self, symbol: Symbol, arguments: list[s.Expression]) -> Expression:
        if symbol.is_dummy and self.has_interface(symbol):
            return self.explicit_call(symbol, symbol.name, arguments, is_function=True)
        return super().function(symbol, arguments)

    def library_function(self, symbol: Symbol, arguments: list[s.Expression]) -> Expression | None:
        name = symbol.name
        if name == "SUBSTRING$":
            return self.cut(self.value(arguments[0]), arguments[-1])
        known = INTRINSICS.get(name) or VENDOR_FUNCTIONS.get(name)
        has_keywords = any(isinstance(each, s.Named) for each in arguments)
        is_longer = not known or has_keywords or len(arguments) > known.most
        if name in LATER_FUNCTIONS and (is_longer or (name == "LEN" and self.unit.is_modern)):
            try:
                return self.later_function(name, arguments)
            except Flaw:
                if self.unit.is_modern or known:
                    raise
                return None  # an old program's own function of that name, which is missing
        if not known:
            if self.unit.is_modern and not symbol.is_typed and _UNSUPPORTED.fullmatch(name):
                raise Flaw(f"the library's {name} is not supported")
            return None
        if has_keywords:
            arguments = _in_order(name, arguments)
        if name == "ISHFTC" and len(arguments) == 2:
            arguments = [*arguments, s.Resolved(self.later_function("BIT_SIZE", arguments[:1]))]
        if name in ENQUIRIES or name in ("LOC", "LOCF"):
            values = [self.variable_or_value(each) for each in arguments]
            return self.library_call(symbol, [self._first(each) for each in values])
        operands = [self.operand(each) for each in arguments]
        if not any(isinstance(each, Aggregate) for each in operands):
            return self.library_call(symbol, operands)
        if any(isinstance(each, Record) for each in operands):
            raise Flaw(f"{name} takes no derived type")
        return self.elemental(lambda each: self.library_call(symbol, each), operands)

    def _first(self, value: Expression) -> Expression:
        if isinstance(value, Reference) and value.is_whole_array:
            return super().single(value)
        return self.at(value, [ONE] * len(shape_of(value)))

    def target(self, node: s.Expression) -> Expression:
        """What a statement sets: a variable, or any part of one."""
        if isinstance(node, s.Name) and isinstance(self.meaning(node.name), Symbol):
            return self.variable_or_section(node)
        found = self.resolve(node) if isinstance(node, s.Name | s.Component | s.Resolved) else None
        if not isinstance(found, Reference | Aggregate):
            if isinstance(node, s.Component):
                raise Flaw("setting a part of a complex variable is not supported")
            raise Flaw("a variable should stand here")
        return found


_KEYWORDS = {
    **{"ATAN2": "Y X", "MOD": "A P", "SIGN": "A B", "DIM": "X Y", "DPROD": "X Y"},
    **{"ISHFT": "I SHIFT", "ISHFTC": "I SHIFT SIZE", "IBITS": "I POS LEN"},
    **dict.fromkeys(("BTEST", "IBSET", "IBCLR"), "I POS"),
    **dict.fromkeys(("LGE", "LGT", "LLE", "LLT"), "STRING_A STRING_B"),
}


def _in_order(name: str, arguments: list[s.Expression]) -> list[s.Expression]:
    """Where there is one argument, or their order does not matter, neither do their keywords."""
    if name in _KEYWORDS:
        given = matched(name, words := _KEYWORDS[name].split(), arguments)
        return [given[word] for word in words if word in given]
    if arguments[1:] and name not in ("MAX", "MIN", "IAND", "IOR", "IEOR"):
        raise Flaw(f"keywords are not supported for the arguments of {name}")
    return [each.value if isinstance(each, s.Named) else each for each in arguments]
