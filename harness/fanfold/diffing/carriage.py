"""Tell FORTRAN's carriage control in column 1 from figures that merely begin there."""

import re
from collections.abc import Sequence
from enum import IntEnum

from .scanning import everyday_values

# A 0 or 1 that runs on into digits may be part of a number, and is never taken on a guess.
_CONTROLLED = re.compile(r"[ \f+]|[01](?![0-9.])|$")


class Evidence(IntEnum):
    NONE = 0
    POSSIBLE = 1  # column 1 holds nothing but control characters
    LIKELY = 2  # and one of them stands before a heading or an empty line
    PLAIN = 3  # or touches a word: 1RESULTS


def carriage_evidence(lines: Sequence[str]) -> Evidence:
    if not all(map(_CONTROLLED.match, lines)):
        return Evidence.NONE
    controlled = [line[1:] for line in lines if line.startswith(("0", "1"))]
    if any(rest[:1].isalpha() and not re.match(r"[EDed][-+0-9]", rest) for rest in controlled):
        return Evidence.PLAIN
    if not controlled or not any(line.startswith(" ") for line in lines):
        return Evidence.NONE
    heading = any(everyday_values(rest) == [] for rest in controlled)
    return Evidence.LIKELY if heading else Evidence.POSSIBLE
