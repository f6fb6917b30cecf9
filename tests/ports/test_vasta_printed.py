"""The cases against the thesis, and the decks against its appendices."""

from collections import Counter
from dataclasses import astuple
from decimal import Decimal

import pytest

import fanfold
from fanfold.inputs import Column, TextFile, read_table

ORDINARY_RUNS = (
    "alcohols",
    "alcohols-30-10000",
    "chlorides",
    "acids",
    "acids-30-10000",
    "formates",
    "benzenes",
)
DENSITY_SERIES = {"acids": 51, "formates": 36, "benzenes": 31}


@pytest.fixture(scope="module")
def appendices(bundled):
    return bundled.root / "golden" / "vasta1968"


def table(path, *names):
    columns = [Column(name, text=name == "fitted") for name in names]
    return read_table(TextFile.read(path), columns)


def heat_verdicts(machine):
    names = [f"vasta1968-heat/{name}" for name in ORDINARY_RUNS]
    outcomes = fanfold.verify(*names, machines=[machine]).outcomes
    return Counter(c.verdict for o in outcomes for c in o.comparisons if c.name.startswith("CXILV"))


def test_the_ledgers_account_for_every_difference(bundled):
    """The scans, of a hundred fits each, are left to `make verify`."""
    names = [case.name for case in bundled.select(["vasta1968"]) if "scan" not in case.settings]
    assert len(names) == 13
    assert fanfold.verify(*names, machines=["period"]).problems == []


def test_the_period_machine_gets_the_heats_that_float64_misses():
    period = heat_verdicts("period")
    assert period.total() == 232
    assert period["exact"] >= 195
    assert period["open"] == 0
    assert heat_verdicts("float64")["exact"] < 100


@pytest.mark.parametrize("series", DENSITY_SERIES)
def test_the_density_constants_come_near_table_1(bundled, series):
    """The decks are not the originals, so few digits are exact; but the fits are the same fits."""
    case = bundled.case(f"vasta1968-density/{series}")
    figures = case.job().run().figures
    for name, share in {"A": "0.01", "D": "0.02", "SPC2": "0.005", "AVERR": "0.03"}.items():
        ratio = figures[name].value.decimal() / Decimal(case.printed[name].text)
        assert abs(ratio - 1) < Decimal(share), name


@pytest.mark.parametrize("run", [*ORDINARY_RUNS, "benzenes-high-pressure"])
def test_heat_decks_agree_with_appendix_c(bundled, appendices, run):
    deck = bundled.case(f"vasta1968-heat/{run}").job().data
    path = appendices / "appendix-c" / f"{run.removesuffix('-high-pressure')}.csv"
    assert deck.compounds == bundled.job("vasta1968-heat", path).data.compounds


@pytest.mark.parametrize(("series", "count"), DENSITY_SERIES.items())
def test_density_decks_agree_with_appendix_b(bundled, appendices, series, count):
    names = ("carbons", "weight", "A", "B", "C", "temperature", "density")
    rows = table(appendices / "appendix-b" / f"{series}.csv", *names, "fitted")
    fitted = [tuple(row[name] for name in names) for row in rows if row.text("fitted") == "yes"]
    points = bundled.case(f"vasta1968-density/{series}").job().data.points
    assert [(*astuple(each.compound), each.tc, each.term) for each in points] == fitted
    assert len(points) == count


@pytest.mark.parametrize("series", DENSITY_SERIES)
def test_appendix_b_takes_its_constants_from_appendix_c(appendices, series):
    def entries(paths):
        names = ("carbons", "A", "B", "C")
        return {tuple(row[n] for n in names) for path in paths for row in table(path, *names)}

    used = entries([appendices / "appendix-b" / f"{series}.csv"])
    assert used <= entries(appendices.glob(f"appendix-c/{series}*.csv"))


@pytest.mark.parametrize(
    ("program", "folder", "no_series", "count"),
    [
        ("vasta1968-density", "appendix-b", "without-antoine-constants", 3),
        ("vasta1968-heat", "appendix-c", "other-entries", 20),
    ],
)
def test_every_series_of_the_appendices_runs(appendices, program, folder, no_series, count):
    paths = [path for path in (appendices / folder).glob("*.csv") if path.stem != no_series]
    assert len(paths) == count
    for path in paths:
        assert 0 < fanfold.run(program, path, machine="float64").figures["R"].value < 1, path.name
