"""Pair the numbers of a raw printout with those of a port that may be wrong.

`diffing` finds its way by values. Here that would name each number after whichever figure it
equals, and so hide a port that is one row out. Layout leads instead: the form of a field, its
place in the line, and the word before it. Values help where the layout leaves a choice.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from .items import Item

Costs = NDArray[np.float64]
Pairs = list[tuple[int, int]]

# The cost of leaving a number over, and of each way in which a pair can be unlike. Two that are
# unlike in every way still cost less than both left over.
_LEFT_OVER, _WORDING_LEFT_OVER = 1.0, 0.2
_VALUE, _FORM, _LABEL, _LINE_END = 0.7, 0.5, 0.3, 0.15

_DRIFT = 500  # how far the sides may fall out of step, beyond their difference in length
_MOST_CELLS = 300_000_000
_PAIR, _SKIP_PRINTED, _SKIP_PORT = range(3)


def pair(printed: Sequence[Item], port: Sequence[Item]) -> Pairs:
    """Indices of the pairs, in order."""
    width = min(len(port), abs(len(printed) - len(port)) + 2 * _DRIFT)
    if len(printed) * width > _MOST_CELLS:
        raise InputError(
            f"{len(printed):,} printed numbers and the port's {len(port):,} are too many to align; "
            "split the run into several cases"
        )
    codes: dict[str, int] = {}
    ours, theirs = _traits(printed, codes), _traits(port, codes)
    with np.errstate(all="ignore"):
        choices = [_cheapest(ours, theirs, by_layout) for by_layout in (False, True)]
    return max(choices, key=lambda pairs: sum(port[j].name is not None for _, j in pairs))


def _traits(items: Sequence[Item], codes: dict[str, int]) -> NDArray[Any]:
    """Text becomes a number, so that a whole row of costs is worked out at once. 0 is no text."""

    def code(text: str) -> int:
        return codes.setdefault(text, len(codes) + 1) if text else 0

    rows = [
        (
            np.nan if item.value is None else float(item.value),
            item.unit,
            code(item.form),
            code(item.label),
            item.opens_line,
            item.closes_line,
            item.name is None,
        )
        for item in items
    ]
    return np.array(rows, float).reshape(-1, 7).T.copy()


def _costs(one: NDArray[Any], others: NDArray[Any], by_layout: bool) -> Costs:
    """With `by_layout`, only like fields in like places pair, and the rest just breaks ties."""
    value, unit, form, label, opens, closes, _ = one
    values, units, forms, labels, open_, close, wording = others
    distance = np.abs(values - value)
    agree = distance <= np.maximum(units, unit) / 2
    # From a half to the whole, as fewer leading digits are shared.
    relative = distance / np.maximum(np.abs(values), abs(value))
    unlike = np.fmin(1, np.maximum(0.5, 1 + np.log10(relative) / 6))
    content = _VALUE * np.where(agree, 0, unlike) + _LABEL * (labels != label)
    layout = _FORM * ((forms != form) & (forms * form > 0))
    layout += _LINE_END * (open_ != opens) + _LINE_END * (close != closes)
    costs = np.where(layout > 0, np.inf, content * 1e-6) if by_layout else content + layout
    return np.where((wording > 0) & ~agree, np.inf, costs)


def _cheapest(printed: NDArray[Any], port: NDArray[Any], by_layout: bool) -> Pairs:
    """Edit distance, within a band round the diagonal."""
    n, m = printed.shape[1], port.shape[1]
    skipped = np.cumsum([0, *np.where(port[-1], _WORDING_LEFT_OVER, _LEFT_OVER)])
    # Less what skipping the first j of the port's would cost, which makes such a skip free.
    best = np.zeros(m + 1)
    steps = []
    for i in range(n):
        low = max(i - max(n - m, 0) - _DRIFT, 0)
        high = min(i + max(m - n, 0) + _DRIFT, m)
        costs = _costs(printed[:, i], port[:, low:high], by_layout)
        paired = np.append(np.inf, best[low:high] + costs - np.diff(skipped[low : high + 1]))
        dropped = best[low : high + 1] + _LEFT_OVER
        direct = np.minimum(paired, dropped)
        best[low : high + 1] = row = np.minimum.accumulate(direct)
        best[high + 1 : high + 2] = row[-1]
        step = np.where(paired < dropped, _PAIR, _SKIP_PRINTED).astype(np.int8)
        step[1:][row[:-1] <= direct[1:]] = _SKIP_PORT
        steps.append((low, step))
    pairs, i, j = [], n, m
    while i and j:
        low, step = steps[i - 1]
        taken = step[j - low] if j - low < len(step) else _SKIP_PORT
        i, j = i - int(taken != _SKIP_PORT), j - int(taken != _SKIP_PRINTED)
        if taken == _PAIR:
            pairs.append((i, j))
    return pairs[::-1]
