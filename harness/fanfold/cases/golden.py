"""The golden file of a case: each figure as the page shows it, and where it stands."""

from dataclasses import dataclass
from pathlib import Path

from ..errors import Place
from ..inputs import Column, TextFile, read_table

KINDS = ("result", "echo")  # an echo only repeats the input

# A spreadsheet would turn 0.10 into 0.1, and so weaken the comparison. This keeps it text.
TEXT_MARK = "'"

_COLUMNS = (
    Column("name", text=True),
    Column("printed", text=True),
    Column("kind", text=True, required=False),
    Column("place", text=True, required=False),
)


@dataclass(frozen=True)
class PrintedFigure:
    name: str
    text: str
    kind: str
    place: str  # in the document
    origin: Place  # in the golden file

    @property
    def figure(self) -> str:
        """The run's name for it. `A@abstract` is a second printing of the figure `A`."""
        return self.name.partition("@")[0]


def read_golden(path: Path) -> dict[str, PrintedFigure]:
    figures: dict[str, PrintedFigure] = {}
    for row in read_table(TextFile.read(path), _COLUMNS):
        name, kind = row.text("name"), row.text("kind", "result").lower()
        if name in figures:
            raise row.place.error(f"{name} is already on line {figures[name].origin.line}")
        if kind not in KINDS:
            raise row.place.error(f"the kind is {kind!r}; write {' or '.join(KINDS)}")
        text = row.numeral("printed").removeprefix(TEXT_MARK).strip()
        figures[name] = PrintedFigure(name, text, kind, row.text("place"), row.place)
    return figures
