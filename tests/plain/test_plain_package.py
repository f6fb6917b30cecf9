"""`port --plain`: the package, and the tests that it comes with."""

import json
import os
import re
import subprocess
import sys

import pytest

from fanfold.compiler.plain import plain_calls
from fanfold.shipping import port_plain
from fanfold.shipping.replaying import printed_differences

LIBRARY = """
    FUNCTION SERIES(X, N)
    C The first N terms of a series, or a straight line far from zero.
    DIMENSION C(3)
    COMMON /COUNT/ CALLS
    DATA C /1.5, -.25, .125/, CALLS /0./
    CALLS = CALLS + 1
    SERIES = 0
    DO 1 K = 1, MIN(N, 3)
    1 SERIES = SERIES + C(K) * DAMPED(X)**K
    IF (ABS(X) .GT. 20) SERIES = .7 * X - 3.1
    IF (X * X .LT. 0) SERIES = 4.4
    END
    FUNCTION DAMPED(X)
    DAMPED = X / SQRT(1.3 + X * X)
    END
    SUBROUTINE APART(I)
    I = 1
    END
"""
# So that a use of fanfold, which is installed here, would fail.
WITHOUT_FANFOLD = "import sys, pytest; sys.modules['fanfold'] = None; sys.exit(pytest.main())"


def tested(folder, compiled=False):
    environment = {"NUMBA_DISABLE_JIT": str(int(not compiled)), "PYTHONDONTWRITEBYTECODE": "1"}
    environment |= {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    command = [sys.executable, "-c", WITHOUT_FANFOLD]
    return subprocess.run(
        command, cwd=folder, env=os.environ | environment, capture_output=True, text=True
    )


tested.__test__ = False


@pytest.fixture
def library(source, tmp_path):
    port = port_plain(source(LIBRARY), None, tmp_path / "out", routines=["SERIES"])
    assert port.ok
    return tmp_path / "out"


def test_a_librarys_tests_pass_alone_and_say_what_they_miss(library):
    assert "def apart" not in (library / "job/routines.py").read_text()
    done = tested(library)
    assert done.returncode == 0, done.stdout
    assert re.search(r"Not reached: 1 of .*\n  routines.py:\d+: series = 4.4\n", done.stdout)
    assert (library / "tests/unreached.txt").read_text().endswith("series = 4.4\n")
    assert re.search(r"The median keeps [678]\.\d digits", (library / "README.md").read_text())
    for tool in (["ruff", "check", "--no-cache", "."], ["mypy", "--cache-dir", os.devnull, "job"]):
        linted = subprocess.run([sys.executable, "-m", *tool], cwd=library, capture_output=True)
        assert linted.returncode == 0, linted.stdout


def test_a_planted_slip_fails_the_packages_tests(library):
    routines = library / "job/routines.py"
    text = routines.read_text()
    for old, new in [
        ("-0.25", "0.25"),
        ("1.3 +", "1.3000001 +"),
        ("calls += 1", "calls -= 1"),
        ("> 20", "> 20.1"),
        ("> 20", "> 19.9"),
    ]:
        assert old in text
        routines.write_text(text.replace(old, new))
        assert "and should be" in tested(library).stdout


def test_numba_compiles_it_with_no_edit(library):
    pytest.importorskip("numba")
    done = tested(library, compiled=True)
    assert done.returncode == 0, done.stdout
    assert list(library.glob("job/__pycache__/routines.series-*.nbi"))


@pytest.mark.parametrize(
    ("path", "cards", "links"),
    [
        ("vasta1968/heat.f", "vasta1968/decks/heat-acids.deck", []),
        (
            "penski1992/ant592.bas",
            "penski1992/ant592-answers.txt",
            ["penski1992/decks/diethyl-malonate.bas"],
        ),
    ],
)
def test_a_bundled_program_prints_what_its_source_does(path, cards, links, bundled, cli, tmp_path):
    legacy = bundled.root / "legacy"
    given = [legacy / path, legacy / cards, *(e for f in links for e in ("--link", legacy / f))]
    port = json.loads(cli("port", *given, "--plain", "-o", tmp_path / "out", "--json").stdout)
    assert port["ok"]
    assert port["statements_reached"] > 0.9 * port["statements"]
    command = [sys.executable, "-m", port["package"], legacy / cards]
    printed = subprocess.check_output(command, cwd=tmp_path / "out", text=True)
    assert printed == cli("run", *given, "--machine", "float64").stdout
    assert tested(tmp_path / "out").returncode == 0


def test_an_overflow_that_the_run_meets_is_kept(source, tmp_path):
    path = source("READ *, I\nJ = I + I\nPRINT *, J\nEND")
    (cards := tmp_path / "cards").write_text("2000000000\n")
    assert port_plain(path, cards, tmp_path / "out").ok
    assert "j = wrap(2 * i)" in (tmp_path / "out/job/routines.py").read_text()


def test_a_call_that_reads_is_tested_only_within_the_run(source, tmp_path):
    path = source("CALL GET(K)\nPRINT *, K\nEND\nSUBROUTINE GET(K)\nREAD *, K\nEND")
    (cards := tmp_path / "cards").write_text("7\n")
    port = port_plain(path, cards, tmp_path / "out")
    assert (port.ok, port.tests) == (True, 1)


def test_a_difference_is_said_and_is_exit_status_1(source, cli, tmp_path):
    path = source("X = 0\nPRINT *, 'A'\nPRINT 1, 1.5\n1 FORMAT (F8.2)\nPRINT *, 1.5\nEND")
    done = cli("port", path, "--plain", "--dialect", "g", "-o", tmp_path / "out")
    assert done.returncode == 1
    assert "The port differs from the original in 1 of them" in done.stdout
    assert "tests failed when" in (tmp_path / "out/README.md").read_text()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--machine", "s360"], "float64 or ieee"),
        (["--routine", "NONE"], "no routine is called NONE"),
        (["--name", "json"], "a free name"),
        (["--case", "a"], "does not go with --plain"),
    ],
)
def test_bad_usage_writes_nothing(options, cause, source, cli, tmp_path):
    done = cli("port", source(LIBRARY), "--plain", "-o", tmp_path / "out", *options)
    assert (done.returncode, cause in done.stderr) == (2, True)
    assert not (tmp_path / "out").exists()


def test_a_files_name_is_never_code(source, tmp_path):
    path = source("PRINT *, 1\nEND", '1"""\\{{x}} # ].f')
    port = port_plain(path, None, tmp_path / "out")
    assert (port.ok, port.package) == (True, "port_1_x")
    for name in ("README.md", "pyproject.toml", "tests/recorded.json"):
        assert "{{x" not in (tmp_path / "out" / name).read_text()


def test_a_routine_that_takes_a_routine_is_tested_with_a_stand_in(source, tmp_path):
    path = source("""
        SUBROUTINE STEP(FCN, N, X, F, INFO)
        DIMENSION X(N), F(N)
        IFLAG = 1
        CALL FCN(N, X, F, IFLAG)
        INFO = 7
        IF (IFLAG .LT. 0) RETURN
        DO 1 I = 1, N
        1 X(I) = X(I) - .3 * F(I)
        INFO = 0
        END
        FUNCTION SLOPE(G, X)
        SLOPE = (G(X + .5) - G(X)) / .5
        END
    """)
    port = port_plain(path, None, tmp_path / "out")
    assert (port.ok, port.statements_reached) == (True, port.statements)
    routines = tmp_path / "out/job/routines.py"
    text = routines.read_text()
    assert tested(tmp_path / "out").returncode == 0
    for old, new in [("iflag = 1", "iflag = 2"), ("x + 0.5", "x - 0.5")]:
        assert old in text
        routines.write_text(text.replace(old, new))
        assert "and should be" in tested(tmp_path / "out").stdout


def test_a_result_that_a_call_leaves_unset_is_not_that_of_the_call_before(source, tmp_path):
    path = source("""
        A = ROOT(4., I)
        B = ROOT(-4., J)
        PRINT *, A, I, J
        END
        FUNCTION ROOT(X, IERR)
        IERR = 1
        IF (X .LT. 0) RETURN
        IERR = 0
        ROOT = SQRT(X)
        END
    """)
    assert port_plain(path, None, tmp_path / "out").ok


def test_the_expected_results_are_the_originals_and_not_the_ports(source, tmp_path, monkeypatch):
    monkeypatch.setitem(plain_calls._OF_REALS, "sin", "cos")
    port = port_plain(source("FUNCTION F(X)\nF = 2 * SIN(X)\nEND"), None, tmp_path / "out")
    assert port.tests == len(port.differences) > 0


def test_basic_is_tested_on_made_up_answers_and_by_the_files_that_it_writes(source, tmp_path):
    path = source(
        """
        10 INPUT "Size"; X: INPUT "Keep it (Y/N)"; A$
        20 IF A$ <> "Y" THEN PRINT X / 4: END
        30 OPEN "KEPT" FOR OUTPUT AS #1: PRINT #1, X + 2.5
        """,
        "job.bas",
    )
    port = port_plain(path, None, tmp_path / "out")
    assert (port.ok, port.statements_reached) == (True, port.statements)
    assert tested(tmp_path / "out").returncode == 0
    routines = tmp_path / "out/job/routines.py"
    routines.write_text(routines.read_text().replace("x + 2.5", "x - 2.5"))
    assert "and should be" in tested(tmp_path / "out").stdout


@pytest.mark.parametrize(
    ("line", "is_alike"),
    [
        (" X  -1.25  0.00", True),
        (" X  -1.26 -0.00", True),
        (" X -1.250  0.00", False),
        (" X -1.25  0.00", False),
        (" X  -1.27  0.00", False),
    ],
)
def test_a_printed_figure_may_move_by_its_last_digit_but_keeps_its_field(line, is_alike):
    run = {"printed": [" X  -1.25  0.00"], "tolerances": {}}
    assert (not list(printed_differences(run, line))) == is_alike


def test_a_routine_that_no_test_reaches_is_named(source, tmp_path):
    path = source("PRINT *, 1\nEND\nSUBROUTINE GET(K)\nREAD *, K\nEND")
    assert port_plain(path, None, tmp_path / "out").notes[-1] == "No test reaches get."


def test_machine_constants_that_are_bit_patterns_are_replaced_with_a_note(source, tmp_path):
    path = source("""
        FUNCTION NEAR(X)
        NEAR = 0
        IF (ABS(X - 1) .LT. 1E14 * R1MACH(4)) NEAR = 1
        END
        FUNCTION R1MACH(I)
        EQUIVALENCE (K, R)
        DATA K /872415232/
        R1MACH = R
        END
    """)
    port = port_plain(path, None, tmp_path / "out", routines=["NEAR"])
    assert port.ok
    assert "R1MACH are bit patterns" in port.notes[0]
    assert port.notes[0] in (tmp_path / "out/README.md").read_text()
    assert repr(sys.float_info.epsilon) in (tmp_path / "out/job/routines.py").read_text()


def test_the_search_gets_past_a_check_that_stops(source, tmp_path):
    path = source("FUNCTION AGE(Y)\nIF (Y .LT. 1900 .OR. Y .GT. 2030) STOP 1\nAGE = Y - 1900\nEND")
    assert port_plain(path, None, tmp_path / "out").ok


def test_optional_arguments_and_derived_types_are_tested(source, tmp_path):
    text = """
        subroutine scaled(x, by, twice)
          real :: x(:)
          real, optional :: by, twice(:)
          if (present(by)) then
            x = x * by
          else
            x = x + 1
          end if
          if (present(twice)) twice = 2 * x
        end
        module points
          type point
            real :: x, y
          end type
        contains
          function halved(p) result(v)
            type(point) :: p
            real :: v(2)
            v = [p%x, p%y] / 2
          end function
        end module
    """
    port = port_plain(source(text, "job.f90"), None, tmp_path / "out")
    assert (port.ok, port.statements_reached) == (True, port.statements)


def test_machine_constants_that_are_numerals_are_kept(source, tmp_path):
    path = source("FUNCTION R1MACH(I)\nEQUIVALENCE (K, R)\nDATA R /1.25E-7/\nR1MACH = R\nEND")
    assert not port_plain(path, None, tmp_path / "out").notes
    assert "1.25e-07" in (tmp_path / "out/job/routines.py").read_text()
