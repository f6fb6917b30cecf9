"""Whole programs give the same figures, text, files, warnings and stops on both engines."""

from functools import partial
from pathlib import Path

import pytest

from ..fortran.random_programs import MAKERS, write_program

RECORDED = Path(__file__).parent.parent / "fortran" / "recorded"
COMPILERS = {"bos360": "s360", "os360-g": "s360:late"}


def causes(found):
    return " ".join(each["cause"] for each in found["notices"])


@pytest.mark.parametrize("kind", MAKERS)
@pytest.mark.parametrize(("machine", "first"), [("ieee", 0), ("s360:late", 3)])
def test_random_programs(alike, tmp_path, kind, machine, first):
    path = write_program(tmp_path / "random.f", kind, range(first, first + 3))
    assert alike(path, machine=machine)["figures"]


@pytest.mark.slow
@pytest.mark.parametrize("kind", MAKERS)
@pytest.mark.parametrize("machine", ["ieee", "float64", "s360", "vax", "ibm7094", "cdc6600"])
def test_many_more_random_programs(alike, tmp_path, kind, machine):
    assert alike(
        write_program(tmp_path / "random.f", kind, range(100, 106)), machine=machine, because=None
    )["printout"]


def recordings_run_alike(alike, folder, machine):
    sources = sorted(folder.glob("*.f"))
    for source in sources:
        cards = source.with_suffix(".in")
        alike(source, cards if cards.exists() else None, machine)
    return len(sources)


@pytest.mark.slow
@pytest.mark.parametrize("compiler", COMPILERS)
def test_a_selection_of_the_recordings(alike, compiler):
    assert recordings_run_alike(alike, RECORDED / compiler, COMPILERS[compiler])


@pytest.mark.slow
@pytest.mark.parametrize("compiler", COMPILERS)
def test_all_the_recordings(alike, reference, compiler):
    folder = reference / "compilers" / compiler
    assert recordings_run_alike(partial(alike, because=None), folder, COMPILERS[compiler]) > 30


WARNED = {
    "U is used before it is set": """
        X = U
        CALL SHOW(X)
        END
        SUBROUTINE SHOW(Y)
        PRINT *, Y + 1
        END""",
    "A is used before it is set": """
        DIMENSION A(3)
        A(1) = 1
        PRINT *, F(A(2)) + F(A(1))
        END
        FUNCTION F(Y)
        Y = Y * 2
        F = Y
        END""",
    "K is read with the value of an earlier call": """
        DO 1 I = 1, 3
        1 CALL TALLY(I)
        END
        SUBROUTINE TALLY(I)
        IF (I .EQ. 1) K = 0
        K = K + I
        PRINT *, K
        END""",
    "W is read with the value of an earlier call": """
        DO 1 I = 1, 3
        1 CALL TALLY(I)
        END
        SUBROUTINE TALLY(I)
        DIMENSION W(2)
        IF (I .EQ. 1) W(1) = 5
        X = W(1) + I
        PRINT *, X
        END""",
    "overflow": """
        SQ(Z) = Z * Z
        X = 1E30
        Y = 1 / SQ(X)
        PRINT *, Y, SQ(X), AMAX1(SQ(X) - SQ(X), 1.0)
        END""",
    "integer division by zero": """
        DO 1 I = 2, 0, -1
        K = 6 / I
        1 PRINT *, K
        END""",
    "square root of a negative": """
        DO 1 X = 1, -1, -1
        Y = SQRT(X)
        1 PRINT *, Y
        END""",
}


@pytest.mark.parametrize("cause", WARNED)
def test_a_fault_is_told_in_the_same_words_and_at_the_same_statement(alike, deck, cause):
    assert cause in causes(alike(deck(WARNED[cause])))


@pytest.mark.parametrize("machine", ["ieee", "float32", "float64"])
def test_storage_that_is_seen_as_several_types(alike, deck, machine):
    text = """
        DOUBLE PRECISION D(2)
        COMPLEX Z(2)
        DIMENSION R(4), K(4)
        EQUIVALENCE (D, R, K, Z)
        K(1) = 7
        R(2) = 4HTEXT
        R(3) = R(2)
        WRITE (6, '(I3, 2A4)') K(1), R(2), R(3)
        D(1) = 1D0 / 3
        Z(2) = (1.5, 2.5)
        PRINT *, D(1), R(3), R(4)
        Z(1) = Z(2) * Z(2)
        D(2) = R(1)
        PRINT *, D(2), Z(1)
        R(4) = 0
        X = R(3) + 1
        PRINT *, K(3), X
        END"""
    found = alike(deck(text), machine=machine, because="" if machine == "ieee" else None)
    assert "7TEXTTEXT" in found["printout"]


def test_calls_of_every_kind(alike, deck):
    text = """
        EXTERNAL TWICE
        INTRINSIC SQRT
        COMMON N
        DIMENSION A(2, 3)
        CHARACTER*6 WORD
        DATA A /1, 2, 3, 4, 5, 6/, WORD /'ABCDEF'/
        N = 1
        PRINT *, N + NEXT(0) * N, APPLY(TWICE, 3.0), APPLY(SQRT, 16.0)
        PRINT *, (NEXT(I), I = 1, 2)
        CALL START(A, 2)
        CALL CORNER(WORD(2:4), *1)
        PRINT *, 'SKIPPED'
        1 PRINT *, WORD
        END
        FUNCTION NEXT(K)
        COMMON N
        N = N + 1
        NEXT = N + K
        END
        FUNCTION APPLY(F, X)
        APPLY = F(X)
        END
        FUNCTION TWICE(X)
        TWICE = X + X
        END
        SUBROUTINE START(B, M)
        DIMENSION B(M, *)
        CHARACTER*(*) TEXT
        RETURN
        ENTRY CORNER(TEXT, *)
        TEXT = 'X'
        PRINT *, B(2, 3)
        RETURN 1
        END"""
    assert alike(deck(text))["printout"].split() == [
        *("5", "6.00000000", "4.00000000", "4", "6", "6.00000000", "AX", "EF")
    ]


@pytest.mark.parametrize("steps", [1, 64, 65, 200, 333, 1000])
def test_the_limit_on_steps_falls_at_the_same_pass(alike, deck, steps):
    text = """
        K = 0
        1 DO 3 I = 1, 100
        DO 2 J = 1, MOD(I, 3)
        2 K = K + 1
        3 IF (MOD(I, 7) .EQ. 0) PRINT *, K
        GO TO 1
        END"""
    assert f"after {steps:,} passes" in causes(alike(deck(text), steps=steps))


@pytest.mark.parametrize("subscript", ["0", "-1", "4", "2000000000", "-2000000000"])
@pytest.mark.parametrize("use", ["B(K, 1) = 1", "X = B(K, 1)", "B(1, K) = 1"])
def test_no_subscript_leaves_its_storage(alike, deck, use, subscript):
    text = f"""
        DIMENSION A(3)
        PRINT *, 'BEFORE'
        CALL USE(A, 3, {subscript})
        END
        SUBROUTINE USE(B, N, K)
        DIMENSION B(N, N)
        {use}
        END"""
    assert "outside its storage" in causes(alike(deck(text), because="a subscript"))


def test_tables_of_data(alike, deck):
    text = """
        DOUBLE PRECISION D(3), E(2)
        DIMENSION A(4), K(0:2), R(2), H(2)
        COMMON /B/ X, D, R
        EQUIVALENCE (E, H)
        DATA A /2*-1.5, 3, .25/, K(1), K(2) /-7, 8/, D /1D0, -2.5D0, 4/
        CHARACTER*2 C
        DATA C /'AB'/, E /2*1D0/, H(1) /0./, R /1.5, 4HTEXT/
        PRINT '(4F6.2, 2I3, 6F6.2, A5)', A, K(1), K(2), D, E, R
        END"""
    assert alike(deck(text))["printout"].split() == [
        *("-1.50", "-1.50", "3.00", "0.25", "-7", "8", "1.00", "-2.50", "4.00", "1.00", "1.00"),
        *("1.50", "TEXT"),
    ]


def test_a_parameter_has_its_value_before_its_routine_runs(alike, deck):
    text = """
        COMMON /B/ X
        DIMENSION A(4, 2)
        A(1, 2) = 7
        PRINT *, X
        CALL SECOND(A, 2)
        END
        BLOCK DATA
        PARAMETER (P = 2.5)
        COMMON /B/ X
        DATA X /P/
        END
        SUBROUTINE FIRST(B, N)
        PARAMETER (K = 1 + 1)
        DIMENSION B(K * N, 2)
        ENTRY SECOND(B, N)
        PRINT *, B(1, 2)
        END"""
    assert alike(deck(text))["printout"].split() == ["2.50000000", "7.00000000"]
