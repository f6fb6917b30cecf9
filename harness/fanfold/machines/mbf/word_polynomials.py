"""The constants and polynomials of the functions, which are written as machine words."""

from collections.abc import Callable
from functools import cache

from .mbf_number import MbfNumber


@cache
def decoded(decode: Callable[[int], MbfNumber], *words: int) -> tuple[MbfNumber, ...]:
    return tuple(map(decode, words))


def constant(like: MbfNumber, word: int) -> MbfNumber:
    return decoded(like.from_word, word)[0]


def horner(words: tuple[int, ...], x: MbfNumber) -> MbfNumber:
    """From the highest power."""
    total, *rest = decoded(x.from_word, *words)
    for coefficient in rest:
        total = total * x + coefficient
    return total
