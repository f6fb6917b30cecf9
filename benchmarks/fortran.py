"""What it costs to translate FORTRAN, and to run the translation.

    python benchmarks/fortran.py [translation] [running]

translation  generated programs of up to 50,000 lines, against gfortran -O0's compile time; and
             again, from the cache
running      an elimination and a loop of library functions on s360, against the same loops on
             Python's floats and against forterp, an interpreter that uses the host's floats

forterp is no dependency: `pip install forterp`, or put it on PYTHONPATH. Times are CPU times.
The sides of a comparison take turns, and each keeps its best round.
"""

import importlib.util
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import fanfold

LINES = (5_000, 15_000, 50_000)
ROUNDS = 9

# One routine of a generated program. {x} stands for an expression.
ROUTINE = """\
      SUBROUTINE S{n}(A, B, N, R)
C     A ROUTINE OF THE USUAL MIXTURE
      DIMENSION A(N,N), B(N), W(20)
      COMMON /C{block}/ P, Q, T(40), K
      DATA W /20*1.5/, EPS /1.E-5/
      R = {x}
      DO 30 I = 1, N
      S = {x}
      DO 10 J = 1, N
      IF (I .EQ. J) GO TO 10
      S = S + A(I,J)*B(J)*({x})
   10 CONTINUE
      IF (ABS(S) - EPS) 30, 30, 20
   20 B(I) = {x}
      T(MOD(I,40)+1) = {x}
   30 CONTINUE
   40 K = K + 1
      P = {x}
      IF (P .LT. Q .AND. K .LT. 50) GO TO 40
      GO TO (50, 60), MOD(K,2) + 1
   50 CALL S{next}(A, B, N, Q)
   60 WRITE (6,70) K, P, (B(I), I = 1, N)
   70 FORMAT (7H0RESULT, I5 / (1X, 5E15.7))
      RETURN
      END
"""
ELIMINATION = """\
      DIMENSION A(70,70)
      K = 1357
      DO 10 I = 1, 70
      DO 10 J = 1, 70
      K = MOD(K*125, 2796203)
      A(I,J) = FLOAT(K)/2796203. - 0.5
      IF (I .EQ. J) A(I,J) = A(I,J) + 9.
   10 CONTINUE
      DO 30 K = 1, 69
      K1 = K + 1
      DO 30 I = K1, 70
      F = A(I,K)/A(K,K)
      DO 20 J = K1, 70
   20 A(I,J) = A(I,J) - F*A(K,J)
   30 CONTINUE
      WRITE (6,900) A(70,70)
  900 FORMAT (1X, F16.7)
      END
"""
# The same work on a dummy array, which cannot be a plain list.
ELIMINATION_BY_A_ROUTINE = ELIMINATION.replace(
    "      DIMENSION A(70,70)\n",
    "      DIMENSION A(70,70)\n      CALL S(A, 70)\n      END\n"
    "      SUBROUTINE S(A, N)\n      DIMENSION A(N,N)\n",
)
FUNCTIONS = """\
      S = 0.
      DO 10 I = 1, 5000
      X = FLOAT(I)/1000.
      S = S + SIN(X)*COS(X) + ALOG(X) + EXP(-X) + SQRT(X)
      S = S + ATAN(X) + X**0.3
   10 CONTINUE
      WRITE (6,900) S
  900 FORMAT (1X, F16.7)
      END
"""


def eliminate_floats() -> str:
    a, k = [[0.0] * 71 for _ in range(71)], 1357
    for i in range(1, 71):
        for j in range(1, 71):
            k = k * 125 % 2796203
            a[i][j] = float(k) / 2796203.0 - 0.5
            if i == j:
                a[i][j] = a[i][j] + 9.0
    for k in range(1, 70):
        for i in range(k + 1, 71):
            f = a[i][k] / a[k][k]
            for j in range(k + 1, 71):
                a[i][j] = a[i][j] - f * a[k][j]
    return f"{a[70][70]:17.7f}"


def generated(lines: int) -> str:
    """Every routine is translated, and the main program calls none."""
    chance, count = random.Random(1), lines // ROUTINE.count("\n")

    def expression() -> str:
        terms = chance.choices(["P", "Q*R", "W(3)", "T(K)", "SQRT(Q)", "2.5/R", "B(N)**2"], k=3)
        return terms[0] + "".join(chance.choice("+-*") + each for each in terms[1:])

    routines = []
    for n in range(count):
        first, *rest = ROUTINE.format(n=n, next=n + 1, block=n % 20, x="{x}").split("{x}")
        routines.append(first + "".join(expression() + each for each in rest))
    last = f"      SUBROUTINE S{count}(A, B, N, R)\n      DIMENSION A(N,N), B(N)\n      END\n"
    return "      STOP\n      END\n" + "".join(routines) + last


def timed(work: Callable[[], object]) -> float:
    def clock() -> float:
        return time.process_time() + os.times().children_user + os.times().children_system

    start = clock()
    work()
    return clock() - start


def translation(folder: Path) -> None:
    print("Translating and loading, against gfortran -O0 -c (target: at most 2, and linear)")
    source = folder / "generated.f"
    source.write_text(generated(100))
    fanfold.run(source)  # imports are no part of it
    for lines in LINES:
        source.write_text(generated(lines))
        ours = timed(partial(fanfold.run, source))
        again = timed(partial(fanfold.run, source))
        ratio = "gfortran is not installed"
        if shutil.which("gfortran"):
            command = ["gfortran", "-std=legacy", "-w", "-O0", "-c", source.name]
            theirs = timed(partial(subprocess.run, command, cwd=folder, check=True))
            ratio = f"{ours / theirs:.2f} times gfortran's {theirs:.1f} s"
        print(f"  {lines:6,} lines  {ours:4.1f} s  {1e6 * ours / lines:3.0f} µs a line  {ratio}")
        print(f"{'':16}from the cache, {again / ours:.3f} of that")


def on_forterp(text: str) -> str:
    lines: list[str] = []
    importlib.import_module("forterp").run_source(text, printer=lines.append)
    return "".join(lines)


def race(title: str, text: str, folder: Path, floats: Callable[[], str] | None = None) -> None:
    """Translation is part of our time, as parsing is of forterp's."""
    source = folder / "raced.f"
    source.write_text(text)
    sides: dict[str, Callable[[], str]] = {
        "s360": lambda: fanfold.run(source, machine="s360", engine="python").text
    }
    if floats:
        sides["floats"] = floats
    if importlib.util.find_spec("forterp"):
        sides["forterp"] = partial(on_forterp, text)
    results = [float(side()) for side in sides.values()]
    if max(results) - min(results) > 0.01 * abs(results[0]):
        sys.exit(f"{title}: the results {results} differ, so their times mean nothing")
    rounds = [[timed(side) for side in sides.values()] for _ in range(ROUNDS)]
    best = dict(zip(sides, map(min, zip(*rounds, strict=True)), strict=True))
    print(f"{title}: {best['s360']:.3f} s on s360")
    if floats:
        print(f"  {best['s360'] / best['floats']:.1f} times as long as on floats")
    if "forterp" in best:
        print(f"  {best['forterp'] / best['s360']:.2f} times as fast as forterp")
    else:
        print("  forterp is not installed, so it is left out")


def running(folder: Path) -> None:
    title = "A 70 x 70 elimination (targets: at most 8 times floats, 6 times as fast as forterp)"
    race(title, ELIMINATION, folder, eliminate_floats)
    race("The same in a subroutine", ELIMINATION_BY_A_ROUTINE, folder, eliminate_floats)
    race("Library functions (target: no slower than forterp)", FUNCTIONS, folder)


def main() -> None:
    parts = {"translation": translation, "running": running}
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CACHE_HOME"] = folder  # empty, so that a first run is a first run
        for name in sys.argv[1:] or parts:
            parts[name](Path(folder))


if __name__ == "__main__":
    main()
