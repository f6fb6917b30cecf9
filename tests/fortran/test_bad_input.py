"""Errors name the file, the line and the cause; limits end what would not end."""

import pytest

import fanfold


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("X = (1 + 2", "the statement ends where ')' should follow"),
        ("X = 'AB", "a quotation is never closed"),
        ("CALL S(90HAB)", "counts more characters than the statement has"),
        ("FROB X", "is no statement of FORTRAN"),
        ("GO TO 99", "has the label 99"),
        ("DO 99 I = 1, 2", "does not reach the label 99"),
        ("WRITE (6,99) X", "has no FORMAT with the label 99"),
        ("A(1,2) = 0", "A has 1 dimension, not 2"),
        ("B(1) = 0", "B is not an array"),
        ("X = SQRT(1., 2.)", "SQRT takes 1 argument, not 2"),
        ("END IF", "END IF has no IF"),
        ("REAL*12 Q", "no machine here has REAL*12"),
        ("REAL H(100000,100000)", "the storage passes 50,000,000 words"),
        ("X = 1E99999", "exponent"),
        ("INCLUDE 'none.inc'", "there is no file"),
    ],
)
def test_an_error_names_its_place(run_deck, statement, cause):
    with pytest.raises(fanfold.InputError) as error:
        run_deck(f"DIMENSION A(3)\nX = 1\n{statement}\nEND")
    assert "deck.f, line 3: " in str(error.value)
    assert cause in str(error.value)


def test_several_errors_come_in_one_go(cli, deck):
    done = cli("run", deck("X = \nY = 1\nGO TO 7\nZ = )\nEND").name)
    assert (done.returncode, done.stdout) == (2, "")
    assert [f"deck.f, line {n}:" in done.stderr for n in (1, 2, 3, 4)] == [True, False, True, True]


def test_brackets_have_a_limit(run_deck):
    source = "X = \n" + f"&{'(' * 60}\n" * 2 + "&1\n" + f"&{')' * 60}\n" * 2 + "END"
    with pytest.raises(fanfold.InputError, match="line 1: brackets are nested more than 100"):
        run_deck(source)


MISSING = """
    READ *, N
    IF (N .GT. 0) CALL DRAW
    IF (N .GT. 1) CALL INNER
    PRINT *, N
    END
    SUBROUTINE INNER
    CALL DRAW
    X = F(1.)
    END"""


def test_a_missing_routine_is_named_with_its_callers(run_deck):
    with pytest.raises(fanfold.InputError) as error:
        run_deck(MISSING, "1\n")
    assert "line 2: no routine is called DRAW; it is called by MAIN, INNER" in str(error.value)
    assert "line 8: no routine is called F" in str(error.value)


def test_one_that_is_never_reached_is_a_warning(run_deck):
    run = run_deck(MISSING, "0\n")
    assert run.ok
    assert any("no routine is called DRAW" in each.cause for each in run.notices)


def test_only_a_subroutine_can_be_skipped(run_deck):
    assert run_deck(MISSING, "1\n", settings={"skip": "draw"}).text.split() == ["1"]
    with pytest.raises(fanfold.InputError, match="no routine is called F"):
        run_deck(MISSING, "2\n", settings={"skip": "ALL"})


@pytest.mark.parametrize("loop", ["10 X = 1\nGO TO 10", "DO 10 I = 1, 2000000000\n10 X = 1"])
def test_an_endless_loop_ends_where_it_was(run_deck, loop):
    stop = run_deck(f"Y = 0\n{loop}\nEND", steps=1000).stop
    assert "endless loop after 1,000 passes" in stop.cause
    assert stop.statement.line in (2, 3)


def test_the_limit_can_be_lifted(run_deck):
    source = "DO 10 I = 1, 2000\n10 K = I\nPRINT *, K\nEND"
    assert run_deck(source, steps=0).text.split() == ["2000"]


def test_endless_recursion_is_a_stop(run_deck):
    source = "CALL A\nEND\nSUBROUTINE A\nCALL B\nEND\nSUBROUTINE B\nCALL A\nEND"
    assert "without end" in run_deck(source).stop.cause


def test_text_in_a_source_stays_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = '"""{0}\\"); open("made", "w") #'
    (tmp_path / "deck.f").write_text(f"C {text}\n      PRINT '(A)', '{text}'\n      END\n")
    assert fanfold.run(tmp_path / "deck.f").text == f"{text}\n"
    assert not (tmp_path / "made").exists()
