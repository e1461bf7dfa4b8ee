"""A fault's charts, written straight as SVG.

matplotlib takes ten times as long to draw them as the fault takes to locate, and a storm has a
thousand faults.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from linemath.network import ComplexArray, RealArray
from twinline.reports.page import render

Span = tuple[float, float]

# Okabe and Ito's palette, which colour-blind readers can tell apart. Dashes differ as well.
COLOURS = ("#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
INK = "#1c2430"
_WIDTH, _LEFT, _RIGHT = 950, 70, 880
_PANEL, _ABOVE_PANEL, _BELOW = 115, 36, 48
_ROW, _BAY_ROW, _BREAK = 26, 62, 26
_LETTER = 7.5


@dataclass(frozen=True)
class Panel:
    title: str
    unit: str
    time: RealArray
    curves: Mapping[str, RealArray]  # one with no name has no legend
    shaded: Sequence[Span] = ()
    marks: Sequence[tuple[float, str]] = ()


class BayRow(NamedTuple):
    """A bay in a timeline."""

    name: str
    flowing: Sequence[Sequence[Span]]  # for each phase
    marks: Sequence[tuple[float, str]]


class Curve(NamedTuple):
    name: str
    points: ComplexArray
    colour: str = INK
    width: float = 1.5
    dashes: str = "none"


@dataclass(frozen=True)
class _Scale:
    """Maps values to SVG coordinates. The gaps between `spans` are cut out of the axis."""

    spans: Sequence[Span]
    start: float
    stop: float

    @property
    def per_unit(self) -> float:
        room = self.stop - self.start - _BREAK * (len(self.spans) - 1)
        return room / sum(high - low for low, high in self.spans)

    @property
    def places(self) -> list[Span]:
        places, at, per_unit = [], self.start, self.per_unit
        for low, high in self.spans:
            places.append((at, at + (high - low) * per_unit))
            at = places[-1][1] + _BREAK
        return places

    def all_at(self, values: RealArray | Sequence[float]) -> RealArray:
        return np.asarray(np.interp(values, np.ravel(self.spans), np.ravel(self.places)))

    def at(self, value: float) -> float:
        return round(float(self.all_at([value])[0]), 1)

    def ticks(self, spacing: float) -> list[tuple[float, str]]:
        rough = spacing / abs(self.per_unit)
        decade = 10 ** math.floor(math.log10(rough))
        step = next(each * decade for each in (1, 2, 5, 10) if each * decade >= rough)
        values = [
            count * step
            for low, high in self.spans
            for count in range(math.ceil(low / step), math.floor(high / step + 1e-9) + 1)
        ]
        places = self.all_at(values).round(1).tolist()
        return [(at, f"{v:g}".replace("-", "−")) for at, v in zip(places, values, strict=True)]

    def labelled(self, marks: Sequence[tuple[float, str]]) -> list[tuple[float, float, str]]:
        """Each mark's position, its label's position, and its text. Labels never overlap."""
        found, free = [], -math.inf
        for value, words in sorted(marks):
            if self.spans[0][0] <= value <= self.spans[-1][1]:
                at = self.at(value)
                left = max(at - _LETTER * len(words) / 2, free)
                found.append((at, round(left, 1), words))
                free = left + _LETTER * len(words) + 6
        return found


def panels_chart(
    panels: Sequence[Panel],
    time_label: str,
    description: str,
    spans: Sequence[Span] = (),
    bays: Sequence[BayRow] = (),
    moments: Sequence[float] = (0.0,),
) -> Markup:
    """Bay timelines above waveform panels. The time axis shows only `spans`, if given."""
    spans = spans or [_extent(np.concatenate([each.time for each in panels]), 0)]
    x, top, drawn = _Scale(spans, _LEFT, _RIGHT), _BAY_ROW * len(bays), []
    for panel in panels:
        top += _ABOVE_PANEL if panel.title else 12
        parts = [(panel.time >= low) & (panel.time <= high) for low, high in spans]
        shown = [each[part] for each in panel.curves.values() for part in parts]
        y = _Scale([_extent(np.concatenate(shown), 0.05)], top + _PANEL, top)
        paths = {
            name: "".join(_path(x.all_at(panel.time[p]), y.all_at(each[p])) for p in parts)
            for name, each in panel.curves.items()
        }
        drawn.append((panel, y, paths))
        top += _PANEL
    rest = {"panels": drawn, "bays": bays, "row": _BAY_ROW, "moments": moments}
    return _svg("panels", description, x, time_label, top, **rest)


def line_chart(
    length: float,
    buses: tuple[str, str],
    marks: Mapping[str, float],
    shaded: Span | None,
    unit: str,
    description: str,
    label: str,
) -> Markup:
    """The line between its buses, with a row above it for each marked place."""
    x = _Scale([_extent(np.array([0, length, *marks.values()]), 0.03)], _LEFT - 40, _RIGHT + 40)
    level = 20 + _ROW * len(marks)
    values = {"length": length, "buses": buses, "marks": marks, "shaded": shaded, "unit": unit}
    return _svg("line", description, x, label, level + 38, level=level, row=_ROW, **values)


def plane_chart(
    curves: Sequence[Curve],
    shown: ComplexArray,
    labels: tuple[str, str],
    description: str,
    dots: Sequence[tuple[complex, str, str]] = (),
    size: tuple[int, int] = (470, 330),
) -> Markup:
    """Curves in a plane with equal scales, framed around `shown`. A dot is (at, name, colour)."""
    width, bottom = size
    across, up = (_extent(each, 0.08) for each in (shown.real, shown.imag))
    rooms = width - 70, bottom - 30
    per_room = max(
        (high - low) / room for (low, high), room in zip((across, up), rooms, strict=True)
    )
    across, up = (
        (sum(span) / 2 - per_room * room / 2, sum(span) / 2 + per_room * room / 2)
        for span, room in zip((across, up), rooms, strict=True)
    )
    x, y = _Scale([across], 60, width - 10), _Scale([up], bottom, 30)

    def placed(points: ComplexArray) -> tuple[RealArray, RealArray]:
        """Not held within the axes, since the drawing clips them."""
        offsets = (points - complex(across[0], up[0])) / per_room
        return (x.start + offsets.real).clip(-9e3, 9e3), (y.start - offsets.imag).clip(-9e3, 9e3)

    paths = [(each, _path(*placed(each.points), thin=False)) for each in curves]
    marks = [
        (x.at(at.real), y.at(at.imag), name, colour)
        for at, name, colour in dots
        if across[0] < at.real < across[1] and up[0] < at.imag < up[1]
    ]
    rest = {"y": y, "paths": paths, "dots": marks, "up_label": labels[1], "width": width}
    return _svg("plane", description, x, labels[0], bottom, **rest)


def _svg(kind: str, description: str, x: _Scale, label: str, bottom: int, **rest: object) -> Markup:
    size = {"width": _WIDTH, "height": bottom + _BELOW, "bottom": bottom, "ticks": x.ticks(55)}
    shared = {"description": description, "x": x, "label": label, "colours": COLOURS, "ink": INK}
    return Markup(render(f"chart_{kind}.html", **size | shared | rest))


def _extent(values: RealArray, margin: float) -> Span:
    known = values[np.isfinite(values)]
    low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 0.0)
    spare = margin * (high - low) if high - low > 1e-9 else 1.0
    return low - spare, high + spare


def _path(across: RealArray, up: RealArray, thin: bool = True) -> str:
    """SVG path data, in tenths of a unit.

    A missing sample leaves a gap. With `thin`, a dense curve is reduced to its extremes.
    """
    if thin and len(up) and (block := int(len(up) / (across[-1] - across[0] + 1))) > 2:
        blocks = np.nan_to_num(up[: len(up) // block * block]).reshape(-1, block)
        extremes = np.sort([blocks.argmin(axis=1), blocks.argmax(axis=1)], axis=0)
        kept = (extremes + block * np.arange(len(blocks))).T.ravel()
        across, up = across[kept], up[kept]
    known = np.flatnonzero(np.isfinite(up + across))
    points = (10 * np.column_stack([across, up])[known]).round().astype(int)
    runs = np.split(points, np.flatnonzero(np.diff(known) > 1) + 1)
    return "".join("M" + " ".join(map(str, run.ravel().tolist())) for run in runs if len(run))
