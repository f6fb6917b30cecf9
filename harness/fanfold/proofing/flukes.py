"""Signs that a patch fits the page by luck."""

from collections.abc import Iterable
from itertools import combinations

import numpy as np

from .galley import Galley

_CHANCE = 0.05  # below which a listing's misreadings are too handy for a patch
_PARALLEL = 0.999  # a cosine


def leans_on_misreadings(start: Galley, patched: Galley) -> bool:
    """Whether those that it needs all fall, against the odds, among the figures that it moves."""
    old, new = start.match.values, patched.match.values
    misread = {k for k, _ in patched.verdict[1]}
    if not misread or len(old) != len(new):
        return False
    moved = {k for k, each in enumerate(new) if each != old[k]}
    return misread <= moved and (len(moved) / len(new)) ** len(misread) < _CHANCE


def act_alike(patched: Galley, without_each: Iterable[Galley]) -> bool:
    """Whether two edits move the figures in proportion. They then only fit one number."""
    own = np.array(patched.match.values)
    others = (each.match.values for each in without_each)
    with np.errstate(all="ignore"):
        moves = [
            np.nan_to_num(each / own - 1, posinf=0, neginf=0)
            for each in others
            if len(each) == len(own)
        ]
        return any(
            abs(a @ b) > _PARALLEL * np.linalg.norm(a) * np.linalg.norm(b)
            for a, b in combinations(moves, 2)
        )
