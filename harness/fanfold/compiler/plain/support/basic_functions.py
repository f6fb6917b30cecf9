"""The loops, jumps and functions of GW-BASIC."""

import math
import sys
import time
from typing import Any

import numpy as np

from .arithmetic import nint


def counting(first: Any, last: Any, step: Any = 1) -> list[Any]:
    """The values of a FOR, and after them the one with which it ends."""
    if not step:
        raise ValueError("the step of a FOR is zero")
    values = [first]
    while values[-1] <= last if step > 0 else values[-1] >= last:
        values.append(values[-1] + step)
        if len(values) > 10**7:
            raise OverflowError("a FOR has over ten million passes")
    return values


SEED = [0x4FC752]


def microsoft_bits(x: Any) -> int:
    """The first four bytes of a real, as GW-BASIC keeps it."""
    fraction, exponent = math.frexp(abs(x))
    return (exponent + 128) << 24 | int(x < 0) << 23 | int(fraction * 2**24) % 2**23 if x else 0


def rnd(x: float = 1) -> float:
    """GW-BASIC's own sequence. Zero repeats the last number, and less starts another sequence."""
    if x:
        seed = microsoft_bits(np.float32(x)) if x < 0 else SEED[0]
        SEED[0] = (seed * 214013 + 2531011) % 2**24
    return SEED[0] / 2**24


def randomize(seed: Any) -> None:
    if not isinstance(seed, int | np.integer):
        seed = microsoft_bits(seed) >> 16 ^ microsoft_bits(seed)
    SEED[0] = int(seed) % 2**16 << 8 | SEED[0] % 2**8
    rnd()


def restart_random() -> None:
    SEED[0] = 0x4FC752


def sgn(x: Any) -> int:
    return int(x > 0) - int(x < 0)


def left(text: str, count: float) -> str:
    return mid(text, 1, count)


def right(text: str, count: float) -> str:
    return mid(text, max(len(text) - nint(count), 0) + 1, count)


def mid(text: str, first: float, count: float = 255) -> str:
    if nint(first) < 1 or nint(count) < 0:
        raise ValueError("Illegal function call")
    return text[nint(first) - 1 :][: nint(count)]


def instr(text: str, part: str, first: float = 1) -> int:
    return text.find(part, nint(first) - 1) + 1 if nint(first) <= len(text) else 0


def char(code: float) -> str:
    return bytes([nint(code)]).decode("ascii" if code < 128 else "cp437")


def asc(text: str) -> int:
    return text.encode("cp437")[0]


def string(count: float, what: float | str = " ") -> str:
    return (what[0] if isinstance(what, str) else char(what)) * nint(count)


def overwritten(text: str, new: str | None, first: float, count: float = 255) -> str:
    """What the statement MID$(text, first, count) = new leaves. None is the text itself."""
    start = nint(first) - 1
    part = mid((text[:start] or text) * len(text) if new is None else new, 1, count)
    return (text[:start] + part + text[start + len(part) :])[: len(text)]


def in_base(x: float, base: int) -> str:
    """HEX$ and OCT$."""
    return format(nint(x) % 2**16, "X" if base == 16 else "o")


def fail(cause: str) -> Any:
    """Where GW-BASIC stops with an error, or does something that only a PC can."""
    raise NotImplementedError(cause)


UNDEFINED: Any = None  # an FN whose DEF has not been met


def follow(state: Any, part: Any) -> None:
    """Jumps cross between these subroutines, so each returns the one that goes on, if any."""
    while part:
        part = part(state)


LOOPS: dict[str, tuple[Any, Any]] = {}


def begin_loop(name: str, first: Any, last: Any, step: Any = 1) -> Any:
    """For a FOR that is entered from the side, or whose variable is changed inside it."""
    LOOPS[name] = last, step
    return first


def is_within(name: str, x: Any) -> bool:
    last, step = LOOPS[name]
    return bool(x <= last if step > 0 else x >= last if step else x != last)


def stepped(name: str, x: Any) -> Any:
    return x + LOOPS[name][1]


TICKS = [0]


def timer() -> float:
    """With a file of answers the clock only ticks as it is read, so that the run repeats."""
    TICKS[0] += 1
    now = time.localtime()
    real = 3600 * now.tm_hour + 60 * now.tm_min + now.tm_sec + time.time() % 1
    return (TICKS[0] - 1) / 16 if sys.argv[1:] else real


def time_of_day() -> str:
    return time.strftime("%H:%M:%S", time.gmtime(timer() + 1 / 16))


def date() -> str:
    """With a file of answers it is fixed, so that the run repeats."""
    return "01-01-1980" if sys.argv[1:] else time.strftime("%m-%d-%Y")
