"""Going through statements and expressions."""

from collections.abc import Iterable, Iterator, Sequence

from . import nodes as t
from .program import Symbol


def bodies_of(statement: t.Statement) -> Sequence[list[t.Statement]]:
    if isinstance(statement, t.If):
        return statement.then, statement.otherwise
    if isinstance(statement, t.For):
        return statement.body, statement.exhausted
    return (statement.body,) if isinstance(statement, _WITH_A_BODY) else ()


_WITH_A_BODY = (t.Do, t.Within, t.While, t.Once)
_COMPOUND = frozenset((t.If, t.For, *_WITH_A_BODY))


def walk(statements: Sequence[t.Statement]) -> Iterator[t.Statement]:
    """Every statement, those inside others too, in the order of the source."""
    waiting = list(reversed(statements))
    while waiting:
        yield (statement := waiting.pop())
        if type(statement) in _COMPOUND:
            for body in reversed(bodies_of(statement)):
                waiting += reversed(body)


def expressions_of(statement: t.Statement) -> Sequence[t.Expression | None]:
    """Those of the statement itself."""
    match statement:
        case t.Assign():
            return statement.value, *statement.targets
        case t.Evaluate() | t.Return():
            return (statement.value,)
        case t.If() | t.While():
            return (statement.test,)
        case t.Do():
            return *statement.bounds, statement.index
        case t.For():
            return statement.values, statement.index
        case t.Within():
            return statement.opening, statement.holder
    return ()


def operands_of(value: t.Expression) -> Sequence[t.Expression | None]:
    if type(value) is t.Reference:  # the commonest three come before the slower `match`
        part = value.substring
        return (*value.subscripts, part.first, part.last) if part else value.subscripts
    if type(value) is t.Constant:
        return ()
    if type(value) is t.Operation:
        return value.operands
    match value:
        case t.Call():
            return value.arguments
        case t.Builtin():
            return *value.arguments, *(each for _, each in value.keywords)
        case t.Convert() | t.Address():
            return (value.value,)
        case t.Group():
            return value.items
        case t.Table():
            return [each for row in value.rows for each in row]
        case t.Condition():
            return [test for test, _ in value.tests]
    return ()  # a caption only repeats the subscripts of what is printed


def parts_of(expressions: Iterable[t.Expression | None]) -> Iterator[t.Expression]:
    waiting = list(expressions)
    while waiting:
        if (value := waiting.pop()) is not None:
            yield value
            waiting += operands_of(value)


def calls_in(expressions: Iterable[t.Expression | None]) -> list[t.Call]:
    return [each for each in parts_of(expressions) if isinstance(each, t.Call)]


def variable_of(argument: t.Expression) -> Symbol | None:
    if isinstance(argument, t.Reference) and argument.symbol.role == "variable":
        return argument.symbol
    return None


def is_word(value: t.Expression) -> bool:
    """Whether it is text or bits, which a variable of any type may hold."""
    return isinstance(value, t.Constant) and value.kind in ("string", "hollerith", "bits")


def figure_name(stem: str, subscripts: Sequence[t.Expression]) -> list[str | t.Expression]:
    """For a `Caption`: `A[2/3]`, if the subscripts are plain enough to be worked out again."""
    for part in parts_of(subscripts):
        is_text = isinstance(part, t.Reference) and part.substring
        is_other = isinstance(part, t.Constant) and part.kind not in ("integer", "bits")
        if is_text or is_other or isinstance(part, t.Call):
            return [stem]
    places = [part for each in subscripts for part in ("/", each)]
    return [f"{stem}[", *places[1:], "]"] if places else [stem]
