"""docs/tutorial.md, followed as a reader would: save each file, and type each command."""

import re
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

PAGE = (Path(__file__).parents[2] / "docs/tutorial.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"(?:as\s`([^`]+)`:\n\n)?^```(\w+)\n(.*?)^```$", PAGE, re.S | re.M)
FILES = {name: text for name, _, text in BLOCKS if name}


def test_each_command_prints_what_the_page_shows(replay, tmp_path):
    folder = tmp_path
    for name, language, text in BLOCKS:
        if name:
            (folder / name).write_text(text)
        else:
            assert language == "console", f"neither a file nor commands: {text}"
            folder = replay(text, folder)
    assert len(BLOCKS) == PAGE.count("\n```") / 2
    assert (folder / "golden/parcel/lot/printed.csv").exists()


@pytest.mark.skipif(not shutil.which("gfortran"), reason="needs gfortran")
def test_the_printout_is_what_the_source_prints(tmp_path):
    (tmp_path / "parcel.f").write_text(FILES["legacy/parcel.f"])
    build = ["gfortran", "-std=legacy", "-ffp-contract=off", "parcel.f", "-o", "parcel"]
    subprocess.run(build, cwd=tmp_path, check=True)
    printed = subprocess.check_output(
        tmp_path / "parcel", input=FILES["legacy/lot.deck"], text=True
    )
    assert printed == FILES["legacy/lot.txt"]


@pytest.mark.parametrize("deck", ["legacy/lot.deck", "near.deck"])
def test_the_true_area_is_as_the_page_says(deck):
    corners = [[Fraction(word) for word in card.split()] for card in FILES[deck].splitlines()[1:]]
    sides = zip(corners, corners[1:] + corners[:1], strict=True)
    square_feet = sum((x2 - x1) * (y1 + y2) / 2 for (x1, y1), (x2, y2) in sides)
    assert round(abs(square_feet) / 43560, 3) == Fraction("14.584")
