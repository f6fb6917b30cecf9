"""A deck as it was typed in: the lines of its sources and of its input, and edits of them."""

from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple, Self

from ..compiler.basic.reading.numbered_lines import load
from ..compiler.languages import BASIC, held_sources
from ..compiler.loading import Source
from ..compiler.source_bytes import as_edited
from ..compiler.source_text import source_lines
from ..compiler.typed.program import TypedProgram
from ..inputs import TextFile
from ..machines import Machine
from ..runtime.jobs.running import Job

Spot = tuple[str, int]  # a file's name, and a line counted from 1


class Edit(NamedTuple):
    """One token, as it was typed and as it may have been meant."""

    file: str
    line: int
    column: int  # counted from 0
    typed: str
    meant: str
    old: str  # the whole line
    new: str
    rarity: float  # of such a slip; 0 is the likeliest

    @property
    def spot(self) -> Spot:
        return self.file, self.line

    def to_json(self) -> dict[str, Any]:
        found = {name: getattr(self, name) for name in ("file", "line", "old", "new")}
        return found | {"column": self.column + 1, "typed": self.typed, "meant": self.meant}


@dataclass(frozen=True)
class Transcript:
    """Edits make another transcript. No file is ever written."""

    source: Source
    machine: Machine
    settings: Mapping[str, str]
    input: str | None  # its name; None if the only cards are those that follow the source
    texts: Mapping[str, Sequence[str]]  # by name
    edits: tuple[Edit, ...] = ()

    @classmethod
    def read(
        cls, source: Source, file: str | Path | None, machine: Machine, settings: Mapping[str, str]
    ) -> Self:
        texts = {str(path): lines for path in source.files if (lines := _lines(path, source))}
        cards = None if file is None else TextFile.read(file)
        texts |= {cards.name: cards.lines} if cards else {}
        return cls(source, machine, settings, cards.name if cards else None, texts)

    @property
    def may_be_native(self) -> bool:
        return self.source.engine != "python" and self.source.language is not BASIC

    def line(self, spot: Spot) -> str:
        return self.texts[spot[0]][spot[1] - 1]

    def edited(self, *edits: Edit) -> Self:
        texts = dict(self.texts)
        for edit in edits:
            lines = texts[edit.file]
            texts[edit.file] = (*lines[: edit.line - 1], edit.new, *lines[edit.line :])
        return replace(self, texts=texts, edits=(*self.edits, *edits))

    def in_place_of_files(self) -> AbstractContextManager[None]:
        changed = {edit.file for edit in self.edits} - {self.input}
        return as_edited({Path(name): "\n".join(self.texts[name]).encode() for name in changed})

    def draft(self, **hooks: Any) -> TypedProgram:
        """A real translation of the text as it now stands. `hooks` are those of a `Source`."""
        with self.in_place_of_files():
            source = replace(self.source, **hooks)
            return source.draft(self.machine.name, self.machine.has_registers)

    def job(self, draft: TypedProgram, engine: str = "python") -> Job:
        program = replace(self.source, engine=engine).program_of(draft, self.machine.name)
        cards = TextFile(str(self.source.files[0]), draft.cards)
        return Job.read(str(self.source.path), program, self._cards() or cards, self.settings)

    def rerun(self, job: Job) -> Job:
        """A translation of this source, with the input as it now stands."""
        cards = self._cards()
        return Job.read(job.name, job.program, cards, self.settings) if cards else job

    def _cards(self) -> TextFile | None:
        return None if self.input is None else TextFile(self.input, self.texts[self.input])


def _lines(path: Path, source: Source) -> Sequence[str]:
    """None of an archive, whose members have no place that a patch could name."""
    own, archive = held_sources(path, source.language)
    if archive:
        return ()
    if source.language is not BASIC:
        return source_lines(own[path], str(path), {})
    rows = {line.row: f"{line.number}{line.text}" for line in load([path])[0]}
    return [rows.get(row + 1, "") for row in range(max(rows, default=0))]
