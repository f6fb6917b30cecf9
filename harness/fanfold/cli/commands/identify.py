"""`fanfold identify`"""

from pathlib import Path
from typing import Annotated

import typer

from ..options import (
    STUDYING,
    Assignments,
    CaseName,
    CollectionDir,
    InputFile,
    Json,
    settings_from,
)
from ..output import print_findings, print_json, print_table, print_wrapped

PANEL = STUDYING


def command(
    name: CaseName,
    file: InputFile = None,
    machines: Annotated[
        list[str] | None,
        typer.Option(
            "--machine",
            "-m",
            metavar="M",
            help="May be repeated. Default: every named machine, eight binary widths and mp:50.",
        ),
    ] = None,
    printed: Annotated[
        Path | None,
        typer.Option(metavar="CSV", help="The figures printed for FILE, as name,printed."),
    ] = None,
    assignments: Assignments = None,
    collection: CollectionDir = None,
    json: Json = False,
) -> None:
    """Rank machines by how many of the printed figures each reproduces."""
    from ...lab.identify import identify

    result = identify(
        name,
        file,
        machines=machines or (),
        printed=printed,
        settings=settings_from(assignments),
        collection=collection,
    )
    if json:
        print_json(result)
        return
    print_wrapped(result["case"])
    print()
    if result["telling"]:
        ranks = [each["rank"] for each in result["ranking"]]
        heading = ("", "machine", f"of {result['telling']:,}", "lost", "won", "chance", "")
        rows = [
            (
                f"{'=' if ranks.count(each['rank']) > 1 else ''}{each['rank']}",
                each["machine"],
                f"{each['reproduced']:,}",
                *(
                    (str(each["only_leader"]), str(each["only_this"]), each["chance"])
                    if n
                    else ("", "", "")
                ),
                ", ".join(["ruled out"] * each["ruled_out"] + ["ends early"] * bool(each["stop"])),
            )
            for n, each in enumerate(result["ranking"])
        ]
        print_table([heading, *rows], "><>>>><")
        print("lost, won: figures against the first machine; chance: of such a split by luck\n")
    print_findings(result)
