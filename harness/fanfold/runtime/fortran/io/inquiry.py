"""What INQUIRE answers about a unit, by its words in lower case."""

from typing import Any

from .record_devices import Drive

_OF_TEXT = {"pad": "YES", "decimal": "POINT", "round": "PROCESSOR_DEFINED"}
_OF_TEXT |= {"sign": "PROCESSOR_DEFINED", "encoding": "UNKNOWN"}
_ABILITIES = ("sequential", "direct", "stream", "formatted", "unformatted")
_MODES = ("access", "form", "blank", "action", "position", "delim", "asynchronous", *_OF_TEXT)
ANSWERS = {
    **dict.fromkeys(("exist", "opened", "named"), "LOGICAL"),
    **dict.fromkeys(("number", "recl", "nextrec", "size", "pos"), "INTEGER"),
    **dict.fromkeys(("name", "read", "write", "readwrite", *_ABILITIES, *_MODES), "CHARACTER"),
}


def facts_of_no_unit(name: str | None, exists: bool) -> dict[str, Any]:
    return (
        {"opened": False, "number": -1, "recl": -1, "nextrec": 0, "pos": -1}
        | {"named": name is not None, "name": name or ""}
        | dict.fromkeys(_MODES, "UNDEFINED")
        | dict.fromkeys((*_ABILITIES, "encoding"), "UNKNOWN")
        | dict.fromkeys(("read", "write", "readwrite"), _yes_or_no(bool(name) and exists))
    )


def facts_of(drive: Drive) -> dict[str, Any]:
    formatted, named = drive.formatted is not False, drive.tape.path is not None
    access = "DIRECT" if drive.direct else "STREAM" if drive.is_stream else "SEQUENTIAL"
    form = "FORMATTED" if formatted else "UNFORMATTED"
    of_text = _OF_TEXT | {
        "blank": "ZERO" if drive.blanks_are_zeros else "NULL",
        "delim": drive.delim or "NONE",
    }
    return {
        "opened": True,
        "number": drive.unit,
        "named": named,
        "name": drive.tape.name if named else "",
        "access": access,
        "form": form,
        "action": drive.action,
        "position": _position(drive),
        "asynchronous": "NO",
        "recl": -2 if drive.is_stream else drive.record_length or 2**31 - 1,
        "nextrec": drive.position + 1 if drive.direct else 0,
        **{word: _yes_or_no(word.upper() in (access, form)) for word in _ABILITIES},
        **{e: _yes_or_no(e.upper() in drive.action) for e in ("read", "write", "readwrite")},
        **(of_text if formatted else dict.fromkeys(of_text, "UNDEFINED")),
    }


def _position(drive: Drive) -> str:
    if drive.direct:
        return "UNDEFINED"
    if drive.opened_at or not drive.position:
        return drive.opened_at or "REWIND"
    return "APPEND" if drive.position >= drive.tape.end else "UNSPECIFIED"


def _yes_or_no(truth: bool) -> str:
    return "YES" if truth else "NO"
