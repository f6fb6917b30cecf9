"""A long run against gfortran: python -m tests.fortran.random_programs --seed 1000 --count 5000"""

import argparse
import sys
from itertools import zip_longest
from pathlib import Path
from tempfile import TemporaryDirectory

from . import MAKERS, by_fanfold, by_gfortran, write_program

_ENGINES = ("python", "native")
_BATCH = 25  # seeds to a program, since gfortran takes longer to start than to compile one


def findings(folder, kind, seeds, engines):
    """Each smallest program on which the two differ, with its first difference."""
    path = write_program(folder / f"{kind}-{seeds[0]}-{seeds[-1]}.f", kind, seeds)
    expected = by_gfortran(path)
    differences = (
        (line, theirs, f"{ours} ({engine})")
        for engine in engines
        for line, (theirs, ours) in enumerate(zip_longest(expected, by_fanfold(path, engine)), 1)
        if theirs != ours
    )
    first = next(differences, None)
    source = path.read_text()
    for each in folder.iterdir():
        each.unlink()
    if first is None:
        return []
    parts = [seeds[: len(seeds) // 2], seeds[len(seeds) // 2 :]] if len(seeds) > 1 else []
    smaller = [each for part in parts for each in findings(folder, kind, part, engines)]
    return smaller or [(path.name, source, *first)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=100, help="seeds of each kind")
    parser.add_argument("--kind", choices=MAKERS, action="append", help="default: all")
    parser.add_argument("--engine", choices=_ENGINES, action="append", help="default: both")
    parser.add_argument("--keep", type=Path, help="a folder for the programs that differ")
    options = parser.parse_args()
    seeds, kinds = range(options.seed, options.seed + options.count), options.kind or MAKERS
    engines, found = options.engine or _ENGINES, 0
    with TemporaryDirectory() as folder:
        for batch, kind in (
            (seeds[n : n + _BATCH], k) for n in range(0, len(seeds), _BATCH) for k in kinds
        ):
            for name, source, line, theirs, ours in findings(Path(folder), kind, batch, engines):
                print(
                    f"{name}, printed line {line}\n  gfortran {theirs}\n  fanfold  {ours}",
                    flush=True,
                )
                found += 1
                if options.keep:
                    options.keep.mkdir(parents=True, exist_ok=True)
                    (options.keep / name).write_text(source)
    print(f"{len(seeds)} seeds of each of {', '.join(kinds)}: {found} differ")
    return bool(found)


sys.exit(main())
