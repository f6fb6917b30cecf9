"""WHERE and FORALL, as loops."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace

from .....runtime.fortran.types import LOGICAL
from ....problems import Flaw
from ....typed import nodes as t
from ....typed.nodes import Expression, Reference
from ....typed.program import Symbol
from ....typed.traversal import expressions_of, parts_of, variable_of, walk
from ... import syntax as s
from ..meanings import Array, Record
from ..typed_statements import StatementResolver
from .index_arithmetic import joined


class MaskedAssigner(StatementResolver):
    def _where(self, where: s.Where, outer: Expression | None) -> None:
        """Each mask is worked out once, before anything under it is set."""
        resolver = self.resolver
        resolver.origin = where.origin
        with resolver.spreading():
            test = resolver.array(resolver.operand(where.test))
        mask = resolver.array(resolver.temporary(LOGICAL, [*map(resolver.held, test.shape)]))
        if outer:
            resolver.assign(mask, t.logical(False))
        resolver.assign(mask, test, outer)
        self._masked(where.then, mask)

        def is_left(at: Sequence[Expression]) -> Expression:
            return joined(
                "and", t.negated(mask.element(at)), *[resolver.at(e, at) for e in [outer] if e]
            )

        self._masked(where.otherwise, Array(mask.shape, is_left, type=LOGICAL))

    def _masked(self, statements: Sequence[s.Statement], mask: Expression) -> None:
        resolver = self.resolver
        for each in statements:
            resolver.origin = each.origin
            if isinstance(each, s.Where):
                self._where(each, mask)
            elif isinstance(each, s.Assignment):
                with resolver.spreading():
                    resolver.assign(
                        resolver.target(each.targets[0]), resolver.operand(each.value), mask
                    )
            elif not isinstance(each, s.Keyword):
                raise Flaw("WHERE can govern only assignments")

    def _forall(self, forall: s.Forall) -> None:
        resolver = self.resolver
        if forall.is_concurrent:
            self._loops.append((number := next(self._numbers), forall.construct))
            with resolver.counting(forall.loops), resolver.only_if(self._mask(forall)):
                body = self._block(forall.then)
                resolver.before += [*body, t.Label(f"cycle_{number}")]
            self._loops.pop()
            return
        assignments = list(_assignments_in(forall, []))
        for nest, each in assignments:
            resolver.origin = each.origin
            self._for_each(nest, each, is_last=each is assignments[-1][1])

    def _mask(self, forall: s.Forall) -> Expression | None:
        return (
            None
            if isinstance(forall.test, s.Constant) and forall.test.value
            else self.resolver.value(forall.test)
        )

    def _for_each(self, nest: list[s.Forall], statement: s.Assignment, is_last: bool) -> None:
        """The new values go into copies of the variables, so that each pass reads the old ones."""
        resolver, copies, copying = self.resolver, dict[Symbol, Symbol](), list[t.Statement]()

        def in_copy(target: Expression) -> Expression:
            if isinstance(target, Record):
                return replace(target, leaves=[*map(in_copy, target.leaves)])
            if isinstance(whole := resolver.spread(target), Array):
                return replace(whole, element=lambda at: in_copy(whole.element(at)))
            if not isinstance(target, Reference):
                raise Flaw("a variable should stand here")
            if target.symbol not in copies:
                with resolver.captured() as needed:
                    copies[target.symbol] = resolver.copy_of(target.symbol)
                copying.extend(needed)
            return replace(target, symbol=copies[target.symbol])

        with resolver.captured() as loops, ExitStack() as nesting:
            for forall in nest:
                nesting.enter_context(resolver.counting(forall.loops))
                nesting.enter_context(resolver.only_if(self._mask(forall)))
            with resolver.captured() as body, resolver.spreading():
                target = in_copy(resolver.target(statement.targets[0]))
                resolver.assign(target, resolver.operand(statement.value))
            resolver.before += body
        heads = set(walk(loops)) - set(walk(body))
        read = parts_of(value for each in heads for value in expressions_of(each))
        if not is_last and any(variable_of(each) in copies for each in read):
            raise Flaw("a FORALL that changes its own mask or bounds is not supported")
        resolver.before += copying + loops
        for symbol, copy in copies.items():
            resolver.assign(resolver.spread(t.reference(symbol)), t.reference(copy))


def _assignments_in(
    forall: s.Forall, outer: list[s.Forall]
) -> Iterator[tuple[list[s.Forall], s.Assignment]]:
    """Each with the FORALLs that govern it."""
    for each in forall.then:
        if isinstance(each, s.Forall):
            yield from _assignments_in(each, [*outer, forall])
        elif isinstance(each, s.Assignment):
            yield [*outer, forall], each
        elif not isinstance(each, s.Keyword):
            raise Flaw("a FORALL that governs more than assignments is not supported")
