"""A wide run, whose decisions go to the `Decisions` that are being recorded, if any are."""

import ctypes
import mmap
from collections.abc import Callable
from typing import Any

from ...compiler.native.records.record_memory import address_of
from ...compiler.native.records.wide_memory import WideMemory
from ...machines import Machine
from ..wide_arithmetic import Decisions


class LoggingMemory(WideMemory):
    def __init__(self, arithmetic: Any, size: int, machine: Machine) -> None:
        super().__init__(arithmetic, size, machine)
        self._decisions = Decisions.in_hand()
        if self._decisions:
            self._log = memoryview(mmap.mmap(-1, 3 * 8 * self._decisions.room)).cast("d")
            self.pool.log = ctypes.cast(address_of(self._log), ctypes.POINTER(ctypes.c_double))  # type: ignore[assignment]

    def call(self, code: Callable[..., int], at: int) -> int:
        if not self._decisions:
            return code(*self.addresses, at)
        pool = self.pool
        pool.most_logged = self._decisions.room
        errand = code(*self.addresses, at)
        if pool.count:
            self._decisions.extend(self._log[: 3 * pool.committed])
            pool.count = pool.committed = 0
        return errand
