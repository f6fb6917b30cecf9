"""Random numbers that are a function of the seed, the sample's index and the step alone.

Each sample has an odd 64-bit key and each step a 64-bit word, both hashed from the seed. A throw
is their product modulo 2**64, read as a fraction. Multiplying by an odd key permutes the
words, so one sample's throws are as independent as the words are. It costs one multiplication.
"""

import hashlib
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .pairs import Floats

THROW_BITS = 22  # a throw stops 2**-23 short of a half, so that it never makes a tie
SCALE = 2.0**-64 * (1 - 2.0**-THROW_BITS)
_BLOCK = 32  # steps thrown for in one go; they stay in the processor's cache
_PAGE = 128 * _BLOCK  # words hashed in one go


class Dice:
    """A throw is uniform on the open interval (-1/2, 1/2), with one float for each lane."""

    def __init__(self, seed: int, samples: NDArray[np.intp]) -> None:
        self._seed = seed
        self.keys = scrambled(self._word("samples"), samples) | 1
        if len(samples) == 1:
            self.keys = self.keys.reshape(())  # a lone sample runs on scalars, which is quicker
        self.start = self._word("steps")
        self._page = self._block = -1
        shape = _BLOCK, *self.keys.shape
        self._room = np.empty(shape, np.int64), np.empty(shape)

    def at_step(self, step: int) -> Floats:
        block, row = divmod(step, _BLOCK)
        if block != self._block:
            page, start = divmod(block * _BLOCK, _PAGE)
            if page != self._page:
                steps = np.arange(page * _PAGE, (page + 1) * _PAGE)
                self._page, self._words = page, scrambled(self.start, steps)
            self._block = block
            self._throws = self._throw(self._words[start : start + _BLOCK], self._room)
        return self._throws[row]

    def for_constant(self, value: Fraction) -> Floats:
        """The same throw wherever and whenever the sample meets this number or its negative."""
        word = self._word(f"{abs(value.numerator):x}/{value.denominator:x}")
        return self._throw(np.array([word]))[0]

    def _word(self, label: str) -> int:
        digest = hashlib.blake2b(f"{self._seed:x} {label}".encode(), digest_size=8).digest()
        return int.from_bytes(digest, signed=True)

    def _throw(self, words: NDArray[np.int64], room: tuple[Any, Any] = (None, None)) -> Floats:
        return np.multiply(np.multiply.outer(words, self.keys, out=room[0]), SCALE, out=room[1])


def scrambled(start: int, counters: NDArray[np.intp]) -> NDArray[np.int64]:
    """The outputs of SplitMix64 (Steele, Lea and Flood 2014) at these places of its sequence."""
    z: Any = counters.astype(np.uint64) * 0x9E3779B97F4A7C15 + start % 2**64
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9
    z = (z ^ z >> 27) * 0x94D049BB133111EB
    words: NDArray[np.int64] = (z ^ z >> 31).view(np.int64)
    return words
