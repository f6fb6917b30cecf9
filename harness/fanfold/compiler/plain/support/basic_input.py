"""INPUT, INKEY$ and READ of GW-BASIC."""

import re
import sys
from typing import Any

from .arithmetic import nint
from .basic_console import ANSWERS, DEVICES


def val(text: str) -> float:
    found = re.match(r"[-+]?(\d+\.?\d*|\.\d+)([ED][-+]?\d+)?", text.upper().replace(" ", ""))
    return float(found[0].replace("D", "E")) if found else 0.0


def parsed(text: str, kind: Any) -> Any:
    if kind is str:
        return text
    number = float(text.upper().replace("D", "E").replace(" ", "").rstrip("#!%") or "0")
    return nint(number) if kind is int else kind(number)


def next_answer() -> str:
    if sys.argv[1:] and not ANSWERS:
        raise EOFError("the answers have run out")
    return ANSWERS.pop(0) if sys.argv[1:] else input()


def ask_line(prompt: str = "", end: str = "\n") -> str:
    """LINE INPUT. An answer that nobody types is shown as if somebody had."""
    (screen := DEVICES[0]).put(prompt)
    screen.flush()
    answer, KEYS[:] = "".join(KEYS).removesuffix("\r") or next_answer(), []
    if sys.argv[1:] or not sys.stdin.isatty():
        screen.put(answer + end)
    else:
        screen.column = 0
    return answer


def ask(prompt: str, *kinds: Any, end: str = "\n") -> Any:
    """INPUT. It asks until the answer has an item of each type."""
    while True:
        items = re.findall(r'(?:^|,) *(?:"([^"]*)"? *|([^,]*))', ask_line(prompt, end))
        try:
            values = [parsed(a or b.strip(), e) for (a, b), e in zip(items, kinds, strict=True)]
        except ValueError:
            DEVICES[0].end_line()
            DEVICES[0].put("?Redo from start\n")
        else:
            return values if values[1:] else values[0]


class Data:
    """The items of the DATA statements, by line."""

    def __init__(self, lines: dict[int, list[str]]) -> None:
        self.lines = lines
        self.restore()

    def restore(self, first: int = 0) -> None:
        self.items = [e for line, row in self.lines.items() if line >= first for e in row][::-1]

    def read(self, *kinds: Any) -> Any:
        if len(kinds) > len(self.items):
            raise EOFError("Out of DATA")
        values = [parsed(self.items.pop(), kind) for kind in kinds]
        return values if values[1:] else values[0]


KEYS: list[str] = []


def read_keys(count: float = 1) -> str:
    """INPUT$ and INKEY$, which wait for a line. One of just enough keys has no Enter after it."""
    DEVICES[0].flush()
    while len(KEYS) < count:
        line = next_answer()
        KEYS.extend(line + "\r" * (len(KEYS) + len(line) != count))
    return "".join(KEYS.pop(0) for _ in range(nint(count)))
