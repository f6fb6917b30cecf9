"""What the original gives: its run, its calls, and how far its own precision moves them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from ..collection.cases.subject import SourceOptions, checked_settings, source_input, source_subject
from ..common.errors import InputError, Place
from ..common.wording import counted
from ..compiler.languages import BASIC
from ..compiler.loading import Source
from ..compiler.plain.plain_modules import Modules, modules_of
from ..compiler.typed.program import Routine, TypedProgram
from ..inputs import TextFile
from ..machines import Stop
from ..recording import record
from ..recording.call_file import SUFFIX, CallFile
from .call_search import made_up_cases
from .made_up_answers import made_up_runs
from .measuring import Measured, digits_in_common, measured, results_in_singles
from .original_calls import OriginalCalls
from .package_trials import Trial
from .recorded_cases import Case, cases_of
from .replaying import FIGURE, as_printed, figures_in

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
        run = self._ran(self.machine, self.file) if self.program.main else None
        self.run = run if any(each.is_main for each in routines) else None
        if self.source.language is BASIC:
            return
        procedures = [each for each in routines if each.kind == "procedure"]
        entries = [e for each in procedures for e in each.entries if not e.name.endswith("$")]
        names = [each.name for each in entries]
        if run and names:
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

    def _ran(self, machine: str, file: Path | TextFile | None) -> Case | None:
        """None, if it stopped. BASIC may stop where the answers end, or where only a PC goes on."""
        source = replace(self.source, dialect=self.source.dialect_on(self.machine))
        settings = checked_settings(None, True, **self.options)
        run = source_subject(source, file, settings, [machine]).job.run(machine)
        is_basic = source.language is BASIC
        if run.stop and not (is_basic and run.stop.kind == "refusal" and not run.is_given_up):
            if machine == self.machine and file is self.file:
                self.notes.append(f"The original's run is no test, since it {run.stop}")
            return None
        text, files = run.text, {path.name: each for path, each in run.printout.files.items()}
        for name, each in files.items():
            content = each.content().decode("cp437" if is_basic else "utf-8", "replace")
            text += as_printed(name, content.replace("\r\n", "\n").removesuffix("\x1a"))
        lines = source_input(source, self.program.cards, file).lines
        case = {
            "input": "".join(f"{each}\n" for each in lines),
            "files": {},
            "written": list(files),
        }
        return case | {
            "printed": text.rstrip("\n").split("\n"),
            "drops_zeros": is_basic,
            "tolerances": {},
        }

    def measure(self, modules: Modules) -> Measured:
        fresh: Any = getattr(Trial(modules, 0).routines, "State", dict)()
        cases = [case for each in self.records for case in cases_of(each, modules, fresh)]
        cases = list({repr(each): each for each in cases}.values())
        cases += [{**self.run, "files": {}}] if self.run else []
        made_up = list(self._made_up(modules, cases))
        self.makes_up = bool(made_up)
        folders = [Path.cwd(), self.source.files[0].resolve().parent]
        return measured(modules, cases + made_up, self.options.get("steps") or _STEPS, folders)

    def _made_up(self, modules: Modules, recorded: list[Case]) -> Iterator[Case]:
        if modules.package.is_basic:
            given = self.run["input"].splitlines() if self.run else None
            yield from made_up_runs(
                modules,
                given,
                lambda lines: self._ran(self.machine, TextFile("answers", tuple(lines))),
            )
        elif any(each.kind == "procedure" for each in modules.package.routines):
            try:
                asked = OriginalCalls(self.source, self.machine, modules)
            except (InputError, Stop) as cause:
                self.notes.append(f"No calls could be made up: {cause}")
            else:
                yield from (cases := list(made_up_cases(modules, recorded, asked.case_of)))
                tested = {each.get("routine") for each in (*recorded, *cases)}
                lacking = (
                    e.name for e, own in modules.functions.items() if own.node.name not in tested
                )
                if name := next(filter(asked.stops.__contains__, lacking), None):
                    self.notes.append(
                        f"No call of {name} finished in the original: {asked.stops[name]}"
                    )

    def precision(self, modules: Modules, cases: list[Case]) -> str:
        if self.machine == "ieee":
            return "Singles are NumPy's `float32`, and doubles are Python's, as under gfortran."
        moves = list(self._moves(modules, cases)) or ["What that moves could not be measured."]
        return " ".join(["Every real is a double, whatever the source declares.", *moves])

    def _moves(self, modules: Modules, cases: list[Case]) -> Iterator[str]:
        period = self.source.language.machine
        if self.run and (theirs := self._ran(period, self.file)):
            pairs, unlike = _paired(self.run["printed"], theirs["printed"])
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
