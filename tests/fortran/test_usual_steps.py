"""A source may make far more passes through DO loops than through loops with no count."""

import pytest

import fanfold
from fanfold.common import limits

NEST = "{}\nDO 1 I = 1, {}\nDO 1 J = 1, 10000\n1 {}\nPRINT *, K\nEND"


def test_a_hundred_million_passes_need_no_option(deck):
    run = fanfold.run(deck(NEST.format("K = 0", 10_000, "K = K + 1")), engine="native")
    assert (run.ok, run.text.split()) == (True, ["100000000"])


def test_a_counter_that_so_many_passes_can_overflow_stays_in_its_word(deck):
    run = fanfold.run(deck(NEST.format("K = 2**30", 6_711, "K = K + 16")), engine="native")
    assert int(run.text) == 2**30 + 16 * 67_110_000 - 2**32


@pytest.mark.parametrize("engine", ["python", "native"])
@pytest.mark.parametrize(("inner", "passes"), [(1, "1,000"), (500, "20,000")])
def test_an_endless_loop_meets_one_bound_or_the_other(deck, monkeypatch, engine, inner, passes):
    monkeypatch.setattr(limits, "STEPS", 1_000)
    monkeypatch.setattr(limits, "SOURCE_STEPS", 20_000)
    monkeypatch.setattr("fanfold.runtime.jobs.steps._UNQUESTIONED_PASSES", 10)
    path = deck(f"X = 0\n2 DO 1 I = 1, {inner}\n1 X = X + 1\nGO TO 2\nEND")
    assert f"endless loop after {passes} passes" in fanfold.run(path, engine=engine).stop.cause
