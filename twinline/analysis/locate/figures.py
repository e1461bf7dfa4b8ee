"""The charts of a located fault."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
from markupsafe import Markup

from linemath.events.measuring import End
from linemath.events.recording import Recording
from linemath.network import ComplexArray
from linemath.waves.lattice import lattice
from twinline.analysis.locate.wording import Wording, method_name
from twinline.analysis.story.phrases import phases
from twinline.analysis.story.result import BayTimeline, Span, Story
from twinline.files.patrol import fault_position
from twinline.files.tower_list import Patrol
from twinline.reports.charts import (
    COLOURS,
    INK,
    BayRow,
    Curve,
    Panel,
    line_chart,
    panels_chart,
    plane_chart,
)
from twinline.reports.impedance import rectangular

if TYPE_CHECKING:
    from twinline.analysis.locate.job import Located

_MARGIN_CYCLES = 2.5
_MOST_SPANS = 4
_METRES_PER_DEGREE = 111_195
_GREY = "#8d98a8"


def line_figure(words: Wording) -> Markup:
    found, scale = words.result.location, words.metres_per_unit
    # An answer far off the line would shrink the line to nothing.
    marks = {
        method_name(name).capitalize() + (" (chosen)" if name == found.method else ""): m / scale
        for name, m in sorted(found.methods_m.items(), key=lambda e: e[0] != found.method)
        if -0.5 < m / found.length_m < 1.5
    }
    span = found.range_m and (found.range_m[0] / scale, found.range_m[1] / scale)
    buses = words.station(found.terminal.bus), words.station(words.far_end.bus)
    description = "Each method's answer on the line, with the range shaded"
    label = f"{words.unit} from {buses[0]}"
    return line_chart(found.length_m / scale, buses, marks, span, words.unit, description, label)


def map_figure(words: Wording, patrol: Patrol) -> Markup | None:
    if not ((centre := fault_position(patrol)) and any(each.position for each in patrol.towers)):
        return None
    per_degree = _METRES_PER_DEGREE / words.metres_per_unit
    narrowing = math.cos(math.radians(centre[1]))
    places = {
        each: per_degree * complex((at[0] - centre[0]) * narrowing, at[1] - centre[1])
        for each in patrol.route
        if (at := each.position)
    }
    stretch = [each for each in patrol.towers if each in places]
    patrolled = np.array([places[each] for each in stretch])
    curves = [
        Curve("", np.array(list(places.values())), _GREY),
        Curve("", patrolled, COLOURS[0], 5),
    ]
    dots = [(places[e], e.name if e in (patrol.first, patrol.last) else "", INK) for e in stretch]
    labels = f"{words.unit} east of the fault", f"{words.unit} north"
    shown = np.append(1.6 * patrolled, [0.3 + 0.3j, -0.3 - 0.3j])
    dots = [*(dots if len(dots) < 100 else (dots[0], dots[-1])), (0j, "fault", COLOURS[1])]
    return plane_chart(curves, shown, labels, "The stretch to patrol", dots, (470, 260))


def waveforms_figure(ends: Sequence[tuple[End, Recording]], story: Story | None = None) -> Markup:
    """Each end's waveforms, around each of the story's steps or else around the fault."""
    window = ends[0][0].window
    times_s = [0.0, window.end_s - window.inception_s]
    if story and story.bays:
        times_s += [each.time_s for each in story.steps]
    spans_s = _spans_s(times_s, _MARGIN_CYCLES / window.frequency_hz)
    if story and story.bays and not any(e.kind in ("open", "cleared") for e in story.steps):
        spans_s = [(spans_s[0][0], min(story.bays[0].recorded_s[1], spans_s[-1][1] + 2))]
    panels = []
    for end, recording in ends:
        zero_s, waveforms = end.window.inception_s, recording.waveforms
        shaded = [
            ((from_s - zero_s) * 1e3, (to_s - zero_s) * 1e3)
            for from_s, to_s in (end.window.prefault_s, (end.window.start_s, end.window.end_s))
        ]
        title = f"{end.terminal.name}  {recording.station[:40]}"
        for heading, letter, unit, rows in (
            (title, "V", "kV", waveforms.volts),
            ("", "I", "kA", waveforms.amperes),
        ):
            curves = {letter + phase: row / 1e3 for phase, row in zip("ABC", rows, strict=True)}
            panels.append(Panel(heading, unit, (waveforms.time_s - zero_s) * 1e3, curves, shaded))
    steps = story.steps if story else ()
    return panels_chart(
        panels,
        "ms from the inception",
        "Voltages and currents, with the windows shaded",
        [_ms(each) for each in spans_s],
        [_bay_row(each, story) for each in story.bays] if story else (),
        [0.0, *(1e3 * each.time_s for each in steps if each.kind == "fault")],
    )


def _ms(span_s: Span) -> Span:
    return 1e3 * span_s[0], 1e3 * span_s[1]


def _spans_s(times_s: list[float], margin_s: float) -> list[Span]:
    """The spans of time to draw: around `times_s`, with the longest waits cut out."""
    times_s = sorted(times_s)
    waits = sorted(pairwise(times_s), key=lambda each: each[0] - each[1])[: _MOST_SPANS - 1]
    cut = sorted(at_s for wait in waits if wait[1] - wait[0] > 4 * margin_s for at_s in wait)
    edges_s = [times_s[0], *cut, times_s[-1]]
    return [(a - margin_s, b + margin_s) for a, b in zip(edges_s[::2], edges_s[1::2], strict=True)]


def _bay_row(bay: BayTimeline, story: Story) -> BayRow:
    flowing = []
    for dead_s in bay.dead_s:
        edges_s = [
            bay.recorded_s[0],
            *(at_s for span in dead_s for at_s in span),
            bay.recorded_s[1],
        ]
        flowing.append([_ms(each) for each in zip(edges_s[::2], edges_s[1::2], strict=True)])
    marks = [(1e3 * each.time_s, each.label) for each in story.steps if each.bay == bay.bay]
    return BayRow(bay.bay, flowing, marks)


def impedance_figures(located: "Located") -> Iterator[tuple[Markup, str]]:
    """Each end's R-X plot, with its caption."""
    from ied.protection.diagram import impedance_path
    from twinline.analysis.locate.zones import residual_factor, zones_at

    result, loop = located.result, located.result.location.fault_type
    network = result.network
    if loop is None or "z1_ohm" in network.missing:
        return
    for end, recording in located.measured:
        bay, window, waveforms = end.terminal, end.window, recording.waveforms
        cycle = round(waveforms.rate_hz / window.frequency_hz)
        _, samples = waveforms.between(window.inception_s - 1.2 / window.frequency_hz, window.end_s)
        path = impedance_path(samples.T, loop, residual_factor(network, bay.circuit), cycle)
        path = path[np.isfinite(path)][:: -max(1, cycle // 32)][::-1]
        zones = zones_at(located.line, network, bay, result.relays.get(bay), loop)
        line: ComplexArray = np.array([0, network.z1_ohm(bay.circuit)])
        curves = [Curve(name, each, _GREY, 1.2) for name, each in zones.outlines_ohm.items()]
        curves += [Curve("line", line, INK, 3), Curve("measured", path, COLOURS[0])]
        near = path[-1:][abs(path[-1:]) < 4 * abs(line[1])]
        dots = [(_corner(each), name, _GREY) for name, each in zones.outlines_ohm.items()]
        dots += [(each, "measured", COLOURS[0]) for each in near]
        forward = [each for each in zones.outlines_ohm.values() if each.imag.mean() > 0]
        shown = np.concatenate([line, near, *forward, -0.15 * line])
        measured = phases(loop.phases[:2]) + (" to earth" if len(loop.phases) == 1 else "")
        settled = "".join(f" It is {rectangular(z, 1)} Ω when the window ends." for z in path[-1:])
        yield (
            plane_chart(curves, shown, ("R, primary Ω", "X, primary Ω"), "The R-X plane", dots),
            f"{bay.name}, {measured}, over the line and {zones.whose}.{settled}",
        )


def _corner(outline: ComplexArray) -> complex:
    """Where to put a zone's label: away from the line, on the resistive side."""
    return complex(outline[np.argmax(abs(outline.imag) + outline.real)])


def waves_figure(located: "Located") -> Markup | None:
    network, location = located.result.network, located.result.location
    round_trip_s, panels = 2.3 * location.length_m / 2.9e8, []
    rays = lattice(network, location)
    for end, wave in zip(located.ends, located.event.waves, strict=False):
        if wave is None:
            continue
        delay_s = wave.front.time_s - wave.front.arrival_s
        shown = (delay_s > -0.05 * round_trip_s) & (delay_s < round_trip_s)
        own = [each for each in rays if each.end == end.terminal]
        marks = [
            (1e6 * (e.times_s[-1] - own[0].times_s[-1]), f"from the {e.name}") for e in own[1:]
        ]
        unit = "step, pu" if wave.recording.per_unit else "step, A"
        curves = {"": wave.front.steps_a[shown]}
        panels.append(Panel(end.terminal.name, unit, delay_s[shown] * 1e6, curves, marks=marks))
    description = "Wave fronts in the aerial mode of the currents"
    return panels_chart(panels, "µs from the first front", description) if panels else None
