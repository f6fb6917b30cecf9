import math

import numpy as np
import pytest
from scipy import optimize, stats

import fanfold

NAME = "penski1992-antoine"

# An invented liquid: an Antoine curve with a repeating error of up to one percent.
T = np.linspace(10, 150, 15)
P = np.array([float(f"{10 ** (7.2 - 1500 / (t + 215)) * (1 + math.sin(t) / 100):.4g}") for t in T])


def write(path, rows, header="temperature,pressure"):
    path.write_text("\n".join([header, *(f"{t},{p}" for t, p in rows)]))
    return path


def figures(*arguments, **options):
    run = fanfold.run(NAME, *arguments, **options)
    return {name: float(figure.value) for name, figure in run.figures.items()}


def test_the_printed_run_is_reproduced():
    (outcome,) = fanfold.verify(NAME, machines=["period"]).outcomes
    exact = {each.name for each in outcome.comparisons if each.verdict == "exact"}
    assert {*(f"S[{i}]" for i in range(1, 56)), "SMIN", "A", "B", "C", "F"} <= exact


@pytest.mark.parametrize("machine", ["period", "float64", "s360", "mp:50"])
def test_golden_section_and_simpson(machine):
    found = figures(machine=machine, settings={"search": "golden", "integral": "simpson"})
    assert (f"{found['C']:.3f}", f"{found['F']:.5f}") == ("223.081", "2.75054")


@pytest.mark.parametrize(("n", "level"), [(5, "99"), (6, "50"), (15, "95"), (15, "99.9")])
def test_simpson_finds_the_true_quantile(tmp_path, n, level):
    file = write(tmp_path / "data.csv", zip(T[:n], P[:n], strict=True))
    settings = {"integral": "simpson", "confidence": level, "c": "215"}
    truth = stats.f.ppf(float(level) / 100, 3, n - 3)
    assert figures(file, settings=settings)["F"] == pytest.approx(truth, rel=1e-6)


@pytest.mark.parametrize("machine", ["float64", "mp:50"])
def test_new_data_agrees_with_scipy(tmp_path, machine):
    file = write(tmp_path / "data.csv", zip(T, P, strict=True))
    settings = {"formula": "C6H6", "tables": "25,25,1", "search": "golden"}
    found = figures(file, machine=machine, settings=settings)
    (_, _, c), _ = optimize.curve_fit(
        lambda t, a, b, c: a - b / (t + c), T, np.log10(P), (7, 1500, 215), xtol=1e-14, ftol=1e-14
    )
    assert found["C"] == pytest.approx(c, abs=2e-3)
    line = stats.linregress(-1 / (T + found["C"]), np.log10(P))
    a, b, c = line.intercept, line.slope, found["C"]
    p25 = 10 ** (a - b / (25 + c))
    expected = {
        "A": a,
        "B": b,
        "STDEVB": line.stderr,
        "CORCO": line.rvalue,
        "BP": b / (a - 2.88081) - c,
        "C2[1/1]": p25,
        "VOL[1/1]": p25 / 760 * 6 * (12.011 + 1.0079) / (0.082053 * 298.15) * 1e6,
        "HEAT[1/1]": 1.9872 * math.log(10) * b * (298.15 / (25 + c)) ** 2,
    }
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-7)
    assert found["F"] == pytest.approx(stats.f.ppf(0.95, 3, 12), abs=0.004)  # two rectangles


def test_order_and_units_do_not_change_the_fit(tmp_path):
    clean = write(tmp_path / "a.csv", zip(T, P, strict=True))
    rows = [(f"{t + 273.15:.2f}", p) for t, p in zip(T[::-1], P[::-1], strict=True)]
    assert figures(write(tmp_path / "b.csv", rows, "T (K),P/mmHg")) == figures(clean)


def test_the_plots_follow_the_curve():
    master, *narrow = fanfold.run(NAME, plots=True).printout.plots
    assert len(narrow) == 5  # the report's Figures 2 to 6
    curve, measured = master.series
    assert (len(curve.x), len(measured.x)) == (23, 66)
    for x, y in zip(curve.x, curve.y, strict=True):
        assert math.log10(y) == pytest.approx(8.0005804 + 2146.40052 * float(x), abs=1e-6)
    assert float(narrow[0].series[0].y[-1]) == pytest.approx(0.1, rel=1e-5)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([(1, 1), (2, 0)], "line 3: the pressure must be above zero"),
        ([(-300, 1)], "line 2: the temperature is not above absolute zero"),
        ([(1, 1), (2, 2), (3, 3), (4, 4)], "4 points are too few"),
        ([(1, p) for p in range(1, 7)], "3 different temperatures"),
        ([(t, 1) for t in range(6)], "all the pressures are equal"),
    ],
)
def test_data_that_cannot_be_fitted(tmp_path, rows, message):
    with pytest.raises(fanfold.InputError, match=message):
        fanfold.run(NAME, write(tmp_path / "data.csv", rows))
