import textwrap

import pytest

from fanfold import InputError
from fanfold.witnesses import gfortran, pcbasic

PORT = """
from fanfold import Program


def read(file, settings):
    return [line.strip() for line in file.lines if line.strip()]


def run(m, cards, out):
{body}


PROGRAM = Program(name="toy", title="", period="ieee", read=read, run=run, sources=({source!r},))
"""


def _need(tool):
    try:
        tool.find()
    except InputError as missing:
        pytest.skip(str(missing))


@pytest.fixture(scope="session")
def needs_gfortran():
    _need(gfortran)


@pytest.fixture(scope="session")
def needs_pcbasic():
    _need(pcbasic)


@pytest.fixture
def toy(tmp_path):
    """Make a user's collection: one source, the body of its port, and one case."""

    def make(name, source, body, cards=("2.5",)):
        body = textwrap.indent(textwrap.dedent(body), "    ")
        files = {
            f"legacy/{name}": source,
            "ports/toy.py": PORT.format(body=body, source=name),
            "golden/one/case.toml": 'format = 1\nprogram = "toy"\ninput = "cards.txt"\n',
            "golden/one/cards.txt": "".join(f"{card}\n" for card in cards),
        }
        for path, text in files.items():
            (tmp_path / "toy" / path).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "toy" / path).write_text(text)
        return tmp_path / "toy"

    return make


@pytest.fixture
def tampered(copy_of):
    """Copy a document, and replace one piece of one of its files."""

    def tamper(path, old, new):
        root = copy_of(path.split("/")[1])
        text = (root / path).read_text(encoding="utf-8")
        assert text.count(old) == 1
        (root / path).write_text(text.replace(old, new), encoding="utf-8")
        return root

    return tamper
