"""Drawing plots with matplotlib. Series differ in marker and dash as well as in colour."""

import io
import math
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .errors import Place
from .files import write_file
from .printing import Plot, Series

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

KINDS = ("png", "svg", "pdf")

_COLOURS = ("#0072B2", "#D55E00", "#007A5A", "#A8508A", "#8A6D00", "#333333")  # colour-blind safe
_MARKERS = "os^Dv<>Ph"
_DASHES = ("-", "--", "-.", ":")
_MOST_PANELS = 60
_FEW_POINTS = 20  # a line through no more than these shows them
_LEGEND_ROWS, _LEGEND_COLUMNS = 15, 2
_GREY = "#5B6560"
_STYLE: Any = {
    "text.parse_math": False,  # a $ in a user's label is a dollar sign
    "svg.fonttype": "none",
    "svg.hashsalt": "fanfold",  # the same plot gives the same file
    "font.size": 9.5,
    "axes.titlesize": 11,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": _GREY,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#E6E8E3",
    "grid.linewidth": 0.6,
    "xtick.color": _GREY,
    "ytick.color": _GREY,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "legend.fontsize": 8.5,
    "legend.frameon": False,
    "figure.constrained_layout.h_pad": 0.12,
    "figure.constrained_layout.w_pad": 0.12,
}


def kind_of(path: Path) -> str:
    """Commands call this before the work, so that a wrong name costs nothing."""
    kind = path.suffix.lower().removeprefix(".")
    if kind not in KINDS:
        raise Place(str(path)).error("a plot's name must end in .png, .svg or .pdf")
    return kind


def save(plots: Sequence[Plot], path: Path) -> None:
    if not 0 < len(plots) <= _MOST_PANELS:
        cause = f"the run has {len(plots)} plots, and a file holds from 1 to {_MOST_PANELS}"
        raise Place(str(path)).error(cause)
    write_file(path, draw(plots, kind_of(path)))


def draw(plots: Sequence[Plot], kind: str, inches: tuple[float, float] = (6.4, 4.4)) -> bytes:
    """One picture, with a panel for each plot."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    columns = min(len(plots), 2)
    rows = math.ceil(len(plots) / columns)
    picture = io.BytesIO()
    # A letter that the font lacks, or a legend too wide to lay out, is no cause for alarm.
    with rc_context(_STYLE), warnings.catch_warnings(action="ignore", category=UserWarning):
        size = inches[0] * columns, inches[1] * rows
        figure = Figure(figsize=size, layout="constrained")
        for n, plot in enumerate(plots, 1):
            _draw_panel(plot, figure.add_subplot(rows, columns, n))
        undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
        figure.savefig(picture, format=kind, dpi=130, metadata=undated)
    return picture.getvalue()


def _draw_panel(plot: Plot, axes: "Axes") -> None:
    from matplotlib.ticker import FuncFormatter, NullLocator

    groups: dict[str, list[Series]] = {}
    for series in plot.series:
        groups.setdefault(series.group or series.label, []).append(series)
    legend: dict[str, tuple[Artist, ...]] = {}
    for n, (group, members) in enumerate(groups.items()):
        drawn = [_draw_series(series, n, axes) for series in members]
        if sorted(series.style for series in members) == ["line", "points"]:  # data and its curve
            legend[group] = drawn[0] + drawn[1]
        else:
            legend |= {each.label: marks for each, marks in zip(members, drawn, strict=True)}
    axes.set(title=_legible(plot.title), xlabel=_legible(plot.x_label))
    axes.set(ylabel=_legible(plot.y_label))
    axes.locator_params(nbins=6)
    if plot.log_y:
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: f"{y:g}"))
        axes.yaxis.set_minor_locator(NullLocator())
    elif axes.dataLim.ymin < 0 < axes.dataLim.ymax:
        axes.axhline(0, color=_GREY, linewidth=0.7, zorder=1)
    if len(plot.series) > 1 and len(legend) <= _LEGEND_ROWS * _LEGEND_COLUMNS:
        _draw_legend(legend, axes)


def _draw_series(series: Series, n: int, axes: "Axes") -> tuple["Artist", ...]:
    """`n` chooses the colour, the marker and the dash."""
    x, y = [float(each) for each in series.x], [float(each) for each in series.y]
    colour, is_line = _COLOURS[n % len(_COLOURS)], series.style == "line"
    has_markers = not is_line or (len(x) <= _FEW_POINTS and not series.group)
    marks: list[Artist] = []
    if series.error:
        errors = [abs(float(error)) for error in series.error]
        low, high = ([v + side * e for v, e in zip(y, errors, strict=True)] for side in (-1, 1))
        if is_line:
            marks.append(axes.fill_between(x, low, high, color=colour, alpha=0.2, linewidth=0))
        else:
            axes.vlines(x, low, high, color=colour, linewidth=0.7)
    marks += axes.plot(
        x,
        y,
        color=colour,
        linestyle=_DASHES[n % len(_DASHES)] if is_line else "none",
        linewidth=1.3,
        marker=_MARKERS[n % len(_MARKERS)] if has_markers else "none",
        markersize=3 if is_line else 4.5,
        markerfacecolor=colour if is_line else "none",
        zorder=2 if is_line else 3,
    )
    return tuple(marks)


def _draw_legend(entries: dict[str, tuple["Artist", ...]], axes: "Axes") -> None:
    """A few entries find a free corner. More would hide the data, so they stand beside it."""
    handles, labels = list(entries.values()), [_legible(label) for label in entries]
    if len(entries) <= 3:
        legend = axes.legend(handles, [""] * len(labels), loc="best")
    else:
        columns = math.ceil(len(entries) / _LEGEND_ROWS)
        legend = axes.legend(handles, [""] * len(labels), loc="upper left", ncols=columns)
        legend.set_bbox_to_anchor((1, 1))
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)  # matplotlib would drop a label that starts with an underscore


def _legible(text: str) -> str:
    """SVG cannot hold a control character."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
