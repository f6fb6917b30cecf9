"""`fanfold report`"""

from pathlib import Path
from typing import Annotated

import typer

from ...errors import Place
from ..options import CHECKING, CollectionDir, Json, Names
from ..output import note, print_json

PANEL = CHECKING


def command(
    names: Names = None,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The page to write.")
    ] = Path("report.html"),
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="The page's heading.")] = None,
    studies: Annotated[
        bool, typer.Option(help="Find noise digits, sweep the precision and blame statements.")
    ] = True,
    collection: CollectionDir = None,
    json: Json = False,
) -> None:
    """Write one self-contained page of HTML: every run, marked digit by digit.

    A difference that no ledger explains is shown on the page; only `verify` fails on it.
    """
    from ...cases.collection import Collection
    from ...files import write_file
    from ...reporting.page import Page
    from ...wording import counted

    if output.is_dir() or not output.parent.is_dir():  # say so before minutes of work
        cause = "it is a folder" if output.is_dir() else "its folder does not exist"
        raise Place(str(output)).error(f"cannot be written: {cause}")
    page = Page.of(Collection(collection), names or (), studies)
    content = page.html(title).encode(errors="replace")
    write_file(output, content)
    if json:
        print_json({"path": str(output), "bytes": len(content)} | page.to_json())
        return
    print(f"Wrote {output}: {counted(len(page.sheets), 'case')}, {len(content) / 1e6:.1f} MB.")
    for failure in page.failures:
        note(failure)
    if page.problems:
        problems = counted(len(page.problems), "problem")
        note(f"the page shows {problems} that `fanfold verify` fails on")
