import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

from fanfold.cases.collection import Collection

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference():
    """The folder of outside test data, which is not part of the project."""
    if not (folder := os.environ.get("FANFOLD_REFERENCE")):
        pytest.skip("FANFOLD_REFERENCE does not name the folder of reference data")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def bundled():
    return Collection.bundled()


@pytest.fixture
def cli(tmp_path):
    """Run the real command, by default in the test's own folder."""

    def run(*arguments, cwd=tmp_path, **options):
        command = [sys.executable, "-m", "fanfold", *map(str, arguments)]
        done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", **options)
        assert "Traceback" not in done.stderr, done.stderr
        return done

    return run


@pytest.fixture
def copy_of(bundled, tmp_path):
    """Copy one bundled document into a collection of its own, to be tampered with."""

    def copy(document):
        root, ignore = tmp_path / "copy", shutil.ignore_patterns("__pycache__")
        for part in ("ports", "golden", "legacy"):
            if (source := bundled.root / part / document).exists():
                shutil.copytree(source, root / part / document, ignore=ignore)
        return root

    return copy


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI installs every tool and all the data, so there a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("FANFOLD_NO_SKIP"):
        report.outcome, report.longrepr = "failed", f"no skip is allowed: {report.longrepr}"
    return report
