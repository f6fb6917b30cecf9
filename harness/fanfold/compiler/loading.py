"""A source as a program: translated, and loaded with no file on disk."""

import ast
import gc
import marshal
import os
import re
import sys
import traceback
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import count
from pathlib import Path
from types import CodeType, ModuleType
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from ..common import limits
from ..common.errors import InputError, Place
from ..common.port_errors import TRANSLATIONS
from ..common.user_cache import cached
from ..machines import Machine, Stop
from ..runtime.jobs.call_depth import deep_calls
from ..runtime.jobs.declaration import Program
from ..runtime.jobs.port_statements import (
    Statement,
    forget_translation,
    locate,
    remember_translation,
)
from ..runtime.printing import Printout
from .languages import BASIC, Language, source_files
from .native.engines import Engines, Runner, Whole
from .passes import Rewrite
from .python.from_program import Declared, Translation, module_tree
from .source_bytes import Reads, as_edited
from .statements import SourceStatement
from .translation_cache import Bytecode, is_worth_keeping, kept
from .typed.nodes import Origin
from .typed.program import TypedProgram

if TYPE_CHECKING:
    from .fortran.call_driver import Driver
    from .fortran.resolving.nesting import Amend

_MANY_OBJECTS = 50_000
_numbers = count(1)


@dataclass(frozen=True)
class Source:
    """The files of one program, and the dialect in which to read them."""

    language: Language
    path: Path  # as the user named it: a file or a folder
    files: tuple[Path, ...]
    dialect: str | None = None  # None: the usual one of the machine
    driver: "Driver | None" = None  # a main program that takes the place of its own
    rewrite: Rewrite | None = None
    amend: "Amend | None" = None  # for FORTRAN
    engine: str = "python"  # or auto, or native
    most_passes: int = limits.STEPS  # that a run may make through its loops; 0 is any number

    @classmethod
    def of(
        cls, path: str | Path, link: Iterable[str | Path] = (), dialect: str | None = None
    ) -> Self:
        link = [link] if isinstance(link, str | Path) else link
        language, files = source_files(map(Path, (path, *link)))
        return cls(language, Path(path), tuple(files), dialect)

    @property
    def name(self) -> str:
        """For its program: small letters, digits and hyphens."""
        stem = self.path.resolve().name if self.path.is_dir() else self.path.stem
        return slug(stem) or "program"

    def dialect_on(self, machine: str) -> str:
        if self.language is BASIC:
            return "gwbasic" if self.dialect is None else self.dialect
        from ..runtime.fortran.dialects import dialect_named, usual_dialect

        return dialect_named(self.dialect or "", usual_dialect(machine).name).spelled

    def draft(self, machine: str, explicit_stores: bool = False) -> TypedProgram:
        options = {"explicit_stores": explicit_stores, "rewrite": self.rewrite}
        driver = {"driver": self.driver} if self.driver else {}
        amend = {"amend": self.amend} if self.amend else {}
        long = {} if self.language is BASIC else {"most_passes": self.most_passes}
        with _within_pythons_means(self.path):
            draft: TypedProgram = self.language.front_end.translate(
                self.files, self.dialect_on(machine), **options, **driver, **amend, **long
            )
        return draft

    def calling(self, call: str, machine: str) -> Self:
        """With a main program that makes that call."""
        from .fortran.call_driver import driver_of

        if self.language is BASIC:
            raise Place(str(self.path)).error("BASIC has no routines for --call")
        return replace(self, driver=driver_of(call, self.draft(machine)))

    def program_of(self, draft: TypedProgram, machine: str) -> Program[Any]:
        """With `machine` as its period machine."""
        declared = self._declared(machine)
        translated = _loaded(self._with_main(draft), declared)
        return self._program(translated, len(draft.statements), lambda: (draft, translated))

    def runnable(self, machine: str, explicit_stores: bool) -> "Runnable":
        """From the cache, where that pays. Its typed program is then made only if it is needed."""
        is_own = self.language is not BASIC and not (self.driver or self.rewrite or self.amend)
        if not (is_own and is_worth_keeping(self.files)):
            typed = self.draft(machine, explicit_stores)
            return Runnable(self.program_of(typed, machine), tuple(typed.warnings), typed.cards)
        declared, reads = self._declared(machine), Reads()

        @cache
        def draft() -> TypedProgram:
            with as_edited(reads):  # the files may have changed since the run began
                return self._with_main(self.draft(machine, explicit_stores))

        def translate() -> Bytecode:
            return _bytecode(draft(), declared, Path(f"<translation-{os.urandom(12).hex()}>"))

        options = repr((self.dialect_on(machine), explicit_stores, self.most_passes, declared))
        bytecode = kept(options, self.files, translate, reads)
        translated = _executed(bytecode, draft, declared, self.files[0], is_kept=True)
        is_new = draft.cache_info().currsize  # or else its origins are not the typed program's own
        whole = cache(lambda: (draft(), translated if is_new else _loaded(draft(), declared)))
        program = self._program(translated, bytecode.statements, whole)
        return Runnable(program, bytecode.warnings, bytecode.cards)

    def _declared(self, machine: str) -> Declared:
        sources = tuple(str(file.resolve()) for file in self.files)
        return {"name": self.name, "title": self.path.name, "period": machine, "sources": sources}

    def _with_main(self, draft: TypedProgram) -> TypedProgram:
        if draft.main is None:
            raise Place(str(self.path)).error(
                "holds routines but no main program; give one, with --link for the routines, "
                "or name a routine with --call"
            )
        return draft

    def _program(self, translated: "Translated", statements: int, whole: Whole) -> Program[Any]:
        program: Program[Any] = translated.module.PROGRAM
        run: Runner = partial(_run, program.run)
        if self.engine != "python":
            run = Engines(run, statements, whole, self.engine)
        return replace(program, run=run)


class Runnable(NamedTuple):
    program: Program[Any]
    warnings: tuple[str, ...]
    cards: tuple[str, ...]  # data that followed the source in its file


class Translated(NamedTuple):
    """A translation as it was loaded."""

    module: ModuleType
    file: Path  # which its code has for a name
    origins: list[Origin]  # by line


def slug(text: str) -> str:
    return "-".join(re.findall(r"[a-z0-9]+", text.lower()))[:100]


def load(typed: TypedProgram, declared: Declared | None = None) -> ModuleType:
    return _loaded(typed, declared).module


def _loaded(typed: TypedProgram, declared: Declared | None) -> Translated:
    bytecode = _bytecode(typed, declared, Path(f"<translation-{next(_numbers)}>"))
    return _executed(bytecode, lambda: typed, declared, typed.files[0])


def _bytecode(typed: TypedProgram, declared: Declared | None, file: Path) -> Bytecode:
    """It is compiled from its tree, so no text is ever read as Python."""
    with _within_pythons_means(typed.files[0]):
        translation = module_tree(typed, declared, is_read=False)
        code, origins = _compiled(translation, file, typed.files[0]), translation.origins
        del translation  # it is large, and only a few messages need it
    return Bytecode(code, origins, len(typed.statements), tuple(typed.warnings), typed.cards)


def _executed(
    bytecode: Bytecode,
    typed: Callable[[], TypedProgram],
    declared: Declared | None,
    source: Path,
    is_kept: bool = False,
) -> Translated:
    """As a module, whose statements are cited as those of the source."""
    code, origins, file = bytecode.code, bytecode.origins, Path(bytecode.code.co_filename)
    name = TRANSLATIONS + file.name.strip("<>").removeprefix("translation-")

    @cache
    def tree() -> ast.Module:
        with _within_pythons_means(source):
            return module_tree(typed(), declared, is_read=False).tree

    @cache
    def codes() -> dict[int, str]:
        from .python.module_text import code_by_line

        with deep_calls():
            if not is_kept:
                return code_by_line(tree())
            return dict(marshal.loads(cached(name, lambda: marshal.dumps(code_by_line(tree())))))

    remember_translation(file, partial(_statements, origins, codes), tree)
    module = sys.modules[name] = ModuleType(name)  # dataclasses and pickle look for it there
    try:
        exec(code, vars(module))
    except Exception as cause:  # a FORMAT or a COMMON block that cannot be made
        at = locate(reversed(list(traceback.walk_tb(cause.__traceback__))))
        place = Place(str(at.path), at.line) if at else Place(str(source))
        plain = isinstance(cause, InputError | Stop)
        raise place.error(str(cause) if plain else _explained(cause)) from None
    return Translated(module, file, origins)


@contextmanager
def short_lived() -> Iterator[None]:
    """Forget the translations that are loaded within. A search loads thousands."""
    first = next(_numbers)
    try:
        yield
    finally:
        for number in range(first + 1, next(_numbers)):
            sys.modules.pop(f"{TRANSLATIONS}{number}", None)
            forget_translation(Path(f"<translation-{number}>"))


def port_of(typed: TypedProgram, declared: Declared) -> str:
    """The same module as text, for a person to keep."""
    from .python.port_text import port_text

    with _within_pythons_means(source := typed.files[0]):
        _compiled(module_tree(typed, declared, is_read=False), source, source)
        return port_text(typed, declared)


def _compiled(translation: Translation, file: Path, source: Path) -> CodeType:
    try:
        with warnings.catch_warnings(action="ignore"):  # such as `x is 1`, the source's affair
            return compile(translation.tree, str(file), "exec", dont_inherit=True)
    except SyntaxError as cause:
        origin = translation.origins[cause.lineno or 0]
        place = Place(str(origin.path), origin.line) if origin else Place(str(source))
        raise place.error(f"this cannot be run as Python: {cause.msg}") from None


@contextmanager
def _within_pythons_means(path: Path) -> Iterator[None]:
    """The collector would walk a large program's tree again and again, and find no garbage."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        with deep_calls():
            yield
    except (RecursionError, MemoryError):
        raise Place(str(path)).error("is too large, or nests too deeply, to translate") from None
    finally:
        if gc.get_count()[0] > _MANY_OBJECTS and not gc.get_freeze_count():
            gc.freeze()  # and back, which makes them old with no walk at all
            gc.unfreeze()
        if collecting:
            gc.enable()


def _statements(origins: list[Origin], codes: Callable[[], dict[int, str]]) -> dict[int, Statement]:
    def cited(line: int, origin: SourceStatement) -> Statement:
        markers = origin.markers or (f"line {origin.line}",)
        return Statement(
            origin.path, origin.line, markers, lambda: codes().get(line, ""), origin.text
        )

    return {line: cited(line, origin) for line, origin in enumerate(origins) if origin}


def _run(run: Any, m: Machine, data: Any, out: Printout) -> None:
    """Whatever Python objects to in a source's run is a stop at the statement in hand."""
    try:
        run(m, data, out)
    except (InputError, Stop):
        raise
    except Exception as cause:
        if type(cause).__module__ != "builtins":  # a study's own signal
            raise
        raise Stop(_explained(cause)).with_traceback(cause.__traceback__) from None


def _explained(cause: Exception) -> str:
    if isinstance(cause, RecursionError):
        return "calls nest too deeply"
    if isinstance(cause, MemoryError):
        return "the run has used up the memory"
    return f"the statement cannot be carried out ({type(cause).__name__}: {cause})"
