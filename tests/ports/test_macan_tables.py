"""macan1960-vle against the thesis: its tables, and what its text says of them."""

from collections import Counter

import pytest

import fanfold

PROGRAM = "macan1960-vle"


@pytest.fixture(scope="module")
def tables(bundled):
    verification = fanfold.verify(PROGRAM, machines=["period"], collection=bundled.root)
    assert verification.problems == []
    return {each.case.partition("table-")[2]: each for each in verification.outcomes}


@pytest.fixture(scope="module")
def runs(bundled, tables):
    return {n: bundled.job(each.case).run() for n, each in tables.items()}


def results(outcome):
    return [each for each in outcome.comparisons if each.kind == "result"]


def verdicts(outcomes):
    return Counter(each.verdict for outcome in outcomes for each in results(outcome))


def test_the_headline_count(tables):
    assert len(tables) == 29
    counts = verdicts(tables.values())
    assert counts == {"exact": 1972, "last-digit": 80, "erratum": 7, "open": 2}


def test_the_count_in_cases_without_recovered_input(tables):
    counts = verdicts(each for each in tables.values() if not each.recovered)
    assert (counts["exact"], counts.total()) == (792, 837)


def test_the_count_with_every_input_as_printed(bundled, tables, tmp_path):
    """No repair of any kind: the rows are the page's, and the results are matched as text."""
    exact = 0
    for outcome in tables.values():
        case = bundled.case(outcome.case)
        page = {name: each.text for name, each in case.printed.items()}
        count = sum(name.startswith("X[") for name in page)
        rows = [",".join(page[f"{n}[{k}]"] for n in "XYT") for k in range(1, count + 1)]
        text = "\n".join(["x,y,t", *rows, ""])
        assert (text != case.input.read_text()) == bool(case.recovered)
        (tmp_path / "page.csv").write_text(text)
        run = fanfold.run(PROGRAM, tmp_path / "page.csv", settings=case.settings)
        exact += sum(run.figures[c.name].text.strip() == c.printed for c in results(outcome))
    assert exact == 1733


def test_the_area_test_gives_the_lists_of_the_discussion(runs):
    def called(verdict):
        return {n for n, run in runs.items() if f"data are {verdict}\n" in run.text}

    assert called("consistent") == {"5", "11"}
    assert called("fairly consistent") == {"4", "13", "14", "15", "17", "18", "19", "21"}
    assert len(called("not consistent")) == 19


def test_the_boiling_ranges_are_as_the_discussion_says(runs):
    """The greatest is about sixty degrees, and nearly all are under thirty."""
    ranges = {n: float(run.figures["RANGE"].value) for n, run in runs.items()}
    assert round(max(ranges.values()), -1) == 60
    assert {n for n, degrees in ranges.items() if degrees >= 30} == {"1", "20", "24"}


@pytest.mark.parametrize("machine", ["ieee", "s360", "mbf", "univac1108"])
def test_the_port_runs_on_the_other_machines(bundled, tables, machine):
    outcome = tables["14"]
    run = bundled.job(outcome.case).run(machine)
    assert run.notices == []
    for each in results(outcome):
        assert float(run.figures[each.name].value) == pytest.approx(float(each.printed), abs=4e-4)
