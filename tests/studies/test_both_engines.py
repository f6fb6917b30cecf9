"""The studies of a source give the same findings on both engines."""

import math
import re
import sys

import pytest

import fanfold
from fanfold.compiler.native.hosting.errands import Errands
from fanfold.studies.natively import engine_choice, native_lanes
from fanfold.studies.sampling import paths

from ..fortran.conftest import deck as deck
from ..fortran.random_programs import write_program

PROGRAMS = {
    "elimination": """
        PARAMETER (N = 7, THIRD = 1./3., TENTH = .1)
        DIMENSION A(N,N), B(N)
        DO 1 I = 1, N
        B(I) = TENTH*I - THIRD
        DO 1 J = 1, N
        1 A(I,J) = 1./(I + J - 1)
        CALL SOLVE(A, B, N)
        PRINT *, B
        END
        SUBROUTINE SOLVE(A, B, N)
        DIMENSION A(N,N), B(N)
        DOUBLE PRECISION S
        DO 2 K = 1, N - 1
        DO 2 I = K + 1, N
        F = A(I,K)/A(K,K)
        B(I) = B(I) - F*B(K)
        DO 2 J = K + 1, N
        2 A(I,J) = A(I,J) - F*A(K,J)
        DO 4 K = N, 1, -1
        S = B(K)
        IF (K .EQ. N) GO TO 4
        DO 3 J = K + 1, N
        3 S = S - A(K,J)*B(J)
        4 B(K) = S/A(K,K)
        END""",
    "functions": """
        DOUBLE PRECISION D, E
        G(T) = T**2 - T**(-3) + T*T + T*T
        S = 0
        E = 0
        DO 1 I = 1, 12
        X = .07*I
        D = X/3D0
        S = S + SIN(X)*COS(9*X) - TAN(X) + EXP(-X)*ALOG(X) + SQRT(X) + G(X)
        S = S + ATAN(X) - ASIN(X)*ACOS(X) + ATAN2(X, -S) + X**X + ALOG10(X)
        S = S - SINH(X)/COSH(X) + TANH(X) + X**(I/2) + AMAX1(X, .3, X*X)
        S = S + SIGN(X, .4 - X) + DIM(X, .5) + AINT(7.3*X) + NINT(X*3.3)
        1 E = E + DSIN(D)*DEXP(D) - DLOG(D) + DSQRT(D) + ABS(D - .1)
        PRINT *, S, E, S - E, (S*(123456789 + I) - 123456789*S)/I
        END""",
    "complex": """
        COMPLEX Z, W
        Z = (.3, .1)
        DO 1 I = 1, 20
        W = Z*Z/(Z + (1.1, -.7)) + CONJG(Z)**3
        Z = CMPLX(AIMAG(Z), REAL(Z))
        1 Z = W + (.2, .3)*CABS(Z) + CSQRT(Z)*.1
        PRINT *, Z, REAL(Z) - 1.0001*REAL(Z)
        END""",
    "recurrence": """
        COMMON /START/ E
        DATA N /14/
        Y = 1 - 1/E
        DO 1 K = 1, N
        1 CALL NEXT(Y, K)
        PRINT *, Y
        END
        SUBROUTINE NEXT(Y, K)
        PARAMETER (ONE = 3*(1./3.))
        Y = ONE - K*Y
        END
        BLOCK DATA
        COMMON /START/ E
        DATA E /2.7182818284590452/
        END""",
    "partings": """
        X = 0
        N = 0
        1 X = X + .1
        N = N + 1
        PRINT *, X
        IF (X .LT. 1.) GO TO 1
        Y = X
        2 OLD = Y
        Y = (Y + 2/Y)/2
        IF (.NOT. ABS(Y - OLD) .LE. 1E-6*Y) GO TO 2
        K = 10*(.1*7)
        PRINT *, N, K, Y, 1/(X - N*.1 + 1E-9)
        END""",
    "faults": """
        DIMENSION A(3)
        X = .1
        DO 1 I = 1, 3
        1 A(I) = X*I + U
        Z = A(2) - A(2)
        PRINT *, A(3) - .3
        PRINT *, SQRT(Z), X/Z
        PRINT *, ALOG(-X)
        END""",
    "many constants": """
        S = 0
        DO 1 I = 1, 2100
        1 S = S + FLOAT(I)/7
        DO 2 I = 1990, 2010
        2 S = S*1.01 + FLOAT(I) - FLOAT(I*I*7)/1E5
        PRINT *, S
        END""",
}
_NUMERAL = re.compile(r"-?\d+\.?\d*(?:[eE][-+]?\d+)?")


def both(study, path, **options):
    found = [study(path, engine=engine, **options) for engine in ("python", "native")]
    assert "ran in Python" not in str(found[1])
    return found


def assert_nearly_alike(a, b):
    """A native tape has floats where Python's has decimals, so a last digit may differ."""
    a, b = str(a), str(b)
    assert _NUMERAL.sub("#", a) == _NUMERAL.sub("#", b)
    for x, y in zip(_NUMERAL.findall(a), _NUMERAL.findall(b), strict=True):
        assert math.isclose(float(x), float(y), rel_tol=2e-5), (x, y)


@pytest.mark.parametrize("name", PROGRAMS)
def test_sweep(deck, name):
    python, native = both(fanfold.sweep, deck(PROGRAMS[name]), bits="8,24,63,64,65,128")
    assert native == python
    assert python["figures"]


@pytest.mark.parametrize("name", PROGRAMS)
@pytest.mark.parametrize("machine", ["ieee", "s360"])
def test_sample(deck, name, machine):
    python, native = both(fanfold.sample, deck(PROGRAMS[name]), machine=machine, n=43, seed=5)
    assert native == python
    assert (python["paths"] > 1) is (name == "partings") or name == "faults"


@pytest.mark.parametrize("name", PROGRAMS)
@pytest.mark.parametrize("machine", ["ieee", "s360"])
def test_blame(deck, name, machine):
    python, native = both(fanfold.blame, deck(PROGRAMS[name]), machine=machine)
    assert_nearly_alike(native, python)
    assert python["figure"]


@pytest.mark.slow
@pytest.mark.parametrize("machine", ["float64", "vax", "cdc6600", "ibm7094"])
def test_other_machines(deck, machine):
    path = deck(PROGRAMS["elimination"])
    assert_nearly_alike(*both(fanfold.blame, path, machine=machine))
    python, native = both(fanfold.sample, path, machine=machine, n=30)
    assert native == python


@pytest.mark.parametrize("kind", ["routine", "family", "effects", "arrays"])
def test_random_programs(tmp_path, kind):
    path = write_program(tmp_path / "random.f", kind, range(2))
    python, native = both(fanfold.sweep, path, bits="11,40")
    assert native == python
    python, native = both(fanfold.sample, path, machine="ieee", n=30)
    assert native == python
    assert_nearly_alike(*both(fanfold.blame, path, machine="ieee"))


@pytest.mark.parametrize("study", [fanfold.sweep, fanfold.sample, fanfold.blame])
def test_the_code_does_the_work(deck, monkeypatch, study):
    errands, find = [], Errands.__getitem__
    monkeypatch.setattr(Errands, "__getitem__", lambda self, n: errands.append(n) or find(self, n))
    source = "S = 0\nDO 1 I = 1, 5000\n1 S = S*.999 + .1\nPRINT *, S\nEND"
    study(deck(source), engine="native", **({"bits": "24"} if study is fanfold.sweep else {}))
    assert 0 < len(errands) < 50


def test_crowded_lanes_are_split_alike(deck, monkeypatch):
    for module in (paths, native_lanes):
        monkeypatch.setattr(module, "MOST_FLOATS", 50_000)
    path = deck("DIMENSION A(3000)\nDO 1 I = 1, 3000\n1 A(I) = .1*I*.3\nPRINT *, A(2999)\nEND")
    python, native = both(fanfold.sample, path, n=40)
    assert native == python
    assert python["paths"] == 4


def test_an_error_too_small_for_a_float_goes_to_python(deck):
    path = deck("DOUBLE PRECISION X\nX = 1D-300\nX = X/3\nPRINT *, X*3.1D0 - X*3\nEND")
    python, native = (fanfold.blame(path, engine=each) for each in ("python", "native"))
    assert "beyond the range of a float" in native["summary"].pop()
    assert native == python


def test_a_small_study_compiles_nothing(deck, monkeypatch):
    monkeypatch.setattr(engine_choice._Kind, "_compile", None)
    assert fanfold.blame(deck(PROGRAMS["recurrence"]))["culprit"]


@pytest.mark.parametrize("study", [fanfold.sample, fanfold.blame])
def test_auto_starts_again_natively_in_the_middle_of_a_run(deck, monkeypatch, study):
    path = deck(PROGRAMS["many constants"])
    expected, starts = study(path, engine="python"), []
    natively, clock = engine_choice._Kind.natively, iter(range(10**6))
    monkeypatch.setattr(engine_choice._Kind, "natively", lambda *a: starts.append(natively(*a)))
    monkeypatch.setattr(engine_choice, "process_time", lambda: next(clock) * 0.1)
    monkeypatch.setattr(engine_choice, "_PASSES", 100)
    assert_nearly_alike(study(path), expected)
    assert len(starts) >= 2


def test_identify(deck, tmp_path):
    path, page = deck(PROGRAMS["elimination"]), tmp_path / "page.txt"
    page.write_text(fanfold.run(path, machine="vax", dialect="gfortran").text)
    options = {"printed": page, "dialect": "gfortran"}
    options["machines"] = ["ieee", "vax", "x87", "binary:27", "mp:50"]
    python, native = (fanfold.identify(path, engine=e, **options) for e in ("python", "native"))
    native["summary"].remove("Run in Python, as `run --engine native` explains: x87.")
    assert native == python
    assert python["identified"] == "vax"


@pytest.mark.parametrize("study", [fanfold.sweep, fanfold.sample, fanfold.blame])
def test_a_recursive_program_is_studied_in_python(deck, study):
    path = deck("""
        PRINT *, F(5)
        END
        RECURSIVE FUNCTION F(N) RESULT (R)
        X = .1*N
        R = X
        IF (N .GT. 0) R = F(N - 1)*.3 + X
        END""")
    python, native = (study(path, engine=each) for each in ("python", "native"))
    assert "Part of this ran in Python" in native["summary"].pop()
    assert native == python


def test_an_endless_loop_is_given_up_at_the_same_pass(deck):
    path = deck("X = 0\n1 X = X + .1\nIF (X .LT. 500.) GO TO 1\nPRINT *, X\nEND")
    python, native = both(fanfold.sweep, path, bits="8,24")
    assert native == python
    assert "given up" in python["stops"]["8"]


def test_figures_of_runs_that_take_different_paths_are_withheld(deck):
    path = deck("X = 0\n1 X = X + .1\nPRINT *, X\nIF (X .LT. 1.) GO TO 1\nX = 7\nPRINT *, X\nEND")
    python, native = both(fanfold.sample, path, n=50)
    assert native == python
    assert native["unpaired"] == ["X#11", "X#12"]


def test_a_reference_that_loses_its_way_is_widened_alike(deck):
    """The map loses a bit at each step, and only its branches reach the printout."""
    path = deck("""
        X = .1
        N = 0
        DO 1 I = 1, 700
        X = 4*X*(1 - X)
        1 IF (.NOT. X .LT. .5) N = N + 1
        PRINT *, N
        END""")
    python, native = both(fanfold.sweep, path, bits="24")
    assert native == python
    assert native["reference"]["bits"] == [1024, 2048]


@pytest.mark.slow
def test_a_host_with_narrow_vectors_draws_the_same_samples(deck, monkeypatch):
    monkeypatch.setattr("fanfold.compiler.native.hosting.machine_code.vector_features", lambda: "")
    python, native = both(fanfold.sample, deck(PROGRAMS["complex"]), machine="s360", n=30)
    assert native == python


@pytest.mark.parametrize("study", [fanfold.sweep, fanfold.sample, fanfold.blame])
def test_without_llvmlite(deck, monkeypatch, study):
    for module in ("compiled_program", "machine_code"):
        monkeypatch.setitem(sys.modules, f"fanfold.compiler.native.hosting.{module}", None)
    assert (
        "llvmlite is not installed"
        in study(deck("PRINT *, .1\nEND"), engine="native")["summary"][-1]
    )
