"""The kernels give the very mantissa and exponent that `Multiple` does."""

import ctypes
import operator
import random
from fractions import Fraction

import pytest

from fanfold import machine
from fanfold.compiler.native.hosting.machine_code import MachineCode
from fanfold.compiler.native.records import record_pool as p
from fanfold.compiler.native.records.kernel_compiler import kernel_module
from fanfold.compiler.native.records.wide_functions import function
from fanfold.compiler.native.records.wide_kernels import order, whole_part, work
from fanfold.compiler.native.records.wide_memory import (
    library_for,
    precision_of,
    wide_parts,
    wide_record,
    wide_size,
)
from fanfold.studies.wide_arithmetic import precise

OPERATORS = {p.ADD: operator.add, p.SUBTRACT: operator.sub, p.MULTIPLY: operator.mul}
OPERATORS |= {p.DIVIDE: operator.truediv, p.NEGATE: lambda a, _: -a, p.ABS: lambda a, _: abs(a)}
AT, WHOLE = ctypes.c_void_p, ctypes.c_int64
MACHINES = [machine(f"binary:{bits}") for bits in (2, 24, 63, 64, 65, 128, 191, 1000)]
MACHINES += [precise(256), precise(512)]


@pytest.fixture(scope="module")
def code():
    return MachineCode("", [kernel_module(work, order, whole_part, function)])


def number(kind, rng, near=None):
    """Runs of ones and zeros bring out carries, ties, and too large a guess at a digit."""
    x, bits = kind(), rng.choice([1, rng.randint(1, kind.bits), kind.bits, kind.bits])
    runs = "".join(rng.choice("01") * rng.choice([1, 2, 31, 63, 64, 65]) for _ in range(bits))
    x.man = rng.choice([int("1" + runs[: bits - 1], 2), rng.getrandbits(bits)]) * rng.choice(
        [1, -1]
    )
    x.exp = rng.choice([rng.randint(-3, 3), rng.randint(-200, 200)]) - rng.choice([0, bits])
    if near is not None and rng.random() < 0.3:
        x.man, x.exp = int(near.man * rng.choice([1, -1])), near.exp
        x.man -= (x.man > 0) * min(rng.getrandbits(rng.choice([0, 47, 48, 49])), x.man)
    return x


def record(x):
    return wide_record(x.man, x.exp)


@pytest.mark.parametrize("m", MACHINES, ids=lambda m: m.name)
def test_operations(code, m):
    kernel = code.function("work", ctypes.CFUNCTYPE(ctypes.c_uint8, AT, WHOLE, AT, AT, WHOLE, AT))
    compare = code.function("order", ctypes.CFUNCTYPE(WHOLE, AT, AT, AT))
    fix = code.function("whole_part", ctypes.CFUNCTYPE(WHOLE, AT, AT))
    rng, kind = random.Random(m.name), m.Single
    to, out = ctypes.byref(precision_of(kind)), ctypes.create_string_buffer(wide_size(kind.bits))
    for _ in range(1500):
        a = number(kind, rng)
        b = number(kind, rng, a)
        for operation, in_python in OPERATORS.items():
            is_done = kernel(out, operation, record(a), record(b), 0, to) & 1
            assert is_done == (operation != p.DIVIDE or bool(b))
            if is_done:
                expected = in_python(a, b)
                assert wide_parts(out.raw) == (expected.man, expected.exp), (operation, a, b)
        if a and kernel(out, p.POWER, record(a), record(a), n := rng.randint(-4, 9), to) & 1:
            assert wide_parts(out.raw) == ((a**n).man, (a**n).exp)
        assert compare(record(a), record(b), to) == (a > b) - (a < b)
        if abs(a.fraction()) < 2**29 and a.exp < 30:
            assert fix(record(a), to) == int(a)


@pytest.mark.parametrize("m", MACHINES, ids=lambda m: m.name)
def test_functions(code, m):
    signature = ctypes.CFUNCTYPE(ctypes.c_uint8, AT, AT, WHOLE, AT, AT, WHOLE)
    kernel, rng, kind = code.function("function", signature), random.Random(m.name), m.Single
    library = ctypes.byref(library_for(kind.bits))
    out = ctypes.create_string_buffer(wide_size(kind.bits))

    def argument():
        x = kind.from_fraction(Fraction(rng.getrandbits(kind.bits) * rng.choice([1, 1, -1])))
        x.exp += rng.choice([0, 0, 1, 3, rng.randint(-40, 40), rng.randint(-900, 900)]) - kind.bits
        return rng.choice([x, x, x, 1 + x, 1 - x, m.acos(0) * rng.randint(1, 9) + x])

    for place, name in enumerate(p.FUNCTIONS):
        done = 0
        for _ in range(120):
            given = [argument() for _ in range(1 + (place >= p.FIRST_OF_TWO))]
            if kernel(library, out, place, record(given[0]), record(given[-1]), kind.bits) & 1:
                expected, done = m.evaluate(name, *given), done + 1
                assert wide_parts(out.raw) == (expected.man, expected.exp), (name, given)
        assert done > 10, name
