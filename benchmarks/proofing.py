"""Plant slips in programs whose printouts real compilers made, and see what `proof` finds.

    python benchmarks/proofing.py [--trials 3] [--seed 0] [--kinds one,two] [SOURCE.f ...]

Each source has its listing beside it as .out, and its cards, if any, as .in. The slips are made
by this file's own patterns, with no use of `proof`'s edits. One that does not compile, or that
changes no figure, is drawn again. Times are CPU seconds on one core, and are also given in plain
translations and runs of the same program.
"""

import argparse
import os
import random
import re
import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from string import digits
from typing import Any
from unittest import mock

import fanfold

ROOT = Path(__file__).parent.parent
SOURCES = [ROOT / "tests/fortran/recorded/os360-g/lsqfit.f"]
SLIPS = {"one": 1, "two": 2, "three": 3, "misread": 1, "lost": 1, "outside": 1}
MISREAD = 0.03  # of the figures of the page
RELATIONS = [".EQ.", ".NE.", ".LT.", ".LE.", ".GT.", ".GE."]
NO_SLIPS = re.compile(r"[Cc*]|.{5}[^ 0]|.*(FORMAT|DIMENSION|SUBROUTINE|FUNCTION|COMMON|\bEND *$|')")
NAME = re.compile(r"\b(?<!\.)(?!(?:IF|DO|GO|TO|END)\b)[A-Z][A-Z0-9]*\b(?!\.)")

Deck = dict[str, list[str]]  # by suffix
Change = tuple[str, int, str]  # a suffix, a line's index, and its new text


def slips_in(line: str, names: list[str]) -> Iterator[tuple[str, int, int, str]]:
    """Each with its kind, its start and end, and the wrong text."""
    code = " " * 6 + line[6:72]
    labels = re.search(r"(?:GO TO|DO|IF.*\)) +(\d[\d, ]*)(?: |$)", code)
    for found in re.finditer(r"(?<![A-Z\d])[\d.]+", code):
        kind = "label" if labels and labels.start(1) <= found.start() < labels.end(1) else "digit"
        for k in (k for k in range(*found.span()) if code[k].isdigit()):
            yield from ((kind, k, k + 1, each) for each in digits)
    for found in re.finditer(r"(?<=[\w.) ])(?<![=(,] )[-+*/](?![*])(?<!\*\*)", code):
        yield from (("operator", *found.span(), each) for each in "+-*/")
    for found in re.finditer(r"(?<== )-|(?<=\()-", code):
        yield "sign", *found.span(), ""
    for found in re.finditer(r"\.(?:EQ|NE|LT|LE|GT|GE)\.", code):
        yield from (("relation", *found.span(), each) for each in RELATIONS)
    for found in NAME.finditer(code):
        near = [
            e for e in names if len(e) == len(found[0]) and sum(map(str.__ne__, e, found[0])) == 1
        ]
        near += [found[0][:-1] + "M"] * (len(found[0]) > 1)
        yield from (("name", *found.span(), each) for each in near)


def planted(deck: Deck, kind: str, chance: random.Random) -> Change:
    """The kind of slip is drawn first, and then its place."""
    cards = [(k, line) for k, line in enumerate(deck[".f"]) if not NO_SLIPS.match(line)]
    if kind == "lost":
        k = chance.choice([k for k, line in cards if not line[:5].strip()])
        return ".f", k, "C"
    options: dict[str, list[Change]] = {}
    names = sorted({name for _, line in cards for name in NAME.findall(line[6:72])})
    for k, line in cards:
        code = line[:72].rstrip()
        terms = re.finditer(r" ?[-+*/] ?[A-Z]\w*(?:\([\w,+-]*\))?(?![\w(])", code)
        lost_terms = (("term", *each.span(), "") for each in terms)
        for sort, start, end, text in lost_terms if kind == "outside" else slips_in(line, names):
            if (new := code[:start] + text + code[end:]) != code:
                options.setdefault(sort, []).append((".f", k, (new.ljust(72) + line[72:]).rstrip()))
    for k, line in enumerate(deck.get(".in", []) if kind != "outside" else []):
        for at in (found.start() for found in re.finditer(r"\d", line)):
            new = line[:at] + chance.choice(digits.replace(line[at], "")) + line[at + 1 :]
            options.setdefault("datum", []).append((".in", k, new))
    return chance.choice(options[chance.choice(sorted(options))])


def misread(listing: str, chance: random.Random) -> str:
    def figure(found: re.Match[str]) -> str:
        if chance.random() >= MISREAD:
            return found[0]
        at = chance.choice([k for k, each in enumerate(found[0]) if each.isdigit()])
        return found[0][:at] + chance.choice(digits.replace(found[0][at], "")) + found[0][at + 1 :]

    return re.sub(r"(?<= |-)\d*\.?\d+", figure, listing)


def written(deck: Deck, changes: list[Change], folder: Path) -> list[Path]:
    lines = {suffix: list(each) for suffix, each in deck.items()}
    for suffix, k, text in changes:
        lines[suffix][k] = text
    for suffix, each in lines.items():
        (folder / f"deck{suffix}").write_text("\n".join(each) + "\n")
    return [folder / f"deck{suffix}" for suffix in lines]


def cpu_seconds() -> float:
    """Those of forked trials too."""
    return sum(os.times()[:4])


def printout(files: list[Path], given: Any) -> list[str] | None:
    try:
        run = fanfold.run(*files, machine=given.machine, steps=given.steps)
    except fanfold.InputError:
        return None
    return [each.text for each in run.figures.values()]


def files_of(source: Path) -> list[Path]:
    return [each for each in (source, source.with_suffix(".in")) if each.exists()]


def slips_that_show(
    source: Path, kind: str, chance: random.Random, given: Any, folder: Path
) -> tuple[list[Change], list[Path]]:
    deck = {each.suffix: each.read_text().splitlines() for each in files_of(source)}
    unfit, changes = (None, printout(files_of(source), given)), list[Change]()
    while len(changes) < SLIPS[kind]:
        change = planted(deck, kind, chance)
        decks = [[change], [*changes, change]][: 1 + len(changes)]
        if all(change[:2] != each[:2] for each in changes) and all(
            printout(written(deck, each, folder), given) not in unfit for each in decks
        ):
            changes.append(change)
    return changes, written(deck, changes, folder)


def is_right(kind: str, changes: list[Change], candidates: list[Any]) -> bool:
    places = [[(Path(e["file"]).suffix, e["line"] - 1) for e in c["edits"]] for c in candidates]
    if kind in ("one", "misread"):
        return [changes[0][:2]] in places[: 1 if kind == "one" else 5]
    return any(each["reproduces"] for each in candidates) if changes[1:] else not candidates


def trial(
    source: Path, kind: str, chance: random.Random, given: Any, folder: Path
) -> tuple[bool, float]:
    changes, files = slips_that_show(source, kind, chance, given, folder)
    listing, page = source.with_suffix(".out").read_text(), folder / "listing"
    page.write_text(misread(listing, chance) if kind == "misread" else listing)
    machine, start = given.other if kind == "misread" else given.machine, cpu_seconds()
    with (
        mock.patch("time.monotonic", cpu_seconds),  # so that a busy host changes nothing
        mock.patch("os.sched_getaffinity", lambda _: {0}, create=True),
    ):
        result = fanfold.proof(*files, printed=page, machine=machine, budget=given.budget)
    seconds, found = cpu_seconds() - start, result["candidates"]
    if given.verbose:
        slips = [f"{k + 1}: {' '.join(text[:72].split())}" for _, k, text in changes]
        patches = [[f"{e['line']}: {e['meant']}" for e in each["edits"]] for each in found[:5]]
        agreements = [each["agreement"] for each in (result, *found[:1])]
        late = "" if result["complete"] else "out of time"
        head = f"{source.stem} {kind} {is_right(kind, changes, found)} {seconds:.1f}"
        print(head, result["trials"], *agreements, slips, patches, late, flush=True)
    return is_right(kind, changes, found), seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.split("\n")[0])
    parser.add_argument("sources", nargs="*", type=Path, default=SOURCES)
    parser.add_argument("--trials", type=int, default=3, help="of each kind, in each program")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--kinds", default="one", help=f"of {', '.join(SLIPS)}")
    parser.add_argument("--machine", default="s360:late", help="that printed the listings")
    parser.add_argument("--other", default="ieee", help="the machine for a misread page")
    parser.add_argument("--budget", type=float, default=300, help="in CPU seconds")
    parser.add_argument("--steps", type=int, default=50_000, help="more than the programs need")
    parser.add_argument("--verbose", action="store_true")
    given = parser.parse_args()
    print(f"{'program':16}{'slips':9}{'right':>9}{'median s':>10}{'most s':>8}{'in runs':>9}")
    for source in given.sources:
        printout(files_of(source), given)
        start = time.process_time()
        printout(files_of(source), given)
        plain = time.process_time() - start
        for kind in given.kinds.split(","):
            chance = random.Random(f"{given.seed} {source.stem} {kind}")
            with tempfile.TemporaryDirectory() as folder:
                found = [
                    trial(source, kind, chance, given, Path(folder)) for _ in range(given.trials)
                ]
            times = [seconds for _, seconds in found]
            right = f"{sum(each for each, _ in found)} of {len(found)}"
            median = statistics.median(times)
            costs = f"{median:10.1f}{max(times):8.1f}{median / plain:9.0f}"
            print(f"{source.stem:16}{kind:9}{right:>9}{costs}", flush=True)


if __name__ == "__main__":
    main()
