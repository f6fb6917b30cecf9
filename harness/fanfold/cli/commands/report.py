"""`fanfold report`"""

from pathlib import Path
from typing import Annotated

import typer

from ..options import REPRODUCING, CollectionDir, Json, Names
from ..output import note, print_json

PANEL = REPRODUCING


def command(
    names: Names = None,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The page to write.")
    ] = Path("report.html"),
    title: Annotated[str | None, typer.Option(metavar="TEXT", help="The page's heading.")] = None,
    studies: Annotated[
        bool, typer.Option(help="Find noise digits, sweep the precision and mark the sources.")
    ] = True,
    collection: CollectionDir = None,
    json: Json = False,
) -> None:
    """Write one self-contained page of HTML: every run, marked digit by digit.

    A difference that no ledger explains is shown on the page; only `verify` fails on it.
    """
    from ...collection.cases.catalogue import Collection
    from ...common.atomic_files import write_file
    from ...common.wording import counted
    from ...reporting.page import Page
    from ..targets import check_targets

    check_targets(output, collection=collection)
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
