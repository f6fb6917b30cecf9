"""What a user meets: files in other shapes, plots, and input that must be refused."""

import numpy as np
import pytest

import fanfold

HEAT, DENSITY = "vasta1968-heat", "vasta1968-density"
HEATS = ["carbons,A,B,C", "3,6.91,1105.2,231.4", "5,6.98,1311.7,219.3", "9,7.11,1702.3,195.2"]
LIGHT, HEAVY = "3,62,6.91,1105.2,231.4", "9,146,7.11,1702.3,195.2"
DENSITIES = [
    "carbons,weight,A,B,C,temperature,density",
    f"{LIGHT},0,0.801",
    f"{LIGHT},30,0.772",
    f"{LIGHT},60,0.738",
    f"{HEAVY},20,0.851",
    f"{HEAVY},50,0.829",
    f"{HEAVY},90,0.791",
]


@pytest.fixture
def run(tmp_path):
    def run(program, lines, machine="period", plots=False, **settings):
        path = tmp_path / "data.txt"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return fanfold.run(program, path, machine=machine, settings=settings, plots=plots)

    return run


@pytest.fixture
def deck(bundled):
    return bundled.case(f"{DENSITY}/benzenes").input.read_text().splitlines()


@pytest.mark.parametrize(("program", "lines"), [(HEAT, HEATS), (DENSITY, DENSITIES)])
def test_the_order_of_rows_changes_no_digit(run, program, lines):
    assert run(program, [lines[0], *lines[:0:-1]]).text == run(program, lines).text


def test_densities_may_come_in_other_units(run):
    rows = (line.rsplit(",", 2) for line in DENSITIES[1:])
    lines = [f"{start},{int(t) + 273}.15,{density[2:]}" for start, t, density in rows]
    header = "N,molar mass,A,B,C,T (K),density (kg/m3)"
    assert run(DENSITY, [header, *lines]).text == run(DENSITY, DENSITIES).text


def test_a_deck_makes_a_pass_for_each_power_with_errors_on_request(run, deck):
    figures = run(DENSITY, [*deck[:-2], "0.5", "1.0", "0.75", "2.0"]).figures
    assert [figures[name].text.strip() for name in ("PW", "PW#2")] == ["0.5000000", "0.7500000"]
    assert "AVERR" in figures
    assert "AVERR#2" not in figures


def test_a_density_run_plots_its_fit_and_the_variance(run):
    fit, variance = run(DENSITY, DENSITIES, "float64", plots=True).printout.plots
    assert [float(y) for y in fit.series[0].y] == pytest.approx([0.801, 0.772, 0.738], abs=1e-12)
    curve = [float(y) for y in fit.series[1].y]
    assert curve[::12] == pytest.approx([0.801, 0.772, 0.738], abs=0.005)
    assert max(abs(np.diff(curve, 2))) < 1e-4  # no kink
    assert len(variance.series[0].y) == 20


def test_the_variance_plot_marks_the_optimum(run):
    result = run(HEAT, HEATS, "float64", scan="0.1,1.5,0.1")
    curve, mark = result.printout.plots[0].series
    assert (mark.x, mark.y) == ([result.figures["OPTIMUM"].value], [min(curve.y)])


def test_a_negative_sum_of_errors_stops_the_original():
    result = fanfold.run(f"{DENSITY}/formates")
    assert "CDDD 480+1" in str(result.stop)
    assert result.ok


@pytest.mark.parametrize("machine", ["period", "float64"])
def test_a_missing_confidence_range_is_explained(machine):
    notices = fanfold.run(f"{DENSITY}/formates", machine=machine).notices
    assert any("the fit stands" in notice.cause for notice in notices)


@pytest.mark.parametrize(
    ("machine", "warning"), [("s360", "round-off"), ("float64", "an end of the scan")]
)
def test_a_scan_warns_of_an_optimum_that_means_nothing(machine, warning):
    settings = {"scan": "0.01,0.1,0.01"}
    result = fanfold.run(f"{DENSITY}/benzenes", machine=machine, settings=settings)
    assert any(warning in notice.cause for notice in result.notices)


@pytest.mark.parametrize(
    ("program", "lines", "message"),
    [
        (HEAT, HEATS[:2], "singular.*two carbon numbers"),
        (HEAT, [*HEATS, "0,7,1400,210"], "line 5: the carbon number"),
        (HEAT, [*HEATS, "6,7,-1400,210"], "line 5: Antoine B must be above zero"),
        (HEAT, [*HEATS, "6,2.5,1400,210"], "line 5: .*no temperature at 760 mm Hg"),
        (DENSITY, DENSITIES[:5], "too few points: 4"),
        (DENSITY, [*DENSITIES[:4], f"{LIGHT},70,0.73", f"{LIGHT},80,0.72"], "singular"),
        (DENSITY, [*DENSITIES[:5], f"{HEAVY},20,0.852"], "singular"),
        (DENSITY, [*DENSITIES, f"{HEAVY},20,0"], "line 8: the density must be above zero"),
        (DENSITY, [*DENSITIES, f"{HEAVY},-300,0.9"], "line 8: .*absolute zero"),
        (DENSITY, [*DENSITIES, f"{HEAVY},-195.2,0.9"], "line 8: .*no vapor pressure"),
        (DENSITY, [*DENSITIES, f"{HEAVY},-190,0.9"], "line 8: .*no vapor pressure"),
        (DENSITY, [*DENSITIES, "0,90,7,1400,210,20,0.8"], "line 8: the carbon number"),
        (DENSITY, [*DENSITIES, "5,0,7,1400,210,20,0.8"], "line 8: the molecular weight"),
        (DENSITY, [*DENSITIES, "5,90,7,-1400,210,20,0.8"], "line 8: Antoine B"),
        (DENSITY, [*DENSITIES, "5,90,,,,20,0.8"], "line 8: there is no value for A"),
        (DENSITY, DENSITIES[1:], "line 1: there is no header"),
    ],
)
def test_bad_data_is_refused_with_its_row_and_cause(run, program, lines, message):
    with pytest.raises(fanfold.InputError, match=message):
        run(program, lines)


@pytest.mark.parametrize(
    ("line", "card", "message"),
    [
        (38, " 7.0    92.141       2.5", "line 38: the number of points"),
        (38, " 7.0       0.0      10.0", "line 38: the molecular weight"),
        (39, "    0.0-0.8855", "line 39: the density"),
        (76, "0.0", "line 76: a power of zero"),
    ],
)
def test_a_bad_card_is_named(run, deck, line, card, message):
    deck[line - 1] = card
    with pytest.raises(fanfold.InputError, match=message):
        run(DENSITY, deck)


def test_a_short_deck_says_what_is_missing(run, deck):
    with pytest.raises(fanfold.InputError, match="ends before point 3 of compound 1 of 4"):
        run(DENSITY, deck[:40])


@pytest.mark.parametrize(("program", "lines"), [(HEAT, HEATS), (DENSITY, DENSITIES)])
@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"power": "0"}, "power of zero"),
        ({"power": "1e-12"}, "singular on this machine"),
        ({"scan": "1,0.5,0.1"}, "LOW"),
        ({"scan": "0.1,1,0"}, "STEP"),
    ],
)
def test_bad_settings_are_refused(run, program, lines, settings, message):
    with pytest.raises(fanfold.InputError, match=message):
        run(program, lines, **settings)
