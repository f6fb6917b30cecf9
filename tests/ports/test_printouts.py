"""Every printout on every machine, against baselines that only guard against change.

One case of each program is kept whole, so that a change can be read. The others are kept as
digests. After a change that is meant, run pytest with --regen-all.
"""

import hashlib

import pytest

MACHINES = [
    "float32",
    "float64",
    "ieee",
    "mp:50",
    "binary:56",
    "s360",
    "s360:late",
    "mbf",
    "univac1108",
    "alwac",
]
KEPT_WHOLE = [
    "grozdanic2005-heat/correlations",
    "macan1960-vle/table-2",
    "notwick1974-mixture/ether-ethanol",
    "notwick1974-pure/ethane",
    "penski1992-antoine/diethyl-malonate",
    "vasta1968-density/benzenes",
    "vasta1968-heat/chlorides",
]


def paper(job, machine):
    """The printout, and what stopped the run. Lines of the port are left out: they move."""
    run = job.run(machine)
    return run.text + (f"\n[{run.stop.kind}]\n" if run.stop else "")


def basename(*parts):
    return "-".join(parts).replace(":", "-")


@pytest.mark.parametrize("machine", MACHINES)
@pytest.mark.parametrize("name", KEPT_WHOLE)
def test_whole_printout(bundled, file_regression, name, machine):
    case = bundled.case(name)
    text = paper(case.job(), machine)
    file_regression.check(text, encoding="utf-8", basename=basename(case.program.name, machine))


@pytest.mark.parametrize("machine", MACHINES)
def test_digests(bundled, data_regression, machine):
    digests = {}
    for name, case in bundled.cases.items():
        # A scan repeats its fit a hundred times, and its ends are enough to notice a change.
        job = case.job({"scan": "0.1,0.9,0.4"} if "scan" in case.settings else {})
        digests[name] = hashlib.sha256(paper(job, machine).encode()).hexdigest()[:12]
    data_regression.check(digests, basename=basename("digests", machine))


def test_each_program_has_a_whole_baseline(bundled):
    assert [name.partition("/")[0] for name in KEPT_WHOLE] == list(bundled.programs)
