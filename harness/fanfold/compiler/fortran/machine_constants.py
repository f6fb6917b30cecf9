"""R1MACH and its kin, written with Fortran 90's enquiries, so that they follow the machine."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ...runtime.fortran.dialects import Dialect
from ..problems import Problems
from .reading.source_file import Source, parse
from .resolving.nesting import Unit, units_of
from .resolving.scope import Whole

NAMES = re.compile(r"[RDI]1MACH|[SD]LAMCH|[SD]PMPAR")
_SPACING = "EPSILON(X) / RADIX(X)"  # the least relative spacing
_ROUNDS = "ROUNDS$(X)"


def with_machine_constants(
    units: list[Unit], sources: Sequence[Source], whole: Whole
) -> list[Unit]:
    """Those that the program calls and lacks; and with the dialect's `constants`, its own too."""
    code = "\n".join(card.text for source in sources for card in source.code)
    names = dict.fromkeys(NAMES.findall(code))
    own = {each.header.name: each for each in units if each.header.name in names}
    for name in names:
        if name in own and not whole.dialect.supplies_constants:
            continue
        users = (e for unit in units for e in unit.statements if name in e.origin.text.upper())
        if not (first := own[name].header if name in own else next(users, None)):
            continue
        what = "is replaced by one that gives" if name in own else "is in no file, and gives"
        whole.problems.warn(first.origin, f"{name} {what} the constants of the machine in use")
        lines = [f"      {line}" for line in _text(name, whole.dialect)]
        statements = parse(first.origin.path, lines, columns=200).statements
        for statement in statements:
            statement.origin = replace(first.origin)
        units = [each for each in units if each is not own.get(name)]
        units += units_of(statements, Problems())
    return units


def _text(name: str, dialect: Dialect) -> list[str]:
    type = "INTEGER" if name == "I1MACH" else "DOUBLE PRECISION" if name[0] == "D" else "REAL"
    lines = [f"{type} FUNCTION {name}(I)"]
    if name == "I1MACH":
        lines += ["REAL X", "DOUBLE PRECISION D", "PARAMETER (X = 1, D = 1)"]
    else:
        lines += [f"{type} X", "PARAMETER (X = 1)"]
    if name.endswith("LAMCH"):
        lines.append("CHARACTER I")
        tests = {f"I == '{c}' .OR. I == '{c.lower()}'": value for c, value in _LAPACK.items()}
    else:
        values = _integers(dialect) if name == "I1MACH" else _PORT if "1" in name else _MINPACK
        tests = {f"I == {n}": value for n, value in enumerate(values, 1)}
    for test, value in tests.items():
        lines += [f"IF ({test}) THEN", f"{name} = {value}", "RETURN", "END IF"]
    last = f"{name} = 0" if name.endswith("LAMCH") else f"STOP '{name} has no such constant'"
    return [*lines, last, "END"]


_PORT = ("TINY(X)", "HUGE(X)", _SPACING, "EPSILON(X)", "LOG10(X * RADIX(X))")
_MINPACK = ("EPSILON(X)", "TINY(X)", "HUGE(X)")
_LAPACK = {
    "E": f"EPSILON(X) / (1 + {_ROUNDS})",
    "S": "MAX(TINY(X), 1 / HUGE(X) * (1 + EPSILON(X)))",
    "B": "RADIX(X)",
    "P": f"EPSILON(X) / (1 + {_ROUNDS}) * RADIX(X)",
    "N": "DIGITS(X)",
    "R": _ROUNDS,
    "M": "MINEXPONENT(X)",
    "U": "TINY(X)",
    "L": "MAXEXPONENT(X)",
    "O": "HUGE(X)",
}


def _integers(dialect: Dialect) -> list[str]:
    """The standard units; the word; and the models of an integer, a single and a double."""
    units = [5, 6, 7, 0 if dialect.name == "gfortran" else 6]
    word = [dialect.word_bits, dialect.characters, 2, dialect.word_bits - 1]
    reals = [f"{what}({x})" for x in "XD" for what in ("DIGITS", "MINEXPONENT", "MAXEXPONENT")]
    return [*map(str, units + word), "HUGE(I)", "RADIX(X)", *reals]
