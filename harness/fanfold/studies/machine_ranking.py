"""Machines in order of the printed figures that they reproduce, and what that order is worth."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..collection.verifying.figure_verdict import NOT_COMPUTED
from ..common.wording import counted, listed
from ..machines import machine
from .printed_page import Findings

_SIGNIFICANT = 0.05
_MOST_NAMED = 30


class Trial(NamedTuple):
    """One run, held against the page."""

    findings: Findings
    stop: str | None
    fell_back: bool = False  # to Python, though the native engine was asked for

    @property
    def score(self) -> int:
        return sum(each.is_exact for each in self.findings.values())

    @property
    def missed(self) -> list[str]:
        return [each.figure for each in self.findings.values() if not each.is_exact]


def rank(trials: Mapping[str, Trial]) -> dict[str, Any]:
    """The page is the figures that the best run can be paired with."""
    page = max(trials.values(), key=lambda each: (each.score, len(each.findings))).findings
    right, shown = {}, []
    for name, (found, _, _) in trials.items():
        right[name] = frozenset(at for at in page if at in found and found[at].is_exact)
        shown.append({at: found[at].shown if at in found else NOT_COMPUTED for at in page})
    # A machine that stops early would make every later figure look like a difference.
    finishers = [each for each in shown if NOT_COMPUTED not in each.values()]
    compared = finishers if len(finishers) > 1 else shown
    telling = {at for at in page if len({each[at] for each in compared}) > 1}
    order = sorted(trials, key=lambda name: -len(right[name]))
    best, ranking = right[order[0]], []
    groups: dict[frozenset[Any], list[str]] = {}
    for name in order:
        own = right[name]
        groups.setdefault(own, []).append(name)
        chance = _sign_test(len(best - own), len(own - best))
        ranking.append(
            {
                "machine": name,
                "rank": 1 + sum(len(each) > len(own) for each in right.values()),
                "reproduced": len(own & telling),
                "only_leader": len(best - own),
                "only_this": len(own - best),
                "chance": f"{chance:.2g}",
                "ruled_out": chance <= _SIGNIFICANT,
                "stop": trials[name].stop,
            }
        )
    contenders = [each["machine"] for each in ranking if not each["ruled_out"]]
    return {
        "compared": len(page),
        "telling": len(telling),
        "missed_by_leader": len(page) - len(best),
        "ranking": ranking,
        "groups": list(groups.values()),
        "contenders": contenders,
        "identified": contenders[0] if len(contenders) == 1 else None,
        "figures": [
            {
                "name": page[at].name,
                "printed": page[at].printed,
                "reproduced_by": [name for name in order if at in right[name]],
            }
            for at in sorted(telling)
        ],
    }


def _sign_test(wins: int, losses: int) -> float:
    """How often a fair coin would split these figures at least as unevenly."""
    count = wins + losses
    tail = sum(math.comb(count, k) for k in range(min(wins, losses) + 1))
    return min(2 * tail / (1 << count), 1.0)


def summary(result: Mapping[str, Any]) -> list[str]:
    ranking, contenders = result["ranking"], result["contenders"]
    figures, leader = counted(result["compared"], "printed figure"), ranking[0]
    tied = [each["machine"] for each in ranking if each["rank"] == 1]
    close = [name for name in contenders if name not in tied]
    if len(tied) == len(ranking) and not result["telling"]:
        lines = [f"The printout cannot tell these machines apart: they agree on its {figures}."]
    elif len(tied) > 1:
        names = listed(tied, _MOST_NAMED)
        lines = [f"The printout cannot tell apart {names}, which tie for first place."]
        if not close and len(tied) < len(ranking):
            lines.append("Every other machine tried is ruled out.")
    elif result["identified"]:
        lines = [f"{leader['machine']} comes first, and every other machine tried is ruled out."]
    else:
        lines = [f"{leader['machine']} comes first."]
    if close:
        lines.append(f"The lead over {listed(close, _MOST_NAMED)} is too small to mean anything.")
    if result["telling"]:
        lines.append(
            f"The machines differ on {result['telling']:,} of {figures}, "
            f"and the best reproduces {leader['reproduced']:,} of those."
        )
    models = [machine(name) for name in contenders]
    if inferred := [m.name for m in models if m.inference and not m.verified]:
        lines.append(f"Inferred models, which say less for a printout: {listed(inferred)}.")
    if missed := result["missed_by_leader"]:
        lines.append(
            f"No machine tried reproduces the whole printout: the best misses {missed:,} in all."
        )
    return lines
