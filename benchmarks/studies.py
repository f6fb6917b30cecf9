"""What the studies cost on a FORTRAN source of ten million operations, in plain runs of it.

The source is a Gaussian elimination on `s360`. Each study has a process of its own, held to one
core, so that its peak memory is its own. A plain run in Python is timed before and after it.

    python benchmarks/studies.py [--order N] [--engine E] [STUDY ...]
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import fanfold

SOURCE = """\
      PARAMETER (N = {order})
      DIMENSION A(N,N), B(N)
      DO 20 I = 1, N
      B(I) = 1.0
      DO 10 J = 1, N
   10 A(I,J) = SIN(FLOAT(I*J))
   20 A(I,I) = A(I,I) + FLOAT(N)/4.0
      DO 40 K = 1, N - 1
      DO 40 I = K + 1, N
      F = A(I,K)/A(K,K)
      DO 30 J = K + 1, N
   30 A(I,J) = A(I,J) - F*A(K,J)
   40 B(I) = B(I) - F*B(K)
      DO 60 K = N, 1, -1
      DO 50 J = K + 1, N
   50 B(K) = B(K) - A(K,J)*B(J)
   60 B(K) = B(K)/A(K,K)
      WRITE (6,70) B
   70 FORMAT (1X, 5E16.8)
      END
"""
ON: dict[str, Any] = {"machine": "s360", "dialect": "gfortran"}
STUDIES: dict[str, Callable[..., object]] = {
    "sample": partial(fanfold.sample, n=100, **ON),
    "sample-1000": partial(fanfold.sample, **ON),
    "sweep": partial(fanfold.sweep, bits="16-64:8"),
    "blame": partial(fanfold.blame, **ON),
    "trace": partial(fanfold.trace, machines=["s360", "ieee"], dialect="gfortran"),
}


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def measure(study: str, order: int, engine: str) -> None:
    if sys.platform == "linux":
        cores = sorted(os.sched_getaffinity(0))
        os.sched_setaffinity(0, {cores[os.getpid() % len(cores)]})
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "elimination.f")
        source.write_text(SOURCE.format(order=order))
        before = seconds(lambda: fanfold.run(source, engine="python", **ON))
        cost = seconds(lambda: STUDIES[study](source, engine=engine))
        plain = (before + seconds(lambda: fanfold.run(source, engine="python", **ON))) / 2
    unit = 1 if sys.platform == "darwin" else 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6
    print(f"{study:<12}{cost:7.1f} s {cost / plain:7.1f} plain runs {peak:7.0f} MB", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--order", type=int, default=246, help="of the matrix")
    parser.add_argument("--engine", default="auto", help="for the studies")
    parser.add_argument("studies", nargs="*", default=list(STUDIES), metavar="STUDY")
    arguments = parser.parse_args()
    if len(arguments.studies) == 1:
        measure(arguments.studies[0], arguments.order, arguments.engine)
        return
    print(f"About {2 * arguments.order**3 // 3:,} operations", flush=True)
    for study in arguments.studies:
        command = [sys.executable, __file__, "--order", str(arguments.order), study]
        subprocess.run([*command, "--engine", arguments.engine], check=True)


if __name__ == "__main__":
    main()
