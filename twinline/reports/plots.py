"""Figures for reports, drawn without a display."""

import io
from collections.abc import Mapping
from itertools import cycle
from typing import Any

import matplotlib
import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter
from numpy.typing import NDArray

from twinline.reports.charts import COLOURS as COLOURS
from twinline.reports.charts import INK as INK

DASHES = ("-", "--", ":", "-.")
WIDTH_INCHES = 9.5


class _Figure(Figure):
    def _repr_png_(self) -> bytes:
        """Lets a notebook show the figure even if pyplot was never imported."""
        return png(self)


def figure(
    rows: int = 1, height: float = 3.0, columns: int = 1, *, share_x: bool = False
) -> tuple[Figure, list[Axes]]:
    """A figure as wide as the page and `height` inches high, with its axes row by row."""
    drawing = _Figure(figsize=(WIDTH_INCHES, height), layout="constrained")
    grid = drawing.subplots(rows, columns, squeeze=False, sharex=share_x)
    for axes in grid.flat:
        axes.set_prop_cycle(color=COLOURS)
        axes.grid(color="#e6e9ee")
        axes.set_axisbelow(True)
        axes.spines[["top", "right"]].set_visible(False)
    return drawing, list(grid.flat)


def escape_tex(text: str) -> str:
    """Escape a user's text for a label, since matplotlib reads text between dollars as TeX."""
    return text.replace("$", r"\$")


def svg(drawing: Figure, description: str) -> Markup:
    """The figure as an inline element, with `description` for readers who cannot see it."""
    stream = io.StringIO()
    metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": description}):
        FigureCanvasSVG(drawing).print_svg(stream, metadata=metadata)  # savefig would draw it twice
    rest = stream.getvalue().partition("<svg ")[2]
    return Markup('<svg role="img" aria-label="{}" ').format(description) + Markup(rest)


def png(drawing: Figure) -> bytes:
    stream = io.BytesIO()
    drawing.savefig(stream, format="png", dpi=120)
    return stream.getvalue()


def draw_waveforms(
    voltage_axes: Axes,
    current_axes: Axes,
    time_ms: NDArray[np.float64],
    volts: NDArray[np.float64],
    amperes: NDArray[np.float64],
) -> None:
    """Plot three voltages and three currents, each given as [phase, sample]."""
    panels = ((voltage_axes, volts, "V", "kV"), (current_axes, amperes, "I", "kA"))
    for axes, values, letter, unit in panels:
        for phase, wave, dash in zip("ABC", values, DASHES, strict=False):
            axes.plot(time_ms, wave / 1e3, dash, linewidth=1.1, label=letter + phase)
        axes.set_ylabel(unit)
        axes.margins(x=0)
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), fontsize="small", frameon=False)


def draw_signals(
    time_ms: NDArray[np.float64], by_unit: Mapping[str | None, Mapping[str, Any]], title: str
) -> Figure:
    """A figure with a panel for each unit. Status signals have the unit None, and get bars."""
    heights = [0.4 + 0.2 * len(each) if unit is None else 1.9 for unit, each in by_unit.items()]
    drawing, panels = figure(len(heights), 0.8 + sum(heights), share_x=True)
    panels[0].get_gridspec().set_height_ratios(heights)  # type: ignore[union-attr]
    for axes, (unit, signals) in zip(panels, by_unit.items(), strict=True):
        for row, ((name, values), dash) in enumerate(zip(signals.items(), cycle(DASHES[:3]))):
            if unit is None:
                axes.fill_between(time_ms, row - 0.3, row + 0.3, values, color=COLOURS[1])
            else:
                axes.plot(time_ms, values, dash, linewidth=1.1, label=escape_tex(name))
        if unit is None:
            axes.set_yticks(range(len(signals)), map(escape_tex, signals), fontsize="small")
            axes.set_ylim(len(signals) - 0.5, -0.5)
        else:
            axes.yaxis.set_major_formatter(EngFormatter(escape_tex(unit)))
            axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), fontsize="small", frameon=False)
    panels[0].set_title(escape_tex(title), loc="left")
    panels[-1].set(xlabel="ms from the trigger", xlim=(time_ms[0], time_ms[-1]))
    return drawing


def draw_line(
    axes: Axes,
    length_km: float,
    from_bus: str,
    to_bus: str,
    marks: Mapping[str, float],
    range_km: tuple[float, float] | None = None,
    unit: str = "km",
) -> None:
    """The line between its buses, with a row above it for each marked place.

    The distances may be in another `unit`.
    """
    axes.plot([0, length_km], [0, 0], color=INK, linewidth=2)
    for place, bus in ((0, from_bus), (length_km, to_bus)):
        axes.plot([place, place], [-0.4, 0.4], color=INK, linewidth=5, solid_capstyle="butt")
        axes.text(place, -0.55, escape_tex(bus), ha="center", va="top", fontweight="bold")
    if range_km is not None:
        axes.axvspan(*range_km, color=COLOURS[1], alpha=0.15, linewidth=0)
    for row, (label, place) in enumerate(reversed(list(marks.items())), start=1):
        colour = COLOURS[(len(marks) - row) % len(COLOURS)]
        axes.plot([place, place], [0, row], color=colour, linewidth=1)
        axes.plot(place, row, "v", color=colour)
        on_left = place > length_km / 2
        axes.annotate(
            f"{escape_tex(label)}: {place:.2f} {unit}",
            (place, row),
            xytext=(-8 if on_left else 8, 0),
            textcoords="offset points",
            ha="right" if on_left else "left",
            va="center",
            bbox={"facecolor": "white", "edgecolor": "none", "pad": 1, "alpha": 0.85},
        )
    axes.set(ylim=(-1.4, len(marks) + 0.7), yticks=[], xlabel=f"{unit} from {escape_tex(from_bus)}")
    axes.spines["left"].set_visible(False)
