"""Python's arguments as a routine's dummies. A derived type is a dict of its components."""

from collections.abc import Iterator, Mapping
from typing import Any

from ..common.wording import counted
from ..compiler.python.interfaces import Signature
from ..compiler.typed.program import PRESENT

ABSENT: Any = object()  # for an OPTIONAL dummy that is left out


def bound(routine: Signature, arguments: tuple[Any, ...], keywords: Mapping[str, Any]) -> list[Any]:
    """A value for each dummy. One that is OPTIONAL, or that can change, may be left out."""
    dummies = {each.name: each for each in routine.dummies}
    own = [e.name for e in routine.dummies if not (e.is_outcome or e.name.endswith(PRESENT))]
    names = list(dict.fromkeys(each.partition("%")[0] for each in own))
    shown = f"{routine.name}({', '.join(names)})"
    if len(arguments) > len(names):
        raise TypeError(f"{shown} is given {counted(len(arguments), 'argument')}")
    given = dict(zip(names, arguments, strict=False))
    for name, value in keywords.items():
        if name.upper() not in names or name.upper() in given:
            raise TypeError(f"{shown} has no further argument called {name.upper()}")
        given[name.upper()] = value
    values = dict(_components({name: each for name, each in given.items() if each is not None}))
    for name in sorted(values.keys() - set(own)):
        if any(each.startswith(f"{name}%") for each in own):
            raise TypeError(f"{name} is of a derived type; give a dict of its components")
        raise TypeError(f"{shown} has no {name}")
    for name in own:
        owner = name.partition("%")[0]
        if owner + PRESENT in dummies:
            is_given = owner in given and (given[owner] is not None or dummies[name].is_changed)
            values[owner + PRESENT] = is_given
            values |= {} if is_given else {name: ABSENT}
        elif owner not in given and not dummies[name].is_changed:
            raise TypeError(f"{shown} needs {owner}")
    return [values.get(name) for name in dummies]


def _components(values: Mapping[str, Any], outer: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in values.items():
        if isinstance(value, Mapping):
            yield from _components(value, f"{outer}{name}%")
        else:
            yield f"{outer}{name}".upper(), value


def nested(values: Mapping[str, Any]) -> dict[str, Any]:
    """With `P%X` as `["P"]["X"]`."""
    found: dict[str, Any] = {}
    for name, value in values.items():
        *owners, last = name.split("%")
        inner = found
        for owner in owners:
            inner = inner.setdefault(owner, {})
        inner[last] = value
    return found
