"""The native engine against gfortran -O0 and against the Python engine.

    python benchmarks/engines.py [MACHINE]...

Three programs of our own are run on each machine: an elimination with the arrays in the main
program, a factorisation by calls of a vector routine as LINPACK has it, and a Runge-Kutta loop.
A fourth is mostly library functions, and the last line is the elimination in BASIC, on mbf. Times
are CPU times, with compiling apart, and each side keeps its best round. Python is given fewer
repeats, and its time is scaled up.
"""

import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from fanfold.collection.cases.subject import subject
from fanfold.runtime.jobs.running import Job

MACHINES = ("ieee", "s360:late", "vax", "pdp10", "ibm7094", "univac1108", "cdc6600", "cray1")
ROUNDS = 3

FILLING = """\
      DIMENSION A(60,60)
      READ (5,*) MORE
      DO 90 M = 1, MORE
      L = 1357
      DO 10 J = 1, 60
      DO 10 I = 1, 60
      L = MOD(L*3125, 65536)
      A(I,J) = FLOAT(L - 32768)/16384.
   10 IF (I .EQ. J) A(I,J) = A(I,J) + 60.
"""
ELIMINATION = f"""{FILLING}\
      DO 30 K = 1, 59
      DO 30 J = K + 1, 60
      T = A(K,J)/A(K,K)
      DO 30 I = K + 1, 60
   30 A(I,J) = A(I,J) - T*A(I,K)
   90 CONTINUE
      WRITE (6,*) A(60,60)
      END
"""
FACTORISATION = f"""{FILLING}\
      CALL FACTOR(A, 60)
   90 CONTINUE
      WRITE (6,*) A(60,60)
      END
      SUBROUTINE FACTOR(A, N)
      DIMENSION A(N,N)
      DO 10 K = 1, N - 1
      DO 10 J = K + 1, N
   10 CALL ADDTO(N - K, -A(K,J)/A(K,K), A(K+1,K), A(K+1,J))
      END
      SUBROUTINE ADDTO(N, T, X, Y)
      DIMENSION X(N), Y(N)
      DO 10 I = 1, N
   10 Y(I) = Y(I) + T*X(I)
      END
"""
RUNGE_KUTTA = """\
      READ (5,*) MORE
      H = 0.01
      X = 2.
      V = 0.
      DO 10 I = 1, 5000*MORE
      A1 = FORCE(X, V)
      A2 = FORCE(X + .5*H*V, V + .5*H*A1)
      A3 = FORCE(X + .5*H*(V + .5*H*A1), V + .5*H*A2)
      A4 = FORCE(X + H*(V + .5*H*A2), V + H*A3)
      X = X + H*(V + H*(A1 + A2 + A3)/6.)
   10 V = V + H*(A1 + 2.*(A2 + A3) + A4)/6.
      WRITE (6,*) X, V
      END
      FUNCTION FORCE(X, V)
      FORCE = (1. - X*X)*V - X
      END
"""
FUNCTIONS = """\
      READ (5,*) MORE
      S = 0.
      DO 10 M = 1, MORE
      DO 10 I = 1, 5000
      X = FLOAT(I)/1000.
   10 S = .5*S + SQRT(X)*SIN(X) + EXP(-X)*ALOG(X) + ATAN(X)
      WRITE (6,*) S
      END
"""
IN_BASIC = """\
10 INPUT MORE: DIM A(60,60): FOR M=1 TO MORE
20 FOR J=1 TO 60: FOR I=1 TO 60: A(I,J)=SIN(I*J)-60*(I=J): NEXT I,J
30 FOR K=1 TO 59: FOR J=K+1 TO 60: T=A(K,J)/A(K,K)
40 FOR I=K+1 TO 60: A(I,J)=A(I,J)-T*A(I,K): NEXT I,J,K,M: PRINT A(60,60)
"""
PROGRAMS = {
    "elimination": ELIMINATION,
    "factorisation": FACTORISATION,
    "Runge-Kutta": RUNGE_KUTTA,
    "functions": FUNCTIONS,
}
REPEATS = {"gfortran": 400, "native": 40, "python": 1}


def cpu_time(work: Callable[[], object], rounds: int = ROUNDS) -> float:
    """Its children's too."""

    def now() -> float:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.process_time() + children.ru_utime + children.ru_stime

    def once() -> float:
        start = now()
        work()
        return now() - start

    return min(once() for _ in range(rounds))


def job_of(source: Path, machine: str, engine: str, repeats: int) -> Job:
    (cards := source.with_suffix(".txt")).write_text(f"{repeats}\n")
    return subject(source, cards, on=[machine], engine=engine, steps=0).job


def by_fanfold(source: Path, machine: str, engine: str) -> tuple[float, float]:
    """The time of one repeat, and what the first run took beyond a later one."""
    job = job_of(source, machine, engine, REPEATS[engine])

    def run() -> None:
        if notices := job.run(machine).notices:
            sys.exit(f"{source.name} on {machine}: {notices[0]}")

    first = cpu_time(run, 1)
    best = cpu_time(run) if engine == "native" else first
    return best / REPEATS[engine], first - best


def by_gfortran(source: Path) -> tuple[float, float]:
    program, cards = source.with_suffix(""), f"{REPEATS['gfortran']}\n".encode()
    line = ["gfortran", "-O0", "-std=legacy", "-w", source, "-o", program]
    compiling = cpu_time(lambda: subprocess.run(line, check=True), 1)
    running = cpu_time(
        lambda: subprocess.run([program], input=cards, capture_output=True, check=True)
    )
    return running / REPEATS["gfortran"], compiling


def main(machines: list[str]) -> None:
    if not shutil.which("gfortran"):
        sys.exit("this needs gfortran")
    print(f"{'':27} {'native / gfortran':>18} {'Python / native':>16} {'compiling / gfortran':>21}")
    with tempfile.TemporaryDirectory() as folder:
        for number, (name, text) in enumerate(PROGRAMS.items()):
            (source := Path(folder, f"program{number}.f")).write_text(text)
            compiled, to_compile = by_gfortran(source)
            for machine in machines:
                os.environ["XDG_CACHE_HOME"] = tempfile.mkdtemp(dir=folder)  # an empty one
                native, first = by_fanfold(source, machine, "native")
                python, _ = by_fanfold(source, machine, "python")
                ratios = native / compiled, python / native, first / to_compile
                print(
                    "{:15} {:11} {:18.1f} {:16.0f} {:21.1f}".format(name, machine, *ratios),
                    flush=True,
                )
        (source := Path(folder, "program.bas")).write_text(IN_BASIC)
        native, python = (by_fanfold(source, "mbf", each)[0] for each in ("native", "python"))
        print(f"{'BASIC':15} {'mbf':11} {'':18} {python / native:16.0f}")


if __name__ == "__main__":
    main(sys.argv[1:] or list(MACHINES))
