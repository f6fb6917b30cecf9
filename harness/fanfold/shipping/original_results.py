"""What the original gives: its run, its calls, and how far its own precision moves them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from ..collection.cases.subject import SourceOptions, subject
from ..common.errors import InputError, Place
from ..common.wording import counted
from ..compiler.languages import BASIC
from ..compiler.loading import Source
from ..compiler.plain.plain_modules import Modules, modules_of
from ..compiler.typed.program import Routine, TypedProgram
from ..inputs import TextFile
from ..recording import record
from ..recording.call_file import SUFFIX, CallFile
from .call_search import made_up_cases
from .measuring import Measured, digits_in_common, measured, results_in_singles
from .original_calls import OriginalCalls
from .package_trials import Trial
from .recorded_cases import Case, cases_of
from .replaying import FIGURE, figures_in

_STEPS = 100_000_000


@dataclass
class Original:
    source: Source
    program: TypedProgram
    file: Path | None
    machine: str
    options: SourceOptions
    records: list[CallFile] = field(default_factory=list)
    run: Case | None = None
    makes_up: bool = False
    notes: list[str] = field(default_factory=list)

    def record(self, routines: Sequence[Routine], named: Sequence[str]) -> None:
        if self.file and not self.program.main:
            raise Place(str(self.file)).error("is input, but the source has no main program")
        text = self._printed(self.machine) if self.program.main else None
        if text is not None and any(each.is_main for each in routines):
            lines = TextFile.read(self.file).lines if self.file else self.program.cards
            self.run = {"input": "".join(f"{each}\n" for each in lines), "files": {}}
            self.run |= {"printed": text.rstrip("\n").split("\n"), "tolerances": {}}
        if self.source.language is BASIC:
            return
        procedures = [each for each in routines if each.kind == "procedure"]
        entries = [e for each in procedures for e in each.entries if not e.name.endswith("$")]
        names = [each.name for each in entries]
        if text is not None and names:
            self._take(names, self.file)
        if given := [each for each in named if "(" in each]:
            inner = [] if self.program.main else names  # or `record` would run the program again
            self._take([*given, *inner], None, is_given=True)

    def _take(self, wanted: list[str], file: Path | None, is_given: bool = False) -> None:
        options: Any = {**self.options, "machine": self.machine}
        with TemporaryDirectory() as folder:
            try:
                made = record(self.source.path, file, output=folder, routines=wanted, **options)
            except InputError as cause:
                if is_given:
                    raise
                self.notes.append(f"Some calls could not be recorded: {cause}")
                return
            self.records += map(CallFile.read, sorted(Path(folder).glob(f"*{SUFFIX}")))
        self.notes += [f"In the original, {each}" for each in made["stops"][:1] if is_given]

    def _printed(self, machine: str) -> str | None:
        options: Any = {**self.options, "dialect": self.source.dialect_on(self.machine)}
        run = subject(self.source.path, self.file, None, None, [machine], **options).job.run(
            machine
        )
        if run.stop and machine == self.machine:
            self.notes.append(f"The original's run is no test, since it {run.stop}")
        return None if run.stop else run.text

    def measure(self, modules: Modules) -> Measured:
        fresh: Any = getattr(Trial(modules, 0).routines, "State", dict)()
        cases = [case for each in self.records for case in cases_of(each, modules, fresh)]
        cases = list({repr(each): each for each in cases}.values())
        if (
            any(each.kind == "procedure" for each in modules.package.routines)
            and not modules.package.is_basic
        ):
            asked = OriginalCalls(self.source, self.machine, modules)
            made_up = list(made_up_cases(modules, cases, asked.case_of))
            cases, self.makes_up = cases + made_up, bool(made_up)
        cases += [{**self.run, "files": {}}] if self.run else []
        folders = [Path.cwd(), self.source.files[0].resolve().parent]
        return measured(modules, cases, self.options.get("steps") or _STEPS, folders)

    def precision(self, modules: Modules, cases: list[Case]) -> str:
        if self.machine == "ieee":
            return "Singles are NumPy's `float32`, and doubles are Python's, as under gfortran."
        moves = list(self._moves(modules, cases)) or ["What that moves could not be measured."]
        return " ".join(["Every real is a double, whatever the source declares.", *moves])

    def _moves(self, modules: Modules, cases: list[Case]) -> Iterator[str]:
        period = self.source.language.machine
        if self.run and (text := self._printed(period)) is not None:
            pairs, unlike = _paired(self.run["printed"], text.rstrip("\n").split("\n"))
            yield f"Against the original's run on `{period}`, {_moved(pairs)}"
            yield from [f"That leaves out {counted(unlike, 'line')} with no match."] * bool(unlike)
        if any("routine" in each for each in cases):
            with suppress(InputError):
                package = modules.package
                singles = modules_of(self.program, package.routines, True, package.careful)
                if pairs := results_in_singles(singles, cases):
                    yield f"Against the same calls with singles kept single, {_moved(pairs)}"


def _paired(ours: list[str], theirs: list[str]) -> tuple[list[tuple[complex, complex]], int]:
    """The figures of lines that read alike, and the number of other lines."""
    forms = (["".join(FIGURE.sub("0", e).split()) for e in lines] for lines in (ours, theirs))
    pairs, alike = list[tuple[complex, complex]](), 0
    for a, b, size in SequenceMatcher(None, next(forms), next(forms)).get_matching_blocks():
        both = (figures_in("\n".join(e)) for e in (ours[a : a + size], theirs[b : b + size]))
        pairs += [(complex(x), complex(y)) for x, y in zip(*both, strict=False)]
        alike += size
    return pairs, max(len(ours), len(theirs)) - alike


def _moved(pairs: list[tuple[complex, complex]]) -> str:
    digits = digits_in_common(pairs)
    count = f"{len(digits):,} of {len(pairs):,} figures move."
    if not digits:
        return count
    return f"{count} The median keeps {median(digits):.1f} digits, and the worst {digits[0]:.1f}."
