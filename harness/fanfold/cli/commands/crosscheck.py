"""`fanfold crosscheck`"""

from collections import Counter, defaultdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..options import CHECKING, CollectionDir, IgnoreLines, Json, Names
from ..output import note, print_json, print_table, print_wrapped

if TYPE_CHECKING:
    from ...witnesses.crosschecking import Crosscheck, TrialResult

PANEL = CHECKING
_SHOWN = 10


def command(
    names: Names = None,
    source: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Run your transcription in place of the source."),
    ] = None,
    map_only: Annotated[
        bool, typer.Option("--map-only", help="Check the line map alone, which needs no tool.")
    ] = False,
    ignore_lines: IgnoreLines = None,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", min=0, help="The limit for each run of a source.")
    ] = 300,
    everything: Annotated[
        bool, typer.Option("--all", help="List every figure that differs, and every case not run.")
    ] = False,
    collection: CollectionDir = None,
    json: Json = False,
) -> None:
    """Run the period sources under gfortran and PC-BASIC, and compare them with the ports.

    Also checks that every arithmetic statement of a source has its line in the port. Exit status:
    0 all agrees, 1 a difference, 2 bad input, a missing tool or nothing to check.
    """
    from ...witnesses.crosschecking import crosscheck

    result = crosscheck(
        *names or (),
        source=source,
        map_only=map_only,
        ignore_lines=ignore_lines or (),
        timeout=timeout,
        collection=collection,
    )
    if json:
        print_json(result.to_json())
    else:
        _print(result, everything)
    if not result.checked_anything and all(each.ok for each in result.line_maps.values()):
        note("no source could be run, so nothing was compared")
        raise typer.Exit(2)
    raise typer.Exit(0 if result.ok else 1)


def _print(result: "Crosscheck", everything: bool) -> None:
    from ...witnesses.crosschecking import Status

    if result.line_maps:
        rows = [[n, f"{m.arithmetic:,}", f"{m.covered:,}"] for n, m in result.line_maps.items()]
        print_table([["line map", "arithmetic statements", "in the port"], *rows], "<>>")
        for name, each in result.line_maps.items():
            for problem in each.problems:
                print_wrapped(f"{name}: {problem}", indent=2, hang=2)
        print()
    if made := [each for each in result.outcomes if each.status is not Status.INAPPLICABLE]:
        rows = [[o.name, o.tool, o.machine, f"{o.compared:,}", o.status] for o in made]
        print_table([["run", "source under", "port on", "figures", "result"], *rows], "<<<><")
        print()
    for outcome in made:
        _print_detail(outcome, None if everything else _SHOWN)
    skipped = defaultdict(list)
    for outcome in result.outcomes:
        if outcome.status is Status.INAPPLICABLE:
            skipped[outcome.remark].append(outcome.name)
    for reason, cases in skipped.items():
        named = cases if everything or len(cases) < 3 else [cases[0], f"and {len(cases) - 1} more"]
        print_wrapped(f"Not applicable, as {reason}: {', '.join(named)}", hang=2)
    for name in result.without_source:
        print(f"{name} has no source: its document prints no listing.")
    if result.checked_anything:
        counts = Counter(each.status for each in result.outcomes)
        runs = ", ".join(f"{status}: {count:,}" for status, count in counts.items())
        print("\n" * bool(skipped or result.without_source), end="")
        print("OK" if result.ok else "FAILED", f"({runs or 'no source was run'})")


def _print_detail(outcome: "TrialResult", most: int | None) -> None:
    listed = outcome.differences or outcome.levelled
    if outcome.differences:
        print_wrapped(f"{outcome.name}: {len(listed):,} differ, even {outcome.remark}.", hang=2)
    elif outcome.levelled:
        print_wrapped(
            f"{outcome.name}: {len(listed):,} differ at first, and none {outcome.remark}.", hang=2
        )
    elif outcome.remark:
        print_wrapped(f"{outcome.name} failed under {outcome.tool}: {outcome.remark}", hang=2)
    else:
        return
    if listed:
        rows = [[each.figure, each.source or "(none)", each.port or "(none)"] for each in listed]
        print_table([["figure", outcome.tool, "port"], *rows[:most]], "<>>", indent=2)
        if rows[:most] != rows:
            print("  --all lists the rest")
    print()
