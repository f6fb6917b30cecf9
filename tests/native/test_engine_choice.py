"""Which engine runs, and that a run which changes engine shows nothing twice."""

import os
import signal
import subprocess
import sys

import pytest

import fanfold

LONG = """
    PRINT *, 'START', U + 1
    WRITE (6, '(A, $)') ' OPEN'
    WRITE (8, *) 'ONCE'
    S = 0
    DO 1 I = 1, {passes}
    1 S = S + 1.0 / I
    PRINT *, S, V + 1
    {last}
    END"""
HASTY = "import fanfold.compiler.native.engines as e; e._TO_LOAD = 0.02"
TELLING = """
import sys
{before}
from fanfold.cli import main
try:
    main()
finally:
    print("llvmlite.binding" in sys.modules, file=sys.stderr)
"""


def command(path, *words, before=""):
    """What it shows, and whether it loaded LLVM."""
    line = [sys.executable, "-c", TELLING.format(before=before), "run", path.name, *words]
    done = subprocess.run(line, cwd=path.parent, capture_output=True, text=True, check=False)
    *notes, loaded = done.stderr.splitlines()
    return (done.returncode, done.stdout, notes), loaded == "True"


@pytest.mark.parametrize("last", ["CONTINUE", "CALL OVER(I)"])
def test_a_long_run_goes_native_and_shows_each_line_once(deck, last):
    over = "\nSUBROUTINE OVER(I)\nDIMENSION A(2)\nA(I) = 1\nEND"
    path = deck(LONG.format(passes=120_000, last=last) + over)
    expected, loaded = command(path, "--engine", "python", before=HASTY)
    assert not loaded and expected[1].count("START") == 1
    assert command(path, before=HASTY) == (expected, True)


def test_a_small_run_never_loads_llvm(deck):
    assert command(deck(LONG.format(passes=1000, last="CONTINUE")))[1] is False


def test_without_llvmlite_python_runs_it_and_native_says_so(deck):
    path, without = (
        deck(LONG.format(passes=120_000, last="CONTINUE")),
        "sys.modules['llvmlite'] = None",
    )
    expected, _ = command(path, "--engine", "python")
    assert command(path, before=f"{without}; {HASTY}") == (expected, False)
    (_, text, notes), _ = command(path, "--engine", "native", before=without)
    assert text == expected[1] and "llvmlite is not installed" in notes[0]


def test_native_says_why_it_did_not_run(alike, deck, tmp_path):
    alike(deck("PRINT *, 1.5\nEND"), machine="x87", because="the arithmetic of x87")
    alike(deck("K = LOC(X)\nEND"), because="uses LOC")
    (tmp_path / "one.bas").write_text("10 ON ERROR GOTO 20\n20 PRINT 1\n")
    alike(tmp_path / "one.bas", machine="mbf", because="ON ERROR")


def test_a_wrong_engine_is_refused(deck):
    with pytest.raises(fanfold.InputError, match="auto, python or native"):
        fanfold.run(deck("END"), engine="fast")
    with pytest.raises(fanfold.InputError, match="is for a source"):
        fanfold.run("macan1960-vle", deck("END"), engine="native")


@pytest.mark.skipif(os.name == "nt", reason="it sends a signal")
def test_ctrl_c_ends_a_native_loop(deck):
    path = deck("PRINT *, 'GOING'\nPRINT *, 'ON'\nK = 0\n1 K = 1 - K\nGO TO 1\nEND")
    line = [sys.executable, "-m", "fanfold", "run", path, "--engine", "native", "--steps", "0"]
    with subprocess.Popen(
        line,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert "GOING" in process.stdout.readline()
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.3)
            process.send_signal(signal.SIGINT)
            assert process.wait(20) in (130, -signal.SIGINT)
            assert "Traceback" not in process.stderr.read()
        finally:
            process.kill()


def test_a_counter_overflows_once_the_limit_on_steps_is_lifted(deck):
    path = deck("K = 0\nDO 1 I = 1, 134217728\n1 K = K + 16\nPRINT *, K, K .LT. 0\nEND")
    assert fanfold.run(path, engine="native", steps=0).text.split() == [str(-(2**31)), "T"]
