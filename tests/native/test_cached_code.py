"""Machine code from the cache does what it did when it was made."""


def test_a_run_is_the_same_from_the_cache(alike, deck, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    folder = tmp_path / "fanfold"
    path = deck("X = 2\nDO 1 I = 1, 5\n1 X = X / 3 + I\nPRINT *, X\nEND")
    first = alike(path, machine="vax")
    entries = set(folder.iterdir())
    assert len(entries) > 2
    assert alike(path, machine="vax") == first
    assert set(folder.iterdir()) == entries
