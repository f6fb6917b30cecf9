"""Free-form lines as statements: labels, ampersands and comments."""

import re
from collections.abc import Iterator, Sequence

from ...problems import Problems
from .fixed_form import Card, CardGroup

_MARK = re.compile(r"['\"!;]")
_LABEL = re.compile(r"\s*(\d{1,5})\s+(?=\S)")


def group_lines(cards: Sequence[Card], problems: Problems) -> Iterator[CardGroup]:
    comments: list[str] = []
    first, parts, quote = None, [""], ""
    for card in cards:
        line = card.text.strip()
        if not line or line[0] == "!":
            comments += [line[1:]] if line or not first else []
            continue
        line = line[1:] if first and line[0] == "&" else line if quote else f" {line}"
        (head, *others), remark, quote = _cut(line, quote)
        parts[-1:] = [parts[-1] + head, *others]
        comments += [f" {remark.strip()}"] * bool(remark)
        first = first or card
        if (last := parts[-1].rstrip()).endswith("&"):
            parts[-1] = last[:-1]
            continue
        for part in filter(str.strip, parts):
            label = _LABEL.match(part)
            text = part[label.end() :] if label else part
            yield CardGroup(*first[:2], label[1].lstrip("0") if label else "", [text], comments)
            comments = []
        first, parts, quote = None, [""], ""
    if first:
        problems.error(first, "the file ends after an ampersand")


def _cut(line: str, quote: str) -> tuple[list[str], str, str]:
    """The parts between semicolons, the remark, and the quotation mark that is still open."""
    parts, start = list[str](), 0
    for found in _MARK.finditer(line):
        if quote:
            quote *= found[0] != quote
        elif found[0] == "!":
            return [*parts, line[start : found.start()]], line[found.end() :], ""
        elif found[0] == ";":
            parts.append(line[start : found.start()])
            start = found.end()
        else:
            quote = found[0]
    return [*parts, line[start:]], "", quote
