"""One line on a terminal that says how far a long, silent run has got."""

import sys
import threading
import time
from typing import Self

from ..runtime.jobs.steps import Steps

_QUIET, _TICK = 2.0, 0.25  # seconds: before the line first shows, and between two looks


class StatusLine:
    """It shows only while the passes go up, so it never covers a prompt that awaits its answer."""

    def __init__(self, steps: Steps) -> None:
        self._steps, self._terminal = steps, sys.stderr
        self._lock, self._ended = threading.Lock(), threading.Event()
        self._width = 0  # of what it now shows
        self._started = self._written = time.monotonic()

    def __enter__(self) -> Self:
        if self._terminal and self._terminal.isatty():
            threading.Thread(target=self._watch, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._ended.set()
        self.make_way()

    def make_way(self) -> None:
        """For output, which may go to the same terminal."""
        with self._lock:
            self._show("")
            self._written = time.monotonic()

    def _watch(self) -> None:
        seen = 0
        while not self._ended.wait(_TICK):
            with self._lock:
                passes, now = self._steps.passes, time.monotonic()
                if passes != seen and now - self._written > _QUIET and not self._ended.is_set():
                    self._show(f"running: {now - self._started:.0f} s, {passes:,} loop passes")
                seen = passes

    def _show(self, text: str) -> None:
        if text or self._width:
            self._terminal.write(f"\r{text:{self._width}}\r")
            self._terminal.flush()
            self._width = len(text)
