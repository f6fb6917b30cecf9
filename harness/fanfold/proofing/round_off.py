"""How far round-off could move each figure, in units of its last printed place."""

import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import median

from ..common.figure_names import family
from ..runtime.printing import Figure
from .page_match import Match, value_of

_MARGIN = 4  # times the spread
_GROWTH = 250  # times one rounding of a column's largest figure, if no spread was measured


def slack_of(match: Match, others: Sequence[Sequence[Figure]]) -> list[float]:
    """`others` are the figures of the same deck on other machines."""
    spreads = _measured(match, others) if others else _supposed(match)
    return [
        1.5 + _MARGIN * spread / printed.unit if printed and not _is_whole(figure) else 0
        for figure, printed, spread in zip(
            match.figures, match.layout.partners, spreads, strict=True
        )
    ]


def _is_whole(figure: Figure) -> bool:
    return isinstance(figure.value, int)


def _measured(match: Match, others: Sequence[Sequence[Figure]]) -> list[float]:
    """A spread may be small by luck, so that of the figure's column counts too."""
    spreads, columns = [], defaultdict(list)
    for k, figure in enumerate(match.figures):
        twins = (each[k] for each in others if k < len(each) and each[k].name == figure.name)
        values = [match.values[k], *map(value_of, twins)]
        spreads.append(spread if (spread := max(values) - min(values)) < 1e300 else 0)
        if size := abs(values[0]):
            columns[family(figure.name)].append((spreads[-1], spreads[-1] / size))
    usual = {name: [*map(median, zip(*each, strict=True))] for name, each in columns.items()}
    for k, figure in enumerate(match.figures):
        absolute, relative = usual.get(family(figure.name), (0, 0))
        spreads[k] = max(spreads[k], min(absolute, 100 * relative * abs(match.values[k])))
    return spreads


def _supposed(match: Match) -> list[float]:
    largest: dict[str, float] = defaultdict(float)
    for figure, printed in zip(match.figures, match.layout.partners, strict=True):
        if printed and math.isfinite(printed.value):
            largest[family(figure.name)] = max(largest[family(figure.name)], abs(printed.value))
    return [
        _GROWTH * largest[family(each.name)] / 2 ** (53 if _is_double(each) else 24)
        for each in match.figures
    ]


def _is_double(figure: Figure) -> bool:
    return isinstance(figure.value, figure.machine.Double)
