"""Fortran 90's subroutines of the library, as assignments."""

from collections.abc import Sequence

from .....runtime.fortran.types import INTEGER, REAL
from ....problems import Flaw
from ....typed import nodes as t
from ....typed.nodes import Expression, Reference
from ... import syntax as s
from ..meanings import Record
from .index_arithmetic import ONE, ZERO, shape_of
from .keyword_arguments import matched
from .resolver import Resolver

_BLANK = t.string("")
# Each argument, with the value that it gets. A run has no command line and no environment.
_ANSWERS: dict[str, dict[str, Expression | None]] = {
    "GET_ENVIRONMENT_VARIABLE": {"NAME": None, "VALUE": _BLANK, "LENGTH": ZERO, "STATUS": ONE},
    "GET_COMMAND_ARGUMENT": {"NUMBER": None, "VALUE": _BLANK, "LENGTH": ZERO, "STATUS": ONE},
    "RANDOM_SEED": {"SIZE": ONE, "PUT": None, "GET": ONE},
}
_KEYWORDS = {
    **{name: list(answers) for name, answers in _ANSWERS.items()},
    "RANDOM_NUMBER": ["HARVEST"],
    "MOVE_ALLOC": ["FROM", "TO"],
}
_OLDER = {  # which the run time has, with arguments in their order
    "SYSTEM_CLOCK": {"COUNT": INTEGER, "COUNT_RATE": INTEGER, "COUNT_MAX": INTEGER},
    "DATE_AND_TIME": {"DATE": REAL, "TIME": REAL, "ZONE": REAL, "VALUES": INTEGER},
    "CPU_TIME": {"TIME": REAL},
    "MVBITS": dict.fromkeys(("FROM", "FROMPOS", "LEN", "TO", "TOPOS"), INTEGER),
}


def in_order(resolver: Resolver, name: str, given: list[s.Expression]) -> list[s.Expression]:
    """Without keywords, and with a variable of no importance for each argument left out."""
    if name not in _OLDER or not any(isinstance(each, s.Named) for each in given):
        return given
    nodes = matched(name, list(_OLDER[name]), given)
    return [
        nodes.get(e) or s.Resolved(resolver.temporary(type)) for e, type in _OLDER[name].items()
    ]


def call_later(resolver: Resolver, name: str, given: Sequence[s.Expression]) -> bool:
    """Emit the call, if it is of one of these."""
    if name not in _KEYWORDS:
        return False
    nodes = matched(name, _KEYWORDS[name], given)
    if name in _ANSWERS:
        for word, node in nodes.items():
            if answer := _ANSWERS[name][word]:
                resolver.assign(resolver.target(node), answer)
        if "PUT" in nodes:
            seed = resolver.whole_argument(nodes["PUT"])
            resolver.emit(t.Evaluate(t.Builtin("vendor.call_srand", [t.Address(seed)])))
        return True
    if len(nodes) < len(_KEYWORDS[name]):
        raise Flaw(f"{name} needs {' and '.join(_KEYWORDS[name])}")
    first, *others = (resolver.target(nodes[word]) for word in _KEYWORDS[name])
    if others:
        _move(resolver, first, others[0])
        return True
    cause = "RANDOM_NUMBER gives the numbers of RAND, and no compiler's own"
    resolver.problems.warn(resolver.origin, cause)
    harvest = resolver.spread(first)
    with resolver.over(shape_of(harvest)) as at:
        resolver.assign(resolver.at(harvest, at), t.Builtin("vendor.rand", type=REAL))
    return True


def _move(resolver: Resolver, *variables: Expression) -> None:
    leaves = (each.leaves if isinstance(each, Record) else [each] for each in variables)
    for old, new in zip(*leaves, strict=False):
        if not (resolver.is_allocatable(old) and resolver.is_allocatable(new)):
            raise Flaw("MOVE_ALLOC takes two ALLOCATABLE variables")
        assert isinstance(old, Reference) and isinstance(new, Reference)
        resolver.deallocate(new.symbol)
        with resolver.only_if(resolver.is_allocated(old.symbol)):
            resolver.assign(new, old)
        resolver.deallocate(old.symbol)
