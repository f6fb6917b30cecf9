"""ANT592's printed run: the port on `mbf` against its source under PC-BASIC.

    python benchmarks/basic.py

Both read the deck, fit it, print the two tables and work out the three plots. The port's time
includes turning its figures into text, and is the least of several rounds. Times are CPU times,
without either side's start-up; a last line gives the whole commands.
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import replace

from fanfold.cases.collection import Collection
from fanfold.witnesses import pcbasic
from fanfold.witnesses.crosschecking import SECONDS, Status, try_out
from fanfold.witnesses.linemap import source_paths
from fanfold.witnesses.trials import trials_of

CASE = "penski1992-antoine/diethyl-malonate"
ROUNDS = 7
TARGET = 50


def timed(work: Callable[[], object]) -> tuple[float, object]:
    """The CPU time of this process and its children, and the result."""

    def clock() -> float:
        return time.process_time() + os.times().children_user + os.times().children_system

    start = clock()
    result = work()
    return clock() - start, result


def main() -> None:
    collection = Collection.bundled()
    case = collection.case(CASE)
    trial = trials_of(case, source_paths(collection, case.program))[0]
    data_alone = replace(trial, sources=(), answers=(), plot_file="")
    settings = [f"--set={name}={value}" for name, value in trial.settings.items()]
    command = [sys.executable, "-m", "fanfold", "run", CASE, "--json", *settings]

    start_up, _ = timed(lambda: pcbasic.run(data_alone, SECONDS))
    source, output = timed(lambda: pcbasic.run(trial, 2 * SECONDS))
    port = min(
        timed(lambda: case.job(trial.settings).run("mbf", plots=True).text)[0]
        for _ in range(ROUNDS)
    )
    whole, _ = timed(lambda: subprocess.run(command, capture_output=True, check=True))
    if try_out(trial, output=output).status not in (Status.AGREES, Status.LEVELLED):
        sys.exit("the source and the port disagree, so their times mean nothing")

    ratio = (source - start_up) / port
    print(f"PC-BASIC {source - start_up:.1f} s, port {port:.3f} s: {ratio:.0f}x (target {TARGET}x)")
    print(f"whole commands {source:.1f} s and {whole:.2f} s: {source / whole:.0f}x")


if __name__ == "__main__":
    main()
