"""The user's job: the three estimates at each temperature, and their errors where measured."""

from dataclasses import dataclass
from fractions import Fraction

from fanfold import Machine, Number, Place, Plot, Printout, Series, Settings
from fanfold.inputs import Column, TextFile, read_table, shown

from . import substances
from .deviations import DataSet, mean_error, print_errors
from .models import MODELS, Estimator, Substance

_COLUMNS = (
    Column("T", ("temperature", "temp"), "K", sizes=substances.KELVINS),
    Column(
        "heat",
        ("dHv", "ΔHv", "Hvap", "heat of vaporization"),
        "J/mol",
        required=False,
        sizes=("1", "1E+7"),
    ),
    substances.REFERENCE,
    *substances.COLUMNS,
)
_MOST_PANELS = 12
_CURVE_STEPS = 60
_HEAT_AXIS = "Heat of vaporization, J/mol"


@dataclass(frozen=True)
class Point:
    place: Place
    substance: Substance
    data_set: str
    t: Fraction  # K
    measured: Fraction | None  # J/mol

    @property
    def tr(self) -> Fraction:
        """Exact, so that every machine agrees on what is out of range."""
        return self.t / self.substance.tc


Results = list[tuple[Point, dict[str, Number]]]


@dataclass(frozen=True)
class Estimates:
    points: list[Point]
    calorie: Fraction

    @classmethod
    def read(cls, file: TextFile, settings: Settings) -> "Estimates":
        points = []
        for row in read_table(file, _COLUMNS):
            substance, measured = substances.read_substance(row, settings), row.get("heat")
            t = substances.read_temperature(row, substance)
            if measured is not None and measured <= 0:
                raise row.place.error("the measured heat must be above zero")
            points.append(Point(row.place, substance, substances.set_label(row), t, measured))
        return cls(points, substances.read_calorie(settings))

    def run(self, m: Machine, out: Printout) -> None:
        out.line("Heat of vaporization by corresponding states")
        out.line()
        estimators = self._print_substances(m, out)
        results = [(each, estimators[each.substance].heats(each.t)) for each in self.points]
        out.line()
        _print_heats(m, results, out)
        _warn(results, out)
        if sets := _data_sets(m, results):
            out.line()
            print_errors(m, sets, out)
        if out.plotting and len(estimators) > _MOST_PANELS:
            series = _points(m, results, [point.tr for point in self.points])
            out.plot(Plot("All substances", "Reduced temperature", _HEAT_AXIS, series))
        elif out.plotting:
            for substance, estimator in estimators.items():
                out.plot(_curves(m, estimator, [r for r in results if r[0].substance == substance]))

    def _print_substances(self, m: Machine, out: Printout) -> dict[Substance, Estimator]:
        out.line("                                    omega for")
        out.line("     Tb, K     Tc, K   pc, bar  PLCHPCK   P, SMK  substance")
        estimators: dict[Substance, Estimator] = {}
        for point in self.points:
            if (substance := point.substance) in estimators:
                continue
            each = estimators[substance] = Estimator(m, substance, self.calorie)
            for omega in (each.omega_cal, each.omega):
                substances.warn_of_unusual(m, omega, point.place, out)
            at = substance.name or len(estimators)
            substances.write_constants(m, substance, at, out)
            out.write("{OMEGACAL:F9.3}{OMEGA:F9.3}", at, OMEGACAL=each.omega_cal, OMEGA=each.omega)
            out.line("  {name}", name=substance.name)
        return estimators


def _print_heats(m: Machine, results: Results, out: Printout) -> None:
    out.line("                               heat, J/mol")
    out.line("      T, K        Tr    PLCHPCK           P         SMK   substance")
    for i, (point, heats) in enumerate(results, 1):
        out.write("{T:F10.2}{TR:F10.4}", i, T=m.double(point.t), TR=m.double(point.tr))
        for model, heat in heats.items():
            mark = " " if point.tr in MODELS[model] else "*"
            out.write("{HEAT:F11.1}{mark}", (i, model), HEAT=heat, mark=mark)
        out.line("  {name}", name=point.substance.name)
    if any(point.tr not in span for point, _ in results for span in MODELS.values()):
        out.line("* outside the model's range")


def _warn(results: Results, out: Printout) -> None:
    """One warning for each model and cause, however long the file."""
    for model, span in MODELS.items():
        outside = [point for point, _ in results if point.tr not in span]
        unphysical = [point for point, heats in results if heats[model] <= 0]
        causes = {span.wording: outside, "gives a heat that is not above zero": unphysical}
        for cause, points in causes.items():
            if points:
                place, tr = points[0].place, shown(round(points[0].tr, 4))
                others = f" (the first of {len(points):,} such rows)" if len(points) > 1 else ""
                out.warn(f"{place}: {model} {cause}; here Tr = {tr}{others}")


def _data_sets(m: Machine, results: Results) -> list[DataSet]:
    groups: dict[str, list[tuple[Number, dict[str, Number]]]] = {}
    for point, heats in results:
        if point.measured is not None:
            groups.setdefault(point.data_set, []).append((m.double(point.measured), heats))
    return [
        DataSet(
            label,
            len(rows),
            {model: mean_error(m, [(h, heats[model]) for h, heats in rows]) for model in MODELS},
        )
        for label, rows in groups.items()
    ]


def _curves(m: Machine, estimator: Estimator, results: Results) -> Plot:
    """One substance: a line over each model's range, and a mark at each temperature asked for."""
    substance, series = results[0][0].substance, []
    for model, span in MODELS.items():
        step = (span.high - span.low) / _CURVE_STEPS
        t = [(span.low + i * step) * substance.tc for i in range(_CURVE_STEPS + 1)]
        heats = [estimator.heat(model, each) for each in t]
        series.append(Series(f"{model}, its range", list(map(m.double, t)), heats, group=model))
    series += _points(m, results, [point.t for point, _ in results])
    return Plot(
        ": ".join(filter(None, ("Heat of vaporization", substance.name))),
        "Temperature, K",
        _HEAT_AXIS,
        series,
    )


def _points(m: Machine, results: Results, abscissas: list[Fraction]) -> list[Series]:
    x = list(map(m.double, abscissas))
    series = [
        Series(model, x, [heats[model] for _, heats in results], "points") for model in MODELS
    ]
    measured = {i: m.double(p.measured) for i, (p, _) in enumerate(results) if p.measured}
    if measured:
        series.append(Series("measured", [x[i] for i in measured], [*measured.values()], "points"))
    return series
