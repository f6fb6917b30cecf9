"""A verification on the terminal. Nothing depends on colour."""

from collections import Counter

from ..cases.ledger import Verdict
from ..machines import PERIOD
from ..numerals import first_difference
from ..verifying import Comparison, Outcome, Verification, tally
from .output import print_table, print_wrapped


def print_summary(result: Verification) -> None:
    columns = list(result.columns.values())
    named_period = PERIOD in result.columns

    def row(label: str, machine: str, chosen: list[int], kind: str = "result") -> list[str]:
        counts = [tally([column[i] for i in chosen], kind) for column in columns]
        exact = [f"{count[Verdict.EXACT]:,}" for count in counts]
        checkable = counts[0].total() - counts[0][Verdict.UNCHECKABLE]
        return [label, *[machine] * named_period, f"{checkable:,}", *exact]

    everything = list(range(len(result.cases)))
    recovered = [i for i in everything if result.cases[i].recovered]
    rows = [["case", *["ran on"] * named_period, "checkable", *result.columns]]
    for i, case in enumerate(result.cases):
        rows.append(row(case.name + " *" * (i in recovered), case.program.period, [i]))
    rows += [[], row("all results", "", everything)]
    if recovered:
        rows.append(row("  from printed input", "", [i for i in everything if i not in recovered]))
        rows.append(row("  from recovered input (*)", "", recovered))
    if tally(columns[0], "echo"):
        rows.append(row("echoed input", "", everything, "echo"))
    print("Figures that are exact to the last printed digit\n")
    print_table(rows, "<" * (1 + named_period) + ">" * (1 + len(columns)))

    period = [outcome for outcome in result.outcomes if outcome.period]
    print()
    if period:
        print_wrapped(f"Results on the period machine: {_in_words(tally(period))}.")
    if problems := result.problems:
        print(f"\nFAILED: {len(problems):,} to look at", *problems, sep="\n  ")
    elif len(period) == len(result.cases):
        print("OK: every difference is in a ledger, and every ledger entry holds.")
    else:
        print("The ledgers are checked on the period machine alone: add --machine period.")


def print_detail(outcome: Outcome, everything: bool) -> None:
    case = outcome.case
    chosen = [c for c in outcome.comparisons if everything or c.verdict is not Verdict.EXACT]
    if not chosen:
        return
    print(f"{case.name} on {outcome.run.machine.name}: {case.title}")
    for recovered in case.recovered:
        print_wrapped(f"recovered input: {recovered}", indent=2, hang=2)
    for notice in outcome.run.notices:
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


def _in_words(counts: Counter[Verdict]) -> str:
    return ", ".join(f"{counts[verdict]:,} {verdict}" for verdict in Verdict)
