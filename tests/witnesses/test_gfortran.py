import ctypes
import ctypes.util
import json
import os

import pytest

import fanfold
from fanfold.witnesses.crosschecking import Status, crosscheck
from fanfold.witnesses.linemap import source_paths
from fanfold.witnesses.trials import trials_of

SOURCE = """\
   10 READ (5,20) X
   20 FORMAT (F10.0)
      Y = ALOG(X)
      WRITE (6,30) Y
   30 FORMAT (' SEE PAGES 148-151 ', E16.9)
      GO TO 10
      END
"""
PORT = """
for card in cards:
    y = m.log(m.single(card))  # 20+1
    out.line("Form 7 gives {Y:E16.9}", at=card, Y=y)
"""


def test_every_deck_belongs_to_a_run(bundled):
    used = {
        case.input
        for case in bundled.cases.values()
        if case.program.sources
        for trial in trials_of(case, source_paths(bundled, case.program))
        if not trial.inapplicable
    }
    assert used == set(bundled.root.glob("legacy/*/decks/*"))


def test_every_fortran_source_agrees_with_its_port_on_every_deck(needs_gfortran, bundled):
    result = crosscheck("vasta1968", "notwick1974", collection=bundled.root)
    made = [each for each in result.outcomes if each.status is not Status.INAPPLICABLE]
    assert len(made) == len(list(bundled.root.glob("legacy/*/decks/*.deck")))
    assert [each for each in made if each.status not in (Status.AGREES, Status.LEVELLED)] == []
    assert min(each.compared for each in made) > 40
    assert result.ok


def test_a_changed_operator_is_caught(needs_gfortran, cli, tampered):
    root = tampered("ports/vasta1968/heat.py", "b1 + sdb1 * ttest", "b1 - sdb1 * ttest")
    done = cli("crosscheck", "vasta1968-heat/formates", "--collection", root, "--json")
    assert done.returncode == 1
    (run,) = json.loads(done.stdout)["runs"]
    assert {each["figure"] for each in run["differences"]} == {"B1HI", "ALO"}


def test_a_changed_order_of_operations_is_caught(needs_gfortran, tampered):
    root = tampered("ports/vasta1968/volk.py", "sy + y[i]", "sy + y[-1 - i]")
    (outcome,) = crosscheck("vasta1968-heat/acids", collection=root).outcomes
    assert outcome.status is Status.DIFFERS


def test_the_hosts_misrounded_logs_are_listed_and_then_levelled(needs_gfortran, toy):
    cards = [f"1.{n:03}" for n in range(1, 1000)]
    logf = ctypes.CDLL(ctypes.util.find_library("m")).logf
    logf.restype, logf.argtypes = ctypes.c_float, [ctypes.c_float]
    m = fanfold.machine("ieee")
    misrounded = [x for x in cards if logf(float(x)) != float(m.log(m.single(x)))]
    result = crosscheck(collection=toy("toy.f", SOURCE, PORT, cards))
    assert result.ok
    assert [each.figure for each in result.outcomes[0].levelled] == [f"Y[{x}]" for x in misrounded]


def test_a_figure_that_only_one_side_prints_is_a_difference(needs_gfortran, toy):
    source = SOURCE.replace("(6,30) Y", "(6,30) Y, X")
    (outcome,) = crosscheck(collection=toy("toy.f", source, PORT)).outcomes
    assert [(each.source, each.port) for each in outcome.differences] == [("0.250000000E+01", "")]


def test_a_transcription_runs_in_place_of_the_source(needs_gfortran, cli, bundled, tmp_path):
    text = (bundled.root / "legacy/notwick1974/pure.f").read_text()
    (tmp_path / "right.for").write_text(text.replace("NO MORE LIQUIDS", "END OF RUN 1974"))
    (tmp_path / "wrong.for").write_text(text.replace("R = 82.05", "R = 82.65"))
    assert cli("crosscheck", "notwick1974-pure/ethane", "--source", "right.for").returncode == 0
    done = cli("crosscheck", "notwick1974-pure/ethane", "--source", "wrong.for")
    assert done.returncode == 1
    assert "RHORAK[1]" in done.stdout
    assert cli("crosscheck", "notwick1974", "--source", "right.for").returncode == 2


def test_a_source_that_prints_more_digits_is_held_to_the_ports_value(needs_gfortran, toy):
    source = "      X = 2.\n      PRINT 10, X/3.\n   10 FORMAT (F9.6)\n      END\n"
    body = 'out.line("{Y:F6.3}", Y=m.single(2) / 3)'
    (right,) = crosscheck(collection=(root := toy("toy.f", source, body))).outcomes
    assert (right.status, right.compared) == (Status.AGREES, 1)
    (root / "legacy/toy.f").write_text(source.replace("2.", "2.0003"))
    (wrong,) = crosscheck(collection=root).outcomes
    assert [(each.source, each.port) for each in wrong.differences] == [("0.666767", "0.666667")]


def test_a_source_that_will_not_compile_is_bad_input(needs_gfortran, toy):
    with pytest.raises(fanfold.InputError, match=r"toy\.f: gfortran cannot build it"):
        crosscheck(collection=toy("toy.f", SOURCE.replace("ALOG(X)", "ALOG(X"), PORT))


@pytest.mark.parametrize(
    ("source", "card", "remark"),
    [
        ("   10 GO TO 10\n      END\n", "1.", "stopped after 0.5 s"),
        ("      END\n", "1.", "holds no figures"),
        (SOURCE, "X", "Bad value"),
    ],
)
def test_a_source_that_does_not_finish_fails(needs_gfortran, toy, source, card, remark):
    root = toy("toy.f", source, 'out.line("{N:I1}", N=1)', [card])
    result = crosscheck(collection=root, timeout=0.5 if "stopped" in remark else 60)
    assert not result.ok
    assert result.outcomes[0].status is Status.FAILED
    assert remark in result.outcomes[0].remark


def test_a_setting_that_the_source_lacks_is_no_pass(cli):
    done = cli("crosscheck", "vasta1968-heat/acids-scan", "--json")
    result = json.loads(done.stdout)
    assert (done.returncode, result["ok"]) == (2, False)
    assert [run["status"] for run in result["runs"]] == ["not applicable"]


def test_without_gfortran_there_is_advice_and_no_pass(cli, tmp_path):
    done = cli("crosscheck", "vasta1968-heat", env=os.environ | {"PATH": str(tmp_path)})
    assert (done.returncode, done.stdout) == (2, "")
    assert "apt-get install gfortran" in done.stderr
