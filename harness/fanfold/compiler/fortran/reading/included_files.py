"""The files that a source includes. They lie in or below its folder, or in its archive."""

import os
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ....common import limits
from ....common.errors import InputError
from ....common.inert_names import KEPT
from ...problems import Flaw, Problems
from ...source_bytes import files_like, is_there, read_source
from ...source_text import source_lines
from .fixed_form import Card, cards_of

_MOST_NESTED = 10
_LOGICAL_NAME = re.compile(r"^\$ *(ASS|DEF)[A-Z/_]* +(\S+) +(\S+)", re.I | re.M)  # ASSIGN, DEFINE


@dataclass
class IncludedFiles:
    top: Path  # the source
    archive: Mapping[Path, bytes]  # that holds it, if any does
    problems: Problems
    on_disk: list[Path] = field(default_factory=list)  # those that were read
    cards_read: int = 0

    def cards(self, parent: Path, name: str, depth: int) -> list[Card]:
        if depth >= _MOST_NESTED:
            raise Flaw(f"INCLUDEs are nested more than {_MOST_NESTED} deep")
        name = re.sub(r"/(?:NO)?LIST$", "", name.strip(), flags=re.I)
        if not (path := self._found(parent, name) or self._as_on_vms(parent, name)):
            raise Flaw(f"there is no file {name!r} to include")
        try:
            data = self.archive[path] if self.archive else read_source(path)
            lines = source_lines(data, str(path), self.problems.warnings)
        except InputError as error:
            raise Flaw(str(error)) from None
        self.cards_read += len(lines) + 1
        if self.cards_read > limits.SOURCE_LINES:
            raise Flaw(f"INCLUDEs bring in more than {limits.SOURCE_LINES:,} lines")
        if not self.archive and path not in self.on_disk:
            self.on_disk.append(path)
        return cards_of(path, lines)

    def _as_on_vms(self, parent: Path, name: str) -> Path | None:
        """A bare name had the suffix .FOR, or was given its file by a command procedure."""
        if not re.fullmatch(r"\w+", name, re.ASCII):
            return None
        if path := self._found(parent, f"{name}.FOR"):
            return path
        beside = self.archive or files_like(self.top.with_name("*.com"))
        for script in sorted(e for e in beside if e.name.removesuffix(KEPT).lower()[-4:] == ".com"):
            with suppress(InputError):
                data = self.archive[script] if self.archive else read_source(script)
                for verb, *words in _LOGICAL_NAME.findall(data.decode("latin-1")):
                    file, logical = words if verb.upper() == "ASS" else words[::-1]
                    is_meant = logical.upper() == name.upper()
                    if is_meant and (path := self._found(parent, re.split(r"[]:]", file)[-1])):
                        self.on_disk += [script] * (not self.archive and script not in self.on_disk)
                        return path
        return None

    def _found(self, parent: Path, name: str) -> Path | None:
        """In any case of letters."""
        for spelling in (n + end for end in ("", KEPT) for n in (name, name.lower(), name.upper())):
            path = parent.parent / spelling
            if self.archive:
                if found := next((p for p in self.archive if _same(p, path)), None):
                    return found
                continue
            try:
                if not path.resolve().is_relative_to(self.top.parent.resolve()):
                    raise Flaw(f"INCLUDE reads only files beside the source, and {name!r} is not")
                if is_there(path):
                    return path
            except (OSError, ValueError, RuntimeError):
                break
        return None


def _same(one: Path, other: Path) -> bool:
    return one.name == other.name and os.path.normpath(one) == os.path.normpath(other)
