"""A statement as a study cites it: its place in the port, and the source that it translates."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..cases.collection import Collection
from ..errors import InputError
from ..porting.program import Program
from ..porting.statements import Statement
from ..witnesses.linemap import source_statements
from ..witnesses.sources import SourceStatement

Sources = Mapping[str, Sequence[SourceStatement]]  # by marker


def sources_of(collection: Collection, program: Program[Any]) -> Sources:
    try:
        return source_statements(collection, program)
    except InputError:  # a port can be studied without its source
        return {}


def cite(statement: Statement | None, sources: Sources | None) -> dict[str, Any]:
    if statement is None:
        return {"statement": "no statement", "port": "", "markers": [], "code": "", "source": []}
    found = (each for marker in statement.markers for each in (sources or {}).get(marker, ()))
    source = [each.to_json() for each in dict.fromkeys(found) if each.work]
    return {"statement": str(statement), **statement.to_json(), "source": source}
