"""A shot's report.html."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from linemath.paths import distance_m
from processbus.frames import NO_FRAMES
from twinline.lab.shot.output.table import TripRow, origins, remarks, trip_rows
from twinline.lab.shot.output.timeline import TimelineEntry, goose_timeline
from twinline.lab.shot.output.traces import Traces, traces
from twinline.lab.shot.result import Shot
from twinline.lab.shot.tracker import PREFAULT_NS
from twinline.reports.fault import describe_fault
from twinline.reports.page import render
from twinline.reports.plots import (
    COLOURS,
    DASHES,
    INK,
    draw_line,
    draw_waveforms,
    escape_tex,
    figure,
    svg,
)
from twinline.runtime.process.helper import meanwhile

_IMPEDANCES = "The impedance that each relay measured, against its zones"
_MARKERS = {
    "permissive": "^",
    "block": "v",
    "trip": "X",
    "breaker": "s",
    "request": ">",
    "reply": "<",
    "reclose": "P",
    "pole": "d",
    "bus trip": "*",
}


def shot_report(shot: Shot) -> str:
    rows = list(trip_rows(shot))
    curves = {name: traces(shot, name) for name in shot.records}
    timeline = goose_timeline(
        shot.station, shot.frames or NO_FRAMES, shot.inception_ns - PREFAULT_NS // 2
    )
    with meanwhile(partial(_waveforms, {n: curves[n] for n in shot.ieds if n in curves})) as drawn:
        return render(
            "shot.html",
            shot=shot,
            rows=rows,
            remarks=remarks(shot),
            origins=list(origins(shot)),
            faults=[describe_fault(each, shot.scenario.network) for each in shot.scenario.faults],
            lines={row.label: _line(shot, row) for row in rows if row.location},
            timeline=timeline,
            timeline_plot=_timeline(shot, timeline) if timeline else None,
            impedance_plot=svg(draw_impedances(curves), _IMPEDANCES) if curves else None,
            waveforms=drawn(),
        )


def _line(shot: Shot, row: TripRow) -> Markup:
    config = next(each for each in shot.station.relays if each.name == row.ied)
    network, terminal, location = config.network, config.terminal, row.location
    places = {"True place": row.true_km, "Without compensation": location["methods"].get("takagi")}
    if location["method"] not in (None, "takagi"):
        places[f"Located, by {location['method']}"] = location["distance_km"]
    marks = {label: km for label, km in places.items() if km is not None}
    drawing, (axes,) = figure(height=1.9)
    far = network.tap(location.get("leg"), terminal.circuit)
    far_end = far.terminal if far and far.terminal != terminal else network.remote(terminal)
    length_km, far_bus = distance_m(network, terminal, network.place_of(far_end)) / 1e3, far_end.bus
    draw_line(axes, length_km, terminal.bus, far_bus, marks, location["range_km"])
    return svg(drawing, f"The fault on the line, as located by {row.label}")


def _timeline(shot: Shot, timeline: Sequence[TimelineEntry]) -> Markup:
    devices = sorted({entry.device for entry in timeline}, key=lambda name: (name[-2:], name))
    drawing, (axes,) = figure(height=1.3 + 0.45 * len(devices))
    for number, (kind, marker) in enumerate(_MARKERS.items()):
        entries = [entry for entry in timeline if entry.kind == kind and entry.raised]
        if entries:
            times_ms = [shot.ms_at(entry.time_ns) for entry in entries]
            # A trip and its permissive often leave together.
            lift = 0.25 if kind in ("permissive", "block") else 0
            rows = [devices.index(entry.device) - lift for entry in entries]
            colour = COLOURS[number % len(COLOURS)]
            label = f"{kind} open" if kind in ("breaker", "pole") else kind
            axes.plot(times_ms, rows, marker, color=colour, markersize=9, label=label)
    axes.axvline(0, color=INK, linewidth=1, label="inception")
    axes.set_yticks(range(len(devices)), [escape_tex(name) for name in devices])
    axes.set(xlabel="ms from inception", ylim=(len(devices) - 0.4, -0.6))
    drawing.legend(loc="outside upper center", ncols=8, columnspacing=1, frameon=False)
    return svg(drawing, "GOOSE events against time")


def draw_impedances(curves: dict[str, Traces]) -> Figure:
    rows = (len(curves) + 1) // 2
    drawing, panels = figure(rows, 4.2 * rows, columns=2)
    by_circuit = sorted(curves, key=lambda name: name[-1])
    for axes, name in zip(panels, by_circuit, strict=False):
        _draw_impedance(axes, curves[name])
        axes.set_title(escape_tex(f"{name}, loop of {curves[name].fault_type}"), loc="left")
    panels[0].legend(loc="upper left", fontsize="small")
    return drawing


def _draw_impedance(axes: Axes, curves: Traces) -> None:
    for (label, outline), dash in zip(curves.zones.items(), DASHES, strict=False):
        axes.plot(outline.real, outline.imag, dash, color="#566173", linewidth=1, label=label)
    axes.plot([0, curves.line_ohm.real], [0, curves.line_ohm.imag], color=INK, label="Line")
    outlines = np.concatenate([[0, curves.line_ohm], *curves.zones.values()])
    path = curves.path_ohm[np.isfinite(curves.path_ohm)]
    axes.plot(path.real, path.imag, ".-", color=COLOURS[0], markersize=2, linewidth=0.8)
    axes.plot(path[-1:].real, path[-1:].imag, "o", color=COLOURS[0], label="Measured")
    centre = complex(0, (outlines.imag.max() + outlines.imag.min()) / 2)
    half = 1.25 * np.abs(outlines - centre).max()
    axes.set(xlim=(-half, half), ylim=(centre.imag - half, centre.imag + half), aspect="equal")
    axes.set(xlabel="R, primary Ω", ylabel="X, primary Ω")


def _waveforms(curves: dict[str, Traces]) -> dict[str, Markup]:
    plots = {}
    for name, each in curves.items():
        drawing, (upper, lower) = figure(2, 3.4, share_x=True)
        draw_waveforms(upper, lower, each.time_ms, each.volts, each.amperes)
        lower.set_xlabel("ms from inception")
        plots[name] = svg(drawing, f"Voltages and currents at {name}")
    return plots
