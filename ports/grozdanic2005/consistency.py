"""Our test of Table 2, not the paper's: does one heat explain all three errors of a row?

With one point, equation 11 is p = 100 |1 - calculated / measured|. It has lost its sign and been
rounded, so each model allows two short intervals of the measured heat. A row is consistent if
some heat lies in an interval of every model.
"""

from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from fanfold import Machine, Number, Printout, Settings
from fanfold.inputs import Column, TextFile, read_table

from . import substances
from .deviations import ERROR_COLUMNS, read_count, read_errors
from .models import Estimator, Substance

_COLUMNS = (
    *ERROR_COLUMNS,
    *substances.COLUMNS,
    Column("T", ("temperature",), "K", required=False, sizes=substances.KELVINS),
)
_ROUNDING = Fraction("0.005")  # of an error printed with two decimals

Interval = tuple[Number, Number]


@dataclass(frozen=True)
class SinglePoint:
    label: str
    substance: Substance
    t: Fraction
    errors: dict[str, Fraction]


@dataclass(frozen=True)
class Consistency:
    rows: list[SinglePoint]
    calorie: Fraction

    @classmethod
    def read(cls, file: TextFile, settings: Settings) -> "Consistency":
        rows = []
        for row in read_table(file, _COLUMNS):
            if read_count(row) == 1:
                substance, errors = substances.read_substance(row, settings), read_errors(row)
                if max(errors.values()) + _ROUNDING >= 100:
                    raise row.place.error("an error of 100 % or more sets no bound on the heat")
                t = substances.read_temperature(row, substance)
                rows.append(SinglePoint(substances.set_label(row), substance, t, errors))
        if not rows:
            raise file.place().error("no row has n = 1, so there is nothing to test")
        return cls(rows, substances.read_calorie(settings))

    def run(self, m: Machine, out: Printout) -> None:
        out.line("Heats that explain all three errors of a row, taken as rounded to two decimals")
        out.line()
        out.line(" from, J/mol   to, J/mol  data set")
        consistent = 0
        for i, row in enumerate(self.rows, 1):
            heats = Estimator(m, row.substance, self.calorie).heats(row.t)
            shared = _shared([_allowed(m, heats[model], p) for model, p in row.errors.items()])
            for low, high in shared:
                out.write("{LOW:F12.1}{HIGH:F12.1}", row.label or i, LOW=low, HIGH=high)
                out.line("  {label}", label=row.label)
            if not shared:
                out.line("{none:>24}  {label}", none="none", label=row.label)
            consistent += bool(shared)
        out.line()
        out.write("Consistent:{CONSISTENT:PRINT}", CONSISTENT=consistent)
        out.line("of{TESTED:PRINT}rows with one point", TESTED=len(self.rows))


def _allowed(m: Machine, calculated: Number, error: Fraction) -> list[Interval]:
    signed = map(m.double, (error, -error) if error else (error,))
    half = m.double(_ROUNDING)
    return [
        (100 * calculated / (100 + p + half), 100 * calculated / (100 + p - half))  # eq. 11
        for p in signed
    ]


def _shared(allowed: list[list[Interval]]) -> list[Interval]:
    overlaps = (
        (max(low for low, _ in choice), min(high for _, high in choice))
        for choice in product(*allowed)
    )
    return [(low, high) for low, high in overlaps if low <= high]
