"""The cache saves work, and whatever state it is in, it gives no other result."""

import os

import pytest

from fanfold.common import user_cache
from fanfold.common.user_cache import cached


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert cached("recipe", lambda: b"first") == b"first"
    return tmp_path / "fanfold"


def test_an_entry_is_found_by_its_recipe(folder):
    assert cached("recipe", lambda: b"second") == b"first"
    assert cached("another", lambda: b"second") == b"second"


@pytest.mark.parametrize("damage", [lambda e: b"", lambda e: e[:-1], lambda e: e[:-1] + b"!"])
def test_a_damaged_entry_is_made_again(folder, damage):
    (entry,) = folder.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert cached("recipe", lambda: b"second") == b"second"
    assert cached("recipe", lambda: b"third") == b"second"


def test_an_entry_under_the_name_of_another_is_not_taken(folder):
    (first,) = folder.iterdir()
    cached("another", lambda: b"second")
    (second,) = set(folder.iterdir()) - {first}
    first.replace(second)
    assert cached("another", lambda: b"third") == b"third"


@pytest.mark.skipif(os.name == "nt", reason="it sets a folder's mode")
def test_a_folder_that_others_may_write_to_is_not_used(folder):
    folder.chmod(0o777)
    assert cached("recipe", lambda: b"second") == b"second"


def test_a_folder_that_cannot_be_made_is_no_error(tmp_path, monkeypatch):
    (tmp_path / "file").write_text("")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "file"))
    assert cached("recipe", lambda: b"first") == b"first"


def test_the_entries_that_were_used_longest_ago_go_first(folder, monkeypatch):
    monkeypatch.setattr(user_cache, "MOST_BYTES", 100)
    os.utime(next(folder.iterdir()), (0, 0))
    cached("another", lambda: b"x" * 50)
    assert [each.stat().st_size for each in folder.iterdir()] == [82]
