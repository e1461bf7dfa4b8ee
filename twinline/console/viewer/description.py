"""All that the page shows of an event, but for its samples, as JSON."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from faultrecords.channels.status import status_role
from linemath.network import ComplexArray, FaultType
from linemath.waves.lattice import lattice
from twinline.analysis.locate.job import Located
from twinline.analysis.locate.wording import Wording, method_name
from twinline.analysis.locate.zones import residual_factor, zones_at
from twinline.console.viewer.analysis import Analysis, OpenRecord
from twinline.console.viewer.traces import BayTrace, record_start_s
from twinline.files.output.results import Json
from twinline.files.patrol import fault_position

_MOST_SIGNALS, _MOST_CHANGES = 500, 2000
_MOST_WAVE_POINTS = 30_000


def describe(analysis: Analysis, traces: list[BayTrace]) -> Json:
    located, line, choices = analysis.located, analysis.line, analysis.case.choices
    names = ", ".join(each.path.name for each in analysis.records)
    return {
        "schema": 1,
        "title": names or "No record yet",
        "error": analysis.error,
        "notices": analysis.notices,
        "choices": choices.model_dump(),
        "line": line and line.path.name,
        "terminals": [{"name": each.name, "circuit": each.circuit} for each in analysis.terminals],
        "records": [_record(each, traces) for each in analysis.records],
        "bays": [_bay(analysis, each) for each in traces],
        "location": None,
    } | (_answer(located, Wording(located.result, choices.miles)) if located else {})


def _record(opened: OpenRecord, traces: list[BayTrace]) -> Json:
    told: Json = {"name": opened.path.name, "error": opened.error, "channels": opened.channels}
    told |= {"bay": opened.bay.name if opened.bay else "", "analog": []}
    if record := opened.record:
        start_ms = 1e3 * record_start_s(record, traces)
        told |= {
            "facts": [record.station, record.device, record.format, f"{record.duration_s:.3g} s"],
            "span_ms": [start_ms, start_ms + 1e3 * record.duration_s],
            "analog": [{"id": each.id, "unit": each.unit} for each in record.analog],
            "used": next(
                (dict(e.recording.channels) for e in traces if e.recording.name == record.name),
                None,
            ),
        }
    return told


def _bay(analysis: Analysis, trace: BayTrace) -> Json:
    recording, start_ms = trace.recording, 1e3 * trace.start_s
    status = sorted(islice(recording.status(), _MOST_SIGNALS), key=lambda each: each[2][0])
    told = {
        "name": trace.bay.name,
        "station": recording.station,
        "channels": dict(recording.channels),
        "aligned": trace.aligned,
        "start_ms": start_ms,
        "step_ms": 1e3 / recording.waveforms.rate_hz,
        "cycle_ms": 1e3 / trace.frequency_hz,
        "count": recording.waveforms.count,
        "status": [
            {
                "name": name,
                "role": status_role(name),
                "first": first,
                "changes_ms": [round(start_ms + 1e3 * at_s, 3) for at_s in times_s[:_MOST_CHANGES]],
            }
            for name, first, times_s in status
        ],
    }
    line, located = analysis.line, analysis.located
    if line and trace.bay in line.network.terminals and "z1_ohm" not in line.network.missing:
        network, relay = line.network, located and located.result.relays.get(trace.bay)
        line_ohm, k0 = (
            network.z1_ohm(trace.bay.circuit),
            residual_factor(network, trace.bay.circuit),
        )
        told |= {"line_ohm": [line_ohm.real, line_ohm.imag], "k0": [k0.real, k0.imag]}
        for key, loop in (("earth", FaultType.AG), ("phase", FaultType.AB)):
            whose, outlines = zones_at(line.path, network, trace.bay, relay or None, loop)
            told[key] = {"whose": whose, "zones_ohm": {n: _points(e) for n, e in outlines.items()}}
    return told


def _points(path: ComplexArray) -> list[list[float]]:
    return np.column_stack([path.real, path.imag]).round(3).tolist()  # type: ignore[no-any-return]


def _answer(located: Located, words: Wording) -> Json:
    result, found = located.result, located.result.location
    window, patrol, scale = result.window, result.patrol, words.metres_per_unit
    return {
        "title": words.title(),
        "subtitle": words.subtitle(),
        "facts": words.facts(),
        "place": words.place(),
        "warnings": words.warnings(),
        "data": words.data(located.line),
        "location": result.to_json(),
        "prefault_ms": window and [1e3 * (each - window.inception_s) for each in window.prefault_s],
        "route": {
            "unit": words.unit,
            "length": found.length_m / scale,
            "buses": [words.station(each.bus) for each in (found.terminal, words.far_end)],
            "at": None if found.distance_m is None else found.distance_m / scale,
            "range": found.range_m and [each / scale for each in found.range_m],
            "methods": [
                {"name": method_name(name), "at": metres / scale, "chosen": name == found.method}
                for name, metres in found.methods_m.items()
            ],
            "position": patrol and fault_position(patrol),
            "towers": list(_towers(located, scale)),
        },
        "waves": list(_waves(located)),
        "rays": [
            {
                "bay": end.name,
                "name": name,
                "at": (at_m / scale).tolist(),
                "us": (1e6 * at_s).tolist(),
            }
            for end, name, at_m, at_s in lattice(result.network, found)
        ],
    }


def _towers(located: Located, scale: float) -> Iterator[Json]:
    if patrol := located.result.patrol:
        stretch = set(patrol.towers)
        for each in patrol.route:
            yield {
                "name": each.name,
                "at": each.conductor_m / scale,
                "position": each.position,
                "patrolled": each in stretch,
            }


def _waves(located: Located) -> Iterator[Json]:
    """Each end's fronts, from its first until every first echo is in."""
    round_trip_s = 2.3 * located.result.location.length_m / 2.9e8
    for end, wave in zip(located.ends, located.event.waves, strict=False):
        if wave:
            delay_s = wave.front.time_s - wave.front.arrival_s
            shown = np.flatnonzero((delay_s > -0.1 * round_trip_s) & (delay_s < round_trip_s))
            stride = len(shown) // _MOST_WAVE_POINTS + 1
            steps = np.nan_to_num(wave.front.steps_a[shown[::stride]])
            yield {
                "bay": end.terminal.name,
                "near": end.terminal == located.result.location.terminal,
                "start_us": 1e6 * delay_s[shown[0]],
                "step_us": 1e6 * stride * wave.front.sample_s,
                "steps": (steps / (abs(steps).max() or 1)).round(4).tolist(),
            }
