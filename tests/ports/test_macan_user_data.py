"""macan1960-vle on made-up mixtures, against NumPy and SciPy, and on input that it must refuse."""

import json

import numpy as np
import pytest
from numpy.polynomial import Polynomial
from scipy.integrate import trapezoid
from scipy.optimize import brentq
from scipy.special import eval_legendre

import fanfold

PROGRAM = "macan1960-vle"
ANTOINE = np.array([[7.11, 1210.5, 229.7], [7.52, 1505.3, 221.4]])
SETTINGS = {f"antoine{n}": ",".join(map(str, row)) for n, row in enumerate(ANTOINE, 1)}
SPREAD = np.linspace(0.04, 0.96, 13)


def vapor_pressures(t):
    return np.array([10 ** (a - b / (c + t)) for a, b, c in ANTOINE])


def mixture(xs, pressure=760, noise=0.0):
    """Bubble points of a liquid whose excess function is x (1 - x) (0.35 + 0.08 (2x - 1))."""
    rng, rows = np.random.default_rng(1960), []
    q = Polynomial([0, 1, -1]) * Polynomial([0.27, 0.16])
    for x in xs:
        activities = np.array([x, 1 - x]) * 10 ** (q(x) + np.array([1 - x, -x]) * q.deriv()(x))
        t = brentq(lambda t, a=activities: a @ vapor_pressures(t) - pressure, -150, 900)
        y = activities[0] * vapor_pressures(t)[0] / pressure
        rows.append((x, y, t + noise * rng.normal()))
    return np.array(rows)


def redlich_kister(x):
    """The derivatives of the terms of equation 10, which the port has only as equation 12."""
    terms = [Polynomial([0, 1, -1]) * Polynomial([-1, 2]) ** k for k in range(4)]
    return np.column_stack([term.deriv()(x) for term in terms])


def legendre(x):
    return np.column_stack([eval_legendre(n, 1 - 2 * x) for n in range(5)])


def expected(rows, pressure=760):
    x, y, t = rows.T
    gamma1, gamma2 = np.array([y / x, (1 - y) / (1 - x)]) * pressure / vapor_pressures(t)
    logs = np.log10(gamma1 / gamma2)
    fit = np.linalg.lstsq(redlich_kister(x), logs, rcond=None)[0]
    first, last = redlich_kister(np.array([0, 1])) @ fit
    nodes, heights = np.r_[0, x, 1], np.r_[first, logs, last]
    series = trapezoid(legendre(nodes).T * heights, nodes) * [1, 3, 5, 7, 9]
    figures = dict(zip("BCDEabcde", [*fit, *series], strict=True))
    columns = {"GAMMA1": gamma1, "GAMMA2": gamma2, "LOG": logs, "CALC": legendre(x) @ series}
    for name, column in columns.items():
        figures |= {f"{name}[{k}]": value for k, value in enumerate(column, 1)}
    return figures


def computed(run, names):
    return {name: float(run.figures[name].value) for name in names}


@pytest.fixture
def table(tmp_path):
    def write(rows):
        lines = ["x,y,t", *(",".join(map(str, row)) for row in rows)]
        (tmp_path / "vle.csv").write_text("\n".join(lines))
        return tmp_path / "vle.csv"

    return write


@pytest.fixture
def run(table):
    def go(rows, machine="period", plots=False, **changes):
        settings = SETTINGS | {"pressure": 760} | changes
        settings = {name: str(value) for name, value in settings.items() if value is not None}
        return fanfold.run(PROGRAM, table(rows), machine=machine, settings=settings, plots=plots)

    return go


@pytest.mark.parametrize("machine", ["float64", "mp:50"])
def test_agrees_with_numpy_and_scipy(run, machine):
    rows = mixture(np.sort(np.random.default_rng(7).uniform(0.01, 0.99, 37)), noise=0.8)
    want = expected(rows)
    assert computed(run(rows, machine), want) == pytest.approx(want, rel=0, abs=1e-12)


def test_finds_the_model_that_made_the_data(run):
    result = run(mixture(np.linspace(0.01, 0.99, 99)), "float64")
    want = {"B": 0.35, "C": 0.08, "D": 0, "E": 0}
    assert computed(result, want) == pytest.approx(want, rel=0, abs=1e-10)
    assert "the data are consistent" in result.text


@pytest.mark.parametrize(("points", "pressure"), [(600, 760), (25, 3800), (300, 7600), (13, 50)])
def test_the_period_machine_takes_many_points_and_other_pressures(run, points, pressure):
    rows = mixture(np.linspace(0.04, 0.96, points), pressure, noise=0.3)
    want, result = expected(rows, pressure), run(rows, pressure=pressure)
    assert result.notices == []
    assert computed(result, want) == pytest.approx(want, rel=1e-3, abs=5e-4)


@pytest.mark.parametrize("pressure", [0.001, 0.05, 2, 760, 30_000, 100_000])
@pytest.mark.parametrize("span", [(0.05, 0.95), (1e-6, 0.9), (0.1, 0.9995), (0.3, 0.5)])
def test_the_period_machine_is_right_or_names_another(run, pressure, span):
    rows = mixture(np.linspace(*span, 12), pressure, noise=0.2)
    want = expected(rows, pressure)
    try:
        result = run(rows, pressure=pressure)
        messages = " ".join(map(str, result.notices))
    except fanfold.InputError as refusal:
        messages = str(refusal)
    if "--machine" in messages:
        result = run(rows, "float64", pressure=pressure)
        assert "--machine" not in " ".join(map(str, result.notices))
    assert computed(result, want) == pytest.approx(want, rel=2e-3, abs=2e-3)


def test_an_overflow_names_the_row(run):
    with pytest.raises(fanfold.InputError, match=r"line 2: .*overflow.*--machine float64"):
        run(mixture(SPREAD, 50_000), pressure=50_000)


@pytest.mark.parametrize("machine", ["period", "float64"])
def test_the_order_of_the_rows_does_not_matter(run, machine):
    rows = mixture([*SPREAD, *SPREAD[3:6]], noise=0.5)  # three compositions were measured twice
    shuffled = np.random.default_rng(3).permutation(rows)
    assert run(shuffled, machine).to_json() == run(rows, machine).to_json()


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ((0, 0, 100), "x is 0: a pure component"),
        ((1, 1, 56), "x is 1: a pure component"),
        ((0.5, 0, 70), "y is 0: a pure component"),
        ((0.5, 1, 70), "y is 1: a pure component"),
        ((45, 0.5, 70), "x is 45, and a mole fraction lies between 0 and 1"),
        ((0.5, -0.1, 70), "y is -0.1, and a mole fraction"),
        ((0.5, 0.6, -300), "the temperature is not above absolute zero"),
        ((0.5, 0.6, -225), "antoine1 gives a vapor pressure outside"),
        ((0.5, 0.6, -229.7), r"C \+ t is not above zero with antoine1"),
    ],
)
def test_a_row_that_is_not_physical_is_named(run, row, cause):
    with pytest.raises(fanfold.InputError, match=f"vle.csv, line 4: {cause}"):
        run([*mixture(SPREAD[:2]), row, *mixture(SPREAD[2:])])


def test_too_few_points(run):
    with pytest.raises(fanfold.InputError, match=r"vle\.csv: too few points.*there are 3"):
        run(mixture([0.2, 0.2, 0.5, 0.5, 0.8], noise=0.1))


@pytest.mark.parametrize("machine", ["period", "float32", "float64", "mp:50"])
def test_a_singular_fit(run, machine):
    """The quartic with these roots has no net area, so it is a sum of the four terms."""
    rows = mixture([0.05, 0.25, 0.5, 0.875])
    with pytest.raises(fanfold.InputError, match=r"vle\.csv: the fit is singular"):
        run(rows, machine)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"pressure": None}, "add --set pressure="),
        ({"antoine1": None}, "add --set antoine1="),
        ({"antoine2": None}, "add --set antoine2="),
        ({"pressure": 0}, "pressure=0: the pressure must be above zero"),
        ({"antoine2": "7,1200"}, "antoine2=7,1200: give 3 numbers"),
        ({"antoine1": "7,-1200,230"}, "B must be above zero"),
    ],
)
def test_a_missing_or_wrong_setting_is_named(run, change, cause):
    with pytest.raises(fanfold.InputError, match=cause):
        run(mixture(SPREAD), **change)


@pytest.mark.parametrize("pressure", [101.325, 101_325])
def test_a_pressure_in_another_unit_is_questioned(run, pressure):
    (notice,) = run(mixture(SPREAD), "float64", pressure=pressure).notices
    assert "line 2: the activities are implausible" in notice.cause


def test_a_gap_in_the_data_is_pointed_out(run):
    (notice,) = run(mixture([0.1, 0.2, 0.3, 0.4, 0.9, 0.95]), "float64").notices
    assert "no point lies between x = 0.4 and 0.9" in notice.cause


def test_the_plot_has_both_series_and_the_points(run):
    rows = mixture(SPREAD, noise=0.5)
    want = expected(rows)
    (plot,) = run(rows, "float64", plots=True).printout.plots
    drawn = {each.label: np.array([each.x, each.y], dtype=float) for each in plot.series}
    curves = {
        "Legendre": lambda x: legendre(x) @ [want[name] for name in "abcde"],
        "Redlich-Kister": lambda x: redlich_kister(x) @ [want[name] for name in "BCDE"],
        "measured": lambda x: [want[f"LOG[{k + 1}]"] for k in range(len(x))],
    }
    for label, curve in curves.items():
        x, y = drawn[label]
        assert y == pytest.approx(curve(x), rel=0, abs=1e-12)


def test_the_command(cli, table):
    rows = mixture(SPREAD, noise=0.5)
    options = [f"--set={name}={value}" for name, value in SETTINGS.items()]
    done = cli("run", PROGRAM, table(rows), "--set", "pressure=760", *options, "--json")
    assert done.returncode == 0
    figures = {each["name"]: each["computed"] for each in json.loads(done.stdout)["figures"]}
    assert float(figures["a"]) == pytest.approx(expected(rows)["a"], rel=0, abs=1e-4)
