"""`sweep`: how many digits of each figure are right at each width of significand."""

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple, Unpack

from ..collection.cases.case import Case
from ..collection.cases.subject import SourceOptions, subject
from ..common import limits
from ..common.errors import Place
from ..common.figure_names import family, first_of_each_family, matching
from ..common.numerals import last_place
from ..common.wording import counted, listed
from ..common.workers import spread
from ..machines import machine
from ..runtime.jobs.running import Job, Run
from ..runtime.printing import Plot, Series
from .attempts import attempt
from .figure_pairs import unpaired, withheld
from .natively.engine_choice import engine_notes, on_either_engine
from .printed_precision import Field
from .shared_digits import exact, rounded, tenths
from .study_subject import about, printings
from .true_values import Reference, Truth, wide_records

_FIRST_PASS = (*range(12, 65), 72, 80, 96, 113, 128)
_RANGE = re.compile(r"(\d{1,9})(?:(?:-|:|\.\.)(\d{1,9})(?::(\d{1,9}))?)?", re.ASCII)
_MOST_CURVES = 6
_DOUBTS = {
    "zero": "Nothing but round-off about a true value of zero",
    "unsettled": "The reference does not converge",
    "not finite": "The reference is not a finite number",
    "not reached": "The reference does not print",
}


def sweep(
    name: str | Path,
    file: str | Path | None = None,
    *,
    bits: str | Iterable[int] | None = None,
    figure: str | None = None,
    settings: Mapping[str, str] | None = None,
    collection: str | Path | None = None,
    **options: Unpack[SourceOptions],
) -> dict[str, Any]:
    """Run a case, or a program on a file, at each width, and count each figure's correct digits.

    `bits` is a list of widths, or text such as `"16-64:4,113"`. The default is each from 12 to 64,
    and as many up to 128 as it takes to find the bits that each figure needs.
    """
    found = subject(name, file, settings, collection, **options)
    return sweep_job(found.job, found.case, bits=bits, figure=figure)


def sweep_job(
    job: Job,
    case: Case | None = None,
    *,
    bits: str | Iterable[int] | None = None,
    figure: str | None = None,
    reference: Reference | None = None,
    own: Run | None = None,
    made: Mapping[int, Run] | None = None,
) -> dict[str, Any]:
    """`own` is the run on the period machine, and `made` has runs that stand for some widths."""
    widths = list(_FIRST_PASS) if bits is None else _widths(bits)
    reference = reference or Reference.of(job, widths[-1])
    # Of a figure's printings, the main one counts.
    printed = {n: texts.get(n, next(iter(texts.values()))) for n, texts in printings(case).items()}
    beyond = printed if reference.fine.stop else ()
    names = list(dict.fromkeys([*reference.fine.figures, *reference.coarse.figures, *beyond]))
    if figure is not None:
        names = matching(figure, names)
    if own is None and any(name not in printed for name in names):
        own = attempt(job, job.machine(), reference.allowed)
    reference = reference.beside(own) if own else reference
    fields = {name: _field(name, printed.get(name), reference.fine, own) for name in names}

    def at(width: int) -> _RunAtWidth:
        if not names and reference.fine.is_given_up:  # each run would be a long wait for nothing
            return _RunAtWidth({}, set(), None, None)
        m = machine(f"binary:{width}")
        run = (made or {}).get(width) or on_either_engine(
            job, wide_records, lambda start: attempt(start.on(m), m, reference.allowed)
        )
        apart = unpaired(run, reference.fine)
        paired = run.figures.keys() - apart
        values = {name: exact(run.figures[name].value) for name in names if name in paired}
        flags = [
            str(each) for each in run.notices if each not in (run.stop, *reference.fine.notices)
        ]
        return _RunAtWidth(
            values, apart, str(run.stop) if run.stop else None, next(iter(flags), None)
        )

    runs: dict[int, _RunAtWidth] = {}
    while untried := [width for width in widths if width not in runs]:
        runs.update(zip(untried, spread(at, untried, "Sweeping"), strict=True))
        truths = {name: reference.truth(name) for name in names}
        truths |= dict.fromkeys(runs[widths[-1]].unpaired, Truth("unpaired"))
        figures = [
            _swept(name, truths[name], fields[name], {w: runs[w].values.get(name) for w in widths})
            for name in names
        ]
        if bits is None:  # close the gap under each answer, so that it is right to the bit
            needed = {each["bits_needed"] for each in figures}
            gaps = (range(low, high) for low, high in pairwise(widths) if high in needed)
            widths = sorted(set(widths).union(*gaps))
    result = {
        **about(job),
        "bits": widths,
        "reference": reference.to_json(),
        "stops": {str(width): runs[width].stop for width in widths if runs[width].stop},
        "flags": {str(width): runs[width].flag for width in widths if runs[width].flag},
        "figures": figures,
    }
    return result | {"summary": _summary(result) + engine_notes(job)}


def worst_first(result: Mapping[str, Any]) -> list[dict[str, Any]]:
    """The figures that have a true value, from the one that needs the most bits."""

    def ease(figure: dict[str, Any]) -> tuple[float, float]:
        needed = figure["bits_needed"] or (float("inf") if figure["printed"] else 0)
        return -needed, sum(float(digits or 0) for digits in figure["digits"].values())

    return sorted((f for f in result["figures"] if f["reference"] == "converged"), key=ease)


def sweep_plot(result: Mapping[str, Any]) -> Plot:
    """Correct digits against width, for the figures that need the most bits."""
    several = len({family(figure["name"]) for figure in result["figures"]}) > 1
    figures, series = worst_first(result), []
    for figure in (first_of_each_family(figures) if several else figures)[:_MOST_CURVES]:
        curve = {int(bits): float(digits or 0) for bits, digits in figure["digits"].items()}
        series.append(Series(figure["name"], list(curve), list(curve.values())))
    return Plot(result["case"], "Bits of significand", "Correct significant digits", series)


class _RunAtWidth(NamedTuple):
    values: dict[str, Decimal]
    unpaired: set[str]
    stop: str | None
    flag: str | None  # the first that the reference does not raise


def _field(name: str, golden: str | None, wide: Run, own: Run | None) -> Field | None:
    """In free-form output the own run's text counts.

    A wider number shows more digits there, or fewer if BASIC drops its trailing zeros.
    """
    figure = wide.figures.get(name)
    field = Field.of(golden, figure)
    usual = Field.of(golden, own.figures.get(name)) if own else None
    if not (field and usual):
        return field
    if last_place(field.numeral) < last_place(usual.numeral):
        return min(field, usual, key=lambda each: len(each.numeral.as_tuple().digits))
    is_trimmed = figure and figure.field == "PRINT" and field.numeral
    return usual if is_trimmed or field.numeral.as_tuple() == usual.numeral.as_tuple() else field


def _swept(
    name: str, truth: Truth, field: Field | None, values: Mapping[int, Decimal | None]
) -> dict[str, Any]:
    needed = None
    if field and truth.value is not None:
        for width in reversed(list(values)):
            if not field.is_right(values[width], truth.value):
                break
            needed = width
    is_plain_zero = truth.status == "zero" and not any(values.values())
    return {
        "name": name,
        "reference": "converged" if is_plain_zero else truth.status,
        "true": None if truth.value is None else rounded(truth.value),
        "printed": field.text if field else None,
        "bits_needed": needed,
        "digits": {
            str(width): None if value is None else tenths(truth.digits(value, width))
            for width, value in values.items()
        },
    }


def _widths(bits: str | Iterable[int]) -> list[int]:
    text = bits if isinstance(bits, str) else ",".join(map(str, bits))
    widths: set[int] = set()
    place = Place(f"--bits {text}")
    for part in text.split(","):
        if not (match := _RANGE.fullmatch(part.strip())):
            raise place.error("write widths and ranges, such as 24,53 or 16-64 or 16-128:8")
        low, high, step = int(match[1]), int(match[2] or match[1]), int(match[3] or 1)
        if not (2 <= low <= high <= limits.BINARY_BITS and step):
            raise place.error(f"widths go upward, from 2 to {limits.BINARY_BITS:,}")
        widths.update(range(low, high + 1, step))
    return sorted(widths)


def _is_noise(figure: Mapping[str, Any]) -> bool:
    """With an exponent, round-off about zero shows at any width, unless by luck there is none."""
    field = Field.of(figure["printed"], None)
    return figure["reference"] == "zero" and field is not None and field.has_exponent


def _summary(result: Mapping[str, Any]) -> list[str]:
    figures: Sequence[dict[str, Any]] = result["figures"]
    widths, lines = result["bits"], []
    judged = [f for f in figures if f["printed"] and f["true"] is not None and not _is_noise(f)]
    if settled := [f for f in judged if f["bits_needed"]]:
        most = max(f["bits_needed"] for f in settled)
        last = [f["name"] for f in settled if f["bits_needed"] == most]
        which = last[0] if len(settled) == 1 else counted(len(settled), "figure")
        untried = "" if most - 1 in widths else f" ({most - 1} was not tried)"
        lines.append(
            f"Every printed digit of {which} is right from {most} bits on{untried}."
            + (f" Last to settle: {listed(last, 3)}." if len(last) < len(settled) else "")
        )
    if wrong := [f["name"] for f in judged if not f["bits_needed"]]:
        lines.append(f"Still wrong at {widths[-1]} bits, the widest tried: {listed(wrong)}.")
    for status, doubt in _DOUBTS.items():
        if names := [f["name"] for f in figures if f["reference"] == status]:
            lines.append(f"{doubt}: {listed(names)}.")
    if names := [f["name"] for f in figures if f["reference"] == "unpaired"]:
        lines.append(withheld(names))
    if result["reference"]["stopped"] or any(f["true"] is None for f in figures):
        lines += [f"In the reference: {notice}." for notice in result["reference"]["notices"][:3]]
    for key, trouble in (("stops", "ends early"), ("flags", "flags trouble")):
        if found := result[key]:
            widest = list(found)[-1]
            lines.append(
                f"The run {trouble} at {len(found)} of {counted(len(widths), 'width')}. "
                f"At {widest} bits: {found[widest]}."
            )
    return lines or ["The run prints no figure that can be judged."]
