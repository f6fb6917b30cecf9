"""Both programs against NumPy and SciPy on made-up series, and their regressions against NIST."""

import re
from fractions import Fraction

import numpy as np
import pytest
from scipy import linalg, stats

import fanfold
from fanfold.ports.vasta1968.density_regression import three_variable_regression
from fanfold.ports.vasta1968.fishtine import fishtine_dz
from fanfold.ports.vasta1968.student import TTEST
from fanfold.ports.vasta1968.volk import volk_regression

MACHINES = ("float64", "mp:50")
PRESSURES = np.array([5, 10, 20, 30, 50, 100, 200, 400, 760])
ANTOINE = {
    3: (6.91, 1105.2, 231.4),
    5: (6.98, 1311.7, 219.3),
    6: (7.04, 1420.9, 211.8),
    9: (7.11, 1702.3, 195.2),
    13: (7.23, 2011.6, 171.5),
}


def csv_of(tmp_path, header, rows):
    path = tmp_path / "series.csv"
    path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]))
    return path


def assert_figures(run, expected):
    """Nine digits: normal equations in float64 lose about five of the sixteen."""
    computed = {name: float(run.figures[name].value) for name in expected}
    assert computed == pytest.approx(expected, rel=1e-9, abs=0)


def least_squares(y, *columns):
    design = np.column_stack([np.ones_like(y), *columns])
    constants, residual, _, _ = linalg.lstsq(design, y)
    return design, constants, residual


def heat_fit(power):
    n, a, b, c = np.repeat([(n, *abc) for n, abc in ANTOINE.items()], 9, axis=0).T
    ln_p = np.log(np.tile(PRESSURES, len(ANTOINE)))
    t = b / (a - 0.43429 * ln_p) - c
    kelvin, boiling = t + 273.16, b / (a - 0.43429 * np.log(760)) - c + 273.16
    dz = 1 - 0.01 * np.digitize(kelvin / boiling, [0.79, 0.87, 0.92, 0.96, 0.99])
    heat = 1.987 * kelvin * dz * (2.303 * kelvin * b / (t + c) ** 2 - 1)
    return heat, *least_squares(heat, n**power * ln_p, n**power)


def density_rows():
    """Fifteen points to a compound, which is more than the listing's arrays hold."""
    noise = np.random.default_rng(1968)
    return [
        (n, 14 * n + 20, *abc, t, round(0.9 - 0.3 / n - 0.0009 * t + noise.normal(0, 0.002), 4))
        for n, abc in ANTOINE.items()
        for t in range(0, 150, 10)
    ]


def density_fit(power):
    n, w, a, b, c, t, density = np.array(density_rows()).T
    ln_p, y = 2.30259 * (a - b / (t + c)), np.log((t + 273.16) * density / w)
    return y, *least_squares(y, ln_p, n**power * ln_p, n**power)


@pytest.fixture
def heat_file(tmp_path):
    return csv_of(tmp_path, "carbons,A,B,C", [(n, *abc) for n, abc in ANTOINE.items()])


@pytest.fixture
def density_file(tmp_path):
    return csv_of(tmp_path, "carbons,weight,A,B,C,temperature,density", density_rows())


@pytest.mark.parametrize("machine", MACHINES)
def test_heat_agrees_with_scipy(heat_file, machine):
    heat, design, (a, b, c), residual = heat_fit(0.6)
    fitted, variance = design @ (a, b, c), residual / (len(heat) - 3)
    _, s2b1, s2b2 = variance * np.diag(linalg.inv(design.T @ design))
    percent = 100 * abs(fitted / heat - 1)
    expected = {"A": a, "B": b, "C": c, "S2YES": variance, "S2B1": s2b1, "S2B2": s2b2}
    expected |= {"R": np.corrcoef(fitted, heat)[0, 1], "AVERR": percent.mean()}
    expected |= {"BIG": percent.max(), "B2HI": c + 2.021 * s2b2**0.5}
    cells = [f"[{n}/{p}]" for n in ANTOINE for p in PRESSURES]
    expected |= {f"XILV{cell}": value for cell, value in zip(cells, heat, strict=True)}
    expected |= {f"CXILV{cell}": value for cell, value in zip(cells, fitted, strict=True)}
    run = fanfold.run("vasta1968-heat", heat_file, machine=machine, settings={"power": "0.6"})
    assert_figures(run, expected)


@pytest.mark.parametrize("machine", MACHINES)
def test_density_agrees_with_scipy(density_file, machine):
    y, design, constants, residual = density_fit(0.6)
    ratio = np.exp(design @ constants - y)
    percent, regression = 100 * abs(ratio - 1), y.var() * len(y) - residual
    expected = dict(zip("ABCD", constants, strict=True))
    expected |= {"SPC2": regression, "S2YES": residual / (len(y) - 3)}
    expected |= {"R": np.corrcoef(design @ constants, y)[0, 1], "F": (regression / residual) ** 0.5}
    expected |= {"AVERR": percent.mean(), "BIG": percent.max(), "AWOW": 100 * np.mean(percent < 5)}
    expected |= {f"DXP[{i + 1}]": row[-1] * ratio[i] for i, row in enumerate(density_rows())}
    run = fanfold.run("vasta1968-density", density_file, machine=machine, settings={"power": "0.6"})
    assert_figures(run, expected)


@pytest.mark.parametrize(("program", "fit"), [("heat", heat_fit), ("density", density_fit)])
def test_scan_finds_the_power_that_scipy_finds(request, program, fit):
    powers = np.arange(1, 31) / 20
    best = powers[np.argmin([fit(power)[-1] for power in powers])]
    assert powers[0] < best < powers[-1]
    file, settings = request.getfixturevalue(f"{program}_file"), {"scan": "0.05,1.5,0.05"}
    run = fanfold.run(f"vasta1968-{program}", file, machine="float64", settings=settings)
    assert_figures(run, {"OPTIMUM": best})
    assert not run.notices


def test_t_table_is_the_two_sided_95_percent_point():
    points = stats.t.ppf(0.975, [*range(1, 31), 40, 60, 120, np.inf])
    assert [Fraction(f"{point:.3f}") for point in points] == TTEST


@pytest.mark.parametrize(
    ("edge", "below", "from_there"),
    [
        ("0.74", "1", "1"),
        ("0.79", "1", "0.99"),
        ("0.87", "0.99", "0.98"),
        ("0.92", "0.98", "0.97"),
        ("0.96", "0.97", "0.96"),
        ("0.99", "0.96", "0.95"),
    ],
)
def test_fishtine_steps_where_the_listing_does(edge, below, from_there):
    m = fanfold.machine("s360")
    assert fishtine_dz(m, m.single(edge)) == m.single(from_there)
    assert fishtine_dz(m, m.single(edge) - m.single("1e-6")) == m.single(below)


def nist_problem(path, kept):
    """A certified problem cut down to its first `kept` variables.

    With the other certified terms taken from y, the constants that remain still solve the normal
    equations, and the residual is the same.
    """
    head, table = re.split(r"^Data: +y.*$", path.read_text(), flags=re.MULTILINE)
    constants = [Fraction(text) for text in re.findall(r"^ +B\d +(\S+)", head, re.MULTILINE)]
    residual = Fraction(re.search(r"^Residual +\d+ +(\S+)", head, re.MULTILINE)[1])
    rows = []
    for y, *x in (map(Fraction, line.split()) for line in table.strip().splitlines()):
        x = x if len(x) > 1 else [x[0] ** k for k in range(1, len(constants))]
        rest = sum(b * each for b, each in zip(constants[kept + 1 :], x[kept:], strict=True))
        rows.append([y - rest, *x[:kept]])
    return list(zip(*rows, strict=True)), constants[: kept + 1], residual


@pytest.mark.parametrize("name", ["Longley", *(f"Wampler{k}" for k in range(1, 6))])
@pytest.mark.parametrize(("machine", "tolerance"), [("float64", 1e-6), ("mp:50", 1e-12)])
@pytest.mark.parametrize(
    ("regression", "names"),
    [(volk_regression, ("aa", "b1", "b2")), (three_variable_regression, ("a", "b1", "b2", "b3"))],
)
@pytest.mark.filterwarnings("ignore:square root|division by zero")  # F, where the fit is perfect
def test_regressions_meet_nist(reference, name, machine, tolerance, regression, names):
    columns, constants, residual = nist_problem(reference / "nist" / f"{name}.dat", len(names) - 1)
    m = fanfold.machine(machine)
    fit = regression(m, *([m.single(value) for value in column] for column in columns))
    computed = [float(getattr(fit, each)) for each in names]
    assert computed == pytest.approx([float(each) for each in constants], rel=tolerance, abs=0)
    scale = float(residual) or float(fit.spc2)
    assert abs(float(fit.s2yes2) - float(residual)) <= tolerance * scale
