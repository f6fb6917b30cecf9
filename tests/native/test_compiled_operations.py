"""Each machine's compiled operations and functions equal its Python ones, bit for bit.

They are called one at a time, since a whole program would hide a result that was left to Python.
FANFOLD_OPERANDS sets how many seeded operands each of the two tests shares out among its cases:
500000 gives a machine a million.
"""

import math
import operator
import os
import random
from fractions import Fraction

import pytest

import fanfold
from fanfold.compiler.native.arithmetic.native_machines import arithmetic_of
from fanfold.compiler.native.emitting.ir_expressions import Expressions
from fanfold.compiler.native.emitting.ir_text import Text
from fanfold.compiler.native.emitting.traced_numbers import TracedFunctions, TracingMachine
from fanfold.compiler.native.flat.memory_map import MemoryMap
from fanfold.compiler.native.hosting.machine_code import MachineCode
from fanfold.compiler.native.hosting.shared_cells import Memory
from fanfold.compiler.native.refusals import NoCode
from fanfold.compiler.python.run_times import OF_THE_MACHINE
from fanfold.compiler.typed import nodes as t
from fanfold.compiler.typed.program import TypedProgram
from fanfold.machines import faults
from fanfold.machines.kernel.complex import Complex
from fanfold.machines.modern.multiple_number import Multiple
from fanfold.runtime.fortran.dialects import usual_dialect
from fanfold.runtime.fortran.intrinsic_functions import Functions
from fanfold.runtime.fortran.types import COMPLEX, DOUBLE, DOUBLE_COMPLEX, INTEGER, LOGICAL, REAL
from fanfold.runtime.fortran.word_codec import Codec

OPERANDS = int(os.environ.get("FANFOLD_OPERANDS", "20000"))
QUICK = ["ieee", "s360:late", "vax"]
OTHERS = ["float32", "float64", "s360", "vax:g", "pdp11", "pdp10", "univac1108", "ibm7094"]
OTHERS += ["ibm7094:fortran2", "cdc6600", "cdc6600:round", "cray1"]
OTHERS += ["mbf", "binary:11", "binary:40", "binary:64"]
MACHINES = [*QUICK, *(pytest.param(each, marks=pytest.mark.slow) for each in OTHERS)]
ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
RELATIONS = {"<": operator.lt, "<=": operator.le, "==": operator.eq}
RELATIONS |= {">": operator.gt, ">=": operator.ge, "!=": operator.ne}


class Bench:
    """Expressions of a few variables, each as a function that says whether it succeeded."""

    def __init__(self, name):
        self.m, dialect = fanfold.machine(name), usual_dialect(name)
        self.run = Functions(Codec(self.m, dialect))
        self.arithmetic = arithmetic_of(self.m)
        self.map = MemoryMap(TypedProgram("fortran", "", [], dialect, {}, [], []), None)
        self.functions = TracedFunctions(Codec(TracingMachine(self.arithmetic), dialect))
        self.texts, self.cases = [f"%cell = type [{self.arithmetic.cell_words} x i64]"], {}

    def add(self, label, types, gives, build, expected):
        if label in self.cases:
            return
        *variables, result = [self.map.temporary(each) for each in (*types, gives)]
        values = Expressions(text := Text("v"), self.map, self.functions)
        expression = build(*variables)
        expression.type = gives
        try:
            values.store(result, values.of(expression))
        except NoCode:
            return
        verdict = text.value(f"zext i1 {text.verdict()} to i32")
        heading = f"define i32 @f{len(self.cases)}(ptr %bits, ptr %tags, i32 %at) {{"
        self.texts += [heading, *text.work, *text.stores, f"ret i32 {verdict}", "}"]
        self.cases[label] = variables, result, expected

    def operation(self, sign, types, gives, expected):
        label = f"{sign} {' '.join(map(str, types))}"
        self.add(label, types, gives, lambda *e: t.Operation(sign, list(e)), expected)

    def builtin(self, name, types, gives, expected):
        self.add(f"{name} {types[0]}", types, gives, lambda *e: t.Builtin(name, e), expected)

    def shares_compiled(self):
        """Check every case. Gives the share of its operands for which the code gave the result."""
        program = "\n".join([*self.texts, *self.arithmetic.helpers.values()])
        code, memory = (
            MachineCode(program, self.arithmetic.library()),
            Memory(self.map.size, self.arithmetic),
        )
        shares, pools, count = {}, {}, -(-OPERANDS // len(self.cases))
        for number, (label, (variables, result, expected)) in enumerate(self.cases.items()):
            function, rng, done = code.function(f"f{number}"), random.Random(label), 0
            for type in {each.type for each in variables} - pools.keys():
                pools[type] = [self.operand(rng, type) for _ in range(min(4 * count, 40_000))]
            for _ in range(count):
                operands = [rng.choice(pools[each.type]) for each in variables]
                if variables[1:] and variables[0].type == variables[1].type and rng.random() < 0.1:
                    operands[1] = self.near(rng, operands[0])
                for variable, operand in zip(variables, operands, strict=True):
                    for cell, part in enumerate(parts(operand), self.cell(variable)):
                        memory.put(cell, part)
                if function(*memory.addresses, 0):
                    with faults.listening(lambda cause: pytest.fail(f"{label}: {cause}")):  # noqa: B023
                        wanted = parts(expected(*operands))
                    cells = range(self.cell(result), self.cell(result) + len(wanted))
                    found = [memory.get(cell, memory.tags[cell]) for cell in cells]
                    assert list(map(state, found)) == list(map(state, wanted)), (label, operands)
                    done += 1
            shares[label] = done / count
        print(
            f"{self.m.name}: {sum(shares.values()) / len(shares):.0%} of the results were compiled"
        )
        return shares

    def cell(self, variable):
        return self.map.places[variable.symbol].cell

    def operand(self, rng, type):
        if type == INTEGER:
            return rng.choice(
                [rng.randint(-9, 9), rng.getrandbits(32) - 2**31 >> rng.randrange(32)]
            )
        if type.base == "COMPLEX":
            return Complex(self.operand(rng, type.part), self.operand(rng, type.part))
        kind, choice = self.m.Single if type == REAL else self.m.Double, rng.random()
        if self.m.word_bits and choice < 0.05:  # any word, normalised or not
            words = [rng.getrandbits(self.m.word_bits) for _ in range(type.size // 4)]
            return self.m.from_words(kind, words)
        length = rng.choice([1, 2, 5, kind.format.bits // 2 + 1, *[kind.format.bits] * 6])
        man = rng.choice([0, 2**length - 1, 2 ** (length - 1) + 1, *[rng.getrandbits(length)] * 17])
        spread = 4 if choice < 0.6 else 30 if choice < 0.85 else 135 if choice < 0.96 else 1100
        if choice > 0.98:  # near an end of the range, of one family or another
            edge = rng.choice([-1, 1]) * rng.choice([126, 128, 150, 252, 260, 975, 1024, 1070])
            man, spread = man * Fraction(2) ** edge, 4
        try:
            with faults.listening(lambda _: None):
                size = kind.convert(man * Fraction(2) ** (rng.randint(-spread, spread) - length))
        except fanfold.Stop:
            size = kind.convert(1)
        return -size if rng.random() < 0.35 else size

    def near(self, rng, x):
        try:
            with faults.listening(lambda _: None):
                y = (
                    x + x / 2 ** rng.randrange(1, 62)
                    if rng.random() < 0.7 and type(x) is not int
                    else x
                )
        except fanfold.Stop:
            y = x
        return -y if rng.random() < 0.5 else y


def parts(value):
    return [value.real, value.imag] if isinstance(value, Complex) else [value]


def state(value):
    if isinstance(value, Multiple):  # it is not normalised, and only its value ever counts
        return type(value), value.to_mpf()
    fields = [getattr(value, name, None) for name in ("man", "exp", "char", "negative")]
    if hasattr(value, "value"):
        fields += value.value, math.copysign(1, value.value)
    return type(value), value if isinstance(value, int) else fields


@pytest.mark.parametrize("machine", MACHINES)
def test_operations(machine):
    bench = Bench(machine)
    for type, convert in ((REAL, bench.m.single), (DOUBLE, bench.m.double)):
        for sign, function in (ARITHMETIC | RELATIONS).items():
            for other in (type, INTEGER, REAL):
                gives = LOGICAL if sign in RELATIONS else type
                bench.operation(sign, [type, other], gives, function)
                bench.operation(sign, [other, type], gives, function)
        bench.operation("-", [type], type, operator.neg)
        bench.builtin("abs", [type], type, abs)
        for other in {INTEGER, REAL, DOUBLE} - {type}:
            bench.add(f"{other} to {type}", [other], type, t.Convert, convert)
        bench.add(f"fix {type}", [type], INTEGER, t.Convert, bench.run.fix)
    shares = bench.shares_compiled()
    for sign in (*ARITHMETIC, *RELATIONS):
        assert shares[f"{sign} {REAL} {REAL}"] > 0.5, sign
        assert shares[f"{sign} {DOUBLE} {DOUBLE}"] > 0.5, sign


@pytest.mark.parametrize(
    "machine", ["ieee", *(pytest.param(e, marks=pytest.mark.slow) for e in (*QUICK[1:], *OTHERS))]
)
def test_functions(machine):
    bench = Bench(machine)
    for type in (REAL, DOUBLE):
        for name in sorted(OF_THE_MACHINE):
            bench.builtin(name, [type] * (1 + (name == "atan2")), type, getattr(bench.m, name))
        for name, count in {"aint": 1, "anint": 1, "sign": 2, "dim": 2, "mod": 2}.items():
            bench.builtin(name, [type] * count, type, getattr(bench.run, name))
        bench.builtin("nint", [type], INTEGER, bench.run.nint)
        bench.builtin("max", [type] * 3, type, max)
        bench.builtin("min", [type] * 2, type, min)
        for other in (type, INTEGER):
            bench.operation("**", [type, other], type, operator.pow)
        for n in (-3, 0, 2, 7):
            power = lambda x, n=n: t.Operation("**", [x, t.integer(n)])  # noqa: E731
            bench.add(f"**{n} {type}", [type], type, power, lambda x, n=n: x**n)
    for sign, function in (ARITHMETIC | {"**": operator.pow}).items():
        bench.operation(sign, [COMPLEX, COMPLEX], COMPLEX, function)
    bench.operation("==", [COMPLEX, COMPLEX], LOGICAL, operator.eq)
    bench.builtin("abs", [COMPLEX], REAL, abs)
    for name in ("sqrt", "exp", "log", "sin", "cos"):
        for type in (COMPLEX, DOUBLE_COMPLEX):
            bench.builtin(name, [type], type, getattr(bench.m, name))
    shares = bench.shares_compiled()
    wanted = [
        "anint",
        "sign",
        "max",
        *["sqrt", "exp", "log", "sin", "atan"] * (machine in (*QUICK[:2], "mbf")),
    ]
    assert min(shares[f"{name} {REAL}"] for name in wanted) > 0.3
    assert machine not in QUICK[:2] or shares[f"exp {COMPLEX}"] > 0.3


@pytest.mark.parametrize("machine", ["ieee", "univac1108"])
def test_integers(machine):
    bench = Bench(machine)
    run, pair = bench.run, [INTEGER] * 2
    for sign, function in (ARITHMETIC | {"/": run.quotient, "mod": run.mod}).items():
        bench.operation(sign, pair, INTEGER, lambda a, b, f=function: run.wrap(f(a, b)))
    for name in ("sign", "dim"):
        bench.builtin(name, pair, INTEGER, getattr(run, name))
    for n in (2, -1):
        power = lambda k, n=n: t.Operation("**", [t.integer(n), k])  # noqa: E731
        bench.add(f"{n}**", [INTEGER], INTEGER, power, lambda k, n=n: run.wrap(run.power(n, k)))
    assert min(bench.shares_compiled().values()) > 0.2
