"""Fortran 90: array expressions over sections that overlap, modules and derived types."""

from .maker import Maker

_BOUNDS = {"K": (1, 8), "L": (-2, 5), "POOL": (0, 9), "P%V": (1, 6), "Q%N": (1, 7)}


class ArrayExpressions(Maker):
    """Every shape is constant. The integers stay small, and the reals are exact."""

    shared = (
        "MODULE STORE",
        "TYPE ITEM",
        "INTEGER :: N = 3, V(6) = (/4, -1, 0, 2, 7, -5/)",
        "END TYPE",
        "INTEGER :: POOL(0:9) = 2",
        "CONTAINS",
        "ELEMENTAL INTEGER FUNCTION MIXED(I, J)",
        "INTEGER, INTENT(IN) :: I, J",
        "MIXED = MOD(3*I - J, 7)",
        "END FUNCTION",
        "ELEMENTAL TYPE(ITEM) FUNCTION JOINED(A, B)",
        "TYPE(ITEM), INTENT(IN) :: A, B",
        "JOINED = ITEM(B%V(2), MOD(A%V(6:1:-1) + B%N, 10))",
        "END FUNCTION",
        "SUBROUTINE TURN(V, N, BY)",
        "INTEGER :: V(N)",
        "INTEGER, OPTIONAL :: BY",
        "V(1) = V(N) - V(1)",
        "IF (PRESENT(BY)) V(N) = BY",
        "END SUBROUTINE",
        "END MODULE",
    )
    declarations = ()

    def routines(self):
        return [
            f"SUBROUTINE {self.name}",
            "USE STORE",
            "INTEGER :: K(8), L(-2:5), M(6,6)",
            "TYPE(ITEM) :: P, Q(7)",
            *self.declarations,
            f"K = [(MOD(I*{self.random.randint(2, 30)}, 11) - 4, I = 1, 8)]",
            "L = K(8:1:-1) + 1",
            "M = RESHAPE([(MOD(I*I, 13) - 6, I = 1, 36)], [6, 6])",
            "P = ITEM(1, K(2:7))",
            "Q = ITEM()",
            *self.several(6, 10, *self.statements()),
            "PRINT *, K, L, M",
            "PRINT *, POOL, P, Q",
            "END",
        ]

    def statements(self):
        plain = self.assignment, self.assignment, self.where, self.forall
        return *plain, self.call, self.record, self.matrix

    def size(self):
        return self.random.randint(1, 6)

    def range(self, size, low, high):
        step = self.pick(*(n for n in (1, 1, -1, 2, -2) if (size - 1) * abs(n) <= high - low))
        span = (size - 1) * abs(step)
        first = self.random.randint(low, high - span)
        ends = (first, first + span)[:: 1 if step > 0 else -1]
        return f"{ends[0]}:{ends[1]}" + f":{step}" * (step != 1)

    def section(self, size):
        name = self.pick(*_BOUNDS, "M")
        if name == "M":
            return "M({},{})".format(*[self.range(size, 1, 6), self.size()][:: self.pick(1, -1)])
        part = self.range(size, *_BOUNDS[name])
        return f"Q({part})%N" if name == "Q%N" else f"{name}({part})"

    def scalar(self, depth):
        def inner():
            return self.vector(self.size(), depth - 1)

        return self.pick(
            lambda: str(self.size()),
            lambda: f"K({self.size()})",
            lambda: f"{self.pick('SUM', 'MAXVAL', 'MINVAL', 'SIZE')}({inner()})",
            lambda: f"{self.pick('MAXLOC', 'MINLOC')}({inner()}, 1)",
            lambda: f"COUNT({inner()} > 0)",
        )

    def vector(self, size, depth=2):
        def inner(count=size):
            return self.vector(count, depth - 1)

        if depth <= 0:
            return self.section(size)
        return self.pick(
            lambda: self.section(size),
            lambda: f"({inner()} {self.pick(*'+-')} {inner()})",
            lambda: f"({inner()} - {self.scalar(depth)})",
            lambda: f"{self.pick('MIXED', 'MAX', 'SIGN')}({inner()}, {inner()})",
            lambda: f"{self.pick('CSHIFT', 'EOSHIFT')}({inner()}, {self.size() - 3})",
            lambda: f"MERGE({inner()}, {self.scalar(depth)}, {inner()} > 1)",
            lambda: f"K(MODULO({inner()}, 8) + 1)",
            lambda: f"FLOOR({inner()} * 0.75)",
            lambda: f"SUM(M({self.range(size, 1, 6)},:), DIM=2)",
            lambda: f"[{self.scalar(depth)}, {inner(size - 1)}]" if size > 1 else inner(),
        )

    def assignment(self, size=None):
        size = size or self.size()
        return [f"{self.section(size)} = MOD({self.vector(size)}, 10)"]

    def where(self):
        size = self.size()
        first, second = (f"{self.section(size)} = MOD({self.vector(size, 1)}, 10)" for _ in "ab")
        return [f"WHERE ({self.vector(size, 1)} > 0)", first, "ELSEWHERE", second, "END WHERE"]

    def forall(self):
        """No statement sets K, so the mask stays as it is."""
        size, shift = self.size(), self.size()
        choices = (
            f"L(I - 1) = MOD(L(6 - I) + {self.scalar(1)}, 10)",
            f"M(I, {self.range(size, 1, 6)}) = MOD(M({self.range(size, 1, 6)}, 7 - I) + I, 10)",
            f"FORALL (J = 1:I) M(J, I) = M(I, J) + MOD(J, {shift})",
            "Q(I)%N = Q(7 - I)%N - Q(I + 1)%V(I)",
        )
        head = f"FORALL (I = {self.range(self.size(), 1, 6)}{self.pick('', ', K(I) > 0')})"
        return [head, *self.random.sample(choices, 2), "END FORALL"]

    def call(self):
        size = self.size()
        return [f"CALL TURN({self.section(size)}, {self.pick(size, f'BY=5, N={size}')})"]

    def record(self):
        size = self.size()
        return [
            self.pick(
                f"Q({self.range(size, 1, 7)}) = Q({self.range(size, 1, 7)})",
                f"Q({self.range(size, 1, 7)}) = P",
                f"Q({self.range(size, 1, 7)}) = JOINED(Q({self.range(size, 1, 7)}), P)",
                f"Q = CSHIFT(Q, {size})",
                f"P = Q({size})",
                "P = ITEM(P%V(2), P%V(6:1:-1) - P%N)",
            )
        ]

    def matrix(self):
        """gfortran's MATMUL crashes on a section that runs backward, so it gets none."""
        a, b, c, d = (self.range(3, 1, 6) for _ in range(4))
        value = self.pick(f"TRANSPOSE(M({c},{d}))", f"MATMUL(M({c},{d}) + 1, -M({b},{a}))")
        return [f"M({a},{b}) = MOD({value}, 10)"]


class LateShapes(ArrayExpressions):
    """With arrays whose shapes only the run knows."""

    shared = (
        *ArrayExpressions.shared[:-1],
        "FUNCTION DOUBLED(V)",
        "INTEGER :: V(0:), DOUBLED(2*SIZE(V))",
        "DOUBLED = [V(UBOUND(V, 1):0:-1), V + 1]",
        "END FUNCTION",
        "END MODULE",
    )
    declarations = ("INTEGER, ALLOCATABLE :: A(:)",)

    def statements(self):
        return *super().statements(), self.growing, self.growing

    def growing(self):
        change = self.pick("[A, K(2)]", "DOUBLED(A(::2))", "PACK(A, A > 0)", "A(2:) - A(1)", "-A")
        return [f"A = 1 + {self.vector(self.size())}", f"A = {change}", "PRINT *, SIZE(A), A"]
