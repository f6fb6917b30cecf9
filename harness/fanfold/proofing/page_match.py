"""How far a run is from the printed page, in digits that are wrong."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..collection.cases.ledger import Verdict
from ..collection.cases.listing import Listing, Pairing
from ..collection.verifying.figure_verdict import judge
from ..common.errors import Place
from ..common.numerals import as_float, last_place
from ..comparing import Kind
from ..comparing.listings.items import Item
from ..runtime.jobs.running import Run
from ..runtime.printing import Figure

_WORD = re.compile(r"[A-Z]{3,}")
_MESSAGE_LINES = 3  # that a traceback or a summary of errors may take
_LOST = 2.0  # the digits that a figure costs besides its own, if the run lacks it
_UNPRINTED = 3.0  # the digits that a figure costs if the run prints it in the middle of the page
_BEYOND = 0.05  # and if it does so before or after, where the listing may be an excerpt


class Printed:
    """A figure of the listing."""

    def __init__(self, item: Item) -> None:
        self.item, self.text = item, item.plain_text
        self.value = math.nan if item.value is None else float(item.value)
        is_number = item.value is not None and item.value.is_finite()
        place = last_place(item.value) if item.value is not None and is_number else 0
        self.unit = 10.0 ** max(-300, min(place, 300))
        self.digits = math.log10(2 + 2 * abs(self.value) / self.unit) if is_number else 3.0

    def units_from(self, figure: Figure) -> float:
        """In the last printed place: 0 if the figure is exact, and otherwise at least 1."""
        units = abs(value_of(figure) - self.value) / self.unit
        if units > 2 + 1e-14 * abs(self.value) / self.unit:
            return units
        if figure.text.strip() == self.text:
            return 0
        if self.item.value is None or math.isnan(units):
            is_same = self.item.kind is Kind.OVERFLOW and set(figure.text.strip()) == {"*"}
            return 0 if is_same or figure.text.strip().lower() == self.text.lower() else math.inf
        return 0 if judge(self.text, figure, Place(""))[1] is Verdict.EXACT else max(units, 1)

    def digits_wrong(self, units: float) -> float:
        """It grows but slowly once all are wrong."""
        wrong = math.log10(1 + min(units, 1e30))
        return wrong if wrong < self.digits else self.digits + 0.1 * min(wrong - self.digits, 9)

    def may_be_misread(self, figure: Figure, slack: float) -> bool:
        """Whether a change of one character brings it within `slack` units of the figure."""
        if self.item.value is None or not self.item.value.is_finite():
            return False
        shown, text = judge(self.text, figure, Place(""))[0], self.text.lstrip("+")
        if len(shown) == len(text) and sum(map(str.__ne__, shown, text)) == 1:
            return True
        own = figure.text.strip()
        if len(own) == len(text) and sum(map(str.__ne__, own, text)) == 1:
            return True
        value, room = value_of(figure), (slack + 0.5) * self.unit
        if abs(value + self.value) <= room:  # a lost minus, or a speck
            return True
        gap = abs(value - self.value)
        if not (slack and 0 < gap < math.inf):
            return False
        if "E" in self.item.form and value * self.value > 0:  # a digit of the exponent
            power = 10.0 ** round(math.log10(abs(self.value)) - math.log10(abs(value)))
            if abs(self.value / power - value) <= room + self.unit / power:
                return True
        step = 10.0 ** math.floor(math.log10(gap + room))
        is_on_the_page = step <= 10 * abs(self.value) + 1
        return is_on_the_page and any(abs(gap - k * step) <= room for k in range(1, 10))


def value_of(figure: Figure) -> float:
    return as_float(figure.value)


class Layout(NamedTuple):
    """Which figure of the page stands for each of a run's, in the order of printing."""

    partners: list[Printed | None]
    lost: list[Printed]  # those that the run does not print
    unprinted: int  # figures of the run that are lacking in the middle of the page
    beyond: int  # and before or after it
    in_step: int  # so many of the run's first figures are where the page has them

    @property
    def is_whole(self) -> bool:
        return not (self.lost or self.unprinted)


@dataclass(frozen=True)
class Match:
    layout: Layout
    figures: Sequence[Figure]

    @cached_property
    def values(self) -> list[float]:
        return [value_of(each) for each in self.figures]

    @cached_property
    def units(self) -> list[float]:
        pairs = zip(self.layout.partners, self.figures, strict=True)
        return [printed.units_from(figure) if printed else 0 for printed, figure in pairs]

    @cached_property
    def wrong(self) -> list[tuple[int, Printed]]:
        partners = self.layout.partners
        return [(k, each) for k, each in enumerate(partners) if each and self.units[k]]

    @cached_property
    def cost(self) -> float:
        layout = self.layout
        wrong = sum(printed.digits_wrong(self.units[k]) for k, printed in self.wrong)
        lost = sum(printed.digits + _LOST for printed in layout.lost)
        return wrong + lost + _UNPRINTED * layout.unprinted + _BEYOND * layout.beyond

    @property
    def share_right(self) -> float:
        """Of the digits of the figures that are paired."""
        wrong = sum(min(e.digits_wrong(self.units[k]), e.digits) for k, e in self.wrong)
        return 1 - wrong / (sum(each.digits for each in self.layout.partners if each) or 1)

    @property
    def total(self) -> int:
        return sum(map(bool, self.layout.partners)) + len(self.layout.lost)

    @property
    def exact(self) -> int:
        return self.total - len(self.wrong) - len(self.layout.lost)


class Page(ABC):
    """Runs that print the same fields on as many lines are paired with the page only once."""

    def __init__(self) -> None:
        self._layouts: dict[object, Layout] = {}
        self._numbers: list[Item] = []  # known once a run has been paired

    def numbers_after(self, last: Printed | None) -> list[Printed]:
        start = (last.item.line, last.item.column) if last else (0, 0)
        return [Printed(each) for each in self._numbers if (each.line, each.column) > start]

    @abstractmethod
    def layout_of(self, run: Run) -> Layout: ...

    def match(self, run: Run, afresh: bool = False) -> Match:
        """Where the shapes differ, the values help to pair. `afresh` asks that its own do."""
        figures = list(run.figures.values())
        shape = len(run.printout.lines), bool(run.stop), tuple(each.field for each in figures)
        known = self._layouts.get(shape)
        if not known or (afresh and (known.beyond or not known.is_whole)):
            known = self._layouts[shape] = self.layout_of(run)
        return Match(known, figures)


class ListingPage(Page):
    def __init__(self, listing: Listing, wording: str) -> None:
        """`wording` holds every word that the program could print."""
        super().__init__()
        self.listing, lines = listing, listing.file.lines
        known, words = wording.upper(), [_WORD.findall(line.upper()) for line in lines]
        self._worded = {k for k, each in enumerate(words, 1) if each}
        self._foreign = {
            k
            for k in self._worded
            if 2 * sum(e in known for e in words[k - 1]) <= len(words[k - 1])
        }

    def layout_of(self, run: Run) -> Layout:
        pairing = Pairing(self.listing, run.printout)
        self._numbers = [item for item, _ in pairing.items if item.kind is Kind.NUMBER]
        order = {name: k for k, name in enumerate(run.figures)}
        partners: list[Printed | None] = [None] * len(order)
        lost, paired, in_step = list[Printed](), list[int](), len(order)
        for item, partner in pairing.items:
            if item.name:
                paired.append(order[item.name])
                partners[paired[-1]] = None if item.kind is Kind.DAMAGED else Printed(item)
            elif not partner and item.kind is Kind.NUMBER and not self._is_aside(item, run):
                lost.append(Printed(item))
                in_step = min(in_step, paired[-1] + 1 if paired else 0)
        shown = {order[item.name] for item in pairing.run.items if item.name}
        spare = sorted(shown - set(paired))
        inside = sum(paired[0] < k < paired[-1] for k in spare) if paired else 0
        return Layout(partners, lost, inside, len(spare) - inside, min([in_step, *spare[:1]]))

    def _is_aside(self, item: Item, run: Run) -> bool:
        """Whether a number that the run lacks belongs to a heading, or to a system's message."""
        if item.line in self._foreign or "." in item.text:
            return item.line in self._foreign
        follows = any(item.line - k in self._foreign for k in range(1, _MESSAGE_LINES))
        return follows or (item.line in self._worded and not run.stop)
