"""Every program on a user's file: saved in many ways, and with awkward contents."""

import csv
import re

import numpy as np
import pytest

import fanfold
from fanfold.inputs import Column, TextFile, read_table

PENSKI, MACAN, GROZDANIC = "penski1992-antoine", "macan1960-vle", "grozdanic2005-heat"
HEAT, DENSITY = "vasta1968-heat", "vasta1968-density"
PURE, MIXTURE = "notwick1974-pure", "notwick1974-mixture"

# Invented data of realistic size. A blank parts the rows.
HEXANE, OCTANE = "6,86.18,6.876,1171.2,224.4", "8,114.23,6.9187,1352.0,209.2"
TABLES = {
    PENSKI: "temperature,pressure -10,2.15 20,17.54 40,55.3 60,149.4 80,355.1 100,760",
    HEAT: "carbons,A,B,C 5,6.8530,1064.8,232.0 6,6.8760,1171.2,224.4 8,6.9187,1352.0,209.2",
    DENSITY: f"carbons,weight,A,B,C,temperature,density {HEXANE},-5,0.6813 {HEXANE},20,0.6594 "
    f"{HEXANE},60,0.6221 {OCTANE},20,0.7025 {OCTANE},60,0.6694 {OCTANE},120,0.6168",
    PURE: "t,density -5,0.9050 20,0.8790 100,0.7927 200,0.6605",
    MIXTURE: "w,t,density 0.25,-5,0.9005 0.25,40,0.8550 0.75,20,0.8696",
    MACAN: "x,y,t 0.1,0.418,87.7 0.3,0.665,78.0 0.5,0.779,73.1 0.7,0.87,69.3 0.9,0.958,66.0",
    GROZDANIC: "T,Tb,Tc,pc,omega 360,353.2,562.2,48.9,0.212 400,353.2,562.2,48.9,0.212",
}
SETTINGS = {
    PENSKI: {"integral": "simpson", "confidence": "50"},  # the quickest
    PURE: {"tc": "288.9", "pc": "48.3", "rhoc": "0.302", "mw": "78.11"},
    MIXTURE: {
        "component1": "318.6,0.292,92.14,0.8669,20,0",
        "component2": "288.9,0.302,78.11,0.879,20,0",
    },
    MACAN: {"pressure": "760", "antoine1": "7.879,1473,230", "antoine2": "7.967,1668,228"},
}
LISTINGS = {HEAT: "chlorides", DENSITY: "benzenes", PURE: "ethane", MIXTURE: "ether-ethanol"}
DATA_LINES = '10 DATA "H2O",2,6,"H",2,"O",1,"Water",0\n' + "".join(
    f'{n}0 DATA {row},"REF",5\n' for n, row in enumerate(TABLES[PENSKI].split()[1:], 2)
)


def table(program):
    return TABLES[program].replace(" ", "\n") + "\n"


def each_line(text, change):
    return "".join(change(line) + "\n" for line in text.splitlines())


def with_header(text, change):
    header, rows = text.split("\n", 1)
    return f"{change(header)}\n{rows}"


ANY_TEXT = {
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "CR": lambda text: text.replace("\n", "\r"),
    "CRLF and Ctrl-Z": lambda text: text.replace("\n", "\r\n") + "\x1a",
    "Unicode minus": lambda text: re.sub(r"-(?=\d)", "\N{MINUS SIGN}", text),
}
ANY_TABLE = ANY_TEXT | {
    "a title in cp1252": lambda text: f"Mesures à 25 °C\n\n{text}".encode("cp1252"),
    "tabs": lambda text: text.replace(",", "\t"),
    "semicolons, decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "header case and spacing": lambda text: with_header(
        text, lambda header: header.upper().replace(",", " , ")
    ),
    "column order": lambda text: each_line(text, lambda line: ",".join(line.split(",")[::-1])),
    "empty rows": lambda text: text.replace("\n", "\n,,\n\n"),
}
ANY_DECK = ANY_TEXT | {
    "sequence numbers": lambda text: each_line(text, lambda card: f"{card:72}DECK0010")
}


@pytest.fixture
def run(tmp_path):
    def run(program, content, machine="float64", plots=False, **settings):
        path = tmp_path / "data.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return fanfold.run(program, path, machine=machine, settings=settings, plots=plots)

    return run


@pytest.fixture
def on_table(run):
    def on_table(program, text=None, machine="float64", **settings):
        return run(program, text or table(program), machine, **SETTINGS.get(program, {}) | settings)

    return on_table


def values(result):
    assert result.ok and result.figures
    return {name: str(figure.value) for name, figure in result.figures.items()}


def said(result):
    return "\n".join(map(str, result.notices))


def vapor_pressures(a, b, c, temperatures, digits):
    rows = (f"{t},{10 ** (a - b / (t + c)):.{digits}g}\n" for t in temperatures)
    return "t,p\n" + "".join(rows)


def test_every_program_has_a_sample(bundled):
    assert set(TABLES) == set(bundled.programs)


@pytest.mark.parametrize("program", TABLES)
def test_a_table_saved_in_any_way_gives_the_clean_result(on_table, program):
    clean = values(on_table(program))
    for way, save in ANY_TABLE.items():
        assert values(on_table(program, save(table(program)))) == clean, way


@pytest.mark.parametrize("program", LISTINGS)
def test_a_deck_saved_in_any_way_gives_the_clean_result(run, bundled, program):
    deck = bundled.case(f"{program}/{LISTINGS[program]}").input.read_text()
    clean = values(run(program, deck))
    for way, save in ANY_DECK.items():
        assert values(run(program, save(deck))) == clean, way


def test_data_lines_saved_in_any_way_give_the_fit_of_the_table(on_table):
    clean = values(on_table(PENSKI, DATA_LINES))
    assert clean["B"] == values(on_table(PENSKI))["B"]
    for way, save in ANY_TEXT.items():
        assert values(on_table(PENSKI, save(DATA_LINES))) == clean, way


@pytest.mark.parametrize("program", TABLES)
def test_a_huge_exponent_in_any_column_is_refused_with_its_line(on_table, program):
    header, first, *rest = TABLES[program].split()
    for column in range(header.count(",") + 1):
        cells = first.split(",")
        cells[column] = "1E999"
        with pytest.raises(fanfold.InputError, match="line 2: "):
            on_table(program, "\n".join([header, ",".join(cells), *rest]))


def test_a_density_in_an_unstated_unit_is_refused(on_table):
    with pytest.raises(fanfold.InputError, match=r"line 2: density is 879 .* another unit"):
        on_table(PURE, "t,density\n20,879\n")


def test_a_row_of_totals_is_not_taken_for_data(on_table):
    text = "name,T,Tb,Tc,pc\na,300,350,560,49\nb,310,340,510,30\nTotal,610,690,1070,79\n"
    with pytest.raises(fanfold.InputError, match="line 4: the row 'Total' sums up"):
        on_table(GROZDANIC, text)


def test_a_table_of_text_may_end_in_a_mean():
    file = TextFile.of("name,printed\nMEAN,1.5\n")
    (row,) = read_table(file, [Column("name", text=True), Column("printed", text=True)])
    assert row.text("name") == "MEAN"


@pytest.mark.parametrize("program", [HEAT, DENSITY])
def test_another_programs_table_is_not_taken_for_a_deck(on_table, program):
    with pytest.raises(fanfold.InputError, match=r"line 1: .*column"):
        on_table(program, table(MACAN))


@pytest.mark.parametrize(
    ("program", "settings", "named"),
    [
        (PENSKI, {"c": "230", "search": "golden"}, "search"),
        (PENSKI, {"weight": "18", "formula": "H2O"}, "formula"),
        (PENSKI, {"scan": "100,300;300,500"}, "scan"),
        (HEAT, {"power": "0.5", "scan": "0.1,1,0.1"}, "power"),
        (HEAT, {"constants": "1,2,3", "scan": "0.1,1,0.1"}, "scan"),
        (DENSITY, {"power": "0.5", "scan": "0.1,1,0.1"}, "power"),
        (PURE, {"balance": "0.001"}, "balance"),
        (PURE, {"analysis": "fits", "reference": "0.879,20"}, "reference"),
        (PURE, {"analysis": "replicates"}, "tc"),
        (GROZDANIC, {"job": "acentric", "omega": "0.2"}, "omega"),
        (GROZDANIC, {"job": "refit", "tc": "500"}, "tc"),
    ],
)
def test_a_setting_that_would_be_ignored_is_refused(on_table, program, settings, named):
    with pytest.raises(fanfold.InputError, match=f"^setting {named}="):
        on_table(program, **settings)


def test_a_setting_for_a_plot_that_is_not_drawn_gets_a_warning(on_table):
    assert "only the plots use narrow" in said(on_table(PENSKI, narrow="1,10"))


def test_a_table_below_the_pole_of_the_curve_is_refused(on_table):
    with pytest.raises(fanfold.InputError, match="raise LOW"):
        on_table(PENSKI, tables="-260,0,20")


def test_a_cold_gas_is_fitted_above_the_pole(on_table):
    text = vapor_pressures(6.5, 255.7, 266.5, range(-210, -180, 3), digits=5)
    result = on_table(PENSKI, text, "period")
    assert float(result.figures["C"].value) == pytest.approx(266.5, abs=0.02)
    assert [notice.kind for notice in result.notices] == ["warning"]
    assert "the scan starts at 220" in said(result)


def test_a_perfect_fit_names_a_machine_that_can_finish_it(on_table):
    text = vapor_pressures(6.90565, 1211.033, 220.79, range(10, 90, 10), digits=15)
    with pytest.raises(fanfold.InputError, match=r"round-off .* --machine mp:50"):
        on_table(PENSKI, text, "period")
    result = on_table(PENSKI, text, "mp:50")
    assert float(result.figures["C"].value) == pytest.approx(220.79, abs=0.001)
    assert not result.notices


def test_a_spoiled_variance_never_passes_in_silence(on_table):
    outcomes = set()
    for power in np.arange(0.1, 1, 0.1).round(1).astype(str):
        true = on_table(DENSITY, power=power)
        assert "round-off" not in said(true)
        try:
            result = on_table(DENSITY, machine="period", power=power)
        except fanfold.InputError as refusal:
            assert "--machine float64" in str(refusal)
            outcomes.add("refused")
            continue
        ratio = float(result.figures["S2YES"].value) / float(true.figures["S2YES"].value)
        if abs(ratio - 1) > 0.2:
            assert "--machine float64" in said(result)
            outcomes.add("warned")
    assert outcomes == {"refused", "warned"}


def test_a_repeated_compound_and_a_false_boiling_point_get_warnings(on_table):
    text = table(HEAT) + TABLES[HEAT].split()[1]
    notices = said(on_table(HEAT, text, pressures="1,2,3,4,5,6,7,8,9"))
    assert "line 5: this compound is given twice" in notices
    assert "the ninth pressure, 9 mm Hg" in notices


def test_a_name_has_one_spelling_and_one_line(on_table):
    names = "caf\u00e9 oil", "cafe\u0301 oil", '"caf\u00e9\noil"', "\x1b[32mcaf\u00e9 oil\x1b[0m"
    text = "name,T,Tb,Tc,pc\n" + "".join(f"{name},400,350,560,49\n" for name in names)
    figures = on_table(GROZDANIC, text).figures
    assert [name for name in figures if name.startswith("TB")] == ["TB[caf\u00e9 oil]"]


def test_a_name_stays_text_in_the_csv_and_the_plot(cli, tmp_path):
    rows = "".join(f"{name},400,350,560,49\n" for name in ("=1+1", "<script>"))
    (tmp_path / "in.csv").write_text("name,T,Tb,Tc,pc\n" + rows)
    assert cli("run", GROZDANIC, "in.csv", "--csv", "out.csv", "--plot", "out.svg").returncode == 0
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        cells = [cell for row in csv.reader(file) for cell in row]
    assert "TB[=1+1]" in cells
    assert not [cell for cell in cells if cell.startswith("=")]
    assert "&lt;script&gt;" in (tmp_path / "out.svg").read_text("utf-8")
