"""A scalar add and multiply on s360 and mbf, against mpmath's mpf and PC-BASIC's number classes.

All sides get the same 1,000 pairs of operands, spread over four decades with both signs.
They take turns, and each keeps its best round of CPU time. PC-BASIC is GPL, so it takes its
turns in a process of its own.
"""

import random
import subprocess
import sys
import time
from timeit import Timer

import mpmath

import fanfold

ROUNDS = 300
# Ours, and PC-BASIC's nearest: it multiplies only in place, so its evaluator clones first.
OPERATIONS = {"add": ("x + y", "x.add(y)"), "multiply": ("x * y", "x.clone().imul(y)")}

PCBASIC = """
import sys, time, timeit
from pcbasic.basic.values import Values
new = getattr(Values(None, False), "new_" + sys.argv[1])
numbers = [new().from_value(float(word)) for word in sys.argv[3:]]
pairs = list(zip(numbers[::2], numbers[1::2]))
timer = timeit.Timer("for x, y in pairs: " + sys.argv[2], timer=time.process_time, globals=vars())
for _ in sys.stdin:
    print(timer.timeit(1), flush=True)
"""


def timer(expression, numbers):
    pairs = list(zip(numbers[::2], numbers[1::2], strict=True))
    code = f"for x, y in pairs: {expression}"
    return Timer(code, timer=time.process_time, globals={"pairs": pairs})


def best_times(precision, ours, theirs, texts):
    makers = {name: getattr(fanfold.machine(name), precision) for name in ("s360", "mbf")}
    makers["mpf"] = mpmath.mpf
    timers = {name: timer(ours, list(map(new, texts))) for name, new in makers.items()}
    command = [sys.executable, "-c", PCBASIC, precision, theirs, *texts]
    rounds = []
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as pc:
        for _ in range(ROUNDS):
            print(file=pc.stdin, flush=True)
            times = {"PC-BASIC": float(pc.stdout.readline())}
            rounds.append(times | {name: each.timeit(1) for name, each in timers.items()})
    return {name: min(each[name] for each in rounds) for name in rounds[0]}


def main():
    chance = random.Random(1)
    texts = [f"{chance.choice((-1, 1)) * 10 ** chance.uniform(-2, 2):.17g}" for _ in range(2000)]
    print(f"Times as fast as mpmath {mpmath.__version__} ({mpmath.libmp.BACKEND}) and PC-BASIC")
    print(f"{'':22}{'mpf':>6}{'PC-BASIC':>10}")
    for precision, bits in (("single", 24), ("double", 56)):
        mpmath.mp.prec = bits
        for label, expressions in OPERATIONS.items():
            best = best_times(precision, *expressions, texts)
            for name in ("s360", "mbf"):
                mpf, basic = best["mpf"] / best[name], best["PC-BASIC"] / best[name]
                print(f"{name:5}{precision:7}{label:10}{mpf:6.2f}{basic:10.1f}")


if __name__ == "__main__":
    main()
