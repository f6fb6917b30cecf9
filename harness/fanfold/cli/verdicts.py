"""A verification on the terminal. Nothing depends on colour."""

from collections.abc import Sequence

from ..cases.case import Case
from ..cases.ledger import Verdict
from ..machines import PERIOD, machine
from ..numerals import first_difference
from ..verifying import Comparison, Counts, Outcome, Verification
from .output import print_table, print_wrapped

Across = Sequence[Outcome]  # one case, on each machine


def print_summary(result: Verification) -> None:
    print("Figures that are exact to the last printed digit\n")
    _print_counts(result)
    print()
    used = dict.fromkeys(outcome.machine for outcome in result.outcomes)
    if inferred := [name for name in used if machine(name).inference]:
        print_wrapped(f"Inferred models: {', '.join(inferred)}. `fanfold list` says how.")
    if period := [outcome for outcome in result.outcomes if outcome.period]:
        counts = Counts.sum(outcome.counts for outcome in period).result
        in_words = ", ".join(f"{counts[verdict]:,} {verdict}" for verdict in Verdict)
        print_wrapped(f"Period results: {in_words}.")
    if problems := result.problems:
        print(f"\nFAILED: {len(problems):,} to look at", *problems, sep="\n  ")
    elif len(period) == len(result.cases):
        print("OK: every difference is in a ledger, and every ledger entry holds.")
    else:
        print("The ledgers are checked on the period machine alone: add --machine period.")


def _print_counts(result: Verification) -> None:
    named_period = PERIOD in result.columns
    cases: list[Across] = list(zip(*result.columns.values(), strict=True))
    periods = {case.program.name: case.program.period for case in result.cases}

    def row(
        label: str, chosen: Sequence[Across], ran_on: str = "", echo: bool = False
    ) -> list[str]:
        totals = [Counts.sum(each[n].counts for each in chosen) for n in range(len(result.columns))]
        totals = [total.echoes for total in totals] if echo else totals
        numbers = (totals[0].checkable, *(total.exact for total in totals))
        return [label, *[ran_on] * named_period, *map("{:,}".format, numbers)]

    rows = [["case", *["ran on"] * named_period, "checkable", *result.columns]]
    rows += [row(c[0].case + " *" * c[0].recovered, [c], periods[c[0].program]) for c in cases]
    if 1 < len(periods) < len(cases):
        rows.append([])
        rows += [row(p, [c for c in cases if c[0].program == p], periods[p]) for p in periods]
    rows += [[], row("all results", cases)]
    if recovered := [each for each in cases if each[0].recovered]:
        rows.append(row("  from printed input", [each for each in cases if not each[0].recovered]))
        rows.append(row("  from recovered input (*)", recovered))
    if any(each[0].counts.echo for each in cases):
        rows.append(row("echoed input", cases, echo=True))
    print_table(rows, "<" * (1 + named_period) + ">" * (1 + len(result.columns)))


def print_detail(case: Case, outcome: Outcome, everything: bool) -> None:
    chosen = [c for c in outcome.comparisons if everything or c.verdict is not Verdict.EXACT]
    if not chosen:
        return
    print(f"{case.name} on {outcome.machine}: {case.title}")
    for recovered in case.recovered:
        print_wrapped(f"recovered input: {recovered}", indent=2, hang=2)
    for notice in outcome.notices:
        print_wrapped(str(notice), indent=2, hang=2)
    notes = {text: n for n, text in enumerate({c.evidence: 0 for c in chosen if c.evidence}, 1)}
    rows = [["figure", "printed", "computed", "verdict", "place"]]
    for each in chosen:
        printed = each.printed + (f" -> {each.correction}" if each.correction else "")
        verdict = f"{each.verdict} ({notes[each.evidence]})" if each.evidence else each.verdict
        name = each.name + " (echo)" * (each.kind == "echo")
        rows.append([name, printed, _marked(each), verdict, each.place])
    print()
    print_table(rows, "<<<<<", indent=2)
    print()
    for text, n in notes.items():
        print_wrapped(f"({n}) {text}", indent=2, hang=4)
    if notes:
        print()


def _marked(each: Comparison) -> str:
    """The computed digits, with the first that parts from the page in brackets."""
    if not each.differs or each.computed is None:
        return each.shown
    target = each.printed if each.verdict is Verdict.ERRATUM else each.correction or each.printed
    at = first_difference(target, each.shown)
    return f"{each.shown[:at]}[{each.shown[at]}]{each.shown[at + 1 :]}"
