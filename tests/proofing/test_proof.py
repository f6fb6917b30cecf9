"""Slips planted in small decks. The listings are exact arithmetic, or a real compiler's."""

import json
import subprocess
import sys
from decimal import Decimal

import pytest

import fanfold
from fanfold.proofing import galley, scanning, screening


def mended(result, rank=0):
    return {(e["line"], e["typed"], e["meant"]) for e in result["candidates"][rank]["edits"]}


@pytest.mark.parametrize(
    ("right", "wrong", "edit"),
    [
        ("FEE = 1.5", "FEE = 7.5", (2, "7.5", "1.5")),
        ("FEE = 1.5", "FEE = 15", (2, "15", "1.5")),
        ("TOTAL/8.", "TOTAL/88.", (9, "88.", "8.")),
        ("TOTAL + GAIN", "TOTAL * GAIN", (6, "*", "+")),
        ("GAIN - FEE", "GAIN - FEF", (6, "FEF", "FEE")),
        ("GAIN = CAPITL", "GAIN = -CAPITL", (5, "-", "")),
        (".GT.", ".LT.", (7, ".LT.", ".GT.")),
        ("= 1, 4", "= 1, 3", (4, "3", "4")),
        ("= 1, 4", "= I, 4", (4, "I", "1")),
    ],
)
def test_one_slip_is_put_right(proof, right, wrong, edit):
    result = proof((right, wrong))
    assert mended(result) == {edit}
    assert result["candidates"][0]["reproduces"]
    assert result["candidates"][0]["reproduced"] == result["figures"] == 14
    assert not result["ok"]


def test_three_slips_in_the_source_and_the_input(proof):
    result = proof(("- FEE", "* FEE"), ("/8.", "/3."), cards="     250.0      9.00\n")
    assert mended(result) == {(1, "9.00", "4.00"), (6, "*", "-"), (9, "3.", "8.")}


def test_a_patch_is_a_line_that_can_be_put_in_its_place_and_no_file_changes(files, listing):
    source, cards, page = files(("      FEE = 1.5", "      FEE = 15".ljust(72) + "INT00020"))
    before = source.read_text()
    [edit] = fanfold.proof(source, cards, printed=page)["candidates"][0]["edits"]
    assert source.read_text() == before
    assert edit["new"][72:] == "INT00020"
    source.write_text(before.replace(edit["old"], edit["new"]))
    assert fanfold.run(source, cards).text.split() == listing.split()


def test_ties_are_shown(proof):
    result = proof(("- FEE", "+ FEE"))
    assert [mended(result), mended(result, 1)] == [{(6, "+", "-")}, {(2, "", "-")}]


def test_a_wrong_label_that_never_lets_the_run_end(proof):
    source = """\
      X = 1.
   10 X = X*3.
   11 WRITE (6,900) X
      IF (X - 80.) 10, 12, 12
   12 STOP
  900 FORMAT (F8.1)
      END
"""
    result = proof((") 10,", ") 11,"), source=source, listing=" 3.0\n 9.0\n 27.0\n 81.0\n")
    assert mended(result) == {(4, "11", "10")}


def test_a_lone_misread_figure_is_the_listings(proof, listing):
    result = proof(listing=listing.replace("267.000", "287.000"))
    assert result["ok"]
    assert not result["candidates"]
    assert [(e["line"], e["printed"], e["computed"]) for e in result["misread"]] == [
        (2, "287.000", "267.000")
    ]


def test_a_slip_is_found_past_a_misread_figure_and_a_systems_message(proof, listing):
    page = listing.replace("10.000", "70.000") + " JOB ENDED, ELAPSED TIME 0.52\n"
    result = proof(("/8.", "/6."), listing=page)
    assert mended(result) == {(9, "6.", "8.")}
    assert [each["printed"] for each in result["candidates"][0]["misread"]] == ["70.000"]


def test_a_lost_card_gets_no_patch_but_the_first_wrong_figure(proof):
    result = proof(("      SHARE = TOTAL/8.\n", "      SHARE = TOTAL\n"))
    assert not result["candidates"]
    assert result["first_wrong"] == {
        "name": "SHARE",
        "computed": "284.00",
        "printed": "35.50",
        "line": 5,
    }
    assert [each["line"] for each in result["feeding"][:2]] == [10, 9]
    assert result["summary"][0].startswith("No patch was found")


def test_a_run_that_stops_short_does_not_reproduce(proof):
    result = proof(("      SHARE = TOTAL/8.\n", "      STOP\n"))
    assert (result["ok"], result["reproduced"], result["figures"]) == (False, 12, 14)
    assert result["first_wrong"]["printed"] == "35.50"


@pytest.mark.parametrize(
    "cards", ["     2?0.0      4.00", "     ???.?      ?.00", "     ?????      4.00"]
)
def test_illegible_input_is_solved_for(proof, cards):
    [candidate] = proof(cards=cards)["candidates"]
    assert candidate["reproduces"]
    assert [float(each) for each in candidate["edits"][-1]["new"].split()] == [250, 4]


def test_what_the_printout_cannot_vouch_for(proof):
    result = proof()
    assert result["ok"]
    assert [each["line"] for each in result["unreached"]] == [12]
    unseen = {(e["line"], e["typed"]): e["length"] for e in result["unseen"]}
    assert unseen[7, "5000."] == 5  # any limit far above the total would do
    assert (2, "1.5") not in unseen


def test_names_are_checked_with_no_run(files):
    source, *_ = files(("GAIN - FEE", "GAIN - FEF"))
    result = fanfold.proof(source)
    assert [(e["line"], e["name"], e["fault"], e["nearest"]) for e in result["names"]] == [
        (2, "FEE", "never used", "FEF"),
        (6, "FEF", "never set", "FEE"),
    ]
    assert not result["ok"]
    assert fanfold.proof(files()[0])["ok"]


@pytest.mark.parametrize(
    ("right", "wrong", "hint"),
    [
        ("/100.", "/1O0.", "with `0` for `O`"),
        ("GO TO 20", "G0 TO 20", "with `O` for `0`"),
        ("CAPITL, RATE", "CAPITL. RATE", "with `,` for `.`"),
    ],
)
def test_an_error_of_syntax_names_the_misreading(proof, right, wrong, hint):
    with pytest.raises(fanfold.InputError, match=r"deck\.f, line \d+: ") as error:
        proof((right, wrong))
    assert hint in str(error.value)


BASIC = """\
10 READ CAPITAL, RATE: TOTAL = CAPITAL
20 FOR Y = 1 TO 4
30 GOSUB 100
40 PRINT Y; Y * GAIN; TOTAL
50 NEXT Y
60 END
100 GAIN = CAPITAL * RATE / 100
110 IF GAIN > 2 THEN TOTAL = TOTAL + GAIN - 1.5
120 RETURN
130 DATA 250, 4
"""
SCREEN = " 1  10  258.5\n 2  20  267\n 3  30  275.5\n 4  40  284\n"


@pytest.mark.parametrize(
    ("right", "wrong", "edit"),
    [
        ("250,", "260,", (10, "260", "250")),
        ("GAIN > 2", "GAIN < 2", (8, "<", ">")),
        ("* RATE", "* RATF", (7, "RATF", "RATE")),
        ("GOSUB 100", "GOSUB 110", (3, "110", "100")),
    ],
)
def test_basic(proof, right, wrong, edit):
    result = proof((right, wrong), source=BASIC, name="deck.bas", cards="", listing=SCREEN)
    assert mended(result) == {edit}


def test_a_syntax_error_of_basic_has_a_hint(files):
    source, *_ = files(("/ 100", "/ 1O0"), source=BASIC, name="deck.bas")
    [error] = fanfold.proof(source)["errors"]
    assert "line 7" in error
    assert "with `0` for `O`" in error


def test_on_another_machine_a_patch_comes_only_within_round_off(proof):
    source = """\
      DO 10 I = 3, 9, 2
      X = 1.1/FLOAT(I)
   10 WRITE (6,900) X, X + 0.3
  900 FORMAT (2F12.9)
      END
"""
    exact = "".join(
        f"{Decimal('1.1') / i:12.9f}{Decimal('1.1') / i + Decimal('0.3'):12.9f}\n"
        for i in (3, 5, 7, 9)
    )
    result = proof(("X + 0.3", "X - 0.3"), source=source, cards="", listing=exact)
    assert mended(result) == {(3, "-", "+")}
    assert result["candidates"][0]["agreement"] == "round-off"
    assert not result["candidates"][0]["reproduces"]


def test_a_slip_in_a_routine_against_a_real_compilers_printout(proof, recorded):
    result = proof(("Q*A(K,J)", "O*A(K,J)"), machine="s360:late", **recorded)
    assert mended(result) == {(39, "O", "Q")}
    assert result["candidates"][0]["reproduced"] == 53


def test_a_long_run_is_forked_at_each_edited_statement(proof, monkeypatch):
    monkeypatch.setattr(screening, "_FORKED", -1)
    assert mended(proof(("TOTAL/8.", "TOTAL*8."))) == {(9, "*", "/")}


def test_the_budget_ends_the_search_and_says_so(proof):
    result = proof(("/8.", "/3."), budget=1e-9)
    assert not (result["candidates"] or result["complete"] or result["trials"])
    assert "--budget" in result["summary"][-1]
    with pytest.raises(fanfold.InputError, match="--budget 0"):
        proof(budget=0)


def test_the_command(files):
    source, cards, listing = files(("TOTAL/8.", "TOTAL/3."))
    command = [sys.executable, "-m", "fanfold", "proof", source, cards, "--printed", listing]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert "deck.f:9  with 8. for 3." in done.stdout
    assert "all 14 figures reproduce (12 do now)" in done.stdout
    files()
    assert json.loads(subprocess.check_output([*command, "--json"]))["ok"]


@pytest.fixture
def as_if_large(monkeypatch):
    """Compiled, forked, and tried a few statements at a time."""
    monkeypatch.setattr(screening, "_COMPILED", -1)
    monkeypatch.setattr(screening, "_FORKED", -1)
    monkeypatch.setattr(galley, "_LONG_RUN", -1)
    monkeypatch.setattr(scanning, "_TARGETS", 2)


@pytest.mark.parametrize(
    ("right", "wrong", "edit"),
    [
        ("TOTAL/8.", "TOTAL/3.", (9, "3.", "8.")),
        ("RATE/100.", "RATE*100.", (5, "*", "/")),
        (".GT.", ".LT.", (7, ".LT.", ".GT.")),  # the run parts with the page at once
    ],
)
def test_the_way_of_a_large_program(proof, as_if_large, right, wrong, edit):
    result = proof((right, wrong))
    assert mended(result) == {edit}
    assert result["candidates"][0]["reproduces"]


def test_a_formula_that_feeds_right_figures_is_not_edited_in_a_large_program(
    proof, as_if_large, monkeypatch
):
    tried, try_all = set(), screening.Screen.try_all

    def spy(screen, trials, *rest, **named):
        tried.update(edit.line for _, edit in trials if edit.file.endswith(".f"))
        try_all(screen, trials, *rest, **named)

    monkeypatch.setattr(screening.Screen, "try_all", spy)
    assert mended(proof(("TOTAL/8.", "TOTAL/3."))) == {(9, "3.", "8.")}
    assert tried.isdisjoint({3, 5, 6})


def test_a_long_loop_is_not_taken_for_an_endless_one(proof):
    source = """\
      N = 0
      DO 10 I = 1, 50000
   10 N = N + 2
      WRITE (6,900) N, N/8, N + 7
  900 FORMAT (3I9)
      END
"""
    result = proof(("N + 2", "N + 3"), source=source, listing=" 100000 12500 100007\n")
    assert mended(result) == {(3, "3", "2")}


def test_a_variable_that_is_left_unset_hides_no_other_slip(proof):
    result = proof(("TOTAL = CAPITL", "TOTAM = CAPITL"), ("RATE/100.", "RATE/700."))
    assert mended(result) == {(3, "TOTAM", "TOTAL"), (5, "700.", "100.")}
