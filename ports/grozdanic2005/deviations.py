"""Equation 11: the mean error of each set of measurements, and the overall error."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from fanfold import Machine, Number, Printout, Settings
from fanfold.inputs import Column, Row, TextFile, read_table

from . import substances
from .models import MODELS

ERROR_COLUMNS = (
    substances.REFERENCE,
    Column("n", sizes=("0", "1E+7")),
    *(Column(name, unit="%", sizes=("0", "1E+6")) for name in MODELS),
)


@dataclass(frozen=True)
class DataSet:
    label: str
    n: int
    errors: dict[str, Number]  # percent, by model


def mean_error(m: Machine, pairs: Sequence[tuple[Number, Number]]) -> Number:
    """In percent, from pairs of measured and calculated heats."""
    total = sum((abs((exp - cal) / exp) for exp, cal in pairs), m.double(0))  # eq. 11
    return m.double(100) / len(pairs) * total  # eq. 11


def print_errors(m: Machine, sets: Sequence[DataSet], out: Printout) -> None:
    out.line("            mean absolute error, %")
    out.line("  points   PLCHPCK         P       SMK  data set")
    for i, each in enumerate(sets, 1):
        out.write("{N:I8}", each.label or i, N=each.n)
        for model, error in each.errors.items():
            out.write("{PAV:F10.2}", (each.label or i, model), PAV=error)
        out.line("  {label}", label=each.label)
    points = sum(each.n for each in sets)  # eq. 11
    out.write("{POINTS:I8}", POINTS=points)
    for model in MODELS:
        total = sum((each.n * each.errors[model] for each in sets), m.double(0))  # eq. 11
        out.write("{OVERALL:F10.2}", model, OVERALL=total / points)  # eq. 11
    out.line("  overall")


def read_count(row: Row) -> int:
    if row["n"] < 1 or row["n"].denominator != 1:
        raise row.place.error("n, the number of points, must be a whole number above zero")
    return int(row["n"])


def read_errors(row: Row) -> dict[str, Fraction]:
    for model in MODELS:
        if row[model] < 0:
            raise row.place.error(f"the error of {model} is negative; give its absolute value")
    return {model: row[model] for model in MODELS}


@dataclass(frozen=True)
class OverallErrors:
    """The job whose input is each set's errors, as when the heats themselves are unknown."""

    sets: list[tuple[str, int, dict[str, Fraction]]]

    @classmethod
    def read(cls, file: TextFile, settings: Settings) -> "OverallErrors":
        rows = read_table(file, (substances.NAME, *ERROR_COLUMNS))
        return cls([(substances.set_label(r), read_count(r), read_errors(r)) for r in rows])

    def run(self, m: Machine, out: Printout) -> None:
        out.line("Overall errors, from the given errors of each data set")
        out.line()
        sets = [
            DataSet(label, n, {model: m.double(error) for model, error in errors.items()})
            for label, n, errors in self.sets
        ]
        print_errors(m, sets, out)
