"""A scalar add and multiply on s360 and mbf, against mpmath's mpf and PC-BASIC's number classes.

All sides get the same 1,000 pairs of operands, spread over four decades with both signs.
They take turns, and each keeps its best round of CPU time. PC-BASIC is GPL, so it is timed in
a process of its own.
"""

import operator
import random
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

import mpmath

import fanfold

ROUNDS = 60
OPERATIONS = {"add": operator.add, "multiply": operator.mul}

# Its operations work in place, so an expression clones an operand first, as its evaluator does.
PCBASIC = """
import sys, time
from pcbasic.basic.values import Values
values = Values(None, False)
new = values.new_single if sys.argv[1] == "single" else values.new_double
numbers = [new().from_value(float(word)) for word in sys.stdin.read().split()]
pairs = list(zip(numbers[::2], numbers[1::2]))
for method in (type(numbers[0]).iadd, type(numbers[0]).imul):
    rounds = []
    for _ in range(15):
        start = time.process_time()
        for x, y in pairs:
            method(x.clone(), y)
        rounds.append(time.process_time() - start)
    print(min(rounds))
"""


def operands() -> list[str]:
    chance = random.Random(1)
    return [f"{chance.choice((-1, 1)) * 10 ** chance.uniform(-2, 2):.17g}" for _ in range(2000)]


def seconds(operation: Callable[[Any, Any], Any], numbers: list[Any]) -> float:
    pairs = list(zip(numbers[::2], numbers[1::2], strict=True))
    start = time.process_time()
    for x, y in pairs:
        operation(x, y)
    return time.process_time() - start


def main() -> None:
    texts = operands()
    print(f"Times as fast as mpmath {mpmath.__version__} ({mpmath.libmp.BACKEND}) and PC-BASIC")
    print(f"{'':22}{'mpf':>6}{'PC-BASIC':>10}")
    for precision, bits in (("single", 24), ("double", 56)):
        mpmath.mp.prec = bits
        sides = {name: getattr(fanfold.machine(name), precision) for name in ("s360", "mbf")}
        numbers = {
            name: list(map(new, texts)) for name, new in (sides | {"mpf": mpmath.mpf}).items()
        }
        command = [sys.executable, "-c", PCBASIC, precision]
        basic = subprocess.check_output(command, input=" ".join(texts), text=True).split()
        for (label, operation), theirs in zip(OPERATIONS.items(), basic, strict=True):
            rounds = [{n: seconds(operation, numbers[n]) for n in numbers} for _ in range(ROUNDS)]
            best = {name: min(each[name] for each in rounds) for name in numbers}
            for name in sides:
                ratios = f"{best['mpf'] / best[name]:6.2f}{float(theirs) / best[name]:10.1f}"
                print(f"{name:5}{precision:7}{label:10}{ratios}")


if __name__ == "__main__":
    main()
