"""A FORMAT, in the one spelling that the support module reads, or as f-strings."""

from collections.abc import Iterator, Sequence

from ...formats.format_grammar import TEXT, Edit, FormatError, Group, parse
from ...runtime.fortran.types import Type
from .refusal import NotPlain

_KNOWN = {"A", "D", "E", "ES", "F", "G", "I", "L", "Z", "T", "TL", "SP", "SS", "BN", "BZ"}
_KNOWN |= {"/", ":", "$"}
_MOST_EDITS = 60

# A function of the support module, the place of its value in the list, and its other arguments.
Field = tuple[str, int, tuple[int, ...]]


def parsed(text: str) -> Group:
    try:
        return parse(text)[0]
    except FormatError as cause:
        raise NotPlain(f"a FORMAT that cannot be read ({cause})") from None


def spelled(item: Edit | Group, reads: bool = False) -> str:
    if isinstance(item, Group):
        inner = ", ".join(spelled(each, reads) for each in item.items)
        count = str(item.count) * (item.count != 1)
        return f"{count}({inner})" if item.bracketed else count + inner
    if item.letter == TEXT and not reads:
        return "'" + item.text.replace("'", "''") + "'"
    if item.letter in ("TR", "P"):
        return f"{item.width}{'X' if item.letter == 'TR' else 'P'}"
    lacks_digits = item.letter in ("D", "E", "ES", "F", "G") and item.digits is None
    lacks_width = item.takes_item and item.letter != "A" and item.width is None
    if (
        item.letter not in _KNOWN
        or lacks_digits
        or lacks_width
        or (item.letter == "D" and item.exponent)
    ):
        raise NotPlain(f"the edit {item} in a FORMAT{' for reading' * reads}")
    return str(item)


def lines_of(form: Group, types: Sequence[Type]) -> list[list[str | Field]] | None:
    """The pieces of each line, if the FORMAT is simple and values of these types just fill it."""
    if form.size > _MOST_EDITS:
        return None
    lines: list[list[str | Field]] = [[]]
    place = scale = blanks = 0
    for edit in _edits(form):
        if edit.letter == "/":
            lines, blanks = [*lines, []], 0
        elif edit.letter == "P":
            scale = edit.width or 0
        elif edit.letter == "TR":
            blanks += edit.width or 0
        elif edit.letter == TEXT:
            lines[-1], blanks = [*lines[-1], " " * blanks + edit.text], 0
        elif place < len(types) and (field := _field(edit, types[place], place, scale)):
            lines[-1], blanks, place = [*lines[-1], " " * blanks, field], 0, place + 1
        else:
            return None
    return lines if place == len(types) else None


def _edits(group: Group) -> Iterator[Edit]:
    for _ in range(group.count):
        for item in group.items:
            yield from _edits(item) if isinstance(item, Group) else [item]


def _field(edit: Edit, type: Type, place: int, scale: int) -> Field | None:
    width, digits = edit.width or 0, edit.digits
    match edit.letter, type.base:
        case "A", "CHARACTER" if width in (0, type.size):
            return "", place, ()
        case "I", "INTEGER" if width and digits is None:
            return "whole", place, (width,)
        case "F", "REAL" if width and digits is not None and not scale:
            return "fixed", place, (width, digits)
        case "E", "REAL" if width and digits and edit.exponent is None:
            return "scientific", place, (width, digits, *[scale] * bool(scale))
    return None


def card_fields(form: Group, types: Sequence[Type]) -> str | None:
    """For `read_card`, if numbers of these types are on one line, in fields of their kinds."""
    fields, waiting = list[str](), [each.base for each in reversed(types)]
    for edit in _edits(form) if form.size <= _MOST_EDITS else ():
        is_real = edit.letter in ("D", "E", "F", "G") and edit.digits is not None
        if not waiting:
            return " ".join(fields) if edit.takes_item else None
        if edit.letter == "TR":
            fields.append(f"X{edit.width}")
        elif edit.width and waiting.pop() == (
            "REAL" if is_real else "INTEGER" * (edit.letter == "I")
        ):
            fields.append(f"F{edit.width}.{edit.digits}" if is_real else f"I{edit.width}")
        else:
            return None
    return None if waiting or not fields else " ".join(fields)
