"""Fortran 90's statements, as loops, branches and assignments."""

from collections.abc import Sequence

from .....runtime.fortran.types import CHARACTER
from ....problems import Flaw
from ....typed import nodes as t
from ....typed.nodes import Expression, Reference
from ... import syntax as s
from ..meanings import Record
from ..typed_statements import Statements
from .emitted_statements import Bounds
from .index_arithmetic import ONE, ZERO, shape_of
from .masked_assignment import MaskedAssigner

_ALREADY, _NOT_ALLOCATED = 5014, 1  # gfortran's numbers for STAT=


class LaterStatements(MaskedAssigner):
    def _statement(self, statement: s.Statement) -> Sequence[t.Statement]:
        match statement:
            case s.Block():
                return self._block(statement.then)
            case s.Where():
                self._where(statement, None)
            case s.Forall():
                self._forall(statement)
            case s.Select():
                return self._select(statement)
            case s.Allocation():
                self._allocation(statement)
            case _:
                return super()._statement(statement)
        return []

    def _select(self, select: s.Select) -> Statements:
        resolver = self.resolver
        value = resolver.value(select.value)
        selector = s.Resolved(value if resolver.is_simple(value) else resolver.copied(value))
        start, equals = resolver.taken(), ".EQV." if value.type.base == "LOGICAL" else ".EQ."

        def test(node: s.Expression) -> s.Expression:
            if not isinstance(node, s.Range):
                return s.Operation(equals, [selector, node])
            ends = ((".GE.", node.first), (".LE.", node.last))
            tests = [s.Operation(relation, [selector, end]) for relation, end in ends if end]
            return s.Operation(".AND.", list(tests)) if tests[1:] else tests[0]

        cases = [each for each in select.body if isinstance(each, s.Case)]
        if len(cases) < len(select.body):
            raise Flaw("a CASE should follow SELECT")
        chain = [statement for each in cases if not each.values for statement in each.body]
        for case in reversed([each for each in cases if each.values]):
            either = test(case.values[0])
            for each in case.values[1:]:
                either = s.Operation(".OR.", [either, test(each)])
            chain = [choice := s.If(either, case.body, chain)]
            choice.origin, choice.comments = case.origin, case.comments
        return start + self._block(chain)

    def _allocation(self, statement: s.Allocation) -> None:
        resolver = self.resolver
        words = {each.keyword: each.value for each in statement.items if isinstance(each, s.Named)}
        status = resolver.element(words["STAT"]) if "STAT" in words else None
        node = words.get("SOURCE") or words.get("MOLD")
        model = resolver.variable_or_value(node) if node else None
        size = (
            statement.type.size if statement.type and statement.type.base == "CHARACTER" else None
        )
        length = resolver.integer(size) if size else None
        if model and model.type == CHARACTER * 0 and not isinstance(model, Reference):
            model = resolver.copied(model)
        if status:
            resolver.store(status, ZERO)
        for item in (each for each in statement.items if not isinstance(each, s.Named)):
            variable, ranges = self._allocated(item)
            leaves = variable.leaves if isinstance(variable, Record) else [variable]
            symbols = [each.symbol for each in leaves if isinstance(each, Reference)]
            if not all(map(resolver.is_allocatable, leaves)):
                raise Flaw(f"{statement.verb} takes an ALLOCATABLE variable")
            with resolver.captured() as body:
                if statement.verb == "DEALLOCATE":
                    for symbol in symbols:
                        resolver.deallocate(symbol, once=True)
                else:
                    self._allocate(variable, self._bounds(ranges, model, variable), length, model)
                    if model and "SOURCE" in words:
                        resolver.assign(resolver.spread(variable), model)
            if status:
                is_freeing, has_storage = (
                    statement.verb != "ALLOCATE",
                    resolver.is_allocated(symbols[0]),
                )
                failure = t.Assign([status], t.integer(_NOT_ALLOCATED if is_freeing else _ALREADY))
                body = [
                    t.If(has_storage if is_freeing else t.negated(has_storage), body, [failure])
                ]
            resolver.before += body

    def _allocated(self, item: s.Expression) -> tuple[Expression, list[s.Expression]]:
        """The variable, and the bounds that are written after it."""
        last = item.part if isinstance(item, s.Component) else item
        if not isinstance(last, s.Name):
            raise Flaw("a variable should stand here")
        bare = s.Name(last.name)
        node = s.Component(item.parent, bare) if isinstance(item, s.Component) else bare
        return self.resolver.target(node), last.lists[0] if last.lists else []

    def _bounds(
        self, written: list[s.Expression], model: Expression | None, variable: Expression
    ) -> Bounds:
        resolver, bounds = self.resolver, []
        for node in written:
            first, last = (node.first, node.last) if isinstance(node, s.Range) else (None, node)
            bounds.append([resolver.integer(each) if each else ONE for each in (first, last)])
        for n in range(len(shape_of(model)) if model and not written else 0):
            assert model
            bounds.append(
                [resolver.enquiry(e, model, t.integer(n + 1)) for e in ("LBOUND", "UBOUND")]
            )
        if len(bounds) != len(shape_of(variable)):
            raise Flaw("ALLOCATE must give a bound for each dimension")
        return [(resolver.held(low), resolver.held(high)) for low, high in bounds]

    def _allocate(
        self,
        variable: Expression,
        bounds: Bounds,
        length: Expression | None,
        model: Expression | None,
    ) -> None:
        resolver = self.resolver
        if isinstance(variable, Reference):
            length = length or (model and resolver.length_of(model))
            resolver.allocate(
                variable.symbol,
                bounds,
                length if resolver.takes_length(variable.symbol) else None,
                True,
            )
            return
        assert isinstance(variable, Record)
        parts = (
            variable.definition.leaves(),
            variable.leaves,
            resolver.defaults(variable.definition),
        )
        for (_, own), leaf, default in zip(*parts, strict=True):
            assert isinstance(leaf, Reference)
            inner = [(t.integer(low), t.integer(high)) for low, high in own]
            resolver.allocate(leaf.symbol, [*inner, *bounds], once=True)
            if default is not t.NOTHING:
                resolver.assign(resolver.spread(leaf), default)
