"""A storm's folder of records, with the events that it holds."""

import shutil
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

import numpy as np
import tomlkit

from faultrecords.record import Record
from tests.support.faulted_lines import CHANNELS, EPOCH_NS, fire, random_case
from tests.support.random_faults import pick, random_fault
from twinline.files.records.storage import write_record

_SHOTS = 6  # of each line. They recur, so that the waveforms alone cannot pair the ends.
_HOURS = 12


@dataclass
class Storm:
    events: dict = field(default_factory=dict)  # by its records: the line, and the fault
    copies: dict = field(default_factory=dict)  # each one's original
    strays: set = field(default_factory=set)
    broken: set = field(default_factory=set)


def record_of(shot, bay, station, start_s, rng, every=1):
    """With noise, and from a first sample of its own."""
    waveforms, skip = shot.waveforms(bay), int(rng.integers(60))
    channels = np.vstack([waveforms.volts, waveforms.amperes])[:, skip::every]
    channels = channels + rng.normal(size=channels.shape) * np.repeat([30.0, 0.5], 3)[:, None]
    start_ns = EPOCH_NS + round((start_s + skip / waveforms.rate_hz) * 1e9)
    analog = {
        name: (name[0].replace("I", "A"), row) for name, row in zip(CHANNELS, channels, strict=True)
    }
    hz, rate_hz = shot.network.frequency_hz, waveforms.rate_hz / every
    device = f"relay {bay.circuit}"
    return Record.uniform(station, device, hz, rate_hz, start_ns, start_ns + 10**8, analog)


def line_and_shots(number, rng):
    """Every third line has two circuits. The last shot is a fault on a bus."""
    double = number % 3 == 0
    data = random_case(900 + number, "in_service" if double else "none")
    places = [
        {"circuit": pick(rng, [1, 1 + double]), "distance_pu": rng.uniform(0.05, 0.95)}
        for _ in range(_SHOTS - 1)
    ]
    faults = [random_fault(rng, 10, **each) for each in (*places, {"bus": pick(rng, "SR")})]
    shots = [fire(data | {"fault": each}) for each in faults]
    recorders = [
        {"bay": bay.name, "station": f"{bay.bus} of {number}", "device": f"relay {bay.circuit}"}
        for bay in shots[0].network.terminals
    ]
    return data["line"] | {"name": f"Line {number}", "recorder": recorders}, shots


def clock(rng):
    """In some time zone. Half are free: seconds or minutes off, and drifting by up to 30 ppm."""
    zone_s = 3600 * pick(rng, [0, 0, -3, 1, 5.5, -8])
    off_s = pick(rng, [0, 0, rng.uniform(-10, 10), rng.uniform(-280, 280)])
    drift = bool(off_s) * rng.uniform(-30e-6, 30e-6)
    return lambda time_s: zone_s + off_s + time_s * (1 + drift)


def strikes(lines, rng):
    """Each fault's line and time. A stroke may hit several lines, and recur seconds later."""
    last_s = {}
    while True:
        time_s = rng.uniform(0, _HOURS * 3600)
        hit = rng.choice(lines, min(lines, pick(rng, [1, 1, 2, 4])), replace=False)
        for later_s in np.cumsum([0, *rng.uniform(1.5, 8, pick(rng, [0, 0, 1, 3]))]):
            for line in hit:
                if last_s.setdefault((line, int(time_s + later_s)), time_s) == time_s and not any(
                    (line, int(time_s + later_s) + step) in last_s for step in (-1, 1)
                ):
                    yield int(line), time_s + later_s


def write_storm(folder, records, lines, seed=0):
    """`folder` gets `records/` and `lines/`. One record in twelve was never fetched."""
    rng, storm = np.random.default_rng(seed), Storm()
    for name in ("records", "lines"):
        (folder / name).mkdir(parents=True)
    tables, shots = zip(*(line_and_shots(number, rng) for number in range(lines)), strict=True)
    for number, table in enumerate(tables):
        (folder / "lines" / f"{number}.toml").write_text(tomlkit.dumps(table))
    clocks = [{bay: clock(rng) for bay in each[0].network.terminals} for each in shots]
    names = (folder / "records" / f"{n}-{rng.integers(10**9)}.cfg" for n in count())
    names = (each.with_stem(each.stem[::-1]) for each in names)
    written = 0
    for line, time_s in strikes(lines, rng):
        if written >= records:
            break
        shot, paths = pick(rng, shots[line]), []
        for bay, own_s in clocks[line].items():
            if rng.random() < 1 / 12:
                continue
            station, every = f"{bay.bus} of {line}", 1 + (bay.bus == "R")
            paths.append(
                write_record(next(names), record_of(shot, bay, station, own_s(time_s), rng, every))
            )
            extra, path = rng.random(), next(names)
            if extra < 0.05:
                for suffix in (".cfg", ".dat"):
                    shutil.copy(paths[-1].with_suffix(suffix), path.with_suffix(suffix))
                storm.copies[path] = paths[-1]
            elif extra < 0.09:
                storm.strays.add(write_record(path, record_of(shot, bay, "Elsewhere", time_s, rng)))
            elif extra < 0.11:
                path.write_bytes(paths[-1].read_bytes()[:150])
                storm.broken.add(path)
            written += 1 + (extra < 0.11)
        if paths:
            storm.events[frozenset(paths)] = tables[line]["name"], shot.fault
    return storm


def mistakes(storm, result):
    """Of `twinline events`, whose JSON is `result`."""

    def original(path):
        return storm.copies.get(Path(path), Path(path))

    found = {frozenset(map(original, each["records"])): each for each in result["events"]}
    for records, (line, fault) in storm.events.items():
        event = found.pop(records, None)
        if event is None or event["line"] != line:
            yield f"not paired: {line}, {sorted(map(str, records))}"
            continue
        location, bays = event["location"], {each["bay"] for each in event["bays"]}
        placed = location is not None and location["range_km"] is not None
        if fault.circuit and placed:
            low, high = location["range_km"]
            right = location["circuit"] == fault.circuit and low <= fault.distance_m / 1e3 <= high
        elif fault.circuit:
            right = not {f"S{fault.circuit}", f"R{fault.circuit}"} <= bays
        else:
            right = not placed
        # One end cannot always tell a fault at the far bus from one before it, and says so.
        beyond = placed and any(each["code"] == "may_be_beyond" for each in location["warnings"])
        if not (right or beyond) or (placed and event["kind"] != "fault"):
            yield f"misjudged: {line}, {fault}, {event}"
    if {path for each in found for path in each} != storm.strays:
        yield "the strays are not listed as of no line"
    if any(each["line"] for each in found.values()):
        yield "there are events that never were"
    unused = [Path(each["file"]) for each in result["unused"]]
    if sorted(map(original, unused)) != sorted([*storm.copies.values(), *storm.broken]):
        yield "the copies and the broken files are not the unused ones"
