"""The plain Python: how it reads, and that it computes what its source does."""

import ast
import re
import runpy
import sys

import numpy as np
import pytest

import fanfold

from ..fortran.random_programs import MAKERS, write_program

MEAN = """
    FUNCTION AMEAN(X, N)
    C Mean of the values that are not negative.
    DIMENSION X(N)
    S = 0.
    DO 10 I = 1, N
    10 IF (X(I) .GE. 0.) S = S + X(I)
    AMEAN = S / N
    END
"""


def printed(package, capsys, monkeypatch, *arguments):
    monkeypatch.setattr(sys, "argv", ["port", *map(str, arguments)])
    runpy.run_module(package.__name__)
    return capsys.readouterr().out


def test_a_routine_reads_as_if_it_had_been_written_in_python(source, plain):
    package = plain(source(MEAN))
    assert "def amean(x: Reals, n: int) -> float:\n" in package.text
    assert '    """Mean of the values that are not negative."""\n' in package.text
    assert "    for i in range(n):\n        if x[i] >= 0.0:\n" in package.text
    assert package.amean([1, -5, 2, 3], 4) == 1.5


def test_an_entry_point_takes_arrays_for_scalars_and_makes_its_outputs(source, plain):
    package = plain(
        source("""
            SUBROUTINE POWERS(X, N, P, TOTAL)
            DIMENSION P(N)
            TOTAL = 0
            DO 1 K = 1, N
            P(K) = X**K
            1 TOTAL = TOTAL + P(K)
            END
        """)
    )
    total, powers = package.powers(2, 3)
    assert (total, powers.tolist()) == (14, [2, 4, 8])
    totals, powers = package.powers([[1, 2], [3, 4]], n=2)
    assert (totals.tolist(), powers.shape) == ([[2, 6], [12, 20]], (2, 2, 2))
    with pytest.raises(TypeError, match="powers takes x, n, p"):
        package.powers(2)


def test_two_states_share_nothing(source, plain):
    package = plain(
        source("""
            FUNCTION NEXT(K)
            COMMON /B/ TOTAL
            DATA N /10/
            N = N + K
            TOTAL = TOTAL + N
            NEXT = N
            END
        """)
    )
    other = package.State()
    assert [package.next(1), package.next(1), package.next(5, state=other)] == [11, 12, 15]
    assert (package.STATE.total, other.total) == (23, 15)


def test_a_python_function_can_be_passed(source, plain):
    package = plain(
        source("""
            SUBROUTINE TRY(FCN, N, X, INFO)
            DIMENSION X(N)
            IFLAG = 1
            CALL FCN(N, X, IFLAG)
            INFO = IFLAG
            END
        """)
    )

    def fcn(n, x, iflag):
        x *= n
        return iflag - 8

    info, x = package.try_(fcn, 2, [1, 2, 3])
    assert (info, x.tolist()) == (-7, [2, 4, 3])


def test_singles_stay_single_on_ieee(source, plain):
    path = source("FUNCTION F(X)\nF = X / 3 + .1\nEND")
    assert plain(path, "ieee").f(1) == np.float32(1) / np.float32(3) + np.float32(0.1)
    assert plain(path).f(1) == 1 / 3 + 0.1


GENERAL_FORMS = {
    "under another name": """
        X = 1
        CALL BUMP(X, X)
        PRINT *, X
        END
        SUBROUTINE BUMP(A, B)
        A = A + 1
        A = A + B
        END""",
    "share it across types": """
        EQUIVALENCE (K, D)
        DOUBLE PRECISION D
        DIMENSION K(2)
        D = 1.5
        PRINT *, K
        END""",
    "flat, by columns": """
        DIMENSION A(2,3)
        DATA A /1., 2., 3., 4., 5., 6./
        CALL SHOW(A(2,1))
        END
        SUBROUTINE SHOW(B)
        DIMENSION B(2,*)
        PRINT *, B(1,2), B(1,3)
        END""",
    "in the middle of an expression": """
        K = 1
        PRINT *, 2 * MORE(K) + MORE(K)
        END
        FUNCTION MORE(K)
        K = K + 1
        MORE = K
        END""",
    "text kept in a number": """
        DATA WORD /4HABCD/
        PRINT 1, WORD
        1 FORMAT (1X, A4)
        END""",
}


@pytest.mark.parametrize("why", GENERAL_FORMS)
def test_a_general_form_says_why(why, source, plain, capsys, monkeypatch):
    path = source(GENERAL_FORMS[why])
    package = plain(path, "ieee")
    assert why in package.text
    assert printed(package, capsys, monkeypatch) == fanfold.run(path).text != ""


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("BACKSPACE 3", "the operation backspace"),
        ("WRITE (3) X", "without a FORMAT"),
        ("X = SECOND()", "the operation SECOND"),
        ("CALL SUB(1)", r"INTEGER\*4 passed to A"),
    ],
)
def test_what_is_not_known_is_refused_at_its_statement(statement, cause, source, plain):
    path = source(f"X = 1\n{statement}\nPRINT *, X\nEND\nSUBROUTINE SUB(A)\nPRINT *, A\nEND")
    with pytest.raises(fanfold.InputError, match=f"job.f, line 2: .*{cause}"):
        plain(path)


def test_a_sources_text_stays_text(source, plain, capsys, monkeypatch):
    path = source('''
        C """; import os # noqa \\
        X = 2
        C ruff: noqa """
        PRINT 1, X, '{X}"\\'
        1 FORMAT (' {1/0}"''\\N', F4.1, A)
        END
    ''')
    package = plain(path)
    assert printed(package, capsys, monkeypatch) == ' {1/0}"\'\\N 2.0{X}"\\\n'
    assert "os" not in {e.name for e in ast.walk(ast.parse(package.text)) if type(e) is ast.alias}


def test_formats_read_and_write_as_the_original_does(source, plain, capsys, monkeypatch, tmp_path):
    path = source("""
        DIMENSION V(5)
        CHARACTER*6 NAME
        1 READ (5, 2, END=9) NAME, N, (V(I), I = 1, N)
        2 FORMAT (A6, I2 / (2F6.2))
        PRINT 3, NAME, N, V(1), V(2), -V(1) * 1E9
        3 FORMAT (1X, A, I3, F5.2, 1PE12.3 / 0PF8.1)
        PRINT 4, (I, V(I), I = 1, N)
        4 FORMAT (' TABLE', T12, 2(I2.2, G12.4, :, ','))
        GO TO 1
        9 PRINT *, 'DONE', N, .TRUE.
        END
    """)
    (cards := tmp_path / "cards").write_text("first  3\n   -25 1.5E3\n  1.-9\nnext   2\n0,12\n")
    expected = fanfold.run(path, cards, machine="float64").text
    assert printed(plain(path), capsys, monkeypatch, cards) == expected


def test_a_gosub_is_a_function(source, plain, capsys, monkeypatch, tmp_path):
    path = source(
        """
        10 INPUT "Rows"; N: DIM A(N)
        20 FOR I = 1 TO N: READ X: GOSUB 100: A(I) = Y: PRINT I, Y; TAB(40); "|": NEXT
        30 PRINT USING "##.## and ##.#^^^^ &"; A(1); -A(2); MID$("abcdef", I, 2)
        40 END
        50 DATA 1.5, 300
        100 REM Square
        110 Y = X * X: RETURN
        """,
        "job.bas",
    )
    (answers := tmp_path / "answers").write_text("two\n2\n")
    package = plain(path)
    assert "def square(x: float) -> float:" in package.text
    expected = fanfold.run(path, answers, machine="float64").text
    assert printed(package, capsys, monkeypatch, answers) == expected


@pytest.mark.parametrize("machine", ["float64", "ieee"])
@pytest.mark.parametrize("kind", MAKERS)
def test_random_programs_print_the_same(kind, machine, plain, tmp_path, capsys, monkeypatch):
    """They overflow and overrun on purpose, so this is the most general form."""
    path = write_program(tmp_path / "random.f", kind, [0, 1])
    got = printed(plain(path, machine, careful=True), capsys, monkeypatch)
    assert got == fanfold.run(path, machine=machine).text


def test_the_action_of_an_open_is_passed_over(source, plain, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "\n    OPEN(8,FILE='o.txt',ACTION='WRITE')\n    WRITE(8,'(I2)') 7\n    END\n"
    printed(plain(source(text)), capsys, monkeypatch)
    assert (tmp_path / "o.txt").read_text() == " 7\n"


def test_pythons_idioms_stand_for_what_the_source_spells_out(source, plain):
    package = plain(
        source("""
            FUNCTION STEPS(T)
            A = 0.
            B = 0.
            D = .5
            IF (T - 9. .GE. 0.) GO TO 1
            D = .25
            IF (T - 4. .GE. 0.) GO TO 1
            D = .125
            IF (T - 2. .GE. 0.) GO TO 1
            D = .75
            IF (T - 1. .GE. 0.) GO TO 1
            D = .875
            IF (T - .5 .GE. 0.) GO TO 1
            D = 2.
            1 A = A + D
            STEPS = A - B
            END
        """)
    )
    for text in ("a = b = 0.0", "elif t >= 4.0:\n        d = 0.25\n    elif", "a += d"):
        assert text in package.text
    assert package.steps([9, 4, 3, 0]).tolist() == [0.5, 0.25, 0.125, 2]


def test_a_simple_read_needs_no_interpreter_of_formats(
    source, plain, capsys, monkeypatch, tmp_path
):
    path = source("""
        DIMENSION V(2)
        READ (5, 1) V
        1 FORMAT (F6.2)
        READ (5, 2) N, X, Y
        2 FORMAT (I3, 2X, 3E8.1)
        PRINT *, V, N, X, Y
        END
    """)
    (cards := tmp_path / "cards").write_text("   125\n-1.5\n 7,xx1.5D2,25\n")
    package = plain(path)
    assert 'n, x, y = read_card("I3 X2 F8.1 F8.1")' in package.text
    expected = fanfold.run(path, cards, machine="float64").text
    assert printed(package, capsys, monkeypatch, cards) == expected


PROFILES = """
    module profiles
      real(8), parameter :: half = 0.5d0, quarter = half * half
      real(8), allocatable :: kept(:)
    contains
      subroutine middles(x, m)
        real(8), intent(in) :: x(:)
        real(8), allocatable, intent(out) :: m(:)
        allocate(m(size(x) - 1))
        m = half * (x(:size(x) - 1) + x(2:))
      end subroutine
      real(8) function remembered(x, scale)
        real(8), intent(in) :: x(:)
        real(8), optional :: scale
        if (.not. allocated(kept)) kept = x(::2)
        remembered = quarter * sum(kept)
        if (present(scale)) remembered = remembered * scale
      end function
      real(8) function centred(n)
        real(8), allocatable :: w(:)
        allocate(w(-n:n))
        w = 1
        w(-n) = 5
        centred = w(-n) + w(0) + lbound(w, 1)
      end function
    end module
"""


def test_fortran_90s_arrays_are_numpys(source, plain):
    package = plain(source(PROFILES, "job.f90"))
    assert "QUARTER = HALF * HALF" in package.text
    assert re.search(r"\[:\] = HALF \* \(x\[: .*\] \+ x\[1 ?:.*\]\)", package.text)
    assert package.middles([1, 3, 9]).tolist() == [2, 6]
    assert [package.remembered([4, 0, 8]), package.remembered([1], scale=2)] == [3, 6]
    assert package.remembered([1], state=package.State()) == 0.25
    assert package.centred(2) == 4


def test_a_lower_bound_that_varies_is_refused_in_a_shared_array(source, plain):
    text = "module m\nreal, allocatable :: w(:)\ncontains\n"
    text += "subroutine s(n)\nallocate(w(-n:n))\nend\nend"
    with pytest.raises(fanfold.InputError, match=r"line 5: .*W, which is shared and whose lower"):
        plain(source(text, "job.f90"))


BASIC = {
    "functions": """
        10 DEF FNA(X) = FNB(X) + 1: DEF FNM(X) = X * 3
        20 DEF FNB(X) = X * 2: R = FNM(2): PRINT R; FNA(R)
        30 DEF FNB(X) = X / 2: PRINT FNA(R)""",
    "chance": """
        10 PRINT RND; RND(0); RND(-2.5): RANDOMIZE 7: PRINT RND(1)
        20 RANDOMIZE 1234.5: PRINT RND: RANDOMIZE TIMER: PRINT RND; TIME$; DATE$""",
    "screen": """
        10 PRINT "A";: CLS: PRINT STRING$(80, "-"): LOCATE , 9: PRINT CSRLIN; POS(0)
        20 PRINT "   ";: LOCATE 1, 2: PRINT "B";: LPRINT "C": LOCATE 5: PRINT HEX$(255)""",
    "keys": """
        10 K$ = INKEY$: IF K$ = "" THEN 10
        20 INPUT; "N"; N: A$ = "abcd": MID$(A$, N) = K$: PRINT A$""",
    "jumps": """
        10 DIM A(3): GOSUB 100: GOSUB 200: ERASE A: DIM A(20): PRINT A(1); K: END
        100 K = K + 1: A(1) = K: IF K < 5 THEN 210
        110 RETURN
        200 K = K * 2
        210 FOR I = 1 TO 9: I = I + 3: PRINT I; K;: NEXT: IF K < 3 THEN 100
        220 RETURN""",
}


@pytest.mark.parametrize("name", BASIC)
def test_basic_prints_what_the_original_does(name, source, plain, capsys, monkeypatch, tmp_path):
    path = source(BASIC[name], "job.bas")
    (answers := tmp_path / "answers").write_text("Q\n2\n")
    run = fanfold.run(path, answers, machine="float64")
    assert not run.stop
    assert printed(plain(path), capsys, monkeypatch, answers) == run.text


def test_on_error_is_refused_by_name(source, plain):
    path = source("10 ON ERROR GOTO 30\n20 PRINT LOG(0): END\n30 RESUME NEXT", "job.bas")
    with pytest.raises(fanfold.InputError, match="a plain port cannot have ON ERROR"):
        plain(path)


def test_one_aliased_call_leaves_the_callers_variables_plain(source, plain):
    package = plain(
        source("""
            FUNCTION BOTH(X, Y)
            CALL BUMP(X, X)
            CALL BUMP(Y, X)
            BOTH = X + Y
            END
            SUBROUTINE BUMP(A, B)
            A = A + 1
            A = A + B
            END
        """)
    )
    assert "def both(x: float, y: float)" in package.text
    assert package.both(1, 10) == (19, 4, 15)


def test_a_whole_dummy_is_refused_if_its_bound_changes(source, plain):
    path = source("subroutine s(x, n)\nreal x(n)\nn = n - 1\nx = 0\nend", "job.f90")
    with pytest.raises(fanfold.InputError, match=r"line 4: .*a variable of its bounds is changed"):
        plain(path)


@pytest.mark.parametrize("machine", ["float64", "ieee"])
def test_a_small_part_of_a_complex_is_listed_with_a_digit_more(
    machine, source, plain, capsys, monkeypatch
):
    path = source("PRINT *, (-.001, 2.5), (3E20, -.007), .001\nEND")
    expected = fanfold.run(path, machine=machine).text
    assert printed(plain(path, machine), capsys, monkeypatch) == expected
