"""Running an outside tool in a scratch folder, within limits of time and output."""

import os
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from .. import limits
from .trials import Trial

_GLANCE = 0.05  # seconds between looks at a running tool


class SourceFailure(Exception):
    """The source did not run to its end."""


@dataclass(frozen=True)
class Output:
    """What a source wrote."""

    paper: str
    plots: str

    @classmethod
    def collect(cls, paper: str, trial: Trial, folder: Path) -> "Output":
        if not trial.plot_file:
            return cls(paper, "")
        for path in folder.iterdir():
            if path.name.lower() == trial.plot_file.lower():  # DOS knew no case
                return cls(paper, _text(path))
        raise SourceFailure(f"it wrote no {trial.plot_file}")


class _Terminated(BaseException):
    """SIGTERM, as an exception."""


@contextmanager
def scratch() -> Iterator[Path]:
    """A folder for a tool. SIGTERM, which is how a worker is ended, waits for the tidying up."""
    with _unwinding_on_sigterm(), tempfile.TemporaryDirectory(prefix="fanfold-") as folder:
        yield Path(folder)


@contextmanager
def _unwinding_on_sigterm() -> Iterator[None]:
    def unwind(*_: object) -> None:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)  # a pool that loses a worker sends another
        raise _Terminated

    usual = signal.signal(signal.SIGTERM, unwind)
    try:
        yield
    except _Terminated:
        signal.signal(signal.SIGTERM, usual)
        signal.raise_signal(signal.SIGTERM)
        raise
    finally:
        signal.signal(signal.SIGTERM, usual)


def execute(
    command: Sequence[str | Path],
    folder: Path,
    seconds: float,
    lines: Sequence[str] = (),
    environment: Mapping[str, str] | None = None,
) -> subprocess.CompletedProcess[str]:
    """Run with `lines` as standard input. Raises SourceFailure when a limit is passed."""
    typed, printed, complaints = (folder / f".{name}" for name in ("stdin", "stdout", "stderr"))
    typed.write_bytes("".join(f"{line}\n" for line in lines).encode("latin-1", "replace"))
    deadline = time.monotonic() + seconds
    with typed.open("rb") as stdin, printed.open("wb") as stdout, complaints.open("wb") as stderr:
        env = {**os.environ, "TMPDIR": str(folder), **(environment or {})}
        process = subprocess.Popen(
            command, cwd=folder, env=env, stdin=stdin, stdout=stdout, stderr=stderr
        )
    try:
        while not _ended(process):
            if time.monotonic() > deadline:
                raise SourceFailure(f"it was stopped after {seconds:g} s; --timeout allows more")
            if printed.stat().st_size + complaints.stat().st_size > limits.FILE_BYTES:
                raise SourceFailure(f"it was stopped after printing {limits.FILE_BYTES:,} bytes")
    finally:
        process.kill()
        process.wait()
    return subprocess.CompletedProcess(
        command, process.returncode, _text(printed), _text(complaints)
    )


def _ended(process: subprocess.Popen[bytes]) -> bool:
    try:
        process.wait(_GLANCE)
    except subprocess.TimeoutExpired:
        return False
    return True


def _text(path: Path) -> str:
    return path.read_text("latin-1").replace("\x1a", "")  # DOS's mark for the end of a file
