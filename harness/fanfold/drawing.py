"""Drawing plots with matplotlib. Series differ in marker and dash as well as in colour."""

import io
import math
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .errors import Place
from .files import write_file
from .printing import Plot

if TYPE_CHECKING:
    from matplotlib.axes import Axes

KINDS = ("png", "svg", "pdf")

_COLOURS = ("#0072B2", "#D55E00", "#007A5A", "#A8508A", "#8A6D00", "#333333")  # colour-blind safe
_MARKERS = "os^Dv<>Ph"
_DASHES = ("-", "--", "-.", ":")
_PANEL_INCHES = (6.4, 4.4)
_MOST_PANELS = 60
_STYLE: Any = {
    "text.parse_math": False,  # a $ in a user's label is a dollar sign
    "svg.fonttype": "none",
    "svg.hashsalt": "fanfold",  # the same plot gives the same file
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


def draw(plots: Sequence[Plot], kind: str) -> bytes:
    """One picture, with a panel for each plot."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    columns = min(len(plots), 2)
    rows = math.ceil(len(plots) / columns)
    picture = io.BytesIO()
    with rc_context(_STYLE):
        size = _PANEL_INCHES[0] * columns, _PANEL_INCHES[1] * rows
        figure = Figure(figsize=size, layout="constrained")
        for n, plot in enumerate(plots, 1):
            _draw_panel(plot, figure.add_subplot(rows, columns, n))
        undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
        figure.savefig(picture, format=kind, dpi=130, metadata=undated)
    return picture.getvalue()


def _draw_panel(plot: Plot, axes: "Axes") -> None:
    from matplotlib.ticker import FuncFormatter, NullFormatter

    groups = list(dict.fromkeys(series.group or series.label for series in plot.series))
    for series in plot.series:
        n, is_line = groups.index(series.group or series.label), series.style == "line"
        axes.errorbar(
            [float(x) for x in series.x],
            [float(y) for y in series.y],
            yerr=[abs(float(error)) for error in series.error] or None,
            label=series.label,
            color=_COLOURS[n % len(_COLOURS)],
            linestyle=_DASHES[n % len(_DASHES)] if is_line else "none",
            marker="none" if is_line else _MARKERS[n % len(_MARKERS)],
            markersize=4.5,
            markerfacecolor="none",
            linewidth=1.3,
            elinewidth=0.7,
        )
    axes.set(title=plot.title, xlabel=plot.x_label, ylabel=plot.y_label)
    if plot.log_y:
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: f"{y:g}"))
        axes.yaxis.set_minor_formatter(NullFormatter())
    axes.grid(color="#DDDDDD", linewidth=0.5)
    if len(plot.series) > 1:
        axes.legend(fontsize="small", ncols=1 + (len(plot.series) > 6))
