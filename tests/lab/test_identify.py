import json
from dataclasses import replace

import numpy as np
import pytest

from fanfold import InputError
from fanfold.lab.identify import identify, identify_job


def test_a_56_bit_binary_machine_printed_penskis_run():
    machines = ["float64", "s360", "binary:60", "binary:56", "mbf"]
    result = identify("penski1992-antoine", machines=machines)
    assert [each["machine"] for each in result["ranking"][:2]] == ["mbf", "binary:56"]
    assert set(result["contenders"]) <= {"mbf", "binary:56"}
    assert result["missed_by_leader"] == 0


def test_a_system_360_printed_vastas_alcohols_whatever_the_port_declares(bundled):
    case = bundled.case("vasta1968-heat/alcohols")
    job = replace(case.job(), program=replace(case.program, period="float32"))
    result = identify_job(job, case.printed.values(), case.ledger)
    assert set(result["contenders"]) == {"s360", "s360:late"}
    assert result["ranking"] == identify(case.name)["ranking"]


@pytest.fixture
def float32_printout(tmp_path):
    """Muller's recurrence as NumPy's binary32 gives it."""
    v, u, rows = np.float32(2), np.float32(-4), ["name,printed"]
    for n in range(2, 31):
        v, u = u, 111 - 1130 / u + 3000 / (u * v)
        rows.append(f"U[{n}],{u:.6f}")
    (path := tmp_path / "printed.csv").write_text("\n".join(rows))
    return path


def test_equal_machines_tie(known, float32_printout):
    result = identify("muller", printed=float32_printout, collection=known)
    tied = [each["machine"] for each in result["ranking"] if each["rank"] == 1]
    assert {"float32", "ieee", "binary:24"} <= set(tied)
    assert not {"s360", "float64", "binary:27", "mp:50"} & set(result["contenders"])
    assert result["identified"] is None
    assert "cannot tell apart float32, ieee" in result["summary"][0]


def test_only_figures_on_which_machines_differ_count_and_a_small_lead_is_no_verdict(known):
    result = identify("rump", machines=["float64", "mp:50"], collection=known)
    assert (result["compared"], [each["name"] for each in result["figures"]]) == (2, ["F"])
    assert [each["reproduced"] for each in result["ranking"]] == [1, 0]
    assert result["identified"] is None
    assert "too small to mean anything" in result["summary"][1]


def test_machines_that_agree_cannot_be_told_apart(known):
    result = identify("variance", machines=["float64", "mp:50"], collection=known)
    assert result["telling"] == 0
    assert "cannot tell these machines apart" in result["summary"][0]


def test_one_machine_is_no_ranking(known):
    with pytest.raises(InputError, match="two or more"):
        identify("rump", machines=["float64", "period"], collection=known)


def test_the_command_takes_a_file_with_its_printout(cli, known, float32_printout):
    data = known / "golden/muller/exact/input.csv"
    arguments = "identify", "muller", data, "-m", "s360", "-m", "float32", "--collection", known
    refused = cli(*arguments)
    assert (refused.returncode, "--printed" in refused.stderr) == (2, True)
    assert "float32 comes first" in cli(*arguments, "--printed", float32_printout).stdout
    done = cli(*arguments, "--printed", float32_printout, "--json")
    assert json.loads(done.stdout)["identified"] == "float32"
