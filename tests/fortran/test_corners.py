"""Corners in which a plain variable, a list or a copied argument could differ from an address.

gfortran is the judge. Each program must print the same on a machine that has no bits, too.
"""

import shutil
import subprocess

import pytest

import fanfold

PROGRAMS = {
    "one variable given twice, and handed on": """
        I = 1
        CALL A(I, I)
        END
        SUBROUTINE A(J, K)
        CALL B(J, K)
        END
        SUBROUTINE B(L, M)
        CALL C(L, M)
        END
        SUBROUTINE C(N1, N2)
        N1 = N1 + 10
        PRINT *, N2
        END
    """,
    "a variable of COMMON, handed on": """
        COMMON I, J
        I = 1
        J = 2
        CALL A(I, J)
        PRINT *, I, J
        END
        SUBROUTINE A(K, L)
        CALL B(K, L)
        END
        SUBROUTINE B(M, N)
        COMMON IALL(1)
        K = 2
        IALL(1) = 5
        N = 7
        PRINT *, M, IALL(K)
        END
    """,
    "an element beside its array": """
        DIMENSION N(3)
        DATA N/2, 4, 6/
        CALL A(N, N)
        CALL SWAP(N(1), N(3))
        PRINT *, N
        END
        SUBROUTINE A(K, L)
        DIMENSION K(3), L(3)
        CALL DIVIDE(K, L(1))
        END
        SUBROUTINE DIVIDE(K, M)
        DIMENSION K(3)
        DO 1 I = 1, 3
        1 K(I) = K(I)/M
        END
        SUBROUTINE SWAP(I, J)
        K = I
        I = J
        J = K
        END
    """,
    "a subscript that the call changes under another name": """
        DIMENSION N(3)
        COMMON I
        DATA N/3*0/
        I = 1
        CALL A(N, I)
        PRINT *, N
        END
        SUBROUTINE A(N, K)
        DIMENSION N(3)
        CALL B(N(K))
        END
        SUBROUTINE B(M)
        COMMON I
        I = 3
        M = 9
        END
    """,
    "a subscript that READ sets under another name": """
        DIMENSION N(3)
        EQUIVALENCE (I, J)
        CHARACTER*4 CARD
        DATA N/3*0/, CARD/' 2 7'/, I/1/
        READ (CARD,'(2I2)') J, N(I)
        PRINT *, N
        END
    """,
    "bounds that change in their loop": """
        COMMON N, K
        EQUIVALENCE (M, MM)
        N = 3
        M = 2
        DO 1 I = 1, N
        1 CALL LESS
        DO 2 J = 1, M
        2 MM = 9
        L = 2
        PRINT *, (L, L = L, 4)
        DO 3 K = 1, 7, 3
        3 CONTINUE
        PRINT *, I, J, K, L
        END
        SUBROUTINE LESS
        COMMON N, K
        N = N - 1
        END
    """,
    "entries with results of two types": """
        A = F(2.)
        I = NEXT(3)
        B = G()
        PRINT '(F5.1,I3,F5.1)', A, I, B
        END
        FUNCTION F(X)
        S = X
        F = S
        RETURN
        ENTRY NEXT(K)
        NEXT = K + S
        RETURN
        ENTRY G()
        F = S*2
        END
    """,
    "procedures handed on, and one that is none": """
        EXTERNAL TWICE, BUMP
        INTRINSIC IABS
        K = 1
        CALL A(TWICE, BUMP, K, 0.)
        CALL A(IABS, BUMP, K, UNUSED)
        PRINT *, K
        END
        SUBROUTINE A(JF, S, K, SPARE)
        EXTERNAL JF, S
        CALL B(JF, S, K, SPARE)
        END
        SUBROUTINE B(JF, S, K, SPARE)
        K = JF(-K)
        CALL S(K)
        IF (K .GT. 99) CALL SPARE
        END
        INTEGER FUNCTION TWICE(I)
        TWICE = 2*I
        END
        SUBROUTINE BUMP(I)
        I = I + 7
        END
    """,
    "lengths of text": """
        CHARACTER A*6, B(3)*2, C*3, PAD*5
        EQUIVALENCE (A(2:), C)
        DATA B/'AB', 'CD', 'EF'/
        A = 'UVWXYZ'
        CALL S(A(2:4), B, B(2), 'LONGER')
        PRINT *, A, B, C, PAD(C), '/'
        END
        SUBROUTINE S(P, Q, R, T)
        CHARACTER P*(*), Q(2)*3, R*1, T*2
        P = Q(2)//T
        R = T
        PRINT *, LEN(P), Q(1), T
        END
        CHARACTER*(*) FUNCTION PAD(W)
        CHARACTER*(*) W
        PAD = W//'...'
        END
    """,
    "text, integers and doubles copied through other types": """
        DIMENSION N(4), M(4), X(4)
        DOUBLE PRECISION D(2), E(2), F(2)
        COMPLEX C(2), G(2)
        DATA N/4HWORD, -7, 0, 123456789/, D/1.25D0, 8HLONGTEXT/
        DATA C/(1.,2.), (3.,4.)/
        CALL REALS(N, X, 4)
        CALL WHOLES(X, M, 4)
        CALL REALS(D, E, 4)
        CALL WHOLES(E, F, 4)
        CALL WHOLES(C, G, 4)
        PRINT '(A4,3I10,F5.2,A8,4F4.1)', M, F, G
        END
        SUBROUTINE REALS(A, B, N)
        DIMENSION A(N), B(N)
        DO 1 I = 1, N
        T = A(I)
        1 B(I) = T
        END
        SUBROUTINE WHOLES(J, K, N)
        DIMENSION J(N), K(N)
        DO 1 I = 1, N
        L = J(I)
        1 K(I) = L
        END
    """,
    "short integers and logicals": """
        INTEGER*2 H(4), I2
        LOGICAL*1 B(8)
        INTEGER*8 LONG
        DIMENSION N(2)
        EQUIVALENCE (H, B, N)
        DATA N/4HABCD, 4HEFGH/
        B(2) = B(8)
        H(3) = H(1)
        PRINT '(2A4,1X,4A2,1X,8A1)', N, H, B
        K = 40000
        I2 = K
        H(2) = -2
        LONG = 3
        L = 2000000000
        PRINT *, I2 + 0, N(1), LONG + (L + L), LONG*L, H(2)/K
        END
    """,
    "integers that overflow": """
        COMMON J
        I = 1
        J = 1
        DO 1 N = 1, 60
        K = I + J
        I = J
        1 J = K
        PRINT *, J, J/7, MOD(J,7), -J/2, J*J/3, ISIGN(I,J), IDIM(I,J)
        END
    """,
    "a loop that is left and entered again": """
        DIMENSION N(4)
        DO 2 I = 1, 4
        IF (MOD(I,2) .EQ. 0) GO TO 3
        N(I) = I
        2 CONTINUE
        PRINT *, N, I
        STOP
        3 N(I) = -I
        GO TO 2
        END
    """,
    "forms of DATA": """
        PARAMETER (K=2)
        DIMENSION N(2,3), M(-1:1), L(2,2,2)
        CHARACTER*4 S(2)
        DATA ((N(I,J), I=1,K), J=3,1,-1)/1, 2, K*K, 2*-5/
        DATA M(1), M(-1), M(0)/3*+8/, (S(I)(2:3), I=1,2)/'AB', 'C'/
        DATA L/1,2,3,4,5,6,7,8/
        L(2,1,2) = L(1,2,1) + L(5,1,1)
        PRINT *, N, M, S(1)(2:3), S(2)(2:3), L
        END
    """,
    "names that Python needs": """
        INTEGER LAMBDA, DEF, NONE, RANGE, FORTRAN, SELF, DO, WRAP, SAVED
        INTEGER CLASS(2), TRUE, M, RECORD, YIELD
        COMMON /IMPORT/ IN, IS, LIST /SAVED/ MACHINE, LABEL
        LAMBDA(DEF) = DEF + NONE
        DATA NONE, RANGE, FORTRAN, SELF, WRAP, TRUE, M/1,2,3,4,5,6,7/
        DO 1 DO = 1, RANGE
        1 CLASS(DO) = LAMBDA(FORTRAN*DO) + SELF*WRAP + SQRT(4.)
        RECORD = YIELD(TRUE)
        PRINT *, (CLASS(IN), IN = 1, 2), RECORD, M, LABEL
        END
        INTEGER FUNCTION YIELD(PASS)
        INTEGER PASS, PRINT, VALUE
        COMMON /SAVED/ VALUE, PRINT
        PRINT = PASS
        YIELD = PRINT + 1
        END
    """,
    "bits and chance": """
        I = 1234567
        J = -1
        CALL MVBITS(I, 3, 9, J, 20)
        PRINT *, J, ISHFTC(I,5,12), ISHFTC(I,-7,32), SHIFTR(J,4)
        PRINT *, IRAND(), IRAND(1), IRAND(0), INT(RAND(77)*2**23)
        CALL SRAND(5)
        PRINT *, (INT(RAND()*2**24), K = 1, 9), NINT(1E4*ASINH(2.))
        PRINT *, NINT(1E3*ATAND(.3)), NINT(1E3*ACOSD(.3))
        DO 1 I = -4, 5
        X = 90*I
    1   PRINT *, SIND(X) .EQ. 0, COSD(X) .EQ. 0, NINT(SIND(X) + 2*COSD(X))
        PRINT *, TAND(2*X) .EQ. 0, TAND(X) .GT. 1E30
        END
    """,
}


@pytest.mark.skipif(not shutil.which("gfortran"), reason="gfortran is not installed")
@pytest.mark.parametrize("name", PROGRAMS)
def test_a_corner_prints_what_gfortran_prints(deck, tmp_path, name):
    path = deck(PROGRAMS[name])
    flags = ["-std=legacy", "-w", "-O0", "-fwrapv", "-fno-automatic"]
    subprocess.run(["gfortran", *flags, path, "-o", tmp_path / "deck"], check=True)
    expected = subprocess.check_output([tmp_path / "deck"], text=True)
    assert expected
    for machine in ("ieee", "float64", "mp:50"):
        run = fanfold.run(path, machine=machine)
        assert (run.text, run.stop) == (expected, None), machine
