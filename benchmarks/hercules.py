"""Exact System/360 operations a second: the native engine against the emulator Hercules.

    python benchmarks/hercules.py

Both add a multiple of one vector to another, again and again, and must end with the same words.
Hercules runs a few instructions alone in storage, with a printer for its only device. Times are
CPU times, and each side's is the difference between a long run and a short one.
"""

import os
import random
import shutil
import struct
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from engines import cpu_time

from fanfold.collection.cases.subject import subject

LENGTH, SHORT_RUN, LONG_RUN = 500, 1_000, 41_000  # of a vector, and the passes over it
FACTOR = 0x40333333

SOURCE = f"""\
      DIMENSION X({LENGTH}), Y({LENGTH})
      READ (5,'(I8/(Z8))') MORE, T, X, Y
      DO 5 I = 1, {LENGTH}
    5 X(I) = 1.*X(I)
      T = 1.*T
      DO 20 M = 1, MORE
      DO 10 I = 1, {LENGTH}
   10 Y(I) = Y(I) + T*X(I)
   20 T = -T
      WRITE (6,'(1X,Z8)') Y
      END
"""
CODE = """
    41C0 0800  89C0 0003  5830 C100  7820 C104  4140 0004  5850 C108  5860 C10C
    1B22       7802 6000  3C02       7A02 67D0  7002 67D0  8724 C01E
    3322       4630 C01C  8200 C110
"""  # at 4000: load the registers; SR, LE, MER, AE, STE, BXLE; LCER, BCT, and a wait
CONFIGURATION = "ARCHMODE S/370\nMAINSIZE 2\nNUMCPU 1\nCPUPRIO 0\nTODPRIO 0\n000E 1403 printer\n"
Y_AT = 0x1000 + 4 * LENGTH
COMMANDS = """\
hao tgt Disabled wait
hao cmd script ending
loadcore core 0
pause 1
restart
"""
ENDING = f"pause 1\nsavecore result {Y_AT:X} {Y_AT + 4 * LENGTH - 1:X}\nquit\n"


def by_hercules(folder: Path, words: list[int], passes: int) -> Callable[[], list[int]]:
    core = bytearray(0x5000)
    struct.pack_into(">II", core, 0, 0, 0x4000)
    struct.pack_into(f">{len(words)}I", core, 0x1000, *words)
    struct.pack_into("64s", core, 0x4000, bytes.fromhex(CODE))
    struct.pack_into(">6I", core, 0x4100, passes, FACTOR, 4 * LENGTH - 4, 0x1000, 0x20000, 0)
    (folder / "core").write_bytes(core)
    for name, text in {"system": CONFIGURATION, "commands": COMMANDS, "ending": ENDING}.items():
        (folder / name).write_text(text)

    def run() -> list[int]:
        (result := folder / "result").unlink(missing_ok=True)
        line, settings = ["hercules", "-d", "-f", "system"], {"HERCULES_RC": "commands"}
        subprocess.run(
            line, cwd=folder, env=os.environ | settings, capture_output=True, timeout=60, check=True
        )
        return list(struct.unpack(f">{LENGTH}I", result.read_bytes()))

    return run


def by_fanfold(folder: Path, words: list[int], passes: int) -> Callable[[], list[int]]:
    (source := folder / "vectors.f").write_text(SOURCE)
    lines = [f"{passes:8}", *(f"{word:08X}" for word in (FACTOR, *words)), ""]
    (cards := folder / "cards").write_text("\n".join(lines))
    job = subject(source, cards, on=["s360:late"], engine="native", steps=0).job
    return lambda: [int(word, 16) for word in job.run("s360:late").text.split()]


def main() -> None:
    if not shutil.which("hercules"):
        sys.exit("this needs Hercules")
    rng = random.Random(360)
    heads = [rng.choice((0x40, 0x41, 0xC0, 0xC1)) for _ in range(2 * LENGTH)]
    words = [(head << 24) | rng.randrange(1 << 20, 1 << 24) for head in heads]
    rates, results = [], []
    with tempfile.TemporaryDirectory() as folder:
        for side in (by_hercules, by_fanfold):
            short = cpu_time(side(Path(folder), words, SHORT_RUN))
            long = cpu_time(run := side(Path(folder), words, LONG_RUN))
            rates.append(2 * LENGTH * (LONG_RUN - SHORT_RUN) / (long - short) / 1e6)
            results.append(run())
    if results[0] != results[1]:
        sys.exit("the two runs disagree, so their times mean nothing")
    print("Hercules {:.0f}, fanfold {:.0f} million a second: ".format(*rates), end="")
    print(f"{rates[1] / rates[0]:.1f}x (target 5x)")


if __name__ == "__main__":
    main()
