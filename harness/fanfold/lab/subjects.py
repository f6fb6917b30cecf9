"""What a study is about: a job, its case if it has one, and the figures that a user names."""

import difflib
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ..cases.case import Case
from ..cases.collection import Collection
from ..errors import InputError
from ..porting.running import Job
from ..wording import listed


def subject(
    collection: Collection, name: str, file: str | Path | None, settings: Mapping[str, str] | None
) -> tuple[Job, Case | None]:
    return collection.job(name, file, settings), collection.case(name) if file is None else None


def about(job: Job) -> dict[str, Any]:
    """The keys with which every study's result begins."""
    return {"program": job.program.name, "case": job.name, "recovered": list(job.recovered)}


def family(name: str) -> str:
    """`S` for `S[12]`, and for `S#2`."""
    return re.split(r"[\[#]", name)[0]


def matching(wanted: str, names: Iterable[str], remark: str = "") -> list[str]:
    """The figure of that name, or else its family, in any case of letters; `*` matches anything."""
    names = list(names)
    if wanted in names:
        return [wanted]
    pattern = re.compile(".*".join(map(re.escape, re.split(r"\*+", wanted))), re.IGNORECASE)
    if found := [n for n in names if pattern.fullmatch(n) or pattern.fullmatch(family(n))]:
        return found
    families = list(dict.fromkeys(map(family, names)))
    close = difflib.get_close_matches(wanted.upper(), names + families, n=1)
    hint = f"did you mean {close[0]}?" if close else f"it has {listed(families, 40) or 'none'}"
    raise InputError(f"the run has no figure called {wanted!r}{remark}; {hint}")
