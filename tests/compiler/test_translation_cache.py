"""A translation from the cache runs as a new one does, and is never that of another text."""

import pytest

import fanfold
from fanfold.collection.cases.subject import subject
from fanfold.compiler import translation_cache
from fanfold.compiler.loading import Source

MAIN = """\
      INCLUDE 'Size.inc'
      K = 0
      DO 1 I = 1, N
    1 K = K + I
      PRINT *, K, UNSET
      END
"""


@pytest.fixture
def main(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr(translation_cache, "LEAST_BYTES", 0)
    (tmp_path / "size.inc").write_text("      N = 4\n")
    (tmp_path / "main.f").write_text(MAIN)
    return tmp_path / "main.f"


@pytest.fixture
def drafts(monkeypatch):
    """An entry for each translation that is really made."""
    made, draft = [], Source.draft
    monkeypatch.setattr(Source, "draft", lambda *given: made.append(1) or draft(*given))
    return made


def total(path, **options):
    return int(fanfold.run(path, **options).text.split()[0])


def test_a_second_run_is_not_translated_and_says_all_that_the_first_did(main, drafts):
    first = fanfold.run(main).to_json()
    assert "UNSET is used before it is set" in str(first["notices"])
    assert fanfold.run(main).to_json() == first
    assert len(drafts) == 1


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("main.f", MAIN.replace("K + I", "K - I"), -10),
        ("size.inc", "      N = 5\n", 15),
        ("Size.inc", "      N = 3\n", 6),  # which is found before the other
    ],
)
def test_a_change_to_any_file_is_seen(main, name, text, expected):
    assert total(main) == 10
    main.with_name(name).write_text(text)
    assert total(main) == expected


def test_an_included_file_that_has_gone_is_missed(main):
    assert total(main) == 10
    main.with_name("size.inc").unlink()
    with pytest.raises(fanfold.InputError, match="no file 'Size"):
        total(main)


def test_another_dialect_has_its_own_entry(main):
    main.with_name("size.inc").write_text("      N = 0\n")
    assert [total(main, dialect=each) for each in ("gfortran", "g")] == [0, 1]


def test_the_native_engine_gets_the_text_that_the_run_began_with(main):
    assert total(main) == 10
    job = subject(main, engine="native").job
    main.with_name("size.inc").unlink()
    main.write_text(MAIN.replace("K + I", "K - I"))
    run = job.run()
    assert run.text.split()[0] == "10"
    assert not any("native" in each.cause for each in run.notices)


def test_a_damaged_entry_is_made_again(main, drafts):
    assert total(main) == 10
    for entry in (main.parent / "cache" / "fanfold").iterdir():
        entry.write_bytes(entry.read_bytes()[:-9])
    assert (total(main), total(main), len(drafts)) == (10, 10, 2)


def test_a_new_command_procedure_that_names_an_included_file_is_seen(main):
    called = MAIN.replace("'Size.inc'", "'SIZES'")
    main.write_text(f"      CALL S\n      END\n      SUBROUTINE S\n{called}")
    with pytest.raises(fanfold.InputError, match="no file 'SIZES'"):
        total(main)
    main.with_name("make.com").write_text("$ ASSIGN SIZE.INC SIZES\n")
    assert total(main) == 10
