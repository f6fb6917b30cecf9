"""A unit of syntax as a routine of the typed program, with symbols, types and addresses."""

from ...problems import Problems, cited
from ...typed.nodes import UNTYPED
from ...typed.program import Routine
from .addresses import lay_out
from .comments import comment_text
from .data_statements import initialise
from .modern.association import publish
from .modern.later_declarations import LaterDeclarer
from .modern.later_statements import LaterStatements
from .modern.resolver import Resolver
from .nesting import Unit
from .scope import Whole


def declare(unit: Unit, whole: Whole) -> Resolver:
    """The first half, which is all that other units need. So modules may come in any order."""
    resolver = whole.scopes[unit] = Resolver(unit, whole)
    LaterDeclarer(resolver).declare()
    lay_out(resolver)
    initialise(resolver)
    if unit.header.kind == "MODULE":
        publish(resolver)
    unit.flaw = _flaw_of(unit, whole.problems)
    resolver.is_declaring = False
    return resolver


def _flaw_of(unit: Unit, problems: Problems) -> str:
    """One that comes of another module is passed on as it is."""
    for line in unit.errors(problems):
        cause, kind = problems.errors[line], "interface of" if unit.is_interface else "module"
        own = f"the {kind} {unit.header.name} cannot be used: {cited(line)}: {cause}"
        return cause if " cannot be used: " in cause else own
    return ""


def resolve(unit: Unit, whole: Whole) -> Routine:
    resolver, routine = whole.scopes.get(unit) or declare(unit, whole), unit.routine
    LaterStatements(resolver).resolve()
    # Those above the header and among the declarations. A DATA has taken its own.
    comments = (comment_text(each.comments) for each in (unit.header, *unit.declarations))
    routine.comment = "\n\n".join(filter(None, comments))
    for dummy in (each for entry in routine.entries for each in entry.dummies):
        if dummy.dimensions or resolver.implicit.get(dummy.name[0], UNTYPED) is not None:
            with whole.problems.at(dummy.origin):
                resolver.type_of(dummy)
    return routine
