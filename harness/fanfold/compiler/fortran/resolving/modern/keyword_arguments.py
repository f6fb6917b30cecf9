"""Arguments that may be given by their keywords."""

from collections.abc import Sequence

from ....problems import Flaw
from ... import syntax as s


def matched(
    name: str, dummies: Sequence[str], arguments: Sequence[s.Expression]
) -> dict[str, s.Expression]:
    """The arguments by their dummies' names."""
    found: dict[str, s.Expression] = {}
    for n, each in enumerate(arguments):
        word = each.keyword if isinstance(each, s.Named) else dummies[n] if n < len(dummies) else ""
        if word not in dummies or word in found:
            raise Flaw(f"{name} has no further argument{f' called {word}' if word else ''}")
        found[word] = each.value if isinstance(each, s.Named) else each
    return found
