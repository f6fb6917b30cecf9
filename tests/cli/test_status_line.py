"""A long, silent run says on a terminal how far it is, and leaves no trace of that."""

import io
import sys
import threading

import pytest

from fanfold.cli import status_line
from fanfold.cli.status_line import StatusLine
from fanfold.runtime.jobs.steps import Steps


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.has_text = threading.Event()

    def isatty(self):
        return True

    def flush(self):
        self.has_text.set()

    def line(self):
        shown = ""
        for part in self.getvalue().split("\r"):
            shown = part + shown[len(part) :]
        return shown.strip()


@pytest.fixture(autouse=True)
def at_once(monkeypatch):
    monkeypatch.setattr(status_line, "_QUIET", 0)
    monkeypatch.setattr(status_line, "_TICK", 0.001)


def test_it_shows_the_passes_and_is_wiped_for_output(monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    (steps := Steps()).count(1_234_567)
    with StatusLine(steps) as status:
        assert terminal.has_text.wait(60)
        assert terminal.line().endswith(" s, 1,234,567 loop passes")
        status.make_way()
        assert not terminal.line()
        terminal.has_text.clear()
        steps.count()
        assert terminal.has_text.wait(60)
        assert "1,234,568" in terminal.line()
    assert not terminal.line()


def test_a_pipe_or_a_file_gets_nothing():
    threads = threading.active_count()
    with StatusLine(Steps()):
        assert threading.active_count() <= threads
