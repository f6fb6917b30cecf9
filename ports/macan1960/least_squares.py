"""Linear least squares by the normal equations. The thesis does not say how they were solved."""

from collections.abc import Sequence

from fanfold import Machine, Number


class SingularFit(ArithmeticError):
    """As far as the machine can tell, one column is a combination of the others."""


def least_squares(
    m: Machine, rows: Sequence[Sequence[Number]], values: Sequence[Number]
) -> list[Number]:
    """The weights of the columns. The sums keep the data's precision; the solution is double."""
    size = len(rows[0])
    sums = [[m.single(0)] * (size + 1) for _ in range(size)]
    for row, value in zip(rows, values, strict=True):
        augmented = [*row, value]
        for i in range(size):
            for j in range(i, size + 1):  # the lower triangle mirrors the upper
                sums[i][j] = sums[i][j] + row[i] * augmented[j]  # eq. 12: normal equations
    return _solve([[m.double(each) for each in row] for row in sums])


def _solve(a: list[list[Number]]) -> list[Number]:
    """Gaussian elimination on the upper triangle of a positive definite system."""
    size = len(a)
    diagonal = [a[k][k] for k in range(size)]
    for k in range(size):
        if diagonal[k] + a[k][k] / 1024 <= diagonal[k]:  # fewer than ten bits of the pivot are left
            raise SingularFit
        for i in range(k + 1, size):
            factor = a[k][i] / a[k][k]  # eq. 12: elimination
            for j in range(i, size + 1):
                a[i][j] = a[i][j] - factor * a[k][j]  # eq. 12: elimination
    solution = [row[size] for row in a]
    for k in reversed(range(size)):
        for j in range(k + 1, size):
            solution[k] = solution[k] - a[k][j] * solution[j]  # eq. 12: back substitution
        solution[k] = solution[k] / a[k][k]  # eq. 12: back substitution
    return solution
