"""A sweep's plots. Their size does not grow with its shots."""

import math
from array import array
from collections.abc import Mapping, Sequence
from itertools import cycle, product
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from linemath.network import RealArray
from twinline.files.schema.draws import Cases
from twinline.studies.model import Plot, Row
from twinline.studies.sweep_summary import ERROR, PEAK, PlotSeries, collect

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Each quantity's file, title and unit.
_QUANTITIES = {
    "trip_ms": ("trip-time", "Trip time", "ms from inception"),
    ERROR: ("location-error", "Location error", "% of the line"),
    PEAK: ("peak-current", "Peak current", "kA"),
}
_MOST_PANELS = 9
_MOST_LINES = 12  # in a panel
_MEDIANS = 12  # across a panel
_CELLS = 200  # across a panel, and up it; one mark stands for all the shots in a cell
_MOST_VECTOR_MARKS = 500
_STYLES = ("o-", "s--", "^:", "D-.")


class _Key(NamedTuple):
    name: str
    places: RealArray  # of each row along this key's axis
    labels: list[str]  # of the places 0, 1, 2 and so on; none where its values are numbers

    @property
    def levels(self) -> RealArray:
        return np.unique(self.places)

    def label(self, place: float) -> str:
        return self.labels[int(place)] if self.labels else f"{place:g}"


def draw(cases: Cases, rows: Sequence[Row]) -> list[Plot]:
    from twinline.reports.plots import escape_tex

    found, keys, plots = collect(rows), _varied(cases, rows), []
    along = max(keys, key=lambda key: (not key.labels, len(key.levels), "dist" in key.name))
    others = [key for key in keys if key is not along]
    is_grid = not cases.shots and len(along.levels) <= _CELLS
    has_few_lines = is_grid and math.prod(len(key.levels) for key in others) <= _MOST_LINES
    for quantity, (name, title, unit) in _QUANTITIES.items():
        if quantity not in found:
            continue
        relays = {ied: series for ied, series in found[quantity].items() if series.rows}
        if not relays:
            drawing, title = _panels(1, unit)[0], f"{title}: no shot has one"
        elif has_few_lines:
            drawing = _draw_lines(relays, along, others, unit)
            title += f" against {along.name}" if along.name else ""
        else:
            drawing = _draw_spread(relays, keys[:_MOST_PANELS], unit)
            title += f" in {len(rows):,} shots, with each bay's median"
        drawing.suptitle(escape_tex(title))
        plots.append(Plot(name, title, drawing))
    return plots


def _draw_lines(
    relays: Mapping[str, PlotSeries], along: _Key, others: Sequence[_Key], unit: str
) -> "Figure":
    """A panel for each relay, and in it a line for each combination of the other keys."""
    from twinline.reports.plots import COLOURS, escape_tex

    drawing, panels = _panels(len(relays), unit, across=2)
    combinations = list(product(*(key.levels for key in others)))
    # The first key picks the colour and the rest the style, where there are enough of both.
    per_colour = len(combinations) // len(others[0].levels) if others else 1
    if per_colour > len(_STYLES) or len(combinations) > per_colour * len(COLOURS):
        per_colour = -(-len(combinations) // len(COLOURS))
    looks = product(COLOURS, _STYLES[:per_colour])
    for combination, (colour, style) in zip(combinations, looks, strict=False):
        chosen, names = np.ones(len(along.places), np.bool_), []
        for key, place in zip(others, combination, strict=True):
            chosen &= key.places == place
            names.append(escape_tex(key.label(place)))
        for axes, series in zip(panels, relays.values(), strict=True):
            own = chosen[series.rows]
            y = np.full(len(along.levels), np.nan)  # a gap where the relay has no value
            at = np.searchsorted(along.levels, along.places[series.rows][own])
            y[at] = np.asarray(series.values)[own]
            axes.plot(along.levels, y, style, color=colour, mfc="none", label=", ".join(names))
    for axes, ied in zip(panels, relays, strict=True):
        axes.set_title(escape_tex(ied), loc="left")
        _label_x(axes, along)
    if others:
        _add_legend(drawing, panels[0], escape_tex(", ".join(key.name for key in others)))
    return drawing


def _draw_spread(relays: Mapping[str, PlotSeries], keys: Sequence[_Key], unit: str) -> "Figure":
    """A panel for each key, with the shots as marks and a line through each relay's medians."""
    from twinline.reports.plots import COLOURS, escape_tex

    drawing, panels = _panels(len(keys), unit)
    many = len(keys) * sum(len(each.rows) for each in relays.values()) > _MOST_VECTOR_MARKS
    for axes, key in zip(panels, keys, strict=True):
        looks = zip(cycle(COLOURS), cycle(_STYLES))
        for (ied, series), (colour, style) in zip(relays.items(), looks, strict=False):
            x, y = key.places[series.rows], np.asarray(series.values)
            marks = _thinned(x, y)
            faint: dict[str, Any] = {"alpha": 0.3, "ms": 3 if many else 8, "mew": 0, "zorder": 1}
            axes.plot(*marks, ".", color=colour, rasterized=many, **faint)
            axes.plot(
                *_medians(x, y), style, color=colour, mfc="white", ms=4, label=escape_tex(ied)
            )
        _label_x(axes, key)
    _add_legend(drawing, panels[0], None)
    return drawing


def _panels(count: int, unit: str, across: int = 3) -> tuple["Figure", list["Axes"]]:
    from twinline.reports.plots import figure

    columns = 2 if count == 4 else min(count, across)
    lines = -(-count // columns)
    drawing, panels = figure(lines, 0.8 + 2.8 * lines, columns)
    for axes in panels[::columns]:
        axes.set_ylabel(unit)
    for axes in panels[1:]:
        axes.sharey(panels[0])
    for axes in panels[count:]:
        axes.set_visible(False)
    return drawing, panels[:count]


def _label_x(axes: "Axes", key: _Key) -> None:
    from twinline.reports.plots import escape_tex

    if labels := key.labels:
        step = len(labels) // 12 + 1
        crowded = len(labels[::step]) * max(map(len, labels)) > 24
        turned: dict[str, Any] = (
            {"rotation": 45, "ha": "right", "rotation_mode": "anchor"} if crowded else {}
        )
        axes.set_xticks(range(0, len(labels), step), map(escape_tex, labels[::step]), **turned)
    axes.set_xlabel(escape_tex(key.name))


def _add_legend(drawing: "Figure", axes: "Axes", title: str | None) -> None:
    handles, labels = axes.get_legend_handles_labels()
    most = min(max(100 // (8 + max(map(len, labels), default=0)), 1), 6)
    columns = math.ceil(len(labels) / math.ceil(len(labels) / most))
    drawing.legend(
        handles, labels, title=title, loc="outside lower center", ncols=columns, frameon=False
    )


def _varied(cases: Cases, rows: Sequence[Row]) -> list[_Key]:
    """The keys whose values differ among the rows. An impedance is plotted by its reactance."""
    listed = {
        name: {text: place for place, text in enumerate(dict.fromkeys(map(str, values)))}
        for name, values in cases.listed.items()
        if any(type(value) not in (int, float) for value in values)
    }
    places = {name: array("d") for name in cases.keys}
    for row in rows:
        for name, own in places.items():
            value = row["case"][name]
            own.append(listed[name][str(value)] if name in listed else np.ravel(value)[-1])
    keys = [
        _Key(name, np.asarray(own), [text[:40] for text in listed.get(name, ())])
        for name, own in places.items()
        if np.ptp(own)
    ]
    return keys or [_Key("", np.zeros(len(rows)), ["the shot"])]


def _medians(x: RealArray, y: RealArray) -> RealArray:
    """Median x and y at each distinct x, or in groups of equal size if x has many values."""
    if len(levels := np.unique(x)) <= _MEDIANS:
        groups = [np.flatnonzero(x == level) for level in levels]
    else:
        groups = np.array_split(np.argsort(x), min(_MEDIANS, len(x) // 4))
    return np.array([[np.median(each[group]) for group in groups] for each in (x, y)])


def _thinned(x: RealArray, y: RealArray) -> RealArray:
    across, up = (((v - v.min()) / (np.ptp(v) or 1) * _CELLS).astype(np.int32) for v in (x, y))
    kept = np.unique(across * (_CELLS + 1) + up, return_index=True)[1]
    return np.array([x[kept], y[kept]])
