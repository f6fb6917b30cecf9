"""BASIC gives the same figures, text, warnings and stops on both engines."""

import random

import pytest

from ..basic.test_jumps import random_program, spelled
from .conftest import outcome

LOOPS = """
    10 DIM A(9,9),V#(10): DEFINT K
    20 DEF FNF(X)=X*X+Q
    30 FOR I=1 TO 9: FOR J=1 TO 9: A(I,J)=SQR(I)+J/3+RND: NEXT J,I
    40 FOR X=0 TO 1 STEP .01: S=S+FNF(X)^2+INT(X*7)+SGN(X)+ABS(X): GOSUB 100: NEXT
    50 FOR K=1 TO 10: V#(K)=V#(K-1)+A(K MOD 9,2): K2=K\\2+(K AND 4)+(X>2): NEXT
    60 N=N+1: IF N<100 THEN 60
    65 WHILE Z<5: Z=Z+.5: B(Z)=FIX(Z): A$=A$+"X": ON Z GOSUB 100,100: WEND
    70 FOR I=N TO 1 STEP -1: SWAP P,Q: I=I-1: NEXT: PRINT S;V#(10);Q;K2;B(3);A$
    75 D=-2: FOR K=7.5 TO X STEP D: PRINT K;: NEXT: FOR L=1 TO Z-1.5: NEXT: PRINT K;L
    80 END
    100 Q=Q+X: IF Q>50 THEN Q=0
    110 RETURN"""
PIECES = """
    10 N=5: GOSUB 100: PRINT F: GOSUB 200
    20 PRINT "NEVER"
    30 READ W$(1),X: PRINT W$(1);X: ERASE W$: DIM W$(20): PRINT W$(20);C(1)
    40 C(1)=7: IF X=2.5 THEN CLEAR: RESTORE 60: GOTO 30
    45 END
    50 DATA ONE,2.5
    60 DATA TWO,3
    100 IF N=0 THEN F=1: RETURN
    110 FOR I=1 TO 1: N=N-1: NEXT: GOSUB 100: N=N+1: F=F*N: RETURN
    200 RETURN 30"""
FAULTS = {
    "Subscript out of range": "10 FOR I=0 TO 11: A(I)=I: NEXT",
    "counted from 1": "10 OPTION BASE 1: DIM A(3): FOR I=3 TO 0 STEP -1: X=A(I): NEXT",
    "A(1, 1) is outside": "10 A(1)=1: X=A(1,1)",
    "too large for an integer": "10 FOR X=32766 TO 32769: K%=X: NEXT",
    "overflow": "10 X=1E30: FOR I=1 TO 9: X=X*100: NEXT: PRINT X",
    "division by zero": "10 FOR I=1 TO -1 STEP -1: PRINT 5\\I: NEXT",
    "between 0 and 255": "10 X=-1: ON X GOTO 10",
}


@pytest.fixture
def listing(tmp_path):
    def write(text):
        (path := tmp_path / "one.bas").write_text("\n".join(map(str.strip, text.split("\n"))))
        return path

    return write


def causes(found):
    return " ".join(each["cause"] for each in found["notices"])


@pytest.mark.parametrize("machine", ["mbf", "ieee"])
def test_loops_arrays_and_functions(alike, listing, machine):
    assert alike(listing(LOOPS), machine=machine)["printout"].split()[-6:] == [*"8642", "0", "4"]


def test_pieces_that_the_run_time_follows(alike, listing):
    words = alike(listing(PIECES), machine="mbf")["printout"].split()
    assert words == ["120", "ONE", "2.5", "0", "TWO", "3", "0"]


@pytest.mark.parametrize("seeds", [range(10), pytest.param(range(10, 100), marks=pytest.mark.slow)])
def test_tangled_programs(listing, seeds):
    reasons = []
    for seed in seeds:
        path = listing(spelled(random_program(random.Random(seed))))
        found, reason = outcome(path, machine="mbf", steps=150, engine="native")
        if "nest very deeply" not in reason:  # where Python gives that up depends on its own stack
            assert found == outcome(path, machine="mbf", steps=150, engine="python")[0], seed
        reasons.append(reason)
    assert reasons.count("") > len(seeds) / 3
    assert not any("cannot be carried out" in each or "failed" in each for each in reasons)


@pytest.mark.parametrize("cause", FAULTS)
def test_a_fault_is_told_alike(alike, listing, cause):
    assert cause in causes(alike(listing(FAULTS[cause]), machine="mbf"))


@pytest.mark.parametrize("steps", [1, 65, 333])
def test_the_limit_on_steps_falls_at_the_same_pass(alike, listing, steps):
    text = "10 FOR I=1 TO 70: FOR X=0 TO I MOD 3 STEP .7: NEXT: PRINT I;: NEXT: GOTO 10"
    assert f"after {steps} passes" in causes(alike(listing(text), machine="mbf", steps=steps))


@pytest.mark.parametrize("machine", ["mbf", "ieee", "binary:20"])
def test_roundings_to_integers(alike, listing, machine):
    rng = random.Random(1)
    values = [".5", "-.5", ".4999999", "2.5", "-2.5", "0", "-3", "32767.4", "-32768.4", "1E-30"]
    values += [f"{rng.uniform(-9, 9) * 10 ** rng.randint(-1, 3):.3f}" for _ in range(30)]
    text = f"""
        10 FOR I=1 TO {len(values)}: READ X: D#=X: A=INT(X): B=FIX(X): C%=X: E%=D#: F=SGN(X)
        20 G=X\\7: H=X MOD -7: J=(NOT X) XOR I: K=0: FOR L=-3 TO X/999: K=K+1: NEXT
        30 PRINT A;B;C%;E%;F;G;H;J;K;L: NEXT
        40 DATA {",".join(values[:20])}
        50 DATA {",".join(values[20:])}"""
    assert len(alike(listing(text), machine=machine)["figures"]) == 10 * len(values)
