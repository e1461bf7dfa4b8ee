"""A finished shot, as the history keeps it: its result, and the files that go with it."""

import io
import json
import re
import zipfile
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from faultrecords.comtrade.reader import decode_comtrade
from faultrecords.pcap.writer import PcapWriter
from ied.events import RecordEvent
from linemath.network import ComplexArray, RealArray
from processbus.frames import NO_FRAMES
from twinline.console.history.store import LoggedEvent
from twinline.console.layout import circuits
from twinline.files.output.results import Json
from twinline.lab.shot.output.timeline import goose_timeline
from twinline.lab.shot.output.traces import traces
from twinline.lab.shot.result import Shot
from twinline.lab.shot.station import read_station
from twinline.lab.shot.tracker import PREFAULT_NS

Comtrade = tuple[bytes, bytes]  # the .cfg and the .dat

_MOST_POINTS = 3000  # of a curve


def shot_files(
    shot: Shot, fault: LoggedEvent, records: Mapping[str, Comtrade]
) -> tuple[Json, dict[str, bytes]]:
    decoded = {name: decode_comtrade(*pair, name, name) for name, pair in records.items()}
    # A relay that was asked too late no longer had the beginning.
    made = [
        RecordEvent(name, shot.inception_ns, 0, True, record)
        for name, record in decoded.items()
        if record.start_ns < shot.inception_ns - PREFAULT_NS // 2
    ]
    shot = replace(shot, events=[*shot.events, *made])
    shot = shot.noting(*_notes(shot))

    files = {f"{_stem(name)}.zip": _zipped(_stem(name), records[name]) for name in shot.records}
    if shot.frames:
        PcapWriter(capture := io.BytesIO()).write(*shot.frames)
        files["bus.pcap"] = capture.getvalue()
    files["station.scd"] = shot.station.scd
    files["curves.json"] = json.dumps(_curves(shot), separators=(",", ":")).encode()

    result = shot.to_json() | {"id": fault.event["id"], "time": fault.event["time"]}
    result |= {"files": list(files), "line": circuits(shot.scenario.network, shot.station)}
    for name, outcome in result["ieds"].items():
        outcome["true_km"] = shot.true_km(name)
        for trip in outcome["trips"]:
            trip["true_km"] = shot.true_km(name, trip["time_ms"])
    return result, files


def line_from_scd(scd: bytes) -> list[Json]:
    """The `line` of a shot that was stored without one, as the shot's own relays knew it."""
    station = read_station(scd, "station.scd")
    known = (each for relay in station.relays for each in circuits(relay.network, station))
    return list({each["number"]: each for each in known}.values())


def _notes(shot: Shot) -> tuple[str, ...]:
    notes = []
    if lacking := [each.name for each in shot.station.relays if each.name not in shot.records]:
        notes.append(f"No record or curves of {', '.join(lacking)}: none came in time.")
    if not shot.frames:
        notes.append(
            "No capture or GOOSE timeline: the console has no --interface, or heard of this shot "
            "too late."
        )
    return tuple(notes)


def _curves(shot: Shot) -> Json:
    since_ns = shot.inception_ns - PREFAULT_NS // 2
    timeline = goose_timeline(shot.station, shot.frames or NO_FRAMES, since_ns)
    return {
        "schema": 1,
        "timeline": [
            {"time_ms": shot.ms_at(time_ns), "device": device, "kind": kind, "text": text}
            | {"raised": raised}
            for time_ns, device, kind, raised, text in timeline
        ],
        "ieds": {name: _relay_curves(shot, name) for name in shot.records},
    }


def _relay_curves(shot: Shot, name: str) -> Json:
    drawn = traces(shot, name)
    return {
        "time_ms": _numbers(drawn.time_ms, 2),
        "kv": [_numbers(phase / 1e3, 2) for phase in drawn.volts],
        "ka": [_numbers(phase / 1e3, 4) for phase in drawn.amperes],
        "loop": drawn.fault_type.value,
        "path_ohm": _points(drawn.path_ohm),
        "zones_ohm": {label: _points(outline) for label, outline in drawn.zones.items()},
        "line_ohm": [drawn.line_ohm.real, drawn.line_ohm.imag],
    }


def _numbers(values: RealArray, decimals: int) -> list[float | None]:
    thinned = values[:: len(values) // _MOST_POINTS + 1].round(decimals)
    return [value if np.isfinite(value) else None for value in thinned.tolist()]


def _points(path: ComplexArray) -> list[tuple[float | None, float | None]]:
    path = path[np.isfinite(path)]
    return list(zip(_numbers(path.real, 2), _numbers(path.imag, 2), strict=True))


def _stem(name: str) -> str:
    return re.sub(r"[^\w-]", "_", name, flags=re.ASCII)


def _zipped(stem: str, record: Comtrade) -> bytes:
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for suffix, part in zip((".cfg", ".dat"), record, strict=True):
            archive.writestr(stem + suffix, part)
    return content.getvalue()
