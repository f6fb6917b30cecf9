"""The constants of equations 6-9, by unweighted least squares on a table like Table 1."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from fanfold import Machine, Number, Place, Printout, Settings
from fanfold.inputs import Column, TextFile, read_table

from .models import CORRELATIONS, terms

_COLUMNS = (
    Column("Tr"),
    *(Column(name, required=False, sizes=("0", "1E+6")) for name in CORRELATIONS),
)


@dataclass(frozen=True)
class Refit:
    place: Place
    points: dict[str, list[tuple[Fraction, Fraction]]]  # Tr and the value, for each function

    @classmethod
    def read(cls, file: TextFile, settings: Settings) -> "Refit":
        points: dict[str, list[tuple[Fraction, Fraction]]] = {}
        for row in read_table(file, _COLUMNS):
            if not 0 < row["Tr"] <= 1:
                raise row.place.error("the reduced temperature Tr must be above 0 and at most 1")
            # At Tr = 1, equations 6 and 7 have a pole, and 8 and 9 are zero for any constants.
            for name in CORRELATIONS if row["Tr"] < 1 else ():
                if (value := row.get(name)) is not None:
                    points.setdefault(name, []).append((row["Tr"], value))
        if not points:
            raise file.place().error(f"no row below Tr = 1 has any of {', '.join(CORRELATIONS)}")
        for name, pairs in points.items():
            if (count := len({tr for tr, _ in pairs})) < 5:
                raise file.place().error(
                    f"the 5 constants of {name} need 5 different Tr below 1, and it has {count}"
                )
        return cls(file.place(), {n: sorted(points[n]) for n in CORRELATIONS if n in points})

    def run(self, m: Machine, out: Printout) -> None:
        out.line("Correlations fitted by least squares")
        out.line()
        out.line("function  points  constants, in the order of the paper's terms")
        for name, pairs in self.points.items():
            rows = [terms(m, name, m.double(tr)) for tr, _ in pairs]
            constants = least_squares(m, rows, [m.double(value) for _, value in pairs])
            if constants is None:
                raise self.place.error(
                    f"the fit of {name} is singular at this precision; spread the values of Tr"
                )
            out.write("{name:<8}{N:I8} ", name, name=name, N=len(pairs))
            for k, constant in enumerate(constants, 1):
                out.write("{C:1PE12.4}", (name, k), C=constant)
            out.line()


def least_squares(
    m: Machine, rows: Sequence[Sequence[Number]], y: Sequence[Number]
) -> list[Number] | None:
    """The constants, or None if a column is lost in the others.

    The paper does not give its method. This is modified Gram-Schmidt with y as a last column,
    which does not square the condition number as the normal equations would.
    """

    def dot(u: Sequence[Number], v: Sequence[Number]) -> Number:
        return sum((a * b for a, b in zip(u, v, strict=True)), m.double(0))

    columns = [*map(list, zip(*rows, strict=True)), list(y)]
    sizes = [dot(column, column) for column in columns[:-1]]
    triangle = []
    for k, size in enumerate(sizes):
        q, remaining = columns[k], dot(columns[k], columns[k])
        if size + remaining == size:
            return None
        shares = [dot(q, column) / remaining for column in columns[k + 1 :]]
        for j, share in enumerate(shares, k + 1):
            columns[j] = [a - share * b for a, b in zip(columns[j], q, strict=True)]
        triangle.append(shares)
    constants: list[Number] = []
    for *shares, share_of_y in reversed(triangle):
        constants.insert(0, share_of_y - dot(shares, constants))
    return constants
