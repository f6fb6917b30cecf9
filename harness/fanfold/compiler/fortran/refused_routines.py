"""One bad routine does not refuse a program. It counts as missing, with its first error."""

import re
from collections import defaultdict
from collections.abc import Sequence

from ...common.errors import Place
from ...common.wording import counted
from ..problems import Line, Problems, cited
from . import syntax as s
from .resolving.nesting import Unit

_SAID_ONCE = re.compile(r"not supported$|^no file holds|^there is no file| cannot be used: ")


def set_aside(units: Sequence[Unit], problems: Problems) -> tuple[list[Unit], dict[str, str]]:
    """The sound units, and why each other routine is left out, by its name.

    Raises an InputError if an error lies outside the procedures and modules, or if none is sound.
    """
    errors = problems.errors
    if not errors:
        return list(units), {}
    flawed = {unit: found for unit in units if (found := unit.errors(problems))}
    blamed = {unit: root for unit in units if (root := _outermost(unit, flawed))}
    sound = [each for each in units if each not in blamed]
    strays = errors.keys() - {line for unit in units for line in unit.lines()}
    is_fatal = any(e.routine.kind != "procedure" and e.header.kind != "MODULE" for e in flawed)
    if is_fatal or strays or all(each.header.kind == "MODULE" for each in sound):
        own = (lines for unit, lines in flawed.items() if not _follows(unit, problems))
        problems.errors = _without_repeats({e: errors[e] for e in sorted(strays.union(*own))})
        problems.check()
    causes = {}
    for unit, root in blamed.items():
        first, *others = flawed[root]
        if unit is root:
            more = f", with errors in {counted(len(others), 'more line')}" * bool(others)
            cause = f"{errors[first]}; so {unit.header.name} is left out{more}"
            problems.warnings[f"{Place(*first)}: {cause}"] = None
        entries = (e.name for e in unit.statements if isinstance(e, s.Header) and e.kind == "ENTRY")
        for name in (unit.name, *entries):
            causes[name] = f"{cited(first)}: {errors[first]}; so {name.split('.')[-1]} cannot run"
    errors.clear()
    return sound, causes


def _outermost(unit: Unit, flawed: dict[Unit, list[Line]]) -> Unit | None:
    return (unit.host and _outermost(unit.host, flawed)) or (unit if unit in flawed else None)


def _follows(unit: Unit, problems: Problems) -> bool:
    """Whether its errors may all come of what a host lacks."""
    return bool(unit.host and (unit.host.lacks(problems) or _follows(unit.host, problems)))


def _without_repeats(errors: dict[Line, str]) -> dict[Line, str]:
    """What is lacking or not supported is named once, however many lines need it."""
    alike = defaultdict[object, list[Line]](list)
    for line, cause in errors.items():
        alike[cause if _SAID_ONCE.search(cause) else line].append(line)
    return {
        first: errors[first] + f" (and in {counted(len(others), 'more line')})" * bool(others)
        for first, *others in alike.values()
    }
