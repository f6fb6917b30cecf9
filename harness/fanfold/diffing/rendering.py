"""A comparison as plain text, which reads the same in a terminal, a log and a pytest failure."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from .agreement import round_like
from .results import Diff, Line, Mismatch, Unmatched
from .scanning import Figure

_WIDTH = 88  # of the part of a line that is quoted


def render(diff: Diff, limit: int | None) -> str:
    shown = diff.differences[:limit]
    paragraphs = [
        "\n".join(
            _mismatch(diff, found) if isinstance(found, Mismatch) else _unmatched(diff, found)
        )
        for found in shown
    ]
    if hidden := len(diff.differences) - len(shown):
        paragraphs.append(f"{_counted(hidden, 'more difference')} not shown")
    paragraphs.append("\n".join([*(f"note: {note}" for note in diff.notes), _summary(diff)]))
    return "\n\n".join(paragraphs)


def _mismatch(diff: Diff, found: Mismatch) -> Iterator[str]:
    yield (
        f"{diff.printed_name}, line {found.printed_line.number} and "
        f"{diff.actual_name}, line {found.actual_line.number}: "
        f"printed {found.printed.text}, actual {found.actual.text}{_distance(found.units)}"
    )
    printed_column, actual_column = _first_difference(found.printed, found.actual)
    yield from _quote("printed", found.printed_line, [printed_column])
    yield from _quote("actual", found.actual_line, [actual_column])
    if found.hint:
        yield f"  {found.hint}"


def _unmatched(diff: Diff, found: Unmatched) -> Iterator[str]:
    name, other = diff.printed_name, diff.actual_name
    if found.side == "actual":
        name, other = other, name
    what = "this line" if found.whole_line else _counted(len(found.figures), "figure")
    yield f"{name}, line {found.line.number}: nothing in {other} matches {what}"
    columns = [column for figure in found.figures for column in range(figure.start, figure.end)]
    yield from _quote(found.side, found.line, [] if found.whole_line else columns)
    if found.hint:
        yield f"  {found.hint}"


def _distance(units: Decimal | None) -> str:
    if units is None or units >= 1_000_000:
        return ""
    return f" ({_counted(int(units), 'unit')} in the last place)"


def _first_difference(printed: Figure, actual: Figure) -> tuple[int, int]:
    """The column on each side of the first digit that differs once the actual value is rounded."""
    if printed.value is None or actual.value is None:
        return printed.start, actual.start
    rounded = round_like(actual.value, printed.value)
    if not (rounded.is_finite() and printed.value.is_finite()) or rounded == printed.value:
        return printed.start, actual.start
    if printed.value and rounded and printed.value.is_signed() != rounded.is_signed():
        return printed.start, actual.start
    ours, theirs = ("".join(map(str, x.as_tuple().digits)) for x in (printed.value, rounded))
    width = max(len(ours), len(theirs))
    pairs = zip(ours.zfill(width), theirs.zfill(width), strict=True)
    shared = next(k for k, (one, other) in enumerate(pairs) if one != other)
    place = int(printed.value.as_tuple().exponent) + width - 1 - shared
    return _column(printed, printed.value, place), _column(actual, actual.value, place)


def _column(figure: Figure, value: Decimal, place: int) -> int:
    """Where the digit for 10**place stands, or the nearest digit if that one is not written."""
    digits: list[int] = []
    for column, character in enumerate(figure.text, figure.start):
        if character.isdigit():
            digits.append(column)
        elif digits and character != ".":
            break
    from_right = place - int(value.as_tuple().exponent)
    return digits[-1 - min(max(from_right, 0), len(digits) - 1)]


def _quote(label: str, line: Line, marks: Sequence[int]) -> Iterator[str]:
    """The line, or the part of it round the first mark, with carets beneath."""
    start = max(0, marks[0] - _WIDTH // 2) if marks and marks[0] >= _WIDTH - 12 else 0
    # Tabs would shift the carets, and control characters would be obeyed by a terminal.
    text = "".join(c if c.isprintable() else " " for c in line.text[start : start + _WIDTH])
    before, after = "..." if start else "", "..." if line.text[start + _WIDTH :].strip() else ""
    yield f"  {label:<7} | {before}{text}{after}".rstrip()
    if marks:
        marked = set(marks)
        carets = "".join("^" if start + k in marked else " " for k in range(len(text)))
        yield f"  {'':<7} | {' ' * len(before)}{carets}".rstrip()


def _summary(diff: Diff) -> str:
    parts = [f"{diff.exact:,} exact"]
    if diff.within_ulps:
        parts.append(f"{diff.within_ulps:,} within {_counted(diff.ulps, 'unit')}")
    if mismatches := diff.mismatches:
        parts.append(f"{len(mismatches):,} different")
    summary = f"{_counted(diff.compared, 'figure')} compared: {', '.join(parts)}"
    for side in ("printed", "actual"):
        if left := sum(len(found.figures) for found in diff.unmatched if found.side == side):
            summary += f"; {_counted(left, f'{side} figure')} unmatched"
    return f"{summary}; {diff.ignored:,} ignored" if diff.ignored else summary


def _counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
